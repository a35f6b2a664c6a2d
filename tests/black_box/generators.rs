//! Generated structures have the right counts, and solve.

use std::f64::consts::PI;

use serde_json::Value as Json;

use crate::{assert_results, at, gusset, solve, warning_codes};

fn generated(arguments: &str) -> String {
    gusset(&format!("generate {arguments} --format json"), "").done()
}

#[test]
fn each_structure_has_its_counts_and_its_redundants() {
    // A frame has 6 (in the plane, 3) redundants for each member, less as many for each free node.
    let rows = [
        ("octet --cells 1", 14, 36, 36 - 3 * 9),
        ("bcc --cells 2,1,1", 14, 16, 6 * (16 - 8)),
        ("kelvin --cells 1", 24, 36, 6 * (36 - 20)),
        ("roof --cells 2", 13, 32, 32 - 3 * 9),
        ("building --cells 2,1,3", 24, 39, 6 * (39 - 18)),
        ("pratt --cells 5", 10, 17, 0),
        ("warren --cells 4", 9, 15, 0),
        ("frame --cells 2,3", 12, 15, 3 * (15 - 9)),
        ("beam --cells 3", 4, 3, 2),
    ];
    for (arguments, nodes, elements, redundants) in rows {
        let verdict = gusset("check - --format json", generated(arguments)).json();
        assert_eq!(
            [&verdict["nodes"], &verdict["elements"], &verdict["indeterminacy"]],
            [nodes, elements, redundants],
            "{arguments}"
        );
        assert_eq!(warning_codes(&verdict), [""; 0], "{arguments}");
    }
}

/// The figure is the one that CHOLMOD, PARDISO and PyAMG agree on.
#[test]
fn octet_10_does_the_known_work_however_it_is_turned_and_numbered() {
    for (arguments, solver) in [("", "supernodal"), (" --turn --shuffle --seed 3", "multigrid")] {
        let results = gusset(
            &format!("solve - --format json --only equilibrium --solver {solver}"),
            generated(&format!("octet --cells 10{arguments}")),
        )
        .json();
        assert_eq!(results["solver"]["name"], solver);
        assert_results(
            &results,
            &[("solver.work.default", 74.067_182_70), ("solver.unknowns", 13_230.0)],
        );
    }
}

#[test]
fn two_equal_spans_put_five_quarters_of_a_span_on_the_middle() {
    assert_results(&solve(generated("beam --cells 2")), &[("reactions.2.fy", 1.25 * 2e4 * 6.0)]);
}

#[test]
fn values_and_seeds_take_effect() {
    let work = |arguments: &str| {
        at(&solve(generated(&format!("warren{arguments}"))), "solver.work.default")
    };
    assert!((work(" --set E=100GPa --set A=5e-4") / work("") - 4.0).abs() < 1e-9);
    assert!(
        (work(" --set shape=rectangle --set b=0.1 --set h=0.02") / work("") - 0.5).abs() < 1e-9
    );
    assert_eq!(work(" --jitter 0.1 --seed 1"), work(" --jitter 0.1 --seed 1"));
    assert_ne!(work(" --jitter 0.1 --seed 1"), work(" --jitter 0.1 --seed 2"));
    for wrong in [
        "octet --cells 0",
        "octet --cells 2,2",
        "octet --cells 100000",
        "beam --turn",
        "octet --set Q=1",
        "octet --jitter 3",
    ] {
        assert_eq!(gusset(&format!("generate {wrong}"), "").status, 2, "{wrong}");
    }
}

/// The work of the loads on a generated structure of two cells.
fn work(structure: &str, settings: &str) -> f64 {
    let settings: String = settings.split_whitespace().map(|set| format!(" --set {set}")).collect();
    at(&solve(generated(&format!("{structure} --cells 2{settings}"))), "solver.work.default")
}

#[track_caller]
fn assert_alike(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-9, "{found} is not {expected}");
}

#[test]
fn half_the_modulus_doubles_the_work_of_every_structure() {
    for structure in gusset_io::Structure::ALL {
        assert_alike(work(structure.name, "E=100GPa"), 2.0 * work(structure.name, ""));
    }
    assert_alike(work("kelvin", "nu=0.4 E=7e10"), work("kelvin", "G=2.5e10 E=7e10"));
    // A shear modulus that is given stays, even if it is the standard one.
    assert_alike(work("kelvin", "G=8e10 E=1.6e11"), work("kelvin", "E=1.6e11 nu=0"));
}

#[test]
fn any_one_property_of_a_round_strut_settles_the_others() {
    let d: f64 = 0.02;
    let (area, inertia) = (PI * d.powi(2) / 4.0, PI * d.powi(4) / 64.0);
    for structure in ["bcc", "kelvin"] {
        let explicit = format!("A={area} Iy={inertia} Iz={inertia} J={}", 2.0 * inertia);
        let expected = work(structure, &explicit);
        for setting in [
            "d=0.02".to_owned(),
            "d=20mm".to_owned(),
            format!("A={area}"),
            format!("A={}cm2", area * 1e4),
            format!("I={inertia}"),
            format!("Iy={inertia}"),
            format!("J={}", 2.0 * inertia),
        ] {
            assert_alike(work(structure, &setting), expected);
        }
    }
}

#[test]
fn sizes_imply_their_shape() {
    assert_alike(work("octet", "d=0.1 t=0.01"), work("octet", &format!("A={}", PI * 0.09 * 0.01)));
    assert_alike(work("beam", "b=0.12 h=0.1"), work("beam", "I=1e-5"));
    assert_alike(work("roof", "b=0.1 h=0.2 t=0.01"), work("roof", "A=0.0056"));
}

#[test]
fn scattered_sections_keep_their_proportions() {
    let sections = |arguments: &str| {
        let model: Json = serde_json::from_str(&generated(arguments)).unwrap();
        model["elements"].as_object().unwrap().values().cloned().collect::<Vec<_>>()
    };
    let struts = sections("bcc --cells 2 --scatter 100");
    let tubes = sections("bcc --cells 2 --scatter 100 --set d=50mm --set t=5mm");
    let areas: Vec<f64> = struts.iter().map(|strut| at(strut, "A")).collect();
    assert!(areas.iter().any(|area| *area < 2e-4) && areas.iter().any(|area| *area > 5e-3));
    for ((strut, tube), area) in struts.iter().zip(&tubes).zip(areas) {
        let inertia = area * area / (4.0 * PI);
        assert_results(strut, &[("Iy", inertia), ("Iz", inertia), ("J", 2.0 * inertia)]);
        let scale = (area / 1e-3).sqrt();
        assert_results(tube, &[("d", 0.05 * scale), ("t", 0.005 * scale)]);
    }
    for span in sections("beam --scatter 100") {
        assert_results(&span, &[("Iz", 2e-4 * (at(&span, "A") / 1e-2).powi(2))]);
    }
}

#[test]
fn a_value_that_would_have_no_effect_is_refused() {
    for (arguments, key) in [
        ("octet --set I=1e-6", "Iz"),
        ("pratt --set nu=0.3", "nu"),
        ("frame --set J=1e-6", "J"),
        ("frame --set G=80GPa", "G"),
        ("frame --set k=5", "k"),
        ("frame --set dof=uy", "dof"),
        ("beam --set A=0.1", "A"),
        ("building --set cy=0.1", "cy"),
        ("bcc --set b=0.1", "b"),
        ("bcc --set d=0.1 --set A=0.1", "d"),
        ("bcc --set G=7e10 --set nu=0.3", "nu"),
        ("bcc --set shape=circle --set d=0.1 --set t=0.01", "t"),
        ("frame --set b=0.2 --set h=0.3 --set tw=0.01 --set tf=0.02", "b"),
    ] {
        let run = gusset(&format!("generate {arguments}"), "");
        let is_named = run.err.contains(&format!("`{key}` would have no effect"));
        assert!(run.status == 2 && is_named && run.out.is_empty(), "{arguments}: {run:?}");
    }
    for arguments in [
        "octet --set E=2e11 --set density=7850 --set alpha=1.2e-5",
        "octet --set kind=frame --set d=0.02 --set nu=0.3",
        "frame --set Asy=1e-3 --set nu=0.3 --set cy=0.1",
        "building --set J=1e-6 --set cy=0.1 --set cz=0.1 --set Asz=1e-3 --set roll=30",
        "beam --set A=0.1 --set density=2400",
        "beam --set shape=I --set b=0.2 --set h=0.3 --set tw=0.2 --set tf=0.02",
    ] {
        generated(arguments);
    }
}
