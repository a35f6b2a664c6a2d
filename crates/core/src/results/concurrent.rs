//! The forces that act together with an envelope's extreme: those at the same place, in the same
//! combination, and with pattern loads in the same arrangement.

use super::range_reader::push_forces;
use super::round_off::RoundOffHider;
use crate::{
    Bound, Diagram, Dimension, Envelope, Response, ResultFilter, ResultGroup, ResultPart,
    ResultRange,
};

/// The two sides of a place on a diagram that differ by less than this fraction make no jump.
const NO_JUMP: f64 = 1e-9;

/// Where a set of forces acts.
#[derive(Clone, Copy)]
enum Section {
    Support(usize),
    End { element: usize, end: usize },
    Along { element: usize, x: f64, is_before_jump: bool },
}

fn is_force(dimension: Dimension) -> bool {
    dimension == Dimension::FORCE || dimension == Dimension::MOMENT
}

impl Section {
    /// That of a bound which `response` gives; `None` unless it is one of a set of forces.
    fn of(
        group: ResultGroup,
        range: &ResultRange,
        bound: &Bound,
        response: Response<'_>,
    ) -> Option<Self> {
        let entry = bound.entry();
        match (group, range.part) {
            (ResultGroup::Reactions, _) => Some(Self::Support(entry)),
            (ResultGroup::Elements, ResultPart::EndForce(end)) => {
                Some(Self::End { element: entry, end })
            }
            (ResultGroup::Elements, ResultPart::Extremes) if is_force(range.dimension) => {
                let result = response.element(response.solution().model().element_at(entry));
                let diagram = result.diagram(range.name)?;
                let [before, after] = [diagram.before(bound.x), diagram.at(bound.x)]
                    .map(|value| (value - bound.value).abs());
                let is_before_jump = after - before > NO_JUMP * range.magnitude();
                Some(Self::Along { element: entry, x: bound.x, is_before_jump })
            }
            _ => None,
        }
    }

    fn forces(self, response: Response<'_>) -> Vec<ResultRange> {
        let (model, mut forces) = (response.solution().model(), Vec::new());
        match self {
            Self::Support(support) => {
                let node = model.node_at(model.supports()[support].node);
                let reaction = response.reaction(node);
                push_forces(&mut forces, ResultPart::Single, node.directions(), reaction);
            }
            Self::End { element, end } => {
                let result = response.element(model.element_at(element));
                if let Some(own) = result.end_forces().nth(end) {
                    push_forces(&mut forces, ResultPart::EndForce(end), own.directions, own.values);
                }
            }
            Self::Along { element, x, is_before_jump } => {
                let result = response.element(model.element_at(element));
                let value = if is_before_jump { Diagram::before } else { Diagram::at };
                let diagrams = result.diagrams().iter().filter(|(it, _)| is_force(it.dimension));
                forces.extend(
                    diagrams
                        .map(|(it, diagram)| ResultRange::of_station(*it, x, value(diagram, x))),
                );
            }
        }
        forces
    }
}

impl Envelope<'_> {
    /// All the forces at the place of one `bound` of a `range` in `group`, under the loads that give it.
    /// The range's own is among them, and `filter` says only whether to hide round-off.
    ///
    /// Reactions, local end forces and the extremes of forces along members have them. Other results
    /// have none, and nor has a bound that takes in a spectrum, as its peaks do not occur together.
    pub fn concurrent(
        &self,
        group: ResultGroup,
        range: &ResultRange,
        bound: &Bound,
        filter: &ResultFilter,
    ) -> Vec<ResultRange> {
        let response = self.governed_by(bound);
        if response.is_peak() || response.has_spectra() {
            return Vec::new();
        }
        let Some(section) = Section::of(group, range, bound, response) else { return Vec::new() };
        let (solution, side) = (response.solution(), response.side());
        let relieves = |set: usize, factor: f64| {
            let alone = [(set, factor)];
            let part = solution.under(&alone);
            let forces = section.forces(part);
            let own = forces.iter().find(|force| force.is_same_quantity(range));
            own.is_some_and(|own| side * own.min.value < -part.round_off(range.dimension))
        };
        let mut forces = if response.has_pattern_loads() {
            section.forces(solution.under(&response.arrangement(relieves)))
        } else {
            section.forces(response)
        };
        for force in &mut forces {
            force.min = Bound { value: force.min.value, ..*bound };
            force.max = force.min;
        }
        if filter.hides_round_off {
            RoundOffHider::default().hide(&mut forces, response, false);
        }
        forces
    }
}
