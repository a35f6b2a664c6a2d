//! A [`Member`] as an [`Element`].

use std::marker::PhantomData;

use gusset_core::vector::{self, Vec3};
use gusset_core::{
    Body, Diagnostic, Direction, Directions, Element, ElementLoad, Input, Kind, Matrix, Recovery,
    Segment, State, Term,
};

use super::Member;
use super::components::{self, Components};
use super::integration::Loads;
use crate::geometry;
use crate::span::SpanLoad;

/// A part of a load below this fraction of it is the round-off of turning it into local axes.
const ROUND_OFF: f64 = 1e-8;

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

    fn segment(&self, segment: &Segment) -> Result<Self, Diagnostic> {
        self.0.segment(segment).map(|member| Self(member, PhantomData))
    }

    fn terms(&self) -> Vec<Term> {
        self.0.terms()
    }
}

impl Member {
    /// The row of k for a direction that the member has.
    pub(super) fn row_of(&self, end: usize, direction: Direction) -> usize {
        end * self.directions.len() + self.directions.position(direction).unwrap_or(0)
    }

    fn stiffness(&self, k: &mut Matrix) {
        for system in self.basic_systems() {
            system.stiffness(k, |end, direction| self.row_of(end, direction));
        }
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let load = SpanLoad::new(load, 1.0, &self.line, self.load_properties)?;
        self.check_carried(&load)?;
        let nothing = Components::default();
        let far = self.integrate(&Loads::from_iter([load]), nothing, nothing, |_| {});
        let mut forces = [nothing; 2];
        self.basic_systems().for_each(|system| system.fixed_end_forces(&far, &mut forces));
        for (end, forces) in forces.into_iter().enumerate() {
            for (component, force) in forces.into_iter().enumerate() {
                let direction = components::direction(component);
                if self.has(direction) {
                    q0[self.row_of(end, direction)] = components::sign(component) * force;
                }
            }
        }
        Ok(())
    }

    /// Refuses a load with a part in a direction that the member lacks.
    fn check_carried(&self, load: &SpanLoad) -> Result<(), Diagnostic> {
        let (forces, couples): (&[Vec3], &[Vec3]) = match load {
            SpanLoad::Point { force, moment, .. } => (&[*force], &[*moment]),
            SpanLoad::Distributed { intensity, .. } => (intensity, &[]),
            SpanLoad::Couples { intensity, .. } => (&[], intensity),
            SpanLoad::Weight(_) if self.profile.first().area.is_none() => {
                return Err(
                    Diagnostic::missing("A").with_hint("self-weight needs the area of the section")
                );
            }
            SpanLoad::Weight(per_area) => (&[*per_area], &[]),
            SpanLoad::Strain { axial, curvature } => {
                (&[0, 1].map(|end| [axial[end], 0.0, curvature[1][end]]), &[])
            }
        };
        let acts = |direction: &Direction| {
            let parts = if direction.is_rotation() { couples } else { forces };
            parts.iter().any(|part| part[direction.axis()].abs() > ROUND_OFF * vector::norm(*part))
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
}
