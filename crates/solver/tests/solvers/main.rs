//! The solvers through their public interface, on systems whose solutions are known.

mod contract;
mod eigen;
mod eigen_frames;
mod indefinite;
mod iterative;
mod models;
mod networks;
mod shapes;
mod signed;
mod singular;

use gusset_solver::{Method, Solver, plan};
use models::System;

const METHODS: &[Method] = &[
    Method::Auto,
    Method::Supernodal,
    Method::Multigrid,
    #[cfg(feature = "sprs-ldl")]
    Method::Sprs,
];

fn factorised(system: &System, method: Method, columns: usize) -> Box<dyn Solver> {
    let problem = system.problem(columns);
    let mut solver = plan(&problem, method).unwrap();
    solver.factorise(&problem).unwrap();
    solver
}

/// The solution for `b`, and the iterations taken.
fn solve(solver: &mut dyn Solver, system: &System, b: &[f64]) -> (Vec<f64>, usize) {
    let mut x = vec![f64::NAN; b.len()];
    let iterations = solver.solve(&system.problem(1), b, &mut x).unwrap();
    (x, iterations)
}

/// Checks that the solver finds random columns again from their loads. Gives the iterations.
#[track_caller]
fn recovers(solver: &mut dyn Solver, system: &System, columns: usize, tolerance: f64) -> usize {
    let expected = system.random(columns);
    let (x, iterations) = solve(solver, system, &system.times(&expected));
    let error = system.distance(&x, &expected);
    assert!(error < tolerance, "{} is out by {error:e} on {columns} columns", solver.name());
    iterations
}

#[track_caller]
fn all_recover(system: &System, tolerance: f64) {
    for &method in METHODS {
        recovers(factorised(system, method, 2).as_mut(), system, 2, tolerance);
    }
}
