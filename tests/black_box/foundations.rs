//! Members on elastic foundations, against Hetényi's closed forms and against rows of springs.

use std::f64::consts::PI;

use serde_json::Value as Json;

use crate::{assert_results, at, gusset, refusal, solve, warning_codes};

const LENGTH: f64 = 10.0;
const EI: f64 = 6e4;

/// The modulus that gives the member this βL.
fn modulus(beta_l: f64) -> f64 {
    4.0 * EI * (beta_l / LENGTH).powi(4)
}

/// One member from a to b with these `keys`, and the `rest` of its model.
fn member(kind: &str, keys: &str, rest: &str) -> String {
    format!(
        "nodes = {{ a = [0, 0], b = [{LENGTH}, 0] }}
         elements.m = {{ kind = '{kind}', nodes = ['a', 'b'], {keys} }}\n{rest}"
    )
}

fn beam(beta_l: f64, rest: &str) -> String {
    member("beam", &format!("EI = {EI}, foundation = {{ y = {:e} }}", modulus(beta_l)), rest)
}

/// On a pin and a roller.
fn column(beta_l: f64, keys: &str, loads: &str) -> String {
    let keys = format!("EA = 1e9, EI = {EI}, foundation = {{ y = {:e} }}, {keys}", modulus(beta_l));
    member(
        "frame",
        &keys,
        &format!("supports = {{ a = 'pinned', b = 'roller' }}\nloads = [{loads}]"),
    )
}

#[track_caller]
fn json(command: &str, model: &str) -> Json {
    serde_json::from_str(&gusset(&format!("{command} - --format json"), model).done()).unwrap()
}

#[track_caller]
fn assert_within(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

const MID_LOAD: &str = "loads = [{ element = 'm', type = 'point', at = 5, fy = -100 }]";

#[test]
fn a_free_beam_under_a_central_load_is_hetenyis() {
    for l in [0.1_f64, 1.0, PI, 8.0, 40.0, 500.0] {
        let (results, beta, k) = (solve(beam(l, MID_LOAD)), l / LENGTH, modulus(l));
        let deflection =
            100.0 * beta / (2.0 * k) * (l.cosh() + l.cos() + 2.0) / (l.sinh() + l.sin());
        let moment = 100.0 / (4.0 * beta) * (l.cosh() - l.cos()) / (l.sinh() + l.sin());
        let at_end = 200.0 * beta / k * (l / 2.0).cosh() * (l / 2.0).cos() / (l.sinh() + l.sin());
        assert_results(
            &results,
            &[
                ("elements.m.extremes.dy.min", -deflection),
                ("elements.m.extremes.bed_y.max", k * deflection),
                ("elements.m.extremes.Mz.max", moment),
                ("equilibrium.reactions.fy", 100.0),
                ("equilibrium.reactions.mz", 500.0),
            ],
        );
        assert!((at(&results, "displacements.a.uy") + at_end).abs() < 1e-9 * deflection);
    }
}

/// Its ends are hinged by its supports, or by releases at fixed nodes.
#[test]
fn a_simply_supported_beam_is_exact_on_the_softest_and_the_stiffest_bed() {
    let load = "loads = [{ element = 'm', type = 'distributed', fy = -12 }]";
    for l in [1e-4_f64, 1e-2, 0.7, 2.5, 30.0, 600.0] {
        let (beta, divisor) = (l / LENGTH, l.cosh() + l.cos());
        let reaction = 12.0 / (2.0 * beta) * (l.sinh() + l.sin()) / divisor;
        let moment = 12.0 / (beta * beta) * (l / 2.0).sinh() * (l / 2.0).sin() / divisor;
        let pinned = beam(l, &format!("supports = {{ a = ['uy'], b = ['uy'] }}\n{load}"));
        let released = beam(l, &format!("supports = {{ a = 'fixed', b = 'fixed' }}\n{load}"))
            .replace("EI =", "release = { i = ['rz'], j = ['rz'] }, EI =");
        for results in [pinned, released].map(solve) {
            assert_results(
                &results,
                &[("reactions.a.fy", reaction), ("equilibrium.reactions.fy", 120.0)],
            );
            let found = at(&results, "elements.m.stations.Mz.2");
            assert!((found - moment).abs() < 1e-9 * at(&results, "elements.m.extremes.Mz.max"));
        }
    }
}

#[test]
fn a_linear_load_sinks_a_free_beam_without_bending_it() {
    let load = "loads = [{ element = 'm', type = 'distributed', fy = [-10, -30] }]";
    let results = solve(beam(6.0, load));
    assert_results(
        &results,
        &[
            ("displacements.a.uy", -10.0 / modulus(6.0)),
            ("displacements.b.uy", -30.0 / modulus(6.0)),
            ("elements.m.stations.bed_y.2", 20.0),
            ("elements.m.extremes.Mz.max", 0.0),
        ],
    );
}

/// Across it, it is a semi-infinite beam. Along it, a floating bar has the stiffness EA·λ·tanh λL.
#[test]
fn a_pile_in_space_takes_units_and_a_bed_from_assign() {
    let results = solve(
        "units = { length = 'm', force = 'kN' }
         nodes = { head = [0, 0, 0], toe = [0, 0, -80] }\nsupports.toe = ['rz']
         elements.pile = { kind = 'frame', nodes = ['head', 'toe'], EA = 5e6, EI = 8e4, EIy = 8e4, GJ = 5e4 }
         assign = [{ group = 'all', foundation = { x = '8 MPa', y = '20000 kN/m/m', z = '20 N/mm^2' } }]
         loads = [{ node = 'head', fx = 50, fy = 30, fz = -900 }]",
    );
    let (beta, lambda) = (0.5, 0.04_f64);
    assert_results(
        &results,
        &[
            ("displacements.head.ux", 2.0 * 50.0 * beta / 2e4),
            ("displacements.head.uy", 2.0 * 30.0 * beta / 2e4),
            ("displacements.head.uz", -900.0 / (5e6 * lambda * (80.0 * lambda).tanh())),
            ("elements.pile.axial", -900.0 * (40.0 * lambda).sinh() / (80.0 * lambda).sinh()),
            ("equilibrium.reactions.fz", 900.0),
        ],
    );
    assert_eq!(warning_codes(&results), Vec::<&str>::new());
}

/// A tapered member that deforms in shear, with every load and an end spring. With no `springs` it has a
/// bed, and otherwise that many spaces between springs at joined nodes.
fn tapered(springs: Option<usize>) -> String {
    let (mut nodes, mut supports) = (String::new(), String::new());
    for (at, count) in
        springs.into_iter().flat_map(|n| (1..2 * n).step_by(2).map(move |at| (at, n)))
    {
        let spacing = LENGTH / count as f64;
        nodes += &format!("s{at} = [{}, 0]\n", at as f64 * spacing / 2.0);
        supports += &format!(
            "s{at} = {{ springs = {{ ux = {}, uy = {} }} }}\n",
            9e4 * spacing,
            3e4 * spacing
        );
    }
    let bed = if springs.is_some() { "" } else { ", foundation = { x = 9e4, y = 3e4 }" };
    format!(
        "join = true
         defaults = {{ E = 3e7, nu = 0.2, density = 2.5, alpha = 1e-5 }}
         loads = [
           {{ element = 'm', type = 'point', at = 3, fx = 40, fy = -100, mz = 30 }},
           {{ element = 'm', type = 'distributed', from = 4, to = 9, fx = [3, 0], fy = [-5, -25], mz = [2, 6] }},
           {{ element = 'm', type = 'thermal', dT = 15, dT_dy = 20 }},
           {{ element = 'm', type = 'misfit', length = 0.002 }},
           {{ type = 'gravity', acceleration = [0, -10] }},
           {{ node = 'a', uy = -0.004 }},
           {{ node = 'b', fx = -3000, fy = -20 }},
         ]
         elements.m = {{ kind = 'frame', nodes = ['a', 'b'], shape = 'rectangle', b = 0.4, h = [0.7, 0.3], Asy = 0.05, end_springs = {{ i = {{ rz = 2e5 }} }}{bed} }}
         [nodes]\na = [0, 0]\nb = [{LENGTH}, 0]\n{nodes}[supports]\na = 'fixed'\n{supports}"
    )
}

/// The springs' error falls as the square of their spacing, which Richardson's rule takes out.
#[test]
fn a_bed_is_the_limit_of_many_springs_in_every_analysis() {
    let statics = ["displacements.b.ux", "displacements.b.uy", "reactions.a.fx", "reactions.a.mz"];
    let analyses: [(&str, &[&str]); 4] = [
        ("solve", &statics),
        ("solve --second-order", &statics),
        ("buckling --count 2", &["cases.default.modes.0.factor", "cases.default.modes.1.factor"]),
        (
            "modes --count 3",
            &[
                "modes.0.frequency",
                "modes.2.frequency",
                "modes.0.effective_mass.uy",
                "mass.uy",
                "mass.ux",
            ],
        ),
    ];
    for (command, paths) in analyses {
        let [bed, coarse, fine] = [None, Some(60), Some(120)].map(|it| json(command, &tapered(it)));
        for path in paths {
            assert_within(at(&bed, path), (4.0 * at(&fine, path) - at(&coarse, path)) / 3.0, 3e-5);
        }
    }
}

/// n half-waves have the wavenumber κ = nπ/L.
fn wavenumbers() -> impl Iterator<Item = f64> {
    (1..4000).map(|n| f64::from(n) * PI / LENGTH)
}

/// P = EI·κ² + k/κ², which is never below 2√(k·EI).
#[test]
fn a_column_on_a_bed_buckles_in_many_half_waves() {
    for l in [1e-4, 2.0, 9.0, 45.0] {
        let results = json("buckling --count 5", &column(l, "", "{ node = 'b', fx = -1 }"));
        let mut loads: Vec<f64> =
            wavenumbers().map(|w| EI * w * w + modulus(l) / (w * w)).collect();
        loads.sort_by(f64::total_cmp);
        for (mode, load) in loads[..5].iter().enumerate() {
            assert_within(at(&results, &format!("cases.default.modes.{mode}.factor")), *load, 1e-6);
        }
    }
}

/// ω² = (EI·κ⁴ − P·κ² + k)/m, and an odd mode moves 8/(nπ)² of the mass.
#[test]
fn a_beam_on_a_bed_vibrates_in_sine_waves() {
    for (l, force) in [(1e-4, 0.0), (3.0, 0.0), (25.0, 0.0), (3.0, 2e4)] {
        let model = column(l, "added_mass = 2", &format!("{{ node = 'b', fx = -{force} }}"))
            .replace("EA = 1e9", "inextensible = true");
        let results = json("modes --count 4 --preload default", &model);
        assert_within(at(&results, "mass.uy"), 20.0, 1e-8);
        for (mode, w) in wavenumbers().take(4).enumerate() {
            let omega = ((EI * w.powi(4) - force * w * w + modulus(l)) / 2.0).sqrt();
            assert_within(
                at(&results, &format!("modes.{mode}.frequency")),
                omega / (2.0 * PI),
                1e-7,
            );
            let share = if mode % 2 == 0 { 8.0 / (w * LENGTH).powi(2) } else { 0.0 };
            let found = at(&results, &format!("modes.{mode}.effective_mass.uy"));
            assert!((found / 20.0 - share).abs() < 1e-5, "βL = {l}, mode {mode}: {found}");
        }
    }
}

/// By Fourier's series, each term of which is magnified on its own.
#[test]
fn a_beam_column_on_a_bed_is_exact_in_second_order() {
    for l in [0.01, 4.0, 30.0] {
        let k = modulus(l);
        let critical = wavenumbers().map(|w| EI * w * w + k / (w * w)).fold(f64::MAX, f64::min);
        for force in [0.8 * critical, -2.0 * critical] {
            let loads = format!(
                "{{ node = 'b', fx = {} }}, {{ element = 'm', type = 'point', at = 5, fy = -100 }}",
                -force
            );
            let results = json("solve --second-order", &column(l, "", &loads));
            let (mut deflection, mut moment, mut on_bed) = (0.0, 100.0 * LENGTH / 4.0, 0.0);
            for w in wavenumbers().step_by(2) {
                let term = 200.0 / LENGTH / (EI * w.powi(4) - force * w * w + k);
                deflection += term;
                // Beside PL/4, so that the series converges quickly.
                moment += (force - k / (w * w)) * term;
                on_bed += k * term * (w * LENGTH / 2.0).sin() * 2.0 / w;
            }
            assert_within(at(&results, "elements.m.extremes.dy.min"), -deflection, 1e-6);
            assert_within(at(&results, "elements.m.extremes.Mz.max"), moment, 1e-6);
            assert!((at(&results, "reactions.a.fy") - (100.0 - on_bed) / 2.0).abs() < 1e-5);
            assert_within(at(&results, "equilibrium.reactions.fy"), 100.0, 1e-8);
            assert_within(at(&results, "equilibrium.loads.fy"), -100.0, 1e-8);
        }
    }
}

/// It bounces as a rigid body, with ω² = k/m, so the bed carries its mass times the acceleration.
#[test]
fn a_free_beam_bounces_on_its_bed_under_a_spectrum() {
    let spectrum =
        "spectra.quake = { direction = [0, 1], periods = [0, 9], accelerations = [3, 3] }";
    let results = solve(beam(7.0, spectrum).replace("EI =", "added_mass = 2, EI ="));
    let peak = |path: &str| at(&results, &format!("spectra.quake.{path}"));
    assert_within(peak("base_shear"), 20.0 * 3.0, 1e-6);
    assert_within(peak("mass_fraction"), 1.0, 1e-6);
    assert_within(peak("elements.m.stations.bed_y.1"), 2.0 * 3.0, 1e-5);
    assert_within(peak("displacements.a.uy"), 2.0 * 3.0 / modulus(7.0), 1e-5);
    assert!(peak("elements.m.extremes.Mz.max") < 1e-4);
}

/// On a bed that is alike in y and z, each principal plane is a semi-infinite beam of its own.
#[test]
fn an_unsymmetric_section_bends_about_its_principal_axes() {
    let model = |bed: &str| {
        format!(
            "nodes = {{ a = [0, 0, 0], b = [90, 0, 0] }}\nsupports.b = 'fixed'
             elements.m = {{ kind = 'frame', nodes = ['a', 'b'], E = 1e4, G = 4e3, A = 1, J = 1, Iz = 5, Iy = 5, Iyz = 3, y_axis = [0, 1, 0], foundation = {bed} }}
             loads = [{{ node = 'a', fy = 10 }}]"
        )
    };
    let [major, minor] = [8e4_f64, 2e4].map(|ei| 2.0 * 10.0 * (2e4 / (4.0 * ei)).powf(0.25) / 2e4);
    assert_results(
        &solve(model("{ y = 2e4, z = 2e4 }")),
        &[
            ("displacements.a.uy", (major + minor) / 2.0),
            ("displacements.a.uz", (major - minor) / 2.0),
            ("elements.m.stations.bed_z.0", -2e4 * (major - minor) / 2.0),
        ],
    );
    let fault = refusal(model("{ y = 2e4 }"), 1);
    assert!(fault["message"].as_str().unwrap().contains("unsymmetric"), "{fault}");
}

/// Of two long spans, the loaded one presses on its bed most when the other is empty.
#[test]
fn pattern_loads_bound_the_pressure() {
    let results = solve(
        "defaults = { kind = 'beam', EI = 8e4, foundation = { y = 2e4 } }
         nodes = { a = [0], b = [70], c = [140] }
         elements = { left = { nodes = ['a', 'b'] }, right = { nodes = ['b', 'c'] } }
         loads = [{ element = ['left', 'right'], type = 'distributed', fy = -10, pattern = true }]",
    );
    // At x within a load that ends, the pressure is q·(1 − exp(−βx)·cos βx/2).
    let overshoot = 10.0 * (-0.75 * PI).exp() * 0.5_f64.sqrt() / 2.0;
    assert_results(
        &results,
        &[
            ("envelope.elements.left.extremes.bed_y.max", 10.0 + overshoot),
            ("envelope.elements.left.extremes.bed_y.min", -overshoot),
        ],
    );
}

#[test]
fn a_ground_beam_that_lifts_draws_a_warning() {
    let footing =
        |place: f64| solve(beam(1.0, &MID_LOAD.replace("at = 5", &format!("at = {place}"))));
    assert!(warning_codes(&footing(9.0)).contains(&"bed-pulls"));
    assert!(!warning_codes(&footing(6.0)).contains(&"bed-pulls"));
    assert!(!warning_codes(&solve(beam(30.0, MID_LOAD))).contains(&"bed-pulls"));
}

#[test]
fn what_cannot_be_made_exact_is_refused_by_name() {
    let held = "supports.a = 'fixed'";
    for (kind, keys, words) in [
        ("beam", "EI = 1, foundation = { z = 1 }", "acts in no direction"),
        ("frame", "EI = 1, inextensible = true, foundation = { x = 1 }", "inextensible"),
        ("beam", "EI = 1, foundation = { y = -1 }", "negative"),
        ("beam", "EI = 1, foundation = { y = 1e20 }", "10 000 times"),
        ("truss", "EA = 1, foundation = { x = 1 }", "foundation"),
    ] {
        let fault = refusal(member(kind, keys, held), 1);
        assert!(fault["message"].as_str().unwrap().contains(words), "{fault}");
    }
    let loose = "EI = 1, foundation = { y = 1 }, release = { i = ['uy'], j = ['uy'] }";
    let fault = refusal(member("beam", loose, held), 3);
    assert!(fault["message"].as_str().unwrap().contains("`foundation` alone"), "{fault}");
    let divided = gusset("buckling - --divisions 4", column(3.0, "", "{ node = 'b', fx = -1 }"));
    assert!(divided.status == 1 && divided.err.contains("`foundation`"), "{divided:?}");
    let in_symbols = format!("symbols = ['P']\n{}", beam(3.0, &MID_LOAD.replace("-100", "'-P'")));
    let formulas = gusset("solve -", in_symbols);
    assert!(formulas.status != 0 && formulas.err.contains("`foundation`"), "{formulas:?}");
}

#[test]
fn the_worked_solution_gives_no_formula_that_the_bed_spoils() {
    let text = gusset("explain -", beam(3.0, MID_LOAD)).done();
    assert!(text.contains("βL") && text.contains("by integration"), "{text}");
    assert!(!text.contains("12EI") && !text.contains("PL/8") && !text.contains("Mz(x)"), "{text}");
}
