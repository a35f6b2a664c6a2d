//! Geometry that looks joined but is not, and nodes that nothing uses.

use hashbrown::HashSet;
use rayon::prelude::*;

use super::{at_element, bends, for_each_place, near_misses};
use crate::diagnostic::wording::{listing, rounded, shorten};
use crate::model::SAME_POINT;
use crate::model::mesh::NEAR;
use crate::numerics::disjoint::DisjointSets;
use crate::numerics::kd_tree::{Capsule, KdTree, Point};
use crate::{Body, Diagnostic, ElementRef, Model, Node, Tie, vector};

/// An unused node this near a member, as a fraction of its length, was meant to lie on it.
const NEAR_MISS: f64 = 0.02;

pub(super) fn warnings(model: &Model) -> Vec<Diagnostic> {
    let nearby = Neighbourhood::new(model);
    let mut warnings = unused_nodes(model, &nearby);
    let twins: Vec<[usize; 2]> =
        (0..model.nodes().len()).into_par_iter().filter_map(|node| nearby.twins(node)).collect();
    warnings.extend(for_each_place(&twins, |twins| {
        let nodes = model.ids_of(*twins);
        let message =
            format!("{} lie at the same point but are not joined", listing("node", &nodes));
        let warning = Diagnostic::new("coincident-nodes", message);
        let warning = warning.with_hint("use one node for both, or tie them with a constraint");
        warning.at(nodes[1].as_str()).at("nodes").with_nodes(nodes)
    }));
    if model.as_written.join != Some(false) {
        let passed_by: Vec<(usize, usize)> = (0..model.elements().len())
            .into_par_iter()
            .filter_map(|index| Some((nearby.node_on(model.element_at(index))?, index)))
            .collect();
        let warning = |&(node, element): &(usize, usize)| {
            unjoined(model.node_at(node), model.element_at(element), model)
        };
        warnings.extend(for_each_place(&passed_by, warning));
        let on_members = passed_by.iter().map(|(node, _)| *node);
        let warned_of: HashSet<usize> = twins.iter().flatten().copied().chain(on_members).collect();
        warnings.extend(near_misses::free_ends(model, &warned_of));
    }
    if model.as_written.join == Some(true) {
        warnings.extend(near_misses::crossing_beams(model));
    }
    warnings.extend(joined_lead_node(model));
    warnings
}

fn unjoined(node: Node<'_>, element: ElementRef<'_>, model: &Model) -> Diagnostic {
    let message = format!(
        "node {} lies on element {} but is not joined to it",
        shorten(node.id()),
        shorten(element.id())
    );
    let hint = if bends(element) && model.as_written.join.is_none() {
        "add `join = true` to join every such node, or `join = false` if they are meant to pass by"
    } else {
        "if they are meant to be joined, split the element at the node"
    };
    at_element(Diagnostic::new("node-on-member", message).with_hint(hint), element)
        .with_nodes(vec![node.id().to_owned()])
}

/// One that has a support or a load gets a warning of its own, as those then act on nothing.
fn unused_nodes(model: &Model, nearby: &Neighbourhood<'_>) -> Vec<Diagnostic> {
    let unused = model.nodes().filter(|node| !nearby.is_used(node.index()));
    // Only a load or a spring gives an unused node a direction.
    let has_purpose = |node: &Node<'_>| node.support().is_some() || !node.directions().is_empty();
    let (purposeful, idle): (Vec<Node<'_>>, Vec<Node<'_>>) = unused.partition(has_purpose);
    let mut warnings = for_each_place(&purposeful, |node| {
        let (id, what) =
            (shorten(node.id()), if node.support().is_some() { "support" } else { "load" });
        let message = format!(
            "no element or constraint uses node {id}, so its {what} does not reach the structure"
        );
        let warning = Diagnostic::new("unused-node", message).with_hint(how_to_join(*node, model));
        warning.at(node.id()).at("nodes").with_nodes(vec![node.id().to_owned()])
    });
    if let Some(first) = idle.first() {
        let ids = model.ids_of(idle.iter().map(|node| node.index()));
        let message = format!("no element or constraint uses {}", listing("node", &ids));
        warnings.push(
            Diagnostic::new("unused-node", message).at(first.id()).at("nodes").with_nodes(ids),
        );
    }
    warnings
}

/// Advice that depends on what lies nearest to an unused node.
fn how_to_join(node: Node<'_>, model: &Model) -> String {
    let gap_to = |element: ElementRef<'_>| {
        let Body::Line(line) = element.body() else { return None };
        let first = element.first_node().position();
        let x = vector::dot(vector::sub(node.position(), line.point(first, 0.0)), line.axes.0[0]);
        let gap = vector::distance(node.position(), line.point(first, x.clamp(0.0, line.length)));
        (gap <= NEAR_MISS * line.length).then_some((gap, line.length))
    };
    let near = model.elements().filter_map(|element| Some((element, gap_to(element)?)));
    let Some((element, (gap, length))) = near.min_by(|(_, (a, _)), (_, (b, _))| a.total_cmp(b))
    else {
        return "make it an end of an element".to_owned();
    };
    let id = shorten(element.id());
    let is_at =
        |end: &Node<'_>| vector::distance(end.position(), node.position()) <= NEAR_MISS * length;
    match element.nodes().find(is_at) {
        Some(end) => {
            format!("it lies at or beside node {}; use one node for both", shorten(end.id()))
        }
        None if gap > NEAR * length => {
            format!("it lies {} off element {id}; give it the exact coordinates", rounded(gap))
        }
        None => format!(
            "it lies on element {id}, but a `{}` is joined only at its ends; split it there, or make it a `frame`",
            element.kind().name
        ),
    }
}

/// `join` joins every node on a member. That of a diaphragm's lead node would prop the member.
fn joined_lead_node(model: &Model) -> Option<Diagnostic> {
    let diaphragms =
        model.constraints().iter().filter(|constraint| constraint.tie == Tie::Diaphragm);
    let mut leads = diaphragms.map(|diaphragm| model.node_at(diaphragm.nodes[0]));
    let has = |element: ElementRef<'_>, node: Node<'_>| {
        element.node_indices().contains(&(node.index() as u32))
    };
    let (lead, member) = leads.find_map(|lead| {
        lead.support().filter(|_| model.as_written.join == Some(true))?;
        let member = model.segments().find(|segment| has(*segment, lead))?;
        model.elements().all(|element| !has(element, lead)).then_some((lead, member))
    })?;
    let message = format!(
        "node {}, which leads a diaphragm, is joined to element {}, so its support holds that member too",
        shorten(lead.id()),
        shorten(member.id())
    );
    let warning =
        Diagnostic::new("node-on-member", message).with_hint("a lead node needs no support");
    Some(warning.at(lead.id()).at("supports").with_nodes(vec![lead.id().to_owned()]))
}

struct Neighbourhood<'m> {
    model: &'m Model,
    /// The length of each node's shortest element; infinite if nothing uses the node.
    reach: Vec<f64>,
    /// Nodes joined by a rigid link, a hinge or an element of no length share a label.
    joint: Vec<u32>,
    /// Whether each node is a part of the structure. One that only leads a diaphragm is just a point
    /// on the floor, and may lie anywhere.
    is_material: Vec<bool>,
    /// Those that are.
    tree: KdTree,
}

impl<'m> Neighbourhood<'m> {
    fn new(model: &'m Model) -> Self {
        let count = model.nodes().len();
        let (mut reach, mut joints) = (vec![f64::INFINITY; count], DisjointSets::new(count));
        let distance =
            |a: usize, b: usize| vector::distance(model.positions[a], model.positions[b]);
        for element in model.segments() {
            for pair in element.node_indices().windows(2) {
                let (a, b) = (pair[0] as usize, pair[1] as usize);
                let mut length = distance(a, b);
                if length <= SAME_POINT * model.size {
                    joints.join(a, b);
                    length = model.size;
                }
                (reach[a], reach[b]) = (reach[a].min(length), reach[b].min(length));
            }
            let first = element.first_node().index();
            reach[first] = reach[first].min(model.size);
        }
        let mut is_material: Vec<bool> = reach.iter().map(|reach| reach.is_finite()).collect();
        for constraint in model.constraints() {
            let lead = constraint.nodes[0];
            for &node in &constraint.nodes {
                // A diaphragm, or one direction tied across a floor, does not make a joint.
                let is_hinge = matches!(constraint.tie, Tie::Equal(_))
                    && (constraint.nodes.len() == 2
                        || distance(node, lead) <= SAME_POINT * model.size);
                if constraint.tie == Tie::Rigid || is_hinge {
                    joints.join(lead, node);
                }
                reach[node] = reach[node].min(model.size);
                is_material[node] |= constraint.tie != Tie::Diaphragm || node != lead;
            }
        }
        let point = |node: usize| Point { position: model.positions[node], label: node as u32 };
        let tree = KdTree::new((0..count).filter(|node| is_material[*node]).map(point).collect());
        let joint = (0..count).map(|node| joints.root(node) as u32).collect();
        Self { model, reach, joint, is_material, tree }
    }

    fn is_used(&self, node: usize) -> bool {
        self.reach[node].is_finite()
    }

    /// An earlier node that coincides with `node` and is not joined to it, and `node`.
    fn twins(&self, node: usize) -> Option<[usize; 2]> {
        let is_ground = |node: usize| {
            let node = self.model.node_at(node);
            node.support().is_some_and(|support| (node.directions() - support.fixed).is_empty())
        };
        let position = Some(self.model.positions[node]).filter(|_| self.is_material[node])?;
        let is_twin = |other: usize| {
            other < node
                && self.joint[other] != self.joint[node]
                && vector::distance(position, self.model.positions[other])
                    <= NEAR * self.reach[other]
                && !(is_ground(node) && is_ground(other))
        };
        Some([
            self.tree.find(&Capsule::new(position, position, NEAR * self.reach[node]), is_twin)?,
            node,
        ])
    }

    /// A node that lies between the ends of a member and is not joined to it.
    fn node_on(&self, member: ElementRef<'_>) -> Option<usize> {
        let Body::Line(line) = member.body() else { return None };
        let is_apart = |node: usize| {
            let mut own = member.segments().flat_map(ElementRef::node_indices);
            own.all(|own| self.joint[*own as usize] != self.joint[node])
        };
        member.neighbourhoods(&line).find_map(|around| self.tree.find(&around, is_apart))
    }
}
