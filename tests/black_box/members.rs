//! Rigidities as keys, inextensible members, slopes and chosen stations, against closed forms.

use crate::{SOLVERS, assert_results, at, gusset, refusal, solve, warning_codes};

/// A cantilever 2 long with these keys, below these `defaults`, pulled by 6 and pushed down by 3.
fn cantilever(defaults: &str, keys: &str) -> String {
    format!(
        "defaults = {{ kind = 'frame', {defaults} }}
         nodes = {{ a = [0, 0], b = [2, 0] }}\nsupports.a = 'fixed'
         elements.m = {{ nodes = ['a', 'b'], {keys} }}
         loads = [{{ node = 'b', fx = 6, fy = -3 }}]"
    )
}

#[test]
fn a_rigidity_competes_with_its_section_value() {
    // Each gives EA = 1200 and EI = 800.
    for (defaults, keys) in [
        ("EA = 1200", "EI = 800"),
        ("E = 7, A = 1, I = 1", "EA = 1200, EIz = 800"),
        ("E = 400, EA = 5, EI = 5", "A = 3, I = 2"),
        ("E = 400, A = 3", "EI = 800"),
        ("nu = 0.3", "E = 400, A = 3, I = 2, EA = 1200, EI = 800"),
    ] {
        let results = solve(cantilever(defaults, keys));
        assert_results(&results, &[("displacements.b.ux", 0.01), ("displacements.b.uy", -0.01)]);
    }
    let fault = |defaults, keys| refusal(cantilever(defaults, keys), 1);
    assert_eq!(fault("EA = 1200", "E = 400, I = 2, EI = 900")["code"], "contradiction");
    assert_eq!(fault("EA = 1200, EI = 800", "I = 2")["code"], "missing-key");
    assert_eq!(fault("EA = 1200, EI = 800", "Asy = 2")["code"], "missing-key");
}

#[test]
fn rigidities_take_units_and_serve_in_space() {
    let results = solve(
        "units = { length = 'm', force = 'kN' }
         sections.s = { EA = '1.2 MN', EI = '800e9 N*mm^2', EIy = 400, GJ = 100 }
         nodes = { a = [0, 0, 0], b = [2, 0, 0] }\nsupports.a = 'fixed'
         elements.m = { kind = 'frame', nodes = ['a', 'b'], section = 's' }
         loads = [{ node = 'b', fx = 6, fy = 3, fz = -3, mx = 1 }]",
    );
    let expected = [("ux", 0.01), ("uy", 0.02), ("uz", -0.01), ("rx", 0.02)];
    for (direction, value) in expected {
        assert_results(&results, &[(&format!("displacements.b.{direction}"), value)]);
    }
}

#[test]
fn stress_and_weight_need_the_elements_own_area() {
    let bar = |keys: &str, load: &str| {
        format!(
            "defaults = {{ kind = 'truss', E = 1, A = 1, alpha = 1e-3, density = 1 }}
             nodes = {{ a = [0, 0], b = [2, 0] }}\nsupports = {{ a = 'pinned', b = 'pinned' }}
             elements.m = {{ nodes = ['a', 'b'], {keys} }}\nloads = [{{ element = 'm', {load} }}]"
        )
    };
    let heat = "type = 'thermal', dT = 10";
    let results = solve(bar("EA = 500", heat));
    assert_results(&results, &[("elements.m.axial", -5.0)]);
    assert!(results["cases"]["default"]["elements"]["m"].get("stress").is_none());
    assert_results(&solve(bar("EA = 500, A = 2", heat)), &[("elements.m.stress", -2.5)]);
    let weighed = bar("EA = 500", "type = 'gravity', acceleration = [0, -10]");
    assert_eq!(refusal(weighed, 1)["code"], "missing-key");
}

/// Columns 4 high and a beam 6 long, with fixed feet.
fn portal(keys: &str, load: &str) -> String {
    format!(
        "defaults = {{ kind = 'frame', alpha = 1e-5, {keys} }}
         nodes = {{ A = [0, 0], B = [0, 4], C = [6, 4], D = [6, 0] }}
         elements = {{ AB = {{ nodes = ['A', 'B'] }}, BC = {{ nodes = ['B', 'C'] }}, CD = {{ nodes = ['C', 'D'] }} }}
         supports = {{ A = 'fixed', D = 'fixed' }}\nloads = [{{ {load} }}]"
    )
}

const BY_HAND: &str = "EI = 2e4, inextensible = true";

#[test]
fn an_inextensible_portal_sways_as_slope_deflection_has_it() {
    for solver in SOLVERS {
        let arguments = format!("solve - --format json --solver {solver}");
        let results = gusset(&arguments, portal(BY_HAND, "node = 'B', fx = 20")).json();
        // With k = h/L = 2/3: M = (Ph/2)(3k + 1)/(6k + 1) and Δ = (Ph³/12EI)(3k + 2)/(6k + 1).
        assert_results(
            &results,
            &[
                ("displacements.C.ux", 20.0 * 64.0 / 24e4 * 0.8),
                ("displacements.C.uy", 0.0),
                ("reactions.A.mz", 24.0),
                ("reactions.A.fy", -32.0 / 6.0),
                ("elements.AB.axial", 32.0 / 6.0),
                ("elements.BC.axial", -10.0),
            ],
        );
        assert!(warning_codes(&results).is_empty());
    }
    let checked = gusset("check -", portal(BY_HAND, "node = 'B', fx = 20")).done();
    assert_eq!(
        checked,
        gusset("check -", portal("EI = 2e4, EA = 1e6", "node = 'B', fx = 20"))
            .done()
            .replace(" 6\n", " 3\n")
    );
}

#[test]
fn a_heated_inextensible_beam_pushes_its_columns_apart() {
    let model = portal(BY_HAND, "element = 'BC', type = 'thermal', dT = 50");
    // Each top moves δ = αΔTL/2 and turns (6δ/h²)/(4/h + 2/L). The thrust is 12EIδ/h³ − 6EIθ/h².
    let (moved, turned) = (1.5e-3, 6.0 * 1.5e-3 / 16.0 / (4.0 / 3.0));
    let thrust = 2e4 * (12.0 * moved / 64.0 - 6.0 * turned / 16.0);
    let expected = [("displacements.C.ux", moved), ("elements.BC.axial", -thrust)];
    assert_results(&solve(&model), &expected);
    let working = gusset("explain -", &model).done();
    assert!(working.contains("Member BC: u_j − u_i = -ux(B) + ux(C) = 0"), "{working}");
}

/// Two bars in line, 1 and 3 long, between pins.
fn in_line(first: &str, second: &str, load: &str) -> String {
    format!(
        "defaults = {{ kind = 'truss', inextensible = true, alpha = 1e-5 }}
         nodes = {{ a = [0, 0], b = [0.6, 0.8], c = [2.4, 3.2] }}\nsupports = {{ a = 'pinned', c = 'pinned' }}
         elements = {{ 1 = {{ nodes = ['a', 'b'], {first} }}, 2 = {{ nodes = ['b', 'c'], {second} }} }}
         loads = [{{ {load} }}]"
    )
}

#[test]
fn redundant_inextensible_bars_share_a_load_by_their_stiffness() {
    for (first, second, share) in [
        ("EA = 1", "E = 3, A = 3", 0.25),
        ("E = 1", "E = 3, A = 3", 0.5),
        ("A = 1", "E = 3, A = 3", 0.75),
    ] {
        let results = solve(in_line(first, second, "node = 'b', fx = 6, fy = 8"));
        let expected = [
            ("elements.1.axial", 10.0 * share),
            ("elements.2.axial", 10.0 * (share - 1.0)),
            ("reactions.a.fx", -6.0 * share),
        ];
        assert_results(&results, &expected);
    }
}

#[test]
fn what_has_no_limit_is_refused() {
    for load in ["element = 1, type = 'thermal', dT = 5", "node = 'a', ux = 0.01"] {
        assert_eq!(refusal(in_line("E = 1", "E = 1", load), 1)["code"], "contradiction");
    }
    let linkage = portal("inextensible = true", "node = 'B', fy = -1").replace("frame", "truss");
    assert_eq!(refusal(linkage, 3)["code"], "mechanism");
}

#[test]
fn a_slight_kink_and_a_huge_area_draw_advice() {
    let kinked =
        in_line("E = 1", "E = 1", "node = 'b', fy = -1").replace("0.6, 0.8", "0.6, 0.8001");
    assert_eq!(warning_codes(&solve(kinked)), ["slight-kink"]);
    let results = solve(portal("E = 2e8, I = 1e-4, A = 1e8", "node = 'B', fx = 20"));
    assert!(results["warnings"][0]["message"].as_str().unwrap().contains("inextensible = true"));
}

/// A simple span of 10 with a load at its middle, and an unloaded one of 2 beside it.
const SPANS: &str = "units = { length = 'm', force = 'kN' }
    defaults = { kind = 'beam', EI = 3e5 }
    nodes = { A = [0], B = [10], C = [12] }\nhinges = ['B']
    elements = { AB = { nodes = ['A', 'B'] }, BC = { nodes = ['B', 'C'] } }
    supports = { A = 'pinned', B = 'roller', C = 'roller' }
    loads = [{ element = 'AB', type = 'point', at = 5, fy = -100 }]";

#[test]
fn slopes_are_given_at_chosen_places() {
    let results =
        gusset("solve - --format json --at 2500mm,50%,10.0005 --stations 3", SPANS).json();
    // −P(L² − 4x²)/16EI
    let slope = |x: f64| -100.0 * (100.0 - 4.0 * x * x) / 48e5;
    let expected = [
        ("elements.AB.stations.slope_y.1", slope(2.5)),
        ("elements.AB.stations.slope_y.3", -slope(0.0)),
        ("elements.AB.extremes.slope_y.min", slope(0.0)),
    ];
    assert_results(&results, &expected);
    let places =
        |id: &str| results["cases"]["default"]["elements"][id]["stations"]["x"].to_string();
    assert_eq!([places("AB"), places("BC")], ["[0.0,2.5,5.0,10.0]", "[0.0,1.0,2.0]"]);
    let alone = gusset("solve - --format csv --only stations --at 2.5", SPANS).done();
    assert!(alone.contains("AB,,slope_y") && !alone.contains("BC"), "{alone}");
    for place in ["10.1", "101%", "-1", "2kN", "here"] {
        assert_eq!(gusset(&format!("solve - --at {place}"), SPANS).status, 2, "{place}");
    }
    for figure in ["slope", "slope_y"] {
        assert!(gusset(&format!("plot - --show {figure}"), SPANS).done().contains("[rad]"));
    }
}

#[test]
fn a_slope_in_space_is_that_of_the_axis_and_not_of_the_section() {
    let results = solve(
        "up = 'y'\nnodes = { a = [0, 0, 0], b = [2, 0, 0] }\nsupports.a = 'fixed'
         elements.m = { kind = 'frame', nodes = ['a', 'b'], EA = 1, EI = 800, EIy = 400, GJ = 1, G = 500, Asz = 2 }
         loads = [{ node = 'b', fy = 2, fz = 3 }]",
    );
    // PL²/2EI at the tip, and P/GAs all along.
    let expected = [
        ("elements.m.stations.slope_y.4", 0.005),
        ("elements.m.stations.slope_z.0", 0.003),
        ("elements.m.stations.slope_z.4", 0.018),
    ];
    assert_results(&results, &expected);
}

#[test]
fn an_inextensible_member_passes_forces_through_its_joined_nodes() {
    // The beam of `portal` runs on to a loaded tip, and a hinged post stands on its middle.
    let frame = |keys: &str| {
        solve(format!(
            "defaults = {{ kind = 'frame', EI = 2e4, alpha = 1e-5, {keys} }}\njoin = true\nhinges = ['P']
             nodes = {{ A = [0, 0], B = [0, 4], C = [6, 4], D = [6, 0], T = [8, 4], M = [3, 4], P = [4, 6] }}
             elements = {{ AB = {{ nodes = ['A', 'B'] }}, BT = {{ nodes = ['B', 'T'] }}, CD = {{ nodes = ['C', 'D'] }}, MP = {{ nodes = ['M', 'P'] }} }}
             supports = {{ A = 'fixed', D = 'pinned', P = ['ux'] }}
             loads = [{{ element = 'BT', type = 'distributed', fx = [1, 4], fy = -5 }}, {{ node = 'D', uy = -0.01 }},
                      {{ element = 'BT', type = 'thermal', dT = [10, 40] }}, {{ element = 'BT', type = 'misfit', length = 0.002 }}]"
        ))
    };
    let (exact, stiff) = (frame("inextensible = true"), frame("EA = 1e11"));
    let paths = [
        "elements.BT.stations.N.1",
        "elements.BT.axial",
        "elements.BT.stations.dx.4",
        "reactions.P.fx",
        "reactions.A.mz",
    ];
    for path in paths {
        assert!((at(&exact, path) / at(&stiff, path) - 1.0).abs() < 1e-5, "{path}");
    }
}
