//! Generated structures have the right counts, and solve.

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
