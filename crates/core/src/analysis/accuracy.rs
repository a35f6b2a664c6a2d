//! Checks each solution by its residual, refines it where that helps, and counts its good digits.

use super::deformation::Weighting;
use super::forcing::Forcing;
use super::system::{Context, Descent, System};
use crate::diagnostic::shorten;
use crate::matrix::{add_scaled, largest};
use crate::results::CaseResult;
use crate::{Diagnostic, Error};

/// Relative errors: below the first, refinement has nothing to add; above the second, users are
/// warned; above the third, the result is refused.
const NEGLIGIBLE: f64 = 1e-10;
const DOUBTFUL: f64 = 1e-6;
const USELESS: f64 = 0.05;

/// One case's solution, with its checks.
pub(crate) struct Checked {
    x: Vec<f64>,
    u: Vec<f64>,
    unbalanced: Vec<f64>,
    /// The largest unbalanced force at a free coordinate, relative to the loads and reactions.
    pub residual: f64,
    /// The relative error in member forces that storing the displacements as doubles leaves.
    round_off: f64,
    /// The estimated relative error of the displacements.
    displacement_error: f64,
    /// The force that errors are relative to.
    scale: f64,
}

impl Checked {
    pub fn new(
        context: Context<'_>,
        diagonal: &[f64],
        forcing: &Forcing,
        x: Vec<f64>,
        displacement_error: f64,
    ) -> Self {
        let Context { model, deformations, reduction, .. } = context;
        let coordinates = forcing.coordinates(&x);
        let u = reduction.expand(&coordinates);
        let unbalanced = forcing.unbalanced(model, deformations, reduction, Some(&u));
        let as_force = |at: usize| unbalanced[at] / context.arm(at);
        let mut scale = forcing.largest_force.max(largest(reduction.restrained().map(as_force)));
        if forcing.largest_force == 0.0 {
            // Heat or settlement may cause no force at all. Errors are then judged against the
            // force it would take to deform the softest element as far.
            scale =
                scale.max(deformations.stiffness_range()[0].1 * movement(context, &coordinates));
        }
        let relative = |force: f64| if force == 0.0 { 0.0 } else { force / scale };
        let residual = relative(largest(reduction.free().map(as_force)));
        let round_off = relative(
            f64::EPSILON
                * largest(reduction.free().map(|at| diagonal[at] * x[at] / context.arm(at))),
        );
        Self { x, u, unbalanced, residual, round_off, displacement_error, scale }
    }

    /// The estimated relative error of the results.
    pub fn error(&self) -> f64 {
        largest([self.residual, self.round_off, self.displacement_error])
    }

    /// Corrects the solution until that stops paying. `solver_error` is what one solution leaves.
    pub fn refined(
        mut self,
        context: Context<'_>,
        system: &mut System,
        forcing: &Forcing,
        solver_error: f64,
    ) -> Result<Self, Error> {
        // An iteration leaves the error that its tolerance allows, which says nothing against it.
        let tolerated = if system.iterations > 0 { DOUBTFUL } else { NEGLIGIBLE };
        if solver_error < tolerated
            && self.residual <= (100.0 * NEGLIGIBLE).max(10.0 * self.round_off)
        {
            return Ok(self);
        }
        let (mut descent, mut previous) = (Descent::default(), 1.0_f64);
        for _ in 0..30 {
            self.unbalanced.truncate(self.x.len());
            let correction = descent.step(context, system, Weighting::Elastic, self.unbalanced)?;
            add_scaled(&mut self.x, 1.0, &correction);
            let step =
                movement(context, &correction) / movement(context, &self.x).max(f64::MIN_POSITIVE);
            // With a good solver the next step would be far smaller. With a poor one, a single
            // small step proves nothing.
            let error = if solver_error < 1e-2 {
                step * 100.0 * solver_error.max(1e-6)
            } else {
                step.max(previous)
            };
            self = Self::new(context, &system.diagonal, forcing, self.x, error);
            if error < NEGLIGIBLE || !error.is_finite() {
                break;
            }
            previous = step;
        }
        Ok(self)
    }

    pub fn into_result(
        self,
        context: Context<'_>,
        diagonal: &[f64],
        forcing: &Forcing,
    ) -> CaseResult {
        let force_noise =
            self.scale * (10.0 * self.residual.max(self.round_off)).clamp(1e-11, 1e-3);
        // If nothing really moves, the stiffest coordinate shows what round-off in the loads would do.
        let stiffest =
            largest(diagonal.iter().enumerate().map(|(at, k)| k / context.arm(at).powi(2)));
        let from_loads = if stiffest > 0.0 { 1e-13 * self.scale / stiffest } else { 0.0 };
        CaseResult {
            noise: [force_noise, from_loads.max(1e-11 * movement(context, &self.x))],
            reactions: forcing.reactions(
                context.model,
                context.reduction,
                &self.u,
                &self.unbalanced,
            ),
            loads: forcing.resultant(context.model),
            work: crate::matrix::dot(&forcing.applied, &self.u),
            displacements: self.u,
        }
    }
}

fn movement(context: Context<'_>, x: &[f64]) -> f64 {
    largest(x.iter().enumerate().map(|(at, value)| value * context.arm(at)))
}

/// Refuses results with this relative `error`, warns of them, or lets them pass.
pub(crate) fn judge(context: Context<'_>, error: f64) -> Result<Option<Diagnostic>, Error> {
    if error <= DOUBTFUL {
        return Ok(None);
    }
    let (cause, hint) = likely_cause(context);
    let verdict = |loss: String| {
        Diagnostic::new("ill-conditioned", format!("{loss}: {cause}")).with_hint(hint)
    };
    if error > USELESS {
        return Err(Error::unfinished(verdict(
            "round-off would leave no good digit in the results".into(),
        )));
    }
    let digits = (-error.log10()).floor() as u32;
    Ok(Some(verdict(format!(
        "round-off leaves only about {digits} good digit{} in some results",
        if digits == 1 { "" } else { "s" }
    ))))
}

fn likely_cause(context: Context<'_>) -> (String, &'static str) {
    let [soft, stiff] = context.deformations.stiffness_range();
    let contrast = stiff.1 / soft.1;
    let name = |group: usize| match group < context.model.elements().len() {
        true => format!("element {}", shorten(context.model.element_at(group).id())),
        false => "a support spring".to_owned(),
    };
    if contrast < 1e7 {
        let cause = "the structure is very slender, finely divided, or near a mechanism".to_owned();
        (
            cause,
            "brace it, or use fewer, longer members: one member gives exact results along its whole length",
        )
    } else if soft.0 == stiff.0 {
        let cause =
            format!("{} is {contrast:.0e} times stiffer in one way than in another", name(soft.0));
        (cause, "give it real section properties")
    } else {
        let cause =
            format!("{} is {contrast:.0e} times stiffer than {}", name(stiff.0), name(soft.0));
        (
            cause,
            "model a rigid part with a `rigid` constraint or an `offset`, and a hinge with a `release`",
        )
    }
}
