//! A sparse linear map, a row for each direction of each node.

use crate::Model;

/// A sum of coordinates, each with its factor.
pub(super) type Terms = Vec<(u32, f64)>;

/// Sorts terms, adds those of one coordinate together, and drops any that cancel to round-off.
pub(super) fn merged(mut terms: Terms) -> Terms {
    terms.sort_by_key(|term| term.0);
    let sums = terms.chunk_by(|a, b| a.0 == b.0).filter_map(|alike| {
        let sum: f64 = alike.iter().map(|term| term.1).sum();
        (sum.abs() > 1e-12 * alike.iter().map(|term| term.1.abs()).sum::<f64>())
            .then_some((alike[0].0, sum))
    });
    sums.collect()
}

/// `terms`, with each coordinate that has a `replacement` replaced by it.
pub(super) fn substituted<'r>(
    terms: &[(u32, f64)],
    replacement: impl Fn(u32) -> Option<&'r Terms>,
) -> Terms {
    let mut result = Terms::new();
    for &(index, factor) in terms {
        match replacement(index) {
            Some(inner) => result.extend(inner.iter().map(|term| (term.0, factor * term.1))),
            None => result.push((index, factor)),
        }
    }
    merged(result)
}

pub(super) struct Map {
    starts: Vec<u32>,
    terms: Terms,
}

impl Map {
    fn with_capacity(rows: usize) -> Self {
        let mut starts = Vec::with_capacity(rows + 1);
        starts.push(0);
        Self { starts, terms: Terms::with_capacity(rows) }
    }

    fn push_row(&mut self, terms: impl IntoIterator<Item = (u32, f64)>) {
        self.terms.extend(terms);
        self.starts.push(self.terms.len() as u32);
    }

    /// Global directions in terms of the directions in each support's axes.
    pub fn of_support_axes(model: &Model) -> Self {
        let mut map = Self::with_capacity(model.dof_count());
        for node in model.nodes() {
            let slots = node.dofs().map(|slot| slot as u32).zip(node.directions().iter());
            for (own, global) in slots.clone() {
                match node.support().filter(|support| support.axes.is_some()) {
                    Some(support) => {
                        let parts = slots
                            .clone()
                            .map(|(slot, local)| (slot, support.along(local)[global.index()]));
                        map.push_row(parts.filter(|term| term.1 != 0.0));
                    }
                    None => map.push_row([(own, 1.0)]),
                }
            }
        }
        map
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[(u32, f64)] {
        &self.terms[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    pub fn terms_mut(&mut self) -> &mut [(u32, f64)] {
        &mut self.terms
    }

    /// Replaces each row for which `rewrite` gives a new one.
    pub fn rewrite(&mut self, mut rewrite: impl FnMut(usize, &[(u32, f64)]) -> Option<Terms>) {
        let mut map = Self::with_capacity(self.rows());
        for row in 0..self.rows() {
            match rewrite(row, self.row(row)) {
                Some(terms) => map.push_row(terms),
                None => map.push_row(self.row(row).iter().copied()),
            }
        }
        *self = map;
    }

    /// Replaces each coordinate that has a `replacement`.
    pub fn substitute<'r>(&mut self, replacement: impl Fn(u32) -> Option<&'r Terms>) {
        self.rewrite(|_, terms| {
            terms
                .iter()
                .any(|term| replacement(term.0).is_some())
                .then(|| substituted(terms, &replacement))
        });
    }

    /// Its product with `x`, which is zero beyond its end.
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut u = gusset_solver::memory::zeroed(self.rows());
        for (row, sum) in u.iter_mut().enumerate() {
            for &(index, factor) in self.row(row) {
                *sum += factor * x.get(index as usize).unwrap_or(&0.0);
            }
        }
        u
    }

    pub fn transposed_times(&self, forces: &[f64], columns: usize) -> Vec<f64> {
        let mut sums = gusset_solver::memory::zeroed(columns);
        for (row, force) in forces.iter().enumerate() {
            self.row(row)
                .iter()
                .for_each(|&(index, factor)| sums[index as usize] += factor * force);
        }
        sums
    }
}
