//! Vectors in space and right-handed sets of axes. Plane models use them with z = 0.

/// A point or vector.
pub type Vec3 = [f64; 3];

/// `a + b`.
#[inline]
pub fn add(a: Vec3, b: Vec3) -> Vec3 {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// `a − b`.
#[inline]
pub fn sub(a: Vec3, b: Vec3) -> Vec3 {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// `a` times `factor`.
#[inline]
pub fn scale(a: Vec3, factor: f64) -> Vec3 {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

/// The point a `fraction` of the way from `a` to `b`.
#[inline]
pub(crate) fn between(a: Vec3, b: Vec3, fraction: f64) -> Vec3 {
    add(a, scale(sub(b, a), fraction))
}

/// The distance between two points.
#[inline]
pub(crate) fn distance(a: Vec3, b: Vec3) -> f64 {
    norm(sub(a, b))
}

/// The axis along which `a` has its largest component; the first of equals.
pub(crate) fn main_axis(a: Vec3) -> usize {
    (0..3).rev().max_by(|first, second| a[*first].abs().total_cmp(&a[*second].abs())).unwrap_or(0)
}

/// `a · b`.
#[inline]
pub fn dot(a: Vec3, b: Vec3) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `a × b`.
#[inline]
pub fn cross(a: Vec3, b: Vec3) -> Vec3 {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// The length of `a`.
#[inline]
pub fn norm(a: Vec3) -> f64 {
    dot(a, a).sqrt()
}

/// The unit vector along global axis 0, 1 or 2.
#[inline]
pub fn unit(axis: usize) -> Vec3 {
    std::array::from_fn(|at| if at == axis { 1.0 } else { 0.0 })
}

/// The translation and the rotation of a motion, or the force and the moment of a load.
#[inline]
pub fn split(six: [f64; 6]) -> (Vec3, Vec3) {
    ([six[0], six[1], six[2]], [six[3], six[4], six[5]])
}

/// The inverse of [`split`].
#[inline]
pub fn join(along: Vec3, about: Vec3) -> [f64; 6] {
    [along[0], along[1], along[2], about[0], about[1], about[2]]
}

/// A force and moment acting at `position`, as the same force and its moment about the origin.
pub(crate) fn about_origin(position: Vec3, load: [f64; 6]) -> [f64; 6] {
    let (force, moment) = split(load);
    join(force, add(moment, cross(position, force)))
}

/// Three perpendicular unit vectors in global components: the rows of a rotation matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Axes(pub [Vec3; 3]);

impl Axes {
    /// The global axes.
    pub const GLOBAL: Self = Self([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]);

    /// Axes in the x–y plane: y is the unit vector `x` turned 90° anticlockwise.
    #[inline]
    pub fn in_plane(x: Vec3) -> Self {
        Self([x, [-x[1], x[0], 0.0], [0.0, 0.0, 1.0]])
    }

    /// Axes along the unit vector `x`, with y the part of `reference` perpendicular to it. `None`
    /// if the two are parallel.
    #[inline]
    pub fn toward(x: Vec3, reference: Vec3) -> Option<Self> {
        /// With a smaller sine between them, the rounding of typed vectors would decide the axes.
        const PARALLEL: f64 = 1e-6;
        let z = cross(x, reference);
        let length = norm(z);
        (length > PARALLEL * norm(reference)).then(|| {
            let z = z.map(|part| part / length);
            Self([x, cross(z, x), z])
        })
    }

    /// These axes turned by `degrees` about their own axis 0, 1 or 2.
    #[must_use]
    pub fn turned(self, axis: usize, degrees: f64) -> Self {
        let (mut sin, mut cos) = (degrees % 360.0).to_radians().sin_cos();
        if degrees % 90.0 == 0.0 {
            // Right angles stay exact, so that they couple no directions by round-off.
            (sin, cos) = (sin.round(), cos.round());
        }
        let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
        let mut rows = self.0;
        rows[a] = add(scale(self.0[a], cos), scale(self.0[b], sin));
        rows[b] = sub(scale(self.0[b], cos), scale(self.0[a], sin));
        Self(rows)
    }

    /// The components of a global vector in these axes.
    #[inline]
    pub fn to_local(&self, global: Vec3) -> Vec3 {
        self.0.map(|row| dot(row, global))
    }

    /// The global components of a vector given in these axes.
    #[inline]
    pub fn to_global(&self, local: Vec3) -> Vec3 {
        add(add(scale(self.0[0], local[0]), scale(self.0[1], local[1])), scale(self.0[2], local[2]))
    }
}

/// The lowest and highest corners of the box around some points.
#[inline]
pub fn bounds(points: impl IntoIterator<Item = Vec3>) -> (Vec3, Vec3) {
    points.into_iter().fold(([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]), |(low, high), point| {
        (
            std::array::from_fn(|at| low[at].min(point[at])),
            std::array::from_fn(|at| high[at].max(point[at])),
        )
    })
}
