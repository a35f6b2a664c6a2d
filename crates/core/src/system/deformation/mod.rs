//! Every element's stiffness as a sum over its deformation modes: TᵀkT = Σ d·bᵀb.
//!
//! A mode's row b turns global displacements into a stretch, a twist or a bend, e = b·u. Forces
//! Σ d·e·bᵀ and strain energy Σ d·e²/2 worked out through these rows lose nothing to the rigid motion
//! of an element, which the assembled matrix cannot avoid. That is what lets the analysis tell a
//! mechanism from a slender structure, and refine a solution beyond the accuracy of the factorisation.

mod batch;
mod builder;

use rayon::prelude::*;

pub(crate) use batch::{Batch, ElementModes, Stiffness};

use crate::numerics::largest;
use crate::{Diagnostic, Direction, Error, Model};
use builder::{BatchBuilder, Built};

/// Elements in one batch: the unit of parallel work.
const BATCH: usize = 2048;

/// The modes of a whole model: those of each of its segments in order, then those of each support spring.
pub(crate) struct Deformations {
    pub batches: Vec<Batch>,
    /// Modes whose stiffness is the most by which those above may differ from the elements' own k,
    /// where that is more than the last digit: modes that k barely resolves, and those left out.
    uncertainty: Vec<Batch>,
    /// The first element that has such a mode.
    pub first_uncertain: Option<usize>,
    /// The first element that resists a rigid translation without being declared grounded.
    pub first_undeclared_ground: Option<usize>,
    /// The elements that are declared grounded.
    pub grounded: Vec<usize>,
    /// Whether any element is inextensible. Its stretch is then no mode, but a part of the numbering.
    pub has_inextensible: bool,
    /// Whether each direction of each node is a rotation.
    pub is_rotation: Vec<bool>,
}

/// One mode's stiffness, and whose it is.
#[derive(Clone, Copy)]
pub(crate) struct OwnedStiffness {
    /// A position among the model's segments, or one beyond them for a support spring.
    pub owner: usize,
    pub stiffness: f64,
}

pub(crate) struct StiffnessRange {
    pub softest: OwnedStiffness,
    pub stiffest: OwnedStiffness,
}

impl Deformations {
    pub fn new(model: &Model) -> Result<Self, Error> {
        let count = model.elements().len();
        let dofs_per_node = model.dof_count().div_ceil(model.nodes().len().max(1));
        let bytes = count * (24 + dofs_per_node * dofs_per_node * 16);
        gusset_solver::memory::require("the element stiffnesses", bytes as u64)?;
        let build = |builder: &mut BatchBuilder, batch: usize| {
            builder.of_elements(model, batch * BATCH..count.min((batch + 1) * BATCH))
        };
        // Collected in order first, so that the fault reported does not depend on the threads.
        let built: Vec<Result<Built, Diagnostic>> = (0..count.div_ceil(BATCH))
            .into_par_iter()
            .map_init(BatchBuilder::default, build)
            .collect();
        let directions = model.directions.iter().flat_map(|set| set.iter());
        let mut all = Self {
            batches: Vec::with_capacity(built.len() + 1),
            uncertainty: Vec::new(),
            first_uncertain: None,
            first_undeclared_ground: None,
            grounded: Vec::new(),
            has_inextensible: false,
            is_rotation: directions.map(Direction::is_rotation).collect(),
        };
        for built in built {
            let built = built?;
            all.batches.push(built.modes);
            all.uncertainty.extend(built.first_uncertain.map(|_| built.uncertainty));
            all.first_uncertain = all.first_uncertain.or(built.first_uncertain);
            all.first_undeclared_ground =
                all.first_undeclared_ground.or(built.first_undeclared_ground);
            all.has_inextensible |= built.has_inextensible;
            all.grounded.extend(built.grounded);
        }
        all.batches.push(builder::of_support_springs(model));
        all.batches.push(builder::of_constrained_nodes(model));
        Ok(all)
    }

    /// Takes all the stiffness from the elements and springs at these sorted positions among
    /// [`elements`](Self::elements). They keep their place in the pattern.
    pub fn drop_owners(&mut self, owners: &[usize]) {
        let mut first = 0;
        for batch in &mut self.batches {
            batch.drop_elements(|position| owners.binary_search(&(first + position)).is_ok());
            first += batch.element_count();
        }
    }

    /// uᵀ·K·u = Σ d·e², which is twice the strain energy.
    pub fn quadratic_form(&self, u: &[f64]) -> f64 {
        let of_element = |element: ElementModes<'_>| -> f64 {
            let modes = element.modes(Stiffness::Elastic);
            modes.map(|(row, stiffness)| stiffness * element.deformation(row, u).powi(2)).sum()
        };
        self.elements().map(of_element).sum()
    }

    pub fn elements(&self) -> impl Iterator<Item = ElementModes<'_>> {
        self.batches.iter().flat_map(Batch::elements)
    }

    /// The number of independent internal forces.
    pub fn mode_count(&self) -> usize {
        self.batches.iter().map(Batch::mode_count).sum()
    }

    /// forces −= K·u: takes away what the elements and springs need to hold the displacements `u`.
    pub fn subtract_forces(&self, u: &[f64], stiffness: Stiffness, forces: &mut [f64]) {
        self.elements().for_each(|element| element.subtract_forces(u, stiffness, forces));
    }

    /// forces −= δK·u, where δK is the most by which K may differ from the elements' own stiffness.
    pub fn subtract_uncertain_forces(&self, u: &[f64], forces: &mut [f64]) {
        let elements = self.uncertainty.iter().flat_map(Batch::elements);
        elements.for_each(|element| element.subtract_forces(u, Stiffness::Elastic, forces));
    }

    /// How much the motion `u` deforms all elements together, relative to its largest movement:
    /// √(Σ e²) / max |u|.
    pub fn strain(&self, u: &[f64]) -> f64 {
        let (mut sum_of_squares, mut movement) = (0.0, 0.0_f64);
        self.elements().for_each(|element| {
            for (row, weight) in element.modes(Stiffness::Uniform) {
                sum_of_squares += weight * element.deformation(row, u).powi(2);
            }
            let as_length =
                |dof: usize| u[dof] * if self.is_rotation[dof] { element.length } else { 1.0 };
            movement =
                movement.max(largest(element.dofs.iter().map(|dof| as_length(*dof as usize))));
        });
        sum_of_squares.sqrt() / movement
    }

    pub fn stiffness_range(&self) -> StiffnessRange {
        let mut softest = OwnedStiffness { owner: 0, stiffness: f64::INFINITY };
        let mut stiffest = OwnedStiffness { owner: 0, stiffness: 0.0 };
        for (owner, element) in self.elements().enumerate() {
            for stiffness in element.stiffnesses(Stiffness::Elastic) {
                if 0.0 < stiffness && stiffness < softest.stiffness {
                    softest = OwnedStiffness { owner, stiffness };
                }
                if stiffness > stiffest.stiffness {
                    stiffest = OwnedStiffness { owner, stiffness };
                }
            }
        }
        StiffnessRange { softest, stiffest }
    }
}
