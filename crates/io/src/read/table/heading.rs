//! The parts of a heading: a name, a unit, and a power of ten, as in `I [10^6 mm^4]`.

/// The units of length, in metres, by the symbols of `Units::length`.
pub(super) const LENGTHS: [(&str, f64); 5] =
    [("m", 1.0), ("cm", 0.01), ("mm", 0.001), ("in", 0.0254), ("ft", 0.3048)];
/// The units of force that tables are kept in.
pub(super) const FORCES: [&str; 9] = ["N", "daN", "kN", "MN", "kgf", "tf", "lbf", "lb", "kip"];
/// Other units that may follow a name without brackets.
const OTHER_UNITS: [&str; 9] = ["Pa", "kPa", "MPa", "GPa", "psi", "ksi", "kNm", "deg", "rad"];
/// What programs write where a column has no unit.
const NO_UNIT: [&str; 9] = ["", "-", "–", "—", "/", "text", "unitless", "yes/no", "none"];

/// What a column's numbers are to be multiplied by.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Scale {
    pub unit: Option<String>,
    pub power_of_ten: i32,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Heading {
    pub name: String,
    pub scale: Scale,
    /// Whether the power of ten is a factor of the name, and not of the unit.
    is_name_multiplied: bool,
}

/// A name in lower case, without the signs between its words.
pub(super) fn simplified(name: &str) -> String {
    let is_sign = |c: &char| c.is_whitespace() || "._-–#()'’:".contains(*c);
    name.chars().filter(|c| !is_sign(c)).flat_map(char::to_lowercase).collect()
}

/// The letters that a unit starts with: `kN` of `kN/m`.
pub(super) fn first_symbol(unit: &str) -> &str {
    unit.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default()
}

/// The symbol in [`FORCES`] that this word spells.
pub(super) fn force_symbol(word: &str) -> Option<&'static str> {
    // In lower case, `mn` could be a millinewton.
    let singular = word.strip_suffix(['s', 'S']).unwrap_or(word);
    FORCES.into_iter().find(|symbol| {
        *symbol == singular || (*symbol != "MN" && symbol.eq_ignore_ascii_case(singular))
    })
}

/// The entry of [`LENGTHS`] that this word spells.
pub(super) fn length_unit(word: &str) -> Option<(&'static str, f64)> {
    LENGTHS.into_iter().find(|(symbol, _)| symbol.eq_ignore_ascii_case(word))
}

impl Heading {
    /// Reads `x`, `x [mm]`, `E (GPa)`, `y/m`, `I [10^6 mm^4]` or `A x10³ [mm²]`.
    pub fn parse(text: &str) -> Self {
        let text = if text == "#" { "id" } else { text.trim_start_matches('#').trim() };
        let (name, unit) = match text.find(['[', '(']) {
            Some(open) if text.ends_with([']', ')']) => text.split_at(open),
            _ => text.split_once('/').unwrap_or((text, "")),
        };
        let mut scale = Scale::parse(unit);
        match split_power_of_ten(name).filter(|_| scale.power_of_ten == 0) {
            Some(Power { before, power, after }) if !before.is_empty() => {
                let unit = scale.unit.take().into_iter().chain(Scale::parse(&after).unit);
                let unit = unit.reduce(|bracketed, bare| format!("{bare} {bracketed}"));
                let scale = Scale { unit, power_of_ten: power };
                Self { name: before, scale, is_name_multiplied: true }
            }
            _ => Self { name: name.trim().to_owned(), scale, is_name_multiplied: false },
        }
    }

    /// Reads a heading whose unit has no brackets: `x mm`, `x_mm`, `x in mm`, `fy, kN/m`.
    pub fn with_bare_unit(text: &str) -> Option<Self> {
        let (name, unit) = text.rsplit_once([' ', '_', ',', '\n'])?;
        let symbol = first_symbol(unit);
        let is_unit = length_unit(symbol).is_some()
            || force_symbol(symbol).is_some()
            || OTHER_UNITS.iter().any(|known| known.eq_ignore_ascii_case(symbol));
        let name = name.trim_end_matches([',', ' ']);
        is_unit
            .then(|| Self::parse(&format!("{} [{unit}]", name.strip_suffix(" in").unwrap_or(name))))
    }

    /// Whether the power of ten may have been applied to the numbers already. Engineers head a
    /// column `I ×10⁶ [mm⁴]` to say that 5 stands for 5×10⁶ mm⁴. Physicists would head the same
    /// column `I ×10⁻⁶ [mm⁴]`, or `I ×10⁶ [m⁴]`.
    pub fn may_be_multiplied_already(&self) -> bool {
        let unit = self.scale.unit.as_deref().unwrap_or_default();
        let is_small_unit = match length_unit(first_symbol(unit)) {
            Some((symbol, _)) => !["m", "ft"].contains(&symbol),
            // A coefficient of expansion is small in any unit.
            None if self.name.eq_ignore_ascii_case("alpha") => false,
            None => return false,
        };
        self.is_name_multiplied && is_small_unit == (self.scale.power_of_ten < 0)
    }
}

impl Scale {
    /// Reads `mm`, `[kN/m]`, `(×10⁶ mm⁴)` or `mm^4 x 1e6`.
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        let is_bracketed = text.starts_with(['[', '(']) && text.ends_with([']', ')']);
        let text = if is_bracketed { text[1..text.len() - 1].trim() } else { text };
        let (unit, power_of_ten) = match split_power_of_ten(text) {
            Some(Power { before, power, after }) if before.eq_ignore_ascii_case("x") => {
                (after, power)
            }
            Some(Power { before, power, after }) => (format!("{before} {after}"), power),
            None => (text.to_owned(), 0),
        };
        let unit = unit.trim();
        let has_unit = !NO_UNIT.iter().any(|none| none.eq_ignore_ascii_case(unit));
        Self { unit: has_unit.then(|| unit.to_owned()), power_of_ten }
    }

    pub fn is_none(&self) -> bool {
        *self == Self::default()
    }

    /// Whether the unit starts with a number, which would run into that of a cell.
    pub fn has_stray_number(&self) -> bool {
        self.unit.as_deref().is_some_and(|unit| {
            let is_reciprocal = unit.replace(' ', "").starts_with("1/");
            unit.starts_with(|c: char| c.is_ascii_digit() || "+-−.,(".contains(c)) && !is_reciprocal
        })
    }
}

/// A power of ten, and the text on either side of it and of its sign of multiplication.
struct Power {
    before: String,
    power: i32,
    after: String,
}

/// Finds `10^6`, `10**6`, `10⁻⁶`, `1e6` or `1000`.
fn split_power_of_ten(text: &str) -> Option<Power> {
    const TIMES: [char; 6] = ['×', '*', '·', '⋅', '∙', ' '];
    let text = with_carets(text);
    text.match_indices('1').find_map(|(start, _)| {
        let before = &text[..start];
        let (power, after) = leading_power_of_ten(&text[start..])?;
        // An `x` is a sign of multiplication unless it is the whole name, or ends it as in `fx 1e3`.
        let spaced = before.trim_end();
        let is_times = spaced.ends_with(['x', 'X'])
            && (spaced.len() == before.len() || spaced[..spaced.len() - 1].ends_with(' '));
        let before = if is_times { &spaced[..spaced.len() - 1] } else { before };
        let stands_alone = is_times || before.is_empty() || before.ends_with(TIMES);
        stands_alone.then(|| Power {
            before: before.trim_end_matches(TIMES).to_owned(),
            power,
            after: after.trim_start_matches(TIMES).to_owned(),
        })
    })
}

/// The power of ten that `text` starts with, and the text after it.
fn leading_power_of_ten(text: &str) -> Option<(i32, &str)> {
    let marked = ["10^", "1e", "1E"].into_iter().find_map(|mark| text.strip_prefix(mark));
    let Some(exponent) = marked else {
        let after = text[1..].trim_start_matches('0');
        let zeros = text.len() - after.len() - 1;
        // `103` may be a 10³ that has lost its superscript, so it is not read at all.
        let is_whole = !after.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
        return (zeros > 0 && is_whole).then_some((zeros as i32, after));
    };
    let digits = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let power: i8 = exponent[..exponent.len() - after.len()].parse().ok()?;
    Some((power.into(), after))
}

/// The text with each superscript or `**` written as `^` and plain digits.
fn with_carets(text: &str) -> String {
    let mut plain = String::new();
    let mut is_raised = false;
    for c in text.replace("**", "^").replace('−', "-").chars() {
        let mut superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars());
        let lowered = superscripts.find(|(raised, _)| *raised == c).map(|(_, lowered)| lowered);
        if lowered.is_some() && !is_raised {
            plain.push('^');
        }
        is_raised = lowered.is_some();
        plain.push(lowered.unwrap_or(c));
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_parts(heading: &Heading, name: &str, unit: Option<&str>, power_of_ten: i32) {
        let scale = Scale { unit: unit.map(str::to_owned), power_of_ten };
        assert_eq!((heading.name.as_str(), &heading.scale), (name, &scale));
    }

    #[test]
    fn a_heading_has_a_name_a_unit_and_a_power_of_ten() {
        for (text, name, unit, power) in [
            ("x", "x", None, 0),
            ("# node 1", "node 1", None, 0),
            ("X\n(m)", "X", Some("m"), 0),
            ("nu [-]", "nu", None, 0),
            ("fy/kN/m", "fy", Some("kN/m"), 0),
            ("alpha [1/K]", "alpha", Some("1/K"), 0),
            ("I [10^6 mm^4]", "I", Some("mm^4"), 6),
            ("I (×10⁶ mm⁴)", "I", Some("mm^4"), 6),
            ("I [x 10**6 mm4]", "I", Some("mm4"), 6),
            ("I [mm4 x 1E+06]", "I", Some("mm4"), 6),
            ("I/10⁻⁶ m⁴", "I", Some("m^4"), -6),
            ("A x10³", "A", None, 3),
            ("A x10³ mm2", "A", Some("mm2"), 3),
            ("A × 10^3 [mm2]", "A", Some("mm2"), 3),
            ("fx 1e3 [N]", "fx", Some("N"), 3),
            ("fx [1000 lb]", "fx", Some("lb"), 3),
            ("alpha [10^-6/K]", "alpha", Some("/K"), -6),
        ] {
            assert_parts(&Heading::parse(text), name, unit, power);
        }
    }

    #[test]
    fn a_known_unit_needs_no_brackets() {
        for text in ["x mm", "x_mm", "x in mm", "x, mm"] {
            assert_parts(&Heading::with_bare_unit(text).unwrap(), "x", Some("mm"), 0);
        }
        assert_eq!(Heading::with_bare_unit("x offset"), None);
    }

    #[test]
    fn a_power_that_has_two_readings_is_known() {
        for (text, is_in_doubt) in [
            ("I x10^6 [mm4]", false),
            ("I x10^-6 [m4]", false),
            ("I [10^-6 mm4]", false),
            ("I x10^6 [m4]", true),
            ("I x10^-6 [mm4]", true),
            ("alpha x10^6", true),
        ] {
            assert_eq!(Heading::parse(text).may_be_multiplied_already(), is_in_doubt, "{text}");
        }
        assert!(Heading::parse("I [106 mm4]").scale.has_stray_number());
    }
}
