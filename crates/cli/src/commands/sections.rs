//! `sections` and `materials`, which list the catalogue.

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use gusset_core::Diagnostic;
use gusset_core::catalogue::{self, Entry, Figure};
use gusset_io::display::Table;
use serde_json::{Map, Value, json};

use crate::{Context, Refusal};

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Arguments {
    /// What the names begin with, in any case and spacing
    prefix: Vec<String>,
    /// The format of the list
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
}

impl Arguments {
    pub fn list_sections(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let hint =
            "try W, WT, C, L, HSS, Pipe, IPE, HE, UB, UC, UPN, CHS, SHS, RHS, CFSHS or CFRHS";
        self.list(context, "section", catalogue::sections, hint)
    }

    pub fn list_materials(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        self.list(
            context,
            "material",
            catalogue::materials,
            "try steel, concrete, aluminium or timber",
        )
    }

    fn list(
        self,
        context: &mut Context<'_>,
        noun: &str,
        beginning_with: fn(&str) -> Vec<Entry>,
        hint: &str,
    ) -> Result<(), Refusal> {
        let prefix = self.prefix.join(" ");
        let entries = beginning_with(&prefix);
        if entries.is_empty() {
            let message = format!("no {noun} of the catalogue begins with `{prefix}`");
            return Err(Refusal::usage(Diagnostic::new("usage", message).with_hint(hint)));
        }
        context.print(|out| match self.format {
            Format::Text => write_text(&entries, out),
            Format::Json => write_json(&entries, noun, out),
        })
    }
}

fn heading(figure: &Figure) -> String {
    match figure.unit.replace("^2", "²").replace("^3", "³").replace("^4", "⁴") {
        unit if unit.is_empty() => figure.key.to_owned(),
        unit => format!("{} [{unit}]", figure.key),
    }
}

fn cell(figure: &Figure) -> String {
    /// Smaller numbers, which are coefficients of expansion, read better with an exponent.
    const SMALLEST_PLAIN: f64 = 1e-4;
    match figure.value {
        value if value.abs() < SMALLEST_PLAIN => format!("{value:e}"),
        value => value.to_string(),
    }
}

/// A table for each family.
fn write_text(entries: &[Entry], out: &mut dyn Write) -> io::Result<()> {
    for (position, family) in entries.chunk_by(|a, b| a.family == b.family).enumerate() {
        if position > 0 {
            writeln!(out)?;
        }
        writeln!(out, "{}", family[0].family)?;
        let headings = family[0].values.iter().map(heading);
        let mut table = headings.fold(Table::default().text("name"), Table::number);
        for entry in family {
            table.row([entry.name.to_owned()].into_iter().chain(entry.values.iter().map(cell)));
        }
        table.write(out)?;
    }
    Ok(())
}

fn write_json(entries: &[Entry], noun: &str, out: &mut dyn Write) -> io::Result<()> {
    let object = |entry: &Entry| {
        let units: Map<String, Value> =
            entry.values.iter().map(|figure| (figure.key.into(), figure.unit.into())).collect();
        let mut object = json!({ "name": entry.name, "family": entry.family, "units": units });
        entry.values.iter().for_each(|figure| object[figure.key] = figure.value.into());
        object
    };
    let list: Vec<Value> = entries.iter().map(object).collect();
    writeln!(out, "{:#}", json!({ format!("{noun}s"): list }))
}
