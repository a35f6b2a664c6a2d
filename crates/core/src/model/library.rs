//! Materials, sections, defaults and assigned keys: the properties that elements share.

use std::num::NonZeroU32;
use std::ops::Range;

use super::Record;
use super::ids::Ids;
use crate::input::properties::Property;
use crate::{Diagnostic, Key, Properties, Registry, Space, keys};

/// The position, from one, of a set of properties. An element's record holds three of these.
pub(super) type SetNumber = NonZeroU32;

pub(super) fn set_number(position: usize) -> SetNumber {
    NonZeroU32::MIN.saturating_add(position as u32)
}

/// The materials, or the sections.
#[derive(Default)]
pub(super) struct NamedSets {
    pub names: Ids,
    /// `None` for one that was faulty.
    pub sets: Vec<Option<Vec<Property>>>,
}

impl NamedSets {
    #[inline]
    pub fn get(&self, number: Option<SetNumber>) -> &[Property] {
        number
            .and_then(|number| self.sets[number.get() as usize - 1].as_deref())
            .unwrap_or_default()
    }
}

/// Element keys for many elements at once: the defaults, or one entry of `assign`.
#[derive(Default)]
pub(super) struct SharedKeys {
    /// A position in the registry.
    pub kind: Option<usize>,
    pub material: Option<SetNumber>,
    pub section: Option<SetNumber>,
    /// What the other keys mean to each kind of the registry.
    pub by_kind: Vec<KeysOfKind>,
}

#[derive(Default)]
pub(super) struct KeysOfKind {
    pub properties: Vec<Property>,
    /// Faults in values that suit another kind's key of the same name.
    pub faults: Vec<Diagnostic>,
}

impl SharedKeys {
    pub fn none(registry: &Registry) -> Self {
        Self {
            by_kind: registry.kinds().map(|_| KeysOfKind::default()).collect(),
            ..Self::default()
        }
    }
}

pub(super) struct Library {
    pub materials: NamedSets,
    pub sections: NamedSets,
    /// For each kind of the registry, the groups of keys that its elements take.
    pub keys: Vec<Vec<&'static [Key]>>,
    pub defaults: SharedKeys,
    /// What `assign` gives to each distinct sort of element.
    pub assigned: Vec<Vec<Property>>,
}

impl Record {
    pub(super) fn own_properties(&self) -> Range<usize> {
        let first = self.first_property as usize;
        first..first + usize::from(self.property_count)
    }
}

impl Library {
    pub fn new(registry: &Registry) -> Self {
        let common = [keys::MATERIAL, keys::SECTION];
        Self {
            materials: NamedSets::default(),
            sections: NamedSets::default(),
            keys: registry.kinds().map(|kind| [kind.keys, &common].concat()).collect(),
            defaults: SharedKeys::none(registry),
            assigned: Vec::new(),
        }
    }

    /// `own` holds the own properties of every element.
    #[inline]
    pub fn properties<'a>(
        &'a self,
        record: &Record,
        own: &'a [Property],
        space: Space,
        gravity: f64,
    ) -> Properties<'a> {
        let layers = [
            &own[record.own_properties()],
            record.assigned.map_or(&[][..], |number| &self.assigned[number.get() as usize - 1]),
            self.materials.get(record.material),
            self.sections.get(record.section),
            &self.defaults.by_kind[usize::from(record.kind)].properties,
        ];
        let inherits_section = record.section.is_some() && record.section == self.defaults.section;
        let keys = &self.keys[usize::from(record.kind)];
        Properties { layers, keys, space, gravity, inherits_section }
    }
}
