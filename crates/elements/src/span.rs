//! Loads along a straight member, in its own axes.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Diagnostic, ElementLoad, Input, Line};

use crate::geometry::missing;

/// Positions that differ by less than this fraction of the length are the same.
pub(crate) const SAME_PLACE: f64 = 1e-12;
/// A position typed to nine digits or more, and within this fraction of an end, means that end.
const AT_END: f64 = 1e-9;

/// The properties that only loads need, each NaN if it was not given. A lattice has millions of
/// these, and `Option` would double their size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Substance {
    density: f64,
    alpha: f64,
}

impl Substance {
    pub const NONE: Self = Self { density: f64::NAN, alpha: f64::NAN };

    #[inline]
    pub fn of(input: &Input<'_>) -> Self {
        let [density, alpha] =
            ["density", "alpha"].map(|name| input.optional(name).unwrap_or(f64::NAN));
        Self { density, alpha }
    }
}

fn given(value: f64, name: &str) -> Result<f64, Diagnostic> {
    if value.is_nan() {
        Err(missing(name).with_hint("give it on the element, in its material or in `defaults`"))
    } else {
        Ok(value)
    }
}

/// Pairs of values are those at the start and at the end of the load.
#[derive(Clone, Copy, Debug)]
pub(crate) enum SpanLoad {
    Point {
        at: f64,
        force: Vec3,
        moment: Vec3,
    },
    Spread {
        from: f64,
        to: f64,
        intensity: [Vec3; 2],
    },
    /// Force per length and per area of the section, over the whole member.
    Weight(Vec3),
    /// The strain and the curvatures d²y/dx² and d²z/dx² that the member would take if free.
    Strain {
        axial: [f64; 2],
        curvature: [[f64; 2]; 2],
    },
}

impl SpanLoad {
    /// `factor` times a load, checked against the member.
    pub fn new(
        load: &ElementLoad,
        factor: f64,
        line: &Line,
        substance: Substance,
    ) -> Result<Self, Diagnostic> {
        let length = line.length;
        let place = |x: f64, key: &str| match x / length {
            fraction if fraction.abs() <= AT_END => Ok(0.0),
            fraction if (fraction - 1.0).abs() <= AT_END => Ok(length),
            fraction if (0.0..1.0).contains(&fraction) => Ok(x),
            _ => Err(Diagnostic::invalid(format!(
                "`{key}` is {x}, off the member, which runs from 0 to {length}"
            ))
            .at(key)),
        };
        Ok(match *load {
            ElementLoad::Point { at, force, moment, axes, .. } => {
                let [force, moment] = [force, moment]
                    .map(|part| vector::scale(axes.to_local(part, &line.axes), factor));
                Self::Point { at: place(at, "at")?, force, moment }
            }
            ElementLoad::Distributed { from, to, intensity, axes, .. } => {
                let (from, to) = (place(from, "from")?, place(to.unwrap_or(length), "to")?);
                if to - from <= AT_END * length {
                    return Err(Diagnostic::invalid(format!(
                        "it must end after it starts, but runs from {from} to {to}"
                    ))
                    .at("from"));
                }
                Self::Spread {
                    from,
                    to,
                    intensity: intensity
                        .map(|end| vector::scale(axes.to_local(end, &line.axes), factor)),
                }
            }
            ElementLoad::Thermal { change, gradients, .. } => {
                let alpha = factor * given(substance.alpha, "alpha")?;
                // The hotter side grows, so the member curves away from it.
                Self::Strain {
                    axial: change.map(|dt| alpha * dt),
                    curvature: gradients.map(|ends| ends.map(|g| -alpha * g)),
                }
            }
            ElementLoad::Misfit(extra) => {
                Self::Strain { axial: [factor * extra / length; 2], curvature: [[0.0; 2]; 2] }
            }
            ElementLoad::Gravity(acceleration) => Self::Weight(vector::scale(
                line.axes.to_local(acceleration),
                factor * given(substance.density, "density")?,
            )),
            _ => return Err(load.refused_by("straight")),
        })
    }
}

/// The axial force just past mid-length, from the force on end i along x. `volume` is that of the
/// first half of the member.
#[inline]
pub(crate) fn axial_at_middle(
    end_force: f64,
    loads: impl Iterator<Item = SpanLoad>,
    length: f64,
    volume: f64,
) -> f64 {
    let middle = length / 2.0;
    let before_middle = |load| match load {
        SpanLoad::Point { at, force, .. } if at <= middle + SAME_PLACE * length => force[0],
        SpanLoad::Spread { from, to, intensity: [start, end] } if from < middle => {
            let covered = to.min(middle) - from;
            covered * (start[0] + (end[0] - start[0]) * covered / (2.0 * (to - from)))
        }
        SpanLoad::Weight(per_area) => per_area[0] * volume,
        _ => 0.0,
    };
    -(end_force + loads.map(before_middle).sum::<f64>())
}
