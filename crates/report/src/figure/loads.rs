//! Loads, as arrows with their values.

use std::collections::BTreeMap;

use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{
    Body, Dimension, Direction, Directions, ElementLoad, ElementRef, Line, LoadAxes, PerLength,
    Station,
};

use super::labels::Label;
use super::point::Point;
use super::scene::Scene;
use super::style::{Colour, Pen};
use super::symbols::Arc;
use crate::loading::{self, Loading};
use crate::scales::{cleaned, largest};
use crate::words;

const FORCE: Colour = Colour::VERMILION;
const SPREAD: Colour = Colour::BLUE;
const IMPOSED: Colour = Colour::GREEN;
/// The length of the arrow of a force.
const ARROW: f64 = 52.0;
/// The height of the most intense distributed load.
const SPREAD_HEIGHT: f64 = 32.0;

pub(super) fn draw<'m>(scene: &mut Scene<'m>, loading: &Loading<'m>) {
    let model = scene.model;
    let loads = model.elements().flat_map(|element| loading.on(element));
    let most_intense = largest(loads.map(|(load, factor)| match load {
        ElementLoad::Distributed { intensity, .. } => {
            factor * largest(intensity.iter().flatten().copied())
        }
        _ => 0.0,
    }));
    if scene.is_dense {
        // The arrows have no labels, so these stand for them.
        let force = largest(loading.forces().values().map(|six| largest(vector::split(*six).0)));
        let peaks = [
            (FORCE, "Nodal forces", force, Dimension::FORCE),
            (SPREAD, "Distributed loads", most_intense, Dimension::LINE_LOAD),
        ];
        for (colour, name, peak, dimension) in peaks.into_iter().filter(|peak| peak.2 > 0.0) {
            let note = format!("{name}, up to {}", scene.amount(peak, dimension));
            scene.canvas.note(Some(colour), note);
        }
    }
    let mut equivalent = BTreeMap::new();
    for element in model.elements().filter(|element| loading.on(*element).next().is_some()) {
        let mut span = Span { scene, element, most_intense, stacked: [0.0; 2] };
        // Point loads come last, so that their arrows can reach out past the distributed ones.
        let (points, others): (Vec<_>, Vec<_>) =
            loading.on(element).partition(|load| matches!(load.0, ElementLoad::Point { .. }));
        for (load, factor) in others.into_iter().chain(points) {
            if !span.load(load, factor) {
                add_equivalent(&mut equivalent, element, load, factor);
                let note = format!("Nodal forces equivalent to the {} loads", load.name());
                span.scene.canvas.note(Some(Colour::PURPLE), note);
            }
        }
    }
    for (forces, colour) in [(loading.forces(), FORCE), (equivalent, Colour::PURPLE)] {
        for (node, six) in forces {
            for direction in Direction::ALL {
                let value = cleaned(six[direction.index()], largest(six));
                let text = scene.amount(value.abs(), direction.force_dimension());
                let axis = vector::unit(direction.axis());
                Arrow { direction, axis, value, text, pen: colour.pen(1.8) }.at_node(scene, node);
            }
        }
    }
    for (node, six) in loading.settlements() {
        let Some(support) = model.node_at(node).support() else { continue };
        for direction in Direction::ALL {
            let value = six[direction.index()];
            let text = scene.amount(value.abs(), direction.motion_dimension());
            let axis = vector::split(support.along(Direction::ALL[direction.axis()])).0;
            let pen = IMPOSED.pen(1.5).dashed();
            Arrow { direction, axis, value, text, pen }.at_node(scene, node);
        }
        scene.canvas.note(Some(IMPOSED), "Movement of a support");
    }
}

/// Adds −Tᵀq₀, which is all that can be known of a load that a kind declares for itself.
fn add_equivalent(
    sums: &mut BTreeMap<usize, [f64; 6]>,
    element: ElementRef<'_>,
    load: &ElementLoad,
    factor: f64,
) {
    let global = loading::to_global(element, &loading::fixed_end_forces(element, load, factor));
    let scale = largest(global.iter().copied());
    let mut forces = global.into_iter();
    for (at, node) in element.nodes().enumerate() {
        for (direction, force) in element.directions(at).iter().zip(&mut forces) {
            sums.entry(node.index()).or_default()[direction.index()] -= cleaned(force, scale);
        }
    }
}

/// One component of a force, a couple or a motion.
pub(super) struct Arrow {
    pub direction: Direction,
    /// The global vector along or about which a positive value acts.
    pub axis: Vec3,
    pub value: f64,
    /// Its label; empty for none.
    pub text: String,
    pub pen: Pen,
}

impl Arrow {
    fn along(&self, scene: &Scene<'_>) -> Point {
        scene.view.direction(self.axis) * self.value.signum()
    }

    fn is_arc(&self, scene: &Scene<'_>) -> bool {
        self.direction.is_rotation() && scene.model.space().is_plane()
    }

    /// Draws it pushing on a node, or pulling if that side is clearer.
    pub fn at_node(self, scene: &mut Scene<'_>, node: usize) {
        if self.value == 0.0 {
            return;
        }
        let along = self.along(scene);
        let side = match self.is_arc(scene) {
            true => scene.open_side(node),
            false if scene.crowding(node, -along) < 0.85 => -along,
            false => scene.clearest(node, [-along, along]),
        };
        let mut at = scene.at(scene.model.node_at(node));
        if !self.is_arc(scene) && scene.crowding(node, side) > 0.98 {
            // Both sides are taken, so it runs beside whatever lies there.
            at = at + side.left() * (12.0 * scene.symbol) + side * (8.0 * scene.symbol);
        }
        if !scene.is_dense {
            scene.occupy(node, side);
        }
        let is_supported = scene.model.node_at(node).support().is_some();
        self.draw(scene, at, side, ARROW, if is_supported { Arc::WIDE } else { Arc::USUAL });
    }

    fn draw(self, scene: &mut Scene<'_>, at: Point, side: Point, length: f64, arc: Arc) {
        let pen = Pen { width: self.pen.width * scene.symbol, ..self.pen };
        let mut far = at + side * ((5.0 + length) * scene.symbol);
        let near = at + side * (5.0 * scene.symbol);
        let (tail, tip) = if side.dot(self.along(scene)) > 0.0 { (near, far) } else { (far, near) };
        if self.is_arc(scene) {
            scene.canvas.arc_arrow(at, side, self.value * self.axis[2], arc, pen);
            far = at + side * arc.radius;
        } else if self.direction.is_rotation() {
            scene.canvas.double_arrow(tail, tip, pen);
        } else {
            scene.canvas.arrow(tail, tip, pen);
        }
        if !scene.is_dense && !self.text.is_empty() {
            scene.canvas.label(Label { rank: 2.0, ..Label::new(self.text, pen.colour, far, side) });
        }
    }
}

/// The loads on one element.
struct Span<'a, 'm> {
    scene: &'a mut Scene<'m>,
    element: ElementRef<'m>,
    most_intense: f64,
    /// How high the distributed loads already stand on its left and on its right.
    stacked: [f64; 2],
}

impl Span<'_, '_> {
    /// Draws a load, unless it has no picture of its own.
    fn load(&mut self, load: &ElementLoad, factor: f64) -> bool {
        let model = self.scene.model;
        match (load, self.element.body()) {
            (
                ElementLoad::Point { at, force, moment, axes, .. },
                Body::Line(_) | Body::Curve(_),
            ) => {
                let Some(Station { axes: local, .. }) = self.element.station(*at) else {
                    return false;
                };
                let six = vector::join(*force, *moment);
                for direction in Direction::ALL.into_iter().filter(|d| six[d.index()] != 0.0) {
                    let axis = axis_of(&local, *axes, direction.axis());
                    self.point(&local, *at, direction, axis, factor * six[direction.index()]);
                }
            }
            (ElementLoad::Distributed { from, to, intensity, axes, .. }, Body::Line(line)) => {
                let ends = [*from, to.unwrap_or(line.length)]
                    .map(|x| self.scene.on_member(self.element, x));
                for axis in 0..3 {
                    let values = intensity.map(|end| factor * end[axis]);
                    if values != [0.0; 2] {
                        let along = self.scene.view.direction(axis_of(&line.axes, *axes, axis));
                        self.spread(ends, along, values, *axes == LoadAxes::Projected);
                    }
                }
            }
            (ElementLoad::Couples(couples), Body::Line(line)) => {
                self.couples(couples, &line, factor)
            }
            (ElementLoad::Thermal { change, gradients, .. }, _) => {
                self.remark(words::thermal(*change, *gradients, factor, model).replace('-', "−"));
            }
            (ElementLoad::Misfit(length), _) => {
                let amount = self.scene.amount((factor * length).abs(), Dimension::LENGTH);
                let fault = if factor * length < 0.0 { "short" } else { "long" };
                self.remark(format!("{amount} too {fault}"));
            }
            (ElementLoad::Gravity(_), _) => {
                self.scene.canvas.note(None, "Self-weight acts too, and is not drawn");
            }
            _ => return false,
        }
        true
    }

    fn remark(&mut self, text: String) {
        if self.scene.is_dense {
            self.scene.canvas.note(None, "Thermal loads and misfits are not drawn");
        } else if !text.is_empty() {
            let label = self.scene.element_label(self.element, text, IMPOSED);
            self.scene.canvas.label(label);
        }
    }

    fn point(&mut self, local: &Axes, x: f64, direction: Direction, axis: Vec3, value: f64) {
        let text = self.scene.amount(value.abs(), direction.force_dimension());
        let arrow = Arrow { direction, axis, value, text, pen: FORCE.pen(1.8) };
        let mut at = self.scene.on_member(self.element, x);
        let left = self.scene.view.direction(local.0[0]).left();
        let side = if arrow.is_arc(self.scene) { left } else { -arrow.along(self.scene) };
        self.scene.canvas.circle(at, 2.0 * self.scene.symbol, FORCE, FORCE.pen(0.5));
        if side.dot(left).abs() < 0.1 {
            at = at - left * (7.0 * self.scene.symbol);
        }
        let stacked = self.stacked[usize::from(side.dot(left) < 0.0)];
        arrow.draw(self.scene, at, side, ARROW.max(stacked + 20.0), Arc::USUAL);
    }

    /// A row of small couples along the member, for each component.
    fn couples(&mut self, load: &PerLength, line: &Line, factor: f64) {
        const SPACING: f64 = 45.0;
        let (pen, model) = (SPREAD.pen(self.scene.symbol), self.scene.model);
        let [start, end] = [load.from, load.to.unwrap_or(line.length)]
            .map(|x| self.scene.on_member(self.element, x));
        let (count, left) = (
            ((end - start).length() / SPACING).max(1.0) as u32,
            (end - start).unit_or(Point::RIGHT).left(),
        );
        for direction in Directions::ROTATIONS.iter() {
            let values = load.intensity.map(|end| factor * end[direction.axis()]);
            if values == [0.0; 2] {
                continue;
            }
            let axis = axis_of(&line.axes, load.axes, direction.axis());
            for part in (0..count).map(|step| (f64::from(step) + 0.5) / f64::from(count)) {
                let (at, sign) = (
                    start.toward(end, part),
                    (values[0] + (values[1] - values[0]) * part).signum(),
                );
                if model.space().is_plane() {
                    self.scene.canvas.arc_arrow(at, left, sign * axis[2], Arc::SMALL, pen);
                } else {
                    let (half, beside) =
                        (self.scene.view.direction(axis) * (12.0 * sign), at + left * 8.0);
                    self.scene.canvas.double_arrow(beside - half, beside + half, pen);
                }
            }
            if !self.scene.is_dense {
                let amount = words::ramp(values.map(f64::abs), Dimension::MOMENT, model);
                let label = Label::new(
                    format!("{amount} per length"),
                    SPREAD,
                    start.toward(end, 0.5) - left * 10.0,
                    -left,
                );
                self.scene.canvas.label(Label { slide: (end - start) * 0.3, rank: 2.0, ..label });
            }
        }
    }

    /// A row of arrows between two points, positive `along` a direction on the page.
    fn spread(&mut self, ends: [Point; 2], along: Point, values: [f64; 2], is_projected: bool) {
        let (size, peak) = (self.scene.symbol, largest(values));
        let (pen, chord) = (SPREAD.pen(1.0 * size), ends[1] - ends[0]);
        let left = chord.unit_or(Point::RIGHT).left();
        let is_axial = along.dot(left).abs() < 0.25;
        let tails = -along * (values[0] + values[1]).signum();
        let outward = if is_axial || tails.dot(left) > 0.0 { left } else { -left };
        let height = match is_axial {
            true => 7.0,
            false => SPREAD_HEIGHT * (0.45 + 0.55 * peak / self.most_intense),
        };
        let stacked = &mut self.stacked[usize::from(outward != left)];
        let lift =
            if is_axial { outward * (*stacked + 7.0) } else { tails * (*stacked + 3.0) } * size;
        *stacked += height + 4.0;

        let value = |part: f64| (values[0] + (values[1] - values[0]) * part) / peak;
        let foot = |part: f64| ends[0].toward(ends[1], part) + lift;
        let top = |part: f64| match is_axial {
            true => foot(part),
            false => foot(part) - along * (value(part) * height * size),
        };
        let count =
            (chord.length() / if self.scene.is_dense { 30.0 } else { 20.0 }).max(1.0) as u32;
        if is_axial {
            for part in (0..count).map(|step| (f64::from(step) + 0.5) / f64::from(count)) {
                let half = along * ((4.0 + 4.0 * value(part).abs()).copysign(value(part)) * size);
                self.scene.canvas.arrow(foot(part) - half, foot(part) + half, pen);
            }
        } else {
            self.scene.canvas.tint(&[foot(0.0), top(0.0), top(1.0), foot(1.0)], SPREAD, 0.08);
            self.scene.canvas.stroke(&[top(0.0), top(1.0)], pen);
            for part in (0..=count).map(|step| f64::from(step) / f64::from(count)) {
                if value(part).abs() * height > 5.0 {
                    self.scene.canvas.arrow(top(part), foot(part), pen);
                }
            }
        }
        if self.scene.is_dense {
            return;
        }
        let marks: &[(f64, f64)] = match values[0] == values[1] {
            true => &[(0.5, values[0])],
            false => &[(0.0, values[0]), (1.0, values[1])],
        };
        for &(part, intensity) in marks.iter().filter(|mark| mark.1 != 0.0) {
            let amount = self.scene.amount(intensity.abs(), Dimension::LINE_LOAD);
            let text = if is_projected { amount + " projected" } else { amount };
            let side = if (top(part) - foot(part)).dot(outward) < 0.0 { -outward } else { outward };
            let slide = if part == 0.5 { chord * 0.3 } else { Point::ZERO };
            let label = Label::new(text, SPREAD, top(part), side);
            self.scene.canvas.label(Label { slide, rank: 2.0, ..label });
        }
    }
}

/// The global vector of one of the axes that a load is given in.
fn axis_of(local: &Axes, axes: LoadAxes, axis: usize) -> Vec3 {
    if axes == LoadAxes::Local { local.0[axis] } else { vector::unit(axis) }
}
