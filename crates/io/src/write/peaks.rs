//! What the results under a spectrum have beyond those of a case.

use gusset_core::{
    Dimension, Direction, Directions, ElementRef, ModalCombination, Model, Quantity, Response,
    ResultPart, ResultRange, Spectrum, SpectrumMode,
};

/// The results that are combined from each mode's largest value, wherever in the member that lies.
/// They may exceed the true peak.
pub(super) const UPPER_BOUNDS: [Quantity; 2] = [Quantity::SIGMA, Quantity::TAU];

/// Whether a result under a spectrum is one of the [`UPPER_BOUNDS`].
pub(crate) fn is_upper_bound(range: &ResultRange) -> bool {
    range.part == ResultPart::Extremes && UPPER_BOUNDS.iter().any(|it| it.name == range.name)
}

/// As a model spells it.
pub(super) fn combination_name(spectrum: &Spectrum) -> &'static str {
    if spectrum.combine == ModalCombination::Srss { "srss" } else { "cqc" }
}

/// A number of each mode that a spectrum uses.
pub(super) struct ModeColumn {
    pub name: &'static str,
    pub dimension: Dimension,
    pub value: fn(&SpectrumMode) -> f64,
}

pub(super) const MODE_COLUMNS: [ModeColumn; 4] = [
    ModeColumn { name: "period", dimension: Dimension::TIME, value: |mode| mode.period },
    ModeColumn {
        name: "acceleration",
        dimension: Dimension::ACCELERATION,
        value: |mode| mode.acceleration,
    },
    ModeColumn {
        name: "effective_mass",
        dimension: Dimension::MASS,
        value: |mode| mode.effective_mass,
    },
    ModeColumn {
        name: "mass_fraction",
        dimension: Dimension::NONE,
        value: |mode| mode.mass_fraction,
    },
];

/// The elements that have a drift: those with two nodes.
pub(super) fn drifting(model: &Model) -> Vec<ElementRef<'_>> {
    model.elements().filter(|element| element.nodes().len() == 2).collect()
}

/// The peak motion of an element's last node relative to its first, along each global axis in which
/// either can move.
pub(super) fn drift(
    peak: Response<'_>,
    element: ElementRef<'_>,
) -> impl Iterator<Item = (Direction, f64)> {
    let first = element.first_node();
    let last = element.nodes().last().unwrap_or(first);
    let drift = peak.drift(first, last);
    let directions = (first.directions() | last.directions()) & Directions::TRANSLATIONS;
    directions.iter().map(move |direction| (direction, drift[direction.axis()]))
}
