//! What the page's scripts are given, as JSON. The script that reads each part declares its shape.

mod diagrams;
mod geometry;
mod joints;
mod loads;
mod outline;
mod supports;

use std::collections::HashMap;
use std::hash::Hash;

use gusset_core::{Model, Support};
use gusset_io::display::Shown;
use serde_json::{Value, json};

use super::packed::Packed;
use super::sheets::{Bound, Column, Sheets};
use crate::selection::Selection;
use crate::{words, worked};
pub(super) use geometry::{geometry, has_arms, placing};

/// JSON that cannot end the `script` element that holds it.
pub(super) fn embedded(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

/// Many values of which few differ, such as the supports of a lattice.
struct Palette<T> {
    distinct: Vec<T>,
    /// The position among those of each value.
    of: Vec<usize>,
}

impl<T: Clone + Eq + Hash> FromIterator<T> for Palette<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        let (mut distinct, mut positions) = (Vec::new(), HashMap::new());
        let position = |value: T| {
            *positions.entry(value).or_insert_with_key(|value: &T| {
                distinct.push(value.clone());
                distinct.len() - 1
            })
        };
        let of = values.into_iter().map(position).collect();
        Self { distinct, of }
    }
}

/// A result or a load in the unit that it is shown in, to four digits: "12.5 kN".
fn amount(value: f64, shown: &Shown) -> String {
    format!("{} {}", words::brief(shown.value(value)), shown.unit()).trim_end().to_owned()
}

fn column(column: &Column, model: &Model) -> Value {
    let key = column.key;
    let end = key.end.map_or(String::new(), |end| format!(" {}", worked::end_name(end)));
    let bound = match key.bound {
        Bound::Value => "",
        Bound::Least => " min",
        Bound::Greatest => " max",
    };
    let shown = Shown::of(key.dimension, model);
    let heading = shown.heading(&format!("{}{end}{bound}", key.name));
    let values: Vec<f64> = column.values.iter().map(|value| shown.value(*value)).collect();
    json!({
        "name": key.name,
        "quantity": shown.heading(key.name),
        "heading": if column.is_conservative { heading + ", safe bound" } else { heading },
        "unit": shown.unit(),
        "factor": shown.value(1.0),
        "isConservative": column.is_conservative,
        "values": Packed::reals(&values),
        "by": (!column.by.is_empty()).then(|| Packed::indices(&column.by)),
    })
}

/// The nodes that lift off their supports in any member of the selection.
fn lifted(selection: &Selection<'_>) -> Vec<usize> {
    let lifts = |support: &&Support| {
        let (node, members) = (selection.model.node_at(support.node), selection.envelope.members());
        !support.one_way().is_empty() && members.iter().any(|it| !it.lifted(node).is_empty())
    };
    selection.model.supports().iter().filter(lifts).map(|support| support.node).collect()
}

/// The results of one response or envelope.
pub(super) fn results(selection: &Selection<'_>, sheets: &Sheets) -> String {
    let (model, responses) = (selection.model, selection.responses());
    let names: Value = responses.iter().map(|response| words::name(response.name())).collect();
    let sheets = sheets.iter().map(|sheet| {
        let columns: Value = sheet.columns.iter().map(|one| column(one, model)).collect();
        json!({ "title": sheet.title, "rows": sheet.rows, "columns": columns, "names": names })
    });
    let has_loads = !selection.is_envelope && !selection.is_peak();
    embedded(&json!({
        "sheets": sheets.collect::<Value>(),
        "diagrams": diagrams::of(selection),
        "loads": has_loads.then(|| loads::of(model, &selection.loading)),
        "lifted": lifted(selection),
    }))
}
