//! A polar figure of a lattice's Young's modulus.

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::Write;

use gusset_core::vector::{self, Vec3};
use gusset_core::{DirectionalModulus, Elasticity, Model};
use gusset_io::display::Shown;

use super::canvas::Canvas;
use super::deformed::round_down;
use super::labels::Label;
use super::point::Point;
use super::style::Colour;
use crate::{Error, words};

/// A direction that points right or up in one panel.
#[derive(Clone, Copy)]
struct Axis {
    name: &'static str,
    along: Vec3,
}

const X: Axis = Axis { name: "x", along: [1.0, 0.0, 0.0] };
const Y: Axis = Axis { name: "y", along: [0.0, 1.0, 0.0] };
const Z: Axis = Axis { name: "z", along: [0.0, 0.0, 1.0] };
/// With z, it spans the diagonals of a cube, along which many lattices are stiffest.
const DIAGONAL: Axis = Axis { name: "x = y", along: [FRAC_1_SQRT_2, FRAC_1_SQRT_2, 0.0] };

const PANELS_IN_A_ROW: usize = 2;
/// In pixels: the radius of the outer ring, and the room around it for the names of the axes.
const RADIUS: f64 = 150.0;
const MARGIN: f64 = 30.0;
/// The points of a curve, beside those at its peaks.
const POINTS: usize = 720;
/// The degrees between the spokes.
const SPOKES: usize = 30;
/// The rings are numbered 15° from the vertical, between the spokes and clear of the usual peaks.
const ALONG_VALUES: Point = Point::new(0.259, 0.966);

/// Rings at even steps, out to a round number.
struct Rings {
    step: f64,
    count: u32,
}

impl Rings {
    fn reaching(greatest: f64) -> Self {
        let greatest = if greatest.is_normal() { greatest } else { 1.0 };
        let step = round_down(greatest / 2.0);
        Self { step, count: (greatest / step).ceil() as u32 }
    }

    fn radius(&self, value: f64) -> f64 {
        RADIUS * value / (self.step * f64::from(self.count))
    }
}

/// Draws Young's modulus against its direction as SVG: one curve for a plane lattice. One in space
/// has four to one scale, in the coordinate planes and the plane x = y. `model` is the unit cell.
pub fn plot_modulus(
    model: &Model,
    elasticity: &Elasticity,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let dimensions = elasticity.dimensions();
    let planes: &[[Axis; 2]] =
        if dimensions == 2 { &[[X, Y]] } else { &[[X, Z], [Y, Z], [X, Y], [DIAGONAL, Z]] };
    let shown = Shown::of(gusset_io::modulus_dimension(model), model);
    let curves: Vec<_> = planes
        .iter()
        .map(|axes| elasticity.moduli_around(axes.map(|it| it.along), POINTS))
        .collect();
    let rings = Rings::reaching(
        shown.value(curves.iter().flatten().map(|it| it.value).fold(0.0, f64::max)),
    );

    let side = 2.0 * (RADIUS + MARGIN);
    let (columns, rows) =
        (planes.len().min(PANELS_IN_A_ROW), planes.len().div_ceil(PANELS_IN_A_ROW));
    let mut canvas = Canvas::new(Point::new(columns as f64, rows as f64) * side);
    for (panel, (&[right, up], curve)) in planes.iter().zip(&curves).enumerate() {
        let (column, row) = (panel % columns, panel / columns);
        let centre = Point::new(column as f64 + 0.5, row as f64 + 0.5) * side;
        draw_grid(&mut canvas, centre, &rings, [right.name, up.name]);
        let point = |it: &DirectionalModulus| {
            let part = |axis: Axis| vector::dot(it.direction, axis.along);
            let toward = Point::RIGHT * part(right) + Point::UP * part(up);
            centre + toward * rings.radius(shown.value(it.value))
        };
        let points: Vec<Point> = curve.iter().chain(curve.first()).map(point).collect();
        canvas.tint(&points, Colour::BLUE, 0.12);
        canvas.stroke(&points, Colour::BLUE.pen(2.0));
    }

    canvas
        .note(Some(Colour::BLUE), "The distance from the centre is the modulus in that direction");
    for (name, extreme) in [("Least", elasticity.softest()), ("Greatest", elasticity.stiffest())] {
        let parts: Vec<String> =
            extreme.direction[..dimensions].iter().map(|it| words::brief(*it)).collect();
        let value = format!("{} {}", words::brief(shown.value(extreme.value)), shown.unit());
        canvas.note(None, format!("{name}: {}, along ({})", value.trim_end(), parts.join(", ")));
    }
    if elasticity.mechanisms() > 0 {
        canvas.note(None, "The lattice is a mechanism, so the modulus is zero in most directions");
    }
    let mut heading = shown.heading("Young's modulus");
    if !model.title().is_empty() {
        heading = format!("{} — {heading}", words::shortened(model.title(), 80));
    }
    Ok(out.write_all(canvas.finish(&heading).as_bytes())?)
}

fn draw_grid(canvas: &mut Canvas, centre: Point, rings: &Rings, [right, up]: [&str; 2]) {
    let at = |radius: f64, degrees: f64| centre + Point::RIGHT.turned(degrees) * radius;
    for degrees in (0..180).step_by(SPOKES) {
        let colour = if degrees % 90 == 0 { Colour::GHOST } else { Colour::SHADE };
        canvas.trace(&[RADIUS, -RADIUS].map(|end| at(end, degrees.into())), colour.pen(1.0));
    }
    for value in (1..=rings.count).map(|ring| rings.step * f64::from(ring)) {
        let radius = rings.radius(value);
        let ring: Vec<Point> =
            (0..=360).step_by(4).map(|degrees| at(radius, degrees.into())).collect();
        canvas.trace(&ring, Colour::SHADE.pen(1.0));
        let place = centre + ALONG_VALUES * radius;
        canvas.label(Label {
            gap: 0.0,
            ..Label::new(words::brief(value), Colour::NOTE, place, Point::RIGHT)
        });
    }
    for (name, toward) in [(right, Point::RIGHT), (up, Point::UP)] {
        let label = Label::new(name.to_owned(), Colour::INK, centre + toward * RADIUS, toward);
        canvas.legend(Label { rank: 9.0, gap: 5.0, ..label });
    }
}
