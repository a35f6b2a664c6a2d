//! The fraction behind a floating-point number.

/// The first convergent p/q of the continued fraction of `value` that is within the relative
/// `accuracy`, if |p|·q is at most `largest`. An arbitrary number has one with a chance of about
/// `accuracy` times `largest`.
pub(crate) fn simple_fraction(value: f64, accuracy: f64, largest: f64) -> Option<[i64; 2]> {
    let (mut earlier, mut last, mut rest) = ([0.0, 1.0], [1.0, 0.0], value.abs());
    loop {
        let whole = rest.floor();
        (earlier, last) = (last, [0, 1].map(|part| whole * last[part] + earlier[part]));
        let [above, below] = last;
        if !whole.is_finite() || above.max(1.0) * below > largest {
            return None;
        }
        if (above / below - value.abs()).abs() <= accuracy * value.abs() {
            return Some([above.copysign(value) as i64, below as i64]);
        }
        rest = (rest - whole).recip();
    }
}
