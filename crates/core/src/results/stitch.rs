//! Puts the results of a divided member's segments together, as those of the whole member.

use super::element::ElementResult;
use crate::element::recovery::{EndMotion, Fibre};
use crate::{ElementRef, Quantity};

impl ElementResult {
    /// The end forces and motions are those of the first segment's end i and the last one's end j.
    /// Diagrams run on from one segment to the next, and single values are those at mid-length.
    pub(super) fn stitch(
        &mut self,
        member: ElementRef<'_>,
        recover: &dyn Fn(&mut Self, ElementRef<'_>),
    ) {
        self.describe(member);
        self.recovery.clear();
        let (middle, last) =
            (member.body().length().unwrap_or(0.0) / 2.0, member.segments().count() - 1);
        let mut part = Self::new();
        part.recovery.keeps_fibres = self.recovery.keeps_fibres;
        for (position, segment) in member.segments().enumerate() {
            recover(&mut part, segment);
            let extent = segment.extent();
            let rows_at_i = segment.local_directions(0).len();
            for (is_its_end, node, rows) in [
                (position == 0, 0, 0..rows_at_i),
                (position == last, 1, rows_at_i..part.forces.len()),
            ] {
                if is_its_end {
                    self.forces[rows.clone()].copy_from_slice(&part.forces[rows.clone()]);
                    self.displacements[rows.clone()].copy_from_slice(&part.displacements[rows]);
                    let is_there = |motion: &&EndMotion| motion.node == node;
                    self.recovery
                        .end_motions
                        .extend(part.recovery.end_motions.iter().filter(is_there));
                }
            }
            for (quantity, diagram) in part.diagrams() {
                self.recovery.diagram(*quantity).append(diagram, extent.end);
            }
            for Fibre { quantity, number, diagram } in &part.recovery.fibres {
                self.recovery.fibre_diagram(*quantity, *number).append(diagram, extent.end);
            }
            for (quantity, extremes) in &part.recovery.extremes {
                let whole = self.recovery.extremes(*quantity);
                whole.include(extent.start + extremes.x_min, extremes.min);
                whole.include(extent.start + extremes.x_max, extremes.max);
            }
            if extent.start <= middle {
                self.recovery.values.clone_from(&part.recovery.values);
            }
        }
        if let Some(axial) = self.diagram(Quantity::N.name).map(|diagram| diagram.at(middle)) {
            let values = self.recovery.values.iter_mut();
            values
                .filter(|(quantity, _)| *quantity == Quantity::AXIAL)
                .for_each(|(_, value)| *value = axial);
        }
    }
}
