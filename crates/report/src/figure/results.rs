//! Puts a figure of results together.

use std::collections::BTreeSet;

use gusset_core::{Diagnostic, Dimension, Directions, ElementLoad, ElementRef, Quantity};
use gusset_io::display::Shown;

use super::diagram::Diagrams;
use super::scene::{Purpose, Scene};
use super::style::Colour;
use super::values::Values;
use super::{Figure, Labelled, PlotOptions, Show, deformed, reactions, spectrum, supports};
use crate::selection::Selection;
use crate::{results, words};

pub(crate) fn of_results<'m>(
    selection: &Selection<'m>,
    show: &Show,
    options: &PlotOptions,
) -> Result<Figure<'m>, Diagnostic> {
    let (model, caption) = (selection.model, selection.caption());
    let caption = caption.as_deref();
    // Reactions need labels as loads do.
    let purpose = if *show == Show::Reactions { Purpose::Model } else { Purpose::Results };
    let mut scene = Scene::new(model, options, purpose)?;
    scene.find_slack(selection.responses());
    scene.mark_lifted(selection.responses());
    note_theory(&mut scene, selection, show);
    let (subject, dimension, names) = match show {
        Show::Deformed if selection.is_peak() => {
            spectrum::peak_displacements(&mut scene, selection.responses()[0]);
            return Ok(Figure::new(scene, "Displacements", caption, false));
        }
        Show::Deformed if selection.envelope.has_pattern_loads() => {
            let message = "an envelope of pattern loads has no one deflected shape";
            return Err(Diagnostic::new("unknown-figure", message)
                .with_hint("`dy` and `dz` show the range of each member's deflection"));
        }
        Show::Deformed => {
            deformed::draw(&mut scene, selection, options.scale);
            return Ok(Figure::new(scene, "Deflected shape", caption, false));
        }
        Show::Reactions => return Ok(of_reactions(scene, selection, options)),
        Show::Axial => {
            ("Axial force", Dimension::FORCE, vec![Quantity::AXIAL.name, Quantity::N.name])
        }
        Show::Shear => ("Shear", Dimension::FORCE, vec![Quantity::VY.name, Quantity::VZ.name]),
        Show::Moment => ("Moment", Dimension::MOMENT, vec![Quantity::MZ.name, Quantity::MY.name]),
        Show::Slope => {
            ("Slope", Dimension::ROTATION, vec![Quantity::SLOPE_Y.name, Quantity::SLOPE_Z.name])
        }
        Show::Quantity(name) => {
            let quantity = drawable(selection, name)?;
            (quantity.name, quantity.dimension, vec![quantity.name])
        }
    };
    if selection.envelope.has_pattern_loads() {
        scene.canvas.note(None, "Pattern loads are arranged to be worst at each place");
        if dimension == Dimension::STRESS {
            scene.canvas.note(None, "Stresses along members are safe bounds");
        }
    }
    let mut diagrams = Diagrams::new(&scene, selection, &names, options.flip);
    let values = Values::new(&scene, selection, &names);
    if !matches!(show, Show::Quantity(_) | Show::Axial) {
        diagrams = diagrams.within_plane(&mut scene);
    }
    if !values.is_empty() && (scene.is_dense || !model.space().is_plane()) {
        // Colour tells a constant force well enough, and leaves a crowded figure readable.
        diagrams.keep_varying();
    }
    diagrams.draw(&mut scene);
    diagrams.explain(&mut scene);
    supports::draw(&mut scene, Colour::NOTE, false);
    match values.is_empty() {
        true => scene.structure(Colour::INK.pen(0.8 * scene.weight())),
        false => values.draw(&mut scene, &diagrams.elements()),
    }
    scene.joints(Colour::INK);
    scene.label_nodes();
    scene.label_elements();
    let is_blank = values.is_empty() && diagrams.is_empty();
    if is_blank {
        let why = if diagrams.are_given {
            "It is zero in every element"
        } else {
            "No element of this model gives it"
        };
        scene.canvas.note(None, why);
    }
    if names.iter().any(|name| BENDING_RESULTS.contains(name))
        && leaves_out_bending(&scene, selection)
    {
        scene.canvas.note(
            None,
            "Loads across truss members go straight to their nodes: their bending is left out",
        );
    }
    let figure =
        Figure::new(scene, &Shown::of(dimension, model).heading(subject), caption, is_blank);
    Ok(Figure { peak: diagrams.peak().max(values.peak()), ..figure })
}

fn of_reactions<'m>(
    mut scene: Scene<'m>,
    selection: &Selection<'m>,
    options: &PlotOptions,
) -> Figure<'m> {
    for element in scene.elements() {
        scene.element_in_place(element, Colour::GHOST.pen(scene.weight()), 0.08);
    }
    scene.joints(Colour::NOTE);
    let is_blank = !reactions::draw(&mut scene, selection);
    if options.labels.is_none() {
        scene.set_labels(&[Labelled::Values]);
        for support in if scene.is_dense { Vec::new() } else { scene.supports() } {
            scene.label_node(scene.model.node_at(support.node));
        }
    }
    scene.label_nodes();
    scene.label_elements();
    Figure::new(scene, "Reactions", selection.caption().as_deref(), is_blank)
}

/// Says below a figure what its results are, where that is not linear statics.
fn note_theory(scene: &mut Scene<'_>, selection: &Selection<'_>, show: &Show) {
    let solution = selection.responses()[0].solution();
    if selection.is_peak() {
        scene.canvas.note(None, "Peaks have either sign, and do not occur together");
    } else if selection.envelope.has_spectra() && *show == Show::Deformed {
        scene.canvas.note(None, "Static parts only: the peaks of a spectrum make no shape");
    } else if selection.envelope.has_spectra() {
        scene.canvas.note(None, "It includes ± the peaks of the spectra");
    }
    if !selection.is_envelope && selection.responses()[0].has_pattern_loads() {
        scene.canvas.note(
            None,
            "It has all of each pattern load. Only an envelope finds the worst arrangements",
        );
    }
    let is_affected =
        solution.is_second_order() || selection.is_peak() || selection.envelope.has_spectra();
    if let Some(count) = solution.divisions().filter(|_| is_affected) {
        scene.canvas.note(None, words::divisions(count));
    }
}

const BENDING_RESULTS: [&str; 4] =
    [Quantity::VY.name, Quantity::VZ.name, Quantity::MY.name, Quantity::MZ.name];

/// Whether a member that does not bend has a load along it, or its own weight.
fn leaves_out_bending(scene: &Scene<'_>, selection: &Selection<'_>) -> bool {
    let is_bar = |element: &ElementRef<'_>| {
        element.body().length().is_some()
            && (element.local_directions(0) & Directions::BENDING).is_empty()
    };
    let acts = |(case, load): (usize, &ElementLoad)| {
        let is_strain = matches!(load, ElementLoad::Thermal { .. } | ElementLoad::Misfit(_));
        !is_strain && selection.responses().iter().any(|response| response.factor(case).is_some())
    };
    scene.elements().into_iter().filter(is_bar).any(|bar| bar.loads().any(acts))
}

/// The diagrams and single values that the model's elements give, in order of first appearance.
pub(crate) fn quantities(selection: &Selection<'_>) -> Vec<Quantity> {
    let (mut kinds, mut found) = (BTreeSet::new(), Vec::<Quantity>::new());
    for element in selection.model.elements().filter(|element| kinds.insert(element.kind().name)) {
        let result = selection.envelope.members()[0].element(element);
        let values = result.values().iter().map(|value| value.0);
        for quantity in values.chain(result.diagrams().iter().map(|diagram| diagram.0)) {
            if quantity != Quantity::SLACK && found.iter().all(|other| other.name != quantity.name)
            {
                found.push(quantity);
            }
        }
    }
    found
}

fn drawable(selection: &Selection<'_>, name: &str) -> Result<Quantity, Diagnostic> {
    let model = selection.model;
    let mut kinds = BTreeSet::new();
    let listed = model.elements().map(|element| element.kind()).filter(|k| kinds.insert(k.name));
    let mut known = quantities(selection);
    known.extend(listed.flat_map(|kind| kind.results));
    let quantity =
        known.iter().copied().find(|quantity| quantity.name == name).ok_or_else(|| {
            let figures = [
                "model",
                "deformed",
                "axial",
                "shear",
                "moment",
                "slope",
                "reactions",
                "axes",
                "buckling",
                "mode",
            ];
            let mut seen = BTreeSet::new();
            let names = figures.into_iter().chain(known.iter().map(|quantity| quantity.name));
            let names: Vec<&str> = names.filter(|name| seen.insert(*name)).collect();
            Diagnostic::unknown("unknown-figure", "figure", name, names)
        })?;
    let mut given =
        model.elements().map(|element| selection.envelope.members()[0].element(element));
    if given.any(|result| results::range(&result, name, &selection.scales).is_some()) {
        return Ok(quantity);
    }
    Err(Diagnostic::new("unknown-figure", format!("no element of this model gives `{name}`"))
        .with_hint(format!("`{name}` is: {}", quantity.summary)))
}
