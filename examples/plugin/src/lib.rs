//! Four kinds of element written against Gusset's public API alone.

mod arc;
mod bedded;
mod tapered;
mod triangle;

pub use arc::Arc;
pub use bedded::Bedded;
pub use tapered::Tapered;
pub use triangle::Triangle;
