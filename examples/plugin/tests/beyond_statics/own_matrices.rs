//! The kinds that give their own geometric stiffness and mass, and so converge as they are divided.

use std::f64::consts::{FRAC_PI_2, PI};

use gusset_core::{Analysis, Model, ModelBuilder, table};

use crate::{assert_within, builder, factors, omegas};

const EI: f64 = 2e4;
/// Per length.
const MASS: f64 = 0.08;
const SPAN: f64 = 12.0;

/// A beam along x in `count` elements, on a bed of this stiffness.
fn on_bed(bed: f64, count: usize) -> ModelBuilder {
    let mut builder = builder();
    builder.defaults(table! { kind: "bedded", E: 2e8, A: 1, I: EI / 2e8, bed: bed, density: MASS });
    for node in 0..=count {
        builder.node(node, [SPAN * node as f64 / count as f64, 0.0]);
    }
    for element in 0..count {
        builder.element(element, table! { nodes: [element, element + 1] });
    }
    builder
}

/// The lowest three values of a function of the wave number nπ/L.
fn lowest(of_wave: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut values: Vec<f64> = (1..10).map(|n| of_wave(f64::from(n) * PI / SPAN)).collect();
    values.sort_by(f64::total_cmp);
    values[..3].to_vec()
}

/// Pinned at both ends, it buckles first in three half-waves.
#[test]
fn a_beam_on_a_bed_buckles_and_vibrates_in_sine_waves() {
    let (bed, thrust) = (6e3, 1e4);
    let mut builder = on_bed(bed, 32);
    builder.support(0, "pinned").support(32, "roller");
    builder.load(table! { node: 32, fx: -thrust }).load(table! { node: 16, fy: -1 });
    let model = builder.build().unwrap();
    let stiffness = |wave: f64, thrust: f64| EI * wave.powi(4) + bed - thrust * wave * wave;
    assert_within(&factors(&model, 3), &lowest(|a| stiffness(a, 0.0) / (thrust * a * a)), 1e-4);
    for (preload, thrust) in [(None, 0.0), (Some("default"), thrust)] {
        let expected = lowest(|wave| (stiffness(wave, thrust) / MASS).sqrt());
        assert_within(&omegas(&model, 3, preload), &expected, 1e-4);
    }
    let solution = Analysis::new().second_order(true).solve(&model).unwrap();
    let odd_waves = (1..1000).step_by(2).map(|n| f64::from(n) * PI / SPAN);
    let series: f64 = odd_waves.map(|wave| -2.0 / SPAN / stiffness(wave, thrust)).sum();
    let sinking = solution.case("default").unwrap().displacement(model.node_at(16))[1];
    assert_within(&[sinking], &[series], 1e-4);
    assert!(solution.warnings().iter().any(|warning| warning.code() == "approximate-member"));
}

/// Greenhill's column buckles at q·L³ = 7.8373·EI.
#[test]
fn a_load_along_a_bedded_member_varies_its_axial_force() {
    let mut builder = on_bed(1e-6, 8);
    builder.support(0, "fixed");
    builder.load(table! { element: Vec::from_iter(0..8), type: "distributed", fx: -1 });
    assert_within(&factors(&builder.build().unwrap(), 1), &[7.8373 * EI / SPAN.powi(3)], 1e-4);
}

/// A quarter of a thin ring has its doubly symmetric modes. With n waves, a pressure that keeps its
/// direction buckles it at n²·EI/R³, and ω² = n²(n² − 1)²/(n² + 1)·EI/(m·R⁴).
#[test]
fn a_ring_of_arcs_buckles_and_vibrates_as_a_ring() {
    let (radius, count, mut builder) = (4.0_f64, 24, builder());
    let turn = FRAC_PI_2 / count as f64;
    builder.defaults(table! { kind: "arc", E: 2e8, A: 10, I: EI / 2e8, density: MASS / 10.0 });
    let outward = |node: usize| [(node as f64 * turn).cos(), (node as f64 * turn).sin()];
    for node in 0..=count {
        builder.node(node, outward(node).map(|part| radius * part));
    }
    for arc in 0..count {
        builder.element(arc, table! { nodes: [arc, arc + 1], turn: turn.to_degrees() });
    }
    builder.support(0, ["uy", "rz"]).support(count, ["ux", "rz"]);
    for node in 0..=count {
        let share = if node == 0 || node == count { 0.5 } else { 1.0 };
        let [fx, fy] = outward(node).map(|part| -share * radius * turn * part);
        builder.load(table! { node: node, fx: fx, fy: fy });
    }
    let model = builder.build().unwrap();
    let squares = [4.0_f64, 16.0];
    assert_within(&factors(&model, 2), &squares.map(|n2| n2 * EI / radius.powi(3)), 1e-4);
    let omega =
        |n2: f64| (n2 * (n2 - 1.0).powi(2) / (n2 + 1.0) * EI / (MASS * radius.powi(4))).sqrt();
    assert_within(&omegas(&model, 2, None), &squares.map(omega), 1e-4);
}

const MODULUS: f64 = 1e6;
const STRIP: f64 = 20.0;

/// A cantilever 1 deep and 1 thick that lies askew, under a unit thrust, with `rows` squares through its depth.
fn strip(rows: usize) -> Model {
    let (columns, mut builder) = (rows * STRIP as usize, builder());
    builder.defaults(table! { kind: "triangle", E: MODULUS, nu: 0, thickness: 1, density: 1 });
    let id = |column: usize, row: usize| column * (rows + 1) + row;
    for column in 0..=columns {
        for row in 0..=rows {
            let [x, y] = [column, row].map(|at| at as f64 / rows as f64);
            builder.node(id(column, row), [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y]);
        }
    }
    let mut at_tip = Vec::new();
    for column in 0..columns {
        for row in 0..rows {
            let (a, b, c, d) = (
                id(column, row),
                id(column + 1, row),
                id(column + 1, row + 1),
                id(column, row + 1),
            );
            builder.element(2 * a, table! { nodes: [a, b, c] });
            builder.element(2 * a + 1, table! { nodes: [a, c, d] });
            at_tip.extend((column + 1 == columns).then_some(2 * a));
        }
    }
    for row in 0..=rows {
        builder.support(id(0, row), "pinned");
    }
    builder.load(table! { element: at_tip, type: "pressure", edge: 2, p: 1 });
    builder.build().unwrap()
}

/// The error of a mesh goes as the square of its size. What is left is the shear that Euler's beam lacks.
#[test]
fn a_strip_of_triangles_tends_to_a_column() {
    let [coarse, fine] = [3, 6].map(|rows| {
        let model = strip(rows);
        [factors(&model, 1)[0], omegas(&model, 1, None)[0].powi(2)]
    });
    let extrapolated = [0, 1].map(|at| (4.0 * fine[at] - coarse[at]) / 3.0);
    let rigidity = MODULUS / 12.0;
    let euler = [rigidity * (FRAC_PI_2 / STRIP).powi(2), rigidity * (1.875_104 / STRIP).powi(4)];
    assert_within(&extrapolated, &euler, 5e-3);
}
