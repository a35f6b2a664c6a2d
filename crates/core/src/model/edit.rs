//! Changes to a built model, for sizing loops.

use super::build::loads::read_load;
use super::loading::Loading;
use super::{Model, Record, Revision};
use crate::element::block::{Matrices, fixed_end_forces};
use crate::element::modes::rank;
use crate::input::checker::{find_key, unknown_key};
use crate::input::rigidity::are_rivals;
use crate::{Combination, Diagnostic, Error, Form, NamedEnvelope, Value};

impl Model {
    /// Gives an element a new value for one of its numbers, such as `A`. On an error the model is
    /// unchanged. A rigidity such as `EA` replaces the element's own `A`, and the other way round.
    ///
    /// An [`Analysis`](crate::Analysis) keeps its numbering, ordering and symbolic factorisation
    /// across such changes, unless they alter which motions the element resists, or the `E` or `EA`
    /// of an inextensible member.
    pub fn set_property<'v>(
        &mut self,
        element: impl Into<Value<'v>>,
        key: &str,
        value: impl Into<Value<'v>>,
    ) -> Result<(), Error> {
        let index = self.find_element(&element.into())?;
        let (record, stored) = (self.records[index], self.own_properties.len());
        let outcome = self.rebuild(index, key, &value.into());
        let id = self.element_ids.get(index);
        let warnings = self.checker.warnings.drain(..);
        self.warnings.extend(warnings.map(|warning| warning.in_entry("elements", "element", id)));
        match outcome {
            // The new list of properties takes the place of the old if it fits.
            Ok(()) if self.records[index].property_count == record.property_count => {
                let properties = self.own_properties.split_off(stored);
                let place = self.own_properties[record.first_property as usize..].iter_mut();
                place.zip(properties).for_each(|(old, new)| *old = new);
                self.records[index].first_property = record.first_property;
            }
            Ok(()) => {}
            Err(fault) => {
                self.own_properties.truncate(stored);
                return Err(fault.in_entry("elements", "element", id).into());
            }
        }
        Ok(())
    }

    fn rebuild(&mut self, index: usize, name: &str, value: &Value<'_>) -> Result<(), Diagnostic> {
        self.spans.take();
        let old = self.records[index];
        let groups = &self.library.keys[usize::from(old.kind)];
        let key = find_key(groups, name).ok_or_else(|| unknown_key(name, groups, &[]))?;
        if !matches!(key.form, Form::Number | Form::Ramp) {
            return Err(Diagnostic::invalid(format!(
                "`{name}` is not a number, so changing it needs a new model"
            )));
        }
        let datum = self.checker.entry(key, name, value)?;
        self.checker.converter.check_temperatures()?;
        let first_property = self.own_properties.len();
        for at in old.own_properties() {
            let (other, datum) = self.own_properties[at].clone();
            if !other.clashes_with(key) && !are_rivals(other, key) {
                self.own_properties.push((other, datum));
            }
        }
        self.own_properties.push((key, datum));
        let property_count = (self.own_properties.len() - first_property) as u8;
        let new = self.construct(Record {
            first_property: first_property as u32,
            property_count,
            ..old
        })?;
        let keeps_layout =
            self.compare(index, new).and_then(|same| self.divide_again(index, new).map(|()| same));
        // The new element is last in its block: it either replaces the old one or is dropped.
        let dropped = if keeps_layout.is_ok() { old.slot } else { new.slot };
        self.blocks[usize::from(old.kind)].swap_remove(dropped as usize);
        let fresh = Revision::new();
        self.revision =
            if keeps_layout? { Revision { layout: self.revision.layout, ..fresh } } else { fresh };
        self.records[index] = Record { slot: old.slot, ..new };
        Ok(())
    }

    /// Checks that a rebuilt element can replace the one at `index`, and says whether it resists
    /// the same motions.
    fn compare(&self, index: usize, record: Record) -> Result<bool, Diagnostic> {
        let old = self.element_at(index);
        let (kind, new) =
            (old.kind(), self.blocks[usize::from(record.kind)].get(record.slot as usize));
        if (0..kind.nodes).any(|node| new.directions(node) != old.directions(node)) {
            return Err(Diagnostic::invalid(
                "the change alters the directions it uses, which needs a new model",
            ));
        }
        let mut q0 = Vec::new();
        for (_, load) in self.loading.on_element(index, record.has_density) {
            fixed_end_forces(new, kind, load, &mut q0)?;
        }
        let (before, after) = (Matrices::of(old.inner(), kind), Matrices::of(new, kind));
        let has_same_rank = rank(&before.k, old.is_grounded()) == rank(&after.k, new.is_grounded());
        let is_tied_alike = old.inner().inextensibility() == new.inextensibility();
        Ok(before.t == after.t && has_same_rank && is_tied_alike)
    }

    /// Replaces all the loads with entries like those of [`ModelBuilder::load`](crate::ModelBuilder::load).
    /// Combinations and envelopes stay, so the cases they name must too. On an error the model is unchanged. An
    /// [`Analysis`](crate::Analysis) keeps its factorisation across such changes.
    pub fn set_loads<'v>(
        &mut self,
        loads: impl IntoIterator<Item = Value<'v>>,
    ) -> Result<(), Error> {
        let (mut loading, mut warnings) = (Loading::default(), Vec::new());
        for (entry, load) in loads.into_iter().enumerate() {
            read_load(self, &mut loading, entry, &load, &mut warnings).map_err(Error::new)?;
        }
        self.checker.converter.check_temperatures()?;
        loading.finish(self.records.len());
        loading.mass_from = self.find_mass_cases(&loading)?;
        for combination @ Combination { name, factors, .. } in &self.loading.combinations {
            let renumbered = factors.iter().map(|&(case, factor)| {
                Ok((loading.find_case(self.loading.cases.get(case))?, factor))
            });
            let renumbered: Result<Vec<_>, Diagnostic> = renumbered.collect();
            let mut factors =
                renumbered.map_err(|fault| fault.in_entry("combinations", "combination", name))?;
            factors.sort_by_key(|(case, _)| *case);
            loading.combinations.push(Combination { factors, ..combination.clone() });
        }
        for envelope @ NamedEnvelope { name, cases, .. } in &self.loading.envelopes {
            let renumbered: Result<Vec<_>, Diagnostic> =
                cases.iter().map(|case| loading.find_case(self.loading.cases.get(*case))).collect();
            let mut cases =
                renumbered.map_err(|fault| fault.in_entry("envelopes", "envelope", name))?;
            cases.sort_unstable();
            loading.envelopes.push(NamedEnvelope { cases, ..envelope.clone() });
        }
        // A load on a node that lies along a member joins it to the member.
        let mesh = self.divide_members(&loading)?;
        let (has_same_joints, earlier) =
            (mesh.has_same_joints(&self.mesh), std::mem::replace(&mut self.mesh, mesh));
        let directions = self.node_directions(&loading);
        let mesh = std::mem::replace(&mut self.mesh, earlier);
        let directions = directions?;
        if !has_same_joints || directions != self.directions {
            self.set_directions(directions);
            self.revision = Revision::new();
        }
        if has_same_joints {
            self.replace_parts(0..mesh.parts.len(), mesh.parts);
        } else {
            self.mesh = mesh;
        }
        self.warnings.retain(|warning| warning.path().first() != Some(&"loads".into()));
        self.warnings.append(&mut warnings);
        self.loading = loading;
        Ok(())
    }
}
