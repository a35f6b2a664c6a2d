//! The deflected shape, and the free motion of a mechanism.

use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{Body, Dimension, Direction, ElementRef, ElementResult, Quantity, Response};

use super::labels::Label;
use super::loads::Arrow;
use super::point::Point;
use super::scene::Scene;
use super::style::Colour;
use super::supports;
use super::view::CURVE_STEPS;
use crate::scales::largest;
use crate::selection::Selection;
use crate::words;

/// The most nodes of a mechanism that get arrows.
const MOST_ARROWS: usize = 12;

/// A point of an element on the page, and how far it moves in the model.
type Motion = (Point, Vec3);

/// The motion of an element's nodes and, if it has diagrams of displacement, of points along it.
fn motions(
    scene: &Scene<'_>,
    response: Response<'_>,
    element: ElementRef<'_>,
    result: &mut ElementResult,
) -> (Vec<Motion>, bool) {
    let at_nodes =
        element.nodes().map(|node| (scene.at(node), vector::split(response.displacement(node)).0));
    let at_nodes: Vec<Motion> = at_nodes.collect();
    let names = [Quantity::DX, Quantity::DY, Quantity::DZ].map(|quantity| quantity.name);
    let bends = element.kind().results.iter().any(|quantity| names.contains(&quantity.name));
    let is_curved = matches!(element.body(), Body::Curve(_));
    let (Some(length), &[first, last], true) =
        (element.body().length(), &at_nodes[..], bends || is_curved)
    else {
        return (at_nodes, false);
    };
    response.recover(element, result);
    let diagrams = names.map(|name| result.diagram(name));
    let steps = if scene.is_dense { 6 } else { CURVE_STEPS };
    let mut stations: Vec<f64> =
        (0..=steps).map(|step| length * f64::from(step) / f64::from(steps)).collect();
    // With the extremes among the points, the largest deflection is exact.
    let extremes = diagrams.iter().flatten().map(|diagram| diagram.extremes());
    stations.extend(extremes.flat_map(|extremes| [extremes.x_min, extremes.x_max]));
    stations.sort_by(f64::total_cmp);
    stations.dedup();
    let along = stations.into_iter().map(|x| {
        let axes = element.station(x).map_or(Axes::GLOBAL, |station| station.axes);
        // Without a diagram, all that is known is how the ends move.
        let between_ends = vector::add(
            vector::scale(first.1, 1.0 - x / length),
            vector::scale(last.1, x / length),
        );
        let local = std::array::from_fn(|axis| match diagrams[axis] {
            Some(diagram) => diagram.at(x),
            None => axes.to_local(between_ends)[axis],
        });
        (scene.on_member(element, x), axes.to_global(local))
    });
    ([first].into_iter().chain(along).chain([last]).collect(), true)
}

/// The factor that makes a motion plain to see.
fn magnification(scene: &Scene<'_>, motion: f64) -> f64 {
    let pixels = (0.07 * scene.view.size.length()).clamp(30.0, 60.0);
    pixels / (scene.view.scale * motion)
}

/// The greatest of 1, 2 and 5 times a power of ten that does not exceed `value`.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    power * [5.0, 2.0].into_iter().find(|step| step * power <= value).unwrap_or(1.0)
}

fn undeformed(scene: &mut Scene<'_>) {
    scene.structure(Colour::GHOST.pen(0.6 * scene.weight()));
    supports::draw(scene, Colour::NOTE, false);
    scene.joints(Colour::GHOST);
}

/// Draws the deflected shape under each response, magnified by `factor` or else to suit.
pub(super) fn draw(scene: &mut Scene<'_>, selection: &Selection<'_>, factor: Option<f64>) {
    let model = scene.model;
    let pairs = || selection.responses.iter().flat_map(|r| model.elements().map(move |e| (*r, e)));
    let mut result = ElementResult::new();
    let mut most: Motion = (Point::ZERO, [0.0; 3]);
    for (response, element) in pairs() {
        for motion in motions(scene, response, element, &mut result).0 {
            if vector::norm(motion.1) > vector::norm(most.1) {
                most = motion;
            }
        }
    }
    undeformed(scene);
    scene.label_nodes();
    let distance = selection.scales.clean(vector::norm(most.1), Dimension::LENGTH);
    if distance == 0.0 || !magnification(scene, distance).is_normal() {
        return scene.canvas.note(None, "Nothing moves");
    }
    let plain = magnification(scene, distance);
    // Far beyond this, the structure would be a speck in the figure.
    let factor = factor.map_or_else(|| round_down(1.4 * plain), |factor| factor.min(100.0 * plain));
    let thinning = if selection.responses.len() > 1 { 0.6 } else { 1.0 };
    let pen = Colour::BLUE.pen(scene.weight() * thinning);
    for (response, element) in pairs() {
        let (motions, is_curve) = motions(scene, response, element, &mut result);
        let points: Vec<Point> = motions.iter().map(|m| scene.moved(m.0, m.1, factor)).collect();
        match is_curve {
            true => scene.canvas.stroke(&points, pen),
            false => scene.element(element, &points, pen, 0.12),
        }
    }
    if let ([response], false) = (&selection.responses[..], scene.is_dense) {
        for node in model.nodes() {
            let motion = vector::split(response.displacement(node)).0;
            let at = scene.moved(scene.at(node), motion, factor);
            scene.canvas.circle(at, 2.2, Colour::BLUE, Colour::BLUE.pen(1.0));
        }
    }
    let (at, text) =
        (scene.moved(most.0, most.1, factor), scene.amount(distance, Dimension::LENGTH));
    scene.canvas.circle(at, 3.2, Colour::VERMILION, Colour::PAPER.pen(1.0));
    let label = Label::new(text, Colour::VERMILION, at, scene.view.direction(most.1));
    scene.canvas.label(Label { gap: 7.0, ..label });
    let note = format!("Displacements × {}, with the largest marked", words::brief(factor));
    scene.canvas.note(Some(Colour::BLUE), note);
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
