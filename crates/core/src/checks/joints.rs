//! Joints that carry more, or less, than they were meant to.

use super::{at_element, bends, named};
use crate::diagnostic::wording::{listing, shorten};
use crate::{Action, Body, Diagnostic, Directions, ElementLoad, ElementRef, Model, vector};

/// A truss stands on about as many pins as its space has axes. More were meant as its joints.
fn most_pins(model: &Model) -> usize {
    if model.space().is_plane() { 2 } else { 4 }
}

/// A part of a load below this fraction of it is the round-off of turning it into local axes.
const ROUND_OFF: f64 = 1e-6;

/// The support "hinge" is a pin to the ground. Where members run on through the node, it was more
/// likely meant as a hinge between them.
pub(super) fn hinges_among_supports(model: &Model) -> Option<Diagnostic> {
    let written = &model.as_written.hinge_supports;
    if written.is_empty() {
        return None;
    }
    let (mut rigid_ends, mut has_bending) = (vec![0_u32; model.nodes().len()], false);
    for segment in model.segments().filter(|segment| bends(*segment)) {
        has_bending = true;
        for (end, node) in segment.nodes().enumerate().take(2) {
            let is_released = matches!(segment.body(), Body::Line(line) if !(line.released[end] & Directions::BENDING).is_empty());
            rigid_ends[node.index()] += u32::from(!is_released);
        }
    }
    let pins_a_truss = !has_bending && written.len() > most_pins(model);
    let doubtful: Vec<_> =
        written.iter().filter(|(node, _)| pins_a_truss || rigid_ends[*node] > 1).collect();
    let (_, place) = doubtful.first()?;
    let ids = model.ids_of(doubtful.iter().map(|(node, _)| *node));
    let mut message =
        format!("a \"hinge\" among the supports pins {} to the ground", listing("node", &ids));
    let instead = if pins_a_truss {
        "the joints of a truss need no `hinges` and no support".to_owned()
    } else {
        message += ", and the members there stay continuous";
        format!(
            "for a hinge between members, write hinges = [\"{}\"] at the top of the model",
            shorten(&ids[0])
        )
    };
    let hint = format!("{instead}; for a support, write \"pinned\"");
    Some(Diagnostic::new("hinge-support", message).with_hint(hint).within(place).with_nodes(ids))
}

/// A pin-ended bar passes a load across it to its nodes, and its own bending is left out. That is
/// understood for self-weight, but not for a load put on the bar.
pub(super) fn loads_across_bars(model: &Model) -> Option<Diagnostic> {
    let mut bars: Vec<ElementRef<'_>> = Vec::new();
    for load in model.loads() {
        if let Action::OnElements(elements, load) = &load.action {
            let elements = elements.iter().map(|element| model.element_at(*element));
            bars.extend(elements.filter(|element| !bends(*element) && acts_across(load, *element)));
        }
    }
    bars.sort_by_key(|bar| bar.index());
    bars.dedup_by_key(|bar| bar.index());
    let first = *bars.first()?;
    let message = format!(
        "loads across {} pass straight to the nodes, so the bending and its stress are left out",
        named(&bars)
    );
    // `hinges` would also free the other members at its nodes, and in space would let it spin.
    let pin_ends = if model.space().is_plane() {
        r#"{ i = ["rz"], j = ["rz"] }"#
    } else {
        r#"{ i = ["ry", "rz"], j = ["rx", "ry", "rz"] }"#
    };
    let hint = format!(
        "to get them, give it kind = \"frame\" and release = {pin_ends}; otherwise put the loads on the nodes"
    );
    Some(at_element(Diagnostic::new("truss-bending", message).with_hint(hint), first))
}

fn acts_across(load: &ElementLoad, bar: ElementRef<'_>) -> bool {
    let Body::Line(line) = bar.body() else { return false };
    let is_across = |[along, y, z]: vector::Vec3| y.hypot(z) > ROUND_OFF * along.abs();
    match load {
        ElementLoad::Point { at, force, moment, axes } => {
            let is_in_span = 0.0 < *at && *at < line.length;
            *moment != [0.0; 3] || (is_in_span && is_across(axes.to_local(*force, &line.axes)))
        }
        ElementLoad::Distributed { intensity, axes, .. } => {
            intensity.iter().any(|end| is_across(axes.to_local(*end, &line.axes)))
        }
        ElementLoad::Couples(_) => true,
        _ => false,
    }
}
