//! Which directions each node has.

use super::Model;
use super::loading::Loading;
use crate::numerics::disjoint::DisjointSets;
use crate::{Action, Diagnostic, Direction, Directions, Support, Tie};

impl Model {
    /// A node has the directions that its elements use. Springs, constraints and loads add theirs,
    /// so that none of them is dropped: a load that nothing resists then shows as a mechanism.
    pub(super) fn node_directions(&self, loading: &Loading) -> Result<Vec<Directions>, Diagnostic> {
        let mut sets = vec![Directions::NONE; self.positions.len()];
        self.segments().for_each(|element| {
            let inner = element.inner();
            for (at, node) in element.node_indices().iter().enumerate() {
                sets[*node as usize] |= inner.directions(at);
            }
        });
        for load in &loading.loads {
            let (Action::Force(nodes, values) | Action::Settlement(nodes, values)) = &load.action
            else {
                continue;
            };
            for &node in nodes {
                let support = self
                    .node_at(node)
                    .support()
                    .filter(|_| matches!(load.action, Action::Settlement(..)));
                let used = nonzero(*values);
                sets[node] |= support.map_or(used, |support| in_global_axes(support, used));
            }
        }
        for support in &self.supports {
            sets[support.node] |= in_global_axes(support, support.sprung());
        }
        loop {
            self.add_tied(&mut sets);
            let mut widened = false;
            for support in self.supports.iter().filter(|support| support.axes.is_some()) {
                let closed = self.closed_under_axes(support, sets[support.node])?;
                widened |= std::mem::replace(&mut sets[support.node], closed) != closed;
            }
            if !widened {
                return Ok(sets);
            }
        }
    }

    /// Rigidly linked nodes can all turn, and share whatever translations any of them has.
    fn add_tied(&self, sets: &mut [Directions]) {
        if self.constraints.is_empty() {
            return;
        }
        let mut bodies = DisjointSets::new(sets.len());
        for constraint in &self.constraints {
            let mut tied = constraint.directions(self.up()) & self.space.directions();
            if constraint.tie == Tie::Rigid {
                tied = tied & Directions::ROTATIONS;
                constraint.nodes.iter().for_each(|node| bodies.join(constraint.nodes[0], *node));
            }
            constraint.nodes.iter().for_each(|node| sets[*node] |= tied);
        }
        let roots: Vec<usize> = (0..sets.len()).map(|node| bodies.root(node)).collect();
        for (node, &root) in roots.iter().enumerate() {
            let own = sets[node];
            sets[root] |= own;
        }
        for (node, &root) in roots.iter().enumerate() {
            sets[node] = sets[root];
        }
    }

    /// Adds the directions that a support's axes mix with those in `set`, so that the node has the
    /// same directions in either axes.
    fn closed_under_axes(
        &self,
        support: &Support,
        set: Directions,
    ) -> Result<Directions, Diagnostic> {
        // Each round adds at least one of at most two missing axes.
        let closed = (0..2).fold(set, |set, _| set | in_global_axes(support, set));
        let added = (closed - set) & Directions::TRANSLATIONS;
        let translations = closed & Directions::TRANSLATIONS;
        let oblique =
            translations.iter().any(|direction| nonzero(support.along(direction)).len() > 1);
        let fixed = support.fixed & translations;
        if added.is_empty() || !oblique || fixed.is_empty() || fixed == translations {
            return Ok(closed);
        }
        let message = format!(
            "it is inclined, but no element at its node works in {added}, so it would hold nothing"
        );
        Err(Diagnostic::invalid(message)
            .with_hint("use `frame` elements, which carry axial force")
            .in_entry("supports", "support", self.node_ids.get(support.node)))
    }

    pub(super) fn set_directions(&mut self, sets: Vec<Directions>) {
        let ends = sets.iter().scan(0, |total, set| {
            *total += set.len() as u32;
            Some(*total)
        });
        self.first_dof = std::iter::once(0).chain(ends).collect();
        self.directions = sets;
    }
}

fn nonzero(values: [f64; 6]) -> Directions {
    Direction::ALL.into_iter().filter(|direction| values[direction.index()] != 0.0).collect()
}

/// The global directions that some of a support's directions have a part in.
fn in_global_axes(support: &Support, local: Directions) -> Directions {
    local.iter().fold(Directions::NONE, |set, direction| set | nonzero(support.along(direction)))
}
