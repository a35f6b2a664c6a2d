//! The extreme stresses over a piece of a member.

use gusset_core::{Direction, Extremes, Outline, Polynomial, Quantity, Recovery, Section};

use super::Member;
use super::components::{self, AXIAL};
use super::elasticity::reciprocal;
use super::integration::Fields;

impl Member {
    pub(super) fn add_stresses(&self, fields: &Fields<'_>, out: &mut Recovery) {
        self.add_normal_stress(fields, out);
        self.add_shear_stress(fields, out);
    }

    /// VQ/Ib, where that is largest over the section.
    fn add_shear_stress(&self, fields: &Fields<'_>, out: &mut Recovery) {
        let section = self.profile.first();
        if section.shear_flow.is_none() {
            return;
        }
        let shear = [0, 1].map(|plane| {
            let factor = |s: &Section| {
                s.shear_flow.map_or(0.0, |flow| flow[plane]) * reciprocal(s.inertia[plane])
            };
            &fields.force[components::shear(plane)] * &fields.stretch.of(factor)
        });
        if self.planes() == 2 && matches!(section.outline, Outline::Round(_)) {
            return add_resultant(out.extremes(Quantity::TAU), fields, &shear);
        }
        for (plane, shear) in shear.into_iter().enumerate().take(self.planes()) {
            out.fibre(Quantity::TAU, plane, fields.start, fields.end, shear);
        }
    }

    /// N/A − Mz·y/Iz − My·z/Iy, over the outline.
    fn add_normal_stress(&self, fields: &Fields<'_>, out: &mut Recovery) {
        let (outline, spatial) = (self.profile.first().outline, self.planes() == 2);
        let corners = match outline {
            Outline::Corners(_) => 3,
            Outline::Points(points) => points.len(),
            Outline::Round(_) => 2,
            Outline::Depth(_) if !spatial => 2,
            _ => return,
        };
        // A rigidity may stand in for a value that the stress needs.
        let Section { area, inertia, .. } = self.profile.first();
        if inertia[..self.planes()].contains(&None) || (self.has(Direction::Ux) && area.is_none()) {
            return;
        }
        let direct = &fields.force[AXIAL] * &fields.stretch.of(|s| reciprocal(s.area));
        let bending = |corner: usize, plane: usize| {
            &fields.force[components::bending(plane)]
                * &fields.stretch.of(|s| fibre(s, corner)[plane] * reciprocal(s.inertia[plane]))
        };
        if spatial && matches!(outline, Outline::Round(_)) {
            let sigma = out.extremes(Quantity::SIGMA);
            return add_round(sigma, fields, &direct, [bending(0, 0), bending(0, 1)]);
        }
        let mut add =
            |number, stress| out.fibre(Quantity::SIGMA, number, fields.start, fields.end, stress);
        for corner in 0..corners {
            let (in_plane, sideways) = (direct.clone() - &bending(corner, 0), bending(corner, 1));
            add(corner, in_plane.clone() - &sideways);
            if spatial && !matches!(outline, Outline::Points(_)) {
                add(corners + corner, in_plane + &sideways);
            }
        }
    }
}

/// y and z of a fibre at which the stress may be greatest. Except among `Points`, its mirror image
/// across y counts too.
fn fibre(section: &Section, corner: usize) -> [f64; 2] {
    match section.outline {
        Outline::Corners(corners) => corners[corner],
        Outline::Points(points) => points[corner],
        Outline::Round(reach) | Outline::Depth(reach) => {
            [if corner == 0 { reach } else { -reach }, reach]
        }
        _ => [0.0; 2],
    }
}

/// On a circle the stress is a ± √S, where S sums the squares of the two bending stresses. It is
/// stationary where 4a′²S = S′², which has only double roots when a′ or S′ is nil.
fn add_round(
    sigma: &mut Extremes,
    fields: &Fields<'_>,
    direct: &Polynomial,
    bending: [Polynomial; 2],
) {
    let square = &bending[0] * &bending[0] + &(&bending[1] * &bending[1]);
    let (direct_slope, square_slope, width) =
        (direct.derivative(), square.derivative(), fields.end - fields.start);
    let stationary =
        &(&(&direct_slope * &direct_slope) * &square) * 4.0 - &(&square_slope * &square_slope);
    let turns = [stationary, direct_slope, square_slope]
        .into_iter()
        .flat_map(|polynomial| polynomial.roots(width));
    for x in [0.0].into_iter().chain(turns).chain([width]) {
        let bending = bending[0].at(x).hypot(bending[1].at(x));
        sigma.include(fields.start + x, direct.at(x) + bending);
        sigma.include(fields.start + x, direct.at(x) - bending);
    }
}

/// A circle has no preferred axis, so its two shear stresses add as vectors. The sum takes the sign
/// of the larger.
fn add_resultant(tau: &mut Extremes, fields: &Fields<'_>, shear: &[Polynomial; 2]) {
    let (square, width) =
        (&shear[0] * &shear[0] + &(&shear[1] * &shear[1]), fields.end - fields.start);
    for x in [0.0].into_iter().chain(square.derivative().roots(width)).chain([width]) {
        let (y, z) = (shear[0].at(x), shear[1].at(x));
        tau.include(fields.start + x, y.hypot(z).copysign(if y.abs() >= z.abs() { y } else { z }));
    }
}
