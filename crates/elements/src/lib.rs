//! Gusset's built-in kinds: `spring`, `truss`, `beam` and `frame`.
//!
//! A model is built from the keys of the model file:
//!
//! ```
//! use gusset_core::{ModelBuilder, table};
//!
//! let mut builder = ModelBuilder::new(&gusset_elements::registry()?);
//! builder.units(table! { length: "m", force: "kN" });
//! builder.node("a", [0, 0]).node("b", [6, 0]);
//! builder.element("beam", table! { kind: "beam", nodes: ["a", "b"], E: "200 GPa", I: 3e-4 });
//! builder.support("a", "fixed").support("b", "roller");
//! builder.load(table! { element: "beam", type: "distributed", fy: -12 });
//! let model = builder.build()?;
//! let solution = model.solve()?;
//! let beam = solution.case("default")?.element(model.element("beam")?);
//! let moment = beam.diagram("Mz").expect("a beam has a moment diagram").extremes();
//! assert!((moment.min + 12.0 * 6.0 * 6.0 / 8.0).abs() < 1e-9); // −wL²/8 at the fixed end
//! # Ok::<(), gusset_core::Error>(())
//! ```
//!
//! Another crate's straight member can reuse their axes, releases, span loads and diagrams through
//! [`MemberKind`]. One with mechanics of its own can still take its axes and T from [`geometry`], and
//! its loads from [`SpanLoad`].

mod beam;
mod formulas;
mod frame;
pub mod geometry;
mod member;
mod span;
mod spring;
mod truss;

pub use beam::Beam;
pub use frame::Frame;
pub use member::{Member, MemberKind, MemberOf};
pub use span::{LoadProperties, PointLoad, SpanLoad};
pub use spring::Spring;
pub use truss::Truss;

/// The built-in kinds, and every other kind that the program links.
///
/// Calling this is what makes the linker keep the built-in ones.
pub fn registry() -> Result<gusset_core::Registry, gusset_core::Error> {
    gusset_core::Registry::linked()
}
