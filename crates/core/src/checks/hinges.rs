//! Nodes in `hinges` that free more than was meant.

use std::collections::BTreeMap;

use super::{bends, for_each_place};
use crate::diagnostic::wording::{rounded, shorten};
use crate::model::mesh::NEAR;
use crate::vector::{self, Vec3};
use crate::{Action, Body, Diagnostic, Direction, Directions, ElementRef, Model, Node, Tie};

/// A member whose axis has less than this part along a rotation is not twisted by it.
const SQUARE: f64 = 1e-3;

/// The segments that end at each of the hinges that are `wanted`, with which end that is. A hinge in
/// a rigid constraint is left out, as its node turns with a larger body.
fn ends_at_hinges<'m>(
    model: &'m Model,
    wanted: impl Iterator<Item = Node<'m>>,
) -> BTreeMap<usize, Vec<(ElementRef<'m>, usize)>> {
    let hinges = wanted.filter(|node| node.is_hinge());
    let mut ends: BTreeMap<_, _> = hinges.map(|node| (node.index(), Vec::new())).collect();
    for body in model.constraints().iter().filter(|constraint| constraint.tie == Tie::Rigid) {
        ends.retain(|node, _| !body.nodes.contains(node));
    }
    if !ends.is_empty() {
        for segment in model.segments() {
            for (end, node) in segment.node_indices().iter().enumerate() {
                ends.entry(*node as usize).and_modify(|ends| ends.push((segment, end)));
            }
        }
    }
    ends
}

/// The rigid arm from a node to the end of an element.
fn arm(element: ElementRef<'_>, end: usize) -> Vec3 {
    match element.body() {
        Body::Line(line) => line.arms.get(end).copied().unwrap_or_default(),
        _ => [0.0; 3],
    }
}

/// Each member is hinged at the end of its own arm. Where those differ, the node is a link between
/// two hinges.
pub(super) fn split_by_offsets(model: &Model) -> Vec<Diagnostic> {
    if !model.nodes().any(Node::is_hinge) {
        return Vec::new();
    }
    let can_turn = |node: &Node<'_>| {
        let held = node.support().map_or(Directions::NONE, |support| support.held());
        !((node.directions() & Directions::ROTATIONS) - held).is_empty()
    };
    let has_arm = |(end, node): &(usize, Node<'_>), member: ElementRef<'_>| {
        node.is_hinge() && arm(member, *end) != [0.0; 3]
    };
    let with_arms = model.elements().flat_map(|member| {
        member.nodes().enumerate().filter(move |end| has_arm(end, member)).map(|(_, node)| node)
    });
    let link = |(node, ends): (usize, Vec<(ElementRef<'_>, usize)>)| {
        let node = model.node_at(node);
        let mut pins: Vec<Vec3> = ends.iter().map(|(member, end)| arm(*member, *end)).collect();
        pins.extend(node.support().map(|_| [0.0; 3]));
        let gap = pins.iter().map(|pin| vector::distance(*pin, pins[0])).fold(0.0, f64::max);
        let (member, end) = ends.iter().find(|(member, _)| bends(*member))?;
        let end = if *end == 0 { "i" } else { "j" };
        (gap > NEAR * member.extent().end).then(|| (node, gap, shorten(member.id()), end))
    };
    let links: Vec<_> =
        ends_at_hinges(model, with_arms.filter(can_turn)).into_iter().filter_map(link).collect();
    let bending = if model.space().is_plane() { "[\"rz\"]" } else { "[\"ry\", \"rz\"]" };
    for_each_place(&links, |(node, gap, member, end)| {
        let id = shorten(node.id());
        let message = format!(
            "a hinge lies at the end of each `offset`, so node {id} is a loose link between hinges {} apart",
            rounded(*gap)
        );
        let hint = format!(
            "for one hinge, take {id} out of `hinges` and release every member there but one, as with release = {{ {end} = {bending} }} on element {member}; for the link, release them all"
        );
        at_node(Diagnostic::new("split-hinge", message).with_hint(hint), *node).at("hinges")
    })
}

fn at_node(warning: Diagnostic, node: Node<'_>) -> Diagnostic {
    warning.with_nodes(vec![node.id().to_owned()])
}

/// A rotational spring or settlement acts on the node, about which hinged members turn freely.
pub(super) fn idle_rotations(model: &Model) -> Vec<Diagnostic> {
    let mut given: Vec<(Node<'_>, Direction, &str)> = Vec::new();
    for support in model.supports().iter().filter(|support| model.node_at(support.node).is_hinge())
    {
        let sprung = support.sprung() & Directions::ROTATIONS;
        given.extend(sprung.iter().map(|about| (model.node_at(support.node), about, "spring")));
    }
    for load in model.loads() {
        let Action::Settlement(nodes, motions) = &load.action else { continue };
        for about in Directions::ROTATIONS.iter().filter(|about| motions[about.index()] != 0.0) {
            given.extend(nodes.iter().map(|node| (model.node_at(*node), about, "settlement")));
        }
    }
    let ends = ends_at_hinges(model, given.iter().map(|(node, ..)| *node));
    given.retain(|(node, about, _)| {
        let (Some(ends), Some(support)) = (ends.get(&node.index()), node.support()) else {
            return false;
        };
        let (_, axis) = vector::split(support.along(*about));
        let is_free = |&(element, end): &(ElementRef<'_>, usize)| match element.body() {
            _ if (element.directions(end) & Directions::ROTATIONS).is_empty() => true,
            Body::Line(line) => {
                vector::dot(line.axes.0[0], axis).abs() < SQUARE && arm(element, end) == [0.0; 3]
            }
            _ => false,
        };
        ends.iter().all(is_free)
    });
    for_each_place(&given, |(node, about, what)| {
        let id = shorten(node.id());
        let message = format!(
            "node {id} is in `hinges`, so its {what} in `{about}` does nothing to the members"
        );
        let hint = format!(
            "to let it act, take {id} out of `hinges`; for a semi-rigid joint between members, use `end_springs` instead"
        );
        at_node(Diagnostic::new("idle-support", message).with_hint(hint), *node).at("hinges")
    })
}
