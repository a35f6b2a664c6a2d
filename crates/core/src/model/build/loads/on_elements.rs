//! Reads loads that have a `type`.

use smallvec::SmallVec;

use super::{Actions, resolve_all};
use crate::diagnostic::wording::{listing, shorten};
use crate::element::load::refused;
use crate::element::placement::{PAST_END, PAST_END_IN_SYMBOLS, Unplaced};
use crate::element::registry::LOAD_KEYS;
use crate::input::checker::unknown_key;
use crate::model::Model;
use crate::model::build::Outcome;
use crate::model::build::assign::no_elements;
use crate::{Action, Body, Diagnostic, ElementLoad, ElementRef, Kind, LoadType, Value, vector};

impl Model {
    pub(super) fn actions_on_elements(
        &mut self,
        table: &Value<'_>,
        name: &Value<'_>,
    ) -> Outcome<Actions> {
        let names = self.registry.load_types().map(|declared| declared.name);
        let position = name.keyword("unknown-keyword", "load type", names.clone());
        let name =
            names.clone().nth(position.map_err(|fault| fault.at("type"))?).unwrap_or_default();
        drop(names);
        if table.get("node").is_some() {
            let fault = Diagnostic::new("unknown-key", "unknown key `node`").at("node");
            return Err(fault
                .with_hint(
                    "a load at a node has no `type`; a load with a `type` names an `element`",
                )
                .into());
        }
        let weight = [LoadType::GRAVITY, LoadType::SELF_WEIGHT]
            .into_iter()
            .find(|weight| weight.name == name);
        let elements = if let Some(ids) = table.get("element") {
            resolve_all(ids, "element", |id| self.find_element(id))?
        } else if let Some(ids) = table.get("along") {
            let members = resolve_all(ids, "along", |id| self.find_element(id))?;
            self.skip_if_broken(&members)?;
            return self.actions_along(table, name, &members);
        } else if let Some(group) = table.get("group") {
            let group = self.find_group(group).map_err(|fault| fault.at("group"))?;
            match (group.nodes.is_empty(), group.elements.clone()) {
                // Its own fault has been reported.
                (true, _) => return Err(Vec::new()),
                (false, elements) if elements.is_empty() => {
                    return Err(no_elements(&shorten(&group.name)).into());
                }
                (false, elements) if weight.is_some() => self.with_weight(elements.into_iter()),
                (false, elements) => elements,
            }
        } else if let Some(weight) = weight {
            return self.weight_of_everything(table, &weight);
        } else {
            let mut names = table.entries()?.iter().map(|(name, _)| name);
            let unknown = names
                .find(|name| name.eq_ignore_ascii_case("elements") || name.starts_with("member"));
            return Err(unknown
                .map_or_else(
                    || Diagnostic::missing("element"),
                    |name| unknown_key(name, &[], LOAD_KEYS),
                )
                .into());
        };
        self.skip_if_broken(&elements)?;
        // Kinds may declare different keys under one name, so each reads the entry for itself.
        let names_each = elements.len() > 1 || table.get("group").is_some();
        let mut by_kind = vec![Vec::new(); self.blocks.len()];
        elements
            .into_iter()
            .for_each(|element| by_kind[usize::from(self.records[element].kind)].push(element));
        let mut actions = Actions::new();
        for elements in by_kind.iter().filter(|elements| !elements.is_empty()) {
            let first = self.element_at(elements[0]);
            let declared =
                declaration(first.kind(), name).map_err(|fault| blame(fault, first, names_each))?;
            let unplaced = self.read_typed(table, declared)?;
            self.place_on_each(&unplaced, elements, names_each, &mut actions)?;
        }
        Ok(actions)
    }

    /// A load on a faulty element draws no further fault.
    fn skip_if_broken(&self, elements: &[usize]) -> Outcome {
        let is_broken = |element: &usize| self.records[*element].is_broken();
        if elements.iter().any(is_broken) { Err(Vec::new()) } else { Ok(()) }
    }

    pub(super) fn read_typed(
        &mut self,
        table: &Value<'_>,
        declared: &LoadType,
    ) -> Outcome<Unplaced> {
        let mut values = Vec::new();
        let shared = ["group", "along", "pattern"].into_iter().filter(|key| !declared.has_key(key));
        let reserved: SmallVec<[&str; 6]> = LOAD_KEYS.iter().copied().chain(shared).collect();
        self.checker.table(table.entries()?, &[declared.keys], &reserved, &mut values)?;
        let is_self_weight =
            declared.name == LoadType::SELF_WEIGHT.name && declared.keys.is_empty();
        let self_weight =
            is_self_weight.then(|| vector::scale(vector::unit(self.up()), -self.gravity));
        let past_end = if self.symbols().is_empty() { PAST_END } else { PAST_END_IN_SYMBOLS };
        Ok(Unplaced { declared: *declared, values, space: self.space, past_end, self_weight })
    }

    /// Elements that follow one another share an action if the load falls at the same places on them.
    fn place_on_each(
        &self,
        unplaced: &Unplaced,
        elements: &[usize],
        names_each: bool,
        actions: &mut Actions,
    ) -> Outcome {
        let places = |element: usize| unplaced.places(|| self.element_at(element).body().length());
        let mut q0 = Vec::new();
        for alike in elements.chunk_by(|a, b| places(*a) == places(*b)) {
            let first = self.element_at(alike[0]);
            for load in
                unplaced.at(places(alike[0]).map_err(|fault| blame(fault, first, names_each))?)?
            {
                for element in alike.iter().map(|element| self.element_at(*element)) {
                    let checked = self.check_carried(element, &load, unplaced, &mut q0);
                    checked.map_err(|fault| blame(fault, element, names_each))?;
                }
                actions.push(Action::OnElements(alike.to_vec(), Box::new(load)));
            }
        }
        Ok(())
    }

    fn check_carried(
        &self,
        element: ElementRef<'_>,
        load: &ElementLoad,
        unplaced: &Unplaced,
        q0: &mut Vec<f64>,
    ) -> Result<(), Diagnostic> {
        if matches!(load, ElementLoad::Gravity(_)) {
            if !element.has_density() {
                return Err(Diagnostic::missing("density").with_hint("give it, or a `unit_weight`"));
            }
            // Where g is not known it still cancels between a `unit_weight` and `self_weight`.
            let cancels =
                || element.properties().has_unit_weight() == unplaced.self_weight.is_some();
            if !self.knows_gravity && !cancels() {
                let message = "its weight depends on the acceleration of gravity, which the model does not give";
                let hint = "give the model `units`, or the key `g`, such as g = 9.81";
                return Err(Diagnostic::new(crate::diagnostic::code::MISSING_UNITS, message)
                    .with_hint(hint));
            }
        }
        element.fixed_end_forces_into(load, q0)
    }

    fn weight_of_everything(&mut self, table: &Value<'_>, declared: &LoadType) -> Outcome<Actions> {
        let unplaced = self.read_typed(table, declared)?;
        let weighty = self.with_weight(0..self.records.len());
        let (mut actions, mut q0) = (Actions::new(), Vec::new());
        for load in unplaced.at(Default::default())? {
            for element in weighty.iter().filter(|at| !self.records[**at].is_broken()) {
                let element = self.element_at(*element);
                let checked = self.check_carried(element, &load, &unplaced, &mut q0);
                checked.map_err(|fault| blame(fault, element, true))?;
            }
            actions.push(Action::OnMass(Box::new(load)));
        }
        Ok(actions)
    }

    /// Those of the `elements` that have a density. It warns of the rest, but for springs.
    fn with_weight(&mut self, elements: impl Iterator<Item = usize>) -> Vec<usize> {
        let (weighty, weightless): (Vec<usize>, Vec<usize>) =
            elements.partition(|at| self.records[*at].has_density || self.records[*at].is_broken());
        let weightless = weightless.into_iter().map(|at| self.element_at(at));
        let ids: Vec<&str> = weightless
            .filter(|element| element.body() != Body::Spring)
            .map(ElementRef::id)
            .collect();
        if !ids.is_empty() {
            let message = format!(
                "self-weight leaves out {}, for lack of a `density`",
                listing("element", &ids)
            );
            let warning = Diagnostic::new("no-density", message);
            self.checker
                .warnings
                .push(warning.with_hint(
                    "give a `density` or a `unit_weight`; 0 says that it is weightless",
                ));
        }
        weighty
    }
}

/// How a kind reads the type of load called `name`. Any that carries gravity carries self-weight.
pub(super) fn declaration(
    kind: &'static Kind,
    name: &str,
) -> Result<&'static LoadType, Diagnostic> {
    let find = |name: &str| kind.loads.iter().find(|declared| declared.name == name);
    let is_weight = name == LoadType::SELF_WEIGHT.name && find(LoadType::GRAVITY.name).is_some();
    find(name)
        .or(is_weight.then_some(&LoadType::SELF_WEIGHT))
        .ok_or_else(|| refused(name, kind.name))
}

/// Names the element at fault, if the load's own subject does not.
pub(super) fn blame(fault: Diagnostic, element: ElementRef<'_>, names_it: bool) -> Diagnostic {
    if names_it { fault.about(format_args!("element {}", shorten(element.id()))) } else { fault }
}
