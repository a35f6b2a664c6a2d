//! The known name that an unknown one was meant to be.

pub(super) fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name = name.trim().to_lowercase();
    let length = name.chars().count();
    if length > 64 {
        return None;
    }
    // Every short id or number is one edit from many others, so only its case may differ.
    let numeric = name.bytes().all(|b| b.is_ascii_digit());
    let allowed = if length < 2 || numeric { 0 } else { length.div_ceil(3) };
    known
        .iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 2 * allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), *candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
