//! Steps 10 and 11: the geometric stiffness of a load's first-order axial forces, and the factors on it.

use std::io::Write;

use gusset_core::{Buckling, BucklingLoad, Diagnostic};
use serde_json::{Value, json};

use super::member::code_labels;
use super::system::System;
use super::{ExplainOptions, Explanation, Working, cannot_explain, geometric};
use crate::document::formula::indexed;
use crate::document::grid::Grid;
use crate::document::{Block, Table, math, number, prose};
use crate::scales::largest;
use crate::{Error, words};

/// The eigen-solver leaves less than this fraction of the terms of (K + λ·K_G)·φ.
const RESIDUAL: f64 = 1e-6;
/// Parts of a shape below this fraction of its largest are the eigen-solver's round-off.
const SHAPE_ROUND_OFF: f64 = 1e-7;

/// A solution of (K₁₁ + λ·K_G₁₁)·φ = 0.
pub(super) struct Root {
    factor: f64,
    /// φ over the free codes, with 1 as its largest entry.
    shape: Vec<f64>,
}

/// Writes the worked first-order solution under each load, then its geometric stiffness and buckling
/// factors. Members that bend must have been [one element each](gusset_core::Analysis::divisions).
/// What the steps would not give is refused, with the code `cannot-explain`.
pub fn explain_buckling(
    buckling: &Buckling<'_>,
    options: &ExplainOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    geometric::check(buckling.model(), buckling.divisions())?;
    let mut loads: Vec<BucklingLoad<'_>> = buckling.loads().collect();
    let Some(solution) = loads.first().map(|load| load.reference.solution()) else {
        return Err(cannot_explain("there is no load to buckle under").into());
    };
    if let Some(name) = &options.case {
        let name = solution.case(name)?.name();
        loads.retain(|load| load.reference.name() == name);
    }
    if options.element.is_some() {
        return Err(cannot_explain("buckling is of the whole structure, not of one element").into());
    }
    options.check_counts(solution, loads.len())?;
    let mut workings = Vec::new();
    for load in &loads {
        let mut working = Working::of_state(load.reference, None, true, true)?;
        working.roots = Some(working.check_roots(load)?);
        workings.push(working);
    }
    Explanation { workings }.write(options.format, out)
}

impl Working<'_> {
    /// The modes of a `load`, unless they do not solve the equations that are shown.
    fn check_roots(&self, load: &BucklingLoad<'_>) -> Result<Vec<Root>, Diagnostic> {
        let Some(System { k, geometric: Some(k_g), .. }) = &self.system else {
            return Ok(Vec::new());
        };
        let (free, mut roots) = (self.reduction.free(), Vec::new());
        for mode in &load.modes {
            let of_code = |code: usize| {
                let coordinate = self.reduction.coordinate(code);
                coordinate.of(mode.shape.displacement(self.model.node_at(coordinate.node)))
            };
            let shape: Vec<f64> = free.clone().map(of_code).collect();
            let terms = |row: usize| {
                let of_column = move |(column, part): (usize, &f64)| {
                    [k[(row, column)] * part, mode.factor * k_g[(row, column)] * part]
                };
                shape.iter().enumerate().flat_map(of_column)
            };
            let size = largest(free.clone().flat_map(terms));
            let residual = largest(free.clone().map(|row| terms(row).sum()));
            if size == 0.0 || residual > RESIDUAL * size {
                let message = format!(
                    "the factor {} depends on what K + λ·K_G leaves out, such as the turning of a \
                     released or sprung end, or the state of a one-way part",
                    words::number(mode.factor)
                );
                return Err(cannot_explain(message).with_hint(
                    "the `buckling` command gives the factors; at a pinned support, leave out the release",
                ));
            }
            let peak = shape.iter().copied().fold(0.0, |peak: f64, part| {
                if part.abs() > peak.abs() * (1.0 + SHAPE_ROUND_OFF) { part } else { peak }
            });
            let shape = shape.iter().map(|part| part / peak).collect();
            roots.push(Root { factor: mode.factor, shape });
        }
        Ok(roots)
    }

    pub fn buckling_steps(&self, roots: &[Root]) -> Vec<Block> {
        let (Some(System { k, geometric: Some(k_g), .. }), [case]) =
            (&self.system, &self.cases[..])
        else {
            return Vec::new();
        };
        let mut blocks = vec![Block::Step("10. Geometric stiffness".into())];
        blocks.extend(self.geometric_matrices(case));
        blocks.push(Block::Step("11. Buckling factors".into()));
        blocks.extend(case.topic());
        blocks.push(prose(
            "Under $λ$ times the load, every $N$ is $λ$ times as large. The structure buckles when \
             $(K + λK_G)φ = 0$ has a solution other than zero, over the free code numbers.",
        ));
        let (free, codes) = (self.reduction.free(), code_labels(self.reduction.free()));
        for (matrix, name) in [(k, "K"), (k_g, "K_G")].into_iter().filter(|_| !free.is_empty()) {
            let grid = Grid::part(matrix, free.clone(), free.clone());
            blocks.extend(grid.labelled(&codes, &codes).named(name));
        }
        if roots.is_empty() {
            blocks.push(prose("No positive $λ$ makes that matrix singular."));
            return blocks;
        }
        blocks.push(prose("The lowest positive roots of $det(K + λK_G) = 0$ are:"));
        let numbered = || roots.iter().zip(1..);
        let lines = numbered().map(|(root, mode)| {
            math(format!("{} = {}", indexed("λ", mode), words::number(root.factor)))
        });
        blocks.push(Block::Lines(lines.collect()));
        blocks.push(prose("Their shapes, each scaled to a largest entry of 1, are:"));
        let headings = numbered().map(|(_, mode)| math(indexed("φ", mode)));
        let mut table = Table::new(&["Code", "Node", "Direction"], headings);
        for code in free {
            let parts = roots.iter().map(|root| root.shape[code]);
            let parts = parts.map(|part| if part.abs() > SHAPE_ROUND_OFF { part } else { 0.0 });
            table.row(self.code_cells(code).into_iter().chain(parts.map(number)));
        }
        blocks.extend(table.blocks());
        blocks
    }
}

pub(super) fn json(roots: &[Root]) -> Value {
    roots.iter().map(|root| json!({ "factor": root.factor, "shape": root.shape })).collect()
}
