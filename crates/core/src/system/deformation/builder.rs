//! Turns each element's k and T into its global modes, and notes what they may miss.

use std::ops::Range;

use super::Batch;
use crate::element::block::Matrices;
use crate::element::modes::{Mode, ModeSplitter};
use crate::model::SAME_POINT;
use crate::numerics::largest;
use crate::{Diagnostic, Direction, ElementRef, Model, vector};

/// Beyond this, products in the factorisation could overflow.
const LARGEST_STIFFNESS: f64 = 1e200;
/// A mode with a smaller pivot ratio has lost more than six of its digits to the stiffer ones.
const BARELY_RESOLVED: f64 = 1e-6;
/// The round-off that a kind's own arithmetic leaves in an entry of k, as a fraction of it.
const ENTRY_ROUND_OFF: f64 = 2.0 * f64::EPSILON;
/// The most that the elimination leaves of a rigid motion, as a fraction of a diagonal entry, when
/// its pivot ratios are one. More than that may be real stiffness.
const RIGID_REMAINDER: f64 = 16.0 * f64::EPSILON;

/// What a run of elements gives. See [`Deformations`](super::Deformations) for the fields.
#[derive(Default)]
pub(super) struct Built {
    pub modes: Batch,
    pub uncertainty: Batch,
    pub first_uncertain: Option<usize>,
    pub first_undeclared_ground: Option<usize>,
    pub grounded: Vec<usize>,
    pub has_inextensible: bool,
}

/// Buffers, lent to one element after another.
#[derive(Default)]
pub(super) struct BatchBuilder {
    matrices: Matrices,
    splitter: ModeSplitter,
    dofs: Vec<u32>,
    directions: Vec<Direction>,
    row: Vec<f64>,
    /// The row of each doubtful mode, and by how much its stiffness may be out.
    doubtful: Vec<(Vec<f64>, f64)>,
}

impl BatchBuilder {
    pub fn of_elements(&mut self, model: &Model, range: Range<usize>) -> Result<Built, Diagnostic> {
        let mut built = Built::default();
        for element in range.flat_map(|index| model.element_at(index).segments()) {
            let added = self.add(element, extent(element, model.size), &mut built);
            added.map_err(|fault| fault.in_entry("elements", "element", element.id()))?;
        }
        built.modes.shrink_to_fit();
        Ok(built)
    }

    #[inline]
    fn add(
        &mut self,
        element: ElementRef<'_>,
        length: f64,
        built: &mut Built,
    ) -> Result<(), Diagnostic> {
        let Self { matrices, splitter, dofs, directions, row, doubtful } = self;
        dofs.clear();
        directions.clear();
        for (dof, direction) in element.dofs() {
            dofs.push(dof as u32);
            directions.push(direction);
        }
        matrices.fill(element.inner(), element.kind());
        let Matrices { k, t } = matrices;
        let is_declared_grounded = element.is_grounded();
        let (mut is_finite, mut resists_translation, mut least_ratio) = (true, false, 1.0_f64);
        built.modes.start_element(dofs, length);
        splitter.split(k, is_declared_grounded, |Mode { shape, stiffness, pivot_ratio }| {
            // b = lᵀT
            row.clear();
            row.resize(dofs.len(), 0.0);
            t.add_transposed_product(shape, row);
            if pivot_ratio < BARELY_RESOLVED {
                doubtful.push((row.clone(), ENTRY_ROUND_OFF * stiffness / pivot_ratio));
            }
            built.modes.push_mode(row, directions, stiffness, pivot_ratio);
            // A row that is not finite makes its scaled stiffness so too.
            is_finite &= built.modes.last_stiffness() <= LARGEST_STIFFNESS;
            resists_translation |= is_strained_by_translation(row, directions, pivot_ratio);
            least_ratio = least_ratio.min(pivot_ratio);
        })?;
        if !is_finite {
            return Err(Diagnostic::invalid("its stiffness is not finite"));
        }
        // The modes leave out the remainder of k. That is exact if it stands for rigid motion alone.
        let is_grounded = is_declared_grounded || resists_translation;
        for left in splitter.left_over() {
            let remainder = k[(left.row, left.row)].abs();
            if is_grounded || remainder * least_ratio > RIGID_REMAINDER * left.diagonal {
                let uncertainty = remainder + ENTRY_ROUND_OFF * left.diagonal;
                doubtful.push((t.row(left.row).to_vec(), uncertainty));
            }
        }
        if !doubtful.is_empty() {
            built.first_uncertain.get_or_insert(element.index());
            built.uncertainty.start_element(dofs, length);
            for (mut row, uncertainty) in doubtful.drain(..) {
                built.uncertainty.push_mode(&mut row, directions, uncertainty, 0.0);
            }
        }
        built.has_inextensible |= element.is_inextensible();
        if is_declared_grounded {
            built.grounded.push(element.index());
        } else if resists_translation {
            built.first_undeclared_ground.get_or_insert(element.index());
        }
        Ok(())
    }
}

/// The distance from its first node to its farthest, or the model's `size` if they coincide.
#[inline]
fn extent(element: ElementRef<'_>, size: f64) -> f64 {
    let first = element.first_node().position();
    let reach = largest(element.nodes().map(|node| vector::distance(node.position(), first)));
    if reach > SAME_POINT * size { reach } else { size }
}

/// Whether moving all the nodes equally deforms the mode with this unit `row`.
#[inline]
fn is_strained_by_translation(row: &[f64], directions: &[Direction], pivot_ratio: f64) -> bool {
    // The round-off in a row grows as its pivot shrinks.
    let round_off = 1e-6 + 100.0 * f64::EPSILON / pivot_ratio;
    let mut deformation = [0.0; 6];
    row.iter().zip(directions).for_each(|(b, direction)| deformation[direction.index()] += b);
    deformation[..3].iter().any(|deformation| deformation.abs() > round_off)
}

/// One mode for each support spring.
pub(super) fn of_support_springs(model: &Model) -> Batch {
    let mut batch = Batch::default();
    for support in model.supports() {
        let node = model.node_at(support.node);
        for sprung in support.sprung().iter() {
            let dofs: Vec<u32> = node.dofs().map(|dof| dof as u32).collect();
            let directions: Vec<Direction> = node.directions().iter().collect();
            let along = support.along(sprung);
            let mut row: Vec<f64> = directions.iter().map(|d| along[d.index()]).collect();
            batch.start_element(&dofs, model.size);
            batch.push_mode(&mut row, &directions, support.springs[sprung.index()], 1.0);
        }
    }
    batch
}

/// Each node of a constraint as an element without modes. A constraint can make one direction a sum
/// over several nodes, and the pattern then has room for a mass or an arm there.
pub(super) fn of_constrained_nodes(model: &Model) -> Batch {
    let mut batch = Batch::default();
    for node in model.constraints().iter().flat_map(|constraint| &constraint.nodes) {
        let dofs: Vec<u32> = model.node_at(*node).dofs().map(|dof| dof as u32).collect();
        batch.start_element(&dofs, 0.0);
    }
    batch
}
