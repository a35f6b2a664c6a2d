//! Loads, as arrows with their values. Those on a member are summed, and drawn to one scale.

use std::collections::BTreeMap;

use gusset_core::vector;
use gusset_core::{Dimension, Direction, ElementLoad, ElementRef};

use super::arrow::{ARROW, Arrow};
use super::labels::Label;
use super::point::Point;
use super::scene::Scene;
use super::style::Colour;
use super::symbols::Arc;
use crate::loading::member::{Concentrated, MemberLoads, Spread, Stretch};
use crate::loading::{self, Loading};
use crate::scales::{cleaned, largest};
use crate::words;

const FORCE: Colour = Colour::VERMILION;
const SPREAD: Colour = Colour::BLUE;
const IMPOSED: Colour = Colour::GREEN;
/// The depth in pixels of the most intense distributed load. Others are in proportion.
const SPREAD_DEPTH: f64 = 42.0;
/// The same where members stand one behind another.
const SHALLOW_DEPTH: f64 = 22.0;
/// The least depth that still shows which way a load acts.
const LEAST_DEPTH: f64 = 6.0;
/// The room that a label takes between one row of loads and the next.
const LABEL_ROOM: f64 = 19.0;

pub(super) fn draw<'m>(scene: &mut Scene<'m>, loading: &Loading<'m>) {
    let model = scene.model;
    let loaded = scene.elements().into_iter().filter(|it| loading.on(*it).next().is_some());
    let spreads = loaded.clone().flat_map(|element| loading.summed_on(element).spreads);
    let most_intense = largest(spreads.filter(|it| !it.is_couple).map(|spread| spread.peak()));
    if scene.is_dense {
        // The arrows have no labels, so these stand for them.
        let forces = loading.forces().into_iter().filter(|(node, _)| scene.shows(*node));
        let force = largest(forces.map(|(_, six)| largest(vector::split(six).0)));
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
    for element in loaded {
        let loads = loading.summed_on(element);
        Span { scene, element, most_intense, rows: Vec::new() }.draw(&loads);
        for (load, factor) in loads.others {
            add_equivalent(&mut equivalent, element, load, factor);
            let note = format!("Nodal forces equivalent to the {} loads", load.name());
            scene.canvas.note(Some(Colour::PURPLE), note);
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
        let Some(support) = model.node_at(node).support().filter(|_| scene.shows(node)) else {
            continue;
        };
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
pub(crate) fn add_equivalent(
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

/// A row of arrows that stands on a member.
struct Row {
    from: f64,
    to: f64,
    is_on_left: bool,
    /// How far from the member it reaches, with its label.
    height: f64,
}

/// The loads on one element.
struct Span<'a, 'm> {
    scene: &'a mut Scene<'m>,
    element: ElementRef<'m>,
    most_intense: f64,
    rows: Vec<Row>,
}

impl Span<'_, '_> {
    fn draw(&mut self, loads: &MemberLoads<'_>) {
        for spread in &loads.spreads {
            // The stretches of one spread never overlap, so they all stand on those before it.
            let rows: Vec<Row> =
                spread.stretches.iter().filter_map(|it| self.stretch(spread, it)).collect();
            self.rows.extend(rows);
        }
        // Point loads come last, so that their arrows can reach out past the distributed ones.
        loads.points.iter().for_each(|point| self.point(point));
        let heat = words::thermal(loads.warming, loads.gradients, 1.0, self.scene.model);
        self.remark(heat.replace('-', "−"));
        if loads.misfit != 0.0 {
            let fault = if loads.misfit < 0.0 { "short" } else { "long" };
            self.remark(format!(
                "{} too {fault}",
                self.scene.amount(loads.misfit.abs(), Dimension::LENGTH)
            ));
        }
        if loads.has_weight {
            self.scene.canvas.note(None, "Self-weight acts too, and is not drawn");
        }
    }

    fn remark(&mut self, text: String) {
        if text.is_empty() {
            return;
        } else if self.scene.is_dense {
            return self.scene.canvas.note(None, "Thermal loads and misfits are not drawn");
        }
        let label = self.scene.element_label(self.element, text, IMPOSED);
        self.scene.canvas.label(label);
    }

    /// How high the rows already stand on one side, between two places.
    fn stacked(&self, from: f64, to: f64, is_on_left: bool) -> f64 {
        let overlaps = |row: &&Row| row.is_on_left == is_on_left && row.from < to && from < row.to;
        largest(self.rows.iter().filter(overlaps).map(|row| row.height))
    }

    fn point(&mut self, &Concentrated { is_couple, axis, at: x, value }: &Concentrated) {
        let direction = if is_couple { Direction::Rz } else { Direction::Uy };
        let text = self.scene.amount(value.abs(), direction.force_dimension());
        let arrow = Arrow { direction, axis, value, text, pen: FORCE.pen(1.8) };
        let mut at = self.scene.on_member(self.element, x);
        let along = self.element.station(x).map_or(vector::unit(0), |station| station.axes.0[0]);
        let left = self.scene.view.direction(along).left();
        let side = if arrow.is_arc(self.scene) { left } else { -arrow.along(self.scene) };
        self.scene.canvas.circle(at, 2.0 * self.scene.symbol, FORCE, FORCE.pen(0.5));
        if side.dot(left).abs() < 0.1 {
            at = at - left * (7.0 * self.scene.symbol);
        }
        let stacked = self.stacked(f64::NEG_INFINITY, f64::INFINITY, side.dot(left) > 0.0);
        arrow.draw(self.scene, at, side, ARROW.max(stacked + 12.0), Arc::USUAL);
    }

    fn stretch(&mut self, spread: &Spread, stretch: &Stretch) -> Option<Row> {
        if spread.is_couple {
            self.couples(spread, stretch);
            return None;
        }
        Some(self.forces(spread, stretch))
    }

    /// A row of small couples along the member.
    fn couples(&mut self, &Spread { axis, .. }: &Spread, &Stretch { from, to, values }: &Stretch) {
        const SPACING: f64 = 45.0;
        let (pen, model) = (SPREAD.pen(self.scene.symbol), self.scene.model);
        let [start, end] = [from, to].map(|x| self.scene.on_member(self.element, x));
        let count = ((end - start).length() / SPACING).max(1.0) as u32;
        let left = (end - start).unit_or(Point::RIGHT).left();
        for part in (0..count).map(|step| (f64::from(step) + 0.5) / f64::from(count)) {
            let at = start.toward(end, part);
            let sign = (values[0] + (values[1] - values[0]) * part).signum();
            if self.scene.is_normal(axis) {
                let sense = sign * self.scene.view.toward_reader(axis);
                self.scene.canvas.arc_arrow(at, left, sense, Arc::SMALL, pen);
            } else {
                let (half, beside) =
                    (self.scene.view.direction(axis) * (12.0 * sign), at + left * 8.0);
                self.scene.canvas.double_arrow(beside - half, beside + half, pen);
            }
        }
        if !self.scene.is_dense {
            let amount = words::ramp(values.map(f64::abs), Dimension::MOMENT, model);
            let anchor = start.toward(end, 0.5) - left * 10.0;
            let label = Label::new(
                format!("{amount} per {}", model.units().map_or("length", |units| units.length())),
                SPREAD,
                anchor,
                -left,
            );
            self.scene.canvas.label(Label { slide: (end - start) * 0.3, rank: 2.0, ..label });
        }
    }

    /// A row of arrows, as deep as the load is intense.
    fn forces(&mut self, spread: &Spread, &Stretch { from, to, values }: &Stretch) -> Row {
        let (size, peak) = (self.scene.symbol, largest(values));
        let ends = [from, to].map(|x| self.scene.on_member(self.element, x));
        let (pen, chord) = (SPREAD.pen(1.0 * size), ends[1] - ends[0]);
        let (along, left) =
            (self.scene.view.direction(spread.axis), chord.unit_or(Point::RIGHT).left());
        self.scene.explain_slant(spread.axis);
        let is_axial = along.dot(left).abs() < 0.25;
        let tails = -along * (values[0] + values[1]).signum();
        let is_on_left = is_axial || tails.dot(left) > 0.0;
        let outward = if is_on_left { left } else { -left };
        let deepest =
            if self.scene.is_compact && !self.scene.is_flat { SHALLOW_DEPTH } else { SPREAD_DEPTH };
        let depth =
            if is_axial { 7.0 } else { (deepest * peak / self.most_intense).max(LEAST_DEPTH) };
        let stacked = self.stacked(from, to, is_on_left);
        let lift =
            if is_axial { outward * (stacked + 7.0) } else { tails * (stacked + 3.0) } * size;

        let value = |part: f64| (values[0] + (values[1] - values[0]) * part) / peak;
        let foot = |part: f64| ends[0].toward(ends[1], part) + lift;
        let top = |part: f64| match is_axial {
            true => foot(part),
            false => foot(part) - along * (value(part) * depth * size),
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
                if value(part).abs() * depth > 5.0 {
                    self.scene.canvas.arrow(top(part), foot(part), pen);
                }
            }
        }
        let marks: &[(f64, f64)] = match values[0] == values[1] {
            _ if self.scene.is_dense => &[],
            true => &[(0.5, values[0])],
            false => &[(0.0, values[0]), (1.0, values[1])],
        };
        for &(part, intensity) in marks.iter().filter(|mark| mark.1 != 0.0) {
            let amount = self.scene.amount(intensity.abs(), Dimension::LINE_LOAD);
            let text = if spread.is_projected { amount + " projected" } else { amount };
            let side = if (top(part) - foot(part)).dot(outward) < 0.0 { -outward } else { outward };
            let slide = if part == 0.5 { chord * 0.3 } else { Point::ZERO };
            let label = Label::new(text, SPREAD, top(part), side);
            self.scene.canvas.label(Label { slide, rank: 2.0, ..label });
        }
        let room = if marks.is_empty() { 4.0 } else { LABEL_ROOM };
        Row { from, to, is_on_left, height: stacked + depth + room }
    }
}
