//! The worst arrangement of pattern loads, for each result on its own. A result v is linear in the
//! loads, so with v₀ under none of the parts, and vₚ under part p alone with its factor,
//!
//! ```text
//! greatest = v₀ + Σ max(0, vₚ)          least = v₀ + Σ min(0, vₚ)
//! ```
//!
//! That holds at every place along a member, which makes each bound a diagram with exact extremes.
//!
//! It holds in each extreme fibre too. Of other stresses, such as those on a circle in space, a kind gives
//! only the extremes over its sections and its length. The same sums of those enclose the true range, and
//! exceed it where the parts peak at different places.

use super::response::Source;
use crate::diagnostic::wording::shorten;
use crate::model::loading::PatternPart;
use crate::numerics::largest;
use crate::{
    Diagnostic, Diagram, ElementRef, ElementResult, Extremes, Quantity, Recovery, Response,
    Solution,
};

/// A linear result changes only its sign with the loads, to far better than this fraction.
const NOT_LINEAR: f64 = 1e-6;

/// `value` if it has this `sign`, and otherwise zero. NaN stays, for the reader to refuse.
pub(super) fn with_sign(value: f64, sign: f64) -> f64 {
    if sign * value < 0.0 { 0.0 } else { value }
}

/// One element's results under the parts of one case, without a factor.
#[derive(Debug)]
struct CaseSums {
    case: usize,
    /// Σ min(0, vₚ).
    negative: ElementResult,
    /// Σ max(0, vₚ).
    positive: ElementResult,
}

/// The sums for the element that was recovered last. Every combination of one solution shares them.
#[derive(Debug, Default)]
pub(super) struct PatternSums {
    element: usize,
    cases: Vec<CaseSums>,
}

impl PatternSums {
    /// They have the results that `like` is storage for.
    fn of(
        &mut self,
        solution: &Solution<'_>,
        case: usize,
        element: ElementRef<'_>,
        like: &ElementResult,
    ) -> &CaseSums {
        if std::mem::replace(&mut self.element, element.index()) != element.index() {
            self.cases.clear();
        }
        let position = self.cases.iter().take_while(|sums| sums.case != case).count();
        if position == self.cases.len() {
            let under = |(set, _): (usize, &PatternPart)| {
                let mut result = like.empty_like();
                solution.under(&[(set, 1.0)]).recover_with_fibres(element, &mut result);
                result
            };
            let parts: Vec<ElementResult> =
                solution.parts().filter(|(_, part)| part.case == case).map(under).collect();
            let [negative, positive] = [-1.0, 1.0].map(|sign| sum_with_sign(element, &parts, sign));
            self.cases.push(CaseSums { case, negative, positive });
        }
        &self.cases[position]
    }
}

/// The sum of each result over those of the `parts` in which it has this `sign`. There is at least one.
fn sum_with_sign(element: ElementRef<'_>, parts: &[ElementResult], sign: f64) -> ElementResult {
    let sum = |value: &dyn Fn(usize) -> f64| -> f64 {
        (0..parts.len()).map(|part| with_sign(value(part), sign)).sum()
    };
    let mut result = parts[0].clone();
    for at in 0..result.forces.len() {
        result.forces[at] = sum(&|part| parts[part].forces[at]);
        result.displacements[at] = sum(&|part| parts[part].displacements[at]);
    }
    let global: Vec<Vec<[f64; 6]>> = parts.iter().map(|it| it.global_values(element)).collect();
    result.combined_global_forces = (0..global[0].len())
        .map(|node| std::array::from_fn(|at| sum(&|part| global[part][node][at])))
        .collect();
    let recovery = &mut result.recovery;
    for (at, (_, value)) in recovery.values.iter_mut().enumerate() {
        *value = sum(&|part| parts[part].values().get(at).map_or(f64::NAN, |(_, value)| *value));
    }
    for (at, (quantity, extremes)) in recovery.extremes.iter_mut().enumerate() {
        let total = sum(&|part| {
            let Some((_, own)) = parts[part].recovery.extremes.get(at) else { return f64::NAN };
            let own = subadditive(*own, *quantity, element);
            if sign > 0.0 { own.max } else { own.min }
        });
        (extremes.min, extremes.max) = (total, total);
    }
    for (quantity, _) in parts[0].diagrams() {
        let diagrams: Vec<&Diagram> =
            parts.iter().filter_map(|part| part.diagram(quantity.name)).collect();
        *recovery.diagram(*quantity) = Diagram::sum_with_sign(&diagrams, sign);
    }
    for (at, fibre) in recovery.fibres.iter_mut().enumerate() {
        let in_parts = parts.iter().filter_map(|part| part.recovery.fibres.get(at));
        let diagrams: Vec<&Diagram> = in_parts.map(|fibre| &fibre.diagram).collect();
        fibre.diagram = Diagram::sum_with_sign(&diagrams, sign);
    }
    result
}

/// Replaces the extremes of each stress whose fibres are known with those of the fibres.
fn take_extremes_from_fibres(recovery: &mut Recovery) {
    for (quantity, extremes) in &mut recovery.extremes {
        let mut fibres = recovery.fibres.iter().filter(|it| it.quantity == *quantity).peekable();
        if fibres.peek().is_some() {
            *extremes = Extremes::EMPTY;
        }
        for piece in fibres.flat_map(|fibre| fibre.diagram.pieces()) {
            extremes.include_piece(piece.start, piece.end, &piece.polynomial);
        }
    }
}

/// Extremes whose sum over several loads encloses those of the loads together. A stress in a fibre is
/// linear, so its own do. Anything else may be a resultant, as shear on a circle is, and only its size does.
fn subadditive(extremes: Extremes, quantity: Quantity, element: ElementRef<'_>) -> Extremes {
    let is_plane = element.model().space().is_plane();
    if quantity == Quantity::SIGMA || (quantity == Quantity::TAU && is_plane) {
        return extremes;
    }
    let size = largest([extremes.min, extremes.max]);
    Extremes { min: -size, max: size, ..extremes }
}

impl<'s> Response<'s> {
    /// The load set and the factor of each part of a pattern load in it.
    #[inline]
    pub(super) fn factored_parts(self) -> impl Iterator<Item = (usize, f64)> {
        self.solution.parts().filter_map(move |(set, part)| Some((set, self.factor(part.case)?)))
    }

    /// Whether any of its cases has a pattern load. Its [`bounds`](Self::bounds) then differ from it.
    pub fn has_pattern_loads(self) -> bool {
        self.factored_parts().next().is_some()
    }

    /// The factors on its load sets in the arrangement that lacks the parts for which `is_off` holds.
    pub(super) fn arrangement(
        self,
        mut is_off: impl FnMut(usize, f64) -> bool,
    ) -> Vec<(usize, f64)> {
        let off = self.factored_parts().filter(|&(set, factor)| is_off(set, factor));
        self.factors.iter().copied().chain(off.map(|(set, factor)| (set, -factor))).collect()
    }

    /// Writes over `result` the least (`side` −1) or greatest (1) of each of an element's results.
    pub(super) fn recover_worst(
        self,
        side: f64,
        element: ElementRef<'_>,
        sums: &mut PatternSums,
        result: &mut ElementResult,
    ) {
        let solution = self.solution;
        solution.under(&self.arrangement(|_, _| true)).recover_with_fibres(element, result);
        result.recovery.end_motions.clear();
        for (quantity, extremes) in &mut result.recovery.extremes {
            *extremes = subadditive(*extremes, *quantity, element);
        }
        let has_parts = |case: usize| solution.parts().any(|(_, part)| part.case == case);
        for &(case, factor) in self.factors.iter().filter(|(case, _)| has_parts(*case)) {
            let CaseSums { negative, positive, .. } = sums.of(solution, case, element, result);
            let (lowering, raising) =
                if factor < 0.0 { (positive, negative) } else { (negative, positive) };
            let worst = if side < 0.0 { lowering } else { raising };
            result.add_linear_results(element, factor, worst);
            for (own, added) in result.recovery.fibres.iter_mut().zip(&worst.recovery.fibres) {
                own.diagram = own.diagram.plus(factor, &added.diagram);
            }
            let changes = lowering.recovery.extremes.iter().zip(&raising.recovery.extremes);
            for ((_, own), ((_, down), (_, up))) in result.recovery.extremes.iter_mut().zip(changes)
            {
                own.min += factor * down.min;
                own.max += factor * up.max;
            }
        }
        take_extremes_from_fibres(&mut result.recovery);
    }

    fn recover_with_fibres(self, element: ElementRef<'_>, result: &mut ElementResult) {
        result.recovery.keeps_fibres = true;
        self.recover(element, result);
        result.recovery.keeps_fibres = false;
    }
}

impl<'m> Solution<'m> {
    /// Each part of a pattern load, after the position of its load set, which is that of its state too.
    #[inline]
    fn parts(&self) -> impl Iterator<Item = (usize, &'m PatternPart)> {
        (self.model.loading.set_of_part(0)..).zip(self.pattern_parts)
    }

    /// The response to some load sets in order, each with its factor. Results must superpose.
    pub(super) fn under<'s>(&'s self, sets: &'s [(usize, f64)]) -> Response<'s> {
        Response {
            solution: self,
            name: "",
            factors: sets,
            is_combination: true,
            source: Source::States { states: sets, spectra: &[], side: 0.0 },
        }
    }

    /// Refuses pattern loads if a kind gives a value that is not linear in the loads, such as an
    /// equivalent stress. It shows by not changing sign with them.
    pub(crate) fn check_patterns_superpose(&self) -> Result<(), Diagnostic> {
        let Some(first) = self.pattern_parts.first() else { return Ok(()) };
        let (ahead, reversed) = ([(first.case, 1.0)], [(first.case, -1.0)]);
        for element in self.model.elements() {
            let [a, b] = [&ahead, &reversed].map(|sets| self.under(sets).element(element));
            let of_values =
                a.values().iter().zip(b.values()).find_map(|((it, a), (_, b))| {
                    ((a + b).abs() > NOT_LINEAR * a.abs()).then_some(it)
                });
            let of_diagrams =
                a.diagrams().iter().zip(b.diagrams()).find_map(|((it, a), (_, b))| {
                    let (a, b) = (a.extremes(), b.extremes());
                    ((a.max + b.min).abs() > NOT_LINEAR * largest([a.min, a.max])).then_some(it)
                });
            if let Some(quantity) = of_values.or(of_diagrams) {
                let message = format!(
                    "load {}: a pattern is found by adding results together, but `{}` of element {} is not linear in the loads",
                    first.entry + 1,
                    quantity.name,
                    shorten(element.id())
                );
                return Err(Diagnostic::invalid(message).at("pattern").at(first.entry).at("loads"));
            }
        }
        Ok(())
    }
}
