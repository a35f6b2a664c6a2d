//! Which results to read.

use super::chord::{self, is_from_chord};
use crate::{
    Diagnostic, ElementResult, Place, Quantity, Registry, ResultGroup, ResultPart, Solution,
};

/// One of each part of an element's results that has a name.
const NAMED_PARTS: [ResultPart; 4] = [
    ResultPart::EndForce(0),
    ResultPart::GlobalEndForce(0),
    ResultPart::Extremes,
    ResultPart::Station,
];

/// Stations closer than this fraction of a member's length are one.
const SAME_STATION: f64 = 1e-9;

/// Which results to read from an [`Envelope`](crate::Envelope). By default: all of them as they
/// were worked out, without stations.
#[derive(Clone, Debug, Default)]
pub struct ResultFilter {
    /// Empty for everything.
    names: Vec<&'static str>,
    stations: usize,
    places: Vec<Place>,
    pub(super) hides_round_off: bool,
    pub(super) has_chord: bool,
}

fn is_group(name: &str) -> bool {
    ResultGroup::ALL.iter().any(|group| group.name() == name)
}

impl ResultFilter {
    /// Keeps just these groups, such as `reactions`, parts of an element's results, such as
    /// `end_forces`, and element quantities, such as `axial` or `Mz`.
    pub fn only<'n>(
        mut self,
        names: impl IntoIterator<Item = &'n str>,
        registry: &Registry,
    ) -> Result<Self, Diagnostic> {
        let groups = ResultGroup::ALL.iter().map(|group| group.name());
        let parts = NAMED_PARTS.into_iter().filter_map(ResultPart::name);
        let quantities =
            registry.kinds().flat_map(|kind| kind.results).map(|quantity| quantity.name);
        let known: Vec<&'static str> =
            groups.chain(parts).chain(quantities).chain(chord::names()).collect();
        for name in names.into_iter().map(str::trim) {
            let exact = known.iter().find(|known| **known == name);
            match exact.or_else(|| known.iter().find(|known| known.eq_ignore_ascii_case(name))) {
                Some(found) => self.names.push(found),
                None => return Err(Diagnostic::unknown("unknown-result", "result", name, known)),
            }
        }
        self.has_chord |= self.names.iter().any(|name| is_from_chord(name));
        Ok(self)
    }

    /// Adds the diagrams' values at `count` evenly spaced points, ends included. There are none
    /// if `count` is less than two.
    #[must_use]
    pub fn with_stations(self, count: usize) -> Self {
        Self { stations: if count < 2 { 0 } else { count }, ..self }
    }

    /// Adds the diagrams' values at these places, in order among any evenly spaced ones.
    #[must_use]
    pub fn with_places(self, places: impl IntoIterator<Item = Place>) -> Self {
        Self { places: places.into_iter().collect(), ..self }
    }

    /// Writes over `stations` those of a member of this `length`.
    pub(super) fn stations_along(&self, length: f64, stations: &mut Vec<f64>) {
        stations.clear();
        stations
            .extend((0..self.stations).map(|at| length * (at as f64 / (self.stations - 1) as f64)));
        if !self.places.is_empty() {
            stations.extend(self.places.iter().filter_map(|place| place.on(length)));
            stations.sort_by(f64::total_cmp);
            stations.dedup_by(|later, earlier| *later - *earlier <= SAME_STATION * length);
        }
    }

    /// Adds `dy_chord` and `dz_chord`, whatever else is kept: each straight member's deflection from the
    /// chord of its [span](crate::Span). `dy_over_span` and `dz_over_span` are those over the span's length.
    #[must_use]
    pub fn with_chord_deflections(self) -> Self {
        Self { has_chord: true, ..self }
    }

    /// Whether it adds those.
    pub fn has_chord_deflections(&self) -> bool {
        self.has_chord
    }

    /// Gives as zero what is only round-off, for people to read.
    #[must_use]
    pub fn hiding_round_off(self) -> Self {
        Self { hides_round_off: true, ..self }
    }

    /// How many stations each diagram gives. With chosen places, it may give fewer.
    pub fn stations(&self) -> usize {
        self.stations + self.places.len()
    }

    /// Whether this was asked for by name.
    #[inline]
    pub fn names(&self, name: &str) -> bool {
        self.names.contains(&name)
    }

    /// A warning for each element quantity that was asked for by name, and that no element gives.
    pub fn absent(&self, solution: &Solution<'_>) -> Vec<Diagnostic> {
        let model = solution.model();
        let declared = model.registry().kinds().flat_map(|kind| kind.results);
        let mut absent: Vec<&Quantity> = self
            .names
            .iter()
            .filter_map(|name| declared.clone().find(|q| q.name == *name))
            .collect();
        // An element gives the same results under every load, so one response shows them all.
        let (Some(response), mut result) = (solution.responses().next(), ElementResult::new())
        else {
            return Vec::new();
        };
        for element in model.elements() {
            if absent.is_empty() {
                break;
            }
            if absent
                .iter()
                .any(|wanted| element.kind().results.iter().any(|own| own.name == wanted.name))
            {
                response.recover(element, &mut result);
                absent.retain(|wanted| {
                    result.value(wanted.name).is_none()
                        && result.extremes().all(|(own, _)| own.name != wanted.name)
                });
            }
        }
        absent.into_iter().map(|quantity| why_absent(*quantity)).collect()
    }

    /// Whether anything of a group is kept.
    pub fn keeps(&self, group: ResultGroup) -> bool {
        let names_element_result =
            || self.has_chord || self.names.iter().any(|name| !is_group(name));
        self.names.is_empty()
            || self.names(group.name())
            || (group == ResultGroup::Elements && names_element_result())
    }

    /// Whether the part or the quantity of elements' results that has this name is kept.
    pub fn keeps_of_elements(&self, name: &str) -> bool {
        self.names.is_empty() || self.names(ResultGroup::Elements.name()) || self.names(name)
    }

    /// Whether all of this part of an element's results is kept.
    #[inline]
    pub(super) fn keeps_part(&self, part: ResultPart) -> bool {
        self.names.is_empty()
            || self.names(ResultGroup::Elements.name())
            || part.name().is_some_and(|name| self.names(name))
    }

    /// Whether this part of a quantity is kept.
    #[inline]
    pub(super) fn keeps_quantity(&self, part: ResultPart, quantity: &Quantity) -> bool {
        self.keeps_part(part)
            || self.names(quantity.name)
            || (self.has_chord && is_from_chord(quantity.name))
    }

    /// Whether anything that is kept could be a diagram or have extremes.
    pub(super) fn may_keep_diagrams(&self) -> bool {
        let needs_none = |name: &str| {
            let is_end_force = [ResultPart::EndForce(0), ResultPart::GlobalEndForce(0)]
                .iter()
                .any(|part| part.name() == Some(name));
            let is_single = name == Quantity::AXIAL.name || name == Quantity::STRESS.name;
            let is_nodal = is_group(name) && name != ResultGroup::Elements.name();
            is_end_force || is_single || is_nodal
        };
        self.names.is_empty() || self.has_chord || !self.names.iter().all(|name| needs_none(name))
    }
}

fn why_absent(quantity: Quantity) -> Diagnostic {
    let hint = match quantity {
        Quantity::SIGMA => {
            "it needs the outline of a section: give a `shape`, or `cy` (and in space `cz`); for a bar, ask for `stress`".into()
        }
        Quantity::TAU => "it needs a beam or frame whose section has a `shape`".into(),
        Quantity::N => "for the force in a bar or spring, ask for `axial`".into(),
        Quantity::STRESS => "it is that of a bar with an area `A`; for a beam or frame, ask for `sigma`".into(),
        _ => format!("`{}` is: {}; `kinds` lists the elements that give it", quantity.name, quantity.summary),
    };
    Diagnostic::new("absent-result", format!("no element of this model gives `{}`", quantity.name))
        .with_hint(hint)
}
