//! Workbooks in the .xlsx format.

mod model;
mod package;
mod sheet;
#[cfg(test)]
mod tests;

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use calamine::{Reader as _, SheetType, SheetVisible, Xlsx};
use gusset_core::Diagnostic;

use super::content::{Archive, unreadable};
use super::place::Placed;
use super::table::Subject;
pub(super) use model::WorkbookModel;
use package::Package;
use sheet::Sheet;

type Bytes = Cursor<Arc<[u8]>>;

pub(super) struct Workbook {
    name: String,
    cells: Xlsx<Bytes>,
    package: Package,
}

fn damaged(name: &str, cause: impl std::fmt::Display) -> Diagnostic {
    unreadable(name, format!("it is damaged, or is not an .xlsx workbook ({cause})"))
        .with_hint("save it again as .xlsx, or save its sheets as CSV")
}

impl Workbook {
    pub fn open(archive: Archive) -> Result<Self, Diagnostic> {
        // This comes first, since calamine trusts the sizes and counts that a file states.
        let package = Package::open(&archive)?;
        let Archive { name, bytes } = archive;
        let cells = Xlsx::new(Cursor::new(bytes)).map_err(|error| damaged(&name, error))?;
        Ok(Self { name, cells, package })
    }

    /// Its name without its folder.
    pub fn file_name(&self) -> &str {
        Path::new(&self.name).file_name().and_then(|name| name.to_str()).unwrap_or(&self.name)
    }

    /// The names of its sheets of cells.
    pub fn sheet_names(&self) -> Vec<String> {
        let sheets = self.cells.sheets_metadata().iter();
        sheets
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .map(|sheet| sheet.name.clone())
            .collect()
    }

    /// The sheet called `wanted`, in any letter case. If none is wanted, it is the one that is named
    /// for the `subject`, or else the only one.
    pub fn find_sheet(&self, wanted: Option<&str>, subject: Subject) -> Result<String, Diagnostic> {
        let names = self.sheet_names();
        let fitting: Vec<&String> = match wanted {
            Some(wanted) => names
                .iter()
                .filter(|name| name.trim().to_lowercase() == wanted.to_lowercase())
                .collect(),
            None if names.len() == 1 => names.iter().collect(),
            None => names.iter().filter(|name| Subject::of_sheet(name) == Some(subject)).collect(),
        };
        let (file, wanted) = (&self.name, wanted.unwrap_or(subject.key()));
        match fitting[..] {
            [only] => Ok(only.clone()),
            [] => {
                let fault =
                    Diagnostic::new("unreadable", format!("{file} has no sheet `{wanted}`"));
                Err(fault.with_hint(format!("its sheets are: {}", names.join(", "))))
            }
            [first, second, ..] => {
                let message = format!(
                    "the sheets `{first}` and `{second}` of {file} could both be `{wanted}`"
                );
                Err(Diagnostic::new("unreadable", message).with_hint("rename one of them"))
            }
        }
    }

    pub fn sheet(&mut self, name: &str) -> Result<Sheet, Diagnostic> {
        let mut markup = self.package.markup(name)?;
        markup.is_hidden = self
            .cells
            .sheets_metadata()
            .iter()
            .any(|sheet| sheet.name == name && sheet.visible != SheetVisible::Visible);
        let cells = self.cells.worksheet_cells_reader(name);
        let cells = cells.map_err(|error| damaged(&self.name, error))?;
        Sheet::read(format!("{}#{name}", self.name), cells, markup)
    }

    /// A warning that a sheet is not read, unless it is empty.
    pub fn unread_sheet(&mut self, name: &str, hint: String) -> Option<Placed> {
        let is_empty = self.package.markup(name).is_ok_and(|markup| !markup.has_values);
        let message = format!("the sheet `{name}` of {} is not read", self.name);
        (!is_empty).then(|| Diagnostic::new("unread-sheet", message).with_hint(hint).into())
    }
}
