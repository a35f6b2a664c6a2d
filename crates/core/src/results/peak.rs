//! The peak response to a spectrum. Each result is combined from its own modal values vᵢ:
//!
//! ```text
//! peak = √(Σ Σ ρᵢⱼ·aᵢ·vᵢ·aⱼ·vⱼ)          aᵢ = Γᵢ·Sa(Tᵢ)/ωᵢ²
//! ```
//!
//! With ρ = R·Rᵀ that is the length of Rᵀ·(a·v), which cannot lose digits where modes cancel.

use std::ops::Range;

use super::modes::ModeSet;
use crate::numerics::{dot, largest};
use crate::{Diagram, ElementRef, ElementResult, Extremes, Matrix, Polynomial, Response, Spectrum};

/// A diagram of peaks is no polynomial. Its pieces are fitted to this fraction of its largest value.
const FIT_TOLERANCE: f64 = 1e-6;
/// The degree of those pieces.
const FIT_DEGREE: usize = 8;
/// Where a diagram touches zero it has a corner, at which halving stops after this many times.
const MOST_HALVINGS: usize = 22;

/// The modes that a model's spectra use, and what each spectrum makes of them.
pub(crate) struct Spectra {
    pub modes: ModeSet,
    /// For each of the model's spectra.
    pub peaks: Vec<Peak>,
}

pub(crate) struct Peak {
    /// Rᵀ·diag(a), with a column for each mode that it uses.
    pub mixing: Matrix,
    /// ρᵢⱼ·|aᵢ|·|aⱼ|.
    pub sizes: Matrix,
    pub modes: Vec<SpectrumMode>,
    pub base_shear: f64,
    pub mass_fraction: f64,
}

/// The response to one spectrum.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct SpectrumResponse<'s> {
    /// The spectrum.
    pub spectrum: &'s Spectrum,
    /// The peak size of each result. The peaks do not occur together, and are not in equilibrium.
    pub peak: Response<'s>,
    /// The peak of the whole force along the spectrum's direction.
    pub base_shear: f64,
    /// The modes' effective mass in that direction, over the mass that supports do not hold.
    pub mass_fraction: f64,
    /// The modes that it uses, from the lowest.
    pub modes: &'s [SpectrumMode],
}

/// The part that one mode plays in a spectrum's response.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpectrumMode {
    /// In seconds.
    pub period: f64,
    /// The spectrum's value there.
    pub acceleration: f64,
    /// Γ² along the spectrum's direction.
    pub effective_mass: f64,
    /// That over the mass that supports do not hold.
    pub mass_fraction: f64,
}

impl Peak {
    /// The peak of a result that has the given `value` in each mode.
    pub fn of(&self, value: impl Fn(usize) -> f64) -> f64 {
        let values: Vec<f64> = (0..self.modes.len()).map(value).collect();
        (0..self.mixing.rows())
            .map(|row| dot(self.mixing.row(row), &values).powi(2))
            .sum::<f64>()
            .sqrt()
    }

    /// A bound on the peak of a result of which only the `size` in each mode is known.
    pub fn bound(&self, size: impl Fn(usize) -> f64) -> f64 {
        let sizes: Vec<f64> = (0..self.modes.len()).map(size).collect();
        sizes
            .iter()
            .enumerate()
            .map(|(row, size)| size * dot(self.sizes.row(row), &sizes))
            .sum::<f64>()
            .sqrt()
    }

    /// Writes over `result` the peaks of an element's results, given those in each mode.
    pub fn combine(
        &self,
        element: ElementRef<'_>,
        modal: &[ElementResult],
        result: &mut ElementResult,
    ) {
        result.clone_from(&modal[0]);
        for at in 0..result.forces.len() {
            result.forces[at] = self.of(|mode| modal[mode].forces[at]);
            result.displacements[at] = self.of(|mode| modal[mode].displacements[at]);
        }
        let global: Vec<Vec<[f64; 6]>> = modal.iter().map(|it| it.global_values(element)).collect();
        result.combined_global_forces = (0..global[0].len())
            .map(|node| std::array::from_fn(|at| self.of(|mode| global[mode][node][at])))
            .collect();
        let recovery = &mut result.recovery;
        recovery.end_motions.clear();
        for (at, (_, value)) in recovery.values.iter_mut().enumerate() {
            *value =
                self.of(|mode| modal[mode].values().get(at).map_or(f64::NAN, |(_, value)| *value));
        }
        for (at, (_, extremes)) in recovery.extremes.iter_mut().enumerate() {
            let size = |mode: usize| {
                let found = modal[mode].recovery.extremes.get(at);
                found.map_or(f64::NAN, |(_, extremes)| largest([extremes.min, extremes.max]))
            };
            let x_max = if extremes.max >= -extremes.min { extremes.x_max } else { extremes.x_min };
            *extremes = Extremes { min: 0.0, x_min: 0.0, max: self.bound(size), x_max };
        }
        for (quantity, _) in modal[0].diagrams() {
            let diagrams: Vec<&Diagram> =
                modal.iter().filter_map(|it| it.diagram(quantity.name)).collect();
            *recovery.diagram(*quantity) = self.of_diagrams(&diagrams);
        }
        result.is_peak = true;
    }

    fn of_diagrams(&self, modal: &[&Diagram]) -> Diagram {
        let mixed = |stretch: Range<f64>| {
            let own: Vec<Polynomial> =
                modal.iter().map(|it| it.between(stretch.start, stretch.end)).collect();
            let row = |row: usize| {
                let terms =
                    own.iter().zip(self.mixing.row(row)).filter(|(_, factor)| **factor != 0.0);
                terms.fold(Polynomial::default(), |sum, (term, factor)| sum + &(term * *factor))
            };
            RootOfSquares { terms: (0..self.mixing.rows()).map(row).collect(), stretch }
        };
        let pieces: Vec<RootOfSquares> =
            Diagram::common_stretches(modal.iter().copied()).into_iter().map(mixed).collect();
        let samples =
            pieces.iter().flat_map(|piece| lobatto(piece.stretch.clone()).map(|x| piece.at(x)));
        let (tolerance, mut diagram) = (FIT_TOLERANCE * largest(samples), Diagram::default());
        for piece in &pieces {
            piece.fit(piece.stretch.clone(), tolerance, MOST_HALVINGS, &mut diagram);
        }
        diagram
    }
}

/// √(Σ p²) over one stretch, with each p in the distance from its start.
struct RootOfSquares {
    terms: Vec<Polynomial>,
    stretch: Range<f64>,
}

/// The Chebyshev–Lobatto points of a stretch.
fn lobatto(Range { start, end }: Range<f64>) -> [f64; FIT_DEGREE + 1] {
    let fraction =
        |at: usize| (1.0 - (std::f64::consts::PI * at as f64 / FIT_DEGREE as f64).cos()) / 2.0;
    std::array::from_fn(|at| start + (end - start) * fraction(at))
}

impl RootOfSquares {
    fn at(&self, x: f64) -> f64 {
        self.terms.iter().map(|term| term.at(x - self.stretch.start).powi(2)).sum::<f64>().sqrt()
    }

    /// Continues `diagram` over `part` of the stretch, which it halves until polynomials fit.
    fn fit(&self, part: Range<f64>, tolerance: f64, halvings: usize, diagram: &mut Diagram) {
        let Range { start, end } = part;
        let places = lobatto(start..end);
        let points = places.map(|x| (x - start, self.at(x)));
        let fits = |polynomial: &Polynomial| {
            let mut between = places.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
            between.all(|x| (polynomial.at(x - start) - self.at(x)).abs() <= tolerance)
        };
        let chord = Polynomial::through(&[points[0], points[FIT_DEGREE]]);
        if halvings == 0 || !tolerance.is_finite() || fits(&chord) {
            return diagram.push(end, chord);
        }
        let curve = Polynomial::through(&points);
        if fits(&curve) {
            return diagram.push(end, curve);
        }
        self.fit(start..(start + end) / 2.0, tolerance, halvings - 1, diagram);
        self.fit((start + end) / 2.0..end, tolerance, halvings - 1, diagram);
    }
}

impl ElementResult {
    pub(super) fn global_values(&self, element: ElementRef<'_>) -> Vec<[f64; 6]> {
        self.global_end_forces(element).map(|end| end.values).collect()
    }

    /// Adds `factor` times the `peak` of each result.
    pub(super) fn add_peak(&mut self, element: ElementRef<'_>, factor: f64, peak: &Self) {
        self.add_linear_results(element, factor, peak);
        let own = self.recovery.extremes.iter_mut();
        for ((_, extremes), (_, peak)) in own.zip(&peak.recovery.extremes) {
            extremes.min += factor * peak.max;
            extremes.max += factor * peak.max;
        }
    }

    /// Adds `factor` times each result of `other`, but for those that have only extremes.
    pub(super) fn add_linear_results(
        &mut self,
        element: ElementRef<'_>,
        factor: f64,
        other: &Self,
    ) {
        let mut global = self.global_values(element);
        crate::numerics::add_scaled(
            global.as_flattened_mut(),
            factor,
            other.combined_global_forces.as_flattened(),
        );
        self.combined_global_forces = global;
        crate::numerics::add_scaled(&mut self.forces, factor, &other.forces);
        crate::numerics::add_scaled(&mut self.displacements, factor, &other.displacements);
        let recovery = &mut self.recovery;
        for ((_, value), (_, other)) in recovery.values.iter_mut().zip(other.values()) {
            *value += factor * other;
        }
        for (quantity, other) in other.diagrams() {
            let diagram = recovery.diagram(*quantity);
            *diagram = diagram.plus(factor, other);
        }
    }
}

impl<'s> Response<'s> {
    /// Writes over `result` the peaks of an element's results under one spectrum.
    pub(super) fn recover_peak(
        self,
        spectra: &'s Spectra,
        peak: &Peak,
        element: ElementRef<'_>,
        result: &mut ElementResult,
    ) {
        let (solution, set) = (self.solution(), &spectra.modes);
        let expand = |segment| Ok((segment, set.basis.expand(solution, segment, result)?));
        let segments: Result<Vec<_>, crate::Diagnostic> = element.segments().map(expand).collect();
        let Ok(segments) = segments else { return result.fail(element) };
        let mut modal = vec![result.empty_like(); peak.modes.len()];
        for (mode, own) in set.modes.iter().zip(&mut modal) {
            own.recover_segments(
                element,
                |node| node.gather(&mode.state.displacements),
                |own, segment| {
                    if let Some((_, modal)) =
                        segments.iter().find(|(other, _)| other.slot() == segment.slot())
                    {
                        set.recover(mode, solution.shape(set, mode), segment, modal, own);
                    }
                },
            );
        }
        peak.combine(element, &modal, result);
    }
}
