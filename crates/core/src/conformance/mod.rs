//! Checks that a kind of element obeys mechanics.

mod curve;
mod geometric;
mod loads;
mod mass;
mod nodal;
mod one_way;
mod recovery;
mod stiffness;

use crate::input::checker::find_key;
use crate::vector::{self, Axes, Vec3};
use crate::{
    Diagnostic, Direction, Element, Error, Form, Key, Model, ModelBuilder, Registration, Registry,
    Value, table,
};

/// Differences below this fraction of the values compared are round-off.
const TOLERANCE: f64 = 1e-8;

/// Tests one sample of a kind of element. In a test, one line is enough:
///
/// ```text
/// Conformance::of::<Truss>([[0.0, 0.0], [3.0, 4.0]], table! { E: 2e8, A: 0.01 }).assert();
/// ```
///
/// Each check that fails gives a diagnostic with its code:
///
/// | Code | Check |
/// |---|---|
/// | `symmetry` | k is symmetric |
/// | `definiteness` | k is positive semi-definite |
/// | `rank` | k resists every motion but the rigid ones and the released ones |
/// | `rigid-motion` | a rigid motion makes no force, unless the element is grounded |
/// | `turning` | turning the element about z turns its stiffness with it |
/// | `curve` | a curve's stations run from node to node, with local x as their tangent |
/// | `load-balance` | the fixed-end forces balance each load; for a grounded element, its `resultant` is right |
/// | `recovery` | results are declared, finite, in proportion to the motion and nil under a rigid one, and `axial` and the diagrams agree with the end forces and motions |
/// | `geometric-stiffness` | kg is symmetric and linear in the forces, makes no force under a rigid translation, and has the energy that the end forces give under a rigid rotation |
/// | `mass` | m is symmetric, positive semi-definite, in proportion to `density` and the same in every translation, and has the size and the centre of any weight |
/// | `one-way` | an element that [`acts`](Element::acts) one way has one force, which is its first result |
///
/// A kind that refuses to give a geometric stiffness or a mass passes, unless the test
/// [requires](Self::require_mass) it. Both are tried with rigid motions, so test how they bend against a
/// closed form.
///
/// Choose a sample that lies askew, since one along an axis hides errors in T. Give its values as
/// bare numbers.
#[derive(Clone, Debug)]
pub struct Conformance<'v> {
    registration: Registration,
    coordinates: usize,
    positions: Vec<Vec3>,
    keys: Value<'v>,
    rank: Option<usize>,
    loads: Vec<(Value<'v>, [f64; 6])>,
    needs_geometric_stiffness: bool,
    needs_mass: bool,
}

type Check = Result<(), Diagnostic>;

fn require(holds: bool, code: &'static str, message: impl FnOnce() -> String) -> Check {
    if holds { Ok(()) } else { Err(Diagnostic::new(code, message())) }
}

impl<'v> Conformance<'v> {
    /// A sample of `E` with its nodes at these coordinates, and these keys.
    pub fn of<E: Element>(
        nodes: impl IntoIterator<Item = impl AsRef<[f64]>>,
        keys: Value<'v>,
    ) -> Self {
        let nodes: Vec<_> = nodes.into_iter().collect();
        let position =
            |node: &[f64]| std::array::from_fn(|axis| node.get(axis).copied().unwrap_or(0.0));
        Self {
            registration: Registration::of::<E>(),
            coordinates: nodes.first().map_or(0, |node| node.as_ref().len().min(3)),
            positions: nodes.iter().map(|node| position(node.as_ref())).collect(),
            keys,
            rank: None,
            loads: Vec::new(),
            needs_geometric_stiffness: false,
            needs_mass: false,
        }
    }

    /// States the rank of k, for an element that is meant to leave some deformation unresisted.
    #[must_use]
    pub fn rank(self, rank: usize) -> Self {
        Self { rank: Some(rank), ..self }
    }

    /// Adds a load to check, with its `resultant`: `fx` to `mz`, with moments about the origin. Each
    /// type that the kind declares itself needs one. The standard types are tried unasked.
    #[must_use]
    pub fn load(mut self, load: Value<'v>, resultant: [f64; 6]) -> Self {
        self.loads.push((load, resultant));
        self
    }

    /// Fails a kind that gives no [geometric stiffness](Element::geometric_stiffness).
    #[must_use]
    pub fn require_geometric_stiffness(self) -> Self {
        Self { needs_geometric_stiffness: true, ..self }
    }

    /// Fails a kind that gives no [mass](Element::mass).
    #[must_use]
    pub fn require_mass(self) -> Self {
        Self { needs_mass: true, ..self }
    }

    /// Runs every check, and returns those that fail.
    pub fn check(&self) -> Result<(), Error> {
        let model = self.model(Axes::GLOBAL, None)?;
        let element = model.element_at(0);
        let checks = (stiffness::check(self, element).into_iter())
            .chain([curve::check(element), recovery::check(element, &[])])
            .chain(loads::check(self, element))
            .chain([geometric::check(self, element), mass::check(self), one_way::check(element)]);
        let faults: Vec<Diagnostic> = checks.filter_map(Result::err).collect();
        if faults.is_empty() { Ok(()) } else { Err(Error::new(faults)) }
    }

    /// Runs every check.
    ///
    /// # Panics
    /// If any fails, with what went wrong.
    #[track_caller]
    pub fn assert(&self) {
        if let Err(error) = self.check() {
            panic!("the kind `{}` does not conform:\n{error}", self.registration.kind.name);
        }
    }

    /// A model of the one element, with its nodes and vectors given in `axes`.
    fn model(&self, axes: Axes, load: Option<&Value<'_>>) -> Result<Model, Error> {
        let kind = self.registration.kind;
        let mut builder = ModelBuilder::new(&Registry::of(vec![self.registration])?);
        builder.defaults(table! { kind: kind.name, alpha: 1e-5, density: 2.5 });
        for (id, position) in self.positions.iter().enumerate() {
            builder.node(id, axes.to_global(*position)[..self.coordinates].to_vec());
        }
        builder.element(
            "sample",
            with(
                turned(&self.keys, kind.keys, axes),
                "nodes",
                Vec::from_iter(0..self.positions.len()).into(),
            ),
        );
        if let Some(load) = load {
            builder.load(with(load.clone(), "element", "sample".into()));
        }
        builder.build()
    }
}

/// A table with one more entry.
fn with<'v>(mut table: Value<'v>, key: &'static str, value: Value<'v>) -> Value<'v> {
    if let Value::Table(entries) = &mut table {
        entries.push((key.into(), value));
    }
    table
}

/// A table of `keys` with its vectors, which are given in `axes`, in global components.
fn turned<'v>(table: &Value<'v>, keys: &[&'static [Key]], axes: Axes) -> Value<'v> {
    let Value::Table(entries) = table else { return table.clone() };
    let entry =
        |name: &str, value: &Value<'v>| match (find_key(keys, name).map(|key| key.form), value) {
            (Some(Form::Table(inner)), _) => turned(value, &[inner], axes),
            (Some(Form::Vector), Value::List(parts)) if parts.len() <= 3 => {
                let number = |axis: usize| match parts.get(axis) {
                    Some(Value::Integer(number)) => *number as f64,
                    Some(Value::Number(number)) => *number,
                    Some(_) => f64::NAN,
                    None => 0.0,
                };
                axes.to_global([0, 1, 2].map(number))[..parts.len()].to_vec().into()
            }
            _ => value.clone(),
        };
    Value::Table(entries.iter().map(|(name, value)| (name.clone(), entry(name, value))).collect())
}

/// How a point moves in a unit translation, or a unit rotation about the origin.
fn rigid_motion(direction: Direction, position: Vec3) -> [f64; 6] {
    let axis = vector::unit(direction.axis());
    if direction.is_rotation() {
        vector::join(vector::cross(axis, position), axis)
    } else {
        vector::join(axis, [0.0; 3])
    }
}
