//! Thinning of a separator by one-sided Fiduccia–Mattheyses passes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cut::{Side, Tally};
use super::part::Part;

/// A bound on the time for a cut that keeps improving a little.
const MOST_PASSES: usize = 12;

/// A step in a cut goes only when all of it does, so a pass allows losing moves: as many in a row
/// as half the separator's nodes, within these limits.
const FEWEST_LOSING_MOVES: usize = 4;
const MOST_LOSING_MOVES: usize = 400;

/// Improves the cut in `sides`, until a pass towards each side has gained nothing.
pub(super) fn refine(part: &Part, sides: &mut [Side]) {
    let weights = part.weights_by_side(sides);
    let separator =
        (0..part.len() as u32).filter(|&node| sides[node as usize] == Side::Separator).collect();
    let mut cut = Refinement { part, sides, weights, separator, gains: vec![0; part.len()] };
    let mut towards = weights.lighter();
    let mut last_pass_gained = true;
    for _ in 0..MOST_PASSES {
        let gained = cut.pass(towards);
        if !gained && !last_pass_gained {
            break;
        }
        last_pass_gained = gained;
        towards = towards.opposite();
    }
}

struct Refinement<'a> {
    part: &'a Part,
    sides: &'a mut [Side],
    weights: Tally,
    separator: Vec<u32>,
    /// The weight that the separator would lose if this node left it.
    gains: Vec<i32>,
}

/// A separator node that could move. The greatest gain goes first, and then the lowest node.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    gain: i32,
    node: Reverse<u32>,
}

/// What is needed to undo a move.
struct Move {
    node: u32,
    from: Side,
}

impl Refinement<'_> {
    /// Moves separator nodes `towards` one side, the most gainful first, each pulling its
    /// neighbours on the far side into the separator. Keeps the best cut seen, and says if it is new.
    fn pass(&mut self, towards: Side) -> bool {
        let (part, far_side) = (self.part, towards.opposite());
        let mut candidates = BinaryHeap::with_capacity(2 * self.separator.len());
        for index in 0..self.separator.len() {
            candidates.push(self.appraise(self.separator[index], far_side));
        }
        let patience = (self.separator.len() / 2).clamp(FEWEST_LOSING_MOVES, MOST_LOSING_MOVES);
        let mut moves = Vec::new();
        let mut least_cost = self.weights.cost();
        let (mut moves_to_keep, mut losing_moves) = (0, 0);
        while let Some(Candidate { gain, node: Reverse(node) }) = candidates.pop() {
            // A node is queued again whenever its gain changes, so this entry may be stale.
            if self.sides[node as usize] != Side::Separator || gain != self.gains[node as usize] {
                continue;
            }
            moves.push(self.move_to(node, towards));
            for &pulled in &part.links[node as usize] {
                if self.sides[pulled as usize] != far_side {
                    continue;
                }
                // Its other neighbours in the separator no longer have to pull it in.
                for &other in &part.links[pulled as usize] {
                    if self.sides[other as usize] == Side::Separator {
                        let gain = &mut self.gains[other as usize];
                        *gain += i32::from(part.weights[pulled as usize]);
                        candidates.push(Candidate { gain: *gain, node: Reverse(other) });
                    }
                }
                moves.push(self.move_to(pulled, Side::Separator));
                candidates.push(self.appraise(pulled, far_side));
            }
            losing_moves += 1;
            if self.weights.cost() < least_cost {
                least_cost = self.weights.cost();
                (moves_to_keep, losing_moves) = (moves.len(), 0);
            } else if losing_moves > patience {
                break;
            }
        }
        for undone in moves.drain(moves_to_keep..).rev() {
            self.move_to(undone.node, undone.from);
        }
        let pulled_in = moves.iter().filter(|kept| kept.from == far_side);
        self.separator.extend(pulled_in.map(|kept| kept.node));
        self.separator.retain(|&node| self.sides[node as usize] == Side::Separator);
        moves_to_keep > 0
    }

    /// Works out a separator node's gain: its own weight, less that of its neighbours on the
    /// `far_side`, which would take its place.
    fn appraise(&mut self, node: u32, far_side: Side) -> Candidate {
        let weight = |node: u32| i32::from(self.part.weights[node as usize]);
        // A product, because a branch here would be unpredictable.
        let pulled =
            |&other: &u32| i32::from(self.sides[other as usize] == far_side) * weight(other);
        let gain = weight(node) - self.part.links[node as usize].iter().map(pulled).sum::<i32>();
        self.gains[node as usize] = gain;
        Candidate { gain, node: Reverse(node) }
    }

    fn move_to(&mut self, node: u32, side: Side) -> Move {
        let from = std::mem::replace(&mut self.sides[node as usize], side);
        let weight = usize::from(self.part.weights[node as usize]);
        self.weights[from] -= weight;
        self.weights[side] += weight;
        Move { node, from }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_separator_three_rows_thick_is_thinned_to_one() {
        let part = Part::whole(&Example::grid(9, 4));
        let side = |node: usize| match node / 4 {
            0..=2 => Side::Left,
            3..=5 => Side::Separator,
            _ => Side::Right,
        };
        let mut sides: Vec<Side> = (0..part.len()).map(side).collect();
        refine(&part, &mut sides);
        assert!(part.is_separated_by(&sides));
        assert_eq!(part.weights_by_side(&sides), Tally::new(16, 16, 4));
    }
}
