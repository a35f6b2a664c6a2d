//! What a bed adds over one piece of a panel, by successive approximation (Picard's method).
//!
//! The motion without the bed makes a pressure, which makes more motion, and so on. Each round starts
//! from nothing at the start of the piece, and integrates
//!
//! ```text
//! ΔN′ = k·u      Δu′ = ΔN/EA      or      ΔV′ = −k·v      ΔM′ = ΔV      Δθ′ = ΔM/EI      Δv′ = Δθ − ΔV/(G·As)
//! ```
//!
//! On a uniform member the sums are the power series of cosh and sinh, or of Krylov's functions.

use gusset_core::Polynomial;

use super::Panels;
use crate::member::Member;
use crate::member::components::{AXIAL, bending, shear};
use crate::member::integration::Fields;

/// A term below this fraction of the largest changes no digit of the sum.
const NEGLIGIBLE: f64 = 0.1 * f64::EPSILON;
/// Over a panel, round n adds at most about 2ⁿ/(2n)! of the motion, which is negligible well before this.
const MOST_ROUNDS: usize = 16;

impl Panels {
    /// Adds the bed's part to the `fields` that a piece of `member` would have without it.
    pub(in crate::member) fn add_bed(&self, member: &Member, fields: &mut Fields<'_>) {
        let Fields { start, end, stretch, force, motion, .. } = fields;
        let (width, elasticity) = (*end - *start, &member.elasticity);
        if self.moduli[AXIAL] > 0.0 {
            let compliance = stretch.of(|section| elasticity.axial(section));
            sum_rounds(&mut motion[AXIAL], width, |u| {
                let tension = (u * self.moduli[AXIAL]).integral(0.0);
                add_to(&mut force[AXIAL], &tension, width);
                (&tension * &compliance).integral(0.0)
            });
        }
        for plane in (0..member.planes()).filter(|plane| self.moduli[shear(*plane)] > 0.0) {
            let (v, m) = (shear(plane), bending(plane));
            let in_bending = stretch.of(|section| elasticity.bending(section, plane));
            let in_shear = stretch.of(|section| elasticity.shear(section, plane));
            let mut deflection = std::mem::take(&mut motion[v]);
            sum_rounds(&mut deflection, width, |deflection| {
                let shear_force = (deflection * -self.moduli[v]).integral(0.0);
                let moment = shear_force.integral(0.0);
                let rotation = (&moment * &in_bending).integral(0.0);
                add_to(&mut force[v], &shear_force, width);
                add_to(&mut force[m], &moment, width);
                add_to(&mut motion[m], &rotation, width);
                (rotation - &(&shear_force * &in_shear)).integral(0.0)
            });
            motion[v] = deflection;
        }
    }
}

/// Adds to a `motion` what each `round` makes of the one before.
fn sum_rounds(
    motion: &mut Polynomial,
    width: f64,
    mut round: impl FnMut(&Polynomial) -> Polynomial,
) {
    let negligible = NEGLIGIBLE * largest_term(motion, width);
    let mut latest = motion.clone();
    for _ in 0..MOST_ROUNDS {
        if latest.coefficients().is_empty() {
            break;
        }
        latest = without_tail(&round(&latest), width, negligible);
        *motion = std::mem::take(motion) + &latest;
    }
}

fn add_to(sum: &mut Polynomial, term: &Polynomial, width: f64) {
    let whole = std::mem::take(sum) + term;
    *sum = without_tail(&whole, width, NEGLIGIBLE * largest_term(&whole, width));
}

/// The size of each term at x = `width`.
fn terms(polynomial: &Polynomial, width: f64) -> impl Iterator<Item = f64> {
    let powers = std::iter::successors(Some(1.0), move |power| Some(power * width));
    polynomial
        .coefficients()
        .iter()
        .zip(powers)
        .map(|(coefficient, power)| coefficient.abs() * power)
}

fn largest_term(polynomial: &Polynomial, width: f64) -> f64 {
    terms(polynomial, width).fold(0.0, f64::max)
}

/// Up to its last term that is not `negligible`.
fn without_tail(polynomial: &Polynomial, width: f64, negligible: f64) -> Polynomial {
    let kept = terms(polynomial, width).zip(1..).filter(|(size, _)| *size > negligible);
    let count = kept.last().map_or(0, |(_, count)| count);
    Polynomial::new(&polynomial.coefficients()[..count])
}
