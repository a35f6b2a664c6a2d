//! A spectrum's curve with its modes on it, and the peak displacements of the nodes.

use gusset_core::vector;
use gusset_core::{Dimension, Direction, Response, SpectrumResponse};
use gusset_io::display;

use super::canvas::Canvas;
use super::deformed;
use super::labels::Label;
use super::point::Point;
use super::scene::Scene;
use super::style::Colour;
use crate::scales::{Scales, largest};
use crate::words;

/// The size in pixels of the chart.
const CHART: Point = Point::new(480.0, 240.0);
/// The most modes on the curve that are numbered.
const MOST_NUMBERED: usize = 8;
/// The length in pixels, each way from its node, of the arrow of the largest peak.
const LONGEST_ARROW: f64 = 34.0;
/// A peak below this fraction of the largest has no room for its arrowheads.
const LEAST_DRAWN: f64 = 0.1;

/// An axis from zero to a round number.
struct Axis {
    step: f64,
    steps: u32,
}

impl Axis {
    fn reaching(greatest: f64) -> Self {
        let greatest = if greatest.is_normal() { greatest } else { 1.0 };
        let step = deformed::round_down(greatest / 3.0);
        Self { step, steps: (1.05 * greatest / step).ceil() as u32 }
    }

    fn end(&self) -> f64 {
        self.step * f64::from(self.steps)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (0..=self.steps).map(|tick| self.step * f64::from(tick))
    }
}

/// The SVG of the acceleration against the period.
pub(crate) fn of_spectrum(response: &SpectrumResponse<'_>) -> String {
    let (spectrum, model) = (response.spectrum, response.peak.solution().model());
    let of_modes = response.modes.iter().map(|mode| mode.period);
    let periods = Axis::reaching(largest(spectrum.periods.iter().copied().chain(of_modes)));
    let accelerations = Axis::reaching(largest(spectrum.accelerations.iter().copied()));
    let at = |period: f64, acceleration: f64| {
        let height = acceleration / accelerations.end();
        Point::new(CHART.x * period / periods.end(), CHART.y * (1.0 - height))
    };
    let mut canvas = Canvas::new(CHART);
    let mut grid_line = |value: f64, ends: [Point; 2], side: Point| {
        let colour = if value == 0.0 { Colour::INK } else { Colour::SHADE };
        canvas.trace(&ends, colour.pen(1.0));
        let label = Label::new(words::brief(value), Colour::NOTE, ends[0], side);
        canvas.label(Label { rank: 9.0, gap: 6.0, ..label });
    };
    for period in periods.ticks() {
        grid_line(period, [at(period, 0.0), at(period, accelerations.end())], Point::DOWN);
    }
    for value in accelerations.ticks() {
        grid_line(value, [at(0.0, value), at(periods.end(), value)], -Point::RIGHT);
    }
    let corners = [0.0].into_iter().chain(spectrum.periods.iter().copied()).chain([periods.end()]);
    let curve: Vec<Point> = corners.map(|it| at(it, spectrum.acceleration(it))).collect();
    canvas.stroke(&curve, Colour::BLUE.pen(2.0));
    for (position, mode) in response.modes.iter().enumerate() {
        let point = at(mode.period, mode.acceleration);
        canvas.circle(point, 3.2, Colour::VERMILION, Colour::PAPER.pen(1.0));
        if position < MOST_NUMBERED {
            let label = Label::new((position + 1).to_string(), Colour::VERMILION, point, Point::UP);
            canvas.label(Label { gap: 6.0, ..label });
        }
    }
    let acceleration = display::heading("Acceleration", Dimension::ACCELERATION, model);
    canvas.note(Some(Colour::BLUE), format!("{acceleration} against period [s]"));
    canvas.note(Some(Colour::VERMILION), "The modes that are used");
    canvas.finish(&format!("Spectrum {}", words::name(&spectrum.name)))
}

/// Draws each node's peak along each axis as an arrow both ways. The peaks do not occur together, so
/// there is no deflected shape to draw.
pub(super) fn peak_displacements(scene: &mut Scene<'_>, peak: Response<'_>) {
    let scales = Scales::of(&[peak]);
    deformed::undeformed(scene);
    scene.label_nodes();
    let sizes = |node| {
        vector::split(peak.displacement(node)).0.map(|size| scales.clean(size, Dimension::LENGTH))
    };
    let greatest = largest(scene.nodes().into_iter().flat_map(sizes));
    if greatest == 0.0 {
        return scene.canvas.note(None, "No node moves");
    }
    let mut is_greatest_labelled = false;
    for node in scene.nodes() {
        for (axis, size) in sizes(node).into_iter().enumerate() {
            if size < LEAST_DRAWN * greatest {
                continue;
            }
            let (at, along) = (scene.at(node), scene.view.direction(vector::unit(axis)));
            let reach = along * (LONGEST_ARROW * scene.symbol * size / greatest);
            for tip in [at + reach, at - reach] {
                scene.canvas.arrow(at, tip, Colour::BLUE.pen(1.2 * scene.symbol));
            }
            if !scene.is_dense || (size == greatest && !is_greatest_labelled) {
                is_greatest_labelled = true;
                let amount = scene.amount(size, Dimension::LENGTH);
                let text = format!("{} ±{amount}", Direction::ALL[axis]);
                scene.canvas.label(Label::new(text, Colour::BLUE, at + reach, along));
            }
        }
    }
    scene.canvas.note(Some(Colour::BLUE), "Peaks of the nodes, down to a tenth of the largest");
}
