//! A buckled shape or a mode shape with its name, and the motion of a member between its nodes.

use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{
    Body, BucklingLoad, Direction, ElementRef, ElementResult, MassModel, NaturalMode, NaturalModes,
    Quantity, Response,
};

use crate::loading::Loading;
use crate::scales::largest;
use crate::words;

/// The results that give a member's displacement along each of its local axes.
pub(crate) const DISPLACEMENTS: [Quantity; 3] = [Quantity::DX, Quantity::DY, Quantity::DZ];

/// A motion whose size means nothing.
pub(crate) struct Shape<'s> {
    pub motion: Response<'s>,
    /// The load under which it buckles or vibrates.
    pub load: Option<Response<'s>>,
    /// "Mode 2, 4.1 Hz, period 0.2439 s".
    pub heading: String,
    /// What it assumes.
    pub notes: Vec<String>,
    /// Whether the forces of its motion mean anything.
    pub has_forces: bool,
}

impl<'s> Shape<'s> {
    /// The mode at this `position` under a load.
    pub fn buckled(
        load: &BucklingLoad<'s>,
        position: usize,
        divisions: Option<usize>,
    ) -> Option<Self> {
        let mode = load.modes.get(position)?;
        let mut heading =
            format!("Buckled shape {}, factor {}", position + 1, words::brief(mode.factor));
        if let Some(caption) = Loading::of(load.reference).caption {
            heading += &format!(" on {caption}");
        }
        let notes = ["Flexural buckling only".to_owned()].into_iter();
        Some(Self {
            motion: mode.shape,
            load: Some(load.reference),
            heading,
            notes: notes.chain(divisions.map(words::divisions)).collect(),
            has_forces: false,
        })
    }

    /// The natural mode at this `position`.
    pub fn of_mode(modes: &'s NaturalModes<'_>, position: usize) -> Option<Self> {
        let mode = modes.modes().nth(position)?;
        let mut notes = Vec::from_iter(modes.divisions().map(words::divisions));
        if modes.mass_model() == MassModel::Lumped {
            notes.push("The members' mass is lumped".to_owned());
        }
        match modes.preload() {
            Some(load) => {
                let caption = Loading::of(load).caption.unwrap_or_else(|| "the loads".to_owned());
                notes.push(format!("Preloaded by {caption}"));
            }
            None if modes.model().has_one_way_parts() => {
                notes.push("One-way parts count as acting both ways".to_owned());
            }
            None => {}
        }
        let heading = format!("Mode {}, {}", position + 1, frequency_and_period(&mode));
        Some(Self { motion: mode.shape, load: modes.preload(), heading, notes, has_forces: true })
    }
}

fn frequency_and_period(mode: &NaturalMode<'_>) -> String {
    match mode.period() {
        Some(period) => {
            format!("{} Hz, period {} s", words::brief(mode.frequency()), words::brief(period))
        }
        None => "0 Hz, a motion that nothing resists".to_owned(),
    }
}

/// Whether a straight line between its displaced nodes would misrepresent an element.
pub(crate) fn is_drawn_curved(element: ElementRef<'_>) -> bool {
    let has_diagrams = element.kind().results.iter().any(|quantity| {
        DISPLACEMENTS.iter().any(|displacement| displacement.name == quantity.name)
    });
    let is_member = element.body().length().is_some() && element.nodes().len() == 2;
    is_member && (has_diagrams || matches!(element.body(), Body::Curve(_)))
}

/// How far the point `x` along a member moves, given its `result` and the motion of its `ends`.
pub(crate) fn motion_along(
    element: ElementRef<'_>,
    result: &ElementResult,
    ends: [Vec3; 2],
    x: f64,
) -> Vec3 {
    let axes = element.station(x).map_or(Axes::GLOBAL, |station| station.axes);
    let fraction = element.body().length().map_or(0.0, |length| x / length);
    // Without a diagram, all that is known is how the ends move.
    let between_ends =
        vector::add(vector::scale(ends[0], 1.0 - fraction), vector::scale(ends[1], fraction));
    axes.to_global(std::array::from_fn(|axis| match result.diagram(DISPLACEMENTS[axis].name) {
        Some(diagram) => diagram.at(x),
        None => axes.to_local(between_ends)[axis],
    }))
}

/// A motion that a drawing of centrelines cannot show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Hidden {
    /// Members twist, or nodes turn.
    Twisting,
    /// Bars stretch between nodes that stay still.
    Stretching,
}

impl Hidden {
    pub fn in_words(self) -> &'static str {
        match self {
            Self::Twisting => "This shape only twists: no centreline moves",
            Self::Stretching => "This shape only stretches members between nodes that stay still",
        }
    }
}

/// Centrelines that move less than this fraction of what twisting or stretching amounts to move by the
/// eigen-solver's round-off.
const STILL: f64 = 1e-5;

impl Shape<'_> {
    /// How much each element moves in a hidden way, as a length: its twist or the turn of its nodes
    /// times its length, or its stretch.
    pub fn hidden_sizes(&self, hidden: Hidden) -> Vec<f64> {
        let (model, mut result) = (self.motion.solution().model(), ElementResult::new());
        let size = |element: ElementRef<'_>| {
            let length = element.body().length().unwrap_or(model.size());
            // T·L/GJ or N·L/EA, which tell of a motion between nodes that stay still.
            let mut deformation = |direction: Direction, rigidity: &str| {
                let rigidity = element.properties().optional(rigidity).filter(|it| *it > 0.0)?;
                self.motion.recover(element, &mut result);
                let at_ends = result.end_forces().map(|end| end.values[direction.index()]);
                self.has_forces.then(|| largest(at_ends) * length / rigidity)
            };
            match hidden {
                Hidden::Stretching => deformation(Direction::Ux, "EA").unwrap_or(0.0),
                Hidden::Twisting => {
                    let turn = |node| vector::norm(vector::split(self.motion.displacement(node)).1);
                    let twist = deformation(Direction::Rx, "GJ").unwrap_or(0.0);
                    length * element.nodes().map(turn).fold(twist, f64::max)
                }
            }
        };
        model.elements().map(size).collect()
    }

    /// What it does instead, if the largest `travel` of any centreline is round-off.
    pub fn hidden(&self, travel: f64) -> Option<Hidden> {
        let [twisting, stretching] =
            [Hidden::Twisting, Hidden::Stretching].map(|hidden| largest(self.hidden_sizes(hidden)));
        let hidden = if twisting > stretching { Hidden::Twisting } else { Hidden::Stretching };
        (travel <= STILL * twisting.max(stretching)).then_some(hidden)
    }
}
