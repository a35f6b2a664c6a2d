//! The textbook's formulas for fixed-end forces, which the worked solution names.

use crate::{Direction, Term};

/// The formulas for one part of a load, such as its force along local y.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LoadFormulas {
    /// The case in a table of fixed-end forces: "uniform load toward −y', both ends fixed".
    pub case: String,
    /// The values of the symbols in the formulas.
    pub symbols: Vec<Term>,
    /// The forces that are not zero. None, if a table has no such case.
    pub forces: Vec<EndFormula>,
}

/// One fixed-end force.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EndFormula {
    /// Its node's position among the element's.
    pub node: usize,
    /// Its local direction.
    pub direction: Direction,
    /// In plain text, such as `−wL²/12`.
    pub formula: String,
    /// Its value.
    pub value: f64,
}

impl LoadFormulas {
    /// A case with as yet no symbols or forces.
    pub fn new(case: impl Into<String>) -> Self {
        Self { case: case.into(), ..Self::default() }
    }

    /// Adds the force at the element's `node`th node in a local direction.
    pub fn push(&mut self, node: usize, direction: Direction, formula: String, value: f64) {
        self.forces.push(EndFormula { node, direction, formula, value });
    }
}
