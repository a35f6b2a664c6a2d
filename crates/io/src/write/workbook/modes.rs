//! The sheets of `buckling` and of `modes`.

use std::io::{self, Write};

use gusset_core::{Buckling, Dimension, NaturalModes, Response};

use super::{Book, Row};
use crate::display::heading;
use crate::write::modes::{buckling_facts, vibration_facts};
use crate::write::view::source_name;
use crate::{ModeSelection, Placed};

pub(in crate::write) fn write_buckling(
    buckling: &Buckling<'_>,
    warnings: &[Placed],
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = buckling.model();
    let mut book = Book::about(model, &buckling_facts(buckling), warnings)?;
    for load in buckling.loads() {
        let of_load = Row::default()
            .with("source", source_name(load.reference))
            .with("name", load.reference.name());
        if load.modes.is_empty() {
            book.add("Factors", of_load.clone().with("mode", "none"))?;
        }
        for (number, mode) in (1..).zip(&load.modes) {
            let of_mode = of_load.clone().with("mode", f64::from(number));
            book.add("Factors", of_mode.clone().with("factor", mode.factor))?;
            add_shape(&mut book, mode.shape, &of_mode, selection)?;
        }
        for length in load.effective_lengths.iter() {
            let mut row = of_load.clone().with("element", model.element_at(length.element).id());
            row.add(heading("P", Dimension::FORCE, model), length.compression);
            row.add("Kz", length.kz);
            length.ky.into_iter().for_each(|ky| row.add("Ky", ky));
            book.add("Effective lengths", row)?;
        }
    }
    book.write(out)
}

pub(in crate::write) fn write_modes(
    modes: &NaturalModes<'_>,
    warnings: &[Placed],
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let of_mass = |name: &str| heading(name, Dimension::MASS, modes.model());
    let mut book = Book::about(modes.model(), &vibration_facts(modes), warnings)?;
    for (number, mode) in (1..).zip(modes.modes()) {
        let of_mode = Row::default().with("mode", f64::from(number));
        let mut row = of_mode
            .clone()
            .with("frequency [Hz]", mode.frequency())
            .with("omega [rad/s]", mode.omega);
        mode.period().into_iter().for_each(|period| row.add("period [s]", period));
        for direction in modes.directions().iter() {
            row.add(format!("participation {direction}"), mode.participation[direction.axis()]);
            row.add(
                of_mass(&format!("effective mass {direction}")),
                mode.effective_mass()[direction.axis()],
            );
        }
        book.add("Modes", row)?;
        add_shape(&mut book, mode.shape, &of_mode, selection)?;
    }
    for direction in modes.directions().iter() {
        let row = Row::default()
            .with("direction", direction.name())
            .with(of_mass("mass"), modes.mass()[direction.axis()])
            .with(of_mass("free mass"), modes.free_mass()[direction.axis()]);
        book.add("Mass", row)?;
    }
    book.write(out)
}

fn add_shape(
    book: &mut Book,
    shape: Response<'_>,
    of_mode: &Row,
    selection: ModeSelection,
) -> io::Result<()> {
    for node in shape.solution().model().nodes().filter(|_| !selection.omits_shapes) {
        let (mut row, motion) = (of_mode.clone().with("node", node.id()), shape.displacement(node));
        node.directions().iter().for_each(|it| row.add(it.name(), motion[it.index()]));
        book.add("Shapes", row)?;
    }
    Ok(())
}
