//! Supports of a plane model that were written for the x–z plane.

use super::bends;
use crate::Direction::{Rx, Ry, Rz, Ux, Uy, Uz};
use crate::diagnostic::wording::listing;
use crate::{Diagnostic, Directions, Model, Support};

const OUT_OF_PLANE: Directions = Directions::of(&[Uz, Rx, Ry]);

pub(super) fn out_of_plane(model: &Model) -> Option<Diagnostic> {
    if !model.space().is_plane() {
        return None;
    }
    let holds_z_throughout = holds_z_throughout(model);
    // What a support would hold here, had it been meant in the x–z plane.
    let missing = |support: &Support| {
        let (held, mut missing) = (support.held(), Directions::NONE);
        if held.contains(Uz) && !holds_z_throughout {
            missing |= Uy.into();
        }
        if held.contains(Ry) && !held.contains(Rx) {
            missing |= Rz.into();
        }
        missing - held
    };
    let is_doubtful = |support: &&Support| {
        // All three together keep a frame in its plane, as a program in space needs.
        let keeps_in_plane = (OUT_OF_PLANE - support.fixed).is_empty();
        let holds_nothing = !support.fixed.is_empty() && (support.held() - OUT_OF_PLANE).is_empty();
        !keeps_in_plane && (!missing(support).is_empty() || (holds_nothing && !holds_z_throughout))
    };
    let doubtful: Vec<&Support> = model.supports().iter().filter(is_doubtful).collect();
    let first = *doubtful.first()?;
    let ids = model.ids_of(doubtful.iter().map(|support| support.node));
    let message = format!(
        "a plane model has no `{}`, so that holds nothing at {}",
        first.fixed & OUT_OF_PLANE,
        listing("node", &ids)
    );
    let meant = (first.fixed - OUT_OF_PLANE) | missing(first);
    let mut hint = "it lies in the x–y plane, where `uy` is up and `rz` is the rotation".to_owned();
    if !meant.is_empty() {
        let names: Vec<&str> = meant.iter().map(|direction| direction.name()).collect();
        hint += &format!("; for the first, write {names:?}");
    }
    let warning = Diagnostic::new("idle-support", message).with_hint(hint);
    Some(warning.at(ids[0].as_str()).at("supports").with_nodes(ids))
}

/// Whether `uz` only keeps the model in its plane: every node has it, and the model is a truss or
/// has a roller that holds `uy` as well.
fn holds_z_throughout(model: &Model) -> bool {
    let supports = model.supports();
    let is_roller = |support: &Support| support.fixed.contains(Uy) && !support.fixed.contains(Ux);
    supports.len() == model.nodes().len()
        && supports.iter().all(|support| support.fixed.contains(Uz))
        && (supports.iter().any(is_roller) || !model.elements().any(bends))
}
