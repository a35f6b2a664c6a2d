//! What each column of a table means, from its heading and from what the model says of it.

use gusset_core::Diagnostic;

use super::heading::{Heading, Scale, simplified};
use super::vocabulary::{AXES, ENDS, LOAD_TARGETS, Role, Term, Vocabulary};
use super::{Reference, Subject, synonyms};

#[derive(Clone, Debug)]
pub(super) struct Column {
    /// Its heading, without any unit.
    pub name: String,
    pub role: Role,
    pub scale: Scale,
    /// Whether a bare number in it depends on the model's units of length and force.
    pub needs_unit: bool,
}

/// A fault of one cell in a row.
#[derive(Debug)]
pub(super) struct CellFault {
    /// `None` if the whole row is at fault.
    pub column: Option<usize>,
    pub diagnostic: Diagnostic,
}

impl CellFault {
    pub fn at(column: usize, diagnostic: Diagnostic) -> Self {
        Self { column: Some(column), diagnostic }
    }
}

/// Reads rows as headings.
pub(super) struct Interpreter<'a> {
    pub vocabulary: &'a Vocabulary,
    pub reference: &'a Reference,
}

/// Whether `given`, from the model, names the column with this heading, with or without its unit.
fn names_column(given: &str, heading: &str) -> bool {
    let given = simplified(given);
    !heading.is_empty()
        && (given == simplified(heading) || given == simplified(&Heading::parse(heading).name))
}

impl Interpreter<'_> {
    fn term(&self, name: &str) -> Option<&Term> {
        self.vocabulary.meanings(name).next()
    }

    /// The parts of a heading, split in the way that gives a known name if any does.
    fn split(&self, text: &str) -> Heading {
        let fits = |heading: &Heading| {
            let mut meanings = self.vocabulary.meanings(&heading.name);
            meanings.any(|term| heading.scale.is_none() || term.role.is_numeric())
        };
        let usual = Heading::parse(text);
        if fits(&usual) {
            return usual;
        }
        // Brackets may hold part of the name, as in `Node (i)`.
        let whole = Heading::parse(&text.replace(['(', ')'], " "));
        [Some(whole), Heading::with_bare_unit(text)]
            .into_iter()
            .flatten()
            .find(fits)
            .unwrap_or(usual)
    }

    /// The heading that the column at `position` is to be read under; `None` to skip it.
    fn heading(&self, texts: &[String], position: usize) -> Option<Heading> {
        let text = &texts[position];
        // `I` must not take the column `i` if the table has both.
        let is_named = |given: &str| {
            if texts.iter().any(|text| text == given) {
                text == given
            } else {
                names_column(given, text)
            }
        };
        let renaming = self.reference.renamings.iter().find(|renaming| is_named(&renaming.heading));
        let Some(renaming) = renaming else {
            return (!self.reference.ignored.iter().any(|given| is_named(given)))
                .then(|| self.split(text));
        };
        let mut heading = Heading::parse(&renaming.meaning);
        let is_numeric = self.vocabulary.meanings(&heading.name).any(|term| term.role.is_numeric());
        if heading.scale.is_none() && is_numeric && !ENDS.contains(&heading.name.as_str()) {
            let name = heading.name;
            heading = Some(Heading::parse(text))
                .filter(|own| !own.scale.is_none())
                .or_else(|| Heading::with_bare_unit(text))
                .unwrap_or_else(|| Heading::parse(""));
            heading.name = name;
        }
        Some(heading)
    }

    /// How many of a row's cells are headings.
    pub fn score(&self, texts: &[String]) -> usize {
        let is_known = |position: &usize| {
            !texts[*position].is_empty()
                && self
                    .heading(texts, *position)
                    .is_none_or(|heading| self.term(&heading.name).is_some())
        };
        (0..texts.len()).filter(is_known).count()
    }

    /// Whether a row has every heading that its table needs.
    pub fn is_complete(&self, texts: &[String]) -> bool {
        let columns = self.assign_roles(&self.headings(texts));
        let says_what = |column: &Column| {
            column.role.is_key("type") || LOAD_TARGETS.iter().any(|key| column.role.is_key(key))
        };
        match self.vocabulary.subject {
            Subject::Loads => {
                columns.iter().any(says_what)
                    && columns.iter().any(|column| column.role.is_numeric())
            }
            Subject::Supports | Subject::Masses
                if columns.iter().filter(|column| column.role.is_read()).count() < 2 =>
            {
                false
            }
            _ => self.missing(&columns).is_none(),
        }
    }

    fn headings(&self, texts: &[String]) -> Vec<Option<Heading>> {
        let mut headings: Vec<Option<Heading>> =
            (0..texts.len()).map(|position| self.heading(texts, position)).collect();
        let has =
            |name: &str| headings.iter().flatten().any(|heading| simplified(&heading.name) == name);
        // SAP2000 lists each joint in its own system of coordinates, and again in the global one.
        if self.vocabulary.subject == Subject::Nodes && has("xorr") && has("globalx") {
            for heading in &mut headings {
                heading.take_if(|heading| {
                    synonyms::LOCAL_COORDINATES
                        .split(' ')
                        .any(|name| name == simplified(&heading.name))
                });
            }
        }
        headings
    }

    /// `i` and `j` are nodes, but `I` and `J` are also properties. Unless another column gives that
    /// node, lower case marks it; failing that, the first without a unit is the node.
    fn end_column(&self, headings: &[Option<Heading>], end: usize) -> Option<usize> {
        let named = || {
            headings.iter().enumerate().filter_map(|(at, heading)| Some((at, heading.as_ref()?)))
        };
        let gives_end = |(_, heading): (usize, &Heading)| {
            let role = self.term(&heading.name).map(|term| &term.role);
            heading.name.len() > 1
                && role.is_some_and(|role| *role == Role::End(end) || role.is_key("nodes"))
        };
        if named().any(gives_end) {
            return None;
        }
        let rivals = || {
            named().filter(|(_, heading)| {
                heading.name.eq_ignore_ascii_case(ENDS[end]) && heading.scale.is_none()
            })
        };
        let lower_case = rivals().find(|(_, heading)| heading.name == ENDS[end]);
        lower_case.or(rivals().next()).map(|(position, _)| position)
    }

    /// A column for each heading. An unknown one is blank.
    fn assign_roles(&self, headings: &[Option<Heading>]) -> Vec<Column> {
        let end_columns = [0, 1].map(|end| self.end_column(headings, end));
        let column = |(position, heading): (usize, &Option<Heading>)| {
            let Some(Heading { name, scale, .. }) = heading.clone() else {
                let (name, scale) = Default::default();
                return Column { name, role: Role::Ignored, scale, needs_unit: false };
            };
            let may_be_end = name.len() > 1 || end_columns.contains(&Some(position));
            let is_end = |term: &Term| matches!(term.role, Role::End(_));
            let meanings =
                self.vocabulary.meanings(&name).filter(|term| may_be_end || !is_end(term));
            // A node before a property, and the same letter case before another.
            let term = meanings.min_by_key(|term| (!is_end(term), term.name != name));
            let role = term.map_or(Role::Blank, |term| term.role.clone());
            Column { role, needs_unit: term.is_some_and(|term| term.needs_unit), name, scale }
        };
        headings.iter().enumerate().map(column).collect()
    }

    pub fn columns(&self, texts: &[String]) -> Result<Vec<Column>, Vec<CellFault>> {
        self.check_renamings(texts)
            .map_err(|diagnostic| vec![CellFault { column: None, diagnostic }])?;
        let headings = self.headings(texts);
        let columns = self.assign_roles(&headings);
        let (mut faults, mut unknown) = (Vec::new(), Vec::new());
        for (position, (column, heading)) in columns.iter().zip(&headings).enumerate() {
            let Some(heading) = heading.as_ref().filter(|_| !texts[position].is_empty()) else {
                continue;
            };
            if column.role == Role::Blank {
                unknown.push(position);
            } else if let Err(fault) = self.check(column, heading, &columns[..position]) {
                faults.push(CellFault::at(position, fault));
            }
        }
        faults.extend(self.unknown_columns(&columns, &unknown));
        if faults.is_empty() {
            faults.extend(
                self.missing(&columns).map(|diagnostic| CellFault { column: None, diagnostic }),
            );
        }
        if faults.is_empty() { Ok(columns) } else { Err(faults) }
    }

    fn check_renamings(&self, texts: &[String]) -> Result<(), Diagnostic> {
        for (position, renaming) in self.reference.renamings.iter().enumerate() {
            let (name, heading) = (Heading::parse(&renaming.meaning).name, &renaming.heading);
            if self.term(&name).is_none() {
                return Err(self.vocabulary.unknown("key of `columns`", &name));
            }
            if self.reference.renamings[..position]
                .iter()
                .any(|earlier| earlier.heading == *heading)
            {
                let message = format!("`columns` names the column `{heading}` twice");
                return Err(Diagnostic::new("duplicate-key", message));
            }
            if !texts.iter().any(|text| names_column(heading, text)) {
                let message = format!("the column `{heading}`, which `columns` names, is missing");
                return Err(Diagnostic::new("missing-key", message));
            }
        }
        Ok(())
    }

    fn check(
        &self,
        column: &Column,
        heading: &Heading,
        earlier: &[Column],
    ) -> Result<(), Diagnostic> {
        let name = &column.name;
        if column.role == Role::Ignored {
            return Ok(());
        }
        if let Some(other) = earlier.iter().find(|other| other.role == column.role) {
            let message = if simplified(&other.name) == simplified(name) {
                format!("the column `{name}` is given twice")
            } else {
                format!("the columns `{}` and `{name}` mean the same", other.name)
            };
            let hint = format!(
                "skip one of them, as in {}",
                self.example(&format!("ignore = [{name:?}]"))
            );
            return Err(Diagnostic::new("duplicate-key", message).with_hint(hint));
        }
        if heading.may_be_multiplied_already() {
            let message =
                format!("the power of ten could multiply the numbers of `{name}`, or divide them");
            let hint = "write it with the unit that the numbers are in, as in I [10^6 mm^4]";
            return Err(Diagnostic::new("ambiguous-unit", message).with_hint(hint));
        }
        column.check_scale()
    }

    /// A fault for each heading that looks misspelled, and one for all the rest.
    fn unknown_columns(&self, columns: &[Column], positions: &[usize]) -> Vec<CellFault> {
        let unknown = |position: &usize| {
            let name = &columns[*position].name;
            CellFault::at(*position, self.vocabulary.unknown("column", name))
        };
        let (mut faults, foreign): (Vec<CellFault>, Vec<CellFault>) = positions
            .iter()
            .map(unknown)
            .partition(|fault| fault.diagnostic.suggestion().is_some());
        let names: Vec<&str> =
            foreign.iter().filter_map(|fault| Some(columns[fault.column?].name.as_str())).collect();
        let Some(CellFault { column, mut diagnostic }) = foreign.into_iter().next() else {
            return faults;
        };
        if names.len() > 1 {
            let message = format!("unknown columns `{}`", names.join("`, `"));
            diagnostic = Diagnostic::new("unknown-key", message);
        }
        let hint = format!(
            "{}give a column its meaning with `columns`, or skip what does not bear on the \
             structure: {}",
            diagnostic.hint().map_or_else(String::new, |own| format!("{own}; or ")),
            self.example(&format!("ignore = {names:?}")),
        );
        faults.push(CellFault { column, diagnostic: diagnostic.with_hint(hint) });
        faults
    }

    /// A line of a model file that names this table with one more `setting`.
    fn example(&self, setting: &str) -> String {
        format!(
            "{} = {{ file = {:?}, {setting} }}",
            self.vocabulary.subject.key(),
            self.reference.file
        )
    }

    fn missing(&self, columns: &[Column]) -> Option<Diagnostic> {
        let has = |role: Role| columns.iter().any(|column| column.role == role);
        let fault =
            |name: &str| Diagnostic::new("missing-key", format!("the column `{name}` is missing"));
        match self.vocabulary.subject {
            Subject::Loads => None,
            Subject::Supports | Subject::Masses => (!has(Role::Id)).then(|| fault("node")),
            _ if !has(Role::Id) => Some(fault("id")),
            Subject::Nodes if !has(Role::Coordinate(0)) => Some(fault(AXES[0])),
            Subject::Nodes => {
                let z = columns.iter().find(|column| column.role == Role::Coordinate(2))?;
                let example = self.example(&format!("columns = {{ y = {:?} }}", z.name));
                let hint = format!(
                    "a plane model lies in x and y; if this one is in x and z, write {example}"
                );
                (!has(Role::Coordinate(1))).then(|| fault(AXES[1]).with_hint(hint))
            }
            Subject::Elements if columns.iter().any(|column| column.role.is_key("nodes")) => None,
            Subject::Elements => {
                (0..2).find(|end| !has(Role::End(*end))).map(|end| fault(ENDS[end]))
            }
        }
    }
}

impl Column {
    pub fn check_scale(&self) -> Result<(), Diagnostic> {
        let name = &self.name;
        if !self.scale.is_none() && !self.role.is_numeric() {
            return Err(Diagnostic::invalid(format!("the column `{name}` takes no unit")));
        }
        if self.scale.has_stray_number() {
            let message = format!("the unit of the column `{name}` starts with a number");
            let hint = "write a power of ten as in [10^6 mm^4]";
            return Err(Diagnostic::new("unknown-unit", message).with_hint(hint));
        }
        Ok(())
    }
}
