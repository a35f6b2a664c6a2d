//! Warnings about models that solve, but probably not as their authors meant.
//!
//! Each says what Gusset took the model to mean, and its hint says what to type instead. A model
//! that is explicit draws none.

pub(crate) mod beyond_statics;
mod cases;
mod displacements;
mod duplicates;
mod european_axes;
mod hinges;
mod joints;
mod magnitudes;
pub(crate) mod masses;
mod near_misses;
mod proportions;
mod proximity;
mod restraints;
mod section_axes;
mod supports;
mod up;
mod uplift;
mod weight;

use crate::diagnostic::wording::listing;
use crate::system::Structure;
use crate::{Body, Diagnostic, Directions, ElementLoad, ElementRef, Model, Solution};

impl Model {
    /// Every warning that needs no solution: its own [`warnings`](Self::warnings), and those of the
    /// checks on its geometry, sections and loads. A [`Solution`](crate::Solution) has them all too.
    pub fn check(&self) -> Vec<Diagnostic> {
        [self.warnings(), &of_input(self), &of_geometry(self)].concat()
    }
}

/// Those that loads and properties can change.
pub(crate) fn of_input(model: &Model) -> Vec<Diagnostic> {
    let checks = [
        up::drawn_with_y_up,
        section_axes::strong_axis_named_y,
        section_axes::out_of_plumb,
        section_axes::held_sideways,
        european_axes::weak_axis_released,
        european_axes::local_z_as_down,
        sections_in_another_unit,
        magnitudes::weight_as_density,
        magnitudes::density_as_weight,
        weight::counted_twice,
        masses::without_weight,
        joints::loads_across_bars,
        beyond_statics::reversed_one_way_springs,
        cases::similar,
        cases::unused,
        cases::unused_spectra,
    ];
    checks
        .into_iter()
        .filter_map(|check| check(model))
        .chain(hinges::idle_rotations(model))
        .collect()
}

/// One slip spoils a member's proportions in several ways, so only the plainest sign is given.
fn sections_in_another_unit(model: &Model) -> Option<Diagnostic> {
    magnitudes::oversized_section(model).or_else(|| {
        if model.warnings().iter().any(|warning| warning.code() == "implausible-value") {
            return None;
        }
        proportions::lengths_in_another_unit(model)
            .or_else(|| proportions::inertia_in_another_unit(model))
    })
}

/// Those that depend only on where the nodes and elements lie.
pub(crate) fn of_geometry(model: &Model) -> Vec<Diagnostic> {
    let mut warnings = proximity::warnings(model);
    warnings.extend(duplicates::warnings(model));
    warnings.extend(joints::hinges_among_supports(model));
    warnings.extend(hinges::split_by_offsets(model));
    warnings.extend(supports::out_of_plane(model));
    warnings
}

/// Those that depend on which motions are free.
pub(crate) fn of_numbering(structure: Structure<'_>) -> Vec<Diagnostic> {
    let checks = [
        restraints::held_translations,
        restraints::shared_reactions,
        restraints::sliding_members,
        restraints::slight_kink,
        restraints::undeclared_ground,
    ];
    checks.into_iter().filter_map(|check| check(structure)).collect()
}

pub(crate) fn of_results(solution: &Solution<'_>) -> Vec<Diagnostic> {
    displacements::too_large(solution).into_iter().chain(uplift::from_beds(solution)).collect()
}

/// Whether it is a member that carries bending, unlike a pin-ended bar.
#[inline]
pub(crate) fn bends(element: ElementRef<'_>) -> bool {
    !(element.local_directions(0) & Directions::BENDING).is_empty()
        && element.body() != Body::Spring
}

/// Whether a force is put on it between its ends, other than its weight.
fn has_span_load(element: ElementRef<'_>) -> bool {
    let mut loads = element.loads();
    loads.any(|(_, load)| {
        matches!(load, ElementLoad::Point { .. } | ElementLoad::Distributed { .. })
    })
}

/// "element a", or "elements a and b".
fn named(elements: &[ElementRef<'_>]) -> String {
    listing("element", &elements.iter().map(|element| element.id()).collect::<Vec<_>>())
}

fn at_element(warning: Diagnostic, element: ElementRef<'_>) -> Diagnostic {
    warning.at(element.id()).at("elements")
}

/// A warning for each of the first few places, and one that counts the rest.
fn for_each_place<T>(places: &[T], warning: impl Fn(&T) -> Diagnostic) -> Vec<Diagnostic> {
    for_the_first_few(places, "places", warning)
}

/// The same for things of any name.
pub(crate) fn for_the_first_few<T>(
    places: &[T],
    plural: &str,
    warning: impl Fn(&T) -> Diagnostic,
) -> Vec<Diagnostic> {
    const SHOWN: usize = 5;
    let mut warnings: Vec<Diagnostic> = places.iter().take(SHOWN).map(&warning).collect();
    if let Some(next) = places.get(SHOWN) {
        let message = format!("the same holds in {} more {plural}", places.len() - SHOWN);
        warnings.push(Diagnostic::new(warning(next).code(), message));
    }
    warnings
}
