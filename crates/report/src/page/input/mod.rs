//! The input, as the analysis understood it: what a checker reads before any result.

mod amounts;
mod loads;
mod properties;

use gusset_core::{Dimension, Directions, ElementRef, Model, Support, Tie};
use gusset_io::digest::Listing;
use gusset_io::display::{self, Table};

use super::figures::Gallery;
use super::part::Part;
use crate::handbook::Handbook;
use crate::loading::Loading;
use crate::words;
use properties::Library;

/// A table of more rows than this is left to the model's own file.
const MOST_ROWS: usize = 3000;
/// The most ids in one cell.
const MOST_IDS: usize = 60;
/// The most cases whose loads are drawn.
const MOST_DRAWN_CASES: usize = 12;

/// `draws_loads` unless the figures of each case's results will show them.
pub(super) fn part<'m>(model: &'m Model, gallery: &Gallery<'m>, draws_loads: bool) -> Part {
    let mut part = Part::new("input", "Input");
    part.show(gallery.of_structure());
    let library = Library::of(model);
    library.listings().into_iter().for_each(|listing| part.listing(listing));
    add(&mut part, model.nodes().len(), "node", || Listing::new("Nodes", nodes(model)));
    add(&mut part, model.elements().len(), "element", || members(model, &library));
    part.show(gallery.of_members());
    if gallery.leaves_out_planes() {
        part.say(format!(
            "Of the planes across each axis, up to {} are drawn.",
            gallery.most_planes
        ));
    }
    add(&mut part, model.supports().len(), "support", || Listing::new("Supports", supports(model)));
    add(&mut part, model.constraints().len(), "constraint", || {
        Listing::new("Constraints", constraints(model))
    });
    add(&mut part, model.masses().len(), "nodal mass", || Listing::new("Masses", masses(model)));
    add(&mut part, model.loads().len(), "load", || loads::listing(model));
    if draws_loads {
        let drawn = model
            .cases()
            .take(MOST_DRAWN_CASES)
            .filter_map(|case| Loading::named(model, Some(case)).ok());
        part.show(drawn.filter_map(|loading| gallery.of_loads(&loading)).collect());
        if gallery.is_drawn() && model.cases().len() > MOST_DRAWN_CASES {
            part.say(format!("The figures are those of the first {MOST_DRAWN_CASES} cases."));
        }
    }
    part.list("Spectra", loads::spectra(model));
    add(&mut part, model.combinations().len(), "combination", || {
        Listing::new("Combinations", loads::combinations(model))
    });
    part.list("Envelopes", loads::envelopes(model));
    part
}

/// Lists `count` of some `noun`, or says that they are too many.
fn add(part: &mut Part, count: usize, noun: &str, listing: impl FnOnce() -> Listing) {
    if count <= MOST_ROWS {
        part.listing(listing());
    } else {
        part.say(format!("The {} are too many to list here.", words::count(count, noun)));
    }
}

fn ids<'i>(ids: impl ExactSizeIterator<Item = &'i str>) -> String {
    let count = ids.len();
    let listed = ids.take(MOST_IDS).map(words::name).collect::<Vec<_>>().join(", ");
    if count > MOST_IDS { format!("{listed} and {} more", count - MOST_IDS) } else { listed }
}

fn node_ids(nodes: &[usize], model: &Model) -> String {
    ids(nodes.iter().map(|node| model.node_at(*node).id()))
}

fn nodes(model: &Model) -> Table {
    let axes = &["x", "y", "z"][..model.space().coordinates()];
    let heading = |axis: &&str| display::heading(axis, Dimension::LENGTH, model);
    let mut table = axes.iter().map(heading).fold(Table::default().text("node"), Table::number);
    let has_hinges = model.nodes().any(|node| node.is_hinge());
    table = if has_hinges { table.text("joint") } else { table };
    for node in model.nodes() {
        let coordinates = node
            .position()
            .map(|at| display::number(at, model.size()))
            .into_iter()
            .take(axes.len());
        let hinge = node.is_hinge().then(|| "hinge".to_owned());
        table.row([words::name(node.id())].into_iter().chain(coordinates).chain(hinge));
    }
    table
}

fn members(model: &Model, library: &Library<'_>) -> Listing {
    let details: Vec<String> = model.elements().map(|element| details(element, model)).collect();
    let mut table = Table::default().text("member").text("kind").text("nodes");
    table = table
        .number(display::heading("length", Dimension::LENGTH, model))
        .text("material")
        .text("section");
    table = if details.iter().any(|it| !it.is_empty()) { table.text("also") } else { table };
    for (element, details) in model.elements().zip(details) {
        let [material, section] = library.names_of(element);
        table.row([
            words::name(element.id()),
            element.kind().name.to_owned(),
            element.nodes().map(|node| words::name(node.id())).collect::<Vec<_>>().join(" – "),
            element.body().length().map_or_else(String::new, words::number),
            material,
            section,
            details,
        ]);
    }
    Listing::new("Members", table)
}

/// The keys of an element's own kind, and the nodes that are joined along it.
fn details(element: ElementRef<'_>, model: &Model) -> String {
    let mut settings = element.properties().settings();
    settings.retain(|(name, _)| element.kind().own_keys().any(|key| key.name == *name));
    let joined: Vec<usize> = element.segments().skip(1).map(|it| it.first_node().index()).collect();
    let joined = (!joined.is_empty()).then(|| format!("joined at {}", node_ids(&joined, model)));
    amounts::settings(&settings, model).into_iter().chain(joined).collect::<Vec<_>>().join("; ")
}

fn supports(model: &Model) -> Table {
    let remarks: Vec<String> =
        model.supports().iter().map(|support| remarks(support, model)).collect();
    let mut table = Table::default().text("nodes").text("held in");
    table = if remarks.iter().any(|it| !it.is_empty()) { table.text("also") } else { table };
    // Supports that are alike, one after another, share a row.
    let described: Vec<(usize, [String; 2])> = model
        .supports()
        .iter()
        .zip(remarks)
        .map(|(support, remarks)| {
            let held = support.fixed & model.space().directions();
            (support.node, [listed(held), remarks])
        })
        .collect();
    for alike in described.chunk_by(|(_, a), (_, b)| a == b).flat_map(|run| run.chunks(MOST_IDS)) {
        let nodes: Vec<usize> = alike.iter().map(|(node, _)| *node).collect();
        let (_, [held, remarks]) = &alike[0];
        table.row([&node_ids(&nodes, model), held, remarks]);
    }
    table
}

fn listed(directions: Directions) -> String {
    directions.iter().map(|direction| direction.name()).collect::<Vec<_>>().join(", ")
}

fn remarks(support: &Support, model: &Model) -> String {
    let mut remarks = Vec::new();
    for direction in support.sprung().iter() {
        let stiffness = amounts::numbers(
            &[support.springs[direction.index()]],
            direction.stiffness_dimension(),
            model,
        );
        remarks.push(format!("a spring of {stiffness} in {direction}"));
    }
    for direction in support.one_way().iter() {
        let sign = if support.only_positive.contains(direction) { '≥' } else { '≤' };
        remarks.push(format!("lifts off unless {} {sign} 0", direction.force_name()));
    }
    if let Some(axes) = support.axes {
        let [x, y, _] = axes.0.map(|axis| axis.map(|part| display::number(part, 1.0)).join(", "));
        remarks.push(format!("in its own axes, x = ({x}) and y = ({y})"));
    }
    remarks.join("; ")
}

fn constraints(model: &Model) -> Table {
    let mut table = Table::default().text("type").text("nodes, of which the first leads");
    for constraint in model.constraints() {
        let tie = match constraint.tie {
            Tie::Equal(directions) => format!("equal in {}", listed(directions)),
            Tie::Diaphragm => "diaphragm".to_owned(),
            _ => "rigid".to_owned(),
        };
        table.row([tie, node_ids(&constraint.nodes, model)]);
    }
    table
}

fn masses(model: &Model) -> Table {
    let [mass, inertia] =
        [Dimension::MASS, Dimension::MOMENT_OF_INERTIA].map(|it| Handbook::of(it, model));
    let turns = model.masses().iter().any(|it| it.inertia != [0.0; 3]);
    let headings =
        ["Ix", "Iy", "Iz"].into_iter().filter(|_| turns).map(|name| inertia.heading(name));
    let mut table =
        headings.fold(Table::default().text("node").number(mass.heading("m")), Table::number);
    for it in model.masses() {
        let cells = [words::name(model.node_at(it.node).id()), mass.number(it.mass)];
        table.row(cells.into_iter().chain(it.inertia.map(|value| inertia.number(value))));
    }
    table
}
