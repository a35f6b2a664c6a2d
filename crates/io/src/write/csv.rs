//! Results as one long table, a value to a row, for pivot tables and data frames.

use std::io::{self, Write};

use gusset_core::{Dimension, Solution};

use super::reading::{Group, Reader, Reading, Slot, View};
use super::{in_parallel, token};
use crate::Selection;
use crate::display::{printable, unit};

/// Users' text as a cell that no spreadsheet takes for a formula, and the comma after it.
pub(super) fn cell(out: &mut Vec<u8>, text: &str) {
    let text = printable(text);
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<i64>().is_err();
    let guard = if is_formula { "'" } else { "" };
    // Writing to a vector cannot fail. Semicolons are quoted for spreadsheets that split on them.
    let _ = match text.contains([',', '"', ';']) {
        true => write!(out, "\"{guard}{}\",", text.replace('"', "\"\"")),
        false => write!(out, "{guard}{text},"),
    };
}

pub(super) fn write(
    solution: &Solution<'_>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    writeln!(out, "source,name,result,id,node,quantity,unit,x,value")?;
    for view in View::all(solution) {
        for group in Group::ALL.into_iter().filter(|group| selection.keeps(group.name())) {
            let render = |entry: usize,
                          (reader, units): &mut (Reader<'_>, Vec<(Dimension, String)>),
                          buffer: &mut Vec<u8>| {
                for reading in reader.read(view, group, entry)? {
                    let known = units
                        .iter()
                        .position(|known| known.0 == reading.dimension)
                        .unwrap_or_else(|| {
                            units.push((reading.dimension, unit(reading.dimension, model)));
                            units.len() - 1
                        });
                    rows(view, group, entry, reading, &units[known].1, buffer);
                }
                Ok(())
            };
            in_parallel(
                group.len(model),
                4 * (1 + selection.stations),
                || (Reader::new(selection), Vec::new()),
                render,
                |bytes| out.write_all(bytes),
            )?;
        }
    }
    Ok(())
}

/// One row, or two for extremes and envelopes.
fn rows(
    view: View<'_>,
    group: Group,
    entry: usize,
    reading: &Reading,
    unit: &str,
    out: &mut Vec<u8>,
) {
    let model = view.model();
    let count = if reading.slot == Slot::Extremes || view.is_envelope() { 2 } else { 1 };
    for (side, bound) in [&reading.min, &reading.max].into_iter().enumerate().take(count) {
        let (source, name) = match view {
            View::One(response) => {
                (if response.is_combination() { "combination" } else { "case" }, response.name())
            }
            View::Envelope(_) => (["envelope_min", "envelope_max"][side], view.governing(bound)),
        };
        let node = |at: usize| model.element_at(entry).nodes().nth(at).map_or("", |node| node.id());
        let (result, node) = match reading.slot {
            Slot::Plain => (group.name(), ""),
            Slot::End(at) => ("end_forces", node(at)),
            Slot::GlobalEnd(at) => ("global_end_forces", node(at)),
            Slot::Extremes => (["min", "max"][side], ""),
            Slot::Station => ("stations", ""),
        };
        [source, name, result, group.id(model, entry), node, reading.name, unit]
            .iter()
            .for_each(|text| cell(out, text));
        if matches!(reading.slot, Slot::Extremes | Slot::Station) {
            token::number(out, bound.x);
        }
        out.push(b',');
        token::number(out, bound.value);
        out.push(b'\n');
    }
}
