//! The demo's kinds in second order, buckling and modes, against theory.

mod lacking;
mod own_matrices;
mod tapered;

use gusset_core::{Analysis, Model, ModelBuilder};
// Naming the library is what makes the linker keep its kinds.
use gusset_plugin_demo as _;

fn builder() -> ModelBuilder {
    ModelBuilder::new(&gusset_elements::registry().unwrap())
}

/// The lowest buckling factors on the default case.
fn factors(model: &Model, count: usize) -> Vec<f64> {
    let buckling = Analysis::new().buckling(model, count, Some("default")).unwrap();
    buckling.loads().next().unwrap().modes.iter().map(|mode| mode.factor).collect()
}

/// The lowest values of ω.
fn omegas(model: &Model, count: usize, preload: Option<&str>) -> Vec<f64> {
    Analysis::new().modes(model, count, preload).unwrap().modes().map(|mode| mode.omega).collect()
}

#[track_caller]
fn assert_within(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance * b.abs();
    let agrees = found.len() == expected.len() && found.iter().zip(expected).all(is_close);
    assert!(agrees, "found {found:?}, expected {expected:?}");
}
