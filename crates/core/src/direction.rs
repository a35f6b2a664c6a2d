//! The six directions of a node, sets of them, and the spaces a model can lie in.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use crate::Dimension;

/// A translation along, or a right-handed rotation about, an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// Along x.
    Ux,
    /// Along y.
    Uy,
    /// Along z.
    Uz,
    /// About x.
    Rx,
    /// About y.
    Ry,
    /// About z.
    Rz,
}

impl Direction {
    /// All six, in the order used for every `[f64; 6]` of motions or forces.
    pub const ALL: [Self; 6] = [Self::Ux, Self::Uy, Self::Uz, Self::Rx, Self::Ry, Self::Rz];
    pub(crate) const NAMES: [&'static str; 6] = ["ux", "uy", "uz", "rx", "ry", "rz"];

    /// The translation along axis 0, 1 or 2.
    pub(crate) const fn along(axis: usize) -> Self {
        Self::ALL[axis]
    }

    /// The rotation about axis 0, 1 or 2.
    pub(crate) const fn about(axis: usize) -> Self {
        Self::ALL[3 + axis]
    }

    /// Its position in [`Direction::ALL`].
    pub const fn index(self) -> usize {
        self as usize
    }

    /// The axis it runs along or turns about: 0, 1 or 2.
    pub const fn axis(self) -> usize {
        self as usize % 3
    }

    /// Whether it is a rotation.
    pub const fn is_rotation(self) -> bool {
        self as usize >= 3
    }

    /// `ux` to `rz`.
    pub const fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// `fx` to `mz`: the force or moment that does work along it.
    pub const fn force_name(self) -> &'static str {
        ["fx", "fy", "fz", "mx", "my", "mz"][self as usize]
    }

    /// The dimension of a motion along it.
    pub const fn motion_dimension(self) -> Dimension {
        if self.is_rotation() { Dimension::ROTATION } else { Dimension::LENGTH }
    }

    /// The dimension of a force along it.
    pub const fn force_dimension(self) -> Dimension {
        if self.is_rotation() { Dimension::MOMENT } else { Dimension::FORCE }
    }

    /// The dimension of a spring along it.
    pub const fn stiffness_dimension(self) -> Dimension {
        if self.is_rotation() { Dimension::ROTATIONAL_STIFFNESS } else { Dimension::LINE_LOAD }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A set of directions. It iterates in the order of [`Direction::ALL`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Directions(u8);

impl Directions {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// `ux`, `uy` and `uz`.
    pub const TRANSLATIONS: Self = Self(0b000_111);
    /// `rx`, `ry` and `rz`.
    pub const ROTATIONS: Self = Self(0b111_000);
    /// `ry` and `rz`: in a member's axes, those in which it bends.
    pub const BENDING: Self = Self(0b110_000);
    /// All six.
    pub const ALL: Self = Self(0b111_111);

    /// The set of these directions.
    pub const fn of(directions: &[Direction]) -> Self {
        let (mut bits, mut at) = (0, 0);
        while at < directions.len() {
            bits |= 1 << directions[at] as u8;
            at += 1;
        }
        Self(bits)
    }

    /// Whether `direction` is in the set.
    pub const fn contains(self, direction: Direction) -> bool {
        self.0 & (1 << direction as u8) != 0
    }

    /// How many directions it holds.
    pub const fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Whether it holds none.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// How many of its directions come before `direction`, if that is in the set.
    pub const fn position(self, direction: Direction) -> Option<usize> {
        if self.contains(direction) {
            Some((self.0 & ((1 << direction as u8) - 1)).count_ones() as usize)
        } else {
            None
        }
    }

    /// Its directions in order.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Direction> + Clone {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let next = Direction::ALL.get(bits.trailing_zeros() as usize).copied();
            bits &= bits.wrapping_sub(1);
            next
        })
    }
}

impl From<Direction> for Directions {
    fn from(direction: Direction) -> Self {
        Self::of(&[direction])
    }
}

impl FromIterator<Direction> for Directions {
    fn from_iter<I: IntoIterator<Item = Direction>>(directions: I) -> Self {
        directions.into_iter().fold(Self::NONE, |set, direction| set | direction.into())
    }
}

impl BitOr for Directions {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Directions {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for Directions {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Directions {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Display for Directions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(Direction::name).collect::<Vec<_>>().join(", "))
    }
}

/// Where a model lies, which the number of coordinates of its nodes decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// One coordinate: a plane model on the x axis.
    Line,
    /// Two coordinates.
    Plane,
    /// Three coordinates.
    Spatial,
}

impl Space {
    /// The number of coordinates of a node.
    pub const fn coordinates(self) -> usize {
        self as usize + 1
    }

    /// Whether the model lies in the x–y plane.
    pub const fn is_plane(self) -> bool {
        !matches!(self, Self::Spatial)
    }

    /// The directions a node can have.
    pub const fn directions(self) -> Directions {
        if self.is_plane() {
            Directions::of(&[Direction::Ux, Direction::Uy, Direction::Rz])
        } else {
            Directions::ALL
        }
    }

    /// The translations a node can have.
    pub fn translations(self) -> Directions {
        self.directions() & Directions::TRANSLATIONS
    }
}
