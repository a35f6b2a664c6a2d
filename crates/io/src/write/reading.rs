//! Results as flat lists of readings. Every format writes from these, so selection and the
//! envelope are worked out in one place.

use std::io;

use gusset_core::{
    Dimension, Direction, Directions, ElementRef, ElementResult, EndForce, Extremes, Model,
    Quantity, Response, Solution,
};

use crate::Selection;

/// The response to one case or combination, or the envelope over the combinations.
#[derive(Clone, Copy)]
pub(super) enum View<'s> {
    One(Response<'s>),
    Envelope(&'s Solution<'s>),
}

impl<'s> View<'s> {
    /// The cases, the combinations, and their envelope if there are any.
    pub fn all(solution: &'s Solution<'s>) -> impl Iterator<Item = Self> {
        solution
            .responses()
            .map(Self::One)
            .chain((solution.combinations().len() > 0).then_some(Self::Envelope(solution)))
    }

    pub fn model(self) -> &'s Model {
        match self {
            Self::One(response) => response.solution().model(),
            Self::Envelope(solution) => solution.model(),
        }
    }

    pub fn is_envelope(self) -> bool {
        matches!(self, Self::Envelope(_))
    }

    /// The name of the combination that governs a bound of the envelope.
    pub fn governing(self, bound: &Bound) -> &'s str {
        &self.model().combinations()[bound.by as usize].name
    }
}

/// A top-level group of results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Group {
    Displacements,
    Reactions,
    Equilibrium,
    Elements,
}

impl Group {
    pub const ALL: [Self; 4] =
        [Self::Displacements, Self::Reactions, Self::Equilibrium, Self::Elements];

    pub fn name(self) -> &'static str {
        ["displacements", "reactions", "equilibrium", "elements"][self as usize]
    }

    /// How many entries it has.
    pub fn len(self, model: &Model) -> usize {
        match self {
            Self::Displacements => model.nodes().len(),
            Self::Reactions => model.supports().len(),
            Self::Equilibrium => 2,
            Self::Elements => model.elements().len(),
        }
    }

    #[inline]
    pub fn id(self, model: &Model, entry: usize) -> &str {
        match self {
            Self::Displacements => model.node_at(entry).id(),
            Self::Reactions => model.node_at(model.supports()[entry].node).id(),
            Self::Equilibrium => ["loads", "reactions"][entry],
            Self::Elements => model.element_at(entry).id(),
        }
    }
}

/// Where within its entry a reading belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Slot {
    /// Directly in it.
    Plain,
    /// The force at the element's node at this position.
    End(usize),
    GlobalEnd(usize),
    Extremes,
    /// Stations come quantity by quantity.
    Station,
}

/// One end of a reading's range.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub value: f64,
    /// Where along the member, for extremes and stations.
    pub x: f64,
    /// In an envelope, the position of the combination that governs.
    pub by: u32,
}

/// One result. Outside extremes and envelopes its two bounds are the same.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reading {
    pub slot: Slot,
    pub name: &'static str,
    pub dimension: Dimension,
    /// Whether its sign tells tension from compression.
    pub is_bar_force: bool,
    pub min: Bound,
    pub max: Bound,
}

impl Reading {
    #[inline]
    fn new(slot: Slot, name: &'static str, dimension: Dimension, value: f64, x: f64) -> Self {
        let bound = Bound { value, x, by: 0 };
        Self { slot, name, dimension, is_bar_force: false, min: bound, max: bound }
    }

    fn of_extremes(name: &'static str, dimension: Dimension, extremes: Extremes) -> Self {
        let max = Bound { value: extremes.max, x: extremes.x_max, by: 0 };
        Self { max, ..Self::new(Slot::Extremes, name, dimension, extremes.min, extremes.x_min) }
    }

    /// Widens the range to take in `other`, whose bounds then count as governed by `by`.
    pub fn widen(&mut self, other: &Self, by: u32) {
        if other.min.value < self.min.value {
            self.min = Bound { by, ..other.min };
        }
        if other.max.value > self.max.value {
            self.max = Bound { by, ..other.max };
        }
    }
}

/// Reads entry after entry, with storage that it reuses.
pub(super) struct Reader<'a> {
    selection: &'a Selection,
    /// Whether to show what is only round-off as zero.
    cleans: bool,
    keeps_ends: [bool; 2],
    result: ElementResult,
    readings: Vec<Reading>,
    envelope: Vec<Reading>,
    /// The largest reading of each dimension in the entry being cleaned.
    largest: Vec<(Dimension, f64)>,
}

impl<'a> Reader<'a> {
    pub fn new(selection: &'a Selection) -> Self {
        Self {
            selection,
            cleans: false,
            keeps_ends: ["end_forces", "global_end_forces"]
                .map(|group| selection.keeps_of_element(group)),
            result: if selection.may_keep_diagrams() {
                ElementResult::new()
            } else {
                ElementResult::without_diagrams()
            },
            readings: Vec::new(),
            envelope: Vec::new(),
            largest: Vec::new(),
        }
    }

    /// A reader for people, to whom round-off is zero.
    pub fn cleaning(selection: &'a Selection) -> Self {
        Self { cleans: true, ..Self::new(selection) }
    }

    /// The readings of one entry of a group.
    #[inline]
    pub fn read(&mut self, view: View<'_>, group: Group, entry: usize) -> io::Result<&[Reading]> {
        let solution = match view {
            View::One(response) => {
                return self.read_one(response, group, entry).map(|()| &self.readings[..]);
            }
            View::Envelope(solution) => solution,
        };
        for (at, response) in solution.combinations().enumerate() {
            self.read_one(response, group, entry)?;
            if at == 0 {
                self.envelope.clone_from(&self.readings);
            } else if self.envelope.len() != self.readings.len() {
                return Err(io::Error::other(format!(
                    "element {} gives different results under different loads",
                    group.id(view.model(), entry)
                )));
            }
            self.envelope
                .iter_mut()
                .zip(&self.readings)
                .for_each(|(range, reading)| range.widen(reading, at as u32));
        }
        Ok(&self.envelope)
    }

    #[inline]
    fn read_one(&mut self, response: Response<'_>, group: Group, entry: usize) -> io::Result<()> {
        let model = response.solution().model();
        self.readings.clear();
        match group {
            Group::Displacements => {
                let (node, reading) = (model.node_at(entry), |d: Direction, value| {
                    Reading::new(Slot::Plain, d.name(), d.motion_dimension(), value, 0.0)
                });
                let motion = response.displacement(node);
                self.readings.extend(
                    node.directions()
                        .iter()
                        .map(|direction| reading(direction, motion[direction.index()])),
                );
            }
            Group::Reactions => {
                let node = model.node_at(model.supports()[entry].node);
                push_forces(
                    &mut self.readings,
                    Slot::Plain,
                    node.directions(),
                    response.reaction(node),
                );
            }
            Group::Equilibrium => {
                let sums = response.equilibrium();
                push_forces(
                    &mut self.readings,
                    Slot::Plain,
                    model.space().directions(),
                    [sums.loads, sums.reactions][entry],
                );
            }
            Group::Elements => self.read_element(response, model.element_at(entry)),
        }
        if let Some(reading) = self
            .readings
            .iter()
            .find(|reading| !(reading.min.value + reading.max.value).is_finite())
        {
            return Err(io::Error::other(format!(
                "`{}` of {} in {} is not finite",
                reading.name,
                group.id(model, entry),
                group.name()
            )));
        }
        if self.cleans {
            self.clean(response, group, entry);
        }
        Ok(())
    }

    fn read_element(&mut self, response: Response<'_>, element: ElementRef<'_>) {
        let Self { selection, result, readings, keeps_ends, .. } = self;
        response.recover(element, result);
        let values = result
            .values()
            .iter()
            .filter(|(quantity, _)| selection.keeps_of_element(quantity.name));
        readings.extend(values.map(|(quantity, value)| Reading {
            is_bar_force: *quantity == Quantity::AXIAL,
            ..Reading::new(Slot::Plain, quantity.name, quantity.dimension, *value, 0.0)
        }));
        let mut push_ends = |slot: fn(usize) -> Slot, ends: &mut dyn Iterator<Item = EndForce>| {
            ends.enumerate()
                .for_each(|(at, end)| push_forces(readings, slot(at), end.directions, end.values));
        };
        if keeps_ends[0] {
            push_ends(Slot::End, &mut result.end_forces());
        }
        if keeps_ends[1] {
            push_ends(Slot::GlobalEnd, &mut result.global_end_forces(element));
        }
        let keeps =
            |group: &str, name: &str| selection.keeps_of_element(group) || selection.names(name);
        let extremes = result.extremes().filter(|(quantity, _)| keeps("extremes", quantity.name));
        readings.extend(extremes.map(|(quantity, extremes)| {
            Reading::of_extremes(quantity.name, quantity.dimension, extremes)
        }));
        for (quantity, diagram) in
            result.diagrams().iter().filter(|(quantity, _)| keeps("stations", quantity.name))
        {
            let places = (0..selection.stations)
                .map(|at| diagram.length() * (at as f64 / (selection.stations - 1) as f64));
            readings.extend(places.map(|x| {
                Reading::new(Slot::Station, quantity.name, quantity.dimension, diagram.at(x), x)
            }));
        }
    }

    fn clean(&mut self, response: Response<'_>, group: Group, entry: usize) {
        let is_noise = |end: EndForce| {
            Direction::ALL
                .iter()
                .all(|d| end.values[d.index()].abs() <= response.round_off(d.force_dimension()))
        };
        // The stresses of an element that carries nothing are round-off too.
        let is_idle = group == Group::Elements
            && self.result.end_forces().all(is_noise)
            && self.result.diagrams().iter().all(|(quantity, diagram)| {
                let extremes = diagram.extremes();
                quantity.dimension == Dimension::LENGTH
                    || extremes.min.abs().max(extremes.max.abs())
                        <= response.round_off(quantity.dimension)
            })
            && (!self.result.diagrams().is_empty()
                || response.solution().model().element_at(entry).loads().next().is_none());
        let largest = &mut self.largest;
        largest.clear();
        for reading in &self.readings {
            let size = reading.min.value.abs().max(reading.max.value.abs());
            match largest.iter_mut().find(|known| known.0 == reading.dimension) {
                Some(known) => known.1 = known.1.max(size),
                None => largest.push((reading.dimension, size)),
            }
        }
        for &(dimension, size) in &self.largest {
            let noise = if is_idle && dimension == Dimension::STRESS {
                size
            } else {
                response.round_off(dimension).max(1e-11 * size)
            };
            let bounds = self
                .readings
                .iter_mut()
                .filter(|reading| reading.dimension == dimension)
                .flat_map(|r| [&mut r.min, &mut r.max]);
            bounds.filter(|bound| bound.value.abs() <= noise).for_each(|bound| bound.value = 0.0);
        }
    }
}

#[inline]
fn push_forces(readings: &mut Vec<Reading>, slot: Slot, directions: Directions, values: [f64; 6]) {
    readings.extend(
        directions.iter().map(|d| {
            Reading::new(slot, d.force_name(), d.force_dimension(), values[d.index()], 0.0)
        }),
    );
}
