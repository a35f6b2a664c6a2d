//! From bytes to text or an archive: the one place that deals with sizes, encodings and line ends.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use gusset_core::Diagnostic;
use gusset_core::limits::require_memory;

use super::code_page;
use super::place::Source;
use crate::limits::FILE_BYTES;

/// The bytes that tell what a file is. Only these are read at first, so that what is neither text
/// nor a workbook is refused at once.
const HEAD_BYTES: usize = 1 << 12;
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// That of an .xls workbook, and of an .xlsx one with a password.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A zip file, which is what a workbook is.
#[derive(Clone)]
pub(super) struct Archive {
    pub name: String,
    pub bytes: Arc<[u8]>,
}

/// What a file holds. A clone shares it.
#[derive(Clone)]
pub(super) enum Content {
    Text(Arc<Source>),
    Archive(Archive),
}

pub(super) fn unreadable(name: &str, cause: impl Display) -> Diagnostic {
    Diagnostic::new("unreadable", format!("cannot read {name}: {cause}"))
}

impl Content {
    /// `code_page` is the one to try first if the file is text, but not Unicode.
    pub fn of_file(path: &Path, code_page: Option<&'static Encoding>) -> Result<Self, Diagnostic> {
        let name = path.display().to_string();
        let mut file = File::open(path).map_err(|error| unreadable(&name, error))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Self::of_bytes(&name, read_all(&name, &mut file, size)?, code_page)
    }

    pub fn of_stream(name: &str, stream: &mut dyn Read) -> Result<Self, Diagnostic> {
        Self::of_bytes(name, read_all(name, stream, 0)?, None)
    }

    fn of_bytes(
        name: &str,
        bytes: Vec<u8>,
        code_page: Option<&'static Encoding>,
    ) -> Result<Self, Diagnostic> {
        if bytes.starts_with(ZIP_SIGNATURE) {
            require_memory("the input", bytes.len() as u64)?;
            return Ok(Self::Archive(Archive { name: name.to_owned(), bytes: bytes.into() }));
        }
        Ok(Self::Text(Arc::new(decode(name, bytes, code_page)?)))
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Text(source) => &source.name,
            Self::Archive(archive) => &archive.name,
        }
    }

    pub fn bytes(&self) -> &[u8] {
        match self {
            Self::Text(source) => source.text.as_bytes(),
            Self::Archive(archive) => &archive.bytes,
        }
    }

    pub fn is_stored_at(&self, path: &Path) -> bool {
        // In UTF-16 a line end may take four bytes, and a file may have two byte-order marks.
        let largest_size = 4 * self.bytes().len() as u64 + 8;
        path.metadata().is_ok_and(|file| file.is_file() && file.len() <= largest_size)
            && Self::of_file(path, None).is_ok_and(|stored| stored.bytes() == self.bytes())
    }
}

/// `expected_size` is zero if it is not known.
fn read_all(name: &str, stream: &mut dyn Read, expected_size: u64) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    let mut wanted = HEAD_BYTES as u64;
    loop {
        if expected_size.max(bytes.len() as u64) > FILE_BYTES {
            let message = format!("{name} is larger than the limit of {} GiB", FILE_BYTES >> 30);
            return Err(Diagnostic::new("limit", message));
        }
        require_memory("the input", wanted)?;
        bytes.reserve_exact(wanted as usize);
        let is_head = bytes.is_empty();
        let count = stream.take(wanted).read_to_end(&mut bytes);
        let count = count.map_err(|error| unreadable(name, error))?;
        if is_head {
            check_head(name, &bytes)?;
        }
        if (count as u64) < wanted {
            return Ok(bytes);
        }
        // One byte more than is expected shows the end. A stream is read in doubling amounts.
        let so_far = bytes.len() as u64;
        wanted = if expected_size >= so_far {
            expected_size - so_far + 1
        } else {
            so_far.min(FILE_BYTES.saturating_sub(so_far) + 1)
        };
    }
}

fn check_head(name: &str, head: &[u8]) -> Result<(), Diagnostic> {
    if head.starts_with(COMPOUND_FILE_SIGNATURE) {
        let fault = unreadable(name, "it is an old .xls workbook, or one with a password");
        return Err(fault.with_hint("save it as .xlsx, without a password"));
    }
    let (encoding, _) = unicode_encoding(head);
    let has_nul = if encoding == UTF_8 {
        head.contains(&0)
    } else {
        head.chunks(2).any(|unit| unit == [0, 0])
    };
    if has_nul && !head.starts_with(ZIP_SIGNATURE) {
        let fault = unreadable(name, "it is not a text file");
        return Err(fault.with_hint("save it as text; a spreadsheet as .xlsx or CSV"));
    }
    Ok(())
}

/// The encoding that the first bytes suggest, and the length of its byte-order mark.
fn unicode_encoding(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or(match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
}

fn decode(
    name: &str,
    mut bytes: Vec<u8>,
    usual_code_page: Option<&'static Encoding>,
) -> Result<Source, Diagnostic> {
    let (encoding, mark_length) = unicode_encoding(&bytes);
    bytes.drain(..mark_length);
    let damaged = |place: &str| {
        let cause = format!("its text is damaged or in mixed encodings{place}");
        unreadable(name, cause).with_hint("save it as UTF-8")
    };
    // A byte becomes at most three of UTF-8.
    let require_room = |bytes: &[u8]| require_memory("the input", 3 * bytes.len() as u64);
    if encoding != UTF_8 {
        require_room(&bytes)?;
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
        return Ok(Source::new(name, normalised(text.ok_or_else(|| damaged(""))?.into_owned())?));
    }
    let invalid = match String::from_utf8(bytes) {
        Ok(text) => return Ok(Source::new(name, normalised(text)?)),
        Err(invalid) => invalid,
    };
    let bytes = invalid.as_bytes();
    require_room(bytes)?;
    let decoded = if mark_length == 0 { code_page::decode(bytes, usual_code_page) } else { None };
    let Some((text, guess)) = decoded else {
        let valid = &bytes[..invalid.utf8_error().valid_up_to()];
        let line = 1 + valid.iter().filter(|byte| **byte == b'\n').count();
        return Err(damaged(&format!(", first on line {line}")));
    };
    let mut source = Source::new(name, normalised(text)?);
    source.code_page = guess.foreign_code_page();
    source.warning = guess.warning(&source);
    Ok(source)
}

/// Text with Unix line ends, and without the second byte-order mark or the final Ctrl-Z that some
/// programs add.
fn normalised(mut text: String) -> Result<String, Diagnostic> {
    if text.contains('\r') {
        require_memory("the input", 2 * text.len() as u64)?;
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<Content, Diagnostic> {
        Content::of_stream("m", &mut &*bytes)
    }

    #[test]
    fn every_form_of_unicode_gives_the_same_text() {
        let marked = "\u{feff}ü = 1\r\nb = 2\r\u{1a}";
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [marked.as_bytes(), &little, &little[2..], &big, &big[2..]] {
            assert_eq!(read(bytes).unwrap().bytes(), "ü = 1\nb = 2\n".as_bytes());
        }
    }

    #[test]
    fn a_stream_is_read_whole_whatever_its_length() {
        for length in [0, HEAD_BYTES - 1, HEAD_BYTES, HEAD_BYTES + 1, 4 * HEAD_BYTES] {
            assert_eq!(read(&vec![b'a'; length]).unwrap().bytes().len(), length);
        }
    }

    #[test]
    fn what_cannot_be_read_is_refused_with_its_cause() {
        for (bytes, cause) in [
            (&b"\x7fELF\0\0"[..], "not a text file"),
            (b"\xd0\xcf\x11\xe0\xa1\xb1", ".xls"),
            (b"caf\xc3\xa9\ncaf\xe9", "mixed encodings, first on line 2"),
        ] {
            let fault = read(bytes).err().unwrap();
            assert!(fault.message().contains(cause), "{fault}");
        }
    }
}
