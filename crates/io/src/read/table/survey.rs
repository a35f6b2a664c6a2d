//! A first pass over a table: it learns the style of the numbers, and makes sure that no data
//! hides in a title, a quote, a comment or a shifted cell.

use std::ops::ControlFlow;

use gusset_core::Diagnostic;

use super::Table;
use super::columns::Role;
use super::records::{Row, rows};
use crate::read::place::Placed;
use crate::read::tree::Span;

#[derive(Default)]
struct Findings {
    count: usize,
    /// The first row that starts with `#`, and how many do.
    hashed: Option<(Span, usize)>,
    /// The first row with surplus cells that a comma in a number could explain, and how many rows
    /// have any surplus.
    split: Option<Span>,
    wide: usize,
    is_filled: Vec<bool>,
}

impl Table {
    /// The headings lie at `header`, and take `width` cells.
    pub(super) fn survey(&mut self, header: usize, width: usize) -> Result<(), Placed> {
        let is_number = |cell: &&str| cell.replace(',', ".").parse::<f64>().is_ok();
        let above = rows(&self.source.text[..header], 0, self.separator, |row| {
            let is_data = row.cells.len() > 2 && row.cells[1..].iter().all(is_number);
            if is_data {
                ControlFlow::Break((
                    row.span,
                    Diagnostic::invalid("this row of data stands above the headings"),
                ))
            } else {
                ControlFlow::Continue(())
            }
        });
        let (mut style, mut found) = (
            self.style,
            Findings { is_filled: vec![false; self.columns.len()], ..Findings::default() },
        );
        let swallowed = self.rows(|row| {
            for ((cell, column), is_filled) in
                row.cells.iter().zip(&self.columns).zip(&mut found.is_filled)
            {
                *is_filled |= !cell.is_empty();
                if column.is_numeric() {
                    style.observe(cell);
                }
            }
            self.note_shape(&row, width, &mut found);
            self.swallowed_rows(&row)
                .map_or(ControlFlow::Continue(()), |fault| ControlFlow::Break((row.span, fault)))
        });
        self.style = style;
        // A template's column of z may be left empty for a plane model.
        for (column, _) in
            self.columns.iter_mut().zip(&found.is_filled).filter(|(_, is_filled)| !**is_filled)
        {
            if column.role == Role::Coordinate(2) {
                column.role = Role::Blank;
            }
        }
        let hashed = found.hashed.filter(|hashed| hashed.1 < found.count).map(|(span, _)| {
            let fault =
                Diagnostic::invalid("this row starts with `#`, so it could be data or a comment");
            (span, fault.with_hint("put a space after the `#` of a comment"))
        });
        // Some programs end every row with a separator.
        let split = found.split.filter(|_| found.wide < found.count.max(2)).map(|span| {
            (
                span,
                Diagnostic::invalid("this row has more cells than there are headings")
                    .with_hint(super::row::SPLIT_NUMBER),
            )
        });
        above
            .or(swallowed)
            .or(hashed)
            .or(split)
            .map_or(Ok(()), |(span, fault)| Err(self.source.fault(span, fault)))
    }

    fn note_shape(&self, row: &Row<'_>, width: usize, found: &mut Findings) {
        found.count += 1;
        if row.cells[0].starts_with('#') {
            found.hashed.get_or_insert((row.span.clone(), 0)).1 += 1;
        }
        if row.width > width && self.separator == b',' && self.part != "nodes" {
            found.wide += 1;
            let could_split = |(pair, column): (&[&str], &super::Column)| {
                column.is_numeric()
                    && pair[0].parse::<i64>().is_ok()
                    && pair[1].starts_with(|c: char| c.is_ascii_digit())
            };
            if found.split.is_none() && row.cells.windows(2).zip(&self.columns).any(could_split) {
                found.split = Some(row.span.clone());
            }
        }
    }

    /// A cell may run over several lines, but not over lines that look like rows.
    fn swallowed_rows(&self, row: &Row<'_>) -> Option<Diagnostic> {
        let raw = self.source.text[row.span.clone()].trim_end();
        let is_row =
            |line: &str| line.matches(char::from(self.separator)).count() + 1 >= self.columns.len();
        let swallows = raw.contains('\n')
            && (raw.matches('"').count() % 2 == 1 || raw.lines().skip(1).any(is_row));
        swallows.then(|| {
            Diagnostic::new("syntax", "a quote in this row runs on over the rows below")
                .with_hint("close it, or remove it")
        })
    }
}
