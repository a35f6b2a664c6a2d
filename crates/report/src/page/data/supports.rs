//! What each support is, which `assets/supports.js` draws.

use gusset_core::vector::Axes;
use gusset_core::{Direction, Directions, ElementRef, Model, Space, Support};
use gusset_io::display::Shown;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Packed, Palette, amount};
use crate::words;

/// The textbook's symbol for the directions that a support fixes.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Form {
    Fixed,
    Pinned,
    /// It holds one translation.
    Roller,
    /// It holds one translation, and every rotation.
    Guide,
    /// A link for each translation that it holds, which may be none.
    Links,
}

impl Form {
    fn of(support: &Support, model: &Model) -> Self {
        let (space, directions) = (model.space(), model.node_at(support.node).directions());
        let translations = support.fixed & space.translations();
        let turns = directions & Directions::ROTATIONS;
        let is_clamped = !turns.is_empty() && support.fixed & turns == turns;
        let only_ux = Directions::from(Direction::Ux);
        // Textbooks end a chain of springs or bars at a wall.
        let ends_chain =
            space == Space::Line && directions == only_ux && translations.contains(Direction::Ux);
        let only = translations.iter().next().filter(|_| translations.len() == 1);
        let rolls = only.is_some_and(|only| space.is_plane() || only.axis() == model.up());
        match (translations == space.translations(), is_clamped) {
            _ if ends_chain => Self::Fixed,
            (true, true) => Self::Fixed,
            (true, false) => Self::Pinned,
            (false, true) if rolls => Self::Guide,
            (false, false) if rolls => Self::Roller,
            (false, _) => Self::Links,
        }
    }
}

/// Its springs, the signs of its one-way reactions, and whether its axes are skew.
fn particulars(support: &Support, model: &Model) -> Vec<String> {
    let springs = support.sprung().iter().map(|direction| {
        let shown = Shown::of(direction.stiffness_dimension(), model);
        format!("{direction} spring {}", amount(support.springs[direction.index()], &shown))
    });
    let signs = support.one_way().iter().map(|direction| {
        let sign = if support.only_positive.contains(direction) { '≥' } else { '≤' };
        format!("{} {sign} 0", direction.force_name())
    });
    let skew = support.axes.map(|Axes([x, ..])| match model.space().is_plane() {
        true => format!("axes turned {}°", words::brief(x[1].atan2(x[0]).to_degrees())),
        false => "skew axes".to_owned(),
    });
    springs.chain(signs).chain(skew).collect()
}

fn described(support: &Support, model: &Model) -> Value {
    let form = Form::of(support, model);
    let turns = model.node_at(support.node).directions() & Directions::ROTATIONS;
    let fixed = support.fixed & (model.space().translations() | turns);
    let holds_turning = !(fixed & turns).is_empty() && ![Form::Fixed, Form::Guide].contains(&form);
    let axes_of = |directions: Directions| -> Vec<usize> {
        (directions & Directions::TRANSLATIONS).iter().map(Direction::axis).collect()
    };
    let pushes = Directions::TRANSLATIONS.iter().map(|direction| {
        i8::from(support.only_positive.contains(direction))
            - i8::from(support.only_negative.contains(direction))
    });
    let names: Vec<&str> = fixed.iter().map(Direction::name).collect();
    let holds = (!names.is_empty()).then(|| format!("holds {}", names.join(" ")));
    let is_plain = form != Form::Links && !holds_turning;
    let with_particulars = |first: Option<String>| {
        first.into_iter().chain(particulars(support, model)).collect::<Vec<_>>().join("; ")
    };
    json!({
        "form": form,
        "axes": support.axes.unwrap_or(Axes::GLOBAL).0,
        "held": axes_of(fixed),
        "holdsTurning": holds_turning,
        "springs": axes_of(support.sprung()),
        "hasTurningSpring": !(support.sprung() & Directions::ROTATIONS).is_empty(),
        "pushes": pushes.collect::<Vec<_>>(),
        "isOneWay": !support.one_way().is_empty(),
        "caption": with_particulars(holds.clone().filter(|_| !is_plain)),
        "words": with_particulars(holds),
    })
}

/// The supports of nodes, and the members that lie on an elastic foundation.
pub(super) fn of(model: &Model) -> Value {
    let supports = model.supports().iter();
    let nodes: Vec<usize> = supports.clone().map(|support| support.node).collect();
    let Palette { distinct, of } = supports.map(|support| described(support, model)).collect();
    let bedded = model.elements().filter(|element| element.is_grounded()).map(ElementRef::index);
    json!({
        "nodes": Packed::indices(&nodes),
        "distinct": distinct,
        "of": Packed::indices(&of),
        "bedded": Packed::indices(&bedded.collect::<Vec<_>>()),
    })
}
