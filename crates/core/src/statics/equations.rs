//! The free equations of a model, for other solvers.

use super::load_vector::LoadVector;
use crate::system::Structure;
use crate::system::assembly::Assembly;
use crate::system::deformation::{Deformations, Stiffness};
use crate::{Error, Model, Reduction};

/// The equations K·d = f of a model's free coordinates, assembled but not solved.
pub struct Equations<'m> {
    model: &'m Model,
    deformations: Deformations,
    reduction: Reduction,
    assembly: Assembly,
}

impl<'m> Equations<'m> {
    /// Numbers and assembles them. K is singular if the model is a mechanism.
    pub fn new(model: &'m Model) -> Result<Self, Error> {
        let deformations = Deformations::new(model)?;
        let reduction = Reduction::new(model, &deformations)?;
        let structure = Structure { model, deformations: &deformations, reduction: &reduction };
        let mut assembly = Assembly::new(structure)?;
        assembly.fill_stiffness(structure, Stiffness::Elastic);
        Ok(Self { model, deformations, reduction, assembly })
    }

    /// The model.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// What each row stands for.
    pub fn reduction(&self) -> &Reduction {
        &self.reduction
    }

    /// The stored entries of K on and above the diagonal, row by row: row, column and value.
    pub fn stiffness(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.assembly
            .matrix
            .iter()
            .map(|(value, (row, column))| (row as usize, column as usize, *value))
    }

    /// f for the case at this position, with the effects of member loads and settlements.
    ///
    /// # Panics
    /// If the model has no such case.
    pub fn loads(&self, case: usize) -> Result<Vec<f64>, Error> {
        let Self { model, deformations, reduction, .. } = self;
        let loads = LoadVector::new(model, reduction, case)?;
        Ok(loads.right_hand_side(Structure { model, deformations, reduction }))
    }
}
