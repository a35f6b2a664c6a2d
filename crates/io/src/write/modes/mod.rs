//! Writers of buckling factors and natural modes.

mod csv;
mod json;
mod vtu;

use std::io::{self, Write};

use gusset_core::{Buckling, MassModel, NaturalModes};

use super::theory::Fact;
use super::{text, workbook};
use crate::{Format, Placed};

/// What to write of buckling or natural modes. By default: everything, with text summarising a
/// large model.
#[derive(Clone, Copy, Debug, Default)]
pub struct ModeSelection {
    pub(super) asked: usize,
    pub(super) omits_shapes: bool,
    pub(super) in_full: bool,
}

impl ModeSelection {
    /// Makes text say so if there are fewer than this many modes.
    #[must_use]
    pub fn asked_for(self, count: usize) -> Self {
        Self { asked: count, ..self }
    }

    /// Leaves the shapes out.
    #[must_use]
    pub fn without_shapes(self) -> Self {
        Self { omits_shapes: true, ..self }
    }

    /// Even in a large model, makes text list everything, and VTU bend members between their nodes.
    #[must_use]
    pub fn in_full(self) -> Self {
        Self { in_full: true, ..self }
    }
}

/// Writes the buckling factors, effective lengths and shapes. Text, JSON and a workbook list the `warnings`.
pub fn write_buckling(
    buckling: &Buckling<'_>,
    warnings: &[Placed],
    format: Format,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Text => text::buckling::write(buckling, warnings, selection, out),
        Format::Json => json::write_buckling(buckling, warnings, selection, out),
        Format::Csv => csv::write_buckling(buckling, selection, out),
        Format::Vtu => vtu::write_buckling(buckling, selection, out),
        Format::Xlsx => workbook::modes::write_buckling(buckling, warnings, selection, out),
    }
}

/// Writes the natural frequencies, effective masses and shapes. Text, JSON and a workbook list the `warnings`.
pub fn write_modes(
    modes: &NaturalModes<'_>,
    warnings: &[Placed],
    format: Format,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Text => text::vibration::write(modes, warnings, selection, out),
        Format::Json => json::write_modes(modes, warnings, selection, out),
        Format::Csv => csv::write_modes(modes, selection, out),
        Format::Vtu => vtu::write_modes(modes, selection, out),
        Format::Xlsx => workbook::modes::write_modes(modes, warnings, selection, out),
    }
}

pub(super) fn buckling_facts(buckling: &Buckling<'_>) -> Vec<Fact> {
    let mut facts = vec![
        Fact::new("flexural_only", true),
        Fact::new("count_proved", buckling.loads().all(|load| load.is_count_proved)),
    ];
    facts.extend(Fact::of_divisions(buckling.divisions()));
    facts
}

pub(super) fn vibration_facts(modes: &NaturalModes<'_>) -> Vec<Fact> {
    let mut facts = vec![
        Fact::new("lumped_mass", modes.mass_model() == MassModel::Lumped),
        Fact::new("preloaded", modes.preload().is_some()),
        Fact::new("count_proved", modes.is_count_proved()),
    ];
    facts.extend(Fact::of_divisions(modes.divisions()));
    facts
}
