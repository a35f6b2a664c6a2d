//! From values as written to checked properties.

pub mod catalogue;
pub(crate) mod checker;
pub(crate) mod key;
pub mod keys;
pub(crate) mod parameters;
pub(crate) mod plausibility;
pub(crate) mod properties;
pub(crate) mod rigidity;
pub(crate) mod section;
pub(crate) mod setting;
pub(crate) mod units;
pub(crate) mod value;
