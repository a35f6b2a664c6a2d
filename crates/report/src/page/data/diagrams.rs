//! Every diagram as one run of numbers, which `assets/traces.js` reads.
//!
//! A diagram is its quantity's position, its least value and where, its greatest and where, and the
//! count of the numbers that follow. Those of a case or combination are pieces: an end, a number of
//! coefficients, and those of a polynomial in the fraction of the way along the piece. Those of an
//! envelope or a spectrum are the ordinates of its outline: a place, the least value and the greatest.
//!
//! Values are in the units that they are shown in, and places in the model's.

use gusset_core::{Diagram, Dimension, ElementRef, ElementResult, Extremes, Model, Quantity};
use gusset_io::display::Shown;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::Packed;
use super::outline::{Fineness, Outline};
use crate::page::sheets::MOST_END_FORCES;
use crate::results::bends;
use crate::scales::{cleaned, largest};
use crate::selection::Selection;
use crate::shape::DISPLACEMENTS;

/// With more elements than this, outlines are coarser and only of forces, to leave room on the page.
const MOST_FINE: usize = 3000;
const FINE: Fineness = Fineness { steps: 32, tolerance: 0.002 };
const COARSE: Fineness = Fineness { steps: 8, tolerance: 0.02 };

/// Whether the page may have the diagrams that an element gives. Those of a lattice's bars under their own
/// weight would double it. Their extremes remain.
pub(super) fn are_given(element: ElementRef<'_>, model: &Model) -> bool {
    let of_bars =
        [Quantity::AXIAL, Quantity::N, Quantity::STRESS, Quantity::SIGMA, Quantity::SLACK];
    model.elements().len() <= MOST_END_FORCES
        || element.kind().results.iter().any(|quantity| !of_bars.contains(quantity))
}

/// The numbers of one diagram, after its quantity's position.
struct Entry {
    quantity: Quantity,
    /// There are none if it is zero, and needs no entry.
    numbers: Vec<f64>,
}

/// Writes the diagrams of one selection.
struct Writer<'a, 's> {
    selection: &'a Selection<'s>,
    are_outlines: bool,
}

impl Writer<'_, '_> {
    fn entries(&self, element: ElementRef<'_>, results: &mut Vec<ElementResult>) -> Vec<Entry> {
        let model = self.selection.model;
        if !are_given(element, model) {
            return Vec::new();
        }
        self.selection.envelope.recover(element, results);
        if model.elements().len() > MOST_END_FORCES && !bends(&results[0]) {
            return Vec::new();
        }
        let is_fine = model.elements().len() <= MOST_FINE;
        let entry = |(quantity, diagram): &(Quantity, Diagram)| {
            let is_force = [Dimension::FORCE, Dimension::MOMENT].contains(&quantity.dimension);
            let numbers = if !self.are_outlines {
                self.pieces(*quantity, diagram)
            } else if is_fine || is_force {
                let diagrams: Vec<&Diagram> =
                    results.iter().filter_map(|result| result.diagram(quantity.name)).collect();
                self.outline(*quantity, Outline::of(&diagrams, if is_fine { FINE } else { COARSE }))
            } else {
                return None;
            };
            Some(Entry { quantity: *quantity, numbers })
        };
        results[0].diagrams().iter().filter_map(entry).collect()
    }

    /// How many of the unit shown make one of the model's.
    fn factor(&self, quantity: Quantity) -> f64 {
        self.selection.model.display_unit(quantity.dimension).map_or(1.0, |(_, factor)| factor)
    }

    /// The numbers of a diagram with these `extremes` and this `body`; none if it is round-off.
    fn headed(&self, quantity: Quantity, extremes: Extremes, body: Vec<f64>) -> Vec<f64> {
        let scale = self.selection.scales.scale(quantity.dimension);
        let peak = largest([extremes.min, extremes.max]);
        if cleaned(peak, scale) == 0.0 {
            return Vec::new();
        }
        let [least, greatest] = [extremes.min, extremes.max]
            .map(|value| self.factor(quantity) * cleaned(value, peak.max(scale)));
        [vec![least, extremes.x_min, greatest, extremes.x_max, body.len() as f64], body].concat()
    }

    fn pieces(&self, quantity: Quantity, diagram: &Diagram) -> Vec<f64> {
        let (factor, mut body) = (self.factor(quantity), Vec::new());
        for piece in diagram.pieces() {
            let (coefficients, reach) = (piece.polynomial.coefficients(), piece.end - piece.start);
            body.extend([piece.end, coefficients.len() as f64]);
            let terms = coefficients.iter().zip(0..);
            body.extend(terms.map(|(term, power)| factor * term * reach.powi(power)));
        }
        let numbers = self.headed(quantity, diagram.extremes(), body);
        // A member that has no such diagram is drawn moving with its nodes, so one that stays must say so.
        if numbers.is_empty() && DISPLACEMENTS.contains(&quantity) {
            return vec![0.0, 0.0, 0.0, 0.0, 2.0, diagram.length(), 0.0];
        }
        numbers
    }

    fn outline(&self, quantity: Quantity, mut outline: Outline) -> Vec<f64> {
        if self.selection.is_peak() {
            outline.mirror();
        }
        let factor = self.factor(quantity);
        let body =
            outline.ordinates.iter().flat_map(|it| [it.x, factor * it.lower, factor * it.upper]);
        self.headed(quantity, outline.extremes, body.collect())
    }
}

fn described(quantity: Quantity, model: &Model) -> Value {
    let is_among = |others: &[Quantity]| others.iter().any(|other| other.name == quantity.name);
    let is_in_z = is_among(&[Quantity::VZ, Quantity::MY, Quantity::DZ, Quantity::SLOPE_Z]);
    let shown = Shown::of(quantity.dimension, model);
    json!({
        "name": quantity.name,
        "heading": shown.heading(quantity.name),
        "factor": shown.value(1.0),
        "axis": if is_in_z { 2 } else { 1 },
        "hangs": is_among(&[Quantity::MY, Quantity::MZ]),
        "hasFixedSide": ([Quantity::N, Quantity::VY, Quantity::SLOPE_Y].contains(&quantity)),
    })
}

/// The diagrams of every element. Their quantities include those that are zero throughout, so that
/// every case offers the same.
pub(super) fn of(selection: &Selection<'_>) -> Value {
    let model = selection.model;
    let are_outlines = selection.is_envelope || selection.is_peak();
    let writer = Writer { selection, are_outlines };
    let of_elements: Vec<Vec<Entry>> = (0..model.elements().len())
        .into_par_iter()
        .map_init(Vec::new, |results, element| writer.entries(model.element_at(element), results))
        .collect();
    let (mut quantities, mut starts, mut run) = (Vec::<Quantity>::new(), vec![0], Vec::new());
    for entries in of_elements {
        for Entry { quantity, numbers } in entries {
            let position = quantities.iter().take_while(|known| **known != quantity).count();
            quantities.extend((position == quantities.len()).then_some(quantity));
            run.extend((!numbers.is_empty()).then_some(position as f64));
            run.extend(numbers);
        }
        starts.push(run.len());
    }
    json!({
        "quantities": quantities.iter().map(|it| described(*it, model)).collect::<Value>(),
        "areOutlines": are_outlines,
        "starts": Packed::indices(if run.is_empty() { &[] } else { &starts }),
        "numbers": Packed::reals(&run),
    })
}
