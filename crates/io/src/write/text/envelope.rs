//! What the text of an envelope has beyond that of a case: its opening, and the concurrent forces.

use std::io::{self, Write};

use gusset_core::{ResultFilter, ResultGroup, ResultPart, ResultRange};

use super::sheet::Sheet;
use super::{Side, section, write_title};
use crate::display::printable;
use crate::write::view::{self, View};

/// An envelope of more members than this lists only the first.
const MOST_LISTED: usize = 12;

pub(super) fn write_opening(view: &View<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (envelope, members) = (&view.envelope, view.envelope.members());
    if let Some(name) = envelope.name() {
        write_title(&format!("Envelope {}", printable(name)), out)?;
        let names: Vec<&str> = members.iter().take(MOST_LISTED).map(|it| it.name()).collect();
        let more = match members.len() - names.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        writeln!(out, "Over {}{more}.", printable(&names.join(", ")))?;
    } else if members[0].is_combination() {
        write_title("Envelope of the combinations", out)?;
    } else {
        write_title("Envelope of the cases", out)?;
    }
    if envelope.has_pattern_loads() {
        writeln!(out, "Pattern loads are arranged to be worst for each result on its own.")?;
    }
    if envelope.has_spectra() {
        writeln!(
            out,
            "A spectrum's peaks are added with each sign. Its sigma and tau are upper bounds."
        )?;
    }
    Ok(())
}

/// A row for each extreme force, with all the forces at its place.
pub(super) fn write_concurrent(
    view: &View<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, mut reader) = (view.model(), view.envelope.reader(filter));
    let mut reactions = Sheet::new(&["node", "extreme", "by"]);
    let mut ends = Sheet::new(&["element", "node", "extreme", "by"]);
    let mut along = Sheet::new(&["element", "extreme", "by"]);
    for group in [ResultGroup::Reactions, ResultGroup::Elements] {
        for entry in (0..group.entry_count(model)).filter(|_| filter.keeps(group)) {
            let (id, ranges) = (group.id(model, entry), view::read(&mut reader, group, entry)?);
            for range in ranges.iter().filter(|range| range.magnitude() > 0.0) {
                for side in Side::all_of(view) {
                    let bound = (side.bound)(range);
                    let forces: Vec<ResultRange> = view.concurrent(group, range, bound, filter);
                    // A force that is alone, as a bar's is, has nothing to act with it.
                    if forces.len() < 2 {
                        continue;
                    }
                    let extreme = format!("{} {}", side.heading, range.name);
                    let by = view.governing_name(bound);
                    match range.part {
                        ResultPart::EndForce(end) => {
                            let node = model.element_at(entry).nodes().nth(end);
                            ends.add(&[id, node.map_or("", |it| it.id()), &extreme, by], &forces);
                        }
                        ResultPart::Extremes => along.add(&[id, &extreme, by], &forces),
                        _ => reactions.add(&[id, &extreme, by], &forces),
                    }
                }
            }
        }
    }
    section("Reactions that act together", &reactions.table_of_values(view), out)?;
    section("End forces that act together, in local axes", &ends.table_of_values(view), out)?;
    section("Forces that act together along the members", &along.table_of_values(view), out)?;
    if view.envelope.has_spectra() {
        writeln!(out, "\nExtremes that take in a spectrum have no forces that act with them.")?;
    }
    Ok(())
}
