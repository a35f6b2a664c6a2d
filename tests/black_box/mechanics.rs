//! Constraints, sections, ends and combinations against closed forms.

use std::f64::consts::PI;

use crate::{assert_results, at, gusset, refusal, solve, warning_codes};

/// EI = 8000 and EA = 2e6.
const STEEL: &str =
    "defaults = { kind = 'frame', E = 2e8, G = 8e7, A = 0.01, I = 4e-5, Iy = 4e-5, J = 1e-4 }\n";

#[test]
fn chained_rigid_links_carry_a_load_to_a_cantilever_in_any_order() {
    for links in [
        "[2, 3] }, { type = 'rigid', nodes = [3, 4]",
        "[4, 3] }, { type = 'rigid', nodes = [3, 2] }, { type = 'rigid', nodes = [2, 4]",
    ] {
        let results = solve(format!(
            "{STEEL}nodes = {{ 1 = [0, 0], 2 = [4, 0], 3 = [5, 1], 4 = [6, 0] }}\nelements.m = {{ nodes = [1, 2] }}\nsupports.1 = 'fixed'
             constraints = [{{ type = 'rigid', nodes = {links} }}]\nloads = [{{ node = 4, fy = -3 }}]"
        ));
        // P(L³/3 + aL² + a²L)/EI with L = 4 and a = 2.
        assert_results(
            &results,
            &[
                ("displacements.4.uy", -3.0 * (64.0 / 3.0 + 32.0 + 16.0) / 8000.0),
                ("reactions.1.mz", 18.0),
            ],
        );
    }
}

#[test]
fn a_diaphragm_shares_an_eccentric_load_among_columns() {
    let results = solve(format!(
        "{STEEL}nodes = {{ a = [0, 0, 0], b = [6, 0, 0], A = [0, 0, 3], B = [6, 0, 3] }}\nsupports = {{ a = 'fixed', b = 'fixed' }}
         elements = {{ 1 = {{ nodes = ['a', 'A'] }}, 2 = {{ nodes = ['b', 'B'] }} }}
         constraints = [{{ type = 'diaphragm', nodes = ['A', 'B'] }}]\nloads = [{{ node = 'B', fy = 10 }}]"
    ));
    let (sway, twist) = (3.0 * 8000.0 / 27.0, 8000.0 / 3.0);
    let turn = 30.0 / (2.0 * sway * 9.0 + 2.0 * twist);
    assert_results(
        &results,
        &[("displacements.A.rz", turn), ("displacements.B.uy", 5.0 / sway + 3.0 * turn)],
    );
}

const TIED: &str = "nodes = { 1 = [0], 2 = [1], 3 = [2] }\nelements.s = { kind = 'spring', nodes = [2, 3], k = 5 }
    supports = { 1 = 'fixed', 2 = 'fixed' }\nconstraints = [{ type = 'equal', nodes = [1, 2], dofs = ['ux'] }]\n";

#[test]
fn settlements_that_contradict_a_constraint_are_refused() {
    assert_eq!(
        refusal(format!("{TIED}loads = [{{ node = 1, ux = 0.1 }}]"), 1)["code"],
        "contradiction"
    );
    let together = solve(format!("{TIED}loads = [{{ node = [1, 2], ux = 0.1 }}]"));
    assert_results(&together, &[("displacements.3.ux", 0.1)]);
    assert_eq!(warning_codes(&together), ["shared-reaction"]);
}

/// Fixed at one end and guided at the other under w: wL²/3 at the wall, and a drop of wL⁴/24EI.
#[test]
fn a_very_soft_end_spring_acts_as_a_release() {
    for end in ["release.j = ['uy']", "end_springs.j.uy = 1e-9", "end_springs.j.uy = 1e-20"] {
        let results = solve(format!(
            "{STEEL}nodes = {{ 1 = [0, 0], 2 = [4, 0] }}\nelements.m = {{ nodes = [1, 2], {end} }}\nsupports = {{ 1 = 'fixed', 2 = 'fixed' }}
             loads = [{{ element = 'm', type = 'distributed', fy = -3 }}]"
        ));
        assert_results(
            &results,
            &[("reactions.1.mz", 16.0), ("elements.m.stations.dy.4", -3.0 * 256.0 / 24.0 / 8000.0)],
        );
    }
}

/// A cantilever 2 long along x, with z up, under a force at its tip.
fn cantilever(section: &str, force: &str) -> serde_json::Value {
    solve(format!(
        "nodes = {{ 1 = [0, 0, 0], 2 = [2, 0, 0] }}\nelements.m = {{ kind = 'frame', nodes = [1, 2], E = 2e8, G = 8e7, {section} }}
         supports.1 = 'fixed'\nloads = [{{ node = 2, {force} }}]"
    ))
}

#[test]
fn shapes_give_their_handbook_stresses() {
    let extremes = |results, sigma: [f64; 2], tau: f64| {
        let paths =
            ["sigma.min", "sigma.max", "tau.max"].map(|name| format!("elements.m.extremes.{name}"));
        assert_results(&results, &[(&paths[0], sigma[0]), (&paths[1], sigma[1]), (&paths[2], tau)]);
    };
    // A force of 5 in any direction across a circle.
    let (modulus, area) = (PI * 0.1_f64.powi(3) / 32.0, PI * 0.1 * 0.1 / 4.0);
    extremes(
        cantilever("shape = 'circle', d = 0.1", "fy = 3, fz = -4"),
        [-10.0 / modulus, 10.0 / modulus],
        4.0 * 5.0 / (3.0 * area),
    );
    let inertia = PI * (0.2_f64.powi(4) - 0.18_f64.powi(4)) / 64.0;
    let flow = (0.2_f64.powi(3) - 0.18_f64.powi(3)) / 12.0 / 0.02;
    extremes(
        cantilever("shape = 'pipe', d = 0.2, t = 0.01", "fz = -5"),
        [-1.0 / inertia, 1.0 / inertia],
        5.0 * flow / inertia,
    );
    // An I and a box with the same flanges and the same total web.
    let (inertia, q) = (
        (0.1 * 0.2_f64.powi(3) - 0.08 * 0.18_f64.powi(3)) / 12.0,
        (0.1 * 0.2 * 0.2 - 0.08 * 0.18 * 0.18) / 8.0,
    );
    for shape in [
        "shape = 'I', b = 0.1, h = 0.2, tw = 0.02, tf = 0.01",
        "shape = 'box', b = 0.1, h = 0.2, t = 0.01",
    ] {
        extremes(
            cantilever(shape, "fz = -5"),
            [-1.0 / inertia, 1.0 / inertia],
            5.0 * q / (inertia * 0.02),
        );
    }
    // Two equal rectangles, 0.1 by 0.02, whose centroid lies 0.04 below the top. `cz` changes nothing about z.
    let inertia =
        (0.1 * 0.02_f64.powi(3) + 0.02 * 0.1_f64.powi(3)) / 12.0 + 2.0 * 0.002 * 0.03 * 0.03;
    let tee =
        cantilever("shape = 'tee', b = 0.1, h = 0.12, tw = 0.02, tf = 0.02, cz = 0.05", "fz = -5");
    extremes(tee, [-0.8 / inertia, 0.4 / inertia], 5.0 * 0.08 * 0.08 / 2.0 / inertia);
    // Saint-Venant's constant for a square is 0.1406 a⁴.
    let twist =
        at(&cantilever("shape = 'rectangle', b = 0.1, h = 0.1", "mx = 1"), "displacements.2.rx");
    assert!((2.0 / (8e7 * twist * 1e-4) - 0.1406).abs() < 5e-5);
}

#[test]
fn an_element_with_its_own_section_gets_no_stresses_from_the_default_one() {
    for defaults in ["defaults = { section = 's' }", "defaults = { shape = 'circle', d = 1 }"] {
        let results = solve(format!(
            "{defaults}\nsections.s = {{ shape = 'circle', d = 1 }}\nnodes = {{ 1 = [0], 2 = [2] }}\nsupports.1 = 'fixed'
             elements.m = {{ kind = 'beam', nodes = [1, 2], E = 2e8, I = 4e-5 }}\nloads = [{{ node = 2, fy = -3 }}]"
        ));
        assert_results(&results, &[("displacements.2.uy", -1e-3)]);
        assert!(results["cases"]["default"]["elements"]["m"]["extremes"].get("sigma").is_none());
    }
}

#[test]
fn own_keys_come_before_the_material_and_that_before_the_defaults() {
    let results = solve(
        "defaults = { kind = 'truss', E = 100, A = 1 }\nmaterials.m.E = 200\nnodes = { 0 = [0], 1 = [1], 2 = [2], 3 = [3] }
         elements = { a = { nodes = [0, 1] }, b = { nodes = [1, 2], material = 'm' }, c = { nodes = [2, 3], material = 'm', E = 400 } }
         supports.0 = 'fixed'\nloads = [{ node = 3, fx = 4 }]",
    );
    assert_results(
        &results,
        &[("displacements.1.ux", 0.04), ("displacements.2.ux", 0.06), ("displacements.3.ux", 0.07)],
    );
}

/// Two mirrored point loads each peak at Pab/L = 8, but together at Pa = 12, not 16.
#[test]
fn extremes_come_from_the_combined_diagram_and_the_envelope_names_them() {
    let results = solve(format!(
        "{STEEL}nodes = {{ 1 = [0, 0], 2 = [6, 0] }}\nelements.m = {{ nodes = [1, 2] }}\nsupports = {{ 1 = 'pinned', 2 = 'roller' }}
         loads = [{{ case = 'a', element = 'm', type = 'point', at = 2, fy = -6 }}, {{ case = 'b', element = 'm', type = 'point', at = 4, fy = -6 }}]
         combinations = {{ both = {{ a = 1, b = 1 }}, lift = {{ b = -0.5 }} }}"
    ));
    let expected = [
        ("combinations.both.elements.m.extremes.Mz.max", 12.0),
        ("envelope.elements.m.extremes.Mz.min", -4.0),
        ("envelope.elements.m.extremes.Mz.x_min", 4.0),
        ("envelope.elements.m.stations.Mz.2.max", 12.0),
        ("envelope.reactions.2.fy.min", -2.0),
    ];
    assert_results(&results, &expected);
    let reaction = &results["envelope"]["reactions"]["2"]["fy"];
    assert_eq!([&reaction["min_by"], &reaction["max_by"]], ["lift", "both"]);
}

#[test]
fn a_bar_loaded_along_its_length_shows_its_greatest_force() {
    let results = solve(
        "nodes = { top = [0, 4], foot = [0, 0] }\nelements.h = { kind = 'truss', nodes = ['top', 'foot'], E = 2e8, A = 0.002 }
         supports = { top = 'pinned', foot = ['ux'] }\nloads = [{ element = 'h', type = 'point', at = 1, fy = -100 }]",
    );
    assert_results(
        &results,
        &[
            ("elements.h.axial", 0.0),
            ("elements.h.extremes.N.max", 100.0),
            ("elements.h.extremes.sigma.max", 5e4),
        ],
    );
}

#[test]
fn a_spring_is_marked_as_in_tension_only_where_its_sign_means_that() {
    let text = |nodes: &str| {
        let model = format!(
            "nodes = {{ top = [0, 1], base = [0, 0] }}\nelements.s = {{ kind = 'spring', nodes = {nodes}, dof = 'uy', k = 5 }}
             supports.base = 'fixed'\nloads = [{{ node = 'top', fy = -10 }}]"
        );
        gusset("solve - --only axial", model).done()
    };
    assert!(
        text("['base', 'top']").ends_with(" -10 (C)\n")
            && text("['top', 'base']").ends_with(" 10\n")
    );
}

#[test]
fn doubtful_models_draw_their_warnings() {
    let base =
        "supports = { 1 = 'fixed', 4 = 'fixed' }\n[nodes]\n1 = [0, 0]\n2 = [4, 0]\n4 = [4, -3]\n";
    let members = "[elements]\na = { nodes = [1, 2] }\n";
    let rows = [
        ("coincident-nodes", format!("3 = [4, 0]\n{members}b = {{ nodes = [4, 3] }}")),
        (
            "coincident-nodes",
            format!(
                "3 = [4, 0]\n{members}b = {{ nodes = [4, 3] }}\n[[constraints]]\ntype = 'diaphragm'\nnodes = [2, 3]"
            ),
        ),
        ("node-on-member", format!("3 = [1.3333, 0]\n{members}b = {{ nodes = [4, 3] }}")),
        ("unused-node", format!("3 = [9, 9]\n{members}b = {{ nodes = [4, 2] }}")),
        (
            "large-displacement",
            format!("{members}b = {{ nodes = [4, 2] }}\n[[loads]]\nnode = 2\nmz = 1e4"),
        ),
        (
            "no-density",
            format!(
                "{members}b = {{ nodes = [4, 2], density = 8 }}\n[[loads]]\ntype = 'gravity'\nacceleration = [0, -9.81]"
            ),
        ),
        (
            "sliding-member",
            "[elements]\na = { kind = 'beam', nodes = [1, 2] }\nb = { nodes = [4, 2] }".to_owned(),
        ),
        (
            "similar-cases",
            format!(
                "{members}b = {{ nodes = [4, 2] }}\n[[loads]]\ncase = 'dead'\nnode = 2\nfy = 1\n[[loads]]\ncase = 'Dead'\nnode = 2\nfy = 1"
            ),
        ),
        (
            "unused-case",
            format!(
                "{members}b = {{ nodes = [4, 2] }}\n[[loads]]\nnode = 2\nfy = 1\n[[loads]]\ncase = 'a'\nnode = 2\nfy = 1\n[combinations]\nc.a = 1"
            ),
        ),
    ];
    for (code, rest) in rows {
        assert_eq!(warning_codes(&solve(format!("{STEEL}{base}{rest}"))), [code], "{rest}");
    }
    let hinge = format!(
        "3 = [4, 0]\n{members}b = {{ nodes = [4, 3] }}\n[[constraints]]\ntype = 'equal'\nnodes = [2, 3]\ndofs = ['ux', 'uy']"
    );
    assert_eq!(warning_codes(&solve(format!("{STEEL}{base}{hinge}"))), [""; 0]);
}
