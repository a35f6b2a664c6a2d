//! One action of a member on a bed, by multiple shooting.
//!
//! The unknowns are the states sₚ at the ends of the panels: N and u, or V, M, v and θ. With Tₚ the
//! transfer matrix of a panel, and bₚ what its loads alone leave at its far end,
//!
//! ```text
//! sₚ₊₁ − Tₚ·sₚ = bₚ        across each panel
//! d + c·Q = d_node         at each joint, for its motion d, end force Q and spring flexibility c
//! Q = 0                    in its place, at a release
//! ```
//!
//! Forces are unknowns beside the motions, so a release or a soft spring subtracts no large numbers.

use gusset_core::{Direction, Matrix};

use super::Panels;
use super::banded::{Banded, Factorised};
use crate::member::Member;
use crate::member::components::{self, AXIAL, Components, bending, shear};
use crate::member::flexibility::Action;
use crate::member::integration::{JUMP, Loads, SectionState};

/// One entry of a state.
#[derive(Clone, Copy, Debug)]
struct Variable {
    component: usize,
    is_force: bool,
    /// The size that counts as one. With it, the entries of T are all near one or less.
    unit: f64,
}

impl Variable {
    fn get(&self, state: &SectionState) -> f64 {
        if self.is_force { state.force[self.component] } else { state.motion[self.component] }
    }

    fn set(&self, state: &mut SectionState, value: f64) {
        let values = if self.is_force { &mut state.force } else { &mut state.motion };
        values[self.component] = value;
    }
}

/// Where the member meets a node in one component.
#[derive(Clone, Copy, Debug)]
struct Joint {
    /// 0 for end i, and 1 for end j.
    end: usize,
    component: usize,
    /// The row of its equation.
    row: usize,
    /// The right-hand side of that for a unit motion of the node. Zero at a release.
    per_motion: f64,
}

impl Joint {
    /// The end force Q, for a unit internal force at that end.
    fn sign(&self) -> f64 {
        if self.end == 0 { JUMP[self.component] } else { -JUMP[self.component] }
    }
}

/// The equations above.
#[derive(Debug)]
pub(super) struct Shooting {
    /// The forces, and then the motions in the same order.
    variables: Vec<Variable>,
    joints: Vec<Joint>,
    equations: Factorised,
    /// Over the joints.
    stiffness: Matrix,
}

/// The variables of an action, on panels of this `width`.
fn variables(member: &Member, action: Action, width: f64) -> Vec<Variable> {
    let rigidity = member.compliance(action, member.profile.first()).recip();
    let force = |component, unit| Variable { component, is_force: true, unit };
    let motion = |component, unit| Variable { component, is_force: false, unit };
    match action.plane() {
        Some(plane) => vec![
            force(shear(plane), rigidity / (width * width)),
            force(bending(plane), rigidity / width),
            motion(shear(plane), width),
            motion(bending(plane), 1.0),
        ],
        None => vec![force(AXIAL, rigidity), motion(AXIAL, width)],
    }
}

impl Shooting {
    pub fn new(member: &Member, panels: &Panels, action: Action) -> Self {
        let variables = variables(member, action, panels.start(1, member.line.length));
        let (size, per_end) = (variables.len(), variables.len() / 2);
        // The rows are the joints at end i, the panels in order, and the joints at end j.
        let mut matrix = Banded::zeros(size * (panels.count + 1), per_end + size - 1, size - 1);
        for (column, cause) in variables.iter().enumerate() {
            let mut start = SectionState::default();
            cause.set(&mut start, cause.unit);
            let ends = member.across_panels(panels, &Loads::default(), start);
            for (panel, end) in ends.iter().enumerate() {
                let (first_row, first_column) = (per_end + size * panel, size * panel);
                for (row, effect) in (first_row..).zip(&variables) {
                    matrix[(row, first_column + column)] = -effect.get(end) / effect.unit;
                }
                matrix[(first_row + column, first_column + size + column)] = 1.0;
            }
        }
        let mut joints = Vec::new();
        for (end, at) in (0..2).flat_map(|end| (0..per_end).map(move |at| (end, at))) {
            let (force, motion) = (variables[at], variables[per_end + at]);
            let (component, first_column) = (force.component, end * size * panels.count);
            let row = first_column + end * per_end + at;
            let mut joint = Joint { end, component, row, per_motion: 0.0 };
            let direction = components::direction(component);
            if member.line.released[end].contains(direction) {
                matrix[(row, first_column + at)] = 1.0;
            } else {
                let stretch = member.spring_flexibility[end][direction.index()] * force.unit;
                let largest = stretch.max(motion.unit);
                matrix[(row, first_column + at)] = joint.sign() * stretch / largest;
                matrix[(row, first_column + per_end + at)] = motion.unit / largest;
                joint.per_motion = largest.recip();
            }
            joints.push(joint);
        }
        let equations = matrix.factorised();
        let mut shooting = Self { variables, joints, equations, stiffness: Matrix::default() };
        shooting.stiffness = shooting.work_out_stiffness(panels.count);
        shooting
    }

    /// Each column is the end forces under a unit motion of one node.
    fn work_out_stiffness(&self, panel_count: usize) -> Matrix {
        let mut states = vec![SectionState::default(); panel_count + 1];
        let under_motion = |moved: &Joint| {
            let (mut motions, mut forces) = <([Components; 2], [Components; 2])>::default();
            motions[moved.end][moved.component] = 1.0;
            self.solve(&[], &motions, &mut states);
            self.end_forces(&states, &mut forces);
            Vec::from_iter(self.joints.iter().map(|joint| forces[joint.end][joint.component]))
        };
        let columns: Vec<Vec<f64>> = self.joints.iter().map(under_motion).collect();
        // Equal by Maxwell's theorem, and made so to the last bit.
        Matrix::from_fn(columns.len(), columns.len(), |a, b| (columns[a][b] + columns[b][a]) / 2.0)
    }

    /// Writes its part of the `states`. `under_loads` holds each bₚ, or nothing if there are no loads.
    pub fn solve(
        &self,
        under_loads: &[SectionState],
        node_motions: &[Components; 2],
        states: &mut [SectionState],
    ) {
        let size = self.variables.len();
        let mut right = vec![0.0; size * states.len()];
        for (rows, reached) in right[size / 2..].chunks_exact_mut(size).zip(under_loads) {
            for (entry, variable) in rows.iter_mut().zip(&self.variables) {
                *entry = variable.get(reached) / variable.unit;
            }
        }
        for joint in &self.joints {
            right[joint.row] = joint.per_motion * node_motions[joint.end][joint.component];
        }
        let solution = self.equations.solve(&right);
        for (state, values) in states.iter_mut().zip(solution.chunks_exact(size)) {
            for (variable, value) in self.variables.iter().zip(values) {
                variable.set(state, value * variable.unit);
            }
        }
    }

    /// Writes the forces that the nodes exert, given the `states` along the member.
    pub fn end_forces(&self, states: &[SectionState], forces: &mut [Components; 2]) {
        for joint in &self.joints {
            let internal = states[joint.end * (states.len() - 1)].force[joint.component];
            let is_released = joint.per_motion == 0.0;
            forces[joint.end][joint.component] =
                if is_released { 0.0 } else { joint.sign() * internal };
        }
    }

    /// Copies its part of a state.
    pub fn copy(&self, from: &SectionState, to: &mut SectionState) {
        self.variables.iter().for_each(|variable| variable.set(to, variable.get(from)));
    }

    /// Writes its stiffness into k. `row_of` gives the row of k for an end and a direction.
    pub fn stiffness(&self, k: &mut Matrix, row_of: impl Fn(usize, Direction) -> usize) {
        let row = |joint: &Joint| row_of(joint.end, components::direction(joint.component));
        for (a, first) in self.joints.iter().enumerate() {
            for (b, second) in self.joints.iter().enumerate() {
                let signs = components::sign(first.component) * components::sign(second.component);
                k[(row(first), row(second))] = signs * self.stiffness[(a, b)];
            }
        }
    }
}
