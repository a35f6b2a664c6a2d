//! SVG figures of a model and its results.

mod arrow;
mod canvas;
mod codes;
mod curve;
mod deformed;
mod diagram;
mod dimensions;
mod excerpt;
mod joints;
mod labels;
mod loads;
mod local_axes;
mod marks;
mod masses;
mod modes;
mod one_way;
mod point;
mod polar;
mod reactions;
mod results;
mod scene;
mod spectrum;
mod springs;
mod style;
mod supports;
mod symbols;
mod values;
mod view;

use std::io::Write;
use std::num::NonZeroUsize;

use gusset_core::{Diagnostic, Model, Solution};

use crate::loading::Loading;
use crate::selection::Selection;
use crate::{Error, words};
pub(crate) use codes::{Motion, of_code_numbers};
pub(crate) use deformed::MOST_SHAPES;
pub use excerpt::Plane;
pub(crate) use loads::add_equivalent;
pub(crate) use modes::of_shape;
pub use modes::{plot_buckling, plot_mode};
pub use polar::plot_modulus;
pub(crate) use results::{of_results, quantities};
use scene::{Purpose, Scene};
pub(crate) use spectrum::of_spectrum;
use style::Colour;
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
    /// The reactions.
    Reactions,
}

/// What a figure can have labels for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labelled {
    /// The ids of nodes.
    Nodes,
    /// The ids of elements.
    Members,
    /// The names of their sections.
    Sections,
    /// The values of loads and results.
    Values,
    /// The distances between nodes.
    Dimensions,
}

/// The choices of [`plot`], [`plot_model`], [`plot_axes`], [`plot_buckling`] and [`plot_mode`].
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
    /// Shows only what lies in this plane, square on unless there is a `view`.
    pub plane: Option<Plane>,
    /// Shows only this storey, counting from 1: its floor, and what stands between that and the one below.
    pub storey: Option<NonZeroUsize>,
    /// Shows only this group.
    pub group: Option<String>,
    /// What to label, which may be nothing. The default is what suits the figure and has room.
    pub labels: Option<Vec<Labelled>>,
    /// Whether it is one of several figures that share a printed page.
    pub(crate) is_compact: bool,
}

impl PlotOptions {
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
    let names_envelope = model
        .envelopes()
        .iter()
        .chain(model.limit_states())
        .any(|it| Some(it.name.as_str()) == own_name);
    let loading = match Loading::named(model, own_name) {
        Ok(loading) if !options.envelope => loading,
        Err(fault) if !names_envelope => return Err(fault.into()),
        _ => Loading::none(model),
    };
    Ok(out.write_all(of_model(model, &loading, options)?.titled(model).as_bytes())?)
}

/// Writes an SVG figure of each member's local axes, with its section as it is turned. The model need
/// not be stable.
pub fn plot_axes(model: &Model, options: &PlotOptions, out: &mut dyn Write) -> Result<(), Error> {
    options.check()?;
    Ok(out.write_all(of_axes(model, options)?.titled(model).as_bytes())?)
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
    /// The largest value that it shows of a member's result, if it is of one.
    pub peak: f64,
}

impl<'m> Figure<'m> {
    fn new(mut scene: Scene<'m>, subject: &str, caption: Option<&str>, is_blank: bool) -> Self {
        if scene.labels(Labelled::Dimensions) {
            dimensions::draw(&mut scene);
        }
        // The heading of a small elevation says how it lies.
        if !(scene.model.space().is_plane() || scene.is_flat && scene.is_compact) {
            scene.axes();
        }
        let parts = [subject, &scene.excerpt.name, caption.unwrap_or_default()];
        let heading =
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ");
        Self { scene, heading, is_blank, peak: 0.0 }
    }

    /// Gives it another subject than "Model".
    pub fn called(mut self, subject: &str) -> Self {
        self.heading = self.heading.replacen("Model", subject, 1);
        self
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
) -> Result<Figure<'m>, Diagnostic> {
    let mut scene = Scene::new(model, options, Purpose::Model)?;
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
    if model.space().is_plane() && !scene.is_compact {
        scene.axes();
    }
    Ok(Figure::new(scene, "Model", loading.caption.as_deref(), false))
}

pub(crate) fn of_axes<'m>(
    model: &'m Model,
    options: &PlotOptions,
) -> Result<Figure<'m>, Diagnostic> {
    let mut scene = Scene::new(model, options, Purpose::Axes)?;
    supports::draw(&mut scene, Colour::GHOST, false);
    scene.structure(Colour::GHOST.pen(0.8 * scene.weight()));
    local_axes::draw(&mut scene);
    scene.label_nodes();
    scene.label_elements();
    Ok(Figure::new(scene, "Local axes and sections", None, false))
}

pub(crate) fn of_mechanism<'m>(model: &'m Model, motion: &[[f64; 6]]) -> Figure<'m> {
    let mut scene = Scene::whole(model, Purpose::Results);
    deformed::mechanism(&mut scene, motion);
    Figure::new(scene, "Mechanism", None, false)
}
