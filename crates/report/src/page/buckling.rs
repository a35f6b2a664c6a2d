//! The lowest buckling factor on each load, and the shapes of the lowest of those.

use gusset_core::{Analysis, Buckling, BucklingLoad, Directions, ElementRef, Response, Solution};

use super::ReportOptions;
use super::part::Part;
use super::shapes::Shapes;
use crate::document::{Table, name, number, plain};
use crate::shape::Shape;
use crate::words;

/// Each load is an eigenproblem of its own, which costs several solutions. Unless they are asked for,
/// the factors are found only up to this many elements, times loads.
const MOST_UNASKED: usize = 3000;
/// The shapes of this many loads are shown.
const MOST_SHAPES: usize = 6;

pub(super) fn part(
    solution: &Solution<'_>,
    analysis: &Analysis,
    options: &ReportOptions,
    offered: &[Response<'_>],
    shapes: &mut Shapes,
) -> Part {
    let (model, mut part) = (solution.model(), Part::new("buckling", "Buckling"));
    let named = offered.iter().filter(|response| !response.is_peak());
    let (names, load_count): (Vec<Option<&str>>, usize) = match model.combinations().len() {
        _ if !options.cases.is_empty() => {
            (named.clone().map(|response| Some(response.name())).collect(), named.count())
        }
        0 => (vec![None], model.cases().len()),
        count => (vec![None], count),
    };
    match options.buckling {
        Some(false) => return part.absent("Buckling was left out, as asked"),
        _ if load_count == 0 => return part.absent("No case or combination is offered here"),
        None if model.elements().len() * load_count > MOST_UNASKED => {
            return part.absent(
                "Buckling was not looked for, as the model has many elements or loads. Ask for it with `--buckling`",
            );
        }
        _ => {}
    }
    let mut found: Vec<Buckling<'_>> = Vec::new();
    for name in names {
        match analysis.buckling(model, 1, name) {
            Ok(buckling) => found.push(buckling),
            Err(error) => part.refused("Buckling could not be found", &error),
        }
    }
    let Some(divisions) = found.first().map(Buckling::divisions) else { return part };
    let warnings = found.iter().flat_map(Buckling::warnings);
    let is_met = |code: &str| code == "second-order-needed" && solution.is_second_order();
    part.warn(warnings.filter(|warning| !is_met(warning.code())), solution);

    let loads: Vec<BucklingLoad<'_>> = found.iter().flat_map(Buckling::loads).collect();
    part.say(
        "The lowest factor on each load at which the structure buckles, from its first-order axial \
         forces. It covers flexural buckling only, and a truss member stays straight. It can \
         overstate the strength of a shallow structure several times.",
    );
    let lines = || model.elements().filter(|element| element.body().length().is_some());
    let is_bar =
        |element: ElementRef<'_>| (element.local_directions(0) & Directions::BENDING).is_empty();
    let has_bars = lines().any(is_bar);
    if has_bars {
        part.warnings.push(
            "These factors leave out the buckling of a bar between its own nodes, which often comes far sooner. \
             Check each compressed bar, or make it a `frame` with hinged ends"
                .to_owned(),
        );
    }
    if let Some(count) = divisions {
        part.say(words::divisions(count) + ".");
    }
    part.table(factors(&loads));
    let mut buckled: Vec<&BucklingLoad<'_>> =
        loads.iter().filter(|load| !load.modes.is_empty()).collect();
    buckled.sort_by(|a, b| a.modes[0].factor.total_cmp(&b.modes[0].factor));
    // The lowest of some loads would pass for the lowest of all.
    // That of a truss would pass for its margin against buckling.
    let is_truss = has_bars && lines().all(is_bar);
    if let Some(lowest) = buckled.first().filter(|_| options.cases.is_empty() && !is_truss) {
        let name = if has_bars {
            "Lowest buckling factor, with bars kept straight"
        } else {
            "Lowest buckling factor"
        };
        part.fact = Some((name, words::brief(lowest.modes[0].factor)));
    }
    if buckled.len() > MOST_SHAPES {
        part.say(format!("The shapes are those of the {MOST_SHAPES} lowest factors."));
    }
    let lowest = buckled.into_iter().filter_map(|load| Shape::buckled(load, 0, divisions));
    lowest.take(MOST_SHAPES).for_each(|shape| shapes.show(&shape, &mut part));
    part
}

fn factors(loads: &[BucklingLoad<'_>]) -> Table {
    let mut table = Table::new(&["Load"], [plain("Lowest factor")]);
    for load in loads {
        let factor = match load.modes.first() {
            Some(mode) => number(mode.factor),
            None if load.is_compressed => plain("none: nothing that it compresses can buckle"),
            None => plain("none: it compresses nothing"),
        };
        table.row([name(load.reference.name()), factor]);
    }
    table
}
