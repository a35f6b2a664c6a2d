//! Everyday habits that mean something else here draw a warning, and explicit models draw none.

use crate::{gusset, refusal, solve, warning_codes};

/// The one warning must have this code, and these words in its message or hint.
#[track_caller]
pub(crate) fn assert_warns(model: &str, code: &str, words: &str) {
    let results = solve(model);
    let mut warnings = results["warnings"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|w| w["code"] != "large-displacement");
    let (first, second) =
        (warnings.next().unwrap_or_else(|| panic!("no warning: {model}")), warnings.next());
    assert!(first["code"] == code && second.is_none(), "{}", results["warnings"]);
    assert!(first["message"].as_str().unwrap().contains(words), "{first}");
}

#[track_caller]
pub(crate) fn assert_quiet(model: &str) {
    let results = solve(model);
    assert!(warning_codes(&results).is_empty(), "{}", results["warnings"]);
}

fn cantilever(units: &str, keys: &str) -> String {
    let (length, force) = units.split_once(' ').unwrap();
    format!(
        "units = {{ length = '{length}', force = '{force}' }}
        nodes = {{ A = [0], B = ['6 m'] }}
        elements.AB = {{ kind = 'beam', nodes = ['A', 'B'], {keys} }}
        supports.A = 'fixed'"
    )
}

#[test]
fn a_familiar_number_in_another_unit() {
    for (units, keys, words) in [
        ("ft kip", "E = 29000", "E = \"29000 ksi\""),
        ("ft lb", "E = 29e6", "psi"),
        ("ft kip", "E = 3600", "concrete in ksi"),
        ("cm kN", "E = 210000", "steel in MPa"),
        ("m kN", "E = 30000", "concrete in MPa"),
        ("cm kN", "E = 30000", "concrete in MPa"),
        ("m kN", "E = 21000", "steel in kN/cm^2"),
        ("m kN", "E = 29e6, G = 11200", "steel in ksi"),
        ("m kN", "E = 2e8, unit_weight = 7.85", "density = \"7850 kg/m^3\""),
        ("m N", "E = 2e11, unit_weight = 7850", "density = \"7850 kg/m^3\""),
        ("m kN", "E = 200", "steel in GPa"),
        ("m kN", "E = '210.000 N/mm2'", "far too small"),
        ("ft kip", "E = '29000 ksi', G = 11200", "G = \"11200 ksi\""),
        ("m kN", "E = 3e7, density = 25", "unit_weight = 25"),
        ("m kN", "E = 1.1e7, density = 5", "unit_weight = 5"),
        ("m kN", "E = 2e8, density = 7850", "kg/m^3"),
        ("m N", "E = 2e11, density = 78500", "unit_weight"),
        ("ft kip", "E = '29000 ksi', density = 490", "pcf"),
        ("m kN", "E = 3e7, unit_weight = 2500", "density = \"2500 kg/m^3\""),
        ("m kN", "E = 2e8, density = '7.850 kg/m3'", "t/m^3"),
        ("ft kip", "E = '29000 ksi', A = 14.7", "14.7 in^2"),
        ("m kN", "E = 2e8, A = 84.5", "84.5 cm^2"),
    ] {
        assert_warns(
            &cantilever(units, &format!("I = '1e-4 m^4', {keys}")),
            "implausible-value",
            words,
        );
    }
    assert_warns(
        &cantilever("ft kip", "E = '29000 ksi', I = 510"),
        "implausible-value",
        "510 in^4",
    );
    let plain = cantilever("in kip", "E = 29000, I = 510, A = 14.7, density = 7.3e-7");
    assert_quiet(&plain);
    assert_warns(&format!("g = 32.2\n{plain}"), "implausible-value", "g in ft/s^2");
    assert_warns(
        &format!("{plain}\nloads = [{{ node = 'A', force = 1, angle = 1.5708 }}]")
            .replace("'beam'", "'frame'"),
        "implausible-value",
        "90° in radians",
    );
    for keys in [
        "E = '26 MPa'",
        "E = '200 MPa', density = '5 kg/m^3'",
        "E = 3500",
        "E = 3e5",
        "E = 12000, unit_weight = 7.85e-6",
        "E = 2e5, unit_weight = '7.85 kN/m^3'",
        "E = 29000",
        "E = 2e5, A = '3 m^2'",
    ] {
        assert_quiet(&cantilever("mm N", &format!("I = 1e8, {keys}")));
    }
}

#[test]
fn a_unit_whose_size_depends_on_its_letter_case_is_refused() {
    let moment = |unit: &str| {
        format!(
            "{}\nloads = [{{ node = 'B', mz = '5 {unit}' }}]",
            cantilever("m kN", "E = 2e8, I = 10")
        )
    };
    for unit in ["mnm", "Mnm", "mnmm", "mn*m"] {
        assert_eq!(refusal(moment(unit), 1)["code"], "ambiguous-unit", "{unit}");
    }
    for (unit, size) in [("MNm", 5e3), ("MNM", 5e3), ("mNm", 5e-6), ("mNM", 5e-6), ("knm", 5.0)] {
        crate::assert_results(&solve(moment(unit)), &[("reactions.A.mz", -size)]);
    }
}

#[test]
fn a_hinge_among_the_supports() {
    let beam = "defaults = { kind = 'beam', E = 2e8, I = 1e-4 }
        nodes = { A = [0], B = [5], C = [10] }
        elements = { AB.nodes = ['A', 'B'], BC.nodes = ['B', 'C'] }
        supports = { A = 'hinged', B = 'hinge', C = 'roller' }";
    assert_warns(beam, "hinge-support", "hinges = [\"B\"]");
    assert_warns(
        &beam.replace("AB.nodes = ['A', 'B'], BC.nodes = ['B', 'C']", "AC.nodes = ['A', 'C']"),
        "hinge-support",
        "node B ",
    );
    assert_quiet(&beam.replace("'hinge'", "'pinned'"));
    assert_quiet(&format!("hinges = ['B']\n{beam}"));
    assert_warns(
        &TRUSS.replace("A = 'pinned', B = 'roller'", "A = 'hinge', B = 'hinge', C = 'hinge'"),
        "hinge-support",
        "joints of a truss",
    );
    assert_quiet(&TRUSS.replace("'pinned'", "'hinge'"));
}

#[test]
fn european_axes() {
    let section = |keys: &str| cantilever("m kN", &format!("E = 2e8, {keys}"));
    assert_warns(&section("Iy = 2.3e-4, Iz = 1.3e-5"), "weak-axis", "I_strong");
    assert_warns(&section("I_weak = 2.3e-4, I_strong = 1.3e-5"), "weak-axis", "exchange them");
    for keys in [
        "I_strong = 2.3e-4, I_weak = 1.3e-5",
        "I = 1.3e-5",
        "shape = 'rectangle', b = 0.5, h = 0.2",
    ] {
        assert_quiet(&section(keys));
    }
    assert!(refusal(section("Iy = 2.3e-4"), 1)["message"].to_string().contains("I_strong"));
    assert!(
        refusal(section("I = 1, I_strong = 1"), 1)["message"]
            .to_string()
            .contains("the same thing")
    );
}

fn in_space(top: &str, tip: &str, keys: &str, rest: &str) -> String {
    format!(
        "{top}
        defaults = {{ kind = 'frame', E = 2e8, G = 8e7, A = 0.005, Iz = 8e-5, Iy = 6e-6, J = 2e-7, density = 7.85 }}
        nodes = {{ A = [0, 0, 0], B = {tip} }}
        elements.AB = {{ nodes = ['A', 'B'], {keys} }}
        supports.A = 'fixed'
        {rest}"
    )
}

#[test]
fn a_model_in_space_drawn_with_y_up() {
    let down_y = "loads = [{ element = 'AB', type = 'distributed', fy = -1 }]";
    let gravity = "loads = [{ type = 'gravity', acceleration = [0, -9.81, 0] }]";
    let round = "Iy = 8e-5";
    for (keys, rest, words) in [
        ("A = 0.005", down_y, "lean toward z"),
        ("A = 0.005", gravity, "gravity acts along y"),
        (round, &format!("supports.B = 'roller'\n{down_y}"), "holds `uz`"),
    ] {
        assert_warns(&in_space("", "[6, 0, 0]", keys, rest), "up-axis", words);
        for top in ["up = 'y'", "up = 'z'"] {
            assert_quiet(&in_space(top, "[6, 0, 0]", keys, rest));
        }
    }
    // Up does not matter to a round section, and a column along z is blown along y.
    assert_quiet(&in_space("", "[6, 0, 0]", round, down_y));
    assert_quiet(&in_space("", "[0, 0, 4]", "A = 0.005", down_y));
    let portal = "g = 10
        defaults = { kind = 'frame', E = 2e8, nu = 0.3, shape = 'circle', d = 0.3, density = 7.85 }
        nodes = { 1 = [0, 0, 0], 2 = [0, 4, 0], 3 = [6, 4, 0], 4 = [6, 0, 0] }
        elements = { a.nodes = [1, 2], b.nodes = [2, 3], c.nodes = [4, 3] }
        supports = { 1 = 'fixed', 4 = 'fixed' }
        loads = [{ type = 'self_weight' }]";
    assert_warns(portal, "up-axis", "self-weight acts along −z");
}

#[test]
fn a_column_out_of_plumb() {
    let column = |tip: &str, keys: &str| in_space("", tip, keys, "");
    for tip in ["[0, 0.005, 4]", "[0.03, -0.04, 4]"] {
        assert_warns(&column(tip, "roll = 0"), "out-of-plumb", "y_axis = [1, 0, 0]");
        assert_quiet(&column(tip, "y_axis = [1, 0, 0]"));
        assert_quiet(&column(tip, "Iy = 8e-5"));
    }
    for tip in ["[0, 0.003, 4]", "[0.005, 0, 4]", "[0, 1, 4]"] {
        assert_quiet(&column(tip, "roll = 0"));
    }
    let local = "loads = [{ element = 'AB', type = 'distributed', axes = 'local', fy = 1 }]";
    assert_warns(&in_space("", "[0.005, 0, 4]", "roll = 0", local), "out-of-plumb", "180°");
}

const TRUSS: &str = "defaults = { kind = 'truss', E = 2e8, A = 0.001, density = 7.85 }
    nodes = { A = [0, 0], B = [4, 0], C = [2, 2] }
    elements = { AB.nodes = ['A', 'B'], BC.nodes = ['B', 'C'], AC.nodes = ['A', 'C'] }
    supports = { A = 'pinned', B = 'roller' }\n";

#[test]
fn a_member_typed_twice() {
    assert_warns(
        &TRUSS.replace("AC.nodes", "BA = { nodes = ['B', 'A'], A = 0.002 }, AC.nodes"),
        "duplicate-element",
        "AB and BA",
    );
    let on_a_line = |kind: &str, first: &str, second: &str| {
        format!(
            "defaults = {{ kind = '{kind}' }}
            nodes = {{ 1 = [0], 2 = [2] }}
            elements = {{ a = {{ nodes = [1, 2], {first} }}, b = {{ nodes = [1, 2], {second} }} }}
            supports.1 = 'fixed'"
        )
    };
    assert_warns(
        &on_a_line("truss", "E = 5, A = 1", "E = 5, A = 1"),
        "duplicate-element",
        "a and b",
    );
    assert_quiet(&on_a_line("truss", "E = 5, A = 1", "E = 2, A = 4"));
    assert_quiet(&on_a_line("spring", "k = 5", "k = 5"));
}

#[test]
fn a_load_across_a_truss_member() {
    let loaded = format!("{TRUSS}loads = [{{ element = 'AB', type = 'distributed', fy = -1 }}]");
    assert_warns(&loaded, "truss-bending", "bending and its stress are left out");
    let weighed = format!("{TRUSS}loads = [{{ type = 'gravity', acceleration = [0, -10] }}]");
    assert_quiet(&weighed);
    assert_quiet(&loaded.replace("fy", "fx"));
    for model in [loaded, weighed] {
        let figure = gusset("plot - --show moment", model).done();
        assert!(
            figure.contains("their bending is left out") && !figure.contains("zero"),
            "{figure}"
        );
    }
}

#[test]
fn a_case_is_one_however_its_accents_are_stored() {
    let cases = |first: &str, second: &str| {
        format!(
            "{TRUSS}loads = [{{ case = '{first}', node = 'C', fy = -1 }}, {{ case = '{second}', node = 'C', fy = -2 }}]"
        )
    };
    let mixed = cases("e\u{301}t\u{e9}", "\u{e9}te\u{301}");
    assert_eq!(solve(&mixed)["cases"].as_object().unwrap().len(), 1);
    gusset("explain - --case \u{e9}t\u{e9}", mixed).done();
    for other in ["Dead load", "dead_load", "dead\u{a0}load", "dead\u{200b} load"] {
        assert_warns(&cases("dead load", other), "similar-cases", "separate load cases");
    }
    assert_quiet(&cases("W+", "W-"));
}

#[test]
fn a_diaphragms_lead_node_may_lie_over_a_beam() {
    let floor = "defaults = { kind = 'frame', E = 2e8, nu = 0.3, shape = 'circle', d = 0.3 }
        nodes = { 1 = [0, 0, 0], 2 = [0, 0, 4], 3 = [6, 0, 4], 4 = [6, 0, 0], lead = [3, 0, 4] }
        elements = { a.nodes = [1, 2], b.nodes = [2, 3], c.nodes = [4, 3] }
        supports = { 1 = 'fixed', 4 = 'fixed', lead = ['uz', 'rx', 'ry'] }
        constraints = [{ type = 'diaphragm', nodes = ['lead', 2, 3] }]
        loads = [{ node = 'lead', fx = 5 }]";
    assert_quiet(floor);
    assert_quiet(&floor.replace("[3, 0, 4]", "[6, 0, 4]"));
    assert_warns(&format!("join = true\n{floor}"), "node-on-member", "leads a diaphragm");
}

#[test]
fn text_ends_by_counting_the_warnings_and_strict_refuses_them() {
    let model = cantilever("m kN", "E = 200, Iy = 2e-4, Iz = 1e-5");
    assert!(
        gusset("solve -", &model)
            .done()
            .trim_end()
            .lines()
            .last()
            .unwrap()
            .starts_with("2 warnings")
    );
    for command in [
        "solve -",
        "check -",
        "explain -",
        "plot -",
        "plot - --show moment",
        "report -",
        "matrix -",
        "convert - -",
    ] {
        let run = gusset(&format!("{command} --strict"), &model);
        assert!(
            run.status == 1 && run.out.is_empty() && run.err.starts_with("error"),
            "{command}: {run:?}"
        );
        gusset(&format!("{command} --strict"), cantilever("m kN", "E = 2e8, I = 1e-4")).done();
    }
    assert_eq!(
        gusset("solve - --strict --format json", &model).json()["errors"][1]["code"],
        "weak-axis"
    );
    let page = gusset("report -", &model).done();
    assert!(page.find("id=\"warnings\"").unwrap() < page.find("id=\"summary\"").unwrap());
}

#[test]
fn a_result_that_no_element_gives_is_explained() {
    let run = gusset("solve - --only sigma,Mz", cantilever("m kN", "E = 2e8, I = 1e-4"));
    assert!(
        run.err.contains("gives `sigma`")
            && run.err.contains("`shape`")
            && !run.err.contains("`Mz`"),
        "{}",
        run.err
    );
    assert_eq!(
        gusset("solve - --only sigma", cantilever("m kN", "E = 2e8, I = 1e-4, cy = 0.1")).err,
        ""
    );
}

#[test]
fn one_cause_gives_one_error() {
    let chain = |defaults: &str, keys: &str| {
        let nodes: String = (0..=40).map(|at| format!("{at} = [{at}]\n")).collect();
        let elements: String = (0..40)
            .map(|at| {
                format!("{at} = {{ nodes = [{at}, {}], {keys} }}\n", at + 1)
                    .replace('#', &(at + 1).to_string())
            })
            .collect();
        format!("defaults = {{ {defaults} }}\n[nodes]\n{nodes}[elements]\n{elements}")
    };
    for (defaults, keys) in [
        ("kind = 'truss'", "A = 1"),
        ("E = 1", "A = 1"),
        ("kind = 'truss'", "E = '# GPa', A = '# cm^2'"),
        ("kind = 'truss', A = 1", "material = 'steel'"),
        ("kind = 'truss', E = 1", "Area = #"),
    ] {
        let errors =
            gusset("solve - --format json", chain(defaults, keys)).json()["errors"].clone();
        assert_eq!(errors.as_array().unwrap().len(), 1, "{errors}");
        assert!(
            errors[0]["message"].to_string().contains("likewise element 1, element 2"),
            "{errors}"
        );
    }
}
