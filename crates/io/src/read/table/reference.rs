//! How a model names a table: `"nodes.csv"`, `"hall.xlsx#Nodes"` or `{ file, columns, ignore }`.

use gusset_core::{Diagnostic, Value};

/// A column that the model names.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Renaming {
    /// The heading that Gusset knows, perhaps with a unit.
    pub meaning: String,
    /// The heading in the table.
    pub heading: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::read) struct Reference {
    /// As it was written, with any sheet.
    pub(super) file: String,
    pub(super) renamings: Vec<Renaming>,
    /// The headings of the columns to skip.
    pub(super) ignored: Vec<String>,
}

impl Reference {
    pub fn to(file: &str) -> Self {
        Self { file: file.trim().to_owned(), ..Self::default() }
    }

    /// Whether a text has an extension, as no quantity or keyword has.
    pub fn is_file_name(text: &str) -> bool {
        let is_extension = |rest: &str| {
            rest.len() >= 3 && rest.bytes().take(3).all(|byte| byte.is_ascii_alphabetic())
        };
        text.split('.').skip(1).any(is_extension)
    }

    pub fn read(value: &Value<'_>) -> Result<Self, Diagnostic> {
        const KEYS: [&str; 3] = ["file", "columns", "ignore"];
        let Value::Table(entries) = value else { return Ok(Self::to(&text(value, "file")?)) };
        let mut reference = Self::default();
        for (position, (key, value)) in entries.iter().enumerate() {
            if entries[..position].iter().any(|(earlier, _)| earlier == key) {
                return Err(Diagnostic::new("duplicate-key", format!("`{key}` is given twice")));
            }
            match (&**key, value) {
                ("file", _) => text(value, key)?.trim().clone_into(&mut reference.file),
                ("columns", Value::Table(_)) => reference.add_renamings("", value)?,
                ("columns", _) => {
                    let message = "`columns` must be a table, such as { id = \"Point\" }";
                    return Err(Diagnostic::new("wrong-type", message));
                }
                ("ignore", Value::List(items)) => {
                    let headings = items.iter().map(|item| text(item, key));
                    reference.ignored = headings.collect::<Result<_, _>>()?;
                }
                ("ignore", _) => reference.ignored = vec![text(value, key)?],
                _ => return Err(Diagnostic::unknown("unknown-key", "key", key, KEYS)),
            }
        }
        Ok(reference)
    }

    /// TOML reads `release.j = "Hinge"` as a table within a table.
    fn add_renamings(&mut self, meaning: &str, value: &Value<'_>) -> Result<(), Diagnostic> {
        let Value::Table(entries) = value else {
            let heading = text(value, meaning)?;
            self.renamings.push(Renaming { meaning: meaning.to_owned(), heading });
            return Ok(());
        };
        let dot = if meaning.is_empty() { "" } else { "." };
        entries
            .iter()
            .try_for_each(|(key, value)| self.add_renamings(&format!("{meaning}{dot}{key}"), value))
    }

    /// The path, and the sheet if one follows the name of a workbook.
    pub(super) fn path_and_sheet(&self) -> (&str, Option<&str>) {
        let lower = self.file.to_ascii_lowercase();
        let end_of = |mark: &str| lower.find(mark).map(|start| start + mark.len() - 1);
        match [".xlsx#", ".xlsm#", ".xls#", ".ods#"].into_iter().find_map(end_of) {
            Some(hash) => (&self.file[..hash], Some(self.file[hash + 1..].trim())),
            None => (&self.file, None),
        }
    }
}

fn text(value: &Value<'_>, key: &str) -> Result<String, Diagnostic> {
    match value {
        Value::Text(text) => Ok(text.to_string()),
        _ => Err(Diagnostic::new("wrong-type", format!("`{key}` must be text in quotes"))),
    }
}
