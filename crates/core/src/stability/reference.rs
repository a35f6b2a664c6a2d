//! The first-order state that buckling and a preload start from, and the structure in that state.

use super::one_way::FirstOrder;
use crate::diagnostic::wording::shorten;
use crate::results::{OneWayPart, Recipe};
use crate::statics::nonlinear::names_of;
use crate::statics::{Phases, Prepared};
use crate::system::numbering::RigidArms;
use crate::system::solver::Purpose;
use crate::{Diagnostic, Error, Method, Model, Response, Solution, checks};

/// A structure, with the one-way parts that some state leaves out.
struct StructureInState {
    prepared: Prepared,
    left_out: Vec<OneWayPart>,
}

/// Gives the structure in the state of one response after another, with no new work while that stays the same.
pub(crate) struct Structures {
    pub method: Method,
    /// How many modes will be sought.
    pub count: usize,
    latest: Option<StructureInState>,
}

impl Structures {
    pub fn new(method: Method, count: usize) -> Self {
        Self { method, count, latest: None }
    }

    /// The first-order response to each of the `recipes`.
    pub fn solve<'m>(
        &mut self,
        model: &'m Model,
        recipes: Vec<Recipe<'m>>,
        phases: &mut Phases,
    ) -> Result<Solution<'m>, Error> {
        let mut solution = if model.has_one_way_parts() {
            let outcome = "here they all count as acting, which overstates the stiffness if only some can act at a time";
            FirstOrder::new(model, recipes, self.method, outcome, phases)?.solution
        } else {
            let mut prepared =
                Prepared::new(model, &[], self.method, Purpose::Modes(self.count), phases)?;
            let arms = RigidArms::new(model, &prepared.reduction)?;
            let mut solution = prepared.solve(model, &[], arms.as_ref(), phases)?;
            self.latest = Some(StructureInState { prepared, left_out: Vec::new() });
            solution.recipes = recipes;
            solution
        };
        let with_recipes = solution.responses().zip(&solution.recipes);
        let touching =
            with_recipes.filter_map(|(response, recipe)| touching(response, recipe)).collect();
        let spectra =
            solution.recipes.iter().filter_map(|recipe| left_out_spectrum(model, recipe)).collect();
        let families: [Vec<Diagnostic>; 2] = [touching, spectra];
        for warnings in families {
            solution.warnings.extend(checks::for_the_first_few(
                &warnings,
                "cases or combinations",
                Diagnostic::clone,
            ));
        }
        Ok(solution)
    }

    /// The structure in the state of `response`, with K assembled.
    pub fn under(
        &mut self,
        response: Response<'_>,
        phases: &mut Phases,
    ) -> Result<&mut Prepared, Error> {
        let model = response.solution().model();
        let left_out = response.parts().map(|parts| parts.left_out()).unwrap_or_default();
        let structure = match self.latest.take().filter(|latest| latest.left_out == left_out) {
            Some(latest) => latest,
            None => {
                let mut prepared = Prepared::new(
                    model,
                    &left_out,
                    self.method,
                    Purpose::Modes(self.count),
                    phases,
                )?;
                if let Some(motion) = prepared.free_motion(model, phases)? {
                    return Err(motion.refusal(model));
                }
                StructureInState { prepared, left_out }
            }
        };
        Ok(&mut self.latest.insert(structure).prepared)
    }
}

fn touching(response: Response<'_>, recipe: &Recipe<'_>) -> Option<Diagnostic> {
    let touching = &response.parts().filter(|parts| !parts.touching.is_empty())?.touching;
    let message = format!(
        "in {}, there is neither force nor slack in {}; here that counts as acting both ways, which may overstate the stiffness",
        recipe.subject(),
        names_of(response.solution().model(), touching, false)
    );
    Some(
        Diagnostic::new("free-play", message)
            .with_hint("a small sideways load, or some pretension, decides the state"),
    )
}

fn left_out_spectrum(model: &Model, recipe: &Recipe<'_>) -> Option<Diagnostic> {
    let (spectrum, _) = recipe.spectra.first()?;
    let message = format!(
        "only the static loads of {} count here, and not the spectrum {}",
        recipe.subject(),
        shorten(&model.spectra()[*spectrum].name)
    );
    Some(Diagnostic::new("static-part", message).at(recipe.name).at("combinations"))
}
