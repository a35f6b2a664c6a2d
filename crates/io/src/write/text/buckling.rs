//! Buckling factors, effective lengths and shapes, for an engineer to read.

use std::io::{self, Write};

use gusset_core::{Buckling, BucklingLoad, Dimension, EffectiveLength, Model};

use super::{
    counted, is_large, number_cell, one_way, section, shapes, title_of, write_header, write_title,
    write_warning_count,
};
use crate::display::{Shown, Table, heading, printable};
use crate::write::shape::{Largest, bends};
use crate::write::theory;
use crate::write::view::{View, source_name};
use crate::{ModeSelection, Placed};

/// How many of a large model's effective lengths are listed.
const MOST_LENGTHS: usize = 10;
/// Buckled shapes are scaled to this.
const LARGEST_TRANSLATION: f64 = 1.0;

pub(in crate::write) fn write(
    buckling: &Buckling<'_>,
    warnings: &[Placed],
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = buckling.model();
    let mut theory = vec![
        "Flexural buckling only: lateral-torsional, torsional and local buckling are not found."
            .to_owned(),
    ];
    if model.elements().any(|element| element.body().length().is_some() && !bends(element)) {
        theory.push(
            "A truss stays straight, so its own buckling between its nodes is not found either."
                .to_owned(),
        );
    }
    theory.extend(theory::divisions_in_words(buckling.divisions()));
    write_header(model, buckling.statistics(), &theory, warnings, out)?;
    write_factors(buckling, selection.asked, out)?;
    let mode_count = buckling.loads().map(|load| load.modes.len()).sum();
    let is_summary = is_large(model, mode_count) && !selection.in_full;
    let lists_shapes = !is_summary && !selection.omits_shapes;
    let has_details = |load: &BucklingLoad<'_>| {
        let has_shapes = lists_shapes && !load.modes.is_empty();
        has_shapes || !load.effective_lengths.is_empty() || model.has_one_way_parts()
    };
    for load in buckling.loads().filter(has_details) {
        if buckling.loads().len() > 1 || load.reference.is_combination() {
            write_title(&title_of(load.reference), out)?;
        }
        one_way::write_all(&View::of_response(load.reference), is_summary, out)?;
        write_effective_lengths(&load, is_summary, out)?;
        if lists_shapes && !load.modes.is_empty() {
            load.modes.iter().try_for_each(|mode| shapes::write(mode.shape, out))?;
            writeln!(out, "  In each shape, the largest translation along the members is 1.")?;
        }
    }
    if is_summary && !selection.omits_shapes && mode_count > 0 {
        shapes::write_summary_note(out)?;
    }
    write_warning_count(warnings, out)
}

fn write_factors(buckling: &Buckling<'_>, asked: usize, out: &mut dyn Write) -> io::Result<()> {
    let Some(first) = buckling.loads().next() else {
        return writeln!(out, "\nThe model has no loads, so there is no factor to find.");
    };
    let source = source_name(first.reference);
    let mut table =
        Table::default().text(source).number("mode").number("factor").text("moves most");
    for load in buckling.loads() {
        for (at, mode) in load.modes.iter().enumerate() {
            let largest = Largest::anywhere(mode.shape, Some(LARGEST_TRANSLATION));
            table.row([
                if at == 0 { load.reference.name() } else { "" }.to_owned(),
                (at + 1).to_string(),
                number_cell(mode.factor),
                largest.map_or_else(String::new, Largest::in_words),
            ]);
        }
    }
    writeln!(out, "\nBuckling factors, on the first-order axial forces")?;
    if !table.is_empty() {
        table.write(out)?;
    }
    for load in buckling.loads().filter(|load| load.modes.len() < asked.max(1)) {
        let name = printable(load.reference.name());
        writeln!(out, "  Under {source} {name}, {}", why_so_few(&load, asked))?;
    }
    shapes::write_unproved_note(buckling.loads().all(|load| load.is_count_proved), out)
}

fn why_so_few(load: &BucklingLoad<'_>, asked: usize) -> String {
    match load.modes.len() {
        0 if !load.is_compressed => "nothing is in compression, so nothing buckles.".to_owned(),
        0 => "supports or tension hold what is in compression, so nothing buckles.".to_owned(),
        found => format!(
            "the model has only {}, of the {asked} asked for.",
            counted(found, "buckling mode")
        ),
    }
}

fn write_effective_lengths(
    load: &BucklingLoad<'_>,
    is_summary: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Some(lowest) = load.modes.first().filter(|_| !load.effective_lengths.is_empty()) else {
        return Ok(());
    };
    let mut lengths = load.effective_lengths.to_vec();
    let mut title = "Effective lengths, from the lowest factor".to_owned();
    if is_summary && lengths.len() > MOST_LENGTHS {
        title += &format!(": the {MOST_LENGTHS} of {} with the least K", lengths.len());
        // The member with the least K is the nearest to its own Euler load.
        let least = |length: &EffectiveLength| length.kz.min(length.ky.unwrap_or(f64::INFINITY));
        lengths.sort_by(|a, b| least(a).total_cmp(&least(b)));
        lengths.truncate(MOST_LENGTHS);
    }
    section(&title, &table_of(&lengths, lowest.factor, load.reference.solution().model()), out)?;
    writeln!(out, "  P is the largest compression, Pcr = factor·P, and K = π/L·√(EI/Pcr).")?;
    if lengths.len() > 1 {
        writeln!(out, "  K is too large for a member that takes little part in mode 1.")?;
    }
    Ok(())
}

fn table_of(lengths: &[EffectiveLength], factor: f64, model: &Model) -> Table {
    let force = Shown::of(Dimension::FORCE, model);
    let mut table = Table::default()
        .text("element")
        .number(heading("L", Dimension::LENGTH, model))
        .number(force.heading("P"))
        .number(force.heading("Pcr"))
        .number("Kz")
        .number(heading("Kz·L", Dimension::LENGTH, model));
    if lengths.iter().any(|length| length.ky.is_some()) {
        table = table.number("Ky").number(heading("Ky·L", Dimension::LENGTH, model));
    }
    for &EffectiveLength { element, compression, kz, ky, .. } in lengths {
        let member = model.element_at(element);
        let length = member.body().length().unwrap_or_default();
        let compression = force.value(compression);
        let mut numbers = vec![length, compression, factor * compression, kz, kz * length];
        numbers.extend(ky.into_iter().flat_map(|ky| [ky, ky * length]));
        table.row([member.id().to_owned()].into_iter().chain(numbers.into_iter().map(number_cell)));
    }
    table
}
