//! The analyses that a model can be given, and their options.

use std::sync::Arc;

use gusset_solver::Method;

use crate::diagnostic::wording::shorten;
use crate::eigenproblem::Options;
use crate::statics::{Phases, Prepared};
use crate::system::Progress;
use crate::system::solver::Purpose;
use crate::{
    Buckling, Diagnostic, Error, MassModel, Model, NaturalModes, Solution, checks, dynamics,
    limits, stability,
};

impl Model {
    /// Solves every load case with the default [`Analysis`].
    pub fn solve(&self) -> Result<Solution<'_>, Error> {
        Analysis::new().solve(self)
    }
}

/// Solves a model, or finds its buckling loads or natural modes. After changes, it solves a linear model
/// again with as little new work as they allow.
///
/// It runs on the current rayon thread pool.
pub struct Analysis {
    options: Options,
    /// `None` to do as the model asks.
    second_order: Option<bool>,
    progress: Arc<Progress>,
    prepared: Option<Prepared>,
}

impl Default for Analysis {
    fn default() -> Self {
        Self::new()
    }
}

impl Analysis {
    /// An analysis that chooses its own solver.
    pub fn new() -> Self {
        Self {
            options: Options::default(),
            second_order: None,
            progress: Arc::new(|_, _| {}),
            prepared: None,
        }
    }

    /// Uses this solver.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { options: Options { method, ..self.options }, prepared: None, ..self }
    }

    /// Solves in second order, or in first, whatever the model asks for.
    #[must_use]
    pub fn second_order(self, is_wanted: bool) -> Self {
        Self { second_order: Some(is_wanted), ..self }
    }

    /// Makes each beam and frame this many textbook cubic elements in second order, buckling and modes,
    /// in place of the continuous member. With one, it does what a hand calculation would.
    #[must_use]
    pub fn divisions(self, count: usize) -> Self {
        Self { options: Options { divisions: Some(count), ..self.options }, ..self }
    }

    /// Spreads the elements' mass this way, in modes and spectra.
    #[must_use]
    pub fn mass(self, mass: MassModel) -> Self {
        Self { options: Options { mass, ..self.options }, ..self }
    }

    /// Calls `progress` with the name of the phase and the fraction of it that is done.
    #[must_use]
    pub fn on_progress(self, progress: impl Fn(&'static str, f64) + Send + Sync + 'static) -> Self {
        Self { progress: Arc::new(progress), ..self }
    }

    /// Solves every load case, combination and spectrum of `model`, or refuses it.
    ///
    /// In linear statics, after [`Model::set_property`] it reuses the numbering, the ordering and the
    /// symbolic factorisation of its last call, and after [`Model::set_loads`] the factorisation too.
    pub fn solve<'m>(&mut self, model: &'m Model) -> Result<Solution<'m>, Error> {
        let mut phases = self.start()?;
        let is_second_order = self.second_order.unwrap_or(model.is_second_order());
        check_theory(model, is_second_order)?;
        let mut solution = if is_second_order {
            stability::second_order::solve(model, self.options, &mut phases)?
        } else if model.has_one_way_parts() {
            stability::one_way::solve(model, self.options.method, &mut phases)?
        } else {
            self.solve_linear(model, &mut phases)?
        };
        solution.warnings.extend(checks::of_results(&solution));
        if !model.spectra().is_empty() {
            dynamics::spectra::add_to(&mut solution, self.options, &mut phases)
                .map_err(|error| error.with_warnings(solution.warnings()))?;
        }
        solution.statistics.timings = phases.timings();
        Ok(solution)
    }

    fn solve_linear<'m>(
        &mut self,
        model: &'m Model,
        phases: &mut Phases,
    ) -> Result<Solution<'m>, Error> {
        // Taken out, so that a failure leaves no half-finished work to be reused.
        let reused = self
            .prepared
            .take()
            .map(|prepared| prepared.reused(model, phases))
            .transpose()?
            .flatten();
        let mut prepared = match reused {
            Some(prepared) => prepared,
            None => Prepared::new(model, &[], self.options.method, Purpose::Statics, phases)?,
        };
        let solution = prepared.solve(model, &model.loading.pattern_parts, None, phases)?;
        self.prepared = Some(prepared);
        solution.check_patterns_superpose()?;
        Ok(solution)
    }

    /// The lowest `count` positive buckling factors on the case or combination called `load`. With `None`,
    /// they are those on each combination, or on each case where there are none.
    pub fn buckling<'m>(
        &self,
        model: &'m Model,
        count: usize,
        load: Option<&str>,
    ) -> Result<Buckling<'m>, Error> {
        let mut phases = self.start()?;
        check_modes(model, count, "buckling factors")?;
        Buckling::find(model, count, load, self.options, &mut phases)
    }

    /// The lowest `count` natural modes, with the geometric stiffness of any case or combination that is
    /// named as the `preload`.
    pub fn modes<'m>(
        &self,
        model: &'m Model,
        count: usize,
        preload: Option<&str>,
    ) -> Result<NaturalModes<'m>, Error> {
        let mut phases = self.start()?;
        check_modes(model, count, "natural modes")?;
        NaturalModes::find(model, count, preload, self.options, &mut phases)
    }

    fn start(&self) -> Result<Phases, Diagnostic> {
        if self.options.divisions.is_some_and(|count| !(1..=limits::DIVISIONS).contains(&count)) {
            let message = format!("a member can have from 1 to {} divisions", limits::DIVISIONS);
            return Err(Diagnostic::new("limit", message).with_hint("with none, it is exact"));
        }
        Ok(Phases::new(Arc::clone(&self.progress)))
    }
}

/// Refuses a model with symbols, whose results would hold only for the numbers that stand in for them.
fn check_numeric(model: &Model, what: &str) -> Result<(), Diagnostic> {
    if model.symbols().is_empty() {
        return Ok(());
    }
    Err(Diagnostic::new(
        "needs-numbers",
        format!("{what} are given only in numbers, but the model has symbols"),
    )
    .with_hint("give each symbol a value, in `parameters` or with --set"))
}

fn check_modes(model: &Model, count: usize, what: &str) -> Result<(), Diagnostic> {
    if !(1..=limits::MODES).contains(&count) {
        return Err(Diagnostic::new(
            "limit",
            format!("from 1 to {} {what} can be asked for", limits::MODES),
        ));
    }
    check_numeric(model, what)
}

fn check_theory(model: &Model, is_second_order: bool) -> Result<(), Diagnostic> {
    if model.has_pattern_loads() || !model.envelopes().is_empty() {
        check_numeric(model, "envelopes and pattern loads")?;
    }
    let reason = match (is_second_order, model.has_one_way_parts()) {
        (true, _) => "in second order",
        (false, true) => "with one-way parts",
        (false, false) if model.spectra().is_empty() => return Ok(()),
        (false, false) => return check_numeric(model, "results under a spectrum"),
    };
    check_numeric(model, &format!("results {reason}"))?;
    if let Some(part) = model.loading.pattern_parts.first() {
        let message = format!(
            "load {}: a pattern is found by adding results together, but results {reason} cannot be",
            part.entry + 1
        );
        let hint = "take out `pattern`, and give each arrangement that matters its own combination";
        let fault = Diagnostic::invalid(message).with_hint(hint);
        return Err(fault.at("pattern").at(part.entry).at("loads"));
    }
    for envelope in model.envelopes().iter().filter(|_| !model.combinations().is_empty()) {
        if let Some(case) = envelope.cases.first() {
            let message = format!(
                "it lists the case {}, but {reason} only the combinations are solved",
                shorten(model.case_name(*case))
            );
            let fault =
                Diagnostic::invalid(message).with_hint("list a combination of that case alone");
            return Err(fault.in_entry("envelopes", "envelope", &envelope.name));
        }
    }
    for combination in model.combinations() {
        if let Some((spectrum, _)) = combination.spectra.first() {
            let name = model.spectra()[*spectrum].name.as_str();
            let message = format!(
                "it names the spectrum {}, but results {reason} cannot be added together",
                shorten(name)
            );
            let hint =
                "use equivalent static loads in it, or solve a linear model for the spectrum";
            let fault = Diagnostic::invalid(message).with_hint(hint).at(name);
            return Err(fault.in_entry("combinations", "combination", &combination.name));
        }
    }
    Ok(())
}
