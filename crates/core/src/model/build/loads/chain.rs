//! Shares one point or distributed load among a chain of members.

use super::Actions;
use super::on_elements::{blame, declaration};
use crate::diagnostic::wording::{listing, rounded, shorten};
use crate::element::placement::Places;
use crate::model::Model;
use crate::model::build::Outcome;
use crate::model::mesh::NEAR;
use crate::{Action, Body, Diagnostic, ElementLoad, LoadAxes, LoadType, Value, vector};

/// One member of a chain.
struct Link {
    member: usize,
    /// Where it starts and ends along the chain.
    from: f64,
    to: f64,
    /// Whether the chain runs from its end j to its end i.
    is_reversed: bool,
}

impl Model {
    pub(super) fn actions_along(
        &mut self,
        table: &Value<'_>,
        name: &str,
        members: &[usize],
    ) -> Outcome<Actions> {
        let types = [LoadType::POINT, LoadType::DISTRIBUTED];
        let declared = types.iter().find(|declared| declared.name == name).ok_or_else(|| {
            Diagnostic::invalid("only a point or a distributed load runs `along` members")
                .with_hint("list them under `element`")
                .at("along")
        })?;
        let chain = self.chain(members).map_err(|fault| fault.at("along"))?;
        let length = chain.last().map_or(0.0, |link| link.to);
        let unplaced = self.read_typed(table, declared)?;
        let places = unplaced.places(|| Some(length))?;
        check_on_chain(places, length)?;
        let (mut actions, mut q0, mut against) = (Actions::new(), Vec::new(), Vec::new());
        for whole in unplaced.at(places)? {
            for link in &chain {
                let Some(mut share) = whole.between(link.from, link.to, length) else { continue };
                let member = self.element_at(link.member);
                if link.is_reversed {
                    share = share.mirrored(link.to - link.from);
                    against.extend(is_local(&share).then_some(member.id()));
                }
                let carried = declaration(member.kind(), name)
                    .and_then(|_| member.fixed_end_forces_into(&share, &mut q0));
                carried.map_err(|fault| blame(fault, member, true))?;
                actions.push(Action::OnElements(vec![link.member], Box::new(share)));
            }
        }
        if !against.is_empty() {
            against.dedup();
            let message = format!(
                "the load is in each member's own axes, and the chain runs backwards through {}, where they are turned round",
                listing("element", &against)
            );
            let hint = "give the load in global axes, or list each member's nodes in the chain's direction";
            self.checker
                .warnings
                .push(Diagnostic::new("reversed-member", message).with_hint(hint).at("along"));
        }
        let skipped = self.skipped_arms(members, length);
        self.checker.warnings.extend(skipped);
        Ok(actions)
    }

    /// A chain is made of its members' flexible parts, so arms along them leave gaps in it.
    fn skipped_arms(&self, members: &[usize], length: f64) -> Option<Diagnostic> {
        let gap = |member: &usize| match self.element_at(*member).body() {
            Body::Line(line) => {
                line.arms.iter().map(|arm| vector::dot(*arm, line.axes.0[0]).abs()).sum()
            }
            _ => 0.0,
        };
        let with_arms = members.iter().filter(|member| gap(member) > NEAR * length);
        let ids: Vec<&str> = with_arms.map(|member| self.element_at(*member).id()).collect();
        if ids.is_empty() {
            return None;
        }
        let message = format!(
            "the chain skips the rigid arms of {}, so they carry none of the load, and positions run over a length of only {}",
            listing("element", &ids),
            rounded(length)
        );
        let hint = "load each `element`, measuring from the end of its arm, and put what falls on the arms on their nodes";
        Some(Diagnostic::new("skipped-arms", message).with_hint(hint).at("along"))
    }

    /// It starts at the end of the first member that the second does not meet.
    fn chain(&self, members: &[usize]) -> Result<Vec<Link>, Diagnostic> {
        let nodes = |at: usize| self.element_at(members[at]).node_indices();
        let meets_second = |node: &u32| members.len() > 1 && nodes(1).contains(node);
        let (mut reached, mut x) = (nodes(0).iter().copied().find(|node| !meets_second(node)), 0.0);
        let mut chain = Vec::new();
        for (at, member) in members.iter().map(|member| self.element_at(*member)).enumerate() {
            let id = shorten(member.id());
            let (Some(length), &[i, j]) = (member.body().length(), member.node_indices()) else {
                return Err(Diagnostic::invalid(format!("element {id} is not a member")).at(at));
            };
            if reached != Some(i) && reached != Some(j) {
                let fault = Diagnostic::invalid(format!(
                    "element {id} does not go on from where the chain has reached"
                ));
                return Err(fault
                    .with_hint("list the members in order, each sharing an end with the next")
                    .at(at));
            }
            let is_reversed = reached == Some(j);
            chain.push(Link { member: member.index(), from: x, to: x + length, is_reversed });
            (reached, x) = (Some(if is_reversed { i } else { j }), x + length);
        }
        Ok(chain)
    }
}

fn is_local(load: &ElementLoad) -> bool {
    matches!(load, ElementLoad::Point { axes: LoadAxes::Local, .. })
        || load.per_length().is_some_and(|load| load.axes == LoadAxes::Local)
}

fn check_on_chain(Places { at, from, to }: Places, length: f64) -> Result<(), Diagnostic> {
    /// Any shorter stretch would be lost in sharing it out.
    const SHORTEST: f64 = 1e-8;
    for (key, x) in [("at", at), ("from", from), ("to", to)] {
        if let Some(x) = x.filter(|x| !(0.0..=length).contains(x)) {
            let message =
                format!("`{key}` is {x}, off the chain, which runs from 0 to {}", rounded(length));
            return Err(Diagnostic::invalid(message).at(key));
        }
    }
    let (from, to) = (from.unwrap_or(0.0), to.unwrap_or(length));
    if to - from <= SHORTEST * length {
        return Err(Diagnostic::invalid(format!(
            "it must end after it starts, but runs from {from} to {to}"
        ))
        .at("from"));
    }
    Ok(())
}
