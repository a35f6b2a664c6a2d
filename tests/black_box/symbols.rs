//! Answers in formulas, against those of the textbooks.

use serde_json::Value as Json;

use crate::python::evaluate;
use crate::{gusset, refusal, text_of, warning_codes};

const OVERHANG: &str = "examples/textbook/beam-overhang-in-symbols.toml";

/// Asserts that the formula at each dotted path in the default case equals the one given.
#[track_caller]
pub fn assert_formulas(results: &Json, expected: &[(&str, &str)]) {
    for (path, formula) in expected {
        let found = results.pointer(&format!("/cases/default/{}", path.replace('.', "/")));
        let found =
            found.and_then(Json::as_str).unwrap_or_else(|| panic!("no {path} in {results}"));
        for round in 1..4 {
            // Capitals are larger, so that a < L.
            let value = |name: &str| {
                let scatter =
                    (f64::from(name.bytes().map(u32::from).sum::<u32>() * round) * 0.618).fract();
                scatter / 2.0 + if name.starts_with(char::is_uppercase) { 3.0 } else { 0.5 }
            };
            let (is, should_be) = (evaluate(found, &value), evaluate(formula, &value));
            assert!(
                (is - should_be).abs() <= 1e-11 * should_be.abs(),
                "{path} is {found}, not {formula}"
            );
        }
    }
}

fn formulas(symbols: &str, model: &str) -> Json {
    let names: Vec<&str> = symbols.split(' ').collect();
    let run = gusset("solve - --format json", format!("symbols = {names:?}\n{model}"));
    assert_eq!(run.status, 0, "{}", run.err);
    assert_eq!(warning_codes(&run.json()), [""; 0]);
    run.json()
}

fn beam(supports: &str, loads: &str) -> String {
    format!(
        "nodes = {{ A = [0], B = ['L'] }}\nelements.AB = {{ kind = 'beam', nodes = ['A', 'B'], EI = 'EI' }}
        supports = {{ {supports} }}\nloads = [{{ element = 'AB', {loads} }}]"
    )
}

const SIMPLE: &str = "A = 'pinned', B = 'roller'";
const UNIFORM: &str = "type = 'distributed', fy = '-w'";

#[test]
fn the_propped_cantilever() {
    let results = formulas("w L EI", &beam("A = 'fixed', B = 'roller'", UNIFORM));
    assert_formulas(
        &results,
        &[
            ("reactions.B.fy", "3*w*L/8"),
            ("elements.AB.extremes.Mz.max", "9*w*L**2/128"),
            ("elements.AB.extremes.Mz.x_max", "5*L/8"),
            ("elements.AB.extremes.dy.min", "-(39+55*sqrt(33))*w*L**4/(65536*EI)"),
            ("elements.AB.diagrams.dy.0.formula", "-w*x**2*(3*L**2-5*L*x+2*x**2)/(48*EI)"),
            ("elements.AB.diagrams.slope_y.0.formula", "-w*x*(6*L**2-15*L*x+8*x**2)/(48*EI)"),
        ],
    );
    let on_a_spring =
        formulas("w L EI k", &beam("A = 'fixed', B = { springs = { uy = 'k' } }", UNIFORM));
    assert_eq!(
        on_a_spring["cases"]["default"]["reactions"]["B"]["fy"],
        "3*w*k*L**4/(8*(k*L**3 + 3*EI))"
    );
}

#[test]
fn an_ordering_is_stated() {
    let results = formulas("P a L EI", &beam(SIMPLE, "type = 'point', at = 'a', fy = '-P'"));
    assert_eq!(results["conditions"], serde_json::json!(["a < L"]));
    let extremes = &results["cases"]["default"]["elements"]["AB"]["extremes"];
    assert_eq!(
        (&extremes["dy"]["min_if"][0], &extremes["Mz"]["max_if"]),
        (&"2*a < L".into(), &Json::Null)
    );
    assert_formulas(
        &results,
        &[
            ("elements.AB.extremes.Mz.max", "P*a*(L-a)/L"),
            ("elements.AB.extremes.dy.min", "-P*a*sqrt(L**2-a**2)**3/(9*sqrt(3)*L*EI)"),
        ],
    );
}

#[test]
fn parameters_become_symbols_and_their_values_choose_the_ordering() {
    let model = format!(
        "parameters = {{ P = 3, a = 2, L = 7, EI = 5, b = 'L - a' }}\n{}",
        beam("A = 'fixed', B = 'fixed'", "type = 'point', at = 'L - b', fy = '-P'")
    );
    let results = gusset("solve - --format json --symbolic --at a,50%", &model).json();
    assert_eq!(results["symbols"], serde_json::json!(["P", "a", "L", "EI"]));
    assert_formulas(
        &results,
        &[
            ("elements.AB.extremes.Mz.min", "-P*a*(L-a)**2/L**2"),
            ("elements.AB.stations.dy.0", "-P*a**3*(L-a)**3/(3*EI*L**3)"),
            ("elements.AB.stations.dy.1", "-P*a**2*(3*L-4*a)/(48*EI)"),
        ],
    );
    let beyond_the_middle = gusset("solve - --format json --symbolic --set a=5", &model).json();
    assert_formulas(&beyond_the_middle, &[("elements.AB.extremes.Mz.min", "-P*a**2*(L-a)/L**2")]);
    assert!(
        gusset("solve - --format json", &model).json()["cases"]["default"]["reactions"]["A"]["fy"]
            .is_f64()
    );
}

#[test]
fn an_extreme_with_no_closed_form_is_left_out_and_said_to_be() {
    let model = format!(
        "symbols = ['w', 'L', 'EI']\n{}",
        beam(SIMPLE, "type = 'distributed', fy = [0, '-w']")
    );
    let results = gusset("solve - --format json", &model).json();
    assert_formulas(&results, &[("elements.AB.extremes.Mz.max", "w*L**2/(9*sqrt(3))")]);
    assert_eq!(results["cases"]["default"]["elements"]["AB"]["extremes"]["dy"]["min"], Json::Null);
    assert!(gusset("solve -", &model).done().contains("min dy: no simple form"));
}

fn three_bars(half_width: &str) -> String {
    format!(
        "defaults = {{ kind = 'truss', EA = 'EA' }}
        nodes = {{ A = ['-{half_width}', 'L'], B = [0, 'L'], C = ['{half_width}', 'L'], D = [0, 0] }}
        elements = {{ AD = {{ nodes = ['A', 'D'] }}, BD = {{ nodes = ['B', 'D'] }}, CD = {{ nodes = ['C', 'D'] }} }}
        supports = {{ A = 'pinned', B = 'pinned', C = 'pinned' }}\nloads = [{{ node = 'D', fy = '-P' }}]"
    )
}

#[test]
fn roots_and_cosines_are_exact() {
    let middle = |symbols: &str, width: &str| {
        formulas(symbols, &three_bars(width))["cases"]["default"]["elements"]["BD"]["axial"].clone()
    };
    // P/(1 + 2cos³α)
    assert_eq!(middle("P L EA", "L"), "(2 - sqrt(2))*P");
    assert_eq!(middle("P L EA alpha", "L*tan(alpha)"), "P/(1 + 2*cos(alpha)**3)");
    assert_eq!(
        middle("P L EA a", "a"),
        "P*sqrt((L**2 + a**2)**3)/(2*L**3 + sqrt((L**2 + a**2)**3))"
    );
}

#[test]
fn the_portal_of_slope_deflection() {
    let results = formulas(
        "w L H E I1 I2",
        "defaults = { kind = 'frame', E = 'E', I = 'I1', inextensible = true }
        nodes = { A = [0, 0], B = [0, 'H'], C = ['L', 'H'], D = ['L', 0] }
        elements = { AB = { nodes = ['A', 'B'] }, BC = { nodes = ['B', 'C'], I = 'I2' }, CD = { nodes = ['C', 'D'] } }
        supports = { A = 'pinned', D = 'pinned' }\nloads = [{ element = 'BC', type = 'distributed', fy = '-w' }]",
    );
    // Kleinlogel's thrust, with k = I₂H/(I₁L).
    assert_formulas(&results, &[("reactions.A.fx", "w*L**2/(4*H*(2*I2*H/(I1*L)+3))")]);
}

#[test]
fn shapes_weights_and_units_are_traced_to_their_symbols() {
    let results = formulas(
        "gamma d L",
        "units = { length = 'm', force = 'kN' }\nnodes = { A = [0], B = ['L'] }\nsupports.A = 'fixed'
        elements.AB = { kind = 'beam', nodes = ['A', 'B'], E = '200 GPa', shape = 'circle', d = 'd', unit_weight = 'gamma' }
        loads = [{ type = 'self_weight' }]",
    );
    assert_formulas(
        &results,
        &[
            ("reactions.A.fy", "gamma*pi*d**2*L/4"),
            ("displacements.B.uy", "-2*gamma*L**4/(200000000*d**2)"),
        ],
    );
}

#[test]
fn what_resists_is_named_and_never_fitted() {
    let model = beam(SIMPLE, "type = 'distributed', fy = '-w^L'");
    let error = refusal(format!("symbols = ['w', 'L', 'EI']\n{model}"), 4);
    assert_eq!(error["code"], "no-formula");
    assert!(error["message"].to_string().contains("a load on element AB"), "{error}");

    // Twelve spans of unlike length have formulas of thousands of terms.
    let lengths: Vec<String> = (1..=12).map(|span| format!("L{span}")).collect();
    let mut spans = format!(
        "symbols = {lengths:?}\nnodes.0 = [0]\nsupports.0 = 'fixed'\nloads = [{{ node = 12, mz = 1 }}]\n"
    );
    for span in 1..=lengths.len() {
        let (x, before) = (lengths[..span].join("+"), span - 1);
        spans += &format!("nodes.{span} = ['{x}']\nsupports.{span} = 'roller'\n");
        spans +=
            &format!("elements.{span} = {{ kind = 'beam', nodes = [{before}, {span}], EI = 1 }}\n");
    }
    let message = refusal(spans, 4)["message"].to_string();
    assert!(message.contains("`rz` of node") && message.contains("L11, L12"), "{message}");
}

#[test]
fn a_place_off_the_member_is_never_moved_onto_it() {
    for (length, at) in [("L", "L+a"), ("L", "-a"), ("L", "2*L"), ("6000", "-a"), ("6", "6+a")] {
        let model = beam(SIMPLE, &format!("type = 'point', at = '{at}', fy = '-P'"))
            .replace("['L']", &format!("['{length}']"));
        let message =
            refusal(format!("symbols = ['P', 'a', 'L', 'EI']\n{model}"), 1)["message"].to_string();
        assert!(
            message.contains("off the member") && message.contains("stand in for the symbols"),
            "{message}"
        );
    }
}

#[test]
fn a_station_keeps_its_conditions_to_itself() {
    let model = beam(SIMPLE, "type = 'point', at = 'a', fy = '-P'");
    let results = gusset(
        "solve - --format json --at L/2",
        format!("symbols = ['P', 'a', 'L', 'EI']\n{model}"),
    )
    .json();
    assert_eq!(results["conditions"], serde_json::json!(["a < L"]));
    assert_eq!(
        results["cases"]["default"]["elements"]["AB"]["stations"]["Mz_if"],
        serde_json::json!([["2*a < L"]])
    );
    assert_formulas(&results, &[("elements.AB.stations.Mz.0", "P*a/2")]);
}

#[test]
fn so_does_the_axial_force_at_mid_length() {
    let model = beam("A = 'fixed', B = 'fixed'", "type = 'point', at = 'a', fx = 'P'")
        .replace("'beam'", "'frame', EA = 1");
    let results = formulas("P a L EI", &model);
    assert_eq!(results["conditions"], serde_json::json!(["a < L"]));
    assert_eq!(
        results["cases"]["default"]["elements"]["AB"]["axial_if"],
        serde_json::json!(["2*a < L"])
    );
    assert_formulas(&results, &[("elements.AB.axial", "-P*a/L")]);
}

#[test]
fn an_angle_is_never_both_degrees_and_radians() {
    let model = "defaults = { kind = 'frame', EI = 1, EA = 1 }\nnodes = { A = [0, 0], B = ['cos(t)', 'sin(t)'] }
        elements.AB.nodes = ['A', 'B']\nsupports.A = 'fixed'\nloads = [{ node = 'B', force = 'P', angle = 't' }]";
    for names in ["symbols = ['P', 't']", "parameters = { P = 1, t = 0.5 }"] {
        assert_eq!(refusal(format!("{names}\n{model}"), 1)["code"], "ambiguous-unit");
    }
    let along_the_member = formulas("P t", &model.replace("'t' }", "'t * 1 rad' }"));
    assert_formulas(&along_the_member, &[("reactions.A.mz", "0"), ("elements.AB.axial", "P")]);
}

#[test]
fn a_mechanism_and_a_slip_are_reported_as_with_numbers() {
    refusal(format!("symbols = ['w', 'L', 'EI']\n{}", beam("A = 'pinned'", UNIFORM)), 3);
    let model = beam(SIMPLE, UNIFORM).replace("EI = 'EI'", "E = 200, I = 'I'");
    let model =
        format!("symbols = ['w', 'L', 'I']\nunits = {{ length = 'm', force = 'kN' }}\n{model}");
    for command in ["solve", "check"] {
        assert_eq!(
            warning_codes(&gusset(&format!("{command} - --format json"), &model).json()),
            ["implausible-value"]
        );
    }
}

#[test]
fn each_notation_has_its_own_fractions() {
    let run = |command: &str| gusset(command, text_of(OVERHANG)).done();
    assert!(run("solve -").contains("uy = −wL⁴/(4EI)"));
    let steps = run("explain -");
    assert!(
        steps.contains("K = EI/L³ ×")
            && steps.contains("= wL²/12")
            && steps.contains("d₂ = −wL⁴/(4EI)")
    );
    assert!(run("explain - --format latex").contains("-\\dfrac{wL^{4}}{4EI}"));
    let fraction = "<span class=\"fraction\"><span><i>w</i><i>L</i><sup>4</sup></span><span>4<i>E</i><i>I</i></span></span>";
    assert!(run("report -").contains(fraction));
    let working = gusset("explain - --format json", text_of(OVERHANG)).json();
    assert_eq!(working["K"][0].as_array().unwrap()[..3], ["8*EI/L", "-6*EI/L**2", "2*EI/L"]);
    assert_eq!(gusset("solve - --format csv", text_of(OVERHANG)).status, 2);
}
