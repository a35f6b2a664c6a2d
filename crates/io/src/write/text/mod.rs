//! Results as tables for an engineer to read.

mod balance;
mod sheet;
mod summary;

use std::io::{self, Write};

use gusset_core::{Body, Model, Solution};

use super::reading::{Group, Reader, Reading, Slot, View};
use crate::display::{Table, heading, number, printable};
use crate::{Placed, Selection};
use sheet::Sheet;

/// A model with more nodes and elements than this is summarised, as is one whose cases and
/// combinations would list more than the second figure in all.
const LARGE: [usize; 2] = [500, 20_000];

pub(super) fn write(
    solution: &Solution<'_>,
    warnings: &[Placed],
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    let size = model.nodes().len() + model.elements().len();
    let is_summary =
        !selection.in_full && (size > LARGE[0] || size * solution.responses().count() > LARGE[1]);
    write_header(solution, warnings, out)?;
    if is_summary {
        writeln!(
            out,
            "\nThe model is large, so only extremes follow. For every result, add --full,"
        )?;
        writeln!(out, "or write a file with -o results.json, -o results.csv or -o results.vtu.")?;
    }
    let is_alone = solution.responses().nth(1).is_none();
    for view in View::all(solution) {
        if !is_alone {
            let title = title(view);
            writeln!(out, "\n{title}\n{}", "=".repeat(title.chars().count().min(100)))?;
        }
        if is_summary {
            summary::write(view, selection, out)?
        } else {
            write_view(view, selection, out)?
        }
    }
    if selection.keeps("equilibrium") { balance::write(solution, out) } else { Ok(()) }
}

fn counted(count: usize, noun: &str) -> String {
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
        writeln!(out, "Warning: {}", printable(warning.diagnostic.message()))
    })
}

fn title(view: View<'_>) -> String {
    let View::One(response) = view else { return "Envelope of the combinations".to_owned() };
    if !response.is_combination() {
        return format!("Case {}", printable(response.name()));
    }
    let cases: Vec<&str> = view.model().cases().collect();
    let terms =
        response.factors().iter().map(|&(case, factor)| format!("{factor} {}", cases[case]));
    printable(&format!(
        "Combination {} = {}",
        response.name(),
        terms.collect::<Vec<_>>().join(" + ").replace("+ -", "- ")
    ))
    .into_owned()
}

fn section(title: &str, table: &Table, out: &mut dyn Write) -> io::Result<()> {
    if table.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{title}")?;
    table.write(out)
}

fn write_view(view: View<'_>, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let (model, mut reader) = (view.model(), Reader::cleaning(selection));
    for (group, title) in [(Group::Displacements, "Displacements"), (Group::Reactions, "Reactions")]
    {
        let mut sheet = Sheet::new(&["node"]);
        for entry in (0..group.len(model)).filter(|_| selection.keeps(group.name())) {
            sheet.add(&[group.id(model, entry)], reader.read(view, group, entry)?);
        }
        section(title, &sheet.table(view), out)?;
    }
    if selection.keeps("elements") {
        write_elements(view, selection, &mut reader, out)
    } else {
        Ok(())
    }
}

fn write_elements(
    view: View<'_>,
    selection: &Selection,
    reader: &mut Reader<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = view.model();
    let mut values = Sheet::new(&["element", "nodes"]);
    let [mut local, mut global, mut stations] =
        [&["element", "node"][..], &["element", "node"], &["element"]].map(Sheet::new);
    let mut extremes = Sheet::new(&["element"]);
    for element in model.elements() {
        let readings = reader.read(view, Group::Elements, element.index())?;
        let (id, nodes) = (element.id(), element.nodes().map(|node| node.id()).collect::<Vec<_>>());
        let has_diagrams = readings.iter().any(|reading| reading.slot == Slot::Extremes);
        // A bar's one force says all, unless a load acts along it. A member's diagrams do the same.
        let is_member = has_diagrams
            || (element.loads().next().is_some() && matches!(element.body(), Body::Line(_)));
        for run in readings.chunk_by(|a, b| a.slot == b.slot) {
            match run[0].slot {
                Slot::Plain
                    if !has_diagrams
                        || run
                            .iter()
                            .any(|reading| reading.name != "axial" || selection.names("axial")) =>
                {
                    values.add(&[id, &nodes.join(" – ")], run);
                }
                Slot::End(at) if is_member || selection.names("end_forces") => {
                    local.add(&[id, nodes[at]], run)
                }
                Slot::GlobalEnd(at) if is_member || selection.names("global_end_forces") => {
                    global.add(&[id, nodes[at]], run)
                }
                Slot::Extremes => extremes.add(&[id], run),
                Slot::Station => add_stations(&mut stations, id, run, selection.stations),
                _ => {}
            }
        }
    }
    section("Element forces and stresses", &values.table(view), out)?;
    section("End forces on the elements, in local axes", &local.table(view), out)?;
    section("End forces on the elements, in global axes", &global.table(view), out)?;
    section("Extremes along the members", &extremes.table(view), out)?;
    section("Stations along the members", &stations.table(view), out)
}

/// A row for each station, from readings that come quantity by quantity.
fn add_stations(sheet: &mut Sheet, id: &str, run: &[Reading], count: usize) {
    for at in 0..count {
        sheet.add(&[id], &run.iter().skip(at).step_by(count).copied().collect::<Vec<_>>());
    }
}

fn quantity(reading: &Reading, model: &Model) -> String {
    heading(reading.name, reading.dimension, model)
}

/// A value, marked (T) or (C) if it is a bar's force.
fn shown(reading: &Reading, value: f64) -> String {
    let mark = if !reading.is_bar_force || value == 0.0 {
        ""
    } else if value > 0.0 {
        " (T)"
    } else {
        " (C)"
    };
    format!("{}{mark}", number(value, 0.0))
}
