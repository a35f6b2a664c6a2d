//! The blocks in which results are written: each case, each combination, each spectrum, and each envelope.

use std::io;
use std::ops::Range;

use gusset_core::{
    Bound, Envelope, Model, RangeReader, Response, ResultFilter, ResultGroup, ResultPart,
    ResultRange, Solution, SpectrumResponse,
};

use super::selection::{DEFAULT_ENVELOPE, Selection};

/// The response to one case, combination or spectrum, the shape of a mode, or an envelope.
pub(super) struct View<'s> {
    pub envelope: Envelope<'s>,
    /// `None` for an envelope, even one of a single combination.
    pub response: Option<Response<'s>>,
    /// Whether each extreme force comes with the others that act with it.
    pub has_concurrent: bool,
}

impl<'s> View<'s> {
    pub fn of_envelope(envelope: Envelope<'s>) -> Self {
        Self { envelope, response: None, has_concurrent: false }
    }

    pub fn of_response(response: Response<'s>) -> Self {
        Self { envelope: response.into(), response: Some(response), has_concurrent: false }
    }

    /// The selected envelopes: that of all the combinations, and then the named ones.
    pub fn envelopes(
        solution: &'s Solution<'s>,
        selection: &Selection,
    ) -> impl Iterator<Item = Self> {
        let has_concurrent = selection.has_concurrent;
        // A limit state is written only when it is asked for, by a name that means nothing else.
        let is_asked = |name: &&str| !selection.keeps_all() && solution.case(name).is_err();
        let names = solution.model().limit_states().iter().map(|it| it.name.as_str());
        let limit_states: Vec<Envelope<'s>> =
            names.filter(is_asked).filter_map(|name| solution.named_envelope(name).ok()).collect();
        let all = solution.envelope().into_iter().chain(solution.envelopes()).chain(limit_states);
        all.filter(|envelope| selection.keeps(envelope.name().unwrap_or(DEFAULT_ENVELOPE)))
            .map(move |envelope| Self { envelope, response: None, has_concurrent })
    }

    /// The selected cases, combinations, spectra and envelopes.
    pub fn all(solution: &'s Solution<'s>, selection: &Selection) -> impl Iterator<Item = Self> {
        let responses = responses_and_peaks(solution, selection).map(Self::of_response);
        responses.chain(Self::envelopes(solution, selection))
    }

    /// The forces that act with one bound of a result, if they are wanted and it has any.
    #[inline]
    pub fn concurrent(
        &self,
        group: ResultGroup,
        range: &ResultRange,
        bound: &Bound,
        filter: &ResultFilter,
    ) -> Vec<ResultRange> {
        if self.has_concurrent {
            self.envelope.concurrent(group, range, bound, filter)
        } else {
            Vec::new()
        }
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

/// The selected cases, combinations and spectra.
pub(super) fn responses_and_peaks<'s>(
    solution: &'s Solution<'s>,
    selection: &Selection,
) -> impl Iterator<Item = Response<'s>> {
    let all = solution.responses().chain(solution.spectra().map(|spectrum| spectrum.peak));
    all.filter(|response| selection.keeps(response.name()))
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
pub(crate) fn has_one_response(solution: &Solution<'_>) -> bool {
    solution.cases().len() <= 1
        && solution.combinations().len() == 0
        && solution.spectra().next().is_none()
        && solution.model().envelopes().is_empty()
        && !solution.model().has_pattern_loads()
}
