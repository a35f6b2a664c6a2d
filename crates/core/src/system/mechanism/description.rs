//! Says in plain words what a mechanism does, and what would hold it.

use super::FreeMotion;
use super::rigid::RigidMotion;
use crate::diagnostic::wording::{and, listing, rounded};
use crate::vector::{self, Vec3};
use crate::{Direction, Model};

/// Vectors whose sine is below this are parallel, as far as four printed digits can show.
const PARALLEL: f64 = 1e-4;
/// A component below this fraction of its vector's scale is printed as zero.
const PRINTED_AS_ZERO: f64 = 1e-5;

pub(super) struct Description {
    /// "node 3 can move along y".
    pub what: String,
    pub remedy: String,
}

impl Description {
    pub fn of(motion: &FreeMotion, model: &Model) -> Self {
        let is_translating = |node: &&usize| motion.translating.binary_search(node).is_ok();
        let Some(&lead) = motion.moving.iter().find(is_translating) else {
            return Self::of_spin(motion, model);
        };
        let is_held_anywhere =
            !model.supports().is_empty() || model.elements().any(|element| element.is_grounded());
        if motion.whole.is_some() && !is_held_anywhere {
            return Self {
                what: "it has no supports, so the whole structure can move freely".into(),
                remedy: "add `supports`".into(),
            };
        }
        let (lead_name, along) = (named(model, &[lead]), motion.translation(lead));
        let support =
            format!("support {lead_name} in `{}`", Direction::along(vector::main_axis(along)));
        let (subject, mut remedy) = match motion.whole {
            Some(_) => ("the whole structure".to_owned(), format!("to hold it, {support}")),
            None => (
                named(model, &motion.translating),
                format!("to hold it, add a brace, make a hinged joint rigid, or {support}"),
            ),
        };
        let rigid = match motion.whole {
            None if motion.translating.len() > 1 => {
                RigidMotion::fit(model, &motion.motions, &motion.translating)
            }
            whole => whole,
        };
        let turning = rigid.filter(|rigid| rigid.turns(model));
        // Any two nodes on one bar turn about something, which is only worth saying if it is a node.
        let is_worth_saying = |turning: &RigidMotion| {
            motion.translating.len() > 2
                || motion.whole.is_some()
                || !turning.nodes_on_axis(model).is_empty()
        };
        let along = direction_in_words(model, along);
        let predicate = if let Some(first) = motion.slides.first() {
            let axes = motion.slides.iter().map(|slide| AXIS_NAMES[slide.axis()].to_owned());
            let slide = format!("can slide along {}", and(&axes.collect::<Vec<_>>()));
            if turning.is_some() {
                remedy =
                    format!("to hold it, add a support in `{first}`, and others against turning");
                slide + ", and turn"
            } else {
                if motion.slides.len() > 1 {
                    remedy = format!("to hold it, support {lead_name} in each of these directions");
                }
                slide
            }
        } else if let Some(turning) = turning.filter(is_worth_saying) {
            format!("can turn about {}", axis_in_words(model, &turning))
        } else if rigid.is_some() && turning.is_none() {
            format!("can slide along {along}")
        } else if motion.translating.len() == 1 {
            format!("can move along {along}")
        } else {
            format!("can move without straining any element, {lead_name} the most, along {along}")
        };
        Self { what: format!("{subject} {predicate}"), remedy }
    }

    /// Of a motion in which nodes turn and none moves.
    fn of_spin(motion: &FreeMotion, model: &Model) -> Self {
        let lead = motion.moving.first().copied().unwrap_or(0);
        let about = motion.rotation(lead);
        let turns_alike = |node: &usize| {
            let other = motion.rotation(*node);
            vector::norm(vector::cross(other, about))
                <= PARALLEL * vector::norm(other) * vector::norm(about)
        };
        let mut nodes = motion.moving.clone();
        nodes.sort_unstable();
        let mut what = format!("{} can spin freely", named(model, &nodes));
        if nodes.iter().all(turns_alike) {
            what += &format!(" about {}", direction_in_words(model, about));
        }
        let remedy = format!(
            "to hold it, join a member rigidly to {}, or support it in `{}`",
            named(model, &[lead]),
            Direction::about(vector::main_axis(about))
        );
        Self { what, remedy: super::twist::remedy(motion, model).unwrap_or(remedy) }
    }
}

const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

/// "x", "y", "z", or the components of an oblique unit vector.
pub(crate) fn direction_in_words(model: &Model, along: Vec3) -> String {
    let main = vector::main_axis(along);
    let unit = vector::scale(along, along[main].signum() / vector::norm(along));
    if (0..3).all(|axis| axis == main || unit[axis].abs() < PARALLEL) {
        return AXIS_NAMES[main].to_owned();
    }
    components(model, unit, 1.0)
}

fn components(model: &Model, vector: Vec3, scale: f64) -> String {
    let shown =
        |part: &f64| rounded(if part.abs() < PRINTED_AS_ZERO * scale { 0.0 } else { *part });
    let parts: Vec<String> =
        vector[..model.space().coordinates().max(2)].iter().map(shown).collect();
    format!("({})", parts.join(", "))
}

fn named(model: &Model, nodes: &[usize]) -> String {
    listing("node", &nodes.iter().map(|node| model.node_at(*node).id()).collect::<Vec<_>>())
}

/// "node 1", "the point (2, 0)" or "the line through nodes 1 and 2".
fn axis_in_words(model: &Model, turning: &RigidMotion) -> String {
    let (on_axis, is_plane) = (turning.nodes_on_axis(model), model.space().is_plane());
    let place = match on_axis[..] {
        [a, b] if !is_plane && model.positions[a] != model.positions[b] => {
            return format!("the line through {}", named(model, &on_axis));
        }
        [] => format!("the point {}", components(model, turning.centre(), model.size)),
        _ => named(model, &on_axis[..1]),
    };
    if is_plane {
        return place;
    }
    format!("an axis along {} through {place}", direction_in_words(model, turning.rotation))
}
