//! First-order equilibrium with one-way parts, under one set of loads at a time.

use std::sync::Arc;

use gusset_solver::{Method, memory};

use crate::results::Recipe;
use crate::statics::Phases;
use crate::statics::accuracy::Accuracy;
use crate::statics::nonlinear::{Nonlinear, Trial};
use crate::{Diagnostic, Error, Model, Solution, checks};

/// The vectors over all directions that are kept for each set of loads.
const VECTORS_PER_LOAD: usize = 4;

/// Each combination, or each case where there are none.
pub(crate) fn solve<'m>(
    model: &'m Model,
    method: Method,
    phases: &mut Phases,
) -> Result<Solution<'m>, Error> {
    let outcome = "the results are those of least displacement";
    Ok(FirstOrder::new(model, Recipe::chosen(model, None)?, method, outcome, phases)?.solution)
}

/// Some sets of loads, each solved on its own.
pub(super) struct FirstOrder<'m> {
    pub nonlinear: Nonlinear<'m>,
    pub trials: Vec<Trial<'m>>,
    /// It has a state for each trial.
    pub solution: Solution<'m>,
}

impl<'m> FirstOrder<'m> {
    /// Where slack parts leave a motion free, a warning says so, and that this `outcome` follows.
    pub fn new(
        model: &'m Model,
        recipes: Vec<Recipe<'m>>,
        method: Method,
        outcome: &str,
        phases: &mut Phases,
    ) -> Result<Self, Error> {
        memory::require(
            "the results",
            (size_of::<f64>() * VECTORS_PER_LOAD * model.dof_count() * recipes.len()) as u64,
        )?;
        let mut nonlinear = Nonlinear::new(model, method, phases)?;
        let (reduction, statistics) =
            (Arc::clone(&nonlinear.standard), nonlinear.statistics.clone());
        let mut solution = Solution::new(model, reduction, nonlinear.warnings.clone(), statistics);
        let (mut trials, mut free_play, mut worst) = (Vec::new(), Vec::new(), Accuracy::default());
        let (progress, count) = (phases.progress(), recipes.len());
        let solved = phases.run("solve", || {
            for (done, recipe) in recipes.into_iter().enumerate() {
                progress("solve", done as f64 / count as f64);
                let trial = nonlinear.first_order(recipe.clone())?;
                let (mut state, mut accuracy) = nonlinear.state(&trial, None)?;
                if let Some(motion) = nonlinear.free_motion(&mut state.parts)? {
                    free_play.push(nonlinear.warning_of(&trial, &state.parts, &motion, outcome));
                    // Along that motion, round-off is no error.
                    accuracy.displacement = 0.0;
                }
                worst = worst.or_worse(accuracy);
                solution.push(recipe, state);
                trials.push(trial);
            }
            nonlinear.verdict(worst)
        });
        let warning = solved.map_err(|error| error.with_warnings(&nonlinear.warnings))?;
        solution.warnings.extend(checks::for_the_first_few(
            &free_play,
            "cases or combinations",
            Diagnostic::clone,
        ));
        solution.warnings.extend(warning);
        solution.statistics = nonlinear.statistics.clone();
        Ok(Self { nonlinear, trials, solution })
    }
}
