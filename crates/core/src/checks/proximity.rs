//! Warns of geometry that looks joined but is not, and of nodes that nothing uses.

use rayon::prelude::*;

use crate::diagnostic::wording::{listing, shorten};
use crate::model::SAME_POINT;
use crate::numerics::disjoint::DisjointSets;
use crate::numerics::kd_tree::{Capsule, KdTree, Point};
use crate::{Body, Diagnostic, Model, Node, Tie, vector};

/// Things closer than this fraction of a member's length were meant to meet.
const NEAR: f64 = 1e-4;
/// How many places of each kind get a warning of their own.
const SHOWN: usize = 5;

pub(super) fn warnings(model: &Model) -> Vec<Diagnostic> {
    let nearby = Neighbourhood::new(model);
    let mut warnings = Vec::new();
    let unused = model.ids_of((0..nearby.reach.len()).filter(|node| !nearby.is_used(*node)));
    if let Some(first) = unused.first() {
        let message = format!("no element or constraint uses {}", listing("node", &unused));
        warnings.push(
            Diagnostic::new("unused-node", message)
                .at(first.as_str())
                .at("nodes")
                .with_nodes(unused),
        );
    }
    let coincident: Vec<_> =
        (0..nearby.reach.len()).into_par_iter().filter_map(|node| nearby.twin_of(node)).collect();
    summarise(&mut warnings, &coincident, |&(first, second)| {
        let nodes = model.ids_of([first, second]);
        Diagnostic::new(
            "coincident-nodes",
            format!("{} lie at the same point but are not joined", listing("node", &nodes)),
        )
        .with_hint("use one node for both, or tie them with a constraint")
        .at(nodes[1].as_str())
        .at("nodes")
        .with_nodes(nodes)
    });
    let touching: Vec<_> = (0..model.elements().len())
        .into_par_iter()
        .filter_map(|element| nearby.node_on(element))
        .collect();
    summarise(&mut warnings, &touching, |&(node, element)| {
        let (node, element) = (model.node_at(node).id(), model.element_at(element).id());
        let message = format!(
            "node {} lies on element {} but is not part of it",
            shorten(node),
            shorten(element)
        );
        Diagnostic::new("node-on-member", message)
            .with_hint("if they are meant to be joined, split the element at the node")
            .at(element)
            .at("elements")
            .with_nodes(vec![node.to_owned()])
    });
    warnings
}

fn summarise<T>(warnings: &mut Vec<Diagnostic>, places: &[T], warning: impl Fn(&T) -> Diagnostic) {
    warnings.extend(places.iter().take(SHOWN).map(&warning));
    if let Some(next) = places.get(SHOWN) {
        warnings.push(Diagnostic::new(
            warning(next).code(),
            format!("the same holds in {} more places", places.len() - SHOWN),
        ));
    }
}

struct Neighbourhood<'m> {
    model: &'m Model,
    /// The length of each node's shortest element; infinite if nothing uses the node.
    reach: Vec<f64>,
    /// Nodes joined by a rigid link, a hinge or an element of no length, share a label.
    joint: Vec<u32>,
    tree: KdTree,
}

impl<'m> Neighbourhood<'m> {
    fn new(model: &'m Model) -> Self {
        let count = model.nodes().len();
        let (mut reach, mut joints) = (vec![f64::INFINITY; count], DisjointSets::new(count));
        for element in model.elements() {
            for pair in element.node_indices().windows(2) {
                let (a, b) = (pair[0] as usize, pair[1] as usize);
                let mut length = vector::norm(vector::sub(model.positions[a], model.positions[b]));
                if length <= SAME_POINT * model.size {
                    joints.join(a, b);
                    length = model.size;
                }
                (reach[a], reach[b]) = (reach[a].min(length), reach[b].min(length));
            }
            let first = element.node_indices()[0] as usize;
            reach[first] = reach[first].min(model.size);
        }
        for constraint in model.constraints() {
            for &node in &constraint.nodes {
                // A diaphragm, or one direction tied across a floor, does not make a joint.
                let gap = vector::norm(vector::sub(
                    model.positions[node],
                    model.positions[constraint.nodes[0]],
                ));
                let is_hinge = matches!(constraint.tie, Tie::Equal(_))
                    && (constraint.nodes.len() == 2 || gap <= SAME_POINT * model.size);
                if constraint.tie == Tie::Rigid || is_hinge {
                    joints.join(constraint.nodes[0], node);
                }
                reach[node] = reach[node].min(model.size);
            }
        }
        let used = (0..count).filter(|node| reach[*node].is_finite());
        let tree = KdTree::new(
            used.map(|node| Point { position: model.positions[node], label: node as u32 })
                .collect(),
        );
        Self {
            model,
            reach,
            joint: (0..count).map(|node| joints.root(node) as u32).collect(),
            tree,
        }
    }

    fn is_used(&self, node: usize) -> bool {
        self.reach[node].is_finite()
    }

    /// An earlier node that coincides with `node` and is not joined to it, and `node`.
    fn twin_of(&self, node: usize) -> Option<(usize, usize)> {
        let is_ground = |node: Node<'_>| {
            node.support().is_some_and(|support| (node.directions() - support.fixed).is_empty())
        };
        let position = Some(self.model.positions[node]).filter(|_| self.is_used(node))?;
        let twin =
            self.tree.find(&Capsule::new(position, position, NEAR * self.reach[node]), |other| {
                other < node
                    && self.joint[other] != self.joint[node]
                    && vector::norm(vector::sub(position, self.model.positions[other]))
                        <= NEAR * self.reach[other]
                    && !(is_ground(self.model.node_at(node))
                        && is_ground(self.model.node_at(other)))
            });
        Some((twin?, node))
    }

    /// A node that lies between the ends of the member `index` and is not joined to it, and `index`.
    fn node_on(&self, index: usize) -> Option<(usize, usize)> {
        let element = self.model.element_at(index);
        let Body::Line(line) = element.body() else { return None };
        let ends = element.node_indices();
        let origin = self.model.positions[ends[0] as usize];
        let [start, end] = [2.0 * NEAR, 1.0 - 2.0 * NEAR]
            .map(|fraction| line.point(origin, fraction * line.length));
        let is_apart =
            |node: usize| ends.iter().all(|end| self.joint[*end as usize] != self.joint[node]);
        Some((
            self.tree.find(&Capsule::new(start, end, 0.9 * NEAR * line.length), is_apart)?,
            index,
        ))
    }
}
