//! Results as one long table, a value to a row, for pivot tables and data frames.

use std::io::{self, Write};

use gusset_core::{
    Bound, Dimension, Model, RangeReader, ResultFilter, ResultGroup, ResultPart, ResultRange,
    Solution, SpectrumResponse, Storey,
};

use super::one_way::{self, LiftRange};
use super::theory::{self, Fact};
use super::view::{self, View};
use super::{parallel, peaks, token};
use crate::Selection;
use crate::display::{printable, unit};

pub(super) const HEADINGS: &str = "source,name,result,id,node,quantity,unit,x,value";

/// About how many rows an entry takes, without stations and for each of them.
const ROWS_PER_ENTRY: usize = 4;

/// Users' text as a cell that no spreadsheet takes for a formula, and the comma after it.
pub(super) fn cell(out: &mut Vec<u8>, text: &str) {
    let text = printable(text);
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<i64>().is_err();
    let guard = if is_formula { "'" } else { "" };
    // Writing to a vector cannot fail. Semicolons are quoted for spreadsheets that split on them.
    let _ = if text.contains([',', '"', ';']) {
        write!(out, "\"{guard}{}\",", text.replace('"', "\"\""))
    } else {
        write!(out, "{guard}{text},")
    };
}

/// A row, up to its value.
#[derive(Clone, Copy, Default)]
pub(super) struct Line<'a> {
    pub source: &'a str,
    pub name: &'a str,
    pub result: &'a str,
    pub id: &'a str,
    pub node: &'a str,
    pub quantity: &'a str,
    pub unit: &'a str,
    pub x: Option<f64>,
}

impl<'a> Line<'a> {
    /// One whose other cells are empty.
    pub fn of(source: &'a str, name: &'a str) -> Self {
        Self { source, name, ..Self::default() }
    }

    #[inline]
    pub fn push(self, value: f64, out: &mut Vec<u8>) {
        let Self { source, name, result, id, node, quantity, unit, x } = self;
        for text in [source, name, result, id, node, quantity, unit] {
            cell(out, text);
        }
        if let Some(x) = x {
            token::number(out, x);
        }
        out.push(b',');
        token::number(out, value);
        out.push(b'\n');
    }

    pub fn write(self, value: f64, out: &mut dyn Write) -> io::Result<()> {
        let mut row = Vec::new();
        self.push(value, &mut row);
        out.write_all(&row)
    }
}

/// The rows that say how the results were found.
pub(super) fn write_facts(facts: &[Fact], out: &mut dyn Write) -> io::Result<()> {
    let line = Line { result: "theory", ..Line::of("analysis", "") };
    facts.iter().try_for_each(|fact| Line { quantity: fact.name, ..line }.write(fact.value, out))
}

/// The label of each dimension met so far, since making one is slow.
#[derive(Default)]
struct UnitLabels(Vec<(Dimension, String)>);

impl UnitLabels {
    fn of(&mut self, dimension: Dimension, model: &Model) -> &str {
        let Self(labels) = self;
        let known = labels.iter().position(|(known, _)| *known == dimension);
        let position = known.unwrap_or(labels.len());
        if known.is_none() {
            labels.push((dimension, unit(dimension, model)));
        }
        let (_, label) = &labels[position];
        label
    }
}

struct Scratch<'r> {
    reader: RangeReader<'r>,
    units: UnitLabels,
}

/// What the first cell says in the rows of a view's least and greatest values.
struct Sources {
    min: String,
    max: String,
}

impl Sources {
    fn of(view: &View<'_>) -> Self {
        let source = |side: &str| match (view.response, view.envelope.name()) {
            (Some(response), _) => view::source_name(response).to_owned(),
            (None, Some(name)) => format!("envelope_{side}:{name}"),
            (None, None) => format!("envelope_{side}"),
        };
        Self { min: source("min"), max: source("max") }
    }
}

pub(super) fn write(
    solution: &Solution<'_>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "{HEADINGS}")?;
    let filter = &selection.filter;
    for view in View::all(solution, selection) {
        for group in view::kept_groups(filter, solution.model()) {
            write_group(&view, group, filter, out)?;
        }
        if let Some(spectrum) = view.spectrum() {
            write_spectrum(&spectrum, filter, out)?;
        } else if filter.keeps(ResultGroup::Reactions) {
            write_lifted(&view, out)?;
        }
        write_storeys(&view, &selection.storeys, out)?;
    }
    write_facts(&theory::as_facts(solution), out)
}

fn write_group(
    view: &View<'_>,
    group: ResultGroup,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (entries, sources) = (view.entries(group), Sources::of(view));
    let scratch = || Scratch { reader: view.envelope.reader(filter), units: UnitLabels::default() };
    let render = |at: usize, scratch: &mut Scratch<'_>, buffer: &mut Vec<u8>| {
        for range in view::read(&mut scratch.reader, group, entries.start + at)? {
            let unit = scratch.units.of(range.dimension, view.model());
            let row = Row { view, group, filter, range, unit };
            if view.is_peak() && peaks::is_upper_bound(range) {
                row.write(&range.max, "upper_bound", &sources.max, buffer);
                continue;
            }
            let [min, max] =
                if range.is_conservative { ["lower_bound", "upper_bound"] } else { ["min", "max"] };
            row.write(&range.min, min, &sources.min, buffer);
            if view.shows_both_bounds(range.part) {
                row.write(&range.max, max, &sources.max, buffer);
            }
            if let Some(ratio) = range.span_ratio() {
                let bound = range.outermost();
                let line = Line::of(&sources.min, view.governing_name(bound));
                let id = group.id(view.model(), bound.entry());
                Line { result: "span_ratio", id, quantity: range.name, ..line }.push(ratio, buffer);
            }
        }
        Ok(())
    };
    let rows_per_entry = ROWS_PER_ENTRY * (1 + filter.stations());
    parallel::write_items(entries.len(), rows_per_entry, scratch, render, out)
}

fn write_lifted(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let sources = Sources::of(view);
    for (node, directions) in one_way::supports(view.model()) {
        for direction in directions {
            let LiftRange { min, max } = LiftRange::of(view, node, direction);
            let least = view.is_envelope().then_some((&sources.min, min));
            for (source, lift) in least.into_iter().chain([(&sources.max, max)]) {
                let line = Line::of(source, lift.response.name());
                Line { result: "lifted", id: node.id(), quantity: direction.name(), ..line }
                    .write(lift.is_lifted.into(), out)?;
            }
        }
    }
    Ok(())
}

/// A drift has the node at the foot of its column as its id, the one at the head as its node, and the
/// storey's top as its place.
fn write_storeys(view: &View<'_>, storeys: &[Storey], out: &mut dyn Write) -> io::Result<()> {
    let (model, sources) = (view.model(), Sources::of(view));
    for storey in storeys {
        for drift in view.envelope.drifts(storey) {
            let [id, node] = drift.nodes.map(|node| model.node_at(node).id());
            let (quantity, x) = (drift.direction.name(), Some(storey.top));
            let source = if drift.drift < 0.0 { &sources.min } else { &sources.max };
            let line = Line { id, node, quantity, x, ..Line::of(source, drift.response.name()) };
            let unit = &unit(Dimension::LENGTH, model);
            Line { result: "storey_drift", unit, ..line }.write(drift.drift, out)?;
            if let Some(ratio) = drift.height_ratio {
                Line { result: "height_ratio", source: &sources.min, ..line }.write(ratio, out)?;
            }
        }
    }
    Ok(())
}

/// The rows that only a spectrum has.
fn write_spectrum(
    spectrum: &SpectrumResponse<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (peak, model) = (spectrum.peak, spectrum.peak.solution().model());
    let line = Line { result: "totals", ..Line::of(view::source_name(peak), peak.name()) };
    Line { quantity: "base_shear", unit: &unit(Dimension::FORCE, model), ..line }
        .write(spectrum.base_shear, out)?;
    Line { quantity: "mass_fraction", ..line }.write(spectrum.mass_fraction, out)?;
    for (number, mode) in (1..).zip(spectrum.modes) {
        for column in &peaks::MODE_COLUMNS {
            let (id, unit) = (&format!("{number}"), &unit(column.dimension, model));
            Line { result: "modes", id, quantity: column.name, unit, ..line }
                .write((column.value)(mode), out)?;
        }
    }
    if !filter.keeps(ResultGroup::Displacements) {
        return Ok(());
    }
    let (elements, unit) = (peaks::drifting(model), &unit(Dimension::LENGTH, model));
    let render = |at: usize, (): &mut (), buffer: &mut Vec<u8>| {
        for (direction, drift) in peaks::drift(peak, elements[at]) {
            Line {
                result: "drifts",
                id: elements[at].id(),
                quantity: direction.name(),
                unit,
                ..line
            }
            .push(drift, buffer);
        }
        Ok(())
    };
    parallel::write_items(elements.len(), ROWS_PER_ENTRY, || (), render, out)
}

/// What the rows of a result's two bounds have in common.
struct Row<'a> {
    view: &'a View<'a>,
    group: ResultGroup,
    filter: &'a ResultFilter,
    range: &'a ResultRange,
    unit: &'a str,
}

impl Row<'_> {
    /// `extreme` is what the bound is called along a member.
    fn write(&self, bound: &Bound, extreme: &str, source: &str, out: &mut Vec<u8>) {
        let Self { view, group, filter, range, unit } = *self;
        let model = view.model();
        let result = match range.part {
            ResultPart::Extremes => extreme,
            ResultPart::Reactions => group.name(),
            part => part.name().unwrap_or(group.name()),
        };
        let node = match range.part {
            ResultPart::EndForce(end) | ResultPart::GlobalEndForce(end) => {
                model.element_at(bound.entry()).nodes().nth(end).map_or("", |node| node.id())
            }
            _ => "",
        };
        let (name, id) = (view.governing_name(bound), group.id(model, bound.entry()));
        let x = matches!(range.part, ResultPart::Extremes | ResultPart::Station).then_some(bound.x);
        let line = Line { source, name, result, id, node, quantity: range.name, unit, x };
        line.push(bound.value, out);
        for force in view.concurrent(group, range, bound, filter) {
            let (result, unit) =
                (&format!("with_{}", range.name), &crate::display::unit(force.dimension, model));
            Line { result, quantity: force.name, unit, ..line }.push(force.min.value, out);
        }
    }
}
