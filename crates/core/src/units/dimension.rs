//! Physical dimensions.

use std::fmt;

/// Powers of force, length, time, temperature and angle. Mass is force·s²/length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Dimension {
    pub(crate) powers: [i8; 5],
    /// Whether a bare number is in degrees.
    pub(crate) degrees: bool,
}

pub(super) const TEMPERATURE: usize = 3;
pub(super) const ANGLE: usize = 4;

/// An everyday dimension, for messages.
struct Everyday {
    dimension: Dimension,
    name: &'static str,
    si_unit: &'static str,
    /// A quantity as someone might type it.
    example: &'static str,
}

const fn everyday(
    dimension: Dimension,
    name: &'static str,
    si_unit: &'static str,
    example: &'static str,
) -> Everyday {
    Everyday { dimension, name, si_unit, example }
}

const EVERYDAY: &[Everyday] = &[
    everyday(Dimension::NONE, "a plain number", "", "0.3"),
    everyday(Dimension::LENGTH, "a length", "m", "300 mm"),
    everyday(Dimension::AREA, "an area", "m²", "5000 mm^2"),
    everyday(Dimension::INERTIA, "a second moment of area", "m⁴", "300e6 mm^4"),
    everyday(Dimension::FORCE, "a force", "N", "10 kN"),
    everyday(Dimension::MOMENT, "a moment", "N·m", "30 kN*m"),
    everyday(Dimension::new(1, 2), "a rigidity", "N·m²", "17000 kN*m^2"),
    everyday(Dimension::LINE_LOAD, "a force per length", "N/m", "12 kN/m"),
    everyday(Dimension::STRESS, "a stress", "Pa", "200 GPa"),
    everyday(Dimension::ROTATIONAL_STIFFNESS, "a moment per angle", "N·m/rad", "5000 kN*m/rad"),
    everyday(Dimension::DENSITY, "a mass per volume", "kg/m³", "7850 kg/m^3"),
    everyday(Dimension::UNIT_WEIGHT, "a weight per volume", "N/m³", "25 kN/m^3"),
    everyday(Dimension::ACCELERATION, "an acceleration", "m/s²", "-9.81 m/s^2"),
    everyday(Dimension::TEMPERATURE, "a temperature change", "K", "30 °C"),
    everyday(Dimension::GRADIENT, "a temperature change per length", "K/m", "50 °C/m"),
    everyday(Dimension::EXPANSION, "a strain per degree", "1/K", "1.2e-5 /°C"),
    everyday(Dimension::ROTATION, "an angle", "rad", "0.01 rad"),
    everyday(Dimension::ANGLE, "an angle", "rad", "30 deg"),
    everyday(Dimension::MASS, "a mass", "kg", "100 kg"),
    everyday(Dimension::MASS_PER_LENGTH, "a mass per length", "kg/m", "50 kg/m"),
    everyday(Dimension::MOMENT_OF_INERTIA, "a mass moment of inertia", "kg·m²", "200 kg*m^2"),
    everyday(Dimension::TIME, "a time", "s", "0.5 s"),
];

impl Dimension {
    /// A pure number.
    pub const NONE: Self = Self::new(0, 0);
    /// Length.
    pub const LENGTH: Self = Self::new(0, 1);
    /// Length².
    pub const AREA: Self = Self::new(0, 2);
    /// Length⁴.
    pub const INERTIA: Self = Self::new(0, 4);
    /// Force.
    pub const FORCE: Self = Self::new(1, 0);
    /// Force·length.
    pub const MOMENT: Self = Self::new(1, 1);
    /// Force/length: a distributed load, or a spring's stiffness.
    pub const LINE_LOAD: Self = Self::new(1, -1);
    /// Force/length².
    pub const STRESS: Self = Self::new(1, -2);
    /// Force·length per radian.
    pub const ROTATIONAL_STIFFNESS: Self = Self::of([1, 1, 0, 0, -1]);
    /// Mass/length³.
    pub const DENSITY: Self = Self::of([1, -4, 2, 0, 0]);
    /// Force/length³.
    pub const UNIT_WEIGHT: Self = Self::new(1, -3);
    /// Length/s².
    pub const ACCELERATION: Self = Self::of([0, 1, -2, 0, 0]);
    /// A change of temperature.
    pub const TEMPERATURE: Self = Self::of([0, 0, 0, 1, 0]);
    /// Temperature/length.
    pub const GRADIENT: Self = Self::of([0, -1, 0, 1, 0]);
    /// 1/temperature.
    pub const EXPANSION: Self = Self::of([0, 0, 0, -1, 0]);
    /// An angle in radians.
    pub const ROTATION: Self = Self::of([0, 0, 0, 0, 1]);
    /// An angle in degrees.
    pub const ANGLE: Self = Self { degrees: true, ..Self::ROTATION };
    /// Mass.
    pub const MASS: Self = Self::of([1, -1, 2, 0, 0]);
    /// Mass/length.
    pub const MASS_PER_LENGTH: Self = Self::of([1, -2, 2, 0, 0]);
    /// Mass·length².
    pub const MOMENT_OF_INERTIA: Self = Self::of([1, 1, 2, 0, 0]);
    /// Seconds.
    pub const TIME: Self = Self::of([0, 0, 1, 0, 0]);

    /// Force and length to these powers.
    pub const fn new(force: i8, length: i8) -> Self {
        Self::of([force, length, 0, 0, 0])
    }

    const fn of(powers: [i8; 5]) -> Self {
        Self { powers, degrees: false }
    }

    /// This dimension times `other` to a `power`.
    pub(super) fn times(self, other: Self, power: i8) -> Self {
        Self::of(std::array::from_fn(|at| {
            self.powers[at].saturating_add(other.powers[at].saturating_mul(power))
        }))
    }

    /// Whether a unit of dimension `stated` measures this one. Radians may go unsaid.
    pub(super) fn accepts(self, stated: Self) -> bool {
        self.powers[..ANGLE] == stated.powers[..ANGLE]
            && [0, self.powers[ANGLE]].contains(&stated.powers[ANGLE])
    }

    /// Written with these names for the units of force, length, time, temperature and angle.
    pub(super) fn spelled(self, names: [&str; 5]) -> String {
        let side = |sign: i8| -> Vec<String> {
            let powers = self.powers.map(|power| power.saturating_mul(sign));
            let factors = names.iter().zip(powers).filter(|(_, power)| *power > 0);
            factors
                .map(|(name, power)| match power {
                    1..=4 => format!("{name}{}", ["", "²", "³", "⁴"][power as usize - 1]),
                    _ => format!("{name}^{power}"),
                })
                .collect()
        };
        let (above, below) = (side(1).join("·"), side(-1));
        let above = if above.is_empty() && !below.is_empty() { "1" } else { &above };
        below.iter().fold(above.to_owned(), |text, factor| format!("{text}/{factor}"))
    }

    fn named(self) -> Option<&'static Everyday> {
        EVERYDAY.iter().find(|entry| entry.dimension == self)
    }

    pub(crate) fn si_unit(self) -> String {
        self.named().map_or_else(
            || self.spelled(["N", "m", "s", "K", "rad"]),
            |entry| entry.si_unit.to_owned(),
        )
    }

    pub(crate) fn example(self) -> String {
        self.named()
            .map_or_else(|| format!("1 {}", self.si_unit()), |entry| entry.example.to_owned())
    }
}

/// In words: "a stress", "a force per length".
impl fmt::Display for Dimension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.named() {
            Some(entry) => f.write_str(entry.name),
            None => f.write_str(&self.spelled(["force", "length", "time", "temperature", "angle"])),
        }
    }
}
