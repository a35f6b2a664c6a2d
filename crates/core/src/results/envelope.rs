//! The range of each result over several responses, and the values that govern a whole model.

use rayon::prelude::*;

use super::range_reader::RangeReader;
use crate::{
    Bound, Diagnostic, Model, Response, ResultFilter, ResultGroup, ResultPart, ResultRange,
};

/// The entries that one thread searches at a time: enough to repay the handing over.
const ENTRIES_PER_TASK: usize = 4096;

/// Cases or combinations of one solution, over which each result has a least and a greatest value.
/// The envelope of one response gives that response's own results.
///
/// ```
/// # use gusset_core::{Diagnostic, Envelope, ResultFilter, ResultGroup, Solution};
/// # fn print(solution: &Solution<'_>) -> Result<(), Diagnostic> {
/// if let Some(envelope) = Envelope::of(solution.combinations()) {
///     for range in envelope.governing(ResultGroup::Reactions, &ResultFilter::default())? {
///         let node = ResultGroup::Reactions.id(solution.model(), range.max.entry());
///         let combination = envelope.governed_by(&range.max).name();
///         println!("{} is at most {} at {node}, in {combination}", range.name, range.max.value);
///     }
/// }
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Envelope<'s> {
    /// At least one.
    responses: Vec<Response<'s>>,
}

impl<'s> From<Response<'s>> for Envelope<'s> {
    fn from(response: Response<'s>) -> Self {
        Self { responses: vec![response] }
    }
}

impl<'s> Envelope<'s> {
    /// The envelope of some responses of one solution; `None` if there are none. A combination
    /// that names a spectrum counts twice, as its [`bounds`](Response::bounds).
    pub fn of(responses: impl IntoIterator<Item = Response<'s>>) -> Option<Self> {
        let responses: Vec<Response<'s>> =
            responses.into_iter().flat_map(Response::bounds).collect();
        (!responses.is_empty()).then_some(Self { responses })
    }

    /// Its responses.
    pub fn responses(&self) -> &[Response<'s>] {
        &self.responses
    }

    /// The model.
    pub fn model(&self) -> &'s Model {
        self.responses[0].solution().model()
    }

    /// The response that gives a bound of this envelope. Of several that do, it is the first.
    pub fn governed_by(&self, bound: &Bound) -> Response<'s> {
        self.responses[bound.response()]
    }

    /// A reader of the results that `filter` keeps, one node or element at a time.
    pub fn reader<'r>(&'r self, filter: &'r ResultFilter) -> RangeReader<'r> {
        RangeReader::new(&self.responses, filter)
    }

    /// The range of each quantity over all the entries of a group. It takes in single values and
    /// extremes along members, and local end forces if `filter` names them.
    pub fn governing(
        &self,
        group: ResultGroup,
        filter: &ResultFilter,
    ) -> Result<Vec<ResultRange>, Diagnostic> {
        let counts = |range: &&ResultRange| match range.part {
            _ if range.is_undetermined => false,
            ResultPart::Single | ResultPart::Extremes | ResultPart::Reactions => true,
            ResultPart::EndForce(_) => range.part.name().is_some_and(|name| filter.names(name)),
            ResultPart::GlobalEndForce(_) | ResultPart::Station => false,
        };
        let entry_count = group.entry_count(self.model());
        let search = |first: usize| {
            let mut reader = self.reader(filter);
            let mut found = Vec::new();
            for entry in first..entry_count.min(first + ENTRIES_PER_TASK) {
                for range in reader.read(group, entry)?.iter().filter(counts) {
                    include(&mut found, range);
                }
            }
            Ok(found)
        };
        let tasks: Vec<Result<Vec<ResultRange>, Diagnostic>> =
            (0..entry_count).into_par_iter().step_by(ENTRIES_PER_TASK).map(search).collect();
        let mut governing = Vec::new();
        for found in tasks {
            for range in &found? {
                include(&mut governing, range);
            }
        }
        Ok(governing)
    }
}

/// Widens the range of the same quantity, or adds the first of a new one.
fn include(ranges: &mut Vec<ResultRange>, range: &ResultRange) {
    match ranges.iter_mut().find(|known| known.is_same_quantity(range)) {
        Some(known) => known.widen(range),
        None => ranges.push(*range),
    }
}
