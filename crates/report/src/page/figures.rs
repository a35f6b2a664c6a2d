//! Chooses the figures of a report. A frame in space gets its elevations and plans.

use gusset_core::{Dimension, Model, Quantity};

use super::MOST_DRAWN;
use crate::figure::{self, Figure, Labelled, MOST_SHAPES, Plane, PlotOptions, Show};
use crate::loading::Loading;
use crate::scales::largest;
use crate::selection::Selection;

/// A model in space of no more elements than this reads well whole.
const FEW_ELEMENTS: usize = 12;
/// Planes are drawn if they hold at least this fraction of the elements.
const LEAST_COVERED: f64 = 0.7;
/// With more elements than this, a plane fills a page, and the members' axes hide one another.
pub(super) const MANY_ELEMENTS: usize = 150;
/// The most planes across one axis that are drawn, without and with so many elements.
const MOST_PLANES: usize = 4;
const MOST_LARGE_PLANES: usize = 2;
/// The most that are searched for those.
const MOST_SEARCHED: usize = 40;
/// A plane is not drawn for a result that stays below this fraction of its greatest anywhere.
pub(super) const NEGLIGIBLE: f64 = 0.02;

pub(super) struct Picture {
    pub svg: String,
    /// Whether it goes on paper too.
    pub is_printed: bool,
}

impl Picture {
    pub fn printed(svg: String) -> Self {
        Self { svg, is_printed: true }
    }
}

/// How much of a set of results to draw.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Detail {
    /// Its planes too, on paper as well.
    Full,
    /// Its planes, for the screen. Paper has those of the envelopes.
    OnScreen,
    /// Only the loads, the shape and the axial forces of a model that has planes. The viewer has the rest.
    Whole,
}

/// Draws one model.
pub(super) struct Gallery<'m> {
    model: &'m Model,
    options: PlotOptions,
    /// Those across each axis. All are empty unless they make the model easier to read.
    planes: [Vec<Plane>; 3],
    /// How many of those across one axis are drawn.
    pub most_planes: usize,
    /// Whether every element lies in one of them.
    are_planes_enough: bool,
}

impl<'m> Gallery<'m> {
    pub fn new(model: &'m Model, flip: bool) -> Self {
        let count = model.elements().len();
        let is_sliced =
            !model.space().is_plane() && (FEW_ELEMENTS + 1..=MOST_DRAWN).contains(&count);
        let mut planes = [0, 1, 2]
            .map(|axis| if is_sliced { Plane::all_across(axis, model) } else { Vec::new() });
        planes.iter_mut().filter(|it| it.len() > MOST_SEARCHED).for_each(Vec::clear);
        let in_planes = model
            .elements()
            .filter(|element| planes.iter().flatten().any(|it| it.holds(*element, model)));
        let covered = in_planes.count();
        if (covered as f64) < LEAST_COVERED * count as f64 {
            planes = Default::default();
        }
        let most_planes = if count > MANY_ELEMENTS { MOST_LARGE_PLANES } else { MOST_PLANES };
        Self {
            model,
            options: PlotOptions { flip, ..PlotOptions::default() },
            planes,
            most_planes,
            are_planes_enough: covered == count,
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.model.elements().len() <= MOST_DRAWN
    }

    pub fn has_planes(&self) -> bool {
        self.planes.iter().any(|planes| !planes.is_empty())
    }

    pub fn leaves_out_planes(&self) -> bool {
        self.planes.iter().any(|planes| planes.len() > self.most_planes)
    }

    fn in_plane(&self, plane: Plane, labels: &[Labelled]) -> PlotOptions {
        PlotOptions {
            plane: Some(plane),
            labels: Some(labels.to_vec()),
            is_compact: true,
            ..self.options.clone()
        }
    }

    /// The whole structure, with its ids and dimensions if they have room.
    pub fn of_structure(&self) -> Vec<Picture> {
        let figure = self
            .is_drawn()
            .then(|| figure::of_model(self.model, &Loading::none(self.model), &self.options));
        figure.into_iter().flatten().map(|figure| Picture::printed(figure.svg())).collect()
    }

    /// The members' axes, and their ids plane by plane.
    pub fn of_members(&self) -> Vec<Picture> {
        let (model, unloaded, mut figures) = (self.model, Loading::none(self.model), Vec::new());
        let bends = model.elements().len() <= MANY_ELEMENTS
            && model.elements().any(|it| {
                it.local_directions(0).iter().any(|d| d.is_rotation()) && it.station(0.0).is_some()
            });
        figures.extend(bends.then(|| figure::of_axes(model, &self.options)));
        let labels = [Labelled::Nodes, Labelled::Members, Labelled::Values, Labelled::Dimensions];
        for planes in &self.planes {
            // The first and the last, and some evenly between.
            let step = |at: usize| {
                at * (planes.len() - 1) / (self.most_planes - 1).min(planes.len() - 1).max(1)
            };
            let chosen = (0..planes.len().min(self.most_planes)).map(|at| planes[step(at)]);
            figures.extend(
                chosen.map(|it| figure::of_model(model, &unloaded, &self.in_plane(it, &labels))),
            );
        }
        figures.into_iter().flatten().map(|figure| Picture::printed(figure.svg())).collect()
    }

    /// The loads alone, for a page that shows the ids elsewhere.
    pub fn of_loads(&self, loading: &Loading<'m>) -> Option<Picture> {
        let is_compact = self.model.elements().len() > FEW_ELEMENTS;
        let options = PlotOptions {
            labels: Some(vec![Labelled::Values]),
            is_compact,
            ..self.options.clone()
        };
        let figure = self.is_drawn().then(|| figure::of_model(self.model, loading, &options))?;
        Some(Picture::printed(figure.ok()?.called("Loads").svg()))
    }

    /// The loads, the deflected shape, the reactions, each force and each plugin's own result.
    pub fn of_results(&self, selection: &Selection<'m>, detail: Detail) -> Vec<Picture> {
        if !self.is_drawn() {
            return Vec::new();
        }
        let has_loads = !selection.is_peak() && !selection.is_envelope;
        let mut pictures =
            Vec::from_iter(has_loads.then(|| self.of_loads(&selection.loading)).flatten());
        let is_sliced = self.has_planes() && detail != Detail::Whole;
        let mut shows = shows(selection);
        let mut in_planes = vec![Show::Axial, Show::Shear, Show::Moment];
        if self.has_planes() && detail == Detail::Whole {
            shows.retain(|show| [Show::Deformed, Show::Axial].contains(show));
        } else if self.has_planes() && self.are_planes_enough {
            let across = [
                Quantity::VY,
                Quantity::VZ,
                Quantity::MY,
                Quantity::MZ,
                Quantity::DY,
                Quantity::DZ,
            ];
            shows
                .retain(|show| across.iter().all(|it| *show != Show::Quantity(it.name.to_owned())));
        }
        if is_sliced && selection.is_envelope {
            // Seen whole, several shapes or ranges of reactions are a tangle.
            shows.retain(|show| ![Show::Deformed, Show::Reactions].contains(show));
            in_planes.splice(..0, (!self.leaves_out_planes()).then_some(Show::Reactions));
        }
        let draw = |show: &Show, options: &PlotOptions| {
            figure::of_results(selection, show, options).ok().filter(|figure| !figure.is_blank)
        };
        let torque = Show::Quantity(Quantity::T.name.to_owned());
        for show in &shows {
            let Some(figure) = draw(show, &self.options) else { continue };
            let is_slight = *show == torque
                && draw(&Show::Moment, &self.options)
                    .is_some_and(|moment| figure.peak < NEGLIGIBLE * moment.peak);
            let is_outline = matches!(show, Show::Deformed | Show::Reactions);
            let is_printed = *show != Show::Slope
                && !is_slight
                && (is_outline || detail == Detail::Full || !self.has_planes());
            pictures.push(Picture { svg: figure.svg(), is_printed });
        }
        for show in in_planes.iter().filter(|_| is_sliced) {
            let across = |planes: &Vec<Plane>| -> Vec<Figure<'m>> {
                planes
                    .iter()
                    .filter_map(|it| draw(show, &self.in_plane(*it, &[Labelled::Values])))
                    .collect()
            };
            let by_axis = self.planes.each_ref().map(across);
            let least = NEGLIGIBLE * largest(by_axis.iter().flatten().map(|figure| figure.peak));
            let figures =
                by_axis.into_iter().flat_map(|figures| greatest(figures, least, self.most_planes));
            pictures.extend(
                figures.map(|it| Picture { svg: it.svg(), is_printed: detail == Detail::Full }),
            );
        }
        pictures
    }
}

/// The few that show the greatest values, in their own order.
fn greatest(figures: Vec<Figure<'_>>, least: f64, most: usize) -> Vec<Figure<'_>> {
    let mut ranked: Vec<(usize, Figure<'_>)> = figures.into_iter().enumerate().collect();
    ranked.retain(|(_, figure)| figure.peak >= least);
    ranked.sort_by(|(_, a), (_, b)| b.peak.total_cmp(&a.peak));
    ranked.truncate(most);
    ranked.sort_by_key(|(position, _)| *position);
    ranked.into_iter().map(|(_, figure)| figure).collect()
}

/// What there is to show of the whole model.
fn shows(selection: &Selection<'_>) -> Vec<Show> {
    let is_plane = selection.model.space().is_plane();
    let has_shapes = !selection.envelope.has_pattern_loads()
        && selection.envelope.members().len() <= MOST_SHAPES;
    let of_members =
        figure::quantities(selection).into_iter().filter_map(|quantity| match quantity {
            _ if quantity.name == Quantity::AXIAL.name => Some(Show::Axial),
            Quantity::N | Quantity::STRESS => None,
            // The range of each member's deflection stands in for shapes that cannot be drawn.
            Quantity::DY | Quantity::DZ if !has_shapes => {
                Some(Show::Quantity(quantity.name.to_owned()))
            }
            Quantity { dimension: Dimension::LENGTH, .. } => None,
            Quantity::VY if is_plane => Some(Show::Shear),
            Quantity::MZ if is_plane => Some(Show::Moment),
            Quantity::SLOPE_Y => Some(Show::Slope).filter(|_| is_plane && !selection.is_envelope),
            Quantity::SLOPE_Z => None,
            _ => Some(Show::Quantity(quantity.name.to_owned())),
        });
    has_shapes
        .then_some(Show::Deformed)
        .into_iter()
        .chain([Show::Reactions])
        .chain(of_members)
        .collect()
}
