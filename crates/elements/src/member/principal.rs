//! Unsymmetric bending. A section with a product of inertia bends as
//!
//! ```text
//! Mz = E·(Iz·v″ + Iyz·w″)          My = E·(Iyz·v″ + Iy·w″)
//! ```
//!
//! About its principal axes, at tan 2θ = 2·Iyz/(Iz − Iy) from y toward z, the two planes are uncoupled
//! again. So the member works in those, and turns what it takes in and gives out.

use std::ops::{Add, Mul};

use gusset_core::vector::Vec3;
use gusset_core::{Diagnostic, Direction, Line, Outline, Rigidities, Section};

use super::components::{bending, shear};
use crate::span::SpanLoad;

/// A turn about the member's axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    cos: f64,
    sin: f64,
}

impl Turn {
    /// The turn to the principal axes of a `section`, and the section in them.
    pub fn to_principal_axes(
        section: &Section,
        line: &Line,
        spring_flexibility: &[[f64; 6]; 2],
        given: Rigidities,
    ) -> Result<(Self, Section), Diagnostic> {
        let product = section.product_of_inertia;
        let ([Some(iz), Some(iy)], [None, None]) = (section.inertia, given.bending) else {
            return Err(Diagnostic::invalid(
                "`Iyz` needs `Iz` and `Iy`, and no rigidity in their place",
            ));
        };
        if product * product >= iz * iy {
            return Err(Diagnostic::invalid(
                "no section has an `Iyz` whose square is as large as `Iz` times `Iy`",
            )
            .at("Iyz"));
        }
        check_alike_in_both_planes(section, line, spring_flexibility)?;
        let (sin, cos) = ((2.0 * product).atan2(iz - iy) / 2.0).sin_cos();
        let turn = Self { cos, sin };
        let major = iz * cos * cos + 2.0 * product * cos * sin + iy * sin * sin;
        let mut principal = *section;
        principal.inertia = [Some(major), Some((iz * iy - product * product) / major)];
        principal.product_of_inertia = 0.0;
        // VQ/Ib needs a cut along a principal axis, and mirrored corners need symmetry.
        principal.shear_flow = None;
        principal.outline = match section.outline {
            Outline::Points(points) => Outline::Points(points.map(|[y, z]| turn.pair(&y, &z))),
            _ => Outline::Unknown,
        };
        Ok((turn, principal))
    }

    pub fn reversed(self) -> Self {
        Self { sin: -self.sin, ..self }
    }

    /// The parts along the turned axes of what has these parts along y and z.
    fn pair<T>(self, y: &T, z: &T) -> [T; 2]
    where
        for<'a> &'a T: Mul<f64, Output = T>,
        T: for<'a> Add<&'a T, Output = T>,
    {
        [y * self.cos + &(z * self.sin), z * self.cos + &(y * -self.sin)]
    }

    /// Turns the forces or motions at a section, which may be polynomials.
    pub fn components<T>(self, components: &mut [T; 6])
    where
        for<'a> &'a T: Mul<f64, Output = T>,
        T: for<'a> Add<&'a T, Output = T>,
    {
        for of_plane in [shear, bending] {
            [components[of_plane(0)], components[of_plane(1)]] =
                self.pair::<T>(&components[of_plane(0)], &components[of_plane(1)]);
        }
    }

    fn vector(self, [x, y, z]: Vec3) -> Vec3 {
        let [y, z] = self.pair::<f64>(&y, &z);
        [x, y, z]
    }

    pub fn load(self, mut load: SpanLoad) -> SpanLoad {
        match &mut load {
            SpanLoad::Point { force, moment, .. } => {
                (*force, *moment) = (self.vector(*force), self.vector(*moment))
            }
            SpanLoad::Distributed { intensity, .. } | SpanLoad::Couples { intensity, .. } => {
                *intensity = intensity.map(|end| self.vector(end));
            }
            SpanLoad::Weight(per_area) => *per_area = self.vector(*per_area),
            SpanLoad::Strain { curvature: [in_y, in_z], .. } => {
                for (y, z) in in_y.iter_mut().zip(in_z) {
                    [*y, *z] = self.pair::<f64>(y, z);
                }
            }
        }
        load
    }
}

/// What differs between the local planes would couple the principal ones.
fn check_alike_in_both_planes(
    section: &Section,
    line: &Line,
    spring_flexibility: &[[f64; 6]; 2],
) -> Result<(), Diagnostic> {
    let instead =
        "or give the principal values as `I_strong` and `I_weak`, and turn them with `roll`";
    for (end, name) in super::END_NAMES.into_iter().enumerate() {
        for [a, b] in [[Direction::Uy, Direction::Uz], [Direction::Ry, Direction::Rz]] {
            let joint = |direction: Direction| {
                (line.released[end].contains(direction), spring_flexibility[end][direction.index()])
            };
            if joint(a) != joint(b) {
                let message = format!(
                    "its section is unsymmetric, but `{a}` and `{b}` are joined differently at end {name}"
                );
                return Err(Diagnostic::invalid(message)
                    .with_hint(format!("give both the same release or spring; {instead}")));
            }
        }
    }
    if section.shear_area[0] != section.shear_area[1] {
        return Err(Diagnostic::invalid("its section is unsymmetric, but `Asy` and `Asz` differ")
            .with_hint(format!("make them equal; {instead}")));
    }
    Ok(())
}
