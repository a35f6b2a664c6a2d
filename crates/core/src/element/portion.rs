//! A part of a member, and its share of the member's loads.

use crate::vector::{self, Vec3};
use crate::{ElementLoad, PerLength};

/// Places within this fraction of the whole length are the same.
const SAME_PLACE: f64 = 2e-9;

/// The part of a straight member between two of the nodes that are joined to it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Where it starts, from the member's end i.
    pub from: f64,
    /// Where it ends.
    pub to: f64,
    /// How each of its ends meets its node; `None` at the member's own end, which stays as it is.
    pub joints: [Option<Joint>; 2],
}

/// Where a node is joined to a member between its ends.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// The rigid arm from the node to the member's axis, in global axes. It is usually zero.
    pub arm: Vec3,
    /// Whether the member is released in bending there.
    pub is_hinge: bool,
}

impl PerLength {
    fn between(self, from: f64, to: f64, whole: f64) -> Option<Self> {
        let own_end = self.to.unwrap_or(whole);
        let (start, end) = (self.from.max(from), own_end.min(to));
        let [first, last] = self.intensity;
        let intensity =
            |x: f64| vector::between(first, last, (x - self.from) / (own_end - self.from));
        (end - start > SAME_PLACE * whole).then(|| Self {
            from: start - from,
            to: (end < to).then_some(end - from),
            intensity: [start, end].map(intensity),
            ..self
        })
    }

    fn mirrored(self, length: f64) -> Self {
        let [first, last] = self.intensity;
        let from = self.to.map_or(0.0, |to| length - to);
        Self {
            from,
            to: (self.from > 0.0).then_some(length - self.from),
            intensity: [last, first],
            ..self
        }
    }
}

impl ElementLoad {
    /// What acts between `from` and `to` on a member whose length is `whole`, measured from `from`.
    /// A point load at a joint goes to the part after it. A kind's own load cannot be shared out.
    pub(crate) fn between(&self, from: f64, to: f64, whole: f64) -> Option<Self> {
        let part = |[start, end]: [f64; 2]| [from, to].map(|x| start + (end - start) * x / whole);
        match *self {
            Self::Point { at, force, moment, axes } => {
                let nudged = at + SAME_PLACE * whole;
                let is_here = nudged >= from && (nudged < to || to >= whole);
                is_here.then(|| Self::Point {
                    at: (at - from).clamp(0.0, to - from),
                    force,
                    moment,
                    axes,
                })
            }
            Self::Distributed { .. } | Self::Couples(_) => {
                Some(self.with_per_length(self.per_length()?.between(from, to, whole)?))
            }
            Self::Thermal { change, gradients } => {
                Some(Self::Thermal { change: part(change), gradients: gradients.map(part) })
            }
            Self::Misfit(excess) => Some(Self::Misfit(excess * (to - from) / whole)),
            Self::Gravity(_) | Self::Custom(_) => Some(self.clone()),
        }
    }

    /// A point or distributed load, measured from the other end of a member of this `length`.
    pub(crate) fn mirrored(self, length: f64) -> Self {
        match (self.per_length(), self) {
            (Some(per_length), load) => load.with_per_length(per_length.mirrored(length)),
            (None, Self::Point { at, force, moment, axes }) => {
                Self::Point { at: length - at, force, moment, axes }
            }
            (None, load) => load,
        }
    }

    /// The extent and intensity of a distributed force or couple.
    pub(crate) fn per_length(&self) -> Option<PerLength> {
        match *self {
            Self::Distributed { from, to, intensity, axes } => {
                Some(PerLength { from, to, intensity, axes })
            }
            Self::Couples(couples) => Some(couples),
            _ => None,
        }
    }

    /// A distributed force or couple like this one, with another extent and intensity.
    fn with_per_length(&self, other: PerLength) -> Self {
        let PerLength { from, to, intensity, axes } = other;
        match self {
            Self::Couples(_) => Self::Couples(other),
            _ => Self::Distributed { from, to, intensity, axes },
        }
    }
}
