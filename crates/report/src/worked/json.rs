//! The numbers of the worked solution as JSON, unrounded. Code numbers count from 1.

use gusset_core::{Body, Direction, Directions, LoadFormulas, Matrix};
use serde_json::{Map, Value, json};

use super::member::{Member, end_name, labelled};
use super::system::{self, Vectors};
use super::{Case, Explanation, Working};
use crate::loading;

fn rows(matrix: &Matrix) -> Value {
    (0..matrix.rows()).map(|row| json!(matrix.row(row))).collect()
}

fn forces(directions: Directions, six: [f64; 6]) -> Value {
    directions.iter().map(|d| (d.force_name(), six[d.index()])).collect()
}

fn names(directions: Directions) -> Value {
    directions.iter().map(Direction::name).collect()
}

fn key(member: &Member<'_>) -> String {
    labelled(member.element, str::to_owned)
}

fn member(member: &Member<'_>) -> Value {
    let element = member.element;
    let ends = 0..element.kind().nodes;
    let mut value = json!({
        "kind": element.kind().name,
        "nodes": element.nodes().map(|node| node.id()).collect::<Value>(),
        "local_dofs": ends.clone().map(|end| names(element.local_directions(end))).collect::<Value>(),
        "global_dofs": ends.map(|end| names(element.directions(end))).collect::<Value>(),
        "codes": member.codes.iter().map(|code| code + 1).collect::<Value>(),
        "terms": element.terms().iter().map(|term| (term.label, term.value)).collect::<Value>(),
        "k": rows(&member.k),
        "T": rows(&member.t),
        "TtkT": rows(&member.global),
    });
    if element.is_segment() {
        value["member"] = json!(element.id());
        value["from"] = json!(element.extent().start);
        value["to"] = json!(element.extent().end);
    }
    if element.is_inextensible() {
        value["inextensible"] = json!(true);
    }
    if let Some(c) = &member.c {
        value["C"] = rows(c);
    }
    if let Body::Line(line) = element.body() {
        value["length"] = json!(line.length);
        value["cosines"] = json!(line.axes.0[0]);
        value["released"] = line.released.into_iter().map(names).collect();
    }
    value
}

fn formulas(part: &LoadFormulas) -> Value {
    let forces = part.forces.iter().map(|force| {
        let (end, name) = (end_name(force.node), force.direction.force_name());
        json!({ "end": end, "force": name, "formula": force.formula, "value": force.value })
    });
    json!({
        "case": part.case,
        "symbols": part.symbols.iter().map(|term| (term.label, term.value)).collect::<Value>(),
        "forces": forces.collect::<Value>(),
    })
}

fn member_results<'s>(member: &Member<'s>, case: &Case<'s>) -> Value {
    let (element, result) = (member.element, case.response.element(member.element));
    let loads = case.loading.on(element).map(|(load, factor)| {
        let forces = loading::fixed_end_forces(element, load, factor);
        let parts: Value = element.load_formulas(load, factor).iter().map(formulas).collect();
        json!({ "type": load.name(), "Qf": forces, "formulas": parts })
    });
    let flat = |ends: Vec<gusset_core::EndForce>| -> Value {
        ends.iter().flat_map(|end| end.directions.iter().map(|d| end.values[d.index()])).collect()
    };
    let diagrams = result.diagrams().iter().map(|(quantity, diagram)| {
        let pieces = diagram.pieces().iter().map(|piece| {
            let coefficients = piece.polynomial.coefficients();
            json!({ "from": piece.start, "to": piece.end, "coefficients": coefficients })
        });
        (quantity.name, pieces.collect::<Value>())
    });
    let own = member.local_rows().into_iter().map(|(end, d)| result.end_motion(end, d));
    let mut value = json!({
        "loads": loads.collect::<Value>(),
        "Qf": system::fixed_end_forces(member, &case.loading),
        "u": result.displacements(),
        "u_own": own.collect::<Vec<_>>(),
        "Q": flat(result.end_forces().collect()),
        "F": flat(result.nodal_forces().collect()),
        "values": result.values().iter().map(|(q, value)| (q.name, *value)).collect::<Value>(),
        "diagrams": diagrams.collect::<Value>(),
    });
    if let Some(geometric) = &member.geometric {
        value["kG"] = rows(&geometric.local);
        value["kG_global"] = rows(&geometric.global);
    }
    if element.tied_rows().is_some() {
        value["N"] = json!(case.response.tie_force(element));
    }
    value
}

impl Explanation<'_> {
    pub fn json(&self) -> Value {
        let mut parts = self.workings.iter().map(Working::json);
        let mut whole = parts.next().unwrap_or_default();
        for mut part in parts {
            for key in ["cases", "combinations"] {
                if let (Some(all), Some(own)) =
                    (whole[key].as_object_mut(), part[key].as_object_mut())
                {
                    all.append(own);
                }
            }
        }
        whole
    }
}

impl<'s> Working<'s> {
    fn json(&self) -> Value {
        let model = self.model;
        let dofs = self.codes().into_iter().map(|code| {
            let coordinate = self.reduction.coordinate(code);
            let mut dof = json!({
                "code": code + 1,
                "node": model.node_at(coordinate.node).id(),
                "dof": coordinate.direction.name(),
                "free": self.reduction.free().contains(&code),
                "state": self.state(code),
            });
            if let Some(axis) = coordinate.axis {
                dof["axis"] = json!(axis);
            }
            dof
        });
        let units = model.units().map(|u| json!({ "length": u.length(), "force": u.force() }));
        let mut value = json!({
            "format": 1,
            "title": model.title(),
            "units": units,
            "dofs": dofs.collect::<Value>(),
            "elements": self.shown().map(|m| (key(m), member(m))).collect::<Value>(),
        });
        if let Some(system) = self.system.as_ref().filter(|_| !model.has_one_way_parts()) {
            value["K"] = rows(&system.k);
        }
        for (key, is_combination) in [("cases", false), ("combinations", true)] {
            let cases = self.cases.iter().filter(|c| c.response.is_combination() == is_combination);
            value[key] = cases.map(|case| (case.response.name(), self.case_json(case))).collect();
        }
        value
    }

    fn case_json(&self, case: &Case<'s>) -> Value {
        let mut value = Map::new();
        if let Some(system) = &self.system {
            let vectors = Vectors::new(case.response, &self.members, system);
            let nodes = self.model.supports().iter().map(|s| self.model.node_at(s.node));
            let reactions = nodes
                .map(|node| (node.id(), forces(node.directions(), case.response.reaction(node))));
            if self.model.has_one_way_parts() || system.geometric.is_some() {
                value.insert("K".into(), rows(&system.k));
            }
            value.extend(system.geometric.iter().map(|matrix| ("KG".into(), rows(matrix))));
            value.extend(self.roots.iter().map(|it| ("modes".into(), super::buckling::json(it))));
            value.insert("P".into(), json!(vectors.p));
            value.insert("Pf".into(), json!(vectors.p_f()));
            if self.tied_members().next().is_some() {
                value.insert("PN".into(), json!(vectors.p_n));
            }
            value.insert("d".into(), json!(vectors.d));
            value.insert("reactions".into(), reactions.collect());
        }
        let elements = self.shown().map(|m| (key(m), member_results(m, case)));
        value.insert("elements".into(), elements.collect());
        value.into()
    }
}
