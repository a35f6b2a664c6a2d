//! How a member moves between its nodes, so that it never needs dividing.
//!
//! Its deflection is a sum of shapes (the Rayleigh–Ritz method). There is one for each end
//! displacement: its exact deflection under that displacement alone. The rest are interior shapes,
//! which leave the nodes still and are scaled and combined so that the elastic stiffness is
//!
//! ```text
//! ⎡ k  0 ⎤    the end displacements
//! ⎣ 0  I ⎦    the interior shapes
//! ```
//!
//! The member integrates its geometric stiffness and mass over those shapes, and Gusset does the algebra.
//!
//! This is how `gusset-elements` works with this crate. It is no promise to others, who get the
//! same through `MemberKind`.

pub use crate::numerics::cholesky::Cholesky;
use crate::{Matrix, Recovery, State};

/// What a member is asked for.
#[derive(Clone, Copy)]
pub struct Demand<'a> {
    /// Where its axial force comes from, if its geometric stiffness is wanted.
    pub axial: Option<AxialDemand<'a>>,
    /// What it carries, if its mass is wanted.
    pub mass: Option<MassDemand<'a>>,
    /// How many shapes it needs.
    pub fineness: Fineness,
}

/// The source of a member's axial force.
#[derive(Clone, Copy)]
pub struct AxialDemand<'a> {
    /// Its first-order end forces and its loads.
    pub state: &'a State<'a>,
    /// A smaller force is round-off, and counts as none.
    pub negligible: f64,
    /// Whether the force also acts on the deflection that those loads cause, as in second order.
    pub acts_on_loads: bool,
}

/// The mass that a member carries beside its own.
#[derive(Clone, Copy)]
pub struct MassDemand<'a> {
    /// That of its loads, in order along it. No two overlap.
    pub carried: &'a [CarriedMass],
    /// Whether all its mass goes to its nodes and division points.
    pub is_lumped: bool,
}

/// A mass on a member, with positions from its end i.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CarriedMass {
    /// At one point.
    Point {
        /// Where.
        at: f64,
        /// How much.
        mass: f64,
    },
    /// Varying linearly along a stretch.
    Distributed {
        /// Where it starts.
        from: f64,
        /// Where it ends.
        to: f64,
        /// The mass per length at each of those.
        per_length: [f64; 2],
    },
}

/// How many shapes a member needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fineness {
    /// Those of this many textbook elements.
    Divisions(usize),
    /// Enough to give the answer of the continuous member.
    Exact {
        /// The highest ω² if mass is wanted, and otherwise the highest factor on the axial force.
        /// It may be infinite.
        eigenvalue: f64,
        /// How many modes are sought. The member need not resolve more than that many of its own.
        modes: usize,
    },
}

/// The matrices of shapes that are coupled, such as those of one plane of bending. Their rows are
/// the end displacements in `rows`, and then the interior shapes.
#[derive(Clone, Debug, Default)]
pub struct ShapeBlock {
    /// The rows of k that it involves.
    pub rows: Vec<usize>,
    /// How many interior shapes it has.
    pub interior_count: usize,
    /// ∫N·φ′·φ′ dx.
    pub geometric: Option<Matrix>,
    /// ∫m·φ·φ dx, with any rotary inertia.
    pub mass: Option<Matrix>,
    /// ∫N·φ′·v₀′ dx, where v₀ is the deflection under its loads with its nodes held. Empty for none.
    pub load: Vec<f64>,
    /// Z, on a bed: for each end displacement, the interior amplitudes by which the bed holds its shape
    /// back. When the nodes move rigidly by r, the member does so only with the amplitudes Zᵀ·r. So
    /// forces f on the interior shapes have the resultant of Z·f on the nodes.
    pub held_back: Option<Matrix>,
}

/// What a member does beyond its first-order [`State`].
#[derive(Clone, Copy)]
pub struct Deflection<'a> {
    /// Those of each block's interior shapes.
    pub amplitudes: &'a [Vec<f64>],
    /// What the axial force and the inertia add to its end forces.
    pub added_forces: &'a [f64],
    /// ω², if it is vibrating.
    pub omega_squared: f64,
    /// Whether only its displacements mean anything, as in a buckled shape.
    pub is_shape_only: bool,
}

/// A member with its shapes, for one [`Demand`].
pub trait Interior {
    /// Its matrices.
    fn blocks(&self) -> &[ShapeBlock];

    /// The mass that it puts on each of its two nodes, if that is lumped.
    fn lumped_masses(&self) -> [f64; 2];

    /// Works out its results, as [`Element::recover`](crate::Element::recover) does in first order.
    fn recover(&self, state: &State<'_>, deflection: &Deflection<'_>, out: &mut Recovery);
}
