//! The direct stiffness method in exact arithmetic.
//!
//! It shares no arithmetic with the numeric solver, so each is a check on the other.

mod coordinates;
mod curve;
mod equations;
mod integration;
mod loads;
mod member;
mod segment;
mod state;
mod vector;

pub(crate) use coordinates::{Coordinates, Role, Sum};
pub(crate) use curve::Curve;
pub(crate) use integration::Stretch;
pub(crate) use loads::{COMPONENTS, SpanLoad};
pub(crate) use member::Member;
pub(crate) use segment::Segment;
pub(crate) use state::State;
pub(crate) use vector::{Six, about_origin};

use gusset_core::Diagnostic;

use crate::algebra::Formula;
use crate::exact::Exact;
use vector::Vector;

/// A model's members, coordinates and stiffness.
pub(crate) struct Structure<'e> {
    pub exact: &'e Exact<'e>,
    pub positions: Vec<Vector>,
    pub members: Vec<Member<'e>>,
    /// Those of all the members, in order.
    pub segments: Vec<Segment<'e>>,
    pub coordinates: Coordinates,
    /// K, with a row for each coordinate.
    pub stiffness: Vec<Sum>,
}

impl<'e> Structure<'e> {
    pub fn new(exact: &'e Exact<'e>) -> Result<Self, Diagnostic> {
        let model = exact.model;
        let position = |node: gusset_core::Node<'_>| {
            exact.numbers(node.position(), &[], &|| format!("the position of node {}", node.id()))
        };
        let positions: Vec<Vector> = model.nodes().map(position).collect::<Result<_, _>>()?;
        let members = model.elements().map(|element| Member::new(exact, element, &positions));
        let members: Vec<Member<'e>> = members.collect::<Result<_, _>>()?;
        let mut segments = Vec::new();
        for member in &members {
            for element in member.element.segments() {
                segments.push(Segment::new(exact, member, element, &positions)?);
            }
        }
        let coordinates = Coordinates::new(exact, &positions, &segments)?;
        let mut stiffness = vec![Sum::default(); coordinates.roles.len()];
        for segment in &segments {
            for (row, entries) in coordinates.stiffness_of(segment) {
                stiffness[row].add_multiple(&exact.algebra.integer(1), &entries);
            }
        }
        for spring in &coordinates.springs {
            let motion = coordinates.map.along(&spring.axis);
            for (row, share) in motion.iter() {
                stiffness[row].add_multiple(&(share * &spring.stiffness), &motion);
            }
        }
        Ok(Self { exact, positions, members, segments, coordinates, stiffness })
    }

    pub fn zeros(&self, count: usize) -> Vec<Formula> {
        vec![self.exact.algebra.zero(); count]
    }

    /// The positions among the segments of those of one member.
    pub fn segments_of(&self, member: usize) -> impl DoubleEndedIterator<Item = usize> + Clone {
        (0..self.segments.len()).filter(move |at| self.segments[*at].element.index() == member)
    }
}
