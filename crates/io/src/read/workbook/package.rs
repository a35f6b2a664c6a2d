//! A workbook as a zip file of XML parts. This bounds how far it may expand, and reads the markup
//! that calamine does not give beside a cell's value.

use std::io::{self, BufReader, Cursor, Read};
use std::ops::RangeInclusive;

use gusset_core::{Diagnostic, limits};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::{Bytes, damaged};
use crate::limits::FILE_BYTES;
use crate::read::content::Archive;

/// How many times its own size a workbook may unpack to. Real ones reach about twenty.
const MOST_EXPANSION: u64 = 200;
/// What any workbook may unpack to, however small it is.
const FREE_BYTES: u64 = 16 << 20;
/// The memory that reading takes, at most, for each byte of XML.
const MEMORY_PER_BYTE: u64 = 3;
/// The size of a sheet in the .xlsx format.
const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

/// A cell's row and column, from zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Address {
    pub row: u32,
    pub column: u32,
}

impl Address {
    /// Reads `B3`.
    fn parse(text: &str) -> Option<Self> {
        let (letters, digits) = text.split_at(text.find(|c: char| !c.is_ascii_alphabetic())?);
        let place_value = |sum: u32, letter: u8| {
            sum.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)
        };
        let column = letters.bytes().try_fold(0, place_value)?.checked_sub(1)?;
        Some(Self { row: row_index(digits)?, column }).filter(|_| column < MOST_COLUMNS)
    }
}

impl std::fmt::Display for Address {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (mut letters, mut rest) = (String::new(), self.column + 1);
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        write!(f, "{letters}{}", self.row + 1)
    }
}

/// The index of the row with this number.
fn row_index(number: &str) -> Option<u32> {
    number.parse::<u32>().ok()?.checked_sub(1).filter(|row| *row < MOST_ROWS)
}

/// A rectangle of cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Region {
    pub first: Address,
    pub last: Address,
}

impl Region {
    /// Reads `B3:C7` or `B3`.
    fn parse(text: &str) -> Option<Self> {
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        let (first, last) = (Address::parse(first)?, Address::parse(last)?);
        (first.row <= last.row && first.column <= last.column).then_some(Self { first, last })
    }
}

/// What a sheet holds besides its values.
#[derive(Default)]
pub(super) struct Markup {
    pub is_hidden: bool,
    /// In order.
    pub hidden_rows: Vec<u32>,
    pub hidden_columns: Vec<RangeInclusive<u32>>,
    pub merged: Vec<Region>,
    /// In order.
    pub formulas: Vec<Address>,
    /// Whether the workbook asks to be calculated when it is opened, as those from scripts do.
    pub awaits_calculation: bool,
    pub has_values: bool,
}

pub(super) struct Package {
    name: String,
    zip: ZipArchive<Bytes>,
}

/// The value of an attribute, whatever its namespace.
fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .flatten()
        .find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

fn is_set(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

impl Package {
    pub fn open(archive: &Archive) -> Result<Self, Diagnostic> {
        let name = archive.name.clone();
        let zip = ZipArchive::new(Cursor::new(archive.bytes.clone()));
        let mut package = Self { zip: zip.map_err(|error| damaged(&name, error))?, name };
        let limit = (MOST_EXPANSION * archive.bytes.len() as u64).clamp(FREE_BYTES, FILE_BYTES);
        let size = package.unpacked_size(limit).map_err(|error| damaged(&package.name, error))?;
        if size > limit {
            let message = format!(
                "{} unpacks to more than {} MiB, the limit for its size",
                package.name,
                limit >> 20
            );
            return Err(Diagnostic::new("limit", message).with_hint("save its sheets as CSV"));
        }
        limits::require_memory("reading the workbook", MEMORY_PER_BYTE * size)?;
        // Room is set aside for as many strings as the file says that it has.
        for part in package.parts_named("sharedStrings.xml") {
            package.visit_tags(part, &mut |tag| {
                let count =
                    attribute(tag, "uniqueCount").and_then(|count| count.parse::<u64>().ok());
                // The shortest string, `<si/>`, takes five bytes.
                count.is_none_or(|count| count <= size / 5).then_some(())
            })?;
        }
        Ok(package)
    }

    /// The size of all the parts, found by unpacking them, but not far past `limit`.
    fn unpacked_size(&mut self, limit: u64) -> io::Result<u64> {
        let mut size = 0;
        for index in 0..self.zip.len() {
            size +=
                io::copy(&mut self.zip.by_index(index)?.take(limit - size + 1), &mut io::sink())?;
            if size > limit {
                break;
            }
        }
        Ok(size)
    }

    /// The positions of the parts whose paths end so, in any letter case.
    fn parts_named(&self, ending: &str) -> Vec<usize> {
        let ending = ending.to_lowercase();
        let is_named = |index: &usize| {
            let path = self.zip.name_for_index(*index).and_then(Result::ok).unwrap_or_default();
            format!("/{path}").replace('\\', "/").to_lowercase().ends_with(&format!("/{ending}"))
        };
        (0..self.zip.len()).filter(is_named).collect()
    }

    /// Shows `visit` each opening tag of a part. It returns `None` for one that cannot be right.
    fn visit_tags(
        &mut self,
        part: usize,
        visit: &mut dyn FnMut(&BytesStart<'_>) -> Option<()>,
    ) -> Result<(), Diagnostic> {
        let part = self.zip.by_index(part).map_err(|error| damaged(&self.name, error))?;
        let (mut xml, mut buffer) =
            (quick_xml::Reader::from_reader(BufReader::new(part)), Vec::new());
        loop {
            buffer.clear();
            match xml.read_event_into(&mut buffer).map_err(|error| damaged(&self.name, error))? {
                Event::Start(tag) | Event::Empty(tag) if visit(&tag).is_none() => {
                    let cause = format!("a `{}` is out of bounds", tag.local_name().as_ref());
                    return Err(damaged(&self.name, cause));
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }

    fn only_part(&self, ending: &str) -> Result<usize, Diagnostic> {
        match self.parts_named(ending)[..] {
            [only] => Ok(only),
            _ => Err(damaged(&self.name, format!("it has no single part {ending}"))),
        }
    }

    pub fn markup(&mut self, sheet: &str) -> Result<Markup, Diagnostic> {
        let mut markup = Markup::default();
        // The workbook gives each sheet an id, and its relationships give each id a part.
        let (mut id, mut target) = (None, None);
        self.visit_tags(self.only_part("workbook.xml")?, &mut |tag| {
            markup.awaits_calculation |= is_set(tag, "fullCalcOnLoad");
            if tag.local_name().as_ref() == "sheet"
                && attribute(tag, "name").as_deref() == Some(sheet)
            {
                id = attribute(tag, "id");
            }
            Some(())
        })?;
        self.visit_tags(self.only_part("workbook.xml.rels")?, &mut |tag| {
            if id.is_some() && attribute(tag, "Id") == id {
                target = attribute(tag, "Target");
            }
            Some(())
        })?;
        let part = self.only_part(target.unwrap_or_default().trim_start_matches(['/', '.']))?;
        let mut cursor = SheetCursor::default();
        self.visit_tags(part, &mut |tag| cursor.read(tag, &mut markup))?;
        markup.formulas.sort_unstable();
        markup.hidden_rows.sort_unstable();
        Ok(markup)
    }
}

/// Where a reading of a sheet has got to. A row or cell with no address follows the one before it.
#[derive(Default)]
struct SheetCursor {
    next_row: u32,
    next_cell: Address,
    cell: Address,
}

impl SheetCursor {
    /// `None` if the tag has an address that no sheet can have.
    fn read(&mut self, tag: &BytesStart<'_>, markup: &mut Markup) -> Option<()> {
        match tag.local_name().as_ref() {
            "row" => {
                let row =
                    attribute(tag, "r").map_or(Some(self.next_row), |number| row_index(&number))?;
                (self.next_row, self.next_cell) = (row + 1, Address { row, column: 0 });
                markup.hidden_rows.extend(is_set(tag, "hidden").then_some(row));
            }
            "c" => {
                self.cell = attribute(tag, "r")
                    .map_or(Some(self.next_cell), |text| Address::parse(&text))?;
                self.next_cell.column = self.cell.column + 1;
            }
            // Rules of validation, after the cells, have formulas too, in another namespace.
            "f" if tag.name().as_ref() != "xm:f" => {
                markup.formulas.push(self.cell);
                markup.has_values = true;
            }
            "v" | "is" => markup.has_values = true,
            "col" if is_set(tag, "hidden") => {
                let index = |name| attribute(tag, name)?.parse::<u32>().ok()?.checked_sub(1);
                markup.hidden_columns.push(index("min")?..=index("max")?);
            }
            "mergeCell" => markup.merged.push(Region::parse(&attribute(tag, "ref")?)?),
            "dimension" => drop(Region::parse(&attribute(tag, "ref")?)?),
            _ => {}
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_read_and_written_as_spreadsheets_show_them() {
        for (text, row, column) in
            [("A1", 0, 0), ("Z9", 8, 25), ("AA10", 9, 26), ("XFD1048576", 1_048_575, 16_383)]
        {
            let address = Address { row, column };
            assert_eq!((Address::parse(text), address.to_string().as_str()), (Some(address), text));
        }
        for text in ["", "A", "7", "A0", "XFE1", "A1048577", "ZZZZZZZZZZ1"] {
            assert_eq!(Address::parse(text), None, "{text}");
        }
    }
}
