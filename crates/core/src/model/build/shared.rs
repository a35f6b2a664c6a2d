//! Reads materials, sections and defaults.

use super::{ModelBuilder, Outcome, too_late};
use crate::diagnostic::code;
use crate::element::registry::STRUCTURAL_KEYS;
use crate::input::checker::{clash, find_key, repeated_key, unknown_key};
use crate::input::value::Entries;
use crate::model::Model;
use crate::model::library::{Library, NamedSets, SharedKeys};
use crate::{Key, Properties, Space, Value, keys, limits};

/// More than every key that elements of all kinds could take.
const MOST_SHARED_KEYS: usize = 256;

impl ModelBuilder {
    /// Adds a material: `table! { E: "200 GPa", nu: 0.3 }`.
    pub fn material<'v>(&mut self, name: impl Into<Value<'v>>, properties: Value<'_>) -> &mut Self {
        self.entry("materials", "material", &name.into(), |builder, name| {
            builder.add_named(name, &properties, keys::MATERIAL, |library| &mut library.materials)
        })
    }

    /// Adds a section: `table! { A: 0.01, I: 3e-4 }` or `table! { shape: "circle", d: 0.05 }`.
    pub fn section<'v>(&mut self, name: impl Into<Value<'v>>, properties: Value<'_>) -> &mut Self {
        self.entry("sections", "section", &name.into(), |builder, name| {
            builder.add_named(name, &properties, keys::SECTION, |library| &mut library.sections)
        })
    }

    fn add_named(
        &mut self,
        name: &str,
        table: &Value<'_>,
        keys: &'static [Key],
        among: fn(&mut Library) -> &mut NamedSets,
    ) -> Outcome {
        let named = among(&mut self.model.library);
        let at = named.names.insert(name, limits::ELEMENTS)?;
        named.sets.push(None);
        let mut properties = Vec::new();
        self.model.checker.table(table.entries()?, &[keys], &[], &mut properties)?;
        // Elements may supply missing sizes, but sizes that are here must suit the shape.
        let at_ends =
            [0.0, 1.0].map(|end| Properties::of(&properties, Space::Spatial).section_at(end));
        if let Some(fault) =
            at_ends.into_iter().filter_map(Result::err).find(|it| it.code() != code::MISSING_KEY)
        {
            return Err(fault.into());
        }
        named.sets[at] = Some(properties);
        Ok(())
    }

    /// Sets element keys for every element that can use them: `table! { kind: "truss", E: 2e8 }`.
    pub fn defaults(&mut self, defaults: Value<'_>) -> &mut Self {
        self.has_quantities = true;
        self.setting("defaults", |builder| {
            if std::mem::replace(&mut builder.has_defaults, true)
                || !builder.model.records.is_empty()
            {
                return Err(too_late("defaults", "elements").into());
            }
            let read = defaults.entries().map_err(Vec::from);
            let read = read.and_then(|entries| builder.shared_keys(entries, &[], "defaults"));
            let read = read.and_then(|defaults| {
                builder.model.library.check_defaults_count(&defaults)?;
                Ok(defaults)
            });
            builder.has_faulty_shared_keys |= read.is_err();
            builder.model.library.defaults = read?;
            Ok(())
        })
    }

    /// Reads element keys for elements of any kind, but for the `reserved` ones. `source` names them.
    pub(super) fn shared_keys(
        &mut self,
        entries: &Entries<'_>,
        reserved: &[&'static str],
        source: &str,
    ) -> Outcome<SharedKeys> {
        let (mut shared, mut faults) = (SharedKeys::none(&self.model.registry), None::<Vec<_>>);
        for (at, (name, value)) in
            entries.iter().enumerate().take(limits::FAULTS + MOST_SHARED_KEYS)
        {
            let read = if entries[..at].iter().any(|(earlier, _)| earlier == name) {
                Err(repeated_key(name).into())
            } else if reserved.contains(&&**name) {
                Ok(())
            } else {
                self.shared_key(name, value, reserved, source, &mut shared)
            };
            if let Err(found) = read {
                faults.get_or_insert_default().extend(found);
            }
        }
        faults.map_or(Ok(shared), Err)
    }

    fn shared_key(
        &mut self,
        name: &str,
        value: &Value<'_>,
        reserved: &[&'static str],
        source: &str,
        shared: &mut SharedKeys,
    ) -> Outcome {
        let Model { library, registry, checker, .. } = &mut self.model;
        match name {
            "kind" => shared.kind = Some(registry.position(value).map_err(|fault| fault.at(name))?),
            "material" => shared.material = Some(library.find_material(value, checker)?),
            "section" => shared.section = Some(library.find_section(value, checker)?),
            _ => {
                let (mut suits_a_kind, mut first_fault) = (false, None);
                for (groups, of_kind) in library.keys.iter().zip(&mut shared.by_kind) {
                    let Some(key) = find_key(groups, name) else { continue };
                    if let Some(fault) = clash(key, name, &of_kind.properties) {
                        return Err(fault.into());
                    }
                    match checker.entry(key, name, value) {
                        Ok(datum) => {
                            of_kind.properties.push((key, datum));
                            suits_a_kind = true;
                        }
                        Err(fault) => {
                            first_fault.get_or_insert_with(|| fault.clone());
                            of_kind.faults.push(fault.about(source));
                        }
                    }
                }
                if !suits_a_kind {
                    let others = [&STRUCTURAL_KEYS[1..], reserved].concat();
                    let unknown = || unknown_key(name, &library.keys.concat(), &others);
                    return Err(first_fault.unwrap_or_else(unknown).into());
                }
            }
        }
        Ok(())
    }
}
