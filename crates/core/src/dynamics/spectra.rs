//! The modes that each spectrum uses, how far each moves, and how they correlate.

use std::f64::consts::TAU;

use super::modes::parts_count_as_acting;
use super::vibration::{Modes, Vibration, check_has_mass, runs_of_equal};
use crate::diagnostic::wording::rounded;
use crate::eigenproblem::Options;
use crate::results::peak::{Peak, Spectra};
use crate::statics::{Phases, Prepared};
use crate::system::solver::Purpose;
use crate::{
    Diagnostic, Error, Matrix, ModalCombination, Solution, Spectrum, SpectrumMode, vector,
};

/// The share of the mass that design codes ask the modes to reach.
const ENOUGH_MASS: f64 = 0.9;
/// How many modes are tried first where a spectrum does not say, and the most that it is given.
const FIRST_MODES: usize = 12;
const MOST_MODES: usize = 200;
/// An eigenvalue of ρ below this is round-off.
const UNCORRELATED: f64 = 1e-14;

/// Adds the response to each of its model's spectra.
pub(crate) fn add_to(
    solution: &mut Solution<'_>,
    options: Options,
    phases: &mut Phases,
) -> Result<(), Error> {
    let model = solution.model();
    // One more shows whether the last has the same frequency as the next.
    let mut count =
        1 + model.spectra().iter().map(|it| it.modes.unwrap_or(FIRST_MODES)).max().unwrap_or(0);
    let mut prepared = Prepared::new(model, &[], options.method, Purpose::Modes(count), phases)?;
    if let Some(motion) = prepared.free_motion(model, phases)? {
        return Err(motion.refusal(model));
    }
    let mut vibration =
        Vibration { prepared: &mut prepared, options, preload: None, is_free: false };
    let (modes, counts) = loop {
        let modes = vibration.lowest(count, solution, phases)?;
        check_has_mass(model, &modes)?;
        model.spectra().iter().try_for_each(|spectrum| check_can_move(spectrum, &modes))?;
        let has_all = modes.set.modes.len() < count;
        let counts = model.spectra().iter().map(|spectrum| modes_for(spectrum, &modes, has_all));
        match counts.collect::<Option<Vec<usize>>>() {
            Some(counts) => break (modes, counts),
            None if count < MOST_MODES => count = (2 * count).min(MOST_MODES + FIRST_MODES),
            None => count *= 2,
        }
    };
    let peaks: Vec<Peak> = model
        .spectra()
        .iter()
        .zip(counts)
        .map(|(spectrum, count)| peak(spectrum, &modes, count))
        .collect();
    solution.warnings.extend(model.spectra().iter().zip(&peaks).filter_map(too_little_mass));
    if model.has_one_way_parts() {
        solution.warnings.push(parts_count_as_acting("under a spectrum").at("spectra"));
    }
    if solution.is_second_order() {
        solution.warnings.push(
            Diagnostic::new("first-order-spectrum", "the response to a spectrum is of first order")
                .at("spectra"),
        );
    }
    solution.spectra = Some(Spectra { modes: modes.set, peaks });
    Ok(())
}

fn check_can_move(spectrum: &Spectrum, modes: &Modes) -> Result<(), Diagnostic> {
    if modes.mass.free_along(spectrum.direction) > 0.0 && !modes.set.modes.is_empty() {
        return Ok(());
    }
    let fault =
        Diagnostic::new("no-mass", "no mass is free to move along its `direction`").at("direction");
    Err(fault.in_entry("spectra", "spectrum", &spectrum.name))
}

/// Γ of each mode along a spectrum's direction.
fn participations(spectrum: &Spectrum, modes: &Modes) -> Vec<f64> {
    modes
        .participations
        .iter()
        .map(|participation| vector::dot(*participation, spectrum.direction))
        .collect()
}

fn eigenvalues(modes: &Modes) -> Vec<f64> {
    modes.set.modes.iter().map(|mode| mode.eigenvalue).collect()
}

/// How many of the `modes` a spectrum uses; `None` if it needs more. Equal frequencies are never split.
fn modes_for(spectrum: &Spectrum, modes: &Modes, has_all: bool) -> Option<usize> {
    /// A fraction that is exactly 90% must not miss by round-off.
    const ROUND_OFF: f64 = 1e-9;
    let (participations, found) = (participations(spectrum, modes), modes.set.modes.len());
    let enough = (ENOUGH_MASS - ROUND_OFF) * modes.mass.free_along(spectrum.direction);
    let suffices = |count: &usize| match spectrum.modes {
        Some(asked) => *count >= asked,
        None => {
            *count >= MOST_MODES
                || participations[..*count].iter().map(|gamma| gamma * gamma).sum::<f64>() >= enough
        }
    };
    let count = runs_of_equal(&eigenvalues(modes))
        .into_iter()
        .map(|run| run.end)
        .find(suffices)
        .unwrap_or(found);
    (count < found || has_all).then_some(count)
}

/// Der Kiureghian's ρ for two modes of equal `damping` ζ, whose frequencies have the `ratio` r.
fn correlation(damping: f64, ratio: f64) -> f64 {
    let (zeta_squared, r) = (damping * damping, ratio);
    8.0 * zeta_squared * (1.0 + r) * r.powf(1.5)
        / ((1.0 - r * r).powi(2) + 4.0 * zeta_squared * r * (1.0 + r).powi(2))
}

fn peak(spectrum: &Spectrum, all: &Modes, count: usize) -> Peak {
    let (eigenvalues, participations) = (&eigenvalues(all)[..count], participations(spectrum, all));
    let free_mass = all.mass.free_along(spectrum.direction);
    let of_mode = |(eigenvalue, gamma): (&f64, &f64)| {
        let (period, effective_mass) = (TAU / eigenvalue.sqrt(), gamma * gamma);
        SpectrumMode {
            period,
            acceleration: spectrum.acceleration(period),
            effective_mass,
            mass_fraction: effective_mass / free_mass,
        }
    };
    let modes: Vec<SpectrumMode> = eigenvalues.iter().zip(&participations).map(of_mode).collect();
    let amplitude =
        |mode: usize| participations[mode] * modes[mode].acceleration / eigenvalues[mode];

    // Modes of one frequency move together, so ρ is that among the runs of them.
    let runs = runs_of_equal(eigenvalues);
    let run_of: Vec<usize> =
        runs.iter().enumerate().flat_map(|(run, modes)| modes.clone().map(move |_| run)).collect();
    let rho = Matrix::from_fn(runs.len(), runs.len(), |a, b| match spectrum.combine {
        _ if a == b => 1.0,
        ModalCombination::Srss => 0.0,
        ModalCombination::Cqc => correlation(
            spectrum.damping,
            (eigenvalues[runs[a.min(b)].start] / eigenvalues[runs[a.max(b)].start]).sqrt(),
        ),
    });
    let mut vectors = rho.clone();
    let values = gusset_solver::eigen::dense(runs.len(), vectors.entries_mut());
    let root = |row: usize| if values[row] > UNCORRELATED { values[row].sqrt() } else { 0.0 };
    let mut peak = Peak {
        mixing: Matrix::from_fn(runs.len(), count, |row, mode| {
            root(row) * vectors[(row, run_of[mode])] * amplitude(mode)
        }),
        sizes: Matrix::from_fn(count, count, |a, b| {
            rho[(run_of[a], run_of[b])] * (amplitude(a) * amplitude(b)).abs()
        }),
        base_shear: 0.0,
        mass_fraction: modes.iter().map(|mode| mode.mass_fraction).sum(),
        modes,
    };
    // A mode's inertia forces ω²·M·φ add up to ω²·Γ along the direction.
    peak.base_shear = peak.of(|mode| eigenvalues[mode] * participations[mode]);
    peak
}

fn too_little_mass((spectrum, peak): (&Spectrum, &Peak)) -> Option<Diagnostic> {
    if peak.mass_fraction >= ENOUGH_MASS - 1e-9 {
        return None;
    }
    let message = format!(
        "the modes that it uses ({}) move only {}% of the mass along its direction, and nothing is added for the rest",
        peak.modes.len(),
        rounded(100.0 * peak.mass_fraction)
    );
    let hint = if spectrum.modes.is_none() && peak.modes.len() >= MOST_MODES {
        "the rest is very stiff, and needs more `modes`; or constraints or inextensible members tie it to the ground"
    } else if spectrum.modes.is_some_and(|asked| asked <= peak.modes.len()) {
        "design codes ask for 90%, so raise `modes`"
    } else {
        "the rest moves with the ground, as constraints, inextensible members or held directions make it"
    };
    Some(Diagnostic::new("missing-mass", message).with_hint(hint).in_entry(
        "spectra",
        "spectrum",
        &spectrum.name,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_modes_correlate_and_distant_ones_do_not() {
        assert!((correlation(0.05, 1.0) - 1.0).abs() < 1e-15);
        // 8·0.0025·1.9·0.9^1.5 / (0.19² + 0.01·0.9·1.9²)
        assert!((correlation(0.05, 0.9) - 0.032_445 / 0.068_59).abs() < 1e-5);
        assert!(correlation(0.05, 0.1) < 1e-3);
    }
}
