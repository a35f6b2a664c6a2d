//! Finds the few results that make the outline of an envelope, however many it has.

use gusset_core::{Diagram, ElementResult, Extremes};

/// So few diagrams are all drawn.
const FEW: usize = 4;
/// Diagrams are compared at the ends of this many equal steps, and at their first this many breaks.
const STEPS: usize = 48;
/// How far to each side of a break they are compared, as a fraction of their length.
const BESIDE: f64 = 1e-9;

/// Marks the first of the least and of the greatest of some `values`.
fn mark_outermost(values: impl Iterator<Item = f64>, is_kept: &mut [bool]) {
    let mut extremes = Extremes::EMPTY;
    values.enumerate().for_each(|(at, value)| extremes.include(at as f64, value));
    is_kept[extremes.x_min as usize] = true;
    is_kept[extremes.x_max as usize] = true;
}

/// Whether each of some diagrams of one member is the least or the greatest anywhere. Those that have
/// the extremes are always found; one that leads only between two of the places tried may not be.
pub(crate) fn on_outline(diagrams: &[&Diagram]) -> Vec<bool> {
    let mut is_kept = vec![diagrams.len() <= FEW; diagrams.len()];
    if diagrams.len() <= FEW {
        return is_kept;
    }
    let length = diagrams[0].length();
    let mut breaks: Vec<f64> =
        diagrams.iter().flat_map(|it| it.pieces()).map(|piece| piece.start).collect();
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    let beside =
        breaks.iter().skip(1).take(STEPS).flat_map(|x| [x - BESIDE * length, x + BESIDE * length]);
    for x in (0..=STEPS).map(|step| length * step as f64 / STEPS as f64).chain(beside) {
        mark_outermost(diagrams.iter().map(|diagram| diagram.at(x)), &mut is_kept);
    }
    let extremes: Vec<Extremes> = diagrams.iter().map(|diagram| diagram.extremes()).collect();
    mark_outermost(extremes.iter().map(|it| it.min), &mut is_kept);
    mark_outermost(extremes.iter().map(|it| it.max), &mut is_kept);
    is_kept
}

/// Keeps those of one element's `results` that are on the outline of a diagram, or that have the least
/// or the greatest of any other result.
pub(crate) fn governing(results: &[ElementResult]) -> Vec<ElementResult> {
    let mut is_kept = vec![false; results.len()];
    for (quantity, _) in results[0].diagrams() {
        let diagrams: Option<Vec<&Diagram>> =
            results.iter().map(|it| it.diagram(quantity.name)).collect();
        let marks = diagrams.map_or(vec![true; results.len()], |diagrams| on_outline(&diagrams));
        is_kept.iter_mut().zip(marks).for_each(|(is_kept, mark)| *is_kept |= mark);
    }
    for (quantity, _) in results[0].values() {
        mark_outermost(
            results.iter().map(|it| it.value(quantity.name).unwrap_or(0.0)),
            &mut is_kept,
        );
    }
    let others =
        results[0].extremes().filter(|(quantity, _)| results[0].diagram(quantity.name).is_none());
    for (quantity, _) in others {
        let of = |result: &ElementResult| {
            result.extremes().find(|(it, _)| *it == quantity).map(|(_, it)| it)
        };
        let all: Vec<Extremes> = results.iter().filter_map(of).collect();
        mark_outermost(all.iter().map(|it| it.min), &mut is_kept);
        mark_outermost(all.iter().map(|it| it.max), &mut is_kept);
    }
    results
        .iter()
        .zip(is_kept)
        .filter(|(_, is_kept)| *is_kept)
        .map(|(result, _)| result.clone())
        .collect()
}
