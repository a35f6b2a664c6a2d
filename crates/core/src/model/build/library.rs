//! Materials, sections and defaults: the properties that elements share.

use std::num::NonZeroU32;
use std::ops::Range;

use super::{ModelBuilder, Outcome, too_late};
use crate::element::registry::STRUCTURAL_KEYS;
use crate::input::checker::{find_key, repeated_key, unknown_key};
use crate::input::properties::Property;
use crate::model::Record;
use crate::model::ids::Ids;
use crate::{Diagnostic, Key, Properties, Registry, Space, Value, keys, limits};

/// Named sets of properties.
#[derive(Default)]
pub(super) struct Shelf {
    names: Ids,
    /// `None` for one that was faulty.
    sets: Vec<Option<Vec<Property>>>,
}

impl Shelf {
    /// The position, from one, of the set that the value of `key` names.
    pub fn find(&self, key: &str, name: &Value<'_>) -> Outcome<NonZeroU32> {
        let code = if key == "material" { "unknown-material" } else { "unknown-section" };
        let at = self.names.resolve(name, code, key).map_err(|fault| fault.at(key))?;
        self.sets[at]
            .as_ref()
            .map(|_| NonZeroU32::MIN.saturating_add(at as u32))
            .ok_or_else(Vec::new)
    }

    #[inline]
    fn get(&self, position: Option<NonZeroU32>) -> &[Property] {
        position
            .and_then(|position| self.sets[position.get() as usize - 1].as_deref())
            .unwrap_or_default()
    }
}

/// What the defaults mean to one kind.
#[derive(Default)]
pub(super) struct KindDefaults {
    properties: Vec<Property>,
    /// Faults in values that suit another kind's key of the same name.
    pub faults: Vec<Diagnostic>,
}

#[derive(Default)]
pub(in crate::model) struct Library {
    pub(super) materials: Shelf,
    pub(super) sections: Shelf,
    /// For each kind of the registry, the groups of keys that its elements take.
    keys: Vec<Vec<&'static [Key]>>,
    pub(super) defaults: Vec<KindDefaults>,
    pub(super) default_kind: Option<usize>,
    pub(super) default_material: Option<NonZeroU32>,
    pub(super) default_section: Option<NonZeroU32>,
    has_defaults: bool,
    /// Whether the defaults were faulty, in which case any element might be blamed in their place.
    pub(super) broken: bool,
}

impl Record {
    pub(in crate::model) fn own_properties(&self) -> Range<usize> {
        self.first_property as usize
            ..self.first_property as usize + usize::from(self.property_count)
    }
}

impl Library {
    pub fn new(registry: &Registry) -> Self {
        let common = [keys::MATERIAL, keys::SECTION];
        Self {
            keys: registry.kinds().map(|kind| [kind.keys, &common].concat()).collect(),
            defaults: registry.kinds().map(|_| KindDefaults::default()).collect(),
            ..Self::default()
        }
    }

    #[inline]
    pub fn keys_of(&self, kind: usize) -> &[&'static [Key]] {
        &self.keys[kind]
    }

    #[inline]
    pub fn properties<'a>(
        &'a self,
        record: &Record,
        own: &'a [Property],
        space: Space,
    ) -> Properties<'a> {
        let layers = [
            &own[record.own_properties()],
            self.materials.get(record.material),
            self.sections.get(record.section),
            &self.defaults[usize::from(record.kind)].properties,
        ];
        Properties {
            layers,
            space,
            inherits_section: record.section.is_some() && record.section == self.default_section,
        }
    }
}

impl ModelBuilder {
    /// Adds a material: `table! { E: "200 GPa", nu: 0.3 }`.
    pub fn material<'v>(&mut self, name: impl Into<Value<'v>>, properties: Value<'_>) -> &mut Self {
        self.entry("materials", "material", &name.into(), |builder, name| {
            builder.shelve(name, &properties, keys::MATERIAL, |library| &mut library.materials)
        })
    }

    /// Adds a section: `table! { A: 0.01, I: 3e-4 }` or `table! { shape: "circle", d: 0.05 }`.
    pub fn section<'v>(&mut self, name: impl Into<Value<'v>>, properties: Value<'_>) -> &mut Self {
        self.entry("sections", "section", &name.into(), |builder, name| {
            builder.shelve(name, &properties, keys::SECTION, |library| &mut library.sections)
        })
    }

    fn shelve(
        &mut self,
        name: &str,
        table: &Value<'_>,
        keys: &'static [Key],
        shelf: fn(&mut Library) -> &mut Shelf,
    ) -> Outcome {
        let shelf = shelf(&mut self.model.library);
        let at = shelf.names.insert(name, limits::ELEMENTS)?;
        shelf.sets.push(None);
        let mut properties = Vec::new();
        self.model.checker.table(table.entries()?, &[keys], &[], &mut properties)?;
        // Elements may supply missing sizes, but sizes that are here must suit the shape.
        match Properties::of(&properties, Space::Spatial).section() {
            Err(fault) if fault.code() != "missing-key" => return Err(fault.into()),
            _ => shelf.sets[at] = Some(properties),
        }
        Ok(())
    }

    /// Sets element keys for every element that can use them: `table! { kind: "truss", E: 2e8 }`.
    pub fn defaults(&mut self, defaults: Value<'_>) -> &mut Self {
        self.has_quantities = true;
        self.setting("defaults", |builder| {
            let library = &mut builder.model.library;
            if std::mem::replace(&mut library.has_defaults, true)
                || !builder.model.records.is_empty()
            {
                return Err(too_late("defaults", "elements").into());
            }
            library.broken = true;
            let entries = defaults.entries()?;
            let (mut faults, mut broken) = (Vec::new(), false);
            for (at, (name, value)) in entries.iter().enumerate().take(limits::FAULTS + 256) {
                let repeated = entries[..at].iter().any(|earlier| earlier.0 == *name);
                if let Err(found) = if repeated {
                    Err(repeated_key(name).into())
                } else {
                    builder.default(name, value)
                } {
                    faults.extend(found);
                    broken = true;
                }
            }
            builder.model.library.broken = broken;
            if broken { Err(faults) } else { Ok(()) }
        })
    }

    fn default(&mut self, name: &str, value: &Value<'_>) -> Outcome {
        let library = &mut self.model.library;
        match name {
            "kind" => {
                library.default_kind =
                    Some(self.model.registry.position(value).map_err(|fault| fault.at(name))?)
            }
            "material" => library.default_material = Some(library.materials.find(name, value)?),
            "section" => library.default_section = Some(library.sections.find(name, value)?),
            _ => {
                let (mut suited, mut first_fault) = (false, None);
                for (groups, defaults) in library.keys.iter().zip(&mut library.defaults) {
                    let Some(key) = find_key(groups, name) else { continue };
                    if defaults.properties.iter().any(|(other, _)| other.name == key.name) {
                        return Err(repeated_key(key.name).into());
                    }
                    match self.model.checker.entry(key, name, value) {
                        Ok(datum) => {
                            defaults.properties.push((key, datum));
                            suited = true;
                        }
                        Err(fault) => {
                            first_fault.get_or_insert_with(|| fault.clone());
                            defaults.faults.push(fault.about("defaults"));
                        }
                    }
                }
                if !suited {
                    let unknown =
                        || unknown_key(name, &library.keys.concat(), &STRUCTURAL_KEYS[1..]);
                    return Err(first_fault.unwrap_or_else(unknown).into());
                }
            }
        }
        Ok(())
    }
}
