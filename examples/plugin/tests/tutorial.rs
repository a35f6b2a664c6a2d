//! The tests of docs/extending.md, and the analyses of docs/library.md.

use std::f64::consts::{PI, TAU};
use std::process::Command;

use gusset_core::{Analysis, Conformance, Model, ModelBuilder, Value, table};
use gusset_elements::MemberOf;
use gusset_plugin_demo::{Haunched, Panel};

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-8, "{found} is not {expected}");
}

#[test]
fn the_panel_conforms() {
    let corners = [[0.0, 0.0], [4.0, 3.0], [2.5, 5.0], [-1.5, 2.0]];
    Conformance::of::<Panel>(corners, table! { G: 5e5, thickness: 0.012 })
        .rank(1)
        .load(table! { type: "slip", strain: 0.002 }, [0.0; 6])
        .require_geometric_stiffness()
        .require_mass()
        .assert();
}

/// The wall of models/wall.toml with these `corners`, and 0.036 t of its sheet's mass at each.
fn wall(corners: [&'static str; 4], load: Value<'static>) -> Result<Model, gusset_core::Error> {
    let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
    builder.defaults(table! { kind: "truss", inextensible: true });
    builder.node("A", [0, 0]).node("B", [2, 0]).node("C", [2, 3]).node("D", [0, 3]);
    for (id, nodes) in [("left", ["A", "D"]), ("right", ["B", "C"]), ("top", ["D", "C"])] {
        builder.element(id, table! { nodes: nodes });
    }
    let sheet = table! { kind: "panel", nodes: corners, G: 5e5, thickness: 0.012, density: 2 };
    builder.element("sheet", sheet).support("A", "pinned").support("B", "pinned").load(load);
    builder.build()
}

const CORNERS: [&str; 4] = ["A", "B", "C", "D"];
/// G·t·b/h.
const RACKING: f64 = 5e5 * 0.012 * 2.0 / 3.0;

#[test]
fn a_wall_racks_by_its_shear_strain_whichever_way_its_corners_run() {
    for corners in [CORNERS, ["A", "D", "C", "B"]] {
        let pushed = (table! { node: "D", fx: 10 }, 10.0 / RACKING, 10.0 / 2.0);
        let slipped = (table! { element: "sheet", type: "slip", strain: 0.002 }, 0.002 * 3.0, 0.0);
        for (load, sway, flow) in [pushed, slipped] {
            let model = wall(corners, load).unwrap();
            let solution = model.solve().unwrap();
            let case = solution.case("default").unwrap();
            assert_close(case.displacement(model.node("C").unwrap())[0], sway);
            let found = case.element(model.element("sheet").unwrap()).value("shear_flow").unwrap();
            assert!((found - flow).abs() < 1e-9, "{found} is not {flow}");
        }
    }
    let crossed = wall(["A", "B", "D", "C"], table! { node: "D", fx: 10 });
    assert!(crossed.unwrap_err().to_string().contains("must be a rectangle"));
}

/// Weights on top lean on the panel, and tip it over when they add up to its stiffness times its height.
#[test]
fn a_wall_buckles_and_vibrates_on_its_racking_stiffness() {
    let model = wall(CORNERS, table! { node: ["C", "D"], fy: -50 }).unwrap();
    let buckling = Analysis::new().buckling(&model, 1, None).unwrap();
    assert_close(buckling.loads().next().unwrap().modes[0].factor, RACKING * 3.0 / 100.0);
    let vibration = Analysis::new().modes(&model, 1, None).unwrap();
    assert_close(vibration.modes().next().unwrap().omega, (RACKING / 0.072).sqrt());
}

#[test]
fn the_tutorial_shows_the_wall_and_its_results_as_they_are() {
    let page = include_str!("../../../docs/extending.md");
    assert!(page.contains(include_str!("../models/wall.toml")));
    let model = concat!(env!("CARGO_MANIFEST_DIR"), "/models/wall.toml");
    let mut demo = Command::new(env!("CARGO_BIN_EXE_gusset-plugin-demo"));
    let run = demo.args(["solve", model, "--only", "displacements,shear_flow"]).output().unwrap();
    let printed = String::from_utf8(run.stdout).unwrap();
    assert!(printed.contains("shear_flow") && page.contains(printed.trim_end()), "{printed}");
}

/// With both ends fixed, the ends do not turn: ∫M/EI dx = 0, which Simpson's rule gives.
#[test]
fn haunches_draw_moment_to_the_ends() {
    let keys = || table! { E: 3e7, b: 0.4, h: 0.5, haunch: 0.7 };
    Conformance::of::<MemberOf<Haunched>>([[1.0, 0.5], [4.0, 2.0]], keys())
        .require_geometric_stiffness()
        .require_mass()
        .assert();
    let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
    builder.defaults(keys()).node(1, [0, 0]).node(2, [10, 0]);
    builder.element(1, table! { kind: "haunched", nodes: [1, 2] });
    builder.support(1, "fixed").support(2, "fixed");
    builder.load(table! { element: 1, type: "distributed", fy: -12 });
    let model = builder.build().unwrap();
    let (mut of_free_moment, mut of_unit_moment) = (0.0, 0.0);
    for step in 0..=1000 {
        let weight = if step % 1000 == 0 { 1.0 } else { f64::from(2 + 2 * (step % 2)) };
        let x = f64::from(step) / 100.0;
        let flexibility = weight / (0.5 + 0.7 * (x / 5.0 - 1.0).powi(2)).powi(3);
        of_free_moment += flexibility * 6.0 * x * (10.0 - x);
        of_unit_moment += flexibility;
    }
    let reaction = model.solve().unwrap().case("default").unwrap().reaction(model.node(1).unwrap());
    assert_close(reaction[5], of_free_moment / of_unit_moment);
}

/// A cantilever with a mass on top, which has the stiffness 3EI/L³.
#[test]
fn the_library_runs_every_analysis() -> Result<(), Box<dyn std::error::Error>> {
    let mut builder = ModelBuilder::new(&gusset_elements::registry()?);
    builder.units(table! { length: "m", force: "kN" });
    builder.node("foot", [0, 0]).node("top", [0, 4]);
    builder.element("post", table! { kind: "frame", nodes: ["foot", "top"], EA: 2e6, EI: 2e4 });
    builder.support("foot", "fixed").mass("top", "5000 kg");
    builder.load(table! { node: "top", fx: 10, fy: -500 });
    builder.spectrum("quake", table! { direction: [1, 0], periods: [0, 2], accelerations: [3, 3] });
    let model = builder.build()?;
    let top = model.node("top")?;

    let solution = Analysis::new().second_order(true).solve(&model)?;
    let sway = solution.case("default")?.displacement(top)[0];
    let quake = solution.spectra().next().expect("the model has a spectrum");
    let (base_shear, peak_sway) = (quake.base_shear, quake.peak.displacement(top)[0]);

    let buckling = Analysis::new().buckling(&model, 3, Some("default"))?;
    let factor = buckling.loads().next().expect("one load was named").modes[0].factor;

    let vibration = Analysis::new().modes(&model, 2, None)?;
    let hertz: Vec<f64> = vibration.modes().map(|mode| mode.frequency()).collect();

    let (stiffness, k) = (3.0 * 2e4 / 64.0_f64, (500.0 / 2e4_f64).sqrt());
    for (found, expected) in [
        (sway, 10.0 / 500.0 * ((4.0 * k).tan() / k - 4.0)),
        (base_shear, 5.0 * 3.0),
        (peak_sway, 5.0 * 3.0 / stiffness),
        (factor, PI * PI * 2e4 / 64.0 / 500.0),
        (hertz[0], (stiffness / 5.0).sqrt() / TAU),
    ] {
        assert!((found / expected - 1.0).abs() < 1e-4, "{found} is not {expected}");
    }
    Ok(())
}
