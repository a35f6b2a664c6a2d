//! Solves symmetric equations exactly, by Gaussian elimination.

use super::Sum;
use crate::algebra::Formula;

/// Solves K·x = f in the rows and columns of the `unknowns`, for each of the `loads`, which become the
/// solutions. Their other entries become zero, as does an unknown that nothing stiffens.
pub(super) fn solve(matrix: &[Sum], unknowns: &[usize], loads: &mut [Vec<Formula>]) {
    let within = |row: &Sum| -> Sum {
        row.iter()
            .filter(|(at, _)| unknowns.contains(at))
            .map(|(at, it)| (at, it.clone()))
            .collect()
    };
    let mut rows: Vec<Sum> = matrix.iter().map(within).collect();
    let (mut left, mut pivots) = (unknowns.to_vec(), Vec::new());
    // The row with the fewest entries makes the least fill, and the shortest pivot the shortest formulas.
    let cost = |row: &Sum, at: usize| Some(((row.iter().len(), row.get(at)?.size()), at));
    while let Some((_, pivot)) = left.iter().filter_map(|at| cost(&rows[*at], *at)).min() {
        left.retain(|at| *at != pivot);
        let mut row = std::mem::take(&mut rows[pivot]);
        let Some(reciprocal) = row.remove(pivot).map(|entry| entry.reciprocal()) else { continue };
        for (other, entry) in row.iter() {
            let multiplier = -(entry * &reciprocal);
            rows[other].remove(pivot);
            // The lower triangle mirrors the upper.
            for (column, own) in row.iter().filter(|(column, _)| *column >= other) {
                let change = own * &multiplier;
                if column != other {
                    rows[column].add(other, change.clone());
                }
                rows[other].add(column, change);
            }
            for load in loads.iter_mut() {
                load[other] = &load[other] + &load[pivot] * &multiplier;
            }
        }
        pivots.push((pivot, row, reciprocal));
    }
    for load in loads {
        let mut solution = vec![load[0].algebra().zero(); load.len()];
        for (pivot, row, reciprocal) in pivots.iter().rev() {
            solution[*pivot] = (&load[*pivot] - row.of(&solution)) * reciprocal;
        }
        *load = solution;
    }
}
