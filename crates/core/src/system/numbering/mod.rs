//! Numbering: every direction of every node as a sum of independent coordinates.
//!
//! Supports, skew axes, constraints, inextensible members and held directions are all the one linear map u = C·x, so
//! they combine freely and exactly.

mod arms;
mod constraints;
mod inextensible;
mod map;
mod normal_equations;
mod unstiffened;

use std::ops::Range;

use hashbrown::HashMap;

pub(crate) use arms::{RigidArms, stiffness_of_arms, with_bent_arms};
pub(crate) use inextensible::{AxialForces, Imposed, InextensibleMembers};
pub(crate) use map::Share;

use super::deformation::Deformations;
use crate::vector::{self, Vec3};
use crate::{Direction, Directions, Error, Model, Node};
use map::{Map, Sum};

/// Settlements that satisfy a constraint to this fraction of their size do not contradict it.
const AGREEMENT: f64 = 1e-9;
/// An upper bound on the memory that numbering needs for each direction.
const BYTES_PER_DOF: u64 = 128;

/// What a coordinate is to the system of equations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Free,
    Restrained,
    /// Nothing stiffens it, so it is held at zero.
    Held,
    /// A constraint or an inextensible member makes it a sum of others.
    Follows,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    node: u32,
    direction: Direction,
}

/// An equation of a constraint that ties only motions which supports already hold.
struct RedundantTie {
    /// The constraint's position in the model.
    constraint: usize,
    /// A sum of restrained coordinates, which settlements must leave at zero.
    equation: Sum,
}

/// The rigid restraints that the numbering leaves out, because they can part or have parted.
#[derive(Default)]
pub(crate) struct Loosened {
    /// The fixed directions to leave free, for each support. It may stop short.
    pub supports: Vec<Directions>,
    /// The inextensible elements to leave untied, in order.
    pub elements: Vec<usize>,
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
    places: Vec<Place>,
    /// The axes of the coordinates that are not along a global one.
    axes: HashMap<u32, Vec3>,
    free: usize,
    restrained: usize,
    /// Where each node's directions start among the rows of the map.
    first_dof: Vec<u32>,
    redundant_ties: Vec<RedundantTie>,
    /// The other equations of the constraints. They are kept only if one is `rigid`.
    tied: Vec<arms::Tied>,
    /// Absent if no member holds its nodes apart.
    pub(crate) inextensible: Option<InextensibleMembers>,
}

impl Reduction {
    pub(crate) fn new(model: &Model, deformations: &Deformations) -> Result<Self, Error> {
        Self::loosened(model, deformations, &Loosened::default())
    }

    pub(crate) fn loosened(
        model: &Model,
        deformations: &Deformations,
        loosened: &Loosened,
    ) -> Result<Self, Error> {
        gusset_solver::memory::require("the numbering", BYTES_PER_DOF * model.dof_count() as u64)?;
        let mut draft = Draft::of_supports(model, &loosened.supports);
        let (tied, redundant_ties) = constraints::apply(model, &mut draft);
        let inextensible = if deformations.has_inextensible {
            InextensibleMembers::eliminate(model, &loosened.elements, &mut draft)?
        } else {
            None
        };
        unstiffened::hold(model, deformations, &mut draft).map_err(|free| free.refusal(model))?;
        Ok(Self { tied, inextensible, ..draft.numbered(model, redundant_ties) })
    }

    /// How many axial forces of inextensible members statics cannot find, with some fixed directions `freed`.
    pub(crate) fn redundant_members(model: &Model, freed: &[Directions]) -> Result<usize, Error> {
        let mut draft = Draft::of_supports(model, freed);
        constraints::apply(model, &mut draft);
        Ok(InextensibleMembers::eliminate(model, &[], &mut draft)?
            .map_or(0, |members| members.redundant_count()))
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
        let Place { node, direction } = self.places[index];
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
        dof.into_iter().flat_map(|dof| self.row(dof)).map(|share| (share.index(), share.factor))
    }

    /// Whether nothing decides a node's rotation in a direction, as at a joint where every member is
    /// hinged. The zero that it is held at is then no result.
    pub fn is_undetermined(&self, node: Node<'_>, direction: Direction) -> bool {
        let is_held = |(coordinate, _): (usize, f64)| self.held().contains(&coordinate);
        direction.is_rotation() && self.terms(node, direction).any(is_held)
    }

    #[inline]
    pub(crate) fn row(&self, dof: usize) -> &[Share] {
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
        let place = Place { node: node as u32, direction };
        self.places[self.restrained()].binary_search(&place).ok().map(|at| self.free + at)
    }

    /// For each independent tie between motions that supports already hold, its constraint.
    pub(crate) fn redundant_ties(&self) -> impl ExactSizeIterator<Item = usize> {
        self.redundant_ties.iter().map(|tie| tie.constraint)
    }

    /// The first constraint that these values of the coordinates contradict.
    pub(crate) fn contradicted(&self, x: &[f64]) -> Option<usize> {
        let is_contradicted = |tie: &&RedundantTie| {
            let terms = tie.equation.iter().map(|share| share.factor * x[share.index()]);
            terms.clone().sum::<f64>().abs() > AGREEMENT * terms.map(f64::abs).sum::<f64>()
        };
        self.redundant_ties.iter().find(is_contradicted).map(|tie| tie.constraint)
    }
}

/// The numbering while it is being worked out. It starts with one coordinate for each direction of
/// each node, in the same order but in the axes of the node's support.
struct Draft {
    /// Global directions in terms of the coordinates that do not follow others.
    map: Map,
    places: Vec<Place>,
    roles: Vec<Role>,
    axes: HashMap<u32, Vec3>,
}

impl Draft {
    fn of_supports(model: &Model, freed: &[Directions]) -> Self {
        let places_of = |node: Node<'_>| {
            let index = node.index() as u32;
            node.directions().iter().map(move |direction| Place { node: index, direction })
        };
        let places: Vec<Place> = model.nodes().flat_map(places_of).collect();
        let (mut roles, mut axes) = (vec![Role::Free; places.len()], HashMap::new());
        for (at, support) in model.supports().iter().enumerate() {
            let fixed = support.fixed - freed.get(at).copied().unwrap_or(Directions::NONE);
            let node = model.node_at(support.node);
            for (dof, direction) in node.dofs().zip(node.directions().iter()) {
                if fixed.contains(direction) {
                    roles[dof] = Role::Restrained;
                }
                let turned = support.axes.map(|axes| axes.0[direction.axis()]);
                if let Some(axis) = turned.filter(|axis| *axis != vector::unit(direction.axis())) {
                    axes.insert(dof as u32, axis);
                }
            }
        }
        Self { map: Map::of_support_axes(model), places, roles, axes }
    }

    /// Renumbers the coordinates: free, restrained and held, without those that follow others.
    fn numbered(mut self, model: &Model, mut redundant_ties: Vec<RedundantTie>) -> Reduction {
        let mut new_number = vec![0; self.roles.len()];
        let mut places = Vec::with_capacity(self.roles.len());
        let [free, restrained, _held] = [Role::Free, Role::Restrained, Role::Held].map(|role| {
            let before = places.len();
            for old in (0..self.roles.len()).filter(|old| self.roles[*old] == role) {
                new_number[old] = places.len() as u32;
                places.push(self.places[old]);
            }
            places.len() - before
        });
        let in_ties = redundant_ties.iter_mut().flat_map(|tie| &mut tie.equation);
        for share in self.map.shares_mut().iter_mut().chain(in_ties) {
            share.coordinate = new_number[share.index()];
        }
        let independent =
            self.axes.into_iter().filter(|(old, _)| self.roles[*old as usize] != Role::Follows);
        Reduction {
            axes: independent.map(|(old, axis)| (new_number[old as usize], axis)).collect(),
            map: self.map,
            places,
            free,
            restrained,
            first_dof: model.first_dof.clone(),
            redundant_ties,
            tied: Vec::new(),
            inextensible: None,
        }
    }
}
