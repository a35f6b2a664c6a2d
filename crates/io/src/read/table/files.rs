//! Finds the table that a reference names. A workbook is opened once for all its sheets.

use std::path::{Path, PathBuf};

use gusset_core::Diagnostic;

use super::csv::Csv;
use super::{Reference, Subject, Table};
use crate::read::content::Content;
use crate::read::place::Placed;
use crate::read::reader::Context;
use crate::read::workbook::Workbook;

struct OpenWorkbook {
    path: PathBuf,
    workbook: Workbook,
    sheets_read: Vec<String>,
}

/// The files of one model's tables.
pub(in crate::read) struct Files<'f> {
    /// What their paths are relative to.
    folder: &'f Path,
    workbooks: Vec<OpenWorkbook>,
}

impl<'f> Files<'f> {
    pub fn new(folder: &'f Path) -> Self {
        Self { folder, workbooks: Vec::new() }
    }

    /// A fault that has no place is one of the reference itself.
    pub fn table(
        &mut self,
        subject: Subject,
        reference: &Reference,
        context: &mut Context<'_>,
    ) -> Result<Table, Vec<Placed>> {
        let unplaced = |fault: Diagnostic| vec![Placed::from(fault)];
        let (name, sheet) = reference.path_and_sheet();
        let path = self.folder.join(name);
        let known = self.workbooks.iter().position(|open| open.path == path);
        let position = known.unwrap_or(self.workbooks.len());
        if known.is_none() {
            match Content::of_file(&path, context.code_page).map_err(unplaced)? {
                Content::Text(source) => {
                    context.note_decoding(&source);
                    let readings = Csv::readings(&source).map_err(unplaced)?;
                    return Table::new(subject, readings, reference, Some(path), context.registry);
                }
                Content::Archive(archive) => {
                    let workbook = Workbook::open(archive).map_err(unplaced)?;
                    let open =
                        OpenWorkbook { path: path.clone(), workbook, sheets_read: Vec::new() };
                    self.workbooks.push(open);
                }
            }
        }
        let open = &mut self.workbooks[position];
        let name = open.workbook.find_sheet(sheet, subject).map_err(unplaced)?;
        let sheet = open.workbook.sheet(&name).map_err(unplaced)?;
        open.sheets_read.push(name);
        Table::new(subject, vec![Box::new(sheet)], reference, Some(path), context.registry)
    }

    /// A warning for each sheet that is named for a part which the model lacks.
    pub fn unread_sheets(&mut self, is_lacking: impl Fn(Subject) -> bool) -> Vec<Placed> {
        let mut warnings = Vec::new();
        for OpenWorkbook { workbook, sheets_read, .. } in &mut self.workbooks {
            for name in workbook.sheet_names() {
                if let Some(subject) = Subject::of_sheet(&name)
                    && is_lacking(subject)
                    && !sheets_read.contains(&name)
                {
                    let key = subject.key();
                    let hint = format!(
                        "to read it, add {key} = \"{}#{name}\"; to leave it out, rename it",
                        workbook.file_name()
                    );
                    warnings.extend(workbook.unread_sheet(&name, hint));
                }
            }
        }
        warnings
    }
}
