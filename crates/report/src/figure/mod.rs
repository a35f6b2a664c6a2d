//! SVG figures of a model and its results.

mod canvas;
mod codes;
mod curve;
mod deformed;
mod diagram;
mod joints;
mod labels;
mod loads;
mod marks;
mod masses;
mod modes;
mod one_way;
mod point;
mod scene;
mod spectrum;
mod springs;
mod style;
mod supports;
mod symbols;
mod values;
mod view;

use std::collections::BTreeSet;
use std::io::Write;
use std::num::NonZeroUsize;

use gusset_core::{
    Diagnostic, Dimension, Directions, ElementLoad, ElementRef, Model, Quantity, Solution,
};
use gusset_io::display;

use crate::loading::Loading;
use crate::selection::Selection;
use crate::{Error, results, words};
pub(crate) use codes::{Motion, of_code_numbers};
use diagram::Diagrams;
pub(crate) use modes::of_shape;
pub use modes::{plot_buckling, plot_mode};
use scene::Scene;
pub(crate) use spectrum::of_spectrum;
use style::Colour;
use values::Values;
pub(crate) use view::position_along;

/// What a figure of results shows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Show {
    /// The deflected shape.
    #[default]
    Deformed,
    /// The axial force, with tension and compression in different colours.
    Axial,
    /// The shear: `Vy`, and in space also `Vz`.
    Shear,
    /// The bending moment: `Mz`, and in space also `My`.
    Moment,
    /// The slope of the deflected axis: `slope_y`, and in space also `slope_z`.
    Slope,
    /// The result that the model's kinds call by this name, such as `T` or `sigma`.
    Quantity(String),
}

/// The choices of [`plot`], [`plot_model`], [`plot_buckling`] and [`plot_mode`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlotOptions {
    /// The case, combination, spectrum or envelope. The default is the first that has results.
    pub case: Option<String>,
    /// Shows the envelope of the combinations instead of one case. Any `case` then names an envelope.
    pub envelope: bool,
    /// Draws moments on the compression side instead of the tension side.
    pub flip: bool,
    /// The factor on displacements. The default makes the largest one plain to see. On a buckled
    /// shape or a mode, which has no size of its own, it multiplies that default.
    pub scale: Option<f64>,
    /// The azimuth and elevation, in degrees, from which a model in space is seen. At `[0, 0]`
    /// the reader faces the x axis, with x to the right.
    pub view: Option<[f64; 2]>,
    /// Which buckled shape or natural mode, counting from 1. The default is the lowest.
    pub mode: Option<NonZeroUsize>,
}

impl PlotOptions {
    fn scene<'m>(&self, model: &'m Model) -> Scene<'m> {
        // No round angle, so that the bars of a regular lattice do not hide one another.
        Scene::new(model, self.view.unwrap_or([34.0, 26.0]))
    }

    fn mode_position(&self) -> usize {
        self.mode.map_or(0, |number| number.get() - 1)
    }

    fn check(&self) -> Result<(), Diagnostic> {
        if self.scale.is_some_and(|scale| !(scale > 0.0 && scale.is_finite())) {
            return Err(Diagnostic::invalid("the scale must be a positive number"));
        }
        match self.view.iter().flatten().all(|angle| angle.is_finite()) {
            true => Ok(()),
            false => Err(Diagnostic::invalid("the angles of the view must be finite")),
        }
    }
}

/// Writes an SVG figure of a model with its supports, ids and the loads of one case. The model
/// need not be stable.
pub fn plot_model(model: &Model, options: &PlotOptions, out: &mut dyn Write) -> Result<(), Error> {
    options.check()?;
    let name = options.case.as_deref();
    let own_name = name.map(|name| model.result_name(name).unwrap_or(name));
    let names_envelope = model.envelopes().iter().any(|it| Some(it.name.as_str()) == own_name);
    let loading = match Loading::named(model, own_name) {
        Ok(loading) if !options.envelope => loading,
        Err(fault) if !names_envelope => return Err(fault.into()),
        _ => Loading::none(model),
    };
    Ok(out.write_all(of_model(model, &loading, options).titled(model).as_bytes())?)
}

/// Writes an SVG figure of results.
pub fn plot(
    solution: &Solution<'_>,
    show: &Show,
    options: &PlotOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    options.check()?;
    let selection = match options.envelope {
        true => Selection::envelope(solution, options.case.as_deref())?,
        false => Selection::named(solution, options.case.as_deref())?,
    };
    let figure = of_results(&selection, show, options)?;
    Ok(out.write_all(figure.titled(solution.model()).as_bytes())?)
}

/// A drawing that lacks only its heading.
pub(crate) struct Figure<'m> {
    scene: Scene<'m>,
    heading: String,
    /// Whether the result it was to show is zero everywhere.
    pub is_blank: bool,
}

impl<'m> Figure<'m> {
    fn new(mut scene: Scene<'m>, subject: &str, caption: Option<&str>, is_blank: bool) -> Self {
        if !scene.model.space().is_plane() {
            scene.axes();
        }
        let heading = caption.map_or(subject.to_owned(), |caption| format!("{subject}, {caption}"));
        Self { scene, heading, is_blank }
    }

    /// The SVG, for a page that gives the model's title itself.
    pub fn svg(self) -> String {
        self.scene.canvas.finish(&self.heading)
    }

    fn titled(mut self, model: &Model) -> String {
        if !model.title().is_empty() {
            self.heading = format!("{} — {}", words::shortened(model.title(), 80), self.heading);
        }
        self.svg()
    }
}

pub(crate) fn of_model<'m>(
    model: &'m Model,
    loading: &Loading<'m>,
    options: &PlotOptions,
) -> Figure<'m> {
    let mut scene = options.scene(model);
    let colour = if scene.is_dense { Colour::NOTE } else { Colour::INK };
    supports::draw(&mut scene, Colour::INK, true);
    masses::draw(&mut scene);
    scene.structure(colour.pen(scene.weight()));
    scene.mark_one_way_parts();
    scene.joints(Colour::INK);
    scene.mark_directions();
    loads::draw(&mut scene, loading);
    scene.label_nodes();
    scene.label_elements();
    if model.space().is_plane() {
        scene.axes();
    }
    Figure::new(scene, "Model", loading.caption.as_deref(), false)
}

pub(crate) fn of_mechanism<'m>(model: &'m Model, motion: &[[f64; 6]]) -> Figure<'m> {
    let mut scene = PlotOptions::default().scene(model);
    deformed::mechanism(&mut scene, motion);
    Figure::new(scene, "Mechanism", None, false)
}

pub(crate) fn of_results<'m>(
    selection: &Selection<'m>,
    show: &Show,
    options: &PlotOptions,
) -> Result<Figure<'m>, Diagnostic> {
    let (model, caption) = (selection.model, selection.caption());
    let caption = caption.as_deref();
    let mut scene = options.scene(model);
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
    let is_blank = values.is_empty() && diagrams.is_empty();
    if is_blank {
        let why = if diagrams.are_given {
            "It is zero in every element"
        } else {
            "No element of this model gives it"
        };
        scene.canvas.note(None, why);
    }
    if names.iter().any(|name| BENDING_RESULTS.contains(name)) && leaves_out_bending(selection) {
        scene.canvas.note(
            None,
            "Loads across truss members go straight to their nodes: their bending is left out",
        );
    }
    Ok(Figure::new(scene, &display::heading(subject, dimension, model), caption, is_blank))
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
    let is_affected =
        solution.is_second_order() || selection.is_peak() || selection.envelope.has_spectra();
    if let Some(count) = solution.divisions().filter(|_| is_affected) {
        scene.canvas.note(None, words::divisions(count));
    }
}

const BENDING_RESULTS: [&str; 4] =
    [Quantity::VY.name, Quantity::VZ.name, Quantity::MY.name, Quantity::MZ.name];

/// Whether a member that does not bend has a load along it, or its own weight.
fn leaves_out_bending(selection: &Selection<'_>) -> bool {
    let is_bar = |element: &ElementRef<'_>| {
        element.body().length().is_some()
            && (element.local_directions(0) & Directions::BENDING).is_empty()
    };
    let acts = |(case, load): (usize, &ElementLoad)| {
        let is_strain = matches!(load, ElementLoad::Thermal { .. } | ElementLoad::Misfit(_));
        !is_strain && selection.responses().iter().any(|response| response.factor(case).is_some())
    };
    selection.model.elements().filter(is_bar).any(|bar| bar.loads().any(acts))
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
            let figures =
                ["model", "deformed", "axial", "shear", "moment", "slope", "buckling", "mode"];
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
