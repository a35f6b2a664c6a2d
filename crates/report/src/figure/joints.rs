//! How members meet their nodes: pins, hinges, slides, semi-rigid ends, and joints along a member.

use gusset_core::{Body, Directions, ElementRef, Line};

use super::point::Point;
use super::scene::Scene;
use super::style::Colour;

/// The radius in pixels of a hinge, and of a rigid joint.
const HINGE: f64 = 3.6;
const RIGID: f64 = 2.2;

impl Scene<'_> {
    pub fn joints(&mut self, colour: Colour) {
        let (model, pen) = (self.model, colour.pen(1.2));
        if self.is_dense {
            for node in self.nodes().into_iter().filter(|node| node.is_hinge()) {
                self.canvas.circle(self.at(node), HINGE * self.symbol, Colour::PAPER, pen);
            }
            return;
        }
        let lines =
            self.elements().into_iter().flat_map(ElementRef::segments).filter_map(|element| {
                match element.body() {
                    Body::Line(line) => Some((element, line)),
                    _ => None,
                }
            });
        // Where every member is hinged, one pin at the node stands for all the hinges.
        let mut is_pin: Vec<Option<bool>> = vec![None; model.nodes().len()];
        for (element, line) in lines.clone() {
            for (end, node) in element.nodes().enumerate().take(2) {
                let is_hinged = (element.local_directions(end)
                    & (Directions::BENDING - line.released[end]))
                    .is_empty();
                let is_at_node =
                    line.arms[end] == [0.0; 3] || node.is_hinge() && element.is_segment();
                *is_pin[node.index()].get_or_insert(true) &=
                    (is_hinged || node.is_hinge()) && is_at_node;
            }
        }
        for (element, line) in lines {
            for (end, node) in element.nodes().enumerate().take(2) {
                self.member_end(element, &line, end, is_pin[node.index()] == Some(true), colour);
            }
        }
        let mut is_joined = vec![false; model.nodes().len()];
        for segment in self.elements().into_iter().flat_map(|member| member.segments().skip(1)) {
            is_joined[segment.first_node().index()] = true;
        }
        for node in self.nodes() {
            let at = self.at(node);
            if is_pin[node.index()] == Some(true) {
                self.canvas.circle(at, HINGE, Colour::PAPER, pen);
            } else if is_joined[node.index()] {
                let corners = [Point::UP, Point::RIGHT, Point::DOWN, -Point::RIGHT]
                    .map(|corner| at + corner * 5.0);
                self.canvas.polygon(&corners, colour, pen);
                self.canvas.note(None, "A diamond is a node joined to a member between its ends");
            } else {
                self.canvas.circle(at, RIGID, colour, pen);
            }
            if node.is_hinge() {
                self.canvas.note(None, "An open circle is a hinge");
            }
        }
    }

    /// The releases and springs at one end of a member, just inside it.
    fn member_end(
        &mut self,
        element: ElementRef<'_>,
        line: &Line,
        end: usize,
        is_at_pin: bool,
        colour: Colour,
    ) {
        let pen = colour.pen(1.2);
        let ends = [0.0, line.length].map(|x| self.on_member(element, x));
        let inward = (ends[1 - end] - ends[end]).unit_or(Point::RIGHT);
        if !(line.released[end] & Directions::BENDING).is_empty() && !is_at_pin {
            self.canvas.circle(ends[end] + inward * 8.0, HINGE, Colour::PAPER, pen);
        }
        if !(line.released[end] & Directions::TRANSLATIONS).is_empty() {
            let (middle, across) = (ends[end] + inward * 17.0, inward.left() * 7.0);
            let gap = [middle - across, middle + across];
            self.canvas.trace(&gap, Colour::PAPER.pen(4.0));
            for side in [-2.5, 2.5] {
                self.canvas.stroke(&gap.map(|point| point + inward * side), pen);
            }
        }
        if !line.sprung[end].is_empty() {
            let centre = ends[end] + inward * 12.0;
            self.canvas.circle(centre, 7.0, Colour::PAPER, Colour::PAPER.pen(0.1));
            self.canvas.spiral(centre, inward, 8.0, colour.pen(1.0));
        }
    }
}
