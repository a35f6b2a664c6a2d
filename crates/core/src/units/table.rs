//! The units that have names.

use crate::Dimension as D;

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND_MASS: f64 = 0.453_592_37;
/// Standard gravity, in m/s².
pub(crate) const GRAVITY: f64 = 9.806_65;
const POUND: f64 = POUND_MASS * GRAVITY;
const KIP: f64 = 1e3 * POUND;
const FAHRENHEIT: f64 = 5.0 / 9.0;

/// A unit with a name.
pub(super) struct Named {
    /// Its spellings, between spaces. The first is its symbol.
    names: &'static str,
    /// How many SI units make one.
    pub scale: f64,
    pub dimension: D,
    /// Whether it is a US customary unit.
    pub customary: bool,
}

const fn metric(names: &'static str, scale: f64, dimension: D) -> Named {
    Named { names, scale, dimension, customary: false }
}

const fn customary(names: &'static str, scale: f64, dimension: D) -> Named {
    Named { names, scale, dimension, customary: true }
}

const IN_ANY_CASE: &[Named] = &[
    metric("m meter meters metre metres", 1.0, D::LENGTH),
    metric("mm millimeter millimeters millimetre millimetres", 1e-3, D::LENGTH),
    metric("cm centimeter centimeters centimetre centimetres", 1e-2, D::LENGTH),
    metric("dm", 0.1, D::LENGTH),
    metric("km", 1e3, D::LENGTH),
    metric("µm μm um micron microns", 1e-6, D::LENGTH),
    metric("N newton newtons", 1.0, D::FORCE),
    metric("daN", 10.0, D::FORCE),
    metric("kN kilonewton kilonewtons", 1e3, D::FORCE),
    metric("MN", 1e6, D::FORCE),
    metric("GN", 1e9, D::FORCE),
    metric("µN μN uN", 1e-6, D::FORCE),
    metric("kgf kp", GRAVITY, D::FORCE),
    metric("tf", 1e3 * GRAVITY, D::FORCE),
    metric("Pa", 1.0, D::STRESS),
    metric("kPa", 1e3, D::STRESS),
    metric("MPa", 1e6, D::STRESS),
    metric("GPa", 1e9, D::STRESS),
    metric("bar", 1e5, D::STRESS),
    metric("kg", 1.0, D::MASS),
    metric("g", 1e-3, D::MASS),
    metric("t tonne tonnes", 1e3, D::MASS),
    metric("cc", 1e-6, D::new(0, 3)),
    metric("s sec", 1.0, D::TIME),
    metric("°C degC C celsius", 1.0, D::TEMPERATURE),
    metric("K kelvin °K degK", 1.0, D::TEMPERATURE),
    metric("rad radian radians", 1.0, D::ROTATION),
    metric("mrad", 1e-3, D::ROTATION),
    metric("deg ° degree degrees", std::f64::consts::PI / 180.0, D::ROTATION),
    customary("in inch inches \"", INCH, D::LENGTH),
    customary("ft foot feet '", FOOT, D::LENGTH),
    customary("yd yard yards", 3.0 * FOOT, D::LENGTH),
    customary("lbf", POUND, D::FORCE),
    customary("lb lbs pound pounds", POUND, D::FORCE),
    customary("kip kips k klbf klb", KIP, D::FORCE),
    customary("plf", POUND / FOOT, D::LINE_LOAD),
    customary("klf", KIP / FOOT, D::LINE_LOAD),
    customary("psi", POUND / (INCH * INCH), D::STRESS),
    customary("ksi kpsi", KIP / (INCH * INCH), D::STRESS),
    customary("Msi Mpsi", 1e3 * KIP / (INCH * INCH), D::STRESS),
    customary("psf", POUND / (FOOT * FOOT), D::STRESS),
    customary("ksf", KIP / (FOOT * FOOT), D::STRESS),
    customary("pcf", POUND_MASS / (FOOT * FOOT * FOOT), D::DENSITY),
    customary("kcf", KIP / (FOOT * FOOT * FOOT), D::UNIT_WEIGHT),
    customary("lbm", POUND_MASS, D::MASS),
    customary("slug slugs", POUND / FOOT, D::MASS),
    customary("°F degF F fahrenheit", FAHRENHEIT, D::TEMPERATURE),
];

/// Units that are right in SI, with a scale far from that of the unit they resemble.
const BY_EXACT_CASE: &[Named] =
    &[metric("mN", 1e-3, D::FORCE), metric("nm", 1e-9, D::LENGTH), metric("Mg", 1e3, D::MASS)];

/// What to write in place of a name that could mean two units of one dimension.
pub(super) fn ambiguity(name: &str) -> Option<&'static str> {
    match name {
        "ton" | "tons" => {
            Some("write `tonne` or `t` for a mass, and `tf`, `kN` or `kip` for a force")
        }
        "mPa" => Some("write `MPa` for megapascals"),
        "mn" | "Mn" => Some("write `MN` or `mN`"),
        _ => None,
    }
}

/// Whether only its letter case could tell this part of a word, as in `mnm`, from a unit a billion
/// times as large.
pub(super) fn depends_on_case(part: &str) -> bool {
    part.eq_ignore_ascii_case("mn")
}

/// How strictly a name must match.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LetterCase {
    Exact,
    Any,
}

impl Named {
    fn symbol(&self) -> &'static str {
        self.names.split(' ').next().unwrap_or(self.names)
    }
}

pub(super) fn lookup(name: &str, case: LetterCase) -> Option<&'static Named> {
    match case {
        LetterCase::Exact => (IN_ANY_CASE.iter().chain(BY_EXACT_CASE))
            .find(|unit| unit.names.split(' ').any(|known| known == name)),
        LetterCase::Any => (IN_ANY_CASE.iter())
            .find(|unit| unit.names.split(' ').any(|known| known.eq_ignore_ascii_case(name))),
    }
}

/// The usual symbol of a single unit: `kN` for `KN`.
pub(super) fn symbol(name: &str) -> Option<&'static str> {
    lookup(name, LetterCase::Exact).or_else(|| lookup(name, LetterCase::Any)).map(Named::symbol)
}

pub(super) fn symbols() -> impl Iterator<Item = &'static str> {
    IN_ANY_CASE.iter().map(Named::symbol)
}
