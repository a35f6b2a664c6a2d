//! Results, checks and errors as JSON.

use std::io::{self, Write};
use std::mem::discriminant;

use gusset_core::{
    Bound, RangeReader, Response, ResultFilter, ResultGroup, ResultPart, ResultRange, Solution,
    SpectrumResponse, Storey,
};
use serde::Serialize;
use serde_json::{Map, Value as Json, json};

use super::one_way::{self, LiftRange};
use super::view::{self, View};
use super::{parallel, peaks, theory, token};
use crate::display::is_unprintable;
use crate::{FORMAT, Placed, Selection};

#[derive(Serialize)]
struct Message<'a> {
    code: &'static str,
    message: String,
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    nodes: &'a [String],
}

fn messages(diagnostics: &[Placed]) -> Vec<Message<'_>> {
    let messages = diagnostics.iter().map(|Placed { diagnostic, place }| Message {
        code: diagnostic.code(),
        message: diagnostic.to_string(),
        file: place.as_ref().map(|place| place.file.as_str()),
        line: place.as_ref().map(|place| place.line),
        column: place.as_ref().map(|place| place.column),
        nodes: diagnostic.nodes(),
    });
    messages.collect()
}

/// JSON on one line, with the control characters that JSON allows in strings escaped as well.
pub(super) fn inline(value: &impl Serialize) -> io::Result<String> {
    let mut text = String::new();
    for c in serde_json::to_string(value)?.chars() {
        if is_unprintable(c) {
            text.push_str(&format!("\\u{:04x}", u32::from(c)))
        } else {
            text.push(c)
        }
    }
    Ok(text)
}

/// What goes before the item at this position in a list.
pub(super) fn separator(position: usize) -> &'static str {
    if position > 0 { "," } else { "" }
}

/// Writes `{"errors": […], "warnings": […]}`.
pub fn write_errors(errors: &[Placed], warnings: &[Placed], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        inline(&json!({ "errors": messages(errors), "warnings": messages(warnings) }))?
    )
}

/// Writes the verdict on a model that proved sound: its counts, its indeterminacy and its `warnings`.
pub fn write_check(
    solution: &Solution<'_>,
    warnings: &[Placed],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, statistics) = (solution.model(), solution.statistics());
    let verdict = json!({
        "format": FORMAT,
        "title": model.title(),
        "stable": true,
        "theory": theory::as_json(solution),
        "indeterminacy": statistics.indeterminacy,
        "rests_on_bed": statistics.rests_on_bed,
        "nodes": model.nodes().len(),
        "elements": model.elements().len(),
        "unknowns": statistics.unknowns,
        "warnings": messages(warnings),
    });
    writeln!(out, "{}", inline(&verdict)?)
}

/// The results up to their `warnings`, without a comma after those.
pub(super) fn write_opening(
    model: &gusset_core::Model,
    warnings: &[Placed],
    out: &mut dyn Write,
) -> io::Result<()> {
    let units = model.units().map(|units| {
        let named = [
            ("length", Some(units.length())),
            ("force", Some(units.force())),
            ("temperature", units.temperature()),
        ];
        named
            .into_iter()
            .filter_map(|(key, unit)| Some((key.to_owned(), unit?.into())))
            .collect::<Map<_, _>>()
    });
    write!(
        out,
        "{{\n\"format\": {FORMAT},\n\"title\": {},\n\"units\": {},",
        inline(&model.title())?,
        inline(&units)?
    )?;
    write!(out, "\n\"warnings\": {}", inline(&messages(warnings))?)
}

pub(super) fn write(
    solution: &Solution<'_>,
    warnings: &[Placed],
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let statistics = solution.statistics();
    let is_kept = |response: &Response<'_>| selection.keeps(response.name());
    write_opening(solution.model(), warnings, out)?;
    write!(out, ",\n\"theory\": {}", inline(&theory::as_json(solution))?)?;
    write!(out, ",\n\"cases\": ")?;
    write_responses(solution.cases().filter(is_kept), selection, out)?;
    write!(out, ",\n\"combinations\": ")?;
    write_responses(solution.combinations().filter(is_kept), selection, out)?;
    if !solution.model().spectra().is_empty() {
        write!(out, ",\n\"spectra\": ")?;
        let peaks = solution.spectra().map(|spectrum| spectrum.peak);
        write_responses(peaks.filter(is_kept), selection, out)?;
    }
    let mut envelopes = View::envelopes(solution, selection).peekable();
    write!(out, ",\n\"envelope\": ")?;
    match envelopes.next_if(|view| view.envelope.name().is_none()) {
        Some(envelope) => write_view(&envelope, selection, out)?,
        None => write!(out, "{{}}")?,
    }
    if !solution.model().envelopes().is_empty() || envelopes.peek().is_some() {
        write!(out, ",\n\"envelopes\": ")?;
        write_by_name(
            envelopes.filter_map(|view| Some((view.envelope.name()?, view))),
            selection,
            out,
        )?;
    }
    let cases = solution.cases().filter(is_kept);
    let work: Map<_, _> = cases.map(|case| (case.name().to_owned(), case.work().into())).collect();
    let solver = json!({
        "name": statistics.solver,
        "unknowns": statistics.unknowns,
        "residual": statistics.residual,
        "iterations": statistics.iterations,
        "work": work,
    });
    writeln!(out, ",\n\"solver\": {}\n}}", inline(&solver)?)
}

fn write_responses<'s>(
    responses: impl Iterator<Item = Response<'s>>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_by_name(responses.map(|it| (it.name(), View::of_response(it))), selection, out)
}

fn write_by_name<'s>(
    views: impl Iterator<Item = (&'s str, View<'s>)>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "{{")?;
    for (at, (name, view)) in views.enumerate() {
        write!(out, "{}\n {}: ", separator(at), inline(&name)?)?;
        write_view(&view, selection, out)?;
    }
    write!(out, "}}")
}

fn write_view(view: &View<'_>, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let filter = &selection.filter;
    write!(out, "{{")?;
    if let Some(spectrum) = view.spectrum() {
        write_spectrum(&spectrum, filter, out)?;
    }
    for (at, group) in view::kept_groups(filter, view.model()).enumerate() {
        let comma = if at > 0 || view.is_peak() { "," } else { "" };
        write!(out, "{comma}\n  \"{}\": ", group.name())?;
        write_group(view, group, filter, out)?;
        if group == ResultGroup::Reactions && !view.is_peak() {
            write_lifted(view, out)?;
        }
    }
    if !selection.storeys.is_empty() {
        let is_first = !view.is_peak() && view::kept_groups(filter, view.model()).next().is_none();
        let storeys: Vec<Json> = selection.storeys.iter().map(|it| storey(view, it)).collect();
        write!(out, "{}\n  \"storeys\": {}", separator((!is_first).into()), inline(&storeys)?)?;
    }
    write!(out, "}}")
}

fn storey(view: &View<'_>, storey: &Storey) -> Json {
    let mut all = json!({ "bottom": storey.bottom, "top": storey.top });
    for drift in view.envelope.drifts(storey) {
        let nodes = drift.nodes.map(|node| view.model().node_at(node).id());
        let own = &mut all[drift.direction.name()];
        *own = json!({ "drift": drift.drift, "height_ratio": drift.height_ratio, "nodes": nodes });
        if view.is_envelope() {
            own["by"] = drift.response.name().into();
        }
    }
    all
}

/// The entries of one group, by their ids.
pub(super) fn write_group(
    view: &View<'_>,
    group: ResultGroup,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, entries) = (view.model(), view.entries(group));
    let render = |at: usize, reader: &mut RangeReader<'_>, buffer: &mut Vec<u8>| {
        let entry = entries.start + at;
        buffer.extend_from_slice(if at > 0 { b",\n   " } else { b"\n   " });
        let mut writer = EntryWriter { view, group, filter, out: buffer };
        writer.key(group.id(model, entry));
        writer.entry(view::read(reader, group, entry)?);
        Ok(())
    };
    write!(out, "{{")?;
    let reader = || view.envelope.reader(filter);
    parallel::write_items(entries.len(), filter.stations(), reader, render, out)?;
    write!(out, "}}")
}

/// The key `lifted` after an earlier one, if any support is one-way.
fn write_lifted(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut nodes = Map::new();
    for (node, directions) in one_way::supports(view.model()) {
        let states = directions.into_iter().map(|direction| {
            let LiftRange { min, max } = LiftRange::of(view, node, direction);
            let state = if view.is_envelope() {
                json!({
                    MIN.value: min.is_lifted,
                    MIN.governed_by: min.response.name(),
                    MAX.value: max.is_lifted,
                    MAX.governed_by: max.response.name(),
                })
            } else {
                max.is_lifted.into()
            };
            (direction.name().to_owned(), state)
        });
        nodes.insert(node.id().to_owned(), Json::Object(states.collect()));
    }
    if nodes.is_empty() { Ok(()) } else { write!(out, ",\n  \"lifted\": {}", inline(&nodes)?) }
}

/// The keys that only a spectrum has, without a comma after them.
fn write_spectrum(
    response: &SpectrumResponse<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let of_mode = |mode| -> Map<_, _> {
        peaks::MODE_COLUMNS.iter().map(|it| (it.name.to_owned(), (it.value)(mode).into())).collect()
    };
    let modes: Vec<_> = response.modes.iter().map(of_mode).collect();
    write!(out, "\n  \"base_shear\": {},", inline(&response.base_shear)?)?;
    write!(out, "\n  \"mass_fraction\": {},", inline(&response.mass_fraction)?)?;
    write!(out, "\n  \"combine\": \"{}\",", peaks::combination_name(response.spectrum))?;
    write!(out, "\n  \"modes\": {},", inline(&modes)?)?;
    write!(out, "\n  \"upper_bounds\": {}", inline(&peaks::UPPER_BOUNDS.map(|it| it.name))?)?;
    if !filter.keeps(ResultGroup::Displacements) {
        return Ok(());
    }
    let elements = peaks::drifting(response.peak.solution().model());
    let render = |at: usize, (): &mut (), buffer: &mut Vec<u8>| {
        write!(buffer, "{}\n   ", separator(at))?;
        token::string(buffer, elements[at].id());
        buffer.extend_from_slice(b":{");
        for (at, (direction, drift)) in peaks::drift(response.peak, elements[at]).enumerate() {
            write!(buffer, "{}\"{}\":", separator(at), direction.name())?;
            token::number(buffer, drift);
        }
        buffer.push(b'}');
        Ok(())
    };
    write!(out, ",\n  \"drifts\": {{")?;
    parallel::write_items(elements.len(), 1, || (), render, out)?;
    write!(out, "}}")
}

/// The keys of one bound of a range.
struct BoundKeys {
    value: &'static str,
    x: &'static str,
    governed_by: &'static str,
    concurrent: &'static str,
}

const MIN: BoundKeys =
    BoundKeys { value: "min", x: "x_min", governed_by: "min_by", concurrent: "min_with" };
const MAX: BoundKeys =
    BoundKeys { value: "max", x: "x_max", governed_by: "max_by", concurrent: "max_with" };

/// Writes the results of one node or element.
struct EntryWriter<'a> {
    view: &'a View<'a>,
    group: ResultGroup,
    filter: &'a ResultFilter,
    out: &'a mut Vec<u8>,
}

impl EntryWriter<'_> {
    /// Writes `items` between two brackets, with commas.
    #[inline]
    fn joined<T>(
        &mut self,
        [open, close]: &[u8; 2],
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        self.out.push(*open);
        for (at, item) in items.into_iter().enumerate() {
            if at > 0 {
                self.out.push(b',');
            }
            write(self, item);
        }
        self.out.push(*close);
    }

    #[inline]
    fn key(&mut self, name: &str) {
        token::string(self.out, name);
        self.out.push(b':');
    }

    /// A key after an earlier one.
    fn next_key(&mut self, name: &str) {
        self.out.push(b',');
        self.key(name);
    }

    fn entry(&mut self, ranges: &[ResultRange]) {
        let share_a_key = |a: &ResultRange, b: &ResultRange| {
            a.part != ResultPart::Single && discriminant(&a.part) == discriminant(&b.part)
        };
        self.joined(b"{}", ranges.chunk_by(share_a_key), Self::part);
    }

    /// A single value, or all the results of one other part, under its key.
    #[inline]
    fn part(&mut self, ranges: &[ResultRange]) {
        let first = &ranges[0];
        self.key(first.part.name().unwrap_or(first.name));
        match first.part {
            ResultPart::Single => self.value(first),
            ResultPart::EndForce(_) | ResultPart::GlobalEndForce(_) => {
                self.joined(b"[]", ranges.chunk_by(|a, b| a.part == b.part), Self::by_name);
            }
            ResultPart::Station => self.stations(ranges),
            _ => self.by_name(ranges),
        }
    }

    #[inline]
    fn by_name(&mut self, ranges: &[ResultRange]) {
        self.joined(b"{}", ranges, |writer, range| {
            writer.key(range.name);
            writer.value(range);
        });
    }

    /// The list `x`, and a list for each diagram.
    fn stations(&mut self, ranges: &[ResultRange]) {
        self.out.push(b'{');
        self.key("x");
        let first_diagram = ranges.iter().take_while(|station| station.name == ranges[0].name);
        self.joined(b"[]", first_diagram, |writer, station| {
            token::number(writer.out, station.min.x);
        });
        for diagram in ranges.chunk_by(|a, b| a.name == b.name) {
            self.next_key(diagram[0].name);
            self.joined(b"[]", diagram, Self::value);
        }
        self.out.push(b'}');
    }

    #[inline]
    fn value(&mut self, range: &ResultRange) {
        if !self.view.shows_both_bounds(range.part) {
            return self.number_or_flag(range, range.min.value);
        }
        self.out.push(b'{');
        self.bound(&MIN, &range.min, range);
        self.out.push(b',');
        self.bound(&MAX, &range.max, range);
        if let Some(ratio) = range.span_ratio() {
            self.next_key("span_ratio");
            token::number(self.out, ratio);
        }
        if range.is_conservative {
            self.next_key("conservative");
            self.out.extend_from_slice(b"true");
        }
        self.out.push(b'}');
    }

    #[inline]
    fn number_or_flag(&mut self, range: &ResultRange, value: f64) {
        if one_way::is_slack_flag(range, self.view.model()) {
            self.out.extend_from_slice(if value == 0.0 { b"false" } else { b"true" });
        } else {
            token::number(self.out, value);
        }
    }

    fn bound(&mut self, keys: &BoundKeys, bound: &Bound, range: &ResultRange) {
        self.key(keys.value);
        self.number_or_flag(range, bound.value);
        if range.part == ResultPart::Extremes {
            self.next_key(keys.x);
            token::number(self.out, bound.x);
        }
        if self.view.is_envelope() {
            self.next_key(keys.governed_by);
            token::string(self.out, self.view.governing_name(bound));
        }
        let forces = self.view.concurrent(self.group, range, bound, self.filter);
        if !forces.is_empty() {
            self.next_key(keys.concurrent);
            self.joined(b"{}", &forces, |writer, force| {
                writer.key(force.name);
                token::number(writer.out, force.min.value);
            });
        }
    }
}
