//! The equilibrium check, which ends the text.

use std::io::{self, Write};

use gusset_core::{Direction, Response, Solution, vector};

use super::section;
use crate::display::{Table, heading, number};

/// The size below which a sum of forces, and a sum of moments about the origin, is round-off.
fn tolerance(response: Response<'_>) -> [f64; 2] {
    let model = response.solution().model();
    let reach =
        model.nodes().map(|node| vector::norm(node.position())).fold(model.size(), f64::max);
    // The errors at the nodes add up at random.
    let force =
        response.round_off(Direction::Ux.force_dimension()) * (model.nodes().len() as f64).sqrt();
    [force, force * reach]
}

pub(super) fn write(solution: &Solution<'_>, out: &mut dyn Write) -> io::Result<()> {
    let model = solution.model();
    let (directions, is_alone) =
        (model.space().directions(), solution.responses().nth(1).is_none());
    let table =
        if is_alone { Table::default() } else { Table::default().text("case") }.text("sum of");
    let mut table = directions
        .iter()
        .fold(table, |table, d| table.number(heading(d.force_name(), d.force_dimension(), model)));
    let mut unbalanced = [false; 2];
    for response in solution.responses() {
        let (sums, tolerance) = (response.equilibrium(), tolerance(response));
        let both: [f64; 6] = std::array::from_fn(|at| sums.loads[at] + sums.reactions[at]);
        let cleaned = |values: [f64; 6], d: Direction| {
            Some(values[d.index()])
                .filter(|value| value.abs() > tolerance[usize::from(d.is_rotation())])
        };
        directions
            .iter()
            .for_each(|d| unbalanced[usize::from(d.is_rotation())] |= cleaned(both, d).is_some());
        for (at, (label, values)) in
            [("loads", sums.loads), ("reactions", sums.reactions), ("both", both)]
                .into_iter()
                .enumerate()
        {
            let name = (!is_alone).then(|| if at == 0 { response.name() } else { "" });
            let cells = directions
                .iter()
                .map(|direction| number(cleaned(values, direction).unwrap_or(0.0), 0.0));
            table.row(name.into_iter().chain([label]).map(str::to_owned).chain(cells));
        }
    }
    section("Equilibrium, with moments about the origin", &table, out)?;
    let verdict = match unbalanced {
        [false, false] => "Loads and reactions balance.",
        [false, true] => {
            "The forces balance. The moments do not: a constraint or a `dof` spring between nodes that lie\n  apart can carry a couple that no support balances."
        }
        [true, _] => "Loads and reactions differ by the amounts above.",
    };
    writeln!(out, "  {verdict}")
}
