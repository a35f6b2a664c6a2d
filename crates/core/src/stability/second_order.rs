//! Equilibrium in the deformed position: (K + G(N))·u = f + f_G(N), where N follows from u.
//!
//! The axial forces of each solution give the next (Picard's iteration), with Aitken's relaxation where
//! that is slow. Such an iteration can converge only to a state that is stable. The first-order forces
//! and the last are both shown to leave the stiffness positive definite.

use std::sync::Arc;

use super::buckling::{self, AxialForces};
use super::geometric;
use super::one_way::FirstOrder;
use crate::checks::{self, beyond_statics};
use crate::eigenproblem::Options;
use crate::numerics::{add_scaled, dot, largest};
use crate::results::deformed::GeometricTheory;
use crate::results::{PartStates, Recipe, SolvedState};
use crate::statics::Phases;
use crate::statics::accuracy::Accuracy;
use crate::statics::nonlinear::{Found, Nonlinear, Trial, names_of};
use crate::system::matrices::GeometricStiffness;
use crate::{Diagnostic, ElementRef, Error, Model, Solution};

/// The iteration has converged when it is thought to leave this fraction of the displacements.
const CONVERGED: f64 = 1e-9;
/// Changes below this that have stopped shrinking are round-off.
const ROUND_OFF: f64 = 1e-6;
/// Each solution is found to this fraction of the change that it is expected to make.
const INNER_TOLERANCE: f64 = 1e-2;
/// An iteration whose change is more than this fraction of the last one's is relaxed.
const SLOW: f64 = 0.3;
/// The bounds on Aitken's factor.
const RELAXATION: [f64; 2] = [0.02, 20.0];
const MOST_ITERATIONS: usize = 300;
/// How often a step that reached an unstable state may be halved.
const MOST_RETREATS: usize = 24;

/// Each combination, or each case where there are none.
pub(crate) fn solve<'m>(
    model: &'m Model,
    options: Options,
    phases: &mut Phases,
) -> Result<Solution<'m>, Error> {
    let outcome = "in second order it comes to rest against one of them, and could as well rest against another";
    let FirstOrder { mut nonlinear, trials, solution: first_order } =
        FirstOrder::new(model, Recipe::chosen(model, None)?, options.method, outcome, phases)?;
    let mut warnings = first_order.warnings().to_vec();
    warnings.extend(beyond_statics::of_geometric_stiffness(&first_order));
    warnings.extend(unbraced_nodes(&first_order));
    let mut solution = Solution::new(
        model,
        Arc::clone(&nonlinear.standard),
        Vec::new(),
        nonlinear.statistics.clone(),
    );
    solution.second_order = Some(GeometricTheory::second_order(options.divisions));
    let (mut worst, progress, count) = (Accuracy::default(), phases.progress(), trials.len());
    let mut held_by_tension = Vec::new();
    for (position, mut trial) in trials.into_iter().enumerate() {
        progress("second order", position as f64 / count as f64);
        let mut iteration =
            Iteration { nonlinear: &mut nonlinear, trial: &mut trial, options, phases };
        let (state, accuracy) = iteration
            .run(&first_order, position)
            .map_err(|error| error.with_warnings(&warnings))?;
        worst = worst.or_worse(accuracy);
        let mut parts = PartStates { touching: Vec::new(), ..state.parts.clone() };
        if let Some(motion) = nonlinear.free_motion(&mut parts)? {
            let message = format!(
                "in {}, with {}, only the axial forces resist a motion, as they do for a pendulum: {}",
                trial.subject,
                names_of(model, &parts.loose, true),
                motion.in_words(model)
            );
            held_by_tension.push(
                Diagnostic::new("held-by-tension", message)
                    .with_hint("check that so large a sway is meant, or brace it"),
            );
        }
        solution.push(trial.recipe, state);
    }
    if let Some(warning) =
        nonlinear.verdict(worst).map_err(|error| error.with_warnings(&warnings))?
    {
        warnings.retain(|earlier| earlier.code() != warning.code());
        warnings.push(warning);
    }
    warnings.extend(checks::for_the_first_few(
        &held_by_tension,
        "cases or combinations",
        Diagnostic::clone,
    ));
    (solution.warnings, solution.statistics) = (warnings, nonlinear.statistics);
    Ok(solution)
}

fn unbraced_nodes(solution: &Solution<'_>) -> Option<Diagnostic> {
    let reduction = solution.reduction();
    reduction.held().find(|at| !reduction.coordinate(*at).direction.is_rotation())?;
    solution.responses().find_map(|response| {
        let forces = AxialForces::of(response);
        let is_compressed = |element: ElementRef<'_>| forces.compressions[element.index()] > 0.0;
        beyond_statics::unbraced_nodes(solution.model(), reduction, is_compressed)
    })
}

/// The second-order solution under one set of loads, under way.
struct Iteration<'a, 'm> {
    nonlinear: &'a mut Nonlinear<'m>,
    trial: &'a mut Trial<'m>,
    options: Options,
    phases: &'a mut Phases,
}

impl<'m> Iteration<'_, 'm> {
    /// Starts from the state at `position` of the `first_order` solution.
    fn run(
        &mut self,
        first_order: &Solution<'m>,
        position: usize,
    ) -> Result<(SolvedState, Accuracy), Error> {
        let model = first_order.model();
        let (start, _) = self.nonlinear.state(self.trial, None)?;
        let unknowns = Unknowns::new(model, &start, self.nonlinear.scales_of(self.trial));
        // The state that the axial forces are taken from.
        let mut source = Solution::new(
            model,
            Arc::clone(&self.nonlinear.standard),
            Vec::new(),
            first_order.statistics().clone(),
        );
        source.push(self.trial.recipe.clone(), start);
        // With the forces of first order throughout, it is definite just if the buckling factor is over one.
        let theory = GeometricTheory {
            deforms_offsets: false,
            ..GeometricTheory::second_order(self.options.divisions)
        };
        let mut stiffness =
            self.phases.run("members", || geometric::under(source.response_at(0), theory))?;
        self.nonlinear.change_geometry();
        let left_out = first_order.states[position].parts.left_out();
        let is_stable = match &stiffness {
            Some(stiffness) => {
                self.phases.run("factorise", || self.nonlinear.is_stable(stiffness, &left_out))?
            }
            None => false,
        };
        let lowest_factor = |phases: &mut Phases, options| {
            buckling::lowest_factor(first_order, position, options, phases)
        };
        if !is_stable
            && let Some(factor) = lowest_factor(self.phases, self.options)?
                .filter(|factor| *factor <= 1.0 + ROUND_OFF)
        {
            return Err(buckling::refusal(&self.trial.recipe, factor, !left_out.is_empty()));
        }

        let mut current = unknowns.of(&source.states[0]);
        let (mut last_stable, mut relaxation) = (vec![0.0; current.len()], Relaxation::default());
        let mut retreats = 0;
        for _ in 0..MOST_ITERATIONS {
            let tolerance = (INNER_TOLERANCE * relaxation.expected_change()).max(0.1 * CONVERGED);
            let reached = self.equilibrium(stiffness.as_ref(), tolerance)?;
            let Some(state) = reached else {
                retreats += 1;
                if retreats > MOST_RETREATS {
                    break;
                }
                current
                    .iter_mut()
                    .zip(&last_stable)
                    .for_each(|(now, before)| *now = (*now + before) / 2.0);
                relaxation = Relaxation::default();
                unknowns.set(&current, &mut source.states[0]);
                stiffness = self.geometric_stiffness(&source)?;
                continue;
            };
            let mut step = unknowns.of(&state);
            add_scaled(&mut step, -1.0, &current);
            last_stable.clone_from(&current);
            source.states[0] = state;
            let error = relaxation.take(step, unknowns.size(&source.states[0]));
            if error.is_none() {
                add_scaled(&mut current, relaxation.factor, &relaxation.step);
                unknowns.set(&current, &mut source.states[0]);
            }
            stiffness = self.geometric_stiffness(&source)?;
            if let Some(error) = error {
                match self.proved_stable(stiffness.as_ref(), error)? {
                    Some(outcome) => return Ok(outcome),
                    None => break,
                }
            }
        }
        Err(no_stable_state(model, &self.trial.subject, lowest_factor(self.phases, self.options)?))
    }

    fn geometric_stiffness(
        &mut self,
        source: &Solution<'_>,
    ) -> Result<Option<GeometricStiffness>, Error> {
        self.nonlinear.change_geometry();
        let theory = GeometricTheory::second_order(self.options.divisions);
        self.phases.run("members", || geometric::under(source.response_at(0), theory))
    }

    /// The equilibrium under a geometric `stiffness`; `None` if there is no stable one.
    fn equilibrium(
        &mut self,
        stiffness: Option<&GeometricStiffness>,
        tolerance: f64,
    ) -> Result<Option<SolvedState>, Error> {
        if stiffness.is_none() {
            return Ok(None);
        }
        let before = self.trial.checkpoint();
        self.phases.run("second order", || {
            match self.nonlinear.find_equilibrium(self.trial, stiffness, tolerance)? {
                Found::Equilibrium => Ok(Some(self.nonlinear.state(self.trial, stiffness)?.0)),
                Found::NoStableState => {
                    self.trial.restore(before);
                    Ok(None)
                }
            }
        })
    }

    /// The final state, checked against the `stiffness` of its own axial forces.
    fn proved_stable(
        &mut self,
        stiffness: Option<&GeometricStiffness>,
        error: f64,
    ) -> Result<Option<(SolvedState, Accuracy)>, Error> {
        let Some(stiffness) = stiffness else { return Ok(None) };
        let (state, accuracy) = self.nonlinear.state(self.trial, Some(stiffness))?;
        if !self
            .phases
            .run("factorise", || self.nonlinear.is_stable(stiffness, &state.parts.open))?
        {
            return Ok(None);
        }
        if self.nonlinear.falls_from_touching_parts(self.trial, stiffness, &state.parts)? {
            let message = format!(
                "the structure is unstable: under {} there is neither force nor slack in {}, and it buckles the way that lets go",
                self.trial.subject,
                names_of(self.nonlinear.model(), &state.parts.touching, false)
            );
            let hint = "stiffen it, or brace it both ways; `buckling` counts such parts as acting, unless a small sideways load decides their state";
            return Err(Error::unstable(Diagnostic::new("buckles", message).with_hint(hint)));
        }
        self.nonlinear.check_held_directions(self.trial, stiffness)?;
        Ok(Some((state, Accuracy { displacement: error, ..accuracy })))
    }
}

fn no_stable_state(model: &Model, subject: &str, factor: Option<f64>) -> Error {
    let linear = factor.map(|factor| {
        format!(
            ", though its first-order forces buckle it only at {} times that load",
            crate::diagnostic::wording::rounded(factor)
        )
    });
    let message = format!(
        "the structure is unstable: under {subject}, its axial forces settle on no stable state{}",
        linear.unwrap_or_default()
    );
    let hint = if model.has_one_way_parts() {
        "deflection adds to the compression, or makes a one-way part let go; stiffen or brace it"
    } else {
        "deflection adds to the compression, as in a shallow arch or a frame that sways; stiffen or brace it"
    };
    Error::unstable(Diagnostic::new("buckles", message).with_hint(hint))
}

/// What the axial forces follow from, as one vector without units: the displacements, and the forces of
/// inextensible members and rigid arms.
struct Unknowns {
    /// What each is divided by.
    scales: Vec<f64>,
}

impl Unknowns {
    fn new(model: &Model, state: &SolvedState, scales: crate::statics::nonlinear::Scales) -> Self {
        let directions = model.nodes().flat_map(|node| node.directions().iter());
        let of_motions = directions.map(|direction| scales.motion / model.lever(direction));
        let of_forces = state.axial_forces.iter().chain(&state.arm_forces);
        let force = scales.force.max(largest(of_forces.clone().copied()));
        Self { scales: of_motions.chain(of_forces.map(|_| force)).collect() }
    }

    fn of(&self, state: &SolvedState) -> Vec<f64> {
        let values = state.displacements.iter().chain(&state.axial_forces).chain(&state.arm_forces);
        values.zip(&self.scales).map(|(value, scale)| value / scale).collect()
    }

    /// That of the largest, but at least the one that they started from.
    fn size(&self, state: &SolvedState) -> f64 {
        largest(self.of(state)).max(1.0)
    }

    fn set(&self, unknowns: &[f64], state: &mut SolvedState) {
        let values = state
            .displacements
            .iter_mut()
            .chain(&mut state.axial_forces)
            .chain(&mut state.arm_forces);
        values
            .zip(unknowns)
            .zip(&self.scales)
            .for_each(|((value, unknown), scale)| *value = unknown * scale);
    }
}

/// Aitken's Δ² method, as Irons and Tuck apply it to vectors: ω ← −ω·Δₒ·(Δ − Δₒ)/|Δ − Δₒ|².
#[derive(Default)]
struct Relaxation {
    /// Δ: the latest step that Picard's iteration would take.
    step: Vec<f64>,
    /// ω.
    factor: f64,
    /// The relative size of each step so far.
    changes: Vec<f64>,
}

impl Relaxation {
    /// The size of the next step, if the iteration goes on as it has.
    fn expected_change(&self) -> f64 {
        match self.changes[..] {
            [.., before, last] => last * (last / before).min(1.0),
            [last] => last * last.min(1.0),
            [] => SLOW,
        }
    }

    /// Takes in a `step` among unknowns of this `size`. Gives the error that it leaves, once that is small enough.
    fn take(&mut self, step: Vec<f64>, size: f64) -> Option<f64> {
        let change = largest(step.iter().copied()) / size;
        let rate = self.changes.last().map_or(1.0, |last| change / last);
        let was_relaxed = self.factor != 1.0;
        let mut difference = step.clone();
        add_scaled(&mut difference, -1.0, &self.step);
        // The first step is the bending that the axial forces magnify, and says little of the rest.
        let aitken = -self.factor * dot(&self.step, &difference) / dot(&difference, &difference);
        let is_relaxed = self.changes.len() >= 2 && (rate > SLOW || was_relaxed) && aitken > 0.0;
        self.factor = if is_relaxed { aitken.clamp(RELAXATION[0], RELAXATION[1]) } else { 1.0 };
        self.changes.push(change);
        self.step = step;
        let error =
            if is_relaxed || rate > SLOW { change * self.factor.max(1.0) } else { change * rate };
        let has_stalled = self.changes.iter().filter(|change| **change <= ROUND_OFF).count() > 10;
        (error <= CONVERGED || (has_stalled && change <= ROUND_OFF)).then_some(error)
    }
}
