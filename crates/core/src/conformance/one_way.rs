//! Checks that an element that goes slack has one force, and no other stiffness.

use super::{Check, TOLERANCE, require};
use crate::numerics::{Noise, largest};
use crate::{ElementRef, ElementResult};

const CODE: &str = "one-way";

pub(super) fn check(element: ElementRef<'_>) -> Check {
    if element.acts().is_none() {
        return Ok(());
    }
    let has_two_ends =
        element.nodes().len() == 2 && (0..2).all(|node| !element.local_directions(node).is_empty());
    require(has_two_ends, CODE, || "it `acts` one way, so it must join two nodes".into())?;
    let (k, [at_i, at_j]) = (element.stiffness(), element.one_way_rows());
    let sign = |row: usize| f64::from(row == at_j) - f64::from(row == at_i);
    let stiffness = k[(at_i, at_i)];
    let is_of_one_force = |a: usize, b: usize| {
        (k[(a, b)] - sign(a) * sign(b) * stiffness).abs() <= TOLERANCE * stiffness.abs()
    };
    require((0..k.rows()).all(|a| (0..k.rows()).all(|b| is_of_one_force(a, b))), CODE, || {
        "it `acts` one way, so k must only be a spring between the first local directions of its nodes".into()
    })?;
    let mut result = ElementResult::new();
    result.find_end_forces(element, &[], |node| Noise::new(node.index()).array(), 0.0);
    let (first, force) = (result.one_way_force(element, &[]), result.local_forces()[at_j]);
    require((first - force).abs() <= TOLERANCE * largest([first, force]), CODE, || {
        format!(
            "it `acts` one way, so its first result must be the force on end j, {force}, but is {first}"
        )
    })
}
