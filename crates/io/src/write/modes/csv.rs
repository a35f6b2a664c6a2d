//! Buckling factors and natural modes in the long table that other results have.

use std::io::{self, Write};

use gusset_core::vector::Vec3;
use gusset_core::{Buckling, BucklingLoad, Dimension, NaturalModes, Response};

use super::{ModeSelection, buckling_facts, vibration_facts};
use crate::display::unit;
use crate::write::csv::{HEADINGS, Line, write_facts};
use crate::write::parallel;
use crate::write::view::source_name;

/// The most rows that a node has in a shape.
const ROWS_PER_NODE: usize = 6;

pub(super) fn write_buckling(
    buckling: &Buckling<'_>,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "{HEADINGS}")?;
    for load in buckling.loads() {
        let of_load = Line::of(source_name(load.reference), load.reference.name());
        for (number, mode) in (1..).zip(&load.modes) {
            let id = &format!("{number}");
            Line { result: "modes", id, quantity: "factor", ..of_load }.write(mode.factor, out)?;
            write_shape(mode.shape, Line { id, ..of_load }, selection, out)?;
        }
        write_effective_lengths(&load, of_load, out)?;
    }
    write_facts(&buckling_facts(buckling), out)
}

fn write_effective_lengths(
    load: &BucklingLoad<'_>,
    of_load: Line<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = load.reference.solution().model();
    let force = unit(Dimension::FORCE, model);
    let render = |at: usize, (): &mut (), buffer: &mut Vec<u8>| {
        let length = &load.effective_lengths[at];
        let id = model.element_at(length.element).id();
        let line = Line { result: "effective_lengths", id, ..of_load };
        Line { quantity: "Kz", ..line }.push(length.kz, buffer);
        if let Some(ky) = length.ky {
            Line { quantity: "Ky", ..line }.push(ky, buffer);
        }
        Line { quantity: "P", unit: &force, ..line }.push(length.compression, buffer);
        Ok(())
    };
    parallel::write_items(load.effective_lengths.len(), 3, || (), render, out)
}

pub(super) fn write_modes(
    modes: &NaturalModes<'_>,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mass = &unit(Dimension::MASS, modes.model());
    let of_all = Line::of("vibration", modes.preload().map_or("", Response::name));
    let by_direction = |line: Line<'_>, values: Vec3, out: &mut dyn Write| {
        let mut directions = modes.directions().iter();
        directions
            .try_for_each(|d| Line { quantity: d.name(), ..line }.write(values[d.axis()], out))
    };
    writeln!(out, "{HEADINGS}")?;
    by_direction(Line { result: "mass", unit: mass, ..of_all }, modes.mass(), out)?;
    by_direction(Line { result: "free_mass", unit: mass, ..of_all }, modes.free_mass(), out)?;
    for (number, mode) in (1..).zip(modes.modes()) {
        let line = Line { result: "modes", id: &format!("{number}"), ..of_all };
        Line { quantity: "frequency", unit: "Hz", ..line }.write(mode.frequency(), out)?;
        if let Some(period) = mode.period() {
            Line { quantity: "period", unit: "s", ..line }.write(period, out)?;
        }
        Line { quantity: "omega", unit: "rad/s", ..line }.write(mode.omega, out)?;
        by_direction(Line { result: "participation", ..line }, mode.participation, out)?;
        let effective = Line { result: "effective_mass", unit: mass, ..line };
        by_direction(effective, mode.effective_mass(), out)?;
        write_shape(mode.shape, line, selection, out)?;
    }
    write_facts(&vibration_facts(modes), out)
}

fn write_shape(
    shape: Response<'_>,
    of_mode: Line<'_>,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    if selection.omits_shapes {
        return Ok(());
    }
    let model = shape.solution().model();
    let render = |node: usize, (): &mut (), buffer: &mut Vec<u8>| {
        let node = model.node_at(node);
        let motion = shape.displacement(node);
        for direction in node.directions().iter() {
            Line { result: "shape", node: node.id(), quantity: direction.name(), ..of_mode }
                .push(motion[direction.index()], buffer);
        }
        Ok(())
    };
    parallel::write_items(model.nodes().len(), ROWS_PER_NODE, || (), render, out)
}
