//! The natural modes, and the response to each spectrum.

use gusset_core::{
    Analysis, Diagnostic, Dimension, MassModel, ModalCombination, NaturalModes, Solution,
    SpectrumResponse,
};
use gusset_io::display;

use super::part::Part;
use super::shapes::Shapes;
use super::{ReportOptions, summary};
use crate::document::{Table, Text, number, plain};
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
    part.fact = Some(("Lowest frequency", format!("{} Hz", words::brief(lowest.frequency()))));
    let spread = if modes.mass_model() == MassModel::Lumped { "lumped" } else { "distributed" };
    let masses = modes.directions().iter().map(|direction| {
        let mass = words::number(modes.free_mass()[direction.axis()]);
        format!("{} in {direction}", words::with_unit(&mass, Dimension::MASS, model))
    });
    part.say(format!(
        "The lowest modes of the unloaded structure, with {spread} mass. Each sum is that of the \
         effective masses so far, over the mass that supports do not hold: {}.",
        masses.collect::<Vec<_>>().join(", ")
    ));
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
pub(super) fn spectra(solution: &Solution<'_>) -> Result<Option<Part>, Diagnostic> {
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
        add_spectrum(&response, &mut part)?;
    }
    Ok(solution.spectra().next().map(|_| part))
}

fn add_spectrum(response: &SpectrumResponse<'_>, part: &mut Part) -> Result<(), Diagnostic> {
    let (spectrum, model) = (response.spectrum, response.peak.solution().model());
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
        words::with_unit(&words::number(response.base_shear), Dimension::FORCE, model),
        words::count(response.modes.len(), "mode"),
        100.0 * response.mass_fraction,
    ));
    let headings = [
        "Period [s]".to_owned(),
        display::heading("Acceleration", Dimension::ACCELERATION, model),
        "Mass".to_owned(),
        "Sum".to_owned(),
        display::heading("Base shear", Dimension::FORCE, model),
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
            number(crate::scales::cleaned(shear, response.base_shear)),
        ]);
    }
    part.table(table);
    let mut peaks = Table::new(&["Quantity", "at"], [plain("Greatest peak")]);
    for row in summary::governing(&response.peak.into())? {
        let [_, greatest] = row.extremes;
        peaks.row([row.quantity, greatest.place, format!("±{}", greatest.value)].map(plain));
    }
    part.table(peaks);
    part.figures.push(figure::of_spectrum(response));
    Ok(())
}
