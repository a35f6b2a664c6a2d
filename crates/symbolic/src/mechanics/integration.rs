//! Integrates along a member, from the forces and motions at its start.
//!
//! ```text
//! N′ = −fx        T′ = −mx        V′ = f          M′ = V − m
//! u′ = N/EA + ε   φ′ = T/GJ       θ′ = M/EI + κ   v′ = θ − V/GA_s
//! ```

use gusset_core::Direction::{self, Rx, Ry, Rz, Ux, Uy, Uz};

use super::loads::{COMPONENTS, CURVATURE, Loading, STRAIN, SpanLoad};
use super::member::{Flexibilities, Kind, Member};
use super::vector::{self, Six};
use super::{Curve, Segment};
use crate::algebra::Formula;

/// A plane of bending.
pub(super) struct Plane {
    pub index: usize,
    across: Direction,
    about: Direction,
    /// What turns a rotation `about` into the slope, and a moment into one that works on the slope.
    pub sign: i64,
}

pub(super) const PLANES: [Plane; 2] = [
    Plane { index: 0, across: Uy, about: Rz, sign: 1 },
    Plane { index: 1, across: Uz, about: Ry, sign: -1 },
];

impl Plane {
    pub fn has(&self, direction: Direction) -> bool {
        direction == self.across || direction == self.about
    }
}

/// The state at a section: the local forces on the part of the member beyond it, and its motion.
#[derive(Clone)]
struct Section {
    forces: Six,
    motions: Six,
}

/// A member's diagrams between two stops.
pub(crate) struct Stretch {
    pub extent: [Formula; 2],
    pub diagrams: Vec<(&'static str, Curve)>,
}

impl Stretch {
    /// Works out the diagrams from `section`, and moves that on to the end.
    fn new(
        extent: [Formula; 2],
        loads: &[Curve; COMPONENTS.len()],
        flexibilities: &Flexibilities,
        section: &mut Section,
    ) -> Self {
        let [from, to] = &extent;
        // The integral of `rate` that starts at `sign` times `value`, which then becomes its end value.
        let advance = |rate: &Curve, value: &mut Formula, sign: i64| {
            let curve = rate.integral(from, &(&*value * sign));
            *value = curve.at(to) * sign;
            curve
        };
        let Section { forces, motions } = section;
        let axial = advance(&loads[Ux.index()].times_whole(-1), &mut forces[Ux.index()], -1);
        let strain = axial.times(&flexibilities.stretch).plus(&loads[STRAIN]);
        let along = advance(&strain, &mut motions[Ux.index()], 1);
        let torque = advance(&loads[Rx.index()].times_whole(-1), &mut forces[Rx.index()], -1);
        advance(&torque.times(&flexibilities.twist), &mut motions[Rx.index()], 1);
        let mut diagrams = vec![("N", axial), ("dx", along), ("T", torque)];
        let names = [["Vy", "Mz", "slope_y", "dy"], ["Vz", "My", "slope_z", "dz"]];
        for (Plane { index, across, about, sign }, names) in PLANES.into_iter().zip(names) {
            let (across, about) = (across.index(), about.index());
            let shear = advance(&loads[across], &mut forces[across], 1);
            let moment =
                advance(&shear.plus(&loads[about].times_whole(-sign)), &mut forces[about], -sign);
            let curvature =
                moment.times(&flexibilities.bending[index]).plus(&loads[CURVATURE + index]);
            let rotation = advance(&curvature, &mut motions[about], sign);
            let slope = rotation.plus(&shear.times(&-&flexibilities.shear[index]));
            let deflection = advance(&slope, &mut motions[across], 1);
            diagrams.extend(names.into_iter().zip([shear, moment, slope, deflection]));
        }
        Self { extent, diagrams }
    }
}

impl Loading {
    /// From the start of a segment to its end. A point load at a joined node goes to the segment after it.
    fn integrate(
        &self,
        segment: &Segment<'_>,
        flexibilities: &Flexibilities,
        section: &mut Section,
    ) -> Vec<Stretch> {
        let pass = |stop: usize, section: &mut Section| {
            for load in &self.loads {
                if let SpanLoad::Point { at, forces } = load
                    && self.stop(at) == stop
                {
                    section.forces = vector::add(&section.forces, forces);
                }
            }
        };
        let [first, last] = segment.extent.each_ref().map(|end| self.stop(end));
        let mut stretches = Vec::new();
        for stop in first..last {
            pass(stop, section);
            let mut sums: [Curve; COMPONENTS.len()] = Default::default();
            for load in &self.loads {
                if let SpanLoad::Spread { extent: [from, to], intensities } = load
                    && (self.stop(from)..self.stop(to)).contains(&stop)
                {
                    sums = std::array::from_fn(|at| sums[at].plus(&intensities[at]));
                }
            }
            let extent = [self.stops[stop].clone(), self.stops[stop + 1].clone()];
            stretches.push(Stretch::new(extent, &sums, flexibilities, section));
        }
        if last + 1 == self.stops.len() {
            pass(last, section);
        }
        stretches
    }

    /// The diagrams of a segment whose start has these local `forces` on it, and these `motions`.
    pub fn diagrams(
        &self,
        member: &Member<'_>,
        segment: &Segment<'_>,
        forces: Six,
        motions: Six,
    ) -> Vec<Stretch> {
        self.integrate(segment, &member.flexibilities, &mut Section { forces, motions })
    }

    /// The fixed-end forces with both ends joined rigidly, and the free elongation of an inextensible
    /// member.
    ///
    /// Any state that carries the loads has Q = k·u + Qf. The one with no force and no motion at end i is
    /// found by integration, and gives Qf = Q − k·u.
    pub fn fixed_end_forces(
        &self,
        member: &Member<'_>,
        segment: &Segment<'_>,
    ) -> (Vec<Formula>, Formula) {
        let (algebra, length) = (member.length.algebra(), segment.length());
        let zeros = vector::zeros(algebra);
        let at_end_j = |flexibilities: &Flexibilities| {
            let mut section = Section { forces: zeros.clone(), motions: zeros.clone() };
            if !self.loads.is_empty() {
                self.integrate(segment, flexibilities, &mut section);
            }
            section
        };
        let Section { forces, motions } = at_end_j(&member.flexibilities);
        let (mut at_i, mut at_j) = (zeros.clone(), vector::scale(&forces, &algebra.integer(-1)));
        // A pair of opposite forces at the two ends, whose size is that at end i.
        let mut add_pair = |direction: Direction, size: Formula| {
            at_j[direction.index()] = &at_j[direction.index()] - &size;
            at_i[direction.index()] = size;
        };
        let mut elongation = algebra.zero();
        if member.is_inextensible {
            // Loads along it are shared between its ends as they would be with any EA.
            let elastic =
                Flexibilities { stretch: algebra.integer(1), ..member.flexibilities.clone() };
            elongation = motions[Ux.index()].clone();
            add_pair(Ux, (&at_end_j(&elastic).motions[Ux.index()] - &elongation) / &length);
        }
        if member.kind == Kind::Bar {
            // Across a bar, loads pass to the nodes as on a simple span.
            for plane in PLANES {
                add_pair(plane.across, &forces[plane.about.index()] * plane.sign / &length);
            }
        }
        let (forces, motions) =
            (segment.over_rows([&at_i, &at_j]), segment.over_rows([&zeros, &motions]));
        let rows = forces.iter().zip(&segment.rigid_stiffness);
        (rows.map(|(force, row)| force - vector::dot(row, &motions)).collect(), elongation)
    }
}
