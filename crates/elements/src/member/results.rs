//! A member's results: its axial force, its diagrams, and the motions of its own ends.

use gusset_core::{Diagram, Direction, Polynomial, Quantity, Recovery, State};

use super::Member;
use super::components::{self, AXIAL, Components, TORSION, bending, shear};
use super::flexibility::Action;
use super::integration::Fields;
use crate::span::{SAME_PLACE, SpanLoad, axial_at_middle};

/// The diagrams in the order of the results, each with its component.
const FORCES: [(Quantity, usize); 6] = [
    (Quantity::N, AXIAL),
    (Quantity::VY, shear(0)),
    (Quantity::VZ, shear(1)),
    (Quantity::T, TORSION),
    (Quantity::MY, bending(1)),
    (Quantity::MZ, bending(0)),
];
const DISPLACEMENTS: [(Quantity, usize); 3] =
    [(Quantity::DX, AXIAL), (Quantity::DY, shear(0)), (Quantity::DZ, shear(1))];
const SLOPES: [Quantity; 2] = [Quantity::SLOPE_Y, Quantity::SLOPE_Z];
const BED_PRESSURES: [Quantity; 3] = [Quantity::BED_X, Quantity::BED_Y, Quantity::BED_Z];

impl Member {
    /// The components at each end of a vector over the rows of k, in the axes that it works in.
    pub(super) fn at_ends(&self, vector: &[f64]) -> [Components; 2] {
        [0, 1].map(|end| {
            let mut at_end =
                components::of(|d| if self.has(d) { vector[self.row_of(end, d)] } else { 0.0 });
            if let Some(turn) = &self.turn {
                turn.components::<f64>(&mut at_end);
            }
            at_end
        })
    }

    /// Its loads in a state, factored and in its own axes.
    pub(super) fn span_loads(&self, state: &State<'_>) -> impl Iterator<Item = SpanLoad> + Clone {
        state.loads().flat_map(|(load, factor)| {
            SpanLoad::new(load, factor, &self.line, self.load_properties)
                .map(|load| self.turned(load))
        })
    }

    pub(super) fn recover(&self, state: &State<'_>, gives_slopes: bool, out: &mut Recovery) {
        let loads = self.span_loads(state);
        let (forces, length) = (self.at_ends(state.end_forces()), self.line.length);
        let [on_end_i, _] = forces;
        if self.bed_modulus(Action::Stretching) > 0.0 {
            let (node_motions, mut axial) = (self.at_ends(state.displacements()), 0.0);
            self.integrate_between(&loads.clone().collect(), &forces, &node_motions, |fields| {
                if fields.start <= length * (0.5 + SAME_PLACE) {
                    axial = fields.force[AXIAL].at(length / 2.0 - fields.start);
                }
            });
            out.value(Quantity::AXIAL, axial);
        } else if self.has(Direction::Ux) {
            let half_volume = self.profile.half_volume(length);
            let axial = axial_at_middle(on_end_i[AXIAL], loads.clone(), length, half_volume);
            out.value(Quantity::AXIAL, axial);
        }
        if !state.wants_diagrams() {
            return;
        }
        let node_motions = self.at_ends(state.displacements());
        let end_motions =
            self.integrate_between(&loads.collect(), &forces, &node_motions, |fields| {
                self.add_stresses(&fields, out);
                self.add_diagrams(fields, gives_slopes, out);
            });
        self.add_end_motions(end_motions, out);
    }

    pub(super) fn add_end_motions(&self, motions: [Components; 2], out: &mut Recovery) {
        for (end, motion) in motions.map(|motion| self.turned_back(motion)).into_iter().enumerate()
        {
            let parted = self.line.released[end] | self.line.sprung[end];
            for (component, value) in motion.into_iter().enumerate() {
                let direction = components::direction(component);
                if parted.contains(direction) {
                    out.end_motion(end, direction, components::sign(component) * value);
                }
            }
        }
    }

    pub(super) fn add_diagrams(
        &self,
        mut fields: Fields<'_>,
        gives_slopes: bool,
        out: &mut Recovery,
    ) {
        if let Some(turn) = &self.turn {
            turn.reversed().components::<Polynomial>(&mut fields.force);
            turn.reversed().components::<Polynomial>(&mut fields.motion);
        }
        let is_its_own =
            |(_, component): &(Quantity, usize)| self.has(components::direction(*component));
        for (quantity, component) in FORCES.into_iter().filter(is_its_own) {
            let diagram = out.diagram(quantity);
            if fields.continues {
                diagram.extend_to(fields.end);
            } else {
                diagram.push(fields.end, std::mem::take(&mut fields.force[component]));
            }
        }
        for (quantity, component) in DISPLACEMENTS.into_iter().filter(is_its_own) {
            out.diagram(quantity).push(fields.end, fields.motion[component].clone());
        }
        // With shear deformation this is not the rotation of the section.
        for (plane, quantity) in
            SLOPES.into_iter().enumerate().take(self.planes()).filter(|_| gives_slopes)
        {
            out.diagram(quantity).push(fields.end, fields.motion[shear(plane)].derivative());
        }
        let Some(bed) = &self.bed else { return };
        for (axis, modulus) in bed.moduli().into_iter().enumerate().filter(|(_, k)| *k > 0.0) {
            out.diagram(BED_PRESSURES[axis]).push(fields.end, &fields.motion[axis] * -modulus);
        }
    }

    /// The axial force along a bar, from the force on its end i.
    pub(crate) fn axial_force(&self, end_force: f64, state: &State<'_>) -> Diagram {
        let (mut on_end_i, mut force) = (Components::default(), Diagram::default());
        on_end_i[AXIAL] = end_force;
        self.integrate(
            &self.span_loads(state).collect(),
            on_end_i,
            Components::default(),
            |mut fields| {
                force.push(fields.end, std::mem::take(&mut fields.force[AXIAL]));
            },
        );
        force
    }
}
