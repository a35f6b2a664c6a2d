//! Small systems for the unit tests.

use crate::graph::Graph;
use crate::lists::offsets;
use crate::{Matrix, Problem};

pub(crate) struct Example {
    pub matrix: Matrix,
    pub blocks: Vec<u32>,
    pub points: Vec<[f64; 3]>,
}

impl Example {
    /// Nodes of these sizes, all at one point, coupled along `links`. Entry (i, j) of the upper
    /// triangle is [`Example::entry`].
    pub fn from_links(sizes: &[usize], links: &[(usize, usize)]) -> Self {
        let firsts = offsets(sizes.iter().copied());
        let unknowns = |node: usize| firsts[node]..firsts[node + 1];
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for a in 0..sizes.len() {
            let coupled = |&b: &usize| b == a || links.contains(&(a, b)) || links.contains(&(b, a));
            let row: Vec<usize> = (a..sizes.len()).filter(coupled).flat_map(unknowns).collect();
            for i in unknowns(a) {
                for &j in row.iter().filter(|&&j| j >= i) {
                    columns.push(j as u32);
                    values.push(Self::entry(i, j));
                }
                starts.push(columns.len());
            }
        }
        let n = firsts[sizes.len()];
        Self {
            matrix: Matrix::new((n, n), starts, columns, values),
            blocks: firsts.iter().map(|&first| first as u32).collect(),
            points: vec![[0.0; 3]; sizes.len()],
        }
    }

    /// A plane grid of nodes with one unknown each. Node `x·depth + y` is at (x, y).
    pub fn grid(length: usize, depth: usize) -> Self {
        let count = length * depth;
        let along = (depth..count).map(|node| (node - depth, node));
        let across = (0..count).filter(|node| node % depth > 0).map(|node| (node - 1, node));
        let links: Vec<_> = along.chain(across).collect();
        let point = |node: usize| [(node / depth) as f64, (node % depth) as f64, 0.0];
        Self {
            points: (0..count).map(point).collect(),
            ..Self::from_links(&vec![1; count], &links)
        }
    }

    /// A value that shows where it came from.
    pub fn entry(i: usize, j: usize) -> f64 {
        (100 * (i + 1) + j + 1) as f64
    }

    pub fn problem(&self) -> Problem<'_> {
        let Self { matrix, blocks, points } = self;
        let (modes, progress) = (&|_| [0.0; 6], &|_, _| {});
        Problem { matrix, blocks, points, modes, right_hand_sides: 1, progress }
    }

    pub fn graph(&self) -> Graph {
        Graph::new(&self.matrix, &self.blocks).unwrap()
    }
}
