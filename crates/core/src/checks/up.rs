//! A model in space that was drawn with y up, and does not say so.

use super::bends;
use super::section_axes::{has_local_loads, is_symmetric};
use crate::diagnostic::wording::and;
use crate::model::mesh::NEAR;
use crate::vector::{self, Vec3};
use crate::{Action, Diagnostic, ElementLoad, LoadAxes, Model, Tie};

const Y: usize = 1;
const Z: usize = 2;
/// Loads along −y show that y is up if they are this many times those along −z.
const DOMINANT: f64 = 2.0;

pub(super) fn drawn_with_y_up(model: &Model) -> Option<Diagnostic> {
    if model.space().is_plane() || model.as_written.states_up {
        return None;
    }
    let sign = sign_of_y_up(model)?;
    let effects = what_depends_on_up(model);
    if effects.is_empty() {
        return None;
    }
    let message =
        format!("{sign}, but z is up unless the model says otherwise, so {}", and(&effects));
    let hint = "if y is up, add up = \"y\" at the top of the model; if z is, add up = \"z\"";
    Some(Diagnostic::new("up-axis", message).with_hint(hint))
}

fn sign_of_y_up(model: &Model) -> Option<&'static str> {
    let typed = |(at, _): &(usize, Vec3)| !model.loading.follows_up(*at);
    let gravities = model
        .loads()
        .iter()
        .enumerate()
        .filter_map(|(at, load)| Some((at, gravity(&load.action)?)));
    let axes: Vec<usize> =
        gravities.filter(typed).map(|(_, gravity)| vector::main_axis(gravity)).collect();
    if axes.contains(&Z) {
        return None;
    }
    if axes.contains(&Y) {
        return Some("gravity acts along y");
    }
    let down = downward_loads(model);
    match (stands_along(model, Y), stands_along(model, Z)) {
        (false, true) => None,
        _ if down[Y] > DOMINANT * down[Z] => Some("the loads act along −y"),
        (true, false) if down[Y] >= down[Z] && model.supports().len() > 1 => {
            Some("the supports all lie at the lowest y")
        }
        _ => None,
    }
}

fn gravity(action: &Action) -> Option<Vec3> {
    match action {
        Action::OnMass(load) | Action::OnElements(_, load) => match **load {
            ElementLoad::Gravity(acceleration) => Some(acceleration),
            _ => None,
        },
        _ => None,
    }
}

/// The sum of the forces that act against each global axis.
fn downward_loads(model: &Model) -> Vec3 {
    let mut sum = [0.0; 3];
    let mut add = |force: Vec3, times: f64| {
        (0..3).for_each(|axis| sum[axis] += times * (-force[axis]).max(0.0))
    };
    for load in model.loads() {
        match &load.action {
            Action::Force(nodes, [fx, fy, fz, ..]) => add([*fx, *fy, *fz], nodes.len() as f64),
            Action::OnElements(elements, load) => match **load {
                ElementLoad::Point { force, axes: LoadAxes::Global, .. } => {
                    add(force, elements.len() as f64)
                }
                ElementLoad::Distributed { from, to, intensity, axes }
                    if axes != LoadAxes::Local =>
                {
                    let reach = |at: &usize| {
                        to.unwrap_or_else(|| model.element_at(*at).extent().end) - from
                    };
                    let length: f64 = elements.iter().map(reach).sum();
                    intensity.into_iter().for_each(|end| add(end, length / 2.0));
                }
                _ => {}
            },
            _ => {}
        }
    }
    sum
}

/// Whether the structure rises along an axis from supports that are all at its foot.
fn stands_along(model: &Model, axis: usize) -> bool {
    let (low, high) = model.bounds();
    let foot = low[axis] + NEAR * model.size;
    high[axis] > foot
        && model.supports().iter().all(|support| model.positions[support.node][axis] <= foot)
}

fn what_depends_on_up(model: &Model) -> Vec<String> {
    let leans_up = |element: &crate::ElementRef<'_>| {
        let takes_reference = element.local_directions(0).contains(crate::Direction::Uz)
            && element.properties().find("y_axis").is_none();
        takes_reference
            && (has_local_loads(*element) || (bends(*element) && !is_symmetric(*element)))
    };
    let effects = [
        (model.as_written.has_roller, "a \"roller\" holds `uz`"),
        (
            model.elements().any(|element| leans_up(&element)),
            "the depth and local y of members lean toward z",
        ),
        (
            (0..model.loads().len()).any(|at| model.loading.follows_up(at)),
            "self-weight acts along −z",
        ),
        (
            model.constraints().iter().any(|tie| tie.tie == Tie::Diaphragm),
            "a diaphragm lies in the x–y plane",
        ),
        (!model.mass_from().is_empty(), "`mass_from` counts only the loads along −z"),
    ];
    effects
        .into_iter()
        .filter(|(applies, _)| *applies)
        .map(|(_, effect)| effect.to_owned())
        .collect()
}
