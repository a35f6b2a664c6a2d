//! What second order, buckling and natural modes take a model to mean, where it does not show.

use super::{at_element, bends, named};
use crate::diagnostic::wording::listing;
use crate::numerics::largest;
use crate::system::numbering::with_bent_arms;
use crate::{Body, Diagnostic, Direction, ElementRef, Model, Reduction, Solution, Space, vector};

/// What the geometric stiffness of the responses of a first-order `solution` lacks.
pub(crate) fn of_geometric_stiffness(solution: &Solution<'_>) -> impl Iterator<Item = Diagnostic> {
    let model = solution.model();
    [approximate_members(model), bars_on_a_line(model), bent_arms(solution)].into_iter().flatten()
}

/// With one coordinate, a bar or a spring works only along x, even where a beam lets its node deflect.
fn bars_on_a_line(model: &Model) -> Option<Diagnostic> {
    let lacks_sway = |element: &ElementRef<'_>| {
        let deflects = |node: crate::Node<'_>| node.directions().contains(Direction::Uy);
        element.directions(0) == Direction::Ux.into()
            && element.properties().direction("dof").is_none()
            && span(*element)[0] != 0.0
            && element.nodes().any(deflects)
    };
    let on_a_line = model.elements().filter(|_| model.space() == Space::Line);
    let bars: Vec<ElementRef<'_>> = on_a_line.filter(lacks_sway).collect();
    let first = *bars.first()?;
    let message = format!(
        "the nodes have one coordinate, so the axial force of {} neither stiffens nor softens a deflection",
        named(&bars)
    );
    let hint = "give the nodes two coordinates, as [x, 0]";
    Some(at_element(Diagnostic::new("no-sway", message).with_hint(hint), first))
}

/// In space, the arm of a rigid body passes on only the P-Δ of the force along it.
fn bent_arms(solution: &Solution<'_>) -> Option<Diagnostic> {
    /// As a fraction of the largest force on an arm times the model's size.
    const NOTICEABLE: f64 = 0.01;
    let model = solution.model();
    let constraint = solution.responses().find_map(|response| {
        let forces = response.arm_forces();
        let force = largest(forces.iter().copied());
        let is_loaded = force > response.round_off(crate::Dimension::FORCE);
        with_bent_arms(model, &forces, NOTICEABLE * force * model.size()).filter(|_| is_loaded)
    })?;
    let message = format!(
        "forces act across the arms of the rigid body at node {}; only those along an arm count, so part of its P-Δ is left out",
        crate::diagnostic::wording::shorten(
            model.node_at(model.constraints()[constraint].nodes[0]).id()
        )
    );
    let hint = "put its weight on one node at its centre of gravity, or join its nodes by triangles of stiff bars";
    Some(Diagnostic::new("bent-arms", message).with_hint(hint).at("constraints"))
}

/// From its first node to its last.
fn span(element: ElementRef<'_>) -> vector::Vec3 {
    let last = element.nodes().last().unwrap_or(element.first_node());
    vector::sub(last.position(), element.first_node().position())
}

/// On a spring in one global direction, `acts` goes by the sign of u_j − u_i. If j lies behind i, what
/// it calls compression pulls its nodes together.
pub(super) fn reversed_one_way_springs(model: &Model) -> Option<Diagnostic> {
    let is_reversed = |element: &ElementRef<'_>| {
        let dof = element.properties().direction("dof").filter(|dof| !dof.is_rotation());
        let behind = -crate::model::SAME_POINT * model.size();
        dof.is_some_and(|dof| span(*element)[dof.axis()] < behind)
    };
    let one_way = (model.elements().take_while(|_| model.has_one_way_parts()))
        .filter(|element| element.acts().is_some() && element.body() == Body::Spring);
    let springs: Vec<ElementRef<'_>> = one_way.filter(is_reversed).collect();
    let first = *springs.first()?;
    let message = format!(
        "the second node of {} lies behind the first, and `acts` goes by the sign of u_j − u_i, so \"compression\" resists the nodes moving apart and \"tension\" their moving together",
        named(&springs)
    );
    let hint = "list its nodes the other way round, or leave out `dof`";
    Some(at_element(Diagnostic::new("reversed-spring", message).with_hint(hint), first))
}

/// Members whose kind gives one matrix for all its length, and so is not exact from one element.
pub(crate) fn approximate_members(model: &Model) -> Option<Diagnostic> {
    let is_approximate = |element: &ElementRef<'_>| {
        bends(*element) && element.body().length().is_some() && !element.has_interior()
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
