//! What is drawn on a canvas, as the few sorts of mark that LaTeX can draw unaided.

use super::labels::Label;
use super::point::{Point, Rectangle};
use super::style::{Colour, Pen};
use crate::document::drawing::{Mark, Place};

/// Enough lines to fill an arrowhead.
const FILLING_LINES: u32 = 8;

/// The length in pixels of a dash, and of the gap after it.
const DASH: f64 = 4.5;

/// In the canvas's own axes, until they are taken out.
#[derive(Default)]
pub(super) struct Marks(Vec<Mark>);

fn place(point: Point) -> Place {
    [point.x, point.y]
}

impl Marks {
    pub fn line(&mut self, points: &[Point], pen: Pen) {
        if pen.is_dashed {
            return points.windows(2).for_each(|ends| self.dashes(ends[0], ends[1], pen));
        }
        let (width, colour) = (pen.width, pen.colour.rgb());
        let line =
            |ends: &[Point]| Mark::Line { from: place(ends[0]), to: place(ends[1]), width, colour };
        self.0.extend(points.windows(2).map(line));
    }

    fn dashes(&mut self, from: Point, to: Point, pen: Pen) {
        let steps = ((to - from).length() / DASH).ceil() as u32;
        for step in (0..steps).step_by(2) {
            let ends = [step, step + 1].map(|at| from.toward(to, f64::from(at) / f64::from(steps)));
            self.line(&ends, Pen { is_dashed: false, ..pen });
        }
    }

    /// Only an arrowhead is filled: a triangle in the colour of its outline.
    pub fn polygon(&mut self, points: &[Point], fill: Colour, pen: Pen) {
        let outline: Vec<Point> = points.iter().chain(points.first()).copied().collect();
        self.line(&outline, pen);
        if let &[tip, left, right] = points
            && fill == pen.colour
        {
            for step in 1..FILLING_LINES {
                let base = left.toward(right, f64::from(step) / f64::from(FILLING_LINES));
                self.line(&[tip, base], fill.pen(0.9));
            }
        }
    }

    pub fn circle(&mut self, centre: Point, radius: f64, fill: Colour, pen: Pen) {
        self.0.push(Mark::Circle {
            centre: place(centre),
            radius,
            fill: fill.rgb(),
            colour: pen.colour.rgb(),
        });
    }

    pub fn label(&mut self, label: &Label, area: Rectangle) {
        self.0.push(Mark::Label {
            centre: place(area.low.toward(area.high, 0.5)),
            size: place(area.size()),
            text: label.text.clone(),
            frame: label.frame,
            colour: label.colour.rgb(),
        });
    }

    /// Measured from the lower left corner of `bounds`, with y upward.
    pub fn within(mut self, bounds: Rectangle) -> Vec<Mark> {
        let shift =
            |place: &mut Place| *place = [place[0] - bounds.low.x, bounds.high.y - place[1]];
        for mark in &mut self.0 {
            match mark {
                Mark::Line { from, to, .. } => [from, to].into_iter().for_each(shift),
                Mark::Circle { centre, .. } | Mark::Label { centre, .. } => shift(centre),
            }
        }
        self.0
    }
}
