//! Chains of dimensions, below and beside a flat figure.

use gusset_core::{Dimension, vector};
use gusset_io::display;

use super::labels::{FONT_SIZE, Label, text_width};
use super::point::Point;
use super::scene::Scene;
use super::style::Colour;
use crate::words;

/// The room in pixels between what is drawn and a chain, and between two chains.
const CLEARANCE: f64 = 34.0;
const BETWEEN_CHAINS: f64 = 26.0;
/// Half the length of a tick.
const TICK: f64 = 4.0;
/// Nodes nearer than this many pixels share a tick.
const SAME_TICK: f64 = 0.05;

/// Call it once all else is drawn. In space, a note gives the overall sizes instead.
pub(super) fn draw(scene: &mut Scene<'_>) {
    if scene.elements().iter().all(|element| element.body().length().is_none())
        || !scene.shifts.is_empty()
    {
        return;
    }
    let positions = scene.nodes().into_iter().map(|node| node.position());
    let unit = display::unit(Dimension::LENGTH, scene.model);
    if !scene.is_flat {
        let (low, high) = vector::bounds(positions);
        let sizes = vector::sub(high, low).map(words::brief).join(" × ");
        return scene.canvas.note(None, format!("Overall {sizes} {unit}").trim_end());
    }
    let points: Vec<Point> = positions.map(|position| scene.view.at(position)).collect();
    let corner = scene.canvas.bounds().high + Point::new(CLEARANCE, CLEARANCE);
    chains(scene, &points, Point::RIGHT, Point::DOWN * corner.y);
    chains(scene, &points, Point::DOWN, Point::RIGHT * corner.x);
    if !unit.is_empty() {
        scene.canvas.note(None, format!("Dimensions in {unit}"));
    }
}

/// The distances `along` the page from node to node if there is room for them, and overall, on lines
/// that start from the `offset`.
fn chains(scene: &mut Scene<'_>, points: &[Point], along: Point, offset: Point) {
    let mut ticks: Vec<f64> = points.iter().map(|point| point.dot(along)).collect();
    ticks.sort_by(f64::total_cmp);
    ticks.dedup_by(|later, earlier| *later - *earlier < SAME_TICK);
    let [first, .., last] = ticks[..] else { return };
    let (outward, is_level) =
        (if along == Point::RIGHT { Point::DOWN } else { Point::RIGHT }, along == Point::RIGHT);
    let width =
        |ends: &[f64]| text_width(&words::brief((ends[1] - ends[0]) / scene.view.scale), FONT_SIZE);
    let has_room =
        |ends: &[f64]| ends[1] - ends[0] > 2.0 + if is_level { width(ends) } else { FONT_SIZE };
    let mut offset = offset;
    if ticks.len() > 2 && ticks.windows(2).all(has_room) {
        let step = if is_level {
            BETWEEN_CHAINS
        } else {
            16.0 + ticks.windows(2).map(width).fold(0.0, f64::max)
        };
        chain(scene, &ticks, along, offset, outward);
        offset = offset + outward * step;
    }
    chain(scene, &[first, last], along, offset, outward);
}

fn chain(scene: &mut Scene<'_>, ticks: &[f64], along: Point, offset: Point, outward: Point) {
    let (pen, at) = (Colour::NOTE.pen(0.7), |tick: f64| offset + along * tick);
    for &tick in ticks {
        let slash = Point::new(TICK, -TICK);
        scene.canvas.stroke(&[at(tick) - slash, at(tick) + slash], pen);
        scene.canvas.stroke(&[at(tick) - outward * (2.0 * TICK), at(tick) + outward * TICK], pen);
    }
    for ends in ticks.windows(2) {
        scene.canvas.stroke(&[at(ends[0]), at(ends[1])], pen);
        let text = words::brief((ends[1] - ends[0]) / scene.view.scale);
        let label = Label::new(text, Colour::NOTE, at(ends[0].midpoint(ends[1])), outward);
        scene.canvas.legend(Label { rank: 8.0, gap: 3.0, ..label });
    }
}
