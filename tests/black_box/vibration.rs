//! `modes` and response spectra, against a cantilever and a mass on a spring.

use std::f64::consts::TAU;

use serde_json::json;

use crate::exports::{assert_near, csv_value, has_line, vtu_array};
use crate::{Folder, assert_results, at, gusset, solve};

/// It has 100 kg in each metre.
const CANTILEVER: &str = r#"
units = { length = "m", force = "kN" }
nodes = { root = [0, 0], tip = [4, 0] }
elements.arm = { kind = "beam", nodes = ["root", "tip"], E = 2e8, I = 1e-5, added_mass = "100 kg/m" }
supports.root = "fixed"
"#;

/// ω = 10 rad/s, so the peak is 3/100 m and the base shear 6 kN.
const OSCILLATOR: &str = r#"
units = { length = "m", force = "kN" }
nodes = { ground = [0], roof = [1] }
elements.storey = { kind = "spring", nodes = ["ground", "roof"], k = 200 }
supports.ground = "fixed"
masses.roof = 2
loads = [{ node = "roof", fx = 1, case = "wind" }]
spectra.quake = { direction = [1], periods = [0, 2], accelerations = [3, 3] }
combinations.both = { wind = 1, quake = 0.5 }
"#;

/// That of a cantilever's mode, from its root βL of cos·cosh = −1.
fn frequency(root: f64) -> f64 {
    root * root * (2e8 * 1e-5 / (0.1 * 4.0_f64.powi(4))).sqrt() / TAU
}

const FIRST_ROOT: f64 = 1.875_104_069;
const SECOND_ROOT: f64 = 4.694_091_133;
/// The first mode's part of a cantilever's mass.
const FIRST_FRACTION: f64 = 0.613_076;

#[test]
fn json_has_the_cantilevers_frequencies_and_masses() {
    let results = gusset("modes - --format json --count 2", CANTILEVER).json();
    assert_near(at(&results, "modes.0.frequency"), frequency(FIRST_ROOT));
    assert_near(at(&results, "modes.1.period"), 1.0 / frequency(SECOND_ROOT));
    assert_near(at(&results, "modes.0.effective_mass.uy"), FIRST_FRACTION * 0.4);
    // With φᵀMφ = 1, the tip moves 2/√(mL).
    assert_near(at(&results, "modes.0.shape.tip.uy").abs(), 2.0 / 0.4_f64.sqrt());
    assert_near(at(&results, "mass.uy"), 0.4);
    assert_eq!(results["solver"]["count_proved"], true);
    let brief = gusset("modes - --format json --no-shapes", CANTILEVER).json();
    assert!(brief["modes"][5].is_object() && brief["modes"][5].get("shape").is_none());
}

#[test]
fn text_has_mass_fractions_and_a_known_unit_of_mass() {
    let text = gusset("modes -", CANTILEVER).done();
    for line in [
        "Mass is distributed",
        "1 4.9461",
        "2 18.83 80.14",
        "uy 0.4 0.4 400 400",
        "Shape of mode 6",
    ] {
        assert!(has_line(&text, line), "{line} in\n{text}");
    }
    let text = gusset("modes - --mass lumped", CANTILEVER).done();
    for line in ["Mass is lumped", "The model has only 1 mode, of the 6", "uy 0.4 0.2 400 200"] {
        assert!(has_line(&text, line), "{line} in\n{text}");
    }
    let in_feet = OSCILLATOR
        .replace(r#""m", force = "kN""#, r#""ft", force = "kip""#)
        .replace("masses.roof = 2", "masses.roof = '5000 lb'");
    let text = gusset("modes -", in_feet).done();
    assert!(text.contains("total [lb]") && text.contains(" 5000"), "{text}");
}

#[test]
fn csv_and_vtu_have_the_frequencies_and_shapes() {
    let csv = gusset("modes - --format csv", CANTILEVER).done();
    assert_near(csv_value(&csv, "vibration,,modes,2,,frequency,Hz,"), frequency(SECOND_ROOT));
    assert_near(csv_value(&csv, "vibration,,shape,1,tip,uy,").abs(), 2.0 / 0.4_f64.sqrt());
    let vtu = gusset("modes - --format vtu", CANTILEVER).done();
    assert_near(vtu_array(&vtu, "frequency")[0], frequency(FIRST_ROOT));
    // The second mode crosses the axis at 0.783 of the length.
    let (points, shape) = (vtu_array(&vtu, "Points"), vtu_array(&vtu, "mode 2"));
    let at_tip = shape[4];
    for (point, motion) in points.chunks(3).zip(shape.chunks(3)).skip(1) {
        assert_eq!(motion[1] * at_tip > 0.0, point[0] > 0.783 * 4.0, "{point:?}");
    }
}

#[test]
fn a_large_model_is_summarised_unless_asked_for_in_full() {
    let model = gusset("generate pratt --cells 90 --set density=7850", "").done();
    assert!(!gusset("modes - --count 1 --mass lumped", &model).done().contains("Shape of"));
    assert!(gusset("modes - --count 1 --mass lumped --full", &model).done().contains("Shape of"));
}

#[test]
fn no_mass_and_wrong_usage_are_refused() {
    let run =
        gusset("modes - --format json", CANTILEVER.replace(r#", added_mass = "100 kg/m""#, ""));
    assert!(run.status == 1 && run.json().get("modes").is_none(), "{run:?}");
    for options in ["--count 0", "--preload wnid", "--mass heavy", "--divisions 0"] {
        assert_eq!(gusset(&format!("modes - {options}"), OSCILLATOR).status, 2, "{options}");
    }
}

#[test]
fn every_format_gives_the_peaks_under_a_spectrum() {
    assert_results(
        &solve(OSCILLATOR),
        &[
            ("spectra.quake.base_shear", 6.0),
            ("spectra.quake.mass_fraction", 1.0),
            ("spectra.quake.modes.0.period", TAU / 10.0),
            ("spectra.quake.drifts.storey.ux", 0.03),
            ("spectra.quake.equilibrium.reactions.fx", 6.0),
            ("combinations.both.elements.storey.axial", 1.0),
            ("envelope.elements.storey.axial.min", 1.0 - 3.0),
        ],
    );
    let csv = gusset("solve - --format csv", OSCILLATOR).done();
    assert_near(csv_value(&csv, "spectrum,quake,totals,,,base_shear,kN,"), 6.0);
    assert_near(csv_value(&csv, "spectrum,quake,drifts,storey,,ux,m,"), 0.03);
    let vtu = gusset("solve - --format vtu", OSCILLATOR).done();
    assert_near(vtu_array(&vtu, "displacement (spectrum quake)")[3], 0.03);
    assert_near(vtu_array(&vtu, "base_shear (spectrum quake)")[0], 6.0);

    let summary = gusset("solve -", OSCILLATOR).done();
    for line in ["both = 1 wind ± 0.5 quake", "The base shear is 6 kN", "Displacement ux [mm] ±30"]
    {
        assert!(has_line(&summary, line), "{line} in\n{summary}");
    }
    let text = gusset("solve - --full", OSCILLATOR).done();
    for line in [
        "Combination both = 1 wind ± 0.5 quake",
        "These tables are its static part",
        "The base shear is 6 kN",
    ] {
        assert!(has_line(&text, line), "{line} in\n{text}");
    }
    assert!(
        text.lines().any(|line| line.contains("ground – roof") && line.ends_with(" 6")),
        "{text}"
    );
}

#[test]
fn stresses_under_a_spectrum_are_labelled_as_bounds() {
    let model = CANTILEVER.replace("I = 1e-5", "shape = 'rectangle', b = 0.1, h = 0.2")
        + "spectra.quake = { direction = [0, 1], periods = [0, 2], accelerations = [3, 3], modes = 1 }";
    assert!(gusset("solve -", &model).done().contains("sigma [MPa], upper bound"));
    // Of one mode, the bound is the peak itself: M/W at the root.
    let moment = at(&solve(&model), "spectra.quake.reactions.root.mz");
    let csv = gusset("solve - --format csv", &model).done();
    assert_near(
        csv_value(&csv, "spectrum,quake,upper_bound,arm,,sigma,"),
        moment / (0.1 * 0.04 / 6.0),
    );
}

#[test]
fn convert_keeps_masses_and_spectra() {
    for model in [
        CANTILEVER,
        &format!(
            "mass_from.wind = 0.5\n{}",
            OSCILLATOR.replace("masses.roof = 2", "masses.roof = { m = 2 }")
        ),
    ] {
        let folder = Folder::new().with("a.toml", model);
        folder.run("convert a.toml b.json").done();
        folder.run("convert b.json c.toml").done();
        assert_eq!(folder.read("c.toml").contains("mass_from"), model.contains("mass_from"));
        for command in ["solve", "modes"] {
            let [before, after] =
                ["a", "c"].map(|it| folder.run(&format!("{command} {it}.toml")).done());
            assert_eq!(before, after);
        }
    }
}

#[test]
fn tables_give_masses() {
    let folder =
        Folder::new().with("m.toml", OSCILLATOR.replace("masses.roof = 2", "masses = 'm.csv'"));
    let with_masses = |table: &str| {
        std::fs::write(folder.path("m.csv"), table).unwrap();
        folder.run("modes m.toml --format json").json()
    };
    for table in ["Joint,Mass [kg]\nroof,2000\n", "node,m\nroof,2\n", "node,m\n,t\nroof,2\n"] {
        assert_near(at(&with_masses(table), "modes.0.omega"), 10.0);
    }
    let error = &with_masses("node,m\nroof,2\nattic,1\n")["errors"][0];
    assert_eq!((&error["file"], &error["line"]), (&json!("m.csv"), &json!(3)));

    let inline = CANTILEVER.lines().find(|line| line.starts_with("elements")).unwrap();
    let folder = Folder::new()
        .with("m.toml", CANTILEVER.replace(inline, "elements = 'e.csv'"))
        .with("e.csv", "id,i,j,kind,E,Iz,Added mass [kg/m]\narm,root,tip,beam,2e8,1e-5,100\n");
    let results = folder.run("modes m.toml --format json").json();
    assert_near(at(&results, "modes.0.frequency"), frequency(FIRST_ROOT));
}

#[test]
fn a_generated_structure_can_carry_its_own_weight() {
    let total = |options: &str| {
        let model = gusset(&format!("generate {options}"), "").done();
        at(&solve(model), "equilibrium.reactions.fy")
    };
    // One storey of one bay: two columns of 3.5 m and a beam of 6 m.
    let frame = "frame --cells 1 --set density=7850 --set A=0.01";
    let weight = 13.0 * 0.01 * 7850.0 * 9.80665;
    assert_near(total(&format!("{frame} --self-weight")) - total(frame), weight);
    assert_eq!(gusset("generate frame --self-weight", "").status, 2);
}

/// A column with 10 t on top, under a spectrum.
const TOWER: &str = r#"
units = { length = "m", force = "kN" }
nodes = { A = [0, 0], B = [0, 3], C = [1, 3] }
defaults = { kind = "frame", E = 2e8, A = 0.01, I = 1e-4 }
elements = { column = { nodes = ["A", "B"], density = 7.85 }, arm = { nodes = ["B", "C"], density = 0 } }
supports.A = "fixed"
masses.B = 10
spectra.q = { direction = [1, 0], periods = [0, 2], accelerations = ["0.6 g", "0.2 g"] }
"#;

#[test]
fn slips_in_masses_and_spectra_draw_warnings() {
    let weighed = "loads = [{ type = 'self_weight' }]\nsupports";
    let rows = [
        ("masses", "combinations.E = { q = 1 }\nmasses", None),
        ("B = 10", "B = 10000", Some("implausible-value")),
        (", density = 0", "", Some("no-density")),
        ("\"0.2 g\"", "0.2", Some("implausible-value")),
        ("\"0.6 g\", \"0.2 g\"", "0.6, 0.2", Some("implausible-value")),
        ("\"0.6 g\", \"0.2 g\"", "'0.6 m/s^2', '0.2 m/s^2'", None),
        ("supports", weighed, Some("weightless-mass")),
        ("supports", &weighed.replace("}]", "}, { node = 'B', fy = -98 }]"), None),
        (
            "masses",
            "loads = [{ node = 'B', fx = 1 }]\ncombinations.U = { default = 1 }\nmasses",
            Some("unused-case"),
        ),
    ];
    for (old, new, code) in rows {
        assert_eq!(
            crate::warning_codes(&solve(TOWER.replace(old, new))),
            Vec::from_iter(code),
            "{new}"
        );
    }
}

#[test]
fn a_taut_string_swings_only_on_a_spring() {
    let string = |support: &str| {
        let model = format!(
            "nodes = {{ A = [0, 0], B = [3, 0], C = [6, 0] }}
            defaults = {{ kind = 'truss', EA = 2e5 }}
            elements = {{ a = {{ nodes = ['A', 'B'] }}, b = {{ nodes = ['B', 'C'] }} }}
            supports = {{ A = 'pinned', C = 'pinned' {support} }}
            masses.B = 1
            loads = [{{ element = ['a', 'b'], type = 'misfit', length = -0.0015 }}]"
        );
        gusset("modes - --preload default --format json", model).json()
    };
    assert_eq!(crate::warning_codes(&string("")), ["idle-mass"]);
    // ω² = (2T/L + k)/m, with T = 100.
    let sprung = string(", B = { springs = { uy = 1e-3 } }");
    assert_results(&sprung, &[("modes.0.omega", (200.0_f64 / 3.0 + 1e-3).sqrt())]);
}

/// A simple span vibrates at ω = (nπ/L)²·√(EI/m), however few its nodes.
#[test]
fn there_may_be_more_modes_than_nodal_unknowns() {
    let span = "nodes = { A = [0], B = [1], C = [3], D = [4] }
        defaults = { kind = 'beam', EI = 1, added_mass = 1 }
        elements = { a = { nodes = ['A', 'B'] }, b = { nodes = ['B', 'C'] }, c = { nodes = ['C', 'D'] } }
        supports = { A = 'pinned', D = 'roller' }";
    let results = gusset("modes - --count 24 --format json", span).json();
    for n in 1..=24 {
        let omega = (f64::from(n) * TAU / 8.0).powi(2);
        assert!(
            (at(&results, &format!("modes.{}.omega", n - 1)) / omega - 1.0).abs() < 1e-6,
            "mode {n}"
        );
    }
}

#[test]
fn a_report_leads_with_the_peaks_of_a_spectrum() {
    let page = gusset("report -", TOWER).done();
    assert!(page.contains("Peak values under spectrum q") && !page.contains("<p>Nothing moves"));
}
