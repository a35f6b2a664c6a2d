//! Materials, sections, defaults and assigned keys: the properties that elements share.

use std::num::NonZeroU32;
use std::ops::Range;

use hashbrown::HashMap;

use super::Record;
use super::ids::Ids;
use crate::input::properties::{NameFilter, Property};
use crate::{Diagnostic, Key, Properties, Registry, Section, Space, keys};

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
    /// The positions of those that came from the catalogue, under its names for them.
    pub listed: Vec<usize>,
    /// Those positions again, by each spelling that the model has used.
    pub spellings: HashMap<String, usize>,
}

impl NamedSets {
    pub fn name(&self, number: Option<SetNumber>) -> Option<&str> {
        number.map(|number| self.names.get(number.get() as usize - 1))
    }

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

/// An element's kind, and its assigned keys, material and section.
type SharedSets = (u16, [Option<SetNumber>; 3]);

/// What follows from the sets of properties that an element shares. Elements come in long runs that
/// share the same ones, so it is worked out once for a run.
pub(super) struct Shared {
    sets: SharedSets,
    pub present: NameFilter,
    /// That of an element with no keys of its own.
    pub section: Option<Section>,
}

impl Record {
    #[inline]
    pub(super) fn shared_sets(&self) -> SharedSets {
        (self.kind, [self.assigned, self.material, self.section])
    }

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
        Properties {
            layers,
            keys,
            space,
            gravity,
            inherits_section,
            present: NameFilter::ANY,
            known_section: None,
        }
    }

    /// Makes `last` what the element of this `record` shares with others, unless it is that already.
    #[inline]
    pub fn recall<'l>(&self, record: &Record, last: &'l mut Option<Shared>) -> &'l Shared {
        let sets = record.shared_sets();
        last.take_if(|last| last.sets != sets);
        last.get_or_insert_with(|| {
            let without_own = Record { property_count: 0, first_property: 0, ..*record };
            // Neither the space nor gravity has a part in a section.
            let properties = self.properties(&without_own, &[], Space::Spatial, 1.0);
            let present =
                properties.layers.into_iter().fold(NameFilter::default(), NameFilter::with);
            Shared { sets, present, section: properties.section().ok() }
        })
    }
}
