//! Drives the real `gusset` program, as users and their scripts do.

mod answers;
mod buckling;
mod catalogue;
mod display;
mod envelopes;
mod exports;
mod faults;
mod formats;
mod foundations;
mod generators;
mod habits;
mod homogenisation;
mod joints;
mod manual;
mod mechanics;
mod members;
#[cfg(target_os = "linux")]
mod output;
mod parameters;
#[path = "../properties/python.rs"]
mod python;
mod released;
mod safety;
mod second_order;
mod sections;
mod show;
mod slips;
mod spans;
mod spellings;
mod stability;
mod summary;
mod symbols;
mod tables;
mod tiling;
mod vibration;
mod workbooks;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value as Json;

const PROGRAM: &str = env!("CARGO_BIN_EXE_gusset");
const SOLVERS: [&str; 3] = ["sprs", "supernodal", "multigrid"];

/// A path from the root of the project.
fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The text of a file of the project.
fn text_of(path: &str) -> String {
    std::fs::read_to_string(project(path)).unwrap()
}

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    #[track_caller]
    fn json(&self) -> Json {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// Its output, once it is known to have succeeded.
    #[track_caller]
    fn done(self) -> String {
        assert_eq!(self.status, 0, "{}", self.err);
        self.out
    }
}

/// A folder to run in.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Runs the program with these arguments, which are split at spaces.
    fn run(&self, arguments: &str) -> Run {
        run(Command::new(PROGRAM).args(arguments.split(' ')).current_dir(self.0.path()), b"")
    }

    /// Runs a shell script in which `$0` is the program.
    #[cfg(target_os = "linux")]
    fn shell(&self, script: &str) -> Run {
        run(Command::new("sh").args(["-c", script, PROGRAM]).current_dir(self.0.path()), b"")
    }
}

fn run(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // The program may refuse before it has read everything.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!err.contains("panicked"), "{err}");
    Run { status: output.status.code().unwrap_or(-1), out, err }
}

/// Runs the program on `input`, with these arguments, which are split at spaces.
fn gusset(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    run(Command::new(PROGRAM).args(arguments.split(' ')), input.as_ref())
}

/// The results of a model that must solve.
#[track_caller]
fn solve(model: impl AsRef<[u8]>) -> Json {
    serde_json::from_str(&gusset("solve - --format json --stations 5", model).done()).unwrap()
}

/// The first error of a model that must be refused with this status, and with no results.
#[track_caller]
fn refusal(model: impl AsRef<[u8]>, status: i32) -> Json {
    let run = gusset("solve - --format json", model);
    assert_eq!(run.status, status, "{run:?}");
    assert!(run.json().get("cases").is_none());
    run.json()["errors"][0].clone()
}

/// The number at a dotted path, which starts in the default case unless it names a top-level key.
#[track_caller]
fn at(results: &Json, path: &str) -> f64 {
    let is_whole = results.get(path.split('.').next().unwrap()).is_some();
    let pointer =
        format!("/{}{}", if is_whole { "" } else { "cases/default/" }, path.replace('.', "/"));
    results
        .pointer(&pointer)
        .and_then(Json::as_f64)
        .unwrap_or_else(|| panic!("no number at {path}"))
}

/// Asserts each result to nine digits.
#[track_caller]
fn assert_results(results: &Json, expected: &[(&str, f64)]) {
    for (path, value) in expected {
        let found = at(results, path);
        assert!(
            (found - value).abs() <= if *value == 0.0 { 1e-9 } else { 1e-9 * value.abs() },
            "{path} is {found}, not {value}"
        );
    }
}

/// Whether a text has these words, whatever the spaces between them.
fn has_words(text: &str, words: &str) -> bool {
    text.split_whitespace().collect::<Vec<_>>().join(" ").contains(words)
}

fn warning_codes(results: &Json) -> Vec<&str> {
    results["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .map(|warning| warning["code"].as_str().unwrap())
        .collect()
}
