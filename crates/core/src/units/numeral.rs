//! The number at the front of a quantity: `200`, `−1.2e-5`, `29,000`, `2,5`, `3/4`, `12'6"`.

use std::borrow::Cow;

use crate::Diagnostic;

/// A quantity's text, split into its number and its unit.
#[derive(Debug, PartialEq)]
pub(super) struct Numeral<'a> {
    pub value: f64,
    /// For `1,200`: the value if the comma is a decimal mark. `value` takes it to group thousands.
    pub as_decimal: Option<f64>,
    pub unit: &'a str,
}

fn unreadable() -> Diagnostic {
    Diagnostic::invalid("it is not a number, or a number and a unit")
}

/// Typographic minus signs, quotes and spaces as their keyboard forms.
pub(super) fn plain_signs(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.trim().into();
    }
    let plain = text.trim().chars().map(|c| match c {
        '−' | '–' | '‐' | '‑' => '-',
        '′' | '’' | '‘' => '\'',
        '″' | '”' | '“' => '"',
        c if c.is_whitespace() => ' ',
        c => c,
    });
    let fractions = [('½', " 1/2"), ('¼', " 1/4"), ('¾', " 3/4")];
    fractions
        .iter()
        .fold(plain.collect::<String>(), |text, (sign, plain)| text.replace(*sign, plain))
        .into()
}

impl<'a> Numeral<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Diagnostic> {
        let (sign, rest) = match text.strip_prefix('-') {
            Some(rest) => (-1.0, rest),
            None => (1.0, text.strip_prefix('+').unwrap_or(text)),
        };
        let mut numeral = Self::unsigned(rest.trim_start())?;
        if let Some(inches) = inches_after_feet(numeral.unit) {
            let inches = Self::unsigned(inches)?;
            if !["", "\"", "''", "in", "inch", "inches"].contains(&inches.unit)
                || inches.value >= 12.0
            {
                return Err(unreadable());
            }
            numeral =
                Self { value: 12.0 * numeral.value + inches.value, as_decimal: None, unit: "in" };
        }
        let unit = if numeral.unit == "''" { "in" } else { numeral.unit };
        Ok(Self {
            value: sign * numeral.value,
            as_decimal: numeral.as_decimal.map(|v| sign * v),
            unit,
        })
    }

    fn unsigned(text: &'a str) -> Result<Self, Diagnostic> {
        if let Some((value, unit)) = fraction(text) {
            return Ok(Self { value, as_decimal: None, unit });
        }
        let (mantissa, rest) = text.split_at(mantissa_length(text));
        let (exponent, unit) = rest.split_at(exponent_length(rest));
        let read =
            |digits: &str| format!("{digits}{exponent}").parse::<f64>().map_err(|_| unreadable());
        let (digits, as_decimal) = without_grouping(mantissa).ok_or_else(unreadable)?;
        let (value, unit) = (read(&digits)?, unit.trim());
        match fraction(unit.trim_start_matches('-')) {
            Some((part, unit)) if part < 1.0 && value.fract() == 0.0 => {
                Ok(Self { value: value + part, as_decimal: None, unit })
            }
            _ => Ok(Self {
                value,
                as_decimal: as_decimal.map(|digits| read(&digits)).transpose()?,
                unit,
            }),
        }
    }
}

fn digit_count(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Digits, marks, and spaces or apostrophes that come before exactly three digits.
fn mantissa_length(text: &str) -> usize {
    let ends_number = |&(at, c): &(usize, char)| match c {
        '0'..='9' | '.' | ',' | '_' => false,
        ' ' => digit_count(&text[at + 1..]) != 3,
        // Swiss spreadsheets write 4'000, which no count of inches could be.
        '\'' => digit_count(&text[at + 1..]) != 3 || text.ends_with('"'),
        _ => true,
    };
    text.char_indices().find(ends_number).map_or(text.len(), |(at, _)| at)
}

pub(super) fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match digit_count(digits) {
        0 => 0,
        count => text.len() - digits.len() + count,
    }
}

/// The digits with a decimal point and no grouping, and the other reading if there are two.
fn without_grouping(mantissa: &str) -> Option<(String, Option<String>)> {
    let mantissa = mantissa.replace('_', "").replace('\'', " ");
    let grouped = |whole: &str, mark: char| {
        let mut groups = whole.split(mark);
        let first =
            groups.next().filter(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
        (first.is_some() && groups.all(|group| group.len() == 3)).then(|| whole.replace(mark, ""))
    };
    let Some(last) = mantissa.rfind(['.', ',']) else {
        return if mantissa.contains(' ') {
            Some((grouped(&mantissa, ' ')?, None))
        } else {
            Some((mantissa, None))
        };
    };
    let (whole, mark, decimals) =
        (&mantissa[..last], mantissa[last..].chars().next()?, &mantissa[last + 1..]);
    match whole.chars().find(|c| !c.is_ascii_digit()) {
        Some(group_mark) if group_mark == mark => Some((grouped(&mantissa, mark)?, None)),
        Some(group_mark) => Some((format!("{}.{decimals}", grouped(whole, group_mark)?), None)),
        None => {
            let decimal = format!("{whole}.{decimals}");
            match grouped(&mantissa, ',').filter(|_| mark == ',') {
                Some(thousands) => Some((thousands, Some(decimal))),
                None => Some((decimal, None)),
            }
        }
    }
}

/// `3/4`, and the text after it.
fn fraction(text: &str) -> Option<(f64, &str)> {
    let (above, rest) = text.split_at(digit_count(text));
    let rest = rest.strip_prefix('/')?;
    let (below, rest) = rest.split_at(digit_count(rest));
    Some((above.parse::<f64>().ok()? / below.parse::<f64>().ok()?, rest.trim()))
}

/// The `6"` of `12'6"`, `12'-6"` or `12 ft 6 in`.
fn inches_after_feet(unit: &str) -> Option<&str> {
    let inches = match unit.strip_prefix('\'') {
        Some(rest) => rest,
        None => ["ft", "feet", "foot"]
            .iter()
            .find_map(|feet| unit.strip_prefix(feet))
            .filter(|rest| rest.contains("in"))?,
    };
    Some(inches.trim_start_matches([' ', '-'])).filter(|inches| digit_count(inches) > 0)
}
