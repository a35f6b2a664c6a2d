//! Displacements too large for linear theory.

use crate::diagnostic::wording::{rounded, shorten};
use crate::numerics::largest;
use crate::{Body, Diagnostic, Node, Solution, vector};

/// A movement of this fraction of the model's size, or a turn of this many radians, is beyond
/// what linear theory can mean.
const TOO_FAR: f64 = 0.25;

/// The largest translation and rotation of one node.
struct Motion<'m> {
    node: Node<'m>,
    distance: f64,
    turn: f64,
}

pub(super) fn too_large(solution: &Solution<'_>) -> Option<Diagnostic> {
    let (model, states) = (solution.model(), solution.whole_states());
    // The coordinates of a model of springs are nominal.
    model.elements().find(|element| element.body() != Body::Spring)?;
    let excess = |motion: &Motion<'_>| (motion.distance / model.size).max(motion.turn);
    let (case, worst) = states.iter().enumerate().find_map(|(case, state)| {
        let motions = model.nodes().map(|node| {
            let (along, about) = vector::split(node.gather(&state.displacements));
            Motion { node, distance: largest(along), turn: largest(about) }
        });
        let worst = motions.max_by(|a, b| excess(a).total_cmp(&excess(b)))?;
        (excess(&worst) > TOO_FAR).then_some((case, worst))
    })?;
    let motion = if worst.distance > TOO_FAR * model.size {
        format!("moves {}, in a structure {} across", rounded(worst.distance), rounded(model.size))
    } else {
        format!("turns {} rad", rounded(worst.turn))
    };
    let message = format!(
        "in {}, node {} {motion}: too far for {} theory",
        solution.recipes[case].subject(),
        shorten(worst.node.id()),
        if solution.is_second_order() { "second-order" } else { "linear" }
    );
    let hint = "check the units and the loads, and whether the structure is near a mechanism";
    let nodes = vec![worst.node.id().to_owned()];
    Some(Diagnostic::new("large-displacement", message).with_hint(hint).with_nodes(nodes))
}
