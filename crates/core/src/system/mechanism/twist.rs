//! The remedy for members that `hinges` leaves free to spin about their own axes.

use super::{FreeMotion, STILL};
use crate::diagnostic::wording::{listing, shorten};
use crate::{Body, Direction, ElementRef, Model, Node, vector};

/// It keeps the hinges, which a rigid joint would not. `None` if no hinged member spins.
pub(super) fn remedy(motion: &FreeMotion, model: &Model) -> Option<String> {
    let spins = |member: &ElementRef<'_>| {
        let Body::Line(line) = member.body() else { return false };
        let twist = vector::dot(motion.rotation(member.first_node().index()), line.axes.0[0]);
        member.local_directions(0).contains(Direction::Rx)
            && !(line.released[0] | line.released[1]).contains(Direction::Rx)
            && twist.abs() * model.size > STILL
    };
    let hinged = model.elements().filter(|member| member.nodes().any(Node::is_hinge));
    let spinning: Vec<ElementRef<'_>> = hinged.filter(spins).collect();
    let first = *spinning.first()?;
    let is_pin_ended =
        |member: &&ElementRef<'_>| member.nodes().all(Node::is_hinge) && !member.is_divided();
    let pin_ended: Vec<&str> =
        spinning.iter().filter(is_pin_ended).map(|member| member.id()).collect();
    if !pin_ended.is_empty() {
        return Some(format!(
            "between `hinges`, nothing stops a member spinning about its own axis; add release = {{ j = [\"rx\"] }} to {}",
            listing("element", &pin_ended)
        ));
    }
    let hinge = first.nodes().find(|node| node.is_hinge())?;
    let axis = first.station(0.0)?.axes.0[0];
    Some(format!(
        "`hinges` leaves element {} free to spin about its own axis; to hold its twist and keep the hinge, support node {} in `{}`",
        shorten(first.id()),
        shorten(hinge.id()),
        Direction::about(vector::main_axis(axis))
    ))
}
