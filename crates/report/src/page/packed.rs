//! Arrays of numbers as base64, which is a third of their size as JSON and quicker to read.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Serialize;

/// Little-endian numbers of one `type`. `assets/data.js` unpacks them.
#[derive(Serialize)]
pub(super) struct Packed {
    r#type: &'static str,
    bytes: String,
}

impl Packed {
    /// Short arrays keep every digit, so that they round exactly as they do in text results.
    const MOST_EXACT: usize = 4000;

    fn new<const N: usize>(r#type: &'static str, numbers: impl Iterator<Item = [u8; N]>) -> Self {
        Self { r#type, bytes: STANDARD.encode(numbers.flatten().collect::<Vec<u8>>()) }
    }

    pub fn reals(values: &[f64]) -> Self {
        let overflows = |value: &f64| value.is_finite() && (*value as f32).is_infinite();
        let all_vanish = crate::scales::largest(values.iter().copied()) < 1e-25;
        if values.len() <= Self::MOST_EXACT || all_vanish || values.iter().any(overflows) {
            return Self::new("f64", values.iter().map(|value| value.to_le_bytes()));
        }
        Self::rough(values)
    }

    /// In single precision, which is enough for what is only drawn.
    pub fn rough(values: &[f64]) -> Self {
        Self::new("f32", values.iter().map(|value| (*value as f32).to_le_bytes()))
    }

    pub fn indices(values: &[usize]) -> Self {
        let all = values.iter();
        match values.iter().max().copied().unwrap_or(0) {
            0..0x100 => Self::new("u8", all.map(|value| [*value as u8])),
            0x100..0x1_0000 => Self::new("u16", all.map(|value| (*value as u16).to_le_bytes())),
            _ => Self::new("u32", all.map(|value| (*value as u32).to_le_bytes())),
        }
    }
}
