//! What the text of a spectrum has beyond that of a case.

use std::io::{self, Write};

use gusset_core::{Dimension, Direction, Response, ResultFilter, ResultGroup, SpectrumResponse};

use super::sheet::Sheet;
use super::{counted, number_cell, percent_cell, section};
use crate::display::{Shown, Table, heading};
use crate::write::peaks;
use crate::write::view::{self, View};

/// How the peaks were found, the base shear, and the modes that were used.
pub(super) fn write_opening(
    response: &SpectrumResponse<'_>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let SpectrumResponse { spectrum, peak, base_shear, mass_fraction, modes, .. } = *response;
    let model = peak.solution().model();
    let axes = model.space().coordinates();
    let direction: Vec<String> =
        spectrum.direction[..axes].iter().copied().map(number_cell).collect();
    writeln!(
        out,
        "The ground moves along [{}]. Results are combined by {} from {}, with {}% damping.",
        direction.join(", "),
        peaks::combination_name(spectrum).to_uppercase(),
        counted(modes.len(), "mode"),
        number_cell(100.0 * spectrum.damping),
    )?;
    writeln!(
        out,
        "They are peak sizes: they have no signs, and do not occur together or balance."
    )?;
    let force = Shown::of(Dimension::FORCE, model);
    let shear = format!("{} {}", force.number(base_shear), force.unit());
    writeln!(
        out,
        "\nThe base shear is {}, from {}% of the mass that supports do not hold.",
        shear.trim_end(),
        percent_cell(mass_fraction)
    )?;
    let mut table = Table::default()
        .number("mode")
        .number("period [s]")
        .number(heading("Sa", Dimension::ACCELERATION, model))
        .number("mass [%]")
        .number("sum [%]")
        .number(force.heading("base shear"));
    let mut sum = 0.0;
    for (at, mode) in modes.iter().enumerate() {
        sum += mode.mass_fraction;
        table.row([
            (at + 1).to_string(),
            number_cell(mode.period),
            number_cell(mode.acceleration),
            percent_cell(mode.mass_fraction),
            percent_cell(sum),
            crate::display::number(
                force.value(mode.effective_mass * mode.acceleration),
                force.value(base_shear),
            ),
        ]);
    }
    section("Modes used", &table, out)
}

/// The drifts, and the sum of the reactions.
pub(super) fn write_closing(
    view: &View<'_>,
    peak: Response<'_>,
    filter: &ResultFilter,
    is_summary: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    if filter.keeps(ResultGroup::Displacements) {
        let table = if is_summary { largest_drifts(peak) } else { drifts(peak) };
        section("Drifts: the motion of each element's end j relative to its end i", &table, out)?;
    }
    if filter.keeps(ResultGroup::Equilibrium) {
        let (mut reader, mut sheet) = (view.envelope.reader(filter), Sheet::new(&["sum of"]));
        let group = ResultGroup::Equilibrium;
        for entry in view.entries(group) {
            sheet.add(&[group.id(view.model(), entry)], view::read(&mut reader, group, entry)?);
        }
        section("Peak of the whole, with moments about the origin", &sheet.table(view), out)?;
    }
    Ok(())
}

fn drift_cell(drift: f64, peak: Response<'_>) -> String {
    let unit = Shown::of(Dimension::LENGTH, peak.solution().model());
    unit.number(if drift > peak.round_off(Dimension::LENGTH) { drift } else { 0.0 })
}

fn drifts(peak: Response<'_>) -> Table {
    let model = peak.solution().model();
    let directions = model.space().translations();
    let mut table = Table::default().text("element");
    for direction in directions.iter() {
        table = table.number(Shown::of(Dimension::LENGTH, model).heading(direction.name()));
    }
    for element in peaks::drifting(model) {
        let drifts: Vec<(Direction, f64)> = peaks::drift(peak, element).collect();
        let cells = directions.iter().map(|direction| {
            let own = drifts.iter().find(|(along, _)| *along == direction);
            own.map_or_else(String::new, |(_, drift)| drift_cell(*drift, peak))
        });
        table.row([element.id().to_owned()].into_iter().chain(cells));
    }
    table
}

fn largest_drifts(peak: Response<'_>) -> Table {
    let model = peak.solution().model();
    let mut largest: [Option<(f64, &str)>; 3] = [None; 3];
    for element in peaks::drifting(model) {
        for (direction, drift) in peaks::drift(peak, element) {
            let so_far = &mut largest[direction.axis()];
            if so_far.is_none_or(|(known, _)| drift > known) {
                *so_far = Some((drift, element.id()));
            }
        }
    }
    let mut table = Table::default().text("quantity").number("peak").text("in element");
    for direction in model.space().translations().iter() {
        if let Some((drift, id)) = largest[direction.axis()] {
            let quantity = Shown::of(Dimension::LENGTH, model).heading(direction.name());
            table.row([quantity, drift_cell(drift, peak), id.to_owned()]);
        }
    }
    table
}
