//! Input once it is checked and in the model's units.

use super::checker::find_key;
use super::rigidity::Product;
use crate::vector::Vec3;
use crate::{Diagnostic, Dimension, Direction, Directions, Form, Key, Section, Space};

/// A checked value.
#[derive(Clone, Debug)]
pub(crate) enum Datum {
    Number(f64),
    /// A number that was written with a unit, of this dimension.
    Stated(f64, Dimension),
    /// A position, as a fraction of a member's length.
    Fraction(f64),
    Ramp([f64; 2]),
    Vector(Box<[f64]>),
    Choice(&'static str),
    /// The `shape` of a section from the catalogue.
    Listed(Box<ListedSection>),
    Directions(Directions),
    Table(Box<[Property]>),
}

/// A section from the catalogue.
#[derive(Clone, Debug)]
pub(crate) struct ListedSection {
    pub section: Section,
    /// The `shape` that it resembles.
    pub shape: &'static str,
}

impl Datum {
    #[inline]
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) | Self::Stated(number, _) => Some(*number),
            _ => None,
        }
    }
}

pub(crate) type Property = (&'static Key, Datum);

/// The checked values of an element or a load, in the model's units.
///
/// For an element, each key is looked up in its own keys, then those assigned to it, then its material
/// and section, then the defaults.
#[derive(Clone, Copy, Debug)]
pub struct Properties<'a> {
    pub(crate) layers: [&'a [Property]; 5],
    /// The groups of keys that an element of its kind takes.
    pub(crate) keys: &'a [&'static [Key]],
    pub(crate) space: Space,
    /// The acceleration that makes a density a unit weight.
    pub(crate) gravity: f64,
    /// Whether its section is the one that the defaults name.
    pub(crate) inherits_section: bool,
    /// The names that its layers may hold. Most lookups are of keys that are absent.
    pub(crate) present: NameFilter,
    /// Its section, if that has been worked out for an element with the same properties.
    pub(crate) known_section: Option<&'a Section>,
}

/// A Bloom filter of names, with one bit for each. It tells for sure only that a name is absent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct NameFilter(u64);

impl NameFilter {
    pub const ANY: Self = Self(u64::MAX);

    #[inline]
    fn bit(name: &str) -> u64 {
        let ends =
            [name.bytes().next(), name.bytes().next_back()].map(|end| u32::from(end.unwrap_or(0)));
        1 << ((ends[0] + 3 * ends[1] + 11 * name.len() as u32) % u64::BITS)
    }

    /// With every name and meaning of these properties too.
    #[inline]
    pub fn with(self, properties: &[Property]) -> Self {
        let names = properties.iter().flat_map(|(key, _)| key.names().chain(key.stands_for));
        Self(names.fold(self.0, |bits, name| bits | Self::bit(name)))
    }

    #[inline]
    pub fn may_have(self, name: &str) -> bool {
        self.0 & Self::bit(name) != 0
    }
}

impl<'a> Properties<'a> {
    /// The layer of the element's own keys, the first in precedence.
    pub(crate) const OWN: usize = 0;
    /// The layer of the defaults, the last in precedence.
    pub(crate) const DEFAULTS: usize = 4;

    pub(crate) fn of(own: &'a [Property], space: Space) -> Self {
        Self {
            layers: [own, &[], &[], &[], &[]],
            keys: &[],
            space,
            gravity: 1.0,
            inherits_section: false,
            present: NameFilter::ANY,
            known_section: None,
        }
    }

    /// The value that takes precedence, with its layer. A key answers to any of its names.
    #[inline]
    pub(crate) fn find(&self, name: &str) -> Option<(usize, &'a Datum)> {
        if self.present.may_have(name) { self.search(name) } else { None }
    }

    fn search(&self, name: &str) -> Option<(usize, &'a Datum)> {
        self.layers.iter().enumerate().find_map(|(layer, properties)| {
            let mut properties = properties.iter();
            properties.find(|(key, _)| key.is_called(name)).map(|(_, datum)| (layer, datum))
        })
    }

    /// A number just as it was given, with its layer.
    #[inline]
    pub(crate) fn given(&self, name: &str) -> Option<(usize, f64)> {
        let (layer, datum) = self.find(name)?;
        Some((layer, datum.number()?))
    }

    /// The key and value that take precedence among all those that give `meaning`.
    #[inline]
    pub(crate) fn giving(&self, meaning: &str) -> Option<&'a Property> {
        if !self.present.may_have(meaning) {
            return None;
        }
        self.layers.iter().copied().flatten().find(|(key, _)| key.meaning() == meaning)
    }

    /// Whether its density follows from a `unit_weight`.
    pub(crate) fn has_unit_weight(&self) -> bool {
        self.giving("density").is_some_and(|(key, _)| key.name == "unit_weight")
    }

    /// A number that may be absent, under whichever name it was given. `G` and `nu` follow from each
    /// other and `E`, `density` and `unit_weight` from each other, and `A`, `I`, `Iy` and `J` from a `shape`.
    /// `EA`, `EI`, `EIy` and `GJ` are the rigidities that the element uses, whether given or multiplied out.
    #[inline]
    pub fn optional(&self, name: &str) -> Option<f64> {
        let derived = match name {
            // G = E / 2(1 + ν)
            "G" => self
                .prevailing("nu", "G")
                .and_then(|nu| Some(self.as_given("E")? / (2.0 * (1.0 + nu)))),
            "nu" => {
                self.prevailing("G", "nu").and_then(|g| Some(self.as_given("E")? / (2.0 * g) - 1.0))
            }
            "density" => {
                let (key, datum) = self.giving("density")?;
                let is_weight = key.stands_for.is_some();
                return Some(datum.number()? / if is_weight { self.gravity } else { 1.0 });
            }
            "unit_weight" => {
                self.prevailing("density", "unit_weight").map(|density| density * self.gravity)
            }
            "A" => self.of_section(name, |section| section.area),
            "I" | "Iz" | "I_strong" => self.of_section(name, |section| section.inertia[0]),
            "Iy" | "I_weak" => self.of_section(name, |section| section.inertia[1]),
            "Iyz" => self.of_section(name, |section| {
                Some(section.product_of_inertia).filter(|it| *it != 0.0)
            }),
            "J" => self.of_section(name, |section| section.torsion),
            "EA" | "EI" | "EIz" | "EIy" | "GJ" if !self.is_own_key(name) => {
                return self.rigidity(Product::called(name)?);
            }
            _ => None,
        };
        derived.or_else(|| self.as_given(name))
    }

    /// Whether the number that [`optional`](Self::optional) gives was written as such, under any of
    /// its names, rather than worked out from others.
    pub fn is_given(&self, name: &str) -> bool {
        match name {
            "G" => self.find("G").is_some() && !self.is_overruled("G", "nu"),
            "nu" => self.find("nu").is_some() && !self.is_overruled("nu", "G"),
            "density" | "unit_weight" => {
                self.giving("density").is_some_and(|(key, _)| key.name == name)
            }
            "A" | "J" => self.gives_section_value(name),
            "I" | "Iz" | "I_strong" => self.gives_section_value("Iz"),
            "Iy" | "I_weak" => self.gives_section_value("Iy"),
            _ => match Product::called(name).filter(|_| !self.is_own_key(name)) {
                Some(product) => self.prevailing_rigidity(product).is_some(),
                None => self.find(name).is_some(),
            },
        }
    }

    /// Whether `G` or `nu` is worked out from the other, although it is given.
    fn is_overruled(&self, name: &str, rival: &str) -> bool {
        self.prevailing(rival, name).is_some() && self.find("E").is_some()
    }

    /// Whether its kind declares the name of a rigidity itself, and so decides what that means.
    fn is_own_key(&self, name: &str) -> bool {
        find_key(self.keys, name).is_some_and(|key| !key.is_rigidity)
    }

    /// Whether a [`Key::flag`] is true.
    #[inline]
    pub fn flag(&self, name: &str) -> bool {
        self.choice(name) == Some("true")
    }

    #[inline]
    fn as_given(&self, name: &str) -> Option<f64> {
        self.given(name).map(|(_, number)| number)
    }

    /// The number `name`, if it takes precedence over its `rival`, which says the same another way.
    fn prevailing(&self, name: &str, rival: &str) -> Option<f64> {
        let (layer, number) = self.given(name)?;
        self.given(rival).is_none_or(|(rival_layer, _)| layer < rival_layer).then_some(number)
    }

    /// A property of the section, unless the element gives it itself, perhaps as a key of its kind.
    fn of_section(&self, name: &str, property: fn(Section) -> Option<f64>) -> Option<f64> {
        let is_own = matches!(self.given(name), Some((Self::OWN, _)));
        if is_own { None } else { property(self.section().ok()?) }
    }

    /// A number that must be there.
    ///
    /// Whoever needs `E` multiplies it by the section's values. So it is a fault if a rigidity that
    /// is given says otherwise: to take those, ask for `EA` and its like.
    #[inline]
    pub fn number(&self, name: &str) -> Result<f64, Diagnostic> {
        if name == "E" {
            self.check_no_rigidity_is_lost()?;
        }
        self.optional(name).ok_or_else(|| Diagnostic::missing(name))
    }

    /// A number of a key with two dimensions (see [`Key::or`]), which must have this one.
    pub fn measure(&self, name: &str, dimension: Dimension) -> Result<f64, Diagnostic> {
        match self.giving(name) {
            Some((key, Datum::Stated(_, stated)))
                if key.other_dimension.is_some() && *stated != dimension =>
            {
                let message =
                    format!("`{name}` is given as {stated}, but here it must be {dimension}");
                Err(Diagnostic::new("wrong-dimension", message).at(name))
            }
            _ => self.number(name),
        }
    }

    /// The start and end values of a [`Key::ramp`] that must be there.
    pub fn ramp(&self, name: &str) -> Result<[f64; 2], Diagnostic> {
        match self.find(name) {
            Some((_, Datum::Ramp(ends))) => Ok(*ends),
            _ => Err(Diagnostic::missing(name)),
        }
    }

    /// A vector that may be absent. It is a fault if it does not fit the model's space.
    pub fn vector(&self, name: &str) -> Result<Option<Vec3>, Diagnostic> {
        let Some((_, Datum::Vector(parts))) = self.find(name) else { return Ok(None) };
        let vector: Vec3 = std::array::from_fn(|axis| parts.get(axis).copied().unwrap_or(0.0));
        let count = self.space.coordinates();
        if parts.len() < count {
            let message = format!("`{name}` needs {count} components, as the nodes have");
            Err(Diagnostic::invalid(message).at(name))
        } else if self.space.is_plane() && vector[2] != 0.0 {
            Err(Diagnostic::invalid(format!("`{name}` leaves the plane of the model")).at(name))
        } else {
            Ok(Some(vector))
        }
    }

    /// The keyword of a [`Key::choice`], spelled as declared.
    #[inline]
    pub fn choice(&self, name: &str) -> Option<&'static str> {
        match self.find(name)? {
            (_, Datum::Choice(word)) => Some(word),
            _ => None,
        }
    }

    /// The position among its choices of the keyword of a [`Key::choice`] that must be there.
    pub fn keyword(&self, name: &str) -> Result<usize, Diagnostic> {
        let key = self.layers.iter().copied().flatten().find(|(key, _)| key.name == name);
        let position = match key {
            Some((Key { form: Form::Choice(words), .. }, Datum::Choice(word))) => {
                words.iter().position(|other| other == word)
            }
            _ => None,
        };
        position.ok_or_else(|| Diagnostic::missing(name))
    }

    /// The direction of a [`Key::direction`].
    pub fn direction(&self, name: &str) -> Option<Direction> {
        self.directions(name).iter().next()
    }

    /// The directions of a [`Key::directions`]; none if it is absent.
    pub fn directions(&self, name: &str) -> Directions {
        match self.find(name) {
            Some((_, Datum::Directions(set))) => *set,
            _ => Directions::NONE,
        }
    }

    /// The values of a [`Key::table`]; none if it is absent.
    pub fn table(&self, name: &str) -> Self {
        match self.find(name) {
            Some((_, Datum::Table(inner))) => Self::of(inner, self.space),
            _ => Self::of(&[], self.space),
        }
    }

    /// The numbers of six keys, one for each direction, and zero where one is absent. It is a fault
    /// if one that a plane model lacks is not zero.
    pub(crate) fn six(&self, keys: &[Key]) -> Result<[f64; 6], Diagnostic> {
        let values: [f64; 6] =
            std::array::from_fn(|at| self.optional(keys[at].name).unwrap_or(0.0));
        match (Directions::ALL - self.space.directions()).iter().find(|d| values[d.index()] != 0.0)
        {
            Some(direction) => Err(out_of_plane(keys[direction.index()].name)),
            None => Ok(values),
        }
    }
}

pub(crate) fn out_of_plane(name: &str) -> Diagnostic {
    Diagnostic::invalid(format!("`{name}` acts out of the plane of the model"))
        .with_hint("a plane model moves along x and y and turns about z; give nodes three coordinates for space")
        .at(name)
}
