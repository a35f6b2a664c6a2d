//! The largest translation anywhere in a buckled shape.

use std::ops::Range;

use rayon::prelude::*;

use crate::numerics::largest;
use crate::results::modes::ModeSet;
use crate::{Diagnostic, Diagram, ElementResult, Polynomial, Quantity, Solution, checks, vector};

/// A piece of a diagram has at most a wave, so between this many samples it rises by under 2%.
const SAMPLES: usize = 16;
const RISE_BETWEEN_SAMPLES: f64 = 1.05;
/// Each leaves two thirds of the interval around a peak, whose height is then known to the last digits.
const SEARCH_STEPS: usize = 40;

/// That of each mode of a set.
pub(super) fn largest_translations(
    solution: &Solution<'_>,
    set: &ModeSet,
) -> Result<Vec<f64>, Diagnostic> {
    let model = solution.model();
    let of_nodes = |mode: &crate::results::modes::Mode| {
        largest(
            model
                .nodes()
                .map(|node| vector::norm(vector::split(node.gather(&mode.state.displacements)).0)),
        )
    };
    let at_nodes: Vec<f64> = set.modes.iter().map(of_nodes).collect();
    let of_element = |result: &mut ElementResult, element: usize| {
        let mut found = at_nodes.clone();
        for segment in
            model.element_at(element).segments().filter(|segment| checks::bends(*segment))
        {
            let modal = set.basis.expand(solution, segment, result)?;
            for (mode, found) in set.modes.iter().zip(&mut found) {
                set.recover(mode, solution.shape(set, mode), segment, &modal, result);
                *found = along_member(result, *found);
            }
        }
        Ok(found)
    };
    (0..model.elements().len()).into_par_iter().map_init(ElementResult::new, of_element).try_reduce(
        || at_nodes.clone(),
        |a, b| Ok(a.into_iter().zip(b).map(|(a, b)| a.max(b)).collect()),
    )
}

/// The larger of what was `found` elsewhere and the largest translation along a member.
fn along_member(result: &ElementResult, mut found: f64) -> f64 {
    let components = [Quantity::DX, Quantity::DY, Quantity::DZ];
    let diagrams: Vec<&Diagram> =
        components.iter().filter_map(|it| result.diagram(it.name)).collect();
    for Range { start, end } in Diagram::common_stretches(diagrams.iter().copied()) {
        let parts: Vec<Polynomial> =
            diagrams.iter().map(|diagram| diagram.between(start, end)).collect();
        let size = |x: f64| parts.iter().map(|part| part.at(x).powi(2)).sum::<f64>().sqrt();
        let spacing = (end - start) / SAMPLES as f64;
        for place in (0..=SAMPLES).map(|at| at as f64 * spacing) {
            if size(place) * RISE_BETWEEN_SAMPLES <= found {
                continue;
            }
            let (mut low, mut high) =
                ((place - spacing / 2.0).max(0.0), (place + spacing / 2.0).min(end - start));
            found = found.max(size(low)).max(size(high));
            if size(low + 1e-3 * spacing) <= size(low) || size(high - 1e-3 * spacing) <= size(high)
            {
                continue;
            }
            for _ in 0..SEARCH_STEPS {
                let third = (high - low) / 3.0;
                if size(low + third) < size(high - third) {
                    low += third;
                } else {
                    high -= third;
                }
            }
            found = found.max(size(low));
        }
    }
    found
}
