//! What the readers' unit tests share.

use gusset_core::{Diagnostic, Registry, Step, Value};

use super::place::Place;
use super::reader::{Context, Reader, Wanted};
use crate::document::Sink;

/// Keeps what a reader sends, each entry as a line such as `nodes A [0.0, 4.0]`.
#[derive(Default)]
pub(super) struct Transcript {
    pub lines: Vec<String>,
    pub faults: Vec<Diagnostic>,
}

fn spelled(value: &Value<'_>) -> String {
    match value {
        Value::Integer(number) => number.to_string(),
        Value::Number(number) => format!("{number:?}"),
        Value::Text(text) => text.to_string(),
        Value::List(items) => {
            format!("[{}]", items.iter().map(spelled).collect::<Vec<_>>().join(", "))
        }
        Value::Table(entries) => {
            let entries = entries.iter().map(|(key, value)| format!("{key}: {}", spelled(value)));
            format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
        }
        other => format!("{other:?}"),
    }
}

impl Sink for Transcript {
    fn setting(&mut self, key: &str, value: Value<'_>) {
        self.lines.push(format!("{key} {}", spelled(&value)));
    }

    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>) {
        let id = id.map_or_else(String::new, |id| spelled(&id) + " ");
        self.lines.push(format!("{part} {id}{}", spelled(&value)));
    }

    fn fault(&mut self, fault: Diagnostic) {
        self.faults.push(fault);
    }

    fn is_closed(&self) -> bool {
        false
    }
}

pub(super) fn registry() -> Registry {
    gusset_elements::registry().unwrap()
}

/// What a reader sends, which must be all of its model.
#[track_caller]
pub(super) fn transcript(reader: &mut dyn Reader) -> Transcript {
    let mut transcript = Transcript::default();
    reader.send(&mut Context::new(&registry()), &mut transcript).unwrap();
    transcript
}

/// The places of faults with this code at these dotted paths, in which `#2` is an index.
pub(super) fn places(reader: &dyn Reader, code: &'static str, paths: &[&str]) -> Vec<Place> {
    let step = |step: &str| match step.strip_prefix('#') {
        Some(index) => Step::Index(index.parse().unwrap()),
        None => step.into(),
    };
    let fault =
        |path: &&str| path.rsplit('.').map(step).fold(Diagnostic::new(code, ""), Diagnostic::at);
    let faults: Vec<Diagnostic> = paths.iter().map(fault).collect();
    let mut places = vec![None; faults.len()];
    reader.place(&Wanted::all(&faults), &mut places);
    places.into_iter().map(Option::unwrap).collect()
}
