//! Saint-Venant's torsion constant J of shapes made of rectangles, without fillets.
//!
//! J = 2∫φ dA, where Prandtl's stress function φ has ∇²φ = −2 and is zero on the outside edge. Only
//! the rectangle has an exact solution. The other formulas are exact in the limit of thin walls,
//! and have constants fitted to finite-element solutions for φ, at ratios of sizes up to 200.

use std::f64::consts::PI;

use super::shape::{Flanged, Flanges};

/// A solid rectangle, by Saint-Venant's series. With sides a ≥ c,
///
/// J = (a·c³/3) · [1 − (192/π⁵)(c/a) Σ tanh(nπa/2c)/n⁵], over odd n.
pub(super) fn rectangle(width: f64, depth: f64) -> f64 {
    /// Σ 1/n⁵ over odd n, which is 31ζ(5)/32.
    const SUM_WITHOUT_TANH: f64 = 1.004_523_762_795_139_6;
    /// 1 − tanh falls off so fast that the next term is below 1e-16, even for a square.
    const TERMS: [i32; 4] = [1, 3, 5, 7];

    let (long, short) = (width.max(depth), width.min(depth));
    // 1 − tanh(nπa/2c) = 2rⁿ/(1 + rⁿ), with r = exp(−πa/c).
    let r = (-PI * long / short).exp();
    let shortfall = |n: i32| 2.0 * r.powi(n) / (1.0 + r.powi(n)) / f64::from(n).powi(5);
    let series = SUM_WITHOUT_TANH - TERMS.map(shortfall).iter().sum::<f64>();
    long * short.powi(3) / 3.0 * (1.0 - 192.0 / PI.powi(5) * short / long * series)
}

/// A rectangular tube with walls `t` thick, within 0.5%: Bredt's formula, plus the stiffness that
/// the wall would have if it were slit.
///
/// J = 4A²t/s + s·t³/3,
///
/// where the wall's centre line is s long and encloses the area A.
pub(super) fn hollow_box(width: f64, depth: f64, t: f64) -> f64 {
    // The shear flow cuts the corners. These fitted corrections are for all four, in t² and t.
    const AREA_CUT_OFF: f64 = 0.37;
    const PATH_CUT_SHORT: f64 = 1.67;
    const WALL_ADDED: f64 = 0.69;

    let area = (width - t) * (depth - t);
    let perimeter = 2.0 * (width + depth - 2.0 * t);
    let closed = 4.0 * (area - AREA_CUT_OFF * t * t).powi(2) * t / (perimeter - PATH_CUT_SHORT * t);
    let open = (perimeter + WALL_ADDED * t) * t.powi(3) / 3.0;
    closed + open
}

/// An I or a tee, within 2%: its plates apart, plus what they gain by being joined.
///
/// J = ΣJ(flange) + J(web) + gain.
///
/// If the flanges were no wider than the web, the section would be a rectangle, so that gain is
/// known exactly. [`outstand_factor`] scales it to the real flanges.
pub(super) fn flanged(shape: &Flanged) -> f64 {
    joined_plates(shape, outstand_factor(shape))
}

/// A channel or an angle, within 3%. A flange that stands out on one side adds less than one on both.
pub(super) fn flanged_on_one_side(shape: &Flanged) -> f64 {
    /// Fitted.
    const ONE_SIDE: f64 = 0.6;
    joined_plates(shape, outstand_factor(shape).powf(ONE_SIDE))
}

fn joined_plates(shape: &Flanged, outstand_factor: f64) -> f64 {
    let &Flanged { b, h, tw, tf, flanges } = shape;
    let (count, web) = (flanges.count(), rectangle(tw, shape.web_depth()));
    let gain_without_outstands = rectangle(tw, h) - count * rectangle(tw, tf) - web;
    count * rectangle(b, tf) + web + gain_without_outstands * outstand_factor
}

/// How many times more the joint of a web and a flange adds to J because the flange stands out.
///
/// In the membrane analogy, joining two plates frees the membrane along their common edge. Ritz's
/// method with one half wave of length l along that edge gives a gain in proportion to
///
/// (flange's slope + web's slope)² / (flange's stiffness + web's stiffness).
///
/// A plate that reaches d from the edge has the slope (2l/π)·tanh(πd/2l) there. Its stiffness is
/// coth(πd/l), or tanh(πd/2l) if the far edge lifts too. Outstands raise the flange's slope toward
/// tf, that of an endless strip, and lower its stiffness.
fn outstand_factor(shape: &Flanged) -> f64 {
    // The five fitted constants.
    /// Along a wide joint the membrane is flatter than a half wave, and falls as a shorter one does.
    const WAVE_SHORTENING: f64 = 0.113;
    /// How soon the outstands bring the slope to that of an endless strip, for each tf of width.
    const SLOPE_RATE: f64 = 1.18;
    /// The most of its stiffness that a flange loses.
    const MOST_SOFTENING: f64 = 0.21;
    /// How soon it does so, for each tw of the outstands' width and of their thickness.
    const SOFTENING_RATE_IN_WIDTH: f64 = 6.64;
    const SOFTENING_RATE_IN_THICKNESS: f64 = 1.02;

    let &Flanged { b, h, tw, tf, flanges } = shape;
    let half_wave = tw / (1.0 + WAVE_SHORTENING * tw / h);
    let tanh = |reach: f64| (PI * reach / half_wave).tanh();
    let slope = |reach: f64| 2.0 * half_wave / PI * tanh(reach / 2.0);

    let web_slope = slope(shape.web_depth());
    let web_stiffness = match flanges {
        Flanges::One => 1.0 / tanh(shape.web_depth()),
        Flanges::Two => tanh(shape.web_depth() / 2.0),
    };
    let gain = |flange_slope: f64, flange_stiffness: f64| {
        (flange_slope + web_slope).powi(2) / (flange_stiffness + web_stiffness)
    };

    let (narrow_slope, narrow_stiffness) = (slope(tf), 1.0 / tanh(tf));
    let outstands = b - tw;
    let wide_slope = narrow_slope + (tf - narrow_slope) * (SLOPE_RATE * outstands / tf).tanh();
    let softening = MOST_SOFTENING
        * (SOFTENING_RATE_IN_WIDTH * outstands / tw).tanh()
        * (SOFTENING_RATE_IN_THICKNESS * tf / tw).tanh();
    gain(wide_slope, narrow_stiffness * (1.0 - softening)) / gain(narrow_slope, narrow_stiffness)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_within(fraction: f64, found: f64, expected: f64) {
        assert!((found / expected - 1.0).abs() <= fraction, "{found} is not {expected}");
    }

    /// The coefficients of Timoshenko and Goodier's table, which has three digits.
    #[test]
    fn rectangles_have_the_textbook_coefficients() {
        for (ratio, coefficient) in [(1.0, 0.1406), (2.0, 0.229), (4.0, 0.281), (10.0, 0.312)] {
            assert_within(2e-3, rectangle(ratio, 1.0), coefficient * ratio);
            assert_eq!(rectangle(ratio, 1.0), rectangle(1.0, ratio));
        }
    }

    // These tables hold solutions for Prandtl's function by nine-node finite elements, on meshes
    // graded toward every edge. Refining them changes no value by 0.01%.

    #[test]
    fn boxes_match_finite_elements_from_thin_to_nearly_solid() {
        // b, h, t and J.
        let table = [
            [100.0, 100.0, 1.0, 9.7469e5],
            [150.0, 200.0, 8.0, 3.6421e7],
            [100.0, 100.0, 10.0, 7.7093e6],
            [100.0, 300.0, 20.0, 5.9714e7],
            [100.0, 100.0, 25.0, 1.2913e7],
            [100.0, 120.0, 40.0, 1.9792e7],
            [100.0, 100.0, 49.5, 1.4058e7],
            [100.0, 200.0, 49.5, 4.5530e7],
            [20.0, 1000.0, 2.0, 1.2779e6],
            [20.0, 1000.0, 9.0, 2.6278e6],
        ];
        for [b, h, t, expected] in table {
            assert_within(0.005, hollow_box(b, h, t), expected);
        }
    }

    #[test]
    fn tees_and_i_sections_match_finite_elements_at_any_proportions() {
        // b, h, tw and tf, then J of the tee and of the I.
        let table = [
            [300.0, 1000.0, 4.0, 6.0, 4.2657e4, 6.4035e4],
            [150.0, 300.0, 7.1, 10.7, 9.4258e4, 1.5326e5],
            [400.0, 450.0, 60.0, 100.0, 1.4528e8, 2.6088e8],
            [100.0, 60.0, 40.0, 15.0, 8.5566e5, 9.5989e5],
            [100.0, 100.0, 50.0, 25.0, 3.3238e6, 3.7904e6],
            [100.0, 100.0, 90.0, 10.0, 1.1347e7, 1.1365e7],
            [100.0, 100.0, 10.0, 45.0, 2.2317e6, 4.4343e6],
            [100.0, 100.0, 35.0, 49.5, 4.0441e6, 7.3885e6],
            [416.0, 200.6, 146.0, 100.0, 2.3635e8, 3.7358e8],
            [148.0, 210.0, 108.0, 100.0, 8.2255e7, 1.0717e8],
            [100.0, 20.0, 60.0, 4.0, 1.2757e5, 1.2875e5],
            [1000.0, 20.0, 500.0, 9.0, 1.4250e6, 1.5507e6],
            [20.0, 300.0, 5.0, 120.0, 2.9500e5, 5.7762e5],
            [20.0, 300.0, 15.0, 3.0, 3.2701e5, 3.2715e5],
            [500.0, 100.0, 40.0, 2.0, 1.5971e6, 1.5985e6],
            [300.0, 100.0, 1.0, 30.0, 2.5300e6, 5.0599e6],
            // Where a search found the formula furthest out.
            [50.0, 201.5, 24.0, 100.0, 3.4832e6, 6.2175e6],
            [148.0, 200.001, 105.0, 100.0, 7.5042e7, 1.0314e8],
        ];
        for [b, h, tw, tf, of_tee, of_i] in table {
            assert_within(0.02, flanged(&Flanged { b, h, tw, tf, flanges: Flanges::One }), of_tee);
            assert_within(0.02, flanged(&Flanged { b, h, tw, tf, flanges: Flanges::Two }), of_i);
        }
    }

    /// These are by finite volumes on graded meshes, extrapolated.
    #[test]
    fn angles_and_channels_match_finite_volumes() {
        let table = [
            ([100.0, 100.0, 10.0, 10.0], Flanges::One, 6.1959e4),
            ([50.0, 100.0, 5.0, 5.0], Flanges::One, 5.9559e3),
            ([100.0, 100.0, 50.0, 50.0], Flanges::One, 5.352e6),
            ([100.0, 100.0, 80.0, 80.0], Flanges::One, 1.2878e7),
            ([100.0, 20.0, 10.0, 10.0], Flanges::One, 3.526e4),
            ([75.0, 200.0, 8.5, 11.5], Flanges::Two, 1.0759e5),
            ([100.0, 100.0, 5.0, 30.0], Flanges::Two, 1.4624e6),
            ([100.0, 100.0, 40.0, 40.0], Flanges::Two, 4.531e6),
            ([100.0, 60.0, 40.0, 15.0], Flanges::Two, 9.2307e5),
        ];
        for ([b, h, tw, tf], flanges, expected) in table {
            assert_within(0.03, flanged_on_one_side(&Flanged { b, h, tw, tf, flanges }), expected);
        }
    }

    #[test]
    fn the_limits_are_the_rectangle_and_the_thin_wall_formulas() {
        const THIN: f64 = 1e-7;
        for flanges in [Flanges::One, Flanges::Two] {
            let solid = Flanged { b: 2.0, h: 3.0, tw: 2.0, tf: 0.7, flanges };
            assert_within(1e-14, flanged(&solid), rectangle(2.0, 3.0));
            let thin = Flanged { tw: THIN, tf: 2.0 * THIN, ..solid };
            let plates = (flanges.count() * 2.0 * thin.tf.powi(3) + 3.0 * thin.tw.powi(3)) / 3.0;
            assert_within(1e-6, flanged(&thin), plates);
        }
        assert_within(1e-6, hollow_box(2.0, 3.0, THIN), 4.0 * 36.0 * THIN / 10.0);
    }
}
