//! A [`Member`] as an [`Element`].

use std::marker::PhantomData;

use gusset_core::vector::{self, Vec3};
use gusset_core::{
    Body, Diagnostic, Direction, Directions, Element, ElementLoad, Input, Kind, Line, Matrix,
    Quantity, Recovery, Section, State, Term,
};

use super::Member;
use super::profile::Profile;
use super::sweep::{Fields, Loads, SLOTS, Slots};
use crate::geometry::{self, missing};
use crate::span::{SpanLoad, Substance, axial_at_middle};

/// A kind of straight member. Register it as `register!(MemberOf<TheKind>)`.
pub trait MemberKind: 'static {
    /// Its name, keys, loads and results. [`Member`] has constants for all but its own keys.
    const KIND: Kind;

    /// Builds one member.
    fn member(input: &Input<'_>) -> Result<Member, Diagnostic>;
}

/// The [`Element`] of a [`MemberKind`].
#[derive(Debug)]
pub struct MemberOf<K>(Member, PhantomData<fn() -> K>);

impl<K: MemberKind> Element for MemberOf<K> {
    const KIND: Kind = K::KIND;

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        K::member(input).map(|member| Self(member, PhantomData))
    }

    fn directions(&self, _: usize) -> Directions {
        self.0.directions
    }

    fn stiffness(&self, k: &mut Matrix) {
        self.0.stiffness(k);
    }

    fn transformation(&self, t: &mut Matrix) {
        geometry::transformation(&self.0.line, self.0.directions, t);
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        self.0.fixed_end_forces(load, q0)
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        self.0.recover(state, out);
    }

    fn body(&self) -> Body {
        Body::Line(self.0.line)
    }

    fn terms(&self) -> Vec<Term> {
        self.0.terms()
    }
}

/// The diagrams of internal force in the order of the results, each with its slot.
const FORCES: [(Quantity, usize); 6] = [
    (Quantity::N, 0),
    (Quantity::VY, 1),
    (Quantity::VZ, 2),
    (Quantity::T, 3),
    (Quantity::MY, 5),
    (Quantity::MZ, 4),
];
const MOTIONS: [Quantity; 3] = [Quantity::DX, Quantity::DY, Quantity::DZ];

impl Member {
    /// The row of k for a direction that the member has.
    fn place(&self, end: usize, direction: Direction) -> usize {
        end * self.directions.len() + self.directions.position(direction).unwrap_or(0)
    }

    fn stiffness(&self, k: &mut Matrix) {
        self.parts()
            .for_each(|part| part.stiffness(k, |end, direction| self.place(end, direction)));
    }

    /// A vector over the rows of k, in slots.
    fn in_slots(&self, vector: &[f64]) -> [Slots; 2] {
        [0, 1].map(|end| {
            SLOTS.map(|(direction, sign)| {
                if self.has(direction) { sign * vector[self.place(end, direction)] } else { 0.0 }
            })
        })
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let load = SpanLoad::new(load, 1.0, &self.line, self.substance)?;
        self.check_carried(&load)?;
        let far = self.sweep(&Loads::from_iter([load]), Slots::default(), Slots::default(), |_| {});
        let mut forces = [Slots::default(); 2];
        self.parts().for_each(|part| part.fixed_end_forces(&far, &mut forces));
        for (end, forces) in forces.iter().enumerate() {
            for ((direction, sign), force) in
                SLOTS.into_iter().zip(forces).filter(|(slot, _)| self.has(slot.0))
            {
                q0[self.place(end, direction)] = sign * force;
            }
        }
        Ok(())
    }

    /// Refuses a load with a part in a direction that the member lacks.
    fn check_carried(&self, load: &SpanLoad) -> Result<(), Diagnostic> {
        let (forces, moment): (&[Vec3], Vec3) = match load {
            SpanLoad::Point { force, moment, .. } => (std::slice::from_ref(force), *moment),
            SpanLoad::Spread { intensity, .. } => (intensity, [0.0; 3]),
            SpanLoad::Weight(_) if self.profile.first().area.is_none() => {
                return Err(missing("A").with_hint("self-weight needs the area of the section"));
            }
            SpanLoad::Weight(per_area) => (std::slice::from_ref(per_area), [0.0; 3]),
            SpanLoad::Strain { axial, curvature } => {
                (&[0, 1].map(|end| [axial[end], 0.0, curvature[1][end]]), [0.0; 3])
            }
        };
        let acts = |direction: &Direction| {
            let parts =
                if direction.is_rotation() { std::slice::from_ref(&moment) } else { forces };
            parts.iter().any(|part| part[direction.axis()].abs() > 1e-8 * vector::norm(*part))
        };
        match (Directions::ALL - self.directions).iter().find(acts) {
            Some(direction) => {
                let message = format!(
                    "part of it acts in local `{direction}`, but the member works only in {}",
                    self.directions
                );
                Err(Diagnostic::new("unsupported-load", message).with_hint("use kind = \"frame\""))
            }
            None => Ok(()),
        }
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        let loads = state
            .loads()
            .flat_map(|(load, factor)| SpanLoad::new(load, factor, &self.line, self.substance));
        let (forces, length) = (self.in_slots(state.end_forces()), self.line.length);
        if self.has(Direction::Ux) {
            out.value(
                Quantity::AXIAL,
                axial_at_middle(
                    forces[0][0],
                    loads.clone(),
                    length,
                    self.profile.half_volume(length),
                ),
            );
        }
        if !state.wants_diagrams() {
            return;
        }
        // A first sweep finds the member's own deformation, and from that the motion of its end i.
        let (loads, nodes) = (loads.collect(), self.in_slots(state.displacements()));
        let bent = self.sweep(&loads, forces[0], Slots::default(), |_| {}).motion;
        let mut start = Slots::default();
        self.parts().for_each(|part| part.start_motion(&nodes, &forces, &bent, length, &mut start));
        let far = self.sweep(&loads, forces[0], start, |fields| {
            self.add_stresses(&fields, out);
            self.add_diagrams(fields, out);
        });
        for (end, motion) in [start, far.motion].into_iter().enumerate() {
            let parted = self.line.released[end] | self.line.sprung[end];
            for ((direction, sign), value) in
                SLOTS.into_iter().zip(motion).filter(|(slot, _)| parted.contains(slot.0))
            {
                out.end_motion(end, direction, sign * value);
            }
        }
    }

    /// Gives the axial force and stress along a bar, from the force on its end i.
    pub(crate) fn recover_bar(
        line: Line,
        area: f64,
        end_force: f64,
        loads: impl Iterator<Item = SpanLoad>,
        out: &mut Recovery,
    ) {
        let mut section = Section::default();
        section.area = Some(area);
        // Only equilibrium is asked of it, so its material does not matter.
        let bar = Self {
            line,
            directions: Direction::Ux.into(),
            give: Default::default(),
            modulus: 1.0,
            shear_modulus: 0.0,
            substance: Substance::NONE,
            profile: Profile::Uniform(section),
            flexibility: Default::default(),
        };
        bar.sweep(
            &loads.collect(),
            [end_force, 0.0, 0.0, 0.0, 0.0, 0.0],
            Slots::default(),
            |fields| {
                let [force, ..] = fields.force;
                out.extremes(Quantity::SIGMA).include_piece(
                    fields.start,
                    fields.end,
                    &(&force * area.recip()),
                );
                out.diagram(Quantity::N).push(fields.end, force);
            },
        );
    }

    fn add_diagrams(&self, mut fields: Fields<'_>, out: &mut Recovery) {
        for (quantity, slot) in FORCES.into_iter().filter(|(_, slot)| self.has(SLOTS[*slot].0)) {
            match fields.continues {
                true => out.diagram(quantity).extend_to(fields.end),
                false => {
                    out.diagram(quantity).push(fields.end, std::mem::take(&mut fields.force[slot]))
                }
            }
        }
        for ((quantity, motion), _) in
            MOTIONS.into_iter().zip(fields.motion).zip(SLOTS).filter(|(_, slot)| self.has(slot.0))
        {
            out.diagram(quantity).push(fields.end, motion);
        }
    }
}
