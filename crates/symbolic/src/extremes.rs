//! The extremes of a diagram, in closed form.
//!
//! The candidates are the ends of each span and the roots of its derivative. The stand-ins show which
//! governs. Each comparison that cannot be proved for all values becomes a condition of that extreme.

use crate::Extreme;
use crate::algebra::Formula;
use crate::answers::Span;
use crate::mechanics::Curve;

/// The products of two terms that the search for one extreme may take, and the proof of one sign.
const BUDGET: u64 = 100_000;
const PROOF_BUDGET: u64 = 20_000;
/// An extreme with more conditions than this, or longer ones, tells less than the diagram does.
const MOST_CONDITIONS: usize = 2;
const LONGEST_CONDITION: usize = 60;

#[derive(Clone, Copy)]
pub(crate) enum Sense {
    Least,
    Greatest,
}

/// `x` is the symbol of the distance along the member.
pub(crate) fn find(spans: &[Span], x: &Formula, sense: Sense) -> Option<Extreme> {
    // The least value is minus the greatest of the opposite diagram.
    let sign = match sense {
        Sense::Least => -1,
        Sense::Greatest => 1,
    };
    x.algebra().on_trial(BUDGET, |earlier| {
        let oriented =
            |span: &Span| Span { extent: span.extent.clone(), curve: span.curve.times_whole(sign) };
        let spans: Vec<Span> = spans.iter().map(oriented).collect();
        let Candidate { value, at } = bounding_end(&spans).or_else(|| governing(&spans, x))?;
        let (value, at) = ((value * sign).written()?, at.written()?);
        let conditions = x.algebra().conditions_since(earlier);
        let are_short =
            conditions.iter().all(|it| it.to_string().chars().count() <= LONGEST_CONDITION);
        (are_short && conditions.len() <= MOST_CONDITIONS).then_some(Extreme {
            value,
            at,
            conditions,
        })
    })
}

#[derive(Clone)]
struct Candidate {
    at: Formula,
    value: Formula,
}

/// The sign of a formula, unless it is out of reach.
fn assumed_sign(formula: &Formula) -> Option<i64> {
    Some(formula.assume_sign()).filter(|sign| *sign != 0 || formula.is_zero())
}

/// The ends of a span, with the places `within` it between them.
fn candidates(Span { extent: [from, to], curve }: &Span, within: Vec<Formula>) -> Vec<Candidate> {
    let places = [from.clone()].into_iter().chain(within).chain([to.clone()]);
    places.map(|at| Candidate { value: curve.at(&at), at }).collect()
}

/// The first of those that are greatest at the stand-ins.
fn greatest(candidates: &[Candidate]) -> Option<Candidate> {
    let top = candidates.iter().max_by(|a, b| a.value.value().total_cmp(&b.value.value()))?;
    candidates.iter().find(|other| other.value.equals(&top.value)).cloned()
}

/// The end of a span, if the whole diagram can be proved never to rise above it.
fn bounding_end(spans: &[Span]) -> Option<Candidate> {
    let best =
        greatest(&spans.iter().flat_map(|span| candidates(span, Vec::new())).collect::<Vec<_>>())?;
    let stays_below = |span: &Span| {
        let excess = span.curve.plus(&Curve::new(vec![-&best.value]));
        excess.coefficients().is_empty() || proved_sign(&excess, &span.extent) == Some(-1)
    };
    spans.iter().all(stays_below).then_some(best)
}

/// The greatest among the ends and the peaks, which is assumed to stay so.
fn governing(spans: &[Span], x: &Formula) -> Option<Candidate> {
    let mut all = Vec::new();
    for span in spans {
        all.extend(candidates(span, peaks(&span.curve, &span.extent, x)?));
    }
    let best = greatest(&all)?;
    let governs = |other: &Candidate| {
        assumed_sign(&(&best.value - &other.value)).is_some_and(|sign| sign >= 0)
    };
    all.iter().all(governs).then_some(best)
}

/// The places within a span at which the curve may have a maximum. `None` if one has no closed form.
fn peaks(curve: &Curve, extent: &[Formula; 2], x: &Formula) -> Option<Vec<Formula>> {
    let mut slope = curve.derivative();
    let is_monotonic = slope.coefficients().len() <= 1 || proved_sign(&slope, extent).is_some();
    if is_monotonic || proved_sign(&slope.derivative(), extent) == Some(1) {
        return Some(Vec::new());
    }
    let falls_at = |place: f64| curve.derivative().derivative().in_numbers().at(place) <= 0.0;
    for end in extent {
        while let Some(quotient) = slope.without_root(end) {
            slope = quotient;
        }
    }
    let mut places = Vec::new();
    for factor in slope.at(x).factors_in(x)? {
        let Some(roots) = closed_roots(&factor) else {
            // By Descartes' rule, one change of sign is one root. It does no harm if it is a minimum.
            let (factor, [from, to]) = (Curve::new(factor), extent.each_ref().map(Formula::value));
            let signs = descartes_signs(&factor, extent)?;
            let mut roots = factor.in_numbers().shifted(from).roots(to - from);
            if signs.len() > 2 || roots.any(|root| falls_at(from + root)) {
                return None;
            }
            continue;
        };
        for root in roots {
            let (after, before) = (&root - &extent[0], &extent[1] - &root);
            let is_within = match (after.value() > 0.0, before.value() > 0.0) {
                (false, _) => assumed_sign(&after)? > 0,
                (_, false) => assumed_sign(&before)? > 0,
                _ => assumed_sign(&after)? > 0 && assumed_sign(&before)? > 0,
            };
            places.extend(is_within.then_some(root));
        }
    }
    places.sort_by(|a, b| a.value().total_cmp(&b.value()));
    Some(places)
}

/// The real roots of a linear or quadratic polynomial.
fn closed_roots(coefficients: &[Formula]) -> Option<Vec<Formula>> {
    match coefficients {
        [c, b] => Some(vec![-c / b]),
        [c, b, a] => {
            let discriminant = b * b - a * c * 4;
            if assumed_sign(&discriminant)? < 0 {
                return Some(Vec::new());
            }
            let root = discriminant.square_root();
            Some([-1, 1].map(|sign| (&root * sign - b) / (a * 2)).into())
        }
        _ => None,
    }
}

/// The runs of signs among the coefficients of (1 + t)ⁿ·p((a + b·t)/(1 + t)), whose positive roots are
/// those of p between a and b. With one run, p has that sign throughout.
fn descartes_signs(curve: &Curve, [a, b]: &[Formula; 2]) -> Option<Vec<i64>> {
    let one = a.algebra().integer(1);
    let (mut sum, mut power) = (Curve::default(), Curve::new(vec![one.clone()]));
    for coefficient in curve.coefficients().iter().rev() {
        sum = sum.times_line(a, b).plus(&power.times(coefficient));
        power = power.times_line(&one, &one);
    }
    let mut signs: Vec<i64> = sum.coefficients().iter().map(assumed_sign).collect::<Option<_>>()?;
    signs.retain(|sign| *sign != 0);
    signs.dedup();
    Some(signs)
}

/// The sign that a curve has throughout a span, if that needs no further assumption.
fn proved_sign(curve: &Curve, extent: &[Formula; 2]) -> Option<i64> {
    let algebra = extent[0].algebra();
    algebra.on_trial(PROOF_BUDGET, |earlier| match descartes_signs(curve, extent)?[..] {
        [sign] if algebra.conditions_since(earlier).is_empty() => Some(sign),
        _ => None,
    })
}
