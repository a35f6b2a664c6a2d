//! What every method promises.

use std::sync::Mutex;

use gusset_solver::{Error, Matrix, Method, Problem, plan};

use crate::models::{BEAM, Member, Model, Section};
use crate::{METHODS, all_recover, factorised, recovers, solve};

#[test]
fn a_cantilever_deflects_by_the_textbook_formula() {
    let size = |cell: [i32; 3]| Some(if cell[0] == 0 { 0 } else { 6 });
    let system = Model::grid([8, 0, 0], [0.5; 3], size, &[[1, 0, 0]], BEAM).system();
    let mut load = vec![0.0; 48];
    load[43] = 1e3;
    for &method in METHODS {
        let (x, _) = solve(factorised(&system, method, 1).as_mut(), &system, &load);
        let expected = 1e3 * 4.0_f64.powi(3) / (3.0 * BEAM.ei);
        assert!((x[43] / expected - 1.0).abs() < 1e-9, "{method:?}");
    }
}

#[test]
fn no_unknowns_and_one() {
    let mut model = Model::default();
    let empty = model.system();
    let ends = [model.node([0.0; 3], 0), model.node([2.0, 0.0, 0.0], 1)];
    model.members.push(Member { ends, section: Section { ea: 8.0, ei: 0.0 } });
    let single = model.system();
    for &method in METHODS {
        assert_eq!(solve(factorised(&empty, method, 1).as_mut(), &empty, &[]), (vec![], 0));
        let (x, _) = solve(factorised(&single, method, 1).as_mut(), &single, &[2.0]);
        assert!((x[0] - 0.5).abs() < 1e-14, "{method:?}");
    }
}

#[test]
fn any_number_of_columns_repeatedly() {
    let system = Model::octet([5, 4, 4]).irregular(0.1).system();
    for &method in METHODS {
        let mut solver = factorised(&system, method, 2);
        for columns in [1, 2, 0, 3, 5, 67] {
            recovers(solver.as_mut(), &system, columns, 1e-7);
        }
    }
}

#[test]
fn columns_of_any_size_do_not_disturb_each_other() {
    let system = Model::octet([4; 3]).system();
    let (n, unit) = (system.len(), system.random(1));
    let factors = [0.0, 1e-200, 1e200, 0.0, 0.0];
    let load = system.times(&unit);
    let b: Vec<f64> = factors.iter().flat_map(|f| load.iter().map(move |b| f * b)).collect();
    for &method in METHODS {
        let (x, _) = solve(factorised(&system, method, 5).as_mut(), &system, &b);
        for (x, factor) in x.chunks(n).zip(factors) {
            let expected: Vec<f64> = unit.iter().map(|x| factor * x).collect();
            assert!(system.distance(x, &expected) <= 1e-7 * factor, "{method:?} at {factor:e}");
        }
    }
}

#[test]
fn units_do_not_matter() {
    for (length, force) in [(1e3, 1e30), (1e-6, 1e-30)] {
        let mut model = Model::building(5);
        model.points.iter_mut().for_each(|point| *point = point.map(|x| x * length));
        for member in &mut model.members {
            member.section.ea *= force;
            member.section.ei *= force * length * length;
        }
        all_recover(&model.system(), 1e-7);
    }
}

#[test]
fn new_values_reuse_the_plan() {
    let mut model = Model::octet([4; 3]);
    let first = model.system();
    model.members.iter_mut().step_by(3).for_each(|member| member.section.ea *= 7.0);
    let second = model.system();
    for &method in METHODS {
        let mut solver = factorised(&first, method, 1);
        recovers(solver.as_mut(), &first, 1, 1e-7);
        solver.factorise(&second.problem(1)).unwrap();
        recovers(solver.as_mut(), &second, 1, 1e-7);
    }
}

#[test]
fn the_same_threads_give_the_same_bits() {
    let system = Model::octet([12, 11, 11]).irregular(0.1).system();
    let expected = system.random(2);
    let b = system.times(&expected);
    for threads in [1, 5] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        for method in [Method::Supernodal, Method::Multigrid] {
            let run = || solve(factorised(&system, method, 2).as_mut(), &system, &b);
            let ((first, _), (second, _)) = pool.join(run, run);
            assert!(first == second, "{method:?} on {threads} threads");
            assert!(system.distance(&first, &expected) < 1e-7, "{method:?} on {threads} threads");
        }
    }
}

#[test]
fn progress_is_a_fraction_and_not_too_frequent() {
    let system = Model::octet([7; 3]).system();
    for (method, phase) in [(Method::Supernodal, "factorise"), (Method::Multigrid, "iterate")] {
        let calls = Mutex::new(Vec::new());
        let progress = |phase, fraction| calls.lock().unwrap().push((phase, fraction));
        let problem = Problem { progress: &progress, ..system.problem(1) };
        let mut solver = plan(&problem, method).unwrap();
        solver.factorise(&problem).unwrap();
        solver.solve(&problem, &system.random(1), &mut vec![0.0; system.len()]).unwrap();
        let calls = calls.lock().unwrap();
        assert!(calls.iter().all(|(_, fraction)| (0.0..=1.0).contains(fraction)));
        let fractions =
            || calls.iter().filter(|(name, _)| *name == phase).map(|&(_, fraction)| fraction);
        assert!((5..=110).contains(&fractions().count()), "{method:?}");
        assert!(fractions().any(|fraction| fraction > 0.95), "{method:?}");
    }
}

#[test]
fn a_broken_contract_is_an_error() {
    let (system, other) = (Model::wall(2, 1).system(), Model::wall(3, 1).system());
    let (problem, n) = (system.problem(1), system.len());
    let diagonal = Matrix::eye(n);
    let invalid =
        |error: Option<Error>| assert!(matches!(error, Some(Error::Invalid(_))), "{error:?}");
    for &method in METHODS {
        invalid(plan(&Problem { blocks: &[0, 8], ..problem }, method).err());
        invalid(plan(&Problem { matrix: &diagonal, ..problem }, method).err());
        let mut solver = plan(&problem, method).unwrap();
        invalid(solver.solve(&problem, &vec![1.0; n], &mut vec![0.0; n]).err());
        invalid(solver.factorise(&other.problem(1)).err());
        solver.factorise(&problem).unwrap();
        invalid(solver.solve(&problem, &[1.0; 3], &mut [0.0; 3]).err());
    }
}

#[test]
#[cfg(not(feature = "sprs-ldl"))]
fn sprs_needs_its_feature() {
    let system = Model::wall(2, 1).system();
    assert_eq!(plan(&system.problem(1), Method::Sprs).err(), Some(Error::Unavailable("sprs")));
}
