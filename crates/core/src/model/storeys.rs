//! The storeys of a building, found from its upright members.

use std::collections::BTreeMap;

use super::Model;
use crate::{Body, Directions, ElementRef, Space, vector};

/// A bar is upright if it leans by no more than this. Codes' imperfections reach about 1/200.
const PLUMB: f64 = 1.0 / 50.0;
/// The same for a member that bends, which may be a raking column: tan 30°.
const RAKE: f64 = 0.577_351;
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
    /// Its storeys, from the lowest. A column runs from one floor to the next, within 30° of upright if it
    /// bends, and a floor is any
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
        // The upright members by the node at the foot of each, and how many reach each node from below.
        let mut rising: BTreeMap<usize, Vec<(usize, bool)>> = BTreeMap::new();
        let mut arriving = vec![0_u32; is_floor.len()];
        for segment in self.segments() {
            match self.foot_and_head(segment) {
                Some([foot, head]) => {
                    rising.entry(foot).or_default().push((head, bends(segment)));
                    arriving[head] += 1;
                }
                None => segment.nodes().for_each(|node| is_floor[node.index()] = true),
            }
        }
        // The one member that carries a column on from a node which is only a splice.
        let spliced = |node: usize| match rising.get(&node).map(Vec::as_slice) {
            Some(&[only]) if arriving[node] == 1 && !is_floor[node] => Some(only),
            _ => None,
        };
        let level = |node: usize| (height(node) / (SAME_LEVEL * self.size)).round() as i64;
        let mut storeys = BTreeMap::new();
        let feet = rising.iter().filter(|(foot, _)| spliced(**foot).is_none());
        for (foot, &(mut head, mut is_framed)) in
            feet.flat_map(|(foot, all)| all.iter().map(|it| (*foot, it)))
        {
            while let Some((next, bends)) = spliced(head) {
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
        let lean = if bends(segment) { RAKE } else { PLUMB };
        (vector::norm(span) < lean * rise.abs()).then_some(if rise > 0.0 { [i, j] } else { [j, i] })
    }
}

fn bends(member: ElementRef<'_>) -> bool {
    !(member.local_directions(0) & Directions::BENDING).is_empty()
}
