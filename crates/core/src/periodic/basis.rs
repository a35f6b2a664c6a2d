//! The lattice vectors as a basis for positions.

use crate::vector::{self, Vec3};

/// A whole number of cells along each lattice vector.
pub(super) type Shift = [i32; 3];

/// The lattice vectors a₁, a₂ and a₃. In the plane, a₃ is the unit vector along z.
pub(super) struct Basis {
    vectors: [Vec3; 3],
    /// The vectors bᵢ with bᵢ·aⱼ = δᵢⱼ.
    reciprocal: [Vec3; 3],
    /// Two in the plane, and three in space.
    pub dimensions: usize,
    /// In the plane, the area.
    pub volume: f64,
}

impl Basis {
    pub fn new(given: &[Vec3]) -> Self {
        let vectors = [given[0], given[1], given.get(2).copied().unwrap_or(vector::unit(2))];
        let normal = |at: usize| vector::cross(vectors[(at + 1) % 3], vectors[(at + 2) % 3]);
        let volume = vector::dot(vectors[0], normal(0));
        Self {
            vectors,
            reciprocal: std::array::from_fn(|at| normal(at).map(|part| part / volume)),
            dimensions: given.len(),
            volume: volume.abs(),
        }
    }

    /// The edge of a cube, or a square, as large as the cell.
    pub fn size(&self) -> f64 {
        self.volume.powf(1.0 / self.dimensions as f64)
    }

    /// A position in units of the lattice vectors.
    pub fn fractions(&self, position: Vec3) -> Vec3 {
        self.reciprocal.map(|reciprocal| vector::dot(reciprocal, position))
    }

    /// A position moved back by whole cells.
    pub fn moved_back(&self, position: Vec3, shift: Shift) -> Vec3 {
        (0..3).fold(position, |moved, at| {
            vector::sub(moved, vector::scale(self.vectors[at], shift[at].into()))
        })
    }

    /// The cell that a position lies in.
    pub fn cell_of(&self, position: Vec3) -> Shift {
        self.fractions(position).map(|fraction| fraction.floor() as i32)
    }

    /// Every cell that the box around some points reaches, with a `margin` around them.
    pub fn cells_near(&self, points: &[Vec3], margin: f64) -> impl Iterator<Item = Shift> + use<> {
        let (low, high) = vector::bounds(points.iter().map(|point| self.fractions(*point)));
        let [first, second, third] = std::array::from_fn(|at| {
            let is_periodic = at < self.dimensions;
            let slack = if is_periodic { margin * vector::norm(self.reciprocal[at]) } else { 0.0 };
            // A margin of over a cell would only find further copies of the same points.
            let slack = slack.min(1.0);
            (low[at] - slack).floor() as i32..=(high[at] + slack).floor() as i32
        });
        third.flat_map(move |k| {
            let first = first.clone();
            second.clone().flat_map(move |j| first.clone().map(move |i| [i, j, k]))
        })
    }
}

/// `a − b`.
pub(super) fn difference(a: Shift, b: Shift) -> Shift {
    std::array::from_fn(|at| a[at] - b[at])
}
