//! The blocks in which results are written: each case, each combination, each spectrum, and the
//! envelope of the combinations.

use std::io;
use std::ops::Range;

use gusset_core::{
    Bound, Envelope, Model, RangeReader, Response, ResultFilter, ResultGroup, ResultPart,
    ResultRange, Solution, SpectrumResponse,
};

/// The response to one case, combination or spectrum, the shape of a mode, or an envelope.
pub(super) struct View<'s> {
    pub envelope: Envelope<'s>,
    /// `None` for an envelope, even one of a single combination.
    pub response: Option<Response<'s>>,
}

impl<'s> View<'s> {
    pub fn of_response(response: Response<'s>) -> Self {
        Self { envelope: response.into(), response: Some(response) }
    }

    /// The envelope of the combinations, if there are any.
    pub fn of_combinations(solution: &'s Solution<'s>) -> Option<Self> {
        Envelope::of(solution.combinations()).map(|envelope| Self { envelope, response: None })
    }

    /// The cases, the combinations, the spectra, and the envelope.
    pub fn all(solution: &'s Solution<'s>) -> impl Iterator<Item = Self> {
        responses_and_peaks(solution).map(Self::of_response).chain(Self::of_combinations(solution))
    }

    pub fn model(&self) -> &'s Model {
        self.envelope.model()
    }

    #[inline]
    pub fn is_envelope(&self) -> bool {
        self.response.is_none()
    }

    /// Whether it holds the peak sizes under a spectrum.
    pub fn is_peak(&self) -> bool {
        self.response.is_some_and(Response::is_peak)
    }

    /// The spectrum whose peaks it holds.
    pub fn spectrum(&self) -> Option<SpectrumResponse<'s>> {
        let peak = self.response.filter(|response| response.is_peak())?;
        peak.solution().spectra().find(|spectrum| spectrum.peak.name() == peak.name())
    }

    /// The entries that it has of a group. A spectrum has the sum of the reactions, but no loads.
    pub fn entries(&self, group: ResultGroup) -> Range<usize> {
        let first = if group == ResultGroup::Equilibrium && self.is_peak() { 1 } else { 0 };
        first..group.entry_count(self.model())
    }

    /// Whether a result is written as a least and a greatest value, and not as one number.
    #[inline]
    pub fn shows_both_bounds(&self, part: ResultPart) -> bool {
        part == ResultPart::Extremes || self.is_envelope()
    }

    /// The name of the case or combination that gives a bound.
    pub fn governing_name(&self, bound: &Bound) -> &'s str {
        self.envelope.governed_by(bound).name()
    }
}

/// The groups of results that `filter` keeps, in order. A model without groups has no `groups`.
pub(super) fn kept_groups(
    filter: &ResultFilter,
    model: &Model,
) -> impl Iterator<Item = ResultGroup> {
    let exists = |group: &ResultGroup| *group != ResultGroup::Groups || !model.groups().is_empty();
    ResultGroup::ALL.iter().copied().filter(move |group| filter.keeps(*group) && exists(group))
}

/// The results of one entry, with a faulty kind's fault as an error of writing.
#[inline]
pub(super) fn read<'r>(
    reader: &'r mut RangeReader<'_>,
    group: ResultGroup,
    entry: usize,
) -> io::Result<&'r [ResultRange]> {
    reader.read(group, entry).map_err(io::Error::other)
}

/// The cases, the combinations and the spectra.
pub(super) fn responses_and_peaks<'s>(
    solution: &'s Solution<'s>,
) -> impl Iterator<Item = Response<'s>> {
    solution.responses().chain(solution.spectra().map(|spectrum| spectrum.peak))
}

/// "case", "combination" or "spectrum".
pub(super) fn source_name(response: Response<'_>) -> &'static str {
    if response.is_peak() {
        "spectrum"
    } else if response.is_combination() {
        "combination"
    } else {
        "case"
    }
}

/// Whether the solution has a single case and nothing else, which then needs no name.
pub(super) fn has_one_response(solution: &Solution<'_>) -> bool {
    solution.cases().len() <= 1
        && solution.combinations().len() == 0
        && solution.spectra().next().is_none()
}
