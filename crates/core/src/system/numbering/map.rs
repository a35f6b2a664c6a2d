//! A sparse linear map, with a row for each direction of each node.

use crate::Model;

/// A sum whose terms cancel to this fraction of their sizes is zero.
const CANCELLED: f64 = 1e-12;

/// One term of a sum: a factor times a coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Share {
    pub coordinate: u32,
    pub factor: f64,
}

impl Share {
    #[inline]
    pub fn index(self) -> usize {
        self.coordinate as usize
    }

    pub(super) fn times(self, factor: f64) -> Self {
        Self { factor: factor * self.factor, ..self }
    }
}

/// A linear combination of coordinates.
pub(super) type Sum = Vec<Share>;

/// Sorts the terms, adds those of one coordinate together, and drops any that cancel.
pub(super) fn collected(mut sum: Sum) -> Sum {
    sum.sort_by_key(|share| share.coordinate);
    let total = |alike: &[Share]| {
        let factor: f64 = alike.iter().map(|share| share.factor).sum();
        let size: f64 = alike.iter().map(|share| share.factor.abs()).sum();
        (factor.abs() > CANCELLED * size).then_some(Share { factor, ..alike[0] })
    };
    sum.chunk_by(|a, b| a.coordinate == b.coordinate).filter_map(total).collect()
}

/// `sum`, with each coordinate that has a `replacement` replaced by it.
pub(super) fn substituted<'r>(sum: &[Share], replacement: impl Fn(u32) -> Option<&'r Sum>) -> Sum {
    let mut result = Sum::new();
    for &share in sum {
        match replacement(share.coordinate) {
            Some(inner) => result.extend(inner.iter().map(|inner| inner.times(share.factor))),
            None => result.push(share),
        }
    }
    collected(result)
}

/// The matrix C, by compressed rows.
pub(super) struct Map {
    row_starts: Vec<u32>,
    shares: Vec<Share>,
}

impl Map {
    fn with_capacity(rows: usize) -> Self {
        let mut row_starts = Vec::with_capacity(rows + 1);
        row_starts.push(0);
        Self { row_starts, shares: Vec::with_capacity(rows) }
    }

    fn push_row(&mut self, shares: impl IntoIterator<Item = Share>) {
        self.shares.extend(shares);
        self.row_starts.push(self.shares.len() as u32);
    }

    /// Global directions in terms of the directions in each support's axes.
    pub fn of_support_axes(model: &Model) -> Self {
        let mut map = Self::with_capacity(model.dof_count());
        for node in model.nodes() {
            let dofs = node.dofs().map(|dof| dof as u32).zip(node.directions().iter());
            let skew_support = node.support().filter(|support| support.axes.is_some());
            for (own, global) in dofs.clone() {
                let Some(support) = skew_support else {
                    map.push_row([Share { coordinate: own, factor: 1.0 }]);
                    continue;
                };
                let cosines = dofs.clone().map(|(coordinate, local)| Share {
                    coordinate,
                    factor: support.along(local)[global.index()],
                });
                map.push_row(cosines.filter(|share| share.factor != 0.0));
            }
        }
        map
    }

    fn row_count(&self) -> usize {
        self.row_starts.len() - 1
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[Share] {
        &self.shares[self.row_starts[row] as usize..self.row_starts[row + 1] as usize]
    }

    pub fn shares_mut(&mut self) -> &mut [Share] {
        &mut self.shares
    }

    /// Replaces each row for which `rewrite` gives a new one.
    pub fn rewrite(&mut self, mut rewrite: impl FnMut(usize, &[Share]) -> Option<Sum>) {
        let mut map = Self::with_capacity(self.row_count());
        for row in 0..self.row_count() {
            match rewrite(row, self.row(row)) {
                Some(sum) => map.push_row(sum),
                None => map.push_row(self.row(row).iter().copied()),
            }
        }
        *self = map;
    }

    /// Replaces each coordinate that has a `replacement`.
    pub fn substitute<'r>(&mut self, replacement: impl Fn(u32) -> Option<&'r Sum>) {
        self.rewrite(|_, row| {
            let changes = row.iter().any(|share| replacement(share.coordinate).is_some());
            changes.then(|| substituted(row, &replacement))
        });
    }

    /// C·x, where `x` is zero beyond its end.
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut u = gusset_solver::memory::zeroed(self.row_count());
        for (row, sum) in u.iter_mut().enumerate() {
            for share in self.row(row) {
                *sum += share.factor * x.get(share.index()).unwrap_or(&0.0);
            }
        }
        u
    }

    /// Cᵀ·f, where C has this many `columns`.
    pub fn transposed_times(&self, forces: &[f64], columns: usize) -> Vec<f64> {
        let mut sums = gusset_solver::memory::zeroed(columns);
        for (row, force) in forces.iter().enumerate() {
            self.row(row).iter().for_each(|share| sums[share.index()] += share.factor * force);
        }
        sums
    }
}
