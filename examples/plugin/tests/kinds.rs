//! The two kinds against theory, and through the real binary.

use std::process::{Command, Output};

use gusset_core::{Conformance, ModelBuilder, table};
use gusset_elements::{MemberOf, registry};
use gusset_plugin_demo::{Tapered, Triangle};

const BRACKET: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/models/bracket.toml");

fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-9 * expected.abs(),
        "found {found}, expected {expected}"
    );
}

#[test]
fn both_kinds_conform() {
    let keys = table! { E: 2e8, b: 0.1, depth: [0.5, 0.2], release: table! { j: ["rz"] } };
    Conformance::of::<MemberOf<Tapered>>([[1.0, 0.5], [4.0, 2.0]], keys)
        .require_geometric_stiffness()
        .require_mass()
        .assert();
    // 5 on an edge 2 long and 0.1 thick, centred on (1, 0), pushes up with a force of 1.
    for (nodes, edge) in
        [([[0.0, 0.0], [2.0, 0.0], [0.5, 1.5]], 1), ([[0.0, 0.0], [0.5, 1.5], [2.0, 0.0]], 3)]
    {
        Conformance::of::<Triangle>(nodes, table! { E: 2e8, nu: 0.3, thickness: 0.1 })
            .load(table! { type: "pressure", edge: edge, p: 5 }, [0.0, 1.0, 0.0, 0.0, 0.0, 1.0])
            .require_geometric_stiffness()
            .require_mass()
            .assert();
    }
}

/// An irregular patch under uniform edge pressures must have exactly uniform stress.
#[test]
fn triangles_pass_the_patch_test() {
    let (e, nu, px, py) = (1e6, 0.25, -300.0, 120.0);
    let mut builder = ModelBuilder::new(&registry().unwrap());
    builder.defaults(table! { kind: "triangle", E: e, nu: nu, thickness: 0.01 });
    for (id, point) in [
        [0.0, 0.0],
        [2.4, 0.0],
        [2.4, 1.2],
        [0.0, 1.2],
        [0.4, 0.2],
        [1.8, 0.3],
        [1.6, 0.8],
        [0.8, 0.8],
    ]
    .into_iter()
    .enumerate()
    {
        builder.node(id, point);
    }
    let patch = [
        [0, 1, 5],
        [1, 2, 6],
        [2, 3, 7],
        [3, 0, 4],
        [0, 5, 4],
        [1, 6, 5],
        [2, 7, 6],
        [3, 7, 4],
        [4, 5, 6],
        [4, 7, 6],
    ];
    for (id, nodes) in patch.into_iter().enumerate() {
        builder.element(id, table! { nodes: nodes });
    }
    builder.support(0, "pinned").support(1, "roller");
    builder.load(table! { element: [1, 3], type: "pressure", edge: 1, p: px });
    builder.load(table! { element: [0, 2], type: "pressure", edge: 1, p: py });
    let model = builder.build().unwrap();
    let solution = model.solve().unwrap();
    let case = solution.case("default").unwrap();
    for result in model.elements().map(|element| case.element(element)) {
        assert_close(result.value("sx").unwrap(), -px);
        assert_close(result.value("sy").unwrap(), -py);
        assert!(result.value("sxy").unwrap().abs() < 1e-9);
    }
    let inner = case.displacement(model.node(6).unwrap());
    assert_close(inner[0], 1.6 * (nu * py - px) / e);
    assert_close(inner[1], 0.8 * (nu * px - py) / e);
}

/// With h = h₀ + s·ξ at ξ from the tip, the unit-load integrals have closed forms.
#[test]
fn a_tapered_cantilever_matches_its_closed_form() {
    let (e, b, root, tip, length, p, n) = (2e8, 0.1, 0.6_f64, 0.2_f64, 4.0, 10.0, 50.0);
    let mut builder = ModelBuilder::new(&registry().unwrap());
    builder.node(1, [0.0, 0.0]).node(2, [length, 0.0]).support(1, "fixed");
    builder.element(
        1,
        table! { kind: "tapered", nodes: [1, 2], E: e, b: b, depth: [root, tip], density: 8 },
    );
    builder.load(table! { node: 2, fx: n, fy: -p });
    builder.load(table! { case: "weight", type: "gravity", acceleration: [0, -10] });
    let model = builder.build().unwrap();
    let solution = model.solve().unwrap();
    let case = solution.case("default").unwrap();
    let [ux, uy, .., rz] = case.displacement(model.node(2).unwrap());
    let (s, ratio) = ((root - tip) / length, tip / root);
    assert_close(ux, n / (e * b * s) * -ratio.ln());
    assert_close(
        uy,
        -12.0 * p / (e * b * s.powi(3)) * (-ratio.ln() + 2.0 * ratio - ratio * ratio / 2.0 - 1.5),
    );
    assert_close(rz, -6.0 * p * length * length / (e * b * tip * root * root));
    // The weight is that of a trapezoid, and its moment that of a rectangle and a triangle.
    let weight = solution.case("weight").unwrap().reaction(model.node(1).unwrap());
    assert_close(weight[1], 80.0 * b * length * (root + tip) / 2.0);
    assert_close(weight[5], 80.0 * b * length * length * (tip / 2.0 + (root - tip) / 6.0));
}

/// Under an end load, 6Pξ/bh² peaks where the depth is twice that of the tip.
#[test]
fn the_stress_of_a_tapered_member_peaks_inside_it() {
    let mut builder = ModelBuilder::new(&registry().unwrap());
    builder.node(1, [0, 0]).node(2, [4, 0]).support(1, "fixed");
    builder
        .element(1, table! { kind: "tapered", nodes: [1, 2], E: 2e8, b: 0.1, depth: [0.6, 0.2] });
    builder.load(table! { node: 2, fy: -10 });
    let model = builder.build().unwrap();
    let result = model.solve().unwrap().case("default").unwrap().element(model.element(1).unwrap());
    let (_, sigma) = result.extremes().find(|(quantity, _)| quantity.name == "sigma").unwrap();
    assert_close(sigma.max, 6.0 * 10.0 * 2.0 / (0.1 * 0.4 * 0.4));
    assert!((sigma.x_max - 2.0).abs() < 1e-4);
}

fn demo(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_gusset-plugin-demo")).args(arguments).output().unwrap()
}

#[test]
fn the_kinds_reach_every_command() {
    let runs: &[(&[&str], &[&str])] = &[
        (&["kinds"], &["frame:", "tapered:", "triangle:", "truss:"]),
        (&["kinds", "triangle"], &["thickness", "pressure", "von_mises"]),
        (&["schema"], &["thickness", "depth", "pressure"]),
        (&["explain", BRACKET], &["E/(1−ν²)", "∫dx/EA", "pressure"]),
        (&["plot", BRACKET, "--show", "von_mises"], &["<svg", "von_mises"]),
        (&["report", BRACKET], &["von_mises"]),
        (&["check", BRACKET], &["stable"]),
        (&["solve", BRACKET], &["von_mises [MPa]", "Loads and reactions balance."]),
        (&["solve", BRACKET, "--format", "csv"], &["elements,a,,sx,kN/m²"]),
        (&["solve", BRACKET, "--format", "vtu"], &["Name=\"von_mises\""]),
    ];
    for (arguments, expected) in runs {
        let output = demo(arguments);
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(
            output.status.success(),
            "{arguments:?}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        expected
            .iter()
            .for_each(|words| assert!(text.contains(words), "{arguments:?} lacks {words}"));
    }
    // 0.5 MPa on 2 m by 12 mm pushes with 12 kN, and the arm carries 24 kN.
    let results: serde_json::Value =
        serde_json::from_slice(&demo(&["solve", BRACKET, "--format", "json"]).stdout).unwrap();
    let reactions = &results["cases"]["default"]["equilibrium"]["reactions"];
    assert_close(reactions["fx"].as_f64().unwrap(), -12.0);
    assert_close(reactions["fy"].as_f64().unwrap(), 24.0);
}

#[test]
fn a_misspelled_key_of_a_plugin_gets_its_line_and_a_suggestion() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("misspelled.toml");
    let text = std::fs::read_to_string(BRACKET)
        .unwrap()
        .replace("[1, 3, 4] }", "[1, 3, 4], thicknes = 1 }");
    std::fs::write(&path, &text).unwrap();
    let output = demo(&["solve", path.to_str().unwrap(), "--format", "json"]);
    let error = &serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()["errors"][0];
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        error["line"],
        text.lines().position(|line| line.contains("thicknes ") && line.starts_with('b')).unwrap()
            + 1
    );
    assert!(error["message"].as_str().unwrap().contains("did you mean `thickness`?"));
}

#[test]
fn a_kind_that_knows_only_e_and_i_refuses_a_rigidity_that_says_otherwise() {
    let arc = |rigidity: f64| {
        let mut builder = gusset_core::ModelBuilder::new(&gusset_elements::registry().unwrap());
        builder.defaults(table! { E: 200.0, A: 3.0, I: 2.0 });
        builder.node(1, [0.0, 0.0]).node(2, [1.0, 1.0]);
        builder.element(1, table! { kind: "arc", nodes: [1, 2], turn: 90, EI: rigidity });
        builder.build()
    };
    assert!(arc(500.0).unwrap_err().to_string().contains("does not take `EIz`"));
    let model = arc(400.0).unwrap();
    let properties = model.element_at(0).properties();
    assert_eq!(["EA", "EI"].map(|name| properties.optional(name)), [Some(600.0), Some(400.0)]);
    assert_eq!(
        ["EA", "EI", "A", "G"].map(|name| properties.is_given(name)),
        [false, true, true, false]
    );
}
