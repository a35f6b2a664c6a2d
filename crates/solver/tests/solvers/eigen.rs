//! Eigenvalues of networks, against theory and against a dense solution.

use std::f64::consts::PI;

use fastrand::Rng;
use gusset_solver::Method;
use gusset_solver::eigen::{self, Outcome, Request};

use crate::METHODS;
use crate::networks::{InteriorMode, Network, add_spring, sorted};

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
    for spread in [0.0, 1e-12, 1e-8, 1e-7, 1e-6, 1e-4] {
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
    for seed in 0..100 {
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
