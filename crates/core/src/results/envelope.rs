//! The range of each result over several responses, and the values that govern a whole model.

use rayon::prelude::*;

use super::pattern::PatternSums;
use super::range_reader::RangeReader;
use crate::model::ids::is_same_name;
use crate::{
    Bound, Diagnostic, ElementRef, ElementResult, Model, NamedEnvelope, Response, ResultFilter,
    ResultGroup, ResultPart, ResultRange, Solution,
};

/// The entries, times responses, that one thread searches at a time: enough to repay the handing over.
const READS_PER_TASK: usize = 4096;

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
    name: Option<&'s str>,
    /// At least one.
    members: Vec<Response<'s>>,
    /// The bounds of those.
    responses: Vec<Response<'s>>,
}

impl<'s> From<Response<'s>> for Envelope<'s> {
    fn from(response: Response<'s>) -> Self {
        Self { name: None, members: vec![response], responses: vec![response] }
    }
}

impl<'s> Envelope<'s> {
    /// The envelope of some responses of one solution; `None` if there are none. It takes in ± the peaks
    /// of their spectra, and every arrangement of their pattern loads.
    pub fn of(responses: impl IntoIterator<Item = Response<'s>>) -> Option<Self> {
        let members: Vec<Response<'s>> = responses.into_iter().collect();
        let responses = members.iter().copied().flat_map(Response::bounds).collect();
        (!members.is_empty()).then_some(Self { name: None, members, responses })
    }

    /// Its name, if it is one of the model's named envelopes.
    pub fn name(&self) -> Option<&'s str> {
        self.name
    }

    /// The cases or combinations that it is of.
    pub fn members(&self) -> &[Response<'s>] {
        &self.members
    }

    /// Whether it takes in the arrangements of a pattern load.
    pub fn has_pattern_loads(&self) -> bool {
        self.responses.iter().any(|response| response.is_worst_arrangement())
    }

    /// Whether it takes in ± the peaks of a spectrum.
    pub fn has_spectra(&self) -> bool {
        self.responses.iter().any(|response| response.side() != 0.0 && response.has_spectra())
    }

    /// Writes over `results` those of one element under each of its [`responses`](Self::responses).
    pub fn recover(&self, element: ElementRef<'_>, results: &mut Vec<ElementResult>) {
        let mut sums = PatternSums::default();
        results.resize_with(self.responses.len(), ElementResult::new);
        for (response, result) in self.responses.iter().zip(results) {
            response.recover_with(element, &mut sums, result);
        }
    }

    /// Its responses. A member with a spectrum or a pattern load is two, its [`bounds`](Response::bounds).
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
        let entries_per_task = READS_PER_TASK.div_ceil(self.responses.len());
        let search = |first: usize| {
            let mut reader = self.reader(filter);
            let mut found = Vec::new();
            for entry in first..entry_count.min(first + entries_per_task) {
                for range in reader.read(group, entry)?.iter().filter(counts) {
                    include(&mut found, range);
                }
            }
            Ok(found)
        };
        let tasks: Vec<Result<Vec<ResultRange>, Diagnostic>> =
            (0..entry_count).into_par_iter().step_by(entries_per_task).map(search).collect();
        let mut governing = Vec::new();
        for found in tasks {
            for range in &found? {
                include(&mut governing, range);
            }
        }
        Ok(governing)
    }
}

impl Solution<'_> {
    /// The envelope of all the combinations. Without any, it is that of the cases if there are pattern
    /// loads, which show only in an envelope, and otherwise `None`.
    pub fn envelope(&self) -> Option<Envelope<'_>> {
        let of_cases = || Envelope::of(self.cases()).filter(Envelope::has_pattern_loads);
        Envelope::of(self.combinations()).or_else(of_cases)
    }

    /// The model's named envelopes, in the order given.
    pub fn envelopes(&self) -> impl Iterator<Item = Envelope<'_>> {
        self.model().envelopes().iter().filter_map(|named| self.envelope_of(named))
    }

    /// The envelopes that a summary leads with, which between them take in every combination: the
    /// named ones or the [limit states](Model::limit_states), and that of all the combinations if those
    /// leave any out.
    pub fn leading_envelopes(&self) -> Vec<Envelope<'_>> {
        let model = self.model();
        let named = model.envelopes().iter().chain(model.limit_states());
        let mut is_covered = vec![false; model.combinations().len()];
        named.clone().flat_map(|it| &it.combinations).for_each(|at| is_covered[*at] = true);
        let mut leading: Vec<Envelope<'_>> = named.filter_map(|it| self.envelope_of(it)).collect();
        if leading.is_empty() || is_covered.contains(&false) {
            leading.extend(self.envelope());
        }
        leading
    }

    /// The named envelope or the limit state that is called `name`.
    pub fn named_envelope(&self, name: &str) -> Result<Envelope<'_>, Diagnostic> {
        let all = self.model().envelopes().iter().chain(self.model().limit_states());
        let named = all.clone().find(|named| is_same_name(&named.name, name));
        named.and_then(|named| self.envelope_of(named)).ok_or_else(|| {
            let known = all.map(|named| named.name.as_str());
            Diagnostic::unknown("unknown-case", "envelope", name, known)
        })
    }

    /// `None` if its members were not all solved, as in the solution that a buckled shape refers to.
    fn envelope_of<'s>(&'s self, named: &'s NamedEnvelope) -> Option<Envelope<'s>> {
        let (model, first_combination) = (self.model(), self.cases().len());
        let is_whole = self.combinations().len() == model.combinations().len()
            && (named.cases.is_empty() || first_combination == model.cases().len());
        let combinations = named.combinations.iter().map(|at| first_combination + at);
        let positions = named.cases.iter().copied().chain(combinations).filter(|_| is_whole);
        let envelope = Envelope::of(positions.map(|position| self.response_at(position)))?;
        Some(Envelope { name: Some(&named.name), ..envelope })
    }
}

/// Widens the range of the same quantity, or adds the first of a new one.
fn include(ranges: &mut Vec<ResultRange>, range: &ResultRange) {
    match ranges.iter_mut().find(|known| known.is_same_quantity(range)) {
        Some(known) => known.widen(range),
        None => ranges.push(*range),
    }
}
