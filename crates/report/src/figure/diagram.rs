//! Diagrams of shear, moment and other quantities, drawn along their members.

use std::collections::BTreeSet;

use gusset_core::vector::Axes;
use gusset_core::{Body, Directions, ElementRef, Quantity};

use super::curve::{Curve, Mark};
use super::labels::Label;
use super::point::Point;
use super::scene::Scene;
use super::style::Colour;
use crate::scales::largest;
use crate::selection::Selection;
use crate::words;

/// Where a diagram of peaks dips below this fraction of its greatest, it touches zero.
const TOUCHES_ZERO: f64 = 1e-3;

/// In space, members twist and bend a little every way. Less than this fraction of the greatest gets no label.
const SLIGHT: f64 = 0.01;
/// An axis that shows less than this fraction of its length points out of a flat figure.
const END_ON: f64 = 0.2;
/// The most values that get labels, in a figure of its own and in one that shares a page.
const MOST_LABELS: usize = 40;
const MOST_COMPACT_LABELS: usize = 30;

/// One quantity along one member.
struct Band<'m> {
    element: ElementRef<'m>,
    quantity: Quantity,
    curve: Curve,
}

impl Band<'_> {
    fn axes_at(&self, x: f64) -> Axes {
        self.element.station(x).map_or(Axes::GLOBAL, |station| station.axes)
    }

    /// Whether it acts out of the plane of a flat figure.
    fn is_end_on(&self, scene: &Scene<'_>) -> bool {
        scene.is_flat
            && scene.view.along(self.axes_at(0.0).0[axis_of(self.quantity)]).length() < END_ON
    }

    fn is_curved(&self) -> bool {
        matches!(self.element.body(), Body::Curve(_))
    }
}

/// The diagrams of some quantities over a whole model, to one scale.
pub(super) struct Diagrams<'m> {
    bands: Vec<Band<'m>>,
    /// Whether any member gives such a diagram, even one of zeros.
    pub are_given: bool,
    /// Pixels for each unit of value.
    scale: f64,
    /// Whether moments go on the compression side.
    flip: bool,
    /// Whether they are peaks, which have either sign.
    is_peak: bool,
}

fn is_bending(quantity: Quantity) -> bool {
    [Quantity::MY.name, Quantity::MZ.name].contains(&quantity.name)
}

/// The local axis along which a quantity is drawn: that of the plane it acts in.
fn axis_of(quantity: Quantity) -> usize {
    let in_z =
        [Quantity::VZ, Quantity::MY, Quantity::DZ, Quantity::SLOPE_Z].map(|quantity| quantity.name);
    if in_z.contains(&quantity.name) { 2 } else { 1 }
}

/// Whether a quantity keeps its sign when its member is reversed, though local y changes sides.
/// On a curve there is no one side that is above.
fn has_fixed_side(scene: &Scene<'_>, band: &Band<'_>) -> bool {
    let keeps_sign = [Quantity::N, Quantity::VY, Quantity::SLOPE_Y].contains(&band.quantity);
    scene.model.space().is_plane() && keeps_sign && !band.is_curved()
}

fn colour_of(quantity: Quantity, value: f64) -> Colour {
    match (axis_of(quantity), is_bending(quantity)) {
        _ if quantity == Quantity::N => Colour::of_sign(value),
        (1, true) => Colour::PURPLE,
        (1, false) => Colour::GREEN,
        _ => Colour::BLUE,
    }
}

/// Whether a member's axial force is worth a diagram. Where members are many or form triangles, such
/// blocks would overlap, and each member has a colour and one label instead.
fn has_axial_diagram(scene: &Scene<'_>, element: ElementRef<'_>) -> bool {
    let model = scene.model;
    let is_in_line = scene.view.size.x.min(scene.view.size.y) < 1.0;
    // A plane truss needs 2n − 3 bars.
    let is_triangulated =
        model.elements().len() + 3 >= 2 * model.nodes().len() && model.elements().len() > 3;
    let bends = !(element.local_directions(0) & Directions::BENDING).is_empty();
    model.space().is_plane() && (is_in_line || bends && !is_triangulated && !scene.is_dense)
}

impl<'m> Diagrams<'m> {
    pub fn new(scene: &Scene<'m>, selection: &Selection<'_>, names: &[&str], flip: bool) -> Self {
        let mut storage = Vec::new();
        let (mut bands, mut are_given) = (Vec::new(), false);
        for element in scene.elements() {
            let is_drawn =
                |it: &&Quantity| **it != Quantity::N || has_axial_diagram(scene, element);
            let wanted =
                element.kind().results.iter().filter(|q| names.contains(&q.name)).filter(is_drawn);
            if wanted.clone().next().is_none() || element.station(0.0).is_none() {
                continue;
            }
            let is_curved = matches!(element.body(), Body::Curve(_));
            let results = selection.results(element, &mut storage);
            for &quantity in wanted {
                let diagrams: Vec<_> =
                    results.iter().filter_map(|result| result.diagram(quantity.name)).collect();
                let steps = if scene.is_dense {
                    6.0
                } else if scene.is_compact {
                    16.0
                } else {
                    40.0
                };
                let scale = selection.scales.scale(quantity.dimension);
                let mut curve = Curve::new(&diagrams, steps, scale, is_curved);
                if selection.is_peak() {
                    curve.mirror();
                }
                are_given |= !diagrams.is_empty();
                if curve.peak.is_normal() {
                    bands.push(Band { element, quantity, curve });
                }
            }
        }
        Self { bands, are_given, scale: 0.0, flip, is_peak: selection.is_peak() }.scaled(scene)
    }

    fn scaled(self, scene: &Scene<'_>) -> Self {
        let least = if scene.is_crowded() {
            10.0
        } else if scene.is_compact {
            30.0
        } else {
            50.0
        };
        let height = (0.3 * scene.view.member).clamp(least, 70.0);
        Self { scale: height / self.peak(), ..self }
    }

    /// The largest magnitude.
    pub fn peak(&self) -> f64 {
        largest(self.bands.iter().map(|band| band.curve.peak))
    }

    /// Leaves out what acts out of the plane of a flat figure, and says how large that is.
    pub fn within_plane(mut self, scene: &mut Scene<'_>) -> Self {
        let (outside, within): (Vec<_>, Vec<_>) =
            self.bands.into_iter().partition(|band| band.is_end_on(scene));
        self.bands = within;
        if let Some(Band { quantity, .. }) = outside.first() {
            let peak = scene
                .amount(largest(outside.iter().map(|band| band.curve.peak)), quantity.dimension);
            scene
                .canvas
                .note(None, format!("Out of this plane it reaches {peak}, which is not drawn"));
        }
        self.scaled(scene)
    }

    /// Keeps only the diagrams that vary along their members.
    pub fn keep_varying(&mut self) {
        self.bands.retain(|band| !band.curve.is_level(0) || !band.curve.is_level(1));
    }

    pub fn is_empty(&self) -> bool {
        self.bands.is_empty()
    }

    /// The positions of the elements that have a diagram.
    pub fn elements(&self) -> BTreeSet<usize> {
        self.bands.iter().map(|band| band.element.index()).collect()
    }

    /// The offset on the page of a unit value at `x`.
    fn ordinate(&self, scene: &Scene<'_>, band: &Band<'_>, x: f64) -> Point {
        // A positive moment compresses the positive side, so its tension side is the negative one.
        let sign = if is_bending(band.quantity) && !self.flip { -1.0 } else { 1.0 };
        let axes = band.axes_at(x);
        let across = axes.0[axis_of(band.quantity)];
        let axis = if band.is_end_on(scene) {
            // It is turned into the page, with the side toward the reader above or to the left.
            let left = scene.view.direction(axes.0[0]).left();
            (if left.y + 1e-3 * left.x > 0.0 { -left } else { left })
                * scene.view.toward_reader(across).signum()
        } else if scene.is_flat {
            scene.view.direction(across)
        } else {
            scene.view.along(across)
        };
        let is_reversed = has_fixed_side(scene, band) && axis.y + 1e-3 * axis.x > 0.0;
        (if is_reversed { -axis } else { axis }) * (sign * self.scale)
    }

    pub fn draw(&self, scene: &mut Scene<'_>) {
        for band in &self.bands {
            let stations = &band.curve.stations;
            let ordinates: Vec<Point> =
                stations.iter().map(|s| self.ordinate(scene, band, s.x)).collect();
            let feet: Vec<Point> =
                stations.iter().map(|s| scene.on_member(band.element, s.x)).collect();
            for (bound, sign) in [(0, -1.0), (1, 1.0)] {
                let colour = colour_of(band.quantity, sign);
                let value = |at: usize| sign * (sign * stations[at].values[bound]).max(0.0);
                let steps: Vec<usize> = (1..stations.len()).collect();
                let is_off_axis = |at: &usize| value(at - 1) != 0.0 || value(*at) != 0.0;
                for lobe in steps.split(|at| !is_off_axis(at)).filter(|lobe| !lobe.is_empty()) {
                    let (first, last) = (lobe[0] - 1, lobe[lobe.len() - 1]);
                    let crest = (first..=last).map(|at| feet[at] + ordinates[at] * value(at));
                    let outline: Vec<Point> =
                        [feet[first]].into_iter().chain(crest).chain([feet[last]]).collect();
                    let way_back = feet[first..last].iter().rev().filter(|_| band.is_curved());
                    let area: Vec<Point> = outline.iter().chain(way_back).copied().collect();
                    scene.canvas.tint(&area, colour, 0.18);
                    scene.canvas.stroke(&outline, colour.pen(0.6 * scene.weight()));
                }
            }
        }
        self.label(scene);
    }

    fn label(&self, scene: &mut Scene<'_>) {
        let mut marks: Vec<(&Band<'_>, Mark)> = Vec::new();
        for band in &self.bands {
            marks.extend((0..2).flat_map(|bound| band.curve.marks(bound)).map(|mark| (band, mark)));
        }
        if self.is_peak {
            marks.retain(|(band, mark)| mark.value > TOUCHES_ZERO * band.curve.peak);
        }
        let peak = largest(marks.iter().map(|mark| mark.1.value));
        if !scene.model.space().is_plane() {
            marks.retain(|(_, mark)| mark.value.abs() >= SLIGHT * peak);
        }
        let most = if scene.is_compact { MOST_COMPACT_LABELS } else { MOST_LABELS };
        if scene.is_dense {
            let order = |a: &&(_, Mark), b: &&(_, Mark)| a.1.value.total_cmp(&b.1.value);
            let least = marks.iter().min_by(order).filter(|mark| mark.1.value < 0.0);
            let extremes = [least, marks.iter().max_by(order).filter(|mark| mark.1.value > 0.0)];
            marks = extremes.into_iter().flatten().copied().collect();
        } else if marks.len() > most {
            let mut sizes: Vec<f64> = marks.iter().map(|mark| mark.1.value.abs()).collect();
            sizes.sort_by(|a, b| b.total_cmp(a));
            let least = sizes[most].min(0.25 * peak);
            marks.retain(|mark| mark.1.value.abs() >= least);
            if marks.len() < sizes.len() {
                let least = scene.number(least, self.bands[0].quantity.dimension);
                let note = format!("Values below {least} are not labelled");
                scene.canvas.note(None, note);
            }
        }
        let mut labelled = BTreeSet::new();
        for (band, Mark { x, value, lean }) in marks {
            let offset = self.ordinate(scene, band, x) * value;
            let anchor = scene.on_member(band.element, x) + offset;
            let along = scene.view.direction(band.axes_at(x).0[0]);
            let number = |value: f64| scene.number(value, band.quantity.dimension);
            let mut text = match band.quantity == Quantity::N {
                _ if self.is_peak => format!("±{}", number(value)),
                true => number(value.abs()) + words::sense(value),
                false => number(value),
            };
            // Members that continue one another share the value at their joint.
            if !labelled.insert((anchor.x.round() as i64, anchor.y.round() as i64, text.clone())) {
                continue;
            }
            let colour = colour_of(band.quantity, value);
            let is_level = lean == 0.0 && band.curve.is_level_at(x, usize::from(value > 0.0));
            if lean == 0.0 && !is_level && !scene.is_compact && !scene.canvas.omits_values {
                text = format!("{text} at {}", scene.length(x));
                scene.canvas.trace(&[anchor - offset, anchor], colour.pen(0.6).dashed());
                scene.canvas.note(None, "Places are measured from each member's first node");
            }
            if !is_level {
                scene.canvas.circle(anchor, 1.6, colour, colour.pen(0.5));
            }
            let side = (offset.unit_or(along.left()) + along * (0.25 * lean)).unit_or(Point::UP);
            let slide = if is_level { along * 16.0 } else { Point::ZERO };
            let label = Label::new(scene.naming(band.element, text), colour, anchor, side);
            scene.canvas.label(Label { rank: 1.0 + value.abs() / peak, slide, ..label });
        }
    }

    /// Says which colour is which quantity, and on which side it is drawn.
    pub fn explain(&self, scene: &mut Scene<'_>) {
        for band in &self.bands {
            let side = match (is_bending(band.quantity), self.flip) {
                _ if self.is_peak => "drawn on both sides".to_owned(),
                (true, false) => "drawn on the tension side".to_owned(),
                (true, true) => "drawn on the compression side".to_owned(),
                _ if has_fixed_side(scene, band) => {
                    "positive above a member, or to the left of a vertical one".to_owned()
                }
                _ => format!("positive toward local {}", ["x", "y", "z"][axis_of(band.quantity)]),
            };
            let note = format!("{}, {side}", band.quantity.name);
            if band.is_end_on(scene) {
                let note = "What acts out of the plane is turned into it, with the reader's side above or to the left";
                scene.canvas.note(None, note);
            }
            // The axial force has a colour for each sign, which have notes of their own.
            let colour = (band.quantity != Quantity::N).then(|| colour_of(band.quantity, 1.0));
            scene.canvas.note(colour, note);
        }
    }
}
