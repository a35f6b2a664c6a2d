//! Statics in the undeformed position: number, assemble, factorise, prove stable, solve and check.
//! Models whose results do not superpose go through [`nonlinear`].

pub(crate) mod accuracy;
pub(crate) mod case;
pub(crate) mod equations;
pub(crate) mod load_vector;
pub(crate) mod nonlinear;
mod phases;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use gusset_solver::{Method, memory};
use rayon::prelude::*;

pub(crate) use phases::Phases;

use crate::model::Revision;
use crate::model::loading::PatternPart;
use crate::results::{OneWayPart, Recipe, SolvedState};
use crate::system::Structure;
use crate::system::deformation::{Deformations, Stiffness};
use crate::system::mechanism::{FreeMotion, Probe, Stability};
use crate::system::numbering::{Loosened, RigidArms};
use crate::system::solver::{LinearSystem, Purpose};
use crate::{Diagnostic, Error, Model, Reduction, Solution, Statistics, checks};
use accuracy::Accuracy;
use case::CaseSolution;
use load_vector::LoadVector;

/// Load cases solved together. It bounds the memory in use beside the results.
const CASES_AT_ONCE: usize = 64;
/// The vectors over all directions that a case needs while it is being solved.
const WORKING_VECTORS: usize = 5;

/// A numbered model and its stiffness: the work that outlives one solution.
pub(crate) struct Prepared {
    revision: Revision,
    pub deformations: Deformations,
    pub reduction: Arc<Reduction>,
    pub system: LinearSystem,
    /// The warnings that depend only on the model's layout.
    of_geometry: Vec<Diagnostic>,
    of_numbering: Vec<Diagnostic>,
    /// The relative error of one solution, once the structure has been shown to be stable.
    solver_error: Option<f64>,
}

impl Prepared {
    /// With every one-way part acting, but for the sorted ones that are `left_out`.
    pub fn new(
        model: &Model,
        left_out: &[OneWayPart],
        method: Method,
        purpose: Purpose,
        phases: &mut Phases,
    ) -> Result<Self, Error> {
        let mut deformations = phases.run("elements", || Deformations::new(model))?;
        if !left_out.is_empty() {
            nonlinear::parts::take_out(model, left_out, &mut deformations);
        }
        Self::of(
            model,
            deformations,
            &nonlinear::parts::loosened(model, left_out),
            method,
            purpose,
            phases,
        )
    }

    fn of(
        model: &Model,
        deformations: Deformations,
        loosened: &Loosened,
        method: Method,
        purpose: Purpose,
        phases: &mut Phases,
    ) -> Result<Self, Error> {
        let progress = phases.progress();
        let number = || {
            let reduction = Reduction::loosened(model, &deformations, loosened)?;
            let structure = Structure { model, deformations: &deformations, reduction: &reduction };
            let system = LinearSystem::new(structure, method, progress)?;
            Ok::<_, Error>((Arc::new(reduction), system))
        };
        let (numbered, of_geometry) =
            phases.run("number", || rayon::join(number, || checks::of_geometry(model)));
        let (reduction, mut system) =
            numbered.map_err(|error| error.with_warnings(&of_geometry))?;
        system.purpose = purpose;
        let of_numbering = checks::of_numbering(Structure {
            model,
            deformations: &deformations,
            reduction: &reduction,
        });
        let revision = model.revision;
        Ok(Self {
            revision,
            deformations,
            reduction,
            system,
            of_geometry,
            of_numbering,
            solver_error: None,
        })
    }

    /// What still holds of it for a `model` that may have changed.
    pub fn reused(self, model: &Model, phases: &mut Phases) -> Result<Option<Self>, Error> {
        if self.revision == model.revision {
            return Ok(Some(self));
        }
        if self.revision.layout != model.revision.layout {
            return Ok(None);
        }
        let deformations = phases.run("elements", || Deformations::new(model))?;
        Ok(Some(Self { revision: model.revision, deformations, solver_error: None, ..self }))
    }

    pub fn structure<'a>(&'a self, model: &'a Model) -> Structure<'a> {
        Structure { model, deformations: &self.deformations, reduction: &self.reduction }
    }

    /// The structure, and the system to work on.
    pub fn split<'a>(&'a mut self, model: &'a Model) -> (Structure<'a>, &'a mut LinearSystem) {
        (
            Structure { model, deformations: &self.deformations, reduction: &self.reduction },
            &mut self.system,
        )
    }

    /// Every warning that needs no solution.
    pub fn warnings(&self, model: &Model) -> Vec<Diagnostic> {
        [model.warnings(), &checks::of_input(model), &self.of_geometry, &self.of_numbering].concat()
    }

    /// A solution of no loads, for modes to refer to.
    pub fn unloaded<'m>(&self, model: &'m Model) -> Solution<'m> {
        let statistics =
            Statistics { solver: self.system.solver_name(), ..statistics(self.structure(model)) };
        Solution::new(model, Arc::clone(&self.reduction), self.warnings(model), statistics)
    }

    /// Factorises K, and gives a motion that nothing resists if there is one. K is then not factorised.
    pub fn free_motion(
        &mut self,
        model: &Model,
        phases: &mut Phases,
    ) -> Result<Option<Box<FreeMotion>>, Error> {
        let (structure, system) = self.split(model);
        factorise(structure, system, phases)?;
        match phases
            .run("stability", || Probe::new(structure, system).release(structure, system, None))?
        {
            Stability::Stable { solver_error } => {
                self.solver_error = Some(solver_error);
                Ok(None)
            }
            Stability::Mechanism(motion) => {
                system.fill(structure, Stiffness::Elastic);
                Ok(Some(motion))
            }
        }
    }

    /// Solves every case, and the model's `pattern_parts` if they are given. The forces in any `arms`
    /// are worked out too.
    pub fn solve<'m>(
        &mut self,
        model: &'m Model,
        pattern_parts: &'m [PatternPart],
        arms: Option<&RigidArms>,
        phases: &mut Phases,
    ) -> Result<Solution<'m>, Error> {
        let mut solution = self.unloaded(model);
        self.system.progress = phases.progress();
        let structure =
            Structure { model, deformations: &self.deformations, reduction: &self.reduction };
        let mut run = Run {
            structure,
            system: &mut self.system,
            solver_error: &mut self.solver_error,
            arms,
            phases,
            states: Vec::new(),
            worst: Accuracy::default(),
        };
        let set_count = model.cases().len() + pattern_parts.len();
        let solved = run.all_cases(set_count).and_then(|()| run.worst.verdict(structure));
        let accuracy_warning = solved.map_err(|error| error.with_warnings(&solution.warnings))?;
        solution.warnings.extend(accuracy_warning);
        solution.statistics = Statistics {
            solver: run.system.solver_name(),
            iterations: run.system.iterations,
            residual: run.worst.residual,
            error: run.worst.error(),
            ..solution.statistics
        };
        (solution.states, solution.recipes) = (run.states, Recipe::superposed(model));
        solution.pattern_parts = pattern_parts;
        Ok(solution)
    }
}

/// What is known of a structure before it is solved.
fn statistics(structure: Structure<'_>) -> Statistics {
    Statistics {
        solver: "none",
        unknowns: structure.reduction.free().len(),
        iterations: 0,
        residual: 0.0,
        error: 0.0,
        indeterminacy: indeterminacy(structure),
        rests_on_bed: rests_on_bed(structure),
        timings: Vec::new(),
    }
}

fn factorise(
    structure: Structure<'_>,
    system: &mut LinearSystem,
    phases: &mut Phases,
) -> Result<(), Error> {
    phases.run("assemble", || system.fill(structure, Stiffness::Elastic));
    if !system.is_planned() {
        phases.run("order", || system.plan(structure))?;
    }
    phases.run("factorise", || system.factorise(structure))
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
    arms: Option<&'a RigidArms>,
    phases: &'a mut Phases,
    states: Vec<SolvedState>,
    /// The worst of the cases so far.
    worst: Accuracy,
}

impl Run<'_> {
    /// Solves this many load sets.
    fn all_cases(&mut self, cases: usize) -> Result<(), Error> {
        let structure = self.structure;
        let vectors = cases + WORKING_VECTORS * cases.min(CASES_AT_ONCE);
        let bytes = size_of::<f64>() * structure.model.dof_count() * vectors;
        memory::require("the results", bytes as u64)?;
        if self.solver_error.is_none() {
            factorise(structure, self.system, self.phases)?;
        }
        self.system.iterations = 0;
        let mut firsts = (0..cases).step_by(CASES_AT_ONCE);
        firsts.try_for_each(|first| self.some_cases(first..cases.min(first + CASES_AT_ONCE)))
    }

    /// Solves some cases together. If the structure is not yet known to be stable, it is proved so
    /// on the way, with one more right-hand side.
    fn some_cases(&mut self, cases: Range<usize>) -> Result<(), Error> {
        let Self { structure, system, solver_error, arms, phases, states, worst } = self;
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
                states.push(solution.into_state(&system.diagonal, *arms)?);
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
