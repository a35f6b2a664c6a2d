//! Turns one row of a table into the entry that a model file would hold.

use std::borrow::Cow;

use gusset_core::{Diagnostic, LoadType, Value, keys};

use super::Subject;
use super::columns::{CellFault, Column};
use super::csv::SPLIT_NUMBER_HINT;
use super::grid::{Cell, CellKind, Row};
use super::heading::Scale;
use super::numbers::NumberStyle;
use super::vocabulary::{AXES, ENDS, Holds, Role};

/// Marks of a direction that is held, in a spreadsheet's languages and in other programs' words.
const FIXED: &str = "true yes y x fixed fix restrained held reaction wahr vrai verdadero vero ja \
                     oui si sí ✓ ✔ ☑ ☒";
const FREE: &str = "false no n free falsch faux falso nein non ☐";

pub(super) struct Entry<'a> {
    /// A load has none.
    pub id: Option<Value<'a>>,
    pub value: Value<'a>,
}

type Keys<'a> = Vec<(Cow<'a, str>, Value<'a>)>;

/// What the cells of a row have given so far.
#[derive(Default)]
struct Pieces<'a> {
    id: Option<Value<'a>>,
    /// A node's coordinates, or an element's ends.
    ordered: [Option<Value<'a>>; 3],
    /// The directions that a support fixes; `None` if the row marks none either way.
    fixed: Option<Vec<Value<'a>>>,
    keys: Keys<'a>,
}

/// Whether a cell gives nothing. Spreadsheets show a dash for that.
pub(super) fn is_blank(cell: Cell<'_>) -> bool {
    matches!(cell.text, "" | "-" | "–" | "—") && cell.kind != CellKind::Covered
}

/// The text of a cell as an id or a keyword.
pub(super) fn word<'a>(cell: Cell<'a>) -> &'a str {
    match cell.kind {
        CellKind::Number => cell.text.split(' ').next().unwrap_or_default(),
        _ => cell.text,
    }
}

pub(super) struct RowReader<'t> {
    pub subject: Subject,
    pub columns: &'t [Column],
    pub style: NumberStyle,
    pub load_types: &'t [&'static LoadType],
}

impl RowReader<'_> {
    pub fn entry<'a>(&self, row: &Row<'a>) -> Result<Entry<'a>, CellFault> {
        let mut pieces = Pieces::default();
        for position in 0..self.columns.len().max(row.cells.len()) {
            let read = match self.columns.get(position) {
                Some(column) => self.read_cell(row.cell(position), column, &mut pieces),
                None => check_empty(row.cell(position)),
            };
            read.map_err(|fault| CellFault::at(position, fault))?;
        }
        let Pieces { id, ordered, fixed, mut keys } = pieces;
        let ordered: Vec<Value<'a>> = ordered.into_iter().flatten().collect();
        match self.subject {
            Subject::Nodes => return Ok(Entry { id, value: Value::List(ordered) }),
            Subject::Elements if ordered.is_empty() => {}
            Subject::Elements => keys.insert(0, ("nodes".into(), Value::List(ordered))),
            Subject::Supports if keys.iter().all(|(key, _)| key != "fix") => {
                keys.insert(0, ("fix".into(), Value::List(fixed.unwrap_or_default())));
            }
            Subject::Supports if fixed.is_none() => {}
            Subject::Supports => {
                let fault =
                    Diagnostic::invalid("the row both names a support and marks its directions");
                return Err(CellFault {
                    column: None,
                    diagnostic: fault.with_hint("give one or the other"),
                });
            }
            Subject::Masses => {}
            Subject::Loads => self.drop_filling_zeros(&mut keys),
        }
        Ok(Entry { id, value: Value::Table(keys) })
    }

    fn read_cell<'a>(
        &self,
        cell: Cell<'a>,
        column: &Column,
        pieces: &mut Pieces<'a>,
    ) -> Result<(), Diagnostic> {
        if column.role.is_read() {
            check_kind(cell)?;
        }
        let lacks =
            |what: &str| Err(Diagnostic::new("missing-key", format!("the row has no {what}")));
        match &column.role {
            Role::Id if cell.is_empty() => return lacks("id"),
            Role::Id => pieces.id = Some(word(cell).into()),
            Role::Coordinate(axis) if cell.is_empty() => return lacks(AXES[*axis]),
            Role::Coordinate(axis) => {
                pieces.ordered[*axis] = Some(self.style.quantity(cell, &column.scale)?);
            }
            Role::End(end) if cell.is_empty() => return lacks(&format!("node {}", ENDS[*end])),
            Role::End(end) => pieces.ordered[*end] = Some(word(cell).into()),
            Role::Blank => check_empty(cell)?,
            Role::Ignored | Role::Length => {}
            Role::Key { path, holds: Holds::Sign } if !cell.is_empty() => {
                insert(&mut pieces.keys, path, sign(cell)?.into());
            }
            // A load case may be called anything.
            _ if cell.is_empty() || (is_blank(cell) && !column.role.is_key("case")) => {}
            Role::Fixes(direction) => {
                let fixed = pieces.fixed.get_or_insert_default();
                fixed.extend(is_fixed(word(cell))?.then(|| direction.name().into()));
            }
            Role::Key { path, holds } => {
                insert(&mut pieces.keys, path, self.value(cell, *holds, &column.scale)?);
            }
            Role::Condition(needed) if cell.text.eq_ignore_ascii_case(needed) => {}
            Role::Condition(needed) => {
                let (name, found) = (&column.name, cell.text);
                let message = format!("`{name}` is `{found}`, but only `{needed}` can be read");
                return Err(Diagnostic::invalid(message));
            }
        }
        Ok(())
    }

    fn value<'a>(
        &self,
        cell: Cell<'a>,
        holds: Holds,
        scale: &Scale,
    ) -> Result<Value<'a>, Diagnostic> {
        let is_numeric = matches!(holds, Holds::Number | Holds::Numbers);
        let text = if is_numeric { cell.text } else { word(cell) };
        let within = |open: char, close: char| text.strip_prefix(open)?.strip_suffix(close);
        let list = match holds {
            // Grasshopper and Python write vectors so.
            Holds::Numbers => within('[', ']')
                .or(within('{', '}'))
                .or(within('(', ')').filter(|list| list.contains([',', ';']))),
            _ => within('[', ']'),
        };
        let items: Vec<&str> = match (list, holds) {
            (Some(list), _) if is_numeric && self.style.is_list_ambiguous(list) => {
                let message =
                    format!("the commas in `{text}` could mark decimals or separate numbers");
                let fault = Diagnostic::new("ambiguous-number", message);
                return Err(fault.with_hint("separate the numbers with `;`"));
            }
            (Some(list), _) => list.split(if list.contains(';') { ';' } else { ',' }).collect(),
            (None, Holds::Words) if text.contains([' ', ',', ';']) => {
                text.split([' ', ',', ';']).collect()
            }
            (None, Holds::Numbers) if cell.kind == CellKind::Number => vec![text],
            (None, Holds::Numbers) => text.split([' ', ';']).collect(),
            (None, Holds::Number) => return self.style.quantity(cell, scale),
            (None, _) => return Ok(text.into()),
        };
        let item = |text: &'a str| {
            if is_numeric {
                self.style.quantity(Cell { text, ..cell }, scale)
            } else {
                Ok(text.trim_matches(['"', '\'']).into())
            }
        };
        let items = items.into_iter().map(str::trim).filter(|text| !text.is_empty());
        Ok(Value::List(items.map(item).collect::<Result<_, _>>()?))
    }

    /// Takes out of a load the zeros that only fill the columns of other types of load.
    fn drop_filling_zeros(&self, load: &mut Keys<'_>) {
        let get = |wanted: &str| load.iter().find(|(key, _)| key == wanted).map(|(_, value)| value);
        let is_zero = |value: &Value<'_>| *value == Value::Number(0.0);
        let has_force = get("force").is_some_and(|force| !is_zero(force));
        let declared: Vec<&LoadType> = match get("type") {
            Some(Value::Text(name)) => {
                let is_named = |known: &&LoadType| known.name.eq_ignore_ascii_case(name);
                self.load_types.iter().copied().filter(is_named).collect()
            }
            _ => Vec::new(),
        };
        // At a node or a point, a force is given by its size and angle, or else by its components.
        let is_concentrated = declared.iter().all(|known| known.name == LoadType::POINT.name);
        let takes = |key: &str| match key {
            "force" | "angle" if is_concentrated => has_force,
            "fx" | "fy" if is_concentrated && has_force => false,
            _ if declared.is_empty() => {
                keys::FORCES.iter().chain(keys::SETTLEMENTS).any(|known| known.name == key)
            }
            _ => declared.iter().flat_map(|known| known.keys).any(|known| known.name == key),
        };
        load.retain(|(key, value)| !is_zero(value) || takes(key));
    }
}

/// Refuses a cell whose text is not what its author put there.
fn check_kind(cell: Cell<'_>) -> Result<(), Diagnostic> {
    let (message, hint) = match cell.kind {
        CellKind::Text | CellKind::Number => return Ok(()),
        CellKind::Date => (
            "the cell holds a date or a time".to_owned(),
            "a spreadsheet may take 1.5 or 1-2 for a date; format the cell as a number or as text, \
             and type it again",
        ),
        CellKind::Error => (
            format!("the cell holds the error {}", cell.text),
            "mend its formula in the spreadsheet",
        ),
        CellKind::Uncalculated => (
            "the cell holds a formula whose result was not saved".to_owned(),
            "open the workbook in a spreadsheet program, recalculate it, and save it",
        ),
        CellKind::Covered => (
            "the cell is merged with the one on its left".to_owned(),
            "unmerge them, and give each column its own value",
        ),
    };
    Err(Diagnostic::invalid(message).with_hint(hint))
}

fn check_empty(cell: Cell<'_>) -> Result<(), Diagnostic> {
    if cell.is_empty() {
        return Ok(());
    }
    let fault = Diagnostic::invalid(format!("the cell `{}` has no heading above it", cell.text));
    Err(fault.with_hint(format!("head a column of remarks `note`; {SPLIT_NUMBER_HINT}")))
}

/// A dash is refused: elsewhere it leaves a key out, and either reading could be wrong.
fn sign(cell: Cell<'_>) -> Result<&'static str, Diagnostic> {
    let message = match cell.text.to_lowercase().as_str() {
        "+" | "positive" => return Ok("+"),
        "negative" => return Ok("-"),
        _ if is_blank(cell) => "a dash could be a minus sign, or stand for nothing".to_owned(),
        _ => format!("`{}` is not a sign", cell.text),
    };
    Err(Diagnostic::invalid(message)
        .with_hint("write `positive` or `negative`, or leave the cell empty"))
}

fn is_fixed(text: &str) -> Result<bool, Diagnostic> {
    let lower_case = text.to_lowercase();
    let is_among = |words: &str| words.split_whitespace().any(|word| word == lower_case);
    match text.replace(',', ".").parse::<f64>() {
        Ok(number) if number == 0.0 || number == 1.0 => Ok(number == 1.0),
        _ if is_among(FIXED) => Ok(true),
        _ if is_among(FREE) => Ok(false),
        _ => Err(Diagnostic::invalid(format!("`{text}` says neither fixed nor free"))
            .with_hint("write 1 or 0; a stiffness goes in a column such as `springs.uy`")),
    }
}

/// Puts `value` at `path`, and makes the tables on the way.
fn insert<'a>(keys: &mut Keys<'a>, path: &[&'static str], value: Value<'a>) {
    let [outer, inner @ ..] = path else { return };
    if inner.is_empty() {
        return keys.push(((*outer).into(), value));
    }
    if keys.iter().all(|(key, _)| key != outer) {
        keys.push(((*outer).into(), Value::Table(Vec::new())));
    }
    if let Some((_, Value::Table(nested))) = keys.iter_mut().find(|(key, _)| key == outer) {
        insert(nested, inner, value);
    }
}
