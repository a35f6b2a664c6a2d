//! A member's diagrams in second order, and in a mode.
//!
//! Its motion is the first-order one plus its interior shapes. Its forces are the first-order ones plus
//! what equilibrium in that position adds, which is more accurate than differentiating the motion:
//!
//! ```text
//! ΔN′ = −ω²·m·u + k·Δu      ΔT′ = −ω²·ρ(Iy + Iz)·φ      ΔV′ = ω²·m·v − k·Δv      ΔM′ = ΔV + N·v′ − ω²·ρI·θ
//! ```
//!
//! where k is any bed, and Δu and Δv are the motion of the interior shapes.

use gusset_core::interior::Deflection;
use gusset_core::{Diagram, Direction, Polynomial, Quantity, Recovery, State};

use super::shapes::Curves;
use super::{MemberInterior, SAME_BREAK, in_order};
use crate::member::components::{self, AXIAL, Components, TORSION, bending, shear};
use crate::member::flexibility::Action;
use crate::member::integration::{Fields, JUMP, Loads};
use crate::span::SAME_PLACE;

/// What a member has at its ends, in first order.
pub(super) struct Ends {
    pub forces: [Components; 2],
    pub node_motions: [Components; 2],
    /// What is added to the force on end i.
    pub added_force: Components,
}

impl MemberInterior<'_> {
    pub(super) fn recover_member(
        &self,
        state: &State<'_>,
        deflection: &Deflection<'_>,
        out: &mut Recovery,
    ) {
        let member = &*self.span.member;
        let has_inertia = self.span.mass().is_some();
        if self.blocks.is_empty() || !(state.wants_diagrams() || has_inertia) {
            return member.recover(state, self.gives_slopes, out);
        }
        let [added_force, _] = member.at_ends(deflection.added_forces);
        let ends = Ends {
            forces: member.at_ends(state.end_forces()),
            node_motions: member.at_ends(state.displacements()),
            added_force,
        };
        let (middle, mut axial) = (member.line.length * (0.5 + SAME_PLACE), 0.0);
        let end_motions =
            self.integrate(&member.span_loads(state).collect(), &ends, deflection, |mut fields| {
                if fields.start <= middle {
                    axial = fields.force[AXIAL].at(member.line.length / 2.0 - fields.start);
                }
                if state.wants_diagrams() {
                    if !deflection.is_shape_only {
                        self.add_stresses(&mut fields, out);
                    }
                    member.add_diagrams(fields, self.gives_slopes, out);
                }
            });
        if member.has(Direction::Ux) {
            out.value(Quantity::AXIAL, axial);
        }
        member.add_end_motions(end_motions, out);
    }

    /// The shear on a section is normal to the deflected axis, so it has N·v′ beside V.
    fn add_stresses(&self, fields: &mut Fields<'_>, out: &mut Recovery) {
        let member = &*self.span.member;
        let Some(axial) =
            self.span.axial.as_ref().filter(|_| member.profile.first().shear_flow.is_some())
        else {
            return member.add_stresses(fields, out);
        };
        let (undeformed, tension) = (fields.force.clone(), axial.between(fields.start, fields.end));
        for across in (0..member.planes()).map(shear) {
            fields.force[across] =
                &tension * &fields.motion[across].derivative() + &undeformed[across];
        }
        member.add_stresses(fields, out);
        fields.force = undeformed;
    }

    /// Shows `visit` each piece in turn, and returns the motions of the member's own ends.
    pub(super) fn integrate(
        &self,
        loads: &Loads,
        ends: &Ends,
        deflection: &Deflection<'_>,
        mut visit: impl FnMut(Fields<'_>),
    ) -> [Components; 2] {
        let (span, member) = (&self.span, &*self.span.member);
        let length = member.line.length;
        let (mut first_forces, mut first_motions) = <([Diagram; 6], [Diagram; 6])>::default();
        member.integrate_between(loads, &ends.forces, &ends.node_motions, |fields| {
            let diagrams = first_forces.iter_mut().chain(&mut first_motions);
            for (diagram, polynomial) in diagrams.zip(fields.force.into_iter().chain(fields.motion))
            {
                diagram.push(fields.end, polynomial);
            }
        });
        let interior: Vec<(Action, Curves)> = (self.shapes.iter().zip(deflection.amplitudes))
            .map(|(shapes, amplitudes)| (shapes.action, shapes.interior_curves(amplitudes)))
            .collect();
        let places = (first_forces[AXIAL].pieces().iter().map(|piece| piece.end))
            .chain(self.shapes.iter().flat_map(|shapes| &shapes.cells).map(|cell| cell.end))
            .chain(span.axial.iter().flat_map(|axial| axial.ends_of_pieces()))
            .chain(span.breaks.iter().copied());
        let mut added: Components = std::array::from_fn(|at| JUMP[at] * ends.added_force[at]);
        let (mut end_motions, mut passed) = ([Components::default(); 2], f64::NEG_INFINITY);
        for pair in in_order(length, places).windows(2) {
            let (start, end) = (pair[0], pair[1]);
            let mut force = first_forces.each_ref().map(|diagram| diagram.between(start, end));
            let mut motion = first_motions.each_ref().map(|diagram| diagram.between(start, end));
            let mut of_bed: [Polynomial; 3] = Default::default();
            for (action, curves) in &interior {
                let (direct, modulus) =
                    (curves.direct.between(start, end), member.bed_modulus(*action));
                add_to(&mut motion[action.direct_component()], &direct);
                if let Some(plane) = action.plane() {
                    let deflection = curves.deflection.between(start, end);
                    add_to(&mut motion[shear(plane)], &deflection);
                    if modulus > 0.0 {
                        of_bed[shear(plane)] = &deflection * -modulus;
                    }
                } else if modulus > 0.0 {
                    of_bed[AXIAL] = &direct * -modulus;
                }
            }
            let reach = start + SAME_BREAK * length;
            let points = span.mass().iter().flat_map(|inertia| &inertia.points).collect::<Vec<_>>();
            for point in points.into_iter().filter(|point| passed < point.at && point.at <= reach) {
                for along in [AXIAL, shear(0), shear(1)] {
                    added[along] +=
                        JUMP[along] * deflection.omega_squared * point.mass * motion[along].at(0.0);
                }
            }
            passed = reach;
            if !deflection.is_shape_only {
                let extra = self.added_forces(
                    start,
                    end,
                    &motion,
                    &of_bed,
                    &added,
                    deflection.omega_squared,
                );
                added = extra.each_ref().map(|polynomial| polynomial.at(end - start));
                force.iter_mut().zip(&extra).for_each(|(force, extra)| add_to(force, extra));
            }
            if start == 0.0 {
                end_motions[0] = motion.each_ref().map(|polynomial| polynomial.at(0.0));
            }
            end_motions[1] = motion.each_ref().map(|polynomial| polynomial.at(end - start));
            let stretch = member.profile.stretch_from(start, length);
            visit(Fields { start, end, continues: false, stretch, force, motion });
        }
        end_motions
    }

    /// The equations above over one piece, from the `added` forces at its start. `of_bed` is −k·Δu and
    /// −k·Δv.
    fn added_forces(
        &self,
        start: f64,
        end: f64,
        motion: &[Polynomial; 6],
        of_bed: &[Polynomial; 3],
        added: &Components,
        omega_squared: f64,
    ) -> [Polynomial; 6] {
        let (span, member) = (&self.span, &*self.span.member);
        let stretch = member.profile.stretch_from(start, member.line.length);
        let mass = span.mass().map_or_else(Polynomial::default, |it| {
            &it.per_length(member, start, end) * omega_squared
        });
        let rotary = |action: Action| {
            let of_section =
                |section: &_| span.mass().map_or(0.0, |it| it.rotary(member, action, section));
            &stretch.of(of_section) * omega_squared
        };
        let tension =
            span.axial.as_ref().map_or_else(Polynomial::default, |axial| axial.between(start, end));
        let mut force: [Polynomial; 6] = Default::default();
        force[AXIAL] = (&(&mass * &motion[AXIAL] + &of_bed[AXIAL]) * -1.0).integral(added[AXIAL]);
        force[TORSION] =
            (&(&rotary(Action::Twisting) * &motion[TORSION]) * -1.0).integral(added[TORSION]);
        for plane in
            (0..member.planes()).filter(|plane| member.has(components::direction(shear(*plane))))
        {
            let (v, m) = (shear(plane), bending(plane));
            force[v] = (&mass * &motion[v] + &of_bed[v]).integral(added[v]);
            let couple = &tension * &motion[v].derivative()
                - &(&rotary(Action::Bending(plane)) * &motion[m]);
            force[m] = (couple + &force[v]).integral(added[m]);
        }
        force
    }
}

fn add_to(sum: &mut Polynomial, term: &Polynomial) {
    *sum = std::mem::take(sum) + term;
}
