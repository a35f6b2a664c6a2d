//! Results as tables for an engineer to read.

pub(super) mod buckling;
mod chord;
mod envelope;
mod mass_unit;
mod one_way;
mod overview;
mod shapes;
mod sheet;
mod spectrum;
mod summary;
pub(super) mod vibration;

use std::io::{self, Write};

use gusset_core::{
    Bound, Dimension, ElementRef, Model, Quantity, Response, ResultFilter, ResultGroup, ResultPart,
    ResultRange, Solution, Statistics,
};

use super::one_way::is_slack_flag;
use super::view::{self, View};
use super::{peaks, theory};
use crate::digest::{self, Balance, Listing};
use crate::display::{Shown, Table, number, printable};
use crate::{Placed, Selection};
use sheet::Sheet;

/// A model with more nodes and elements than this is summarised: nobody reads ten pages of numbers.
const MOST_ENTRIES: usize = 500;
/// So is one whose cases and combinations would list more than this in all.
const MOST_ENTRIES_IN_ALL: usize = 20_000;
/// In place of a rotation that nothing decides.
const UNDETERMINED: &str = "hinge";
/// The longest line under a title.
pub(super) const LONGEST_RULE: usize = 100;

pub(super) fn write(
    solution: &Solution<'_>,
    warnings: &[Placed],
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    let filter = &selection.filter.clone().hiding_round_off();
    let response_count = view::responses_and_peaks(solution, selection).count()
        + model.envelopes().iter().filter(|envelope| selection.keeps(&envelope.name)).count();
    let is_summary = is_large(model, response_count) && !selection.in_full;
    write_header(model, solution.statistics(), &theory::in_words(solution), warnings, out)?;
    if selection.is_unparticular() && solution.combinations().len() > 0 {
        overview::write(solution, selection, out)?;
        return write_warning_count(warnings, out);
    } else if is_summary {
        writeln!(
            out,
            "\nThe model is large, so only extremes follow. For every result, add --full,"
        )?;
        writeln!(out, "or write a file with -o results.json, -o results.csv or -o results.vtu.")?;
    }
    // A model that is only for its spectra has one case all the same, in which everything is zero.
    let has_only_spectra = model.loads().is_empty() && !model.spectra().is_empty();
    let is_empty_case = |view: &View<'_>| {
        has_only_spectra && view.response.is_some_and(|it| !it.is_peak() && !it.is_combination())
    };
    for view in View::all(solution, selection).filter(|view| !is_empty_case(view)) {
        if !view::has_one_response(solution) {
            write_opening(&view, out)?;
        }
        one_way::write(&view, filter, is_summary, out)?;
        if is_summary {
            summary::write(&view, filter, out)?;
            write_groups(&view, filter, out)?;
        } else {
            write_nodes(&view, filter, out)?;
            write_groups(&view, filter, out)?;
            write_elements(&view, filter, out)?;
        }
        if filter.has_chord_deflections() {
            chord::write(&view, filter, is_summary, out)?;
        }
        write_listing(&digest::drift_table(&view.envelope, &selection.storeys, usize::MAX), out)?;
        if view.has_concurrent {
            envelope::write_concurrent(&view, filter, out)?;
        }
        if let Some(spectrum) = view.spectrum() {
            spectrum::write_closing(&view, spectrum.peak, filter, is_summary, out)?;
        }
    }
    if filter.keeps(ResultGroup::Equilibrium) && !has_only_spectra {
        write_balance(solution, selection, out)?;
    }
    write_warning_count(warnings, out)
}

fn write_balance(
    solution: &Solution<'_>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    // An envelope is as sound as the cases and combinations in it.
    let enveloped: Vec<View<'_>> = View::envelopes(solution, selection).collect();
    let is_shown = |response: &Response<'_>| {
        let mut members = enveloped.iter().flat_map(|view| view.envelope.members());
        selection.keeps(response.name()) || members.any(|member| member.name() == response.name())
    };
    let shown: Vec<Response<'_>> = solution.responses().filter(is_shown).collect();
    write_listing(&Balance::Full.of(solution, &shown), out)
}

/// Nothing is written of one that is empty.
fn write_listing(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    section(&listing.title, &listing.table, out)?;
    let mut notes = listing.notes.iter().filter(|_| !listing.table.is_empty());
    notes.try_for_each(|note| writeln!(out, "  {}", printable(note)))
}

/// Whether so many sets of results on a model are too long to list.
fn is_large(model: &Model, response_count: usize) -> bool {
    let entries = model.nodes().len() + model.elements().len();
    entries > MOST_ENTRIES || entries * response_count > MOST_ENTRIES_IN_ALL
}

fn write_warning_count(warnings: &[Placed], out: &mut dyn Write) -> io::Result<()> {
    if warnings.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{}: see the top of these results.", counted(warnings.len(), "warning"))
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn write_header(
    model: &Model,
    statistics: &Statistics,
    theory: &[String],
    warnings: &[Placed],
    out: &mut dyn Write,
) -> io::Result<()> {
    if !model.title().is_empty() {
        writeln!(out, "{}", printable(model.title()))?;
    }
    let counts = [
        (model.nodes().len(), "node"),
        (model.elements().len(), "element"),
        (statistics.unknowns, "unknown"),
    ];
    writeln!(out, "{}", counts.map(|(count, noun)| counted(count, noun)).join(", "))?;
    theory.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    // The results may be filed or passed on without what went to the terminal.
    warnings.iter().try_for_each(|warning| {
        writeln!(out, "Warning: {}", printable(&warning.diagnostic.to_string()))
    })
}

fn write_title(title: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{title}\n{}", "=".repeat(title.chars().count().min(LONGEST_RULE)))
}

/// The spectra that a response's combination names, each with its factor.
fn named_spectra(response: Response<'_>) -> &[(usize, f64)] {
    let mut combinations = response.solution().model().combinations().iter();
    let own = combinations.find(|it| response.is_combination() && it.name == response.name());
    own.map_or(&[], |combination| &combination.spectra)
}

fn title_of(response: Response<'_>) -> String {
    let name = printable(response.name());
    if response.is_peak() {
        format!("Spectrum {name}")
    } else if response.is_combination() {
        format!("Combination {name} = {}", sum_of(response))
    } else {
        format!("Case {name}")
    }
}

/// "1.35 G + 1.5 Q": the static part of a combination.
fn sum_of(response: Response<'_>) -> String {
    let cases: Vec<&str> = response.solution().model().cases().collect();
    let term = |&(case, factor): &(usize, f64)| format!("{} {}", number_cell(factor), cases[case]);
    let sum = response.factors().iter().map(term).collect::<Vec<_>>().join(" + ");
    if sum.is_empty() { "0".to_owned() } else { printable(&sum.replace("+ -", "- ")).into_owned() }
}

/// " ± 1 quake": the spectra that a combination adds to that.
fn peaks_of(response: Response<'_>) -> String {
    let spectra = response.solution().model().spectra();
    let term = |&(spectrum, factor): &(usize, f64)| {
        format!(" ± {} {}", number_cell(factor.abs()), printable(&spectra[spectrum].name))
    };
    named_spectra(response).iter().map(term).collect()
}

/// The title of a view, and what must be known to read it.
fn write_opening(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let Some(response) = view.response else { return envelope::write_opening(view, out) };
    write_title(&(title_of(response) + &peaks_of(response)), out)?;
    if !named_spectra(response).is_empty() {
        writeln!(out, "These tables are its static part alone. The envelope adds ± the peaks.")?;
    }
    if response.has_pattern_loads() {
        writeln!(
            out,
            "These tables have all of each pattern load. Envelopes find its worst arrangements."
        )?;
    }
    view.spectrum().map_or(Ok(()), |spectrum| spectrum::write_opening(&spectrum, out))
}

pub(super) fn section(title: &str, table: &Table, out: &mut dyn Write) -> io::Result<()> {
    if table.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{title}")?;
    table.write(out)
}

fn write_nodes(view: &View<'_>, filter: &ResultFilter, out: &mut dyn Write) -> io::Result<()> {
    let (model, mut reader) = (view.model(), view.envelope.reader(filter));
    for (group, title) in
        [(ResultGroup::Displacements, "Displacements"), (ResultGroup::Reactions, "Reactions")]
    {
        if !filter.keeps(group) {
            continue;
        }
        let (mut sheet, mut has_undetermined) = (Sheet::new(&["node"]), false);
        for entry in 0..group.entry_count(model) {
            let ranges = view::read(&mut reader, group, entry)?;
            has_undetermined |= ranges.iter().any(|range| range.is_undetermined);
            sheet.add(&[group.id(model, entry)], ranges);
        }
        section(title, &sheet.table(view), out)?;
        write_hinge_note(has_undetermined, out)?;
    }
    Ok(())
}

fn write_hinge_note(has_undetermined: bool, out: &mut dyn Write) -> io::Result<()> {
    if !has_undetermined {
        return Ok(());
    }
    writeln!(
        out,
        "  {UNDETERMINED}: every member there is hinged, so the node has no such rotation of its own."
    )
}

/// Only the groups that have a support are listed. The sum over all is among the equilibrium sums.
fn write_groups(view: &View<'_>, filter: &ResultFilter, out: &mut dyn Write) -> io::Result<()> {
    let (model, mut reader, mut sheet) =
        (view.model(), view.envelope.reader(filter), Sheet::new(&["group"]));
    for (entry, group) in model.groups().iter().enumerate() {
        let is_supported = group.nodes.iter().any(|node| model.node_at(*node).support().is_some());
        if filter.keeps(ResultGroup::Groups)
            && is_supported
            && (group.name != "all" || filter.names("groups"))
        {
            sheet.add(&[&group.name], view::read(&mut reader, ResultGroup::Groups, entry)?);
        }
    }
    section("Reactions of the groups, with moments about the origin", &sheet.table(view), out)
}

fn write_elements(view: &View<'_>, filter: &ResultFilter, out: &mut dyn Write) -> io::Result<()> {
    if !filter.keeps(ResultGroup::Elements) {
        return Ok(());
    }
    let mut reader = view.envelope.reader(filter);
    let mut singles = Sheet::new(&["element", "nodes"]);
    let mut local = Sheet::new(&["element", "node"]);
    let mut global = Sheet::new(&["element", "node"]);
    let mut extremes = Sheet::new(&["element"]);
    let mut stations = Sheet::new(&["element"]);
    let mut moved_stations = Sheet::new(&["element"]);
    for element in view.model().elements() {
        let mut ranges = view::read(&mut reader, ResultGroup::Elements, element.index())?.to_vec();
        // Slack elements have a table of their own.
        ranges.retain(|range| !is_slack_flag(range, view.model()));
        let id = element.id();
        let nodes: Vec<&str> = element.nodes().map(|node| node.id()).collect();
        let has_diagrams = ranges.iter().any(|range| range.part == ResultPart::Extremes);
        for run in ranges.chunk_by(|a, b| a.part == b.part) {
            if is_redundant(run, element, has_diagrams, filter) {
                continue;
            }
            match run[0].part {
                ResultPart::EndForce(end) => local.add(&[id, nodes[end]], run),
                ResultPart::GlobalEndForce(end) => global.add(&[id, nodes[end]], run),
                ResultPart::Extremes => extremes.add(&[id], run),
                ResultPart::Station => {
                    // In space, one table of both would be too wide to read.
                    let is_apart =
                        |range: &ResultRange| is_motion(range) && !view.model().space().is_plane();
                    let (motions, others): (Vec<_>, Vec<_>) =
                        run.iter().copied().partition(is_apart);
                    add_stations(&mut stations, id, &others);
                    add_stations(&mut moved_stations, id, &motions);
                }
                _ => singles.add(&[id, &nodes.join(" – ")], run),
            }
        }
    }
    section("Element forces and stresses", &singles.table(view), out)?;
    section("End forces on the elements, in local axes", &local.table(view), out)?;
    section("End forces on the elements, in global axes", &global.table(view), out)?;
    section("Extremes along the members", &extremes.table(view), out)?;
    section("Stations along the members", &stations.table(view), out)?;
    section("Displacements and slopes at the stations", &moved_stations.table(view), out)
}

fn is_motion(range: &ResultRange) -> bool {
    [Dimension::LENGTH, Dimension::ROTATION].contains(&range.dimension)
}

/// Whether one part of an element's results only repeats another, and was not asked for by name.
fn is_redundant(
    run: &[ResultRange],
    element: ElementRef<'_>,
    has_diagrams: bool,
    filter: &ResultFilter,
) -> bool {
    match run[0].part {
        // A member's diagram of N gives its force at mid-length.
        ResultPart::Single => {
            let axial = Quantity::AXIAL.name;
            has_diagrams && !filter.names(axial) && run.iter().all(|range| range.name == axial)
        }
        // A bar's one force gives its end forces, unless a load acts along it.
        part @ (ResultPart::EndForce(_) | ResultPart::GlobalEndForce(_)) => {
            let is_loaded_line =
                element.loads().next().is_some() && element.body().length().is_some();
            let is_named = part.name().is_some_and(|name| filter.names(name));
            !(has_diagrams || is_loaded_line || is_named)
        }
        _ => false,
    }
}

/// A row for each station, from ranges that come diagram by diagram.
fn add_stations(sheet: &mut Sheet, id: &str, run: &[ResultRange]) {
    let count = run.iter().take_while(|station| station.name == run[0].name).count();
    for station in 0..count {
        let row: Vec<ResultRange> = run.iter().skip(station).step_by(count).copied().collect();
        sheet.add(&[id], &row);
    }
}

fn heading_of(range: &ResultRange, view: &View<'_>) -> String {
    let heading = Shown::of(range.dimension, view.model()).heading(range.name);
    if view.is_peak() && peaks::is_upper_bound(range) {
        heading + ", upper bound"
    } else if range.is_conservative {
        heading + ", safe bound"
    } else {
        heading
    }
}

fn number_cell(value: f64) -> String {
    number(value, 0.0)
}

/// A fraction as a percentage, without the sign %.
fn percent_cell(fraction: f64) -> String {
    format!("{:.2}", 100.0 * fraction)
}

/// A value of `range`, marked (T) or (C) if it is a bar's one force, and has a sign.
fn value_cell(range: &ResultRange, value: f64, view: &View<'_>) -> String {
    if range.is_undetermined {
        return UNDETERMINED.to_owned();
    }
    let is_marked = range.is_tension && range.part == ResultPart::Single && !view.is_peak();
    let mark = if !is_marked || value == 0.0 {
        ""
    } else if value > 0.0 {
        " (T)"
    } else {
        " (C)"
    };
    format!("{}{mark}", Shown::of(range.dimension, view.model()).number(value))
}

/// One end of a range, as a column of a table.
struct Side {
    heading: &'static str,
    bound: fn(&ResultRange) -> &Bound,
}

impl Side {
    /// Those that a view shows. Of a spectrum's peaks, only the greatest matters.
    fn all_of(view: &View<'_>) -> &'static [Self] {
        if view.is_peak() {
            &[Self { heading: "peak", bound: |range| &range.max }]
        } else {
            &[
                Self { heading: "min", bound: |range| &range.min },
                Self { heading: "max", bound: |range| &range.max },
            ]
        }
    }
}
