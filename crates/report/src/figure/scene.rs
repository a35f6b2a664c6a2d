//! A model on a canvas: where its elements lie, and how they, their joints and their ids are drawn.

use std::collections::{BTreeMap, BTreeSet};

use gusset_core::vector::{self, Vec3};
use gusset_core::{Body, Dimension, ElementRef, Model, Node, Tie};

use super::canvas::Canvas;
use super::labels::{Frame, Label};
use super::point::Point;
use super::style::{Colour, Pen};
use super::view::{self, View};
use crate::words;

/// With more elements than this, a figure labels only its extremes.
const MOST_LABELLED: usize = 120;
/// The same in space, where members hide one another.
const MOST_LABELLED_IN_SPACE: usize = 50;
/// The least length in pixels of the median element that leaves room for labels.
const SHORTEST_LABELLED: f64 = 55.0;

pub(super) struct Scene<'m> {
    pub model: &'m Model,
    pub view: View,
    pub canvas: Canvas,
    /// Whether there is no room to label every node and element.
    pub is_dense: bool,
    /// The size of symbols, as a fraction of their usual size.
    pub symbol: f64,
    /// For each node, the directions in which things are drawn from it.
    spokes: BTreeMap<usize, Vec<Point>>,
    /// How far aside each spring is drawn, for those that overlap other elements.
    pub lanes: BTreeMap<usize, Point>,
    /// How far from its true place each node is drawn, for those that coincide with another.
    pub shifts: BTreeMap<usize, Point>,
    /// The positions of the elements that are drawn as slack.
    pub slack: BTreeSet<usize>,
}

impl<'m> Scene<'m> {
    pub fn new(model: &'m Model, angles: [f64; 2]) -> Self {
        let most = if model.space().is_plane() { MOST_LABELLED } else { MOST_LABELLED_IN_SPACE };
        let is_dense = model.elements().len().max(model.nodes().len()) > most;
        let mut view = View::new(model, angles, is_dense);
        // A finely divided beam is crowded long before it has many elements.
        let is_dense = is_dense || (view.member < SHORTEST_LABELLED && model.elements().len() > 12);
        if is_dense {
            view = View::new(model, angles, true);
        }
        let mut scene = Self {
            model,
            canvas: Canvas::new(view.size),
            is_dense,
            symbol: 1.0,
            view,
            spokes: BTreeMap::new(),
            lanes: BTreeMap::new(),
            shifts: BTreeMap::new(),
            slack: BTreeSet::new(),
        };
        if !is_dense {
            scene.part_nodes();
            scene.find_lanes();
            if !scene.shifts.is_empty() {
                let mut area = scene.canvas.bounds();
                model.nodes().for_each(|node| area.include(scene.at(node)));
                scene.canvas = Canvas::new(area.high);
                scene.canvas.note(None, "Nodes that coincide are drawn apart");
            }
        } else if model.supports().len() > 8 || scene.is_crowded() {
            scene.symbol = (scene.view.member / 90.0).clamp(0.35, 1.0);
        }
        for element in model.segments() {
            for node in element.nodes().filter(|node| !scene.is_dense || node.support().is_some()) {
                let others = element.nodes().map(|other| scene.at(other));
                let spokes = others.map(|other| other - scene.at(node));
                let spokes: Vec<Point> = spokes.map(|spoke| spoke.unit_or(Point::ZERO)).collect();
                scene.spokes.entry(node.index()).or_default().extend(spokes);
            }
        }
        scene
    }

    pub fn at(&self, node: Node<'_>) -> Point {
        self.view.at(node.position()) + self.shifts.get(&node.index()).copied().unwrap_or_default()
    }

    /// Where an element's nodes lie.
    pub fn corners(&self, element: ElementRef<'_>) -> Vec<Point> {
        element.nodes().map(|node| self.at(node)).collect()
    }

    /// Where the point `x` along a member lies.
    pub fn on_member(&self, element: ElementRef<'_>, x: f64) -> Point {
        self.view.at(view::position_along(element, x))
    }

    /// How nearly something drawn from a node lies along `direction`: 1 if exactly, −1 if opposite.
    pub fn crowding(&self, node: usize, direction: Point) -> f64 {
        let spokes = self.spokes.get(&node).into_iter().flatten();
        let spokes = spokes.filter(|spoke| **spoke != Point::ZERO);
        spokes.map(|spoke| spoke.dot(direction)).fold(-1.0, f64::max)
    }

    /// The least crowded of some directions from a node; the first of those equally so.
    pub fn clearest(&self, node: usize, choices: impl IntoIterator<Item = Point>) -> Point {
        let crowding = |side: &Point| (self.crowding(node, *side) * 100.0).round() as i32;
        choices.into_iter().min_by_key(crowding).unwrap_or(Point::UP)
    }

    /// The least crowded of eight directions from a node.
    pub fn open_side(&self, node: usize) -> Point {
        self.clearest(node, (1..=8).map(|step| Point::UP.turned(45.0 * f64::from(step))))
    }

    /// Records that something is drawn from a node along `direction`.
    pub fn occupy(&mut self, node: usize, direction: Point) {
        self.spokes.entry(node).or_default().push(direction);
    }

    /// The width of a member's line.
    pub fn weight(&self) -> f64 {
        if self.is_crowded() { (self.view.member / 40.0).clamp(0.4, 1.4) } else { 2.2 }
    }

    /// Whether many members lie side by side, unlike those of a finely divided beam or arch.
    pub fn is_crowded(&self) -> bool {
        self.is_dense && self.model.elements().len() > self.model.nodes().len()
    }

    /// The `text` of a label, which names its element where that has no label of its own.
    pub fn naming(&self, element: ElementRef<'_>, text: String) -> String {
        match self.is_dense {
            true => format!("{text} in element {}", words::shortened(element.id(), 32)),
            false => text,
        }
    }

    /// Draws an element whose nodes lie at `corners`. An area is tinted with this `opacity`.
    pub fn element(&mut self, element: ElementRef<'_>, corners: &[Point], pen: Pen, opacity: f64) {
        match (element.body(), corners) {
            (Body::Spring, &[from, to]) => self.spring(element, from, to, pen),
            (_, &[only]) => self.canvas.circle(only, 7.0 * self.symbol, Colour::SHADE, pen),
            (_, [_, _]) => self.canvas.stroke(corners, pen),
            _ => {
                if opacity > 0.0 {
                    self.canvas.tint(corners, pen.colour, opacity);
                }
                let outline: Vec<Point> = corners.iter().chain(corners.first()).copied().collect();
                self.canvas.stroke(&outline, Pen { width: pen.width.min(1.0), ..pen });
            }
        }
    }

    /// Draws an element where it stands, with any rigid arms.
    pub fn element_in_place(&mut self, element: ElementRef<'_>, pen: Pen, opacity: f64) {
        let (corners, pen) = (self.corners(element), self.pen_of(element, pen));
        match element.body() {
            Body::Line(line) if line.arms != [[0.0; 3]; 2] => {
                let ends = [0.0, line.length].map(|x| self.on_member(element, x));
                self.canvas.stroke(&ends, pen);
                for (node, end) in corners.into_iter().zip(ends) {
                    self.canvas.stroke(&[node, end], Pen { width: 2.4 * pen.width, ..pen });
                }
            }
            Body::Curve(_) => {
                let points: Vec<Point> = view::bulge(element).map(|at| self.view.at(at)).collect();
                self.canvas.stroke(&points, pen);
            }
            _ => self.element(element, &corners, pen, opacity),
        }
    }

    /// Draws every element, and the ties between nodes.
    pub fn structure(&mut self, pen: Pen) {
        self.model.elements().for_each(|element| self.element_in_place(element, pen, 0.08));
        for constraint in self.model.constraints() {
            let mut nodes = constraint.nodes.iter().map(|node| self.model.node_at(*node));
            let Some(leader) = nodes.next().map(|node| self.at(node)) else { continue };
            for node in nodes {
                self.canvas.trace(&[leader, self.at(node)], Colour::AMBER.pen(1.2).dashed());
            }
            let note = match constraint.tie {
                Tie::Equal(directions) => format!("Tied to move equally in {directions}"),
                Tie::Diaphragm => "Tied as a diaphragm".to_owned(),
                _ => "Tied rigidly".to_owned(),
            };
            self.canvas.note(Some(Colour::AMBER), note);
        }
    }

    /// Marks the way from end i to end j, on which a member's local axes depend.
    pub fn mark_directions(&mut self) {
        for element in self.model.elements().filter(|_| !self.is_dense) {
            let Some(length) = element.body().length() else { continue };
            let [from, before, tip, to] =
                [0.0, 0.69, 0.7, 1.0].map(|fraction| self.on_member(element, fraction * length));
            if (to - from).length() > 40.0 {
                let along = (tip - before).unit_or(Point::RIGHT);
                self.canvas.arrowhead(tip, along, 11.0, Colour::INK.pen(1.0));
                self.canvas.note(None, "The arrowhead on a member points from end i to end j");
            }
        }
    }

    /// A label about a whole element.
    pub fn element_label(&self, element: ElementRef<'_>, text: String, colour: Colour) -> Label {
        let corners = self.corners(element);
        let aside = self.aside(element);
        let label = Label::new(text, colour, Point::centre(&corners) + aside, Point::UP);
        let [from, to] = corners[..] else {
            return Label { gap: -7.0, ..label };
        };
        let side = (to - from).unit_or(Point::RIGHT).left();
        let side = if side.y > 0.0 { -side } else { side };
        match element.body() {
            Body::Spring => Label { side, gap: 11.0, ..label },
            Body::Curve(curve) => Label {
                side,
                anchor: self.on_member(element, curve.length / 2.0),
                gap: 5.0,
                ..label
            },
            _ => Label { side, slide: (to - from) * 0.25, gap: 5.0, ..label },
        }
    }

    pub fn label_node(&mut self, node: Node<'_>) {
        let (text, side) = (words::shortened(node.id(), 32), self.open_side(node.index()));
        let label = Label::new(text, Colour::NOTE, self.at(node), side);
        self.canvas.label(Label { frame: Frame::Round, gap: 7.0, rank: 0.0, ..label });
    }

    pub fn label_nodes(&mut self) {
        if !self.is_dense {
            self.model.nodes().for_each(|node| self.label_node(node));
        }
    }

    pub fn label_elements(&mut self) {
        for element in self.model.elements().filter(|_| !self.is_dense) {
            let label =
                self.element_label(element, words::shortened(element.id(), 32), Colour::INK);
            self.canvas.label(Label { frame: Frame::Square, rank: 0.0, ..label });
        }
    }

    /// Draws the global axes to the left of everything else.
    pub fn axes(&mut self) {
        let origin =
            Point::new(self.canvas.bounds().low.x - 85.0, self.canvas.bounds().high.y - 15.0);
        let count = if self.model.space().is_plane() { 2 } else { 3 };
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate().take(count) {
            let along = self.view.along(vector::unit(axis));
            if along.length() > 0.1 {
                let tip = origin + along * 32.0;
                self.canvas.arrow(origin, tip, Colour::NOTE.pen(0.9));
                let label = Label::new(name.into(), Colour::NOTE, tip, along.unit_or(Point::UP));
                self.canvas.label(Label { rank: 9.0, gap: 3.0, ..label });
            }
        }
    }

    /// Where a point of the model lies after it has moved by `factor` times `motion`.
    pub fn moved(&self, point: Point, motion: Vec3, factor: f64) -> Point {
        point + self.view.along(vector::scale(motion, factor * self.view.scale))
    }

    /// A value with its unit.
    pub fn amount(&self, value: f64, dimension: Dimension) -> String {
        words::with_unit(&words::brief(value), dimension, self.model)
    }
}
