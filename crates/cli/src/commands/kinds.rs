//! `kinds`.

use std::io::{self, Write};

use clap::Args;
use gusset_core::{Form, Key, Kind, Registry, keys};
use gusset_io::display::Table;

use crate::{Context, Refusal};

#[derive(Args)]
pub(crate) struct Arguments {
    /// The kind to show in full
    kind: Option<String>,
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let registry = context.registry().clone();
        match self.kind.map(|name| registry.kind(&name)).transpose().map_err(Refusal::usage)? {
            Some(kind) => context.print(|out| describe(kind, out)),
            None => context.print(|out| list(&registry, out)),
        }
    }
}

fn list(registry: &Registry, out: &mut dyn Write) -> io::Result<()> {
    for kind in registry.kinds() {
        writeln!(out, "{}: {}", kind.name, kind.summary)?;
        let mut results: Vec<&str> = kind.results.iter().map(|result| result.name).collect();
        results.dedup();
        let rows = [
            ("needs", vec![kind.needs]),
            ("keys", kind.own_keys().map(|key| key.name).collect()),
            ("loads", kind.loads.iter().map(|load| load.name).collect()),
            ("results", results),
        ];
        let mut table = Table::default().text("").text("");
        rows.iter()
            .map(|(label, names)| [(*label).to_owned(), names.join(", ")])
            .filter(|row| !row[1].is_empty())
            .for_each(|row| table.row(row));
        table.write(out)?;
        writeln!(out)?;
    }
    writeln!(out, "Name a kind to see its keys, loads and results in full.")
}

fn describe(kind: &Kind, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "{}: {}\nIt joins {} nodes, and needs {}.",
        kind.name, kind.summary, kind.nodes, kind.needs
    )?;
    write_keys("Its own keys", kind.own_keys(), out)?;
    write_keys(
        "Material and section keys, which every kind takes",
        keys::MATERIAL.iter().chain(keys::SECTION),
        out,
    )?;
    for load in kind.loads {
        write_keys(
            &format!("Load type = \"{}\": {}", load.name, load.summary),
            load.keys.iter(),
            out,
        )?;
    }
    writeln!(out, "\nResults, besides end forces")?;
    let mut table = Table::default().text("").text("").text("");
    kind.results
        .iter()
        .for_each(|result| table.row([result.name, &result.dimension.to_string(), result.summary]));
    table.write(out)
}

fn write_keys<'k>(
    title: &str,
    keys: impl Iterator<Item = &'k Key>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut table = Table::default().text("").text("").text("");
    keys.for_each(|key| {
        table.row([&key.names().collect::<Vec<_>>().join(" or "), &shape(key), key.summary])
    });
    if table.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{title}")?;
    table.write(out)
}

fn shape(key: &Key) -> String {
    match key.form {
        Form::Ramp => format!("{}, or [start, end]", key.dimension),
        Form::Vector => format!("{} for each axis", key.dimension),
        Form::Choice(words) => words.join(" | "),
        Form::Direction => "a direction".to_owned(),
        Form::Directions => "a list of directions".to_owned(),
        Form::Table(inner) => {
            let names: Vec<&str> = inner.iter().map(|key| key.name).collect();
            let content = inner
                .first()
                .filter(|_| inner.len() <= 2)
                .map(|first| format!(", each {}", shape(first)));
            format!("{{ {} }}{}", names.join(", "), content.unwrap_or_default())
        }
        _ => key.dimension.to_string(),
    }
}
