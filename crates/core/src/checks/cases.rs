//! Load cases that were probably not meant to stand apart.

use hashbrown::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::diagnostic::wording::{listing, shorten};
use crate::{Diagnostic, Model};

/// Cases whose names differ only in letter case, accents, spaces or characters that do not show.
pub(super) fn similar(model: &Model) -> Option<Diagnostic> {
    let mut seen = HashMap::new();
    model.cases().enumerate().find_map(|(case, second)| {
        let first = seen.insert(as_read(second), second)?;
        let message =
            format!("`{}` and `{}` are separate load cases", shorten(first), shorten(second));
        let warning = Diagnostic::new("similar-cases", message)
            .with_hint("if they are one case, spell it one way");
        Some(at_first_load(warning, model, case))
    })
}

/// A name as a reader takes it in. Signs stay, as `W+` and `W-` are different cases.
fn as_read(name: &str) -> String {
    let is_invisible =
        |c: char| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}');
    let counts =
        |c: &char| !(c.is_whitespace() || *c == '_' || is_combining_mark(*c) || is_invisible(*c));
    name.nfkd().filter(counts).flat_map(char::to_lowercase).collect()
}

/// Cases that the combinations leave out.
pub(super) fn unused(model: &Model) -> Option<Diagnostic> {
    let mut is_used = vec![model.combinations().is_empty(); model.cases().len()];
    for combination in model.combinations() {
        combination.factors.iter().for_each(|(case, _)| is_used[*case] = true);
    }
    for envelope in model.envelopes() {
        envelope.cases.iter().for_each(|case| is_used[*case] = true);
    }
    model.mass_from().iter().for_each(|(case, _)| is_used[*case] = true);
    let unused: Vec<usize> = (0..is_used.len())
        .filter(|case| !is_used[*case] && !is_only_a_name(model, *case))
        .collect();
    let first = *unused.first()?;
    let names: Vec<&str> = unused.iter().map(|case| model.case_name(*case)).collect();
    let message = format!(
        "no combination includes {}, so neither does the envelope",
        listing("load case", &names)
    );
    Some(at_first_load(Diagnostic::new("unused-case", message), model, first))
}

/// A model without loads still has the default case.
fn is_only_a_name(model: &Model, case: usize) -> bool {
    model.loads().is_empty() && model.case_name(case) == "default"
}

/// Spectra that the combinations leave out.
pub(super) fn unused_spectra(model: &Model) -> Option<Diagnostic> {
    let mut is_used = vec![model.combinations().is_empty(); model.spectra().len()];
    for combination in model.combinations() {
        combination.spectra.iter().for_each(|(spectrum, _)| is_used[*spectrum] = true);
    }
    // With second order or one-way parts, no combination may name one.
    let can_be_used = !(model.is_second_order() || model.has_one_way_parts());
    let unused = model.spectra().iter().zip(is_used).filter(|(_, is_used)| can_be_used && !is_used);
    let names: Vec<&str> = unused.map(|(spectrum, _)| spectrum.name.as_str()).collect();
    let message = format!(
        "no combination includes the spectrum {}, so neither does the envelope",
        shorten(names.first()?)
    );
    Some(Diagnostic::new("unused-case", message).at(names[0]).at("spectra"))
}

fn at_first_load(warning: Diagnostic, model: &Model, case: usize) -> Diagnostic {
    match model.loading.by_case[case].first() {
        Some(load) => warning.at("case").at(model.loading.entries[*load as usize]).at("loads"),
        None => warning,
    }
}
