//! Divides a member into cells, and gives each the degree of polynomial that its waves need.
//!
//! Under an axial force N, and vibrating at ω, a Timoshenko beam moves as exp(ikx), where
//!
//! ```text
//! EI·(1 + sN)·k⁴ + (N − r·(1 + sN) − s·a·EI)·k² − a·(1 − s·r) = 0       s = 1/(G·As), a = ω²m, r = ω²ρI
//! ```
//!
//! A positive k² is a wave. A negative one dies away from the ends and the loads. A bed takes its modulus
//! from a. While that leaves a negative, the roots are two waves, two that die away, or complex.

use std::f64::consts::PI;

use gusset_core::interior::Fineness;

use super::Span;
use super::legendre::HIGHEST_DEGREE;
use crate::member::flexibility::Action;

/// The first Legendre term that a cell leaves out is below this fraction of its curvature. The error in
/// displacements and forces is then a hundred times less, and that in an eigenvalue is its square.
const LEFT_OUT_OF_MODES: f64 = 1e-4;
/// The same in second order, where a load near buckling magnifies the error.
const LEFT_OUT_OF_STATICS: f64 = 1e-6;
/// A cell with less phase than this is nearly straight, so what it leaves out of its curvature hardly
/// moves it. The shorter it is beside its member, the more it may leave out, up to the next figure.
const NEARLY_STRAIGHT: f64 = 0.3;
const MOST_LEFT_OUT: f64 = 1e-3;
/// A bar whose own vibration changes its motion by less than this needs no interior shape.
const NEGLIGIBLE_VIBRATION: f64 = 1e-6;
/// The most phase k·h in one cell: just over a whole wave.
const LONGEST_PHASE: f64 = 6.5;
/// The most that a rigidity, or a tension that does the stiffening, may vary by over one cell.
const WIDEST_RATIO: f64 = 2.0;
/// The degree that follows anything which varies by that ratio, to about six digits.
const SMOOTH_DEGREE: usize = 7;
/// Span loads, and an axial force that varies, raise the degree of the deflection by about this.
const DEGREES_FOR_LOADS: usize = 2;
/// At 1 + sN = 0 the member buckles in shear, in waves of no length. This stands in for zero.
const SHEAR_BUCKLING: f64 = 1e-6;
/// The parts of a stretch on a bed in which waves are counted.
const PARTS_ON_BED: usize = 32;
/// No cell is halved below this fraction of the member.
const SHORTEST_CELL: f64 = 1e-9;
/// The eigenvalues between which any that matters lies.
const EIGENVALUE_RANGE: [f64; 2] = [1e-90, 1e90];

/// A stretch over which the strains are polynomials of some degree.
#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub start: f64,
    pub end: f64,
    pub degree: usize,
}

/// What the member is like at one section.
#[derive(Clone, Copy)]
struct Waves {
    /// k of the shortest wave.
    wavenumber: f64,
    /// π times the modes per length that lie below the eigenvalue. That is k too, but a bed holds back
    /// the waves that are longer than a second one.
    modes: f64,
    /// The rate at which the static shapes on a bed die away, which the cells must follow all along.
    on_bed: f64,
    /// The rate at which the other solution dies away.
    decay: f64,
    /// N, as factored.
    tension: f64,
    /// 1 + sN.
    in_shear: f64,
    /// 1/EI, 1/EA or 1/GJ.
    compliance: f64,
}

/// One action of a member, at the highest eigenvalue that it must resolve.
struct Division<'a> {
    span: &'a Span<'a>,
    action: Action,
    eigenvalue: f64,
}

/// The cells of one action.
pub(super) fn divide(span: &Span<'_>, action: Action) -> Vec<Cell> {
    let length = span.member.line.length;
    match span.fineness {
        Fineness::Divisions(count) => {
            let place = |at: usize| length * (at as f64 / count as f64);
            let degree = least_degree(action);
            (0..count).map(|at| Cell { start: place(at), end: place(at + 1), degree }).collect()
        }
        Fineness::Exact { eigenvalue, modes } => {
            let division = Division { span, action, eigenvalue }.limited_to(modes);
            let mut cells = Vec::new();
            for pair in span.breaks.windows(2) {
                let stretch = [pair[0], pair[1]];
                let parts = division.least_cells(stretch);
                for [start, end] in equal_parts(stretch, parts) {
                    division.split(stretch, start, end, &mut cells);
                }
            }
            cells
        }
    }
}

fn equal_parts([start, end]: [f64; 2], count: usize) -> impl Iterator<Item = [f64; 2]> {
    let place = move |at: usize| {
        if at == count { end } else { start + (end - start) * (at as f64 / count as f64) }
    };
    (0..count).map(move |at| [place(at), place(at + 1)])
}

/// kL of the member's tension: its length over that in which a bend at its end dies away.
pub(super) fn tautness(span: &Span<'_>, action: Action) -> f64 {
    let division = Division { span, action, eigenvalue: 1.0 };
    let sections = span.breaks.windows(2).flat_map(|pair| division.sections(pair[0], pair[1]));
    span.member.line.length * sections.map(|waves| waves.decay).fold(0.0, f64::max)
}

/// That of a textbook element: constant strain, or linear curvature.
fn least_degree(action: Action) -> usize {
    usize::from(matches!(action, Action::Bending(_)))
}

impl Division<'_> {
    fn waves(&self, x: f64) -> Waves {
        let Self { span, action, eigenvalue } = *self;
        let (member, elasticity) = (&span.member, &span.member.elasticity);
        let (load_factor, omega_squared) =
            if span.inertia.is_some() { (1.0, eigenvalue) } else { (eigenvalue, 0.0) };
        let (a, r) = span.inertia.as_ref().map_or((0.0, 0.0), |inertia| {
            let rotary = member.property_at(x, |section| inertia.rotary(member, action, section));
            (omega_squared * inertia.per_length_at(member, x), omega_squared * rotary)
        });
        let compliance = member.property_at(x, |section| member.compliance(action, section));
        let (a, on_bed) = (a - member.bed_modulus(action), self.rate_on_bed(x));
        let Action::Bending(plane) = action else {
            let inertia = if action == Action::Twisting { r } else { a };
            let wavenumber = (inertia * compliance).max(0.0).sqrt();
            let (modes, decay, tension, in_shear) = (wavenumber, 0.0, 0.0, 1.0);
            return Waves { wavenumber, modes, on_bed, decay, tension, in_shear, compliance };
        };
        let tension = load_factor * span.axial.as_ref().map_or(0.0, |axial| axial.at(x));
        let s = member.property_at(x, |section| elasticity.shear(section, plane));
        let in_shear = (1.0 + s * tension).max(SHEAR_BUCKLING);
        // k⁴ + 2b·k² − c = 0
        let b = ((tension / in_shear - r) * compliance - s * a / in_shear) / 2.0;
        let c = a * (1.0 - s * r) * compliance / in_shear;
        if a < 0.0 && b * b + c < 0.0 {
            let size = (-c).powf(0.25);
            let (wavenumber, modes, decay) = (size, 0.0, 0.0);
            return Waves { wavenumber, modes, on_bed, decay, tension, in_shear, compliance };
        }
        let radical = (b * b + c).max(0.0).sqrt();
        let waving = if b > 0.0 { c / (radical + b) } else { radical - b };
        let (wavenumber, decay) = (waving.max(0.0).sqrt(), (radical + b).max(0.0).sqrt());
        let longer = if a < 0.0 { (-b - radical).max(0.0).sqrt() } else { 0.0 };
        let modes = wavenumber - longer;
        Waves { wavenumber, modes, on_bed, decay, tension, in_shear, compliance }
    }

    /// That of its own bed, or of one along the member, which varies the axial force on its bending.
    fn rate_on_bed(&self, x: f64) -> f64 {
        let member = &self.span.member;
        if member.bed.is_none() {
            return 0.0;
        }
        let of = |action: Action| {
            let modulus = member.bed_modulus(action);
            // The rate is no polynomial, but is smooth enough for a fit to give it roughly.
            member.property_at(x, |section| member.bed_rate(action, modulus, section))
        };
        let bears_axial_force = self.span.axial.is_some() && self.action.plane().is_some();
        if bears_axial_force {
            of(self.action).max(of(Action::Stretching))
        } else {
            of(self.action)
        }
    }

    /// A bed needs many cells, of which halving alone could make twice too many.
    fn least_cells(&self, [start, end]: [f64; 2]) -> usize {
        if self.span.member.bed.is_none() {
            return 1;
        }
        let rates = self.sections(start, end).map(|waves| waves.wavenumber.max(waves.on_bed));
        let phase = (end - start) * rates.fold(f64::MAX, f64::min);
        ((phase / LONGEST_PHASE) as usize).min(super::MOST_STRAINS) + 1
    }

    /// Some sections from just after `start` to just before `end`.
    fn sections(&self, start: f64, end: f64) -> impl Iterator<Item = Waves> {
        let fractions: &[f64] = if self.span.is_uniform {
            &[0.5]
        } else {
            &[1e-2 * SHEAR_BUCKLING, 0.25, 0.5, 0.75, 1.0]
        };
        let last = end - 2.0 * crate::span::SAME_PLACE * self.span.member.line.length;
        fractions
            .iter()
            .map(move |fraction| self.waves((start + fraction * (end - start)).min(last)))
    }

    /// ∫k dx, which is π for each half-wave. Past buckling in shear it is infinite.
    fn phase(&self) -> f64 {
        let of_stretch = |pair: [f64; 2]| {
            let (mut sum, mut count) = (0.0, 0.0);
            for waves in self.sections(pair[0], pair[1]) {
                if waves.in_shear <= SHEAR_BUCKLING {
                    return f64::INFINITY;
                }
                // Near that, k is unbounded at one end of a stretch though its integral is not.
                let at_middle = self.waves((pair[0] + pair[1]) / 2.0).modes;
                sum += waves.modes.min(WIDEST_RATIO * at_middle);
                count += 1.0;
            }
            (pair[1] - pair[0]) * sum / count
        };
        // On a bed, the waves may keep to a small part of a stretch.
        let is_patchy = self.span.member.bed.is_some() && !self.span.is_uniform;
        let parts = if is_patchy { PARTS_ON_BED } else { 1 };
        let stretches = self.span.breaks.windows(2);
        stretches.flat_map(|pair| equal_parts([pair[0], pair[1]], parts)).map(of_stretch).sum()
    }

    /// The member with its nodes held has a mode for each half-wave, and the structure has at least as
    /// many below any eigenvalue. So the lowest `modes` never need many more half-waves than that.
    fn limited_to(self, modes: usize) -> Self {
        /// The margin for waves of uneven length.
        const MARGIN: f64 = 1.3;
        let most_phase = MARGIN * PI * (modes + self.span.breaks.len()) as f64;
        let at = |eigenvalue: f64| Self { eigenvalue, ..self };
        let [mut low, highest] = EIGENVALUE_RANGE;
        let mut high = self.eigenvalue.min(highest);
        if at(high).phase() <= most_phase {
            // With no waves at any eigenvalue, it has no modes of its own to find.
            return if self.eigenvalue.is_finite() { self } else { at(0.0) };
        }
        while high > low * (1.0 + 0.1 * SHEAR_BUCKLING) {
            let middle = (low * high).sqrt();
            if at(middle).phase() <= most_phase {
                low = middle;
            } else {
                high = middle;
            }
        }
        at(low)
    }

    /// Halves the part from `start` to `end` of a `stretch` between breaks, until polynomials can follow it.
    fn split(&self, stretch: [f64; 2], start: f64, end: f64, cells: &mut Vec<Cell>) {
        let distance_from_break = (start - stretch[0]).min(stretch[1] - end);
        let is_shortest = end - start < SHORTEST_CELL * self.span.member.line.length;
        match self.degree(start, end, distance_from_break).or(is_shortest.then_some(SMOOTH_DEGREE))
        {
            Some(degree) => cells.push(Cell { start, end, degree: degree.min(HIGHEST_DEGREE) }),
            None => {
                self.split(stretch, start, (start + end) / 2.0, cells);
                self.split(stretch, (start + end) / 2.0, end, cells);
            }
        }
    }

    /// `None` if it is too long for one cell.
    fn degree(&self, start: f64, end: f64, distance_from_break: f64) -> Option<usize> {
        let sections: smallvec::SmallVec<[Waves; 5]> = self.sections(start, end).collect();
        let most = |of: fn(&Waves) -> f64| sections.iter().map(of).fold(f64::MIN, f64::max);
        let least = |of: fn(&Waves) -> f64| sections.iter().map(of).fold(f64::MAX, f64::min);
        let ratio =
            |of: fn(&Waves) -> f64| if most(of) == least(of) { 1.0 } else { most(of) / least(of) };
        let length = end - start;
        let (waving, decaying) =
            (length * most(|at| at.wavenumber.max(at.on_bed)), length * most(|at| at.decay));
        let shear_ratio = ratio(|at| at.in_shear);
        if waving > LONGEST_PHASE || shear_ratio.max(ratio(|at| at.compliance)) > WIDEST_RATIO {
            return None;
        }
        if decaying > LONGEST_PHASE {
            // Away from the ends and the loads, a taut member hangs as a string does.
            let is_string = length <= 1.001 * distance_from_break
                && least(|at| at.tension) > 0.0
                && ratio(|at| at.tension) <= WIDEST_RATIO;
            return is_string.then(|| self.degree_for_phase(waving, length).max(SMOOTH_DEGREE));
        }
        let mut degree = self.degree_for_phase(waving.max(decaying), length);
        let has_loads = self.span.axial.as_ref().is_some_and(|axial| !axial.first_order.is_empty());
        if degree > least_degree(self.action) && (has_loads || ratio(|at| at.tension) != 1.0) {
            degree += DEGREES_FOR_LOADS;
        }
        let varies = !self.span.member.profile.is_uniform() || shear_ratio > 1.01;
        Some(if varies { degree.max(SMOOTH_DEGREE) } else { degree })
    }

    /// The Legendre term of degree n in cos kx is about (kh/2)ⁿ / (1·3·5···(2n − 1)).
    fn degree_for_phase(&self, phase: f64, length: f64) -> usize {
        let is_bar = least_degree(self.action) == 0;
        if is_bar && phase * phase / 8.0 <= NEGLIGIBLE_VIBRATION {
            return 0;
        }
        // On a bed, the shapes of the ends stand for exact static ones even in a mode.
        let is_static = self.span.is_static || self.span.member.bed_modulus(self.action) > 0.0;
        let mut tolerance = if is_static { LEFT_OUT_OF_STATICS } else { LEFT_OUT_OF_MODES };
        if phase < NEARLY_STRAIGHT && !is_bar {
            tolerance = MOST_LEFT_OUT.min(tolerance * self.span.member.line.length / length);
        }
        let (mut degree, mut left_out) = (1, phase * phase / 12.0);
        while left_out > tolerance && degree < HIGHEST_DEGREE {
            degree += 1;
            left_out *= phase / 2.0 / (2 * degree + 1) as f64;
        }
        degree
    }
}
