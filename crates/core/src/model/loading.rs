//! A model's loads, cases, combinations and envelopes, indexed for the analysis.

use super::ids::Ids;
use crate::ElementLoad;

/// One entry of a model's loads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Load {
    /// Its position among the model's [`cases`](crate::Model::cases).
    pub case: usize,
    /// What it does.
    pub action: Action,
    pub(crate) pattern_part: Option<u32>,
}

impl Load {
    /// Whether it is a part of a pattern load.
    pub fn is_pattern(&self) -> bool {
        self.pattern_part.is_some()
    }
}

/// What a load belongs to.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Owner {
    pub case: usize,
    /// Its position among the parts of all the pattern loads, if it is in one.
    pub pattern_part: Option<u32>,
}

/// The share of a pattern load that falls on one element or node. In envelopes it acts or not.
pub(crate) struct PatternPart {
    pub case: usize,
    /// The position of the pattern load in the input.
    pub entry: usize,
    /// The positions of its loads in the model.
    pub loads: Vec<u32>,
}

/// What a load does, and to which nodes or elements, given by their positions in the model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Action {
    /// Forces and moments `fx` to `mz` on each node, in global axes.
    Force(Vec<usize>, [f64; 6]),
    /// Motions `ux` to `rz` of each node's support, in the support's axes.
    Settlement(Vec<usize>, [f64; 6]),
    /// A load on each element.
    OnElements(Vec<usize>, Box<ElementLoad>),
    /// A load on every element that has a density.
    OnMass(Box<ElementLoad>),
}

/// A sum of factored load cases. Any combinations that it names are written out as theirs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Combination {
    /// Its name.
    pub name: String,
    /// The position of each case among the model's cases, with its factor, in order of position.
    pub factors: Vec<(usize, f64)>,
    /// The position of each spectrum among the model's, with its factor. Only envelopes take them in.
    pub spectra: Vec<(usize, f64)>,
}

/// Some cases and combinations, over which each result has a least and a greatest value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NamedEnvelope {
    /// Its name.
    pub name: String,
    /// The positions of its cases among the model's, in order.
    pub cases: Vec<usize>,
    /// The positions of its combinations among the model's, in order.
    pub combinations: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Loading {
    pub loads: Vec<Load>,
    /// The position in the input of each load's entry.
    pub entries: Vec<usize>,
    /// The positions, in order, of the loads that are `self_weight`.
    pub(super) self_weights: Vec<usize>,
    pub(super) cases: Ids,
    pub combinations: Vec<Combination>,
    pub envelopes: Vec<NamedEnvelope>,
    pub limit_states: Vec<NamedEnvelope>,
    pub pattern_parts: Vec<PatternPart>,
    /// The cases that count as mass, each with its factor.
    pub(super) mass_from: Vec<(usize, f64)>,
    /// The loads of element e are `by_element[first[e]..first[e + 1]]`. Empty if no element has any.
    first: Vec<usize>,
    by_element: Vec<u32>,
    on_mass: Vec<u32>,
    /// The loads of each case.
    pub by_case: Vec<Vec<u32>>,
}

impl Loading {
    /// Whether the load at this position takes its direction from the model's `up`.
    pub fn follows_up(&self, load: usize) -> bool {
        self.self_weights.binary_search(&load).is_ok()
    }

    /// The position of a part of a pattern load among the load sets, which are the cases and then
    /// those parts. Each set is one right-hand side, and factors may be put on any.
    #[inline]
    pub fn set_of_part(&self, part: usize) -> usize {
        self.cases.len() + part
    }

    /// The part that the load set at this position is; `None` for a case.
    pub fn part_of_set(&self, set: usize) -> Option<&PatternPart> {
        self.pattern_parts.get(set.checked_sub(self.cases.len())?)
    }

    /// The positions of the loads in a load set.
    pub fn loads_of_set(&self, set: usize) -> &[u32] {
        self.part_of_set(set).map_or_else(|| &self.by_case[set], |part| &part.loads)
    }

    /// Builds the indexes, once every load is in.
    pub fn index(&mut self, element_count: usize) {
        self.by_case = vec![Vec::new(); self.cases.len()];
        let mut pairs = Vec::new();
        for (at, load) in self.loads.iter().enumerate() {
            self.by_case[load.case].push(at as u32);
            match &load.action {
                Action::OnElements(elements, _) => {
                    pairs.extend(elements.iter().map(|e| (*e as u32, at as u32)))
                }
                Action::OnMass(_) => self.on_mass.push(at as u32),
                _ => {}
            }
        }
        if pairs.is_empty() {
            return;
        }
        pairs.sort_unstable();
        self.first = vec![0; element_count + 1];
        pairs.iter().for_each(|(element, _)| self.first[*element as usize + 1] += 1);
        (0..element_count).for_each(|element| self.first[element + 1] += self.first[element]);
        self.by_element = pairs.into_iter().map(|(_, load)| load).collect();
    }

    #[inline]
    pub fn on_element(
        &self,
        element: usize,
        has_density: bool,
    ) -> impl Iterator<Item = (Owner, &ElementLoad)> + Clone {
        let own = self
            .first
            .get(element..element + 2)
            .map_or(&[][..], |ends| &self.by_element[ends[0]..ends[1]]);
        let weight = if has_density { &self.on_mass[..] } else { &[] };
        own.iter().chain(weight).filter_map(|at| {
            let load = &self.loads[*at as usize];
            match &load.action {
                Action::OnElements(_, on_element) | Action::OnMass(on_element) => Some((
                    Owner { case: load.case, pattern_part: load.pattern_part },
                    &**on_element,
                )),
                _ => None,
            }
        })
    }
}
