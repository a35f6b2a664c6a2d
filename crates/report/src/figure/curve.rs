//! A diagram, or the envelope of several, as points to draw and values to label.

use gusset_core::{Diagram, Piece};

use crate::outermost::on_outline;
use crate::scales::{cleaned, largest};

/// The least and the greatest value at one place. They are equal for a single diagram.
#[derive(Clone, Copy, Debug)]
pub(super) struct Station {
    pub x: f64,
    pub values: [f64; 2],
}

/// A value worth a label.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mark {
    pub x: f64,
    pub value: f64,
    /// The way along the member, −1 or 1, in which the value holds; 0 at a peak.
    pub lean: f64,
}

/// Stations in order along a member, with two at each jump and one at each turning point.
pub(super) struct Curve {
    pub stations: Vec<Station>,
    /// The largest magnitude.
    pub peak: f64,
}

impl Curve {
    /// A curved stretch gets `steps` stations for each length of the member. Values that are
    /// round-off beside `scale` become zero. On a member that `is_curved`, no stretch is straight.
    pub fn new(diagrams: &[&Diagram], steps: f64, scale: f64, is_curved: bool) -> Self {
        let kept = diagrams.iter().zip(on_outline(diagrams)).filter(|(_, is_kept)| *is_kept);
        let diagrams: Vec<&Diagram> = kept.map(|(diagram, _)| *diagram).collect();
        let length = largest(diagrams.iter().map(|diagram| diagram.length()));
        let mut breaks: Vec<f64> =
            diagrams.iter().flat_map(|d| d.pieces()).flat_map(|p| [p.start, p.end]).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup_by(|a, b| *a - *b <= 1e-12 * length);
        let mut stations = Vec::new();
        for ends in breaks.windows(2) {
            let (start, end) = (ends[0], ends[1]);
            let pieces: Vec<&Piece> =
                diagrams.iter().filter_map(|d| piece_at(d, (start + end) / 2.0)).collect();
            let is_straight =
                !is_curved && matches!(pieces[..], [p] if p.polynomial.coefficients().len() < 3);
            let count = if is_straight { 1.0 } else { (steps * (end - start) / length).ceil() };
            let mut places: Vec<f64> = (0..=count as u32)
                .map(|step| start + (end - start) * f64::from(step) / count)
                .collect();
            let value = |piece: &Piece, x: f64| piece.polynomial.at(x - piece.start);
            for piece in &pieces {
                let (curve, reach) = (&piece.polynomial, piece.end - piece.start);
                let is_outermost = |x: &f64| {
                    let others = pieces.iter().map(|other| value(other, *x) - value(piece, *x));
                    others.clone().all(|gap| gap <= 0.0) || others.clone().all(|gap| gap >= 0.0)
                };
                let special = curve.derivative().roots(reach).chain(curve.roots(reach));
                let inside = start + 1e-6 * length..end - 1e-6 * length;
                places.extend(
                    special
                        .map(|x| piece.start + x)
                        .filter(|x| inside.contains(x))
                        .filter(is_outermost),
                );
            }
            places.sort_by(f64::total_cmp);
            stations.extend(places.into_iter().map(|x| {
                let values = pieces.iter().map(|p| cleaned(value(p, x), scale));
                let least = values.clone().fold(f64::INFINITY, f64::min);
                Station { x, values: [least, values.fold(f64::NEG_INFINITY, f64::max)] }
            }));
        }
        Self {
            peak: largest(stations.iter().flat_map(|station: &Station| station.values)),
            stations,
        }
    }

    /// Makes a curve of sizes reach as far below zero as above.
    pub fn mirror(&mut self) {
        for Station { values: [least, greatest], .. } in &mut self.stations {
            *greatest = greatest.max(0.0);
            *least = -*greatest;
        }
    }

    /// Whether its lower (0) or upper (1) bound is the same all along.
    pub fn is_level(&self, bound: usize) -> bool {
        let (first, noise) = (self.stations.first().map(|s| s.values[bound]), 1e-7 * self.peak);
        self.stations
            .iter()
            .all(|s| first.is_some_and(|first| (s.values[bound] - first).abs() <= noise))
    }

    /// The ends, both sides of each jump, and the peaks of its lower (0) or upper (1) bound. A
    /// level stretch has one mark, in its middle.
    pub fn marks(&self, bound: usize) -> Vec<Mark> {
        let is_envelope =
            self.stations.iter().any(|station| station.values[0] != station.values[1]);
        let noise = 1e-10 * self.peak;
        let length = self.stations.last().map_or(0.0, |station| station.x);
        let runs: Vec<(f64, f64, f64)> = self
            .stations
            .chunk_by(|a, b| (a.values[bound] - b.values[bound]).abs() <= noise)
            .map(|run| (run[0].x, run[run.len() - 1].x, run[0].values[bound]))
            .collect();
        let marks = runs.iter().enumerate().filter_map(|(at, &(start, end, value))| {
            let (before, after) = (at.checked_sub(1).map(|at| runs[at]), runs.get(at + 1));
            let opens = before.is_none_or(|run| start - run.1 <= 1e-9 * length);
            let closes = after.is_none_or(|run| run.0 - end <= 1e-9 * length);
            let is_turn = before.zip(after).is_some_and(|(a, b)| (a.2 < value) == (b.2 < value));
            // An envelope dips where one combination hands over to another, which is no value to design for.
            let is_dip = before.is_some_and(|run| (run.2 < value) != (bound == 1));
            let is_peak = is_turn && !(is_envelope && is_dip);
            let lean = match end - start > 1e-3 * length {
                true => 0.0,
                false if opens != closes => f64::from(opens) - f64::from(closes),
                false if is_peak || opens => 0.0,
                false => return None,
            };
            Some(Mark { x: (start + end) / 2.0, value, lean })
        });
        // The upper bound matters where it is positive, and the lower where it is negative.
        marks.filter(|mark| mark.value != 0.0 && (mark.value > 0.0) == (bound == 1)).collect()
    }

    /// Whether it has the same value a little to one side of `x`, so that a label needs no place.
    pub fn is_level_at(&self, x: f64, bound: usize) -> bool {
        let next = self.stations.partition_point(|station| station.x <= x);
        let around = self.stations.get(next.saturating_sub(1)..=next).unwrap_or_default();
        matches!(around, [a, b] if (a.values[bound] - b.values[bound]).abs() <= 1e-10 * self.peak
            && b.x - a.x > 1e-3 * b.x)
    }
}

fn piece_at(diagram: &Diagram, x: f64) -> Option<&Piece> {
    let pieces = diagram.pieces();
    pieces.get(pieces.partition_point(|piece| piece.end < x)).or(pieces.last())
}
