//! Values that were probably meant in another unit.

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use crate::diagnostic::wording::rounded;
use crate::units::GRAVITY;
use crate::{Diagnostic, Dimension, Key, Units};

const PSI: f64 = 6894.757;
/// A pound per cubic foot, in kg/m³.
const PCF: f64 = 16.018_46;

/// A number, as it was typed and as it was taken.
#[derive(Clone, Copy)]
pub(super) struct Typed {
    /// Its size as typed, without its unit.
    pub digits: f64,
    /// Its size in the model's units.
    pub magnitude: f64,
    pub has_unit: bool,
    /// Whether it is written like 210.000, which much of Europe reads as thousands.
    pub could_be_thousands: bool,
}

/// The values that everyone knows for a material, in SI units.
struct Familiar {
    material: &'static str,
    range: RangeInclusive<f64>,
}

const fn familiar(material: &'static str, low: f64, high: f64) -> Familiar {
    Familiar { material, range: low..=high }
}

const MODULI: &[Familiar] = &[
    familiar("steel", 1.9e11, 2.15e11),
    familiar("aluminium", 6.8e10, 7.3e10),
    familiar("concrete", 2e10, 4.5e10),
    familiar("timber", 8e9, 1.5e10),
];
const SHEAR_MODULI: &[Familiar] =
    &[familiar("steel", 7.5e10, 8.3e10), familiar("aluminium", 2.5e10, 2.8e10)];
const DENSITIES: &[Familiar] = &[
    familiar("steel", 7600.0, 8200.0),
    familiar("concrete", 2200.0, 2600.0),
    familiar("aluminium", 2600.0, 2900.0),
    familiar("timber", 350.0, 900.0),
];
/// A bare number within these is taken at its word: they span the materials that structures are made of.
const USUAL_MODULUS: RangeInclusive<f64> = 5e9..=2.3e11;
const USUAL_SHEAR_MODULUS: RangeInclusive<f64> = 1e9..=2e11;
pub(crate) const USUAL_DENSITY: RangeInclusive<f64> = 300.0..=9000.0;

/// Who would think in a unit. Only steel is known well enough to be recognised in anyone's.
#[derive(Clone, Copy, PartialEq)]
enum Users {
    Metric,
    Customary,
    /// Few, and metric, so it is tried for steel alone.
    Few,
}

/// A unit that a number may have been meant in.
struct Candidate {
    /// Empty for the model's own unit of weight per volume.
    unit: &'static str,
    /// The key that takes it, if not the one that was written.
    key: Option<&'static str>,
    /// In Pa or kg/m³.
    scale: f64,
    users: Users,
}

const fn stress(unit: &'static str, scale: f64, users: Users) -> Candidate {
    Candidate { unit, key: None, scale, users }
}

const fn heaviness(unit: &'static str, key: &'static str, scale: f64, users: Users) -> Candidate {
    Candidate { unit, key: Some(key), scale, users }
}

const STRESS_UNITS: &[Candidate] = &[
    stress("GPa", 1e9, Users::Metric),
    stress("MPa", 1e6, Users::Metric),
    stress("kPa", 1e3, Users::Metric),
    stress("Pa", 1.0, Users::Metric),
    stress("ksi", 1e3 * PSI, Users::Customary),
    stress("psi", PSI, Users::Customary),
    stress("kN/cm^2", 1e7, Users::Few),
];
const DENSITY_UNITS: &[Candidate] = &[
    heaviness("kg/m^3", "density", 1.0, Users::Metric),
    heaviness("t/m^3", "density", 1e3, Users::Metric),
    heaviness("kN/m^3", "unit_weight", 1e3 / GRAVITY, Users::Metric),
    heaviness("pcf", "unit_weight", PCF, Users::Customary),
    heaviness("lb/in^3", "unit_weight", 1728.0 * PCF, Users::Customary),
    heaviness("kg/mm^3", "density", 1e9, Users::Few),
];
/// g, as it is typed in each unit.
const GRAVITIES: [(f64, &str); 5] =
    [(9.81, "m/s^2"), (32.2, "ft/s^2"), (386.0, "in/s^2"), (981.0, "cm/s^2"), (9810.0, "mm/s^2")];
/// The usual roundings of g lie within this fraction of those.
const ROUNDING_OF_G: f64 = 0.005;
/// The angles that people give in radians, in degrees.
const ROUND_ANGLES: [f64; 8] = [30.0, 45.0, 60.0, 90.0, 120.0, 135.0, 180.0, 270.0];
/// An angle typed to three digits, such as 0.785 or 1.57, is within this fraction.
const ROUNDING_OF_ANGLE: f64 = 1.5e-3;

/// What a number looks like, and how to write that.
struct Likeness {
    what: String,
    written: String,
}

/// A warning, if the value of `key` is far from anything built or is a familiar one in another unit.
#[inline]
pub(super) fn check(key: &Key, typed: Typed, units: Option<&Units>) -> Option<Diagnostic> {
    if key.dimension == Dimension::ANGLE {
        return radians(key, typed);
    }
    let (typical, units) = (key.typical?, units?);
    let si = typed.magnitude * units.scale(key.dimension);
    if si == 0.0 {
        return None;
    }
    let is_too_small = si < typical.low;
    let is_far = is_too_small || si > typical.high;
    let likeness = likeness(key, typed, si, units).filter(|_| is_far || !typed.has_unit);
    // A soft or light material that comes with its unit is meant, unless a point has made it so.
    let is_modulus = key.dimension == Dimension::STRESS;
    let is_meant = typed.has_unit
        && is_too_small
        && (likeness.is_none() || (is_modulus && !typed.could_be_thousands));
    if is_meant || (!is_far && likeness.is_none()) {
        return None;
    }
    let mut message =
        format!("`{}` is {} {}", key.name, rounded(typed.magnitude), units.label(key.dimension));
    if units.label(key.dimension) != key.dimension.si_unit() {
        message += &format!(", that is {} {}", rounded(si), key.dimension.si_unit());
    }
    if is_far {
        message += &format!(
            ": far too {} for a real structure",
            if is_too_small { "small" } else { "large" }
        );
    }
    let hint = match likeness {
        Some(Likeness { what, written }) => {
            message += &format!(", but {} looks like {what}", rounded(typed.digits));
            let otherwise = if typed.has_unit { "" } else { "; if not, write it with its unit" };
            format!("if that is meant, write {written}{otherwise}")
        }
        None => format!(
            "check its unit; a bare number is in the model's units, and others are written like \"{}\"",
            key.dimension.example()
        ),
    };
    Some(Diagnostic::new("implausible-value", message).with_hint(hint))
}

fn likeness(key: &Key, typed: Typed, si: f64, units: &Units) -> Option<Likeness> {
    let as_weight = heaviness(
        "",
        "unit_weight",
        units.scale(Dimension::UNIT_WEIGHT) / GRAVITY,
        Users::of(units),
    );
    let (materials, candidates): (_, Vec<&Candidate>) = match key.name {
        "E" if !USUAL_MODULUS.contains(&si) => (MODULI, STRESS_UNITS.iter().collect()),
        "G" if !USUAL_SHEAR_MODULUS.contains(&si) => (SHEAR_MODULI, STRESS_UNITS.iter().collect()),
        "density" if !USUAL_DENSITY.contains(&si) => {
            (DENSITIES, [&as_weight].into_iter().chain(DENSITY_UNITS).collect())
        }
        "unit_weight" if !USUAL_DENSITY.contains(&(si / GRAVITY)) => {
            (DENSITIES, DENSITY_UNITS.iter().collect())
        }
        _ if key.dimension == Dimension::ACCELERATION => return gravity(typed, si),
        _ => return None,
    };
    // Timber's numbers are also those of a foam in its own units.
    let materials =
        materials.iter().filter(|familiar| !typed.has_unit || familiar.material != "timber");
    // The model's own system of units comes first: 30000 is concrete in MPa before it is steel in ksi.
    let own = materials.clone().map(|familiar| (familiar, true));
    let mut readings = own.chain(materials.map(|familiar| (familiar, false)));
    readings.find_map(|(Familiar { material, range }, is_own_system)| {
        let is_likely = |candidate: &Candidate| {
            let is_customary = candidate.users == Users::Customary;
            (is_customary == units.is_customary()) == is_own_system
                && (*material == "steel" || candidate.users == Users::of(units))
        };
        let fits = |candidate: &&&Candidate| {
            is_likely(candidate) && range.contains(&(typed.digits * candidate.scale))
        };
        let Candidate { unit, key: other_key, .. } = candidates.iter().find(fits)?;
        let (name, digits) = (other_key.unwrap_or(key.name), typed.digits);
        Some(match *unit {
            "" => Likeness {
                what: format!("the weight per volume of {material}"),
                written: format!("{name} = {digits}"),
            },
            _ => Likeness {
                what: format!("{material} in {unit}"),
                written: format!("{name} = \"{digits} {unit}\""),
            },
        })
    })
}

/// Whether a bare number is the modulus of steel or concrete in a usual unit. Those in GPa are left
/// out, being also the small numbers of exercises.
pub(crate) fn is_known_modulus(number: f64) -> bool {
    let mut materials =
        MODULI.iter().filter(|familiar| matches!(familiar.material, "steel" | "concrete"));
    let units = || {
        STRESS_UNITS
            .iter()
            .filter(|candidate| candidate.unit != "GPa" && candidate.users != Users::Few)
    };
    materials.any(|familiar| units().any(|unit| familiar.range.contains(&(number * unit.scale))))
}

impl Users {
    fn of(units: &Units) -> Self {
        if units.is_customary() { Self::Customary } else { Self::Metric }
    }
}

fn gravity(typed: Typed, si: f64) -> Option<Likeness> {
    let is_near = |a: f64, b: f64| (a / b - 1.0).abs() <= ROUNDING_OF_G;
    let (_, unit) =
        GRAVITIES.into_iter().find(|(g, _)| is_near(typed.digits, *g) && !is_near(si, GRAVITY))?;
    let written = format!("it with its unit, \"{} {unit}\"", rounded(typed.digits));
    Some(Likeness { what: format!("g in {unit}"), written })
}

/// A bare angle is in degrees.
fn radians(key: &Key, typed: Typed) -> Option<Diagnostic> {
    let is_typed =
        |degrees: &f64| (typed.digits / (degrees * PI / 180.0) - 1.0).abs() <= ROUNDING_OF_ANGLE;
    let degrees = ROUND_ANGLES.into_iter().find(is_typed).filter(|_| !typed.has_unit)?;
    let digits = rounded(typed.digits);
    let message =
        format!("`{}` is {digits} degrees, but that looks like {degrees}° in radians", key.name);
    let hint = format!("if that is meant, write {degrees}; if not, write \"{digits} deg\"");
    Some(Diagnostic::new("implausible-value", message).with_hint(hint))
}
