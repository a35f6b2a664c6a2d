//! The figure of the code numbers: an arrow and a number for each coordinate.

use gusset_core::vector::Vec3;
use gusset_core::{Direction, Model};

use super::labels::Label;
use super::point::Point;
use super::scene::{Purpose, Scene};
use super::style::Colour;
use super::symbols::Arc;
use super::{Labelled, supports};
use crate::document::{Block, plain};

/// Where the arrow of a translation starts and ends, in pixels from its node.
const TRANSLATION: [f64; 2] = [7.0, 42.0];
/// The same for the double arrow of a rotation in space, which lies beyond it.
const ROTATION: [f64; 2] = [49.0, 76.0];

/// The motion that one code number stands for.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    pub node: usize,
    pub direction: Direction,
    /// The global unit vector that it runs along or turns about.
    pub vector: Vec3,
}

/// The first `free` of the `motions` are free, and the rest restrained. `None` if the model is too
/// crowded to label.
pub(crate) fn of_code_numbers(model: &Model, motions: &[Motion], free: usize) -> Option<Block> {
    let mut scene = Scene::whole(model, Purpose::Model);
    if !scene.labels(Labelled::Nodes) {
        return None;
    }
    scene.canvas.keep_marks();
    supports::draw(&mut scene, Colour::GHOST, false);
    scene.structure(Colour::GHOST.pen(scene.weight()));
    scene.joints(Colour::NOTE);
    // Rotations last, so that their arcs can keep clear of the arrows.
    let mut codes: Vec<usize> = (0..motions.len()).collect();
    codes.sort_by_key(|code| motions[*code].direction.is_rotation());
    for code in codes {
        let colour = if code < free { Colour::BLUE } else { Colour::VERMILION };
        draw(&mut scene, motions[code], code + 1, colour);
    }
    scene.label_nodes();
    scene.label_elements();
    scene.axes();
    let caption = "Each arrow shows the positive sense of its code number: blue if free, and orange \
                   if restrained. Nodes are circled, and members boxed.";
    Some(Block::Figure(scene.canvas.into_drawing("Code numbers"), plain(caption)))
}

fn draw(scene: &mut Scene<'_>, motion: Motion, number: usize, colour: Colour) {
    let (node, pen) = (motion.node, colour.pen(1.5));
    let centre = scene.at(scene.model.node_at(node));
    let along = scene.view.direction(motion.vector);
    let (anchor, side) = if !motion.direction.is_rotation() {
        let [tail, tip] = TRANSLATION.map(|reach| centre + along * reach);
        scene.canvas.arrow(tail, tip, pen);
        (tip, along)
    } else if scene.model.space().is_plane() {
        let side =
            scene.clearest(node, [45.0, 135.0, -135.0, -45.0].map(|turn| Point::UP.turned(turn)));
        scene.canvas.arc_arrow(centre, side, motion.vector[2], Arc::USUAL, pen);
        (centre + side * Arc::USUAL.radius, side)
    } else {
        let [tail, tip] = ROTATION.map(|reach| centre + along * reach);
        scene.canvas.double_arrow(tail, tip, pen);
        (tip, along)
    };
    scene.occupy(node, side);
    scene.canvas.label(Label { rank: 5.0, ..Label::new(number.to_string(), colour, anchor, side) });
}
