//! What the text of buckling and of natural modes has in common.

use std::io::{self, Write};

use gusset_core::{Directions, Response, ResultFilter, ResultGroup};

use super::{UNDETERMINED, number_cell, section, write_hinge_note};
use crate::display::Table;
use crate::write::view::{self, View};

/// A table of the nodes' motions in one mode. It has no units, as a shape's scale is a convention.
pub(super) fn write(shape: Response<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (view, filter) = (View::of_response(shape), ResultFilter::default().hiding_round_off());
    let (model, mut reader) = (view.model(), view.envelope.reader(&filter));
    let directions = model.nodes().fold(Directions::NONE, |all, node| all | node.directions());
    let mut table = Table::default().text("node");
    for direction in directions.iter() {
        table = table.number(direction.name());
    }
    let (mut moves, mut has_undetermined) = (false, false);
    for node in model.nodes() {
        let ranges = view::read(&mut reader, ResultGroup::Displacements, node.index())?;
        moves |= ranges.iter().any(|range| range.min.value != 0.0);
        has_undetermined |= ranges.iter().any(|range| range.is_undetermined);
        let cells = directions.iter().map(|direction| {
            match ranges.iter().find(|range| range.name == direction.name()) {
                Some(range) if range.is_undetermined => UNDETERMINED.to_owned(),
                Some(range) => number_cell(range.min.value),
                None => String::new(),
            }
        });
        table.row([node.id().to_owned()].into_iter().chain(cells));
    }
    let title = format!("Shape of {}", shape.name());
    if !moves {
        return writeln!(out, "\n{title}\n  No node moves or turns: it lies between the nodes.");
    }
    section(&title, &table, out)?;
    write_hinge_note(has_undetermined, out)
}

pub(super) fn write_unproved_note(is_count_proved: bool, out: &mut dyn Write) -> io::Result<()> {
    if is_count_proved {
        return Ok(());
    }
    writeln!(out, "  The count is not proved, so a mode may be missing among these.")
}

/// In place of the shapes of a large model.
pub(super) fn write_summary_note(out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "\nThe model is large, so the shapes are not listed. For everything, add --full,"
    )?;
    writeln!(out, "or write a file with -o results.json, -o results.csv or -o results.vtu.")
}
