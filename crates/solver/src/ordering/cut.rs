//! A cut of a graph by a vertex separator, and how good it is.

use std::ops::{Index, IndexMut};

/// A cut with more than this fraction on one side would make the recursion deep.
const LARGEST_SIDE: f64 = 0.8;

/// Where a cut puts a node. No link joins the left to the right.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Left,
    Right,
    Separator,
}

impl Side {
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
            Self::Separator => Self::Separator,
        }
    }
}

/// A number for each [`Side`]: its nodes, or their weight in unknowns.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Tally([usize; 3]);

impl Tally {
    pub fn new(left: usize, right: usize, separator: usize) -> Self {
        Self([left, right, separator])
    }

    /// The lighter of the left and the right.
    pub fn lighter(self) -> Side {
        if self[Side::Right] < self[Side::Left] { Side::Right } else { Side::Left }
    }

    /// The cost of a cut with these weights: the separator's weight, raised by imbalance,
    ///
    /// ```text
    /// separator / (1 − ((left − right) / total)²)
    /// ```
    ///
    /// It is infinite for a cut that is too uneven.
    pub fn cost(self) -> f64 {
        let Self([left, right, separator]) = self;
        let total = (left + right + separator) as f64;
        if left.max(right) as f64 > LARGEST_SIDE * total {
            return f64::INFINITY;
        }
        let imbalance = (left as f64 - right as f64) / total;
        separator as f64 / (1.0 - imbalance * imbalance)
    }
}

impl Index<Side> for Tally {
    type Output = usize;

    fn index(&self, side: Side) -> &usize {
        &self.0[side as usize]
    }
}

impl IndexMut<Side> for Tally {
    fn index_mut(&mut self, side: Side) -> &mut usize {
        &mut self.0[side as usize]
    }
}
