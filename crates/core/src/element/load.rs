//! Loads on elements, checked and in the model's units.

use crate::input::properties::Property;
use crate::vector::{Axes, Vec3};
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
    /// A couple per length that varies linearly. Its `type` is `distributed` too.
    Couples(PerLength),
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

/// A vector per length that varies linearly along a part of a member.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct PerLength {
    /// The distance from end i at which it starts.
    pub from: f64,
    /// The distance at which it ends; `None` for end j.
    pub to: Option<f64>,
    /// Its value at its start and at its end.
    pub intensity: [Vec3; 2],
    /// Its axes.
    pub axes: LoadAxes,
}

/// A load of a type that a kind declared with [`LoadType::new`].
#[derive(Clone, Debug)]
pub struct CustomLoad {
    pub(super) name: &'static str,
    pub(super) values: Box<[Property]>,
    pub(super) space: Space,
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
        Key::number("at", D::LENGTH, "distance from end i").or_percentage(),
        keys::FORCES[0],
        keys::FORCES[1],
        keys::FORCES[2],
        keys::FORCES[3],
        keys::FORCES[4],
        keys::FORCES[5],
        keys::POLAR_FORCE[0],
        keys::POLAR_FORCE[1],
        Key::choice("axes", &["global", "local"], "the axes of the components"),
    ];
    /// Arrives as [`ElementLoad::Distributed`], and its couples as [`ElementLoad::Couples`].
    pub const DISTRIBUTED: Self = Self::new(
        "distributed",
        "a force or couple per length",
        &[
            Key::ramp("fx", D::LINE_LOAD, "force per length"),
            Key::ramp("fy", D::LINE_LOAD, "force per length"),
            Key::ramp("fz", D::LINE_LOAD, "force per length"),
            Key::ramp("mx", D::FORCE, "couple per length"),
            Key::ramp("my", D::FORCE, "couple per length"),
            Key::ramp("mz", D::FORCE, "couple per length"),
            Key::number("from", D::LENGTH, "where it starts, from end i").or_percentage(),
            Key::number("to", D::LENGTH, "where it ends, from end i").or_percentage(),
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
    /// Gravity against the model's `up`. Every kind that carries [`GRAVITY`](Self::GRAVITY) carries it.
    pub const SELF_WEIGHT: Self = Self::new("self_weight", "self-weight, against `up`", &[]);
    /// The first five types above, all of which a member carries.
    pub const STANDARD: &'static [Self] =
        &[Self::POINT, Self::DISTRIBUTED, Self::THERMAL, Self::MISFIT, Self::GRAVITY];

    /// A type of a kind's own, which arrives as [`ElementLoad::Custom`].
    pub const fn new(name: &'static str, summary: &'static str, keys: &'static [Key]) -> Self {
        Self { name, summary, keys }
    }

    pub(crate) fn has_key(&self, name: &str) -> bool {
        self.keys.iter().any(|key| key.name == name)
    }
}

impl ElementLoad {
    /// The name of its `type`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Point { .. } => "point",
            Self::Distributed { .. } | Self::Couples(_) => "distributed",
            Self::Thermal { .. } => "thermal",
            Self::Misfit(_) => "misfit",
            Self::Gravity(_) => "gravity",
            Self::Custom(custom) => custom.name,
        }
    }

    /// The fault of putting it on an element of a `kind` that does not carry it.
    pub fn refused_by(&self, kind: &str) -> Diagnostic {
        let name =
            if matches!(self, Self::Couples(_)) { "distributed couple" } else { self.name() };
        refused(name, kind)
    }

    /// Whether it strains the element without applying any force.
    pub(crate) fn is_strain(&self) -> bool {
        matches!(self, Self::Thermal { .. } | Self::Misfit(_))
    }
}

pub(crate) fn refused(load: &str, kind: &str) -> Diagnostic {
    Diagnostic::new("unsupported-load", format!("a {kind} element takes no {load} load")).at("type")
}
