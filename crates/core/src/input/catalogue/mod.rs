//! The standard sections and materials that a model can name without defining them.
//!
//! ```
//! let found = gusset_core::catalogue::sections("ipe 400");
//! assert_eq!(found[0].name, "IPE400");
//! ```

mod contour;
mod designation;
mod family;
pub(crate) mod material;
mod profile;
pub(crate) mod section;
mod table;
#[cfg(test)]
mod tests;
mod torsion;

/// A section or a material, as a table lists it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// What a model calls it.
    pub name: &'static str,
    /// A few words on its family, all of whose entries have the same keys and units.
    pub family: &'static str,
    /// Its sizes and properties.
    pub values: Vec<Figure>,
}

/// One value of an [`Entry`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// Its key, as in a model.
    pub key: &'static str,
    /// Its size in that `unit`.
    pub value: f64,
    /// The unit that tables use for it, spelled as a model may spell it. Empty for a pure number.
    pub unit: &'static str,
}

/// The sections whose names begin with `prefix`, in any case and spacing. Whole parts of a name come
/// first, so `W` leaves out WT, and `L4` leaves out L40x40x4.
pub fn sections(prefix: &str) -> Vec<Entry> {
    section::beginning_with(prefix).into_iter().map(section::Listed::entry).collect()
}

/// The materials whose names or families begin with `prefix`, in any case and spacing.
pub fn materials(prefix: &str) -> Vec<Entry> {
    material::beginning_with(prefix).map(|material| material.entry()).collect()
}
