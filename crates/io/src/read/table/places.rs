//! Finds the cell behind a diagnostic about a table's entries.

use std::ops::ControlFlow;

use gusset_core::{Diagnostic, Step};

use super::Table;
use super::columns::CellFault;
use super::entry::word;
use super::grid::Row;
use super::numbers::has_own_unit;
use super::vocabulary::Role;
use crate::read::place::{Place, Placed, Span};
use crate::read::reader::Wanted;

/// The codes of faults that lie in a quantity's unit, and so may lie in a heading.
pub(in crate::read) const UNIT_FAULTS: [&str; 4] =
    ["unknown-unit", "ambiguous-unit", "wrong-dimension", "missing-units"];

impl Table {
    pub(super) fn find_cells(&self, wanted: &[Wanted<'_>], places: &mut [Option<Place>]) {
        let mut sought: Vec<Wanted<'_>> =
            wanted.iter().copied().filter(|wanted| wanted.is_in(self.subject.key())).collect();
        let id_column = self.column_of(&Role::Id);
        let mut entries_before = 0;
        self.data_rows(&mut |row| {
            if self.failed_rows.contains(&row.span) {
                return ControlFlow::Continue(());
            }
            let id = id_column.map(|column| word(row.cell(column)));
            sought.retain_mut(|wanted| {
                let path = wanted.diagnostic.path();
                let is_entry = match &path[1] {
                    Step::Index(index) => *index == entries_before,
                    Step::Key(key) => id == Some(key),
                };
                if !is_entry {
                    return true;
                }
                places[wanted.index] = Some(self.place_in_row(&row, wanted.diagnostic));
                let is_later = path.len() == 2 && wanted.earlier_uses > 0;
                wanted.earlier_uses = wanted.earlier_uses.saturating_sub(1);
                is_later
            });
            entries_before += 1;
            if sought.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
    }

    fn place_in_row(&self, row: &Row<'_>, diagnostic: &Diagnostic) -> Place {
        let within_entry = &diagnostic.path()[2..];
        let columns = &self.header.columns;
        let position = columns.iter().position(|column| gives(&column.role, within_entry));
        let is_unit_of_column = position.is_some_and(|position| {
            columns[position].scale.unit.is_some() && !has_own_unit(row.cell(position).text)
        });
        if is_unit_of_column && UNIT_FAULTS.contains(&diagnostic.code()) {
            return self.grid.place(self.header.row_of_units(), position);
        }
        self.grid.place(&row.span, position)
    }

    /// One fault for all the rows that fail alike in one column.
    pub(super) fn first_of_each_column(&self, failures: Vec<(Span, CellFault)>) -> Vec<Placed> {
        let is_alike = |a: &CellFault, b: &CellFault| {
            a.column == b.column
                && a.diagnostic.code() == b.diagnostic.code()
                && a.diagnostic.hint() == b.diagnostic.hint()
        };
        let mut faults = Vec::new();
        for (position, (row, fault)) in failures.iter().enumerate() {
            if failures[..position].iter().any(|(_, earlier)| is_alike(earlier, fault)) {
                continue;
            }
            let mut diagnostic = fault.diagnostic.clone();
            if failures[position + 1..].iter().any(|(_, later)| is_alike(later, fault)) {
                let own = diagnostic.hint().map_or_else(String::new, |hint| format!("{hint}; "));
                diagnostic = diagnostic.with_hint(format!("{own}later rows have the same fault"));
            }
            faults.push(self.grid.fault(row, fault.column, diagnostic));
        }
        faults
    }
}

/// Whether a column with this role gives what lies at `path` within an entry.
fn gives(role: &Role, path: &[Step]) -> bool {
    match (role, path) {
        (Role::Id, []) => true,
        (Role::Coordinate(axis), [Step::Index(index)]) => axis == index,
        (Role::End(end), [Step::Key(key), Step::Index(index)]) => key == "nodes" && end == index,
        (Role::Key { path: keys, .. }, [_, ..]) => {
            keys.iter().zip(path).all(|(key, step)| matches!(step, Step::Key(name) if name == key))
        }
        _ => false,
    }
}
