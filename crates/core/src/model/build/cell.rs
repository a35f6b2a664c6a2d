//! Reads `cell`, the lattice vectors that make a model a unit cell.

use super::ModelBuilder;
use crate::diagnostic::code;
use crate::vector::{self, Vec3};
use crate::{Diagnostic, Dimension, Key, Model, Value};

/// Vectors that span less than this fraction of the product of their lengths are not independent.
const FLAT: f64 = 1e-6;

const EXAMPLE: &str = "write its lattice vectors, as in cell = [[1, 0], [0, 1]] in the plane, or \
                       [[1, 0, 0], [0, 1, 0], [0, 0, 1]] in space";

impl ModelBuilder {
    /// Makes the model a [`UnitCell`](crate::UnitCell) with these lattice vectors: two in the plane,
    /// or three in space.
    pub fn cell<'v>(&mut self, vectors: impl Into<Value<'v>>) -> &mut Self {
        const COMPONENT: Key = Key::number("component", Dimension::LENGTH, "");
        self.has_quantities = true;
        self.setting("cell", |builder| {
            let written = vectors.into();
            let count = written.items().len();
            if !(2..=3).contains(&count) {
                return Err(written.is_not("two or three vectors").with_hint(EXAMPLE).into());
            }
            let mut vectors = vec![[0.0; 3]; count];
            for (at, vector) in written.items().iter().enumerate() {
                if vector.items().len() != count {
                    let fault = vector.is_not(&format!("a vector of {count} components"));
                    return Err(fault.with_hint(EXAMPLE).at(at).into());
                }
                for (axis, part) in vector.items().iter().enumerate() {
                    let read = builder.model.checker.quantity(&COMPONENT, part);
                    vectors[at][axis] = read.map_err(|fault| fault.at(axis).at(at))?.number;
                }
            }
            check_independent(&vectors)?;
            builder.model.cell = vectors;
            Ok(())
        })
    }
}

fn check_independent(vectors: &[Vec3]) -> Result<(), Diagnostic> {
    let third = vectors.get(2).copied().unwrap_or(vector::unit(2));
    let volume = vector::dot(vector::cross(vectors[0], vectors[1]), third).abs();
    let of_lengths: f64 = vectors.iter().map(|vector| vector::norm(*vector)).product();
    if volume.is_normal() && volume > FLAT * of_lengths {
        return Ok(());
    }
    let measure = if vectors.len() == 2 { "area" } else { "volume" };
    Err(Diagnostic::invalid(format!("its vectors enclose no {measure}")))
}

impl Model {
    /// Checks `cell` against the nodes, and warns the analyses that are not periodic.
    pub(super) fn finish_cell(&mut self) -> Result<(), Diagnostic> {
        if self.cell.is_empty() {
            return Ok(());
        }
        let (vectors, coordinates) = (self.cell.len(), self.space.coordinates());
        if vectors != coordinates {
            let message = format!(
                "cell: it has {vectors} vectors, but the nodes' count of coordinates is {coordinates}"
            );
            return Err(Diagnostic::invalid(message).with_hint(EXAMPLE).at("cell"));
        }
        let message = "this is a unit cell, but here it is taken as it stands, and does not repeat";
        let hint =
            "`gusset homogenise` gives the lattice's stiffness, and `gusset generate` tiles it";
        self.warnings.push(Diagnostic::new(code::NOT_PERIODIC, message).with_hint(hint).at("cell"));
        Ok(())
    }
}
