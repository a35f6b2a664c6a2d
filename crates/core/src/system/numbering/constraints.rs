//! Constraints by Gaussian elimination: each equation makes one free coordinate a sum of others.
//! This is the master–slave method, with the slave chosen by pivoting.

use hashbrown::HashMap;

use super::arms::Tied;
use super::map::{Map, Share, Sum, collected, substituted};
use super::{Draft, RedundantTie, Role};
use crate::numerics::largest;
use crate::{Constraint, Direction, Model, Node, Tie, vector};

/// A term below this fraction of the largest in its equation is round-off, and cannot be a pivot.
const NEGLIGIBLE_TERM: f64 = 1e-10;
/// The follower's own coordinate is the natural pivot, unless another's factor is this much larger.
const PREFERENCE_FOR_FOLLOWER: f64 = 1e3;
/// A part of a rigid arm below this fraction of the coordinates is their round-off, and must not
/// lock a rotation.
const COORDINATE_ROUND_OFF: f64 = 1e-13;

/// Applies every constraint, and returns the equations that made a coordinate follow (if any constraint
/// is rigid) and those that tie only restrained coordinates.
pub(super) fn apply(model: &Model, draft: &mut Draft) -> (Vec<Tied>, Vec<RedundantTie>) {
    let has_arms = model.constraints().iter().any(|constraint| constraint.tie == Tie::Rigid);
    let mut tied = Vec::new();
    let mut elimination = Elimination {
        model,
        draft,
        followers: Followers::default(),
        restrained_followers: Followers::default(),
        redundant: Vec::new(),
    };
    for (at, constraint) in model.constraints().iter().enumerate() {
        for follower in constraint.nodes[1..].iter().map(|node| model.node_at(*node)) {
            for direction in (constraint.directions(model.up()) & follower.directions()).iter() {
                let map = &elimination.draft.map;
                let equation = equation(model, map, constraint, follower, direction);
                if let Some(pivot) = elimination.add(&equation, at, follower).filter(|_| has_arms) {
                    tied.push(Tied {
                        constraint: at,
                        follower: follower.index(),
                        direction,
                        equation,
                        pivot,
                    });
                }
            }
        }
    }
    let Elimination { followers, redundant, .. } = elimination;
    followers.substitute_in(draft);
    (tied, redundant)
}

struct Elimination<'a> {
    model: &'a Model,
    draft: &'a mut Draft,
    followers: Followers,
    /// The redundant ties go through an elimination of their own, which drops those that repeat others.
    restrained_followers: Followers,
    redundant: Vec<RedundantTie>,
}

impl Elimination<'_> {
    /// The size of a term. A rotation's factor is a length, and over the lever it compares with the rest.
    fn size(&self, share: &Share) -> f64 {
        share.factor.abs() / self.model.lever(self.draft.places[share.index()].direction)
    }

    fn has_role(&self, share: &Share, role: Role) -> bool {
        self.draft.roles[share.index()] == role
    }

    /// Takes in `equation` = 0, which the constraint at position `constraint` asks of `follower`.
    /// Returns the coordinate that it makes follow, if any.
    fn add(&mut self, equation: &[Share], constraint: usize, follower: Node<'_>) -> Option<u32> {
        let equation = self.followers.resolved(equation);
        if let Some(pivot) = self.free_pivot(&equation, follower) {
            self.followers.add(&equation, pivot);
            self.draft.roles[pivot.index()] = Role::Follows;
            return Some(pivot.coordinate);
        }
        let restrained: Sum =
            equation.into_iter().filter(|share| self.has_role(share, Role::Restrained)).collect();
        let remainder = self.restrained_followers.resolved(&restrained);
        if let Some(&pivot) = remainder.iter().max_by(|a, b| self.size(a).total_cmp(&self.size(b)))
        {
            self.restrained_followers.add(&remainder, pivot);
            self.redundant.push(RedundantTie { constraint, equation: restrained });
        }
        None
    }

    fn free_pivot(&self, equation: &[Share], follower: Node<'_>) -> Option<Share> {
        let least = NEGLIGIBLE_TERM * largest(equation.iter().map(|share| self.size(share)));
        let merit = |share: &Share| {
            let is_own = follower.dofs().contains(&share.index());
            self.size(share) * if is_own { PREFERENCE_FOR_FOLLOWER } else { 1.0 }
        };
        let is_candidate =
            |share: &Share| self.has_role(share, Role::Free) && self.size(share) > least;
        equation.iter().copied().filter(is_candidate).max_by(|a, b| merit(a).total_cmp(&merit(b)))
    }
}

/// u_follower − u_leader − θ_leader × r, in one direction. An `equal` constraint has no last term.
fn equation(
    model: &Model,
    map: &Map,
    constraint: &Constraint,
    follower: Node<'_>,
    direction: Direction,
) -> Sum {
    let leader = model.node_at(constraint.nodes[0]);
    let mut sum = Sum::new();
    let mut add = |node: Node<'_>, direction: Direction, factor: f64| {
        let row = node.dof(direction).map_or(&[][..], |dof| map.row(dof));
        sum.extend(row.iter().map(|share| share.times(factor)));
    };
    add(follower, direction, 1.0);
    add(leader, direction, -1.0);
    if !direction.is_rotation() && !matches!(constraint.tie, Tie::Equal(_)) {
        let coordinates = follower.position().into_iter().chain(leader.position());
        let round_off = COORDINATE_ROUND_OFF * largest(coordinates);
        let arm = vector::sub(follower.position(), leader.position())
            .map(|part| if part.abs() > round_off { part } else { 0.0 });
        for rotation in constraint.directions(model.up()).iter().filter(|d| d.is_rotation()) {
            let motion = vector::cross(vector::unit(rotation.axis()), arm);
            add(leader, rotation, -motion[direction.axis()]);
        }
    }
    collected(sum)
}

/// The sum that each follower equals. A sum may name coordinates that became followers after it
/// was written; it is brought up to date when next used, which keeps long chains near-linear.
#[derive(Default)]
pub(super) struct Followers {
    sums: HashMap<u32, Sum>,
}

impl Followers {
    /// Solves `equation` = 0 for one of its terms.
    pub fn add(&mut self, equation: &[Share], pivot: Share) {
        let others = equation.iter().filter(|share| share.coordinate != pivot.coordinate);
        let solved = others.map(|share| Share { factor: -share.factor / pivot.factor, ..*share });
        self.sums.insert(pivot.coordinate, solved.collect());
    }

    /// `sum` with no follower in it.
    pub fn resolved(&mut self, sum: &[Share]) -> Sum {
        sum.iter().for_each(|share| self.update(share.coordinate));
        substituted(sum, |coordinate| self.sums.get(&coordinate))
    }

    /// Takes the followers out of the map.
    pub fn substitute_in(mut self, draft: &mut Draft) {
        if self.sums.is_empty() {
            return;
        }
        for follower in (0..draft.roles.len()).filter(|at| draft.roles[*at] == Role::Follows) {
            self.update(follower as u32);
        }
        draft.map.substitute(|coordinate| self.sums.get(&coordinate));
    }

    /// Whether it is a follower whose sum names another.
    fn is_stale(&self, coordinate: u32) -> bool {
        let names_follower = |share: &Share| self.sums.contains_key(&share.coordinate);
        self.sums.get(&coordinate).is_some_and(|sum| sum.iter().any(names_follower))
    }

    /// Depth first, on a stack of its own, since a chain can be as long as the model.
    fn update(&mut self, coordinate: u32) {
        if !self.is_stale(coordinate) {
            return;
        }
        let mut pending = vec![coordinate];
        while let Some(&follower) = pending.last() {
            let sum = &self.sums[&follower];
            if let Some(stale) = sum.iter().find(|share| self.is_stale(share.coordinate)) {
                pending.push(stale.coordinate);
            } else {
                let resolved = substituted(sum, |inner| self.sums.get(&inner));
                self.sums.insert(follower, resolved);
                pending.pop();
            }
        }
    }
}
