//! Every direction of every node as a sum of independent coordinates: u = C·x.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use gusset_core::{Constraint, Diagnostic, Direction, Directions, Model, Support, Tie};

use super::Segment;
use super::vector::{self, Axes, Vector};
use crate::algebra::Formula;
use crate::exact::Exact;

/// A sparse row: a factor, which is not zero, for each of some positions.
#[derive(Clone, Default)]
pub(crate) struct Sum(BTreeMap<usize, Formula>);

impl Sum {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (usize, &Formula)> + Clone {
        self.0.iter().map(|(at, factor)| (*at, factor))
    }

    pub fn get(&self, at: usize) -> Option<&Formula> {
        self.0.get(&at)
    }

    pub fn remove(&mut self, at: usize) -> Option<Formula> {
        self.0.remove(&at)
    }

    pub fn add(&mut self, at: usize, term: Formula) {
        let sum = self.remove(at).into_iter().fold(term, |sum, earlier| sum + earlier);
        if !sum.is_zero() {
            self.0.insert(at, sum);
        }
    }

    pub fn add_multiple(&mut self, factor: &Formula, other: &Self) {
        other.iter().for_each(|(at, term)| self.add(at, term * factor));
    }

    /// Its value, given one for each position.
    pub fn of(&self, values: &[Formula]) -> Formula {
        values[0].algebra().sum(self.iter().map(|(at, factor)| factor * &values[at]))
    }
}

impl FromIterator<(usize, Formula)> for Sum {
    fn from_iter<I: IntoIterator<Item = (usize, Formula)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(at, term)| sum.add(at, term));
        sum
    }
}

/// C, with a row for each global direction of each node.
#[derive(Clone)]
pub(crate) struct Map(pub Vec<Sum>);

impl Map {
    /// A sum of global directions, as one of coordinates.
    pub fn along(&self, directions: &Sum) -> Sum {
        let mut sum = Sum::default();
        directions.iter().for_each(|(at, factor)| sum.add_multiple(factor, &self.0[at]));
        sum
    }

    /// Adds Cᵀ·`forces` to `sums`.
    pub fn contract(&self, forces: &[Formula], sums: &mut [Formula]) {
        for (row, force) in self.0.iter().zip(forces) {
            row.iter().for_each(|(at, factor)| sums[at] = &sums[at] + factor * force);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Free,
    Restrained,
    /// The free elongation of the inextensible segment at this position, which its loads prescribe.
    Elongation(usize),
    /// A constraint makes it a sum of others.
    Tied,
    /// An inextensible member does.
    Braced,
}

/// A spring from a node to the ground.
pub(crate) struct Spring {
    /// The position of its node and direction among the [`Coordinates::directions`].
    pub direction: usize,
    /// The global directions that it acts along.
    pub axis: Sum,
    pub stiffness: Formula,
}

/// The first coordinates are the nodes' directions, in the axes of their supports.
pub(crate) struct Coordinates {
    /// Each node's position with each of its directions, in order.
    pub directions: Vec<(usize, Direction)>,
    pub roles: Vec<Role>,
    /// The global directions that each of the first coordinates runs along.
    pub axes: Vec<Sum>,
    pub springs: Vec<Spring>,
    /// C with the supports and constraints, but as if no member were inextensible.
    pub tied_map: Map,
    pub map: Map,
}

impl Coordinates {
    pub fn new(
        exact: &Exact<'_>,
        positions: &[Vector],
        segments: &[Segment<'_>],
    ) -> Result<Self, Diagnostic> {
        let (model, one) = (exact.model, exact.algebra.integer(1));
        let of_node = |node: gusset_core::Node<'_>| {
            node.directions().iter().map(|direction| (node.index(), direction)).collect::<Vec<_>>()
        };
        let directions: Vec<(usize, Direction)> = model.nodes().flat_map(of_node).collect();
        let axes: Vec<Sum> =
            (0..directions.len()).map(|at| Sum::from_iter([(at, one.clone())])).collect();
        let (roles, map) = (vec![Role::Free; directions.len()], Map(axes.clone()));
        let mut coordinates =
            Self { directions, roles, axes, springs: Vec::new(), tied_map: map.clone(), map };
        model.supports().iter().try_for_each(|support| coordinates.support(exact, support))?;
        for constraint in model.constraints() {
            coordinates.tie(model, constraint, positions);
        }
        coordinates.tied_map = coordinates.map.clone();
        for (at, segment) in segments.iter().enumerate().filter(|(_, it)| it.is_inextensible) {
            let mut equation = coordinates.map.along(&coordinates.elongation_of(segment));
            let strains =
                |load: &gusset_core::ElementLoad| ["thermal", "misfit"].contains(&load.name());
            if segment.element.loads().any(|(_, load)| strains(load)) {
                equation.add(coordinates.roles.len(), -&one);
                coordinates.roles.push(Role::Elongation(at));
            }
            coordinates.eliminate(equation, Role::Braced);
        }
        Ok(coordinates)
    }

    /// The position of a node's direction, if it has it.
    pub fn find(&self, node: usize, direction: Direction) -> Option<usize> {
        self.directions.binary_search(&(node, direction)).ok()
    }

    /// A vector over the columns of a segment's T, as a sum of global directions.
    pub fn scattered(&self, segment: &Segment<'_>, values: &[Formula]) -> Sum {
        let place = |(node, direction): &(usize, Direction)| self.find(*node, *direction);
        let columns = segment.columns.iter().zip(values);
        columns.filter_map(|(column, value)| Some((place(column)?, value.clone()))).collect()
    }

    /// u_j − u_i along a segment, as a sum of global directions.
    pub fn elongation_of(&self, segment: &Segment<'_>) -> Sum {
        self.scattered(segment, &segment.to_nodes(&segment.unit_tension()))
    }

    /// T·C: a segment's local displacements as sums of coordinates.
    pub fn local_rows(&self, segment: &Segment<'_>) -> Vec<Sum> {
        let rows = segment.transformation.iter();
        rows.map(|row| self.map.along(&self.scattered(segment, row))).collect()
    }

    /// (TC)ᵀ·k·(TC), by rows.
    pub fn stiffness_of(&self, segment: &Segment<'_>) -> BTreeMap<usize, Sum> {
        let (local, mut rows) = (self.local_rows(segment), BTreeMap::<usize, Sum>::new());
        for (own, stiffness) in local.iter().zip(&segment.stiffness) {
            let mut force = Sum::default();
            stiffness
                .iter()
                .zip(&local)
                .for_each(|(entry, other)| force.add_multiple(entry, other));
            own.iter()
                .for_each(|(at, share)| rows.entry(at).or_default().add_multiple(share, &force));
        }
        rows
    }

    fn support(&mut self, exact: &Exact<'_>, support: &Support) -> Result<(), Diagnostic> {
        let node = exact.model.node_at(support.node);
        let what = || format!("the support of node {}", node.id());
        let springs = exact.numbers(support.springs, &[], &what)?;
        let mut axes: Axes = [0, 1, 2].map(|axis| vector::unit(&exact.algebra, axis));
        for (axis, turned) in axes.iter_mut().zip(support.axes.iter().flat_map(|axes| axes.0)) {
            *axis = exact.numbers(turned, &[], &what)?;
        }
        let own: Vec<(usize, Direction)> = node
            .directions()
            .iter()
            .filter_map(|it| Some((self.find(support.node, it)?, it)))
            .collect();
        for &(at, direction) in &own {
            let alike =
                || own.iter().filter(|(_, other)| other.is_rotation() == direction.is_rotation());
            let cosine =
                |local: Direction, global: Direction| axes[local.axis()][global.axis()].clone();
            self.axes[at] =
                alike().map(|(other, global)| (*other, cosine(direction, *global))).collect();
            self.map.0[at] =
                alike().map(|(other, local)| (*other, cosine(*local, direction))).collect();
            if support.fixed.contains(direction) {
                self.roles[at] = Role::Restrained;
            } else if support.sprung().contains(direction) {
                let (axis, stiffness) = (self.axes[at].clone(), springs[direction.index()].clone());
                self.springs.push(Spring { direction: at, axis, stiffness });
            }
        }
        Ok(())
    }

    /// u_follower − u_leader − θ_leader × r = 0 in each tied direction. `equal` has no last term.
    fn tie(&mut self, model: &Model, constraint: &Constraint, positions: &[Vector]) {
        let (leader, up) = (constraint.nodes[0], model.up());
        let algebra = positions[leader][0].algebra();
        let in_plan = |direction: &Direction| direction.is_rotation() == (direction.axis() == up);
        let tied: Directions = match constraint.tie {
            Tie::Equal(directions) => directions,
            Tie::Diaphragm => Directions::ALL.iter().filter(in_plan).collect(),
            _ => Directions::ALL,
        };
        let turning = if matches!(constraint.tie, Tie::Equal(_)) { Directions::NONE } else { tied };
        for &follower in &constraint.nodes[1..] {
            let arm = vector::sub(&positions[follower], &positions[leader]);
            for direction in (tied & model.node_at(follower).directions()).iter() {
                let mut terms = vec![
                    (follower, direction, algebra.integer(1)),
                    (leader, direction, algebra.integer(-1)),
                ];
                for rotation in
                    turning.iter().filter(|it| it.is_rotation() && !direction.is_rotation())
                {
                    let motion = vector::cross(&vector::unit(algebra, rotation.axis()), &arm);
                    terms.push((leader, rotation, -&motion[direction.axis()]));
                }
                let placed =
                    |(node, direction, factor)| Some((self.find(node, direction)?, factor));
                let equation = self.map.along(&terms.into_iter().filter_map(placed).collect());
                self.eliminate(equation, Role::Tied);
            }
        }
    }

    /// Solves `equation` = 0 for one free coordinate, the last of those with a plain factor. One that has
    /// none only repeats what the supports and the other equations say.
    fn eliminate(&mut self, mut equation: Sum, role: Role) {
        let free = equation.iter().filter(|(at, _)| self.roles[*at] == Role::Free);
        let cost = |(at, factor): &(usize, &Formula)| {
            (factor.as_fraction().is_none(), factor.size(), Reverse(*at))
        };
        let Some((pivot, factor)) = free.min_by_key(cost) else { return };
        let multiplier = -factor.reciprocal();
        equation.remove(pivot);
        self.roles[pivot] = role;
        for row in &mut self.map.0 {
            if let Some(share) = row.remove(pivot) {
                row.add_multiple(&(share * &multiplier), &equation);
            }
        }
    }
}
