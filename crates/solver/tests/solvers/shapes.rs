//! Graphs and geometry that trouble an ordering or a coarsening.

use gusset_solver::Method;

use crate::models::{Member, Model, Section};
use crate::{all_recover, factorised, recovers};

/// Nodes on a line with one unknown each, every one tied to the ground, and `links` between them.
fn springs(nodes: usize, links: impl IntoIterator<Item = (usize, usize)>) -> Model {
    let mut model = Model::default();
    (0..=nodes).for_each(|i| _ = model.node([i as f64, 0.0, 0.0], usize::from(i < nodes)));
    let all = links.into_iter().filter(|(a, b)| a != b).chain((0..nodes).map(|i| (i, nodes)));
    // EA is the length, so each spring has a stiffness of 1.
    let section = |a: usize, b| Section { ea: a.abs_diff(b) as f64, ei: 0.0 };
    model.members.extend(all.map(|(a, b)| Member { ends: [a, b], section: section(a, b) }));
    model
}

#[test]
fn blocks_of_every_size_mix() {
    for sizes in [[1, 2, 3, 3, 3, 4, 5, 6], [1, 2, 3, 4, 5, 6, 6, 6]] {
        let mut model = Model::building(8).irregular(0.5);
        for (node, size) in model.sizes.iter_mut().enumerate() {
            *size = sizes[node % 8].min(*size);
        }
        let system = model.system();
        all_recover(&system, 1e-7);
        assert!(recovers(factorised(&system, Method::Multigrid, 2).as_mut(), &system, 2, 1e-7) > 0);
    }
}

#[test]
fn useless_points_cost_only_time() {
    let mut system = Model::octet([5; 3]).system();
    for point in [[1.0; 3], [f64::NAN; 3]] {
        system.points.fill(point);
        all_recover(&system, 1e-7);
    }
}

#[test]
fn a_long_chain_and_a_ring() {
    let n = 60_000;
    all_recover(&springs(n, (1..n).map(|i| (i - 1, i))).system(), 1e-7);
    all_recover(&springs(n, (0..n).map(|i| (i, (i + 1) % n))).system(), 1e-7);
}

#[test]
fn a_star_and_a_wheel() {
    let n = 60_000;
    let spokes = || (0..n).map(|i| (i, n / 2));
    all_recover(&springs(n, spokes()).system(), 1e-7);
    all_recover(&springs(n, spokes().chain((0..n).map(|i| (i, (i + 1) % n)))).system(), 1e-7);
}

#[test]
fn many_components() {
    let n = 30_000;
    all_recover(&springs(n, []).system(), 1e-7);
    all_recover(&springs(n, (0..n).map(|i| (i, i / 3 * 3 + (i + 1) % 3))).system(), 1e-7);
}

#[test]
fn a_clique() {
    let n = 420;
    all_recover(&springs(n, (0..n).flat_map(|i| (0..i).map(move |j| (i, j)))).system(), 1e-7);
}

#[test]
fn random_graphs() {
    let mut random = fastrand::Rng::with_seed(3);
    for (n, links) in [(2, 1), (9, 12), (65, 70), (66, 900), (300, 400), (700, 2500), (1500, 2000)]
    {
        let mut pick = || random.usize(..n);
        all_recover(&springs(n, (0..links).map(|_| (pick(), pick()))).system(), 1e-7);
    }
}
