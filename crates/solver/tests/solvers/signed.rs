//! The signed factorisation.

use std::f64::consts::PI;

use gusset_solver::{Error, Matrix, Method, plan, plan_direct};

use crate::models::{Model, System};
use crate::networks::Network;
use crate::{METHODS, recovers, solve};

/// A system with one unknown at each node.
fn scalar(matrix: Matrix) -> System {
    let n = matrix.rows();
    let modes = Box::new(|_| [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    System { matrix, blocks: (0..=n as u32).collect(), points: vec![[0.0; 3]; n], modes }
}

fn two_by_two(upper: [f64; 3]) -> System {
    scalar(Matrix::new((2, 2), vec![0, 2, 3], vec![0, 1, 1], upper.to_vec()))
}

#[test]
fn a_shifted_cube_has_a_negative_pivot_for_each_eigenvalue_below_the_shift() {
    // Its widest supernode has several panels.
    let side = 16;
    let line = |j: usize| 4.0 * ((j % side + 1) as f64 * PI / (2 * side + 2) as f64).sin().powi(2);
    let eigenvalues = || (0..side.pow(3)).map(|j| line(j) + line(j / side) + line(j / side / side));
    for &method in METHODS {
        let mut cube = Network::cube(side);
        let stiffness = scalar(cube.matrix(&cube.stiffness));
        let mut solver = plan(&stiffness.problem(1), method).unwrap();
        for shift in [0.1, 0.77, 7.3, 13.0] {
            (0..cube.n).for_each(|i| _ = cube.stiffness.insert((i, i), 6.0 - shift));
            let system = scalar(cube.matrix(&cube.stiffness));
            let inertia = solver.factorise_signed(&system.problem(1)).unwrap();
            let below = eigenvalues().filter(|&value| value < shift).count();
            assert_eq!((inertia.negative, inertia.zero), (below, 0), "{method:?} at {shift}");
            for columns in [1, 2, 7] {
                let expected = stiffness.random(columns);
                let (x, _) = solve(solver.as_mut(), &system, &system.times(&expected));
                assert!(stiffness.distance(&x, &expected) < 1e-6, "{method:?} at {shift}");
            }
        }
        solver.factorise(&stiffness.problem(1)).unwrap();
        recovers(solver.as_mut(), &stiffness, 2, 1e-9);
    }
}

#[test]
fn small_matrices_have_their_inertia_in_any_units() {
    for &method in METHODS {
        for unit in [1e-30, 1.0, 1e30] {
            let inertia = |upper: [f64; 3]| {
                let system = two_by_two(upper.map(|value| unit * value));
                let mut solver = plan_direct(&system.problem(1), method)?;
                let inertia = solver.factorise_signed(&system.problem(1))?;
                Ok((inertia.negative, inertia.zero))
            };
            assert_eq!(inertia([2.0, 1.0, 2.0]), Ok((0, 0)));
            assert_eq!(inertia([1.0, 2.0, 1.0]), Ok((1, 0)));
            assert_eq!(inertia([-2.0, 1.0, -2.0]), Ok((2, 0)));
            assert_eq!(inertia([-1.0, 3.0, -9.0]), Ok((1, 1)));
            assert_eq!(inertia([0.0, 0.0, 0.0]), Ok((0, 2)));
            // The order of elimination decides whether a zero on the diagonal is met as a pivot.
            let either = [inertia([1.0, 1.0, 0.0]), inertia([0.0, 1.0, 1.0])];
            assert!(either.contains(&Ok((1, 0))) && !either.contains(&Ok((0, 0))));
            assert!(matches!(inertia([1.0, f64::NAN, 1.0]), Err(Error::Invalid(_))));
        }
    }
}

#[test]
fn a_direct_plan_never_iterates() {
    let system = Model::building(11).system();
    let mut solver = plan_direct(&system.problem(1), Method::Multigrid).unwrap();
    solver.factorise(&system.problem(1)).unwrap();
    assert_eq!(recovers(solver.as_mut(), &system, 2, 1e-9), 0);
}
