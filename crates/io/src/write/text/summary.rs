//! The governing values of a large model's results.

use std::io::{self, Write};

use gusset_core::{ResultFilter, ResultGroup};

use super::{Side, heading_of, section, value_cell};
use crate::display::Table;
use crate::write::one_way::is_slack_flag;
use crate::write::view::View;

pub(super) fn write(view: &View<'_>, filter: &ResultFilter, out: &mut dyn Write) -> io::Result<()> {
    let model = view.model();
    for (group, title, place) in [
        (ResultGroup::Displacements, "Extreme displacements", "at node"),
        (ResultGroup::Reactions, "Extreme reactions", "at node"),
        (ResultGroup::Elements, "Extreme element results", "in element"),
    ] {
        if !filter.keeps(group) {
            continue;
        }
        let mut table = Table::default().text("quantity");
        for side in Side::all_of(view) {
            table = table.number(side.heading).text(place);
            if view.is_envelope() {
                table = table.text("by");
            }
        }
        let governing = view.envelope.governing(group, filter).map_err(io::Error::other)?;
        for range in governing.iter().filter(|range| !is_slack_flag(range, model)) {
            let mut cells = vec![heading_of(range, view)];
            for bound in Side::all_of(view).iter().map(|side| (side.bound)(range)) {
                cells.push(value_cell(range, bound.value, view));
                cells.push(group.id(model, bound.entry()).to_owned());
                if view.is_envelope() {
                    cells.push(view.governing_name(bound).to_owned());
                }
            }
            table.row(cells);
        }
        section(title, &table, out)?;
    }
    Ok(())
}
