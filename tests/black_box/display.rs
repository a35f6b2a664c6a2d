//! The units in which results are shown.

use crate::{at, gusset, has_words, refusal, solve};

/// A cantilever 2 long with 6 at its tip: PL³/3EI = 0.008, PL²/2EI = 0.006, and M/W = 12/0.0012.
fn cantilever(settings: &str) -> String {
    format!(
        "{settings}
        nodes = {{ a = [0], b = [2] }}
        elements.m = {{ kind = 'beam', nodes = ['a', 'b'], EI = 2000, I = 1.2e-4, cy = 0.1 }}
        supports.a = 'fixed'
        loads = [{{ node = 'b', fy = -6 }}]"
    )
}

const METRIC: &str = "units = { length = 'm', force = 'kN' }";

#[test]
fn text_and_figures_use_them_and_files_of_data_do_not() {
    let chosen = format!(
        "{METRIC}\ndisplay = {{ displacement = 'cm', rotation = 'mrad', force = 'N', moment = 'N*m', stress = 'N/mm^2' }}"
    );
    let rows = [
        (
            METRIC,
            ["node uy [mm] rz [rad] a 0 0 b -8 -0.006", "sigma [MPa] -10 0 10 0", "a 6 12"],
            "8 mm",
        ),
        (
            &chosen,
            [
                "node uy [cm] rz [mrad] a 0 0 b -0.8 -6",
                "sigma [N/mm²] -10 0 10 0",
                "fy [N] mz [N·m] a 6000 12000",
            ],
            "0.8 cm",
        ),
        (
            "units = { length = 'ft', force = 'kip' }",
            ["uy [in] rz [rad] a 0 0 b -0.096", "sigma [ksi] -69.444", "[kip·ft] a 6 12"],
            "0.096 in",
        ),
        (
            "display.rotation = 'mrad'",
            ["node uy rz [mrad] a 0 0 b -0.008 -6", "sigma -10000", "a 6 12"],
            "0.008",
        ),
    ];
    for (settings, lines, deflection) in rows {
        let model = cantilever(settings);
        let text = gusset("solve -", &model).done();
        lines.iter().for_each(|line| assert!(has_words(&text, line), "{line} in\n{text}"));
        for command in ["plot - --show deformed", "report -"] {
            assert!(
                gusset(command, &model).done().contains(&format!(">{deflection}</text>")),
                "{command}: {settings}"
            );
        }
        assert!((at(&solve(&model), "displacements.b.uy") + 0.008).abs() < 1e-12);
        assert!(gusset("explain -", &model).done().contains("0.008"));
    }
}

#[test]
fn places_keep_the_models_unit() {
    let text = gusset("solve - --only dy", cantilever(METRIC)).done();
    assert!(has_words(&text, "min at x [m] max at x [m] m dy [mm] -8 2 0 0"), "{text}");
    assert!(gusset("plot -", cantilever(METRIC)).done().contains("Dimensions in m<"));
}

#[test]
fn a_unit_that_cannot_be_meant_is_refused() {
    for (display, code) in [
        ("stress = 'kN'", "wrong-dimension"),
        ("rotation = 'm/m'", "wrong-dimension"),
        ("displacement = 'furlong'", "unknown-unit"),
        ("stress = 'mPa'", "ambiguous-unit"),
        ("length = 'mm'", "unknown-key"),
    ] {
        let fault = refusal(cantilever(&format!("{METRIC}\ndisplay = {{ {display} }}")), 1);
        assert_eq!(
            (fault["code"].as_str(), fault["line"].as_i64()),
            (Some(code), Some(2)),
            "{display}"
        );
    }
    assert_eq!(refusal(cantilever("display.stress = 'MPa'"), 1)["code"], "missing-units");
}
