//! Reads named envelopes.

use unicode_normalization::UnicodeNormalization;

use super::super::ModelBuilder;
use crate::diagnostic::wording::shorten;
use crate::{Diagnostic, NamedEnvelope, Value, limits};

impl ModelBuilder {
    /// Adds an envelope of some combinations or cases, after every combination: `["ULS 1", "SLS*"]`.
    ///
    /// A name that both have means the combination. A `*` stands for any text in the names of the
    /// combinations, or of the cases if there are none.
    pub fn envelope<'v>(
        &mut self,
        name: impl Into<Value<'v>>,
        members: impl Into<Value<'v>>,
    ) -> &mut Self {
        self.entry("envelopes", "envelope", &name.into(), |builder, name| {
            builder.envelope_names.insert(name, limits::CASES)?;
            builder.loading.ensure_case();
            let members = members.into();
            if matches!(members, Value::Table(_)) || members.items().is_empty() {
                return Err(members.is_not("a list of combinations, such as [\"ULS*\"]").into());
            }
            let mut envelope = NamedEnvelope {
                name: name.to_owned(),
                cases: Vec::new(),
                combinations: Vec::new(),
            };
            for (at, member) in members.items().iter().enumerate() {
                let added = member.id().and_then(|name| builder.add_members(&name, &mut envelope));
                added.map_err(|fault| fault.at(at))?;
            }
            builder.loading.envelopes.push(envelope);
            Ok(())
        })
    }

    fn add_members(&self, name: &str, envelope: &mut NamedEnvelope) -> Result<(), Diagnostic> {
        let (cases, combinations) = (&self.loading.cases, &self.combination_names);
        if let Some(combination) = combinations.find(name) {
            include(&mut envelope.combinations, [combination]);
        } else if let Some(case) = cases.find(name) {
            include(&mut envelope.cases, [case]);
        } else if self.spectrum_names.find(name).is_some() {
            let message = format!("`{}` is a spectrum, whose peaks have no sign", shorten(name));
            return Err(Diagnostic::invalid(message).with_hint("list a combination that names it"));
        } else if name.contains('*') {
            let (noun, names, members) = if combinations.len() > 0 {
                ("combination", combinations, &mut envelope.combinations)
            } else {
                ("load case", cases, &mut envelope.cases)
            };
            let found: Vec<usize> =
                (0..names.len()).filter(|at| is_match(name, names.get(*at))).collect();
            if found.is_empty() {
                let message = format!("`{}` matches no {noun}", shorten(name));
                return Err(Diagnostic::new("unknown-case", message)
                    .with_hint("`*` stands for any text, and letter case counts"));
            }
            include(members, found);
        } else {
            let known = combinations.iter().chain(cases.iter());
            return Err(Diagnostic::unknown("unknown-case", "combination or case", name, known));
        }
        Ok(())
    }
}

/// Keeps `members` distinct and in order.
fn include(members: &mut Vec<usize>, more: impl IntoIterator<Item = usize>) {
    members.extend(more);
    members.sort();
    members.dedup();
}

/// Whether `name` is `wildcard` with some text, or none, in place of each `*`.
fn is_match(wildcard: &str, name: &str) -> bool {
    let [wildcard, name] = [wildcard, name].map(|text| text.nfc().collect::<String>());
    let mut literals = wildcard.split('*');
    let (first, last) = (literals.next().unwrap_or(""), literals.next_back().unwrap_or(""));
    let middle = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    let after = |rest: &'_ str, literal: &str| Some(rest.find(literal)? + literal.len());
    middle
        .and_then(|middle| {
            literals.try_fold(middle, |rest, literal| Some(&rest[after(rest, literal)?..]))
        })
        .is_some()
}

#[cfg(test)]
mod tests {
    use super::is_match;

    #[test]
    fn a_star_stands_for_any_text() {
        for (wildcard, name) in [("*", ""), ("U*", "U"), ("*W", "1.2D+W"), ("a*b*c", "a-c-b-c")] {
            assert!(is_match(wildcard, name), "{wildcard} {name}");
        }
        for (wildcard, name) in [("U*", "u1"), ("ab*ba", "aba"), ("*a*a*", "a"), ("*W", "W2")] {
            assert!(!is_match(wildcard, name), "{wildcard} {name}");
        }
    }
}
