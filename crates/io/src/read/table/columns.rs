//! What the headings of a table mean.

use gusset_core::{Diagnostic, Direction, Form, Key, Registry, keys};

/// What a column holds.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    /// The id of the row's entry.
    Id,
    /// A node's coordinate on this axis.
    Coordinate(usize),
    /// An element's node i or j.
    End(usize),
    /// Whether a support fixes this direction.
    Fixes(Direction),
    /// A key of the entry, or one nested within it such as `release.i`.
    Key(Vec<&'static str>, Cells),
    /// Remarks for people.
    Note,
    /// A column with no heading, which must be empty.
    Blank,
}

/// How a key's cells are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cells {
    /// A word, or a list of them in brackets.
    Word,
    /// A list of words.
    Words,
    /// A quantity, or a list of them in brackets.
    Number,
    /// A list of quantities.
    Numbers,
}

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub role: Role,
    pub unit: Option<String>,
}

impl Column {
    pub fn is_numeric(&self) -> bool {
        matches!(self.role, Role::Coordinate(_) | Role::Key(_, Cells::Number | Cells::Numbers))
    }
}

/// The headings that one part's table may have.
pub(super) struct Vocabulary {
    part: &'static str,
    names: Vec<(String, Role)>,
}

/// A heading without its unit, and the unit: `x [mm]`, `E (GPa)`, `y/m`.
fn split_unit(heading: &str) -> (&str, Option<&str>) {
    let heading = if heading == "#" { "id" } else { heading.trim_start_matches('#').trim() };
    match heading.split_once(['[', '(']) {
        Some((name, unit)) if unit.ends_with([']', ')']) => (
            name.trim(),
            Some(unit[..unit.len() - 1].trim()).filter(|unit| !["", "-"].contains(unit)),
        ),
        _ => heading
            .split_once('/')
            .map_or((heading, None), |(name, unit)| (name.trim(), Some(unit.trim()))),
    }
}

/// Equal apart from letter case, and from the sign between words.
fn alike(a: &str, b: &str) -> bool {
    let plain = |byte: u8| {
        if matches!(byte, b'.' | b' ' | b'-') { b'_' } else { byte.to_ascii_lowercase() }
    };
    a.bytes().map(plain).eq(b.bytes().map(plain))
}

impl Vocabulary {
    pub fn new(part: &'static str, registry: &Registry) -> Self {
        let mut vocabulary = Self { part, names: Vec::new() };
        let word = |key: &'static str| Role::Key(vec![key], Cells::Word);
        match part {
            "nodes" => {
                vocabulary.add(&["id", "node"], Role::Id);
                ["x", "y", "z"]
                    .into_iter()
                    .enumerate()
                    .for_each(|(axis, name)| vocabulary.add(&[name], Role::Coordinate(axis)));
            }
            "elements" => {
                vocabulary.add(&["id", "element"], Role::Id);
                vocabulary.add(&["i", "node_i", "node1"], Role::End(0));
                vocabulary.add(&["j", "node_j", "node2"], Role::End(1));
                vocabulary.add(&["nodes"], Role::Key(vec!["nodes"], Cells::Words));
                ["kind", "material", "section"]
                    .into_iter()
                    .for_each(|key| vocabulary.add(&[key], word(key)));
                vocabulary.add_keys(
                    &[],
                    registry
                        .kinds()
                        .flat_map(|kind| kind.own_keys())
                        .chain(keys::MATERIAL)
                        .chain(keys::SECTION),
                );
            }
            "supports" => {
                vocabulary.add(&["node", "id"], Role::Id);
                Direction::ALL.into_iter().for_each(|direction| {
                    vocabulary.add(&[direction.name()], Role::Fixes(direction))
                });
                vocabulary.add(&["support", "type"], Role::Key(vec!["fix"], Cells::Words));
                vocabulary.add_keys(&[], keys::SUPPORT.iter());
            }
            _ => {
                ["case", "type", "node", "element"]
                    .into_iter()
                    .for_each(|key| vocabulary.add(&[key], word(key)));
                vocabulary.add_keys(
                    &[],
                    registry.load_types().flat_map(|load| load.keys).chain(keys::SETTLEMENTS),
                );
            }
        }
        vocabulary.add(
            &["note", "notes", "comment", "comments", "remark", "remarks", "description"],
            Role::Note,
        );
        vocabulary
    }

    fn add(&mut self, names: &[&str], role: Role) {
        self.names.extend(names.iter().map(|name| ((*name).to_owned(), role.clone())));
    }

    fn add_keys(&mut self, outer: &[&'static str], keys: impl Iterator<Item = &'static Key>) {
        for (key, name) in keys.flat_map(|key| key.names().map(move |name| (key, name))) {
            let path = [outer, &[name]].concat();
            let cells = match key.form {
                Form::Table(inner) => {
                    self.add_keys(&path, inner.iter());
                    continue;
                }
                Form::Number | Form::Ramp => Cells::Number,
                Form::Vector => Cells::Numbers,
                Form::Directions => Cells::Words,
                _ => Cells::Word,
            };
            self.names.push((path.join("."), Role::Key(path, cells)));
        }
    }

    fn meanings<'v>(&'v self, name: &'v str) -> impl Iterator<Item = &'v (String, Role)> + Clone {
        self.names.iter().filter(move |known| alike(&known.0, name))
    }

    /// How many of a row's cells are headings.
    pub fn score(&self, cells: &[&str]) -> usize {
        cells.iter().filter(|cell| self.meanings(split_unit(cell).0).next().is_some()).count()
    }

    /// The headings that the table needs, for a message.
    pub fn required(&self) -> &'static str {
        match self.part {
            "nodes" => "id, x, y, z",
            "elements" => "id, i, j",
            "supports" => "node, ux, uy",
            _ => "node, fx, fy",
        }
    }

    /// The column under each heading, or the faults with the position of each one's heading.
    pub fn columns(&self, headings: &[&str]) -> Result<Vec<Column>, Vec<(usize, Diagnostic)>> {
        let names: Vec<(&str, Option<&str>)> =
            headings.iter().map(|heading| split_unit(heading)).collect();
        // `i` and `j` are nodes, but `I` and `J` are also properties. Lower case marks the node;
        // failing that, the first without a unit is.
        let is_node = |at: usize| {
            let rivals = || {
                (0..names.len()).filter(|other| {
                    alike(names[*other].0, names[at].0) && names[*other].1.is_none()
                })
            };
            let has_nodes = names.iter().any(|name| {
                alike(name.0, "nodes")
                    || alike(name.0, "node1")
                    || alike(name.0, &format!("node_{}", names[at].0))
            });
            !has_nodes
                && rivals()
                    .find(|other| !names[*other].0.contains(char::is_uppercase))
                    .or(rivals().next())
                    == Some(at)
        };
        let (mut columns, mut faults) = (Vec::<Column>::new(), Vec::new());
        for (at, &(name, unit)) in names.iter().enumerate() {
            let is_end = name.len() > 1 || is_node(at);
            let meanings =
                self.meanings(name).filter(|known| is_end || !matches!(known.1, Role::End(_)));
            let best =
                meanings.min_by_key(|known| (!matches!(known.1, Role::End(_)), known.0 != name));
            let column = Column {
                role: best.map_or(Role::Blank, |known| known.1.clone()),
                unit: unit.map(str::to_owned),
            };
            if best.is_none() && !headings[at].is_empty() {
                faults.push((
                    at,
                    Diagnostic::unknown(
                        "unknown-key",
                        "column",
                        name,
                        self.names.iter().map(|known| known.0.as_str()),
                    ),
                ));
            } else if !matches!(column.role, Role::Note | Role::Blank)
                && columns.iter().any(|other| other.role == column.role)
            {
                faults.push((
                    at,
                    Diagnostic::new("duplicate-key", format!("the column `{name}` is given twice")),
                ));
            } else if unit.is_some() && !column.is_numeric() && !matches!(column.role, Role::Note) {
                faults
                    .push((at, Diagnostic::invalid(format!("the column `{name}` takes no unit"))));
            }
            columns.push(column);
        }
        if faults.is_empty() {
            faults.extend(self.missing(&columns).map(|name| {
                (0, Diagnostic::new("missing-key", format!("the column `{name}` is missing")))
            }));
        }
        if faults.is_empty() { Ok(columns) } else { Err(faults) }
    }

    fn missing(&self, columns: &[Column]) -> Option<&'static str> {
        let has = |role: Role| columns.iter().any(|column| column.role == role);
        let has_nodes = has(Role::Key(vec!["nodes"], Cells::Words));
        match self.part {
            "loads" => None,
            "supports" => (!has(Role::Id)).then_some("node"),
            _ if !has(Role::Id) => Some("id"),
            "nodes" if !has(Role::Coordinate(0)) => Some("x"),
            "nodes" => (has(Role::Coordinate(2)) && !has(Role::Coordinate(1))).then_some("y"),
            _ => (0..2).find(|end| !has_nodes && !has(Role::End(*end))).map(|end| ["i", "j"][end]),
        }
    }
}
