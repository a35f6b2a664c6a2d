//! Text that is not Unicode. Nothing in such a file names its code page, so it is guessed, and any
//! guess that is open to doubt draws a warning.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, WINDOWS_1250, WINDOWS_1252, WINDOWS_1254,
    WINDOWS_1257,
};
use gusset_core::Diagnostic;

use super::place::{Placed, Source};

/// The bytes of text that the detector is shown. It is slow, and learns little from more.
const SAMPLE_BYTES: usize = 1 << 16;

/// Code pages that differ from Windows-1252 only in some accented letters.
static OTHER_LATIN: [&Encoding; 6] =
    [WINDOWS_1250, WINDOWS_1254, WINDOWS_1257, ISO_8859_2, ISO_8859_4, ISO_8859_13];

/// The signs of Windows-1252 that a model's text may well have.
const WESTERN_SIGNS: &str = "\u{a0}°º±µ·×÷¼½¾Øø§©®€£«»‘’“”„–—…•";

pub(super) struct Guess {
    encoding: &'static Encoding,
    is_certain: bool,
    /// Another code page that fits better, though the text reads well enough as it is.
    rival: Option<&'static Encoding>,
}

/// The text, and how it was read. `None` if it is damaged, or partly UTF-8. `usual` is the code
/// page of the model's other files.
pub(super) fn decode(bytes: &[u8], usual: Option<&'static Encoding>) -> Option<(String, Guess)> {
    let read_as = |encoding: &'static Encoding| {
        encoding.decode_without_bom_handling_and_without_replacement(bytes)
    };
    let western = read_as(WINDOWS_1252)?;
    let mut words = western.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    let reads_as_western = words.all(is_western);
    let detected = usual.filter(|usual| read_as(usual).is_some()).unwrap_or_else(|| detect(bytes));
    // Other code pages have a letter in place of the ² of `mm²`, which would spoil a unit.
    let has_powers =
        ["m²", "m³", "in²", "in³", "ft²", "ft³"].iter().any(|unit| western.contains(unit));
    let is_western_text = (reads_as_western && usual.is_none()) || has_powers;
    let encoding = if is_western_text { WINDOWS_1252 } else { detected };
    if is_partly_utf8(bytes, encoding) {
        return None;
    }
    let is_rival = is_western_text
        && !has_powers
        && OTHER_LATIN.contains(&detected)
        && read_as(detected).is_some_and(|text| differs_within_a_word(&text, &western));
    let guess = Guess {
        encoding,
        is_certain: encoding == WINDOWS_1252 && reads_as_western && !is_rival,
        rival: is_rival.then_some(detected),
    };
    Some((read_as(encoding)?.into_owned(), guess))
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut room = SAMPLE_BYTES;
    for line in bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii()) {
        let shown = &line[..line.len().min(room)];
        detector.feed(shown, false);
        room -= shown.len();
    }
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether two readings, each of a character to a byte, differ beside a plain letter. A sign that
/// stands alone, such as Ø, is no letter of another language.
fn differs_within_a_word(one: &str, other: &str) -> bool {
    let pairs = || one.chars().zip(other.chars());
    pairs().zip(pairs().skip(1)).any(|((a, other_a), (b, other_b))| {
        (a != other_a && b.is_ascii_alphabetic()) || (b != other_b && a.is_ascii_alphabetic())
    })
}

/// Whether a word could be Western European. Other alphabets, read as Windows-1252, give words
/// that have no plain letter, runs of accented ones, or odd signs.
fn is_western(word: &str) -> bool {
    const LONGEST_ACCENTED_RUN: usize = 2;
    if word.is_ascii() {
        return true;
    }
    let is_accented =
        |c: char| (('À'..='ÿ').contains(&c) || "ŠšŒœŽž".contains(c)) && !WESTERN_SIGNS.contains(c);
    let letters = word.trim_end_matches(['²', '³']);
    let is_known = |c: char| c.is_ascii() || is_accented(c) || WESTERN_SIGNS.contains(c);
    let longest_run = letters.split(|c| !is_accented(c)).map(|run| run.chars().count()).max();
    let has_plain_letter = letters.contains(|c: char| c.is_ascii());
    letters.chars().all(is_known)
        && longest_run <= Some(LONGEST_ACCENTED_RUN)
        && (has_plain_letter || longest_run == Some(0) || word == "à")
}

/// Whether `encoding` would garble characters that are good UTF-8. Text in other alphabets than the
/// Western one has some such sequences by chance, but more bytes that are none.
fn is_partly_utf8(bytes: &[u8], encoding: &'static Encoding) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    if encoding == WINDOWS_1252 { good > 0 } else { good > bad }
}

impl Guess {
    /// The code page, unless it is Windows-1252.
    pub fn foreign_code_page(&self) -> Option<&'static Encoding> {
        Some(self.encoding).filter(|encoding| *encoding != WINDOWS_1252)
    }

    /// A warning at the first word of `source` that depends on the guess, if that is open to doubt.
    pub fn warning(&self, source: &Source) -> Option<Placed> {
        const LONGEST_SAMPLE: usize = 30;
        if self.is_certain {
            return None;
        }
        let start = source.text.find(|c: char| !c.is_ascii())?;
        let start = source.text[..start].trim_end_matches(char::is_alphabetic).len();
        let is_in_word = |c: &char| !c.is_ascii() || c.is_alphabetic();
        let word: String =
            source.text[start..].chars().take_while(is_in_word).take(LONGEST_SAMPLE).collect();
        let rival = self
            .rival
            .map_or_else(String::new, |rival| format!(", though it may be in {}", rival.name()));
        let message = format!(
            "{} is not UTF-8; its encoding was taken to be {}, which gives `{word}`{rival}",
            source.name,
            self.encoding.name(),
        );
        let hint = "save it as UTF-8; in a spreadsheet, choose \"CSV UTF-8\" or .xlsx";
        let warning = Diagnostic::new("guessed-encoding", message).with_hint(hint);
        Some(source.fault(start..start + word.len(), warning))
    }
}

#[cfg(test)]
mod tests {
    use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1253};

    use super::*;

    #[test]
    fn western_text_is_read_without_doubt() {
        for text in [
            "Stütze, Fuß, Größe",
            "A [mm²],kg/m³,30 °C",
            "Poutre à âme pleine, nœud, étage",
            "Ø 20 – 5 µm × 2",
            "Viga de cimentación, año",
        ] {
            let (read, guess) = decode(&WINDOWS_1252.encode(text).0, None).unwrap();
            assert_eq!((read.as_str(), guess.is_certain), (text, true));
        }
    }

    #[test]
    fn other_alphabets_are_read_as_meant_but_in_doubt() {
        for (encoding, text) in [
            (WINDOWS_1251, "case,node\nСобственный вес,1\nСнеговая нагрузка,2"),
            (WINDOWS_1253, "title = 'Μεταλλικό πλαίσιο στέγης'"),
            (WINDOWS_1250, "title = 'Obciążenie stałe, węzeł środkowy'"),
            (GBK, "title = '钢结构屋架的恒荷载和活荷载'"),
            (SHIFT_JIS, "title = '鉄骨ラーメンの固定荷重'"),
            (EUC_KR, "title = '철골 구조물의 고정 하중'"),
        ] {
            let (read, guess) = decode(&encoding.encode(text).0, None).unwrap();
            assert_eq!((read.as_str(), guess.is_certain), (text, false));
        }
    }

    #[test]
    fn a_letter_too_short_to_tell_follows_the_other_files() {
        let bytes = WINDOWS_1251.encode("Б,0,4").0;
        assert!(!decode(&bytes, None).unwrap().1.is_certain);
        assert_eq!(decode(&bytes, Some(WINDOWS_1251)).unwrap().0, "Б,0,4");
    }

    #[test]
    fn czech_that_passes_for_western_is_in_doubt() {
        let bytes = WINDOWS_1250.encode("title = 'Střecha a stěna, zatížení větrem'").0;
        assert!(!decode(&bytes, None).unwrap().1.is_certain);
    }
}
