//! Checks the stiffness: symmetric, positive semi-definite, and blind to rigid motion and to turning.

use super::nodal::reach;
use super::{Check, Conformance, TOLERANCE, require, rigid_motion};
use crate::element::modes::rank;
use crate::numerics::{add_scaled, dot, eigen, largest};
use crate::vector::{self, Axes};
use crate::{Body, Diagnostic, Direction, ElementRef, Matrix};

/// An eigenvalue below this fraction of the largest is zero.
const ZERO_EIGENVALUE: f64 = 1e-12;

pub(super) fn check(sample: &Conformance<'_>, element: ElementRef<'_>) -> [Check; 3] {
    let (k, global) = (element.stiffness(), global_stiffness(element));
    [
        symmetry(&k).and_then(|()| definiteness_and_rank(sample, element, &k, &global)),
        rigid_motions(element, &global),
        turning(sample, &global),
    ]
}

/// TᵀkT over all six directions of each node.
fn global_stiffness(element: ElementRef<'_>) -> Matrix {
    let t = element.transformation();
    let mut selection = Matrix::zeros(t.columns(), 6 * element.nodes().len());
    let places = (0..element.nodes().len()).flat_map(|node| {
        element.directions(node).iter().map(move |direction| 6 * node + direction.index())
    });
    places.enumerate().for_each(|(row, column)| selection[(row, column)] = 1.0);
    let t = t.times(&selection);
    t.transposed().times(&element.stiffness()).times(&t)
}

/// Whether every `difference` is round-off beside the diagonal entries in its row and column. The
/// matrix has three rows to a vector, and a vector's entries are judged together.
fn is_round_off(matrix: &Matrix, difference: impl Fn(usize, usize) -> f64) -> bool {
    let scale = |row: usize| {
        let vector_rows = row / 3 * 3..matrix.rows().min(row / 3 * 3 + 3);
        vector_rows.map(|at| matrix[(at, at)].abs()).sum::<f64>().sqrt()
    };
    let is_small =
        |row, column| difference(row, column).abs() <= TOLERANCE * scale(row) * scale(column);
    (0..matrix.rows()).all(|row| (0..matrix.rows()).all(|column| is_small(row, column)))
}

fn symmetry(k: &Matrix) -> Check {
    let is_symmetric = is_round_off(k, |row, column| k[(row, column)] - k[(column, row)]);
    require(is_symmetric, "symmetry", || "k is not symmetric".into())
}

fn definiteness_and_rank(
    sample: &Conformance<'_>,
    element: ElementRef<'_>,
    k: &Matrix,
    global: &Matrix,
) -> Check {
    let found = rank(k, element.is_grounded()).map_err(|_| {
        let message = "k is not positive semi-definite: some motion releases energy";
        Diagnostic::new("definiteness", message)
    })?;
    let released = match element.body() {
        Body::Line(line) => {
            (0..2).map(|end| (line.released[end] & element.local_directions(end)).len()).sum()
        }
        _ => 0,
    };
    let unresisted = free_rigid_motions(element, global) + released;
    let expected =
        sample.rank.unwrap_or(element.transformation().columns().saturating_sub(unresisted));
    require(found == expected, "rank", || {
        format!("k has rank {found}, but should have rank {expected}")
    })
}

/// How many independent rigid motions the element's directions can show, less those that the
/// ground resists. With the motions as the columns of R, that is rank(RᵀR) − rank(RᵀKR).
fn free_rigid_motions(element: ElementRef<'_>, stiffness: &Matrix) -> usize {
    let centre = element.first_node().position();
    let reach = reach(element);
    let (mut motions, mut products) = (Matrix::zeros(stiffness.rows(), 6), [[0.0; 6]; 6]);
    for (at, node) in element.nodes().enumerate() {
        let arm = vector::scale(vector::sub(node.position(), centre), reach.recip());
        for direction in element.directions(at).iter() {
            let row = Direction::ALL.map(|motion| rigid_motion(motion, arm)[direction.index()]);
            products.iter_mut().zip(row).for_each(|(sums, factor)| add_scaled(sums, factor, &row));
            // The arm is in units of the reach, and so is the rotation that moves its tip by one.
            let scale = if direction.is_rotation() { reach.recip() } else { 1.0 };
            (0..6).for_each(|motion| {
                motions[(6 * at + direction.index(), motion)] = scale * row[motion]
            });
        }
    }
    let count_above = |matrix: [[f64; 6]; 6], scale: f64| {
        eigen::symmetric(matrix).iter().filter(|pair| pair.value > ZERO_EIGENVALUE * scale).count()
    };
    let shown = count_above(products, 1.0);
    if !element.is_grounded() {
        return shown;
    }
    let work = motions.transposed().times(stiffness).times(&motions);
    let work = std::array::from_fn(|row| std::array::from_fn(|column| work[(row, column)]));
    let row_energy = |row: usize| stiffness[(row, row)] * dot(motions.row(row), motions.row(row));
    shown.saturating_sub(count_above(work, largest((0..stiffness.rows()).map(row_energy))))
}

fn rigid_motions(element: ElementRef<'_>, stiffness: &Matrix) -> Check {
    let makes_forces = |motion: &Direction| {
        let u: Vec<f64> =
            element.nodes().flat_map(|node| rigid_motion(*motion, node.position())).collect();
        let terms = |row: usize| stiffness.row(row).iter().zip(&u).map(|(k, u)| k * u);
        let scale = largest((0..u.len()).map(|at| stiffness[(at, at)] * u[at]));
        let cancels = |row: usize| {
            let size = terms(row).map(f64::abs).sum::<f64>().max(scale);
            terms(row).sum::<f64>().abs() <= TOLERANCE * size
        };
        !(0..u.len()).all(cancels)
    };
    match (Direction::ALL.into_iter().find(makes_forces), element.is_grounded()) {
        (Some(motion), false) => {
            let message = format!("a rigid motion in `{motion}` makes forces");
            let hint = "if the ground holds it, say so with `Element::is_grounded`";
            Err(Diagnostic::new("rigid-motion", message).with_hint(hint))
        }
        (None, true) => {
            Err(Diagnostic::new("rigid-motion", "it is grounded, but no rigid motion makes forces"))
        }
        _ => Ok(()),
    }
}

/// With R the rotation of every vector, the turned element's stiffness must be RᵀKR.
fn turning(sample: &Conformance<'_>, stiffness: &Matrix) -> Check {
    // An element that must lie along an axis can still be turned end for end.
    let angles: &[f64] = if sample.coordinates > 1 { &[37.0, 180.0] } else { &[180.0] };
    let mut turned = angles.iter().filter_map(|degrees| {
        let axes = Axes::GLOBAL.turned(2, *degrees);
        Some((axes, sample.model(axes, None).ok()?))
    });
    let refused = || Diagnostic::new("turning", "the element is refused once it is turned");
    let (axes, model) = turned.next().ok_or_else(refused)?;
    let mut rotation = Matrix::zeros(stiffness.rows(), stiffness.rows());
    for row in 0..stiffness.rows() {
        for axis in 0..3 {
            rotation[(row, row / 3 * 3 + axis)] = axes.0[row % 3][axis];
        }
    }
    let turned_back =
        rotation.times(&global_stiffness(model.element_at(0))).times(&rotation.transposed());
    let alike = is_round_off(stiffness, |row, column| {
        turned_back[(row, column)] - stiffness[(row, column)]
    });
    require(alike, "turning", || "turning the element changes its stiffness: check T".into())
}
