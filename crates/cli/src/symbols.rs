//! `--set` and `--symbolic`, and answering a model with symbols in formulas.

use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Args, Command};
use gusset_core::{Diagnostic, Method, Model, Solution, Substitution};
use gusset_symbolic::{Formulas, Options, StandIns, Trials};

use crate::{Context, Refusal};

/// The id of the option `--set`.
const SET: &str = "parameter-values";

/// A program's own command keeps any `--set` that it has.
pub(crate) fn with_set(command: Command) -> Command {
    if command.get_arguments().any(|argument| argument.get_long() == Some("set")) {
        return command;
    }
    let name_and_value = |text: &str| match text.split_once('=') {
        Some((name, value)) => Ok((name.trim().to_owned(), value.trim().to_owned())),
        None => Err("it must be NAME=VALUE, such as L=6 or \"L=6 m\""),
    };
    let option = Arg::new(SET).long("set").value_name("NAME=VALUE").action(ArgAction::Append);
    let help = "Give a parameter or a symbol this value; may be repeated";
    command.arg(option.value_parser(name_and_value).help(help).display_order(898))
}

/// The values of `--set` among the arguments of a command.
pub(crate) fn substitution(arguments: &ArgMatches) -> Result<Substitution, Refusal> {
    substitution_of(arguments.try_get_many(SET).ok().flatten().into_iter().flatten())
}

/// Some names with their values, of which none may repeat.
pub(crate) fn substitution_of<'a>(
    mut given: impl Iterator<Item = &'a (String, String)>,
) -> Result<Substitution, Refusal> {
    given.try_fold(Substitution::default(), |earlier, (name, value)| {
        if earlier.values().any(|(other, _)| other == name) {
            return Err(Refusal::usage(Diagnostic::new(
                "usage",
                format!("--set gives `{name}` twice"),
            )));
        }
        Ok(earlier.set(name, value))
    })
}

/// A fault in a value may quote numbers that only stood in for symbols, and then says so.
pub(crate) fn with_stand_ins(fault: Diagnostic, numbers: &[(String, f64)]) -> Diagnostic {
    if numbers.is_empty() || fault.code() != "invalid-value" {
        return fault;
    }
    let each: Vec<String> =
        numbers.iter().map(|(name, value)| format!("{name} = {value:.4}")).collect();
    let own = fault.hint().map_or_else(String::new, |hint| format!("{hint}; "));
    fault.with_hint(format!("{own}numbers stand in for the symbols here: {}", each.join(", ")))
}

/// The option `--symbolic`.
#[derive(Args, Clone, Copy, Default)]
pub(crate) struct Symbolic {
    /// Answer in formulas of the model's parameters, as well as of its symbols
    #[arg(long)]
    symbolic: bool,
}

impl Symbolic {
    fn stand_ins(self, context: &Context<'_>) -> StandIns {
        StandIns::new(context.substitution.clone(), self.symbolic)
    }

    /// Reads a model, with numbers that stand in for any symbols.
    pub fn read(self, context: &mut Context<'_>, path: &Path) -> Result<Model, Refusal> {
        context.open(path)?;
        let stand_ins = self.stand_ins(context);
        let model = stand_ins.choose(&mut |substitution| context.build(substitution)).map_err(
            |mut refusal| {
                for error in &mut refusal.errors {
                    error.diagnostic =
                        with_stand_ins(error.diagnostic.clone(), &stand_ins.first_numbers());
                }
                refusal
            },
        )?;
        if self.symbolic && model.symbols().is_empty() {
            let fault =
                Diagnostic::new("usage", "--symbolic needs a model with `parameters` or `symbols`");
            let hint =
                "declare them, as in parameters = { L = 6 }, and write numbers in terms of them";
            return Err(Refusal::usage(fault.with_hint(hint)));
        }
        Ok(model)
    }

    /// Solves the model that was read last, and lets `work` build it again with other numbers.
    fn with_trials<'m, T>(
        self,
        context: &mut Context<'_>,
        model: &'m Model,
        method: Method,
        work: impl FnOnce(Solution<'m>, Trials<'_>) -> T,
    ) -> Result<T, Refusal> {
        let solution = context.analyse(model, method).map_err(|error| {
            let mut refusal = Refusal::from(error);
            // Only the stand-ins are implausible.
            let has_symbols = !model.symbols().is_empty();
            refusal
                .warnings
                .retain(|warning| !has_symbols || warning.code() != "implausible-value");
            refusal
        })?;
        let stand_ins = self.stand_ins(context);
        let mut build = |substitution: &Substitution| context.build(substitution);
        Ok(work(solution, stand_ins.trials(model, &mut build)))
    }

    /// Its solution, and those warnings that do not come from any stand-ins.
    pub fn solve<'m>(
        self,
        context: &mut Context<'_>,
        model: &'m Model,
        method: Method,
    ) -> Result<(Solution<'m>, Vec<Diagnostic>), Refusal> {
        self.with_trials(context, model, method, |solution, mut trials| {
            let warnings = match model.symbols() {
                [] => solution.warnings().to_vec(),
                _ => trials.lasting_warnings(&solution),
            };
            (solution, warnings)
        })
    }

    /// Its formulas.
    pub fn formulas(
        self,
        context: &mut Context<'_>,
        model: &Model,
        method: Method,
        options: &Options,
    ) -> Result<Formulas, Refusal> {
        let find =
            |solution: Solution<'_>, trials: Trials<'_>| Formulas::find(&solution, trials, options);
        self.with_trials(context, model, method, find)?.map_err(Refusal::unfinished)
    }

    /// Its formulas with their working. It prints the warnings.
    pub fn worked(self, context: &mut Context<'_>, model: &Model) -> Result<Formulas, Refusal> {
        let mut options = Options::default();
        options.with_working = true;
        let formulas = self.formulas(context, model, Method::Auto, &options)?;
        context.warn(&formulas.warnings)?;
        Ok(formulas)
    }
}
