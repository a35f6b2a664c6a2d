//! Buckled shapes and natural modes, as they are stored.

use super::SolvedState;
use crate::element::interior::{AxialDemand, Demand, Fineness, MassDemand};
use crate::system::condensation::InteriorModes;
use crate::system::expansion::{Expansion, at_ends};
use crate::{Diagnostic, Dimension, ElementRef, ElementResult, MassModel, Response, Solution};

/// What the members' interior modes depend on. They are worked out again whenever they are needed.
#[derive(Clone, Copy)]
pub(crate) struct ModeBasis {
    pub fineness: Fineness,
    /// `None` for buckling.
    pub mass: Option<MassModel>,
    /// The position among a solution's responses of the one whose axial forces act.
    pub reference: Option<usize>,
}

/// One segment, with the interior modes of each of its blocks.
pub(crate) struct ModalSegment<'m> {
    pub expansion: Expansion<'m>,
    pub modes: Vec<InteriorModes>,
    /// Whether a load that counts as its mass acts upward.
    pub has_uplift: bool,
}

impl ModalSegment<'_> {
    /// Those of each block's interior shapes, from the local `displacements` and the amplitudes
    /// `of_modes`, which start with its own.
    pub fn amplitudes(&self, displacements: &[f64], mut of_modes: &[f64]) -> Vec<Vec<f64>> {
        let of_block = |(block, modes): (_, &InteriorModes)| {
            let own;
            (own, of_modes) = of_modes.split_at(modes.diagonal.len());
            modes.amplitudes(&at_ends(block, displacements), own)
        };
        self.expansion.blocks().iter().zip(&self.modes).map(of_block).collect()
    }
}

impl ModeBasis {
    pub fn reference<'s>(&self, solution: &'s Solution<'s>) -> Option<Response<'s>> {
        self.reference.map(|position| solution.response_at(position))
    }

    /// It leaves the segment's transformation in `scratch`, with its forces under the reference load.
    pub fn expand<'m>(
        &self,
        solution: &Solution<'_>,
        segment: ElementRef<'m>,
        scratch: &mut ElementResult,
    ) -> Result<ModalSegment<'m>, Diagnostic> {
        let carried = self.mass.map(|_| segment.masses_of_loads());
        let mass = carried.as_ref().map(|carried| MassDemand {
            carried: &carried.masses,
            is_lumped: self.mass == Some(MassModel::Lumped),
        });
        let demand = Demand { axial: None, mass, fineness: self.fineness };
        let expansion = match self.reference(solution) {
            Some(reference) => {
                reference.find_end_forces(segment, scratch);
                let negligible = reference.round_off(Dimension::FORCE);
                scratch.with_state(segment, reference.factors(), |state, t| {
                    let axial = Some(AxialDemand { state, negligible, acts_on_loads: false });
                    Expansion::new(segment, t, &Demand { axial, ..demand })
                })?
            }
            None => Expansion::new(segment, scratch.find_transformation(segment), &demand)?,
        };
        let of_block = |block| match self.mass {
            Some(_) => InteriorModes::of_vibration(block),
            None => Some(InteriorModes::of_buckling(block)),
        };
        let modes =
            expansion.blocks().iter().map(of_block).collect::<Option<_>>().ok_or_else(|| {
                Diagnostic::mechanism("the preload buckles it").in_entry(
                    "elements",
                    "element",
                    segment.id(),
                )
            })?;
        Ok(ModalSegment { expansion, modes, has_uplift: carried.is_some_and(|it| it.has_uplift) })
    }
}

/// One solution of K·x = λ·B·x.
pub(crate) struct Mode {
    /// "mode 1", and so on.
    pub name: String,
    /// The factor on the load, or ω².
    pub eigenvalue: f64,
    pub state: SolvedState,
    /// Those of every segment's interior modes.
    pub amplitudes: Vec<f64>,
}

/// The lowest modes of one eigenproblem.
pub(crate) struct ModeSet {
    pub basis: ModeBasis,
    /// Where each segment's amplitudes start, by its [slot](ElementRef::slot).
    pub first_amplitude: Vec<u32>,
    pub modes: Vec<Mode>,
    /// Whether the signs of a factorisation's pivots show that none was missed.
    pub is_count_proved: bool,
}

impl ModeSet {
    /// Writes over `result` the results of one segment in the `shape` that is this set's `mode`.
    pub fn recover(
        &self,
        mode: &Mode,
        shape: Response<'_>,
        segment: ElementRef<'_>,
        modal: &ModalSegment<'_>,
        result: &mut ElementResult,
    ) {
        shape.find_end_forces(segment, result);
        let of_modes = &mode.amplitudes[self.first_amplitude[segment.slot()] as usize..];
        let amplitudes = modal.amplitudes(result.displacements(), of_modes);
        let omega_squared = self.basis.mass.map(|_| mode.eigenvalue);
        result.recover_deformed(segment, &[], &modal.expansion, &amplitudes, omega_squared);
    }
}
