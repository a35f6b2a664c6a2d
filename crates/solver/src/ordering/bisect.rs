//! The choice of a separator for one part.

use std::cmp::Reverse;
use std::ops::Range;

use super::cut::{Side, Tally};
use super::part::Part;
use super::planes::cut_by_plane;
use super::refine::refine;
use crate::graph::BreadthFirst;

/// A breadth-first level runs along the graph's own thinnest directions, which also makes later
/// cuts smaller, so it is preferred to a plane that is better by less than this factor.
const LEVEL_PREFERENCE: f64 = 1.05;

/// The side of each node, in the better of a cut at a breadth-first level and a cut by a plane.
pub(super) fn bisect(part: &mut Part) -> Vec<Side> {
    let mut search = BreadthFirst::new(part.len());
    let component = search.search(&part.links, 0);
    if component.len() < part.len() {
        return share_components(part, search, component);
    }
    let cost = |part: &Part, sides: &[Side]| part.weights_by_side(sides).cost();
    let mut cut_from_far_end = || {
        search.repeat_from_far_end(&part.links, component.clone());
        cut_at_level(part, &search)
    };
    let (first, second) = (cut_from_far_end(), cut_from_far_end());
    let mut level = if cost(part, &first) <= cost(part, &second) { first } else { second };
    refine(part, &mut level);
    let Some(mut plane) = cut_by_plane(part) else { return level };
    refine(part, &mut plane);
    if cost(part, &level) <= LEVEL_PREFERENCE * cost(part, &plane) { level } else { plane }
}

/// Takes the best level of a search as the separator (George and Liu). Some level holds the median
/// node, so one is always balanced.
fn cut_at_level(part: &Part, search: &BreadthFirst) -> Vec<Side> {
    let level_of = |node: u32| search.levels[node as usize];
    let total = part.weight();
    let mut weight_before = 0;
    let (mut best_level, mut least_cost) = (0, f64::INFINITY);
    for nodes in search.reached.chunk_by(|&a, &b| level_of(a) == level_of(b)) {
        let weight: usize =
            nodes.iter().map(|&node| usize::from(part.weights[node as usize])).sum();
        let cost = Tally::new(weight_before, total - weight_before - weight, weight).cost();
        if cost < least_cost {
            (best_level, least_cost) = (level_of(nodes[0]), cost);
        }
        weight_before += weight;
    }
    let side = |&level: &u32| {
        if level == best_level {
            Side::Separator
        } else if level > best_level {
            Side::Right
        } else {
            Side::Left
        }
    };
    search.levels.iter().map(side).collect()
}

/// Deals the components of a disconnected part to the two sides, the largest first. The `search`
/// has found only the `first`.
fn share_components(part: &Part, mut search: BreadthFirst, first: Range<usize>) -> Vec<Side> {
    let mut components = vec![first];
    for root in 0..part.len() {
        if !search.has_reached(root) {
            components.push(search.search(&part.links, root as u32));
        }
    }
    components.sort_by_key(|component| Reverse(component.len()));
    let mut sides = vec![Side::Left; part.len()];
    let mut counts = Tally::default();
    for component in components {
        let side = counts.lighter();
        counts[side] += component.len();
        for &node in &search.reached[component] {
            sides[node as usize] = side;
        }
    }
    sides
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_strip_is_cut_across_its_middle_even_without_points() {
        let mut strip = Example::grid(21, 4);
        strip.points.fill([0.0; 3]);
        let mut part = Part::whole(&strip);
        let sides = bisect(&mut part);
        assert!(part.is_separated_by(&sides));
        assert_eq!(part.weights_by_side(&sides), Tally::new(40, 40, 4));
    }

    #[test]
    fn separate_components_need_no_separator() {
        let mut part = Part::whole(&Example::from_links(&[1; 6], &[(0, 3), (1, 2), (2, 5)]));
        let sides = bisect(&mut part);
        assert!(part.is_separated_by(&sides));
        assert_eq!(part.weights_by_side(&sides), Tally::new(3, 3, 0));
    }
}
