//! Gusset's command line as a library.
//!
//! A program that links more kinds gets every command for them from a `main` of one line. It can
//! also rename the program, add commands and capture the streams. Nothing here exits the process.
//!
//! ```
//! use gusset_cli::{App, Status, Streams, clap};
//!
//! let count = clap::Command::new("count").arg(clap::arg!(<MODEL>));
//! let app = App::new("bridges").command(count, |arguments, context| {
//!     let path = arguments.get_one::<String>("MODEL").expect("it is required");
//!     let model = context.read(path.as_ref())?;
//!     context.print(|out| writeln!(out, "{} nodes", model.nodes().len()))
//! });
//!
//! let model = "nodes = { a = [0], b = [1] }\nelements.s = { kind = 'spring', nodes = ['a', 'b'], k = 1 }";
//! let (mut input, mut output, mut errors) = (model.as_bytes(), Vec::new(), Vec::new());
//! let status = app.run(["bridges", "count", "-"], Streams::new(&mut input, &mut output, &mut errors));
//! assert_eq!((status, output), (Status::Done, b"2 nodes\n".to_vec()));
//! ```

mod commands;
mod context;
mod failure;
mod output;
mod progress;
mod render;
mod symbols;
mod threads;

use std::ffi::OsString;
use std::io::{self, IsTerminal, Read, Write};
use std::process::ExitCode;

pub use clap;
use clap::{ArgMatches, Command, FromArgMatches, Subcommand};

use commands::BuiltIn;
pub use context::Context;
pub use failure::{Refusal, Status};

/// Where a run reads and writes.
pub struct Streams<'a> {
    input: &'a mut (dyn Read + Send),
    output: &'a mut (dyn Write + Send),
    errors: &'a mut (dyn Write + Send),
    /// Whether these are the process's own streams.
    is_process: bool,
}

impl<'a> Streams<'a> {
    /// Stand-ins for standard input, output and error. They get no colour and no progress display.
    pub fn new(
        input: &'a mut (dyn Read + Send),
        output: &'a mut (dyn Write + Send),
        errors: &'a mut (dyn Write + Send),
    ) -> Self {
        Self { input, output, errors, is_process: false }
    }

    fn is_terminal(&self) -> bool {
        self.is_process && io::stderr().is_terminal()
    }
}

type Handler = dyn Fn(&ArgMatches, &mut Context<'_>) -> Result<(), Refusal> + Send + Sync;

/// A command-line program with all of Gusset's commands.
pub struct App {
    name: String,
    version: String,
    about: String,
    commands: Vec<(Command, Box<Handler>)>,
}

impl App {
    /// A program called `name`, with the built-in kinds and every other kind that it links.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            about: "Solves springs, trusses, beams and frames by the direct stiffness method"
                .to_owned(),
            commands: Vec::new(),
        }
    }

    /// Sets what `--version` prints after the name.
    #[must_use]
    pub fn version(self, version: impl Into<String>) -> Self {
        Self { version: version.into(), ..self }
    }

    /// Sets the first line of `--help`.
    #[must_use]
    pub fn about(self, about: impl Into<String>) -> Self {
        Self { about: about.into(), ..self }
    }

    /// Adds a subcommand. It hides a built-in one of the same name, so a later release cannot break it.
    #[must_use]
    pub fn command(
        mut self,
        command: Command,
        handler: impl Fn(&ArgMatches, &mut Context<'_>) -> Result<(), Refusal> + Send + Sync + 'static,
    ) -> Self {
        self.commands.retain(|(other, _)| other.get_name() != command.get_name());
        self.commands.push((command, Box::new(handler)));
        self
    }

    /// Runs with the process's arguments and streams, and returns the status for `main` to return.
    pub fn main(&self) -> ExitCode {
        let (mut input, mut output, mut errors) = (io::stdin(), io::stdout(), io::stderr());
        let streams =
            Streams { is_process: true, ..Streams::new(&mut input, &mut output, &mut errors) };
        ExitCode::from(self.run(std::env::args_os(), streams).code())
    }

    /// Runs one command. The first argument is the program's name, as in [`std::env::args`].
    pub fn run(
        &self,
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
        streams: Streams<'_>,
    ) -> Status {
        let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
        let registry = match gusset_elements::registry() {
            Ok(registry) => registry,
            Err(error) => {
                // There is nowhere left to report a failure to write an error.
                let _ = writeln!(streams.errors, "error: {error}");
                return Status::Unfinished;
            }
        };
        let mut context = Context::new(registry, streams);
        // Set from the raw arguments, so that even wrong usage is reported in JSON.
        let asks_json = |pair: &[OsString]| {
            (pair[0] == "--format" && pair[1].eq_ignore_ascii_case("json"))
                || pair[1] == "--format=json"
        };
        context.report_in_json(arguments.windows(2).any(asks_json));
        let outcome = match self.parser().try_get_matches_from(arguments) {
            Ok(matches) => self.dispatch(&matches, &mut context),
            Err(message) if message.use_stderr() => Err(Refusal::of_parser(&message)),
            Err(help) => context.print(|out| write!(out, "{}", help.render())),
        };
        context.finish(outcome)
    }

    fn parser(&self) -> Command {
        let is_hidden = |command: &Command| {
            self.commands.iter().any(|(own, _)| own.get_name() == command.get_name())
        };
        let built_in = BuiltIn::augment_subcommands(Command::new(""));
        let threads =
            clap::arg!(--threads <N> "How many threads to use [default: one for each core]")
                .value_parser(clap::value_parser!(u16).range(1..=threads::MOST_THREADS))
                .display_order(900)
                .global(true);
        Command::new(&self.name)
            .bin_name(&self.name)
            .version(&self.version)
            .about(&self.about)
            .after_help("Exit status: 0 done, 1 bad input, 2 wrong usage, 3 unstable structure, 4 could not finish.")
            .subcommand_required(true)
            .arg_required_else_help(true)
            .arg(threads)
            .subcommands(built_in.get_subcommands().filter(|command| !is_hidden(command)).cloned().map(with_model_options_if_it_reads))
            .subcommands(self.commands.iter().map(|(command, _)| with_model_options(command.clone())))
    }

    fn dispatch(&self, matches: &ArgMatches, context: &mut Context<'_>) -> Result<(), Refusal> {
        let asked = matches.get_one::<u16>("threads").map(|count| usize::from(*count));
        let pool = threads::pool(asked, context)?;
        let strict = matches
            .subcommand()
            .and_then(|(_, arguments)| arguments.try_get_one::<bool>(STRICT).ok()?);
        context.is_strict = strict == Some(&true);
        if let Some((_, arguments)) = matches.subcommand() {
            context.substitution = symbols::substitution(arguments)?;
        }
        let own = matches.subcommand().and_then(|(name, arguments)| {
            self.commands
                .iter()
                .find(|(command, _)| command.get_name() == name)
                .map(|(_, handler)| (handler, arguments))
        });
        let outcome = pool.install(|| match own {
            Some((handler, arguments)) => handler(arguments, context),
            None => BuiltIn::from_arg_matches(matches)
                .map_err(|error| Refusal::of_parser(&error))?
                .run(self, context),
        });
        outcome.map_err(|refusal| threads::with_advice(refusal, &pool))
    }
}

/// The id of the flag `--strict`.
const STRICT: &str = "warnings-are-errors";

fn with_model_options_if_it_reads(command: Command) -> Command {
    let reads_a_model = command
        .get_positionals()
        .any(|argument| ["model", "input"].contains(&argument.get_id().as_str()));
    if reads_a_model { with_model_options(command) } else { command }
}

fn with_model_options(command: Command) -> Command {
    symbols::with_set(with_strict(command))
}

/// A program's own command keeps any `--strict` that it has.
fn with_strict(command: Command) -> Command {
    if command.get_arguments().any(|argument| argument.get_long() == Some("strict")) {
        return command;
    }
    let flag = clap::Arg::new(STRICT).long("strict").action(clap::ArgAction::SetTrue);
    command.arg(flag.help("Make any warning an error, with exit status 1").display_order(899))
}
