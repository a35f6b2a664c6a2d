//! An anisotropic elastic material, which may have strains that it does not resist.
//!
//! It is kept as C = Σ λ·v⊗v over its principal strains v. The compliance is then S = Σ v⊗v/λ, with
//! no inversion to lose a small modulus beside a large one.

use std::f64::consts::FRAC_1_SQRT_2;

use super::relaxation::KINK;
use super::tensor::{self, AXES, Tensor};
use crate::Matrix;
use crate::numerics::dot;
use crate::vector::{self, Vec3};

/// A component of a unit strain below this is round-off. So is a sum below this fraction of its terms.
const ROUND_OFF: f64 = 1e-13;
/// A stress of which more than this fraction acts on a mechanism cannot be carried.
const ON_MECHANISM: f64 = 10.0 * KINK;
/// Constants that agree to this fraction are equal by symmetry.
const SYMMETRY: f64 = 1e-5;

/// A unit strain that causes a stress of its own form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Principal {
    pub strain: Tensor,
    pub stiffness: f64,
}

/// The elasticity of a lattice. In the plane, every modulus is for a unit thickness.
///
/// Axes are numbered from 0 for x. A modulus is exactly zero where a mechanism gives way.
#[derive(Clone, Debug)]
pub struct Elasticity {
    dimensions: usize,
    pub(super) resisted: Vec<Principal>,
    /// Orthonormal strains that cause no stress.
    pub(super) mechanisms: Vec<Tensor>,
}

/// What turns a component in Mandel's notation into one of stress, or an engineering strain into one of those.
fn weight(component: usize) -> f64 {
    if component < 3 { 1.0 } else { FRAC_1_SQRT_2 }
}

/// A sum, or zero if its terms cancel.
fn sum_of(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let sum: f64 = terms.clone().sum();
    if sum.abs() > ROUND_OFF * terms.map(f64::abs).sum::<f64>() { sum } else { 0.0 }
}

impl Elasticity {
    pub(super) fn new(
        dimensions: usize,
        mut resisted: Vec<Principal>,
        mechanisms: Vec<Tensor>,
    ) -> Self {
        let parts = resisted.iter_mut().flat_map(|principal| &mut principal.strain);
        parts.filter(|part| part.abs() < ROUND_OFF).for_each(|part| *part = 0.0);
        Self { dimensions, resisted, mechanisms }
    }

    /// Two in the plane, and three in space.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// The two axes of each row of the [`stiffness`](Self::stiffness): xx, yy, zz, yz, xz, xy, or
    /// in the plane xx, yy, xy.
    pub fn components(&self) -> impl ExactSizeIterator<Item = [usize; 2]> + Clone + use<> {
        tensor::components(self.dimensions).iter().map(|component| AXES[*component])
    }

    /// C in σ = C·ε, with engineering shear strains.
    pub fn stiffness(&self) -> Matrix {
        let components = tensor::components(self.dimensions);
        Matrix::from_fn(components.len(), components.len(), |row, column| {
            let (i, j) = (components[row], components[column]);
            weight(i) * weight(j) * self.entry(i, j, |stiffness| stiffness)
        })
    }

    /// S in ε = S·σ; `None` if there is a mechanism.
    pub fn compliance(&self) -> Option<Matrix> {
        let components = tensor::components(self.dimensions);
        self.mechanisms.is_empty().then(|| {
            Matrix::from_fn(components.len(), components.len(), |row, column| {
                let (i, j) = (components[row], components[column]);
                self.entry(i, j, f64::recip) / (weight(i) * weight(j))
            })
        })
    }

    /// An entry of Σ f(λ)·v⊗v, or zero if it is round-off beside its two diagonal entries.
    fn entry(&self, i: usize, j: usize, of_stiffness: fn(f64) -> f64) -> f64 {
        let sum = |i: usize, j: usize| {
            sum_of(
                self.resisted
                    .iter()
                    .map(|it| of_stiffness(it.stiffness) * (it.strain[i] * it.strain[j])),
            )
        };
        let entry = sum(i, j);
        if entry.abs() > ROUND_OFF * sum(i, i).sqrt() * sum(j, j).sqrt() { entry } else { 0.0 }
    }

    /// How many independent strains it does not resist.
    pub fn mechanisms(&self) -> usize {
        self.mechanisms.len()
    }

    fn carries(&self, stress: &Tensor) -> bool {
        let on_mechanisms: f64 = self.mechanisms.iter().map(|it| dot(it, stress).powi(2)).sum();
        on_mechanisms <= ON_MECHANISM * ON_MECHANISM * dot(stress, stress)
    }

    /// 1/(σ·S·σ) for a unit `stress` σ.
    fn modulus(&self, stress: &Tensor) -> f64 {
        if !self.carries(stress) {
            return 0.0;
        }
        self.resisted
            .iter()
            .map(|it| dot(&it.strain, stress).powi(2) / it.stiffness)
            .sum::<f64>()
            .recip()
    }

    /// Young's modulus along a unit vector.
    pub fn youngs_modulus(&self, direction: Vec3) -> f64 {
        self.modulus(&tensor::tension(direction))
    }

    /// The shear modulus between two different axes.
    pub fn shear_modulus(&self, axes: [usize; 2]) -> f64 {
        self.modulus(&tensor::shear(axes))
    }

    /// The pressure over the loss of volume that it causes; in the plane, of area.
    pub fn bulk_modulus(&self) -> f64 {
        self.modulus(&std::array::from_fn(|at| if at < self.dimensions { 1.0 } else { 0.0 }))
    }

    /// The contraction along the axis `across`, over the extension along the axis that is `pulled`.
    /// `None` if a mechanism leaves either strain open.
    pub fn poissons_ratio(&self, pulled: usize, across: usize) -> Option<f64> {
        let is_settled = [pulled, across].iter().all(|axis| self.carries(&tensor::unit(*axis)));
        let compliance = |axis: usize| self.entry(pulled, axis, f64::recip);
        // Adding zero takes the sign from a zero.
        is_settled.then(|| -compliance(across) / compliance(pulled) + 0.0)
    }

    /// Whether it has the symmetry of a cube, or in the plane of a square, whose edges lie along the axes.
    pub fn is_cubic(&self) -> bool {
        let components = tensor::components(self.dimensions);
        let is_cubic = |of_stiffness: fn(f64) -> f64| {
            let entry = |i: usize, j: usize| self.entry(i, j, of_stiffness);
            components.iter().flat_map(|i| components.iter().map(move |j| (*i, *j))).all(
                |(i, j)| {
                    let cubic = match (i < 3, j < 3) {
                        (true, true) => entry(0, usize::from(i != j)),
                        _ if i == j => entry(5, 5),
                        _ => 0.0,
                    };
                    (entry(i, j) - cubic).abs()
                        <= SYMMETRY * entry(i, i).sqrt() * entry(j, j).sqrt()
                },
            )
        };
        // The stiff strains govern the one matrix, and the soft ones the other.
        is_cubic(|stiffness| stiffness) && is_cubic(f64::recip)
    }

    /// Zener's ratio 2·C₄₄/(C₁₁ − C₁₂), which is 1 for an isotropic material. `None` unless it
    /// [is cubic](Self::is_cubic) and C₁₁ exceeds C₁₂.
    pub fn zener_ratio(&self) -> Option<f64> {
        let [along_x, along_y] = [0, 1].map(|axis| tensor::tension(vector::unit(axis)));
        let on_diagonals = self.modulus(&tensor::combination(&[1.0, -1.0], &[along_x, along_y]));
        (self.is_cubic() && on_diagonals > 0.0).then(|| self.shear_modulus([0, 1]) / on_diagonals)
    }
}
