//! Buckled shapes and mode shapes, as figures and as motions for the viewer to animate.

use gusset_core::vector::{self, Vec3};
use gusset_core::{ElementRef, ElementResult, Model};
use serde_json::{Value, json};

use super::packed::Packed;
use super::part::Part;
use super::{MOST_DRAWN, data};
use crate::figure::{self, PlotOptions};
use crate::scales::largest;
use crate::shape::{Shape, is_drawn_curved, motion_along};

/// The points inside members are about this many in all, within the bounds on each member's steps.
const POINTS: usize = 6000;
const FEWEST_STEPS: usize = 4;
const MOST_STEPS: usize = 24;
/// Later shapes are left out once the shapes have taken this many bytes.
const BUDGET: usize = 6_000_000;

pub(super) struct Shapes {
    /// The straight pieces in which a bent member is drawn.
    steps: usize,
    motions: Vec<Value>,
    bytes: usize,
}

impl Shapes {
    pub fn new(model: &Model) -> Self {
        let steps = (POINTS / model.elements().len().max(1)).clamp(FEWEST_STEPS, MOST_STEPS);
        Self { steps, motions: Vec::new(), bytes: 0 }
    }

    /// How far along an element each point inside it lies. Rigid arms make its ends such points too.
    fn stations(&self, element: ElementRef<'_>) -> impl Iterator<Item = f64> + use<> {
        let length = element.body().length().filter(|_| is_drawn_curved(element));
        let steps = self.steps;
        let inside = if data::has_arms(element) { 0..steps + 1 } else { 1..steps };
        let along =
            move |length: f64| inside.clone().map(move |at| length * at as f64 / steps as f64);
        length.into_iter().flat_map(along)
    }

    /// Gives a shape to the viewer and, in a model that has figures, to its `part`.
    pub fn show(&mut self, shape: &Shape<'_>, part: &mut Part) {
        if self.bytes > BUDGET {
            return part
                .say(format!("To keep the page small, this is not drawn: {}.", shape.heading));
        }
        if shape.motion.solution().model().elements().len() <= MOST_DRAWN {
            let svg = figure::of_shape(shape, &PlotOptions::default()).svg();
            self.bytes += svg.len();
            part.figures.push(svg);
        }
        let motion = self.animated(shape);
        self.bytes += motion.to_string().len();
        self.motions.push(motion);
    }

    /// The motion of the nodes and then of the points inside members, with 1 as the largest.
    fn animated(&self, shape: &Shape<'_>) -> Value {
        let (model, mut result) = (shape.motion.solution().model(), ElementResult::new());
        let of_node = |node| vector::split(shape.motion.displacement(node)).0;
        let mut motions: Vec<Vec3> = model.nodes().map(of_node).collect();
        for element in model.elements().filter(|element| is_drawn_curved(*element)) {
            shape.motion.recover(element, &mut result);
            let ends: Vec<Vec3> = element.nodes().map(of_node).collect();
            let along = |x| motion_along(element, &result, [ends[0], ends[1]], x);
            motions.extend(self.stations(element).map(along));
        }
        let travel = largest(motions.iter().map(|motion| vector::norm(*motion)));
        let hidden = shape.hidden(travel);
        let scale = if hidden.is_some() { 0.0 } else { travel.recip() };
        let motions: Vec<f64> = motions.as_flattened().iter().map(|part| scale * part).collect();
        let is_slack =
            |element: &ElementRef<'_>| shape.load.is_some_and(|it| it.is_slack(*element));
        let slack: Vec<usize> = model.elements().filter(is_slack).map(ElementRef::index).collect();
        json!({
            "name": shape.heading,
            "note": hidden.map(|hidden| hidden.in_words()),
            "motion": Packed::rough(&motions),
            "slack": Packed::indices(&slack),
        })
    }

    /// The JSON for the page's scripts.
    pub fn finish(self, model: &Model) -> String {
        let (mut points, mut starts) = (Vec::new(), vec![model.nodes().len()]);
        let place = data::placing(model);
        for element in model.elements().filter(|_| !self.motions.is_empty()) {
            points
                .extend(self.stations(element).map(|x| place(figure::position_along(element, x))));
            starts.push(model.nodes().len() + points.len());
        }
        data::embedded(&json!({
            "points": Packed::rough(points.as_flattened()),
            "starts": Packed::indices(&starts),
            "shapes": self.motions,
        }))
    }
}
