use super::*;
use crate::testing::{assert_close, bars, two_bar_truss};
use crate::{Equations, Failure, table};

#[test]
fn a_settlement_moves_to_the_right_hand_side() {
    let mut builder = two_bar_truss();
    builder.load(table! { node: 1, fy: -10 }).load(table! { node: 0, ux: 0.1 });
    let model = builder.build().unwrap();
    // f₁ − K₁₂·d_r, with K₁₂ = −k·[cos², cos·sin].
    assert_close(&Equations::new(&model).unwrap().loads(0).unwrap(), &[3.6, 4.8 - 10.0]);
}

#[test]
fn the_foot_of_a_spring_settles_without_a_reaction_if_nothing_resists() {
    let mut builder = bars(&[[0.0, 0.0], [2.0, 0.0]], &[[0, 1]]);
    builder.support(0, table! { springs: table! { ux: 50 } }).load(table! { node: 0, ux: 0.1 });
    let model = builder.build().unwrap();
    let solution = model.solve().unwrap();
    let response = solution.case("default").unwrap();
    assert_close(&response.displacement(model.node_at(1))[..1], &[0.1]);
    assert_close(&response.reaction(model.node_at(0)), &[0.0; 6]);
}

#[test]
fn a_combination_is_the_sum_of_its_solved_states() {
    let mut builder = two_bar_truss();
    builder.load(table! { case: "down", node: 1, fy: -16 });
    builder.load(table! { case: "side", node: 1, fx: 6 });
    builder.combination("both", table! { down: 1.5, side: -1 });
    let model = builder.build().unwrap();
    let solution = model.solve().unwrap();
    // By the method of joints, each bar has −10 under the first, and they have ±5 under the second.
    let both = solution.case("both").unwrap();
    let axial: Vec<f64> =
        model.elements().flat_map(|bar| both.element(bar).value("axial")).collect();
    assert_close(&axial, &[-20.0, -10.0]);
    assert_close(&both.equilibrium().reactions, &both.equilibrium().loads.map(|load| -load));
}

#[test]
fn a_load_on_a_direction_that_nothing_stiffens_is_a_mechanism() {
    let mut builder = bars(&[[0.0, 0.0], [2.0, 0.0]], &[[0, 1]]);
    builder.support(0, "pinned").load(table! { node: 1, fx: 1, fy: 1e-3 });
    assert_eq!(builder.build().unwrap().solve().unwrap_err().failure(), Failure::Unstable);
}

#[test]
fn lost_digits_pass_warn_or_refuse() {
    let model = two_bar_truss().build().unwrap();
    let deformations = Deformations::new(&model).unwrap();
    let reduction = Reduction::new(&model, &deformations).unwrap();
    let structure = Structure { model: &model, deformations: &deformations, reduction: &reduction };
    let verdict = |residual| Accuracy { residual, ..Accuracy::default() }.verdict(structure);
    assert!(verdict(1e-7).unwrap().is_none());
    assert!(verdict(5e-4).unwrap().unwrap().message().contains("about 3 good digits"));
    for useless in [0.1, f64::NAN] {
        assert_eq!(verdict(useless).unwrap_err().failure(), Failure::Unfinished);
    }
}
