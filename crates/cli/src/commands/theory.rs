//! The options that choose a theory, which several commands share.

use clap::builder::RangedU64ValueParser;
use clap::{Args, ValueEnum};
use gusset_core::{Analysis, Diagnostic, MassModel, Method, Model, limits};

use crate::Refusal;

/// Reads how many modes are asked for, or the number of one.
pub(crate) fn mode_count() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=limits::MODES as u64)
}

/// The option `--divisions`.
#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Divisions {
    /// Make each beam and frame N textbook cubic elements, in place of the exact member
    #[arg(long = "divisions", value_name = "N")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=limits::DIVISIONS as u64))]
    pub divisions: Option<usize>,
}

impl Divisions {
    pub fn analysis(self, method: Method) -> Analysis {
        let analysis = Analysis::new().method(method);
        match self.divisions {
            Some(count) => analysis.divisions(count),
            None => analysis,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum MassName {
    /// It acts where it is
    Distributed,
    /// It goes to the nodes by the lever rule, in translation only
    Lumped,
}

/// The option `--mass`.
#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Mass {
    /// How the members' mass is spread, in modes and spectra [default: distributed]
    #[arg(long, value_enum, ignore_case = true)]
    mass: Option<MassName>,
}

impl Mass {
    pub fn model(self) -> MassModel {
        match self.mass {
            Some(MassName::Lumped) => MassModel::Lumped,
            Some(MassName::Distributed) | None => MassModel::Distributed,
        }
    }
}

/// The analyses that one run of a command makes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Analyses {
    /// Of the cases, combinations and spectra.
    pub solve: bool,
    pub buckling: bool,
    pub modes: bool,
}

impl Analyses {
    pub const SOLVE: Self = Self { solve: true, buckling: false, modes: false };
}

/// `--second-order`, `--first-order`, `--divisions` and `--mass`.
#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Theory {
    /// Find equilibrium in the deformed position: P-Δ and P-δ
    #[arg(long, conflicts_with = "first_order")]
    second_order: bool,
    /// Solve in first order, even if the model asks for second
    #[arg(long)]
    first_order: bool,
    #[command(flatten)]
    pub divisions: Divisions,
    #[command(flatten)]
    mass: Mass,
}

impl Theory {
    pub fn analysis(&self, method: Method) -> Analysis {
        let analysis = self.divisions.analysis(method).mass(self.mass.model());
        if self.second_order || self.first_order {
            analysis.second_order(self.second_order)
        } else {
            analysis
        }
    }

    /// Whether `model` is to be solved in second order.
    pub fn is_second_order(&self, model: &Model) -> bool {
        self.second_order || (model.is_second_order() && !self.first_order)
    }

    /// Refuses an option that would change the theory of a `model` with symbols, which is solved as it asks.
    pub fn check_formulas(&self, model: &Model) -> Result<(), Refusal> {
        if self.is_second_order(model) == model.is_second_order() {
            return Ok(());
        }
        let (message, hint) = if self.second_order {
            (
                "results in second order are given only in numbers, but the model has symbols",
                "give each symbol a value, in `parameters` or with --set",
            )
        } else {
            (
                "--first-order is not taken with symbols",
                "for first-order formulas, take `second_order` out of the model",
            )
        };
        Err(Diagnostic::new("needs-numbers", message).with_hint(hint).into())
    }

    /// Refuses an option that would change nothing in these `analyses` of `model`.
    pub fn check(&self, model: &Model, analyses: Analyses) -> Result<(), Refusal> {
        let idle = |message: &str, hint: &str| {
            Err(Refusal::usage(Diagnostic::new("usage", message).with_hint(hint)))
        };
        let has_mass = analyses.modes || (analyses.solve && !model.spectra().is_empty());
        let has_geometric_stiffness =
            analyses.buckling || (analyses.solve && self.is_second_order(model));
        if self.second_order && !analyses.solve {
            idle(
                "--second-order would change nothing, as no case or combination is solved here",
                "leave it out",
            )
        } else if self.divisions.divisions.is_some() && !has_mass && !has_geometric_stiffness {
            idle(
                "--divisions would change nothing, as one element is exact in first-order statics",
                "it is for second order, buckling, modes and spectra; --stations N gives results along members",
            )
        } else if self.mass.mass.is_some() && !has_mass {
            idle(
                "--mass would change nothing, as no mode or spectrum is found here",
                "leave it out, or give the model `spectra`",
            )
        } else {
            Ok(())
        }
    }
}
