//! One part of a model as a table, in a CSV file or a sheet, as spreadsheets and other programs
//! export it.
//!
//! A `Grid` gives rows of cells. The `Header` finds the headings among them, and gives each column
//! its role. A first pass learns how the numbers are written, and a second makes an entry of each row.

mod columns;
mod csv;
mod entry;
mod files;
pub(super) mod grid;
mod header;
mod heading;
mod numbers;
mod places;
mod reference;
mod subject;
mod summary;
mod synonyms;
#[cfg(test)]
mod tests;
mod totals;
mod vocabulary;
mod warnings;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use gusset_core::{Diagnostic, LoadType, Model, Registry, limits};

use super::place::{Place, Placed, Span};
use super::reader::{Context, Reader, Wanted};
use crate::document::Sink;
use columns::{CellFault, Interpreter};
use entry::{Entry, RowReader};
pub(super) use files::Files;
use grid::{ColumnLayout, Grid, RowVisitor};
use header::Header;
use numbers::NumberStyle;
pub(super) use places::UNIT_FAULTS;
pub(super) use reference::Reference;
pub(super) use subject::Subject;
use summary::ColumnSummary;
use vocabulary::{Role, Vocabulary};

pub(super) struct Table {
    subject: Subject,
    /// `None` for a sheet of the workbook that is the model.
    path: Option<PathBuf>,
    grid: Box<dyn Grid>,
    header: Header,
    style: NumberStyle,
    /// One for each column.
    summaries: Vec<ColumnSummary>,
    /// The last row, if it holds the sums of the others.
    sums: Option<Span>,
    /// The rows that made no entry when it was last sent.
    failed_rows: Vec<Span>,
    load_types: Vec<&'static LoadType>,
}

impl Table {
    /// `readings` are the ways in which the file could be split into cells.
    pub fn new(
        subject: Subject,
        readings: Vec<Box<dyn Grid>>,
        reference: &Reference,
        path: Option<PathBuf>,
        registry: &Registry,
    ) -> Result<Self, Vec<Placed>> {
        let vocabulary = &Vocabulary::new(subject, registry);
        let (grid, header) = Header::find(readings, &Interpreter { vocabulary, reference })?;
        let mut table = Self {
            subject,
            path,
            style: NumberStyle::new(grid.separator()),
            grid,
            header,
            summaries: Vec::new(),
            sums: None,
            failed_rows: Vec::new(),
            load_types: registry.load_types().collect(),
        };
        table.summarise();
        Ok(table)
    }

    /// The first pass.
    fn summarise(&mut self) {
        let mut style = self.style;
        let mut summaries = vec![ColumnSummary::default(); self.header.columns.len()];
        let mut last_row = None;
        self.data_rows(&mut |row| {
            for ((cell, column), summary) in
                row.cells.iter().zip(&self.header.columns).zip(&mut summaries)
            {
                summary.include(*cell, column);
                if column.role.is_numeric() {
                    style.observe(*cell);
                }
            }
            last_row = Some(row.span);
            ControlFlow::Continue(())
        });
        (self.style, self.summaries) = (style, summaries);
        self.sums = last_row.filter(|last| self.is_row_of_sums(last));
    }

    /// Shows `visit` the rows that are entries.
    fn data_rows(&self, visit: &mut RowVisitor<'_>) {
        self.grid.rows(self.header.end(), &mut |row| {
            let is_skipped = self.sums.as_ref() == Some(&row.span)
                || self.header.is_repeated_by(&row)
                || totals::is_plain_total(&row, self.subject, &self.header.columns);
            if is_skipped { ControlFlow::Continue(()) } else { visit(row) }
        });
    }

    fn column_of(&self, role: &Role) -> Option<usize> {
        self.header.columns.iter().position(|column| column.role == *role)
    }

    /// The unit of length that a table of nodes is headed with.
    pub fn length_unit(&self) -> Option<&'static str> {
        let x = &self.header.columns[self.column_of(&Role::Coordinate(0))?];
        heading::length_unit(x.scale.unit.as_deref()?).map(|(symbol, _)| symbol)
    }

    /// The first unit of force in its headings.
    pub fn force_unit(&self) -> Option<&'static str> {
        let columns = self.header.columns.iter().filter(|column| column.role.is_read());
        let mut units = columns.filter_map(|column| column.scale.unit.as_deref());
        units.find_map(|unit| heading::force_symbol(heading::first_symbol(unit)))
    }

    /// The fault of the first heading whose unit needs a model's `units`, which a workbook lacks.
    pub fn unit_without_system(&self) -> Option<Placed> {
        let has_unit = |column: &columns::Column| column.needs_unit && column.scale.unit.is_some();
        let position = self.header.columns.iter().position(has_unit)?;
        let message = "this column has a unit, but the workbook's units of length and force are not both known";
        let hint = "give x and a load their units, as in x [m] and fy [kN]; or name the sheets in a \
                    model file that has `units`";
        let fault = Diagnostic::new("missing-units", message).with_hint(hint);
        Some(self.grid.fault(self.header.row_of_units(), Some(position), fault))
    }

    fn layout(&self) -> ColumnLayout {
        let roles = || self.header.columns.iter().map(|column| &column.role);
        // A node with a split coordinate has a cell too many, and is refused for that.
        let may_split = |role: &Role| role.is_numeric() && self.subject != Subject::Nodes;
        ColumnLayout {
            width: self.header.headings.width,
            is_read: roles().map(Role::is_read).collect(),
            may_split: roles().map(may_split).collect(),
        }
    }

    /// A template's column of z may be left empty for a plane model. One of zeros makes the model
    /// spatial, which the `context` is told.
    fn columns_to_read(&self, context: &mut Context<'_>) -> Vec<columns::Column> {
        let mut columns = self.header.columns.clone();
        if let Some(z) = self.column_of(&Role::Coordinate(2))
            && !self.summaries[z].has_nonzero
        {
            if self.summaries[z].is_filled {
                context.flat_table = Some(self.grid.name().to_owned());
            }
            if !self.summaries[z].is_filled || context.drops_flat_z {
                columns[z].role = Role::Ignored;
            }
        }
        columns
    }
}

impl Reader for Table {
    /// A row that makes no entry stops the model, since what refers to it cannot be judged.
    fn send(&mut self, context: &mut Context<'_>, sink: &mut dyn Sink) -> Result<(), Vec<Placed>> {
        let hidden = self.grid.inspect(self.header.end(), &self.layout());
        context.warnings.extend(hidden.map_err(|fault| vec![fault])?);
        context.warnings.extend(self.blanks_under_names(&context.default_keys));
        context.warnings.extend(self.lack_of_loads());
        let columns = &self.columns_to_read(context);
        let Self { subject, style, ref load_types, .. } = *self;
        let reader = RowReader { subject, columns, style, load_types };
        let mut failures: Vec<(Span, CellFault)> = Vec::new();
        self.data_rows(&mut |row| {
            match reader.entry(&row) {
                Ok(Entry { id, value }) => sink.entry(subject.key(), id, value),
                Err(fault) => failures.push((row.span, fault)),
            }
            let is_over = sink.is_closed() || failures.len() >= limits::FAULTS;
            if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        self.failed_rows = failures.iter().map(|(row, _)| row.clone()).collect();
        if failures.is_empty() { Ok(()) } else { Err(self.first_of_each_column(failures)) }
    }

    fn place(&self, wanted: &[Wanted<'_>], places: &mut [Option<Place>]) {
        self.find_cells(wanted, places);
    }

    fn compare(&self, model: &Model) -> Vec<Placed> {
        let title = model.units().and_then(|units| self.unit_in_title(units));
        title.into_iter().chain(self.wrong_lengths(model)).collect()
    }

    fn paths(&self) -> Vec<&Path> {
        self.path.as_deref().into_iter().collect()
    }
}

/// The tables of a model that have been read so far.
#[derive(Default)]
pub(super) struct Tables(Vec<Table>);

impl Tables {
    pub fn add(&mut self, table: Table) -> &mut Table {
        let position = self.0.len();
        self.0.push(table);
        &mut self.0[position]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Table> {
        self.0.iter()
    }

    pub fn place(&self, wanted: &[Wanted<'_>], places: &mut [Option<Place>]) {
        self.iter().for_each(|table| table.place(wanted, places));
    }

    pub fn compare(&self, model: &Model) -> Vec<Placed> {
        self.iter().flat_map(|table| table.compare(model)).collect()
    }

    pub fn paths(&self) -> Vec<&Path> {
        self.iter().flat_map(Table::paths).collect()
    }
}
