//! From bytes to text: the one place that deals with sizes, encodings and line ends.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use gusset_core::Diagnostic;
use gusset_core::limits::require_memory;

use super::place::Source;
use crate::limits::FILE_BYTES;

fn unreadable(name: &str, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new("unreadable", format!("cannot read {name}: {cause}"))
}

pub(super) fn file(path: &Path) -> Result<Source, Diagnostic> {
    let name = path.display().to_string();
    let mut file = File::open(path).map_err(|error| unreadable(&name, error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    stream(name, &mut file, size)
}

/// `size` is the expected number of bytes, or zero.
pub(super) fn stream(name: String, reader: &mut dyn Read, size: u64) -> Result<Source, Diagnostic> {
    let mut bytes = Vec::new();
    // The first helping is small, so that what is no text at all is refused at once.
    let mut helping: u64 = 1 << 12;
    loop {
        if size.max(bytes.len() as u64) > FILE_BYTES {
            return Err(Diagnostic::new(
                "limit",
                format!("{name} is larger than the limit of {} GiB", FILE_BYTES >> 30),
            ));
        }
        require_memory("the input", helping)?;
        bytes.reserve_exact(helping as usize);
        let count = (&mut *reader)
            .take(helping)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(&name, error))?;
        if bytes.len() == count && encoding(&bytes).is_none() {
            return Err(unreadable(&name, "it is not a text file")
                .with_hint("save it as text; a spreadsheet as CSV"));
        }
        if (count as u64) < helping {
            break;
        }
        let read = bytes.len() as u64;
        helping = if size >= read {
            size - read + 1
        } else {
            read.min(FILE_BYTES + 1 - read.min(FILE_BYTES))
        };
    }
    let text = decode(bytes).map_err(|cause| {
        cause.unwrap_or_else(|| unreadable(&name, "its text is damaged or in mixed encodings"))
    })?;
    Ok(Source { name, text })
}

/// The encoding that the first bytes show, and the length of its mark. `None` if they are no text.
fn encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    let head = &bytes[..bytes.len().min(1 << 12)];
    let (encoding, mark) = match (Encoding::for_bom(head), head) {
        (Some(marked), _) => marked,
        (None, [1..=255, 0, ..]) => (UTF_16LE, 0),
        (None, [0, 1..=255, ..]) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    };
    let has_nul = if encoding == UTF_8 {
        head.contains(&0)
    } else {
        head.chunks(2).any(|unit| unit == [0, 0])
    };
    (!has_nul).then_some((encoding, mark))
}

/// The error is `None` if the bytes are not valid in their encoding.
fn decode(mut bytes: Vec<u8>) -> Result<String, Option<Diagnostic>> {
    let (encoding, mark) = encoding(&bytes).ok_or(None)?;
    bytes.drain(..mark);
    let transcode = |encoding: &'static Encoding, bytes: &[u8]| {
        require_memory("the input", 3 * bytes.len() as u64).map_err(Some)?;
        encoding
            .decode_without_bom_handling_and_without_replacement(bytes)
            .map(String::from)
            .ok_or(None)
    };
    let mut text = match encoding == UTF_8 {
        false => transcode(encoding, &bytes)?,
        true => String::from_utf8(bytes).or_else(|invalid| {
            // Windows-1252 would garble whatever else is good UTF-8.
            if mark == 0 && invalid.as_bytes().utf8_chunks().all(|chunk| chunk.valid().is_ascii()) {
                transcode(WINDOWS_1252, invalid.as_bytes())
            } else {
                Err(None)
            }
        })?,
    };
    if text.contains('\r') {
        require_memory("the input", 2 * text.len() as u64).map_err(Some)?;
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Some programs add a second mark, or end a file with Ctrl-Z.
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    text.truncate(text.trim_end_matches('\u{1a}').len());
    Ok(text)
}
