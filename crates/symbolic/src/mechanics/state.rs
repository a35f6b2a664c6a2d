//! The displacements, end forces and reactions under each case and combination.

use gusset_core::{Action, Diagnostic, Direction, Response, Solution};

use super::loads::Loading;
use super::vector::{self, Six};
use super::{Role, Stretch, Structure, Sum, equations};
use crate::algebra::Formula;

/// One segment's vectors, over its rows.
pub(crate) struct SegmentState {
    /// Qf with both ends joined rigidly.
    rigid_forces: Vec<Formula>,
    pub fixed_end_forces: Vec<Formula>,
    pub displacements: Vec<Formula>,
    pub forces: Vec<Formula>,
    /// What equilibrium adds to the axial force of an inextensible one.
    pub tension: Option<Formula>,
}

/// The structure under one case or combination.
pub(crate) struct State<'s> {
    pub response: Response<'s>,
    pub loadings: Vec<Loading>,
    pub segments: Vec<SegmentState>,
    // These are over the nodes' global directions.
    pub joint_loads: Vec<Formula>,
    /// Σ TᵀQf, of the members alone.
    pub fixed_end_forces: Vec<Formula>,
    pub displacements: Vec<Formula>,
    pub reactions: Vec<Formula>,
    /// The motion of each support, in its own axes.
    settlements: Vec<Formula>,
    /// x, over the coordinates.
    pub values: Vec<Formula>,
}

fn add_sum(vector: &mut [Formula], sum: &Sum, factor: &Formula) {
    sum.iter().for_each(|(at, term)| vector[at] = &vector[at] + term * factor);
}

impl Structure<'_> {
    pub fn solve<'s>(&self, solution: &'s Solution<'s>) -> Result<Vec<State<'s>>, Diagnostic> {
        let states = solution.responses().map(|response| self.loaded(response));
        let mut states: Vec<State<'s>> = states.collect::<Result<_, _>>()?;
        // K₁₁·d = P − Pf − K₁₂·d_r
        let load_vector = |state: &State<'_>| {
            let [joint, fixed_end] = self.load_vectors(state);
            let rows = joint.into_iter().zip(fixed_end).zip(&self.stiffness);
            rows.map(|((joint, fixed_end), row)| joint - fixed_end - row.of(&state.values))
                .collect()
        };
        let mut loads: Vec<Vec<Formula>> = states.iter().map(load_vector).collect();
        equations::solve(&self.stiffness, &self.with_role(&[Role::Free]), &mut loads);
        for (state, free) in states.iter_mut().zip(loads) {
            state.values =
                state.values.iter().zip(free).map(|(known, free)| known + free).collect();
            self.recover(state);
        }
        self.find_tensions(&mut states)?;
        states.iter_mut().for_each(|state| state.reactions = self.reactions(state));
        Ok(states)
    }

    fn with_role(&self, roles: &[Role]) -> Vec<usize> {
        let all = &self.coordinates.roles;
        (0..all.len()).filter(|at| roles.contains(&all[*at])).collect()
    }

    /// With its loads and its prescribed motions, and nothing solved yet.
    fn loaded<'s>(&self, response: Response<'s>) -> Result<State<'s>, Diagnostic> {
        let (exact, coordinates) = (self.exact, &self.coordinates);
        let mut factors = self.zeros(exact.model.cases().len());
        for &(case, factor) in response.factors() {
            factors[case] =
                exact.number(factor, &[], &|| format!("a factor of {}", response.name()))?;
        }
        let per_direction = || self.zeros(coordinates.directions.len());
        let (mut joint_loads, mut settlements) = (per_direction(), per_direction());
        for load in exact.model.loads() {
            let (nodes, given, sums) = match &load.action {
                Action::Force(nodes, given) => (nodes, given, &mut joint_loads),
                Action::Settlement(nodes, given) => (nodes, given, &mut settlements),
                _ => continue,
            };
            for &node in nodes {
                let what = || format!("a load on node {}", exact.model.node_at(node).id());
                let given = vector::scale(&exact.numbers(*given, &[], &what)?, &factors[load.case]);
                let placed = |(direction, value)| Some((coordinates.find(node, direction)?, value));
                for (at, value) in Direction::ALL.into_iter().zip(given).filter_map(placed) {
                    sums[at] = &sums[at] + value;
                }
            }
        }
        let loadings = self.members.iter().enumerate().map(|(at, member)| {
            Loading::new(exact, member, self.segments_of(at).map(|at| &self.segments[at]), &factors)
        });
        let loadings: Vec<Loading> = loadings.collect::<Result<_, _>>()?;
        let (mut segments, mut elongations, mut on_nodes) =
            (Vec::new(), Vec::new(), per_direction());
        for segment in &self.segments {
            let member = segment.element.index();
            let (rigid_forces, elongation) =
                loadings[member].fixed_end_forces(&self.members[member], segment);
            let fixed_end_forces = segment.condensed(&rigid_forces);
            let scattered = coordinates.scattered(segment, &segment.to_nodes(&fixed_end_forces));
            add_sum(&mut on_nodes, &scattered, &exact.algebra.integer(1));
            let (displacements, forces) = (Vec::new(), Vec::new());
            segments.push(SegmentState {
                rigid_forces,
                fixed_end_forces,
                displacements,
                forces,
                tension: None,
            });
            elongations.push(elongation);
        }
        let prescribed = |(at, role): (usize, &Role)| match role {
            Role::Restrained => settlements[at].clone(),
            Role::Elongation(segment) => elongations[*segment].clone(),
            _ => exact.algebra.zero(),
        };
        Ok(State {
            response,
            loadings,
            segments,
            joint_loads,
            fixed_end_forces: on_nodes,
            displacements: Vec::new(),
            reactions: Vec::new(),
            values: coordinates.roles.iter().enumerate().map(prescribed).collect(),
            settlements,
        })
    }

    /// P and Pf over the coordinates. Pf has the force of any spring whose foot moves.
    pub fn load_vectors(&self, state: &State<'_>) -> [Vec<Formula>; 2] {
        let mut fixed_end_forces = state.fixed_end_forces.clone();
        for spring in &self.coordinates.springs {
            let force = -(&spring.stiffness * &state.settlements[spring.direction]);
            add_sum(&mut fixed_end_forces, &spring.axis, &force);
        }
        [&state.joint_loads, &fixed_end_forces].map(|forces| {
            let mut sums = self.zeros(self.coordinates.roles.len());
            self.coordinates.map.contract(forces, &mut sums);
            sums
        })
    }

    /// u = C·x, and Q = k·T·u + Qf.
    fn recover(&self, state: &mut State<'_>) {
        state.displacements =
            self.coordinates.map.0.iter().map(|row| row.of(&state.values)).collect();
        for (segment, own) in self.segments.iter().zip(&mut state.segments) {
            let local = |row: &Vec<Formula>| {
                self.coordinates.scattered(segment, row).of(&state.displacements)
            };
            own.displacements = segment.transformation.iter().map(local).collect();
            let rows = segment.stiffness.iter().zip(&own.fixed_end_forces);
            own.forces =
                rows.map(|(row, fixed)| vector::dot(row, &own.displacements) + fixed).collect();
        }
    }

    /// The forces of the support springs on the nodes.
    fn spring_forces(&self, state: &State<'_>) -> Vec<Formula> {
        let mut forces = self.zeros(self.coordinates.directions.len());
        for spring in &self.coordinates.springs {
            let shortening =
                &state.settlements[spring.direction] - spring.axis.of(&state.displacements);
            add_sum(&mut forces, &spring.axis, &(&spring.stiffness * shortening));
        }
        forces
    }

    /// What must act on each coordinate, beside the loads and springs, to hold the members' ends.
    fn unbalanced(&self, state: &State<'_>) -> Vec<Formula> {
        let applied = state.joint_loads.iter().zip(self.spring_forces(state));
        let mut forces: Vec<Formula> = applied.map(|(load, spring)| -(load + spring)).collect();
        for (segment, own) in self.segments.iter().zip(&state.segments) {
            let on_nodes = self.coordinates.scattered(segment, &segment.to_nodes(&own.forces));
            add_sum(&mut forces, &on_nodes, &self.exact.algebra.integer(1));
        }
        let mut sums = self.zeros(self.coordinates.roles.len());
        self.coordinates.tied_map.contract(&forces, &mut sums);
        sums
    }

    /// The inextensible members carry what the others leave unbalanced, as a truss of them alone would.
    /// Its stiffness matters only where they are redundant, and then only in proportion.
    fn find_tensions(&self, states: &mut [State<'_>]) -> Result<(), Diagnostic> {
        let bars: Vec<usize> =
            (0..self.segments.len()).filter(|at| self.segments[*at].is_inextensible).collect();
        if bars.is_empty() {
            return Ok(());
        }
        let element = |at: &usize| self.segments[*at].element;
        let all_have =
            |name: &&str| bars.iter().all(|at| element(at).properties().optional(name).is_some());
        let rigidity = ["EA", "E"].into_iter().find(all_have);
        let (mut matrix, mut forces_of_bars) =
            (vec![Sum::default(); self.stiffness.len()], Vec::new());
        for at in &bars {
            let (segment, element) = (&self.segments[*at], element(at));
            let given =
                rigidity.map(|name| self.exact.property(element.properties(), name, element.id()));
            let rigidity =
                given.transpose()?.flatten().unwrap_or_else(|| self.exact.algebra.integer(1));
            let elongation =
                self.coordinates.tied_map.along(&self.coordinates.elongation_of(segment));
            let mut force = Sum::default();
            force.add_multiple(&(rigidity / segment.length()), &elongation);
            elongation.iter().for_each(|(row, share)| matrix[row].add_multiple(share, &force));
            forces_of_bars.push(force);
        }
        let mut motions: Vec<Vec<Formula>> =
            states.iter().map(|state| self.unbalanced(state)).collect();
        // Holding the coordinates that stay free leaves the truss sound, and they carry nothing.
        equations::solve(&matrix, &self.with_role(&[Role::Braced]), &mut motions);
        for (state, motion) in states.iter_mut().zip(motions) {
            for (at, force) in bars.iter().zip(&forces_of_bars) {
                let (own, tension) = (&mut state.segments[*at], -force.of(&motion));
                let rows = own.forces.iter().zip(self.segments[*at].unit_tension());
                own.forces = rows.map(|(force, unit)| force + unit * &tension).collect();
                own.tension = Some(tension);
            }
        }
        Ok(())
    }

    fn reactions(&self, state: &State<'_>) -> Vec<Formula> {
        let (mut reactions, unbalanced) = (self.spring_forces(state), self.unbalanced(state));
        for at in self.with_role(&[Role::Restrained]) {
            add_sum(&mut reactions, &self.coordinates.axes[at], &unbalanced[at]);
        }
        reactions
    }

    /// One node's part of a vector over the global directions, with zeros in those that it lacks.
    pub fn at_node(&self, node: usize, vector: &[Formula]) -> Six {
        let find = |direction| self.coordinates.find(node, direction).map(|at| vector[at].clone());
        Direction::ALL.map(|direction| find(direction).unwrap_or_else(|| self.exact.algebra.zero()))
    }

    /// A member's diagrams, from end i to end j.
    pub fn diagrams(&self, state: &State<'_>, member: usize) -> Vec<Stretch> {
        let of_segment = |at: usize| {
            let (segment, own) = (&self.segments[at], &state.segments[at]);
            let motion = segment.own_motion(&own.displacements, &own.rigid_forces);
            let (forces, motions) = (segment.at_end(0, &own.forces), segment.at_end(0, &motion));
            state.loadings[member].diagrams(&self.members[member], segment, forces, motions)
        };
        self.segments_of(member).flat_map(of_segment).collect()
    }
}
