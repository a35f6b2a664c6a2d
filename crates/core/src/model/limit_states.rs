//! Tells combinations for service from those for strength, by their names, so that a summary need not
//! mix the two.

use super::Model;
use super::ids::is_same_name;
use super::loading::Loading;
use crate::NamedEnvelope;

/// The words by which design codes mark a combination as one for strength: in English, and then in French
/// and Spanish, German, and Italian.
const STRENGTH_WORDS: [&str; 7] = ["uls", "ultimate", "strength", "lrfd", "elu", "gzt", "slu"];
/// The same for service, and then the names of Eurocode's three sorts.
const SERVICE_WORDS: [&str; 11] = [
    "sls",
    "serv",
    "service",
    "serviceability",
    "els",
    "gzg",
    "sle",
    "characteristic",
    "frequent",
    "quasi",
    "qp",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum LimitState {
    Strength,
    Service,
}

impl LimitState {
    /// A word for strength settles it, as "ULS out-of-service wind" shows.
    fn of(name: &str) -> Option<Self> {
        let has_one_of = |known: &[&str]| {
            let mut words = name.split(|letter: char| !letter.is_alphabetic());
            words.any(|word| known.iter().any(|known| word.eq_ignore_ascii_case(known)))
        };
        (has_one_of(&STRENGTH_WORDS).then_some(Self::Strength))
            .or(has_one_of(&SERVICE_WORDS).then_some(Self::Service))
    }
}

impl Model {
    /// None, unless every combination's name tells, there are some of each, and nothing else has either name.
    pub(super) fn find_limit_states(&self, loading: &Loading) -> Vec<NamedEnvelope> {
        let states: Option<Vec<LimitState>> =
            loading.combinations.iter().map(|it| LimitState::of(&it.name)).collect();
        let Some(states) = states else { return Vec::new() };
        let envelope = |name: &str, state: LimitState| {
            let combinations = (0..states.len()).filter(|at| states[*at] == state).collect();
            NamedEnvelope { name: name.to_owned(), cases: Vec::new(), combinations }
        };
        let both = vec![
            envelope("strength", LimitState::Strength),
            envelope("service", LimitState::Service),
        ];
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
    use super::LimitState;

    #[test]
    fn only_a_whole_word_marks_a_combination() {
        for name in ["SLS", "sls2", "SLS_settle", "G+Q (Service)", "ELS-car", "quasi-permanent"] {
            assert_eq!(LimitState::of(name), Some(LimitState::Service), "{name}");
        }
        for name in ["ULS_12", "ULS out-of-service wind", "Strength I"] {
            assert_eq!(LimitState::of(name), Some(LimitState::Strength), "{name}");
        }
        for name in ["panels", "sleet", "services", "1.2D+1.6S", "pulse"] {
            assert_eq!(LimitState::of(name), None, "{name}");
        }
    }
}
