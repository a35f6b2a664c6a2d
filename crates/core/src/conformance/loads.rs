//! Checks that fixed-end forces balance their loads.

use super::{Check, Conformance, TOLERANCE, recovery, require, with};
use crate::matrix::{add_scaled, largest};
use crate::vector::{self, Axes};
use crate::{
    Body, Diagnostic, Direction, Directions, ElementRef, ElementResult, Line, LoadType, Value,
    table,
};

/// What the forces on an element must add up to.
#[derive(Clone, Copy)]
enum Expected {
    Resultant([f64; 6]),
    /// A force along −y. Only the kind knows how much it weighs.
    Downward,
}

pub(super) fn check(sample: &Conformance<'_>, element: ElementRef<'_>) -> Vec<Check> {
    let mut checks = Vec::new();
    for declared in element.kind().loads {
        let is_of_type = |load: &Value<'_>| {
            load.get("type").is_some_and(|name| name.text().is_ok_and(|name| name == declared.name))
        };
        let given = sample.loads.iter().filter(|(load, _)| is_of_type(load));
        let mut tried: Vec<Check> = given
            .map(|(load, resultant)| {
                let model = sample
                    .model(Axes::GLOBAL, Some(load))
                    .map_err(|error| Diagnostic::new("load-balance", error.to_string()))?;
                balance(model.element_at(0), declared, Expected::Resultant(*resultant))
            })
            .collect();
        // A kind may refuse some parts of a standard load, as a beam does an axial one.
        for (load, expected) in standard(declared, element) {
            let model = sample.model(Axes::GLOBAL, Some(&with(load, "type", declared.name.into())));
            tried.extend(model.ok().map(|model| balance(model.element_at(0), declared, expected)));
        }
        let untried = || {
            format!("no {} load could be tried: add one with `Conformance::load`", declared.name)
        };
        checks.push(
            require(!tried.is_empty(), "load-balance", untried)
                .and_then(|()| tried.into_iter().collect()),
        );
    }
    checks
}

/// Loads of a standard type, one component at a time, with their resultants from statics.
fn standard(declared: &LoadType, element: ElementRef<'_>) -> Vec<(Value<'static>, Expected)> {
    let nothing = Expected::Resultant([0.0; 6]);
    match (declared.name, element.body()) {
        ("thermal", _) => ["dT", "dT_dy", "dT_dz"]
            .map(|key| (with(table! {}, key, [30, -10].into()), nothing))
            .into(),
        ("misfit", _) => vec![(table! { length: 1e-3 }, nothing)],
        ("gravity", _) => vec![(table! { acceleration: [0, -10, 0] }, Expected::Downward)],
        ("point", Body::Line(line)) => {
            let load = |direction: Direction| {
                with(
                    table! { at: 0.3 * line.length, axes: "local" },
                    direction.force_name(),
                    7.0.into(),
                )
            };
            Direction::ALL
                .map(|direction| (load(direction), resultant(element, &line, direction, 7.0, 0.3)))
                .into()
        }
        ("distributed", Body::Line(line)) => {
            // From 2 to 6 over the part from 0.2 to 0.8: its centroid lies 7/12 of the way along.
            let span = table! { from: 0.2 * line.length, to: 0.8 * line.length, axes: "local" };
            let load =
                |direction: Direction| with(span.clone(), direction.force_name(), [2, 6].into());
            Directions::TRANSLATIONS
                .iter()
                .map(|direction| {
                    (load(direction), resultant(element, &line, direction, 2.4 * line.length, 0.55))
                })
                .collect()
        }
        _ => Vec::new(),
    }
}

/// Of a force or couple of this `size`, in a local `direction`, at a `fraction` of the length.
fn resultant(
    element: ElementRef<'_>,
    line: &Line,
    direction: Direction,
    size: f64,
    fraction: f64,
) -> Expected {
    let vector = vector::scale(line.axes.0[direction.axis()], size);
    let load = if direction.is_rotation() {
        vector::join([0.0; 3], vector)
    } else {
        vector::join(vector, [0.0; 3])
    };
    let first = element.nodes().next().map_or([0.0; 3], |node| node.position());
    Expected::Resultant(vector::about_origin(line.point(first, fraction * line.length), load))
}

/// Checks the one load on `element`, and the recovery under it.
fn balance(element: ElementRef<'_>, declared: &LoadType, expected: Expected) -> Check {
    let (mut held, factors) = (ElementResult::new(), [(0, 1.0)]);
    held.recover(element, &factors, |_| [0.0; 6]);
    let reach =
        largest(element.nodes().map(|node| vector::norm(node.position()))).max(f64::MIN_POSITIVE);
    let as_force =
        |load: [f64; 6]| largest((0..6).map(|at| if at < 3 { load[at] } else { load[at] / reach }));
    let (mut sum, mut scale) = ([0.0; 6], 0.0);
    for (node, end) in element.nodes().zip(held.nodal_forces()) {
        add_scaled(&mut sum, 1.0, &vector::about_origin(node.position(), end.values));
        scale += as_force(end.values);
    }
    let (left, wanted) = match expected {
        Expected::Resultant(load) => {
            (std::array::from_fn(|at| sum[at] + load[at]), format!("{:?}", load.map(|part| -part)))
        }
        Expected::Downward => {
            ([sum[0], sum[1].min(0.0), sum[2], 0.0, sum[4], 0.0], "an upward force".to_owned())
        }
    };
    require(as_force(left) <= TOLERANCE * scale, "load-balance", || {
        format!(
            "the fixed-end forces of a {} load add up to {sum:?}, but should to {wanted}",
            declared.name
        )
    })?;
    recovery::check(element, &factors)
}
