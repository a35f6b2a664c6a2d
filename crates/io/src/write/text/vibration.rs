//! Natural frequencies, effective masses and shapes, for an engineer to read.

use std::io::{self, Write};

use gusset_core::{Dimension, Direction, Directions, MassModel, NaturalModes};

use super::mass_unit::MassUnit;
use super::{
    counted, is_large, number_cell, one_way, percent_cell, section, shapes, write_header,
    write_warning_count,
};
use crate::display::{Table, heading, printable};
use crate::write::shape::Largest;
use crate::write::theory;
use crate::write::view::{View, source_name};
use crate::{ModeSelection, Placed};

pub(in crate::write) fn write(
    modes: &NaturalModes<'_>,
    warnings: &[Placed],
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, count) = (modes.model(), modes.modes().len());
    let is_summary = is_large(model, count) && !selection.in_full;
    write_header(model, modes.statistics(), &theory_of(modes), warnings, out)?;
    write_frequencies(modes, is_summary, out)?;
    if count < selection.asked {
        let (found, asked) = (counted(count, "mode"), selection.asked);
        writeln!(
            out,
            "  The model has only {found}, of the {asked} asked for: one for each way in which its mass can move and is not held."
        )?;
    }
    shapes::write_unproved_note(modes.is_count_proved(), out)?;
    write_mass_fractions(modes, out)?;
    write_mass(modes, out)?;
    if let Some(preload) = modes.preload() {
        one_way::write_all(&View::of_response(preload), is_summary, out)?;
    }
    if count > 0 && !selection.omits_shapes {
        if is_summary {
            shapes::write_summary_note(out)?;
        } else {
            modes.modes().try_for_each(|mode| shapes::write(mode.shape, out))?;
            writeln!(out, "  Each shape φ is scaled so that φᵀ·M·φ = 1.")?;
        }
    }
    write_warning_count(warnings, out)
}

fn theory_of(modes: &NaturalModes<'_>) -> Vec<String> {
    let mass = if modes.mass_model() == MassModel::Lumped {
        "Mass is lumped at the nodes"
    } else {
        "Mass is distributed"
    };
    let preload = modes.preload().map_or_else(
        || "there is no preload".to_owned(),
        |load| format!("the preload is {} {}", source_name(load), printable(load.name())),
    );
    let mut lines = vec![format!("{mass}, and {preload}.")];
    lines.extend(theory::divisions_in_words(modes.divisions()));
    lines
}

/// In a summary only the nodes are searched for the largest motion, as the members would take long.
fn write_frequencies(
    modes: &NaturalModes<'_>,
    is_summary: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut table = Table::default()
        .number("mode")
        .number("frequency [Hz]")
        .number("period [s]")
        .number("omega [rad/s]")
        .text(if is_summary { "of the nodes, moves most" } else { "moves most" });
    for (at, mode) in modes.modes().enumerate() {
        let largest = if is_summary {
            Largest::at_nodes(mode.shape, Directions::TRANSLATIONS)
        } else {
            Largest::anywhere(mode.shape, None)
        };
        table.row([
            (at + 1).to_string(),
            number_cell(mode.frequency()),
            mode.period().map_or_else(|| "rigid".to_owned(), number_cell),
            number_cell(mode.omega),
            largest.map_or_else(String::new, Largest::in_words),
        ]);
    }
    writeln!(out, "\nNatural modes")?;
    if table.is_empty() { Ok(()) } else { table.write(out) }
}

fn write_mass_fractions(modes: &NaturalModes<'_>, out: &mut dyn Write) -> io::Result<()> {
    let free_mass = modes.free_mass();
    let directions: Vec<Direction> =
        modes.directions().iter().filter(|d| free_mass[d.axis()] > 0.0).collect();
    if directions.is_empty() {
        return Ok(());
    }
    let mut table = Table::default().number("mode");
    for lead in ["", "sum "] {
        for direction in &directions {
            table = table.number(format!("{lead}{} [%]", direction.name()));
        }
    }
    let mut sums = vec![0.0; directions.len()];
    for (at, mode) in modes.modes().enumerate() {
        let fraction = |d: &Direction| mode.effective_mass()[d.axis()] / free_mass[d.axis()];
        let fractions: Vec<f64> = directions.iter().map(fraction).collect();
        sums.iter_mut().zip(&fractions).for_each(|(sum, fraction)| *sum += fraction);
        let cells = fractions.iter().chain(&sums).copied().map(percent_cell);
        table.row([(at + 1).to_string()].into_iter().chain(cells));
    }
    section("Effective masses, as parts of the free mass", &table, out)
}

fn write_mass(modes: &NaturalModes<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (model, total, free) = (modes.model(), modes.mass(), modes.free_mass());
    let known = MassUnit::suiting(total.into_iter().fold(0.0, f64::max), model);
    let mut table = Table::default().text("along");
    for name in ["total", "free"] {
        table = table.number(heading(name, Dimension::MASS, model));
    }
    if let Some(MassUnit { symbol, .. }) = known {
        table = table.number(format!("total [{symbol}]")).number(format!("free [{symbol}]"));
    }
    for direction in modes.directions().iter() {
        let masses = [total[direction.axis()], free[direction.axis()]];
        let converted = known.iter().flat_map(|unit| masses.map(|mass| mass / unit.size));
        let cells = masses.into_iter().chain(converted).map(number_cell);
        table.row([direction.name().to_owned()].into_iter().chain(cells));
    }
    section("Mass", &table, out)?;
    writeln!(out, "  The free mass is the total, less what lies at nodes that supports hold.")
}
