//! Results as columns of numbers, and their envelope over several responses.

use gusset_core::{Dimension, Direction, ElementResult, Model, Quantity, Response};

use crate::results::{bends, is_namesake};
use crate::scales::{Scales, largest};

/// The end forces of more elements than this would crowd other cases off the page.
pub(super) const MOST_END_FORCES: usize = 20_000;

/// What a column holds of its quantity.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bound {
    Value,
    Least,
    Greatest,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key {
    pub name: &'static str,
    pub dimension: Dimension,
    /// The element's node, for an end force.
    pub end: Option<usize>,
    pub bound: Bound,
}

impl Key {
    fn new(name: &'static str, dimension: Dimension) -> Self {
        Self { name, dimension, end: None, bound: Bound::Value }
    }

    /// The page marks (T) and (C) by a column's name, so a mere namesake needs another.
    fn of_result(quantity: Quantity) -> Self {
        let name = match quantity.dimension {
            _ if !is_namesake(quantity) => quantity.name,
            Dimension::MOMENT => "axial (moment)",
            _ => "axial (signed)",
        };
        Self::new(name, quantity.dimension)
    }

    fn of_force(direction: Direction) -> Self {
        Self::new(direction.force_name(), direction.force_dimension())
    }
}

pub(super) struct Column {
    pub key: Key,
    /// NaN where a row has no such value.
    pub values: Vec<f64>,
    /// In an envelope, the position of the response that gives each value.
    pub by: Vec<usize>,
}

/// What the rows of a sheet are.
#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Rows {
    Nodes,
    Supports,
    Elements,
}

impl Rows {
    fn count(self, model: &Model) -> usize {
        match self {
            Self::Nodes => model.nodes().len(),
            Self::Supports => model.supports().len(),
            Self::Elements => model.elements().len(),
        }
    }

    /// "node" or "element", and the id.
    pub fn subject(self, model: &Model, row: usize) -> (&'static str, &str) {
        match self {
            Self::Nodes => ("node", model.node_at(row).id()),
            Self::Supports => ("node", model.node_at(model.supports()[row].node).id()),
            Self::Elements => ("element", model.element_at(row).id()),
        }
    }
}

pub(super) struct Sheet {
    pub title: &'static str,
    pub rows: Rows,
    count: usize,
    pub columns: Vec<Column>,
}

impl Sheet {
    fn column(&mut self, key: Key) -> &mut Column {
        let at = self.columns.iter().take_while(|column| column.key != key).count();
        if at == self.columns.len() {
            self.columns.push(Column { key, values: vec![f64::NAN; self.count], by: Vec::new() });
        }
        &mut self.columns[at]
    }

    /// Widens its columns to take in the sheet of the response at position `by`.
    fn envelop(&mut self, other: &Self, by: usize) {
        for column in &other.columns {
            for (bound, sign) in [(Bound::Least, -1.0), (Bound::Greatest, 1.0)] {
                if column.key.bound != Bound::Value && column.key.bound != bound {
                    continue;
                }
                let range = self.column(Key { bound, ..column.key });
                range.by.resize(column.values.len(), 0);
                for (row, value) in column.values.iter().enumerate() {
                    if range.values[row].is_nan() || sign * value > sign * range.values[row] {
                        (range.values[row], range.by[row]) = (*value, by);
                    }
                }
            }
        }
    }
}

/// Displacements, reactions, element results and end forces.
pub(super) type Sheets = [Sheet; 4];

fn blank(model: &Model) -> Sheets {
    let sheets = [
        ("Displacements", Rows::Nodes),
        ("Reactions", Rows::Supports),
        ("Element results", Rows::Elements),
        ("End forces in local axes", Rows::Elements),
    ];
    sheets.map(|(title, rows)| Sheet { title, rows, count: rows.count(model), columns: Vec::new() })
}

pub(super) fn of(response: Response<'_>) -> Sheets {
    let (model, scales) = (response.solution().model(), Scales::of(&[response]));
    let [mut motions, mut reactions, mut results, mut ends] = blank(model);
    for direction in Direction::ALL {
        let (at, has) = (direction.index(), |node: &gusset_core::Node<'_>| {
            node.directions().contains(direction)
        });
        let key = Key::new(direction.name(), direction.motion_dimension());
        for node in model.nodes().filter(has) {
            let value = scales.clean(response.displacement(node)[at], key.dimension);
            motions.column(key).values[node.index()] = value;
        }
        let supported = model.supports().iter().map(|support| model.node_at(support.node));
        for (row, node) in supported.enumerate().filter(|(_, node)| has(node)) {
            let value = scales.clean(response.reaction(node)[at], direction.force_dimension());
            reactions.column(Key::of_force(direction)).values[row] = value;
        }
    }
    let mut result = ElementResult::new();
    for element in model.elements() {
        let row = element.index();
        response.recover(element, &mut result);
        for (quantity, value) in scales.values(&result) {
            results.column(Key::of_result(quantity)).values[row] = value;
        }
        for (quantity, extremes) in result.extremes() {
            let peak = largest([extremes.min, extremes.max]);
            for (bound, value) in [(Bound::Least, extremes.min), (Bound::Greatest, extremes.max)] {
                let key = Key { bound, ..Key::of_result(quantity) };
                results.column(key).values[row] =
                    scales.clean_result(&result, quantity, value, peak);
            }
        }
        if bends(&result) && model.elements().len() <= MOST_END_FORCES {
            for (end, force) in result.end_forces().enumerate() {
                for direction in force.directions.iter() {
                    let key = Key { end: Some(end), ..Key::of_force(direction) };
                    let value = scales.clean(force.values[direction.index()], key.dimension);
                    ends.column(key).values[row] = value;
                }
            }
        }
    }
    [motions, reactions, results, ends]
}

pub(super) fn envelope(model: &Model, responses: &[Response<'_>]) -> Sheets {
    let mut envelope = blank(model);
    for (by, response) in responses.iter().enumerate() {
        envelope.iter_mut().zip(of(*response)).for_each(|(range, sheet)| range.envelop(&sheet, by));
    }
    envelope
}
