//! A matrix with a negative eigenvalue never gives a wrong solution, and round-off is not taken for one.

use gusset_solver::{Error, Matrix, Method, plan};

use crate::models::{BEAM, Model, System};
use crate::{METHODS, factorised};

/// A system of one block with these rows, of which the upper triangle is read.
fn dense<const N: usize>(rows: [[f64; N]; N]) -> System {
    let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
    for i in 0..N {
        columns.extend(i as u32..N as u32);
        values.extend(&rows[i][i..]);
        starts.push(columns.len());
    }
    System {
        matrix: Matrix::new((N, N), starts, columns, values),
        blocks: vec![0, N as u32],
        points: vec![[0.0; 3]],
        modes: Box::new(|_| [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
    }
}

/// The direct methods must refuse the matrix. An iteration may find the true solution instead.
#[track_caller]
fn refused_or_right(system: &System) {
    let (problem, expected) = (system.problem(1), system.random(1));
    for &method in METHODS {
        let mut x = vec![0.0; system.len()];
        let mut solver = plan(&problem, method).unwrap();
        let outcome = solver
            .factorise(&problem)
            .and_then(|()| solver.solve(&problem, &system.times(&expected), &mut x));
        match outcome {
            Ok(iterations) => {
                assert!(iterations > 0, "{method:?} factorised it");
                assert!(system.distance(&x, &expected) < 1e-7, "{method:?} is wrong");
            }
            Err(error) => assert_eq!(error, Error::Indefinite, "{method:?}"),
        }
    }
}

#[test]
fn a_negative_pivot() {
    // The eigenvalues are 1 ± c.
    for c in [2.0, 1.000_001] {
        refused_or_right(&dense([[1.0, c], [c, 1.0]]));
    }
}

#[test]
fn a_zero_pivot_above_an_entry_that_is_not_zero() {
    // The determinant is −1/4, yet with a spring at the second pivot the third is positive.
    refused_or_right(&dense([[1.0, 1.0, 0.0], [1.0, 1.0, 0.5], [0.0, 0.5, 1.0]]));
}

#[test]
fn a_large_truss_whose_diagonal_has_been_lowered() {
    // The larger one starts in single precision. A smooth motion has far less than a tenth of the
    // energy that the diagonal alone would give it.
    for cells in [4, 12] {
        let mut system = Model::octet([cells; 3]).system();
        system.matrix.diag_iter_mut().flatten().for_each(|diagonal| *diagonal *= 0.9);
        let problem = system.problem(1);
        let b = system.random(1);
        for method in [Method::Supernodal, Method::Multigrid] {
            let mut solver = plan(&problem, method).unwrap();
            let outcome = solver
                .factorise(&problem)
                .and_then(|()| solver.solve(&problem, &b, &mut vec![0.0; b.len()]));
            assert_eq!(outcome, Err(Error::Indefinite), "{method:?} on {cells} cells");
        }
    }
}

#[test]
fn a_large_negative_pivot_from_a_tiny_error_is_let_pass() {
    // With c = 1 − 5e-13 this is positive definite: the pivots are 1, 1e-12 and 1 − a²/1e-12 = 0.19.
    // An error of 4.5e-13 in c makes them 1, 1e-13 and −7.
    let (c, a) = (1.0 - 5e-14, 9e-7);
    let system = dense([[1.0, c, 0.0], [c, 1.0, a], [0.0, a, 1.0]]);
    for &method in METHODS {
        factorised(&system, method, 1);
    }
}

#[test]
fn a_beam_too_slender_for_double_precision_is_no_error() {
    // The condition number grows as the fourth power of the number of members.
    for held in [0, 6] {
        let size = |cell: [i32; 3]| Some(if cell[0] == 0 { held } else { 6 });
        let beam = Model::grid([20_000, 0, 0], [0.1; 3], size, &[[1, 0, 0]], BEAM);
        let system = beam.irregular(0.0).system();
        for &method in METHODS {
            factorised(&system, method, 1);
        }
    }
}
