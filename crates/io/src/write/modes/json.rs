//! Buckling factors and natural modes as JSON.

use std::io::{self, Write};

use gusset_core::vector::Vec3;
use gusset_core::{
    Buckling, BucklingLoad, NaturalModes, Response, ResultFilter, ResultGroup, Statistics,
};
use serde_json::{Map, json};

use super::ModeSelection;
use crate::Placed;
use crate::write::json::{inline, separator, write_group, write_opening};
use crate::write::view::View;
use crate::write::{parallel, theory, token};

pub(super) fn write_buckling(
    buckling: &Buckling<'_>,
    warnings: &[Placed],
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_opening(buckling.model(), warnings, out)?;
    let theory = json!({ "buckling": "flexural only", "divisions": buckling.divisions() });
    write!(out, ",\n\"theory\": {}", inline(&theory)?)?;
    let of_combinations = buckling.loads().any(|load| load.reference.is_combination());
    write!(out, ",\n\"{}\": {{", if of_combinations { "combinations" } else { "cases" })?;
    for (at, load) in buckling.loads().enumerate() {
        write!(out, "{}\n {}: ", separator(at), inline(&load.reference.name())?)?;
        write_load(&load, selection, out)?;
    }
    write!(out, "}}")?;
    write_closing(buckling.statistics(), buckling.loads().all(|load| load.is_count_proved), out)
}

fn write_load(
    load: &BucklingLoad<'_>,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    write!(out, "{{\n  \"compressed\": {},\n  \"modes\": [", load.is_compressed)?;
    for (at, mode) in load.modes.iter().enumerate() {
        write!(out, "{}\n  {{\"factor\": {}", separator(at), inline(&mode.factor)?)?;
        write_shape(mode.shape, selection, out)?;
        write!(out, "}}")?;
    }
    write!(out, "],\n  \"effective_lengths\": {{")?;
    let model = load.reference.solution().model();
    let render = |at: usize, (): &mut (), buffer: &mut Vec<u8>| {
        let length = &load.effective_lengths[at];
        write!(buffer, "{}\n   ", separator(at))?;
        token::string(buffer, model.element_at(length.element).id());
        buffer.extend_from_slice(b":{\"Kz\":");
        token::number(buffer, length.kz);
        if let Some(ky) = length.ky {
            buffer.extend_from_slice(b",\"Ky\":");
            token::number(buffer, ky);
        }
        buffer.extend_from_slice(b",\"P\":");
        token::number(buffer, length.compression);
        buffer.push(b'}');
        Ok(())
    };
    parallel::write_items(load.effective_lengths.len(), 1, || (), render, out)?;
    write!(out, "}}}}")
}

pub(super) fn write_modes(
    modes: &NaturalModes<'_>,
    warnings: &[Placed],
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let directions = modes.directions();
    let by_direction = |values: Vec3| {
        let named =
            directions.iter().map(|d| (d.name().to_owned(), (values[d.axis()] + 0.0).into()));
        inline(&named.collect::<Map<_, _>>())
    };
    write_opening(modes.model(), warnings, out)?;
    let theory = json!({
        "mass": theory::mass_name(modes.mass_model()),
        "divisions": modes.divisions(),
        "preload": modes.preload().map(Response::name),
    });
    write!(out, ",\n\"theory\": {}", inline(&theory)?)?;
    write!(out, ",\n\"mass\": {}", by_direction(modes.mass())?)?;
    write!(out, ",\n\"free_mass\": {}", by_direction(modes.free_mass())?)?;
    write!(out, ",\n\"modes\": [")?;
    for (at, mode) in modes.modes().enumerate() {
        write!(out, "{}\n {{\"frequency\": {}", separator(at), inline(&mode.frequency())?)?;
        write!(out, ", \"period\": {}", inline(&mode.period())?)?;
        write!(out, ", \"omega\": {}", inline(&mode.omega)?)?;
        write!(out, ",\n  \"participation\": {}", by_direction(mode.participation)?)?;
        write!(out, ",\n  \"effective_mass\": {}", by_direction(mode.effective_mass())?)?;
        write_shape(mode.shape, selection, out)?;
        write!(out, "}}")?;
    }
    write!(out, "]")?;
    write_closing(modes.statistics(), modes.is_count_proved(), out)
}

/// The key `shape` after an earlier one, if it is selected.
fn write_shape(
    shape: Response<'_>,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    if selection.omits_shapes {
        return Ok(());
    }
    write!(out, ",\n  \"shape\": ")?;
    let view = View::of_response(shape);
    write_group(&view, ResultGroup::Displacements, &ResultFilter::default(), out)
}

fn write_closing(
    statistics: &Statistics,
    is_count_proved: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let solver = json!({
        "name": statistics.solver,
        "unknowns": statistics.unknowns,
        "count_proved": is_count_proved,
    });
    writeln!(out, ",\n\"solver\": {}\n}}", inline(&solver)?)
}
