//! The [`Element`] trait and what a kind declares about itself.

pub(crate) mod block;
pub(crate) mod body;
pub(crate) mod diagram;
pub(crate) mod formulas;
#[doc(hidden)]
pub mod interior;
pub(crate) mod kind;
pub(crate) mod load;
pub(crate) mod matrix;
pub(crate) mod modes;
pub(crate) mod placement;
pub(crate) mod portion;
pub(crate) mod recovery;
pub(crate) mod registry;

use std::ops::Deref;

use crate::vector::Vec3;
use crate::{
    Body, Diagnostic, Dimension, Directions, ElementLoad, ElementMatrix, Kind, LoadFormulas,
    Matrix, Properties, Recovery, Segment, Space, State, Station,
};

/// A kind of element: its local stiffness k, transformation T, fixed-end forces q₀ and recovery.
///
/// Gusset does the algebra: K += TᵀkT, F −= Tᵀq₀ and q = kTu + q₀. The global displacements u run
/// node by node through [`directions`](Self::directions), and the local forces q through
/// [`local_directions`](Self::local_directions). Matrices and vectors arrive sized and zeroed.
///
/// An element is checked once, in [`new`](Self::new), and never changes. It holds no loads, so one
/// factorisation serves every case. [`register!`](crate::register) makes the kind known to models,
/// and [`Conformance`](crate::Conformance) tests it.
pub trait Element: Sized + Send + Sync + 'static {
    /// Its name, keys, loads and results.
    const KIND: Kind;

    /// Builds one element, or says why it cannot be built. Gusset adds the id and the line.
    fn new(input: &Input<'_>) -> Result<Self, Diagnostic>;

    /// The global directions it uses at its `node`th node: the columns of T.
    fn directions(&self, node: usize) -> Directions;

    /// The local directions at its `node`th node: the rows of k and T.
    fn local_directions(&self, node: usize) -> Directions {
        self.directions(node)
    }

    /// The local stiffness, symmetric and positive semi-definite. A direction it does not stiffen
    /// must have exact zeros, not round-off.
    fn stiffness(&self, k: &mut Matrix);

    /// The matrix that takes global displacements to local ones. By default, the identity.
    fn transformation(&self, t: &mut Matrix) {
        t.set_identity();
    }

    /// The local forces that the nodes, held still, exert on the element under `load`.
    ///
    /// It is called only with the loads that [`KIND`](Self::KIND) lists. A load, or a part of one,
    /// that the element cannot carry must be an error.
    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let _ = q0;
        Err(load.refused_by(Self::KIND.name))
    }

    /// Works out its own results from its end displacements, end forces and loads.
    fn recover(&self, state: &State<'_>, out: &mut Recovery);

    /// Its geometric stiffness under the end forces and loads of `state`, for second order, buckling
    /// and preloaded modes. Tension stiffens it, and twice the forces must give twice the matrix.
    ///
    /// Gusset adds that of a [`Line`](crate::Line)'s rigid arms. In second order it adds kg·T·u to the
    /// end forces that users see, while [`recover`](Self::recover) still gets k·T·u + q₀.
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        let _ = (state, kg);
        Err(lacking(Self::KIND.name, "geometric stiffness")
            .with_hint("second order, buckling and a preload need `Element::geometric_stiffness`"))
    }

    /// Its mass, for natural modes and spectra. An element whose kind lacks this is refused if it has a
    /// `density`, and is otherwise massless.
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        let _ = m;
        Err(lacking(Self::KIND.name, "mass").with_hint(
            "give it density = 0 and put its mass in `masses`, or implement `Element::mass`",
        ))
    }

    /// Its shapes between its nodes, in place of the two matrices above.
    #[doc(hidden)]
    fn interior(
        &self,
        demand: &interior::Demand<'_>,
    ) -> Option<Result<Box<dyn interior::Interior + '_>, Diagnostic>> {
        let _ = demand;
        None
    }

    /// The only sign of force that it carries, if it goes slack under the other.
    ///
    /// Such an element has two nodes and one force, which is its first result. That force acts on it
    /// as −N and +N in the first local direction at each node, and k has no other entries. Its
    /// kind lists [`Quantity::SLACK`](crate::Quantity::SLACK) among its results.
    fn acts(&self) -> Option<Acts> {
        None
    }

    /// Its geometry, for figures and geometric checks.
    fn body(&self) -> Body {
        Body::Outline
    }

    /// Its cross-section at `x` from end i. A kind whose body is a [`Body::Curve`] must give this.
    fn station(&self, x: f64) -> Option<Station> {
        match self.body() {
            Body::Line(line) => Some(Station::new(line.point([0.0; 3], x), line.axes)),
            _ => None,
        }
    }

    /// Whether the ground holds it between its nodes, as it does a beam on an elastic bed. Its k then
    /// resists rigid motion, and what the ground carries counts among the reactions. By default, it is
    /// grounded if it has any [`bed_directions`](Self::bed_directions).
    fn is_grounded(&self) -> bool {
        !self.bed_directions().is_empty()
    }

    /// The local translations in which a straight member has an elastic bed along it. Figures draw it.
    fn bed_directions(&self) -> Directions {
        Directions::NONE
    }

    /// `fx` to `mz` of `load` in global axes, with moments about its first node.
    ///
    /// Only a grounded element is asked, since its fixed-end forces do not balance its loads. With
    /// `None`, Gusset works out a standard load on a member by statics, taking its weight per
    /// length as `density` times `A`, and refuses any other load.
    fn resultant(&self, load: &ElementLoad) -> Option<[f64; 6]> {
        let _ = load;
        None
    }

    /// A part of a straight member as an element of its own, so that nodes can be joined to the member
    /// between its ends. It keeps the member's axes and directions.
    fn segment(&self, segment: &Segment) -> Result<Self, Diagnostic> {
        let _ = segment;
        let message = format!("the kind `{}` cannot be joined between its ends", Self::KIND.name);
        Err(Diagnostic::new(crate::diagnostic::code::INDIVISIBLE, message))
    }

    /// `Some` for a straight member that no force can stretch.
    fn inextensibility(&self) -> Option<Inextensibility> {
        None
    }

    /// How much longer `load` makes it when it is free, as heat does. Only an inextensible member that
    /// [ties its nodes](Inextensibility::ties_nodes) is asked.
    fn free_elongation(&self, load: &ElementLoad) -> f64 {
        let _ = load;
        0.0
    }

    /// The quantities that a hand calculation of k would list, for the worked solution.
    fn terms(&self) -> Vec<Term> {
        Vec::new()
    }

    /// How a hand calculation would find the fixed-end forces of `factor` times a load that it has
    /// accepted, part by part, for the worked solution.
    fn load_formulas(&self, load: &ElementLoad, factor: f64) -> Vec<LoadFormulas> {
        let _ = (load, factor);
        Vec::new()
    }
}

fn lacking(kind: &str, what: &str) -> Diagnostic {
    Diagnostic::new(crate::diagnostic::code::LACKING, format!("the kind `{kind}` has no {what}"))
}

/// The sign of force that a one-way element carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Acts {
    /// A positive one.
    Tension,
    /// A negative one.
    Compression,
}

impl Acts {
    /// What the key [`acts`](crate::keys::ACTS) says.
    #[inline]
    pub fn of(properties: &Properties<'_>) -> Option<Self> {
        match properties.choice(crate::keys::ACTS.name)? {
            "tension" => Some(Self::Tension),
            "compression" => Some(Self::Compression),
            _ => None,
        }
    }

    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Tension => 1.0,
            Self::Compression => -1.0,
        }
    }
}

/// What the analysis needs to know of a member that no force can stretch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Inextensibility {
    /// Whether it holds its nodes apart, which it does not with an axial release or spring.
    ///
    /// If so, it must have the local direction `ux` at both ends, with zeros there in k. Its fixed-end
    /// forces leave out its free elongation. Gusset makes u_j − u_i equal to that elongation, and adds
    /// the axial force that this takes to its end forces.
    pub ties_nodes: bool,
    /// Its `EA`, if known. Members that are redundant share their force by it.
    pub rigidity: Option<f64>,
    /// Its `E`, if known, which serves where some `EA` is not.
    pub modulus: Option<f64>,
}

/// What an element is built from. It dereferences to its [`Properties`].
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub(crate) properties: Properties<'a>,
    pub(crate) positions: &'a [Vec3],
    pub(crate) up: usize,
    /// The positions of its nodes in the model.
    pub(crate) nodes: &'a [u32],
    /// Whether each node of the model is a hinge. It may stop short.
    pub(crate) hinges: &'a [bool],
}

impl Input<'_> {
    /// The positions of its nodes, as many as its kind declares.
    #[inline]
    pub fn positions(&self) -> &[Vec3] {
        self.positions
    }

    /// The space of the model.
    #[inline]
    pub fn space(&self) -> Space {
        self.properties.space
    }

    /// The global axis that points up: 1 for y, 2 for z.
    #[inline]
    pub fn up(&self) -> usize {
        self.up
    }

    /// Whether its `node`th node is among the model's `hinges`. A kind that bends must then release
    /// that end in bending, and say so in its [`Line`](crate::Line), or Gusset refuses the element.
    #[inline]
    pub fn is_hinged(&self, node: usize) -> bool {
        self.nodes.get(node).and_then(|node| self.hinges.get(*node as usize)) == Some(&true)
    }

    /// Whether a `length` within the element cannot be told from zero at its distance from the origin.
    #[inline]
    pub fn is_negligible(&self, length: f64) -> bool {
        /// A few hundred times the round-off of a coordinate.
        const ROUND_OFF: f64 = 1e-13;
        let reach = crate::numerics::largest(self.positions.iter().flatten().copied());
        length <= (ROUND_OFF * reach).max(crate::limits::SMALLEST_PROPERTY)
    }
}

impl<'a> Deref for Input<'a> {
    type Target = Properties<'a>;
    #[inline]
    fn deref(&self) -> &Properties<'a> {
        &self.properties
    }
}

/// A named number in the worked solution, such as 12EI/L³.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Term {
    /// Its formula, in plain text.
    pub label: &'static str,
    /// Its dimension.
    pub dimension: Dimension,
    /// Its value.
    pub value: f64,
}

impl Term {
    /// A term with a plain-text formula.
    pub const fn new(label: &'static str, dimension: Dimension, value: f64) -> Self {
        Self { label, dimension, value }
    }
}
