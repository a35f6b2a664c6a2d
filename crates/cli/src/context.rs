//! What every command needs: reading, solving, writing and reporting.

use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use annotate_snippets::Level;
use gusset_core::{
    Analysis, Buckling, Diagnostic, Error, Method, Model, NaturalModes, Registry, Solution,
    Substitution, UnitCell, limits,
};
use gusset_io::display::printable;
use gusset_io::{Generator, ModelFile, Placed};

use crate::output::{self, Draft};
use crate::progress::Progress;
use crate::{Refusal, Status, Streams, render};

/// One run of a command.
pub struct Context<'a> {
    registry: Registry,
    streams: Streams<'a>,
    started: Instant,
    /// The model file read last, whose lines diagnostics refer to.
    file: Option<ModelFile>,
    has_read_input: bool,
    in_json: bool,
    /// Whether a warning is an error.
    pub(crate) is_strict: bool,
    /// The values of `--set`.
    pub(crate) substitution: Substitution,
}

/// `-` stands for standard input or output.
pub(crate) fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

impl<'a> Context<'a> {
    pub(crate) fn new(registry: Registry, streams: Streams<'a>) -> Self {
        Self {
            registry,
            streams,
            started: Instant::now(),
            file: None,
            has_read_input: false,
            in_json: false,
            is_strict: false,
            substitution: Substitution::default(),
        }
    }

    /// The kinds of this program.
    pub fn registry(&self) -> &Registry {
        &self.registry
    }

    /// Makes a refusal also go to standard output as JSON.
    pub(crate) fn report_in_json(&mut self, in_json: bool) {
        self.in_json |= in_json;
    }

    fn progress(&self, phase: &'static str) -> Progress {
        Progress::new(phase, self.started, self.streams.is_terminal())
    }

    /// Reads the model at `path`, or from standard input if that is `-`, with the values of `--set`.
    pub fn read(&mut self, path: &Path) -> Result<Model, Refusal> {
        self.open(path)?;
        self.build(&self.substitution.clone())
    }

    pub(crate) fn open(&mut self, path: &Path) -> Result<(), Refusal> {
        self.has_read_input |= is_stream(path);
        // Someone may be typing, so the display waits for the end of standard input.
        let from_input =
            is_stream(path).then(|| ModelFile::read("standard input", self.streams.input));
        let _progress = self.progress("read");
        self.file = Some(from_input.unwrap_or_else(|| ModelFile::open(path))?);
        Ok(())
    }

    /// The model of the file that was opened last.
    pub(crate) fn build(&mut self, substitution: &Substitution) -> Result<Model, Refusal> {
        let _progress = self.progress("read");
        let file =
            self.file.as_mut().ok_or_else(|| Diagnostic::invalid("no model has been read"))?;
        Ok(file.substitute(substitution.clone()).model(&self.registry)?)
    }

    /// The recipe that tiles a cell, whose model is the one that was read last.
    pub(crate) fn generator_of(&mut self, cell: &UnitCell<'_>) -> Result<Generator, Refusal> {
        let file =
            self.file.as_mut().ok_or_else(|| Diagnostic::invalid("no model has been read"))?;
        Ok(Generator::of_cell(cell, file)?)
    }

    /// The name of the model's file without its folder, and what `--set` changed in it.
    pub(crate) fn source(&self) -> String {
        let path = Path::new(self.file.as_ref().map_or("", ModelFile::name));
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let values =
            self.substitution.values().map(|(name, value)| format!(", with {name} = {value}"));
        name + &values.collect::<String>()
    }

    /// The hash of the model that was read last.
    pub(crate) fn sha256(&self) -> Result<Option<String>, Refusal> {
        Ok(self.file.as_ref().map(ModelFile::sha256).transpose()?)
    }

    /// Solves a model, and prints the warnings. With `--strict`, they are a refusal.
    pub fn solve<'m>(&mut self, model: &'m Model) -> Result<Solution<'m>, Refusal> {
        let solution = self.analyse(model, Method::Auto)?;
        self.warn(solution.warnings())?;
        Ok(solution)
    }

    pub(crate) fn analyse<'m>(
        &self,
        model: &'m Model,
        method: Method,
    ) -> Result<Solution<'m>, Error> {
        self.analyse_with(model, Analysis::new().method(method))
    }

    pub(crate) fn analyse_with<'m>(
        &self,
        model: &'m Model,
        analysis: Analysis,
    ) -> Result<Solution<'m>, Error> {
        let progress = self.progress("solve");
        analysis.on_progress(progress.reporter()).solve(model)
    }

    /// The lowest `count` buckling factors on one case or combination, or on each.
    pub(crate) fn buckling<'m>(
        &self,
        model: &'m Model,
        analysis: Analysis,
        count: usize,
        load: Option<&str>,
    ) -> Result<Buckling<'m>, Refusal> {
        let progress = self.progress("buckling");
        let analysis = analysis.on_progress(progress.reporter());
        analysis.buckling(model, count, load).map_err(Refusal::of_named_load)
    }

    /// The lowest `count` natural modes, under any `preload`.
    pub(crate) fn modes<'m>(
        &self,
        model: &'m Model,
        analysis: Analysis,
        count: usize,
        preload: Option<&str>,
    ) -> Result<NaturalModes<'m>, Refusal> {
        let progress = self.progress("modes");
        let analysis = analysis.on_progress(progress.reporter());
        analysis.modes(model, count, preload).map_err(Refusal::of_named_load)
    }

    fn place(&self, diagnostics: &[Diagnostic]) -> Vec<Placed> {
        self.file.as_ref().map_or_else(
            || diagnostics.iter().cloned().map(Placed::from).collect(),
            |file| file.place(diagnostics),
        )
    }

    /// Prints warnings, and returns them with their places; or with `--strict`, refuses them.
    pub(crate) fn warn(&mut self, warnings: &[Diagnostic]) -> Result<Vec<Placed>, Refusal> {
        if self.is_strict && !warnings.is_empty() {
            return Err(Refusal::of_warnings(warnings));
        }
        Ok(self.show_warnings(warnings))
    }

    fn show_warnings(&mut self, warnings: &[Diagnostic]) -> Vec<Placed> {
        let warnings = self.place(warnings);
        self.show(&Level::WARNING, &warnings, true);
        warnings
    }

    fn show(&mut self, level: &Level<'static>, diagnostics: &[Placed], names_file: bool) {
        let in_colour = self.streams.is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let file = self.file.as_ref().filter(|_| names_file).map(|file| file.name().to_owned());
        for placed in diagnostics {
            self.note(&format!(
                "{}\n",
                render::diagnostic(level.clone(), placed, file.as_deref(), in_colour)
            ));
        }
    }

    /// Writes a line to standard error. There is nowhere to report a failure to do so.
    pub(crate) fn note(&mut self, line: &str) {
        let _ = writeln!(self.streams.errors, "{line}");
    }

    /// Writes to standard output. A closed pipe is no error.
    pub fn print(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Refusal> {
        output::buffered(self.streams.output, write)
            .map_err(|error| output::cannot_write("to standard output", error))
    }

    /// Writes to the file at `path`, whole or not at all, and never over the model that was read.
    /// Without a path, or with `-`, it writes to standard output.
    pub fn write(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Refusal> {
        match path.filter(|path| !is_stream(path)) {
            Some(path) => self.draft(path, write)?.publish(),
            None => self.print(write),
        }
    }

    pub(crate) fn draft(
        &self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Draft, Refusal> {
        self.protect_input(path)?;
        let _progress = self.progress("write");
        Draft::write(path, write)
    }

    /// Refuses, before any long work, an output that could not be written.
    pub(crate) fn check_output(&self, path: Option<&Path>) -> Result<(), Refusal> {
        path.filter(|path| !is_stream(path)).map_or(Ok(()), |path| {
            self.protect_input(path).and_then(|()| output::check_writable(path))
        })
    }

    fn protect_input(&self, path: &Path) -> Result<(), Refusal> {
        // Opening a pipe to compare it would block, and only a plain file can be overwritten.
        let Some(target) =
            path.is_file().then(|| same_file::Handle::from_path(path).ok()).flatten()
        else {
            return Ok(());
        };
        let files = self
            .file
            .iter()
            .flat_map(ModelFile::paths)
            .filter(|input| input.is_file())
            .map(same_file::Handle::from_path);
        let was_piped =
            self.has_read_input && self.file.as_ref().is_some_and(|file| file.is_stored_at(path));
        if was_piped || files.flatten().any(|input| input == target) {
            let fault = Diagnostic::new(
                "usage",
                format!("{} is part of the input, and will not be overwritten", path.display()),
            );
            return Err(Refusal::usage(fault.with_hint("choose another name for the output")));
        }
        Ok(())
    }

    /// Writes the model that was read last in another syntax.
    pub(crate) fn convert(
        &mut self,
        syntax: gusset_io::Syntax,
        path: &Path,
    ) -> Result<(), Refusal> {
        self.check_output(Some(path))?;
        let (Some(mut file), registry) = (self.file.take(), self.registry.clone()) else {
            return Ok(());
        };
        self.write(Some(path), |out| file.convert(&registry, syntax, out))
    }

    /// Reports how the command ended.
    pub(crate) fn finish(mut self, outcome: Result<(), Refusal>) -> Status {
        let Err(Refusal { status, mut errors, warnings, verbatim }) = outcome else {
            return Status::Done;
        };
        if errors.iter().all(|error| error.place.is_none()) {
            errors =
                self.place(&errors.into_iter().map(|error| error.diagnostic).collect::<Vec<_>>());
        }
        let warnings = self.show_warnings(&warnings);
        match verbatim {
            Some(text) => text.lines().for_each(|line| self.note(&printable(line))),
            None => self.show(
                &Level::ERROR,
                &errors,
                status != Status::Usage && errors[0].diagnostic.code() != "output",
            ),
        }
        if errors.len() >= limits::FAULTS {
            self.note(&format!("Reading stopped after {} errors.", errors.len()));
        }
        if self.in_json {
            // The status already tells of a failure.
            let _ = self.print(|out| gusset_io::write_errors(&errors, &warnings, out));
        }
        status
    }
}
