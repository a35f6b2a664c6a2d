//! Tells combinations for service from those for strength, by their names, so that a summary need not
//! mix the two.

use super::Model;
use super::ids::is_same_name;
use super::loading::Loading;
use crate::NamedEnvelope;

/// The words by which design codes mark a combination as one for service: in English, and then in
/// French and Spanish, German, and Italian.
const SERVICE_WORDS: [&str; 7] = ["sls", "serv", "service", "serviceability", "els", "gzg", "sle"];

fn is_for_service(name: &str) -> bool {
    let mut words = name.split(|letter: char| !letter.is_alphabetic());
    words.any(|word| SERVICE_WORDS.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

impl Model {
    /// None, unless there are combinations of both sorts, and nothing else has either name.
    pub(super) fn find_limit_states(&self, loading: &Loading) -> Vec<NamedEnvelope> {
        let envelope = |name: &str, is_service: bool| {
            let is_member =
                |at: &usize| is_for_service(&loading.combinations[*at].name) == is_service;
            let combinations = (0..loading.combinations.len()).filter(is_member).collect();
            NamedEnvelope { name: name.to_owned(), cases: Vec::new(), combinations }
        };
        let both = vec![envelope("strength", false), envelope("service", true)];
        // A combination that is itself called `service` is found first, and is most often all of it.
        let is_taken = |name: &str| {
            let of_spectra = self.spectra.iter().map(|spectrum| spectrum.name.as_str());
            loading.cases.iter().chain(of_spectra).any(|known| is_same_name(known, name))
        };
        let stands = |it: &NamedEnvelope| !it.combinations.is_empty() && !is_taken(&it.name);
        if loading.envelopes.is_empty() && both.iter().all(stands) { both } else { Vec::new() }
    }
}

#[cfg(test)]
mod tests {
    use super::is_for_service;

    #[test]
    fn only_a_whole_word_marks_a_combination_as_one_for_service() {
        for name in ["SLS", "sls2", "SLS_settle", "G+Q (Service)", "ELS-car"] {
            assert!(is_for_service(name), "{name}");
        }
        for name in ["ULS", "panels", "sleet", "services", "1.2D+1.6S"] {
            assert!(!is_for_service(name), "{name}");
        }
    }
}
