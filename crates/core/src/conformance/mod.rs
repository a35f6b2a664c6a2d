//! Checks that a kind of element obeys mechanics.

mod loads;
mod recovery;

use crate::analysis::deformation::rank;
use crate::analysis::eigen;
use crate::input::checker::find_key;
use crate::matrix::{add_scaled, largest};
use crate::vector::{self, Axes, Vec3};
use crate::{
    Body, Diagnostic, Element, ElementRef, Error, Form, Key, Matrix, Model, ModelBuilder,
    Registration, Registry, Value, table,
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
/// | `rigid-motion` | a rigid motion makes no force |
/// | `turning` | turning the element about z turns its stiffness with it |
/// | `load-balance` | the fixed-end forces balance each load |
/// | `recovery` | results are declared, finite, in proportion to the motion and nil under a rigid one, and `axial` and the diagrams agree with the end forces and motions |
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

    /// Runs every check, and returns those that fail.
    pub fn check(&self) -> Result<(), Error> {
        let model = self.model(Axes::GLOBAL, None)?;
        let element = model.element_at(0);
        let (k, stiffness) = (element.stiffness(), global_stiffness(element));
        let checks = [
            symmetry(&k).and_then(|()| self.definiteness_and_rank(element, &k)),
            rigid_motion(element, &stiffness),
            self.turning(&stiffness),
            recovery::check(element, &[]),
        ];
        let faults: Vec<Diagnostic> =
            checks.into_iter().chain(loads::check(self, element)).filter_map(Result::err).collect();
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

    fn definiteness_and_rank(&self, element: ElementRef<'_>, k: &Matrix) -> Check {
        let found = rank(k).map_err(|_| {
            Diagnostic::new(
                "definiteness",
                "k is not positive semi-definite: some motion releases energy",
            )
        })?;
        let released = match element.body() {
            Body::Line(line) => {
                (0..2).map(|end| (line.released[end] & element.local_directions(end)).len()).sum()
            }
            _ => 0,
        };
        let expected = self.rank.unwrap_or_else(|| {
            element.transformation().columns().saturating_sub(rigid_count(element) + released)
        });
        require(found == expected, "rank", || {
            format!("k has rank {found}, but should have rank {expected}")
        })
    }

    fn turning(&self, stiffness: &Matrix) -> Check {
        // An element that must lie along an axis can still be turned end for end.
        let turns =
            [37.0, 180.0].into_iter().filter(|degrees| self.coordinates > 1 || *degrees == 180.0);
        let mut models = turns
            .map(|degrees| Axes::GLOBAL.turned(2, degrees))
            .filter_map(|axes| Some((axes, self.model(axes, None).ok()?)));
        let (axes, model) = models.next().ok_or_else(|| {
            Diagnostic::new("turning", "the element is refused once it is turned")
        })?;
        let mut rotation = Matrix::zeros(stiffness.rows(), stiffness.rows());
        for (row, column) in
            (0..stiffness.rows()).flat_map(|row| (0..3).map(move |column| (row, column)))
        {
            rotation[(row, row / 3 * 3 + column)] = axes.0[row % 3][column];
        }
        let turned_back =
            rotation.times(&global_stiffness(model.element_at(0))).times(&rotation.transposed());
        let alike = all_entries(stiffness, |row, column| {
            turned_back[(row, column)] - stiffness[(row, column)]
        });
        require(alike, "turning", || "turning the element changes its stiffness: check T".into())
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

/// Whether every `difference` is round-off beside the diagonal entries in its row and column. The
/// matrix has three rows to a vector, and a vector's entries are judged together.
fn all_entries(matrix: &Matrix, difference: impl Fn(usize, usize) -> f64) -> bool {
    let size = |at: usize| {
        (at / 3 * 3..matrix.rows().min(at / 3 * 3 + 3))
            .map(|at| matrix[(at, at)].abs())
            .sum::<f64>()
            .sqrt()
    };
    (0..matrix.rows()).all(|row| {
        (0..matrix.rows())
            .all(|column| difference(row, column).abs() <= TOLERANCE * size(row) * size(column))
    })
}

/// TᵀkT over all six directions of each node.
fn global_stiffness(element: ElementRef<'_>) -> Matrix {
    let t = element.transformation();
    let mut pick = Matrix::zeros(t.columns(), 6 * element.nodes().len());
    let places = (0..element.nodes().len()).flat_map(|node| {
        element.directions(node).iter().map(move |direction| 6 * node + direction.index())
    });
    places.enumerate().for_each(|(row, column)| pick[(row, column)] = 1.0);
    let t = t.times(&pick);
    t.transposed().times(&element.stiffness()).times(&t)
}

/// Rigid motion 0 to 5 of a point: a unit translation, or a unit rotation about the origin.
fn rigid(motion: usize, position: Vec3) -> [f64; 6] {
    let axis = vector::unit(motion % 3);
    if motion < 3 {
        vector::join(axis, [0.0; 3])
    } else {
        vector::join(vector::cross(axis, position), axis)
    }
}

/// How many independent rigid motions the element's directions can show.
fn rigid_count(element: ElementRef<'_>) -> usize {
    let centre = element.nodes().next().map_or([0.0; 3], |node| node.position());
    let size =
        largest(element.nodes().map(|node| vector::norm(vector::sub(node.position(), centre))))
            .max(f64::MIN_POSITIVE);
    let mut products = [[0.0; 6]; 6];
    for (at, node) in element.nodes().enumerate() {
        let arm = vector::sub(node.position(), centre).map(|part| part / size);
        for direction in element.directions(at).iter() {
            let row: [f64; 6] = std::array::from_fn(|motion| rigid(motion, arm)[direction.index()]);
            products.iter_mut().zip(row).for_each(|(sums, factor)| add_scaled(sums, factor, &row));
        }
    }
    eigen::symmetric(products).0.iter().filter(|value| **value > 1e-12).count()
}

fn symmetry(k: &Matrix) -> Check {
    require(all_entries(k, |row, column| k[(row, column)] - k[(column, row)]), "symmetry", || {
        "k is not symmetric".into()
    })
}

fn rigid_motion(element: ElementRef<'_>, stiffness: &Matrix) -> Check {
    (0..6).try_for_each(|motion| {
        let u: Vec<f64> = element.nodes().flat_map(|node| rigid(motion, node.position())).collect();
        let terms = |row: usize| stiffness.row(row).iter().zip(&u).map(|(k, u)| k * u);
        let scale = largest((0..u.len()).map(|at| stiffness[(at, at)] * u[at]));
        let is_free = (0..u.len()).all(|row| {
            terms(row).sum::<f64>().abs()
                <= TOLERANCE * terms(row).map(f64::abs).sum::<f64>().max(scale)
        });
        require(is_free, "rigid-motion", || {
            format!("a rigid motion in `{}` makes forces", crate::Direction::ALL[motion])
        })
    })
}
