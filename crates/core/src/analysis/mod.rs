//! The linear static analysis: number, assemble, factorise, prove stable, solve and check.

mod accuracy;
mod assembly;
pub(crate) mod deformation;
mod doubts;
pub(crate) mod eigen;
pub(crate) mod equations;
mod forcing;
pub(crate) mod mechanism;
mod proximity;
mod reduced;
pub(crate) mod reduction;
mod stability;
mod system;

use std::sync::Arc;
use std::time::{Duration, Instant};

use gusset_solver::{Method, memory};
use rayon::prelude::*;

use crate::model::Revision;
use crate::results::CaseResult;
use crate::{Diagnostic, Error, Model, Reduction, Solution, Statistics};
use accuracy::Checked;
use deformation::{Deformations, Weighting};
use forcing::Forcing;
use stability::Probe;
use system::{Context, Progress, System};

/// Load cases solved together. It bounds the memory in use beside the results.
const BATCH: usize = 64;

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
    progress: Box<Progress>,
    prepared: Option<Prepared>,
}

/// The work that outlives one solution.
struct Prepared {
    revision: Revision,
    deformations: Deformations,
    reduction: Arc<Reduction>,
    system: System,
    warnings: Vec<Diagnostic>,
    /// The relative error of one solution, once the structure has been shown to be stable.
    solver_error: Option<f64>,
}

/// Times the phases and announces them.
struct Phases<'a> {
    progress: &'a Progress,
    timings: Vec<(&'static str, Duration)>,
}

impl Phases<'_> {
    fn run<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        (self.progress)(name, 0.0);
        let start = Instant::now();
        let result = work();
        match self.timings.iter_mut().find(|timing| timing.0 == name) {
            Some(timing) => timing.1 += start.elapsed(),
            None => self.timings.push((name, start.elapsed())),
        }
        result
    }
}

impl Default for Analysis {
    fn default() -> Self {
        Self::new()
    }
}

impl Analysis {
    /// An analysis that chooses its own solver.
    pub fn new() -> Self {
        Self { method: Method::Auto, progress: Box::new(|_, _| {}), prepared: None }
    }

    /// Uses this solver.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, prepared: None, ..self }
    }

    /// Calls `progress` with the name of the phase and the fraction of it that is done.
    #[must_use]
    pub fn on_progress(self, progress: impl Fn(&'static str, f64) + Send + Sync + 'static) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// Solves every load case of `model`, or refuses it.
    ///
    /// After [`Model::set_property`] it reuses the numbering, the ordering and the symbolic
    /// factorisation of its last call, and after [`Model::set_loads`] the factorisation too.
    pub fn solve<'m>(&mut self, model: &'m Model) -> Result<Solution<'m>, Error> {
        let mut phases = Phases { progress: &self.progress, timings: Vec::new() };
        // Taken out, so that a failure leaves no half-finished work to be reused.
        let mut prepared = match self
            .prepared
            .take()
            .filter(|prepared| prepared.revision.layout == model.revision.layout)
        {
            Some(prepared) if prepared.revision == model.revision => prepared,
            Some(prepared) => {
                let deformations = phases.run("elements", || Deformations::new(model))?;
                Prepared { revision: model.revision, deformations, solver_error: None, ..prepared }
            }
            None => Prepared::new(model, self.method, &mut phases)?,
        };
        let solution = prepared.solve(model, &mut phases)?;
        self.prepared = Some(prepared);
        Ok(solution)
    }
}

impl Prepared {
    fn new(model: &Model, method: Method, phases: &mut Phases<'_>) -> Result<Self, Error> {
        let deformations = phases.run("elements", || Deformations::new(model))?;
        let progress = phases.progress;
        let number = || {
            let reduction = Reduction::new(model, &deformations)?;
            let system = System::new(
                Context { model, deformations: &deformations, reduction: &reduction, progress },
                method,
            )?;
            Ok::<_, Error>((Arc::new(reduction), system))
        };
        let (numbered, mut warnings) =
            phases.run("number", || rayon::join(number, || proximity::warnings(model)));
        let (reduction, system) = numbered.map_err(|error| error.with_warnings(&warnings))?;
        warnings.extend(reduction.warnings(model));
        warnings.extend(doubts::sliding_members(model, &reduction));
        Ok(Self {
            revision: model.revision,
            deformations,
            reduction,
            system,
            warnings,
            solver_error: None,
        })
    }

    fn solve<'m>(
        &mut self,
        model: &'m Model,
        phases: &mut Phases<'_>,
    ) -> Result<Solution<'m>, Error> {
        let mut warnings = [model.warnings(), &doubts::stray_cases(model), &self.warnings].concat();
        let context = Context {
            model,
            deformations: &self.deformations,
            reduction: &self.reduction,
            progress: phases.progress,
        };
        let system = &mut self.system;
        let (cases, unknowns) = (model.cases().len(), self.reduction.free().len());
        memory::require(
            "the results",
            8 * (model.dof_count() * (cases + 5 * cases.min(BATCH))) as u64,
        )?;
        if self.solver_error.is_none() {
            phases.run("assemble", || system.fill(context, Weighting::Elastic));
            if !system.is_planned() {
                phases.run("order", || system.plan(context))?;
            }
            phases.run("factorise", || system.factorise(context))?;
        }
        system.iterations = 0;
        let mut outcome = Outcome::default();
        for first in (0..cases).step_by(BATCH) {
            let solved = outcome.add_cases(
                context,
                system,
                first..cases.min(first + BATCH),
                &mut self.solver_error,
                phases,
            );
            solved.map_err(|error| error.with_warnings(&warnings))?;
        }
        warnings.extend(
            accuracy::judge(context, outcome.error)
                .map_err(|error| error.with_warnings(&warnings))?,
        );
        warnings.extend(doubts::large_displacement(model, &outcome.results));
        let statistics = Statistics {
            solver: system.solver_name(),
            unknowns,
            iterations: system.iterations,
            residual: outcome.residual,
            error: outcome.error,
            indeterminacy: (self.deformations.mode_count() + self.reduction.redundant_ties())
                .saturating_sub(unknowns),
            timings: std::mem::take(&mut phases.timings),
        };
        Ok(Solution::new(model, Arc::clone(&self.reduction), outcome.results, warnings, statistics))
    }
}

/// The results of the cases so far, with the worst of their residuals and errors.
#[derive(Default)]
struct Outcome {
    results: Vec<CaseResult>,
    residual: f64,
    error: f64,
}

impl Outcome {
    /// Solves a batch of cases. If `solver_error` is not known yet, it proves the structure stable
    /// on the way, with one more right-hand side.
    fn add_cases(
        &mut self,
        context: Context<'_>,
        system: &mut System,
        cases: std::ops::Range<usize>,
        solver_error: &mut Option<f64>,
        phases: &mut Phases<'_>,
    ) -> Result<(), Error> {
        let Context { model, deformations, reduction, .. } = context;
        let size = reduction.free().len();
        let (forcings, probe, b) = phases.run("loads", || {
            let forcings: Vec<_> =
                cases.into_par_iter().map(|case| Forcing::new(model, reduction, case)).collect();
            let forcings = forcings.into_iter().collect::<Result<Vec<_>, _>>()?;
            let probe = solver_error.is_none().then(|| Probe::new(context, system));
            let mut b = memory::zeroed(size * (forcings.len() + usize::from(probe.is_some())));
            b.par_chunks_mut(size.max(1)).enumerate().for_each(|(at, column)| {
                match (forcings.get(at), &probe) {
                    (Some(forcing), _) => column.copy_from_slice(&forcing.right_hand_side(
                        model,
                        deformations,
                        reduction,
                    )),
                    (None, probe) => probe
                        .iter()
                        .for_each(|probe| column.copy_from_slice(&probe.resistance(context))),
                }
            });
            Ok::<_, Error>((forcings, probe, b))
        })?;
        let loads = size * forcings.len();
        let mut x = phases.run("solve", || system.try_solve(context, &b))?;
        if let Some(probe) = probe {
            let rebound = x.as_mut().map(|x| x.split_off(loads));
            *solver_error =
                Some(phases.run("stability", || probe.verdict(context, system, rebound))?);
        }
        let x = x.map_or_else(|| phases.run("solve", || system.solve(context, &b[..loads])), Ok)?;
        let solver_error = solver_error.unwrap_or(1.0);
        phases.run("check", || {
            let check = |(at, forcing): (usize, &Forcing)| {
                Checked::new(
                    context,
                    &system.diagonal,
                    forcing,
                    x[at * size..][..size].to_vec(),
                    solver_error,
                )
            };
            let checked: Vec<Checked> = forcings.par_iter().enumerate().map(check).collect();
            for (checked, forcing) in checked.into_iter().zip(&forcings) {
                let checked = checked.refined(context, system, forcing, solver_error)?;
                (self.residual, self.error) =
                    (self.residual.max(checked.residual), self.error.max(checked.error()));
                self.results.push(checked.into_result(context, &system.diagonal, forcing));
            }
            Ok(())
        })
    }
}
