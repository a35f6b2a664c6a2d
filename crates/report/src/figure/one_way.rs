//! Marks on one-way members and supports: how they act in a model, and their state in its results.

use gusset_core::{Acts, Directions, ElementRef, Node, Response};

use super::labels::Label;
use super::scene::Scene;
use super::style::{Colour, Pen};

/// The radius in pixels of the ring around a node that has lifted off.
const RING: f64 = 7.0;

impl Scene<'_> {
    /// The `pen` of an element, made thin and dashed if it is slack.
    pub fn pen_of(&self, element: ElementRef<'_>, pen: Pen) -> Pen {
        if self.slack.contains(&element.index()) {
            Pen { width: pen.width.min(1.1), ..pen.dashed() }
        } else {
            pen
        }
    }

    /// Takes as slack the members that are so in all the `responses`. Call it before drawing them.
    pub fn find_slack(&mut self, responses: &[Response<'_>]) {
        let is_slack = |element: &ElementRef<'_>| {
            element.acts().is_some() && responses.iter().all(|it| it.is_slack(*element))
        };
        self.slack = self.elements().into_iter().filter(is_slack).map(ElementRef::index).collect();
        if !self.slack.is_empty() {
            let when = if responses.len() > 1 { " in every combination" } else { "" };
            self.canvas.note(None, format!("A dashed member is slack{when}"));
        }
    }

    /// Rings each node that has lifted off its support in any of the `responses`.
    pub fn mark_lifted(&mut self, responses: &[Response<'_>]) {
        for node in self.supports().into_iter().map(|support| self.model.node_at(support.node)) {
            let lifted = responses.iter().fold(Directions::NONE, |all, it| all | it.lifted(node));
            if lifted.is_empty() {
                continue;
            }
            self.ring(node, format!("lifts off in {lifted}"));
            let when = if responses.len() > 1 { " in some combination" } else { "" };
            let note = format!("A ringed node lifts off its support{when}");
            self.canvas.note(Some(Colour::AMBER), note);
        }
    }

    /// Says which sign of force each one-way member and support can carry.
    pub fn mark_one_way_parts(&mut self) {
        for element in self.elements() {
            let (colour, note) = match element.acts() {
                Some(Acts::Tension) => (Colour::BLUE, "Carries tension only"),
                Some(Acts::Compression) => (Colour::VERMILION, "Carries compression only"),
                None => continue,
            };
            self.element_in_place(element, colour.pen(self.weight()), 0.0);
            self.canvas.note(Some(colour), note);
        }
        for support in self.supports().into_iter().filter(|it| !it.one_way().is_empty()) {
            let signs = support.one_way().iter().map(|direction| {
                let sign = if support.only_positive.contains(direction) { '≥' } else { '≤' };
                format!("{} {sign} 0", direction.force_name())
            });
            self.ring(self.model.node_at(support.node), signs.collect::<Vec<_>>().join(", "));
            let note =
                "A ringed node can lift off: its reaction has one sign, in the support's axes";
            self.canvas.note(Some(Colour::AMBER), note);
        }
    }

    fn ring(&mut self, node: Node<'_>, text: String) {
        let (at, side) = (self.at(node), self.open_side(node.index()));
        let around = (0..=24).map(|step| side.turned(15.0 * f64::from(step)));
        let ring: Vec<_> = around.map(|way| at + way * (RING * self.symbol)).collect();
        self.canvas.stroke(&ring, Colour::AMBER.pen(2.0));
        if !self.is_dense {
            self.canvas
                .label(Label { gap: RING + 3.0, ..Label::new(text, Colour::NOTE, at, side) });
        }
    }
}
