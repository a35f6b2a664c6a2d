//! Arrows, springs and hatching: the small shapes that figures share.

use super::canvas::Canvas;
use super::point::Point;
use super::style::Pen;

/// The shape of the arrow of a couple.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub radius: f64,
    /// How far it reaches either way, in tens of degrees.
    reach: i32,
}

impl Arc {
    pub const USUAL: Self = Self { radius: 21.0, reach: 11 };
    /// One of a row along a member.
    pub const SMALL: Self = Self { radius: 12.0, reach: 11 };
    /// Keeps clear of the symbol of a support.
    pub const WIDE: Self = Self { radius: 38.0, reach: 4 };
}

impl Canvas {
    pub fn arrowhead(&mut self, tip: Point, along: Point, length: f64, pen: Pen) {
        let (base, across) = (tip - along * length, along.left() * (0.33 * length));
        self.reserve(tip.toward(base, 0.6), 0.6 * length);
        self.polygon(&[tip, base + across, base - across], pen.colour, pen.colour.pen(0.5));
    }

    pub fn arrow(&mut self, tail: Point, tip: Point, pen: Pen) {
        let along = (tip - tail).unit_or(Point::DOWN);
        let head = (2.5 + 4.0 * pen.width).min((tip - tail).length());
        self.stroke(&[tail, tip - along * (0.8 * head)], pen);
        self.arrowhead(tip, along, head, pen);
    }

    /// The vector of a couple in space, by the right-hand rule.
    pub fn double_arrow(&mut self, tail: Point, tip: Point, pen: Pen) {
        let (along, head) = ((tip - tail).unit_or(Point::DOWN), 2.5 + 4.0 * pen.width);
        self.arrow(tail, tip, pen);
        self.arrowhead(tip - along * (0.8 * head), along, head, pen);
    }

    /// A couple in the plane, anticlockwise if `sign` is positive, whose arc bulges to `side`.
    pub fn arc_arrow(&mut self, centre: Point, side: Point, sign: f64, arc: Arc, pen: Pen) {
        let at = |degrees: f64| centre + side.turned(sign.signum() * degrees) * arc.radius;
        let (head, end) = (9.5, 10.0 * f64::from(arc.reach) + 5.0);
        let base = end - (head / arc.radius).to_degrees();
        let angles = (-arc.reach..arc.reach).map(|step| 10.0 * f64::from(step));
        let line: Vec<Point> = angles.filter(|angle| *angle < base).chain([base]).map(at).collect();
        self.stroke(&line, pen);
        self.arrowhead(at(end), (at(end) - at(base)).unit_or(side), head, pen);
    }

    /// The coil of a spring that turns, which ends toward `side`. Returns that end.
    pub fn spiral(&mut self, centre: Point, side: Point, radius: f64, pen: Pen) -> Point {
        let coil: Vec<Point> = (0..=48)
            .map(|step| f64::from(step) / 48.0)
            .map(|part| centre + side.turned(720.0 * part) * (radius * part))
            .collect();
        self.stroke(&coil, pen);
        centre + side * radius
    }

    /// The ground: a line through `centre`, hatched on the side that `into` points to.
    pub fn ground(&mut self, centre: Point, into: Point, half_width: f64, pen: Pen) {
        let across = into.left() * half_width;
        self.stroke(&[centre - across, centre + across], pen);
        let (count, depth) = ((half_width / 2.6).max(2.0) as u32, (0.4 * half_width).min(6.0));
        for step in 0..=count {
            let start =
                (centre - across).toward(centre + across, f64::from(step) / f64::from(count));
            self.stroke(&[start, start + (into - into.left() * 0.8) * depth], pen.colour.pen(0.8));
        }
    }
}

/// The line of a spring that stretches.
pub(super) fn zigzag(from: Point, to: Point) -> Vec<Point> {
    let (length, along) = ((to - from).length(), (to - from).unit_or(Point::RIGHT));
    let coil = (0.64 * length).min(56.0);
    let start = from + along * ((length - coil) / 2.0);
    let teeth = (0..8).map(|tooth| {
        let side = if tooth % 2 == 0 { 1.0 } else { -1.0 } * (coil / 4.0).min(7.0);
        start + along * (coil * (f64::from(tooth) + 0.5) / 8.0) + along.left() * side
    });
    [from, start].into_iter().chain(teeth).chain([start + along * coil, to]).collect()
}
