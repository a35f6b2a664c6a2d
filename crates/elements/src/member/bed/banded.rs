//! Gaussian elimination with row exchanges, on a band matrix that is not symmetric.

use std::ops::{Index, IndexMut, Range};

/// A square matrix whose entries lie near its diagonal.
#[derive(Clone, Debug)]
pub(super) struct Banded {
    size: usize,
    /// How many diagonals it stores below the main one, and above it.
    below: usize,
    above: usize,
    entries: Vec<f64>,
}

/// A matrix with its factors.
#[derive(Debug)]
pub(super) struct Factorised {
    matrix: Banded,
    /// U, with the multipliers of each step below the diagonal.
    factors: Banded,
    /// The row that each step exchanged with its own.
    pivots: Vec<usize>,
}

impl Banded {
    /// Zeros, with room for entries this far `below` and `above` the diagonal.
    pub fn zeros(size: usize, below: usize, above: usize) -> Self {
        // Exchanging rows widens the upper band by the lower.
        let above = above + below;
        Self { size, below, above, entries: vec![0.0; size * (below + 1 + above)] }
    }

    fn position(&self, row: usize, column: usize) -> usize {
        row * (self.below + 1 + self.above) + (self.below + column - row)
    }

    fn rows_below(&self, diagonal: usize) -> Range<usize> {
        diagonal + 1..self.size.min(diagonal + 1 + self.below)
    }

    fn columns(&self, row: usize) -> Range<usize> {
        row.saturating_sub(self.below)..self.size.min(row + 1 + self.above)
    }

    /// If it is singular, its solutions are not finite.
    pub fn factorised(self) -> Factorised {
        let (mut factors, mut pivots) = (self.clone(), Vec::with_capacity(self.size));
        for step in 0..self.size {
            let size_in = |row: usize| factors[(row, step)].abs();
            let larger = |best, row| if size_in(row) > size_in(best) { row } else { best };
            let pivot = self.rows_below(step).fold(step, larger);
            let last = self.columns(step).end;
            for column in step..last {
                factors.entries.swap(self.position(step, column), self.position(pivot, column));
            }
            for row in self.rows_below(step) {
                let multiplier = factors[(row, step)] / factors[(step, step)];
                factors[(row, step)] = multiplier;
                for column in step + 1..last {
                    factors[(row, column)] -= multiplier * factors[(step, column)];
                }
            }
            pivots.push(pivot);
        }
        Factorised { matrix: self, factors, pivots }
    }
}

impl Factorised {
    /// One step of refinement makes each unknown as accurate as the entries allow, however much smaller
    /// it is than the others (Skeel).
    pub fn solve(&self, right: &[f64]) -> Vec<f64> {
        let (matrix, first) = (&self.matrix, self.substitute(right.to_vec()));
        let residual = |row: usize| {
            let take = |rest, column: usize| (-matrix[(row, column)]).mul_add(first[column], rest);
            matrix.columns(row).fold(right[row], take)
        };
        let correction = self.substitute((0..matrix.size).map(residual).collect());
        first.iter().zip(correction).map(|(value, change)| value + change).collect()
    }

    fn substitute(&self, mut x: Vec<f64>) -> Vec<f64> {
        let factors = &self.factors;
        for (step, pivot) in self.pivots.iter().enumerate() {
            x.swap(step, *pivot);
            for row in factors.rows_below(step) {
                x[row] -= factors[(row, step)] * x[step];
            }
        }
        for row in (0..factors.size).rev() {
            let later = row + 1..factors.columns(row).end;
            let known: f64 = later.map(|column| factors[(row, column)] * x[column]).sum();
            x[row] = (x[row] - known) / factors[(row, row)];
        }
        x
    }
}

impl Index<(usize, usize)> for Banded {
    type Output = f64;
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.entries[self.position(row, column)]
    }
}

impl IndexMut<(usize, usize)> for Banded {
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        let position = self.position(row, column);
        &mut self.entries[position]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solves_a_system_with_zeros_on_its_diagonal() {
        let mut matrix = Banded::zeros(4, 1, 1);
        for row in 0..3 {
            (matrix[(row, row + 1)], matrix[(row + 1, row)]) = (1.0, 2.0);
        }
        assert_eq!(matrix.factorised().solve(&[2.0, 5.0, 8.0, 6.0]), [1.0, 2.0, 3.0, 4.0]);
    }
}
