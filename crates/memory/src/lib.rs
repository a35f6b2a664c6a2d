//! Checks before large allocations, buffers that are quick to touch, and an allocator that reports
//! running out.
//!
//! ```
//! let len = 1000;
//! gusset_memory::require(8 * len as u64).expect("8 kB should fit");
//! let buffer: Vec<f64> = gusset_memory::zeros(len);
//! assert_eq!(buffer[len - 1], 0.0);
//! ```

mod allocator;
mod available;
mod buffer;
mod control_group;
mod system_files;

pub use allocator::Allocator;
pub use available::{Shortage, require, require_beside, room_to_map};
pub use buffer::zeros;
