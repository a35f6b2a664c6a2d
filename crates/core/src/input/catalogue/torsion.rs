//! The torsion constant J of rolled sections, by formulas that reproduce the published tables.
//!
//! In an open section each plate gives b·t³/3, less 0.105·t⁴ for each end that
//! does not run into another plate. Each joint adds αD⁴, where D is the diameter of the largest
//! circle that fits in it and α is El Darwish and Johnston's fit.

use std::f64::consts::PI;

use super::profile::{Flanged, Walled};

const FREE_END: f64 = 0.105;

fn plate(length: f64, t: f64) -> f64 {
    length * t.powi(3) / 3.0
}

/// Where a web meets the middle of a flange.
fn tee_joint(tw: f64, tf: f64, r: f64) -> f64 {
    let (web, root) = (tw / tf, r / tf);
    let alpha = -0.042 + 0.2204 * web + 0.1355 * root - 0.0865 * web * root - 0.0725 * web * web;
    let diameter = ((tf + r).powi(2) + (r + tw / 4.0) * tw) / (2.0 * r + tf);
    alpha * diameter.powi(4)
}

/// Where a web meets the end of a flange.
fn corner_joint(tw: f64, tf: f64, r: f64) -> f64 {
    let (web, root) = (tw / tf, r / tf);
    let alpha = -0.0908 + 0.2621 * web + 0.1231 * root - 0.0752 * web * root - 0.0945 * web * web;
    let diameter = 2.0 * (3.0 * r + tw + tf - (2.0 * (2.0 * r + tw) * (2.0 * r + tf)).sqrt());
    alpha * diameter.powi(4)
}

pub(super) fn i_section(Flanged { h, b, tw, tf, r }: Flanged) -> f64 {
    let flange = plate(b, tf) - 2.0 * FREE_END * tf.powi(4);
    2.0 * (flange + tee_joint(tw, tf, r)) + plate(h - 2.0 * tf, tw)
}

pub(super) fn tee(Flanged { h, b, tw, tf, r }: Flanged) -> f64 {
    let flange = plate(b, tf) - 2.0 * FREE_END * tf.powi(4);
    flange + tee_joint(tw, tf, r) + plate(h - tf, tw) - FREE_END * tw.powi(4)
}

/// With its flanges at their mean thickness.
pub(super) fn channel(Flanged { h, b, tw, tf, r }: Flanged) -> f64 {
    let flange = plate(b, tf) - 2.0 * FREE_END * tf.powi(4);
    2.0 * (flange + corner_joint(tw, tf, r)) + plate(h - 2.0 * tf, tw)
}

pub(super) fn angle(Walled { h, b, t, r }: Walled) -> f64 {
    plate(h + b - t, t) - 3.0 * FREE_END * t.powi(4) + corner_joint(t, t, r)
}

/// Bredt's formula, plus the stiffness of the slit wall, as in EN 10210-2:
///
/// J = 4A²t/s + s·t³/3,
///
/// where the wall's centre line is s long and encloses the area A.
pub(super) fn tube(Walled { h, b, t, r }: Walled, inner_radius: f64) -> f64 {
    let radius = (r + inner_radius) / 2.0;
    let area = (b - t) * (h - t) - (4.0 - PI) * radius * radius;
    let perimeter = 2.0 * (b + h - 2.0 * t) - 2.0 * (4.0 - PI) * radius;
    4.0 * area * area * t / perimeter + plate(perimeter, t)
}
