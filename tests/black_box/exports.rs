//! Readers of text, CSV and VTU results, for the tests of the analyses.

use base64::prelude::{BASE64_STANDARD, Engine};

/// Whether some line of `text` starts with these words, however they are spaced.
pub fn has_line(text: &str, start: &str) -> bool {
    text.lines()
        .any(|line| line.split_whitespace().collect::<Vec<_>>().join(" ").starts_with(start))
}

/// The value in the one row of `csv` that starts with these cells.
#[track_caller]
pub fn csv_value(csv: &str, start: &str) -> f64 {
    let rows: Vec<&str> = csv.lines().filter(|row| row.starts_with(start)).collect();
    assert_eq!(rows.len(), 1, "{start} in\n{csv}");
    assert_eq!(rows[0].split(',').count(), 9, "{}", rows[0]);
    rows[0].rsplit(',').next().unwrap().parse().unwrap()
}

/// The numbers of the array of `vtu` that has this name.
#[track_caller]
pub fn vtu_array(vtu: &str, name: &str) -> Vec<f64> {
    const LENGTH_HEADER: usize = size_of::<u64>();
    let start = format!("<DataArray type=\"Float64\" Name=\"{name}\"");
    let line = vtu.lines().find(|line| line.starts_with(&start)).expect(name);
    let (_, content) = line.split_once('>').unwrap();
    let bytes = BASE64_STANDARD.decode(content.trim_end_matches("</DataArray>")).unwrap();
    let (numbers, _) = bytes[LENGTH_HEADER..].as_chunks();
    numbers.iter().map(|number| f64::from_le_bytes(*number)).collect()
}

/// Asserts the accuracy that is promised of a continuous member.
#[track_caller]
pub fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-4 * expected.abs(), "{found} is not {expected}");
}
