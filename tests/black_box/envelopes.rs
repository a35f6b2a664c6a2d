//! Nested combinations, named envelopes, pattern loads and `--case`, on a beam of three equal spans.
//!
//! With w on every span, the tables give 0.4·wL at the ends, and −0.1·wL² over the inner supports. With it on
//! the outer spans the ends take 0.45·wL, on the middle one −0.05·wL, and on two neighbours the support
//! between them has −7/60·wL² and 1.2·wL.

use serde_json::{Value as Json, json};

use crate::{Folder, assert_results, at, gusset, refusal, solve};

const BEAM: &str = r#"
units = { length = "m", force = "kN" }
defaults = { kind = "beam", E = 2e8, shape = "rectangle", b = 0.1, h = 0.3 }
nodes = { A = [0], B = [6], C = [12], D = [18] }
elements = { AB.nodes = ["A", "B"], BC.nodes = ["B", "C"], CD.nodes = ["C", "D"] }
supports = { A = "roller", B = "roller", C = "roller", D = "roller" }
loads = [
  { case = "G", element = ["AB", "BC", "CD"], type = "distributed", fy = -10 },
  { case = "Q", element = ["AB", "BC", "CD"], type = "distributed", fy = -15, pattern = true },
]
"#;
const DESIGN: &str = r#"
combinations = { U1 = { dead = 1.35, Q = 1.5 }, S1 = { G = 1, Q = 1 }, dead = { G = 1 } }
envelopes = { ULS = ["U*"], SLS = ["S1", "G"] }
"#;
/// The factored dead and live loads of `U1`.
const G: f64 = 13.5;
const Q: f64 = 22.5;
const END_REACTION: f64 = (0.4 * G + 0.45 * Q) * 6.0;
const HOGGING: f64 = -(0.1 * G + 7.0 / 60.0 * Q) * 36.0;
const SAGGING: f64 = END_REACTION * END_REACTION / (2.0 * (G + Q));

fn beam(rest: &str) -> String {
    format!("{BEAM}{rest}")
}

fn keys(table: &Json) -> Vec<&str> {
    let mut keys: Vec<&str> = table.as_object().unwrap().keys().map(String::as_str).collect();
    keys.sort_unstable();
    keys
}

#[track_caller]
fn assert_refused(model: &str, words: &str) {
    let message = refusal(model, 1)["message"].as_str().unwrap().to_owned();
    assert!(message.contains(words), "{message}");
}

#[test]
fn envelopes_load_the_worst_spans_and_combinations_load_them_all() {
    let results = solve(beam(DESIGN));
    assert_results(
        &results,
        &[
            ("combinations.U1.reactions.A.fy", 0.4 * (G + Q) * 6.0),
            ("cases.Q.reactions.A.fy", 0.4 * 15.0 * 6.0),
            ("envelopes.ULS.reactions.A.fy.max", END_REACTION),
            ("envelopes.ULS.reactions.A.fy.min", (0.4 * G - 0.05 * Q) * 6.0),
            ("envelopes.ULS.elements.AB.extremes.Mz.min", HOGGING),
            ("envelopes.ULS.elements.AB.extremes.Mz.max", SAGGING),
            ("envelopes.ULS.elements.AB.extremes.Mz.x_max", END_REACTION / (G + Q)),
            ("envelopes.SLS.reactions.B.fy.max", (1.1 * 10.0 + 1.2 * 15.0) * 6.0),
            ("envelope.elements.AB.extremes.Mz.max", SAGGING),
        ],
    );
    let sigma = &results["envelopes"]["ULS"]["elements"]["AB"]["extremes"]["sigma"];
    assert_results(
        &results,
        &[("envelopes.ULS.elements.AB.extremes.sigma.max", -HOGGING / (0.1 * 0.09 / 6.0))],
    );
    assert!(sigma.get("conservative").is_none());
}

#[test]
fn without_combinations_the_envelope_is_that_of_the_cases() {
    assert_results(&solve(BEAM), &[("envelope.reactions.A.fy.min", -0.05 * 15.0 * 6.0)]);
}

#[test]
fn a_case_keeps_its_meaning_beside_a_combination_of_its_name() {
    let results = solve(beam(
        "combinations = { A = { G = 1, B = 2 }, G = { G = 3 }, B = { G = 5, C = 1 }, C.Q = 2 }",
    ));
    let reaction = 0.4 * 6.0 * (11.0 * 10.0 + 4.0 * 15.0);
    assert_results(&results, &[("combinations.A.reactions.A.fy", reaction)]);
}

#[test]
fn faulty_combinations_and_envelopes_are_refused() {
    for (rest, words) in [
        ("combinations = { X.A = 1, A.B = 1, B = { G = 1, A = 1 } }", "itself: A → B → A"),
        ("combinations = { A.A = 1 }", "itself: A → A"),
        ("combinations = { A.B = 1e20, B.G = 1e20 }", "multiply to more than"),
        ("combinations.U1.G = 1\nenvelopes.E = ['u*']", "`u*` matches no combination"),
        ("combinations.U1.G = 1\nenvelopes.E = ['U2']", "unknown combination or case `U2`"),
        ("envelopes.E = []", "a list of combinations"),
        ("second_order = true", "load 2: a pattern is found by adding results together"),
        ("symbols = ['L']", "only in numbers"),
    ] {
        assert_refused(&beam(rest), words);
    }
    let lifting = BEAM.replace(r#"D = "roller""#, r#"D = { fix = "uy", one_way = { uy = "+" } }"#);
    assert_refused(&lifting, "with one-way parts cannot be");
    let unlisted =
        BEAM.replace("fy = -10 }", "fy = -10 }, { type = 'self_weight', pattern = true }");
    assert_refused(
        &unlisted.replace("h = 0.3", "h = 0.3, density = 8"),
        "must list what it acts on",
    );
    let unsolved = beam(DESIGN).replace("pattern = true", "pattern = false");
    assert_refused(&format!("second_order = true{unsolved}"), "it lists the case G");
}

#[test]
fn case_keeps_only_what_it_names() {
    let results = gusset("solve - --format json --case Q,ULS --case S1", beam(DESIGN)).json();
    let kept = ["cases", "combinations", "envelope", "envelopes"].map(|key| keys(&results[key]));
    assert_eq!(kept, [vec!["Q"], vec!["S1"], vec![], vec!["ULS"]]);
    let results = gusset("solve - --format json --case envelope", beam(DESIGN)).json();
    assert_results(&results, &[("envelope.reactions.A.fy.max", END_REACTION)]);
    let text = gusset("solve - --case ULS", beam(DESIGN)).done();
    assert!(text.contains("Envelope ULS\n") && text.contains("120.51") && !text.contains("Case G"));
    let run = gusset("solve - --case ULT", beam(DESIGN));
    assert!(run.status == 1 && run.err.contains("ULS"), "{run:?}");
    let plain = beam(DESIGN).replace("pattern = true", "pattern = false").replace(", \"G\"]", "]");
    let run = gusset("solve - --second-order --case G", plain);
    assert!(run.status == 1 && run.err.contains("not solved on its own"), "{run:?}");
}

#[test]
fn an_extreme_comes_with_the_forces_that_act_with_it() {
    let results = gusset("solve - --format json --concurrent", beam(DESIGN)).json();
    let moment = "envelopes.ULS.elements.AB.extremes.Mz";
    let shear = at(&results, &format!("{moment}.min_with.Vy")).abs();
    assert!((shear - (3.0 * (G + Q) - HOGGING / 6.0)).abs() < 1e-9);
    assert_results(&results, &[(&format!("{moment}.max_with.Vy"), 0.0)]);
    let text = gusset("solve - --case ULS --concurrent", beam(DESIGN)).done();
    assert!(text.lines().any(|line| line.contains("min Mz") && line.contains("131.85")), "{text}");
    let csv = gusset("solve - --format csv --concurrent", beam(DESIGN)).done();
    assert!(csv.contains("envelope_min:ULS,U1,with_Mz,AB,,Vy,kN,6"));
    assert_eq!(gusset("solve - --concurrent --case U1", beam(DESIGN)).status, 1);
}

#[test]
fn every_output_has_the_worst_arrangement() {
    let folder = Folder::new().with("m.toml", beam(DESIGN));
    let csv = folder.run("solve m.toml --format csv").done();
    for source in ["envelope_max", "envelope_max:ULS"] {
        let start = format!("{source},U1,max,AB,,Mz,");
        let row = csv.lines().find(|row| row.starts_with(&start)).unwrap();
        assert!((row.rsplit(',').next().unwrap().parse::<f64>().unwrap() - SAGGING).abs() < 1e-9);
    }
    let vtu = folder.run("solve m.toml --format vtu").done();
    for field in ["Mz_max (envelope ULS)", "reaction_min (envelope SLS)", "Mz_min (envelope)"] {
        assert!(vtu.contains(field), "{field}");
    }
    for choice in ["--case ULS", "--envelope", "--envelope --case ULS"] {
        let figure = folder.run(&format!("plot m.toml --show moment {choice}")).done();
        assert!(figure.contains("120.5") && figure.contains("143.1"), "{choice}");
    }
    let shape = folder.run("plot m.toml --show deformed --case ULS");
    assert!(shape.status != 0 && shape.err.contains("no one deflected shape"));
    for choice in ["", " --case SLS"] {
        let page = folder.run(&format!("report m.toml{choice}")).done();
        assert!(page.contains("<h3>Envelope ULS</h3>") && page.contains("120.51"));
        assert!(page.contains(">Envelope SLS</option>"));
    }
}

#[test]
fn the_new_keys_survive_conversion_and_come_from_tables() {
    let loads = "case,element,type,fy,pattern\nG,AB,distributed,-10,\nG,BC,distributed,-10,false\n\
                 G,CD,distributed,-10,\nQ,AB,distributed,-15,TRUE\nQ,BC,distributed,-15,true\nQ,CD,distributed,-15,true\n";
    let model = format!("{}loads = 'loads.csv'{DESIGN}", BEAM.split("loads").next().unwrap());
    let folder = Folder::new().with("m.toml", model).with("loads.csv", loads);
    folder.run("convert m.toml m.json").done();
    folder.run("convert m.json again.toml").done();
    let results = folder.run("solve again.toml --format json").json();
    assert_results(&results, &[("envelopes.ULS.elements.AB.extremes.Mz.max", SAGGING)]);
    let schema = folder.run("schema").json();
    assert_eq!(schema["properties"]["envelopes"]["type"], json!("object"));
}

/// A simple span sags by 5wL⁴/384EI = 0.02 from its chord, however its ends settle.
#[test]
fn deflection_from_the_chord_leaves_out_the_motion_of_the_ends() {
    let model = r#"
nodes = { A = [0], B = [8] }
elements.AB = { kind = "beam", nodes = ["A", "B"], EI = 8000 }
supports = { A = "roller", B = "roller" }
combinations.S = { G = 1, Q = 1 }
loads = [
  { case = "G", node = "B", uy = -0.1 },
  { case = "Q", element = "AB", type = "distributed", fy = -3, pattern = true },
]"#;
    assert_results(
        &gusset("solve - --format json --chord --only reactions", model).json(),
        &[
            ("combinations.S.elements.AB.extremes.dy_chord.min", -0.02),
            ("combinations.S.elements.AB.extremes.dy_chord.x_min", 4.0),
            ("envelope.elements.AB.extremes.dy_chord.max", 0.0),
            ("envelope.elements.AB.extremes.dy_over_span.span_ratio", 400.0),
        ],
    );
    for (format, expected) in [
        ("text", "L/400"),
        ("csv", "envelope_min,S,span_ratio,AB,,dy_over_span,,,"),
        ("vtu", "dy_over_span_span_ratio (combination S)"),
    ] {
        let written = gusset(&format!("solve - --chord --format {format}"), model).done();
        assert!(written.contains(expected), "{format}");
    }
}
