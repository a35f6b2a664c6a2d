//! What a checking engineer looks for first in an envelope, as tables. Text results and the report
//! both lead with these. It is shared between Gusset's own crates, and may change in any release.

mod balance;
mod deflections;
mod governing;
mod members;
mod reactions;

use std::collections::BTreeSet;

use gusset_core::{
    Bound, Diagnostic, Dimension, ElementRef, Envelope, Model, Quantity, Response, ResultFilter,
    ResultGroup, ResultPart, ResultRange,
};
use rayon::prelude::*;

use crate::display::{Shown, Table, number, unit};
pub use balance::Balance;
pub(crate) use deflections::{chord_listing, drift_table};
pub use reactions::reactions_by_load;

/// Each member's own results are kept up to this many. No table lists more.
const MOST_KEPT: usize = 3000;
/// The elements, times responses, that one thread reads at a time: enough to repay the handing over.
const READS_PER_TASK: usize = 4096;

/// A table with its title, and what must be known to read it.
pub struct Listing {
    /// What it is of.
    pub title: String,
    /// It may be empty.
    pub table: Table,
    /// Whole sentences.
    pub notes: Vec<String>,
}

impl Listing {
    /// One without notes.
    pub fn new(title: impl Into<String>, table: Table) -> Self {
        Self { title: title.into(), table, notes: Vec::new() }
    }

    /// Adds a note if it `applies`.
    #[must_use]
    pub fn noting(mut self, applies: bool, note: impl Into<String>) -> Self {
        self.notes.extend(applies.then(|| note.into()));
        self
    }
}

/// The range of each result over one member, or over all those that share a section.
#[derive(Clone)]
struct Entry<'s> {
    /// The first of its members.
    element: ElementRef<'s>,
    count: usize,
    ranges: Vec<ResultRange>,
}

impl Entry<'_> {
    /// Members without a named section go together by their kind.
    fn section(&self) -> (&str, Option<&str>) {
        (self.element.kind().name, self.element.section_name())
    }

    fn find(&self, like: &ResultRange) -> Option<&ResultRange> {
        self.ranges.iter().find(|range| range.is_same_quantity(like))
    }
}

/// The results of some elements, gathered in one pass.
#[derive(Default)]
struct Gathered<'s> {
    /// Empty for a large model.
    members: Vec<Entry<'s>>,
    sections: Vec<Entry<'s>>,
    /// The deflections from the chord.
    deflections: Vec<ResultRange>,
    /// The positions of the members that carry a force, but have no stress to show for it.
    unstressed: Vec<usize>,
}

impl<'s> Gathered<'s> {
    fn add_to_section(&mut self, entry: &Entry<'s>) {
        // Members come in runs, so the last is the likeliest.
        match self.sections.iter_mut().rfind(|known| known.section() == entry.section()) {
            Some(known) => {
                known.count += entry.count;
                entry.ranges.iter().for_each(|range| widen(&mut known.ranges, range));
            }
            None => self.sections.push(entry.clone()),
        }
    }

    /// A span of several members is kept once.
    fn keep_worst_deflections(&mut self, model: &Model) {
        let ratio = |range: &ResultRange| range.span_ratio().unwrap_or(f64::INFINITY);
        self.deflections.sort_by(|a, b| ratio(a).total_cmp(&ratio(b)));
        let mut seen = BTreeSet::new();
        self.deflections.retain(|range| {
            let mut nodes = range.span(model).map(|span| span.nodes).unwrap_or_default();
            nodes.sort_unstable();
            seen.len() < MOST_KEPT && seen.insert((nodes, range.name))
        });
    }
}

/// The governing results of an envelope, or of one response.
pub struct Digest<'s> {
    envelope: Envelope<'s>,
    displacements: Vec<ResultRange>,
    reactions: Vec<ResultRange>,
    elements: Gathered<'s>,
}

impl<'s> Digest<'s> {
    /// Reads every result once. Only a faulty kind of element causes an error.
    pub fn of(envelope: Envelope<'s>) -> Result<Self, Diagnostic> {
        let filter = ResultFilter::default().hiding_round_off();
        Ok(Self {
            displacements: envelope.governing(ResultGroup::Displacements, &filter)?,
            reactions: envelope.governing(ResultGroup::Reactions, &filter)?,
            elements: gather(&envelope)?,
            envelope,
        })
    }

    /// What it is of.
    pub fn envelope(&self) -> &Envelope<'s> {
        &self.envelope
    }

    /// The cases or combinations that give an extreme reaction, displacement or result of a section,
    /// with the one that gives the most first.
    pub fn governing_responses(&self) -> Vec<Response<'s>> {
        let of_sections = self.elements.sections.iter().flat_map(|section| &section.ranges);
        let ranges = of_sections.chain(&self.reactions).chain(&self.displacements);
        let mut counts: Vec<(Response<'s>, usize)> =
            self.envelope.members().iter().map(|member| (*member, 0)).collect();
        for range in ranges.chain(self.elements.deflections.first()) {
            for bound in [&range.min, &range.max].into_iter().filter(|bound| bound.value != 0.0) {
                // The bound that is further from zero counts for more.
                let weight = if bound == range.outermost() { 4 } else { 1 };
                let name = self.governed_by(bound);
                let own = counts.iter_mut().find(|(member, _)| member.name() == name);
                own.into_iter().for_each(|(_, count)| *count += weight);
            }
        }
        counts.retain(|(_, count)| *count > 0);
        counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
        counts.into_iter().map(|(member, _)| member).collect()
    }

    fn model(&self) -> &'s Model {
        self.envelope.model()
    }

    /// Whether there is more than one load that could give a value.
    fn has_choice(&self) -> bool {
        self.envelope.members().len() > 1
    }

    fn is_peak(&self) -> bool {
        self.envelope.members()[0].is_peak()
    }

    /// Nothing governs a zero.
    fn governed_by(&self, bound: &Bound) -> &'s str {
        if bound.value == 0.0 { "" } else { self.envelope.governed_by(bound).name() }
    }
}

fn gather<'s>(envelope: &Envelope<'s>) -> Result<Gathered<'s>, Diagnostic> {
    let (model, count) = (envelope.model(), envelope.model().elements().len());
    let filter = ResultFilter::default().hiding_round_off().with_chord_deflections();
    let per_task = READS_PER_TASK.div_ceil(envelope.responses().len());
    let read = |first: usize| {
        let (mut reader, mut part) = (envelope.reader(&filter), Gathered::default());
        for element in (first..count.min(first + per_task)).map(|at| model.element_at(at)) {
            let mut entry = Entry { element, count: 1, ranges: Vec::new() };
            for range in reader.read(ResultGroup::Elements, element.index())? {
                if range.name.ends_with("_chord") || range.name.ends_with("_over_span") {
                    part.deflections.extend(range.span_ratio().map(|_| *range));
                } else if let Some(range) = as_listed(range) {
                    widen(&mut entry.ranges, &range);
                }
            }
            let has_stress = entry.ranges.iter().any(|range| range.dimension == Dimension::STRESS);
            let is_loaded = entry.ranges.iter().any(|range| range.magnitude() > 0.0);
            if is_loaded && !has_stress && element.body().length().is_some() {
                part.unstressed.push(element.index());
            }
            part.add_to_section(&entry);
            part.members.extend((count <= MOST_KEPT).then_some(entry));
        }
        part.keep_worst_deflections(model);
        Ok(part)
    };
    let parts: Vec<Result<Gathered<'s>, Diagnostic>> =
        (0..count).into_par_iter().step_by(per_task).map(read).collect();
    let mut all = Gathered::default();
    for part in parts {
        let part = part?;
        part.sections.iter().for_each(|section| all.add_to_section(section));
        all.members.extend(part.members);
        all.deflections.extend(part.deflections);
        all.unstressed.extend(part.unstressed);
    }
    all.keep_worst_deflections(model);
    // Members are checked section by section.
    let sections = &all.sections;
    all.members.sort_by_cached_key(|member| {
        sections.iter().position(|it| it.section() == member.section())
    });
    Ok(all)
}

/// A bar's one force and one stress go under the names of their diagrams. Results that size nothing
/// are left out.
fn as_listed(range: &ResultRange) -> Option<ResultRange> {
    const LEFT_OUT: [Quantity; 4] =
        [Quantity::SLACK, Quantity::DX, Quantity::SLOPE_Y, Quantity::SLOPE_Z];
    let is =
        |quantity: &Quantity| quantity.name == range.name && quantity.dimension == range.dimension;
    let mut listed = *range;
    if range.is_tension {
        listed.name = Quantity::N.name;
    } else if is(&Quantity::STRESS) {
        listed.name = Quantity::SIGMA.name;
    }
    let is_whole = matches!(range.part, ResultPart::Single | ResultPart::Extremes);
    (is_whole && !LEFT_OUT.iter().any(is)).then_some(listed)
}

/// Widens the range of the same quantity, or adds the first of a new one.
fn widen(ranges: &mut Vec<ResultRange>, range: &ResultRange) {
    match ranges.iter_mut().find(|known| known.is_same_quantity(range)) {
        // The extremes along a member take in its value at mid-length, and have their places.
        Some(known) if known.part == ResultPart::Single && range.part == ResultPart::Extremes => {
            let single = std::mem::replace(known, *range);
            known.widen(&single);
        }
        Some(known) => known.widen(range),
        None => ranges.push(*range),
    }
}

/// The order of the columns of a design table. A kind's own results follow.
fn design_order(range: &ResultRange) -> usize {
    const ORDER: [&str; 22] = [
        "ux", "uy", "uz", "rx", "ry", "rz", "fx", "fy", "fz", "mx", "my", "mz", "N", "Vy", "Vz",
        "T", "My", "Mz", "sigma", "tau", "dy", "dz",
    ];
    ORDER.iter().position(|name| *name == range.name).unwrap_or(ORDER.len())
}

/// The range of each quantity over some entries, unless it is zero in them all.
fn overall<'r>(ranges: impl IntoIterator<Item = &'r ResultRange>) -> Vec<ResultRange> {
    let mut all = Vec::new();
    ranges.into_iter().for_each(|range| widen(&mut all, range));
    all.retain(|range| range.magnitude() > 0.0);
    all.sort_by_key(design_order);
    all
}

/// A moment that is nowhere above this fraction of another gets no column.
const NEGLIGIBLE: f64 = 1e-4;

/// Takes the negligible moments out of some `quantities`, and says so of each.
fn without_negligible(quantities: &mut Vec<ResultRange>, model: &Model) -> Vec<String> {
    let all = quantities.clone();
    let is_negligible = |range: &ResultRange| {
        let mut alike = all.iter().filter(|other| other.dimension == range.dimension);
        range.dimension == Dimension::MOMENT
            && alike.any(|it| range.magnitude() < NEGLIGIBLE * it.magnitude())
    };
    let note = |range: ResultRange| {
        let unit = shown(&range, model);
        let size = format!("{} {}", unit.number(range.magnitude()), unit.unit());
        format!("{} is nowhere above {}, and has no column.", range.name, size.trim_end())
    };
    quantities.retain(|range| !is_negligible(range));
    all.iter().copied().filter(is_negligible).map(note).collect()
}

fn shown(range: &ResultRange, model: &Model) -> Shown {
    Shown::of(range.dimension, model)
}

/// A place along a member, beside whose length it may be round-off.
fn place(x: f64, model: &Model) -> String {
    number(x, 0.1 * model.size())
}

fn with_length_unit(number: &str, model: &Model) -> String {
    format!("{number} {}", unit(Dimension::LENGTH, model)).trim_end().to_owned()
}
