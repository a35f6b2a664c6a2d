//! Finds the material or the section that a name refers to: the model's own, or else the catalogue's.

use super::Outcome;
use super::assign::overrules;
use crate::diagnostic::code;
use crate::diagnostic::wording::{and, shorten};
use crate::input::catalogue::{material, section};
use crate::input::checker::Checker;
use crate::input::properties::Property;
use crate::model::library::{Library, NamedSets, SetNumber, SharedKeys, set_number};
use crate::{Diagnostic, Value, limits};

/// What a name can refer to.
#[derive(Clone, Copy)]
enum Sort {
    Material,
    Section,
}

/// An entry of the catalogue.
enum Listed {
    Material(material::Listed),
    Section(&'static section::Listed),
}

impl Library {
    pub(super) fn find_material(
        &mut self,
        name: &Value<'_>,
        checker: &mut Checker,
    ) -> Outcome<SetNumber> {
        self.materials.find(name, Sort::Material, checker)
    }

    pub(super) fn find_section(
        &mut self,
        name: &Value<'_>,
        checker: &mut Checker,
    ) -> Outcome<SetNumber> {
        self.sections.find(name, Sort::Section, checker)
    }

    /// Refuses a key of the `defaults` that is overruled by a catalogue entry named beside it. Whoever
    /// writes an `E` next to C30/37 means it to count.
    pub(super) fn check_defaults_count(&self, defaults: &SharedKeys) -> Result<(), Diagnostic> {
        for (sets, number) in
            [(&self.materials, defaults.material), (&self.sections, defaults.section)]
        {
            let Some(name) = number.and_then(|number| sets.name_in_catalogue(number)) else {
                continue;
            };
            let given = defaults.by_kind.iter().flat_map(|of_kind| &of_kind.properties);
            let listed = sets.get(number);
            let is_section = listed.iter().any(|(key, _)| key.name == "shape");
            let mut keys = given.map(|(key, _)| key);
            if let Some(key) =
                keys.find(|key| overrules(listed, key) || (is_section && key.is_rigidity))
            {
                let message =
                    format!("`{}` would be ignored, as {name} takes precedence", key.name);
                let hint =
                    "to change it, give it on the elements, or in [[assign]] with group = \"all\"";
                return Err(Diagnostic::invalid(message).with_hint(hint).at(key.name));
            }
        }
        Ok(())
    }
}

impl NamedSets {
    fn find(&mut self, name: &Value<'_>, sort: Sort, checker: &mut Checker) -> Outcome<SetNumber> {
        let known = match name {
            Value::Text(text) => {
                self.names.find(text).or_else(|| self.spellings.get(&**text).copied())
            }
            _ => None,
        };
        let at = match known {
            Some(at) => at,
            None => self.look_further(name, sort, checker).map_err(|faults| {
                faults.into_iter().map(|fault| fault.at(sort.key())).collect::<Vec<_>>()
            })?,
        };
        if self.sets[at].is_some() { Ok(set_number(at)) } else { Err(Vec::new()) }
    }

    /// The position of a name that is a number, or is in the catalogue and not yet met in this spelling.
    fn look_further(
        &mut self,
        name: &Value<'_>,
        sort: Sort,
        checker: &mut Checker,
    ) -> Outcome<usize> {
        let unknown = match self.names.resolve(name, sort.unknown_code(), sort.key()) {
            Ok(at) => return Ok(at),
            Err(unknown) => unknown,
        };
        let Value::Text(written) = name else { return Err(unknown.into()) };
        let listed = match sort.find(written) {
            Ok(Some(listed)) => listed,
            // The model's own name, in another case, is likelier than any in the catalogue.
            _ if unknown.suggestion().is_some() => return Err(unknown.into()),
            Ok(None) => return Err(sort.with_advice(unknown, written).into()),
            Err(ambiguous) => return Err(ambiguous.into()),
        };
        if let Some(own) = self.own_name_for(&listed) {
            let message = format!(
                "`{}` could be the model's own `{}` or the catalogue's",
                shorten(written),
                shorten(own)
            );
            return Err(Diagnostic::new("ambiguous-name", message).suggesting(own).into());
        }
        let at = match self.names.find(listed.name()) {
            Some(at) => at,
            None => self.add(&listed, checker)?,
        };
        self.spellings.insert(written.to_string(), at);
        Ok(at)
    }

    /// The name under which the model defines its own version of a catalogue entry.
    fn own_name_for(&self, listed: &Listed) -> Option<&str> {
        let own = (0..self.names.len()).filter(|at| !self.listed.contains(at));
        own.map(|at| self.names.get(at)).find(|own| listed.is_called(own))
    }

    fn add(&mut self, listed: &Listed, checker: &mut Checker) -> Outcome<usize> {
        let at = self.names.insert(listed.name(), limits::ELEMENTS)?;
        self.listed.push(at);
        self.sets.push(None);
        self.sets[at] = Some(listed.properties(checker)?);
        Ok(at)
    }

    fn name_in_catalogue(&self, number: SetNumber) -> Option<&str> {
        let at = self.listed.iter().find(|at| set_number(**at) == number)?;
        Some(self.names.get(*at))
    }
}

impl Listed {
    fn name(&self) -> &'static str {
        match self {
            Self::Material(material) => material.name(),
            Self::Section(section) => section.name(),
        }
    }

    fn is_called(&self, written: &str) -> bool {
        match self {
            Self::Material(material) => material.is_called(written),
            Self::Section(section) => section.is_called(written),
        }
    }

    fn properties(&self, checker: &mut Checker) -> Outcome<Vec<Property>> {
        let Some(units) = checker.converter.units().cloned() else {
            let message = format!(
                "{} is in the catalogue, but the model has no `units` to convert it to",
                self.name()
            );
            let hint = "add a line such as: units = { length = \"m\", force = \"kN\" }";
            return Err(Diagnostic::new(code::MISSING_UNITS, message).with_hint(hint).into());
        };
        match self {
            Self::Material(material) => material.properties(&units, checker),
            Self::Section(section) => Ok(section.properties(&units, checker)?),
        }
    }
}

impl Sort {
    fn key(self) -> &'static str {
        match self {
            Self::Material => "material",
            Self::Section => "section",
        }
    }

    fn unknown_code(self) -> &'static str {
        match self {
            Self::Material => "unknown-material",
            Self::Section => "unknown-section",
        }
    }

    fn find(self, written: &str) -> Result<Option<Listed>, Diagnostic> {
        Ok(match self {
            Self::Material => material::find(written)?.map(Listed::Material),
            Self::Section => section::find(written)?.map(Listed::Section),
        })
    }

    /// Adds what the catalogue has to say to the fault of an `unknown` name.
    fn with_advice(self, unknown: Diagnostic, written: &str) -> Diagnostic {
        let (near, other) = match self {
            Self::Material => (material::near(written), Self::Section),
            Self::Section => (section::near(written), Self::Material),
        };
        let near: Vec<String> = near.into_iter().map(|name| format!("`{name}`")).collect();
        // No name is offered as the one that was meant, since the nearest is another size or grade.
        let advice = match other.find(written) {
            Ok(Some(listed)) => format!("in the catalogue, {} is a {}", listed.name(), other.key()),
            _ if near.is_empty() => format!("the command `{}s` lists the catalogue", self.key()),
            _ => format!("the catalogue has {}", and(&near)),
        };
        let hint = unknown.hint().map_or(advice.clone(), |own| format!("{own}; {advice}"));
        unknown.with_hint(hint)
    }
}
