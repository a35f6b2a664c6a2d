//! A bed that holds a ground beam down, which soil cannot do.

use rayon::prelude::*;

use super::{at_element, named};
use crate::diagnostic::wording::rounded;
use crate::{
    Body, Diagnostic, Dimension, Direction, ElementRef, ElementResult, Quantity, Response, Solution,
};

/// A pull below this fraction of the greatest push is let pass. Beside a lone load, a long weightless beam
/// pulls by 4.3%, or by 6.7% if the load is at its end, and a little weight holds that down.
const NOTICEABLE: f64 = 0.1;
/// A bed lies under its member if it acts within 30° of the vertical. That of a pile does not.
const COSINE_FROM_VERTICAL: f64 = 0.866;

/// A member that lies on its bed.
struct GroundBeam<'m> {
    element: ElementRef<'m>,
    pressure: Quantity,
    /// Whether a positive pressure acts upward.
    points_up: bool,
}

/// The greatest forces per length of a bed, upward and downward.
#[derive(Clone, Copy, Default)]
struct Pressures {
    push: f64,
    pull: f64,
}

impl<'m> GroundBeam<'m> {
    fn of(element: ElementRef<'m>) -> Option<Self> {
        let bed = element.bed_directions();
        let across = [(Direction::Uy, Quantity::BED_Y), (Direction::Uz, Quantity::BED_Z)];
        across.into_iter().filter(|(it, _)| bed.contains(*it)).find_map(|(direction, pressure)| {
            let Body::Line(line) = element.body() else { return None };
            let rise = line.axes.0[direction.axis()][element.model().up()];
            (rise.abs() > COSINE_FROM_VERTICAL).then_some(Self {
                element,
                pressure,
                points_up: rise > 0.0,
            })
        })
    }

    /// Over every arrangement of any pattern loads.
    fn pressures(&self, response: Response<'_>, result: &mut ElementResult) -> Pressures {
        let mut found = Pressures::default();
        for bound in response.bounds() {
            bound.recover(self.element, result);
            let Some(diagram) = result.diagram(self.pressure.name) else { continue };
            let range = diagram.extremes();
            let (push, pull) =
                if self.points_up { (range.max, -range.min) } else { (-range.min, range.max) };
            found = Pressures { push: found.push.max(push), pull: found.pull.max(pull) };
        }
        found
    }
}

/// Of the first combination in which one lifts, or the first case where there are no combinations.
pub(super) fn from_beds(solution: &Solution<'_>) -> Option<Diagnostic> {
    let model = solution.model();
    if !solution.statistics().rests_on_bed {
        return None;
    }
    let beams: Vec<GroundBeam<'_>> = model.elements().filter_map(GroundBeam::of).collect();
    let is_whole_load =
        |response: &Response<'_>| response.is_combination() || model.combinations().is_empty();
    let responses = solution.responses().zip(&solution.recipes);
    responses.filter(|(response, _)| is_whole_load(response)).find_map(|(response, recipe)| {
        let of_beam = |result: &mut _, beam: &GroundBeam<'_>| beam.pressures(response, result);
        let pressures: Vec<Pressures> =
            beams.par_iter().map_init(ElementResult::new, of_beam).collect();
        let most = |of: fn(&Pressures) -> f64| pressures.iter().map(of).fold(0.0, f64::max);
        let (push, pull) = (most(|it| it.push), most(|it| it.pull));
        let least = (NOTICEABLE * push).max(response.round_off(Dimension::FORCE) / model.size());
        let lifting: Vec<ElementRef<'_>> = (beams.iter().zip(&pressures))
            .filter_map(|(beam, own)| (own.pull > least).then_some(beam.element))
            .collect();
        let first = *lifting.first()?;
        let message = format!(
            "in {}, the foundation holds {} down, with a pull per length of up to {}; its greatest push is {}",
            recipe.subject(),
            named(&lifting),
            rounded(pull),
            rounded(push)
        );
        let hint = "soil cannot pull: add the weight that holds it down, or let it lift off `one_way` springs at nodes along it";
        Some(at_element(Diagnostic::new("bed-pulls", message).with_hint(hint), first))
    })
}
