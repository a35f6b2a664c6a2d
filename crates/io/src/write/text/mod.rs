//! Results as tables for an engineer to read.

mod balance;
mod sheet;
mod summary;

use std::io::{self, Write};

use gusset_core::{
    Dimension, ElementRef, Model, Quantity, ResultFilter, ResultGroup, ResultPart, ResultRange,
    Solution,
};

use super::view::{self, View};
use crate::display::{Table, heading, number, printable};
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
    let entries = model.nodes().len() + model.elements().len();
    let is_large =
        entries > MOST_ENTRIES || entries * solution.responses().count() > MOST_ENTRIES_IN_ALL;
    let is_summary = is_large && !selection.in_full;
    write_header(solution, warnings, out)?;
    if is_summary {
        writeln!(
            out,
            "\nThe model is large, so only extremes follow. For every result, add --full,"
        )?;
        writeln!(out, "or write a file with -o results.json, -o results.csv or -o results.vtu.")?;
    }
    for view in View::all(solution) {
        if !view::has_one_response(solution) {
            let title = title(&view);
            writeln!(out, "\n{title}\n{}", "=".repeat(title.chars().count().min(LONGEST_RULE)))?;
        }
        if is_summary {
            summary::write(&view, filter, out)?;
            write_groups(&view, filter, out)?;
        } else {
            write_nodes(&view, filter, out)?;
            write_groups(&view, filter, out)?;
            write_elements(&view, filter, out)?;
        }
    }
    if filter.keeps(ResultGroup::Equilibrium) {
        balance::write(solution, out)?;
    }
    if !warnings.is_empty() {
        writeln!(out, "\n{}: see the top of these results.", counted(warnings.len(), "warning"))?;
    }
    Ok(())
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn write_header(
    solution: &Solution<'_>,
    warnings: &[Placed],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, statistics) = (solution.model(), solution.statistics());
    if !model.title().is_empty() {
        writeln!(out, "{}", printable(model.title()))?;
    }
    let counts = [
        (model.nodes().len(), "node"),
        (model.elements().len(), "element"),
        (statistics.unknowns, "unknown"),
    ];
    writeln!(out, "{}", counts.map(|(count, noun)| counted(count, noun)).join(", "))?;
    // The results may be filed or passed on without what went to the terminal.
    warnings.iter().try_for_each(|warning| {
        writeln!(out, "Warning: {}", printable(&warning.diagnostic.to_string()))
    })
}

fn title(view: &View<'_>) -> String {
    let Some(response) = view.response else { return "Envelope of the combinations".to_owned() };
    if !response.is_combination() {
        return format!("Case {}", printable(response.name()));
    }
    let cases: Vec<&str> = view.model().cases().collect();
    let terms =
        response.factors().iter().map(|&(case, factor)| format!("{factor} {}", cases[case]));
    let sum = terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ");
    printable(&format!("Combination {} = {sum}", response.name())).into_owned()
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
        if has_undetermined {
            writeln!(
                out,
                "  {UNDETERMINED}: every member there is hinged, so the node has no such rotation of its own."
            )?;
        }
    }
    Ok(())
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
        let ranges = view::read(&mut reader, ResultGroup::Elements, element.index())?;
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

fn heading_of(range: &ResultRange, model: &Model) -> String {
    heading(range.name, range.dimension, model)
}

/// A value of `range`, marked (T) or (C) if it is a bar's one force.
fn value_cell(range: &ResultRange, value: f64) -> String {
    if range.is_undetermined {
        return UNDETERMINED.to_owned();
    }
    let is_marked = range.is_tension && range.part == ResultPart::Single;
    let mark = if !is_marked || value == 0.0 {
        ""
    } else if value > 0.0 {
        " (T)"
    } else {
        " (C)"
    };
    format!("{}{mark}", number(value, 0.0))
}
