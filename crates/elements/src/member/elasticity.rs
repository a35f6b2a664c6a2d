//! What turns a member's section into its compliances: 1/EA, 1/EI, 1/GJ and 1/(G·As).

use gusset_core::{Diagnostic, Direction, Directions, Input, Rigidities, Section, keys};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Elasticity {
    pub modulus: Option<f64>,
    pub shear_modulus: Option<f64>,
    /// Those that stand in place of a modulus times a value of the section.
    pub given: Rigidities,
    pub is_inextensible: bool,
}

impl Elasticity {
    /// That of a member with these `directions`, once it is known to have every rigidity they need.
    pub fn read(
        input: &Input<'_>,
        given: Rigidities,
        section: &Section,
        directions: Directions,
    ) -> Result<Self, Diagnostic> {
        let stretches = directions.contains(Direction::Ux);
        let elasticity = Self {
            modulus: input.optional("E"),
            shear_modulus: input.optional("G"),
            given,
            is_inextensible: stretches && input.flag(keys::INEXTENSIBLE.name),
        };
        let needed = [
            (stretches && !elasticity.is_inextensible, "EA", elasticity.axial_rigidity(section)),
            (true, "EI", elasticity.bending_rigidity(section, 0)),
            (directions.contains(Direction::Ry), "EIy", elasticity.bending_rigidity(section, 1)),
            (directions.contains(Direction::Rx), "GJ", elasticity.torsional_rigidity(section)),
        ];
        let mut missing =
            needed.into_iter().filter(|(is_needed, _, value)| *is_needed && value.is_none());
        if let Some((_, name, _)) = missing.next() {
            let fault = input.missing_rigidity(name);
            let has_only_iy =
                name == "EI" && section.inertia[0].is_none() && section.inertia[1].is_some();
            let hint = "`Iy` is for bending out of the x–y plane; write the strong axis of a European table as `I_strong`";
            return Err(if has_only_iy { fault.with_hint(hint) } else { fault });
        }
        let deforms_in_shear = section.shear_area[0].is_some()
            || (directions.contains(Direction::Uz) && section.shear_area[1].is_some());
        if deforms_in_shear && elasticity.shear_modulus.is_none() {
            return Err(Diagnostic::missing("G").with_hint("a shear area needs `G` or `nu`"));
        }
        Ok(elasticity)
    }

    /// EA, even if the member is inextensible.
    #[inline]
    pub fn axial_rigidity(&self, section: &Section) -> Option<f64> {
        self.given.axial.or_else(|| Some(self.modulus? * section.area?))
    }

    #[inline]
    pub fn bending_rigidity(&self, section: &Section, plane: usize) -> Option<f64> {
        self.given.bending[plane].or_else(|| Some(self.modulus? * section.inertia[plane]?))
    }

    #[inline]
    pub fn torsional_rigidity(&self, section: &Section) -> Option<f64> {
        self.given.torsion.or_else(|| Some(self.shear_modulus? * section.torsion?))
    }

    /// 1/EA.
    #[inline]
    pub fn axial(&self, section: &Section) -> f64 {
        if self.is_inextensible { 0.0 } else { reciprocal(self.axial_rigidity(section)) }
    }

    /// 1/EI.
    #[inline]
    pub fn bending(&self, section: &Section, plane: usize) -> f64 {
        reciprocal(self.bending_rigidity(section, plane))
    }

    /// 1/GJ.
    #[inline]
    pub fn torsion(&self, section: &Section) -> f64 {
        reciprocal(self.torsional_rigidity(section))
    }

    /// 1/(G·As).
    #[inline]
    pub fn shear(&self, section: &Section, plane: usize) -> f64 {
        reciprocal(self.shear_modulus.zip(section.shear_area[plane]).map(|(g, area)| g * area))
    }
}

/// A rigidity that is not given makes the member rigid in that way.
#[inline]
pub(super) fn reciprocal(value: Option<f64>) -> f64 {
    value.map_or(0.0, f64::recip)
}
