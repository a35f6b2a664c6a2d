//! The equilibrium check.

use gusset_core::{Dimension, Direction, Response, Solution, vector};

use super::Listing;
use crate::display::{Shown, Table};

/// A brief check lists no more loads than this.
const MOST_IN_BRIEF: usize = 20;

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

/// How much of the check to list. Its verdict always speaks for every response that it is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Balance {
    /// The loads, the reactions and their sum, under each response.
    Full,
    /// The loads of each case, and all three sums only where they do not balance.
    Brief,
}

impl Balance {
    /// The check on some `responses` of a `solution`.
    pub fn of(self, solution: &Solution<'_>, responses: &[Response<'_>]) -> Listing {
        let (model, has_cases) = (solution.model(), solution.cases().len() > 0);
        let directions = model.space().directions();
        let unit = |direction: Direction| Shown::of(direction.force_dimension(), model);
        let names_loads = !crate::write::view::has_one_response(solution);
        let noun = if has_cases { "case" } else { "combination" };
        let table = if names_loads { Table::default().text(noun) } else { Table::default() };
        let mut table = directions
            .iter()
            .fold(table.text("sum of"), |it, d| it.number(unit(d).heading(d.force_name())));
        let (mut forces_balance, mut moments_balance, mut listed) = (true, true, 0);
        for &response in responses {
            let (sums, tolerance) = (response.equilibrium(), Tolerance::of(response));
            let both: [f64; 6] = std::array::from_fn(|at| sums.loads[at] + sums.reactions[at]);
            let unbalanced = directions.iter().filter(|d| tolerance.component(both, *d) != 0.0);
            forces_balance &= unbalanced.clone().all(Direction::is_rotation);
            moments_balance &= !unbalanced.clone().any(Direction::is_rotation);
            let rows = [
                (response.name(), "loads", sums.loads),
                ("", "reactions", sums.reactions),
                ("", "both", both),
            ];
            // A combination is as sound as the cases that it adds up.
            let is_sum = response.is_combination() && has_cases;
            let count = match self {
                Self::Brief
                    if is_sum || listed >= MOST_IN_BRIEF && unbalanced.clone().count() == 0 =>
                {
                    0
                }
                Self::Brief if unbalanced.count() == 0 => 1,
                _ => rows.len(),
            };
            listed += count.min(1);
            for (name, label, sum) in &rows[..count] {
                let labels =
                    names_loads.then_some(*name).into_iter().chain([*label]).map(str::to_owned);
                let values =
                    directions.iter().map(|d| unit(d).number(tolerance.component(*sum, d)));
                table.row(labels.chain(values));
            }
        }
        let verdict = if !forces_balance {
            "Loads and reactions differ by the amounts above."
        } else if !moments_balance {
            "The forces balance. The moments do not: a constraint or a `dof` spring between nodes that lie apart can carry a couple that no support balances."
        } else {
            "Loads and reactions balance."
        };
        let position = if solution.is_second_order() {
            "In second order, moments are taken in the deformed position."
        } else {
            "In first order, moments are taken in the undeformed position."
        };
        Listing::new("Equilibrium, with moments about the origin", table)
            .noting(
                model.elements().any(|element| element.is_grounded()),
                "The reactions include what the ground carries between the nodes.",
            )
            .noting(true, position)
            .noting(
                solution.spectra().next().is_some(),
                "These are the static loads alone: the peaks under a spectrum do not balance.",
            )
            .noting(true, verdict)
    }
}
