//! Symmetric tensors in Mandel's notation: xx, yy, zz, √2·yz, √2·xz, √2·xy.
//!
//! Strain and stress then have the same form, their product is a plain scalar product, and the
//! stiffness is a symmetric matrix whose eigenvalues do not depend on the axes.

use std::f64::consts::FRAC_1_SQRT_2;

use crate::numerics::add_scaled;
use crate::vector::{self, Vec3};

pub(super) type Tensor = [f64; 6];

/// The two axes of each component.
pub(super) const AXES: [[usize; 2]; 6] = [[0, 0], [1, 1], [2, 2], [1, 2], [0, 2], [0, 1]];

/// The components that a lattice has.
pub(super) fn components(dimensions: usize) -> &'static [usize] {
    if dimensions == 2 { &[0, 1, 5] } else { &[0, 1, 2, 3, 4, 5] }
}

/// The tensor with one component of one.
pub(super) fn unit(component: usize) -> Tensor {
    std::array::from_fn(|at| if at == component { 1.0 } else { 0.0 })
}

/// (a⊗b + b⊗a)/2, whose product with any tensor T is a·T·b.
pub(super) fn product(a: Vec3, b: Vec3) -> Tensor {
    AXES.map(
        |[i, j]| if i == j { a[i] * b[i] } else { FRAC_1_SQRT_2 * (a[i] * b[j] + a[j] * b[i]) },
    )
}

/// A unit tension along the unit vector `direction`.
pub(super) fn tension(direction: Vec3) -> Tensor {
    product(direction, direction)
}

/// A unit shear stress between two axes.
pub(super) fn shear([first, second]: [usize; 2]) -> Tensor {
    product(vector::unit(first), vector::unit(second)).map(|part| 2.0 * part)
}

/// Σ factor·tensor.
pub(super) fn combination(factors: &[f64], tensors: &[Tensor]) -> Tensor {
    let mut sum = [0.0; 6];
    factors.iter().zip(tensors).for_each(|(factor, tensor)| add_scaled(&mut sum, *factor, tensor));
    sum
}
