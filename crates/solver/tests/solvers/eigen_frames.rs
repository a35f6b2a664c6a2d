//! Eigenvalues of frames, which have rotations without mass and can be badly conditioned.

use gusset_solver::eigen::{self, Eigenpairs, Interior, Outcome, Pencil, Request};
use gusset_solver::{Error, Inertia, Matrix, Method, Problem, Solver, plan_direct};

use crate::METHODS;
use crate::models::{BEAM, Model, System};

/// A mass of `mass(node)` in each translation.
fn lumped(system: &System, mass: impl Fn(usize) -> f64) -> Matrix {
    let n = system.len();
    let mut values = vec![0.0; n];
    for (node, block) in system.blocks.windows(2).enumerate() {
        values[block[0] as usize..][..3].fill(mass(node));
    }
    Matrix::new((n, n), (0..=n).collect(), (0..n as u32).collect(), values)
}

fn outcome(solver: &mut dyn Solver, system: &System, other: &Matrix, request: &Request) -> Outcome {
    let interior = Interior::default();
    eigen::lowest(solver, &Pencil::new(system.problem(1), other, &interior), request).unwrap()
}

fn lowest(system: &System, other: &Matrix, method: Method, request: &Request) -> Eigenpairs {
    let mut solver = eigen::plan(&system.problem(1), method, request.count).unwrap();
    let Outcome::Found(pairs) = outcome(solver.as_mut(), system, other, request) else {
        panic!("it is singular")
    };
    pairs
}

#[track_caller]
fn assert_close(values: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = |(a, b): (&f64, &f64)| (a / b - 1.0).abs() <= tolerance;
    let is_same = values.len() == expected.len() && values.iter().zip(expected).all(is_close);
    assert!(is_same, "{values:?} is not {expected:?}");
}

/// A line of `n` beams that is 10 long, and fixed at one end if `held`.
fn line(n: i32, held: bool) -> System {
    let size = |cell: [i32; 3]| Some(if held && cell[0] == 0 { 0 } else { 6 });
    Model::grid([n, 0, 0], [10.0 / f64::from(n); 3], size, &[[1, 0, 0]], BEAM).system()
}

#[test]
fn a_finely_divided_cantilever_has_the_three_modes_of_its_tip_mass() {
    let (bending, stretching) = (3.0 * BEAM.ei / 1e3, BEAM.ea / 10.0);
    for n in [1, 30, 300, 1000] {
        let system = line(n, true);
        let mass = lumped(&system, |node| f64::from(node + 1 == n as usize));
        for &method in METHODS {
            // The condition number grows as n⁴.
            let tolerance = 1e-12 + 1e-15 * f64::from(n).powi(4);
            let pairs = lowest(&system, &mass, method, &Request::new(6));
            assert_close(&pairs.values, &[bending, bending, stretching], tolerance);
        }
    }
}

#[test]
fn a_finely_divided_cantilever_has_the_modes_of_a_uniform_beam() {
    for n in [300, 1000] {
        let system = line(n, true);
        let share = |node: usize| if node + 1 == n as usize { 0.5 } else { 1.0 };
        let mass = lumped(&system, |node| share(node) * 10.0 / f64::from(n));
        // The roots of cos x·cosh x = −1.
        let roots = [1.875_104_f64, 1.875_104, 4.694_091, 4.694_091];
        let expected = roots.map(|x| x.powi(4) * BEAM.ei / 1e4);
        for &method in METHODS {
            assert_close(&lowest(&system, &mass, method, &Request::new(4)).values, &expected, 1e-3);
        }
    }
}

#[test]
fn a_free_beam_twists_without_mass_unless_it_is_given_some() {
    for n in [20, 300] {
        let system = line(n, false);
        let share = |node: usize| if node == 0 || node == n as usize { 0.5 } else { 1.0 };
        let mut mass = lumped(&system, |node| share(node) * 10.0 / f64::from(n));
        let mut request = Request::new(8);
        request.is_singular = true;
        let mut solver = plan_direct(&system.problem(1), Method::Auto).unwrap();
        let Outcome::Singular(motion) = outcome(solver.as_mut(), &system, &mass, &request) else {
            panic!("the twist has no mass")
        };
        let twist = |i: usize| f64::from(i % 6 == 3);
        assert!((0..motion.len()).all(|i| (motion[i] / motion[3] - twist(i)).abs() < 1e-6));

        mass.data_mut()[3] = 1e-6;
        // The first root of cos x·cosh x = 1. Lumping is out by some 6 / n².
        let expected = 4.730_041_f64.powi(4) * BEAM.ei / 1e4;
        for &method in METHODS {
            let values = lowest(&system, &mass, method, &request).values;
            assert!(values[..6].iter().all(|value| value.abs() < 1e-5 * expected), "{values:?}");
            assert_close(&values[6..], &[expected; 2], 8.0 / f64::from(n * n));
        }
    }
}

#[test]
fn single_precision_and_multigrid_agree_with_double_precision() {
    let system = Model::building(12).system();
    // Nodes in tension and in compression, as it were, and then masses.
    for negative in [-2.0, 1.0] {
        let other = lumped(&system, |node| if node % 3 == 0 { negative } else { 1.0 });
        let request = Request::new(5);
        let mut solver = plan_direct(&system.problem(1), Method::Supernodal).unwrap();
        let Outcome::Found(expected) = outcome(solver.as_mut(), &system, &other, &request) else {
            panic!("it is singular")
        };
        for method in [Method::Supernodal, Method::Multigrid] {
            let pairs = lowest(&system, &other, method, &request);
            assert_close(&pairs.values, &expected.values, 1e-9);
            assert_eq!(pairs.is_count_proved, method == Method::Supernodal);
        }
    }
}

/// A solver whose rough factor is of a stiffer matrix, so that it counts too few eigenvalues.
struct Stiffened {
    inner: Box<dyn Solver>,
    signed_factorisations: usize,
    has_room: bool,
}

impl Solver for Stiffened {
    fn name(&self) -> &'static str {
        self.inner.name()
    }

    fn factorise(&mut self, problem: &Problem) -> Result<(), Error> {
        self.inner.factorise(problem)
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        self.inner.solve(problem, b, x)
    }

    fn factorise_signed(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        if !self.has_room {
            return Err(Error::Memory { what: "the factor", needed: 2, available: 1 });
        }
        self.signed_factorisations += 1;
        self.inner.factorise_signed(problem)
    }

    fn estimate_inertia(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        let mut matrix = problem.matrix.clone();
        matrix.outer_iterator_mut().for_each(|mut row| *row.iter_mut().next().unwrap().1 *= 1.01);
        self.inner.factorise_signed(&Problem { matrix: &matrix, ..*problem })
    }
}

#[test]
fn a_rough_factor_with_the_wrong_inertia_proves_nothing() {
    let system = Model::building(3).system();
    let (mass, request) = (lumped(&system, |_| 1.0), Request::new(3));
    let expected = lowest(&system, &mass, Method::Supernodal, &request).values;
    for has_room in [true, false] {
        let inner = plan_direct(&system.problem(1), Method::Supernodal).unwrap();
        let mut solver = Stiffened { inner, signed_factorisations: 0, has_room };
        let Outcome::Found(pairs) = outcome(&mut solver, &system, &mass, &request) else {
            panic!("it is singular")
        };
        assert_close(&pairs.values, &expected, 1e-9);
        assert_eq!((pairs.is_count_proved, pairs.holds_stiffness), (has_room, !has_room));
        assert_eq!(solver.signed_factorisations, usize::from(has_room));
    }
}

#[test]
fn a_pencil_that_does_not_match_is_refused() {
    let system = line(3, true);
    let (n, mass) = (system.len(), lumped(&system, |_| 1.0));
    let is_refused = |other: &Matrix, interior: &Interior, request: &Request| {
        let mut solver = plan_direct(&system.problem(1), Method::Auto).unwrap();
        let pencil = Pencil::new(system.problem(1), other, interior);
        matches!(eigen::lowest(solver.as_mut(), &pencil, request), Err(Error::Invalid(_)))
    };
    let (none, mut request) = (Interior::default(), Request::new(1));
    assert!(is_refused(&lumped(&system, |_| f64::NAN), &none, &request));
    assert!(is_refused(&lumped(&line(2, true), |_| 1.0), &none, &request));
    for columns in [[0, n as u32], [1, 0], [0, n as u32 - 1]] {
        let mut interior = Interior::default();
        interior.push(1.0, &columns, &[0.1, 0.1]);
        assert!(is_refused(&mass, &interior, &request));
    }
    request.guesses = &[1.0];
    assert!(is_refused(&mass, &none, &request));
}
