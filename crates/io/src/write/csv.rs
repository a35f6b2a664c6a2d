//! Results as one long table, a value to a row, for pivot tables and data frames.

use std::io::{self, Write};

use gusset_core::{
    Bound, Dimension, Model, RangeReader, ResultFilter, ResultGroup, ResultPart, ResultRange,
    Solution,
};

use super::view::{self, View};
use super::{parallel, token};
use crate::display::{printable, unit};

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

pub(super) fn write(
    solution: &Solution<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    writeln!(out, "source,name,result,id,node,quantity,unit,x,value")?;
    for view in View::all(solution) {
        for group in view::kept_groups(filter, model) {
            let scratch =
                || Scratch { reader: view.envelope.reader(filter), units: UnitLabels::default() };
            let render = |entry: usize, scratch: &mut Scratch<'_>, buffer: &mut Vec<u8>| {
                for range in view::read(&mut scratch.reader, group, entry)? {
                    let unit = scratch.units.of(range.dimension, model);
                    let row = Row { view: &view, group, range, unit };
                    row.write(&range.min, "min", "envelope_min", buffer);
                    if view.shows_both_bounds(range.part) {
                        row.write(&range.max, "max", "envelope_max", buffer);
                    }
                }
                Ok(())
            };
            let rows_per_entry = ROWS_PER_ENTRY * (1 + filter.stations());
            parallel::write_items(group.entry_count(model), rows_per_entry, scratch, render, out)?;
        }
    }
    Ok(())
}

/// What the rows of a result's two bounds have in common.
struct Row<'a> {
    view: &'a View<'a>,
    group: ResultGroup,
    range: &'a ResultRange,
    unit: &'a str,
}

impl Row<'_> {
    /// `extreme` is what the bound is called along a member, and `envelope` in an envelope.
    fn write(&self, bound: &Bound, extreme: &str, envelope: &str, out: &mut Vec<u8>) {
        let Self { view, group, range, unit } = *self;
        let model = view.model();
        let source = match view.response {
            Some(response) if response.is_combination() => "combination",
            Some(_) => "case",
            None => envelope,
        };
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
        for text in [source, name, result, id, node, range.name, unit] {
            cell(out, text);
        }
        if matches!(range.part, ResultPart::Extremes | ResultPart::Station) {
            token::number(out, bound.x);
        }
        out.push(b',');
        token::number(out, bound.value);
        out.push(b'\n');
    }
}
