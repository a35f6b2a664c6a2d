//! Lists the results of one node or element, as ranges over the responses of an envelope.

use super::pattern::PatternSums;
use super::round_off::RoundOffHider;
use crate::{
    Diagnostic, Directions, ElementRef, ElementResult, Response, ResultFilter, ResultGroup,
    ResultPart, ResultRange,
};

/// Reads the entries of an [`Envelope`](crate::Envelope) one after another, with storage that it
/// reuses. Each thread needs its own.
#[derive(Debug)]
pub struct RangeReader<'r> {
    /// At least one.
    responses: &'r [Response<'r>],
    filter: &'r ResultFilter,
    element_result: ElementResult,
    pattern_sums: PatternSums,
    /// The entry under the response that was read last.
    latest: Vec<ResultRange>,
    /// The entry under all the responses so far.
    widest: Vec<ResultRange>,
    hider: RoundOffHider,
    /// Those of the diagram that was read last.
    stations: Vec<f64>,
}

impl<'r> RangeReader<'r> {
    pub(super) fn new(responses: &'r [Response<'r>], filter: &'r ResultFilter) -> Self {
        let mut element_result = if filter.may_keep_diagrams() {
            ElementResult::new()
        } else {
            ElementResult::without_diagrams()
        };
        element_result.wants_chord = filter.has_chord;
        let hider = RoundOffHider::default();
        Self {
            responses,
            filter,
            element_result,
            pattern_sums: PatternSums::default(),
            latest: Vec::new(),
            widest: Vec::new(),
            hider,
            stations: Vec::new(),
        }
    }

    /// The results of the entry at this position in its group. An element's come in the order of
    /// [`ResultPart`]'s variants.
    ///
    /// Only a faulty kind of element causes an error: a result that is not finite, or different
    /// quantities under different loads.
    #[inline]
    pub fn read(&mut self, group: ResultGroup, entry: usize) -> Result<&[ResultRange], Diagnostic> {
        self.read_response(0, group, entry)?;
        std::mem::swap(&mut self.widest, &mut self.latest);
        for position in 1..self.responses.len() {
            self.read_response(position, group, entry)?;
            if self.latest.len() != self.widest.len() {
                let id = group.id(self.responses[0].solution().model(), entry);
                let message = format!("element {id} gives different results under different loads");
                return Err(Diagnostic::new("faulty-kind", message));
            }
            for (widest, latest) in self.widest.iter_mut().zip(&self.latest) {
                widest.widen(latest);
            }
        }
        Ok(&self.widest)
    }

    /// Fills `latest` from the response at `position`.
    #[inline]
    fn read_response(
        &mut self,
        position: usize,
        group: ResultGroup,
        entry: usize,
    ) -> Result<(), Diagnostic> {
        let response = self.responses[position];
        let model = response.solution().model();
        let ranges = &mut self.latest;
        ranges.clear();
        match group {
            ResultGroup::Displacements => {
                let node = model.node_at(entry);
                let motion = response.displacement(node);
                let reduction = response.solution().reduction();
                ranges.extend(node.directions().iter().map(|direction| ResultRange {
                    is_undetermined: self.filter.hides_round_off
                        && reduction.is_undetermined(node, direction),
                    ..ResultRange::of_motion(direction, motion[direction.index()])
                }));
            }
            ResultGroup::Reactions => {
                let node = model.node_at(model.supports()[entry].node);
                push_forces(ranges, ResultPart::Single, node.directions(), response.reaction(node));
            }
            ResultGroup::Equilibrium => {
                let sums = response.equilibrium();
                let sum = if entry == 0 { sums.loads } else { sums.reactions };
                push_forces(ranges, ResultPart::Single, model.space().directions(), sum);
            }
            ResultGroup::Groups => {
                let sum = response.group_reaction(&model.groups()[entry]);
                push_forces(ranges, ResultPart::Reactions, model.space().directions(), sum);
            }
            ResultGroup::Elements => self.read_element(response, model.element_at(entry)),
        }
        for range in &mut self.latest {
            if !(range.min.value + range.max.value).is_finite() {
                let (name, id) = (range.name, group.id(model, entry));
                let message = format!("`{name}` of {id} in {} is not finite", group.name());
                return Err(Diagnostic::new("faulty-kind", message));
            }
            for bound in [&mut range.min, &mut range.max] {
                bound.entry = entry as u32;
                bound.response = position as u32;
            }
        }
        if self.filter.hides_round_off {
            let is_idle =
                group == ResultGroup::Elements && self.is_idle(response, model.element_at(entry));
            self.hider.hide(&mut self.latest, response, is_idle);
        }
        Ok(())
    }

    /// Whether the element just read is known to carry nothing.
    fn is_idle(&self, response: Response<'_>, element: ElementRef<'_>) -> bool {
        // Without diagrams, loads that balance within the span would go unseen.
        let shows_all =
            !self.element_result.diagrams().is_empty() || element.loads().next().is_none();
        shows_all && self.element_result.is_idle(|dimension| response.round_off(dimension))
    }

    fn read_element(&mut self, response: Response<'_>, element: ElementRef<'_>) {
        let Self { filter, element_result: result, latest: ranges, stations, .. } = self;
        response.recover_with(element, &mut self.pattern_sums, result);
        for (quantity, value) in result.values() {
            if filter.keeps_quantity(ResultPart::Single, quantity) {
                ranges.push(ResultRange::of_quantity(ResultPart::Single, *quantity, *value));
            }
        }
        if filter.keeps_part(ResultPart::EndForce(0)) {
            for (node, end) in result.end_forces().enumerate() {
                push_forces(ranges, ResultPart::EndForce(node), end.directions, end.values);
            }
        }
        if filter.keeps_part(ResultPart::GlobalEndForce(0)) {
            for (node, end) in result.global_end_forces(element).enumerate() {
                push_forces(ranges, ResultPart::GlobalEndForce(node), end.directions, end.values);
            }
        }
        for (quantity, extremes) in result.extremes() {
            if filter.keeps_quantity(ResultPart::Extremes, &quantity) {
                // A spectrum's peak stress is itself only a bound.
                let is_exact = || {
                    result.diagram(quantity.name).is_some()
                        || (result.recovery.has_fibres(quantity) && !response.has_spectra())
                };
                let is_conservative = response.is_worst_arrangement() && !is_exact();
                let range = ResultRange::of_extremes(quantity, extremes);
                ranges.push(ResultRange { is_conservative, ..range });
            }
        }
        for (quantity, diagram) in result.diagrams() {
            if filter.stations() > 0 && filter.keeps_quantity(ResultPart::Station, quantity) {
                filter.stations_along(diagram.length(), stations);
                ranges.extend(
                    stations.iter().map(|x| ResultRange::of_station(*quantity, *x, diagram.at(*x))),
                );
            }
        }
    }
}

#[inline]
pub(super) fn push_forces(
    ranges: &mut Vec<ResultRange>,
    part: ResultPart,
    directions: Directions,
    forces: [f64; 6],
) {
    ranges.extend(directions.iter().map(|d| ResultRange::of_force(part, d, forces[d.index()])));
}
