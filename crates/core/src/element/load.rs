//! Loads on elements, checked and in the model's units.

use crate::input::properties::{Property, out_of_plane};
use crate::vector::{self, Axes, Vec3};
use crate::{Diagnostic, Dimension as D, Key, Properties, Space, keys};

/// The axes in which the components of a load are given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LoadAxes {
    /// Global axes.
    Global,
    /// The element's axes.
    Local,
    /// Global axes, each component per length projected on the plane normal to it.
    Projected,
}

impl LoadAxes {
    /// A load's components in a member's `axes`, and per unit of its true length.
    pub fn to_local(self, components: Vec3, axes: &Axes) -> Vec3 {
        let x = axes.0[0];
        match self {
            Self::Local => components,
            Self::Global => axes.to_local(components),
            Self::Projected => axes.to_local(std::array::from_fn(|at| {
                components[at] * x[(at + 1) % 3].hypot(x[(at + 2) % 3])
            })),
        }
    }
}

/// A load on an element. Pairs of values are those at its start and at its end.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ElementLoad {
    /// A force and a couple at one point.
    #[non_exhaustive]
    Point {
        /// The distance from end i.
        at: f64,
        /// The force.
        force: Vec3,
        /// The couple.
        moment: Vec3,
        /// The axes of both.
        axes: LoadAxes,
    },
    /// A force per length that varies linearly.
    #[non_exhaustive]
    Distributed {
        /// The distance from end i at which it starts.
        from: f64,
        /// The distance at which it ends; `None` for end j.
        to: Option<f64>,
        /// The force per length.
        intensity: [Vec3; 2],
        /// Its axes.
        axes: LoadAxes,
    },
    /// A change of temperature.
    #[non_exhaustive]
    Thermal {
        /// The change at the centroid.
        change: [f64; 2],
        /// Its gradients along local y and along local z.
        gradients: [[f64; 2]; 2],
    },
    /// The element was made too long by this much.
    Misfit(f64),
    /// Self-weight under this acceleration, in global axes.
    Gravity(Vec3),
    /// A load that the element's kind declared.
    Custom(CustomLoad),
}

/// A load of a type that a kind declared with [`LoadType::new`].
#[derive(Clone, Debug)]
pub struct CustomLoad {
    name: &'static str,
    values: Box<[Property]>,
    space: Space,
}

impl CustomLoad {
    /// The values of its keys.
    pub fn properties(&self) -> Properties<'_> {
        Properties::of(&self.values, self.space)
    }
}

/// The declaration of a `type` of element load.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct LoadType {
    /// The value of `type` that selects it.
    pub name: &'static str,
    /// A few words on what it is.
    pub summary: &'static str,
    /// Its keys.
    pub keys: &'static [Key],
}

impl LoadType {
    /// Arrives as [`ElementLoad::Point`].
    pub const POINT: Self = Self::new("point", "a force or couple at one point", Self::POINT_KEYS);
    const POINT_KEYS: &'static [Key] = &[
        Key::number("at", D::LENGTH, "distance from end i"),
        keys::FORCES[0],
        keys::FORCES[1],
        keys::FORCES[2],
        keys::FORCES[3],
        keys::FORCES[4],
        keys::FORCES[5],
        Key::choice("axes", &["global", "local"], "the axes of the components"),
    ];
    /// Arrives as [`ElementLoad::Distributed`].
    pub const DISTRIBUTED: Self = Self::new(
        "distributed",
        "a force per length",
        &[
            Key::ramp("fx", D::LINE_LOAD, "force per length"),
            Key::ramp("fy", D::LINE_LOAD, "force per length"),
            Key::ramp("fz", D::LINE_LOAD, "force per length"),
            Key::number("from", D::LENGTH, "where it starts, from end i"),
            Key::number("to", D::LENGTH, "where it ends, from end i"),
            Key::choice("axes", &["global", "local", "projected"], "the axes of the components"),
        ],
    );
    /// Arrives as [`ElementLoad::Thermal`].
    pub const THERMAL: Self = Self::new(
        "thermal",
        "a change of temperature",
        &[
            Key::ramp("dT", D::TEMPERATURE, "change at the centroid"),
            Key::ramp("dT_dy", D::GRADIENT, "gradient, positive when the +y side is hotter"),
            Key::ramp("dT_dz", D::GRADIENT, "gradient, positive when the +z side is hotter"),
        ],
    );
    /// Arrives as [`ElementLoad::Misfit`].
    pub const MISFIT: Self = Self::new(
        "misfit",
        "an error in length",
        &[Key::number("length", D::LENGTH, "positive if made too long")],
    );
    /// Arrives as [`ElementLoad::Gravity`], at elements that have a density.
    pub const GRAVITY: Self = Self::new(
        "gravity",
        "self-weight",
        &[Key::vector("acceleration", D::ACCELERATION, "in global axes").typically(0.03, 500.0)],
    );
    /// The five types above, all of which a member carries.
    pub const STANDARD: &'static [Self] =
        &[Self::POINT, Self::DISTRIBUTED, Self::THERMAL, Self::MISFIT, Self::GRAVITY];

    /// A type of a kind's own, which arrives as [`ElementLoad::Custom`].
    pub const fn new(name: &'static str, summary: &'static str, keys: &'static [Key]) -> Self {
        Self { name, summary, keys }
    }

    /// The load that checked `values` of its keys describe.
    pub(crate) fn load(
        &self,
        values: Vec<Property>,
        space: Space,
    ) -> Result<ElementLoad, Diagnostic> {
        let given = Properties::of(&values, space);
        let axes = match given.choice("axes") {
            Some("local") => LoadAxes::Local,
            Some("projected") => LoadAxes::Projected,
            _ => LoadAxes::Global,
        };
        let ramp = |name: &str| given.ramp(name).unwrap_or_default();
        let spatial_ramp = |name: &str| match ramp(name) {
            ends if space.is_plane() && ends != [0.0; 2] => Err(out_of_plane(name)),
            ends => Ok(ends),
        };
        let needs_one_of =
            |keys: &[Key]| match keys.iter().any(|key| given.find(key.name).is_some()) {
                true => Ok(()),
                false => Err(no_value(keys)),
            };
        Ok(match self.name {
            "point" => {
                needs_one_of(keys::FORCES)?;
                let (force, moment) = vector::split(given.six(keys::FORCES)?);
                ElementLoad::Point { at: given.number("at")?, force, moment, axes }
            }
            "distributed" => {
                needs_one_of(&Self::DISTRIBUTED.keys[..3])?;
                let parts = [ramp("fx"), ramp("fy"), spatial_ramp("fz")?];
                let intensity = [0, 1].map(|end| parts.map(|part| part[end]));
                let from = given.optional("from").unwrap_or(0.0);
                ElementLoad::Distributed { from, to: given.optional("to"), intensity, axes }
            }
            "thermal" => {
                needs_one_of(Self::THERMAL.keys)?;
                ElementLoad::Thermal {
                    change: ramp("dT"),
                    gradients: [ramp("dT_dy"), spatial_ramp("dT_dz")?],
                }
            }
            "misfit" => ElementLoad::Misfit(given.number("length")?),
            "gravity" => ElementLoad::Gravity(
                given.vector("acceleration")?.ok_or_else(|| Diagnostic::missing("acceleration"))?,
            ),
            name => ElementLoad::Custom(CustomLoad { name, values: values.into(), space }),
        })
    }
}

pub(crate) fn no_value(keys: &[Key]) -> Diagnostic {
    let names: Vec<&str> = keys.iter().map(|key| key.name).collect();
    Diagnostic::new("missing-key", "it has no value")
        .with_hint(format!("give one of: {}", names.join(", ")))
}

impl ElementLoad {
    /// The name of its `type`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Point { .. } => "point",
            Self::Distributed { .. } => "distributed",
            Self::Thermal { .. } => "thermal",
            Self::Misfit(_) => "misfit",
            Self::Gravity(_) => "gravity",
            Self::Custom(custom) => custom.name,
        }
    }

    /// The fault of putting it on an element of a `kind` that does not carry it.
    pub fn refused_by(&self, kind: &str) -> Diagnostic {
        refused(self.name(), kind)
    }

    /// Whether it strains the element without applying any force.
    pub(crate) fn is_strain(&self) -> bool {
        matches!(self, Self::Thermal { .. } | Self::Misfit(_))
    }
}

pub(crate) fn refused(load: &str, kind: &str) -> Diagnostic {
    Diagnostic::new("unsupported-load", format!("a {kind} element takes no {load} load")).at("type")
}
