//! The directions in which Young's modulus is least and greatest.
//!
//! Along n, 1/E = Σ (n·v·n)²/λ. Newton's method finds its extremes from many starts. Slender struts
//! make its valleys very narrow, and a mechanism makes them lines or points. So the search starts with
//! every λ raised to near the largest, and follows each extreme as they sink back.

use std::f64::consts::{PI, TAU};

use super::elasticity::Elasticity;
use super::tensor::{self, Tensor};
use crate::numerics::dot;
use crate::vector::{self, Vec3};

/// The starts over half a sphere, and over half a circle. A quartic has few extremes.
const STARTS_IN_SPACE: usize = 40;
const STARTS_IN_A_PLANE: usize = 14;
/// By how much the floor under the stiffnesses sinks from one stage to the next.
const STAGE: f64 = 30.0;
/// A mechanism ends up this much softer than the softest strain that is resisted.
const MECHANISM: f64 = 1e-12;
const MOST_STEPS: usize = 60;
/// In radians, the longest step, and one too short to matter.
const LONGEST_STEP: f64 = 0.3;
const SHORTEST_STEP: f64 = 1e-11;
/// Moduli within this fraction are the same, and the first direction that has them is given.
const SAME: f64 = 1e-9;
/// A smaller component of a direction that was found is the error of the search.
const STRAY: f64 = 1e-9;

const XY: [Vec3; 2] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];

/// Young's modulus in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct DirectionalModulus {
    /// A unit vector.
    pub direction: Vec3,
    /// The modulus.
    pub value: f64,
}

/// One term weight·(n·v·n)² of the function whose least value is sought.
struct Term {
    strain: Tensor,
    weight: f64,
}

/// Where a search may go.
#[derive(Clone, Copy)]
enum Range {
    Space,
    /// The plane of two perpendicular unit vectors.
    Plane([Vec3; 2]),
}

fn normalised(direction: Vec3) -> Vec3 {
    let length = vector::norm(direction);
    direction.map(|part| part / length)
}

fn in_plane([first, second]: [Vec3; 2], angle: f64) -> Vec3 {
    vector::add(vector::scale(first, angle.cos()), vector::scale(second, angle.sin()))
}

impl Range {
    /// The axes come first, so that one of them is given wherever it is as good as any.
    fn starts(self) -> Vec<Vec3> {
        match self {
            Self::Plane(axes) => {
                let step = PI / STARTS_IN_A_PLANE as f64;
                let spread =
                    (0..STARTS_IN_A_PLANE).map(|at| in_plane(axes, step * (at as f64 + 0.3)));
                axes.into_iter().chain(spread).collect()
            }
            Self::Space => {
                // Fibonacci's spiral
                let golden_angle = PI * (3.0 - 5.0_f64.sqrt());
                let spread = (0..STARTS_IN_SPACE).map(|at| {
                    let z = (at as f64 + 0.5) / STARTS_IN_SPACE as f64;
                    let level = in_plane(XY, golden_angle * at as f64);
                    vector::add(vector::scale(level, (1.0 - z * z).sqrt()), [0.0, 0.0, z])
                });
                let diagonals = [[1.0, 1.0, 1.0], [1.0, 1.0, 0.0]].map(normalised);
                (0..3).map(vector::unit).chain(diagonals).chain(spread).collect()
            }
        }
    }

    /// Unit vectors across `direction`. In a plane, the second is zero.
    fn tangents(self, direction: Vec3) -> [Vec3; 2] {
        match self {
            Self::Plane([first, second]) => {
                [vector::cross(vector::cross(first, second), direction), [0.0; 3]]
            }
            Self::Space => {
                let other = vector::unit((vector::main_axis(direction) + 1) % 3);
                let first = normalised(vector::cross(other, direction));
                [first, vector::cross(direction, first)]
            }
        }
    }

    /// The nearest least value of f = Σ w·q², where q = n·v·n. Along tangents a and b,
    /// q_a = 2·a·v·n and q_ab = 2·a·v·b − 2·q·δ_ab.
    fn descend(self, terms: &[Term], mut direction: Vec3) -> Vec3 {
        let value = |n: Vec3| -> f64 {
            let tension = tensor::tension(n);
            terms.iter().map(|term| term.weight * dot(&term.strain, &tension).powi(2)).sum()
        };
        for _ in 0..MOST_STEPS {
            let [a, b] = self.tangents(direction);
            let pairs = [[direction; 2], [a, direction], [b, direction], [a, a], [b, b], [a, b]];
            let products = pairs.map(|[left, right]| tensor::product(left, right));
            let (mut f_a, mut f_b, mut f_aa, mut f_bb, mut f_ab) = (0.0, 0.0, 0.0, 0.0, 0.0);
            for Term { strain, weight } in terms {
                let [q, an, bn, aa, bb, ab] = products.map(|product| dot(strain, &product));
                f_a += weight * q * an;
                f_b += weight * q * bn;
                f_aa += weight * (2.0 * an * an + q * (aa - q));
                f_bb += weight * (2.0 * bn * bn + q * (bb - q));
                f_ab += weight * (2.0 * an * bn + q * ab);
            }
            // Along each principal axis of the curvature, Newton's step is taken downhill.
            let (sin, cos) = (0.5 * (2.0 * f_ab).atan2(f_aa - f_bb)).sin_cos();
            let mut step = [0.0; 3];
            for [x, y] in [[cos, sin], [-sin, cos]] {
                let slope = x * f_a + y * f_b;
                let curvature = x * x * f_aa + 2.0 * x * y * f_ab + y * y * f_bb;
                if slope != 0.0 {
                    let length = (-slope / curvature.abs()).clamp(-LONGEST_STEP, LONGEST_STEP);
                    let along = vector::add(vector::scale(a, x), vector::scale(b, y));
                    step = vector::add(step, vector::scale(along, length));
                }
            }
            let here = value(direction);
            let halved = std::iter::successors(Some(step), |step| Some(vector::scale(*step, 0.5)));
            let mut trials = halved
                .take_while(|step| vector::norm(*step) > SHORTEST_STEP)
                .map(|step| normalised(vector::add(direction, step)));
            match trials.find(|trial| value(*trial) < here) {
                Some(better) => direction = better,
                None => break,
            }
        }
        direction
    }
}

impl Elasticity {
    fn range(&self) -> Range {
        if self.dimensions() == 2 { Range::Plane(XY) } else { Range::Space }
    }

    /// The least Young's modulus, with one of the directions that have it.
    pub fn softest(&self) -> DirectionalModulus {
        let terms: Vec<Term> = if self.mechanisms.is_empty() {
            let term = |strain, stiffness: f64| Term { strain, weight: -stiffness.recip() };
            self.resisted.iter().map(|it| term(it.strain, it.stiffness)).collect()
        } else {
            self.mechanisms.iter().map(|strain| Term { strain: *strain, weight: -1.0 }).collect()
        };
        let (range, starts) = (self.range(), self.range().starts());
        let found = starts.iter().map(|start| range.descend(&terms, *start));
        self.first_best(found, |one, best| one < (1.0 - SAME) * best)
    }

    /// The greatest Young's modulus, with one of the directions that have it.
    pub fn stiffest(&self) -> DirectionalModulus {
        self.first_best(self.peaks(self.range()).into_iter(), |one, best| one > (1.0 + SAME) * best)
    }

    /// Young's modulus all around the plane of two perpendicular unit vectors, from the first toward
    /// the second. It is at `count` even angles and at every peak, however narrow.
    pub fn moduli_around(&self, axes: [Vec3; 2], count: usize) -> Vec<DirectionalModulus> {
        let mut directions: Vec<Vec3> =
            (0..count).map(|at| in_plane(axes, TAU * at as f64 / count as f64)).collect();
        for peak in self.peaks(Range::Plane(axes)) {
            directions.extend([peak, vector::scale(peak, -1.0)]);
        }
        let angle =
            |it: &Vec3| vector::dot(*it, axes[1]).atan2(vector::dot(*it, axes[0])).rem_euclid(TAU);
        directions.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        directions.into_iter().map(|direction| self.along(direction)).collect()
    }

    fn along(&self, direction: Vec3) -> DirectionalModulus {
        DirectionalModulus { direction, value: self.youngs_modulus(direction) }
    }

    /// The peak that each start leads to.
    fn peaks(&self, range: Range) -> Vec<Vec3> {
        let stiffnesses = self.resisted.iter().map(|it| it.stiffness);
        let (greatest, least) =
            (stiffnesses.clone().fold(0.0, f64::max), stiffnesses.fold(f64::INFINITY, f64::min));
        let last_floor = if self.mechanisms.is_empty() { least } else { MECHANISM * least };
        let (mut directions, mut floor) = (range.starts(), greatest);
        while floor > last_floor {
            floor /= STAGE;
            let resisted = self.resisted.iter().map(|it| (it.strain, it.stiffness.max(floor)));
            let terms: Vec<Term> = resisted
                .chain(self.mechanisms.iter().map(|strain| (*strain, floor)))
                .map(|(strain, stiffness)| Term { strain, weight: greatest / stiffness })
                .collect();
            directions.iter_mut().for_each(|it| *it = range.descend(&terms, *it));
        }
        directions
    }

    fn first_best(
        &self,
        found: impl Iterator<Item = Vec3>,
        is_better: impl Fn(f64, f64) -> bool,
    ) -> DirectionalModulus {
        let tidied = |direction: Vec3| {
            let kept = direction.map(|part| if part.abs() > STRAY { part } else { 0.0 });
            let sign = kept.iter().find(|part| **part != 0.0).map_or(1.0, |part| part.signum());
            normalised(kept).map(|part| sign * part + 0.0)
        };
        let axes = (0..self.dimensions()).map(vector::unit);
        axes.chain(found.map(tidied)).map(|direction| self.along(direction)).fold(
            self.along(vector::unit(0)),
            |best, one| {
                if is_better(one.value, best.value) { one } else { best }
            },
        )
    }
}
