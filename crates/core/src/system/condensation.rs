//! The algebra of a member's [interior shapes](crate::element::interior).
//!
//! With n for the end displacements u and i for the interior amplitudes z, an axial force gives
//!
//! ```text
//! ⎡ k + gₙₙ     gₙᵢ   ⎤ ⎡ u ⎤   ⎡ q₀ + pₙ ⎤   ⎡ q ⎤
//! ⎣   gᵢₙ     I + gᵢᵢ ⎦ ⎣ z ⎦ + ⎣    pᵢ   ⎦ = ⎣ 0 ⎦
//! ```
//!
//! where g is the geometric stiffness, and p is its force on the deflection under the span loads.

use crate::Matrix;
use crate::element::interior::ShapeBlock;
use crate::numerics::cholesky::Cholesky;
use crate::numerics::{add_scaled, dot, largest};

/// An interior mode whose eigenvalue is below this fraction of the largest has none but round-off.
const ROUND_OFF: f64 = 1e-14;

/// Static condensation of the second row. With I + gᵢᵢ = L·Lᵀ, W = L⁻¹·gᵢₙ and w = L⁻¹·pᵢ:
///
/// ```text
/// q = (k + gₙₙ − WᵀW)·u + q₀ + pₙ − Wᵀw          z = −L⁻ᵀ·(W·u + w)
/// ```
pub(crate) struct Condensed {
    factor: Cholesky,
    /// Wᵀ, with a row for each end displacement.
    coupling: Matrix,
    /// w.
    load: Vec<f64>,
}

impl Condensed {
    /// `None` if the member buckles even with its nodes held.
    pub fn new(block: &ShapeBlock) -> Option<Self> {
        let (ends, count) = (block.rows.len(), block.interior_count);
        let geometric = |a: usize, b: usize| block.geometric.as_ref().map_or(0.0, |g| g[(a, b)]);
        let factor =
            Cholesky::new(count, |a, b| f64::from(a == b) + geometric(ends + a, ends + b))?;
        let mut coupling = Matrix::from_fn(ends, count, |end, shape| geometric(end, ends + shape));
        (0..ends).for_each(|end| factor.forward(coupling.row_mut(end)));
        let mut load = block.load.get(ends..).map_or_else(|| vec![0.0; count], <[f64]>::to_vec);
        factor.forward(&mut load);
        Some(Self { factor, coupling, load })
    }

    /// Adds gₙₙ − WᵀW to `stiffness`, and pₙ − Wᵀw to `forces`, both over the rows of k.
    pub fn add_to(&self, block: &ShapeBlock, stiffness: &mut Matrix, forces: &mut [f64]) {
        let Some(geometric) = &block.geometric else { return };
        for (a, &row) in block.rows.iter().enumerate() {
            let coupling = self.coupling.row(a);
            for (b, &column) in block.rows.iter().enumerate() {
                stiffness[(row, column)] += geometric[(a, b)] - dot(coupling, self.coupling.row(b));
            }
            forces[row] += block.load.get(a).unwrap_or(&0.0) - dot(coupling, &self.load);
        }
    }

    /// Adds Z·z = `per_motion`·u + `constant`, both over the rows of k. It has the resultant of what the
    /// interior shapes press on a bed, beyond what the ends and the span loads do.
    pub fn add_pressure_on_bed(
        &self,
        block: &ShapeBlock,
        per_motion: &mut Matrix,
        constant: &mut [f64],
    ) {
        let Some(held_back) = &block.held_back else { return };
        for (a, &row) in block.rows.iter().enumerate() {
            let mut reduced = held_back.row(a).to_vec();
            self.factor.forward(&mut reduced);
            for (b, &column) in block.rows.iter().enumerate() {
                per_motion[(row, column)] -= dot(&reduced, self.coupling.row(b));
            }
            constant[row] -= dot(&reduced, &self.load);
        }
    }

    /// z = L⁻ᵀ·(y − W·u − w), where `own` is y: what the interior does beyond following its ends.
    pub fn amplitudes(&self, at_ends: &[f64], mut own: Vec<f64>) -> Vec<f64> {
        for (end, displacement) in at_ends.iter().enumerate() {
            add_scaled(&mut own, -displacement, self.coupling.row(end));
        }
        add_scaled(&mut own, -1.0, &self.load);
        self.factor.backward(&mut own);
        own
    }

    /// Another matrix of the block, with y in place of z. The stiffness is then uncoupled again.
    fn transformed(&self, matrix: &Matrix) -> Matrix {
        let (ends, size) = (self.coupling.rows(), matrix.rows());
        let mut shapes = Matrix::zeros(size, size);
        for shape in 0..size {
            let row = shapes.row_mut(shape);
            row[shape] = 1.0;
            let (at_ends, interior) = row.split_at_mut(ends);
            interior.copy_from_slice(&self.amplitudes(at_ends, interior.to_vec()));
        }
        shapes.times(&shapes.times(matrix).transposed())
    }
}

/// A block's part of B in K·x = λ·B·x, with its interior shapes combined into the modes that the
/// member has when its nodes are held (as in the Craig–Bampton method). K is I among those, and B is diagonal.
pub(crate) struct InteriorModes {
    /// B among the end displacements.
    pub at_ends: Matrix,
    /// B's diagonal: 1/λ of each mode.
    pub diagonal: Vec<f64>,
    /// B's entries between each mode and the end displacements.
    pub couplings: Matrix,
    /// Each mode, in the shapes that it is made of.
    shapes: Matrix,
    /// Present if an axial force stiffens or softens a vibrating member.
    preload: Option<Condensed>,
}

impl InteriorModes {
    /// With B = −g.
    pub fn of_buckling(block: &ShapeBlock) -> Self {
        let size = block.rows.len() + block.interior_count;
        let mut b = Matrix::zeros(size, size);
        if let Some(geometric) = &block.geometric {
            b.add_scaled(-1.0, geometric);
        }
        // In part tension, a mode that the axial force does no work on may still be coupled to the ends.
        Self::new(block, &b, |_| true)
    }

    /// With B the mass, and any geometric stiffness as part of K. `None` if that buckles the member.
    pub fn of_vibration(block: &ShapeBlock) -> Option<Self> {
        let size = block.rows.len() + block.interior_count;
        let preload = if block.geometric.is_some() { Some(Condensed::new(block)?) } else { None };
        let has_mass = |diagonal: f64| diagonal > 0.0;
        let modes = match (&block.mass, &preload) {
            (Some(mass), Some(preload)) => Self::new(block, &preload.transformed(mass), has_mass),
            (Some(mass), None) => Self::new(block, mass, has_mass),
            (None, _) => Self::new(block, &Matrix::zeros(size, size), has_mass),
        };
        Some(Self { preload, ..modes })
    }

    fn new(block: &ShapeBlock, b: &Matrix, is_kept: impl Fn(f64) -> bool) -> Self {
        let (ends, count) = (block.rows.len(), block.interior_count);
        let mut vectors = Matrix::from_fn(count, count, |i, j| b[(ends + i, ends + j)]);
        let mut values = gusset_solver::eigen::dense(count, vectors.entries_mut());
        let round_off = ROUND_OFF * largest(values.iter().copied());
        values.iter_mut().filter(|value| value.abs() <= round_off).for_each(|value| *value = 0.0);
        let kept: Vec<usize> = (0..count).filter(|mode| is_kept(values[*mode])).collect();
        let shapes = Matrix::from_fn(kept.len(), count, |mode, shape| vectors[(kept[mode], shape)]);
        Self {
            at_ends: Matrix::from_fn(ends, ends, |i, j| b[(i, j)]),
            diagonal: kept.iter().map(|mode| values[*mode]).collect(),
            couplings: Matrix::from_fn(kept.len(), ends, |mode, end| {
                dot(shapes.row(mode), &b.row(end)[ends..])
            }),
            shapes,
            preload: None,
        }
    }

    /// The amplitudes of the block's own interior shapes, from those of these modes.
    pub fn amplitudes(&self, at_ends: &[f64], of_modes: &[f64]) -> Vec<f64> {
        let mut own = vec![0.0; self.shapes.columns()];
        self.shapes.add_transposed_product(of_modes, &mut own);
        match &self.preload {
            Some(preload) => preload.amplitudes(at_ends, own),
            None => own,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    fn block(interior: f64) -> ShapeBlock {
        let g = [[3.0, 2.0], [2.0, interior]];
        ShapeBlock {
            rows: vec![0],
            interior_count: 1,
            geometric: Some(Matrix::from_fn(2, 2, |a, b| g[a][b])),
            mass: None,
            load: vec![5.0, 8.0],
            held_back: None,
        }
    }

    #[test]
    fn condensing_solves_the_second_row() {
        // 2u + 4z + 8 = 0, so z = −u/2 − 2, and 3u + 2z + 5 = 2u + 1.
        let (block, mut stiffness, mut forces) = (block(3.0), Matrix::zeros(1, 1), [0.0]);
        let condensed = Condensed::new(&block).unwrap();
        condensed.add_to(&block, &mut stiffness, &mut forces);
        assert_close(&[stiffness[(0, 0)], forces[0]], &[2.0, 1.0]);
        assert_close(&condensed.amplitudes(&[2.0], vec![0.0]), &[-3.0]);
    }

    #[test]
    fn an_interior_past_its_buckling_load_cannot_be_condensed() {
        assert!(Condensed::new(&block(-1.01)).is_none());
    }
}
