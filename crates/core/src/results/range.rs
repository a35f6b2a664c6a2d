//! Any result of a node or an element in one shape: its least and greatest value.

use crate::{Dimension, Direction, Extremes, Model, Quantity};

/// A group of results, which has an entry for each node, support or element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResultGroup {
    /// An entry for each node.
    Displacements,
    /// An entry for each support.
    Reactions,
    /// Two entries: the sum of the loads, and the sum of the reactions.
    Equilibrium,
    /// An entry for each element.
    Elements,
    /// An entry for each of the model's groups: the sum of its reactions.
    Groups,
}

/// The ids of the entries of [`ResultGroup::Equilibrium`].
const SUMS: [&str; 2] = ["loads", "reactions"];

impl ResultGroup {
    /// Every group, in the order in which results are written.
    pub const ALL: &[Self] =
        &[Self::Displacements, Self::Reactions, Self::Equilibrium, Self::Groups, Self::Elements];

    /// Its key in results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Displacements => "displacements",
            Self::Reactions => "reactions",
            Self::Equilibrium => "equilibrium",
            Self::Elements => "elements",
            Self::Groups => "groups",
        }
    }

    /// How many entries it has.
    pub fn entry_count(self, model: &Model) -> usize {
        match self {
            Self::Displacements => model.nodes().len(),
            Self::Reactions => model.supports().len(),
            Self::Equilibrium => SUMS.len(),
            Self::Elements => model.elements().len(),
            Self::Groups => model.groups().len(),
        }
    }

    /// The id of the entry at this position.
    #[inline]
    pub fn id(self, model: &Model, entry: usize) -> &str {
        match self {
            Self::Displacements => model.node_at(entry).id(),
            Self::Reactions => model.node_at(model.supports()[entry].node).id(),
            Self::Equilibrium => SUMS[entry],
            Self::Elements => model.element_at(entry).id(),
            Self::Groups => &model.groups()[entry].name,
        }
    }
}

/// Which part of its entry a result is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ResultPart {
    /// A single value of the entry, such as `ux` or `axial`.
    Single,
    /// A force at the element's node at this position, in local axes.
    EndForce(usize),
    /// The same in global axes.
    GlobalEndForce(usize),
    /// The extremes of a quantity along a member.
    Extremes,
    /// A diagram's value at one station. All the stations of a diagram come together.
    Station,
    /// A component of the sum of a group's reactions.
    Reactions,
}

impl ResultPart {
    /// Its key in an element's results; `None` for a single value, which has its own name.
    #[inline]
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Single => None,
            Self::EndForce(_) => Some("end_forces"),
            Self::GlobalEndForce(_) => Some("global_end_forces"),
            Self::Extremes => Some("extremes"),
            Self::Station => Some("stations"),
            Self::Reactions => Some("reactions"),
        }
    }
}

/// The least or the greatest value of a result, and where it falls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    /// The value.
    pub value: f64,
    /// The distance from end i, for extremes and stations.
    pub x: f64,
    // The limits on elements and cases keep these within 32 bits.
    pub(super) entry: u32,
    pub(super) response: u32,
}

impl Bound {
    /// The position in its group of the entry that has it.
    #[inline]
    pub fn entry(&self) -> usize {
        self.entry as usize
    }

    /// The position in its [`Envelope`](crate::Envelope) of the response that gives it.
    #[inline]
    pub fn response(&self) -> usize {
        self.response as usize
    }
}

/// The range of one result. For one value under one response, its two bounds are the same.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ResultRange {
    /// Which part of its entry it is.
    pub part: ResultPart,
    /// Its key in results.
    pub name: &'static str,
    /// Its dimension.
    pub dimension: Dimension,
    /// Whether a positive value is a tension. The name does not tell: other quantities share it.
    pub is_tension: bool,
    /// Whether it is a rotation that nothing decides, so that its zero is no result. It is marked only
    /// when round-off is hidden, for people to read.
    pub is_undetermined: bool,
    /// Whether it encloses the true range and may be wider, as that of the stress on a circle in space
    /// does under pattern loads.
    /// Its places along the member are then only a guide.
    pub is_conservative: bool,
    /// The least value.
    pub min: Bound,
    /// The greatest value.
    pub max: Bound,
}

impl ResultRange {
    #[inline]
    fn new(part: ResultPart, name: &'static str, dimension: Dimension, value: f64) -> Self {
        let bound = Bound { value, x: 0.0, entry: 0, response: 0 };
        Self {
            part,
            name,
            dimension,
            is_tension: false,
            is_undetermined: false,
            is_conservative: false,
            min: bound,
            max: bound,
        }
    }

    #[inline]
    pub(super) fn of_motion(direction: Direction, value: f64) -> Self {
        Self::new(ResultPart::Single, direction.name(), direction.motion_dimension(), value)
    }

    #[inline]
    pub(super) fn of_force(part: ResultPart, direction: Direction, value: f64) -> Self {
        Self::new(part, direction.force_name(), direction.force_dimension(), value)
    }

    #[inline]
    pub(super) fn of_quantity(part: ResultPart, quantity: Quantity, value: f64) -> Self {
        let is_tension = quantity == Quantity::AXIAL || quantity == Quantity::N;
        Self { is_tension, ..Self::new(part, quantity.name, quantity.dimension, value) }
    }

    pub(super) fn of_extremes(quantity: Quantity, extremes: Extremes) -> Self {
        let mut range = Self::of_quantity(ResultPart::Extremes, quantity, extremes.min);
        range.min.x = extremes.x_min;
        range.max.value = extremes.max;
        range.max.x = extremes.x_max;
        range
    }

    pub(super) fn of_station(quantity: Quantity, x: f64, value: f64) -> Self {
        let mut range = Self::of_quantity(ResultPart::Station, quantity, value);
        range.min.x = x;
        range.max.x = x;
        range
    }

    /// Whether `other` has the same name and dimension.
    #[inline]
    pub fn is_same_quantity(&self, other: &Self) -> bool {
        self.name == other.name && self.dimension == other.dimension
    }

    /// Widens it to take in `other`. Of two equal values, its own keeps its place.
    #[inline]
    pub fn widen(&mut self, other: &Self) {
        if other.min.value < self.min.value {
            self.min = other.min;
        }
        if other.max.value > self.max.value {
            self.max = other.max;
        }
        self.is_tension &= other.is_tension;
        self.is_conservative |= other.is_conservative;
    }

    /// The bound that is further from zero.
    pub fn outermost(&self) -> &Bound {
        if self.max.value > -self.min.value { &self.max } else { &self.min }
    }

    /// The larger magnitude of its bounds.
    #[inline]
    pub fn magnitude(&self) -> f64 {
        self.min.value.abs().max(self.max.value.abs())
    }
}
