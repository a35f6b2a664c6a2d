//! Reads the table `units`.

use super::checker::{repeated_key, unknown_key};
use crate::units::BaseUnit;
use crate::{Diagnostic, Dimension, Units, Value};

pub(crate) fn read(table: &Value<'_>) -> Result<Units, Diagnostic> {
    let (mut length, mut force, mut temperature) = (None, None, None);
    for (name, value) in table.entries()? {
        let (unit, dimension) = match &**name {
            "length" => (&mut length, Dimension::LENGTH),
            "force" => (&mut force, Dimension::FORCE),
            "temperature" => (&mut temperature, Dimension::TEMPERATURE),
            _ => return Err(unknown_key(name, &[], &["length", "force", "temperature"])),
        };
        let named = value.text().and_then(|text| BaseUnit::named(text.trim(), dimension));
        if unit.replace(named.map_err(|fault| fault.at(&**name))?).is_some() {
            return Err(repeated_key(name));
        }
    }
    let length = length.ok_or_else(|| Diagnostic::missing("length"))?;
    let force = force.ok_or_else(|| Diagnostic::missing("force"))?;
    Ok(Units::new(length, force, temperature))
}
