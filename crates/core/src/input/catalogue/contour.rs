//! Integrals over a section, taken round its edge by Green's theorem.

/// Chords in each arc. A quarter circle then lacks 0.003% of its area.
const CHORDS: usize = 128;
/// Cuts that are tried for the largest Q/b, besides that through the centroid.
const CUTS: usize = 200;

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub y: f64,
    pub z: f64,
}

/// Where two straight sides would meet, and the radius that rounds them.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    point: Point,
    radius: f64,
}

pub(super) fn corner(y: f64, z: f64, radius: f64) -> Corner {
    Corner { point: Point { y, z }, radius }
}

impl Corner {
    /// Its image in the z axis.
    pub fn mirrored(self) -> Self {
        corner(-self.point.y, self.point.z, self.radius)
    }

    /// Points along the arc that touches the sides from `before` and to `after`.
    fn arc(self, before: Point, after: Point) -> Vec<Point> {
        use std::f64::consts::{PI, TAU};
        let Self { point, radius } = self;
        if radius == 0.0 {
            return vec![point];
        }
        let heading = |from: Point, to: Point| (to.y - from.y).atan2(to.z - from.z);
        let (arriving, leaving) = (heading(before, point), heading(point, after));
        let turn = (leaving - arriving + PI).rem_euclid(TAU) - PI;
        let tangent = radius * (turn / 2.0).tan().abs();
        let start =
            Point { y: point.y - tangent * arriving.sin(), z: point.z - tangent * arriving.cos() };
        // The centre is to the left of an anticlockwise turn.
        let to_centre = radius.copysign(turn);
        let along = |chord: usize| {
            let heading = arriving + turn * chord as f64 / CHORDS as f64;
            Point {
                y: start.y + to_centre * (arriving.cos() - heading.cos()),
                z: start.z + to_centre * (heading.sin() - arriving.sin()),
            }
        };
        (0..=CHORDS).map(along).collect()
    }
}

#[derive(Clone, Copy)]
struct Edge {
    from: Point,
    to: Point,
}

impl Edge {
    fn reversed(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    fn z_at(self, y: f64) -> f64 {
        self.from.z + (self.to.z - self.from.z) * (y - self.from.y) / (self.to.y - self.from.y)
    }

    /// ∫f dy along the part of it above `cut`, by Simpson's rule, which is exact for cubics.
    fn integral_above(self, cut: f64, f: impl Fn(Point) -> f64) -> f64 {
        let (start, end) = (self.from.y.max(cut), self.to.y.max(cut));
        if start == end {
            return 0.0;
        }
        let at = |y: f64| f(Point { y, z: self.z_at(y) });
        (end - start) * (at(start) + 4.0 * at((start + end) / 2.0) + at(end)) / 6.0
    }
}

/// The edge of a section. With y up and z to the right, the material is on its left.
pub(super) struct Contour(Vec<Edge>);

impl Contour {
    /// The `corners` run anticlockwise.
    pub fn new(corners: &[Corner]) -> Self {
        let count = corners.len();
        let arc = |at: usize| {
            corners[at]
                .arc(corners[(at + count - 1) % count].point, corners[(at + 1) % count].point)
        };
        let points: Vec<Point> = (0..count).flat_map(arc).collect();
        let next = points.iter().cycle().skip(1);
        Self(points.iter().zip(next).map(|(&from, &to)| Edge { from, to }).collect())
    }

    pub fn with_hole(mut self, hole: Self) -> Self {
        self.0.extend(hole.0.into_iter().map(Edge::reversed));
        self
    }

    /// With y and z exchanged.
    pub fn transposed(&self) -> Self {
        let swap = |Point { y, z }| Point { y: z, z: y };
        Self(self.0.iter().map(|edge| Edge { from: swap(edge.to), to: swap(edge.from) }).collect())
    }

    /// ∮f dy, which is ∫(∂f/∂z) dA, over the part above `cut`.
    fn integral_above(&self, cut: f64, f: impl Fn(Point) -> f64) -> f64 {
        self.0.iter().map(|edge| edge.integral_above(cut, &f)).sum()
    }

    fn integral(&self, f: impl Fn(Point) -> f64) -> f64 {
        self.integral_above(f64::NEG_INFINITY, f)
    }

    pub fn area(&self) -> f64 {
        self.integral(|p| p.z)
    }

    pub fn centroid(&self) -> Point {
        let area = self.area();
        Point {
            y: self.integral(|p| p.y * p.z) / area,
            z: self.integral(|p| p.z * p.z / 2.0) / area,
        }
    }

    /// ∫y² dA, about the centroid.
    pub fn inertia(&self) -> f64 {
        let centroid = self.centroid();
        self.integral(|p| (p.y - centroid.y).powi(2) * p.z)
    }

    /// ∫yz dA, about the centroid.
    pub fn product_of_inertia(&self) -> f64 {
        let centroid = self.centroid();
        self.integral(|p| (p.y - centroid.y) * (p.z - centroid.z).powi(2) / 2.0)
    }

    fn width_at(&self, cut: f64) -> f64 {
        let crossing = self.0.iter().filter(|edge| (edge.from.y > cut) != (edge.to.y > cut));
        crossing.map(|edge| edge.z_at(cut) * (edge.to.y - edge.from.y).signum()).sum()
    }

    /// The largest Q/b of τ = VQ/Ib for shear along y, where Q = ∫y dA over the part above a cut.
    pub fn shear_flow(&self) -> f64 {
        let centroid = self.centroid().y;
        let levels = || self.0.iter().map(|edge| edge.from.y);
        let (low, high) = (levels().fold(centroid, f64::min), levels().fold(centroid, f64::max));
        let cuts = (1..CUTS).map(|at| low + (high - low) * at as f64 / CUTS as f64);
        let flow = |cut| self.integral_above(cut, |p| (p.y - centroid) * p.z) / self.width_at(cut);
        cuts.chain([centroid]).map(flow).fold(0.0, f64::max)
    }
}
