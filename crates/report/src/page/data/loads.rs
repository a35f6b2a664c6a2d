//! The loads of a case or combination, which `assets/loads.js` draws.

use std::collections::BTreeSet;

use gusset_core::vector::{self, Vec3};
use gusset_core::{Dimension, Direction, ElementRef, Model};
use gusset_io::display::{self, Shown};
use serde::Serialize;
use serde_json::{Value, json};

use super::amount;
use crate::figure::add_equivalent;
use crate::loading::Loading;
use crate::loading::member::{MemberLoads, Spread};
use crate::scales::{cleaned, largest};
use crate::words;

/// More than this many would add a megabyte to the page for each case, and hide the structure.
const MOST_LOADS: usize = 8000;

#[derive(Serialize)]
#[serde(untagged)]
enum Place {
    Node { node: usize },
    Member { element: usize, fraction: f64 },
}

/// One component of a force, a couple or a motion.
struct Arrow {
    place: Place,
    /// The global unit vector along or about which a positive value acts.
    axis: Vec3,
    value: f64,
    dimension: Dimension,
}

/// What there is to draw.
struct Drawing<'m> {
    model: &'m Model,
    arrows: Vec<Value>,
    spreads: Vec<Value>,
    remarks: Vec<Value>,
    notes: BTreeSet<String>,
}

impl Drawing<'_> {
    fn arrow(&mut self, Arrow { place, axis, value, dimension }: Arrow) {
        if value == 0.0 {
            return;
        }
        self.arrows.push(json!({
            "place": place,
            "way": vector::scale(axis, value.signum()),
            "size": value.abs(),
            "turns": ([Dimension::MOMENT, Dimension::ROTATION].contains(&dimension)),
            "isMotion": ([Dimension::LENGTH, Dimension::ROTATION].contains(&dimension)),
            "text": amount(value.abs(), &Shown::of(dimension, self.model)),
        }));
    }

    fn spread(&mut self, element: usize, length: f64, spread: &Spread) {
        let text = |value: f64| {
            let amount_of = |dimension| amount(value.abs(), &Shown::of(dimension, self.model));
            let per = match display::unit(Dimension::LENGTH, self.model) {
                unit if unit.is_empty() => " per length".to_owned(),
                unit => format!("/{unit}"),
            };
            let projected = if spread.is_projected { " projected" } else { "" };
            match value {
                0.0 => String::new(),
                _ if spread.is_couple => amount_of(Dimension::MOMENT) + &per + projected,
                _ => amount_of(Dimension::LINE_LOAD) + projected,
            }
        };
        let stretches = spread.stretches.iter().map(|stretch| {
            let ends = [stretch.from, stretch.to].map(|x| x / length);
            json!({ "ends": ends, "values": stretch.values, "texts": stretch.values.map(text) })
        });
        let stretches: Value = stretches.collect();
        self.spreads.push(json!({
            "element": element,
            "axis": spread.axis,
            "turns": spread.is_couple,
            "stretches": stretches,
        }));
    }

    fn member(&mut self, element: ElementRef<'_>, loads: &MemberLoads<'_>) {
        let (index, length) = (element.index(), element.body().length().unwrap_or(1.0));
        loads.spreads.iter().for_each(|spread| self.spread(index, length, spread));
        for point in &loads.points {
            self.arrow(Arrow {
                place: Place::Member { element: index, fraction: point.at / length },
                axis: point.axis,
                value: point.value,
                dimension: if point.is_couple { Dimension::MOMENT } else { Dimension::FORCE },
            });
        }
        let thermal = words::thermal(loads.warming, loads.gradients, 1.0, self.model);
        let mut remarks = Vec::from_iter((!thermal.is_empty()).then(|| thermal.replace('-', "−")));
        if loads.misfit != 0.0 {
            let size = amount(loads.misfit.abs(), &Shown::of(Dimension::LENGTH, self.model));
            remarks
                .push(format!("{size} too {}", if loads.misfit < 0.0 { "short" } else { "long" }));
        }
        if !remarks.is_empty() {
            self.remarks.push(json!({ "element": index, "text": remarks.join(", ") }));
        }
    }

    fn is_overfull(&self) -> bool {
        self.arrows.len() + self.spreads.len() + self.remarks.len() > MOST_LOADS
    }
}

/// The loads summed at each node and on each member.
pub(super) fn of<'m>(model: &'m Model, loading: &Loading<'m>) -> Value {
    let too_many = || {
        let note = format!("The loads are not drawn, as there are more than {MOST_LOADS}");
        json!({ "arrows": [], "spreads": [], "remarks": [], "notes": [note] })
    };
    let mut drawing = Drawing {
        model,
        arrows: Vec::new(),
        spreads: Vec::new(),
        remarks: Vec::new(),
        notes: BTreeSet::new(),
    };
    let (mut forces, mut has_weight) = (loading.forces(), false);
    for element in model.elements() {
        let loads = loading.summed_on(element);
        drawing.member(element, &loads);
        has_weight |= loads.has_weight;
        for (load, factor) in loads.others {
            add_equivalent(&mut forces, element, load, factor);
            drawing.notes.insert(format!("The {} loads are drawn as forces at nodes", load.name()));
        }
        if drawing.is_overfull() {
            return too_many();
        }
    }
    drawing.notes.extend(has_weight.then(|| "Self-weight acts too, and is not drawn".to_owned()));
    for (node, six) in forces {
        for direction in Direction::ALL {
            drawing.arrow(Arrow {
                place: Place::Node { node },
                axis: vector::unit(direction.axis()),
                value: cleaned(six[direction.index()], largest(six)),
                dimension: direction.force_dimension(),
            });
        }
        if drawing.is_overfull() {
            return too_many();
        }
    }
    for (node, six) in loading.settlements() {
        let Some(support) = model.node_at(node).support() else { continue };
        for direction in Direction::ALL {
            let (axis, _) = vector::split(support.along(Direction::ALL[direction.axis()]));
            drawing.arrow(Arrow {
                place: Place::Node { node },
                axis,
                value: six[direction.index()],
                dimension: direction.motion_dimension(),
            });
        }
    }
    if drawing.is_overfull() {
        return too_many();
    }
    let Drawing { arrows, spreads, remarks, notes, .. } = drawing;
    json!({ "arrows": arrows, "spreads": spreads, "remarks": remarks, "notes": notes })
}
