//! A model on a canvas: where its elements lie, and how they, their joints and their ids are drawn.

use std::collections::{BTreeMap, BTreeSet};

use gusset_core::vector::{self, Vec3};
use gusset_core::{Body, Diagnostic, Dimension, ElementRef, Model, Node, Support, Tie};
use gusset_io::display::Shown;

use super::canvas::Canvas;
use super::excerpt::Excerpt;
use super::labels::{Frame, Label};
use super::point::Point;
use super::style::{Colour, Pen};
use super::view::{self, Spacing, View};
use super::{Labelled, PlotOptions};
use crate::words;

/// With more elements than this, a figure labels only its extremes.
const MOST_LABELLED: usize = 120;
/// The same in space, where members hide one another: for results and ids, and for loads alone.
const MOST_LABELLED_IN_SPACE: usize = 20;
const MOST_LOADED_IN_SPACE: usize = 60;
/// The same when labels are asked for.
const MOST_ASKED_FOR: usize = 1000;
/// No round angle, so that the bars of a regular lattice do not hide one another.
const USUAL_ANGLES: [f64; 2] = [34.0, 26.0];
/// The least length in pixels of the median element that leaves room for labels.
const SHORTEST_LABELLED: f64 = 55.0;

/// What a figure is of, which decides the labels that it has unless others are asked for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Model,
    Axes,
    Results,
}

pub(super) struct Scene<'m> {
    pub model: &'m Model,
    pub excerpt: Excerpt,
    /// Whether all that it shows lies in the plane of the page.
    pub is_flat: bool,
    /// Whether it is one of several figures that share a printed page.
    pub is_compact: bool,
    labels: Vec<Labelled>,
    /// Whether it has room for the ties between nodes.
    shows_ties: bool,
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
    /// The whole of a model, with the usual labels.
    pub fn whole(model: &'m Model, purpose: Purpose) -> Self {
        Self::of_excerpt(model, Excerpt::whole(model), &PlotOptions::default(), purpose)
    }

    pub fn new(
        model: &'m Model,
        options: &PlotOptions,
        purpose: Purpose,
    ) -> Result<Self, Diagnostic> {
        let excerpt = Excerpt::of(model, options)?;
        let is_id =
            |it: &Labelled| [Labelled::Nodes, Labelled::Members, Labelled::Sections].contains(it);
        if excerpt.elements.len() > MOST_ASKED_FOR && options.labels.iter().flatten().any(is_id) {
            let message = format!(
                "{} are too many to label",
                words::count(excerpt.elements.len(), "element")
            );
            return Err(Diagnostic::invalid(message).with_hint("choose one plane, storey or group"));
        }
        Ok(Self::of_excerpt(model, excerpt, options, purpose))
    }

    fn of_excerpt(
        model: &'m Model,
        excerpt: Excerpt,
        options: &PlotOptions,
        purpose: Purpose,
    ) -> Self {
        let square_on = options.plane.filter(|_| options.view.is_none());
        let is_flat = model.space().is_plane() || square_on.is_some();
        let axes = match square_on {
            Some(plane) => plane.page_axes(model),
            None if is_flat => [vector::unit(0), vector::unit(1)],
            None => view::page_axes(model, options.view.unwrap_or(USUAL_ANGLES)),
        };
        let count = excerpt.elements.len().max(excerpt.nodes(model).count());
        let is_asked =
            !options.is_compact && options.labels.as_ref().is_some_and(|labels| !labels.is_empty());
        let is_busy = !is_flat && count > MOST_LABELLED_IN_SPACE;
        let most = match purpose {
            _ if is_asked => MOST_ASKED_FOR,
            _ if is_flat => MOST_LABELLED,
            Purpose::Model => MOST_LOADED_IN_SPACE,
            Purpose::Axes => MOST_LABELLED,
            Purpose::Results => MOST_LABELLED_IN_SPACE,
        };
        let is_compact = options.is_compact || is_busy && !is_asked && purpose != Purpose::Axes;
        let spaced = |spacing| View::new(model, &excerpt, axes, is_flat, spacing);
        let view = spaced(if is_compact { Spacing::Compact } else { Spacing::Roomy });
        // A finely divided beam is crowded long before it has many elements.
        let is_cramped = view.member < SHORTEST_LABELLED && excerpt.elements.len() > 12;
        let is_dense = count > most || is_cramped && !is_asked;
        let view = if is_dense { spaced(Spacing::Dense) } else { view };
        let mut labels = options.labels.clone().unwrap_or_else(|| match purpose {
            Purpose::Model => {
                vec![Labelled::Nodes, Labelled::Members, Labelled::Values, Labelled::Dimensions]
            }
            Purpose::Axes => vec![Labelled::Sections],
            Purpose::Results => vec![Labelled::Nodes, Labelled::Values],
        });
        if is_dense || is_busy && !is_asked {
            labels.retain(|it| [Labelled::Values, Labelled::Dimensions].contains(it));
        }
        let mut scene = Self {
            model,
            excerpt,
            is_flat,
            is_compact,
            labels,
            shows_ties: purpose == Purpose::Model || !(is_busy || is_compact),
            canvas: Canvas::new(view.size),
            is_dense,
            symbol: 1.0,
            view,
            spokes: BTreeMap::new(),
            lanes: BTreeMap::new(),
            shifts: BTreeMap::new(),
            slack: BTreeSet::new(),
        };
        scene.make_room();
        scene.canvas.omits_values = !scene.labels(Labelled::Values);
        scene
    }

    /// Parts the springs that would overlap, sizes the symbols, and finds what meets at each node.
    fn make_room(&mut self) {
        if !self.is_dense {
            self.part_nodes();
            self.find_lanes();
            if !self.shifts.is_empty() {
                let mut area = self.canvas.bounds();
                self.nodes().into_iter().for_each(|node| area.include(self.at(node)));
                self.canvas = Canvas::new(area.high);
                self.canvas.note(None, "Nodes that coincide are drawn apart");
            }
            self.symbol = if self.is_compact { 0.8 } else { 1.0 };
        } else if self.supports().len() > 8 || self.is_crowded() {
            self.symbol = (self.view.member / 90.0).clamp(0.35, 1.0);
        }
        for element in self.elements().into_iter().flat_map(ElementRef::segments) {
            for node in element.nodes().filter(|node| !self.is_dense || node.support().is_some()) {
                let others = element.nodes().map(|other| self.at(other));
                let spokes = others.map(|other| other - self.at(node));
                let spokes: Vec<Point> = spokes.map(|spoke| spoke.unit_or(Point::ZERO)).collect();
                self.spokes.entry(node.index()).or_default().extend(spokes);
            }
        }
    }

    /// Those that it shows.
    pub fn elements(&self) -> Vec<ElementRef<'m>> {
        self.excerpt.elements(self.model).collect()
    }

    pub fn nodes(&self) -> Vec<Node<'m>> {
        self.excerpt.nodes(self.model).collect()
    }

    pub fn supports(&self) -> Vec<&'m Support> {
        self.model.supports().iter().filter(|support| self.shows(support.node)).collect()
    }

    pub fn shows(&self, node: usize) -> bool {
        self.excerpt.has_node[node]
    }

    pub fn labels(&self, what: Labelled) -> bool {
        self.labels.contains(&what)
    }

    pub fn set_labels(&mut self, labels: &[Labelled]) {
        self.labels = labels.to_vec();
    }

    /// Whether a global unit vector points at the reader or away, from a flat figure.
    pub fn is_normal(&self, axis: Vec3) -> bool {
        self.is_flat && self.view.along(axis).length() < 1e-6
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
        self.elements().into_iter().for_each(|element| self.element_in_place(element, pen, 0.08));
        for constraint in if self.shows_ties { self.model.constraints() } else { &[] } {
            let shown = constraint.nodes.iter().filter(|node| self.shows(**node));
            let tied: Vec<Point> = shown.map(|node| self.at(self.model.node_at(*node))).collect();
            if tied.len() < 2 {
                continue;
            }
            for follower in &tied[1..] {
                self.canvas.trace(
                    &[tied[0], *follower],
                    Colour::AMBER.pen(0.5 * pen.width.min(2.4)).dashed(),
                );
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
        for element in if self.labels(Labelled::Members) { self.elements() } else { Vec::new() } {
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
        self.canvas.legend(Label { frame: Frame::Round, gap: 7.0, rank: 0.0, ..label });
    }

    pub fn label_nodes(&mut self) {
        if self.labels(Labelled::Nodes) {
            self.nodes().into_iter().for_each(|node| self.label_node(node));
        }
    }

    /// With their ids, their sections' names, or both.
    pub fn label_elements(&mut self) {
        let (has_ids, has_sections) =
            (self.labels(Labelled::Members), self.labels(Labelled::Sections));
        for element in if has_ids || has_sections { self.elements() } else { Vec::new() } {
            let names =
                [has_ids.then(|| element.id()), element.section_name().filter(|_| has_sections)];
            let names: Vec<String> =
                names.into_iter().flatten().map(|it| words::shortened(it, 32)).collect();
            if !names.is_empty() {
                let label = self.element_label(element, names.join(": "), Colour::INK);
                self.canvas.legend(Label { frame: Frame::Square, rank: 0.0, ..label });
            }
        }
    }

    /// Draws the global axes to the left of everything else.
    pub fn axes(&mut self) {
        let origin = Point::new(
            self.canvas.bounds().low.x - if self.is_compact { 55.0 } else { 85.0 },
            self.canvas.bounds().high.y - 15.0,
        );
        let count = if self.model.space().is_plane() { 2 } else { 3 };
        for (axis, name) in ["x", "y", "z"].into_iter().enumerate().take(count) {
            let along = self.view.along(vector::unit(axis));
            if along.length() > 0.1 {
                let tip = origin + along * 32.0;
                self.canvas.arrow(origin, tip, Colour::NOTE.pen(0.9));
                let label = Label::new(name.into(), Colour::NOTE, tip, along.unit_or(Point::UP));
                self.canvas.legend(Label { rank: 9.0, gap: 3.0, ..label });
            }
        }
    }

    /// Where a point of the model lies after it has moved by `factor` times `motion`.
    pub fn moved(&self, point: Point, motion: Vec3, factor: f64) -> Point {
        point + self.view.along(vector::scale(motion, factor * self.view.scale))
    }

    /// A result or a load as it is shown, without its unit.
    pub fn number(&self, value: f64, dimension: Dimension) -> String {
        words::brief(Shown::of(dimension, self.model).value(value))
    }

    /// The same with its unit.
    pub fn amount(&self, value: f64, dimension: Dimension) -> String {
        let unit = Shown::of(dimension, self.model);
        format!("{} {}", words::brief(unit.value(value)), unit.unit()).trim_end().to_owned()
    }

    /// A place or a distance in the model, with its unit.
    pub fn length(&self, length: f64) -> String {
        words::with_unit(&words::brief(length), Dimension::LENGTH, self.model)
    }
}
