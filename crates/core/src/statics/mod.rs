//! The linear static analysis: number, assemble, factorise, prove stable, solve and check.

mod accuracy;
mod case;
pub(crate) mod equations;
mod load_vector;
mod phases;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use gusset_solver::{Method, memory};
use rayon::prelude::*;

use crate::model::Revision;
use crate::results::SolvedState;
use crate::system::deformation::{Deformations, Stiffness};
use crate::system::mechanism::{Probe, Stability};
use crate::system::solver::LinearSystem;
use crate::system::{Progress, Structure};
use crate::{Diagnostic, Error, Model, Reduction, Solution, Statistics, checks};
use accuracy::Accuracy;
use case::CaseSolution;
use load_vector::LoadVector;
use phases::Phases;

/// Load cases solved together. It bounds the memory in use beside the results.
const CASES_AT_ONCE: usize = 64;
/// The vectors over all directions that a case needs while it is being solved.
const WORKING_VECTORS: usize = 5;

impl Model {
    /// Solves every load case with the default [`Analysis`].
    pub fn solve(&self) -> Result<Solution<'_>, Error> {
        Analysis::new().solve(self)
    }
}

/// Solves a model, and solves it again after changes with as little new work as they allow.
///
/// It runs on the current rayon thread pool.
pub struct Analysis {
    method: Method,
    progress: Arc<Progress>,
    prepared: Option<Prepared>,
}

impl Default for Analysis {
    fn default() -> Self {
        Self::new()
    }
}

impl Analysis {
    /// An analysis that chooses its own solver.
    pub fn new() -> Self {
        Self { method: Method::Auto, progress: Arc::new(|_, _| {}), prepared: None }
    }

    /// Uses this solver.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, prepared: None, ..self }
    }

    /// Calls `progress` with the name of the phase and the fraction of it that is done.
    #[must_use]
    pub fn on_progress(self, progress: impl Fn(&'static str, f64) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(progress), ..self }
    }

    /// Solves every load case of `model`, or refuses it.
    ///
    /// After [`Model::set_property`] it reuses the numbering, the ordering and the symbolic
    /// factorisation of its last call, and after [`Model::set_loads`] the factorisation too.
    pub fn solve<'m>(&mut self, model: &'m Model) -> Result<Solution<'m>, Error> {
        let mut phases = Phases::new(Arc::clone(&self.progress));
        // Taken out, so that a failure leaves no half-finished work to be reused.
        let mut prepared = match self.prepared.take() {
            Some(prepared) if prepared.revision == model.revision => prepared,
            Some(prepared) if prepared.revision.layout == model.revision.layout => {
                let deformations = phases.run("elements", || Deformations::new(model))?;
                Prepared { revision: model.revision, deformations, solver_error: None, ..prepared }
            }
            _ => Prepared::new(model, self.method, &mut phases)?,
        };
        prepared.system.progress = Arc::clone(&self.progress);
        let solution = prepared.solve(model, phases)?;
        self.prepared = Some(prepared);
        Ok(solution)
    }
}

/// The work that outlives one solution.
struct Prepared {
    revision: Revision,
    deformations: Deformations,
    reduction: Arc<Reduction>,
    system: LinearSystem,
    /// Those that depend only on the model's layout.
    warnings: Vec<Diagnostic>,
    /// The relative error of one solution, once the structure has been shown to be stable.
    solver_error: Option<f64>,
}

impl Prepared {
    fn new(model: &Model, method: Method, phases: &mut Phases) -> Result<Self, Error> {
        let deformations = phases.run("elements", || Deformations::new(model))?;
        let progress = phases.progress();
        let number = || {
            let reduction = Reduction::new(model, &deformations)?;
            let structure = Structure { model, deformations: &deformations, reduction: &reduction };
            let system = LinearSystem::new(structure, method, progress)?;
            Ok::<_, Error>((Arc::new(reduction), system))
        };
        let (numbered, mut warnings) =
            phases.run("number", || rayon::join(number, || checks::of_geometry(model)));
        let (reduction, system) = numbered.map_err(|error| error.with_warnings(&warnings))?;
        let structure = Structure { model, deformations: &deformations, reduction: &reduction };
        warnings.extend(checks::of_numbering(structure));
        let revision = model.revision;
        Ok(Self { revision, deformations, reduction, system, warnings, solver_error: None })
    }

    fn solve<'m>(&mut self, model: &'m Model, phases: Phases) -> Result<Solution<'m>, Error> {
        let mut warnings = [model.warnings(), &checks::of_input(model), &self.warnings].concat();
        let structure =
            Structure { model, deformations: &self.deformations, reduction: &self.reduction };
        let mut run = Run {
            structure,
            system: &mut self.system,
            solver_error: &mut self.solver_error,
            phases,
            states: Vec::new(),
            worst: Accuracy::default(),
        };
        let solved = run.all_cases().and_then(|()| run.worst.verdict(structure));
        let accuracy_warning = solved.map_err(|error| error.with_warnings(&warnings))?;
        warnings.extend(accuracy_warning);
        warnings.extend(checks::of_results(model, &run.states));
        let statistics = Statistics {
            solver: run.system.solver_name(),
            unknowns: self.reduction.free().len(),
            iterations: run.system.iterations,
            residual: run.worst.residual,
            error: run.worst.error(),
            indeterminacy: indeterminacy(structure),
            rests_on_bed: rests_on_bed(structure),
            timings: run.phases.into_timings(),
        };
        Ok(Solution::new(model, Arc::clone(&self.reduction), run.states, warnings, statistics))
    }
}

/// The unknown forces less the equations of equilibrium. A bed adds at least one.
fn indeterminacy(structure: Structure<'_>) -> usize {
    let Structure { deformations, reduction, .. } = structure;
    // Every other inextensible member has taken the place of one equation.
    let inextensible = reduction.inextensible.as_ref().map_or(0, |all| all.redundant_count());
    let forces = deformations.mode_count() + reduction.redundant_ties().len() + inextensible;
    let degree = forces.saturating_sub(reduction.free().len());
    if rests_on_bed(structure) { degree.max(1) } else { degree }
}

/// Whether the ground holds some element all along it, rather than at a single node.
fn rests_on_bed(Structure { model, deformations, .. }: Structure<'_>) -> bool {
    deformations.grounded.iter().any(|element| model.element_at(*element).nodes().len() > 1)
}

/// One solution of all the cases, under way.
struct Run<'a> {
    structure: Structure<'a>,
    system: &'a mut LinearSystem,
    solver_error: &'a mut Option<f64>,
    phases: Phases,
    states: Vec<SolvedState>,
    /// The worst of the cases so far.
    worst: Accuracy,
}

impl Run<'_> {
    fn all_cases(&mut self) -> Result<(), Error> {
        let (structure, cases) = (self.structure, self.structure.model.cases().len());
        let vectors = cases + WORKING_VECTORS * cases.min(CASES_AT_ONCE);
        let bytes = size_of::<f64>() * structure.model.dof_count() * vectors;
        memory::require("the results", bytes as u64)?;
        if self.solver_error.is_none() {
            self.phases.run("assemble", || self.system.fill(structure, Stiffness::Elastic));
            if !self.system.is_planned() {
                self.phases.run("order", || self.system.plan(structure))?;
            }
            self.phases.run("factorise", || self.system.factorise(structure))?;
        }
        self.system.iterations = 0;
        let mut firsts = (0..cases).step_by(CASES_AT_ONCE);
        firsts.try_for_each(|first| self.some_cases(first..cases.min(first + CASES_AT_ONCE)))
    }

    /// Solves some cases together. If the structure is not yet known to be stable, it is proved so
    /// on the way, with one more right-hand side.
    fn some_cases(&mut self, cases: Range<usize>) -> Result<(), Error> {
        let Self { structure, system, solver_error, phases, states, worst } = self;
        let (structure, size) = (*structure, structure.reduction.free().len());
        let load_vectors = phases.run("loads", || LoadVector::of_cases(structure, cases))?;
        let (probe, b) = phases.run("loads", || {
            let probe = solver_error.is_none().then(|| Probe::new(structure, system));
            let b = right_hand_sides(structure, &load_vectors, probe.as_ref());
            (probe, b)
        });
        let load_columns = size * load_vectors.len();
        // An iteration may fail to converge on a mechanism, which the probe then shows up.
        let mut converged = phases.run("solve", || system.try_solve(structure, &b))?;
        if let Some(probe) = probe {
            let rebound = converged.as_mut().map(|x| x.split_off(load_columns));
            match phases.run("stability", || probe.release(structure, system, rebound))? {
                Stability::Stable { solver_error: error } => **solver_error = Some(error),
                Stability::Mechanism(motion) => return Err(motion.refusal(structure.model)),
            }
        }
        let x = match converged {
            Some(x) => x,
            None => phases.run("solve", || system.solve(structure, &b[..load_columns]))?,
        };
        let solver_error = solver_error.unwrap_or(1.0);
        phases.run("check", || {
            let check = |(at, loads)| {
                let x = x[at * size..][..size].to_vec();
                CaseSolution::new(structure, &system.diagonal, loads, x, solver_error)
            };
            let solutions: Vec<Result<CaseSolution<'_>, Error>> =
                if structure.reduction.inextensible.is_some() {
                    // The cases share those members' solver, which must not wait for one of them.
                    load_vectors.iter().enumerate().map(check).collect()
                } else {
                    load_vectors.par_iter().enumerate().map(check).collect()
                };
            for solution in solutions {
                let mut solution = solution?.refined(system, solver_error)?;
                solution.allow_for_uncertain_stiffness(system)?;
                *worst = worst.or_worse(solution.accuracy);
                states.push(solution.into_state(&system.diagonal));
            }
            Ok(())
        })
    }
}

/// A column for each case, and then one for the probe.
fn right_hand_sides(
    structure: Structure<'_>,
    loads: &[LoadVector],
    probe: Option<&Probe>,
) -> Vec<f64> {
    let size = structure.reduction.free().len();
    let mut b = memory::zeroed(size * (loads.len() + probe.iter().len()));
    b.par_chunks_mut(size.max(1)).enumerate().for_each(|(at, column)| {
        if let Some(loads) = loads.get(at) {
            column.copy_from_slice(&loads.right_hand_side(structure));
        } else if let Some(probe) = probe {
            column.copy_from_slice(&probe.resistance(structure));
        }
    });
    b
}
