//! The material and section of a generated model: a structure's standard ones, changed so that they
//! agree with those that the user gives.

use std::f64::consts::PI;

use gusset_core::{Dimension, ModelBuilder, Registry, Value, keys, table};

/// A structure's own material and section, in N and m.
#[derive(Clone, Copy, Debug)]
pub(super) struct Standard {
    pub values: &'static [(&'static str, f64)],
    /// Whether the section is a solid circle, so that any one of its properties settles the others.
    pub is_round: bool,
}

/// That of the standard E and G, by G = E / 2(1 + ν).
const STANDARD_POISSON_RATIO: f64 = 0.25;

/// The shapes that their sizes alone identify. An I and a tee have the same ones.
const SHAPES_BY_SIZES: [(&str, &[&str]); 4] = [
    ("circle", &["d"]),
    ("pipe", &["d", "t"]),
    ("rectangle", &["b", "h"]),
    ("box", &["b", "h", "t"]),
];
pub(super) const SIZES: [&str; 6] = ["b", "h", "d", "t", "tw", "tf"];

/// Values by key, in the order in which they were set.
#[derive(Clone, Debug, Default)]
pub(super) struct Properties {
    values: Vec<(String, Value<'static>)>,
    /// The model's `units`, if they were chosen.
    pub units: Option<Value<'static>>,
}

/// What turns a [`Standard`] into the model's units, and to the size of its cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    pub modulus: f64,
    pub area: f64,
    pub inertia: f64,
}

impl Scale {
    pub const ONE: Self = Self { modulus: 1.0, area: 1.0, inertia: 1.0 };

    fn of(&self, key: &str) -> f64 {
        match key {
            "E" | "G" => self.modulus,
            "A" => self.area,
            _ => self.inertia,
        }
    }
}

/// A section property that changes with the size of the section.
pub(super) struct Scalable {
    pub key: &'static str,
    value: f64,
    dimension: Dimension,
}

impl Scalable {
    /// Its value in a section of the same proportions and `factor` times the area.
    pub fn at(&self, factor: f64) -> f64 {
        if self.dimension == Dimension::LENGTH {
            self.value * factor.sqrt()
        } else if self.dimension == Dimension::AREA {
            self.value * factor
        } else {
            self.value * factor * factor
        }
    }
}

impl Properties {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Value<'static>)> {
        self.values.iter().map(|(key, value)| (key.as_str(), value))
    }

    pub fn has(&self, key: &str) -> bool {
        self.iter().any(|(name, _)| name == key)
    }

    pub fn set(&mut self, key: &str, value: impl Into<Value<'static>>) {
        self.remove(key);
        self.values.push((key.to_owned(), value.into()));
    }

    pub fn remove(&mut self, key: &str) {
        self.values.retain(|(name, _)| name != key);
    }

    /// The units that the model must name: those chosen, or N and m if any value has a unit.
    pub fn stated_units(&self) -> Option<Value<'static>> {
        self.units.clone().or_else(|| self.has_units().then(units))
    }

    /// Whether any value is a quantity with a unit, such as `70 GPa`.
    fn has_units(&self) -> bool {
        let is_quantity = |text: &str| {
            text.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
        };
        self.iter().any(|(_, value)| matches!(value, Value::Text(text) if is_quantity(text)))
    }

    /// A material or section value in the model's units. `None` if it is absent or faulty.
    fn number(&self, key: &str) -> Option<f64> {
        let (_, value) = self.iter().find(|(name, _)| *name == key)?;
        match value {
            Value::Number(number) => Some(*number),
            other => converted(key, other, self.units.clone().unwrap_or_else(units)),
        }
    }

    /// Those that scale with the section.
    pub fn scalable(&self) -> Vec<Scalable> {
        let of_key = |key: &gusset_core::Key| {
            Some(Scalable {
                key: key.name,
                value: self.number(key.name)?,
                dimension: key.dimension,
            })
        };
        keys::SECTION.iter().filter_map(of_key).collect()
    }

    /// These given values, after whatever they leave to be taken from the `standard` ones.
    /// A section that `will_scale` is made exactly round, where the standard one is rounded off.
    pub fn completed(&self, standard: Standard, scale: Scale, will_scale: bool) -> Self {
        let mut all = Self { values: Vec::new(), units: self.units.clone() };
        standard.values.iter().for_each(|&(key, value)| all.set(key, value * scale.of(key)));

        if all.has("G") && !self.has("G") && (self.has("E") || self.has("nu")) {
            all.remove("G");
            all.set("nu", STANDARD_POISSON_RATIO);
        }

        let implied_shape = self.implied_shape();
        let resizes = will_scale || ["A", "Iy", "Iz", "J"].iter().any(|key| self.has(key));
        if self.has("shape") || implied_shape.is_some() {
            keys::SECTION.iter().for_each(|key| all.remove(key.name));
            implied_shape.into_iter().for_each(|shape| all.set("shape", shape));
        } else if standard.is_round && resizes {
            self.make_round(&mut all);
        }

        self.iter().for_each(|(key, value)| all.set(key, value.clone()));
        all
    }

    /// The shape that has just the given sizes. An area beside them leaves it in doubt.
    fn implied_shape(&self) -> Option<&'static str> {
        let has_just =
            |sizes: &[&str]| SIZES.iter().all(|size| self.has(size) == sizes.contains(size));
        let (shape, _) = SHAPES_BY_SIZES.into_iter().find(|(_, sizes)| has_just(sizes))?;
        (!self.has("A")).then_some(shape)
    }

    /// Gives `all` the round section that these values imply. A solid circle has I = A²/4π and
    /// J = 2I. Second moments that differ make an ellipse, with A² = 4π√(IyIz) and
    /// J = 4IyIz/(Iy + Iz).
    fn make_round(&self, all: &mut Self) {
        // A faulty value implies nothing. It is refused under its own name.
        let given = |key: &str| self.number(key).filter(|value| *value > 0.0);
        let of_area = |area: f64| area * area / (4.0 * PI);
        let implied = given("Iz")
            .or(given("Iy"))
            .or(given("A").map(of_area))
            .or(given("J").map(|torsion| torsion / 2.0));
        let standard_area = all.number("A");
        let Some(inertia) = implied.or(standard_area.map(of_area)) else { return };
        let (iy, iz) = (given("Iy").unwrap_or(inertia), given("Iz").unwrap_or(inertia));
        if implied.is_some() {
            all.set("A", (4.0 * PI * (iy * iz).sqrt()).sqrt());
        }
        all.set("Iy", iy);
        all.set("Iz", iz);
        all.set("J", 4.0 * iy * iz / (iy + iz));
    }
}

/// The units of a generated model, unless others are chosen.
pub(super) fn units() -> Value<'static> {
    table! { length: "m", force: "N" }
}

/// A quantity in some `units`. Only the builder reads units, so it is given one spring to hold the value.
fn converted(key: &str, quantity: &Value<'static>, units: Value<'_>) -> Option<f64> {
    let mut builder = ModelBuilder::new(&Registry::linked().ok()?);
    builder.units(units).defaults(Value::Table(vec![(key.into(), quantity.clone())]));
    builder.node(1, [0]).node(2, [1]).element(1, table! { kind: "spring", nodes: [1, 2], k: 1 });
    builder.build().ok()?.element_at(0).properties().optional(key)
}
