//! The states of one-way elements and supports.

use gusset_core::{Direction, Model, Node, Quantity, Response, ResultPart, ResultRange};

use super::view::View;

/// Whether a result is the yes or no of a one-way element's being slack. A kind that is not one-way
/// may have a number of that name.
#[inline]
pub(super) fn is_slack_flag(range: &ResultRange, model: &Model) -> bool {
    range.name == Quantity::SLACK.name
        && range.part == ResultPart::Single
        && range.dimension == Quantity::SLACK.dimension
        && model.element_at(range.min.entry()).acts().is_some()
}

/// Each node that can lift off, with the directions in which it can, in its support's axes.
pub(super) fn supports(model: &Model) -> impl Iterator<Item = (Node<'_>, Vec<Direction>)> {
    model.supports().iter().filter_map(|support| {
        let node = model.node_at(support.node);
        let directions: Vec<Direction> = support.one_way().iter().collect();
        (!directions.is_empty()).then_some((node, directions))
    })
}

/// Whether a support has lifted off, under one response.
#[derive(Clone, Copy)]
pub(super) struct Lift<'s> {
    pub is_lifted: bool,
    pub response: Response<'s>,
}

/// The least and the greatest of a support's states in a view: whether it always lifts off, and
/// whether it ever does.
pub(super) struct LiftRange<'s> {
    pub min: Lift<'s>,
    pub max: Lift<'s>,
}

impl<'s> LiftRange<'s> {
    pub fn of(view: &View<'s>, node: Node<'_>, direction: Direction) -> Self {
        let responses = view.envelope.responses();
        let under = |response: &Response<'s>| Lift {
            is_lifted: response.lifted(node).contains(direction),
            response: *response,
        };
        let first = under(&responses[0]);
        Self {
            min: responses.iter().map(under).find(|lift| !lift.is_lifted).unwrap_or(first),
            max: responses.iter().map(under).find(|lift| lift.is_lifted).unwrap_or(first),
        }
    }
}
