//! What an unknown name was meant to be.
//!
//! Following a hint must never give a wrong model. Engineers' symbols are one letter from each other
//! (`mz` and `uz`, `EI` and `E`), so a name is matched by its meaning first, and by its spelling only
//! where no other quantity is that near. With neither, the choices are listed.

use super::meanings;

/// Longer names are not compared.
const LONGEST: usize = 64;
/// Any shorter name is one edit from other quantities.
const SHORTEST_MISSPELLING: usize = 4;

pub(super) enum Help<'a> {
    /// A known name that means the same.
    Name(&'a str),
    /// What to write, where no one name will do.
    Advice(&'static str),
}

/// For a key or a keyword.
pub(super) fn for_word<'a>(written: &str, known: &[&'a str]) -> Option<Help<'a>> {
    let find = |name: &str| known.iter().copied().find(|known| *known == name);
    let folded = folded(written);
    let advice = meanings::advice(written, &folded, |name| find(name).is_some());
    advice.map(Help::Advice).or_else(|| {
        let by_meaning = || meanings::synonyms(&folded).iter().find_map(|name| find(name));
        let name = same_but_for_form(written, known).or_else(by_meaning);
        name.or_else(|| misspelled(written, known)).map(Help::Name)
    })
}

/// For the id of a node, an element, a material or a case.
pub(super) fn for_id<'a>(written: &str, known: &[&'a str]) -> Option<Help<'a>> {
    if let Some(name) = same_but_for_form(written, known) {
        return Some(Help::Name(name));
    }
    if let Some(advice) = meanings::misplaced_top_level_key(written) {
        return Some(Help::Advice(advice));
    }
    // HEA200 is not HEB200, and B12 is not B13.
    let is_a_word = !written.contains(|c: char| c.is_ascii_digit());
    misspelled(written, known).filter(|_| is_a_word).map(Help::Name)
}

/// In lower case, and without spaces, underscores or hyphens between words.
fn folded(name: &str) -> String {
    // A sign at either end, or before an axis, is part of the meaning: wind-x is not windx.
    let name = name.trim().to_lowercase();
    let is_joiner = |at: usize, c: char| {
        c.is_whitespace() || c == '_' || (c == '-' && at > 0 && name.len() - at > 2)
    };
    name.char_indices().filter(|(at, c)| !is_joiner(*at, *c)).map(|(_, c)| c).collect()
}

fn only<'a>(mut names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let first = names.next()?;
    names.all(|other| other == first).then_some(first)
}

fn same_but_for_form<'a>(written: &str, known: &[&'a str]) -> Option<&'a str> {
    let wanted = folded(written);
    let could_match = |name: &&str| name.len() <= 2 * LONGEST;
    only(known.iter().copied().filter(could_match).filter(|name| folded(name) == wanted))
}

/// The one known name within a few edits.
fn misspelled<'a>(written: &str, known: &[&'a str]) -> Option<&'a str> {
    let written = written.trim().to_lowercase();
    let edits = match written.chars().count() {
        ..SHORTEST_MISSPELLING | LONGEST.. => return None,
        SHORTEST_MISSPELLING..6 => 1,
        6..10 => 2,
        _ => 3,
    };
    let mut near: Vec<(usize, &str)> = (known.iter().copied())
        .filter(|name| name.len().abs_diff(written.len()) <= 2 * edits)
        .map(|name| (strsim::osa_distance(&written, &name.to_lowercase()), name))
        .filter(|(distance, _)| *distance <= edits)
        .collect();
    let least = near.iter().map(|(distance, _)| *distance).min()?;
    near.retain(|(distance, _)| *distance == least);
    only(near.into_iter().map(|(_, name)| name))
        .filter(|name| !qualifies(&written, &name.to_lowercase()))
}

/// Whether `written` is the `known` name with a change that carries meaning: another axis or number,
/// as in `dT_dx`, or something added, as in `roller-x` and `unpinned`.
fn qualifies(written: &str, known: &str) -> bool {
    let (written, known): (Vec<char>, Vec<char>) =
        (written.chars().collect(), known.chars().collect());
    let prefix = written.iter().zip(&known).take_while(|(a, b)| a == b).count();
    let ends = written[prefix..].iter().rev().zip(known[prefix..].iter().rev());
    let suffix = ends.take_while(|(a, b)| a == b).count();
    let changed = &written[prefix..written.len() - suffix];
    let is_qualifier = |c: &char| c.is_ascii_digit() || "xyz+-_ ".contains(*c);
    let adds_word =
        changed.len() > 1 && prefix + suffix == known.len() && (prefix == 0 || suffix == 0);
    adds_word || (!changed.is_empty() && changed.iter().all(is_qualifier))
}

#[cfg(test)]
mod tests {
    use crate::Diagnostic;

    fn unknown(code: &'static str, written: &str, known: &str) -> Diagnostic {
        Diagnostic::unknown(code, "name", written, known.split(' '))
    }

    const ELEMENT: &str = "nodes kind E G nu density A Iz I Iy I_strong J b h d t y_axis release";
    const SUPPORT: &str = "fixed pinned roller ux uy uz rx ry rz";

    #[test]
    fn suggests_by_meaning_and_by_safe_spelling() {
        for (written, known, meant) in [
            ("mz", SUPPORT, "rz"),
            ("Fy", SUPPORT, "uy"),
            ("pined", SUPPORT, "pinned"),
            ("Area", ELEMENT, "A"),
            ("Izz", ELEMENT, "Iz"),
            ("rho", ELEMENT, "density"),
            ("densit", ELEMENT, "density"),
            ("releases", ELEMENT, "release"),
            ("I-strong", ELEMENT, "I_strong"),
            ("Self Weight", "point self_weight", "self_weight"),
            ("FY", "fx fy uy", "fy"),
        ] {
            assert_eq!(
                unknown("unknown-key", written, known).suggestion(),
                Some(meant),
                "{written}"
            );
        }
    }

    #[test]
    fn never_suggests_another_quantity() {
        let in_element = ["GA", "Iyz", "Ix", "to", "i", "j", "T", "g", "r", "x_axis", "L"];
        let in_support = ["roller-x", "roller_y", "rollerx", "unpinned", "fixed-y", "uw"];
        let others = [("mx", "fx fy fz"), ("dT_dx", "dT dT_dy"), ("Asx", "Asy A")];
        let all = (in_element.map(|written| (written, ELEMENT)).into_iter())
            .chain(in_support.map(|written| (written, SUPPORT)))
            .chain(others);
        for (written, known) in all {
            let fault = unknown("unknown-key", written, known);
            assert!(fault.suggestion().is_none() && fault.hint().is_some(), "{written}: {fault}");
        }
    }

    #[test]
    fn ids_that_differ_in_a_number_or_an_axis_are_other_things() {
        let suggestion = |written, known| {
            unknown("unknown-section", written, known).suggestion().map(str::to_owned)
        };
        assert_eq!(suggestion("ipe 300", "IPE300 IPE330").as_deref(), Some("IPE300"));
        assert_eq!(suggestion("stel", "steel timber").as_deref(), Some("steel"));
        for (written, known) in
            [("HEA200", "HEB200"), ("IPE330", "IPE300"), ("windy", "windx"), ("wind-x", "windx")]
        {
            assert_eq!(suggestion(written, known), None, "{written}");
        }
    }
}
