//! What a kind declares as data.

use crate::{Dimension as D, Key, LoadType};

/// The name, keys, loads and results of a kind of element.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Kind {
    /// The value of `kind` that selects it.
    pub name: &'static str,
    /// How many nodes it joins.
    pub nodes: usize,
    /// One line on what it is.
    pub summary: &'static str,
    /// The properties it needs, in words.
    pub needs: &'static str,
    /// Its own keys, in groups. Every kind also takes the material and section keys.
    pub keys: &'static [&'static [Key]],
    /// The loads it carries.
    pub loads: &'static [LoadType],
    /// The results it can give.
    pub results: &'static [Quantity],
}

impl Kind {
    /// A kind of element with this many `nodes`, and as yet no keys, loads or results.
    pub const fn new(name: &'static str, nodes: usize, summary: &'static str) -> Self {
        Self { name, nodes, summary, needs: "", keys: &[], loads: &[], results: &[] }
    }

    /// Says which properties it needs: "E, A".
    #[must_use]
    pub const fn needs(self, needs: &'static str) -> Self {
        Self { needs, ..self }
    }

    /// Gives it its own keys. They come in groups so that kinds can share some.
    #[must_use]
    pub const fn keys(self, keys: &'static [&'static [Key]]) -> Self {
        Self { keys, ..self }
    }

    /// Lists the loads it carries. Any other is refused.
    #[must_use]
    pub const fn loads(self, loads: &'static [LoadType]) -> Self {
        Self { loads, ..self }
    }

    /// Lists the results it can give.
    #[must_use]
    pub const fn results(self, results: &'static [Quantity]) -> Self {
        Self { results, ..self }
    }

    /// Its own keys, one after another.
    pub fn own_keys(&self) -> impl Iterator<Item = &'static Key> + Clone + use<> {
        self.keys.iter().copied().flatten()
    }
}

/// A result of an element: a single value, a diagram, or extremes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quantity {
    /// Its key in results.
    pub name: &'static str,
    /// Its dimension.
    pub dimension: D,
    /// A few words on what it is.
    pub summary: &'static str,
}

impl Quantity {
    /// The force in a bar or spring. It alone is marked (T) or (C): another quantity called `axial` is not.
    pub const AXIAL: Self =
        Self::new("axial", D::FORCE, "axial force at mid-length, tension positive");
    /// 1 if a one-way element is slack, and 0 if it acts. Gusset gives it, after the kind's own values.
    pub const SLACK: Self = Self::new("slack", D::NONE, "whether a one-way element is slack");
    /// The axial stress in a bar.
    pub const STRESS: Self = Self::new("stress", D::STRESS, "axial stress at mid-length");
    /// The axial force along a member.
    pub const N: Self = Self::new("N", D::FORCE, "axial force, tension positive");
    /// The shear along local y.
    pub const VY: Self = Self::new("Vy", D::FORCE, "shear, dMz/dx");
    /// The shear along local z.
    pub const VZ: Self = Self::new("Vz", D::FORCE, "shear, dMy/dx");
    /// The torque.
    pub const T: Self = Self::new("T", D::MOMENT, "torque, by the right hand on a +x face");
    /// The bending moment about local y.
    pub const MY: Self =
        Self::new("My", D::MOMENT, "moment, positive when it compresses the +z side");
    /// The bending moment about local z.
    pub const MZ: Self =
        Self::new("Mz", D::MOMENT, "moment, positive when it compresses the +y side");
    /// The displacement along local x.
    pub const DX: Self = Self::new("dx", D::LENGTH, "displacement along local x");
    /// The displacement along local y.
    pub const DY: Self = Self::new("dy", D::LENGTH, "displacement along local y");
    /// The displacement along local z.
    pub const DZ: Self = Self::new("dz", D::LENGTH, "displacement along local z");
    /// The slope of the deflected axis in the x–y plane.
    pub const SLOPE_Y: Self = Self::new("slope_y", D::ROTATION, "slope of the axis, d(dy)/dx");
    /// The slope of the deflected axis in the x–z plane.
    pub const SLOPE_Z: Self = Self::new("slope_z", D::ROTATION, "slope of the axis, d(dz)/dx");
    /// The force per length of a bed on its member, along local x.
    pub const BED_X: Self =
        Self::new("bed_x", D::LINE_LOAD, "force per length of a bed, along local x");
    /// The same along local y.
    pub const BED_Y: Self =
        Self::new("bed_y", D::LINE_LOAD, "force per length of a bed, along local y");
    /// The same along local z.
    pub const BED_Z: Self =
        Self::new("bed_z", D::LINE_LOAD, "force per length of a bed, along local z");
    /// The normal stress over a member's sections.
    pub const SIGMA: Self =
        Self::new("sigma", D::STRESS, "normal stress, where the section's outline is known");
    /// The shear stress over a member's sections.
    pub const TAU: Self =
        Self::new("tau", D::STRESS, "largest VQ/Ib, where the section has a shape");

    /// A result called `name`.
    pub const fn new(name: &'static str, dimension: D, summary: &'static str) -> Self {
        Self { name, dimension, summary }
    }
}
