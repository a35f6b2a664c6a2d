//! The iterative paths, their fallbacks, and the choice among the methods.

use gusset_solver::{Method, plan};

use crate::models::{Model, System};
use crate::{factorised, recovers, solve};

#[test]
fn multigrid_needs_few_iterations() {
    let cases = [
        (Model::octet([5; 3]), 30),
        (Model::octet([12; 3]), 30),
        (Model::octet([9; 3]).irregular(0.1), 60),
        (Model::building(10), 100),
        (Model::wall(120, 60), 50),
    ];
    for (model, most) in cases {
        let system = model.system();
        let mut solver = factorised(&system, Method::Multigrid, 2);
        let iterations = recovers(solver.as_mut(), &system, 2, 1e-7);
        assert!((1..=most).contains(&iterations), "{iterations} for {} unknowns", system.len());
        assert_eq!(solver.name(), "multigrid");
    }
}

#[test]
fn iteration_gets_the_work_of_the_loads_right() {
    // The benchmark octet-10, whose work CHOLMOD, PARDISO and PyAMG agree on to ten digits.
    let system = Model::octet([10; 3]).system();
    let load = |point: &[f64; 3]| if point[2] == 10.0 { [1e3, 0.0, -1e3] } else { [0.0; 3] };
    let b: Vec<f64> = system.points.iter().flat_map(load).collect();
    for method in [Method::Supernodal, Method::Multigrid] {
        let (x, _) = solve(factorised(&system, method, 1).as_mut(), &system, &b);
        let work: f64 = b.iter().zip(x).map(|(b, x)| b * x).sum();
        assert!((work / 74.067_182_70 - 1.0).abs() < 1e-9, "{method:?} gives {work}");
    }
}

#[test]
fn single_precision_serves_few_columns_and_double_many() {
    let system = Model::octet([12; 3]).system();
    let iterations = |expected| {
        recovers(factorised(&system, Method::Supernodal, expected).as_mut(), &system, 3, 1e-7)
    };
    assert!((2..=5).contains(&iterations(2)));
    assert_eq!(iterations(50), 0);
}

/// A truss in which one bar in five is stiffer by more than single precision can hold.
fn contrasting(cells: i32) -> System {
    let mut model = Model::octet([cells; 3]).irregular(0.1);
    model.members.iter_mut().step_by(5).for_each(|member| member.section.ea *= 1e8);
    model.system()
}

#[test]
fn single_precision_gives_way_to_double() {
    let system = contrasting(12);
    let mut solver = factorised(&system, Method::Supernodal, 2);
    assert_eq!(recovers(solver.as_mut(), &system, 2, 1e-4), 0);
}

#[test]
fn multigrid_gives_way_to_a_factorisation() {
    let system = contrasting(6);
    let mut solver = factorised(&system, Method::Multigrid, 2);
    assert_eq!(solver.name(), "multigrid");
    recovers(solver.as_mut(), &system, 2, 1e-4);
    assert_eq!(solver.name(), "supernodal");
    solver.factorise(&system.problem(2)).unwrap();
    recovers(solver.as_mut(), &system, 2, 1e-4);
}

#[test]
fn auto_follows_shape_size_and_columns() {
    let choice =
        |system: &System, columns| plan(&system.problem(columns), Method::Auto).unwrap().name();
    let small = if cfg!(feature = "sprs-ldl") { "sprs" } else { "supernodal" };
    assert_eq!(choice(&Model::wall(10, 2).system(), 2), small);
    assert_eq!(choice(&Model::wall(150, 150).system(), 2), "supernodal");
    assert_eq!(choice(&Model::octet([3, 3, 150]).system(), 2), "supernodal");
    let solid = Model::octet([22; 3]).irregular(0.1).system();
    assert_eq!(choice(&solid, 2), "multigrid");
    assert_eq!(choice(&solid, 50), "supernodal");
}
