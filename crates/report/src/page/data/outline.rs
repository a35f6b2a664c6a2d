//! The least and the greatest of many diagrams of one member, in as few stations as will draw them.

use gusset_core::{Diagram, Extremes};

use crate::scales::largest;

/// Places that differ by less than this fraction of the length are the same.
const SAME_PLACE: f64 = 1e-9;

/// How closely an outline follows its diagrams. Its peaks are exact in any case.
#[derive(Clone, Copy)]
pub(super) struct Fineness {
    /// The diagrams are read at this many even steps, besides their jumps and peaks.
    pub steps: u32,
    /// A station is dropped if that moves the outline by less than this fraction of its peak.
    pub tolerance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ordinate {
    pub x: f64,
    pub lower: f64,
    pub upper: f64,
}

pub(super) struct Outline {
    pub extremes: Extremes,
    /// In order, with two at each jump.
    pub ordinates: Vec<Ordinate>,
}

impl Outline {
    /// That of at least one diagram.
    pub fn of(diagrams: &[&Diagram], fineness: Fineness) -> Self {
        let length = largest(diagrams.iter().map(|diagram| diagram.length()));
        let steps = f64::from(fineness.steps);
        // A peak of the outline is a turning point of one diagram, and the extreme of those near it.
        let mut turns_by_step = vec![Extremes::EMPTY; fineness.steps as usize + 1];
        for piece in diagrams.iter().flat_map(|diagram| diagram.pieces()) {
            for turn in piece.polynomial.derivative().roots(piece.end - piece.start) {
                let x = piece.start + turn;
                turns_by_step[(steps * x / length) as usize].include(x, piece.polynomial.at(turn));
            }
        }
        let mut breaks: Vec<f64> =
            diagrams.iter().flat_map(|it| it.pieces()).map(|piece| piece.end).collect();
        breaks.push(0.0);
        breaks.sort_unstable_by(f64::total_cmp);
        breaks.dedup_by(|later, earlier| *later - *earlier <= SAME_PLACE * length);

        let even = (1..fineness.steps).map(|step| length * f64::from(step) / steps);
        let turns = turns_by_step.iter().flat_map(|turns| [turns.x_min, turns.x_max]);
        let mut places: Vec<f64> = even.chain(turns).collect();
        places.sort_unstable_by(f64::total_cmp);
        places.dedup_by(|later, earlier| *later - *earlier <= SAME_PLACE * length);
        let mut ordinates = Vec::new();
        for ends in breaks.windows(2) {
            read_between(diagrams, ends[0], ends[1], &places, &mut ordinates);
        }
        let mut extremes = Extremes::EMPTY;
        for &Ordinate { x, lower, upper } in &ordinates {
            extremes.include(x, lower);
            extremes.include(x, upper);
        }
        let tolerance = fineness.tolerance * largest([extremes.min, extremes.max]);
        Self { extremes, ordinates: thinned(&ordinates, tolerance) }
    }

    /// Makes an outline of sizes reach as far below zero as above.
    pub fn mirror(&mut self) {
        (self.extremes.min, self.extremes.x_min) = (-self.extremes.max, self.extremes.x_max);
        for ordinate in &mut self.ordinates {
            ordinate.upper = ordinate.upper.max(0.0);
            ordinate.lower = -ordinate.upper;
        }
    }
}

/// Adds the ordinates of a stretch in which no diagram jumps: at its ends, and at the `places` inside it.
fn read_between(
    diagrams: &[&Diagram],
    start: f64,
    end: f64,
    places: &[f64],
    ordinates: &mut Vec<Ordinate>,
) {
    let first = ordinates.len();
    let inside = places.iter().copied().filter(|x| start < *x && *x < end);
    let blank = |x| Ordinate { x, lower: f64::INFINITY, upper: f64::NEG_INFINITY };
    ordinates.extend([start].into_iter().chain(inside).chain([end]).map(blank));
    for pieces in diagrams.iter().map(|diagram| diagram.pieces()) {
        let passed = pieces.partition_point(|piece| piece.end < start.midpoint(end));
        let Some(piece) = pieces.get(passed).or(pieces.last()) else { continue };
        for ordinate in &mut ordinates[first..] {
            let value = piece.polynomial.at(ordinate.x - piece.start);
            ordinate.lower = ordinate.lower.min(value);
            ordinate.upper = ordinate.upper.max(value);
        }
    }
}

/// The method of Douglas and Peucker: between two ordinates that are kept, keep the one that lies
/// furthest from the line through them, until none lies further than the `tolerance`. The ends and the
/// peaks are kept from the start.
fn thinned(ordinates: &[Ordinate], tolerance: f64) -> Vec<Ordinate> {
    let Some(last) = ordinates.len().checked_sub(1) else { return Vec::new() };
    let is_peak = |at: usize, height: fn(&Ordinate) -> f64| {
        let [before, here, after] = [at - 1, at, at + 1].map(|at| height(&ordinates[at]));
        // Round-off makes no peak of a level stretch.
        here > 0.0 && here >= before.max(after) && here > before.min(after) + 1e-6 * tolerance
    };
    let is_fixed = |at: usize| {
        at == 0 || at == last || is_peak(at, |it| it.upper) || is_peak(at, |it| -it.lower)
    };
    let mut is_kept: Vec<bool> = (0..=last).map(is_fixed).collect();
    let fixed: Vec<usize> = (0..=last).filter(|at| is_kept[*at]).collect();
    let mut gaps: Vec<(usize, usize)> = fixed.windows(2).map(|ends| (ends[0], ends[1])).collect();
    while let Some((from, to)) = gaps.pop() {
        let (a, b) = (ordinates[from], ordinates[to]);
        let error = |at: usize| {
            let Ordinate { x, lower, upper } = ordinates[at];
            let fraction = if b.x > a.x { (x - a.x) / (b.x - a.x) } else { 0.0 };
            let on_line = |a: f64, b: f64| a + fraction * (b - a);
            largest([lower - on_line(a.lower, b.lower), upper - on_line(a.upper, b.upper)])
        };
        let furthest = (from + 1..to).max_by(|one, other| error(*one).total_cmp(&error(*other)));
        if let Some(at) = furthest.filter(|at| error(*at) > tolerance) {
            is_kept[at] = true;
            gaps.extend([(from, at), (at, to)]);
        }
    }
    ordinates
        .iter()
        .zip(is_kept)
        .filter_map(|(ordinate, is_kept)| is_kept.then_some(*ordinate))
        .collect()
}

#[cfg(test)]
mod tests {
    use gusset_core::Polynomial;

    use super::*;

    const FINE: Fineness = Fineness { steps: 32, tolerance: 0.002 };

    fn diagram(pieces: &[(f64, &[f64])]) -> Diagram {
        let mut diagram = Diagram::default();
        pieces.iter().for_each(|(end, terms)| diagram.push(*end, Polynomial::new(terms)));
        diagram
    }

    /// The shear in a simple span of 4, under a load of 4 at x = 1 or at x = 3.
    #[test]
    fn it_keeps_both_sides_of_each_jump_and_nothing_between() {
        let near = diagram(&[(1.0, &[3.0]), (4.0, &[-1.0])]);
        let far = diagram(&[(3.0, &[1.0]), (4.0, &[-3.0])]);
        let ordinates = Outline::of(&[&near, &far], FINE).ordinates;
        let rows: Vec<[f64; 3]> = ordinates.iter().map(|it| [it.x, it.lower, it.upper]).collect();
        let expected = [
            [0.0, 1.0, 3.0],
            [1.0, 1.0, 3.0],
            [1.0, -1.0, 1.0],
            [3.0, -1.0, 1.0],
            [3.0, -3.0, -1.0],
            [4.0, -3.0, -1.0],
        ];
        assert_eq!(rows, expected);
    }

    /// 60 + 26x − 6x² peaks at x = 13/6, and 54x − 9x² passes it at x = 10/3.
    #[test]
    fn it_follows_whichever_diagram_governs_and_has_exact_extremes() {
        let storm = diagram(&[(6.0, &[60.0, 26.0, -6.0])]);
        let gravity = diagram(&[(6.0, &[0.0, 54.0, -9.0])]);
        let Outline { extremes, ordinates } = Outline::of(&[&gravity, &storm], FINE);
        assert!((extremes.x_max - 13.0 / 6.0).abs() < 1e-12);
        assert!((extremes.max - (60.0 + 169.0 / 6.0)).abs() < 1e-12);
        for pair in ordinates.windows(2) {
            let x = pair[0].x.midpoint(pair[1].x);
            let drawn = pair[0].upper.midpoint(pair[1].upper);
            assert!((drawn - storm.at(x).max(gravity.at(x))).abs() < 0.005 * extremes.max);
        }
    }

    /// x(1.3 − x) peaks at 0.65 with 0.4225, beside a far greater peak in the next span.
    #[test]
    fn a_lesser_peak_is_exact_too() {
        let spans = diagram(&[(1.3, &[0.0, 1.3, -1.0]), (9.0, &[0.0, 77.0, -10.0])]);
        let ordinates = Outline::of(&[&spans], FINE).ordinates;
        assert!(ordinates.iter().any(|it| (it.upper - 0.4225).abs() < 1e-12));
    }
}
