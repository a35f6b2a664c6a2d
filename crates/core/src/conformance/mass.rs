//! Checks the mass: never negative, the same in every translation, and that of the weight.

use super::nodal::{self, NodalMatrix, all_nodes_have, as_force};
use super::{Check, Conformance, TOLERANCE, require, with};
use crate::diagnostic::wording::rounded;
use crate::element::modes::rank;
use crate::numerics::largest;
use crate::vector::{self, Axes};
use crate::{
    Diagnostic, Direction, Directions, ElementMatrix, ElementRef, ElementResult, Model, Value,
    keys, table,
};

const CODE: &str = "mass";
const DENSITY: f64 = 2.5;
const GRAVITY: f64 = 10.0;

pub(super) fn check(sample: &Conformance<'_>) -> Check {
    let found = model(sample, DENSITY, None).and_then(|model| Ok((mass_of(&model)?, model)));
    let (given, plain) = match found {
        Ok(found) => found,
        Err(refusal) if sample.needs_mass => return Err(refusal),
        Err(_) => return Ok(()),
    };
    nodal::finite_and_symmetric(&given, CODE, "mass")?;
    let element = plain.element_at(0);
    let mass = NodalMatrix::new(element, &given);
    definiteness(&mass)?;
    let doubled = NodalMatrix::new(element, &mass_of(&model(sample, 2.0 * DENSITY, None)?)?);
    require(doubled.distance_from(2.0, &mass) <= TOLERANCE * mass.largest_entry(), CODE, || {
        "its mass does not double when its `density` does".into()
    })?;
    let translations: Directions =
        Directions::TRANSLATIONS.iter().filter(|it| all_nodes_have(element, *it)).collect();
    same_in_translations(element, &mass, translations)?;
    translations.iter().try_for_each(|direction| same_as_weight(sample, &mass, direction))
}

/// The sample with this `density` and no added mass, which would have no weight.
fn model(
    sample: &Conformance<'_>,
    density: f64,
    load: Option<&Value<'_>>,
) -> Result<Model, Diagnostic> {
    let mut own = sample.keys.clone();
    if let Value::Table(entries) = &mut own {
        entries.retain(|(name, _)| name != "density" && name != keys::ADDED_MASS.name);
    }
    let sample = Conformance { keys: with(own, "density", density.into()), ..sample.clone() };
    sample.model(Axes::GLOBAL, load).map_err(|error| Diagnostic::new(CODE, error.to_string()))
}

fn mass_of(model: &Model) -> Result<ElementMatrix, Diagnostic> {
    let element = model.element_at(0);
    let mut mass = ElementMatrix::zeros(&element.transformation());
    element.inner().mass(&mut mass).map_err(|refusal| Diagnostic::new(CODE, refusal.message()))?;
    Ok(mass)
}

fn definiteness(mass: &NodalMatrix<'_>) -> Check {
    // A motion that moves no mass may have round-off of either sign, which the shift covers.
    let mut shifted = mass.entries.clone();
    (0..shifted.rows()).for_each(|at| shifted[(at, at)] += TOLERANCE * mass.largest_entry());
    require(rank(&shifted, false).is_ok(), CODE, || {
        "its mass is not positive semi-definite: some motion has a negative kinetic energy".into()
    })
}

/// What gives the whole element a unit acceleration in `direction`: `fx` to `mz` about its first node.
fn inertia(element: ElementRef<'_>, mass: &NodalMatrix<'_>, direction: Direction) -> [f64; 6] {
    nodal::resultant(element, &mass.times_rigid_motion(vector::unit(direction.axis()), [0.0; 3]))
}

/// With r the rigid translations, rᵀ·m·r is the whole mass times the identity.
fn same_in_translations(
    element: ElementRef<'_>,
    mass: &NodalMatrix<'_>,
    translations: Directions,
) -> Check {
    let Some(first) = translations.iter().next() else { return Ok(()) };
    let total = inertia(element, mass, first)[first.index()];
    for direction in translations.iter() {
        let mut excess = inertia(element, mass, direction);
        excess[direction.index()] -= total;
        let error = largest(translations.iter().map(|other| excess[other.index()]));
        require(error <= TOLERANCE * mass.largest_entry(), CODE, || {
            "its mass is not the same in every translation, along it and across it".into()
        })?;
    }
    Ok(())
}

/// Gravity in any direction gives the same force and moment as that acceleration of its mass.
fn same_as_weight(sample: &Conformance<'_>, mass: &NodalMatrix<'_>, direction: Direction) -> Check {
    let acceleration = vector::scale(vector::unit(direction.axis()), GRAVITY);
    let gravity = table! { type: "gravity", acceleration: acceleration };
    let Ok(model) = model(sample, DENSITY, Some(&gravity)) else { return Ok(()) };
    let element = model.element_at(0);
    let Some(weight) = weight(element) else { return Ok(()) };
    let (found, expected) = (inertia(element, mass, direction), weight.map(|part| part / GRAVITY));
    let round_off = TOLERANCE * as_force(element, expected).max(mass.largest_entry());
    let (total, weighed) = (found[direction.index()], expected[direction.index()]);
    require((total - weighed).abs() <= round_off, CODE, || {
        format!("its mass is {}, but its weight is that of {}", rounded(total), rounded(weighed))
    })?;
    let difference = std::array::from_fn(|at| found[at] - expected[at]);
    require(as_force(element, difference) <= round_off, CODE, || {
        "its centre of mass is not where its weight acts".into()
    })
}

/// The resultant of its one load, about its first node.
fn weight(element: ElementRef<'_>) -> Option<[f64; 6]> {
    let (_, load) = element.loads().next()?;
    if element.is_grounded() {
        return element.inner().resultant(load).or_else(|| element.by_statics(load));
    }
    let mut held = ElementResult::new();
    held.find_end_forces(element, &[(0, 1.0)], |_| [0.0; 6], 0.0);
    let forces: Vec<[f64; 6]> = held.nodal_forces().map(|end| end.values).collect();
    Some(nodal::resultant(element, &forces).map(|part| -part))
}
