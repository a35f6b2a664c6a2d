//! Eigenvalues, against theory and against a dense solution by Jacobi's method.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use fastrand::Rng;
use gusset_solver::eigen::{self, Eigenpairs, Interior, Outcome, Pencil, Request};
use gusset_solver::{Matrix, Method, Problem};

use crate::METHODS;

/// A pencil with one unknown at each node.
#[derive(Default)]
struct Network {
    n: usize,
    stiffness: BTreeMap<(usize, usize), f64>,
    other: BTreeMap<(usize, usize), f64>,
    interior: Vec<InteriorMode>,
}

struct InteriorMode {
    diagonal: f64,
    columns: Vec<u32>,
    couplings: Vec<f64>,
}

/// Adds a spring from node `i` to node `j`, or to the ground.
fn add_spring(matrix: &mut BTreeMap<(usize, usize), f64>, i: usize, j: Option<usize>, k: f64) {
    *matrix.entry((i, i)).or_default() += k;
    if let Some(j) = j {
        *matrix.entry((j, j)).or_default() += k;
        *matrix.entry((i.min(j), i.max(j))).or_default() -= k;
    }
}

impl Network {
    /// Adds a chain of `n` equal masses and springs, whose first is tied to the ground if `held`.
    fn chain(mut self, n: usize, k: f64, mass: f64, held: bool) -> Self {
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
    fn cube(side: usize) -> Self {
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

    fn matrix(&self, entries: &BTreeMap<(usize, usize), f64>) -> Matrix {
        let mut starts = vec![0; self.n + 1];
        entries.keys().for_each(|&(i, _)| starts[i + 1] += 1);
        (0..self.n).for_each(|i| starts[i + 1] += starts[i]);
        let columns = entries.keys().map(|&(_, j)| j as u32).collect();
        Matrix::new((self.n, self.n), starts, columns, entries.values().copied().collect())
    }

    /// The upper triangles of K and B, with the interior unknowns.
    fn bordered(&self) -> [BTreeMap<(usize, usize), f64>; 2] {
        let (mut k, mut b) = (self.stiffness.clone(), self.other.clone());
        for (i, mode) in (self.n..).zip(&self.interior) {
            k.insert((i, i), 1.0);
            b.insert((i, i), mode.diagonal);
            b.extend(mode.columns.iter().zip(&mode.couplings).map(|(&j, &c)| ((j as usize, i), c)));
        }
        [k, b]
    }

    fn outcome(&self, method: Method, request: &Request) -> Outcome {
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

    fn lowest(&self, method: Method, request: &Request) -> Eigenpairs {
        let Outcome::Found(pairs) = self.outcome(method, request) else { panic!("it is singular") };
        pairs
    }

    /// Checks the values against the first of those `expected`, and that the vectors make both
    /// matrices diagonal.
    #[track_caller]
    fn check_by(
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
    fn check(&self, request: &Request, expected: &[f64], tolerance: f64) {
        for &method in METHODS {
            let pairs = self.check_by(method, request, expected, tolerance);
            assert!(pairs.is_count_proved || method == Method::Multigrid);
        }
    }

    /// The eigenvalues below `limit`, from Jacobi's rotations of L⁻¹·B·L⁻ᵀ.
    fn dense_solution(&self, limit: f64) -> Vec<f64> {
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

fn sorted(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values
}

/// The eigenvalues of a held chain: 4·k/m·sin²((2j − 1)·π / (4n + 2)).
fn held_chain(n: usize, ratio: f64) -> impl Iterator<Item = f64> + Clone {
    let angle = move |j: usize| (2 * j - 1) as f64 * PI / (4 * n + 2) as f64;
    (1..=n).map(move |j| 4.0 * ratio * angle(j).sin().powi(2))
}

/// Those of a free one: 4·k/m·sin²(j·π / 2n).
fn free_chain(n: usize, ratio: f64) -> impl Iterator<Item = f64> + Clone {
    (0..n).map(move |j| 4.0 * ratio * (j as f64 * PI / (2 * n) as f64).sin().powi(2))
}

fn with_limit(count: usize, limit: f64) -> Request<'static> {
    let mut request = Request::new(count);
    request.limit = Some(limit);
    request
}

fn free(count: usize) -> Request<'static> {
    let mut request = Request::new(count);
    request.is_singular = true;
    request
}

#[test]
fn a_chain_of_any_length_and_scale_has_its_known_modes() {
    for n in [0, 1, 2, 3, 7, 30, 200] {
        for (count, mass) in [(0, 1.0), (1, 1e-12), (6, 1e12), (40, 3.0)] {
            let chain = Network::default().chain(n, 5.0, mass, true);
            chain.check(&Request::new(count), &sorted(held_chain(n, 5.0 / mass)), 1e-9);
        }
    }
}

#[test]
fn a_cube_has_its_repeated_modes() {
    let side = 11;
    let line = |j: usize| 4.0 * ((j % side + 1) as f64 * PI / (2 * side + 2) as f64).sin().powi(2);
    let expected =
        sorted((0..side.pow(3)).map(|j| line(j) + line(j / side) + line(j / side / side)));
    let cube = Network::cube(side);
    for count in [1, 3, 13] {
        cube.check(&Request::new(count), &expected, 1e-9);
    }
    let [first, second] = [(); 2].map(|()| cube.lowest(Method::Multigrid, &Request::new(4)));
    assert!(!first.is_count_proved && first.vectors == second.vectors);
}

#[test]
fn the_last_mode_may_lie_in_a_large_cluster() {
    for spread in [0.0, 1e-12, 1e-8, 1e-6, 1e-4] {
        let stiffness = |copy: usize| 1.0 + spread * copy as f64;
        let soft = Network::default().chain(4, 0.5, 1.0, true);
        let struts = (0..200).fold(soft, |all, copy| all.chain(4, stiffness(copy), 1.0, true));
        let values = (0..200).flat_map(|copy| held_chain(4, stiffness(copy)));
        struts.check(&Request::new(5), &sorted(values.chain(held_chain(4, 0.5))), 1e-6);
    }
}

#[test]
fn modes_may_span_twelve_decades() {
    let masses = [1.0, 1e-4, 1e-8, 1e-11];
    let chains = masses.iter().fold(Network::default(), |all, &mass| all.chain(3, 1.0, mass, true));
    let expected = sorted(masses.iter().flat_map(|mass| held_chain(3, 1.0 / mass)));
    chains.chain(100, 1.0, 0.0, true).check(&Request::new(20), &expected, 1e-9);
}

#[test]
fn massless_nodes_only_join_springs_in_series() {
    let mut chain = Network::default().chain(1200, 1.0, 0.0, true);
    chain.check(&Request::new(3), &[], 0.0);
    (1..=4).for_each(|i| add_spring(&mut chain.other, 300 * i - 1, None, 1.0));
    chain.check(&Request::new(6), &sorted(held_chain(4, 1.0 / 300.0)), 1e-9);
}

#[test]
fn free_chains_have_rigid_modes() {
    for (n, copies, count) in [(2, 1, 5), (50, 1, 1), (50, 3, 8), (5, 40, 6), (600, 2, 6)] {
        let chains = (0..copies).fold(Network::default(), |all, _| all.chain(n, 7.0, 2.0, false));
        chains.check(&free(count), &sorted((0..copies).flat_map(|_| free_chain(n, 3.5))), 1e-9);
    }
}

#[test]
fn a_free_part_without_mass_is_a_mechanism() {
    let chains = Network::default().chain(20, 1.0, 1.0, false).chain(9, 0.3, 0.0, false);
    for &method in METHODS {
        let Outcome::Singular(motion) = chains.outcome(method, &free(3)) else { panic!("found") };
        let size = motion[20];
        assert!(motion[..20].iter().all(|x| (x / size).abs() < 1e-9));
        assert!(motion[20..].iter().all(|x| (x / size - 1.0).abs() < 1e-9));
    }
}

#[test]
fn slender_ties_do_not_hide_a_strut() {
    for tension in [1.0, 1e3, 1e10] {
        let ties = || Network::default().chain(1100, 1.0, -tension, true);
        ties().check(&with_limit(3, 1e9), &[], 0.0);
        for n in [2, 40] {
            let both = ties().chain(n, 1.0, 1.0, true);
            both.check(&with_limit(3, 1e9), &sorted(held_chain(n, 1.0)), 1e-9);
        }
    }
}

#[test]
fn eigenvalues_above_the_limit_are_left_out() {
    let expected = sorted(held_chain(60, 1.0));
    let request = with_limit(9, 0.5 * (expected[3] + expected[4]));
    Network::default().chain(60, 1.0, 1.0, true).check(&request, &expected[..4], 1e-9);
}

#[test]
fn interior_modes_need_no_node() {
    for n in [0, 30] {
        let mut network = Network::default().chain(n, 1e4, 1.0, true);
        let values = || (0..300).map(|i| f64::from(1 + i % 3).powi(2));
        let mode =
            |value: f64| InteriorMode { diagonal: 1.0 / value, columns: vec![], couplings: vec![] };
        network.interior = values().map(mode).collect();
        for count in [3, 102] {
            network.check(&Request::new(count), &sorted(values().chain(held_chain(n, 1e4))), 1e-9);
        }
    }
}

/// Random springs in random units. B is semi-definite unless the network `buckles`.
fn random_network(random: &mut Rng, buckles: bool) -> Network {
    let n = random.usize(1..50);
    let mut network = Network { n, ..Network::default() };
    let (decades, empty, pulled) = (3.0 * random.f64(), random.f64(), random.f64());
    let scale = 10_f64.powi(random.i32(-12..=12));
    for link in 0..n + random.usize(0..n) {
        let i = link % n;
        let j = (i > 0).then(|| i - 1 - random.usize(0..i.min(4)));
        add_spring(&mut network.stiffness, i, j, 10_f64.powf(decades * random.f64()));
        if random.f64() < empty {
            continue;
        }
        let sign = if buckles && random.f64() < pulled { -10_f64.powf(decades) } else { 1.0 };
        let size = sign * scale * 10_f64.powf(-decades * random.f64());
        add_spring(&mut network.other, i, j.filter(|_| buckles || random.bool()), size);
        if let Some(j) = j.filter(|_| random.bool()) {
            let couplings = [random.f64() - 0.5, random.f64() - 0.5];
            add_spring(&mut network.other, j, None, size * 2.0 * couplings[0].powi(2));
            add_spring(&mut network.other, i, None, size * 2.0 * couplings[1].powi(2));
            let (columns, couplings) =
                (vec![j as u32, i as u32], couplings.map(|c| c * size).to_vec());
            network.interior.push(InteriorMode { diagonal: size, columns, couplings });
        }
    }
    let units: Vec<f64> = (0..n).map(|_| 10_f64.powi(random.i32(-4..=4))).collect();
    for (&(i, j), value) in network.stiffness.iter_mut().chain(&mut network.other) {
        *value *= units[i] * units[j];
    }
    for mode in &mut network.interior {
        mode.couplings.iter_mut().zip(&mode.columns).for_each(|(c, &j)| *c *= units[j as usize]);
    }
    network
}

#[test]
fn random_bordered_pencils_agree_with_a_dense_solution() {
    for seed in 0..200 {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let network = random_network(&mut random, seed % 2 == 1);
        let [k, b] = network.bordered();
        let ratios = b.iter().filter(|((i, j), _)| i == j).map(|(at, value)| k[at] / value.abs());
        let limit = 1e8 * ratios.fold(1e30, f64::min);
        let expected = network.dense_solution(limit);
        let mut request = Request::new(random.usize(1..15));
        request.limit = (seed % 4 > 0).then_some(limit);
        network.check(&request, &expected, 1e-7);

        request.is_rough = true;
        let rough = network.lowest(Method::Auto, &request);
        assert_eq!(rough.values.len(), request.count.min(expected.len()));
        assert!(
            rough.values.iter().zip(&expected).all(|(bound, value)| *bound > 0.999_999 * value)
        );
    }
}

#[test]
fn misleading_guesses_hide_nothing() {
    let (n, count) = (300, 4);
    let shape = |j: usize| {
        (1..=n).map(move |i| ((2 * j - 1) as f64 * PI * i as f64 / (2 * n + 1) as f64).sin())
    };
    let guesses: Vec<f64> = (2..14).flat_map(shape).collect();
    let mut request = Request::new(count);
    request.guesses = &guesses;
    Network::default().chain(n, 1.0, 1.0, true).check(&request, &sorted(held_chain(n, 1.0)), 1e-9);
}

#[test]
fn a_dense_chain_has_its_known_eigenpairs() {
    for (n, scale) in [(0, 1.0), (1, 1.0), (2, 1e-200), (5, 1e200), (12, 1.0), (150, 1.0)] {
        let entry = |i: usize, j: usize| match i.abs_diff(j) {
            0 if i + 1 == n => 1.0,
            0 => 2.0,
            1 => -1.0,
            _ => 0.0,
        };
        let mut matrix: Vec<f64> = (0..n * n).map(|at| scale * entry(at / n, at % n)).collect();
        let values = eigen::dense(n, &mut matrix);
        assert_eq!(values.len(), n);
        for (j, expected) in held_chain(n, 1.0).enumerate() {
            let x = &matrix[j * n..][..n];
            assert!((values[j] / scale - expected).abs() < 1e-13);
            assert!((x.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() < 1e-13);
            let row = |i: usize| (0..n).map(|k| entry(i, k) * x[k]).sum::<f64>();
            assert!((0..n).all(|i| (row(i) - expected * x[i]).abs() < 1e-13));
        }
    }
}
