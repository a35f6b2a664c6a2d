//! B, gathered from the elements:
//!
//! ```text
//! ⎡ Bₙₙ  cᵀ ⎤     every direction of every node
//! ⎣  c   D  ⎦     the interior modes, among which it is diagonal
//! ```

use gusset_solver::eigen::Interior;
use rayon::prelude::*;

use crate::numerics::add_scaled;
use crate::results::modes::{ModalSegment, ModeBasis};
use crate::system::expansion::add_offsets;
use crate::system::matrices::{MatrixBatch, add_product};
use crate::system::projection::Projection;
use crate::{
    Diagnostic, Dimension, ElementMatrix, ElementRef, ElementResult, Error, Reduction, Solution,
};

/// Elements in one batch: the unit of parallel work.
pub(crate) const BATCH: usize = 256;

/// The interior modes of one segment.
struct SegmentModes {
    slot: usize,
    dofs: Vec<u32>,
    /// Their entries of D.
    diagonal: Vec<f64>,
    /// Their rows of c, over `dofs`.
    couplings: Vec<f64>,
}

impl SegmentModes {
    fn rows(&self) -> impl Iterator<Item = &[f64]> {
        self.couplings.chunks_exact(self.dofs.len())
    }
}

/// What a run of elements gives.
#[derive(Default)]
struct Gathered {
    at_nodes: MatrixBatch,
    interiors: Vec<SegmentModes>,
    /// Each lumped mass, with its direction's position in a vector over all nodes.
    lumped: Vec<(u32, f64)>,
    can_be_refined: bool,
    first_uplifted: Option<usize>,
}

pub(crate) struct Pencil {
    pub basis: ModeBasis,
    /// Bₙₙ.
    pub at_nodes: Vec<MatrixBatch>,
    /// The part of that which the elements have lumped. Empty if there is none.
    pub lumped: Vec<f64>,
    interiors: Vec<SegmentModes>,
    /// Whether a higher eigenvalue could need more interior modes.
    pub can_be_refined: bool,
    /// The first element on which a load that counts as mass acts upward.
    pub first_uplifted: Option<usize>,
}

impl Pencil {
    /// `at_nodes` is what B has beside the elements.
    pub fn new(
        basis: ModeBasis,
        solution: &Solution<'_>,
        at_nodes: &MatrixBatch,
    ) -> Result<Self, Error> {
        let model = solution.model();
        let count = model.elements().len();
        let gather = |batch: usize| {
            let (mut gathered, mut scratch) = (Gathered::default(), ElementResult::new());
            for element in
                (batch * BATCH..count.min((batch + 1) * BATCH)).map(|at| model.element_at(at))
            {
                for segment in element.segments() {
                    let modal = basis.expand(solution, segment, &mut scratch)?;
                    gathered.add(basis, solution, segment, &modal, &scratch);
                }
            }
            Ok(gathered)
        };
        let mut pencil = Self {
            basis,
            at_nodes: vec![at_nodes.clone()],
            lumped: Vec::new(),
            interiors: Vec::new(),
            can_be_refined: false,
            first_uplifted: None,
        };
        /// Batches that are gathered before the memory is checked again.
        const BATCHES_AT_ONCE: usize = 256;
        let batches: Vec<usize> = (0..count.div_ceil(BATCH)).collect();
        for round in batches.chunks(BATCHES_AT_ONCE) {
            gusset_solver::memory::require(
                "the members' matrices",
                BYTES_PER_ELEMENT * count.min(round.len() * BATCH) as u64,
            )?;
            // Collected in order first, so that the fault reported does not depend on the threads.
            let gathered: Vec<Result<Gathered, Diagnostic>> =
                round.par_iter().copied().map(gather).collect();
            for gathered in gathered {
                pencil.take(gathered?, model.dof_count());
            }
        }
        pencil.at_nodes.push(MatrixBatch::diagonal(pencil.lumped.iter().copied()));
        Ok(pencil)
    }

    fn take(&mut self, gathered: Gathered, dof_count: usize) {
        self.at_nodes.push(gathered.at_nodes);
        self.interiors.extend(gathered.interiors);
        self.can_be_refined |= gathered.can_be_refined;
        self.first_uplifted = self.first_uplifted.or(gathered.first_uplifted);
        for (dof, mass) in gathered.lumped {
            self.lumped.resize(dof_count, 0.0);
            self.lumped[dof as usize] += mass;
        }
    }

    pub fn interior_count(&self) -> usize {
        self.interiors.iter().map(|segment| segment.diagonal.len()).sum()
    }

    /// Where each segment's interior modes start among them all, by its slot.
    pub fn first_amplitudes(&self, slot_count: usize) -> Vec<u32> {
        let (mut firsts, mut next) = (vec![0; slot_count], 0);
        for segment in &self.interiors {
            firsts[segment.slot] = next;
            next += segment.diagonal.len() as u32;
        }
        firsts
    }

    /// c·C and D, for the solver.
    pub fn interior(&self, reduction: &Reduction) -> Interior {
        let of_batch = |segments: &[SegmentModes]| {
            let (mut interior, mut projection) = (Interior::default(), Projection::default());
            let (mut columns, mut couplings) = (Vec::new(), Vec::new());
            for segment in segments {
                projection.set_dofs(&segment.dofs, reduction);
                for (diagonal, row) in segment.diagonal.iter().zip(segment.rows()) {
                    columns.clear();
                    couplings.clear();
                    for (at, coordinate) in projection.coordinates.iter().enumerate() {
                        let coupling = projection.of_row(row, at);
                        if coupling != 0.0 {
                            columns.push(*coordinate);
                            couplings.push(coupling);
                        }
                    }
                    interior.push(*diagonal, &columns, &couplings);
                }
            }
            interior
        };
        let mut whole = Interior::default();
        let batches: Vec<Interior> = self.interiors.par_chunks(BATCH).map(of_batch).collect();
        batches.into_iter().for_each(|batch| whole.append(batch));
        whole
    }

    /// Bₙₙ·u + cᵀ·z, over every direction of every node. With no `amplitudes` z, it is Bₙₙ·u.
    pub fn nodal_product(&self, u: &[f64], amplitudes: &[f64]) -> Vec<f64> {
        let mut forces = vec![0.0; u.len()];
        add_product(&self.at_nodes, 1.0, u, &mut forces);
        let rows =
            self.interiors.iter().flat_map(|segment| segment.rows().map(move |row| (segment, row)));
        for ((segment, row), amplitude) in rows.zip(amplitudes) {
            segment
                .dofs
                .iter()
                .zip(row)
                .for_each(|(dof, coupling)| forces[*dof as usize] += amplitude * coupling);
        }
        forces
    }

    /// zᵀ·D·z.
    pub fn interior_form(&self, amplitudes: &[f64]) -> f64 {
        let diagonal = self.interiors.iter().flat_map(|segment| &segment.diagonal);
        diagonal.zip(amplitudes).map(|(d, z)| d * z * z).sum()
    }
}

/// A space frame member's matrix, and the couplings of twenty interior modes.
const BYTES_PER_ELEMENT: u64 = 8 * 12 * (12 + 20);

impl Gathered {
    /// `scratch` holds the segment's transformation, and its forces under any reference load.
    fn add(
        &mut self,
        basis: ModeBasis,
        solution: &Solution<'_>,
        segment: ElementRef<'_>,
        modal: &ModalSegment<'_>,
        scratch: &ElementResult,
    ) {
        let (expansion, t) = (&modal.expansion, scratch.transformation());
        let dofs = || segment.dofs().map(|(dof, _)| dof as u32);
        self.lumped
            .extend(dofs().zip(expansion.lumped.iter().copied()).filter(|(_, mass)| *mass != 0.0));
        if modal.has_uplift {
            self.first_uplifted.get_or_insert(segment.index());
        }
        let reference = basis.reference(solution).filter(|_| basis.mass.is_none());
        if expansion.blocks().is_empty() && reference.is_none() {
            return;
        }
        let mut matrix = ElementMatrix::zeros(t);
        if let Some(reference) = reference {
            matrix.global.clone_from(&expansion.global_geometric);
            add_offsets(
                segment,
                scratch.local_forces(),
                reference.round_off(Dimension::FORCE),
                &mut matrix,
            );
            matrix
                .global
                .iter_mut()
                .flat_map(crate::Matrix::entries_mut)
                .for_each(|entry| *entry = -*entry);
        } else {
            matrix.global.clone_from(&expansion.global_mass);
        }
        let mut own = SegmentModes {
            slot: segment.slot(),
            dofs: dofs().collect(),
            diagonal: Vec::new(),
            couplings: Vec::new(),
        };
        for (block, modes) in expansion.blocks().iter().zip(&modal.modes) {
            self.can_be_refined |=
                expansion.interior.is_some() && (basis.mass.is_none() || block.mass.is_some());
            for (a, &row) in block.rows.iter().enumerate() {
                for (b, &column) in block.rows.iter().enumerate() {
                    matrix[(row, column)] += modes.at_ends[(a, b)];
                }
            }
            own.diagonal.extend(&modes.diagonal);
            for mode in 0..modes.diagonal.len() {
                let first = own.couplings.len();
                own.couplings.resize(first + own.dofs.len(), 0.0);
                for (row, coupling) in block.rows.iter().zip(modes.couplings.row(mode)) {
                    add_scaled(&mut own.couplings[first..], *coupling, t.row(*row));
                }
            }
        }
        if !matrix.is_zero() {
            self.at_nodes.push(&own.dofs, matrix.in_global_axes(t).entries().iter().copied());
        }
        if !own.diagonal.is_empty() {
            self.interiors.push(own);
        }
    }
}
