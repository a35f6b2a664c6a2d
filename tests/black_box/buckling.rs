//! `buckling`, against Euler's columns.

use std::f64::consts::PI;

use serde_json::json;

use crate::exports::{assert_near, csv_value, has_line, vtu_array};
use crate::{Folder, at, gusset};

const PINNED: &str = r#"
units = { length = "m", force = "kN" }
nodes = { foot = [0, 0], head = [0, 5] }
elements.column = { kind = "frame", nodes = ["foot", "head"], E = 2e8, A = 0.01, I = 1e-5 }
supports = { foot = "pinned", head = "ux" }
loads = [{ node = "head", fy = -50, case = "push" }, { node = "head", fy = 50, case = "pull" }]
"#;

/// π²EI/L², over the load.
const EULER: f64 = PI * PI * 2e8 * 1e-5 / (5.0 * 5.0) / 50.0;

fn cantilever() -> String {
    PINNED.replace(r#"foot = "pinned", head = "ux""#, r#"foot = "fixed""#)
}

#[test]
fn json_has_eulers_factors_and_lengths() {
    let results = gusset("buckling - --format json", PINNED).json();
    for (mode, waves) in [1.0, 2.0, 3.0].into_iter().enumerate() {
        assert_near(
            at(&results, &format!("cases.push.modes.{mode}.factor")),
            waves * waves * EULER,
        );
    }
    assert_near(at(&results, "cases.push.effective_lengths.column.Kz"), 1.0);
    assert_near(at(&results, "cases.push.modes.0.shape.foot.rz").abs(), PI / 5.0);
    assert_eq!(results["cases"]["pull"]["modes"], json!([]));
    assert_eq!(results["theory"]["buckling"], "flexural only");
    assert_eq!(results["solver"]["count_proved"], true);
    assert!(results.get("combinations").is_none());
}

#[test]
fn combinations_replace_the_cases_unless_one_is_named() {
    let model = format!("{PINNED}combinations.twice = {{ push = 2 }}");
    let results = gusset("buckling - --format json --no-shapes", &model).json();
    assert_near(at(&results, "combinations.twice.modes.0.factor"), EULER / 2.0);
    assert!(results.get("cases").is_none());
    assert!(results["combinations"]["twice"]["modes"][0].get("shape").is_none());
    let named = gusset("buckling - --format json --case push --divisions 1", &model).json();
    // One cubic element gives 12 in place of π².
    assert_near(at(&named, "cases.push.modes.0.factor"), EULER * 12.0 / (PI * PI));
}

#[test]
fn text_says_what_moves_and_why_modes_are_lacking() {
    let text = gusset("buckling -", PINNED).done();
    for line in [
        "Flexural buckling only",
        "push 1 15.791 member column between its nodes, dy",
        "Under case pull, nothing is in compression",
        "column 5 50 789.57 1 5",
    ] {
        assert!(has_line(&text, line), "{line} in\n{text}");
    }
    let text = gusset("buckling - --case push", cantilever()).done();
    assert!(
        has_line(&text, "push 1 3.9478 node head, ux") && text.contains("second order"),
        "{text}"
    );
    let text = gusset("buckling - --divisions 1", PINNED).done();
    assert!(text.contains("only 2 buckling modes, of the 3 asked for"), "{text}");
}

#[test]
fn text_says_that_a_truss_does_not_buckle_between_its_nodes() {
    let text = gusset(
        "buckling - --case push",
        PINNED.replace("frame", "truss").replace(", I = 1e-5", ""),
    )
    .done();
    assert!(
        has_line(&text, "A truss stays straight") && text.contains("supports or tension hold"),
        "{text}"
    );
    assert!(!gusset("buckling -", PINNED).done().contains("truss"));
}

#[test]
fn csv_has_a_value_to_a_row() {
    let csv = gusset("buckling - --format csv", cantilever()).done();
    assert_near(csv_value(&csv, "case,push,modes,1,,factor,"), EULER / 4.0);
    assert_near(csv_value(&csv, "case,push,shape,1,head,ux,").abs(), 1.0);
    assert_near(csv_value(&csv, "case,push,effective_lengths,column,,Kz,"), 2.0);
    assert_near(csv_value(&csv, "case,push,effective_lengths,column,,P,kN,"), 50.0);
    assert_eq!(csv_value(&csv, "analysis,,theory,,,flexural_only,"), 1.0);
}

#[test]
fn vtu_bends_the_column_into_a_sine() {
    let folder = Folder::new().with("m.toml", PINNED);
    folder.run("buckling m.toml --case push -o m.vtu").done();
    let vtu = folder.read("m.vtu");
    assert_near(vtu_array(&vtu, "factor")[0], EULER);
    let (points, shape) = (vtu_array(&vtu, "Points"), vtu_array(&vtu, "mode 1"));
    assert!(points.len() > 3 * 8 && shape.len() == points.len());
    for (point, motion) in points.chunks(3).zip(shape.chunks(3)) {
        assert!(
            (motion[0].abs() - (PI * point[1] / 5.0).sin()).abs() < 1e-4,
            "{point:?} {motion:?}"
        );
    }
}

#[test]
fn wrong_usage_and_symbols_are_refused() {
    let folder = Folder::new().with("m.json", "").with("m.toml", PINNED);
    folder.run("convert m.toml m.json").done();
    for options in [
        "--count 0",
        "--count 2001",
        "--case psuh",
        "-o r.pdf",
        "-o m.json",
        "-o r.vtu --no-shapes",
    ] {
        assert_eq!(folder.run(&format!("buckling m.json {options}")).status, 2, "{options}");
    }
    let model = format!("symbols = ['P']\n{}", PINNED.replace("-50", "'-P'"));
    let run = gusset("buckling - --format json", &model);
    assert_eq!((run.status, &run.json()["errors"][0]["code"]), (1, &json!("needs-numbers")));
    let results = gusset("buckling - --format json --set P=25", &model).json();
    assert_near(at(&results, "cases.push.modes.0.factor"), 2.0 * EULER);
    assert_eq!(gusset("buckling - --strict", cantilever()).status, 1);
}
