//! Reactions, as arrows on the structure in place of its supports.

use gusset_core::{Dimension, Direction, Node, vector};

use super::arrow::Arrow;
use super::scene::Scene;
use super::style::Colour;
use crate::scales::largest;
use crate::selection::Selection;

const FORCE: Colour = Colour::GREEN;
const MOMENT: Colour = Colour::PURPLE;
/// In space, the moments of more supports than this would hide their forces.
const MOST_WITH_MOMENTS: usize = 2;
/// A reaction below this fraction of the largest like it gets no arrow.
const LEAST_DRAWN: f64 = 1e-4;

/// One component at one support.
struct Reaction<'m> {
    node: Node<'m>,
    direction: Direction,
    least: f64,
    greatest: f64,
}

impl Reaction<'_> {
    fn size(&self) -> f64 {
        largest([self.least, self.greatest])
    }

    /// It points the way of the larger bound, and its label is positive that way.
    fn arrow(&self, scene: &Scene<'_>, is_peak: bool) -> Arrow {
        let (direction, dimension) = (self.direction, self.direction.force_dimension());
        let sign = if -self.least > self.greatest { -1.0 } else { 1.0 };
        let [lesser, greater] =
            if sign < 0.0 { [-self.greatest, -self.least] } else { [self.least, self.greatest] };
        let amount = scene.amount(greater, dimension);
        let text = if is_peak {
            format!("±{amount}")
        } else if scene.number(lesser, dimension) == scene.number(greater, dimension) {
            amount
        } else {
            format!("{} to {amount}", scene.number(lesser, dimension))
        };
        let pen = if direction.is_rotation() { MOMENT } else { FORCE }.pen(1.8);
        Arrow { direction, axis: vector::unit(direction.axis()), value: sign, text, pen }
    }
}

/// Returns whether any is drawn.
pub(super) fn draw(scene: &mut Scene<'_>, selection: &Selection<'_>) -> bool {
    let mut all = Vec::new();
    for node in scene.supports().into_iter().map(|support| scene.model.node_at(support.node)) {
        let under_each: Vec<[f64; 6]> =
            selection.responses().iter().map(|it| it.reaction(node)).collect();
        for direction in node.directions().iter() {
            let dimension = direction.force_dimension();
            let values = under_each
                .iter()
                .map(|six| selection.scales.clean(six[direction.index()], dimension));
            let (least, greatest) =
                (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
            all.push(Reaction { node, direction, least, greatest });
        }
    }
    all.retain(|reaction| reaction.size() > 0.0);
    let has_moments = scene.is_flat || scene.supports().len() <= MOST_WITH_MOMENTS;
    // A force acts in a plane that it lies in, and a couple in one that its axis is normal to.
    let is_drawn = |it: &Reaction<'_>| match it.direction.is_rotation() {
        true if scene.is_flat => scene.is_normal(vector::unit(it.direction.axis())),
        true => has_moments,
        false => !scene.is_normal(vector::unit(it.direction.axis())),
    };
    let (drawn, left_out): (Vec<_>, Vec<_>) = all.into_iter().partition(is_drawn);
    for (is_rotation, colour, name) in [(false, FORCE, "Forces"), (true, MOMENT, "Moments")] {
        let dimension = if is_rotation { Dimension::MOMENT } else { Dimension::FORCE };
        let alike = |it: &&Reaction<'_>| it.direction.is_rotation() == is_rotation;
        let peak = largest(drawn.iter().filter(alike).map(Reaction::size));
        for reaction in drawn.iter().filter(alike).filter(|it| it.size() >= LEAST_DRAWN * peak) {
            reaction.arrow(scene, selection.is_peak()).at_node(scene, reaction.node.index());
        }
        if peak > 0.0 && scene.is_dense {
            scene
                .canvas
                .note(Some(colour), format!("{name}, up to {}", scene.amount(peak, dimension)));
        }
        let unseen = largest(left_out.iter().filter(alike).map(Reaction::size));
        if unseen > LEAST_DRAWN * peak {
            let which = if scene.is_flat { " out of this plane" } else { "" };
            scene.canvas.note(
                None,
                format!("{name}{which}, up to {}, are not drawn", scene.amount(unseen, dimension)),
            );
        }
    }
    if scene.model.elements().any(|element| element.is_grounded()) {
        scene.canvas.note(None, "What the ground carries between the nodes is not drawn");
    }
    let note = if drawn.is_empty() {
        "No support exerts any force here"
    } else if selection.is_envelope {
        "On the structure, from least to greatest along each arrow"
    } else {
        "As they act on the structure"
    };
    scene.canvas.note(None, note);
    !drawn.is_empty()
}
