//! The geometry of an element.

use crate::Directions;
use crate::vector::{self, Axes, Vec3};

/// What an element looks like.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Body {
    /// The polygon through its nodes in order, or the line between two.
    Outline,
    /// A spring between two nodes, which may coincide.
    Spring,
    /// A straight member between two nodes. Its diagrams run along it.
    Line(Line),
    /// A curved member between two nodes. Its diagrams run along it, and
    /// [`Element::station`](crate::Element::station) says where it goes.
    Curve(Curve),
}

impl Body {
    /// The length of a straight or curved member.
    pub fn length(&self) -> Option<f64> {
        match self {
            Self::Line(line) => Some(line.length),
            Self::Curve(curve) => Some(curve.length),
            Self::Outline | Self::Spring => None,
        }
    }
}

/// A curved member.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// Its length, measured along it.
    pub length: f64,
}

impl Curve {
    /// A curve of this length.
    pub const fn new(length: f64) -> Self {
        Self { length }
    }
}

/// A cross-section of a member: where it lies, and how it is turned.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Station {
    /// From the member's first node to the section, in global axes.
    pub offset: Vec3,
    /// The local axes there, with x along the member. Diagrams and local loads are in these.
    pub axes: Axes,
}

impl Station {
    /// A section at this `offset` from the member's first node.
    pub const fn new(offset: Vec3, axes: Axes) -> Self {
        Self { offset, axes }
    }
}

/// The flexible part of a straight member, and how its ends meet their nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Its local axes, with x from end i to end j.
    pub axes: Axes,
    /// Its length.
    pub length: f64,
    /// The rigid arms from each node to the member's end, in global axes.
    pub arms: [Vec3; 2],
    /// The local directions in which each end is free of its node.
    pub released: [Directions; 2],
    /// The local directions in which each end is joined to its node by a spring.
    pub sprung: [Directions; 2],
}

impl Line {
    /// A member joined directly to its nodes.
    #[inline]
    pub const fn new(axes: Axes, length: f64) -> Self {
        Self {
            axes,
            length,
            arms: [[0.0; 3]; 2],
            released: [Directions::NONE; 2],
            sprung: [Directions::NONE; 2],
        }
    }

    /// The point at `x` along it, given the position of its first node.
    pub fn point(&self, first_node: Vec3, x: f64) -> Vec3 {
        vector::add(vector::add(first_node, self.arms[0]), vector::scale(self.axes.0[0], x))
    }
}
