//! A Winkler bed along a member, which pushes back on it with the force per length
//!
//! ```text
//! wx = −kx·u          wy = −ky·v          wz = −kz·w
//! ```
//!
//! The solutions then grow and die away as exp(±βx), so no one integration can cross a long member. It
//! is divided into panels, each short enough for a power [`series`] to reach the last digit, and the
//! states at the panels' ends are solved for together ([`shooting`]). An action without a bed keeps the
//! flexibility method.

mod banded;
mod series;
mod shooting;

use std::sync::Arc;

use gusset_core::{Diagnostic, Directions, Input, Matrix, Section};

use super::Member;
use super::components::{self, Components};
use super::flexibility::Action;
use super::integration::{Fields, Loads, SectionState};
use shooting::Shooting;

pub(super) const KEY: &str = "foundation";
const AXES: [&str; 3] = ["x", "y", "z"];

/// The most that a solution may grow by over one panel is e to this power.
const PANEL_PHASE: f64 = 1.0;
/// Each panel is a piece of every diagram. This many make βL about 14 000.
const MOST_PANELS: f64 = 2e4;

/// The force per length per deflection along local x, y and z. Zero for none.
pub(super) type Moduli = [f64; 3];

/// Equal panels, and the bed under them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Panels {
    moduli: Moduli,
    pub count: usize,
}

impl Panels {
    /// Where one starts on a member of this `length`. The one after the last starts at end j.
    pub fn start(&self, panel: usize, length: f64) -> f64 {
        length * (panel as f64 / self.count as f64)
    }
}

/// A member's bed, with the equations of each action that it holds.
#[derive(Debug)]
pub(super) struct Bed {
    panels: Panels,
    actions: Vec<Shooting>,
}

impl Bed {
    pub fn moduli(&self) -> Moduli {
        self.panels.moduli
    }

    /// Its state at the start of each panel and at end j, in the actions that have a bed.
    fn states(
        &self,
        member: &Member,
        loads: &Loads,
        node_motions: &[Components; 2],
    ) -> Vec<SectionState> {
        let under_loads = member.across_panels(&self.panels, loads, SectionState::default());
        let mut states = vec![SectionState::default(); self.panels.count + 1];
        for action in &self.actions {
            action.solve(&under_loads, node_motions, &mut states);
        }
        states
    }

    /// Writes over `q0` the fixed-end forces of the actions that have a bed.
    pub fn hold_ends(&self, member: &Member, loads: &Loads, q0: &mut [Components; 2]) {
        let states = self.states(member, loads, &Default::default());
        self.actions.iter().for_each(|action| action.end_forces(&states, q0));
    }

    /// Writes their stiffness over theirs in k.
    pub fn stiffness(&self, member: &Member, k: &mut Matrix) {
        for action in &self.actions {
            action.stiffness(k, |end, direction| member.row_of(end, direction));
        }
    }

    /// Shows `visit` each piece of the member, and returns the motions of its own ends. The actions
    /// without a bed start from the `force` that node i exerts and the `motion` of end i.
    pub fn integrate_between(
        &self,
        member: &Member,
        loads: &Loads,
        force: Components,
        motion: Components,
        node_motions: &[Components; 2],
        visit: impl FnMut(Fields<'_>),
    ) -> [Components; 2] {
        let states = self.states(member, loads, node_motions);
        let mut at_i = motion;
        let restart = |panel: usize, state: &mut SectionState| {
            self.actions.iter().for_each(|action| action.copy(&states[panel], state));
            if panel == 0 {
                at_i = state.motion;
            }
        };
        let far = member.integrate_panels(Some(&self.panels), loads, force, motion, restart, visit);
        [at_i, far.motion]
    }
}

impl Member {
    /// The same member on the bed that the key `foundation` gives, if it gives one. Its kind must
    /// list [`FOUNDATION_KEYS`](Self::FOUNDATION_KEYS) and
    /// [`RESULTS_ON_FOUNDATION`](Self::RESULTS_ON_FOUNDATION).
    pub fn on_foundation(self, input: &Input<'_>) -> Result<Self, Diagnostic> {
        let table = input.table(KEY);
        let mut moduli = AXES.map(|axis| table.optional(axis).unwrap_or(0.0));
        if moduli == [0.0; 3] {
            return Ok(self);
        }
        // A bed written for space may also serve in the plane, but one that would do nothing at all
        // is a mistake.
        for axis in (0..3).filter(|axis| !self.has(components::direction(*axis))) {
            moduli[axis] = 0.0;
        }
        if moduli == [0.0; 3] {
            let message = format!(
                "its `foundation` acts in no direction that the member has, which are {}",
                self.directions
            );
            let hint = "a bed across a member in the plane is `y`";
            return Err(Diagnostic::invalid(message).with_hint(hint).at(KEY));
        }
        self.check_bed(moduli).and_then(|()| self.on_bed(moduli)).map_err(|fault| fault.at(KEY))
    }

    fn check_bed(&self, [along, in_y, in_z]: Moduli) -> Result<(), Diagnostic> {
        if along > 0.0 && self.elasticity.is_inextensible {
            let message = "an inextensible member cannot have a `foundation` along `x`";
            return Err(Diagnostic::invalid(message)
                .with_hint("give it its `A` or `EA`, and inextensible = false"));
        }
        // A bed that differs between the local planes would couple the principal ones.
        if self.turn.is_some() && in_y != in_z {
            let message = "its section is unsymmetric, but its `foundation` differs in `y` and `z`";
            return Err(Diagnostic::invalid(message)
                .with_hint("make them equal; or, if it is held sideways all along, give its `Iz` and `Iy` without `Iyz`"));
        }
        Ok(())
    }

    /// A member that has no bed yet, on one with these `moduli`.
    pub(super) fn on_bed(mut self, moduli: Moduli) -> Result<Self, Diagnostic> {
        let bedded = || self.actions().filter(|action| action.bed_modulus(moduli) > 0.0);
        let rates = bedded().flat_map(|action| {
            let (member, modulus) = (&self, action.bed_modulus(moduli));
            self.profile.sections().map(move |section| member.bed_rate(action, modulus, section))
        });
        let count = (self.line.length * rates.fold(0.0, f64::max) / PANEL_PHASE).ceil().max(1.0);
        if count > MOST_PANELS {
            let message = "it is over 10 000 times as long as the distance in which its `foundation` takes up a load";
            return Err(Diagnostic::new("limit", message)
                .with_hint("check the units, or divide it into several members"));
        }
        let panels = Panels { moduli, count: count as usize };
        let actions = bedded().map(|action| Shooting::new(&self, &panels, action)).collect();
        self.bed = Some(Arc::new(Bed { panels, actions }));
        Ok(self)
    }

    /// The modulus of the bed that holds one action, or zero.
    #[inline]
    pub(super) fn bed_modulus(&self, action: Action) -> f64 {
        self.bed.as_ref().map_or(0.0, |bed| action.bed_modulus(bed.moduli()))
    }

    /// The local translations in which it has a bed.
    pub(super) fn bed_directions(&self) -> Directions {
        let Some(bed) = &self.bed else { return Directions::NONE };
        (0..3).filter(|axis| bed.moduli()[*axis] > 0.0).map(components::direction).collect()
    }

    /// The largest |r| of the solutions exp(r·x) on a bed of this `modulus`: √(k/EA) along the member,
    /// and across it √2·β = (k/EI)^¼, or at most √(k/(G·As)) where shear governs.
    pub(super) fn bed_rate(&self, action: Action, modulus: f64, section: &Section) -> f64 {
        let Action::Bending(plane) = action else {
            return (modulus * self.elasticity.axial(section)).sqrt();
        };
        let in_bending = (modulus * self.elasticity.bending(section, plane)).powf(0.25);
        in_bending.max((modulus * self.elasticity.shear(section, plane)).sqrt())
    }

    /// The state at the end of each panel, under its own `loads`, if each starts from `start`.
    fn across_panels(
        &self,
        panels: &Panels,
        loads: &Loads,
        start: SectionState,
    ) -> Vec<SectionState> {
        let mut ends = Vec::with_capacity(panels.count);
        let restart = |panel: usize, state: &mut SectionState| {
            let reached = std::mem::replace(state, start);
            ends.extend((panel > 0).then_some(reached));
        };
        let nothing = Components::default();
        self.integrate_panels(Some(panels), loads, nothing, nothing, restart, |_| {});
        ends
    }
}

impl Action {
    fn bed_modulus(self, moduli: Moduli) -> f64 {
        match self {
            Self::Stretching => moduli[0],
            Self::Bending(plane) => moduli[1 + plane],
            Self::Twisting => 0.0,
        }
    }
}
