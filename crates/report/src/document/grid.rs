//! A matrix as it is printed: labelled, partitioned and with a common factor pulled out.

use std::ops::Range;

use gusset_core::Matrix;

use super::{Block, Part, formula};
use crate::scales::largest;
use crate::words;

/// The most columns and rows that fit on a page.
const PAGE: (usize, usize) = (12, 42);

#[derive(Clone, Default)]
pub(crate) struct Grid {
    /// The power of ten in front.
    pub power: i32,
    /// The formula in front, in place of that.
    pub common: Option<String>,
    /// Formulas, row by row.
    pub cells: Vec<Vec<String>>,
    /// ASCII labels of our own: one for each row, or none.
    pub row_labels: Vec<String>,
    pub column_labels: Vec<String>,
    /// The row and the column before which the partition is ruled; 0 for none.
    pub rules: [usize; 2],
}

/// The multiple of 3 that leaves the fewest zeros to write.
fn common_power(values: impl Iterator<Item = f64> + Clone) -> i32 {
    let most = largest(values.clone());
    if !most.is_normal() || (0.1..1e4).contains(&most) {
        return 0;
    }
    let least = values.map(f64::abs).filter(|value| *value > 0.0).fold(most, f64::min);
    let power = 3 * (most.log10() / 3.0).floor() as i32;
    if least / 10f64.powi(power) < 0.01 { power - 3 } else { power }
}

impl Grid {
    /// Some rows and columns of a matrix.
    pub fn part(matrix: &Matrix, rows: Range<usize>, columns: Range<usize>) -> Self {
        let rows = rows.map(|row| &matrix.row(row)[columns.clone()]);
        Self::of_rows(rows)
    }

    pub fn new(matrix: &Matrix) -> Self {
        Self::part(matrix, 0..matrix.rows(), 0..matrix.columns())
    }

    pub fn column(values: &[f64]) -> Self {
        Self::of_rows(values.chunks(1))
    }

    fn of_rows<'v>(rows: impl Iterator<Item = &'v [f64]> + Clone) -> Self {
        let power = common_power(rows.clone().flatten().copied());
        let cell = |value: &f64| words::number(value / 10f64.powi(power));
        let cells = rows.map(|row| row.iter().map(cell).collect()).collect();
        Self { power, cells, ..Self::default() }
    }

    /// A column of symbols.
    pub fn symbols(symbols: impl Iterator<Item = String>) -> Self {
        Self { cells: symbols.map(|symbol| vec![symbol]).collect(), ..Self::default() }
    }

    #[must_use]
    pub fn labelled(self, rows: &[String], columns: &[String]) -> Self {
        Self { row_labels: rows.to_vec(), column_labels: columns.to_vec(), ..self }
    }

    pub fn columns(&self) -> usize {
        self.cells.first().map_or(0, Vec::len)
    }

    /// The factor in front as a formula; empty if there is none.
    pub fn factor(&self) -> String {
        match (&self.common, self.power) {
            (Some(common), _) => format!("{common} ×"),
            (None, 0) => String::new(),
            (None, power) => format!("10{} ×", formula::superscript(power)),
        }
    }

    pub fn is_ruled_above(&self, row: usize) -> bool {
        row > 0 && row == self.rules[0]
    }

    pub fn is_ruled_before(&self, column: usize) -> bool {
        column > 0 && column == self.rules[1]
    }

    /// The equation `name = matrix`. A labelled matrix that is too large for a page comes in
    /// tiles, without those that hold only zeros.
    pub fn named(self, name: &str) -> Vec<Block> {
        let equation =
            |name: String, grid| Block::Equation(vec![Part::Formula(name), Part::Matrix(grid)]);
        if self.columns() <= PAGE.0 && self.cells.len() <= PAGE.1 {
            return vec![equation(format!("{name} ="), self)];
        }
        let ranges = |count: usize, most: usize| {
            let step = count.div_ceil(count.div_ceil(most));
            (0..count).step_by(step).map(move |start| start..count.min(start + step))
        };
        let mut blocks = vec![super::prose(
            "This matrix is printed in parts. The labels place each one, and any part that is not \
             shown holds only zeros.",
        )];
        for columns in ranges(self.columns(), PAGE.0) {
            for rows in ranges(self.cells.len(), PAGE.1) {
                let tile = self.tile(rows, columns.clone());
                if tile.cells.iter().flatten().any(|cell| cell != "0") {
                    blocks.push(equation(format!("{name}:"), tile));
                }
            }
        }
        blocks
    }

    fn tile(&self, rows: Range<usize>, columns: Range<usize>) -> Self {
        let rule = |rule: usize, range: &Range<usize>| {
            if range.contains(&rule) { rule - range.start } else { 0 }
        };
        Self {
            power: self.power,
            common: self.common.clone(),
            cells: self.cells[rows.clone()].iter().map(|r| r[columns.clone()].to_vec()).collect(),
            rules: [rule(self.rules[0], &rows), rule(self.rules[1], &columns)],
            row_labels: self.row_labels.get(rows).unwrap_or_default().to_vec(),
            column_labels: self.column_labels.get(columns).unwrap_or_default().to_vec(),
        }
    }
}
