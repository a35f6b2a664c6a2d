//! A member's results: its axial force, its diagrams, and the motions of its own ends.

use gusset_core::{Direction, Line, Quantity, Recovery, Section, State};

use super::Member;
use super::components::{self, AXIAL, Components, TORSION, bending, shear};
use super::integration::Fields;
use super::profile::Profile;
use crate::span::{LoadProperties, SpanLoad, axial_at_middle};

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

impl Member {
    /// The components at each end of a vector over the rows of k.
    fn at_ends(&self, vector: &[f64]) -> [Components; 2] {
        [0, 1].map(|end| {
            components::of(|d| if self.has(d) { vector[self.row_of(end, d)] } else { 0.0 })
        })
    }

    pub(super) fn recover(&self, state: &State<'_>, gives_slopes: bool, out: &mut Recovery) {
        let loads = state.loads().flat_map(|(load, factor)| {
            SpanLoad::new(load, factor, &self.line, self.load_properties)
        });
        let (forces, length) = (self.at_ends(state.end_forces()), self.line.length);
        let [on_end_i, _] = forces;
        if self.has(Direction::Ux) {
            let half_volume = self.profile.half_volume(length);
            let axial = axial_at_middle(on_end_i[AXIAL], loads.clone(), length, half_volume);
            out.value(Quantity::AXIAL, axial);
        }
        if !state.wants_diagrams() {
            return;
        }
        // A first integration finds the member's own deformation, and from that the motion of its end i.
        let (loads, node_motions) = (loads.collect(), self.at_ends(state.displacements()));
        let bent = self.integrate(&loads, on_end_i, Components::default(), |_| {}).motion;
        let mut start = Components::default();
        for system in self.basic_systems() {
            system.motion_of_end_i(&node_motions, &forces, &bent, length, &mut start);
        }
        let far = self.integrate(&loads, on_end_i, start, |fields| {
            self.add_stresses(&fields, out);
            self.add_diagrams(fields, gives_slopes, out);
        });
        for (end, motion) in [start, far.motion].into_iter().enumerate() {
            let parted = self.line.released[end] | self.line.sprung[end];
            for (component, value) in motion.into_iter().enumerate() {
                let direction = components::direction(component);
                if parted.contains(direction) {
                    out.end_motion(end, direction, components::sign(component) * value);
                }
            }
        }
    }

    fn add_diagrams(&self, mut fields: Fields<'_>, gives_slopes: bool, out: &mut Recovery) {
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
    }

    /// Gives the axial force along a bar, and its stress if the area is known, from the force on its end i.
    pub(crate) fn recover_bar(
        line: Line,
        area: Option<f64>,
        end_force: f64,
        loads: impl Iterator<Item = SpanLoad>,
        out: &mut Recovery,
    ) {
        let mut section = Section::default();
        section.area = area;
        // Only equilibrium is asked of it, so its material does not matter.
        let bar = Self {
            line,
            directions: Direction::Ux.into(),
            spring_flexibility: Default::default(),
            elasticity: Default::default(),
            load_properties: LoadProperties::NONE,
            profile: Profile::Uniform(section),
            flexibilities: Default::default(),
        };
        let mut on_end_i = Components::default();
        on_end_i[AXIAL] = end_force;
        bar.integrate(&loads.collect(), on_end_i, Components::default(), |mut fields| {
            let force = std::mem::take(&mut fields.force[AXIAL]);
            if let Some(area) = area {
                let stress = &force * area.recip();
                out.extremes(Quantity::SIGMA).include_piece(fields.start, fields.end, &stress);
            }
            out.diagram(Quantity::N).push(fields.end, force);
        });
    }
}
