//! The geometric stiffness of a whole structure, under the axial forces of one response.

use rayon::prelude::*;

use crate::eigenproblem::pencil::BATCH;
use crate::results::deformed::GeometricTheory;
use crate::system::matrices::{GeometricStiffness, MatrixBatch, OnBeds};
use crate::system::numbering::stiffness_of_arms;
use crate::{Diagnostic, ElementResult, Error, Response};

/// What a run of elements gives.
#[derive(Default)]
struct Gathered {
    matrices: MatrixBatch,
    /// Each equivalent nodal load, with its direction's position in a vector over all nodes.
    loads: Vec<(u32, f64)>,
    on_beds: OnBeds,
}

/// `None` if some member buckles even with its nodes held.
pub(crate) fn under(
    response: Response<'_>,
    theory: GeometricTheory,
) -> Result<Option<GeometricStiffness>, Error> {
    let model = response.solution().model();
    let (count, per_node) =
        (model.elements().len(), model.dof_count().div_ceil(model.nodes().len().max(1)));
    gusset_solver::memory::require(
        "the geometric stiffness",
        (count * size_of::<f64>() * 4 * per_node * per_node) as u64,
    )?;
    let gather = |batch: usize| {
        let (mut gathered, mut result) = (Gathered::default(), ElementResult::new());
        let elements =
            (batch * BATCH..count.min((batch + 1) * BATCH)).map(|at| model.element_at(at));
        for segment in elements.flat_map(|element| element.segments()) {
            response.find_end_forces(segment, &mut result);
            let Some(softening) = result.softening(segment, response.factors(), theory)? else {
                return Ok(None);
            };
            let (t, dofs) = (
                result.transformation(),
                Vec::from_iter(segment.dofs().map(|(dof, _)| dof as u32)),
            );
            if !softening.stiffness.is_zero() {
                gathered
                    .matrices
                    .push(&dofs, softening.stiffness.in_global_axes(t).entries().iter().copied());
            }
            if let Some(on_bed) = &softening.on_bed {
                let (per_motion, mut constant) =
                    (on_bed.per_motion.in_global_axes(t), vec![0.0; dofs.len()]);
                t.add_transposed_product(&on_bed.constant, &mut constant);
                gathered.on_beds.per_motion.push(&dofs, per_motion.entries().iter().copied());
                gathered.on_beds.constant.extend(dofs.iter().copied().zip(constant));
            }
            if softening.fixed_end_forces.iter().any(|force| *force != 0.0) {
                let mut global = vec![0.0; dofs.len()];
                t.add_transposed_product(&softening.fixed_end_forces, &mut global);
                gathered
                    .loads
                    .extend(dofs.into_iter().zip(global).map(|(dof, force)| (dof, -force)));
            }
        }
        Ok(Some(gathered))
    };
    // Collected in order first, so that neither the sums nor the fault reported depend on the threads.
    let batches: Vec<Result<Option<Gathered>, Diagnostic>> =
        (0..count.div_ceil(BATCH)).into_par_iter().map(gather).collect();
    let mut whole = GeometricStiffness {
        matrices: Vec::new(),
        loads: vec![0.0; model.dof_count()],
        on_beds: Vec::new(),
    };
    for batch in batches {
        let Some(Gathered { matrices, loads, on_beds }) = batch? else { return Ok(None) };
        whole.matrices.push(matrices);
        whole.on_beds.extend((!on_beds.constant.is_empty()).then_some(on_beds));
        loads.into_iter().for_each(|(dof, load)| whole.loads[dof as usize] += load);
    }
    whole.matrices.push(stiffness_of_arms(model, &response.arm_forces(), theory.negligible));
    Ok(Some(whole))
}
