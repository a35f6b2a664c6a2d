//! A [`Member`] as an [`Element`].

use std::borrow::Cow;
use std::marker::PhantomData;

use gusset_core::interior::{AxialDemand, Demand, Fineness, Interior, MassDemand};
use gusset_core::vector::{self, Vec3};
use gusset_core::{
    Body, Diagnostic, Direction, Directions, Element, ElementLoad, ElementMatrix, Inextensibility,
    Input, Kind, LoadFormulas, Matrix, Quantity, Recovery, Segment, State, Term,
};

use super::Member;
use super::components::{self, Components};
use super::flexibility::Action;
use super::integration::Loads;
use super::interior::MemberInterior;
use crate::geometry;
use crate::span::{SpanLoad, free_elongation, weight_needs_area};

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

impl<K: MemberKind> MemberOf<K> {
    /// A kind may give only what it lists, and not every one lists the slopes.
    fn gives_slopes() -> bool {
        K::KIND.results.contains(&Quantity::SLOPE_Y)
    }
}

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
        self.0.recover(state, Self::gives_slopes(), out);
    }

    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        let axial = Some(AxialDemand { state, negligible: 0.0, acts_on_loads: false });
        self.0.textbook_matrix(Demand { axial, mass: None, fineness: Fineness::Divisions(1) }, kg)
    }

    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        let mass = Some(MassDemand { carried: &[], is_lumped: false });
        self.0.textbook_matrix(Demand { axial: None, mass, fineness: Fineness::Divisions(1) }, m)
    }

    fn interior(&self, demand: &Demand<'_>) -> Option<Result<Box<dyn Interior + '_>, Diagnostic>> {
        if self.0.bed.is_some() && matches!(demand.fineness, Fineness::Divisions(_)) {
            let message = "a member on a `foundation` cannot be divided into textbook elements";
            let hint = "leave out --divisions: the member is exact as it is";
            return Some(Err(Diagnostic::invalid(message).with_hint(hint)));
        }
        let interior = MemberInterior::new(Cow::Borrowed(&self.0), demand, Self::gives_slopes());
        Some(interior.map(|interior| Box::new(interior) as Box<dyn Interior>))
    }

    fn body(&self) -> Body {
        Body::Line(self.0.line)
    }

    fn bed_directions(&self) -> Directions {
        self.0.bed_directions()
    }

    fn resultant(&self, load: &ElementLoad) -> Option<[f64; 6]> {
        self.0.resultant(load)
    }

    fn segment(&self, segment: &Segment) -> Result<Self, Diagnostic> {
        self.0.segment(segment).map(|member| Self(member, PhantomData))
    }

    fn inextensibility(&self) -> Option<Inextensibility> {
        self.0.inextensibility()
    }

    fn free_elongation(&self, load: &ElementLoad) -> f64 {
        free_elongation(load, &self.0.line, self.0.load_properties)
    }

    fn terms(&self) -> Vec<Term> {
        self.0.terms()
    }

    fn load_formulas(&self, load: &ElementLoad, factor: f64) -> Vec<LoadFormulas> {
        self.0.load_formulas(load, factor)
    }
}

impl Member {
    /// The row of k for a direction that the member has.
    pub(super) fn row_of(&self, end: usize, direction: Direction) -> usize {
        end * self.directions.len() + self.directions.position(direction).unwrap_or(0)
    }

    fn stiffness(&self, k: &mut Matrix) {
        let ties_nodes = self.ties_nodes();
        for system in self.basic_systems() {
            if !(ties_nodes && system.action == Action::Stretching) {
                system.stiffness(k, |end, direction| self.row_of(end, direction));
            }
        }
        if let Some(bed) = &self.bed {
            bed.stiffness(self, k);
        }
        if self.turn.is_some() {
            // k ← Rᵀ·k·R, as two turns of its rows.
            for _ in 0..2 {
                let principal = k.transposed();
                for row in 0..k.rows() {
                    let at_ends =
                        [0, 1].map(|end| components::of(|d| principal[(row, self.row_of(end, d))]));
                    self.write_at_ends(at_ends, k.row_mut(row));
                }
            }
        }
    }

    fn inextensibility(&self) -> Option<Inextensibility> {
        if !self.elasticity.is_inextensible {
            return None;
        }
        // L/∫dx/EA, as the section may vary.
        let mean_rigidity = |_| {
            let [[flexibility, _], _] = self.made_extensible().flexibilities.of(Action::Stretching);
            self.line.length / flexibility
        };
        let mut member = Inextensibility::default();
        member.ties_nodes = self.ties_nodes();
        member.rigidity = self.elasticity.axial_rigidity(self.profile.first()).map(mean_rigidity);
        member.modulus = self.elasticity.modulus;
        Some(member)
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let load = SpanLoad::new(load, 1.0, &self.line, self.load_properties)?;
        self.check_carried(&load)?;
        self.hold_ends(load, q0);
        Ok(())
    }

    /// Writes the fixed-end forces of a load that it can carry.
    pub(super) fn hold_ends(&self, mut load: SpanLoad, q0: &mut [f64]) {
        if self.ties_nodes() {
            // Its free elongation moves its nodes instead.
            if let SpanLoad::Strain { axial, .. } = &mut load {
                *axial = [0.0; 2];
            }
            return self.made_extensible().hold_ends(load, q0);
        }
        let (loads, nothing) = (Loads::from_iter([self.turned(load)]), Components::default());
        let far = self.integrate(&loads, nothing, nothing, |_| {});
        let mut forces = [nothing; 2];
        self.basic_systems().for_each(|system| system.fixed_end_forces(&far, &mut forces));
        if let Some(bed) = &self.bed {
            bed.hold_ends(self, &loads, &mut forces);
        }
        self.write_at_ends(forces, q0);
    }

    /// That of a load in global axes, about its first node. It is minus what end j would exert if it
    /// alone held the member.
    fn resultant(&self, load: &ElementLoad) -> Option<[f64; 6]> {
        let load = SpanLoad::new(load, 1.0, &self.line, self.load_properties).ok()?;
        let nothing = Components::default();
        let far = self.integrate(&Loads::from_iter([self.turned(load)]), nothing, nothing, |_| {});
        let mut local = [0.0; 6];
        for (component, force) in self.turned_back(far.force).into_iter().enumerate() {
            local[components::direction(component).index()] = -components::sign(component) * force;
        }
        let (force, couple) = vector::split(local);
        let [force, couple] = [force, couple].map(|local| self.line.axes.to_global(local));
        let to_end_j = self.line.point([0.0; 3], self.line.length);
        Some(vector::join(force, vector::add(couple, vector::cross(to_end_j, force))))
    }

    /// Writes the forces at each end, which are in the axes that it works in, over the rows of k.
    fn write_at_ends(&self, forces: [Components; 2], q0: &mut [f64]) {
        for (end, forces) in forces.map(|forces| self.turned_back(forces)).into_iter().enumerate() {
            for (component, force) in forces.into_iter().enumerate() {
                let direction = components::direction(component);
                if self.has(direction) {
                    q0[self.row_of(end, direction)] = components::sign(component) * force;
                }
            }
        }
    }

    /// Refuses a load with a part in a direction that the member lacks.
    fn check_carried(&self, load: &SpanLoad) -> Result<(), Diagnostic> {
        let (forces, couples): (&[Vec3], &[Vec3]) = match load {
            SpanLoad::Point { force, moment, .. } => (&[*force], &[*moment]),
            SpanLoad::Distributed { intensity, .. } => (intensity, &[]),
            SpanLoad::Couples { intensity, .. } => (&[], intensity),
            SpanLoad::Weight(_) if self.profile.first().area.is_none() => {
                return Err(weight_needs_area());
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
