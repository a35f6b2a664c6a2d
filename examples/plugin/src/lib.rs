//! Two kinds of element written against Gusset's public API alone.

mod tapered;
mod triangle;

pub use tapered::Tapered;
pub use triangle::Triangle;
