//! Checks that an element's own results agree with its end forces and motions.

use super::{Check, TOLERANCE, require, rigid};
use crate::analysis::mechanism::random;
use crate::matrix::{add_scaled, largest};
use crate::{Body, Dimension, Direction, ElementRef, ElementResult, Node, Quantity};

/// Each diagram of force with its direction, and its sign against the force on end i.
const FORCES: [(Quantity, Direction, f64); 6] = [
    (Quantity::N, Direction::Ux, -1.0),
    (Quantity::VY, Direction::Uy, 1.0),
    (Quantity::VZ, Direction::Uz, 1.0),
    (Quantity::T, Direction::Rx, -1.0),
    (Quantity::MY, Direction::Ry, 1.0),
    (Quantity::MZ, Direction::Rz, -1.0),
];

/// Every number of a result: its values, and the bounds of its diagrams.
fn numbers(result: &ElementResult) -> Vec<(Quantity, f64)> {
    let bounds = result
        .extremes()
        .flat_map(|(quantity, extremes)| [(quantity, extremes.min), (quantity, extremes.max)]);
    result.values().iter().copied().chain(bounds).collect()
}

/// Checks the recovery under an arbitrary motion and the loads that `factors` select.
pub(super) fn check(element: ElementRef<'_>, factors: &[(usize, f64)]) -> Check {
    let recovered = |scale: f64, motion: &dyn Fn(Node<'_>) -> [f64; 6]| {
        let (mut result, factors) = (
            ElementResult::new(),
            Vec::from_iter(factors.iter().map(|(case, factor)| (*case, scale * factor))),
        );
        result.recover(element, &factors, |node| motion(node).map(|part| scale * part));
        result
    };
    // With a load the nodes stay still, so that the forces of the motion cannot swamp it.
    let amount = if factors.is_empty() { 1e-3 } else { 0.0 };
    let arbitrary =
        |node: Node<'_>| std::array::from_fn(|at| amount * random(6 * node.index() + at));
    let result = recovered(1.0, &arbitrary);
    let (once, twice) = (numbers(&result), numbers(&recovered(2.0, &arbitrary)));
    let scale = |dimension: Dimension| {
        largest(
            once.iter()
                .filter(|(quantity, _)| quantity.dimension == dimension)
                .map(|(_, value)| *value),
        )
    };
    require(once.len() == twice.len(), "recovery", || {
        "it gives different results under different motions".into()
    })?;
    for ((quantity, value), (_, doubled)) in once.iter().zip(twice) {
        let name = quantity.name;
        require(element.kind().results.contains(quantity), "recovery", || {
            format!("`{name}` is not among the results that its kind lists")
        })?;
        require(value.is_finite(), "recovery", || format!("`{name}` is not finite"))?;
        let is_linear = (doubled - 2.0 * value).abs() <= TOLERANCE * scale(quantity.dimension);
        require(is_linear, "recovery", || {
            format!("`{name}` does not double when the motion and the load factor do")
        })?;
    }
    if factors.is_empty() {
        let carried = |node: Node<'_>| {
            let mut motion = [0.0; 6];
            (0..6).for_each(|at| {
                add_scaled(&mut motion, amount * random(at), &rigid(at, node.position()))
            });
            motion
        };
        let is_motion = |quantity: &Quantity| {
            [Dimension::LENGTH, Dimension::ROTATION].contains(&quantity.dimension)
        };
        for (quantity, value) in numbers(&recovered(1.0, &carried))
            .into_iter()
            .filter(|(quantity, _)| !is_motion(quantity))
        {
            let is_nil = value.abs() <= 100.0 * TOLERANCE * scale(quantity.dimension);
            require(is_nil, "recovery", || {
                format!("`{}` is not zero under a rigid motion", quantity.name)
            })?;
        }
        axial(&result)?;
    }
    ends(element, &result)
}

/// Without a load along it, `axial` is the force on end j along the element.
fn axial(result: &ElementResult) -> Check {
    let (Some(axial), Some(end)) = (result.value("axial"), result.end_forces().nth(1)) else {
        return Ok(());
    };
    let force = end.directions.iter().next().map_or(0.0, |direction| end.values[direction.index()]);
    require((axial - force).abs() <= TOLERANCE * force.abs(), "recovery", || {
        format!("`axial` is {axial}, but the force on end j is {force}")
    })
}

/// Diagrams start and finish at the end forces, and at the motions of ends that are joined rigidly.
fn ends(element: ElementRef<'_>, result: &ElementResult) -> Check {
    let Body::Line(line) = element.body() else { return Ok(()) };
    let arm = |direction: Direction| if direction.is_rotation() { line.length } else { 1.0 };
    let force = largest(
        result.end_forces().flat_map(|end| Direction::ALL.map(|d| end.values[d.index()] / arm(d))),
    );
    let motions = [Quantity::DX, Quantity::DY, Quantity::DZ];
    let motion = largest(
        result
            .extremes()
            .filter(|(quantity, _)| motions.contains(quantity))
            .flat_map(|(_, range)| [range.min, range.max]),
    );
    let mut displacements = result.displacements().iter();
    for (at, end) in result.end_forces().enumerate().take(2) {
        let (x, side) = (at as f64 * line.length, ["i", "j"][at]);
        let agrees = |quantity: Quantity, expected: f64, scale: f64| {
            let Some(found) = result.diagram(quantity.name).map(|diagram| diagram.at(x)) else {
                return Ok(());
            };
            require(
                (found - expected).abs() <= TOLERANCE * scale + 1e-15 * line.length,
                "recovery",
                || {
                    format!(
                        "`{}` is {found} at end {side}, but should be {expected}",
                        quantity.name
                    )
                },
            )
        };
        for (quantity, direction, sign) in FORCES {
            agrees(
                quantity,
                [sign, -sign][at] * end.values[direction.index()],
                force * arm(direction),
            )?;
        }
        let loose = line.released[at] | line.sprung[at];
        for (direction, displacement) in end.directions.iter().zip(&mut displacements) {
            if !direction.is_rotation() && !loose.contains(direction) {
                agrees(motions[direction.axis()], *displacement, motion)?;
            }
        }
    }
    Ok(())
}
