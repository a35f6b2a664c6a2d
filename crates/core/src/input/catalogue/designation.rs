//! A section's name, apart from how it was spelled.

/// The letters and the sizes of a name. `HEA200` and `he 200 a` have the same ones.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Designation {
    /// In capitals, wherever they stood.
    pub letters: String,
    pub sizes: Vec<f64>,
}

/// Other letters that a family goes by, and its own.
const SYNONYMS: [(&str, &str); 11] = [
    ("UNP", "UPN"),
    ("UKB", "UB"),
    ("UKC", "UC"),
    ("LNP", "L"),
    ("HFSHS", "SHS"),
    ("HFRHS", "RHS"),
    ("SHSCF", "CFSHS"),
    ("RHSCF", "CFRHS"),
    // A round tube has the same properties however it was made.
    ("HFCHS", "CHS"),
    ("CFCHS", "CHS"),
    ("CHSCF", "CHS"),
];

/// Longer text is no name.
const LONGEST: usize = 64;

impl Designation {
    /// `None` if the text has anything in it that no name has.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }
        let text = text.to_uppercase().replace(['×', '*'], "X").replace(',', ".");
        let (mut name, mut rest) = (Self::default(), text.as_str());
        while let Some(next) = rest.chars().next() {
            if begins_with_number(rest) {
                let (size, after) = size(rest)?;
                name.sizes.push(size);
                // An X between two sizes is "by". That of Pipe4XS is a letter.
                let next_size = after.trim_start().strip_prefix('X').map(str::trim_start);
                rest =
                    next_size.filter(|it| it.is_empty() || begins_with_number(it)).unwrap_or(after);
                continue;
            }
            if next.is_ascii_alphabetic() {
                name.letters.push(next);
            } else if !next.is_whitespace() && !"-_".contains(next) {
                return None;
            }
            rest = &rest[next.len_utf8()..];
        }
        if let Some((_, own)) = SYNONYMS.iter().find(|(other, _)| *other == name.letters) {
            name.letters = (*own).to_owned();
        }
        Some(name)
    }

    /// With the second side of a square tube or an equal angle, which is often left out.
    pub fn in_full(mut self) -> Self {
        if ["SHS", "CFSHS", "L"].contains(&self.letters.as_str()) && self.sizes.len() == 2 {
            self.sizes.insert(0, self.sizes[0]);
        }
        self
    }
}

fn begins_with_number(text: &str) -> bool {
    text.strip_prefix('.').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit())
}

/// The decimal that `text` begins with, and what follows it.
fn decimal(text: &str) -> Option<(f64, &str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    Some((text[..end].parse().ok()?, &text[end..]))
}

fn fraction(text: &str) -> Option<(f64, &str)> {
    let (above, rest) = decimal(text)?;
    let (below, rest) = decimal(rest.trim_start().strip_prefix('/')?.trim_start())?;
    Some((above / below, rest))
}

/// A size such as `6.3`, `5/16`, `3-1/2` or `3 1/2`, and what follows it.
fn size(text: &str) -> Option<(f64, &str)> {
    fraction(text).or_else(|| {
        let (whole, rest) = decimal(text)?;
        Some(match fraction(rest.trim_start_matches(|c: char| c.is_whitespace() || c == '-')) {
            Some((part, rest)) => (whole + part, rest),
            None => (whole, rest),
        })
    })
}
