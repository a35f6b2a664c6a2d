//! Checks that fixed-end forces balance their loads.

use super::{Check, Conformance, TOLERANCE, recovery, require, with};
use crate::numerics::{add_scaled, largest};
use crate::vector::{self, Axes};
use crate::{
    Diagnostic, Direction, Directions, ElementLoad, ElementRef, ElementResult, LoadType, Value,
    table,
};

const CODE: &str = "load-balance";

pub(super) fn check(sample: &Conformance<'_>, element: ElementRef<'_>) -> Vec<Check> {
    element.kind().loads.iter().map(|declared| check_type(sample, element, declared)).collect()
}

fn check_type(sample: &Conformance<'_>, element: ElementRef<'_>, declared: &LoadType) -> Check {
    let is_of_type = |load: &Value<'_>| load.get("type") == Some(&declared.name.into());
    let mut has_tried = false;
    for (load, resultant) in sample.loads.iter().filter(|(load, _)| is_of_type(load)) {
        let model = sample.model(Axes::GLOBAL, Some(load));
        let model = model.map_err(|error| Diagnostic::new(CODE, error.to_string()))?;
        balance(model.element_at(0), Some(*resultant))?;
        has_tried = true;
    }
    for load in standard_loads(declared, element.body().length()) {
        // A kind may refuse some parts of a standard load, as a beam does an axial one.
        if let Ok(model) =
            sample.model(Axes::GLOBAL, Some(&with(load, "type", declared.name.into())))
        {
            balance(model.element_at(0), None)?;
            has_tried = true;
        }
    }
    require(has_tried, CODE, || {
        format!("no {} load could be tried: add one with `Conformance::load`", declared.name)
    })
}

/// Loads of a standard type, one component at a time. Only a member has a `length`.
fn standard_loads(declared: &LoadType, length: Option<f64>) -> Vec<Value<'static>> {
    let each = |directions: Directions, place: Value<'static>, size: Value<'static>| {
        let component = |d: Direction| with(place.clone(), d.force_name(), size.clone());
        directions.iter().map(component).collect()
    };
    match (declared.name, length) {
        ("thermal", _) => {
            ["dT", "dT_dy", "dT_dz"].map(|key| with(table! {}, key, [30, -10].into())).into()
        }
        ("misfit", _) => vec![table! { length: 1e-3 }],
        ("gravity", _) => vec![table! { acceleration: [0, -10, 0] }],
        ("point", Some(length)) => {
            each(Directions::ALL, table! { at: 0.3 * length, axes: "local" }, 7.into())
        }
        ("distributed", Some(length)) => {
            let place = table! { from: 0.2 * length, to: 0.8 * length, axes: "local" };
            each(Directions::ALL, place, [2, 6].into())
        }
        _ => Vec::new(),
    }
}

/// Checks the one load on `element`, and the recovery under it. Its resultant is the `stated` one,
/// or else comes from statics.
fn balance(element: ElementRef<'_>, stated: Option<[f64; 6]>) -> Check {
    let Some((_, load)) = element.loads().next() else { return Ok(()) };
    let (first, factors) = (element.first_node().position(), [(0, 1.0)]);
    let reach = largest(element.nodes().map(|node| vector::norm(node.position())));
    let as_force = |load: [f64; 6]| {
        let (force, moment) = vector::split(load);
        largest(force).max(largest(moment) / reach.max(f64::MIN_POSITIVE))
    };
    // What holds the element against the load, and the size of its parts.
    let (mut held_by, mut scale) = ([0.0; 6], 0.0);
    let what = if element.is_grounded() {
        // The ground takes an unknown share, so only the resultant that the kind gives can be checked.
        let resultant =
            element.resultant(load).map_err(|fault| Diagnostic::new(CODE, fault.to_string()))?;
        (held_by, scale) = (resultant.map(|part| -part), as_force(resultant));
        "the forces opposite to its `resultant`"
    } else {
        let mut held = ElementResult::new();
        held.recover(element, &factors, |_| [0.0; 6]);
        for (node, end) in element.nodes().zip(held.nodal_forces()) {
            add_scaled(&mut held_by, 1.0, &vector::about_origin(node.position(), end.values));
            scale += as_force(end.values);
        }
        "the fixed-end forces"
    };
    let resultant = match (stated, load) {
        // Only the kind knows how much it weighs, and where.
        (None, ElementLoad::Gravity(_)) => None,
        _ => stated.or_else(|| Some(vector::about_origin(first, element.by_statics(load)?))),
    };
    let (unbalanced, wanted) = match resultant {
        Some(load) => (
            std::array::from_fn(|at| held_by[at] + load[at]),
            format!("{:?}", load.map(|part| -part)),
        ),
        None => {
            let [fx, fy, fz, _, my, _] = held_by;
            ([fx, fy.min(0.0), fz, 0.0, my, 0.0], "an upward force".to_owned())
        }
    };
    require(as_force(unbalanced) <= TOLERANCE * scale, CODE, || {
        format!("{what} of a {} load add up to {held_by:?}, but should to {wanted}", load.name())
    })?;
    recovery::check(element, &factors)
}
