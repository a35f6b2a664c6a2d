//! Mechanisms: a consistent load is balanced, and a random field is not found again.

use gusset_solver::{Error, Method, Solver};

use crate::models::{BAR, Member, Model, System};
use crate::{METHODS, factorised, solve};

/// A sound truss with a two-node linkage hung from it, whose unknowns come last.
fn with_linkage(cells: i32) -> System {
    let mut model = Model::octet([cells; 3]);
    let corner = model.points.len() - 1;
    let [x, y, z] = model.points[corner];
    let (a, b) =
        (model.node([x + 0.3, y - 0.2, z + 0.7], 3), model.node([x - 0.4, y - 0.9, z + 0.6], 3));
    let bars = [(corner, a), (corner - 1, a), (a, b), (corner - 1, b), (corner - 2, b)];
    model.members.extend(bars.map(|(from, to)| Member { ends: [from, to], section: BAR }));
    model.system()
}

#[track_caller]
fn exposes_mechanism(solver: &mut dyn Solver, system: &System) {
    let field = system.random(1);
    let b = system.times(&field);
    let (x, _) = solve(solver, system, &b);
    let gaps = system.times(&x).into_iter().zip(&b).zip(system.roots());
    let residual =
        gaps.map(|((kx, b), root)| ((kx - b) / root).abs()).max_by(f64::total_cmp).unwrap();
    assert!(residual < 1e-7, "{} leaves a residual of {residual:e}", solver.name());
    assert!(system.distance(&x, &field) > 1e-4, "{} hides the mechanism", solver.name());
}

#[test]
fn every_method_balances_a_consistent_load() {
    let mut floating = Model::octet([4; 3]).irregular(0.1);
    floating.sizes.fill(3);
    let mut unbraced = Model::building(7).irregular(0.0);
    unbraced.members.iter_mut().for_each(|member| member.section.ei = 0.0);
    unbraced.sizes.iter_mut().for_each(|size| *size /= 2);
    for system in [with_linkage(1), with_linkage(5), floating.system(), unbraced.system()] {
        for &method in METHODS {
            exposes_mechanism(factorised(&system, method, 1).as_mut(), &system);
        }
    }
}

#[test]
fn iteration_converges_beside_a_mechanism() {
    let mut floating = Model::octet([12; 3]);
    floating.sizes.fill(3);
    for system in [with_linkage(12), floating.system()] {
        exposes_mechanism(factorised(&system, Method::Supernodal, 1).as_mut(), &system);
        let mut solver = factorised(&system, Method::Multigrid, 1);
        exposes_mechanism(solver.as_mut(), &system);
        assert_eq!(solver.name(), "multigrid");
    }
}

#[test]
fn a_loaded_mechanism_is_reported_once_before_a_factorisation() {
    let mut floating = Model::octet([7; 3]);
    floating.sizes.fill(3);
    for system in [with_linkage(7), floating.system()] {
        let b = [vec![1e3; system.len()], system.times(&system.random(1))].concat();
        let mut solver = factorised(&system, Method::Multigrid, 2);
        let result = solver.solve(&system.problem(2), &b, &mut vec![0.0; b.len()]);
        assert!(
            matches!(result, Err(Error::NoConvergence { iterations: ..=120, .. })),
            "{result:?}"
        );
        exposes_mechanism(solver.as_mut(), &system);
        assert_eq!(solver.name(), "multigrid");
        solve(solver.as_mut(), &system, &b);
        assert_eq!(solver.name(), "supernodal");
    }
}
