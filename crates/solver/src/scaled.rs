//! The matrix scaled to a unit diagonal, read a block at a time.

use crate::Matrix;
use crate::graph::Graph;

/// S·K·S, where S holds the `scales`. Its blocks can be read from either triangle.
#[derive(Clone, Copy)]
pub(crate) struct ScaledMatrix<'a> {
    pub graph: &'a Graph,
    pub matrix: &'a Matrix,
    pub scales: &'a [f64],
}

impl ScaledMatrix<'_> {
    /// Calls `visit(i, j, value)` for each entry of a diagonal block with `i <= j`.
    #[inline(always)]
    pub fn visit_diagonal_block(&self, node: usize, mut visit: impl FnMut(usize, usize, f64)) {
        let unknowns = self.graph.unknowns(node);
        let scales = &self.scales[unknowns.clone()];
        for (i, row) in unknowns.enumerate() {
            let values = &self.matrix.data()[self.matrix.indptr().index(row)..];
            for j in i..scales.len() {
                visit(i, j, values[j - i] * scales[i] * scales[j]);
            }
        }
    }

    /// Calls `visit(i, j, value)` for each entry that couples unknown `i` of `node` to unknown
    /// `j` of its neighbour along `link`.
    #[inline(always)]
    pub fn visit_coupling_block(
        &self,
        node: usize,
        link: usize,
        mut visit: impl FnMut(usize, usize, f64),
    ) {
        let other = self.graph.links.items[link] as usize;
        // The block is stored in the rows of the earlier node.
        let rows = self.graph.unknowns(node.min(other));
        let column_scales = &self.scales[self.graph.unknowns(node.max(other))];
        for (i, row) in rows.enumerate() {
            let row_end = self.matrix.indptr().index(row + 1);
            let start = row_end - self.graph.distances_from_row_end[link] as usize;
            let values = &self.matrix.data()[start..];
            for (j, (value, column_scale)) in values.iter().zip(column_scales).enumerate() {
                let (i, j) = if node < other { (i, j) } else { (j, i) };
                visit(i, j, value * self.scales[row] * column_scale);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_coupling_reads_as_its_transpose_from_the_other_node() {
        let example = Example::from_links(&[2, 3, 1], &[(0, 1), (0, 2)]);
        let (graph, scales) = (example.graph(), [1.0, 2.0, 3.0, 5.0, 7.0, 11.0]);
        let scaled = ScaledMatrix { graph: &graph, matrix: &example.matrix, scales: &scales };
        let (mut upper, mut lower) = ([[0.0; 3]; 2], [[0.0; 2]; 3]);
        scaled.visit_coupling_block(0, graph.links.starts[0], |i, j, value| upper[i][j] = value);
        scaled.visit_coupling_block(1, graph.links.starts[1], |i, j, value| lower[i][j] = value);
        for i in 0..2 {
            for j in 0..3 {
                let expected = scales[i] * Example::entry(i, 2 + j) * scales[2 + j];
                assert_eq!((upper[i][j], lower[j][i]), (expected, expected));
            }
        }
    }
}
