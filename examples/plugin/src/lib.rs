//! Six kinds of element written against Gusset's public API alone. Start with [`Panel`].

mod arc;
mod bedded;
mod haunched;
mod panel;
mod tapered;
mod triangle;

pub use arc::Arc;
pub use bedded::Bedded;
pub use haunched::Haunched;
pub use panel::Panel;
pub use tapered::Tapered;
pub use triangle::Triangle;
