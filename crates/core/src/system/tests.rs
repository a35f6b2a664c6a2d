use std::sync::Arc;

use gusset_solver::Method;

use super::assembly::Assembly;
use super::mechanism::{Probe, Stability};
use super::solver::LinearSystem;
use super::*;
use crate::testing::{assert_close, bars, two_bar_truss};
use crate::{Direction, ModelBuilder, table};

fn with_structure<T>(builder: ModelBuilder, test: impl FnOnce(Structure<'_>) -> T) -> T {
    let model = builder.build().unwrap();
    let deformations = Deformations::new(&model).unwrap();
    let reduction = Reduction::new(&model, &deformations).unwrap();
    test(Structure { model: &model, deformations: &deformations, reduction: &reduction })
}

fn stability(structure: Structure<'_>) -> Stability {
    let mut system = LinearSystem::new(structure, Method::Auto, Arc::new(|_, _| {})).unwrap();
    system.fill(structure, Stiffness::Elastic);
    system.factorise(structure).unwrap();
    Probe::new(structure, &system).release(structure, &mut system, None).unwrap()
}

#[test]
fn a_rigid_motion_strains_no_mode() {
    with_structure(two_bar_truss(), |Structure { deformations, .. }| {
        assert_eq!(deformations.mode_count(), 2);
        // A turn about the origin: (−y, x) at each node.
        assert!(deformations.strain(&[0.0, 0.0, -4.0, 3.0, 0.0, 6.0]) < 1e-15);
        assert!(deformations.strain(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0]) > 0.5);
    });
}

#[test]
fn assembles_the_textbook_matrix_and_applies_the_same_by_elements() {
    with_structure(two_bar_truss(), |structure| {
        let mut assembly = Assembly::new(structure).unwrap();
        assembly.fill_stiffness(structure, Stiffness::Elastic);
        // 2·k·[cos², 0; 0, sin²]
        assert_close(assembly.matrix.data(), &[72.0, 0.0, 128.0]);
        assert_close(&structure.restoring_force(&[1.0, 2.0], Stiffness::Elastic), &[-72.0, -256.0]);
    });
}

#[test]
fn an_inclined_roller_has_one_free_coordinate_along_its_slope() {
    let mut builder = bars(&[[0.0, 0.0], [2.0, 0.0]], &[[0, 1]]);
    builder.support(0, "pinned").support(1, table! { fix: ["uy"], angle: 30 });
    with_structure(builder, |Structure { reduction, .. }| {
        assert_eq!((reduction.free(), reduction.restrained()), (0..1, 1..4));
        assert_close(&reduction.expand(&[2.0]), &[0.0, 0.0, 3.0_f64.sqrt(), 1.0]);
    });
}

#[test]
fn a_chain_of_constraints_leaves_one_coordinate() {
    let nodes = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.0], [3.0, 0.0]];
    let mut builder = bars(&nodes, &[[0, 1], [1, 2], [2, 3]]);
    builder.support(0, "pinned");
    for pair in [[2, 3], [1, 2]] {
        builder.constraint(table! { type: "equal", nodes: pair, dofs: ["ux"] });
    }
    with_structure(builder, |Structure { model, reduction, .. }| {
        assert_eq!(reduction.free().len(), 1);
        let terms: Vec<_> = reduction.terms(model.node_at(3), Direction::Ux).collect();
        assert_eq!(terms, [(0, 1.0)]);
    });
}

#[test]
fn the_direction_across_inclined_bars_in_a_row_is_held() {
    let mut builder = bars(&[[0.0, 0.0], [3.0, 4.0], [6.0, 8.0]], &[[0, 1], [1, 2]]);
    builder.support(0, "pinned").support(2, "pinned");
    with_structure(builder, |Structure { reduction, .. }| {
        assert_eq!(reduction.held().len(), 1);
        assert_close(&reduction.coordinate(reduction.held().start).vector(), &[0.8, -0.6, 0.0]);
    });
}

#[test]
fn the_probe_tells_a_braced_panel_from_an_unbraced_one() {
    let panel = |members: &[[usize; 2]]| {
        let mut builder = bars(&[[0.0, 0.0], [0.0, 3.0], [4.0, 3.0], [4.0, 0.0]], members);
        builder.support(0, "pinned").support(3, "pinned");
        builder
    };
    let braced = with_structure(panel(&[[0, 1], [1, 2], [2, 3], [0, 2]]), stability);
    assert!(matches!(braced, Stability::Stable { solver_error } if solver_error < 1e-12));
    with_structure(panel(&[[0, 1], [1, 2], [2, 3]]), |structure| {
        let Stability::Mechanism(motion) = stability(structure) else { panic!("it can sway") };
        let refusal = motion.refusal(structure.model);
        assert!(refusal.to_string().contains("nodes 1 and 2 can slide along x"), "{refusal}");
    });
}
