//! The checks and buffers of `gusset-memory`, with this crate's [`Error`].

use bytemuck::Zeroable;
use gusset_memory::Shortage;
pub(crate) use gusset_memory::zeros;

use crate::Error;

/// Fails if `bytes` more would not fit in memory. `what` names their use in the message.
///
/// The limit is the least of the system's available memory and the room left under the
/// process's control groups and resource limits. Where none is known, everything is granted.
pub fn require(what: &'static str, bytes: u64) -> Result<(), Error> {
    gusset_memory::require(bytes).map_err(|shortage| refusal(what, shortage))
}

/// [`require`], leaving room for `threads` to start using faer's kernels.
pub(crate) fn require_beside_kernels(
    what: &'static str,
    bytes: u64,
    threads: usize,
) -> Result<(), Error> {
    /// Each thread maps a buffer, and touches little of it. On x86-64 that is 4 MB, but twice the
    /// last-level cache in a program that turns on faer's `rayon` feature.
    const KERNEL_BUFFER: u64 = 80 << 20;
    gusset_memory::require_beside(bytes, threads as u64 * KERNEL_BUFFER)
        .map_err(|shortage| refusal(what, shortage))
}

/// A vector of zeros. On Linux a large one asks for huge pages, which makes the first touch
/// several times quicker.
pub fn zeroed(len: usize) -> Vec<f64> {
    zeros(len)
}

/// [`zeros`] after [`require`].
pub(crate) fn checked_zeros<T: Zeroable>(what: &'static str, len: usize) -> Result<Vec<T>, Error> {
    require(what, (len as u64).saturating_mul(size_of::<T>() as u64))?;
    Ok(zeros(len))
}

fn refusal(what: &'static str, shortage: Shortage) -> Error {
    Error::Memory { what, needed: shortage.needed, available: shortage.available }
}
