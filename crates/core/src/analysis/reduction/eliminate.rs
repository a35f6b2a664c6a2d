//! Constraints by Gaussian elimination: each equation makes one free slot a sum of others.

use hashbrown::HashMap;

use super::map::{Map, Terms, merged, substituted};
use super::{Role, Slots};
use crate::matrix::largest;
use crate::{Constraint, Direction, Model, Node, Tie, vector};

/// Applies every constraint. Returns the equations that tie only restrained slots, each with the
/// position of its constraint: settlements must satisfy them.
pub(super) fn apply_constraints(
    model: &Model,
    slots: &mut Slots,
    turns: &[bool],
) -> Vec<(usize, Terms)> {
    let (mut followers, mut conditions) = (Followers::default(), Vec::new());
    // The conditions go through an elimination of their own, which drops those that repeat others.
    let mut tied = Followers::default();
    for (at, constraint) in model.constraints().iter().enumerate() {
        for follower in constraint.nodes[1..].iter().map(|node| model.node_at(*node)) {
            for direction in (constraint.directions(model.up()) & follower.directions()).iter() {
                let equation = followers
                    .resolved(&equation(model, &slots.map, constraint, follower, direction));
                // A rotation's factor is a length. Over the model's size it compares with the rest.
                let weight = |term: &(u32, f64)| {
                    term.1.abs() / if turns[term.0 as usize] { model.size } else { 1.0 }
                };
                let heaviest = largest(equation.iter().map(weight));
                let free =
                    equation.iter().filter(|term| slots.roles[term.0 as usize] == Role::Free);
                // The follower's own slot is the natural pivot, unless its factor is very small.
                let merit = |term: &&(u32, f64)| {
                    weight(term)
                        * if follower.dofs().contains(&(term.0 as usize)) { 1e3 } else { 1.0 }
                };
                let pivot = free
                    .filter(|term| weight(term) > 1e-10 * heaviest)
                    .max_by(|a, b| merit(a).total_cmp(&merit(b)));
                if let Some(&pivot) = pivot {
                    followers.add(&equation, pivot);
                    slots.roles[pivot.0 as usize] = Role::Follows;
                    continue;
                }
                let restrained: Terms = equation
                    .into_iter()
                    .filter(|term| slots.roles[term.0 as usize] == Role::Restrained)
                    .collect();
                let remainder = tied.resolved(&restrained);
                if let Some(&pivot) =
                    remainder.iter().max_by(|a, b| weight(a).total_cmp(&weight(b)))
                {
                    tied.add(&remainder, pivot);
                    conditions.push((at, restrained));
                }
            }
        }
    }
    if !followers.0.is_empty() {
        for slot in (0..slots.roles.len()).filter(|slot| slots.roles[*slot] == Role::Follows) {
            followers.update(slot as u32);
        }
        slots.map.substitute(|slot| followers.0.get(&slot));
    }
    conditions
}

/// u_follower − u_leader − θ_leader × r = 0 in one direction, in terms of slots.
fn equation(
    model: &Model,
    map: &Map,
    constraint: &Constraint,
    follower: Node<'_>,
    direction: Direction,
) -> Terms {
    let leader = model.node_at(constraint.nodes[0]);
    let mut terms = Terms::new();
    let mut add = |node: Node<'_>, direction: Direction, factor: f64| {
        let row = node.dof(direction).map_or(&[][..], |dof| map.row(dof));
        terms.extend(row.iter().map(|term| (term.0, factor * term.1)));
    };
    add(follower, direction, 1.0);
    add(leader, direction, -1.0);
    if !direction.is_rotation() && !matches!(constraint.tie, Tie::Equal(_)) {
        // An arm that is only the round-off of the coordinates must not lock a rotation.
        let noise = 1e-13 * largest(follower.position().into_iter().chain(leader.position()));
        let arm = vector::sub(follower.position(), leader.position())
            .map(|part| if part.abs() > noise { part } else { 0.0 });
        for turn in constraint.directions(model.up()).iter().filter(|turn| turn.is_rotation()) {
            add(leader, turn, -vector::cross(vector::unit(turn.axis()), arm)[direction.axis()]);
        }
    }
    merged(terms)
}

/// The sum that each following slot equals. A sum may name slots that became followers after it
/// was written; it is brought up to date when next used, which keeps long chains near-linear.
#[derive(Default)]
struct Followers(HashMap<u32, Terms>);

impl Followers {
    /// Solves `equation` = 0 for one of its terms.
    fn add(&mut self, equation: &[(u32, f64)], (pivot, factor): (u32, f64)) {
        let others = equation.iter().filter(|term| term.0 != pivot);
        self.0.insert(pivot, others.map(|term| (term.0, -term.1 / factor)).collect());
    }

    /// `terms` with no follower in them.
    fn resolved(&mut self, terms: &[(u32, f64)]) -> Terms {
        terms.iter().for_each(|term| self.update(term.0));
        substituted(terms, |slot| self.0.get(&slot))
    }

    fn is_stale(&self, slot: u32) -> bool {
        self.0.get(&slot).is_some_and(|terms| terms.iter().any(|term| self.0.contains_key(&term.0)))
    }

    /// Depth first, on a stack of its own, since a chain can be as long as the model.
    fn update(&mut self, slot: u32) {
        let mut pending = Vec::from_iter(Some(slot).filter(|slot| self.is_stale(*slot)));
        while let Some(&slot) = pending.last() {
            match self.0[&slot].iter().find(|term| self.is_stale(term.0)) {
                Some(inner) => pending.push(inner.0),
                None => {
                    let terms = substituted(&self.0[&slot], |inner| self.0.get(&inner));
                    self.0.insert(slot, terms);
                    pending.pop();
                }
            }
        }
    }
}
