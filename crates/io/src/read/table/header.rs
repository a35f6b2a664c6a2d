//! The top of a table: any titles, the headings, and a row of units.

use std::ops::ControlFlow;

use gusset_core::{Diagnostic, limits};

use super::columns::{CellFault, Column, Interpreter};
use super::grid::{Grid, Row};
use super::heading::Scale;
use super::vocabulary::Role;
use crate::limits::COLUMNS;
use crate::read::place::{Placed, Span};

/// How many rows may stand above the headings.
const MOST_TITLES: usize = 50;
/// A row with this many cells or more is the headings if half of that count are known ones.
const MANY_HEADINGS: usize = 6;

/// A row near the top of a table.
#[derive(Clone)]
pub(super) struct TopRow {
    pub span: Span,
    pub texts: Vec<String>,
    /// The count of its cells, with the empty ones at its end.
    pub width: usize,
}

impl TopRow {
    /// With its gaps filled from the row above, as where a heading was merged over both.
    fn under(&self, above: &Self) -> Self {
        let mut row = self.clone();
        row.texts.resize(self.texts.len().max(above.texts.len()), String::new());
        for (text, upper) in row.texts.iter_mut().zip(&above.texts) {
            if text.is_empty() {
                text.clone_from(upper);
            }
        }
        row
    }
}

pub(super) struct Header {
    pub titles: Vec<TopRow>,
    pub headings: TopRow,
    pub columns: Vec<Column>,
    /// Where the row of units is, if there is one.
    units: Option<Span>,
}

/// A row that may be the headings.
struct Candidate {
    titles: Vec<TopRow>,
    headings: TopRow,
    score: usize,
}

impl Header {
    /// Chooses among the `readings` of a file the one that makes the most headings.
    pub fn find(
        readings: Vec<Box<dyn Grid>>,
        interpreter: &Interpreter<'_>,
    ) -> Result<(Box<dyn Grid>, Self), Vec<Placed>> {
        let tops: Vec<Vec<TopRow>> = readings.iter().map(|grid| top_rows(&**grid)).collect();
        let best = |fewest_known: usize| {
            let candidates = tops.iter().map(|rows| candidate(rows, interpreter, fewest_known));
            let numbered = candidates.enumerate().filter_map(|(at, found)| Some((at, found?)));
            numbered.max_by_key(|(_, candidate)| candidate.score)
        };
        // With only one known heading, the others are at least named as unknown.
        let Some((position, Candidate { titles, headings, .. })) = best(2).or_else(|| best(1))
        else {
            return Err(vec![no_headings(&*readings[0], &tops[0], interpreter)]);
        };
        let grid = { readings }.swap_remove(position);
        let columns = interpreter.columns(&headings.texts).map_err(|faults| {
            let place =
                |fault: CellFault| grid.fault(&headings.span, fault.column, fault.diagnostic);
            faults.into_iter().take(limits::FAULTS).map(place).collect::<Vec<_>>()
        })?;
        if let Some(row) = titles.iter().find(|row| is_data(row)) {
            let fault = Diagnostic::invalid("this row of data stands above the headings");
            return Err(vec![grid.fault(&row.span, None, fault)]);
        }
        let mut header = Self { titles, headings, columns, units: None };
        header.read_units(&*grid).map_err(|fault| vec![fault])?;
        Ok((grid, header))
    }

    /// Where the rows of data start.
    pub fn end(&self) -> usize {
        self.row_of_units().end
    }

    /// The row of units, or else that of the headings.
    pub fn row_of_units(&self) -> &Span {
        self.units.as_ref().unwrap_or(&self.headings.span)
    }

    /// Whether a row repeats the headings, as at the top of each printed page.
    pub fn is_repeated_by(&self, row: &Row<'_>) -> bool {
        row.cells.iter().map(|cell| cell.text).eq(&self.headings.texts)
    }

    fn read_units(&mut self, grid: &dyn Grid) -> Result<(), Placed> {
        let mut found = None;
        grid.rows(self.end(), &mut |row| {
            found = self.scales_in(&row).map(|scales| (row.span, scales));
            ControlFlow::Break(())
        });
        let Some((span, scales)) = found else { return Ok(()) };
        for (position, (column, scale)) in self.columns.iter_mut().zip(scales).enumerate() {
            let refuse = |fault| grid.fault(&span, Some(position), fault);
            let own = &mut column.scale;
            let units_differ = own.unit.is_some() && scale.unit.is_some() && own.unit != scale.unit;
            if units_differ || (own.power_of_ten != 0 && scale.power_of_ten != 0) {
                let message =
                    format!("the column `{}` has another unit in its heading", column.name);
                return Err(refuse(Diagnostic::new("ambiguous-unit", message)));
            }
            own.unit = own.unit.take().or(scale.unit);
            own.power_of_ten += scale.power_of_ten;
            if column.role != Role::Ignored {
                column.check_scale().map_err(refuse)?;
            }
        }
        self.units = Some(span);
        Ok(())
    }

    /// The scale of each column, if this is a row of units: it has no number, and names nothing.
    fn scales_in(&self, row: &Row<'_>) -> Option<Vec<Scale>> {
        let scale_of = |(position, column): (usize, &Column)| {
            let text = row.cell(position).text;
            let scale = Scale::parse(text);
            let is_label = ["unit", "units"].iter().any(|label| {
                text.trim_matches(|c: char| !c.is_alphabetic()).eq_ignore_ascii_case(label)
            });
            // A heading that is merged over both rows appears in each.
            let is_heading = text == self.headings.texts[position];
            if column.role == Role::Ignored || is_label || is_heading {
                Some(Scale::default())
            } else if column.role.is_numeric() {
                let is_number = text.replace(',', ".").parse::<f64>().is_ok();
                let has_no_amount = !is_number && !scale.has_stray_number();
                // `1000 mm` is a quantity, where `[1000 mm]` and `10^3 mm` are units.
                let is_quantity =
                    text.starts_with('1') && !text.starts_with("1/") && !has_raised_ten(text);
                (has_no_amount && !is_quantity).then_some(scale)
            } else {
                scale.is_none().then_some(scale)
            }
        };
        let scales: Vec<Scale> =
            self.columns.iter().enumerate().map(scale_of).collect::<Option<_>>()?;
        (row.cells.len() <= self.columns.len()).then_some(scales)
    }
}

/// Whether a text starts with ten to a power.
fn has_raised_ten(text: &str) -> bool {
    text.strip_prefix("10").is_some_and(|rest| rest.starts_with(|c| "^*⁻¹²³⁴⁵⁶⁷⁸⁹".contains(c)))
}

fn top_rows(grid: &dyn Grid) -> Vec<TopRow> {
    let mut rows = Vec::new();
    grid.rows(0, &mut |row| {
        let texts = if row.width > COLUMNS { Vec::new() } else { row.texts() };
        rows.push(TopRow { span: row.span, texts, width: row.width });
        if rows.len() > MOST_TITLES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    rows
}

/// The first row with enough known headings. Where headings take two rows, it is the lower.
fn candidate(
    rows: &[TopRow],
    interpreter: &Interpreter<'_>,
    fewest_known: usize,
) -> Option<Candidate> {
    let could_be = |row: &TopRow| {
        let filled = row.texts.iter().filter(|text| !text.is_empty()).count();
        let score = interpreter.score(&row.texts);
        let is_mostly_known = fewest_known == 1 || 2 * score >= filled.min(MANY_HEADINGS);
        filled >= 2 && score >= fewest_known && is_mostly_known
    };
    let first = rows.iter().position(could_be)?;
    let is_complete = |row: &TopRow| interpreter.is_complete(&row.texts);
    let over_two_rows = |lower: usize| {
        let row = rows.get(lower).filter(|row| lower > 0 && interpreter.score(&row.texts) > 0)?;
        [row.clone(), row.under(&rows[lower - 1])]
            .into_iter()
            .find(is_complete)
            .map(|row| (lower, row))
    };
    let as_it_is = (first, rows[first].clone());
    let (position, headings) = if is_complete(&rows[first]) {
        as_it_is
    } else {
        over_two_rows(first).or_else(|| over_two_rows(first + 1)).unwrap_or(as_it_is)
    };
    let score = interpreter.score(&headings.texts);
    Some(Candidate { titles: rows[..position].to_vec(), headings, score })
}

/// Whether a row is an id and two numbers or more.
fn is_data(row: &TopRow) -> bool {
    let is_number = |text: &String| text.replace(',', ".").parse::<f64>().is_ok();
    let filled: Vec<&String> = row.texts.iter().skip_while(|text| text.is_empty()).collect();
    filled.len() > 2 && filled[1..].iter().all(|text| is_number(text))
}

fn no_headings(grid: &dyn Grid, rows: &[TopRow], interpreter: &Interpreter<'_>) -> Placed {
    let subject = interpreter.vocabulary.subject;
    let message = format!(
        "the table of {} has no row of headings, such as: {}",
        subject.key(),
        subject.example_headings()
    );
    let separators = match grid.separator() {
        Some(_) => "separate columns with commas, semicolons or tabs; ",
        None => "",
    };
    let hint = format!("{separators}name other headings with `columns`");
    let fault = Diagnostic::new("missing-key", message).with_hint(hint);
    grid.fault(&rows.first().map_or(0..0, |row| row.span.clone()), None, fault)
}
