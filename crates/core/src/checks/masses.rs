//! Masses that are missing, idle or out of scale.

use super::{at_element, has_span_load, named};
use crate::diagnostic::wording::{listing, rounded};
use crate::{Action, Body, Diagnostic, Direction, ElementRef, Model, Reduction};

fn has_added_mass(element: ElementRef<'_>) -> bool {
    element.properties().optional("added_mass").is_some_and(|mass| mass > 0.0)
}

/// Under self-weight, masses beside which no load stands for their weight.
pub(super) fn without_weight(model: &Model) -> Option<Diagnostic> {
    let load = (0..model.loads().len()).find(|at| model.loading.follows_up(*at))?;
    let mut is_loaded = vec![false; model.nodes().len()];
    for load in model.loads() {
        if let Action::Force(nodes, force) = &load.action {
            nodes.iter().for_each(|node| is_loaded[*node] |= force[model.up()] < 0.0);
        }
    }
    let at_nodes = model.masses().iter().filter(|mass| mass.mass > 0.0 && !is_loaded[mass.node]);
    let nodes = model.ids_of(at_nodes.map(|mass| mass.node));
    let members: Vec<ElementRef<'_>> =
        model.elements().filter(|it| has_added_mass(*it) && !has_span_load(*it)).collect();
    let what = match (nodes.is_empty(), members.is_empty()) {
        (false, _) => format!("the mass at {}", listing("node", &nodes)),
        (true, false) => format!("the `added_mass` of {}", named(&members)),
        (true, true) => return None,
    };
    let warning = Diagnostic::new(
        "weightless-mass",
        format!("self-weight counts only `density`, and leaves out {what}"),
    )
    .with_hint(
        "give its weight as a load; with that case in `mass_from`, the load is the mass too",
    );
    Some(warning.at(model.loading.entries[load]).at("loads"))
}

/// Members with no mass at all, beside others that have a density.
pub(crate) fn massless_members(model: &Model) -> Option<Diagnostic> {
    model.elements().find(|element| element.has_density() && element.body() != Body::Spring)?;
    let is_massless = |element: &ElementRef<'_>| {
        element.body() != Body::Spring && !element.has_density() && !has_added_mass(*element)
    };
    let members: Vec<ElementRef<'_>> = model.elements().filter(is_massless).collect();
    let first = *members.first()?;
    let message =
        format!("the modes leave out the mass of {}, for lack of a `density`", named(&members));
    let hint = "give a `density` or a `unit_weight`; 0 says that it has no mass";
    Some(at_element(Diagnostic::new("no-density", message).with_hint(hint), first))
}

/// A preload stiffens or softens a swing, but a direction that nothing else stiffens stays held.
pub(crate) fn held_swings(model: &Model, reduction: &Reduction) -> Option<Diagnostic> {
    let held = reduction.held().map(|at| reduction.coordinate(at));
    let mut nodes: Vec<usize> =
        held.filter(|it| !it.direction.is_rotation()).map(|it| it.node).collect();
    nodes.dedup();
    let ids = model.ids_of(nodes);
    let first = ids.first()?.clone();
    let message = format!(
        "only the preload could stiffen a direction of {}, so it is held, and no mode swings that way",
        listing("node", &ids)
    );
    let hint =
        "for the modes of a string or a pendulum, add a weak support spring in that direction";
    Some(
        Diagnostic::new("idle-mass", message)
            .with_hint(hint)
            .at(first.as_str())
            .at("nodes")
            .with_nodes(ids),
    )
}

/// A mode of this ω² would move by g/ω² under its own weight. Beside the structure's size, that shows
/// a mass typed in kilograms for tonnes, or as a weight.
pub(crate) fn out_of_scale(model: &Model, omega_squared: f64) -> Option<Diagnostic> {
    /// As a fraction of the model's size. A low building on isolators reaches about half of this.
    const TOO_FAR: f64 = 0.4;
    let (sag, size) = (model.gravity / omega_squared, model.size());
    let is_doubtful = model.knows_gravity
        && sag > TOO_FAR * size
        && (!model.masses().is_empty() || model.elements().any(has_added_mass))
        && model.elements().any(|element| element.body() != Body::Spring);
    is_doubtful.then(|| {
        let message = format!(
            "the lowest mode is so slow that its weight would move it {}, in a structure {} across",
            rounded(sag),
            rounded(size)
        );
        Diagnostic::new("implausible-value", message)
            .with_hint("a bare mass is in force·s²/length, so tonnes in kN and m; write a quantity such as \"500 kg\"")
    })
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
