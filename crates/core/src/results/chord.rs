//! A straight member's deflection from its chord, the line through its displaced ends:
//!
//! ```text
//! δ(x) = d(x) − d(0) − (d(L) − d(0))·x/L
//! ```
//!
//! It is linear in the loads, so spectra and pattern loads treat it as they do any other diagram.

use crate::{
    Body, Diagram, Dimension, ElementRef, ElementResult, Model, Polynomial, Quantity, ResultPart,
    ResultRange,
};

const DY_CHORD: Quantity =
    Quantity::new("dy_chord", Dimension::LENGTH, "deflection from the chord along local y");
const DZ_CHORD: Quantity =
    Quantity::new("dz_chord", Dimension::LENGTH, "deflection from the chord along local z");

pub(super) fn is_from_chord(name: &str) -> bool {
    name == DY_CHORD.name || name == DZ_CHORD.name
}

fn from_chord(displacement: &Diagram) -> Diagram {
    let length = displacement.length();
    let (at_i, at_j) = (displacement.at(0.0), displacement.at(length));
    let mut chord = Diagram::default();
    chord.push(length, Polynomial::new(&[at_i, (at_j - at_i) / length]));
    displacement.plus(-1.0, &chord)
}

impl ElementResult {
    /// Adds a diagram for each direction across `element` in which it has one of displacement.
    pub(super) fn add_chord_deflections(&mut self, element: ElementRef<'_>) {
        if !matches!(element.body(), Body::Line(_)) {
            return;
        }
        for (displacement, deflection) in [(Quantity::DY, DY_CHORD), (Quantity::DZ, DZ_CHORD)] {
            if let Some(diagram) = self.diagram(displacement.name).map(from_chord) {
                *self.recovery.diagram(deflection) = diagram;
            }
        }
    }
}

impl ResultRange {
    /// The member's length over its largest deflection, if these are the extremes of one from its
    /// chord, and are not zero.
    #[inline]
    pub fn span_ratio(&self, model: &Model) -> Option<f64> {
        if self.part != ResultPart::Extremes || !is_from_chord(self.name) {
            return None;
        }
        let bound = self.outermost();
        let length = model.element_at(bound.entry()).body().length()?;
        Some(length / bound.value.abs()).filter(|ratio| ratio.is_finite())
    }
}
