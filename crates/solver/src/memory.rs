//! Checks before large allocations, and buffers that are quick to touch.

use std::fs;
use std::path::Path;

use bytemuck::Zeroable;

use crate::Error;

/// Requests below this are granted without asking the system.
const SMALL: u64 = 16 << 20;

/// Fails if `bytes` more would not fit in memory. `what` names their use in the message.
///
/// The limit is the least of the system's available memory and the room left under the
/// process's control groups and resource limits. Where none is known, everything is granted.
pub fn require(what: &'static str, bytes: u64) -> Result<(), Error> {
    if bytes < SMALL { Ok(()) } else { require_beside_kernels(what, bytes, 0) }
}

/// [`require`], leaving room for `threads` to start using faer's kernels.
pub(crate) fn require_beside_kernels(
    what: &'static str,
    bytes: u64,
    threads: usize,
) -> Result<(), Error> {
    // Each maps a buffer of twice the last-level cache. Little of it is ever touched, so it
    // counts only against the resource limits.
    const BUFFER: u64 = 80 << 20;
    match available(&|path| fs::read_to_string(path).ok(), threads as u64 * BUFFER) {
        Some(available) if bytes > available => {
            Err(Error::Memory { what, needed: bytes, available })
        }
        _ => Ok(()),
    }
}

/// A vector of zeros. On Linux a large one asks for huge pages, which makes the first touch
/// several times quicker.
pub fn zeroed(len: usize) -> Vec<f64> {
    zeros(len)
}

/// [`zeroed`] for any plain type. No page is touched until it is used.
pub(crate) fn zeros<T: Zeroable>(len: usize) -> Vec<T> {
    let mut buffer = bytemuck::zeroed_vec(len);
    advise_huge_pages(&mut buffer);
    buffer
}

/// [`zeros`] after [`require`].
pub(crate) fn checked_zeros<T: Zeroable>(what: &'static str, len: usize) -> Result<Vec<T>, Error> {
    require(what, (len as u64).saturating_mul(size_of::<T>() as u64))?;
    Ok(zeros(len))
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise_huge_pages<T>(buffer: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skip = start.align_offset(HUGE_PAGE);
    let len = size_of_val(buffer).saturating_sub(skip) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies within `buffer`, and this advice never changes its contents.
        // A refusal only leaves the pages small.
        unsafe { libc::madvise(start.add(skip).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_: &mut [T]) {}

type Reader<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The bytes that the process may still take, according to the files that `read` supplies, once
/// it has mapped `untouched` more.
fn available(read: Reader, untouched: u64) -> Option<u64> {
    let text = |path: &str| read(Path::new(path)).unwrap_or_default();
    let system = field(&text("/proc/meminfo"), "MemAvailable:").map(|kib| kib << 10);
    let (limits, status) = (text("/proc/self/limits"), text("/proc/self/status"));
    let under_limits =
        [("Max address space", "VmSize:"), ("Max data size", "VmData:")].map(|(limit, used)| {
            Some(field(&limits, limit)?.saturating_sub((field(&status, used)? << 10) + untouched))
        });
    let groups = text("/proc/self/cgroup");
    let in_groups = groups.lines().map(|line| room_in_group(read, line));
    in_groups.chain(under_limits).chain([system]).flatten().min()
}

/// The least room in the control group that a line of `/proc/self/cgroup` names, or above it.
fn room_in_group(read: Reader, line: &str) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
    let [root, limit, usage, cache] = if controllers.is_empty() {
        ["/sys/fs/cgroup", "memory.max", "memory.current", ""]
    } else if controllers.split(',').any(|name| name == "memory") {
        ["/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"]
    } else {
        return None;
    };
    let room = |group: &Path| {
        let file = |name| read(&Path::new(root).join(group).join(name));
        let (limit, usage) = (field(&file(limit)?, "")?, field(&file(usage)?, "")?);
        // The usage counts the file cache, which the kernel gives back on demand.
        let stat = file("memory.stat").unwrap_or_default();
        let cached = ["active_file ", "inactive_file "]
            .map(|list| field(&stat, &format!("{cache}{list}")).unwrap_or(0));
        Some(limit.saturating_sub(usage.saturating_sub(cached[0] + cached[1])))
    };
    Path::new(group.trim_start_matches('/')).ancestors().filter_map(room).min()
}

/// The number after `key` on the first line that starts with it. "max" and "unlimited" are none.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(files: &[(&str, &str)]) -> Option<u64> {
        let system = [("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 800 kB\n")];
        let files = [files, &system].concat();
        let read =
            |path: &Path| Some(files.iter().find(|file| Path::new(file.0) == path)?.1.into());
        available(&read, 100)
    }

    #[test]
    fn the_tightest_limit_counts() {
        assert_eq!(available(&|_| None, 0), None);
        assert_eq!(with(&[]), Some(800 * 1024));
        let limits =
            "Max data size  unlimited  unlimited  bytes\nMax address space  5000  9000  bytes";
        let status = "VmSize: 2 kB\nVmData: 1 kB";
        assert_eq!(
            with(&[("/proc/self/limits", limits), ("/proc/self/status", status)]),
            Some(2852)
        );
    }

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
        assert_eq!(with(&version_2), Some(450));
        let version_1 = [
            ("/proc/self/cgroup", "5:cpu:/x\n4:memory:/outside\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "400\n"),
        ];
        assert_eq!(with(&version_1), Some(600));
    }

    #[test]
    fn a_refusal_gives_both_figures() {
        let error =
            Error::Memory { what: "the factor", needed: 3_240_000_000, available: 512_000_000 };
        assert_eq!(
            error.to_string(),
            "the factor needs 3.2 GB of memory, but only 512 MB is available"
        );
    }
}
