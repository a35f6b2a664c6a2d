//! Results, checks and errors as JSON.

use std::io::{self, Write};

use gusset_core::{Response, Solution};
use serde::Serialize;
use serde_json::json;

use super::reading::{Group, Reader, Reading, Slot, View};
use super::{in_parallel, token};
use crate::display::is_unprintable;
use crate::{FORMAT, Placed, Selection};

#[derive(Serialize)]
struct Message<'a> {
    code: &'static str,
    message: String,
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    nodes: &'a [String],
}

fn messages(diagnostics: &[Placed]) -> Vec<Message<'_>> {
    let messages = diagnostics.iter().map(|Placed { diagnostic, place }| Message {
        code: diagnostic.code(),
        message: diagnostic.to_string(),
        file: place.as_ref().map(|place| place.file.as_str()),
        line: place.as_ref().map(|place| place.line),
        column: place.as_ref().map(|place| place.column),
        nodes: diagnostic.nodes(),
    });
    messages.collect()
}

/// JSON on one line, with the control characters that JSON allows in strings escaped as well.
fn inline(value: &impl Serialize) -> io::Result<String> {
    let mut text = String::new();
    for c in serde_json::to_string(value)?.chars() {
        if is_unprintable(c) {
            text.push_str(&format!("\\u{:04x}", u32::from(c)))
        } else {
            text.push(c)
        }
    }
    Ok(text)
}

/// Writes `{"errors": […], "warnings": […]}`.
pub fn write_errors(errors: &[Placed], warnings: &[Placed], out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{}",
        inline(&json!({ "errors": messages(errors), "warnings": messages(warnings) }))?
    )
}

/// Writes the verdict on a model that proved sound: its counts, its indeterminacy and its `warnings`.
pub fn write_check(
    solution: &Solution<'_>,
    warnings: &[Placed],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, statistics) = (solution.model(), solution.statistics());
    let verdict = json!({
        "format": FORMAT,
        "title": model.title(),
        "stable": true,
        "indeterminacy": statistics.indeterminacy,
        "nodes": model.nodes().len(),
        "elements": model.elements().len(),
        "unknowns": statistics.unknowns,
        "warnings": messages(warnings),
    });
    writeln!(out, "{}", inline(&verdict)?)
}

pub(super) fn write(
    solution: &Solution<'_>,
    warnings: &[Placed],
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, statistics) = (solution.model(), solution.statistics());
    let units = model.units().map(|units| {
        let named = [
            ("length", Some(units.length())),
            ("force", Some(units.force())),
            ("temperature", units.temperature()),
        ];
        named
            .into_iter()
            .filter_map(|(key, unit)| Some((key.to_owned(), unit?.into())))
            .collect::<serde_json::Map<_, _>>()
    });
    write!(
        out,
        "{{\n\"format\": {FORMAT},\n\"title\": {},\n\"units\": {},",
        inline(&model.title())?,
        inline(&units)?
    )?;
    write!(out, "\n\"warnings\": {},\n\"cases\": ", inline(&messages(warnings))?)?;
    write_responses(solution.cases(), selection, out)?;
    write!(out, ",\n\"combinations\": ")?;
    write_responses(solution.combinations(), selection, out)?;
    write!(out, ",\n\"envelope\": ")?;
    match solution.combinations().len() {
        0 => write!(out, "{{}}")?,
        _ => write_view(View::Envelope(solution), selection, out)?,
    }
    let work: serde_json::Map<_, _> =
        solution.cases().map(|case| (case.name().to_owned(), case.work().into())).collect();
    let solver = json!({
        "name": statistics.solver,
        "unknowns": statistics.unknowns,
        "residual": statistics.residual,
        "iterations": statistics.iterations,
        "work": work,
    });
    writeln!(out, ",\n\"solver\": {}\n}}", inline(&solver)?)
}

fn write_responses<'s>(
    responses: impl Iterator<Item = Response<'s>>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "{{")?;
    for (at, response) in responses.enumerate() {
        write!(out, "{}\n {}: ", if at > 0 { "," } else { "" }, inline(&response.name())?)?;
        write_view(View::One(response), selection, out)?;
    }
    write!(out, "}}")
}

fn write_view(view: View<'_>, selection: &Selection, out: &mut dyn Write) -> io::Result<()> {
    let model = view.model();
    write!(out, "{{")?;
    for (at, group) in
        Group::ALL.into_iter().filter(|group| selection.keeps(group.name())).enumerate()
    {
        write!(out, "{}\n  \"{}\": {{", if at > 0 { "," } else { "" }, group.name())?;
        let render = |entry: usize, reader: &mut Reader<'_>, buffer: &mut Vec<u8>| {
            buffer.extend_from_slice(if entry > 0 { b",\n   " } else { b"\n   " });
            token::string(buffer, group.id(model, entry));
            buffer.push(b':');
            Entry { view, out: buffer }.write(reader.read(view, group, entry)?);
            Ok(())
        };
        in_parallel(
            group.len(model),
            selection.stations,
            || Reader::new(selection),
            render,
            |bytes| out.write_all(bytes),
        )?;
        write!(out, "}}")?;
    }
    write!(out, "}}")
}

/// Writes one node's or element's readings.
struct Entry<'a> {
    view: View<'a>,
    out: &'a mut Vec<u8>,
}

impl Entry<'_> {
    /// Writes `items` between two brackets, with commas.
    #[inline]
    fn joined<T>(
        &mut self,
        brackets: &[u8; 2],
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        self.out.push(brackets[0]);
        for (at, item) in items.into_iter().enumerate() {
            if at > 0 {
                self.out.push(b',');
            }
            write(self, item);
        }
        self.out.push(brackets[1]);
    }

    #[inline]
    fn key(&mut self, name: &str) {
        token::string(self.out, name);
        self.out.push(b':');
    }

    fn write(&mut self, readings: &[Reading]) {
        let together = |a: &Reading, b: &Reading| {
            a.slot != Slot::Plain
                && std::mem::discriminant(&a.slot) == std::mem::discriminant(&b.slot)
        };
        self.joined(b"{}", readings.chunk_by(together), |entry, run| match run[0].slot {
            Slot::Plain => entry.named(&run[0]),
            Slot::End(_) | Slot::GlobalEnd(_) => {
                entry.key(if matches!(run[0].slot, Slot::End(_)) {
                    "end_forces"
                } else {
                    "global_end_forces"
                });
                entry.joined(b"[]", run.chunk_by(|a, b| a.slot == b.slot), |entry, end| {
                    entry.joined(b"{}", end, Self::named)
                });
            }
            Slot::Extremes => {
                entry.key("extremes");
                entry.joined(b"{}", run, Self::named);
            }
            Slot::Station => entry.stations(run),
        });
    }

    fn stations(&mut self, run: &[Reading]) {
        self.key("stations");
        self.joined(
            b"{}",
            run.chunk_by(|a, b| a.name == b.name).enumerate(),
            |entry, (at, series)| {
                if at == 0 {
                    entry.key("x");
                    entry.joined(b"[]", series, |entry, reading| {
                        token::number(entry.out, reading.min.x)
                    });
                    entry.out.push(b',');
                }
                entry.key(series[0].name);
                entry.joined(b"[]", series, Self::value);
            },
        );
    }

    #[inline]
    fn named(&mut self, reading: &Reading) {
        self.key(reading.name);
        self.value(reading);
    }

    #[inline]
    fn value(&mut self, reading: &Reading) {
        if reading.slot != Slot::Extremes && !self.view.is_envelope() {
            return token::number(self.out, reading.min.value);
        }
        let bounds = [
            (["min", "x_min", "min_by"], &reading.min),
            (["max", "x_max", "max_by"], &reading.max),
        ];
        self.joined(b"{}", bounds, |entry, (keys, bound)| {
            entry.key(keys[0]);
            token::number(entry.out, bound.value);
            if reading.slot == Slot::Extremes {
                entry.out.push(b',');
                entry.key(keys[1]);
                token::number(entry.out, bound.x);
            }
            if entry.view.is_envelope() {
                entry.out.push(b',');
                entry.key(keys[2]);
                token::string(entry.out, entry.view.governing(bound));
            }
        });
    }
}
