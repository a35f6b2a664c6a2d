//! The blocks in which results are written: each case, each combination, and their envelope.

use std::io;

use gusset_core::{
    Bound, Envelope, Model, RangeReader, Response, ResultFilter, ResultGroup, ResultPart,
    ResultRange, Solution,
};

/// The response to one case or combination, or an envelope.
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

    /// The cases, the combinations, and their envelope.
    pub fn all(solution: &'s Solution<'s>) -> impl Iterator<Item = Self> {
        solution.responses().map(Self::of_response).chain(Self::of_combinations(solution))
    }

    pub fn model(&self) -> &'s Model {
        self.envelope.model()
    }

    #[inline]
    pub fn is_envelope(&self) -> bool {
        self.response.is_none()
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

/// Whether the solution has a single case and no combination, which then needs no name.
pub(super) fn has_one_response(solution: &Solution<'_>) -> bool {
    solution.responses().nth(1).is_none()
}
