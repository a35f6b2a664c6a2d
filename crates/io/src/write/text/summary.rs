//! The extremes of a large model's results.

use std::io::{self, Write};

use rayon::prelude::*;

use super::{quantity, section, shown};
use crate::Selection;
use crate::display::Table;
use crate::write::reading::{Group, Reader, Reading, Slot, View};

/// The range of one quantity over many entries, with the entries at which its bounds fall.
type Range = (Reading, [usize; 2]);

fn include(ranges: &mut Vec<Range>, (reading, entries): Range) {
    let Some((range, places)) = ranges
        .iter_mut()
        .find(|(range, _)| range.name == reading.name && range.dimension == reading.dimension)
    else {
        return ranges.push((reading, entries));
    };
    range.is_bar_force &= reading.is_bar_force;
    if reading.min.value < range.min.value {
        (range.min, places[0]) = (reading.min, entries[0]);
    }
    if reading.max.value > range.max.value {
        (range.max, places[1]) = (reading.max, entries[1]);
    }
}

fn ranges(view: View<'_>, group: Group, selection: &Selection) -> io::Result<Vec<Range>> {
    const CHUNK: usize = 4096;
    let count = group.len(view.model());
    let chunks = (0..count.div_ceil(CHUNK)).into_par_iter().map(|chunk| {
        let (mut reader, mut ranges) = (Reader::cleaning(selection), Vec::new());
        for entry in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
            let is_shown = |reading: &&Reading| match reading.slot {
                Slot::Plain | Slot::Extremes => true,
                Slot::End(_) => selection.names("end_forces"),
                _ => false,
            };
            reader
                .read(view, group, entry)?
                .iter()
                .filter(is_shown)
                .for_each(|reading| include(&mut ranges, (*reading, [entry; 2])));
        }
        Ok(ranges)
    });
    let mut all = Vec::new();
    chunks
        .collect::<io::Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .for_each(|range| include(&mut all, range));
    Ok(all)
}

pub(super) fn write(view: View<'_>, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let groups = [
        (Group::Displacements, "Extreme displacements", "at node"),
        (Group::Reactions, "Extreme reactions", "at node"),
        (Group::Elements, "Extreme element results", "in element"),
    ];
    for (group, title, place) in groups.into_iter().filter(|group| selection.keeps(group.0.name()))
    {
        let mut table =
            ["min", "max"].into_iter().fold(Table::default().text("quantity"), |table, side| {
                let table = table.number(side).text(place);
                if view.is_envelope() { table.text("by") } else { table }
            });
        for (reading, entries) in ranges(view, group, selection)? {
            let mut cells = vec![quantity(&reading, view.model())];
            for (bound, entry) in [&reading.min, &reading.max].into_iter().zip(entries) {
                cells.extend([
                    shown(&reading, bound.value),
                    group.id(view.model(), entry).to_owned(),
                ]);
                cells.extend(view.is_envelope().then(|| view.governing(bound).to_owned()));
            }
            table.row(cells);
        }
        section(title, &table, out)?;
    }
    Ok(())
}
