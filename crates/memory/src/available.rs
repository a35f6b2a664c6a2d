//! How much more memory the process may take.

use std::path::Path;

use crate::control_group;
use crate::system_files::{self, Reader, field};

/// Requests below this are granted without asking the system, which means reading several files.
const SMALL: u64 = 16 << 20;

/// The unit of `/proc/meminfo` and `/proc/self/status`.
const KIB: u64 = 1024;

/// A request that would not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortage {
    /// Bytes needed.
    pub needed: u64,
    /// Bytes available.
    pub available: u64,
}

/// Fails if `bytes` more would not fit in memory.
///
/// The limit is the least of the system's available memory and the room left under the
/// process's control groups and resource limits. Where none is known, everything is granted.
pub fn require(bytes: u64) -> Result<(), Shortage> {
    if bytes < SMALL { Ok(()) } else { require_beside(bytes, 0) }
}

/// [`require`] for a request of any size, leaving room to map `untouched` bytes that will hardly
/// be used. Those count only against the resource limits, and are part of what a shortage there
/// says is needed.
pub fn require_beside(bytes: u64, untouched: u64) -> Result<(), Shortage> {
    shortage(&system_files::read, bytes, untouched).map_or(Ok(()), Err)
}

/// The bytes that the process may still map under its resource limits (`ulimit -v` and `-d`), if it
/// has any. They count every mapping, whether or not it is ever touched.
pub fn room_to_map() -> Option<u64> {
    room_under_limits(&system_files::read)
}

/// The worse shortage of the two: of memory, and of room to map it.
fn shortage(read: Reader, bytes: u64, untouched: u64) -> Option<Shortage> {
    let lack = |needed: u64, room: Option<u64>| {
        room.filter(|available| needed > *available).map(|available| Shortage { needed, available })
    };
    let of_memory = lack(bytes, room_in_memory(read));
    let of_mappings = lack(bytes.saturating_add(untouched), room_under_limits(read));
    of_memory.into_iter().chain(of_mappings).max_by_key(|lack| lack.needed - lack.available)
}

/// The least of what the system and the process's control groups leave.
fn room_in_memory(read: Reader) -> Option<u64> {
    let system = read(Path::new("/proc/meminfo")).unwrap_or_default();
    let in_system = field(&system, "MemAvailable:").map(|kib| kib * KIB);
    in_system.into_iter().chain(control_group::room(read)).min()
}

fn room_under_limits(read: Reader) -> Option<u64> {
    let limits = read(Path::new("/proc/self/limits"))?;
    let room = |limit, usage| {
        let limit = field(&limits, limit)?;
        let used = field(&read(Path::new("/proc/self/status"))?, usage)? * KIB;
        Some(limit.saturating_sub(used))
    };
    room("Max address space", "VmSize:").into_iter().chain(room("Max data size", "VmData:")).min()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system_files::only;

    const SYSTEM: (&str, &str) = ("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 800 kB\n");
    const LIMITS: (&str, &str) = (
        "/proc/self/limits",
        "Max data size  unlimited  unlimited  bytes\nMax address space  5000  9000  bytes",
    );
    const STATUS: (&str, &str) = ("/proc/self/status", "VmSize: 2 kB\nVmData: 1 kB");

    #[test]
    fn the_tightest_limit_counts() {
        let available =
            |files: &[(&str, &str)]| Some(shortage(&only(files), 1 << 40, 0)?.available);
        assert_eq!(available(&[]), None);
        assert_eq!(available(&[SYSTEM]), Some(800 * 1024));
        assert_eq!(available(&[SYSTEM, LIMITS, STATUS]), Some(5000 - 2048));
        let in_group = [
            SYSTEM,
            ("/proc/self/cgroup", "0::/\n"),
            ("/sys/fs/cgroup/memory.max", "1000\n"),
            ("/sys/fs/cgroup/memory.current", "700\n"),
        ];
        assert_eq!(available(&in_group), Some(300));
    }

    #[test]
    fn untouched_mappings_count_only_against_resource_limits_and_are_reported_as_needed() {
        assert_eq!(shortage(&only(&[SYSTEM]), 10, 1 << 40), None);
        let limited = [SYSTEM, LIMITS, STATUS];
        assert_eq!(shortage(&only(&limited), 10, 2000), None);
        assert_eq!(
            shortage(&only(&limited), 10, 3000),
            Some(Shortage { needed: 3010, available: 5000 - 2048 })
        );
    }
}
