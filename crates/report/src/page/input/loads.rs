//! The loads, spectra, combinations and envelopes.

use gusset_core::{
    Action, Dimension, Direction, ElementLoad, LoadAxes, ModalCombination, Model, PerLength,
    Spectrum, vector,
};
use gusset_io::digest::Listing;
use gusset_io::display::Table;

use super::{MOST_IDS, amounts, ids};
use crate::words;

/// One load, or several in a row that differ only in what they act on.
struct Row<'m> {
    case: usize,
    sort: String,
    targets: Vec<&'m str>,
    values: String,
}

pub(super) fn listing(model: &Model) -> Listing {
    let mut rows: Vec<Row<'_>> = Vec::new();
    for load in model.loads() {
        let of_nodes =
            |nodes: &[usize]| nodes.iter().map(|node| model.node_at(*node).id()).collect();
        let (sort, targets, values) = match &load.action {
            Action::Force(nodes, six) => ("nodal", of_nodes(nodes), forces(six, model)),
            Action::Settlement(nodes, six) => ("settlement", of_nodes(nodes), motions(six, model)),
            Action::OnElements(elements, it) => (
                it.name(),
                elements.iter().map(|at| model.element_at(*at).id()).collect(),
                on_element(it, model),
            ),
            Action::OnMass(it) => {
                ("self-weight", vec!["all that has a density"], on_element(it, model))
            }
            _ => ("other", Vec::new(), Vec::new()),
        };
        let sort = if load.is_pattern() { format!("{sort}, pattern") } else { sort.to_owned() };
        let values = values.join("; ");
        match rows.last_mut() {
            Some(last)
                if last.case == load.case
                    && last.sort == sort
                    && last.values == values
                    && last.targets.len() + targets.len() <= MOST_IDS =>
            {
                last.targets.extend(targets);
            }
            _ => rows.push(Row { case: load.case, sort, targets, values }),
        }
    }
    rows.sort_by_key(|row| row.case);
    let cases: Vec<&str> = model.cases().collect();
    let mut table = Table::default().text("case").text("type").text("on").text("values");
    for Row { case, sort, targets, values } in rows {
        table.row([words::name(cases[case]), sort, ids(targets.into_iter()), values]);
    }
    let as_mass = model.mass_from().iter().map(|(case, factor)| term(*factor, cases[*case]));
    Listing::new("Loads", table)
        .noting(true, "Components are in global axes unless others are named, and places are from a member's first node.")
        .noting(!model.mass_from().is_empty(), format!("These count as mass too: {}.", as_mass.collect::<Vec<_>>().join(" + ")))
}

fn components(
    six: &[f64; 6],
    name: fn(Direction) -> &'static str,
    dimension: fn(Direction) -> Dimension,
    model: &Model,
) -> Vec<String> {
    let given = Direction::ALL.into_iter().filter(|it| six[it.index()] != 0.0);
    given
        .map(|it| {
            format!("{} = {}", name(it), amounts::shown(six[it.index()], dimension(it), model))
        })
        .collect()
}

fn forces(six: &[f64; 6], model: &Model) -> Vec<String> {
    components(six, Direction::force_name, Direction::force_dimension, model)
}

fn motions(six: &[f64; 6], model: &Model) -> Vec<String> {
    components(six, Direction::name, Direction::motion_dimension, model)
}

fn axes_note(axes: LoadAxes) -> Option<String> {
    match axes {
        LoadAxes::Local => Some("local axes".to_owned()),
        LoadAxes::Projected => Some("per projected length".to_owned()),
        _ => None,
    }
}

fn on_element(load: &ElementLoad, model: &Model) -> Vec<String> {
    let length = |x: f64| amounts::numbers(&[x], Dimension::LENGTH, model);
    let per_length = |names: [&str; 3],
                      dimension,
                      sizes: &[vector::Vec3; 2],
                      from: f64,
                      to: Option<f64>,
                      axes| {
        let given = (0..3)
            .map(|axis| (names[axis], sizes.map(|end| end[axis])))
            .filter(|(_, it)| *it != [0.0; 2]);
        let values = given.map(|(name, ends)| {
            format!("{name} = {}", words::ramp(ends, dimension, model).replace('-', "−"))
        });
        let extent = (from > 0.0 || to.is_some()).then(|| {
            format!("from {} to {}", length(from), to.map_or("the end".to_owned(), length))
        });
        values.chain(extent).chain(axes_note(axes)).collect()
    };
    match load {
        ElementLoad::Point { at, force, moment, axes, .. } => {
            let values = forces(&vector::join(*force, *moment), model).into_iter();
            values.chain([format!("at {}", length(*at))]).chain(axes_note(*axes)).collect()
        }
        ElementLoad::Distributed { from, to, intensity, axes, .. } => {
            per_length(["fx", "fy", "fz"], Dimension::LINE_LOAD, intensity, *from, *to, *axes)
        }
        ElementLoad::Couples(PerLength { from, to, intensity, axes, .. }) => {
            let names = ["mx per length", "my per length", "mz per length"];
            per_length(names, Dimension::FORCE, intensity, *from, *to, *axes)
        }
        ElementLoad::Thermal { change, gradients, .. } => {
            vec![words::thermal(*change, *gradients, 1.0, model).replace('-', "−")]
        }
        ElementLoad::Misfit(excess) => {
            vec![format!("too long by {}", amounts::shown(*excess, Dimension::LENGTH, model))]
        }
        ElementLoad::Gravity(acceleration) => {
            let parts = &acceleration[..model.space().coordinates().max(2)];
            vec![format!(
                "acceleration = {}",
                amounts::numbers(parts, Dimension::ACCELERATION, model)
            )]
        }
        ElementLoad::Custom(custom) => amounts::settings(&custom.properties().settings(), model),
        _ => Vec::new(),
    }
}

pub(super) fn spectra(model: &Model) -> Table {
    let mut table = Table::default()
        .text("spectrum")
        .text("direction")
        .text("periods")
        .text("accelerations")
        .text("modes");
    for spectrum in model.spectra() {
        table.row([
            words::name(&spectrum.name),
            amounts::numbers(
                &spectrum.direction[..model.space().coordinates()],
                Dimension::NONE,
                model,
            ),
            amounts::numbers(&spectrum.periods, Dimension::TIME, model),
            amounts::numbers(&spectrum.accelerations, Dimension::ACCELERATION, model),
            combining(spectrum),
        ]);
    }
    table
}

fn combining(spectrum: &Spectrum) -> String {
    let count = spectrum
        .modes
        .map_or_else(|| "as many as are needed".to_owned(), |count| count.to_string());
    match spectrum.combine {
        ModalCombination::Cqc => {
            format!("{count}, by CQC at {}% damping", words::brief(100.0 * spectrum.damping))
        }
        _ => format!("{count}, by SRSS"),
    }
}

fn term(factor: f64, name: &str) -> String {
    format!("{} {}", words::number(factor), words::name(name))
}

pub(super) fn combinations(model: &Model) -> Table {
    let cases: Vec<&str> = model.cases().collect();
    let mut table = Table::default().text("combination").text("factored cases");
    for combination in model.combinations() {
        let mut sum = String::new();
        for &(case, factor) in &combination.factors {
            let sign = if factor < 0.0 {
                " − "
            } else if sum.is_empty() {
                ""
            } else {
                " + "
            };
            sum.extend([sign, &term(factor.abs(), cases[case])]);
        }
        for &(spectrum, factor) in &combination.spectra {
            sum.extend([" ± ", &term(factor.abs(), &model.spectra()[spectrum].name)]);
        }
        table.row([&words::name(&combination.name), sum.trim_start()]);
    }
    table
}

pub(super) fn envelopes(model: &Model) -> Table {
    let cases: Vec<&str> = model.cases().collect();
    let mut table = Table::default().text("envelope").text("over");
    for envelope in model.envelopes().iter().take(super::MOST_ROWS) {
        let combinations =
            envelope.combinations.iter().map(|at| model.combinations()[*at].name.as_str());
        let members: Vec<&str> =
            envelope.cases.iter().map(|at| cases[*at]).chain(combinations).collect();
        table.row([words::name(&envelope.name), ids(members.into_iter())]);
    }
    table
}
