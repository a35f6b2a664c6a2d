//! A whole model in a workbook, with a sheet for each part.

use std::path::Path;

use gusset_core::{Diagnostic, Model, table};

use super::Workbook;
use crate::document::Sink;
use crate::read::content::Archive;
use crate::read::place::{Place, Placed};
use crate::read::reader::{Context, Reader, Wanted};
use crate::read::table::{Reference, Subject, Table, Tables};

/// Sheets that are plainly for people.
const SHEETS_OF_REMARKS: [&str; 7] =
    ["notes", "note", "comments", "readme", "read me", "about", "cover"];

pub(in crate::read) struct WorkbookModel {
    archive: Archive,
    tables: Tables,
}

impl WorkbookModel {
    pub fn new(archive: Archive) -> Self {
        Self { archive, tables: Tables::default() }
    }

    /// The tables in the order of their subjects. Other sheets draw warnings.
    fn open_tables(&self, context: &mut Context<'_>) -> Result<Vec<Table>, Vec<Placed>> {
        let unplaced = |fault: Diagnostic| vec![Placed::from(fault)];
        let mut workbook = Workbook::open(self.archive.clone()).map_err(unplaced)?;
        let names = workbook.sheet_names();
        let mut tables = Vec::new();
        for subject in Subject::OF_WORKBOOK {
            if !names.iter().any(|name| Subject::of_sheet(name) == Some(subject)) {
                if matches!(subject, Subject::Supports | Subject::Loads) {
                    continue;
                }
                return Err(unplaced(lacks_sheet(&workbook, subject)));
            }
            let name = workbook.find_sheet(None, subject).map_err(unplaced)?;
            let sheet = workbook.sheet(&name).map_err(unplaced)?;
            let reference = Reference::to(&format!("{}#{name}", workbook.file_name()));
            tables.push(Table::new(
                subject,
                vec![Box::new(sheet)],
                &reference,
                None,
                context.registry,
            )?);
        }
        for name in &names {
            let is_remarks = SHEETS_OF_REMARKS.contains(&name.trim().to_lowercase().as_str());
            if Subject::of_sheet(name).is_none() && !is_remarks {
                let hint = format!(
                    "only the sheets nodes, elements, supports and loads are; a model file can \
                     name others, as in loads = \"{}#{name}\", and give materials, sections and \
                     combinations",
                    workbook.file_name()
                );
                context.warnings.extend(workbook.unread_sheet(name, hint));
            }
        }
        Ok(tables)
    }
}

fn lacks_sheet(workbook: &Workbook, subject: Subject) -> Diagnostic {
    let (key, names) = (subject.key(), workbook.sheet_names());
    let hint = format!(
        "its sheets are: {}; rename one, or name it in a model file, as in {key} = \"{}#Sheet1\"",
        names.join(", "),
        workbook.file_name(),
    );
    Diagnostic::new("missing-key", format!("{} has no sheet `{key}`", workbook.name))
        .with_hint(hint)
}

impl Reader for WorkbookModel {
    fn send(&mut self, context: &mut Context<'_>, sink: &mut dyn Sink) -> Result<(), Vec<Placed>> {
        self.tables = Tables::default();
        let tables = self.open_tables(context)?;
        // A workbook has no `units`, so they are those of its coordinates and its loads.
        let length = tables.iter().find_map(Table::length_unit);
        let force = tables.iter().rev().find_map(Table::force_unit);
        if let (Some(length), Some(force)) = (length, force) {
            sink.setting("units", table! { length: length, force: force });
        } else if let Some(fault) = tables.iter().find_map(Table::unit_without_system) {
            return Err(vec![fault]);
        }
        for table in tables {
            if sink.is_closed() {
                break;
            }
            self.tables.add(table).send(context, sink)?;
        }
        Ok(())
    }

    fn place(&self, wanted: &[Wanted<'_>], places: &mut [Option<Place>]) {
        self.tables.place(wanted, places);
    }

    fn compare(&self, model: &Model) -> Vec<Placed> {
        let reason = "the units of the coordinates and the loads";
        let bare = |table: &Table| table.bare_numbers(model.units()?, reason);
        let mut warnings = self.tables.compare(model);
        warnings.extend(self.tables.iter().find_map(bare));
        warnings
    }

    fn paths(&self) -> Vec<&Path> {
        Vec::new()
    }
}
