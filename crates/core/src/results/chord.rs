//! A member's deflection from the chord of its span, the line through the span's displaced ends A and B:
//!
//! ```text
//! δ = d − d_A − (d_B − d_A)·s/L        at the distance s from A
//! δ = d − d_A                          on a cantilever, whose root is A
//! ```
//!
//! It is linear in the loads, so spectra and pattern loads treat it as they do any other diagram. So is
//! δ/L, whose extremes give the worst ratio even of a member that runs over unequal spans.

use crate::vector::{self, Vec3};
use crate::{
    Body, Diagram, Dimension, ElementRef, ElementResult, Line, Model, Node, Polynomial, Quantity,
    ResultPart, ResultRange, Span,
};

/// Along local y and along local z.
const DISPLACEMENTS: [Quantity; 2] = [Quantity::DY, Quantity::DZ];
const FROM_CHORD: [Quantity; 2] = [
    Quantity::new("dy_chord", Dimension::LENGTH, "deflection from the chord along local y"),
    Quantity::new("dz_chord", Dimension::LENGTH, "deflection from the chord along local z"),
];
const OVER_SPAN: [Quantity; 2] = [
    Quantity::new("dy_over_span", Dimension::ROTATION, "`dy_chord` over the span"),
    Quantity::new("dz_over_span", Dimension::ROTATION, "`dz_chord` over the span"),
];

pub(super) fn names() -> impl Iterator<Item = &'static str> + Clone {
    FROM_CHORD.iter().chain(&OVER_SPAN).map(|quantity| quantity.name)
}

pub(super) fn is_from_chord(name: &str) -> bool {
    names().any(|known| known == name)
}

/// The chord's displacement at the two ends of one `segment` of a member, along the local `axis` in
/// which the member has this `displacement`.
fn chord_at_ends(
    segment: ElementRef<'_>,
    line: &Line,
    span: Span,
    axis: Vec3,
    displacement: &Diagram,
    motion: &dyn Fn(Node<'_>) -> Vec3,
) -> [f64; 2] {
    let (extent, nodes) = (segment.extent(), span.nodes.map(|node| segment.model().node_at(node)));
    if span.is_one_segment {
        // Its own ends may move otherwise than its nodes, at a rigid arm or a slide.
        let own = [displacement.at(extent.start), displacement.before(extent.end)];
        let root = usize::from(segment.first_node().index() != span.nodes[0]);
        return if span.is_cantilever { [own[root]; 2] } else { own };
    }
    let [at_a, at_b] = nodes.map(|node| vector::dot(motion(node), axis));
    let reach = vector::sub(nodes[1].position(), nodes[0].position());
    [0.0, line.length].map(|x| {
        let from_a =
            vector::sub(line.point(segment.first_node().position(), x), nodes[0].position());
        let fraction = vector::dot(from_a, reach) / vector::dot(reach, reach);
        if span.is_cantilever { at_a } else { at_a + (at_b - at_a) * fraction }
    })
}

impl ElementResult {
    /// Adds both diagrams for each direction across `element` in which it has one of displacement.
    /// `motion` is that of any node under the same loads.
    pub(super) fn add_chord_deflections(
        &mut self,
        element: ElementRef<'_>,
        motion: &dyn Fn(Node<'_>) -> Vec3,
    ) {
        for plane in 0..2 {
            let Some(displacement) = self.diagram(DISPLACEMENTS[plane].name) else { continue };
            let mut chord = Diagram::default();
            for segment in element.segments() {
                let (Body::Line(line), Some(span)) = (segment.body(), segment.span(0.0, plane))
                else {
                    return;
                };
                let [start, end] = chord_at_ends(
                    segment,
                    &line,
                    span,
                    line.axes.0[1 + plane],
                    displacement,
                    motion,
                );
                chord.push(
                    segment.extent().end,
                    Polynomial::new(&[start, (end - start) / line.length]),
                );
            }
            let (deflection, mut over_span) = (displacement.plus(-1.0, &chord), Diagram::default());
            for piece in deflection.pieces() {
                let length = element
                    .span(piece.start.midpoint(piece.end), plane)
                    .map_or(f64::NAN, |it| it.length);
                over_span.push(piece.end, &piece.polynomial * length.recip());
            }
            *self.recovery.diagram(FROM_CHORD[plane]) = deflection;
            *self.recovery.diagram(OVER_SPAN[plane]) = over_span;
        }
    }
}

impl ResultRange {
    /// The span over the deflection from its chord where that is least, if these are the extremes of
    /// `dy_over_span` or `dz_over_span`, and are not zero.
    #[inline]
    pub fn span_ratio(&self) -> Option<f64> {
        self.plane_of_span()?;
        Some(self.magnitude().recip()).filter(|ratio| ratio.is_finite())
    }

    /// The span that has that ratio.
    pub fn span(&self, model: &Model) -> Option<Span> {
        let bound = self.outermost();
        model.element_at(bound.entry()).span(bound.x, self.plane_of_span()?)
    }

    #[inline]
    fn plane_of_span(&self) -> Option<usize> {
        OVER_SPAN.iter().position(|it| self.part == ResultPart::Extremes && it.name == self.name)
    }
}
