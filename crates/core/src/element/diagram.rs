//! A quantity along a member, as an exact piecewise polynomial.

use std::ops::Range;

use crate::Polynomial;

/// Values or places that differ by less than this fraction are the same.
const ROUND_OFF: f64 = 1e-12;

/// One stretch of a [`Diagram`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Piece {
    /// Where it starts, measured from end i.
    pub start: f64,
    /// Where it ends.
    pub end: f64,
    /// The value, as a polynomial in the distance from `start`.
    pub polynomial: Polynomial,
}

/// The least and greatest values along a member, and where each first occurs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Extremes {
    /// The least value.
    pub min: f64,
    /// Where it falls, measured from end i.
    pub x_min: f64,
    /// The greatest value.
    pub max: f64,
    /// Where it falls.
    pub x_max: f64,
}

impl Extremes {
    /// The extremes of no values, to [`include`](Self::include) values in.
    pub const EMPTY: Self =
        Self { min: f64::INFINITY, x_min: 0.0, max: f64::NEG_INFINITY, x_max: 0.0 };

    /// Takes in the `value` at `x`.
    #[inline]
    pub fn include(&mut self, x: f64, value: f64) {
        // Of values that differ by round-off alone, the first keeps the position.
        let noise = ROUND_OFF * value.abs();
        if value < self.min - noise {
            self.x_min = x;
        }
        if value > self.max + noise {
            self.x_max = x;
        }
        (self.min, self.max) = (self.min.min(value), self.max.max(value));
    }

    /// Takes in every value of a polynomial in the distance from `start`, up to `end`.
    pub fn include_piece(&mut self, start: f64, end: f64, polynomial: &Polynomial) {
        self.include(start, polynomial.at(0.0));
        for turn in polynomial.derivative().roots(end - start) {
            self.include(start + turn, polynomial.at(turn));
        }
        self.include(end, polynomial.at(end - start));
    }
}

/// A quantity along a member. It may jump between pieces.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    pub(crate) pieces: Vec<Piece>,
}

impl Diagram {
    /// Continues it up to `end` with a polynomial in the distance from where it now ends.
    #[inline]
    pub fn push(&mut self, end: f64, polynomial: Polynomial) {
        self.pieces.push(Piece { start: self.length(), end, polynomial });
    }

    /// Continues it up to `end` with the polynomial of its last piece.
    pub fn extend_to(&mut self, end: f64) {
        if let Some(last) = self.pieces.last_mut() {
            last.end = end;
        }
    }

    /// Continues it with `other`, which then ends at `end` exactly.
    pub(crate) fn append(&mut self, other: &Self, end: f64) {
        let start = self.length();
        for piece in &other.pieces {
            self.push(start + piece.end, piece.polynomial.clone());
        }
        self.extend_to(end);
    }

    /// The pieces, from end i to end j.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Where it ends.
    #[inline]
    pub fn length(&self) -> f64 {
        self.pieces.last().map_or(0.0, |piece| piece.end)
    }

    /// The value at `x`. At a jump it is the value just after, and at the far end just before.
    pub fn at(&self, x: f64) -> f64 {
        // A station that round-off puts just short of a jump still counts as on it.
        let reach = x + ROUND_OFF * self.length();
        let passed = self.pieces.partition_point(|piece| piece.start <= reach);
        let piece = self.pieces.get(passed.saturating_sub(1));
        piece.map_or(0.0, |piece| piece.polynomial.at(x - piece.start))
    }

    /// The value at `x`. At a jump it is the value just before, and at end i just after.
    pub(crate) fn before(&self, x: f64) -> f64 {
        let reach = x - ROUND_OFF * self.length();
        let passed = self.pieces.partition_point(|piece| piece.start < reach);
        let piece = self.pieces.get(passed.saturating_sub(1));
        piece.map_or(0.0, |piece| piece.polynomial.at(x - piece.start))
    }

    /// Its polynomial in the distance from `start`, over a stretch up to `end` that lies within one piece.
    pub fn between(&self, start: f64, end: f64) -> Polynomial {
        let passed = self.pieces.partition_point(|piece| piece.start <= (start + end) / 2.0);
        let piece = self.pieces.get(passed.saturating_sub(1));
        piece
            .map_or_else(Polynomial::default, |piece| piece.polynomial.shifted(start - piece.start))
    }

    /// The stretches over which each of some diagrams of one member is a single polynomial.
    pub(crate) fn common_stretches<'d>(
        diagrams: impl IntoIterator<Item = &'d Self>,
    ) -> Vec<Range<f64>> {
        let pieces = diagrams.into_iter().flat_map(Self::pieces);
        let mut ends: Vec<f64> = pieces.map(|piece| piece.end).chain([0.0]).collect();
        ends.sort_by(f64::total_cmp);
        // Two jumps that only round-off parts are one, or the sliver between would show a false value.
        let length = ends.last().copied().unwrap_or(0.0);
        ends.dedup_by(|later, earlier| *later - *earlier <= ROUND_OFF * length);
        ends.windows(2).map(|pair| pair[0]..pair[1]).collect()
    }

    /// It plus `factor` times another diagram of the same member.
    pub(crate) fn plus(&self, factor: f64, other: &Self) -> Self {
        let mut sum = Self::default();
        for Range { start, end } in Self::common_stretches([self, other]) {
            sum.push(end, self.between(start, end) + &(&other.between(start, end) * factor));
        }
        sum
    }

    /// Σ max(0, d(x)) over some diagrams of one member for a `sign` of 1, and Σ min(0, d(x)) for −1.
    ///
    /// It is exact: a diagram joins the sum and leaves it at its roots, and between two such places the
    /// sum is one polynomial.
    pub(crate) fn sum_with_sign(diagrams: &[&Self], sign: f64) -> Self {
        let mut total = Self::default();
        for Range { start, end } in Self::common_stretches(diagrams.iter().copied()) {
            let width = end - start;
            // What the sum gains at each distance from `start`.
            let mut changes: Vec<(f64, Polynomial)> = Vec::new();
            for diagram in diagrams {
                let polynomial = diagram.between(start, end);
                // The area tells the sign even where the curve touches zero on the way.
                let area = polynomial.integral(0.0);
                let (mut from, mut was_in) = (0.0, false);
                for to in polynomial.roots(width).chain([width]) {
                    let is_in = sign * (area.at(to) - area.at(from)) > 0.0;
                    if is_in != was_in {
                        changes.push((from, &polynomial * if is_in { 1.0 } else { -1.0 }));
                    }
                    (from, was_in) = (to, is_in);
                }
            }
            changes.sort_by(|(a, _), (b, _)| a.total_cmp(b));
            let (mut sum, mut reached, sliver) = (Polynomial::default(), 0.0, ROUND_OFF * end);
            for (at, change) in changes.iter().filter(|(at, _)| width - at > sliver) {
                if at - reached > sliver {
                    total.push(start + at, sum.shifted(reached));
                    reached = *at;
                }
                sum = sum + change;
            }
            total.push(end, sum.shifted(reached));
        }
        total
    }

    /// The exact extremes, which see both sides of a jump.
    pub fn extremes(&self) -> Extremes {
        let mut extremes = Extremes::EMPTY;
        for piece in &self.pieces {
            extremes.include_piece(piece.start, piece.end, &piece.polynomial);
        }
        extremes
    }
}
