//! The equilibrium check, which ends the text.

use std::io::{self, Write};

use gusset_core::{Dimension, Direction, Response, Solution, vector};

use super::section;
use crate::Selection;
use crate::display::{Table, heading, number};
use crate::write::view::{self, View};

/// The sizes below which sums over the whole model are round-off.
struct Tolerance {
    force: f64,
    /// About the origin.
    moment: f64,
}

impl Tolerance {
    fn of(response: Response<'_>) -> Self {
        let model = response.solution().model();
        let longest_arm =
            model.nodes().map(|node| vector::norm(node.position())).fold(model.size(), f64::max);
        // The errors at n nodes add up at random, to √n times one of them.
        let force = response.round_off(Dimension::FORCE) * (model.nodes().len() as f64).sqrt();
        Self { force, moment: force * longest_arm }
    }

    /// One component of `sum`, or zero if it is round-off.
    fn component(&self, sum: [f64; 6], direction: Direction) -> f64 {
        let tolerance = if direction.is_rotation() { self.moment } else { self.force };
        let value = sum[direction.index()];
        if value.abs() > tolerance { value } else { 0.0 }
    }
}

pub(super) fn write(
    solution: &Solution<'_>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    // An envelope is as sound as the cases and combinations in it.
    let enveloped: Vec<View<'_>> = View::envelopes(solution, selection).collect();
    let is_shown = |response: &Response<'_>| {
        let mut members = enveloped.iter().flat_map(|view| view.envelope.members());
        selection.keeps(response.name()) || members.any(|member| member.name() == response.name())
    };
    if !solution.responses().any(|response| is_shown(&response)) {
        return Ok(());
    }
    let model = solution.model();
    let directions = model.space().directions();
    let names_cases = !view::has_one_response(solution);
    let named = if solution.cases().len() > 0 { "case" } else { "combination" };
    let mut table = if names_cases { Table::default().text(named) } else { Table::default() };
    table = table.text("sum of");
    for direction in directions.iter() {
        table = table.number(heading(direction.force_name(), direction.force_dimension(), model));
    }
    let (mut forces_balance, mut moments_balance) = (true, true);
    for response in solution.responses().filter(is_shown) {
        let (sums, tolerance) = (response.equilibrium(), Tolerance::of(response));
        let both: [f64; 6] = std::array::from_fn(|at| sums.loads[at] + sums.reactions[at]);
        for direction in directions.iter().filter(|d| tolerance.component(both, *d) != 0.0) {
            if direction.is_rotation() { moments_balance = false } else { forces_balance = false }
        }
        for (name, label, sum) in [
            (response.name(), "loads", sums.loads),
            ("", "reactions", sums.reactions),
            ("", "both", both),
        ] {
            let mut cells = if names_cases { vec![name.to_owned()] } else { Vec::new() };
            cells.push(label.to_owned());
            cells.extend(directions.iter().map(|d| number(tolerance.component(sum, d), 0.0)));
            table.row(cells);
        }
    }
    section("Equilibrium, with moments about the origin", &table, out)?;
    let verdict = if !forces_balance {
        "Loads and reactions differ by the amounts above."
    } else if !moments_balance {
        "The forces balance. The moments do not: a constraint or a `dof` spring between nodes that lie\n  apart can carry a couple that no support balances."
    } else {
        "Loads and reactions balance."
    };
    if model.elements().any(|element| element.is_grounded()) {
        writeln!(out, "  The reactions include what the ground carries between the nodes.")?;
    }
    if solution.is_second_order() {
        writeln!(out, "  In second order, moments are taken in the deformed position.")?;
    } else {
        writeln!(out, "  In first order, moments are taken in the undeformed position.")?;
    }
    if solution.spectra().next().is_some() {
        writeln!(
            out,
            "  These are the static loads alone: the peaks under a spectrum do not balance."
        )?;
    }
    writeln!(out, "  {verdict}")
}
