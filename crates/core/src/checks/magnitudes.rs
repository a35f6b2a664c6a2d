//! Bare numbers that are plausible alone, but not beside an element's others.

use rayon::prelude::*;

use super::at_element;
use crate::diagnostic::wording::{rounded, shorten};
use crate::input::properties::Datum;
use crate::units::GRAVITY;
use crate::{Diagnostic, Dimension, ElementRef, Model, Properties, Units};

/// A modulus above this, in Pa, is a metal's.
const METAL: f64 = 6e10;
/// The largest metal sections that are built, in m² and m⁴: those of long-span box girders.
const LARGEST_AREA: f64 = 2.0;
const LARGEST_INERTIA: f64 = 10.0;
/// The same in a model in feet, where tables in inches make the slip likely, and such girders are rare.
const LARGEST_AREA_IN_FEET: f64 = 0.1;
const LARGEST_INERTIA_IN_FEET: f64 = 0.1;
/// A section whose size is below this fraction of the model's suits the model, however large it is.
const SLENDER: f64 = 0.01;
/// Timber's modulus in Pa, and its density in kg/m³.
const TIMBER_MODULUS: std::ops::Range<f64> = 6e9..1.5e10;
const TIMBER_DENSITY: std::ops::Range<f64> = 330.0..920.0;
/// Steel's density in kg/m³.
const STEEL_DENSITY: std::ops::Range<f64> = 7600.0..8200.0;

/// The value of a key that was given without a unit, with the key's name.
pub(super) fn bare(properties: Properties<'_>, meaning: &str) -> Option<(&'static str, f64)> {
    match properties.giving(meaning)? {
        (key, Datum::Number(number)) => Some((key.name, *number)),
        _ => None,
    }
}

/// The first warning that `check` gives for any element of a model with units.
fn first(
    model: &Model,
    check: impl Fn(ElementRef<'_>, &Units) -> Option<Diagnostic> + Sync,
) -> Option<Diagnostic> {
    let units = model.units()?;
    first_element(model, |element| check(element, units))
}

/// The first warning that `check` gives for the properties of any element.
pub(super) fn first_element(
    model: &Model,
    check: impl Fn(ElementRef<'_>) -> Option<Diagnostic> + Sync,
) -> Option<Diagnostic> {
    /// Fewer elements are not worth waking a thread for.
    const PER_TASK: usize = 4096;
    let elements = (0..model.elements().len())
        .into_par_iter()
        .with_min_len(PER_TASK)
        .map(|at| model.element_at(at));
    elements.filter(|element| !element.repeats_properties()).find_map_first(|element| {
        Some(at_element(
            check(element)?.about(format_args!("element {}", shorten(element.id()))),
            element,
        ))
    })
}

fn modulus(properties: Properties<'_>, units: &Units) -> Option<f64> {
    Some(properties.optional("E")? * units.scale(Dimension::STRESS))
}

/// A = 14.7 from a table in in², in a model in feet; A = 84.5 from one in cm², in a model in metres.
pub(super) fn oversized_section(model: &Model) -> Option<Diagnostic> {
    first(model, |element, units| {
        let properties = element.properties();
        let (table_unit, area, inertia) = if units.length() == "ft" {
            ("in", LARGEST_AREA_IN_FEET, LARGEST_INERTIA_IN_FEET)
        } else {
            ("cm", LARGEST_AREA, LARGEST_INERTIA)
        };
        let values = [("A", Dimension::AREA, 2, area), ("Iz", Dimension::INERTIA, 4, inertia)];
        values.into_iter().find_map(|(meaning, dimension, power, largest)| {
            let (name, value) = bare(properties, meaning)?;
            let si = value * units.scale(dimension);
            // Beyond its key's own bounds, it has drawn a warning already.
            let (key, _) = properties.giving(meaning)?;
            let is_warned_of = key.typical.is_some_and(|typical| si > typical.high);
            let is_oversized = si > largest && value.powf(1.0 / f64::from(power)) > SLENDER * model.size;
            if !is_oversized || is_warned_of || modulus(properties, units)? < METAL {
                return None;
            }
            let (value, unit) = (rounded(value), units.label(dimension));
            let message = format!("`{name}` is {value} {unit}: far too large for a metal member");
            let hint = format!(
                "a bare number is in the model's units; write a table's value like \"{value} {table_unit}^{power}\", and one that is meant with its unit"
            );
            Some(Diagnostic::new("implausible-value", message).with_hint(hint))
        })
    })
}

/// Timber's 5 kN/m³ as `density` is 5 t/m³, which only its modulus shows to be too heavy.
pub(super) fn weight_as_density(model: &Model) -> Option<Diagnostic> {
    first(model, |element, units| {
        let properties = element.properties();
        let (name, value) = bare(properties, "density")?;
        let as_weight = value * units.scale(Dimension::UNIT_WEIGHT) / GRAVITY;
        let is_timber = TIMBER_MODULUS.contains(&modulus(properties, units)?)
            && TIMBER_DENSITY.contains(&as_weight);
        let si = value * units.scale(Dimension::DENSITY);
        // Beyond the usual densities, the value alone has drawn a warning.
        if name != "density"
            || !is_timber
            || !crate::input::plausibility::USUAL_DENSITY.contains(&si)
        {
            return None;
        }
        let (value, si) = (rounded(value), rounded(si));
        let message = format!(
            "`density` is {value}, that is {si} kg/m³, but {value} looks like the weight per volume of timber"
        );
        let hint = format!(
            "if that is meant, write unit_weight = {value}; if not, write it with its unit"
        );
        Some(Diagnostic::new("implausible-value", message).with_hint(hint))
    })
}

/// Steel's 7.85 t/m³ as `unit_weight` is 7.85 kN/m³, which only its modulus shows not to be timber's.
pub(super) fn density_as_weight(model: &Model) -> Option<Diagnostic> {
    first(model, |element, units| {
        let properties = element.properties();
        let (name, value) = bare(properties, "density")?;
        let si = value * units.scale(Dimension::UNIT_WEIGHT);
        if name != "unit_weight"
            || !STEEL_DENSITY.contains(&si)
            || modulus(properties, units)? < METAL
        {
            return None;
        }
        let (value, unit) = (rounded(value), units.label(Dimension::UNIT_WEIGHT));
        let message = format!(
            "`unit_weight` is {value} {unit}, a tenth of steel's, but {value} looks like the density of steel"
        );
        let hint = format!(
            "if that is meant, write density = \"{} kg/m^3\"; if not, write it with its unit",
            rounded(si)
        );
        Some(Diagnostic::new("implausible-value", message).with_hint(hint))
    })
}
