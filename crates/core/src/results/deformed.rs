//! One element's results in second order and in a mode, and its stiffness under its axial force.

use super::element::ElementResult;
use crate::element::interior::{AxialDemand, Deflection, Demand, Fineness};
use crate::numerics::add_scaled;
use crate::system::condensation::Condensed;
use crate::system::expansion::{Expansion, add_offsets, at_ends};
use crate::{Diagnostic, ElementMatrix, ElementRef};

/// What a segment's axial force does to it, with its interior condensed.
pub(crate) struct Softening {
    /// Its geometric stiffness, with that of its offsets.
    pub stiffness: ElementMatrix,
    /// What is added to its fixed-end forces.
    pub fixed_end_forces: Vec<f64>,
    /// Present if it has a bed.
    pub on_bed: Option<OnBed>,
}

/// The local forces `per_motion`·u + `constant`, which have the resultant of what the axial force presses
/// on a bed between the nodes.
pub(crate) struct OnBed {
    pub per_motion: ElementMatrix,
    pub constant: Vec<f64>,
}

/// Which geometric stiffness is wanted.
#[derive(Clone, Copy)]
pub(crate) struct GeometricTheory {
    /// How many textbook elements a member is; `None` for the continuous one.
    pub divisions: Option<usize>,
    /// A smaller axial force is round-off.
    pub negligible: f64,
    /// Whether it is for second order, and not for a preload.
    pub acts_on_loads: bool,
    /// Whether offsets carry the end forces of the deformed member, and not those of first order.
    pub deforms_offsets: bool,
}

impl GeometricTheory {
    pub fn second_order(divisions: Option<usize>) -> Self {
        Self { divisions, negligible: 0.0, acts_on_loads: true, deforms_offsets: true }
    }

    pub fn preload(divisions: Option<usize>, negligible: f64) -> Self {
        Self { divisions, negligible, acts_on_loads: false, deforms_offsets: false }
    }
}

impl ElementResult {
    /// Of a segment whose first-order end forces it holds.
    fn expand<'m>(
        &self,
        segment: ElementRef<'m>,
        factors: &[(usize, f64)],
        theory: GeometricTheory,
    ) -> Result<Expansion<'m>, Diagnostic> {
        let GeometricTheory { divisions, negligible, acts_on_loads, .. } = theory;
        // A stable member has no buckling mode of its own below its load.
        let fineness =
            divisions.map_or(Fineness::Exact { eigenvalue: 1.0, modes: 1 }, Fineness::Divisions);
        self.with_state(segment, factors, |state, t| {
            let axial = Some(AxialDemand { state, negligible, acts_on_loads });
            Expansion::new(segment, t, &Demand { axial, mass: None, fineness })
        })
    }

    /// Of a segment whose first-order end forces it holds; `None` if it buckles between its nodes.
    pub(crate) fn softening(
        &self,
        segment: ElementRef<'_>,
        factors: &[(usize, f64)],
        theory: GeometricTheory,
    ) -> Result<Option<Softening>, Diagnostic> {
        let mut expansion = self.expand(segment, factors, theory)?;
        let mut stiffness = ElementMatrix::zeros(self.transformation());
        let mut fixed_end_forces = vec![0.0; self.forces.len()];
        stiffness.global = expansion.global_geometric.take();
        let has_bed = expansion.blocks().iter().any(|block| block.held_back.is_some());
        let mut on_bed = has_bed.then(|| OnBed {
            per_motion: ElementMatrix::zeros(self.transformation()),
            constant: vec![0.0; self.forces.len()],
        });
        for block in expansion.blocks() {
            let Some(condensed) = Condensed::new(block) else { return Ok(None) };
            condensed.add_to(block, &mut stiffness.local, &mut fixed_end_forces);
            if let Some(OnBed { per_motion, constant }) = &mut on_bed {
                condensed.add_pressure_on_bed(block, &mut per_motion.local, constant);
            }
        }
        let mut on_arms = self.forces.clone();
        if theory.deforms_offsets {
            stiffness.local.add_product(&self.displacements, &mut on_arms);
            add_scaled(&mut on_arms, 1.0, &fixed_end_forces);
        }
        add_offsets(segment, &on_arms, theory.negligible, &mut stiffness);
        Ok(Some(Softening { stiffness, fixed_end_forces, on_bed }))
    }

    /// Works out the results of a segment whose first-order end forces it holds.
    pub(super) fn recover_second_order(
        &mut self,
        segment: ElementRef<'_>,
        factors: &[(usize, f64)],
        theory: GeometricTheory,
    ) {
        // The analysis has done the same with this state, so it cannot fail.
        let Ok(expansion) = self.expand(segment, factors, theory) else {
            return self.fail(segment);
        };
        let of_block =
            |block| {
                let condensed = Condensed::new(block)?;
                Some(condensed.amplitudes(
                    &at_ends(block, &self.displacements),
                    vec![0.0; block.interior_count],
                ))
            };
        match expansion.blocks().iter().map(of_block).collect::<Option<Vec<_>>>() {
            Some(amplitudes) => {
                self.recover_deformed(segment, factors, &expansion, &amplitudes, Some(0.0))
            }
            None => self.fail(segment),
        }
    }

    /// The same, given the `amplitudes` of its interior shapes. A buckled shape has no `omega_squared`,
    /// and no forces that mean anything.
    pub(super) fn recover_deformed(
        &mut self,
        segment: ElementRef<'_>,
        factors: &[(usize, f64)],
        expansion: &Expansion<'_>,
        amplitudes: &[Vec<f64>],
        omega_squared: Option<f64>,
    ) {
        let (is_shape_only, omega_squared) =
            (omega_squared.is_none(), omega_squared.unwrap_or(0.0));
        let added_forces = &expansion.added_forces(&self.displacements, amplitudes, omega_squared);
        self.recover_own(segment, factors, |state, out| match &expansion.interior {
            Some(interior) => {
                interior.recover(
                    state,
                    &Deflection { amplitudes, added_forces, omega_squared, is_shape_only },
                    out,
                );
            }
            None => segment.inner().recover(state, out),
        });
        add_scaled(&mut self.forces, 1.0, added_forces);
        for (matrix, factor) in
            [(&expansion.global_geometric, 1.0), (&expansion.global_mass, -omega_squared)]
        {
            let Some(matrix) = matrix else { continue };
            let mut product = vec![0.0; matrix.rows()];
            matrix.add_product(&self.global_displacements, &mut product);
            self.added_global_forces.resize(product.len(), 0.0);
            add_scaled(&mut self.added_global_forces, factor, &product);
        }
    }
}
