//! The memory limits of Linux control groups, which is how containers and batch queues set them.

use std::path::Path;

use crate::system_files::{Reader, field};

/// Where a version of control groups keeps its figures.
struct Layout {
    root: &'static str,
    limit_file: &'static str,
    usage_file: &'static str,
    /// The lines of `memory.stat` that add up to the file cache.
    cache_keys: [&'static str; 2],
}

const VERSION_1: Layout = Layout {
    root: "/sys/fs/cgroup/memory",
    limit_file: "memory.limit_in_bytes",
    usage_file: "memory.usage_in_bytes",
    cache_keys: ["total_active_file ", "total_inactive_file "],
};

const VERSION_2: Layout = Layout {
    root: "/sys/fs/cgroup",
    limit_file: "memory.max",
    usage_file: "memory.current",
    cache_keys: ["active_file ", "inactive_file "],
};

/// The least room, in bytes, in the process's control groups and those above them.
pub(crate) fn room(read: Reader) -> Option<u64> {
    let memberships = read(Path::new("/proc/self/cgroup"))?;
    memberships.lines().filter_map(|line| room_in_hierarchy(read, line)).min()
}

/// The least room in the group that a line `id:controllers:path` names, or above it.
fn room_in_hierarchy(read: Reader, line: &str) -> Option<u64> {
    let (_id, rest) = line.split_once(':')?;
    let (controllers, group) = rest.split_once(':')?;
    let layout = if controllers.is_empty() {
        VERSION_2
    } else if controllers.split(',').any(|name| name == "memory") {
        VERSION_1
    } else {
        return None;
    };
    let groups = Path::new(group.trim_start_matches('/')).ancestors();
    groups.filter_map(|group| room_in_group(read, &layout, group)).min()
}

fn room_in_group(read: Reader, layout: &Layout, group: &Path) -> Option<u64> {
    let file = |name| read(&Path::new(layout.root).join(group).join(name));
    let limit = field(&file(layout.limit_file)?, "")?;
    let usage = field(&file(layout.usage_file)?, "")?;
    // The usage counts the file cache, which the kernel gives back on demand.
    let statistics = file("memory.stat").unwrap_or_default();
    let cache: u64 = layout.cache_keys.iter().filter_map(|key| field(&statistics, key)).sum();
    Some(limit.saturating_sub(usage.saturating_sub(cache)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system_files::only;

    #[test]
    fn a_parent_group_limits_its_children_and_cache_is_free() {
        let version_2 = [
            ("/proc/self/cgroup", "0::/a/b\n"),
            ("/sys/fs/cgroup/a/b/memory.max", "max\n"),
            ("/sys/fs/cgroup/a/b/memory.current", "10\n"),
            ("/sys/fs/cgroup/a/memory.max", "1000\n"),
            ("/sys/fs/cgroup/a/memory.current", "700\n"),
            ("/sys/fs/cgroup/a/memory.stat", "anon 550\ninactive_file 100\nactive_file 50\n"),
        ];
        assert_eq!(room(&only(&version_2)), Some(450));
        let version_1 = [
            ("/proc/self/cgroup", "5:cpu:/x\n4:memory:/outside\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "400\n"),
        ];
        assert_eq!(room(&only(&version_1)), Some(600));
    }
}
