//! Second order and one-way parts, in every format.

use serde_json::json;

use crate::exports::{assert_near, csv_value, has_line, vtu_array};
use crate::{Folder, assert_results, at, gusset, refusal, solve, warning_codes};

/// The W14x48 cantilever of the AISC 360 commentary, Figure C-C2.3, without shear deformation.
const CANTILEVER: &str = r#"
units = { length = "in", force = "kip" }
nodes = { base = [0, 0], top = [0, 336] }
elements.column = { kind = "frame", nodes = ["base", "top"], E = 29000, A = 14.1, I = 484 }
supports.base = "fixed"
loads = [{ node = "top", fx = 1, case = "side" }, { node = "top", fy = -1, case = "axial" }]
combinations.P200 = { side = 1, axial = 200 }
"#;

/// A panel of 4 by 3 with two diagonals that take only tension.
const BRACED: &str = r#"
defaults = { kind = "truss", E = 2e8, A = 0.005 }
nodes = { 1 = [0, 0], 2 = [0, 3], 3 = [4, 3], 4 = [4, 0] }
supports = { 1 = "pinned", 4 = "pinned" }
loads = [{ node = 2, fx = 40, case = "wind" }]
combinations = { west = { wind = 1 }, east = { wind = -1 } }
[elements]
left = { nodes = [1, 2] }
beam = { nodes = [2, 3] }
right = { nodes = [4, 3] }
up = { nodes = [1, 3], acts = "tension" }
down = { nodes = [4, 2], acts = "tension" }
"#;

/// Two spans with a load on the first alone, which would pull the far end down on to its support.
const LIFTING: &str = r#"
defaults = { kind = "beam", E = 2e8, I = 1e-4 }
nodes = { a = [0, 0], b = [4, 0], c = [8, 0] }
elements = { ab = { nodes = ["a", "b"] }, bc = { nodes = ["b", "c"] } }
supports = { a = "pinned", b = "roller", c = { fix = "uy", one_way = { uy = "+" } } }
loads = [{ element = "ab", type = "distributed", fy = -10, case = "q" }]
combinations = { down = { q = 1 }, up = { q = -1 } }
"#;

fn in_second_order(model: &str) -> String {
    format!("second_order = true\n{model}")
}

/// H·tan(kL)/k, with k² = P/EI.
fn base_moment() -> f64 {
    let k = (200.0_f64 / (29000.0 * 484.0)).sqrt();
    (k * 336.0).tan() / k
}

#[test]
fn every_format_gives_the_aisc_cantilever_and_names_the_theory() {
    let written = |format: &str| {
        gusset(&format!("solve - --second-order --format {format}"), CANTILEVER).done()
    };
    let results = serde_json::from_str(&written("json")).unwrap();
    assert_near(at(&results, "combinations.P200.reactions.base.mz"), base_moment());
    assert_eq!((&results["theory"]["order"], &results["cases"]), (&json!(2), &json!({})));

    let csv = written("csv");
    assert_near(csv_value(&csv, "combination,P200,reactions,base,,mz,"), base_moment());
    assert_eq!(csv_value(&csv, "analysis,,theory,,,order,"), 2.0);

    let vtu = written("vtu");
    assert_near(vtu_array(&vtu, "reaction_moment (combination P200)")[2], base_moment());
    assert_eq!(vtu_array(&vtu, "order"), [2.0]);

    for (format, combination) in [("text", "P200 ="), ("text --full", "Combination P200 =")] {
        let text = written(format);
        for line in ["Second-order theory", combination, "Loads and reactions balance."] {
            assert!(has_line(&text, line), "{line} in\n{text}");
        }
    }
}

#[test]
fn first_order_overrides_the_model_and_says_so() {
    let model = in_second_order(CANTILEVER);
    let results = gusset("solve - --first-order --format json", &model).json();
    assert_results(
        &results,
        &[("combinations.P200.reactions.base.mz", 336.0), ("theory.order", 1.0)],
    );
    assert!(has_line(&gusset("solve - --first-order", &model).done(), "First-order theory"));
}

#[test]
fn a_load_past_buckling_is_refused_with_its_factor() {
    // π²EI/4L² is 306.76.
    let error = refusal(in_second_order(&CANTILEVER.replace("axial = 200", "axial = 400")), 3);
    assert!(error["message"].as_str().unwrap().contains("0.76"), "{error}");
}

#[test]
fn an_option_that_would_change_nothing_or_is_out_of_range_is_wrong_usage() {
    for options in [
        "--divisions 2",
        "--mass lumped",
        "--second-order --mass lumped",
        "--second-order --first-order",
        "--second-order --divisions 0",
        "--second-order --divisions 201",
    ] {
        assert_eq!(gusset(&format!("solve - {options}"), CANTILEVER).status, 2, "{options}");
    }
}

#[test]
fn a_model_with_symbols_is_refused_however_second_order_is_asked_for() {
    let model = format!("symbols = ['H']\n{}", CANTILEVER.replace("fx = 1", "fx = 'H'"));
    assert_eq!(refusal(in_second_order(&model), 1)["code"], "needs-numbers");
    let run = gusset("solve - --second-order --format json", &model);
    assert_eq!((run.status, &run.json()["errors"][0]["code"]), (1, &json!("needs-numbers")));
}

#[test]
fn every_format_says_which_brace_is_slack() {
    let results = solve(BRACED);
    let west = &results["combinations"]["west"]["elements"];
    assert_eq!((&west["up"]["slack"], &west["down"]["slack"]), (&json!(false), &json!(true)));
    assert_results(&results, &[("combinations.west.elements.up.axial", 40.0 * 5.0 / 4.0)]);
    assert_eq!(
        results["envelope"]["elements"]["up"]["slack"],
        json!({ "min": false, "min_by": "west", "max": true, "max_by": "east" })
    );
    let csv = gusset("solve - --format csv", BRACED).done();
    assert_eq!(csv_value(&csv, "combination,west,elements,down,,slack,"), 1.0);
    let vtu = gusset("solve - --format vtu", BRACED).done();
    assert_eq!(vtu_array(&vtu, "slack (combination east)"), [0.0, 0.0, 0.0, 1.0, 0.0]);
    let summary = gusset("solve -", BRACED).done();
    assert!(has_line(&summary, "up east") && has_line(&summary, "down west"), "{summary}");
    let text = gusset("solve - --full", BRACED).done();
    for line in ["One-way elements that are slack: 1 of 2", "up east", "down west"] {
        assert!(has_line(&text, line), "{line} in\n{text}");
    }
}

#[test]
fn every_format_says_which_support_lifts_off() {
    let results = solve(LIFTING);
    // Lifted, the first span is simply supported. Held, the far end takes qL/16.
    assert_results(
        &results,
        &[("combinations.down.reactions.a.fy", 20.0), ("combinations.up.reactions.c.fy", 2.5)],
    );
    assert_eq!(results["combinations"]["down"]["lifted"], json!({ "c": { "uy": true } }));
    assert_eq!(results["combinations"]["up"]["lifted"], json!({ "c": { "uy": false } }));
    assert_eq!(results["envelope"]["lifted"]["c"]["uy"]["max_by"], "down");
    let csv = gusset("solve - --format csv", LIFTING).done();
    assert_eq!(csv_value(&csv, "envelope_min,up,lifted,c,,uy,"), 0.0);
    let vtu = gusset("solve - --format vtu", LIFTING).done();
    assert_eq!(vtu_array(&vtu, "lifted (combination down)"), [0.0, 0.0, 1.0]);
    assert!(has_line(&gusset("solve -", LIFTING).done(), "c in uy down"));
}

#[test]
fn check_and_matrix_say_what_they_did() {
    let model = in_second_order(CANTILEVER);
    assert!(has_line(&gusset("check -", &model).done(), "Each combination was solved in second"));
    assert_eq!(gusset("check - --format json", &model).json()["theory"]["order"], 2);
    assert!(gusset("matrix -", &model).err.contains("first-order stiffness"));
    // With both diagonals, the panel has one redundant.
    let verdict = gusset("check - --format json", BRACED).json();
    assert_eq!((&verdict["indeterminacy"], warning_codes(&verdict)), (&json!(1), vec![]));
    assert!(gusset("matrix -", BRACED).err.contains("acting both ways"));
}

#[test]
fn convert_keeps_second_order_and_one_way_parts() {
    for model in [&in_second_order(CANTILEVER), BRACED, LIFTING] {
        let folder = Folder::new().with("a.toml", model);
        folder.run("convert a.toml b.json").done();
        folder.run("convert b.json c.toml").done();
        assert_eq!(folder.run("solve c.toml").done(), folder.run("solve a.toml").done());
    }
}

#[test]
fn tables_take_one_way_parts_but_no_dash_for_a_sign() {
    let (braced, _) = BRACED.split_once("[elements]").unwrap();
    let bars = "id,i,j,acts\nleft,1,2,\nbeam,2,3,-\nright,4,3,\nup,1,3,tension\ndown,4,2,Tension\n";
    let folder =
        Folder::new().with("m.toml", format!("{braced}elements = 'e.csv'")).with("e.csv", bars);
    assert_eq!(folder.run("solve m.toml").done(), gusset("solve -", BRACED).done());

    let inline = LIFTING.lines().find(|line| line.starts_with("supports")).unwrap();
    let with_sign = |sign: &str| {
        Folder::new()
            .with("m.toml", LIFTING.replace(inline, "supports = 's.csv'"))
            .with("s.csv", format!("node,uy,one_way.uy\na,1,\nb,1,\nc,1,{sign}\n"))
            .run("solve m.toml --format json")
    };
    for (sign, lifts_under) in [("+", "down"), ("positive", "down"), ("Negative", "up")] {
        assert_eq!(with_sign(sign).json()["envelope"]["lifted"]["c"]["uy"]["max_by"], lifts_under);
    }
    assert_eq!(with_sign("-").status, 1);
}

/// A cantilever whose Euler load is π²EI/4L² = 98.7, under 300, with its top held by `brace`.
fn overloaded_cantilever(top: &str, brace: &str) -> String {
    format!(
        "second_order = true
        nodes = {{ A = [0, 0], B = [0, 5], east = [3, 5], west = [-3, 5] }}
        supports = {{ A = 'fixed', east = 'pinned', west = 'pinned' {top} }}
        loads = [{{ node = 'B', fy = -300 }}]
        elements.column = {{ kind = 'frame', nodes = ['A', 'B'], EI = 1000, inextensible = true }}
        {brace}"
    )
}

#[test]
fn a_part_that_only_touches_braces_only_one_way() {
    let tie = |to: &str, ea: f64| {
        format!(
            "elements.{to} = {{ kind = 'truss', nodes = ['B', '{to}'], EA = {ea}, acts = 'tension' }}\n"
        )
    };
    let stop = ", B = { fix = ['ux'], one_way = { ux = '+' } }";
    // The top needs a spring of P·k/(kL − tan kL) = 52, so a tie of EA/L = 40 is too weak, though two would do.
    let unstable = [
        (stop, String::new()),
        ("", tie("east", 1e5)),
        ("", tie("east", 120.0) + &tie("west", 120.0)),
    ];
    for (top, brace) in unstable {
        assert_eq!(
            refusal(overloaded_cantilever(top, &brace), 3)["code"],
            "buckles",
            "{top}{brace}"
        );
    }
    let braced = solve(overloaded_cantilever("", &(tie("east", 180.0) + &tie("west", 180.0))));
    assert_results(&braced, &[("displacements.B.ux", 0.0), ("reactions.A.fy", 300.0)]);
}

#[test]
fn what_the_geometric_stiffness_leaves_out_draws_a_warning() {
    let capped = |arms: &str| {
        format!(
            "second_order = true
            nodes = {{ A = [0, 0, 0], B = [0, 0, 4], {arms} }}
            elements.c = {{ kind = 'frame', nodes = ['A', 'B'], EA = 2e6, EIz = 1e4, EIy = 1e4, GJ = 8e3 }}
            constraints = [{{ type = 'rigid', nodes = ['B', 'L', 'R'] }}]
            supports.A = 'fixed'
            loads = [{{ node = ['L', 'R'], fz = -300, fy = 2 }}]"
        )
    };
    assert_eq!(warning_codes(&solve(capped("L = [-3, 0, 6], R = [3, 0, 6]"))), ["bent-arms"]);
    assert!(warning_codes(&solve(capped("L = [0, 0, 5], R = [0, 0, 6]"))).is_empty());

    let propped = |y: &str| {
        format!(
            "second_order = true
            nodes = {{ A = [0{y}], B = [5{y}], C = [6{y}] }}
            elements.beam = {{ kind = 'frame', nodes = ['A', 'B'], EI = 1000, EA = 1e6 }}
            elements.strut = {{ kind = 'spring', nodes = ['B', 'C'], k = 1e6 }}
            supports = {{ A = 'fixed', C = 'fixed' }}
            loads = [{{ node = 'B', fx = 10 }}]"
        )
    };
    assert_eq!(warning_codes(&solve(propped(""))), ["no-sway"]);
    assert!(warning_codes(&solve(propped(", 0"))).is_empty());
}

#[test]
fn a_bearing_that_is_listed_downward_draws_a_warning() {
    let bearing = |nodes: &str| {
        format!(
            "nodes = {{ A = [0, 0], B = [5, 0], G = [5, -1] }}
            elements.beam = {{ kind = 'beam', nodes = ['A', 'B'], EI = 1000 }}
            elements.pad = {{ kind = 'spring', nodes = {nodes}, dof = 'uy', k = 1000, acts = 'compression' }}
            supports = {{ A = 'fixed', G = 'fixed' }}
            loads = [{{ node = 'B', fy = -10 }}]"
        )
    };
    assert_eq!(warning_codes(&solve(bearing("['B', 'G']"))), ["reversed-spring"]);
    assert!(warning_codes(&solve(bearing("['G', 'B']"))).is_empty());
}
