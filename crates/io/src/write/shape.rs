//! Where a buckled shape or a natural mode moves most.

use gusset_core::{
    Dimension, Direction, Directions, ElementRef, ElementResult, Node, Quantity, Response,
};
use rayon::prelude::*;

/// A member is named in place of a node if it moves this many times as far as any node does.
const MEMBER_DOMINATES: f64 = 2.0;
/// Motions within this fraction of each other are equal by symmetry, and the first is named.
const SAME_MOTION: f64 = 1e-5;
/// A shape only turns if its translations are below this fraction of a rotation times the model's size.
const ONLY_TURNS: f64 = 1e-6;

/// Whether an element is a member that can curve between its nodes.
pub(super) fn bends(element: ElementRef<'_>) -> bool {
    let turns = |direction| element.local_directions(0).contains(direction);
    element.body().length().is_some() && (turns(Direction::Ry) || turns(Direction::Rz))
}

/// The largest motion in a shape.
#[derive(Clone, Copy)]
pub(super) enum Motion<'m> {
    /// Of a node, in global axes.
    Node(Node<'m>, Direction),
    /// Of a member between its nodes: the diagram `dx`, `dy` or `dz`.
    Member(ElementRef<'m>, Quantity),
}

/// A motion, with its size.
#[derive(Clone, Copy)]
pub(super) struct Largest<'m> {
    pub motion: Motion<'m>,
    pub size: f64,
}

impl<'m> Largest<'m> {
    /// `None` if all are zero.
    fn among(all: impl Iterator<Item = Self>) -> Option<Self> {
        let larger = |a: Self, b: Self| if b.size > a.size * (1.0 + SAME_MOTION) { b } else { a };
        all.reduce(larger).filter(|largest| largest.size > 0.0)
    }

    /// That of any node in these directions.
    pub fn at_nodes(shape: Response<'m>, directions: Directions) -> Option<Self> {
        Self::among(shape.solution().model().nodes().flat_map(|node| {
            let motion = shape.displacement(node);
            (node.directions() & directions).iter().map(move |direction| Self {
                motion: Motion::Node(node, direction),
                size: motion[direction.index()].abs(),
            })
        }))
    }

    fn in_members(shape: Response<'m>) -> Option<Self> {
        let members: Vec<ElementRef<'m>> =
            shape.solution().model().elements().filter(|it| it.body().length().is_some()).collect();
        let of_member = |result: &mut ElementResult, member: &ElementRef<'m>| {
            shape.recover(*member, result);
            Self::among([Quantity::DX, Quantity::DY, Quantity::DZ].into_iter().filter_map(
                |along| {
                    let extremes = result.diagram(along.name)?.extremes();
                    let size = extremes.max.max(-extremes.min);
                    Some(Self { motion: Motion::Member(*member, along), size })
                },
            ))
        };
        let of_each: Vec<Option<Self>> =
            members.par_iter().map_init(ElementResult::new, of_member).collect();
        Self::among(of_each.into_iter().flatten())
    }

    /// The one that tells most about a shape. If its largest translation anywhere is `known`, the
    /// members may not need searching. `None` if it has no translation, and no node turns.
    pub fn anywhere(shape: Response<'m>, known: Option<f64>) -> Option<Self> {
        let size = |largest: Option<Self>| largest.map_or(0.0, |largest| largest.size);
        let of_nodes = Self::at_nodes(shape, Directions::TRANSLATIONS);
        let threshold = MEMBER_DOMINATES * size(of_nodes);
        let translation = match known {
            Some(largest) if largest <= threshold => of_nodes,
            _ => Self::in_members(shape).filter(|member| member.size > threshold).or(of_nodes),
        };
        let rotation = Self::at_nodes(shape, Directions::ALL - Directions::TRANSLATIONS);
        let arm = shape.solution().model().size();
        let (largest, dimension) = if size(translation) <= ONLY_TURNS * size(rotation) * arm {
            (rotation, Dimension::ROTATION)
        } else {
            (translation, Dimension::LENGTH)
        };
        largest.filter(|largest| largest.size > shape.round_off(dimension))
    }

    /// "node B, ux", or "member AB between its nodes, dy".
    pub fn in_words(self) -> String {
        match self.motion {
            Motion::Node(node, direction) => format!("node {}, {}", node.id(), direction.name()),
            Motion::Member(member, along) => {
                format!("member {} between its nodes, {}", member.id(), along.name)
            }
        }
    }
}
