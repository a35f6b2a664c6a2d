//! Design spectra.

use crate::vector::Vec3;

/// How the peaks of the modes are combined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModalCombination {
    /// The complete quadratic combination, with Der Kiureghian's coefficients for equal damping.
    Cqc,
    /// The square root of the sum of the squares.
    Srss,
}

/// The peak acceleration of a simple oscillator against its period, for one motion of the ground.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// Its name.
    pub name: String,
    /// The unit vector along which the ground moves.
    pub direction: Vec3,
    /// The damping ratio, which only CQC uses.
    pub damping: f64,
    /// The periods of its points, in seconds and in rising order.
    pub periods: Vec<f64>,
    /// The acceleration at each.
    pub accelerations: Vec<f64>,
    /// How the modes are combined.
    pub combine: ModalCombination,
    /// How many modes to use; `None` for the fewest that reach 90% of the mass.
    pub modes: Option<usize>,
}

impl Spectrum {
    /// The acceleration at a `period`: linear between the points, and level beyond them.
    pub fn acceleration(&self, period: f64) -> f64 {
        let passed = self.periods.partition_point(|point| *point <= period);
        if passed == 0 || passed == self.periods.len() {
            return self.accelerations.get(passed.saturating_sub(1)).copied().unwrap_or(0.0);
        }
        let (start, end) = (self.periods[passed - 1], self.periods[passed]);
        let (first, last) = (self.accelerations[passed - 1], self.accelerations[passed]);
        first + (last - first) * (period - start) / (end - start)
    }
}
