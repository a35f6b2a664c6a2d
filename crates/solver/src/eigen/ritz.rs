//! Rayleigh–Ritz on a growing subspace, keeping track of which pairs have converged.

use faer::{Mat, MatRef};

use super::small::{Spectrum, columns_of, congruence, product};

/// A converged vector is still the same one if it turns by less than this angle.
const DISTURBED: f64 = 1e-5;

/// Values this close, relative to their size, may be taken in either order.
const TIE: f64 = 1e-7;

/// A residual is an estimate, which may be low by this factor.
const UNDERESTIMATE: f64 = 10.0;

/// What is known of a Ritz pair's accuracy.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    /// The energy norm of its last correction, relative to the vector's.
    pub residual: f64,
    /// The relative change in θ that rounding the matrices can make.
    pub noise: f64,
    pub is_converged: bool,
}

impl Accuracy {
    const UNKNOWN: Self = Self { residual: f64::INFINITY, noise: 0.0, is_converged: false };
}

pub(super) struct Ritz {
    /// The Ritz values θ, and the coordinates of their vectors in the basis.
    pub spectrum: Spectrum,
    /// That of each leading pair, of which there are a block.
    pub accuracies: Vec<Accuracy>,
}

impl Ritz {
    pub fn none(block: usize) -> Self {
        let spectrum = Spectrum { values: Vec::new(), vectors: Mat::new() };
        Self { spectrum, accuracies: vec![Accuracy::UNKNOWN; block] }
    }

    /// The pairs of a `projection` onto a basis that starts with the present one.
    ///
    /// In a cluster, converged vectors would be mixed with the others at every step, and never
    /// settle. So if that would happen, they are locked as they are.
    pub fn next(&self, projection: MatRef<f64>) -> Self {
        let next = self.followed_into(Spectrum::graded(projection, self.accuracies.len()));
        if next.converged().len() >= self.converged().len() {
            return next;
        }
        self.locked(projection).unwrap_or(next)
    }

    /// Has every pair checked again, which also frees any that are locked.
    pub fn reopen(&mut self) {
        self.accuracies.iter_mut().for_each(|accuracy| accuracy.is_converged = false);
    }

    fn converged(&self) -> Vec<usize> {
        let leading = self.accuracies.len().min(self.spectrum.values.len());
        (0..leading).filter(|&i| self.accuracies[i].is_converged).collect()
    }

    /// A vector of the new `spectrum` has converged if it lies in the span of those that had.
    fn followed_into(&self, spectrum: Spectrum) -> Self {
        let converged = self.converged();
        let old = columns_of(self.spectrum.vectors.as_ref(), &converged);
        let leading = self.accuracies.len().min(spectrum.values.len());
        let cosines =
            product(old.transpose(), spectrum.vectors.submatrix(0, 0, old.nrows(), leading));
        let mut accuracies = vec![Accuracy::UNKNOWN; self.accuracies.len()];
        for i in 0..leading {
            let (mut share, mut residual, mut noise) = (0.0, 0.0, 0.0);
            for (row, &j) in converged.iter().enumerate() {
                let weight = cosines[(row, i)].powi(2);
                share += weight;
                residual += weight * self.accuracies[j].residual;
                noise += weight * self.accuracies[j].noise;
            }
            let angle = (UNDERESTIMATE * residual).clamp(DISTURBED, 0.5);
            accuracies[i] = if 1.0 - share <= angle * angle {
                Accuracy { residual, noise, is_converged: true }
            } else {
                Accuracy { is_converged: false, ..self.accuracies[i] }
            };
        }
        Self { spectrum, accuracies }
    }

    /// The converged pairs, and the Ritz pairs of the rest of the subspace. `None` means that the
    /// rest shows one of them not to have converged after all.
    fn locked(&self, projection: MatRef<f64>) -> Option<Self> {
        let (old, len, block) = (&self.spectrum.vectors, projection.nrows(), self.accuracies.len());
        let padded = |i: usize, j: usize| {
            if i.max(j) < old.nrows() { old[(i, j)] } else { f64::from(i == j) }
        };
        let basis = Mat::from_fn(len, len, padded);
        let locked = self.converged();
        let others: Vec<usize> = (0..len).filter(|i| !locked.contains(i)).collect();
        let rest_basis = columns_of(basis.as_ref(), &others);
        let rest = Spectrum::graded(congruence(projection, rest_basis.as_ref()).as_ref(), block);
        let rest_vectors = product(rest_basis.as_ref(), rest.vectors.as_ref());
        let locked_vectors = columns_of(basis.as_ref(), &locked);
        let couplings =
            product(rest_basis.transpose(), product(projection, locked_vectors.as_ref()).as_ref());

        struct Pair<'a> {
            /// What it is sorted by, which settles a tie in favour of a converged pair.
            rank: f64,
            value: f64,
            vector: &'a [f64],
            accuracy: Accuracy,
        }
        let mut pairs = Vec::new();
        for (j, &i) in locked.iter().enumerate() {
            let (value, accuracy) = (self.spectrum.values[i], self.accuracies[i]);
            let tie = TIE.max(accuracy.noise) * value;
            if couplings.col(j).norm_l2()
                > UNDERESTIMATE * tie.max(accuracy.residual.min(DISTURBED) * value)
            {
                return None;
            }
            pairs.push(Pair { rank: value + tie, value, vector: basis.col_as_slice(i), accuracy });
        }
        for (j, &value) in rest.values.iter().enumerate() {
            let accuracy = *self.accuracies.get(others[j]).unwrap_or(&Accuracy::UNKNOWN);
            pairs.push(Pair { rank: value, value, vector: rest_vectors.col_as_slice(j), accuracy });
        }
        pairs.sort_by(|a, b| b.rank.total_cmp(&a.rank));
        let accuracy = |i: usize| pairs.get(i).map_or(Accuracy::UNKNOWN, |pair| pair.accuracy);
        let spectrum = Spectrum {
            values: pairs.iter().map(|pair| pair.value).collect(),
            vectors: Mat::from_fn(len, len, |i, j| pairs[j].vector[i]),
        };
        Some(Self { spectrum, accuracies: (0..block).map(accuracy).collect() })
    }
}
