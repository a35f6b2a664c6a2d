//! What second order, buckling and natural modes take a model to mean, where it does not show.

use super::{at_element, bends, named};
use crate::diagnostic::wording::listing;
use crate::element::interior::{Demand, Fineness};
use crate::{Diagnostic, Direction, ElementRef, Model, Reduction};

/// Members whose kind gives one matrix for all its length, and so is not exact from one element.
pub(crate) fn approximate_members(model: &Model) -> Option<Diagnostic> {
    let nothing = Demand { axial: None, mass: None, fineness: Fineness::Divisions(1) };
    let is_approximate = |element: &ElementRef<'_>| {
        bends(*element)
            && element.body().length().is_some()
            && element.inner().interior(&nothing).is_none()
    };
    let members: Vec<ElementRef<'_>> = model.elements().filter(is_approximate).collect();
    let first = *members.first()?;
    let message = format!(
        "the kind `{}` has no shapes between its nodes, so these results depend on how finely it is divided ({})",
        first.kind().name,
        named(&members)
    );
    let hint = "divide it further until the results stop changing";
    Some(at_element(Diagnostic::new("approximate-member", message).with_hint(hint), first))
}

/// Translations that nothing stiffens, at the ends of members that `is_compressed` holds for.
pub(crate) fn unbraced_nodes(
    model: &Model,
    reduction: &Reduction,
    is_compressed: impl Fn(ElementRef<'_>) -> bool,
) -> Option<Diagnostic> {
    let held = reduction.held().map(|at| reduction.coordinate(at));
    let mut held: Vec<usize> =
        held.filter(|it| !it.direction.is_rotation()).map(|it| it.node).collect();
    held.sort_unstable();
    let is_held = |node: &usize| held.binary_search(node).is_ok();
    let mut unbraced = Vec::new();
    for element in model.elements().filter(|_| !held.is_empty()) {
        let nodes = || element.nodes().map(|node| node.index()).filter(is_held);
        let can_turn = element.directions(0).len() > 1;
        if can_turn && nodes().next().is_some() && is_compressed(element) {
            unbraced.extend(nodes());
        }
    }
    unbraced.sort_unstable();
    unbraced.dedup();
    let ids = model.ids_of(unbraced);
    let first = ids.first()?.clone();
    let message = format!(
        "members in compression meet at {}, where a motion that nothing stiffens is held as if it were braced",
        listing("node", &ids)
    );
    let hint = "without a real brace or support there, the structure buckles under any load";
    Some(
        Diagnostic::new("unbraced-node", message)
            .with_hint(hint)
            .at(first.as_str())
            .at("nodes")
            .with_nodes(ids),
    )
}

/// Masses at nodes that cannot take part in any mode as they were meant to.
pub(crate) fn idle_masses(model: &Model, reduction: &Reduction) -> Option<Diagnostic> {
    let is_idle = |mass: &&crate::NodalMass| {
        let node = model.node_at(mass.node);
        let is_fixed =
            |direction| node.support().is_some_and(|support| support.fixed.contains(direction));
        let cannot_turn = |axis: usize| {
            let about = Direction::about(axis);
            let is_lacking =
                !node.directions().contains(about) || reduction.is_undetermined(node, about);
            mass.inertia[axis] > 0.0 && is_lacking && !is_fixed(about)
        };
        (0..3).any(cannot_turn)
            || (mass.mass > 0.0 && (node.directions() & crate::Directions::TRANSLATIONS).is_empty())
    };
    let ids = model.ids_of(model.masses().iter().filter(is_idle).map(|mass| mass.node));
    let first = ids.first()?.clone();
    let message = format!(
        "no element works in some direction of the mass or inertia at {}, so that part of it is left out",
        listing("node", &ids)
    );
    let hint = "a moment of inertia needs a member that is joined rigidly to its node";
    Some(
        Diagnostic::new("idle-mass", message)
            .with_hint(hint)
            .at(first.as_str())
            .at("masses")
            .with_nodes(ids),
    )
}
