//! Motions that are held, or left free, in a way that the model does not show.

use crate::diagnostic::code;
use crate::diagnostic::wording::{listing, shorten};
use crate::system::Structure;
use crate::system::mechanism::direction_in_words;
use crate::{Body, Coordinate, Diagnostic, Directions, ElementRef, Model, vector};

/// Held directions whose sine is below this are described as one.
const PARALLEL: f64 = 1e-6;

/// Held rotations are normal at hinges, and so is the motion across bars in a row. Any other held
/// translation deserves a word.
pub(super) fn held_translations(structure: Structure<'_>) -> Option<Diagnostic> {
    let Structure { model, reduction, .. } = structure;
    let held = reduction.held().map(|at| reduction.coordinate(at));
    let held: Vec<Coordinate> = held.filter(|held| !held.direction.is_rotation()).collect();
    let first = held.first().filter(|_| !lies_on_a_line(model))?.vector();
    let mut nodes = model.ids_of(held.iter().map(|coordinate| coordinate.node));
    nodes.dedup();
    let mut direction = format!("along {}", direction_in_words(model, first));
    if held.iter().any(|other| vector::norm(vector::cross(other.vector(), first)) >= PARALLEL) {
        direction = format!("in some direction (node {} {direction})", shorten(&nodes[0]));
    }
    let message = format!(
        "nothing stiffens {} {direction} and no load acts that way, so that motion is held at zero",
        listing("node", &nodes)
    );
    let hint = "the real structure needs a brace or a support there";
    let warning = Diagnostic::new(code::HELD_DIRECTION, message).with_hint(hint);
    Some(warning.at(nodes[0].as_str()).at("nodes").with_nodes(nodes))
}

fn lies_on_a_line(model: &Model) -> bool {
    let from_first =
        || model.positions.iter().map(|position| vector::sub(*position, model.positions[0]));
    let farthest = from_first()
        .max_by(|a, b| vector::norm(*a).total_cmp(&vector::norm(*b)))
        .unwrap_or_default();
    from_first().all(|arm| {
        vector::norm(vector::cross(arm, farthest)) <= PARALLEL * vector::dot(farthest, farthest)
    })
}

/// Constraints between motions that supports already hold.
pub(super) fn shared_reactions(structure: Structure<'_>) -> Option<Diagnostic> {
    let mut constraints: Vec<usize> = structure.reduction.redundant_ties().collect();
    constraints.dedup();
    let first = *constraints.first()?;
    let numbers: Vec<String> = constraints.iter().map(|at| (at + 1).to_string()).collect();
    let message = format!(
        "the supports tied by {} already hold the tied motion, so statics cannot share the reaction among them",
        listing("constraint", &numbers)
    );
    let hint = "their sum is right, but the tie is taken to carry none of it";
    Some(Diagnostic::new("shared-reaction", message).with_hint(hint).at(first).at("constraints"))
}

/// Members that ignore a translation which other elements make one of their nodes take, such as a
/// beam with an inclined stay: the node slides along the member, and the stay carries nothing.
pub(super) fn sliding_members(structure: Structure<'_>) -> Option<Diagnostic> {
    let (mut ids, mut all_ignored) = (Vec::new(), Directions::NONE);
    for element in structure.model.segments() {
        let ignored = free_translations_ignored_by(element, structure);
        if !ignored.is_empty() && matches!(element.body(), Body::Line(_)) {
            ids.push(element.id());
            all_ignored |= ignored;
        }
    }
    ids.dedup();
    let first = *ids.first()?;
    let message = format!(
        "other elements move the nodes of {} in {all_ignored}, which it does not resist",
        listing("element", &ids)
    );
    let hint = "if it should carry axial force, use kind = \"frame\"";
    Some(Diagnostic::new("sliding-member", message).with_hint(hint).at(first).at("elements"))
}

fn free_translations_ignored_by(element: ElementRef<'_>, structure: Structure<'_>) -> Directions {
    let (reduction, mut ignored) = (structure.reduction, Directions::NONE);
    for (at, node) in element.nodes().enumerate() {
        let lacking = (node.directions() - element.directions(at)) & Directions::TRANSLATIONS;
        for direction in lacking.iter() {
            let mut terms = reduction.terms(node, direction);
            if terms.any(|(coordinate, _)| reduction.free().contains(&coordinate)) {
                ignored |= direction.into();
            }
        }
    }
    ignored
}

/// Inextensible members that are all but in line hold their joint as a support would.
pub(super) fn slight_kink(structure: Structure<'_>) -> Option<Diagnostic> {
    let element =
        structure.model.element_at(structure.reduction.inextensible.as_ref()?.first_kinked?);
    let message = format!(
        "element {} is inextensible and very slightly out of line with what else holds its nodes, so it locks them as a flat arch would, with a huge axial force",
        shorten(element.id())
    );
    let hint = "if they should be in line, give the coordinates more digits; if not, give the real `A` and inextensible = false";
    Some(Diagnostic::new("slight-kink", message).with_hint(hint).at(element.id()).at("elements"))
}

/// A kind that resists rigid motion without saying that it is grounded.
pub(super) fn undeclared_ground(structure: Structure<'_>) -> Option<Diagnostic> {
    let element = structure.model.element_at(structure.deformations.first_undeclared_ground?);
    let message = format!(
        "element {} resists being moved as a whole, but what the ground then carries is left out of the equilibrium sums",
        shorten(element.id())
    );
    let hint = format!(
        "if the ground holds the kind `{}`, its author must say so with `Element::is_grounded`",
        element.kind().name
    );
    Some(
        Diagnostic::new("undeclared-ground", message)
            .with_hint(hint)
            .at(element.id())
            .at("elements"),
    )
}
