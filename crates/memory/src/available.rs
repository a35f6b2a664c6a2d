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
/// be used. Those count only against the resource limits.
pub fn require_beside(bytes: u64, untouched: u64) -> Result<(), Shortage> {
    match available(&system_files::read, untouched) {
        Some(available) if bytes > available => Err(Shortage { needed: bytes, available }),
        _ => Ok(()),
    }
}

/// The bytes that the process may still take, once it has mapped `untouched` more.
fn available(read: Reader, untouched: u64) -> Option<u64> {
    let text = |path: &str| read(Path::new(path)).unwrap_or_default();
    let in_system = field(&text("/proc/meminfo"), "MemAvailable:").map(|kib| kib * KIB);
    let (limits, status) = (text("/proc/self/limits"), text("/proc/self/status"));
    let under_limit = |limit, usage| {
        Some(field(&limits, limit)?.saturating_sub(field(&status, usage)? * KIB + untouched))
    };
    let rooms = [
        in_system,
        under_limit("Max address space", "VmSize:"),
        under_limit("Max data size", "VmData:"),
        control_group::room(read),
    ];
    rooms.into_iter().flatten().min()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::system_files::only;

    fn with(files: &[(&str, &str)]) -> Option<u64> {
        let system = [("/proc/meminfo", "MemTotal: 900 kB\nMemAvailable: 800 kB\n")];
        available(&only(&[files, &system].concat()), 100)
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
            Some(5000 - 2048 - 100)
        );
        let group = [
            ("/proc/self/cgroup", "0::/\n"),
            ("/sys/fs/cgroup/memory.max", "1000\n"),
            ("/sys/fs/cgroup/memory.current", "700\n"),
        ];
        assert_eq!(with(&group), Some(300));
    }
}
