//! Checks that an element's own results agree with its end forces and motions.

use super::{Check, TOLERANCE, require, rigid_motion};
use crate::numerics::{Noise, add_scaled, largest};
use crate::{Body, Dimension, Direction, ElementRef, ElementResult, Node, Quantity, vector};

const CODE: &str = "recovery";
/// The size of the motions tried.
const MOTION: f64 = 1e-3;

/// Each diagram of force with its direction, and its sign against the force on end i.
const FORCES: [(Quantity, Direction, f64); 6] = [
    (Quantity::N, Direction::Ux, -1.0),
    (Quantity::VY, Direction::Uy, 1.0),
    (Quantity::VZ, Direction::Uz, 1.0),
    (Quantity::T, Direction::Rx, -1.0),
    (Quantity::MY, Direction::Ry, 1.0),
    (Quantity::MZ, Direction::Rz, -1.0),
];
const DISPLACEMENTS: [Quantity; 3] = [Quantity::DX, Quantity::DY, Quantity::DZ];

type Motion<'a> = &'a dyn Fn(Node<'_>) -> [f64; 6];

/// Every number of a result: its values, and the bounds of its diagrams.
fn numbers(result: &ElementResult) -> Vec<(Quantity, f64)> {
    let bounds = result
        .extremes()
        .flat_map(|(quantity, extremes)| [(quantity, extremes.min), (quantity, extremes.max)]);
    result.values().iter().copied().chain(bounds).collect()
}

/// Checks the recovery under an arbitrary motion, or under the loads that `factors` select.
pub(super) fn check(element: ElementRef<'_>, factors: &[(usize, f64)]) -> Check {
    let recovered = |scale: f64, motion: Motion<'_>| {
        let factors: Vec<_> =
            factors.iter().map(|(case, factor)| (*case, scale * factor)).collect();
        let mut result = ElementResult::new();
        result.recover(element, &factors, |node| motion(node).map(|part| scale * part));
        result
    };
    // With a load the nodes stay still, so that the forces of the motion cannot swamp it.
    let is_loaded = !factors.is_empty();
    let amount = if is_loaded { 0.0 } else { MOTION };
    let arbitrary = |node: Node<'_>| Noise::new(node.index()).array().map(|part| amount * part);
    let result = recovered(1.0, &arbitrary);
    let (once, twice) = (numbers(&result), numbers(&recovered(2.0, &arbitrary)));
    let scale = |dimension: Dimension| {
        let alike = once.iter().filter(|(quantity, _)| quantity.dimension == dimension);
        largest(alike.map(|(_, value)| *value))
    };
    require(once.len() == twice.len(), CODE, || {
        "it gives different results under different motions".into()
    })?;
    for ((quantity, value), (_, doubled)) in once.iter().zip(twice) {
        let name = quantity.name;
        require(element.kind().results.contains(quantity), CODE, || {
            format!("`{name}` is not among the results that its kind lists")
        })?;
        require(value.is_finite(), CODE, || format!("`{name}` is not finite"))?;
        let is_linear = (doubled - 2.0 * value).abs() <= TOLERANCE * scale(quantity.dimension);
        require(is_linear, CODE, || {
            format!("`{name}` does not double when the motion and the load factor do")
        })?;
    }
    if !is_loaded && !element.is_grounded() {
        for (quantity, value) in numbers(&recovered(1.0, &arbitrary_rigid_motion)) {
            let is_motion = [Dimension::LENGTH, Dimension::ROTATION].contains(&quantity.dimension);
            let is_nil = value.abs() <= 100.0 * TOLERANCE * scale(quantity.dimension);
            require(is_motion || is_nil, CODE, || {
                format!("`{}` is not zero under a rigid motion", quantity.name)
            })?;
        }
        if !matches!(element.body(), Body::Curve(_)) {
            axial(&result)?;
        }
    }
    ends(element, &result, &arbitrary)
}

fn arbitrary_rigid_motion(node: Node<'_>) -> [f64; 6] {
    let (mut motion, mut noise) = ([0.0; 6], Noise::new(0));
    for direction in Direction::ALL {
        add_scaled(&mut motion, MOTION * noise.next(), &rigid_motion(direction, node.position()));
    }
    motion
}

/// Without a load along it, `axial` is the force on end j along the element.
fn axial(result: &ElementResult) -> Check {
    let (Some(axial), Some(end)) = (result.value("axial"), result.end_forces().nth(1)) else {
        return Ok(());
    };
    let force = end.directions.iter().next().map_or(0.0, |direction| end.values[direction.index()]);
    require((axial - force).abs() <= TOLERANCE * force.abs(), CODE, || {
        format!("`axial` is {axial}, but the force on end j is {force}")
    })
}

/// What acts at one end of a member, in the axes of its section there.
struct End {
    force: [f64; 6],
    /// Along each axis in which the end moves with its node.
    displacement: [Option<f64>; 3],
}

fn ends_of(element: ElementRef<'_>, result: &ElementResult, motion: Motion<'_>) -> Vec<End> {
    let mut ends = Vec::new();
    match element.body() {
        Body::Line(line) => {
            let mut displacements = result.displacements().iter();
            for (at, end) in result.end_forces().enumerate().take(2) {
                let (parted, mut displacement) = (line.released[at] | line.sprung[at], [None; 3]);
                for (direction, value) in end.directions.iter().zip(&mut displacements) {
                    if !direction.is_rotation() && !parted.contains(direction) {
                        displacement[direction.axis()] = Some(*value);
                    }
                }
                ends.push(End { force: end.values, displacement });
            }
        }
        Body::Curve(curve) => {
            let stations = [0.0, curve.length].into_iter().filter_map(|x| element.station(x));
            for ((node, end), station) in element.nodes().zip(result.nodal_forces()).zip(stations) {
                let (force, moment) = vector::split(end.values);
                let (translation, _) = vector::split(motion(node));
                ends.push(End {
                    force: vector::join(
                        station.axes.to_local(force),
                        station.axes.to_local(moment),
                    ),
                    displacement: station.axes.to_local(translation).map(Some),
                });
            }
        }
        Body::Outline | Body::Spring => {}
    }
    ends
}

/// Diagrams start and finish at the end forces, and at the motions of ends that are joined rigidly.
fn ends(element: ElementRef<'_>, result: &ElementResult, motion: Motion<'_>) -> Check {
    let Some(length) = element.body().length() else { return Ok(()) };
    let ends = ends_of(element, result, motion);
    let lever = |direction: Direction| if direction.is_rotation() { length } else { 1.0 };
    let force_scale = largest(
        ends.iter().flat_map(|end| Direction::ALL.map(|d| end.force[d.index()] / lever(d))),
    );
    let displacements = result.extremes().filter(|(quantity, _)| DISPLACEMENTS.contains(quantity));
    let motion_scale = largest(displacements.flat_map(|(_, range)| [range.min, range.max]));
    for (end, (name, x, side)) in ends.iter().zip([("i", 0.0, 1.0), ("j", length, -1.0)]) {
        let agrees = |quantity: Quantity, expected: f64, scale: f64| {
            let Some(diagram) = result.diagram(quantity.name) else { return Ok(()) };
            let (found, round_off) = (diagram.at(x), TOLERANCE * scale + 1e-15 * length);
            require((found - expected).abs() <= round_off, CODE, || {
                format!("`{}` is {found} at end {name}, but should be {expected}", quantity.name)
            })
        };
        for (quantity, direction, sign) in FORCES {
            let expected = side * sign * end.force[direction.index()];
            agrees(quantity, expected, force_scale * lever(direction))?;
        }
        for (quantity, displacement) in DISPLACEMENTS.into_iter().zip(end.displacement) {
            displacement.map_or(Ok(()), |expected| agrees(quantity, expected, motion_scale))?;
        }
    }
    Ok(())
}
