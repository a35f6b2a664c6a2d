//! Checks that a curved member's stations run from its first node to its second.

use super::{Check, TOLERANCE, require};
use crate::{Body, Diagnostic, ElementRef, vector};

/// The step of the central difference, as a fraction of the length.
const STEP: f64 = 1e-4;
/// What that difference may be out by.
const TANGENT_TOLERANCE: f64 = 1e-4;

pub(super) fn check(element: ElementRef<'_>) -> Check {
    let Body::Curve(curve) = element.body() else { return Ok(()) };
    let station = |fraction: f64| {
        let missing = || Diagnostic::new("curve", "its body is a curve, but it gives no `station`");
        element.station(fraction * curve.length).ok_or_else(missing)
    };
    for (node, fraction) in element.nodes().zip([0.0, 1.0]) {
        let end = vector::add(element.first_node().position(), station(fraction)?.offset);
        let meets = vector::distance(end, node.position()) <= TOLERANCE * curve.length;
        require(meets, "curve", || format!("it ends at {end:?}, away from its node"))?;
    }
    for fraction in [0.2, 0.5, 0.9] {
        let chord = vector::sub(station(fraction + STEP)?.offset, station(fraction - STEP)?.offset);
        let tangent = vector::scale(chord, 0.5 / (STEP * curve.length));
        let is_tangent =
            vector::distance(tangent, station(fraction)?.axes.0[0]) <= TANGENT_TOLERANCE;
        require(is_tangent, "curve", || {
            "x is not the distance along it, or local x is not its tangent".into()
        })?;
    }
    Ok(())
}
