//! Finds a material by its name, and gives its properties in a model's units.

use super::table::{Row, Table, table_file};
use super::{Entry, Figure};
use crate::diagnostic::wording::shorten;
use crate::input::checker::Checker;
use crate::input::properties::Property;
use crate::{Diagnostic, Units, Value, keys};

const PER_CELSIUS: &str = "1/°C";
const PER_FAHRENHEIT: &str = "1/°F";
const FAHRENHEIT_PER_CELSIUS: f64 = 1.8;

/// The columns that a table may have, with their units.
type Columns = [(&'static str, &'static str); 5];

const METRIC: &Columns =
    &[("E", "MPa"), ("G", "MPa"), ("nu", ""), ("density", "kg/m^3"), ("alpha", PER_CELSIUS)];
const CUSTOMARY: &Columns =
    &[("E", "ksi"), ("G", "ksi"), ("nu", ""), ("density", "lbm/ft^3"), ("alpha", PER_FAHRENHEIT)];

struct Family {
    title: &'static str,
    table: Table,
    columns: &'static Columns,
}

static FAMILIES: [Family; 7] = [
    Family { title: "Steel, EN 1993-1-1", table: table_file!("steel"), columns: METRIC },
    Family { title: "Steel, AISC 360", table: table_file!("steel-astm"), columns: CUSTOMARY },
    Family { title: "Concrete, EN 1992-1-1:2004", table: table_file!("concrete"), columns: METRIC },
    Family { title: "Concrete, ACI 318", table: table_file!("concrete-aci"), columns: CUSTOMARY },
    Family { title: "Aluminium, EN 1999-1-1", table: table_file!("aluminium"), columns: METRIC },
    Family { title: "Timber, sawn, EN 338", table: table_file!("timber"), columns: METRIC },
    Family { title: "Timber, glulam, EN 14080", table: table_file!("glulam"), columns: METRIC },
];

/// A material of the catalogue.
pub(crate) struct Listed {
    family: &'static Family,
    row: Row,
}

fn all() -> impl Iterator<Item = Listed> {
    FAMILIES.iter().flat_map(|family| family.table.rows().map(move |row| Listed { family, row }))
}

/// In capitals, and without spaces, hyphens or underscores.
fn folded(name: &str) -> String {
    name.to_uppercase().replace(|c: char| c.is_whitespace() || "-_".contains(c), "")
}

/// The material that is `written` so. It is a fault if that could mean two.
pub(crate) fn find(written: &str) -> Result<Option<Listed>, Diagnostic> {
    let wanted = folded(written);
    if let Some(listed) = all().find(|listed| listed.answers_to(&wanted)) {
        return Ok(Some(listed));
    }
    let concrete = all().find(|listed| folded(listed.name()).starts_with(&format!("{wanted}/")));
    let timber = all().find(|listed| listed.answers_to(&format!("{wanted}TIMBER")));
    let (Some(concrete), Some(timber)) = (concrete, timber) else { return Ok(None) };
    let message = format!("`{}` could be concrete or timber", shorten(written));
    let hint = format!("write `{}` for concrete, or `{}`", concrete.name(), timber.name());
    Err(Diagnostic::new("ambiguous-name", message).with_hint(hint))
}

pub(super) fn beginning_with(prefix: &str) -> impl Iterator<Item = Listed> {
    let wanted = folded(prefix);
    // A single letter begins a name, such as C24, and not a word.
    let may_be_word = wanted.len() > 1;
    all().filter(move |listed| {
        folded(listed.name()).starts_with(&wanted)
            || (may_be_word && folded(listed.family.title).starts_with(&wanted))
            || listed.answers_to(&wanted)
    })
}

/// The names that are nearest one that is not in the catalogue: those that it is a part of or that
/// are a part of it, as S355 is of S355J2, or else those that are one slip away.
pub(crate) fn near(written: &str) -> Vec<&'static str> {
    const MOST: usize = 3;
    /// Any shorter text is part of many names.
    const SHORTEST: usize = 3;
    const LONGEST: usize = 64;

    let wanted = folded(written);
    if !(SHORTEST..LONGEST).contains(&wanted.len()) {
        return Vec::new();
    }
    let passing = |test: &dyn Fn(&str) -> bool| -> Vec<&'static str> {
        all().map(|listed| listed.name()).filter(|name| test(&folded(name))).take(MOST).collect()
    };
    let parts = passing(&|name| name.starts_with(&wanted) || wanted.contains(name));
    if parts.is_empty() { passing(&|name| strsim::osa_distance(name, &wanted) <= 1) } else { parts }
}

impl Listed {
    pub fn name(&self) -> &'static str {
        self.row.name()
    }

    /// Whether that is a spelling of its name.
    pub fn is_called(&self, written: &str) -> bool {
        self.answers_to(&folded(written))
    }

    /// Whether a folded name is its own, perhaps with its sort before or after it, as in "timber C30".
    fn answers_to(&self, wanted: &str) -> bool {
        let sort = folded(self.family.title.split(',').next().unwrap_or_default());
        let name = folded(self.name());
        let grade = name.strip_suffix(&sort).unwrap_or(&name);
        wanted == name
            || wanted.strip_prefix(&sort) == Some(grade)
            || wanted.strip_suffix(&sort) == Some(grade)
    }

    fn figures(&self) -> impl Iterator<Item = Figure> {
        let columns = self.family.columns.iter();
        columns.filter_map(|&(key, unit)| Some(Figure { key, value: self.row.get(key)?, unit }))
    }

    /// What it gives to an element.
    pub fn properties(
        &self,
        units: &Units,
        checker: &mut Checker,
    ) -> Result<Vec<Property>, Vec<Diagnostic>> {
        let typed = |figure: Figure| {
            let Figure { key, value, unit } = in_likely_degrees(figure, units);
            (key.into(), Value::from(format!("{value} {unit}").trim_end().to_owned()))
        };
        let (entries, mut properties): (Vec<_>, _) =
            (self.figures().map(typed).collect(), Vec::new());
        checker.table(&entries, &[keys::MATERIAL], &[], &mut properties)?;
        Ok(properties)
    }

    pub(super) fn entry(&self) -> Entry {
        Entry { name: self.name(), family: self.family.title, values: self.figures().collect() }
    }
}

/// `alpha` per °F for a model in US units, and per °C for any other. Where a model names no unit of
/// temperature, bare temperatures are in °C, but are refused beside a quantity in °F. So those of a
/// US model are never taken as °C just because its material came from here.
fn in_likely_degrees(figure: Figure, units: &Units) -> Figure {
    match figure.unit {
        PER_CELSIUS if units.is_customary() => {
            Figure { value: figure.value / FAHRENHEIT_PER_CELSIUS, unit: PER_FAHRENHEIT, ..figure }
        }
        PER_FAHRENHEIT if !units.is_customary() => {
            Figure { value: figure.value * FAHRENHEIT_PER_CELSIUS, unit: PER_CELSIUS, ..figure }
        }
        _ => figure,
    }
}
