//! From the checked keys of a load to the load on one member.

use smallvec::{SmallVec, smallvec};

use crate::diagnostic::code;
use crate::input::properties::{Datum, Property, out_of_plane};
use crate::vector::{self, Axes, Vec3};
use crate::{
    CustomLoad, Diagnostic, ElementLoad, Key, LoadAxes, LoadType, PerLength, Properties, Space,
    keys,
};

/// A position less than this fraction of the length past an end is that end: a length rounded up.
pub(crate) const PAST_END: f64 = 1e-4;

/// The same where numbers stand in for symbols, so that L + a is never taken for L.
pub(crate) const PAST_END_IN_SYMBOLS: f64 = 1e-6;

/// A load as it was read, whose positions may depend on the length of the member that it is put on.
pub(crate) struct Unplaced {
    pub declared: LoadType,
    pub values: Vec<Property>,
    pub space: Space,
    /// How far past an end, as a fraction of the length, still counts as that end.
    pub past_end: f64,
    /// The acceleration, if it is the standard `self_weight` and not a kind's own load of that name.
    pub self_weight: Option<Vec3>,
}

/// The positions of a load along a member.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Places {
    pub at: Option<f64>,
    pub from: Option<f64>,
    pub to: Option<f64>,
}

impl Unplaced {
    fn given(&self) -> Properties<'_> {
        Properties::of(&self.values, self.space)
    }

    /// Where it falls on an element of this `length`, which only a member has.
    pub fn places(&self, length: impl Fn() -> Option<f64>) -> Result<Places, Diagnostic> {
        let place = |name: &str| {
            let Some((_, datum)) = self.given().find(name) else { return Ok(None) };
            let (x, length) = match (datum, datum.number(), length()) {
                (Datum::Fraction(fraction), _, Some(length)) => (fraction * length, length),
                (Datum::Fraction(_), _, None) => {
                    return Err(Diagnostic::invalid(
                        "only a member takes a position as a percentage",
                    )
                    .at(name));
                }
                (_, Some(x), Some(length)) => (x, length),
                (_, x, _) => return Ok(x),
            };
            let nearest = x.clamp(0.0, length);
            Ok(Some(if (x - nearest).abs() < self.past_end * length { nearest } else { x }))
        };
        Ok(Places { at: place("at")?, from: place("from")?, to: place("to")? })
    }

    /// The load at these places. Forces and couples per length are two.
    pub fn at(&self, places: Places) -> Result<SmallVec<[ElementLoad; 1]>, Diagnostic> {
        if let Some(acceleration) = self.self_weight {
            return Ok(smallvec![ElementLoad::Gravity(acceleration)]);
        }
        let given = self.given();
        let axes = match given.choice("axes") {
            Some("local") => LoadAxes::Local,
            Some("projected") => LoadAxes::Projected,
            _ => LoadAxes::Global,
        };
        Ok(smallvec![match self.declared.name {
            "point" => {
                self.needs_one_of(&[keys::FORCES, keys::POLAR_FORCE].concat())?;
                let (force, moment) = vector::split(forces(given)?);
                let at = places.at.ok_or_else(|| Diagnostic::missing("at"))?;
                ElementLoad::Point { at, force, moment, axes }
            }
            "distributed" => return self.distributed(places, axes),
            "thermal" => {
                self.needs_one_of(LoadType::THERMAL.keys)?;
                let gradients = [self.ramp("dT_dy"), self.spatial_ramp("dT_dz")?];
                ElementLoad::Thermal { change: self.ramp("dT"), gradients }
            }
            "misfit" => ElementLoad::Misfit(given.number("length")?),
            "gravity" => ElementLoad::Gravity(
                given.vector("acceleration")?.ok_or_else(|| Diagnostic::missing("acceleration"))?,
            ),
            name => {
                ElementLoad::Custom(CustomLoad {
                    name,
                    values: self.values.as_slice().into(),
                    space: self.space,
                })
            }
        }])
    }

    fn distributed(
        &self,
        places: Places,
        axes: LoadAxes,
    ) -> Result<SmallVec<[ElementLoad; 1]>, Diagnostic> {
        self.needs_one_of(keys::FORCES)?;
        let at_ends = |parts: [[f64; 2]; 3]| [0, 1].map(|end| parts.map(|part| part[end]));
        let forces = at_ends([self.ramp("fx"), self.ramp("fy"), self.spatial_ramp("fz")?]);
        let couples =
            at_ends([self.spatial_ramp("mx")?, self.spatial_ramp("my")?, self.ramp("mz")]);
        let (from, to, has_couples) =
            (places.from.unwrap_or(0.0), places.to, couples != [[0.0; 3]; 2]);
        if has_couples && axes == LoadAxes::Projected {
            return Err(
                Diagnostic::invalid("a couple cannot be given per projected length").at("axes")
            );
        }
        let mut loads = SmallVec::new();
        if forces != [[0.0; 3]; 2] || !has_couples {
            loads.push(ElementLoad::Distributed { from, to, intensity: forces, axes });
        }
        if has_couples {
            loads.push(ElementLoad::Couples(PerLength { from, to, intensity: couples, axes }));
        }
        Ok(loads)
    }

    fn ramp(&self, name: &str) -> [f64; 2] {
        self.given().ramp(name).unwrap_or_default()
    }

    /// A ramp that only a model in space can have.
    fn spatial_ramp(&self, name: &str) -> Result<[f64; 2], Diagnostic> {
        let ends = self.ramp(name);
        if self.space.is_plane() && ends != [0.0; 2] { Err(out_of_plane(name)) } else { Ok(ends) }
    }

    fn needs_one_of(&self, keys: &[Key]) -> Result<(), Diagnostic> {
        let is_given = |key: &Key| self.given().find(key.name).is_some();
        if keys.iter().any(is_given) { Ok(()) } else { Err(no_value(keys)) }
    }
}

/// `fx` to `mz` of a nodal or point load, whose force may be given by its size and angle.
pub(crate) fn forces(given: Properties<'_>) -> Result<[f64; 6], Diagnostic> {
    let mut six = given.six(keys::FORCES)?;
    let (size, angle) = match (given.optional("force"), given.optional("angle")) {
        (None, None) => return Ok(six),
        (Some(size), Some(angle)) => (size, angle),
        (None, Some(_)) => {
            return Err(
                Diagnostic::missing("force").with_hint("`angle` is the direction of a `force`")
            );
        }
        (Some(_), None) => {
            let hint =
                "give its direction in degrees anticlockwise from x, such as angle = -90 for down";
            return Err(Diagnostic::missing("angle").with_hint(hint));
        }
    };
    if !given.space.is_plane() {
        return Err(Diagnostic::invalid("`force` and `angle` apply only in the plane")
            .with_hint("give `fx`, `fy` and `fz`")
            .at("force"));
    }
    if let Some(component) = ["fx", "fy"].into_iter().find(|name| given.find(name).is_some()) {
        return Err(
            Diagnostic::invalid(format!("give `force` or `{component}`, not both")).at(component)
        );
    }
    let [cos, sin, _] = Axes::GLOBAL.turned(2, angle).0[0];
    (six[0], six[1]) = (size * cos, size * sin);
    Ok(six)
}

pub(crate) fn no_value(keys: &[Key]) -> Diagnostic {
    let names: Vec<&str> = keys.iter().map(|key| key.name).collect();
    Diagnostic::new(code::MISSING_KEY, "it has no value")
        .with_hint(format!("give one of: {}", names.join(", ")))
}
