//! The kinds and properties that a cell's model gives its struts, to be given to all their copies.
//!
//! They are kept as they were written, so that each key keeps its precedence. But every quantity and
//! expression becomes a number, since a parameter could no longer move the nodes.

use std::borrow::Cow;

use gusset_core::{Diagnostic, ElementRef, Form, Key, Model, Value, keys, table};

use super::entries::Numbered;
use super::lattice::FACES;
use crate::document::Sink;
use crate::{ModelFile, ReadError};

pub(super) type Keys = Vec<(Cow<'static, str>, Value<'static>)>;

/// The group that always exists.
const EVERYTHING: &str = "all";

/// A material or a section.
#[derive(Clone, Debug)]
pub(super) struct Named {
    name: Value<'static>,
    keys: Keys,
}

/// One entry of `assign` that gives element keys.
#[derive(Clone, Debug)]
struct Assignment {
    group: String,
    keys: Keys,
    /// Whether it reaches each strut.
    has_strut: Vec<bool>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct OwnProperties {
    pub units: Option<Value<'static>>,
    /// The other top-level keys that bear on the struts.
    pub settings: Vec<(String, Value<'static>)>,
    materials: Vec<Named>,
    pub sections: Vec<Named>,
    pub defaults: Keys,
    assignments: Vec<Assignment>,
    pub keys_of_struts: Vec<Keys>,
}

/// Takes down the entries of a model that has been read without fault.
struct Recorder<'m> {
    model: &'m Model,
    struts: &'m [ElementRef<'m>],
    /// Every key that an element can have.
    known: Vec<&'static Key>,
    elements_seen: usize,
    own: OwnProperties,
    fault: Option<Diagnostic>,
}

fn owned(value: &Value<'_>) -> Value<'static> {
    match value {
        Value::Integer(number) => Value::Integer(*number),
        Value::Number(number) => Value::Number(*number),
        Value::Text(text) => text.to_string().into(),
        Value::Boolean(truth) => Value::Boolean(*truth),
        Value::List(items) => Value::List(items.iter().map(owned).collect()),
        Value::Table(entries) => Value::Table(
            entries.iter().map(|(key, it)| (key.to_string().into(), owned(it))).collect(),
        ),
        _ => Value::Null,
    }
}

impl Recorder<'_> {
    /// The keys of a table but for some, with numbers for their quantities.
    fn keys(&self, table: &Value<'_>, known: &[&Key], left_out: &[&str]) -> Keys {
        let Value::Table(entries) = table else { return Keys::new() };
        let kept = entries.iter().filter(|(name, _)| !left_out.contains(&&**name));
        kept.map(|(name, value)| {
            // Kinds may give one name to keys of different dimensions.
            let mut called = known.iter().filter(|key| key.names().any(|it| it == name));
            let evaluated = called.find_map(|key| self.evaluated(key, value));
            (name.to_string().into(), evaluated.unwrap_or_else(|| owned(value)))
        })
        .collect()
    }

    fn evaluated(&self, key: &Key, value: &Value<'_>) -> Option<Value<'static>> {
        match (key.form, value) {
            (Form::Table(inner), _) => {
                Some(Value::Table(self.keys(value, &inner.iter().collect::<Vec<_>>(), &[])))
            }
            (Form::Number | Form::Ramp | Form::Vector, Value::Text(text)) => {
                self.model.read_number(key, text).ok().map(Value::Number)
            }
            (_, Value::List(items)) => items
                .iter()
                .map(|item| self.evaluated(key, item))
                .collect::<Option<_>>()
                .map(Value::List),
            _ => Some(owned(value)),
        }
    }

    fn assign(&mut self, entry: &Value<'_>) {
        let keys = self.keys(entry, &self.known, &["group", "support"]);
        let name = match entry.get("group") {
            Some(Value::Text(name)) => name.to_string(),
            Some(Value::Integer(name)) => name.to_string(),
            Some(Value::Number(name)) => name.to_string(),
            _ => return,
        };
        let group = self.model.groups().iter().find(|group| group.name == name);
        let Some(group) = group.filter(|_| !keys.is_empty()) else { return };
        if FACES.as_flattened().contains(&name.as_str()) {
            let message = format!("the cell's group `{name}` has the name of a face of the block");
            self.fault = Some(Diagnostic::new("duplicate-id", message).with_hint("rename it"));
        }
        let mut is_member = vec![false; self.model.elements().len()];
        group.elements.iter().for_each(|element| is_member[*element] = true);
        let has_strut = self.struts.iter().map(|strut| is_member[strut.index()]).collect();
        self.own.assignments.push(Assignment { group: name, keys, has_strut });
    }
}

impl Sink for Recorder<'_> {
    fn setting(&mut self, key: &str, value: Value<'_>) {
        match key {
            "units" => self.own.units = Some(owned(&value)),
            "display" | "up" | "join" => self.own.settings.push((key.to_owned(), owned(&value))),
            "g" => {
                const G: Key = Key::number("g", gusset_core::Dimension::ACCELERATION, "");
                let evaluated = self.evaluated(&G, &value);
                self.own.settings.extend(evaluated.map(|it| (key.to_owned(), it)));
            }
            "defaults" => self.own.defaults = self.keys(&value, &self.known, &[]),
            _ => {}
        }
    }

    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>) {
        let named = |name: &Value<'_>| Named {
            name: owned(name),
            keys: self.keys(&value, &self.known, &[]),
        };
        match (part, &id) {
            ("materials", Some(name)) => self.own.materials.push(named(name)),
            ("sections", Some(name)) => self.own.sections.push(named(name)),
            ("assign", _) => self.assign(&value),
            ("elements", _) => {
                let next = self.struts.get(self.own.keys_of_struts.len());
                if let Some(strut) = next.filter(|strut| strut.index() == self.elements_seen) {
                    let known: Vec<&Key> = strut
                        .kind()
                        .own_keys()
                        .chain(keys::MATERIAL)
                        .chain(keys::SECTION)
                        .collect();
                    self.own.keys_of_struts.push(self.keys(&value, &known, &["nodes"]));
                }
                self.elements_seen += 1;
            }
            _ => {}
        }
    }

    fn fault(&mut self, fault: Diagnostic) {
        self.fault.get_or_insert(fault);
    }

    fn is_closed(&self) -> bool {
        self.fault.is_some()
    }
}

impl OwnProperties {
    /// Those of some `struts`, in order, of the `model` that was read from `file`.
    pub fn read(
        file: &mut ModelFile,
        model: &Model,
        struts: &[ElementRef<'_>],
    ) -> Result<Self, ReadError> {
        let of_kinds = model.registry().kinds().flat_map(|kind| kind.own_keys());
        let known = keys::MATERIAL.iter().chain(keys::SECTION).chain(of_kinds).collect();
        let mut recorder =
            Recorder { model, struts, known, elements_seen: 0, own: Self::default(), fault: None };
        file.send(model.registry(), &mut recorder)?;
        if recorder.elements_seen != model.elements().len() {
            recorder.fault(Diagnostic::invalid(
                "the cell's file does not hold the model that was read",
            ));
        }
        recorder.fault.map_or(Ok(recorder.own), |fault| Err(fault.into()))
    }

    /// Every table that may hold keys of a section.
    pub fn tables_mut(&mut self) -> impl Iterator<Item = &mut Keys> {
        let sections = self.sections.iter_mut().map(|section| &mut section.keys);
        let assigned = self.assignments.iter_mut().map(|assignment| &mut assignment.keys);
        sections.chain(assigned).chain([&mut self.defaults]).chain(&mut self.keys_of_struts)
    }

    pub fn send_library(&self, sink: &mut impl Sink) {
        for (part, entries) in [("materials", &self.materials), ("sections", &self.sections)] {
            for Named { name, keys } in entries {
                sink.entry(part, Some(name.clone()), Value::Table(keys.clone()));
            }
        }
        if !self.defaults.is_empty() {
            sink.setting("defaults", Value::Table(self.defaults.clone()));
        }
    }

    /// Sends each group that is assigned to, with all the copies of its struts, and then `assign`.
    pub fn send_assignments(&self, numbered: &Numbered, sink: &mut impl Sink) {
        let mut sent: Vec<&Assignment> = Vec::new();
        for assignment in self.assignments.iter().filter(|it| !it.keys.is_empty()) {
            let Assignment { group, has_strut, .. } = assignment;
            let bars =
                (0..).zip(&numbered.mesh.struts).filter(|(_, strut)| has_strut[**strut as usize]);
            let ids: Vec<Value<'_>> = bars.map(|(bar, _)| numbered.bars.id(bar)).collect();
            if ids.is_empty() {
                continue;
            }
            if group != EVERYTHING && sent.iter().all(|earlier| earlier.group != *group) {
                sink.entry("groups", Some(group.into()), table! { elements: ids });
            }
            sent.push(assignment);
        }
        for Assignment { group, keys, .. } in sent {
            let named = [("group".into(), group.clone().into())];
            sink.entry(
                "assign",
                None,
                Value::Table(named.into_iter().chain(keys.clone()).collect()),
            );
        }
    }
}
