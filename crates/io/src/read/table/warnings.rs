//! Warnings of a table that reads well, but perhaps not as it was meant.

use std::ops::ControlFlow;

use gusset_core::{Diagnostic, Model, Units, Value, vector};

use super::columns::Column;
use super::entry::word;
use super::heading::{first_symbol, force_symbol, length_unit};
use super::vocabulary::Role;
use super::{Subject, Table};
use crate::display::number;
use crate::read::place::{Placed, Span};

/// A stated length may differ from the true one by this fraction, or by its own rounding. That
/// passes three digits, and catches a wrong node or a wrong unit.
const LENGTH_TOLERANCE: f64 = 0.01;

/// The blank cells under filled ones in a column.
struct Gaps {
    first: Span,
    /// What stands above the first.
    name_above: String,
    count: usize,
    /// Whether the column is just as merged cells would leave it: its first row is filled, and so
    /// is another, and no name follows itself.
    looks_merged: bool,
}

impl Table {
    /// A merged cell is saved to CSV as its text and then blanks, which leave the key out.
    pub(super) fn blanks_under_names(&self, default_keys: &[String]) -> Vec<Placed> {
        let mut warnings = Vec::new();
        for (position, column) in self.header.columns.iter().enumerate() {
            let Role::Key { path, .. } = &column.role else { continue };
            let key = path[0];
            let is_case = key == "case";
            let falls_to_default = ["material", "section"].contains(&key)
                && default_keys.iter().any(|known| known == key);
            let gaps = if is_case || falls_to_default { self.gaps(position) } else { None };
            let Some(Gaps { first, name_above, count, .. }) =
                gaps.filter(|gaps| is_case || gaps.looks_merged)
            else {
                continue;
            };
            let (taken, explicit) = if is_case {
                ("the case `default`".to_owned(), "`default`")
            } else {
                (format!("the {key} of `defaults`"), "the default's name")
            };
            let others = if count > 1 { format!(" (the first of {count})") } else { String::new() };
            let message =
                format!("a blank {key} cell under `{name_above}`{others} is taken to mean {taken}");
            let hint = format!(
                "if the cells were merged, write `{name_above}` in each row; if not, write {explicit}"
            );
            let warning = Diagnostic::new("blank-cell", message).with_hint(hint);
            warnings.push(self.grid.fault(&first, Some(position), warning));
        }
        warnings
    }

    fn gaps(&self, column: usize) -> Option<Gaps> {
        let mut gaps: Option<Gaps> = None;
        let (mut latest, mut names) = (String::new(), 0);
        let mut is_regular = true;
        self.data_rows(&mut |row| {
            let text = row.cell(column).text;
            if !text.is_empty() {
                is_regular &= text != latest;
                text.clone_into(&mut latest);
                names += 1;
            } else if latest.is_empty() || latest == "default" {
                is_regular = false;
            } else {
                let first_gap = || Gaps {
                    first: row.span,
                    name_above: latest.clone(),
                    count: 0,
                    looks_merged: false,
                };
                gaps.get_or_insert_with(first_gap).count += 1;
            }
            ControlFlow::Continue(())
        });
        gaps.map(|gaps| Gaps { looks_merged: is_regular && names > 1, ..gaps })
    }

    /// An export that went wrong may hold only its headings. Without nodes, elements or supports
    /// a model is refused, but without loads it would be solved.
    pub(super) fn lack_of_loads(&self) -> Option<Placed> {
        if self.subject != Subject::Loads || self.summaries.iter().any(|column| column.is_filled) {
            return None;
        }
        let warning =
            Diagnostic::new("empty-table", "the table of loads has no rows, so nothing is loaded");
        let hint = "if that is meant, leave the table out of the model";
        Some(self.grid.fault(&self.header.headings.span, None, warning.with_hint(hint)))
    }

    /// The first column whose numbers are in the model's units for lack of their own.
    fn bare_column(&self) -> Option<(usize, &Column)> {
        let position = self.summaries.iter().position(|summary| summary.has_bare_number)?;
        Some((position, &self.header.columns[position]))
    }

    /// Warns that bare numbers are taken in `units`, for a `reason` to doubt that they are.
    pub(in crate::read) fn bare_numbers(&self, units: &Units, reason: &str) -> Option<Placed> {
        let (position, column) = self.bare_column()?;
        let message = format!(
            "the column `{}` has no unit, so it is read in {} and {}, {reason}",
            column.name,
            units.length(),
            units.force(),
        );
        let hint = "write each column's unit in its heading, as in x [mm]";
        let warning = Diagnostic::new("assumed-unit", message).with_hint(hint);
        Some(self.grid.fault(&self.header.headings.span, Some(position), warning))
    }

    /// A title such as "Coordinates [mm]" gives no column its unit.
    pub(super) fn unit_in_title(&self, units: &Units) -> Option<Placed> {
        let is_foreign = |word: &&str| {
            let length = length_unit(word).map(|(symbol, _)| symbol);
            let force = force_symbol(word).filter(|_| self.subject != Subject::Nodes);
            length.is_some_and(|symbol| symbol != units.length())
                || force.is_some_and(|symbol| Some(symbol) != force_symbol(units.force()))
        };
        let mut titles = self.header.titles.iter().flat_map(|row| &row.texts);
        let title = titles.find(|title| unit_words(title).iter().any(is_foreign))?;
        self.bare_numbers(units, &format!("though a title says `{title}`"))
    }

    /// Compares a column of lengths with the distances between the elements' nodes.
    pub(super) fn wrong_lengths(&self, model: &Model) -> Option<Placed> {
        let (ids, lengths) = (self.column_of(&Role::Id)?, self.column_of(&Role::Length)?);
        let scale = &self.header.columns[lengths].scale;
        let to_model = match (&scale.unit, model.units()) {
            (Some(unit), Some(units)) => metres(unit)? / metres(units.length())?,
            (Some(_), None) => return None,
            (None, _) => 1.0,
        } * 10_f64.powi(scale.power_of_ten);
        let (mut first, mut count) = (None, 0);
        self.data_rows(&mut |row| {
            let (id, cell) = (word(row.cell(ids)), row.cell(lengths));
            if let (Some(stated), Some(distance)) = (self.style.shown_number(cell), distance(model, id)) {
                let distance = distance / to_model;
                let decimals = stated.to_string().split('.').nth(1).map_or(0, str::len);
                let rounding = 0.5 * 0.1_f64.powi(decimals as i32);
                if (stated - distance).abs() > rounding.max(LENGTH_TOLERANCE * distance) {
                    count += 1;
                    first.get_or_insert_with(|| {
                        let (stated, distance) = (cell.text, number(distance, 0.0));
                        let message = format!(
                            "element {id}: its length is given as {stated}, but is taken from its nodes as {distance}"
                        );
                        (row.span, message)
                    });
                }
            }
            ControlFlow::Continue(())
        });
        let (span, mut message) = first?;
        if count > 1 {
            message += &format!(" ({count} elements differ so)");
        }
        let hint =
            "check its nodes, their coordinates and the units; or name the column in `ignore`";
        Some(self.grid.fault(
            &span,
            Some(lengths),
            Diagnostic::new("wrong-length", message).with_hint(hint),
        ))
    }
}

fn metres(unit: &str) -> Option<f64> {
    length_unit(unit).map(|(_, metres)| metres)
}

/// The distance between the two nodes of an element.
fn distance(model: &Model, id: &str) -> Option<f64> {
    let mut nodes = model.element(Value::from(id)).ok()?.nodes();
    let (start, end) = (nodes.next()?, nodes.next()?);
    nodes.next().is_none().then(|| vector::norm(vector::sub(end.position(), start.position())))
}

/// The words of a title that stand where units do: in brackets, after "in" or "units", or alone.
fn unit_words(title: &str) -> Vec<&str> {
    let words: Vec<&str> =
        title.split([' ', ',', ':', ';', '=']).filter(|word| !word.is_empty()).collect();
    let mut found = Vec::new();
    let mut lists_units = words.len() == 1;
    for (position, word) in words.iter().enumerate() {
        let follows_in = position > 0 && words[position - 1].eq_ignore_ascii_case("in");
        let bracketed = word.split_once(['[', '(']).map(|(_, inside)| inside);
        let is_preposition = *word == "in" && position + 1 < words.len();
        if (lists_units || follows_in || bracketed.is_some()) && !is_preposition {
            found.push(first_symbol(bracketed.unwrap_or(word)));
        }
        lists_units |= ["unit", "units"].iter().any(|label| word.eq_ignore_ascii_case(label));
    }
    found
}
