//! A negative shift that makes the stiffness of a free body definite.

use super::pencil::Blend;
use super::shifted::{Precision, Shifted};
use crate::Error;

/// Shifts are fractions of the typical Kᵢᵢ / Bᵢᵢ. The least is below the elastic eigenvalues of most
/// structures. A part that is very light for its stiffness needs more, up to the greatest.
const LEAST_SHIFT: f64 = 1e-8;
const GREATEST_SHIFT: f64 = 1e2;

/// Multigrid works in single precision. It needs a larger shift, and cannot be relied on to find a
/// motion with less energy than the second figure.
const MULTIGRID_SHIFT: f64 = 1e-5;
const HELD_IN_SINGLE: f64 = 1e-7;

/// A motion with this much energy, as a fraction of what the diagonal alone would give it, keeps
/// four digits.
const FIRMLY_HELD: f64 = 1e-12;

/// With less than this it is not held at all.
const NOT_HELD: f64 = 1e-15;

pub(super) enum Origin {
    /// K − origin·B is definite, and the solver holds it.
    At(f64),
    /// This motion has neither stiffness nor mass.
    Mechanism(Vec<f64>),
}

pub(super) fn factorise(shifted: &mut Shifted) -> Result<Origin, Error> {
    let products = shifted.products;
    let ratios = products.other_sizes.iter().zip(&products.stiffness_sizes).map(|(b, k)| b / k);
    let mean_ratio = ratios.sum::<f64>() / products.tall.rows as f64;
    let typical = if mean_ratio > 0.0 { mean_ratio.recip() } else { 1.0 };
    if !shifted.is_direct() {
        shifted.factorise_definite(-MULTIGRID_SHIFT * typical)?;
        match softest_motion(shifted) {
            Ok(softest) if softest.energy >= HELD_IN_SINGLE => {
                return Ok(Origin::At(shifted.shift()));
            }
            Ok(_) | Err(Error::NoConvergence { .. }) => {}
            Err(error) => return Err(error),
        }
    }
    let mut shift = LEAST_SHIFT;
    let mut softest = loop {
        // Only its double precision is wanted. The softest motion shows any breakdown.
        shifted.count_below(-shift * typical, Precision::Double)?;
        let softest = softest_motion(shifted)?;
        if softest.energy >= FIRMLY_HELD || shift == GREATEST_SHIFT {
            break softest;
        }
        // The energy of a rigid motion grows in proportion to the shift.
        let shortfall = FIRMLY_HELD / softest.energy.max(NOT_HELD);
        shift = (2.0 * shortfall * shift).min(GREATEST_SHIFT);
    };
    if softest.energy >= NOT_HELD {
        return Ok(Origin::At(shifted.shift()));
    }
    softest.shape.truncate(products.pencil.main_len());
    Ok(Origin::Mechanism(softest.shape))
}

struct Motion {
    shape: Vec<f64>,
    /// xᵀ·A·x / xᵀ·diag(A)·x.
    energy: f64,
}

/// The factorised matrix Ã is A, but for a spring in place of any pivot that was round-off. With
/// such a spring, x − Ã⁻¹·A·x is a null vector of A. Without one, inverse iteration finds it.
fn softest_motion(shifted: &mut Shifted) -> Result<Motion, Error> {
    let (products, shift) = (shifted.products, shifted.shift());
    let sizes: Vec<f64> = products.sizes(shift).collect();
    let times_matrix = |x: &[f64]| {
        let mut product = vec![0.0; x.len()];
        products.multiply(&|_| Blend::shifted(shift), x, &mut product);
        product
    };
    let times_diagonal =
        |x: &[f64]| -> Vec<f64> { x.iter().zip(&sizes).map(|(x, d)| x * d).collect() };
    let motion = |mut shape: Vec<f64>| {
        let dot = |other: Vec<f64>| shape.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
        let (energy, size) = (dot(times_matrix(&shape)), dot(times_diagonal(&shape)));
        shape.iter_mut().for_each(|x| *x /= size.sqrt());
        Motion { shape, energy: if size > 0.0 { energy / size } else { f64::INFINITY } }
    };
    let mut start = vec![0.0; sizes.len()];
    products.randomise(&mut fastrand::Rng::with_seed(0), &mut start);

    let mut shape = start.clone();
    for _ in 0..2 {
        shifted.solve(&times_diagonal(&shape), &mut shape)?;
    }
    let iterated = motion(shape);

    let mut shape = vec![0.0; sizes.len()];
    shifted.solve(&times_matrix(&start), &mut shape)?;
    let sprung = motion(start.iter().zip(shape).map(|(x, solved)| x - solved).collect());
    Ok(if sprung.energy < iterated.energy { sprung } else { iterated })
}
