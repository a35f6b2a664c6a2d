//! The deflected shape, and the free motion of a mechanism.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Body, Dimension, Direction, ElementRef, ElementResult, Quantity, Response};

use rayon::prelude::*;

use super::arrow::Arrow;
use super::labels::Label;
use super::point::Point;
use super::scene::Scene;
use super::style::Colour;
use super::supports;
use super::view::CURVE_STEPS;
use crate::scales::largest;
use crate::selection::Selection;
use crate::shape::{DISPLACEMENTS, is_drawn_curved, motion_along};
use crate::words;

/// The most nodes of a mechanism that get arrows.
const MOST_ARROWS: usize = 12;

/// An envelope of more loads than this shows only the shapes that reach furthest.
pub(crate) const MOST_SHAPES: usize = 12;

/// A point of an element on the page, and how far it moves in the model.
#[derive(Clone, Copy, Default)]
pub(super) struct Motion {
    pub at: Point,
    pub motion: Vec3,
}

/// The motion of an element's nodes and, if it is drawn curved, of points along it.
pub(super) fn motions(
    scene: &Scene<'_>,
    response: Response<'_>,
    element: ElementRef<'_>,
    result: &mut ElementResult,
) -> Vec<Motion> {
    let of_node =
        |node| Motion { at: scene.at(node), motion: vector::split(response.displacement(node)).0 };
    let at_nodes: Vec<Motion> = element.nodes().map(of_node).collect();
    let (Some(length), &[first, last], true) =
        (element.body().length(), &at_nodes[..], is_drawn_curved(element))
    else {
        return at_nodes;
    };
    response.recover(element, result);
    let steps = match (scene.is_dense, response.is_mode()) {
        (false, _) => CURVE_STEPS,
        // A mode may have whole waves between two nodes.
        (true, true) => 12,
        (true, false) => 6,
    };
    let mut stations: Vec<f64> =
        (0..=steps).map(|step| length * f64::from(step) / f64::from(steps)).collect();
    // With the extremes among the points, the largest deflection is exact.
    let diagrams = DISPLACEMENTS.iter().filter_map(|quantity| result.diagram(quantity.name));
    let extremes = diagrams.map(|diagram| diagram.extremes());
    stations.extend(extremes.flat_map(|extremes| [extremes.x_min, extremes.x_max]));
    stations.sort_by(f64::total_cmp);
    stations.dedup();
    let along = stations.into_iter().map(|x| Motion {
        at: scene.on_member(element, x),
        motion: motion_along(element, result, [first.motion, last.motion], x),
    });
    [first].into_iter().chain(along).chain([last]).collect()
}

/// The motion of every point that is drawn. A flat figure shows none across the page.
fn seen_motions(scene: &Scene<'_>, response: Response<'_>) -> impl Iterator<Item = Motion> {
    let mut result = ElementResult::new();
    let all =
        scene.elements().into_iter().flat_map(move |it| motions(scene, response, it, &mut result));
    all.map(|Motion { at, motion }| {
        let seen =
            |axis: usize| if scene.is_normal(vector::unit(axis)) { 0.0 } else { motion[axis] };
        Motion { at, motion: std::array::from_fn(seen) }
    })
}

fn further(a: Motion, b: Motion) -> Motion {
    if vector::norm(b.motion) > vector::norm(a.motion) { b } else { a }
}

/// The point that moves furthest.
pub(super) fn largest_motion(scene: &Scene<'_>, response: Response<'_>) -> Motion {
    seen_motions(scene, response).fold(Motion::default(), further)
}

/// How far one shape reaches.
struct Reach {
    furthest: Motion,
    /// Along +x, +y, +z, −x, −y and −z.
    each_way: [f64; 6],
}

impl Reach {
    fn of(scene: &Scene<'_>, response: Response<'_>) -> Self {
        let mut reach = Self { furthest: Motion::default(), each_way: [0.0; 6] };
        for point in seen_motions(scene, response) {
            reach.furthest = further(reach.furthest, point);
            let ways = vector::join(point.motion, vector::scale(point.motion, -1.0));
            reach.each_way = std::array::from_fn(|way| reach.each_way[way].max(ways[way]));
        }
        reach
    }
}

/// The shapes that are worth drawing, and the point that moves furthest in any.
fn outermost<'s>(scene: &Scene<'_>, responses: &[Response<'s>]) -> (Vec<Response<'s>>, Motion) {
    let reaches: Vec<Reach> = responses.par_iter().map(|it| Reach::of(scene, *it)).collect();
    let most = reaches.iter().map(|reach| reach.furthest).fold(Motion::default(), further);
    let leader = |size: &dyn Fn(&Reach) -> f64| {
        (0..reaches.len()).rev().max_by(|a, b| size(&reaches[*a]).total_cmp(&size(&reaches[*b])))
    };
    let mut leaders: Vec<_> = (0..6).map(|way| leader(&|reach| reach.each_way[way])).collect();
    leaders.push(leader(&|reach| vector::norm(reach.furthest.motion)));
    let is_drawn = |at: &usize| responses.len() <= MOST_SHAPES || leaders.contains(&Some(*at));
    ((0..responses.len()).filter(is_drawn).map(|at| responses[at]).collect(), most)
}

/// The factor that makes a motion plain to see.
pub(super) fn magnification(scene: &Scene<'_>, motion: f64) -> f64 {
    let pixels = (0.07 * scene.view.size.length()).clamp(30.0, 60.0);
    pixels / (scene.view.scale * motion)
}

/// The greatest of 1, 2 and 5 times a power of ten that does not exceed `value`.
pub(super) fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    power * [5.0, 2.0].into_iter().find(|step| step * power <= value).unwrap_or(1.0)
}

pub(super) fn undeformed(scene: &mut Scene<'_>) {
    scene.structure(Colour::GHOST.pen(0.6 * scene.weight()));
    supports::draw(scene, Colour::NOTE, false);
    scene.joints(Colour::GHOST);
}

/// Draws the deflected shape under each response, magnified by `factor` or else to suit.
pub(super) fn draw(scene: &mut Scene<'_>, selection: &Selection<'_>, factor: Option<f64>) {
    let (drawn, most) = outermost(scene, selection.envelope.members());
    undeformed(scene);
    scene.label_nodes();
    scene.label_elements();
    if drawn.len() < selection.envelope.members().len() {
        scene
            .canvas
            .note(None, format!("Only the {} shapes that reach furthest are drawn", drawn.len()));
    }
    if scene.is_flat && !scene.model.space().is_plane() {
        scene.canvas.note(None, "Motion out of this plane is left out");
    }
    let distance = selection.scales.clean(vector::norm(most.motion), Dimension::LENGTH);
    if distance == 0.0 || !magnification(scene, distance).is_normal() {
        return scene.canvas.note(None, "Nothing moves");
    }
    let plain = magnification(scene, distance);
    // Far beyond this, the structure would be a speck in the figure.
    let factor = factor.map_or_else(|| round_down(1.4 * plain), |factor| factor.min(100.0 * plain));
    displaced(scene, &drawn, factor);
    let (at, text) =
        (scene.moved(most.at, most.motion, factor), scene.amount(distance, Dimension::LENGTH));
    scene.canvas.circle(at, 3.2, Colour::VERMILION, Colour::PAPER.pen(1.0));
    let label = Label::new(text, Colour::VERMILION, at, scene.view.direction(most.motion));
    scene.canvas.label(Label { gap: 7.0, ..label });
    let note = format!("Displacements × {}, with the largest marked", words::brief(factor));
    scene.canvas.note(Some(Colour::BLUE), note);
}

/// Draws the structure moved by `factor` times each response.
pub(super) fn displaced(scene: &mut Scene<'_>, responses: &[Response<'_>], factor: f64) {
    let (model, mut result) = (scene.model, ElementResult::new());
    let thinning = if responses.len() > 1 { 0.6 } else { 1.0 };
    let pen = Colour::BLUE.pen(scene.weight() * thinning);
    for response in responses {
        for element in scene.elements() {
            let motions = motions(scene, *response, element, &mut result);
            let points: Vec<Point> =
                motions.iter().map(|it| scene.moved(it.at, it.motion, factor)).collect();
            let pen = scene.pen_of(element, pen);
            if is_drawn_curved(element) {
                scene.canvas.stroke(&points, pen);
            } else {
                scene.element(element, &points, pen, 0.12);
            }
        }
    }
    if let ([response], false) = (responses, scene.is_dense) {
        for node in scene.nodes() {
            let motion = vector::split(response.displacement(node)).0;
            let at = scene.moved(scene.at(node), motion, factor);
            scene.canvas.circle(at, 2.2, Colour::BLUE, Colour::BLUE.pen(1.0));
        }
    }
    let is_guessed = |element: ElementRef<'_>| {
        matches!(element.body(), Body::Curve(_)) && !element.kind().results.contains(&Quantity::DY)
    };
    if model.elements().any(is_guessed) {
        scene.canvas.note(None, "Curved members are drawn from the motion of their ends alone");
    }
}

/// Draws a free `motion` of the nodes. Nothing strains in it, so every member stays straight.
pub(super) fn mechanism(scene: &mut Scene<'_>, motion: &[[f64; 6]]) {
    let model = scene.model;
    let of = |node: usize| vector::split(motion.get(node).copied().unwrap_or_default());
    let nodes = 0..model.nodes().len();
    let travel = largest(nodes.clone().map(|node| vector::norm(of(node).0)));
    let turn = largest(nodes.clone().map(|node| vector::norm(of(node).1)));
    let only_turns = travel <= 1e-6 * turn * model.size();
    let factor = if only_turns { 0.0 } else { magnification(scene, travel) };
    undeformed(scene);
    let moved = |scene: &Scene<'_>, node: usize| {
        scene.moved(scene.at(model.node_at(node)), of(node).0, factor)
    };
    let pen = Colour::VERMILION.pen(scene.weight());
    let part = |node: usize| if only_turns { of(node).1 } else { of(node).0 };
    let size = |node: usize| vector::norm(part(node)) / if only_turns { turn } else { travel };
    for element in model.segments().filter(|e| e.nodes().any(|node| size(node.index()) > 1e-4)) {
        let points: Vec<Point> = element.nodes().map(|node| moved(scene, node.index())).collect();
        scene.element(element, &points, pen, 0.12);
    }
    let mut moving: Vec<usize> = nodes.filter(|node| size(*node) > 0.2).collect();
    moving.sort_by(|a, b| size(*b).total_cmp(&size(*a)));
    for node in moving.into_iter().take(MOST_ARROWS) {
        let pen = Colour::INK.pen(1.2);
        if only_turns {
            let (direction, text) = (Direction::Rz, String::new());
            Arrow { direction, axis: part(node), value: 1.0, text, pen }.at_node(scene, node);
        } else {
            scene.canvas.arrow(scene.at(model.node_at(node)), moved(scene, node), pen);
        }
        if scene.is_dense {
            scene.label_node(model.node_at(node));
        }
    }
    scene.label_nodes();
    scene.canvas.note(Some(Colour::VERMILION), "A motion that nothing resists, to no scale");
}
