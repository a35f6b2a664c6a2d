//! Numbering: every direction of every node as a sum of independent coordinates.
//!
//! Supports, skew axes, constraints and held directions are all the one linear map u = C·x, so
//! they combine freely and exactly. The work is done on *slots*: a node's directions in its
//! support's axes, which lie where its global directions do in a vector over all nodes.

mod eliminate;
mod hold;
mod map;

use std::ops::Range;

use hashbrown::HashMap;

use super::deformation::Deformations;
use crate::diagnostic::listing;
use crate::vector::{self, Vec3};
use crate::{Diagnostic, Direction, Error, Model, Node};
use map::{Map, Terms};

/// What a slot is to the system of equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Free,
    Restrained,
    Held,
    /// A constraint makes it a sum of others.
    Follows,
}

/// One independent motion of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Coordinate {
    /// The node's position in the model.
    pub node: usize,
    /// Its direction: a global one, unless it has an `axis`.
    pub direction: Direction,
    /// The global unit vector it runs along or turns about, at a skew support or beside a held
    /// direction that is oblique.
    pub axis: Option<Vec3>,
}

impl Coordinate {
    /// The global unit vector it runs along or turns about.
    pub fn vector(&self) -> Vec3 {
        self.axis.unwrap_or_else(|| vector::unit(self.direction.axis()))
    }

    /// Its value when its node moves by `ux` to `rz`.
    pub fn of(&self, motion: [f64; 6]) -> f64 {
        let (along, about) = vector::split(motion);
        vector::dot(self.vector(), if self.direction.is_rotation() { about } else { along })
    }
}

/// The independent coordinates of a model, and each node's directions as sums of them. The free
/// ones come first, then the restrained ones, then those held at zero because nothing stiffens them.
pub struct Reduction {
    map: Map,
    /// The node and direction of each coordinate.
    places: Vec<(u32, Direction)>,
    axes: HashMap<u32, Vec3>,
    free: usize,
    restrained: usize,
    /// Where each node's directions start among the rows of the map.
    first_dof: Vec<u32>,
    /// Sums of restrained coordinates that a constraint needs to be zero, with its position.
    conditions: Vec<(usize, Terms)>,
}

impl Reduction {
    pub(crate) fn new(model: &Model, deformations: &Deformations) -> Result<Self, Error> {
        gusset_solver::memory::require("the numbering", 128 * model.dof_count() as u64)?;
        let places: Vec<(u32, Direction)> = model
            .nodes()
            .flat_map(|node| node.directions().iter().map(move |d| (node.index() as u32, d)))
            .collect();
        let (mut roles, mut axes) = (vec![Role::Free; places.len()], HashMap::new());
        for support in model.supports() {
            let node = model.node_at(support.node);
            for (slot, direction) in node.dofs().zip(node.directions().iter()) {
                if support.fixed.contains(direction) {
                    roles[slot] = Role::Restrained;
                }
                let turned = support.axes.map(|axes| axes.0[direction.axis()]);
                axes.extend(
                    turned
                        .filter(|axis| *axis != vector::unit(direction.axis()))
                        .map(|axis| (slot as u32, axis)),
                );
            }
        }
        let mut slots = Slots { map: Map::of_support_axes(model), places, roles, axes };
        let conditions = eliminate::apply_constraints(model, &mut slots, &deformations.turns);
        hold::hold_unstiffened(model, deformations, &mut slots)?;
        Ok(slots.numbered(model, conditions))
    }

    /// The positions of the free coordinates: the unknowns.
    pub fn free(&self) -> Range<usize> {
        0..self.free
    }

    /// The positions of the coordinates that supports fix.
    pub fn restrained(&self) -> Range<usize> {
        self.free..self.free + self.restrained
    }

    /// The positions of the coordinates held at zero because nothing stiffens or loads them.
    pub fn held(&self) -> Range<usize> {
        self.free + self.restrained..self.places.len()
    }

    /// The coordinate at a position.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn coordinate(&self, index: usize) -> Coordinate {
        let (node, direction) = self.places[index];
        let axis =
            if self.axes.is_empty() { None } else { self.axes.get(&(index as u32)).copied() };
        Coordinate { node: node as usize, direction, axis }
    }

    /// A global direction of a node as a sum: the position of each coordinate, and its factor.
    pub fn terms(
        &self,
        node: Node<'_>,
        direction: Direction,
    ) -> impl Iterator<Item = (usize, f64)> {
        let dof = node
            .directions()
            .position(direction)
            .map(|at| self.first_dof[node.index()] as usize + at);
        dof.into_iter()
            .flat_map(|dof| self.row(dof))
            .map(|&(index, factor)| (index as usize, factor))
    }

    #[inline]
    pub(crate) fn row(&self, dof: usize) -> &[(u32, f64)] {
        self.map.row(dof)
    }

    /// u = C·x. Coordinates beyond the end of `x` are zero.
    pub(crate) fn expand(&self, x: &[f64]) -> Vec<f64> {
        self.map.times(x)
    }

    /// Cᵀ·f: the force on each coordinate.
    pub(crate) fn contract(&self, forces: &[f64]) -> Vec<f64> {
        self.map.transposed_times(forces, self.places.len())
    }

    /// The restrained coordinate of a node in a direction of its support.
    pub(crate) fn restrained_at(&self, node: usize, direction: Direction) -> Option<usize> {
        let found = self.places[self.restrained()].binary_search(&(node as u32, direction));
        found.ok().map(|at| self.free + at)
    }

    /// How many independent ties join motions that supports already hold.
    pub(crate) fn redundant_ties(&self) -> usize {
        self.conditions.len()
    }

    /// The first constraint that these values of the coordinates contradict.
    pub(crate) fn contradicted(&self, x: &[f64]) -> Option<usize> {
        self.conditions.iter().find_map(|(constraint, terms)| {
            let parts = terms.iter().map(|&(index, factor)| factor * x[index as usize]);
            (parts.clone().sum::<f64>().abs() > 1e-9 * parts.map(f64::abs).sum::<f64>())
                .then_some(*constraint)
        })
    }

    pub(crate) fn warnings(&self, model: &Model) -> Vec<Diagnostic> {
        let mut warnings = Vec::from_iter(hold::warning(model, self));
        let mut doubled: Vec<usize> = self.conditions.iter().map(|condition| condition.0).collect();
        doubled.dedup();
        if let Some(&first) = doubled.first() {
            let numbers: Vec<String> = doubled.iter().map(|at| (at + 1).to_string()).collect();
            let message = format!(
                "the supports tied by {} already hold the tied motion, so statics cannot share the reaction among them",
                listing("constraint", &numbers)
            );
            let hint = "their sum is right, but the tie is taken to carry none of it";
            warnings.push(
                Diagnostic::new("shared-reaction", message)
                    .with_hint(hint)
                    .at(first)
                    .at("constraints"),
            );
        }
        warnings
    }
}

/// The numbering while it is being worked out.
struct Slots {
    /// Global directions in terms of the slots that do not follow others.
    map: Map,
    places: Vec<(u32, Direction)>,
    roles: Vec<Role>,
    /// The axes of the slots that are not along a global one.
    axes: HashMap<u32, Vec3>,
}

impl Slots {
    fn numbered(mut self, model: &Model, mut conditions: Vec<(usize, Terms)>) -> Reduction {
        let (mut number, mut places) =
            (vec![0; self.roles.len()], Vec::with_capacity(self.roles.len()));
        let counts = [Role::Free, Role::Restrained, Role::Held].map(|role| {
            let before = places.len();
            for slot in (0..self.roles.len()).filter(|slot| self.roles[*slot] == role) {
                number[slot] = places.len() as u32;
                places.push(self.places[slot]);
            }
            places.len() - before
        });
        let in_conditions = conditions.iter_mut().flat_map(|condition| &mut condition.1);
        self.map
            .terms_mut()
            .iter_mut()
            .chain(in_conditions)
            .for_each(|term| term.0 = number[term.0 as usize]);
        let independent =
            self.axes.into_iter().filter(|(slot, _)| self.roles[*slot as usize] != Role::Follows);
        Reduction {
            axes: independent.map(|(slot, axis)| (number[slot as usize], axis)).collect(),
            map: self.map,
            places,
            free: counts[0],
            restrained: counts[1],
            first_dof: model.first_dof.clone(),
            conditions,
        }
    }
}
