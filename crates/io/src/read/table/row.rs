//! Turns one row of a table into the entry that a model file would hold.

use std::borrow::Cow;

use gusset_core::{Diagnostic, LoadType, Value, keys};

use super::columns::{Cells, Column, Role};
use super::numbers::Style;

/// The id, if the part has ids, and the value.
pub(super) type Entry<'a> = (Option<Value<'a>>, Value<'a>);
type Entries<'a> = Vec<(Cow<'a, str>, Value<'a>)>;

pub(super) const SPLIT_NUMBER: &str =
    "if a number has a comma in it, put the number in quotes or separate with semicolons";

/// The entry, or a fault with the position of its cell.
pub(super) fn entry<'a>(
    part: &str,
    columns: &[Column],
    style: Style,
    cells: &[&'a str],
) -> Result<Entry<'a>, (usize, Diagnostic)> {
    let (mut id, mut entries, mut fixed) = (None, Entries::new(), Vec::new());
    // A node's coordinates, or an element's ends.
    let mut ordered = [None, None, None];
    for at in 0..columns.len().max(cells.len()) {
        let cell = cells.get(at).copied().unwrap_or("");
        let (role, unit) = columns
            .get(at)
            .map_or((&Role::Blank, None), |column| (&column.role, column.unit.as_deref()));
        let mut read = || {
            match role {
                Role::Id | Role::Coordinate(_) | Role::End(_) if cell.is_empty() => {
                    return Err(Diagnostic::new("missing-key", empty(role)));
                }
                _ if cell.is_empty() => {}
                Role::Id => id = Some(cell.into()),
                Role::Coordinate(axis) => ordered[*axis] = Some(style.quantity(cell, unit)?),
                Role::End(end) => ordered[*end] = Some(cell.into()),
                Role::Fixes(direction) => {
                    fixed.extend(is_fixed(cell)?.then(|| Value::from(direction.name())))
                }
                Role::Key(path, kind) => {
                    insert(&mut entries, path, value(cell, *kind, style, unit)?)
                }
                Role::Note => {}
                Role::Blank => {
                    let fault =
                        Diagnostic::invalid(format!("the cell `{cell}` has no heading above it"));
                    return Err(fault.with_hint(SPLIT_NUMBER));
                }
            }
            Ok(())
        };
        read().map_err(|fault| (at, fault))?;
    }
    let says_directions = columns
        .iter()
        .zip(cells)
        .any(|(column, cell)| matches!(column.role, Role::Fixes(_)) && !cell.is_empty());
    let is_named = entries.iter().any(|entry| entry.0 == "fix");
    if says_directions && is_named {
        return Err((
            0,
            Diagnostic::invalid("the row both names a support and marks its directions")
                .with_hint("give one or the other"),
        ));
    }
    let ordered: Vec<Value<'a>> = ordered.into_iter().flatten().collect();
    match part {
        "nodes" => return Ok((id, Value::List(ordered))),
        "elements" if !ordered.is_empty() => {
            entries.insert(0, ("nodes".into(), Value::List(ordered)))
        }
        "supports" if !is_named => entries.insert(0, ("fix".into(), Value::List(fixed))),
        _ => {}
    }
    Ok((id, Value::Table(entries)))
}

/// A load without the zeros that fill the columns of other types of load in a shared table.
pub(super) fn without_idle_zeros<'a>(mut load: Value<'a>, types: &[&LoadType]) -> Value<'a> {
    let name = match load.get("type") {
        Some(Value::Text(name)) => {
            types.iter().find(|known| known.name.eq_ignore_ascii_case(name)).map(|known| known.name)
        }
        _ => None,
    };
    let takes = |key: &str| match name {
        Some(name) => types
            .iter()
            .filter(|known| known.name == name)
            .flat_map(|known| known.keys)
            .any(|known| known.name == key),
        None => keys::FORCES.iter().chain(keys::SETTLEMENTS).any(|known| known.name == key),
    };
    if let Value::Table(entries) = &mut load {
        entries.retain(|(key, value)| *value != Value::Number(0.0) || takes(key));
    }
    load
}

fn empty(role: &Role) -> String {
    match role {
        Role::Coordinate(axis) => format!("the row has no {}", ["x", "y", "z"][*axis]),
        Role::End(end) => format!("the row has no node {}", ["i", "j"][*end]),
        _ => "the row has no id".to_owned(),
    }
}

fn is_fixed(cell: &str) -> Result<bool, Diagnostic> {
    let among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    match cell.replace(',', ".").parse::<f64>() {
        Ok(number) if number == 0.0 || number == 1.0 => Ok(number == 1.0),
        _ if among(&["true", "yes", "y", "x", "fixed", "fix"]) => Ok(true),
        _ if among(&["false", "no", "n", "-", "free"]) => Ok(false),
        _ => Err(Diagnostic::invalid(format!("`{cell}` says neither fixed nor free"))
            .with_hint("write 1 or 0; a stiffness goes in a column such as `springs.uy`")),
    }
}

fn value<'a>(
    cell: &'a str,
    kind: Cells,
    style: Style,
    unit: Option<&str>,
) -> Result<Value<'a>, Diagnostic> {
    let item = |text: &'a str| match kind {
        Cells::Word | Cells::Words => Ok(text.trim_matches(['"', '\'']).into()),
        Cells::Number | Cells::Numbers => style.quantity(text, unit),
    };
    let items: Vec<&str> =
        match (cell.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')), kind) {
            (Some(list), Cells::Number | Cells::Numbers) if style.is_list_ambiguous(list) => {
                let fault = Diagnostic::new(
                    "ambiguous-number",
                    format!("the commas in `{cell}` could mark decimals or separate numbers"),
                );
                return Err(fault.with_hint("separate the numbers with `;`"));
            }
            (Some(list), _) => list.split(if list.contains(';') { ';' } else { ',' }).collect(),
            (None, Cells::Words) if cell.contains([' ', ',', ';']) => {
                cell.split([' ', ',', ';']).collect()
            }
            (None, Cells::Numbers) => cell.split([' ', ';']).collect(),
            (None, Cells::Number) => return item(cell),
            (None, _) => return Ok(cell.into()),
        };
    Ok(Value::List(
        items
            .into_iter()
            .map(str::trim)
            .filter(|text| !text.is_empty())
            .map(item)
            .collect::<Result<_, _>>()?,
    ))
}

fn insert<'a>(entries: &mut Entries<'a>, path: &[&'static str], value: Value<'a>) {
    let [outer, inner @ ..] = path else { return };
    if inner.is_empty() {
        return entries.push(((*outer).into(), value));
    }
    if entries.iter().all(|entry| entry.0 != *outer) {
        entries.push(((*outer).into(), Value::Table(Vec::new())));
    }
    if let Some((_, Value::Table(nested))) = entries.iter_mut().find(|entry| entry.0 == *outer) {
        insert(nested, inner, value);
    }
}
