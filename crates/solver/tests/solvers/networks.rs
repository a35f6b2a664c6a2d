//! Pencils of springs and masses, and their dense solution by Jacobi's method.

use std::collections::BTreeMap;

use gusset_solver::eigen::{self, Eigenpairs, Interior, Outcome, Pencil, Request};
use gusset_solver::{Matrix, Method, Problem};

use crate::METHODS;

/// A pencil with one unknown at each node.
#[derive(Default)]
pub struct Network {
    pub n: usize,
    pub stiffness: BTreeMap<(usize, usize), f64>,
    pub other: BTreeMap<(usize, usize), f64>,
    pub interior: Vec<InteriorMode>,
}

pub struct InteriorMode {
    pub diagonal: f64,
    pub columns: Vec<u32>,
    pub couplings: Vec<f64>,
}

/// Adds a spring from node `i` to node `j`, or to the ground.
pub fn add_spring(matrix: &mut BTreeMap<(usize, usize), f64>, i: usize, j: Option<usize>, k: f64) {
    *matrix.entry((i, i)).or_default() += k;
    if let Some(j) = j {
        *matrix.entry((j, j)).or_default() += k;
        *matrix.entry((i.min(j), i.max(j))).or_default() -= k;
    }
}

impl Network {
    /// Adds a chain of `n` equal masses and springs, whose first is tied to the ground if `held`.
    pub fn chain(mut self, n: usize, k: f64, mass: f64, held: bool) -> Self {
        for i in self.n..self.n + n {
            if i > self.n || held {
                add_spring(&mut self.stiffness, i, (i > self.n).then(|| i - 1), k);
            }
            add_spring(&mut self.other, i, None, mass);
        }
        self.n += n;
        self
    }

    /// A cube of unit masses and springs, held all round.
    pub fn cube(side: usize) -> Self {
        let mut cube = Self { n: side.pow(3), ..Self::default() };
        for i in 0..cube.n {
            add_spring(&mut cube.stiffness, i, None, 6.0);
            add_spring(&mut cube.other, i, None, 1.0);
            for stride in [1, side, side * side] {
                if (i / stride) % side > 0 {
                    cube.stiffness.insert((i - stride, i), -1.0);
                }
            }
        }
        cube
    }

    pub fn matrix(&self, entries: &BTreeMap<(usize, usize), f64>) -> Matrix {
        let mut starts = vec![0; self.n + 1];
        entries.keys().for_each(|&(i, _)| starts[i + 1] += 1);
        (0..self.n).for_each(|i| starts[i + 1] += starts[i]);
        let columns = entries.keys().map(|&(_, j)| j as u32).collect();
        Matrix::new((self.n, self.n), starts, columns, entries.values().copied().collect())
    }

    /// The upper triangles of K and B, with the interior unknowns.
    pub fn bordered(&self) -> [BTreeMap<(usize, usize), f64>; 2] {
        let (mut k, mut b) = (self.stiffness.clone(), self.other.clone());
        for (i, mode) in (self.n..).zip(&self.interior) {
            k.insert((i, i), 1.0);
            b.insert((i, i), mode.diagonal);
            b.extend(mode.columns.iter().zip(&mode.couplings).map(|(&j, &c)| ((j as usize, i), c)));
        }
        [k, b]
    }

    pub fn outcome(&self, method: Method, request: &Request) -> Outcome {
        let (stiffness, other) = (self.matrix(&self.stiffness), self.matrix(&self.other));
        let blocks: Vec<u32> = (0..=self.n as u32).collect();
        let problem = Problem {
            matrix: &stiffness,
            blocks: &blocks,
            points: &vec![[0.0; 3]; self.n],
            modes: &|_| [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
            right_hand_sides: 1,
            progress: &|_, _| {},
        };
        let mut interior = Interior::default();
        self.interior
            .iter()
            .for_each(|mode| interior.push(mode.diagonal, &mode.columns, &mode.couplings));
        let mut solver = eigen::plan(&problem, method, request.count).unwrap();
        eigen::lowest(solver.as_mut(), &Pencil::new(problem, &other, &interior), request).unwrap()
    }

    pub fn lowest(&self, method: Method, request: &Request) -> Eigenpairs {
        let Outcome::Found(pairs) = self.outcome(method, request) else { panic!("it is singular") };
        pairs
    }

    /// Checks the values against the first of those `expected`, and that the vectors make both
    /// matrices diagonal.
    #[track_caller]
    pub fn check_by(
        &self,
        method: Method,
        request: &Request,
        expected: &[f64],
        tolerance: f64,
    ) -> Eigenpairs {
        let pairs = self.lowest(method, request);
        let (values, [k, b]) = (&pairs.values, self.bordered());
        assert_eq!(values.len(), request.count.min(expected.len()), "{method:?}: {values:?}");
        // A rigid mode is judged beside the first elastic one.
        let size =
            |i: usize| expected[i..].iter().copied().find(|&value| value > 0.0).unwrap_or(1.0);
        let vectors: Vec<&[f64]> =
            pairs.vectors.chunks((self.n + self.interior.len()).max(1)).collect();
        assert_eq!(vectors.len(), values.len());
        for (i, x) in vectors.iter().enumerate() {
            let error = (values[i] - expected[i]).abs() / size(i);
            assert!(error <= tolerance, "{method:?}: {i} of {values:?} is not {}", expected[i]);
            for (j, y) in vectors.iter().enumerate().skip(i).take(4) {
                let term = |(&(p, q), value): (&(usize, usize), &f64)| {
                    value * if p == q { x[p] * y[p] } else { x[p] * y[q] + x[q] * y[p] }
                };
                let unit = f64::from(i == j);
                assert!((b.iter().map(term).sum::<f64>() - unit).abs() <= tolerance, "{i}, {j}");
                let energy = k.iter().map(term).sum::<f64>() - unit * expected[i];
                assert!(energy.abs() <= tolerance * size(j), "{i}, {j}");
            }
        }
        pairs
    }

    #[track_caller]
    pub fn check(&self, request: &Request, expected: &[f64], tolerance: f64) {
        for &method in METHODS {
            let pairs = self.check_by(method, request, expected, tolerance);
            assert!(pairs.is_count_proved || method == Method::Multigrid);
        }
    }

    /// The eigenvalues below `limit`, from Jacobi's rotations of L⁻¹·B·L⁻ᵀ.
    pub fn dense_solution(&self, limit: f64) -> Vec<f64> {
        let n = self.n + self.interior.len();
        let [mut k, mut b] = self.bordered().map(|entries| {
            let entry = |i: usize, j: usize| *entries.get(&(i.min(j), i.max(j))).unwrap_or(&0.0);
            (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect::<Vec<Vec<f64>>>()
        });
        // Replaces rows and then columns p and q by combinations of the two.
        let mix = |a: &mut Vec<Vec<f64>>, p: usize, q: usize, [c, d, e, f]: [f64; 4]| {
            for i in 0..n {
                (a[p][i], a[q][i]) = (c * a[p][i] + d * a[q][i], e * a[p][i] + f * a[q][i]);
            }
            for row in a {
                (row[p], row[q]) = (c * row[p] + d * row[q], e * row[p] + f * row[q]);
            }
        };
        let pairs = || (0..n).flat_map(|p| (p + 1..n).map(move |q| (p, q)));
        for (p, q) in pairs() {
            let elimination = [1.0, 0.0, -k[p][q] / k[p][p], 1.0];
            mix(&mut k, p, q, elimination);
            mix(&mut b, p, q, elimination);
        }
        (0..n * n)
            .for_each(|at| b[at / n][at % n] /= (k[at / n][at / n] * k[at % n][at % n]).sqrt());
        for (p, q) in (0..10).flat_map(|_| pairs()) {
            if b[p][q].abs() > 1e-17 * (b[p][p] * b[q][q]).abs().sqrt() {
                let (sin, cos) = (0.5 * (2.0 * b[p][q] / (b[p][p] - b[q][q])).atan()).sin_cos();
                mix(&mut b, p, q, [cos, sin, -sin, cos]);
            }
        }
        sorted((0..n).map(|i| b[i][i].recip()).filter(|&value| value > 0.0 && value < limit))
    }
}

pub fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}
