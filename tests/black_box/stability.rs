//! Mechanisms are refused, slender structures are not, and lost digits are owned up to.

use serde_json::{Value as Json, json};

use crate::{SOLVERS, at, gusset, refusal, solve, text_of, warning_codes};

#[test]
fn a_mechanism_is_described_in_plain_words() {
    let rows = [
        ("unbraced-panel", "nodes 5 and 6 can slide along x", vec!["5", "6"]),
        ("one-pin-only", "the whole structure can turn about node 0", vec!["3", "2", "1", "0"]),
        ("hinge-in-simple-span", "node 1 can move along y", vec!["1", "0", "2"]),
        ("free-to-spin", "nodes 1 and 2 can spin freely", vec!["1", "2"]),
        ("load-across-straight-bars", "case default loads that motion", vec!["1"]),
    ];
    for ((name, words, nodes), solver) in
        rows.iter().flat_map(|row| SOLVERS.map(|solver| (row, solver)))
    {
        let run = gusset(
            &format!("solve - --format json --solver {solver}"),
            text_of(&format!("tests/models/refused/{name}.toml")),
        );
        let error = &run.json()["errors"][0];
        assert_eq!((run.status, &error["nodes"]), (3, &json!(nodes)), "{name} on {solver}");
        assert!(run.err.contains(words) && run.err.contains("to hold it"), "{}", run.err);
    }
}

/// A straight line of members, 12 long and inclined, in units of `unit` to the metre.
fn chain(count: usize, support: &str, unit: f64) -> String {
    let point =
        |node: usize| [0.6, 0.8].map(|cosine| 12.0 * unit * cosine * node as f64 / count as f64);
    let model = json!({
        "defaults": { "kind": "frame", "E": 2e8 / unit.powi(2), "A": 0.01 * unit.powi(2), "I": 4e-5 * unit.powi(4) },
        "nodes": (0..=count).map(|node| (node.to_string(), json!(point(node)))).collect::<serde_json::Map<_, _>>(),
        "elements": (0..count).map(|at| (at.to_string(), json!({ "nodes": [at, at + 1] }))).collect::<serde_json::Map<_, _>>(),
        "supports": { "0": support },
        "loads": [{ "node": count, "fx": 4, "fy": -3 }],
    });
    model.to_string()
}

#[test]
fn a_fine_cantilever_is_sound_and_a_free_chain_is_not() {
    for (solver, unit) in SOLVERS.into_iter().flat_map(|solver| [(solver, 1.0), (solver, 1000.0)]) {
        let arguments = format!("solve - --format json --only displacements --solver {solver}");
        let tip =
            at(&gusset(&arguments, chain(1000, "fixed", unit)).json(), "displacements.1000.ux");
        // PL³/3EI = 0.36, across the line.
        assert!((tip / (0.8 * 0.36 * unit) - 1.0).abs() < 1e-7, "{tip} on {solver}");
        assert_eq!(gusset(&arguments, chain(300, "pinned", unit)).status, 3, "on {solver}");
    }
}

/// In members far shorter than they are deep, round-off must not pass for stiffness.
#[test]
fn shear_deformation_hides_no_mechanism() {
    for area in [1e-3, 1e-5, 1e-8] {
        let sheared = |support| {
            chain(300, support, 1.0)
                .replace("\"kind\"", &format!("\"G\":8e7,\"Asy\":{area:e},\"kind\""))
        };
        assert_eq!(refusal(sheared("pinned"), 3)["code"], "mechanism");
        let tip = at(&solve(sheared("fixed")), "displacements.300.ux");
        assert!(
            (tip / (0.8 * (0.36 + 5.0 * 12.0 / (8e7 * area))) - 1.0).abs() < 1e-7,
            "{tip} with {area}"
        );
    }
}

fn springs(link: f64, support: &str) -> String {
    format!(
        "defaults.kind = 'spring'\nnodes = {{ 1 = [0], 2 = [1], 3 = [2] }}\nsupports = {{ {support} }}\nloads = [{{ node = 3, fx = 0.7 }}]
         elements = {{ soft = {{ nodes = [1, 2], k = 0.3 }}, link = {{ nodes = [2, 3], k = {link:e} }} }}"
    )
}

#[test]
fn a_contrast_of_stiffness_costs_digits_openly_and_is_no_mechanism() {
    assert_eq!(warning_codes(&solve(springs(1e6, "1 = 'fixed'"))), [""; 0]);
    let doubtful = solve(springs(1e12, "1 = 'fixed'"));
    assert!(
        doubtful["warnings"][0]["message"]
            .as_str()
            .unwrap()
            .contains("element link is 3e12 times stiffer than element soft")
    );
    assert!((at(&doubtful, "displacements.3.ux") - 0.7 / 0.3).abs() < 1e-6);
    assert_eq!(refusal(springs(1e20, "1 = 'fixed'"), 4)["code"], "ill-conditioned");
    for link in [1.0, 1e12, 1e20] {
        assert_eq!(refusal(springs(link, ""), 3)["code"], "mechanism");
    }
}

#[test]
fn a_loose_linkage_in_a_lattice_is_found_though_nothing_loads_it() {
    let mut model: Json = gusset("generate octet --cells 5 --format json", "").json();
    let anchors =
        [[0.0, 0.0, 2.0], [1.0, 0.0, 2.0], [0.0, 0.0, 3.0], [1.0, 0.0, 3.0]].map(|point| {
            model["nodes"]
                .as_object()
                .unwrap()
                .iter()
                .find(|node| *node.1 == json!(point))
                .unwrap()
                .0
                .clone()
        });
    // Each of two nodes hangs on two bars, and a fifth bar ties them: they swing together.
    (model["nodes"]["p"], model["nodes"]["q"]) = (json!([0.5, -0.7, 2.1]), json!([0.4, -0.8, 3.2]));
    for (id, ends) in
        [[&anchors[0], "p"], [&anchors[1], "p"], [&anchors[2], "q"], [&anchors[3], "q"], ["p", "q"]]
            .iter()
            .enumerate()
    {
        model["elements"][format!("loose{id}")] = json!({ "nodes": ends });
    }
    for solver in ["supernodal", "multigrid"] {
        let run = gusset(&format!("solve - --format json --solver {solver}"), model.to_string());
        let mut nodes: Vec<String> =
            serde_json::from_value(run.json()["errors"][0]["nodes"].clone()).unwrap();
        nodes.sort();
        assert_eq!((run.status, nodes), (3, vec!["p".to_owned(), "q".to_owned()]), "on {solver}");
    }
}

#[test]
fn what_nothing_resists_is_a_mechanism_wherever_it_hides() {
    let bar = "nodes = { 1 = [0, 0, 0], 2 = [3, 0, 0] }\ndefaults = { E = 1e4, G = 1e4, A = 1, I = 1, Iy = 1, J = 1 }\n";
    for rest in [
        "elements.m = { kind = 'truss', nodes = [1, 2] }\nsupports = { 1 = 'pinned', 2 = 'pinned' }\nloads = [{ node = 2, mz = 1 }]",
        "elements.m = { kind = 'frame', nodes = [1, 2], release = { i = ['rx'], j = ['rx'] } }\nsupports = { 1 = 'fixed', 2 = 'fixed' }",
        "elements.m = { kind = 'frame', nodes = [1, 2], release = { i = ['ry', 'rz'] } }\nsupports.1 = 'fixed'",
    ] {
        assert_eq!(refusal(format!("{bar}{rest}"), 3)["code"], "mechanism", "{rest}");
    }
}

#[test]
fn check_counts_the_redundants() {
    let degree =
        |model: &str| gusset("check - --format json", model).json()["indeterminacy"].clone();
    let rows = [
        ("truss-symmetric", 1),
        ("truss-three-bars", 1),
        ("frame-on-roller", 0),
        ("frame-fixed-ends", 3),
        ("beam-overhang", 1),
        ("springs", 2),
    ];
    for (name, expected) in rows {
        assert_eq!(degree(&text_of(&format!("examples/textbook/{name}.toml"))), expected, "{name}");
    }
    let rigid_on_two_pins = "nodes = { 1 = [0, 0], 2 = [2, 0], 3 = [4, 0] }\nelements.m = { kind = 'frame', nodes = [2, 3], E = 1, A = 1, I = 1 }
        supports = { 1 = 'pinned', 2 = 'pinned' }\nconstraints = [{ type = 'rigid', nodes = [1, 2] }, { type = 'rigid', nodes = [2, 1] }]";
    assert_eq!(degree(rigid_on_two_pins), 1);
    assert!(
        gusset("check -", text_of("examples/beam.toml"))
            .done()
            .contains("indeterminate to degree 1")
    );
    assert_eq!(gusset("check -", text_of("tests/models/refused/unbraced-panel.toml")).status, 3);
}
