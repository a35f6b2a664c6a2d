//! Results that are formulas, as text and as JSON.

use std::io::{self, Write};

use gusset_core::{Model, ResultFilter, ResultGroup};
use gusset_symbolic::{
    Answer, Condition, Diagram, Extreme, Formulas, ResultKey, Written, symbol_text,
};
use serde_json::{Map, Value as Json, json};

use super::json::{inline, write_opening};
use super::text::{LONGEST_RULE, counted, section};
use crate::display::{Table, printable};
use crate::{Format, Placed, Selection};

/// Writes the selected results of a `model` with symbols. Only text and JSON can hold formulas.
pub fn write_formulas(
    model: &Model,
    formulas: &Formulas,
    warnings: &[Placed],
    format: Format,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let writer = Writer { model, formulas, selection, filter: &selection.filter };
    if selection.has_concurrent
        || selection.filter.has_chord_deflections()
        || !selection.storeys.is_empty()
    {
        return Err(io::Error::other(
            "concurrent forces, span ratios and drifts are given only in numbers",
        ));
    }
    match format {
        Format::Text => writer.text(warnings, out),
        Format::Json => writer.json(warnings, out),
        Format::Csv | Format::Vtu | Format::Xlsx => {
            Err(io::Error::other("formulas are written as text or JSON"))
        }
    }
}

/// Where a result goes.
struct Address<'m> {
    group: ResultGroup,
    /// The node, element or group, or the name of a sum.
    id: &'m str,
    /// What holds it within its entry, such as `end_forces`.
    part: Option<&'static str>,
    /// The end of the element, for an end force.
    end: Option<usize>,
    name: &'static str,
}

struct Writer<'w> {
    model: &'w Model,
    formulas: &'w Formulas,
    selection: &'w Selection,
    filter: &'w ResultFilter,
}

impl<'w> Writer<'w> {
    /// `None` if it is not selected.
    fn address(&self, key: ResultKey) -> Option<Address<'w>> {
        use ResultGroup::{Displacements, Elements, Equilibrium, Groups, Reactions};
        let model = self.model;
        let plain = |group, id, name| Address { group, id, part: None, end: None, name };
        let end_force = |part, at: usize, end, name| Address {
            part: Some(part),
            end: Some(end),
            ..plain(Elements, model.element_at(at).id(), name)
        };
        let address = match key {
            ResultKey::Displacement(at, it) => {
                plain(Displacements, model.node_at(at).id(), it.name())
            }
            ResultKey::Reaction(at, it) => {
                plain(Reactions, model.node_at(at).id(), it.force_name())
            }
            ResultKey::SumOfLoads(it) => plain(Equilibrium, "loads", it.force_name()),
            ResultKey::SumOfReactions(it) => plain(Equilibrium, "reactions", it.force_name()),
            ResultKey::GroupReaction(at, it) => Address {
                part: Some("reactions"),
                ..plain(Groups, &*model.groups()[at].name, it.force_name())
            },
            ResultKey::Element(at, quantity) => {
                plain(Elements, model.element_at(at).id(), quantity.name)
            }
            ResultKey::EndForce(at, end, it) => end_force("end_forces", at, end, it.force_name()),
            ResultKey::GlobalEndForce(at, end, it) => {
                end_force("global_end_forces", at, end, it.force_name())
            }
            _ => return None,
        };
        let is_kept = match address.group {
            Elements => self.filter.keeps_of_elements(address.part.unwrap_or(address.name)),
            group => self.filter.keeps(group),
        };
        is_kept.then_some(address)
    }

    /// Whether a part of a diagram, `extremes` or `stations`, is selected.
    fn keeps(&self, diagram: &Diagram, part: &str) -> bool {
        [diagram.quantity.name, part].iter().any(|name| self.filter.keeps_of_elements(name))
    }

    fn json(&self, warnings: &[Placed], out: &mut dyn Write) -> io::Result<()> {
        let Formulas { answers, position, conditions, .. } = self.formulas;
        let symbols: Vec<&str> = self.model.symbols().iter().map(|symbol| &*symbol.name).collect();
        let responses = |are_combinations: bool| -> Json {
            let own = answers.iter().filter(|answer| answer.is_combination == are_combinations);
            let own = own.filter(|answer| self.selection.keeps(&answer.name));
            own.map(|answer| (answer.name.clone(), self.answer_json(answer)))
                .collect::<Map<_, _>>()
                .into()
        };
        write_opening(self.model, warnings, out)?;
        let parts = [
            ("symbols", json!(symbols)),
            ("position", json!(position)),
            ("conditions", in_python(conditions)),
            ("cases", responses(false)),
            ("combinations", responses(true)),
            ("envelope", json!({})),
            ("solver", json!({ "name": "exact" })),
        ];
        for (key, value) in parts {
            write!(out, ",\n\"{key}\": {}", inline(&value)?)?;
        }
        writeln!(out, "\n}}")
    }

    fn answer_json(&self, answer: &Answer) -> Json {
        let mut all = json!({});
        for entry in &answer.entries {
            let Some(Address { group, id, part, end, name }) = self.address(entry.key) else {
                continue;
            };
            let mut table =
                part.into_iter().fold(&mut all[group.name()][id], |table, part| &mut table[part]);
            if let Some(end) = end {
                if table.is_null() {
                    *table = json!([{}, {}]);
                }
                table = &mut table[end];
            }
            table[name] = entry.formula.python().into();
            if !entry.conditions.is_empty() {
                table[format!("{name}_if")] = in_python(&entry.conditions);
            }
        }
        for diagram in &answer.diagrams {
            let (id, name) = (self.model.element_at(diagram.element).id(), diagram.quantity.name);
            if self.filter.keeps_of_elements(name) {
                let pieces = diagram.pieces.iter().map(|piece| {
                    json!({ "from": piece.from.python(), "to": piece.to.python(), "formula": piece.formula.python() })
                });
                all["elements"][id]["diagrams"][name] = pieces.collect();
            }
            for (sense, extreme) in
                extremes(diagram).into_iter().filter(|_| self.keeps(diagram, "extremes"))
            {
                let Some(Extreme { value, at, conditions, .. }) = extreme else { continue };
                let table = &mut all["elements"][id]["extremes"][name];
                table[sense] = value.python().into();
                table[format!("x_{sense}")] = at.python().into();
                if !conditions.is_empty() {
                    table[format!("{sense}_if")] = in_python(conditions);
                }
            }
            if !diagram.stations.is_empty() && self.keeps(diagram, "stations") {
                let (table, stations) = (&mut all["elements"][id]["stations"], &diagram.stations);
                table["x"] = stations.iter().map(|station| station.at.python()).collect();
                table[name] = stations.iter().map(|station| station.value.python()).collect();
                if stations.iter().any(|station| !station.conditions.is_empty()) {
                    table[format!("{name}_if")] =
                        stations.iter().map(|station| in_python(&station.conditions)).collect();
                }
            }
        }
        all
    }

    fn text(&self, warnings: &[Placed], out: &mut dyn Write) -> io::Result<()> {
        let (model, formulas) = (self.model, self.formulas);
        if !model.title().is_empty() {
            writeln!(out, "{}", printable(model.title()))?;
        }
        let symbols: Vec<String> =
            model.symbols().iter().map(|symbol| symbol_text(&symbol.name)).collect();
        let counts =
            [counted(model.nodes().len(), "node"), counted(model.elements().len(), "element")];
        writeln!(out, "{}, in the symbols {}", counts.join(", "), symbols.join(", "))?;
        if let Some(units) = model.units() {
            writeln!(out, "Numbers and symbols are in {} and {}.", units.force(), units.length())?;
        }
        if !formulas.conditions.is_empty() {
            writeln!(out, "The formulas hold where {}.", in_words(&formulas.conditions))?;
        }
        for warning in warnings {
            writeln!(out, "Warning: {}", printable(&warning.diagnostic.to_string()))?;
        }
        for answer in formulas.answers.iter().filter(|it| self.selection.keeps(&it.name)) {
            if formulas.answers.len() > 1 {
                let noun = if answer.is_combination { "Combination" } else { "Case" };
                let title = format!("{noun} {}", printable(&answer.name));
                writeln!(
                    out,
                    "\n{title}\n{}",
                    "=".repeat(title.chars().count().min(LONGEST_RULE))
                )?;
            }
            self.entries_text(answer, out)?;
            self.diagrams_text(answer, out)?;
        }
        if !warnings.is_empty() {
            writeln!(
                out,
                "\n{}: see the top of these results.",
                counted(warnings.len(), "warning")
            )?;
        }
        Ok(())
    }

    fn entries_text(&self, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
        use ResultGroup::{Displacements, Elements, Equilibrium, Groups, Reactions};
        let sections = [
            ("Displacements", Displacements, None),
            ("Reactions", Reactions, None),
            ("Reactions of the groups, about the origin", Groups, Some("reactions")),
            ("Equilibrium, with moments about the origin", Equilibrium, None),
            ("Elements, with tension positive", Elements, None),
            ("End forces on the elements, in local axes", Elements, Some("end_forces")),
            ("End forces on the elements, in global axes", Elements, Some("global_end_forces")),
        ];
        for (title, group, part) in sections {
            // These only repeat the others, so they come when they are asked for.
            if part == Some("global_end_forces") && !self.filter.names("global_end_forces") {
                continue;
            }
            let mut listing = Listing::default();
            for entry in &answer.entries {
                let address =
                    self.address(entry.key).filter(|it| it.group == group && it.part == part);
                let Some(Address { id, end, name, .. }) = address else { continue };
                let element = end.and_then(|end| Some((self.model.element(id).ok()?, end)));
                let subject = match element.and_then(|(element, end)| element.nodes().nth(end)) {
                    Some(node) => format!("{id} at {}", node.id()),
                    None => id.to_owned(),
                };
                listing.add(&subject, equation(name, &entry.formula), only_if(&entry.conditions));
            }
            section(title, &listing.table, out)?;
        }
        Ok(())
    }

    fn diagrams_text(&self, answer: &Answer, out: &mut dyn Write) -> io::Result<()> {
        let x = symbol_text(&self.formulas.position);
        let [mut pieces, mut peaks, mut stations] = [(); 3].map(|()| Listing::default());
        for diagram in &answer.diagrams {
            let (id, name) = (self.model.element_at(diagram.element).id(), diagram.quantity.name);
            for piece in diagram.pieces.iter().filter(|_| self.filter.keeps_of_elements(name)) {
                let range = format!("for {} ≤ {x} ≤ {}", piece.from, piece.to);
                let range = if diagram.pieces.len() > 1 { range } else { String::new() };
                pieces.add(id, format!("{name}({x}) = {}", piece.formula), range);
            }
            // A constant is its own extreme.
            let is_constant = matches!((&diagram.min, &diagram.max), (Some(min), Some(max)) if min.value == max.value);
            let is_shown = self.keeps(diagram, "extremes")
                && !(is_constant && self.filter.keeps_of_elements(name));
            for (sense, extreme) in extremes(diagram).into_iter().filter(|_| is_shown) {
                match extreme {
                    Some(Extreme { value, at, conditions, .. }) => {
                        let comma = if conditions.is_empty() { "" } else { ", " };
                        let note = format!("at {x} = {at}{comma}{}", only_if(conditions));
                        peaks.add(id, equation(&format!("{sense} {name}"), value), note);
                    }
                    None => peaks.add(id, format!("{sense} {name}: no simple form"), String::new()),
                }
            }
            for station in diagram.stations.iter().filter(|_| self.keeps(diagram, "stations")) {
                let note = only_if(&station.conditions);
                stations.add(
                    id,
                    equation(&format!("{name}({})", station.at), &station.value),
                    note,
                );
            }
        }
        section(&format!("Along the members, with {x} from end i"), &pieces.table, out)?;
        section("Extremes along the members", &peaks.table, out)?;
        section("Stations along the members", &stations.table, out)
    }
}

fn extremes(diagram: &Diagram) -> [(&'static str, &Option<Extreme>); 2] {
    [("min", &diagram.min), ("max", &diagram.max)]
}

fn in_python(conditions: &[Condition]) -> Json {
    conditions.iter().map(Condition::python).collect()
}

/// With decimals too, where the exact numbers are long.
fn equation(name: &str, formula: &Written) -> String {
    match formula.rounded() {
        Some(rounded) => format!("{name} = {formula} ≈ {rounded}"),
        None => format!("{name} = {formula}"),
    }
}

/// Empty if there are no conditions.
fn only_if(conditions: &[Condition]) -> String {
    if conditions.is_empty() { String::new() } else { format!("if {}", in_words(conditions)) }
}

fn in_words(conditions: &[Condition]) -> String {
    conditions.iter().map(ToString::to_string).collect::<Vec<_>>().join(" and ")
}

/// Equations with their notes, each run of them after its subject.
struct Listing {
    table: Table,
    subject: Option<String>,
}

impl Default for Listing {
    fn default() -> Self {
        Self { table: Table::default().text("").text("").text(""), subject: None }
    }
}

impl Listing {
    fn add(&mut self, subject: &str, equation: String, note: String) {
        let is_new = self.subject.replace(subject.to_owned()).as_deref() != Some(subject);
        self.table.row([if is_new { subject } else { "" }, &equation, &note]);
    }
}
