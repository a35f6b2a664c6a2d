//! Warnings about models that solve, but probably not as their authors meant.
//!
//! Each says what Gusset took the model to mean, and its hint says what to type instead.

mod cases;
mod displacements;
mod proximity;
mod restraints;

use crate::results::SolvedState;
use crate::system::Structure;
use crate::{Diagnostic, Model};

/// Those that loads and properties can change.
pub(crate) fn of_input(model: &Model) -> Vec<Diagnostic> {
    [cases::similar(model), cases::unused(model)].into_iter().flatten().collect()
}

/// Those that depend only on where the nodes and elements lie.
pub(crate) fn of_geometry(model: &Model) -> Vec<Diagnostic> {
    proximity::warnings(model)
}

/// Those that depend on which motions are free.
pub(crate) fn of_numbering(structure: Structure<'_>) -> Vec<Diagnostic> {
    let checks = [
        restraints::held_translations,
        restraints::shared_reactions,
        restraints::sliding_members,
        restraints::undeclared_ground,
    ];
    checks.into_iter().filter_map(|check| check(structure)).collect()
}

pub(crate) fn of_results(model: &Model, states: &[SolvedState]) -> Option<Diagnostic> {
    displacements::too_large(model, states)
}
