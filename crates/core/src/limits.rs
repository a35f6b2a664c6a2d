//! Bounds on a model, set well above real use. Past one, the refusal is quick and clear.

use crate::Diagnostic;
use crate::diagnostic::code;

/// The most nodes.
pub const NODES: usize = 50_000_000;
/// The most elements.
pub const ELEMENTS: usize = 200_000_000;
/// The most load cases, and likewise combinations, envelopes and parts of pattern loads.
pub const CASES: usize = 100_000;
/// The most buckling or natural modes that can be asked for.
pub const MODES: usize = 2000;
/// The most textbook elements that a member can be divided into.
pub const DIVISIONS: usize = 200;
/// The most faults reported in one run.
pub const FAULTS: usize = 25;
/// The largest magnitude of a number, which keeps every product in the analysis finite.
pub const LARGEST_NUMBER: f64 = 1e30;
/// The smallest property or length that is not zero.
pub const SMALLEST_PROPERTY: f64 = 1e-30;

/// Refuses, with both figures, if `what` needs more `bytes` of memory than are available.
pub fn require_memory(what: &'static str, bytes: u64) -> Result<(), Diagnostic> {
    gusset_solver::memory::require(what, bytes)
        .map_err(|error| Diagnostic::new(code::MEMORY, error.to_string()))
}

/// Makes room for one more item, or says that memory has run out.
#[inline]
pub(crate) fn make_room<T>(items: &mut Vec<T>) -> Result<(), Diagnostic> {
    if items.len() < items.capacity() {
        return Ok(());
    }
    // The margin covers the smaller vectors that grow beside this one.
    require_memory("the model", 2 * size_of_val(items.as_slice()) as u64)
}
