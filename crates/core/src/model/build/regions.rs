//! The region that gives a group, and the nodes that just miss it.

use crate::diagnostic::wording::{listing, rounded};
use crate::model::Model;
use crate::vector::{self, Vec3};
use crate::{Diagnostic, keys};

/// A node within this fraction of the model's size of a region lies in it.
const IN_REGION: f64 = 1e-6;
/// One that misses it by less than this fraction of its shortest element was meant to. A roof's fall
/// is at least twice as much.
const NEAR_MISS: f64 = 5e-3;

/// A box, which is unbounded along the axes that were not given.
#[derive(Clone, Copy)]
pub(super) struct Region {
    low: Vec3,
    high: Vec3,
    margin: f64,
}

impl Region {
    pub fn everywhere(model: &Model) -> Self {
        let margin = IN_REGION * model.diagonal();
        Self { low: [f64::NEG_INFINITY; 3], high: [f64::INFINITY; 3], margin }
    }

    pub fn bound(&mut self, axis: usize, [a, b]: [f64; 2]) {
        (self.low[axis], self.high[axis]) = (a.min(b), a.max(b));
    }

    pub fn contains(&self, point: Vec3) -> bool {
        (0..3).all(|axis| self.gap(point, axis) <= self.margin)
    }

    fn gap(&self, point: Vec3, axis: usize) -> f64 {
        (self.low[axis] - point[axis]).max(point[axis] - self.high[axis])
    }

    /// The axis along which a point just misses it.
    fn missed_axis(&self, point: Vec3, reach: f64) -> Option<usize> {
        if (0..3).any(|axis| self.gap(point, axis) > NEAR_MISS * reach) {
            return None;
        }
        let axis = (0..3).find(|axis| self.gap(point, *axis) > self.margin)?;
        // A range such as [0.001, 10] is meant to leave out the rounder coordinate beside it.
        let digits = |x: f64| (x.abs() as f32).to_string().len();
        let bound = point[axis].clamp(self.low[axis], self.high[axis]);
        let is_meant = self.low[axis] < self.high[axis] && digits(point[axis]) <= digits(bound);
        (!is_meant).then_some(axis)
    }

    /// A warning of the nodes that just miss it. `reach` is from [`Model::shortest_elements`].
    pub fn near_misses(&self, model: &Model, reach: &[f64]) -> Option<Diagnostic> {
        let missed =
            |node: usize| Some((node, self.missed_axis(model.positions[node], reach[node])?));
        let misses: Vec<(usize, usize)> = (0..reach.len()).filter_map(missed).collect();
        let &(first, axis) = misses.first()?;
        let ids = model.ids_of(misses.iter().map(|(node, _)| *node));
        let (name, point) = (keys::REGION[axis].name, model.positions[first]);
        let message = format!(
            "it leaves out {}, by only {} in {name}",
            listing("node", &ids),
            rounded(self.gap(point, axis))
        );
        let along = misses.iter().map(|(node, _)| model.positions[*node][axis]);
        let hint = format!(
            "if that is not meant, correct the coordinates or write {name} = [{}, {}]; if it is, list the group's `nodes`",
            along.clone().fold(self.low[axis], f64::min),
            along.fold(self.high[axis], f64::max)
        );
        Some(Diagnostic::new("near-miss", message).with_hint(hint).at(name).with_nodes(ids))
    }
}

impl Model {
    /// The length of each node's shortest element. A node that has none takes the model's shortest.
    pub(super) fn shortest_elements(&self) -> Vec<f64> {
        let mut reach = vec![f64::INFINITY; self.positions.len()];
        for element in self.elements().filter(|element| !self.records[element.index()].is_broken())
        {
            for pair in element.node_indices().windows(2) {
                let (a, b) = (pair[0] as usize, pair[1] as usize);
                let length = vector::distance(self.positions[a], self.positions[b]);
                if length > 0.0 {
                    (reach[a], reach[b]) = (reach[a].min(length), reach[b].min(length));
                }
            }
        }
        let shortest = reach.iter().copied().fold(self.diagonal(), f64::min);
        reach.iter_mut().filter(|reach| reach.is_infinite()).for_each(|reach| *reach = shortest);
        reach
    }
}
