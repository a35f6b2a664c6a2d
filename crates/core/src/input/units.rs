//! Reads the tables `units` and `display`.

use super::checker::{repeated_key, unknown_key};
use crate::units::{BaseUnit, DisplayUnit};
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

/// The keys of `display`, with the dimension of the results that each is for.
const DISPLAYED: [(&str, Dimension); 5] = [
    ("displacement", Dimension::LENGTH),
    ("rotation", Dimension::ROTATION),
    ("force", Dimension::FORCE),
    ("moment", Dimension::MOMENT),
    ("stress", Dimension::STRESS),
];

pub(crate) fn read_display(
    table: &Value<'_>,
    units: Option<&Units>,
) -> Result<Vec<DisplayUnit>, Diagnostic> {
    let mut chosen: Vec<DisplayUnit> = Vec::new();
    for (name, value) in table.entries()? {
        let Some(&(_, dimension)) = DISPLAYED.iter().find(|(key, _)| *key == &**name) else {
            let fault = unknown_key(name, &[], &DISPLAYED.map(|(key, _)| key));
            let hint = "write `displacement`; places and lengths keep the model's own unit";
            return Err(if &**name == "length" { fault.with_hint(hint) } else { fault });
        };
        if chosen.iter().any(|unit| unit.dimension == dimension) {
            return Err(repeated_key(name));
        }
        let unit = value.text().and_then(|text| DisplayUnit::named(text.trim(), dimension, units));
        chosen.push(unit.map_err(|fault| fault.at(&**name))?);
    }
    Ok(chosen)
}
