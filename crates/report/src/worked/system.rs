//! The structure's equations, assembled as by hand from the engine's own k, T, q₀ and numbering.

use std::collections::BTreeMap;

use gusset_core::{Direction, Directions, Matrix, Node, Reduction, Response, Solution, Support};

use super::inextensible::imposed_motion;
use super::member::{Member, source, total};
use crate::loading::{self, Loading};
use crate::scales::Scales;
use crate::words;

/// A named part of a sum.
pub(super) type Share = (String, f64);

pub(super) fn sum(shares: &[Share]) -> f64 {
    total(shares.iter().map(|share| share.1))
}

/// Cᵀf: a force `fx` to `mz` at a node, as forces on coordinates.
fn on_codes(reduction: &Reduction, node: Node<'_>, force: [f64; 6]) -> BTreeMap<usize, f64> {
    let mut terms = BTreeMap::<usize, Vec<f64>>::new();
    for direction in node.directions().iter().filter(|d| force[d.index()] != 0.0) {
        for (code, factor) in reduction.terms(node, direction) {
            terms.entry(code).or_default().push(factor * force[direction.index()]);
        }
    }
    terms.into_iter().map(|(code, terms)| (code, total(terms.into_iter()))).collect()
}

/// A spring between a node and the ground.
pub(super) struct GroundSpring<'m> {
    pub node: Node<'m>,
    /// In the support's axes.
    pub direction: Direction,
    /// That direction in global components.
    along: [f64; 6],
    pub stiffness: f64,
    /// How far it stretches for a unit value of each coordinate.
    pub stretch: BTreeMap<usize, f64>,
}

impl GroundSpring<'_> {
    fn name(&self) -> String {
        format!("spring at {}", words::name(self.node.id()))
    }
}

pub(super) struct System<'m> {
    pub springs: Vec<GroundSpring<'m>>,
    /// What makes up each entry of K that anything adds to.
    pub shares: BTreeMap<(usize, usize), Vec<Share>>,
    pub k: Matrix,
    /// K_G, if the members have theirs.
    pub geometric: Option<Matrix>,
    /// The matrix of the equations: K, and in second order K + K_G.
    pub tangent: Matrix,
}

impl<'m> System<'m> {
    /// It leaves out slack members, and the springs that have lifted off in a `state`.
    pub fn new(
        solution: &Solution<'m>,
        members: &[Member<'m>],
        state: Option<Response<'_>>,
    ) -> Self {
        let (model, reduction) = (solution.model(), solution.reduction());
        let springs_of = |support: &'m Support| {
            let node = model.node_at(support.node);
            let lifted = state.map_or(Directions::NONE, |state| state.lifted(node));
            (support.sprung() - lifted).iter().map(move |direction| GroundSpring {
                node,
                direction,
                along: support.along(direction),
                stiffness: support.springs[direction.index()],
                stretch: on_codes(reduction, node, support.along(direction)),
            })
        };
        let springs: Vec<GroundSpring<'m>> = model.supports().iter().flat_map(springs_of).collect();

        let mut shares = BTreeMap::<_, Vec<Share>>::new();
        let mut add = |at: (usize, usize), name: &str, value: f64| {
            if value != 0.0 {
                shares.entry(at).or_default().push((name.to_owned(), value));
            }
        };
        for member in members.iter().filter(|member| !member.is_slack) {
            let name = source(member.element);
            for (a, row) in member.codes.iter().enumerate() {
                for (b, column) in member.codes.iter().enumerate() {
                    add((*row, *column), &name, member.share[(a, b)]);
                }
            }
        }
        for spring in &springs {
            for (row, a) in &spring.stretch {
                for (column, b) in &spring.stretch {
                    add((*row, *column), &spring.name(), spring.stiffness * a * b);
                }
            }
        }
        let mut k = Matrix::zeros(reduction.held().end, reduction.held().end);
        shares.iter().for_each(|(at, shares)| k[*at] = sum(shares));
        let geometric = geometric_stiffness(members, k.rows());
        let tangent = match geometric.as_ref().filter(|_| solution.is_second_order()) {
            Some(geometric) => super::geometric::sum(&k, geometric),
            None => k.clone(),
        };
        Self { springs, shares, k, geometric, tangent }
    }
}

/// K_G over `count` coordinates, if the members have their geometric stiffness.
fn geometric_stiffness(members: &[Member<'_>], count: usize) -> Option<Matrix> {
    let mut whole = Matrix::zeros(count, count);
    for member in members {
        let share = &member.geometric.as_ref()?.share;
        for (a, row) in member.codes.iter().enumerate() {
            for (b, column) in member.codes.iter().enumerate() {
                let at = (*row, *column);
                whole[at] = total([whole[at], share[(a, b)]].into_iter());
            }
        }
    }
    Some(whole)
}

/// The vectors of one case or combination, over every coordinate.
pub(super) struct Vectors {
    /// The joint loads.
    pub p: Vec<f64>,
    /// What makes up each entry of P_f.
    pub fixed: Vec<Vec<Share>>,
    /// The forces of the inextensible members' N on each coordinate.
    pub p_n: Vec<f64>,
    /// The engine's solution, and the settlements.
    pub d: Vec<f64>,
}

impl Vectors {
    pub fn new(response: Response<'_>, members: &[Member<'_>], system: &System<'_>) -> Self {
        let (model, reduction) = (response.solution().model(), response.solution().reduction());
        let (count, loading) = (reduction.held().end, Loading::of(response));
        let mut p = vec![0.0; count];
        for (node, force) in loading.forces() {
            for (code, force) in on_codes(reduction, model.node_at(node), force) {
                p[code] += force;
            }
        }
        let mut fixed = vec![Vec::new(); count];
        for member in members {
            let forces = member.on_codes(&fixed_end_forces(member, &loading));
            for (code, force) in member.codes.iter().zip(forces).filter(|(_, f)| *f != 0.0) {
                fixed[*code].push((source(member.element), force));
            }
            let forces = member.imposed_forces(response);
            for (code, force) in member.codes.iter().zip(forces).filter(|(_, f)| *f != 0.0) {
                fixed[*code].push((format!("{}, moved", source(member.element)), force));
            }
        }
        // A spring whose foot moves is like a member made too long: the held node must resist it.
        let settlements = loading.settlements();
        for spring in &system.springs {
            let foot = settlements.get(&spring.node.index());
            let foot = foot.map_or(0.0, |motion| motion[spring.direction.index()]);
            // A motion imposed on its node does the opposite.
            let imposed = imposed_motion(response, spring.node);
            let foot = foot - spring.along.iter().zip(imposed).map(|(a, u)| a * u).sum::<f64>();
            for (code, stretch) in spring.stretch.iter().filter(|_| foot != 0.0) {
                fixed[*code].push((spring.name(), -spring.stiffness * foot * stretch));
            }
        }
        let mut p_n = vec![0.0; count];
        for member in members {
            let forces = member.on_codes(&member.tie_forces(response.tie_force(member.element)));
            member.codes.iter().zip(forces).for_each(|(code, force)| p_n[*code] += force);
        }
        let d = (0..count).map(|code| {
            let coordinate = reduction.coordinate(code);
            coordinate.of(response.displacement(model.node_at(coordinate.node)))
        });
        Self { p, fixed, p_n, d: d.collect() }
    }

    pub fn p_f(&self) -> Vec<f64> {
        self.fixed.iter().map(|shares| sum(shares)).collect()
    }

    /// One row of K times the part of d in `columns`.
    pub fn product(&self, k: &Matrix, row: usize, columns: std::ops::Range<usize>) -> f64 {
        total(columns.map(|column| k[(row, column)] * self.d[column]))
    }

    /// The same vectors with round-off as zero, for printing.
    #[must_use]
    pub fn cleaned(mut self, reduction: &Reduction, scales: &Scales) -> Self {
        for code in 0..self.d.len() {
            let direction = reduction.coordinate(code).direction;
            self.d[code] = scales.clean(self.d[code], direction.motion_dimension());
            self.p[code] = scales.clean(self.p[code], direction.force_dimension());
            self.fixed[code]
                .retain(|part| scales.clean(part.1, direction.force_dimension()) != 0.0);
        }
        self
    }
}

/// Q_f: the sum of the local fixed-end forces of a member's loads.
pub(super) fn fixed_end_forces<'m>(member: &Member<'m>, loading: &Loading<'m>) -> Vec<f64> {
    let loads = loading.on(member.element);
    let parts: Vec<Vec<f64>> = loads
        .map(|(load, factor)| loading::fixed_end_forces(member.element, load, factor))
        .chain([member.fixed_end_change.clone()])
        .collect();
    let row = |row: usize| total(parts.iter().filter_map(|part| part.get(row).copied()));
    (0..member.k.rows()).map(row).collect()
}
