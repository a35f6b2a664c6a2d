//! Supports and constraints.

use crate::vector::{self, Axes};
use crate::{Direction, Directions};

/// How one node is held.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Support {
    /// The node's position in the model.
    pub node: usize,
    /// The directions held, in the support's axes. The node may lack some of them.
    pub fixed: Directions,
    /// The stiffness to the ground along `ux` to `rz`, in the support's axes; zero for none.
    pub springs: [f64; 6],
    /// The support's axes, if they are not the global ones.
    pub axes: Option<Axes>,
    /// The directions, in the support's axes, in which its reaction can only be positive.
    pub only_positive: Directions,
    /// Those in which it can only be negative.
    pub only_negative: Directions,
}

impl Support {
    /// The directions that have a spring.
    pub fn sprung(&self) -> Directions {
        Directions::ALL.iter().filter(|direction| self.springs[direction.index()] > 0.0).collect()
    }

    /// The directions in which the node can lift off.
    pub fn one_way(&self) -> Directions {
        self.only_positive | self.only_negative
    }

    /// The directions that are fixed or have a spring.
    pub(crate) fn held(&self) -> Directions {
        self.fixed | self.sprung()
    }

    /// One of the support's directions, in global components `ux` to `rz`.
    pub fn along(&self, direction: Direction) -> [f64; 6] {
        self.to_global(Direction::ALL.map(|other| f64::from(other == direction)))
    }

    /// A motion or a force in the support's axes, in global ones.
    pub fn to_global(&self, local: [f64; 6]) -> [f64; 6] {
        let (along, about) = vector::split(local);
        self.axes.map_or(local, |axes| vector::join(axes.to_global(along), axes.to_global(about)))
    }

    /// The global force of its springs on the node when only their feet move.
    pub(crate) fn spring_force(&self, feet: [f64; 6]) -> [f64; 6] {
        self.to_global(std::array::from_fn(|at| self.springs[at] * feet[at]))
    }
}

/// How a constraint ties its nodes to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tie {
    /// They move as one rigid body.
    Rigid,
    /// They move as one rigid body in the plane normal to up.
    Diaphragm,
    /// They move equally in these global directions.
    Equal(Directions),
}

/// Nodes tied to move together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraint {
    /// The nodes' positions in the model. The first leads.
    pub nodes: Vec<usize>,
    /// How they are tied.
    pub tie: Tie,
}

impl Constraint {
    /// The directions it ties, in a model whose axis `up` points up.
    pub(crate) fn directions(&self, up: usize) -> Directions {
        match self.tie {
            Tie::Rigid => Directions::ALL,
            Tie::Diaphragm => {
                (Directions::TRANSLATIONS - Direction::along(up).into())
                    | Direction::about(up).into()
            }
            Tie::Equal(directions) => directions,
        }
    }
}
