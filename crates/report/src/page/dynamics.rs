//! The natural modes, and the response to each spectrum.

use gusset_core::{
    Action, Analysis, Dimension, MassModel, ModalCombination, Model, NaturalModes, Solution,
    SpectrumResponse,
};
use gusset_io::display::{self, Shown};

use super::ReportOptions;
use super::part::Part;
use super::shapes::Shapes;
use crate::document::{Table, Text, number, plain};
use crate::handbook::Handbook;
use crate::shape::Shape;
use crate::{figure, words};

/// Unless they are asked for, modes are found only up to this many elements, and then this many.
const MOST_UNASKED: usize = 1000;
const USUAL_COUNT: usize = 6;
/// The shapes of this many modes are shown.
const MOST_SHAPES: usize = 12;

fn percentage(fraction: f64) -> Text {
    plain(format!("{:.1}%", 100.0 * fraction))
}

pub(super) fn modes(
    solution: &Solution<'_>,
    analysis: &Analysis,
    options: &ReportOptions,
    shapes: &mut Shapes,
) -> Part {
    let (model, mut part) = (solution.model(), Part::new("modes", "Natural modes"));
    let count = match options.modes {
        Some(0) => return part.absent("Natural modes were left out, as asked"),
        None if model.elements().len() > MOST_UNASKED => {
            return part.absent(
                "Natural modes were not looked for, as the model has many elements. Ask for them with `--modes N`",
            );
        }
        count => count.unwrap_or(USUAL_COUNT),
    };
    let modes = match analysis.modes(model, count, None) {
        Ok(modes) => modes,
        Err(error) => {
            part.refused("No modes are given", &error);
            return part;
        }
    };
    part.warn(modes.warnings().iter(), solution);
    let Some(lowest) = modes.modes().next() else {
        return part.absent("Nothing in the model can vibrate");
    };
    // What a floor carries often weighs several times what its members do.
    let lacks_loads =
        model.mass_from().is_empty() && model.masses().is_empty() && has_applied_loads(model);
    let name =
        if lacks_loads { "Lowest frequency, of the bare structure" } else { "Lowest frequency" };
    part.fact = Some((name, format!("{} Hz", words::brief(lowest.frequency()))));
    let spread = if modes.mass_model() == MassModel::Lumped { "lumped" } else { "distributed" };
    let masses = modes.directions().iter().map(|direction| {
        let mass = Handbook::of(Dimension::MASS, model).amount(modes.free_mass()[direction.axis()]);
        format!("{mass} in {direction}")
    });
    part.say(format!(
        "The lowest modes of the unloaded structure, with {spread} mass. Each sum is that of the \
         effective masses so far, over the mass that supports do not hold: {}.",
        masses.collect::<Vec<_>>().join(", ")
    ));
    if lacks_loads {
        part.say(
            "No load counts as mass here, so a structure that carries weight will vibrate more slowly. \
             The model's key mass_from names the cases that do.",
        );
    }
    if let Some(count) = modes.divisions() {
        part.say(words::divisions(count) + ".");
    }
    part.table(frequencies(&modes));
    if modes.modes().len() > MOST_SHAPES {
        part.say(format!("The shapes are those of the lowest {MOST_SHAPES}."));
    }
    let lowest = (0..MOST_SHAPES).filter_map(|position| Shape::of_mode(&modes, position));
    lowest.for_each(|shape| shapes.show(&shape, &mut part));
    part
}

fn has_applied_loads(model: &Model) -> bool {
    model
        .loads()
        .iter()
        .any(|load| matches!(load.action, Action::Force(..) | Action::OnElements(..)))
}

fn frequencies(modes: &NaturalModes<'_>) -> Table {
    let free_mass = modes.free_mass();
    let directions = || modes.directions().iter().filter(|it| free_mass[it.axis()] > 0.0);
    let headings = ["Frequency [Hz]", "Period [s]"].map(plain).into_iter();
    let of_masses = directions().flat_map(|it| [format!("Mass in {it}"), format!("Sum in {it}")]);
    let mut table = Table::new(&["Mode"], headings.chain(of_masses.map(plain)));
    let mut sums = [0.0; 3];
    for (mode, ordinal) in modes.modes().zip(1..) {
        let period = mode.period().map_or_else(Text::default, number);
        let mut row = vec![plain(format!("{ordinal}")), number(mode.frequency()), period];
        for axis in directions().map(|direction| direction.axis()) {
            let fraction = mode.effective_mass()[axis] / free_mass[axis];
            sums[axis] += fraction;
            row.extend([percentage(fraction), percentage(sums[axis])]);
        }
        table.row(row);
    }
    table
}

/// `None` if the model has no spectrum.
pub(super) fn spectra(solution: &Solution<'_>) -> Option<Part> {
    let mut part = Part::new("spectra", "Response spectra");
    part.say(
        "Each peak is combined from its own values in the modes, so peaks have either sign, do not \
         occur together and are not in equilibrium. Nothing is added for the modes left out. The \
         menu of results gives every peak, and the envelope adds ± those that a combination names.",
    );
    if !solution.is_superposed() {
        part.say("They are those of the linear, unloaded structure, in which every part acts.");
    }
    for response in solution.spectra() {
        add_spectrum(&response, &mut part);
    }
    solution.spectra().next().map(|_| part)
}

fn add_spectrum(response: &SpectrumResponse<'_>, part: &mut Part) {
    let (spectrum, model) = (response.spectrum, response.peak.solution().model());
    let force = Shown::of(Dimension::FORCE, model);
    part.topic(format!("Spectrum {}", words::name(&spectrum.name)));
    let axes = if model.space().is_plane() { 2 } else { 3 };
    let direction: Vec<String> =
        spectrum.direction[..axes].iter().map(|it| words::brief(*it)).collect();
    let rule = match spectrum.combine {
        ModalCombination::Cqc => {
            format!("CQC at {}% damping", words::brief(100.0 * spectrum.damping))
        }
        _ => "SRSS".to_owned(),
    };
    part.say(format!(
        "The ground moves along ({}). The base shear is {}, by {rule} from {} with {:.1}% of the mass.",
        direction.join(", "),
        format!("{} {}", force.number(response.base_shear), force.unit()).trim_end(),
        words::count(response.modes.len(), "mode"),
        100.0 * response.mass_fraction,
    ));
    let headings = [
        "Period [s]".to_owned(),
        display::heading("Acceleration", Dimension::ACCELERATION, model),
        "Mass".to_owned(),
        "Sum".to_owned(),
        force.heading("Base shear"),
    ];
    let (mut table, mut sum) = (Table::new(&["Mode"], headings.map(plain)), 0.0);
    for (mode, ordinal) in response.modes.iter().zip(1..) {
        sum += mode.mass_fraction;
        let shear = mode.effective_mass * mode.acceleration;
        table.row([
            plain(format!("{ordinal}")),
            number(mode.period),
            number(mode.acceleration),
            percentage(mode.mass_fraction),
            percentage(sum),
            number(force.value(crate::scales::cleaned(shear, response.base_shear))),
        ]);
    }
    part.table(table);
    part.figures.push(figure::of_spectrum(response));
}
