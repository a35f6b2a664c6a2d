//! Members whose section varies along them, or has no axis of symmetry.

use serde_json::Value as Json;

use crate::{assert_results, at, gusset, refusal, solve, warning_codes};

fn run(command: &str, model: &str) -> Json {
    serde_json::from_str(&gusset(&format!("{command} - --format json"), model).done()).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found} is not {expected}");
}

/// A cantilever 4 long, of a rectangle 0.2 wide whose depth falls from 0.6 to 0.3.
fn wedge(rest: &str) -> String {
    format!(
        "nodes = {{ A = [0, 0], B = [4, 0] }}
        supports.A = 'fixed'
        elements.m = {{ kind = 'frame', nodes = ['A', 'B'], E = 3e7, density = 2.5, shape = 'rectangle', b = 0.2, h = [0.6, 0.3] }}
        {rest}"
    )
}

#[test]
fn a_tapered_cantilever_follows_virtual_work() {
    let results = solve(wedge("loads = [{ node = 'B', fx = 100, fy = -10 }]"));
    // With h = h₀·(1 + s) at s·L from the tip, ∫s²/(1 + s)³ ds = ln 2 − 5/8 and ∫ds/(1 + s) = ln 2.
    let (ln_2, at_tip) = (2.0_f64.ln(), 3e7 * 0.2 * 0.3_f64.powi(3) / 12.0);
    assert_close(at(&results, "displacements.B.uy"), -10.0 * 64.0 / at_tip * (ln_2 - 0.625), 1e-8);
    assert_close(at(&results, "displacements.B.ux"), 100.0 * 4.0 / (3e7 * 0.06) * ln_2, 1e-8);
    // N/A + 6M/bh² = 1667/(1 + s) + 13333·s/(1 + s)², which is greatest at s = 7/9.
    assert_close(at(&results, "elements.m.extremes.sigma.max"), 4218.75, 1e-6);
}

#[test]
fn weight_and_mass_follow_a_taper() {
    let mass = 2.5 * 0.2 * 0.45 * 4.0;
    let results = solve(wedge("loads = [{ type = 'gravity', acceleration = [0, -10] }]"));
    // The centroid of the trapezium is L·(0.6 + 2·0.3)/(3·0.9) from the root.
    assert_results(
        &results,
        &[("reactions.A.fy", 10.0 * mass), ("reactions.A.mz", 10.0 * mass * 4.0 * 1.2 / 2.7)],
    );
    assert_close(at(&run("modes", &wedge("")), "mass.uy"), mass, 1e-9);
}

/// Where I grows as x⁴, a pinned column buckles at π²E·√(I₁·I₂)/L² (Timoshenko and Gere, 2.15).
#[test]
fn a_conical_column_buckles_at_the_mean_of_its_ends() {
    let column = "nodes = { A = [0, 0], B = [0, 5] }
        supports = { A = 'pinned', B = ['ux'] }
        elements.m = { kind = 'frame', nodes = ['A', 'B'], E = 1e7, shape = 'circle', d = [0.3, 0.1] }
        loads = [{ node = 'B', fy = -1 }]";
    let pi = std::f64::consts::PI;
    let expected = pi * pi * 1e7 * (pi / 64.0 * 0.03 * 0.03) / 25.0;
    assert_close(at(&run("buckling", column), "modes.0.factor"), expected, 1e-5);
}

#[test]
fn only_the_shape_of_a_beam_or_frame_can_taper() {
    let loaded = wedge("loads = [{ node = 'B', fx = 1 }]");
    for (old, new) in [
        ("'frame'", "'truss'"),
        ("E = 3e7", "E = [3e7, 2e7]"),
        ("[0.6, 0.3]", "[0.6, 0]"),
        ("[0.6, 0.3]", "[0.6, 0.4, 0.3]"),
    ] {
        refusal(loaded.replace(old, new), 1);
    }
}

/// An inclined member in space, with loads across and along it.
fn strut(section: &str) -> String {
    format!(
        "nodes = {{ A = [0, 0, 0], B = [3, 1, 2] }}
        supports = {{ A = 'fixed', B = {{ springs = {{ ux = 40, uz = 15 }} }} }}
        elements.m = {{ kind = 'frame', nodes = ['A', 'B'], E = 2e8, G = 8e7, density = 7.85, A = 2e-3, J = 1e-7, {section} }}
        loads = [
            {{ node = 'B', fx = -9, fy = -3, fz = -6, my = 0.2 }},
            {{ element = 'm', type = 'distributed', fy = [0.1, 0.3], fz = -0.2, from = 0.5 }},
            {{ element = 'm', type = 'point', at = 2, fx = 0.3, mz = 0.1 }},
        ]"
    )
}

/// Principal values of 5 and 1, turned by 30°, are Iz = 4, Iy = 2 and Iyz = √3.
#[test]
fn a_product_of_inertia_is_the_principal_section_turned() {
    let unsymmetric = strut(&format!("Iz = 4e-6, Iy = 2e-6, Iyz = {}", 3.0_f64.sqrt() * 1e-6));
    let rolled = strut("I_strong = 5e-6, I_weak = 1e-6, roll = 30");
    let of_statics = [
        "displacements.B.ux",
        "displacements.B.uy",
        "displacements.B.rz",
        "reactions.A.mx",
        "reactions.A.fz",
    ];
    let rows: [(&str, &[&str]); 4] = [
        ("solve", &of_statics),
        ("solve --second-order", &of_statics),
        ("buckling", &["modes.0.factor", "modes.1.factor", "modes.2.factor"]),
        (
            "modes",
            &[
                "modes.0.frequency",
                "modes.4.frequency",
                "modes.0.effective_mass.uz",
                "modes.1.effective_mass.uy",
            ],
        ),
    ];
    for (command, paths) in rows {
        let [found, expected] = [&unsymmetric, &rolled].map(|model| run(command, model));
        paths.iter().for_each(|path| assert_close(at(&found, path), at(&expected, path), 1e-6));
    }
    // Moments are given in the member's own axes, which are 30° back from the principal ones.
    let [found, principal] =
        [&unsymmetric, &rolled].map(|model| run("solve --second-order --stations 3", model));
    let moment = |results: &Json, name: &str| at(results, &format!("elements.m.stations.{name}.1"));
    let (sin, cos) = 30.0_f64.to_radians().sin_cos();
    assert_close(
        moment(&found, "Mz"),
        cos * moment(&principal, "Mz") - sin * moment(&principal, "My"),
        1e-6,
    );
    assert_close(
        moment(&found, "dy"),
        cos * moment(&principal, "dy") - sin * moment(&principal, "dz"),
        1e-6,
    );
}

#[test]
fn what_would_couple_the_principal_planes_is_refused() {
    let section = "Iz = 4e-6, Iy = 2e-6, Iyz = 1e-6";
    for more in
        ["release = { j = ['rz'] }", "end_springs = { i = { ry = 5 } }", "Asy = 1e-3", "EIz = 800"]
    {
        refusal(strut(&format!("{section}, {more}")), 1);
    }
    refusal(strut("Iz = 4e-6, Iy = 2e-6, Iyz = 3e-6"), 1);
    solve(strut(&format!("{section}, release = {{ j = ['ry', 'rz'] }}")).replace(", my = 0.2", ""));
}

#[test]
fn an_angle_in_the_plane_is_held_sideways() {
    let angle = |more: &str| {
        wedge("loads = [{ node = 'B', fy = -1 }]")
            .replace("'rectangle'", "'angle', t = 0.02")
            .replace("[0.6, 0.3]", more)
    };
    assert_eq!(warning_codes(&solve(angle("0.3"))), ["held-sideways"]);
    assert!(warning_codes(&solve(angle("0.3, Iyz = 0"))).is_empty());
}
