//! Loads along a straight member, in its own axes.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Diagnostic, ElementLoad, Input, Line, PerLength};

/// Positions that differ by less than this fraction of the length are the same.
pub(crate) const SAME_PLACE: f64 = 1e-12;
/// A position typed to nine digits or more, and within this fraction of an end, means that end.
const AT_END: f64 = 1e-9;

/// The five-point Gauss rule on 0 to 1, as places and weights.
const GAUSS: [(f64, f64); 5] = [
    (0.046_910_077_030_668_004, 0.118_463_442_528_094_54),
    (0.230_765_344_947_158_45, 0.239_314_335_249_683_23),
    (0.5, 0.284_444_444_444_444_44),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_23),
    (0.953_089_922_969_332, 0.118_463_442_528_094_54),
];

/// An element's `density` and `alpha`, which only its loads need. Keep it to make [`SpanLoad`]s with.
#[derive(Clone, Copy, Debug)]
pub struct LoadProperties {
    // Each is NaN if it was not given. A lattice has millions of these, and `Option` would double
    // their size.
    density: f64,
    alpha: f64,
}

impl LoadProperties {
    /// Those of the element being built.
    #[inline]
    pub fn of(input: &Input<'_>) -> Self {
        let [density, alpha] =
            ["density", "alpha"].map(|name| input.optional(name).unwrap_or(f64::NAN));
        Self { density, alpha }
    }

    pub(crate) fn density(self) -> Option<f64> {
        (!self.density.is_nan()).then_some(self.density)
    }
}

fn given(value: f64, name: &str) -> Result<f64, Diagnostic> {
    if value.is_nan() {
        let hint = "give it on the element, in its material or in `defaults`";
        return Err(Diagnostic::missing(name).with_hint(hint));
    }
    Ok(value)
}

/// A standard load on a straight member: checked against its length, in its local axes, and per
/// unit of its true length. Pairs of values are those at the start and at the end of the load.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SpanLoad {
    /// A force and a couple at one point.
    #[non_exhaustive]
    Point {
        /// The distance from end i.
        at: f64,
        /// The force.
        force: Vec3,
        /// The couple.
        moment: Vec3,
    },
    /// A force per length that varies linearly.
    #[non_exhaustive]
    Distributed {
        /// The distance from end i at which it starts.
        from: f64,
        /// The distance at which it ends.
        to: f64,
        /// The force per length.
        intensity: [Vec3; 2],
    },
    /// A couple per length that varies linearly.
    #[non_exhaustive]
    Couples {
        /// The distance from end i at which it starts.
        from: f64,
        /// The distance at which it ends.
        to: f64,
        /// The couple per length.
        intensity: [Vec3; 2],
    },
    /// Force per length and per area of the section, over the whole member.
    Weight(Vec3),
    /// What heat or misfit would do to the member if it were free.
    #[non_exhaustive]
    Strain {
        /// The strain along it.
        axial: [f64; 2],
        /// The curvatures d²y/dx² and d²z/dx².
        curvature: [[f64; 2]; 2],
    },
}

/// A force and a couple at one point of a member, in its local axes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PointLoad {
    /// The distance from end i.
    pub at: f64,
    /// The force.
    pub force: Vec3,
    /// The couple.
    pub moment: Vec3,
}

impl SpanLoad {
    /// `factor` times a load on the member that lies along `line`.
    pub fn new(
        load: &ElementLoad,
        factor: f64,
        line: &Line,
        properties: LoadProperties,
    ) -> Result<Self, Diagnostic> {
        let length = line.length;
        Ok(match *load {
            ElementLoad::Point { at, force, moment, axes, .. } => {
                let local = |global: Vec3| vector::scale(axes.to_local(global, &line.axes), factor);
                Self::Point {
                    at: place(at, "at", length)?,
                    force: local(force),
                    moment: local(moment),
                }
            }
            ElementLoad::Distributed { from, to, intensity, axes, .. } => {
                let local = |global: Vec3| vector::scale(axes.to_local(global, &line.axes), factor);
                let [from, to] = extent(from, to, length)?;
                Self::Distributed { from, to, intensity: intensity.map(local) }
            }
            ElementLoad::Couples(PerLength { from, to, intensity, axes, .. }) => {
                let local = |global: Vec3| vector::scale(axes.to_local(global, &line.axes), factor);
                let [from, to] = extent(from, to, length)?;
                Self::Couples { from, to, intensity: intensity.map(local) }
            }
            ElementLoad::Thermal { change, gradients, .. } => {
                let alpha = factor * given(properties.alpha, "alpha")?;
                // The hotter side grows, so the member curves away from it.
                Self::Strain {
                    axial: change.map(|change| alpha * change),
                    curvature: gradients.map(|ends| ends.map(|gradient| -alpha * gradient)),
                }
            }
            ElementLoad::Misfit(excess) => {
                Self::Strain { axial: [factor * excess / length; 2], curvature: [[0.0; 2]; 2] }
            }
            ElementLoad::Gravity(acceleration) => {
                let density = factor * given(properties.density, "density")?;
                Self::Weight(vector::scale(line.axes.to_local(acceleration), density))
            }
            _ => return Err(load.refused_by("straight")),
        })
    }

    /// Point loads that do the same work on a uniform member of this `length` and `area`, in any
    /// displacement that is a polynomial of degree 8 or less. So with shape functions N, the
    /// fixed-end forces are q₀ = −Σ N(at)·force − Σ N′(at)·moment. A strain has none.
    pub fn point_loads(self, length: f64, area: f64) -> Option<Vec<PointLoad>> {
        let spread = |from: f64, to: f64, [start, end]: [Vec3; 2]| {
            GAUSS.map(|(fraction, weight)| {
                let intensity =
                    vector::add(vector::scale(start, 1.0 - fraction), vector::scale(end, fraction));
                let force = vector::scale(intensity, weight * (to - from));
                PointLoad { at: from + fraction * (to - from), force, moment: [0.0; 3] }
            })
        };
        Some(match self {
            Self::Point { at, force, moment } => vec![PointLoad { at, force, moment }],
            Self::Distributed { from, to, intensity } => spread(from, to, intensity).into(),
            Self::Couples { from, to, intensity } => {
                let as_couple =
                    |load: PointLoad| PointLoad { force: [0.0; 3], moment: load.force, ..load };
                spread(from, to, intensity).map(as_couple).into()
            }
            Self::Weight(per_area) => {
                spread(0.0, length, [vector::scale(per_area, area); 2]).into()
            }
            Self::Strain { .. } => return None,
        })
    }
}

/// The position `x`, which the user gave as `key`, on a member of this `length`.
fn place(x: f64, key: &str, length: f64) -> Result<f64, Diagnostic> {
    match x / length {
        fraction if fraction.abs() <= AT_END => Ok(0.0),
        fraction if (fraction - 1.0).abs() <= AT_END => Ok(length),
        fraction if (0.0..1.0).contains(&fraction) => Ok(x),
        _ => {
            let message = format!("`{key}` is {x}, off the member, which runs from 0 to {length}");
            Err(Diagnostic::invalid(message).at(key))
        }
    }
}

fn extent(from: f64, to: Option<f64>, length: f64) -> Result<[f64; 2], Diagnostic> {
    let (from, to) = (place(from, "from", length)?, place(to.unwrap_or(length), "to", length)?);
    if to - from <= AT_END * length {
        let message = format!("it must end after it starts, but runs from {from} to {to}");
        return Err(Diagnostic::invalid(message).at("from"));
    }
    Ok([from, to])
}

/// ∫ε₀ dx: how much longer a load makes a free member that has accepted it.
pub(crate) fn free_elongation(load: &ElementLoad, line: &Line, properties: LoadProperties) -> f64 {
    match SpanLoad::new(load, 1.0, line, properties) {
        Ok(SpanLoad::Strain { axial: [at_i, at_j], .. }) => line.length * (at_i + at_j) / 2.0,
        _ => 0.0,
    }
}

pub(crate) fn weight_needs_area() -> Diagnostic {
    Diagnostic::missing("A").with_hint("self-weight needs the area of the section")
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
        SpanLoad::Distributed { from, to, intensity: [start, end] } if from < middle => {
            let covered = to.min(middle) - from;
            covered * (start[0] + (end[0] - start[0]) * covered / (2.0 * (to - from)))
        }
        SpanLoad::Weight(per_area) => per_area[0] * volume,
        _ => 0.0,
    };
    -(end_force + loads.map(before_middle).sum::<f64>())
}
