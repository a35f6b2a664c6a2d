//! The storeys of a building, found from its upright members.

use std::collections::{BTreeMap, BTreeSet};

use super::Model;
use crate::{Body, Directions, ElementRef, Space, vector};

/// A member is upright if it leans by no more than this. Codes' imperfections reach about 1/200.
const PLUMB: f64 = 1.0 / 50.0;
/// Heights within this fraction of the model's size are one level.
const SAME_LEVEL: f64 = 1e-6;

/// The columns that stand between two levels.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Storey {
    /// The height of their feet.
    pub bottom: f64,
    /// The height of their heads.
    pub top: f64,
    /// The positions in the model of the nodes at the foot and at the head of each.
    pub columns: Vec<[usize; 2]>,
    /// Whether any of them bends, unlike the verticals of a truss.
    pub is_framed: bool,
}

impl Model {
    /// Its storeys, from the lowest. A column runs upright from one floor to the next, and a floor is any
    /// node that has a support, a constraint, a mass or a member that is not upright.
    pub fn storeys(&self) -> Vec<Storey> {
        if self.space == Space::Line {
            return Vec::new();
        }
        let height = |node: usize| self.positions[node][self.up()];
        let mut is_floor: Vec<bool> = self.nodes().map(|node| node.support().is_some()).collect();
        let tied = self.constraints().iter().flat_map(|constraint| &constraint.nodes).copied();
        tied.chain(self.masses().iter().map(|mass| mass.node))
            .for_each(|node| is_floor[node] = true);
        // The upright members, by the node at the foot of each.
        let mut rising = BTreeMap::new();
        for segment in self.segments() {
            match self.foot_and_head(segment) {
                Some([foot, head]) => drop(rising.insert(foot, (head, bends(segment)))),
                None => segment.nodes().for_each(|node| is_floor[node.index()] = true),
            }
        }
        let heads: BTreeSet<usize> = rising.values().map(|(head, _)| *head).collect();
        let level = |node: usize| (height(node) / (SAME_LEVEL * self.size)).round() as i64;
        let mut storeys = BTreeMap::new();
        for (&foot, &(mut head, mut is_framed)) in &rising {
            if heads.contains(&foot) && !is_floor[foot] {
                continue;
            }
            while let Some(&(next, bends)) = rising.get(&head).filter(|_| !is_floor[head]) {
                (head, is_framed) = (next, is_framed || bends);
            }
            let (bottom, top) = (height(foot), height(head));
            let empty = Storey { bottom, top, columns: Vec::new(), is_framed };
            let storey = storeys.entry([level(head), level(foot)]).or_insert(empty);
            storey.columns.push([foot, head]);
            storey.is_framed |= is_framed;
        }
        storeys.into_values().collect()
    }

    /// `None` unless it is an upright member.
    fn foot_and_head(&self, segment: ElementRef<'_>) -> Option<[usize; 2]> {
        let (Body::Line(_), &[i, j]) = (segment.body(), segment.node_indices()) else {
            return None;
        };
        let (i, j) = (i as usize, j as usize);
        let mut span = vector::sub(self.positions[j], self.positions[i]);
        let rise = std::mem::take(&mut span[self.up()]);
        (vector::norm(span) < PLUMB * rise.abs()).then_some(if rise > 0.0 {
            [i, j]
        } else {
            [j, i]
        })
    }
}

fn bends(member: ElementRef<'_>) -> bool {
    !(member.local_directions(0) & Directions::BENDING).is_empty()
}
