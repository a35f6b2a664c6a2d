//! Releases and loads in space that were written for European local axes, whose z lies along the web.

use super::{at_element, bends, named};
use crate::Direction::{Ry, Rz};
use crate::vector::Vec3;
use crate::{Action, Body, Diagnostic, ElementLoad, ElementRef, Line, LoadAxes, Model};

/// A member whose local y has more than this part along up, so that it slopes by under 60°, is a
/// beam or a rafter.
const UPRIGHT: f64 = 0.5;
const Z: usize = 2;

/// Whether it is a beam whose section stands as it does by default. Whoever turns a section has
/// looked at its axes.
fn is_unturned_beam(element: ElementRef<'_>, model: &Model) -> bool {
    let is_beam = bends(element)
        && matches!(element.body(), Body::Line(line) if line.axes.0[1][model.up()] > UPRIGHT);
    is_beam && {
        let properties = element.properties();
        properties.find("y_axis").is_none() && properties.optional("roll").unwrap_or(0.0) == 0.0
    }
}

/// What says that the default axes are meant.
fn default_axes(model: &Model) -> &'static str {
    if model.up() == Z { "y_axis = [0, 0, 1]" } else { "y_axis = [0, 1, 0]" }
}

/// In Europe, a pin in a beam releases My.
pub(super) fn weak_axis_released(model: &Model) -> Option<Diagnostic> {
    if model.space().is_plane() {
        return None;
    }
    // Elements that repeat the one before have its keys, so most need no look at their bodies.
    let (mut has_keys, mut elements) = (false, Vec::new());
    for element in model.elements() {
        if !element.repeats_properties() {
            let is_given = |key: &&str| element.properties().find(key).is_some();
            has_keys = bends(element) && ["release", "end_springs"].iter().any(is_given);
        }
        if has_keys && let Body::Line(line) = element.body() {
            if singles_out_strong_axis(&line) {
                return None;
            }
            let freed = line.released[0] | line.released[1] | line.sprung[0] | line.sprung[1];
            if freed.contains(Ry) && !freed.contains(Rz) && is_unturned_beam(element, model) {
                elements.push(element);
            }
        }
    }
    let first = *elements.first()?;
    let message = format!(
        "in {}, `my` or `ry` frees only sideways bending, so the end still carries the moment of vertical loads",
        named(&elements)
    );
    let hint = format!(
        "European axes call that moment My, but here it is `mz` or `rz`; if sideways bending is meant, add {}",
        default_axes(model)
    );
    Some(at_element(Diagnostic::new("weak-axis", message).with_hint(hint), first))
}

/// Whether an end is released in `rz` alone or has a spring in it, so that its author knows the axes.
fn singles_out_strong_axis(line: &Line) -> bool {
    line.released.iter().any(|end| end.contains(Rz) && !end.contains(Ry))
        || line.sprung.iter().any(|end| end.contains(Rz))
}

/// Local z is level here. A load against it was meant as down if nothing else loads the model that way.
pub(super) fn local_z_as_down(model: &Model) -> Option<Diagnostic> {
    if model.space().is_plane() || model.up() != Z {
        return None;
    }
    let mut elements = Vec::new();
    for load in model.loads() {
        let (loaded, axes, forces): (_, _, [Vec3; 2]) = match &load.action {
            Action::Force(_, force) if force[Z] != 0.0 => return None,
            Action::OnElements(loaded, load) => match **load {
                ElementLoad::Point { force, axes, .. } => (loaded, axes, [force; 2]),
                ElementLoad::Distributed { intensity, axes, .. } => (loaded, axes, intensity),
                _ => continue,
            },
            _ => continue,
        };
        let is_local = axes == LoadAxes::Local;
        if forces.iter().any(|[_, y, z]| if is_local { *y != 0.0 } else { *z != 0.0 }) {
            return None;
        }
        if is_local && forces.iter().any(|force| force[Z] < 0.0) {
            let loaded = loaded.iter().map(|at| model.element_at(*at));
            elements.extend(loaded.filter(|element| is_unturned_beam(*element, model)));
        }
    }
    elements.sort_by_key(|element| element.index());
    elements.dedup_by_key(|element| element.index());
    let first = *elements.first()?;
    let message = format!(
        "local z is level, so the local `fz` on {} acts sideways, and no load is put on the model downward",
        named(&elements)
    );
    let hint = format!(
        "for a load along the web, write `fy` in local axes; if sideways is meant, add {}",
        default_axes(model)
    );
    Some(at_element(Diagnostic::new("weak-axis", message).with_hint(hint), first))
}
