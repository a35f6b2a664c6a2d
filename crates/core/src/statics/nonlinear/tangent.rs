//! The tangent stiffness K + Σ k·bᵀb + G + δ·W, with the sum over the parts that act, and its factor.

use super::parts::Part;
use crate::Error;
use crate::numerics::{Noise, dot};
use crate::system::Structure;
use crate::system::matrices::{GeometricStiffness, MatrixBatch};
use crate::system::solver::LinearSystem;

/// δ as a fraction of the least stiffness with every part acting. It is also about the fraction of the
/// error that each round of the search leaves.
const WEAK: f64 = 1e-5;
/// δ changes by this factor when it is too stiff to converge, or too weak to factorise.
const RESTRAINT_STEP: f64 = 100.0;
/// It is never weakened more often than this.
const MOST_WEAKENINGS: usize = 5;
/// In W, a rotation counts as the movement that it gives at this fraction of the model's size.
const ROTATION_LEVER: f64 = 0.01;

/// δ·W: a weak spring in every direction of every node, so that no trial state is a mechanism.
pub(super) struct Restraint {
    /// The diagonal of W.
    weights: Vec<f64>,
    /// δ.
    stiffness: f64,
    weakenings_left: usize,
}

impl Restraint {
    /// `system` holds the factor with every part acting.
    pub fn new(structure: Structure<'_>, system: &mut LinearSystem) -> Result<Self, Error> {
        let lever = ROTATION_LEVER * structure.model.size;
        let weight = |turns: &bool| if *turns { lever * lever } else { 1.0 };
        let weights = structure.deformations.is_rotation.iter().map(weight).collect();
        let mut restraint = Self { weights, stiffness: 1.0, weakenings_left: MOST_WEAKENINGS };
        // Two steps of inverse iteration, and then Rayleigh's quotient.
        let mut u = random_motion(structure);
        for _ in 0..2 {
            let x =
                system.solve(structure, &structure.on_free_coordinates(&restraint.forces(&u)))?;
            u = structure.reduction.expand(&x);
        }
        let least_stiffness =
            structure.deformations.quadratic_form(&u) / dot(&u, &restraint.forces(&u));
        restraint.stiffness = if least_stiffness > 0.0 { WEAK * least_stiffness } else { WEAK };
        Ok(restraint)
    }

    /// δ·W·u.
    pub fn forces(&self, u: &[f64]) -> Vec<f64> {
        u.iter().zip(&self.weights).map(|(u, weight)| self.stiffness * weight * u).collect()
    }
}

/// A motion that the supports and constraints allow, and that has a part in every other.
pub(super) fn random_motion(structure: Structure<'_>) -> Vec<f64> {
    let mut noise = Noise::new(0);
    let x: Vec<f64> =
        structure.reduction.free().map(|at| noise.next() / structure.lever(at)).collect();
    structure.reduction.expand(&x)
}

/// How the factor stands to the present geometric stiffness.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Age {
    Current,
    /// It was made with an earlier one, and may still serve for a few steps.
    Stale,
    /// That one makes the tangent indefinite, so it was left out.
    WithoutGeometry,
}

pub(super) struct Tangent {
    pub system: LinearSystem,
    /// The stored entries of K.
    elastic: Vec<f64>,
    /// Absent if there are no parts.
    pub restraint: Option<Restraint>,
    /// Whether each part acts in the factor. `None` if the factor is of no use.
    pub acting: Option<Vec<bool>>,
    pub age: Age,
    /// Whether the factor has any geometric stiffness in it.
    pub has_geometry: bool,
    /// How many times it has been factorised.
    pub factorisations: usize,
}

impl Tangent {
    /// `system` holds K, and its factor too if there are no parts.
    pub fn new(mut system: LinearSystem, restraint: Option<Restraint>) -> Self {
        let (elastic, acting) = (system.values_mut().to_vec(), restraint.is_none().then(Vec::new));
        Self {
            system,
            elastic,
            restraint,
            acting,
            age: Age::Current,
            has_geometry: false,
            factorisations: 0,
        }
    }

    /// Factorises it, and says whether it is positive definite.
    pub fn factorise(
        &mut self,
        structure: Structure<'_>,
        parts: &[Part<'_>],
        acting: &[bool],
        geometric: Option<&GeometricStiffness>,
    ) -> Result<bool, Error> {
        loop {
            self.system.values_mut().copy_from_slice(&self.elastic);
            if let Some(restraint) = &self.restraint {
                let mut springs = MatrixBatch::diagonal(
                    restraint.weights.iter().map(|w| restraint.stiffness * w),
                );
                for (part, _) in parts.iter().zip(acting).filter(|(_, acts)| **acts) {
                    springs.push_outer_product(&part.dofs, part.stiffness, &part.row);
                }
                self.system.add(structure, &[springs]);
            }
            if let Some(geometric) = geometric {
                self.system.add(structure, &geometric.matrices);
            }
            self.has_geometry = geometric.is_some();
            self.factorisations += 1;
            let is_definite = self.system.factorise_signed(structure)?;
            (self.acting, self.age) = (is_definite.then(|| acting.to_vec()), Age::Current);
            match &mut self.restraint {
                // Without G it is definite, so the restraint has been lost in round-off.
                Some(restraint)
                    if !is_definite && geometric.is_none() && restraint.stiffness.is_finite() =>
                {
                    restraint.stiffness *= RESTRAINT_STEP;
                    restraint.weakenings_left = 0;
                }
                _ => return Ok(is_definite),
            }
        }
    }

    /// Weakens the restraint, if it can.
    pub fn weaken_restraint(&mut self) {
        if let Some(restraint) = self.restraint.as_mut().filter(|it| it.weakenings_left > 0) {
            restraint.stiffness /= RESTRAINT_STEP;
            restraint.weakenings_left -= 1;
            self.acting = None;
        }
    }
}
