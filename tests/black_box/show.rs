//! `explain`, `plot` and `report`.

use crate::{Folder, at, gusset, text_of};

fn portal() -> String {
    text_of("examples/portal.toml")
}

#[test]
fn explain_gives_the_stiffness_of_two_bars_with_free_directions_first() {
    // Both bars have AE/L = 100. The sloping one adds 100·(0.64, 0.48, 0.36).
    let model = "defaults = { kind = 'truss', E = 100 }
        nodes = { a = [0, 0], b = [0, 3], c = [4, 3] }
        elements = { slope = { nodes = ['a', 'c'], A = 5 }, level = { nodes = ['b', 'c'], A = 4 } }
        supports = { a = 'pinned', b = 'pinned' }";
    let steps = gusset("explain - --format json", model).json();
    let dofs = steps["dofs"].as_array().unwrap().iter();
    let dofs: Vec<String> =
        dofs.map(|d| format!("{} {} {}", d["node"], d["dof"], d["free"])).collect();
    assert_eq!(dofs[..3], [r#""c" "ux" true"#, r#""c" "uy" true"#, r#""a" "ux" false"#]);
    for (entry, value) in
        [("0.0", 164.0), ("0.1", 48.0), ("1.1", 36.0), ("0.2", -64.0), ("5.5", 0.0)]
    {
        assert!((at(&steps, &format!("K.{entry}")) - value).abs() < 1e-12, "{entry}");
    }
}

#[test]
fn explain_takes_its_format_from_the_extension() {
    let folder = Folder::new().with("m.toml", portal());
    let starts = [
        ("a.txt", "Portal frame\n"),
        ("a.md", "# Portal frame"),
        ("a.tex", "\\documentclass"),
        ("a.json", "{"),
    ];
    for (name, start) in starts {
        folder.run(&format!("explain m.toml -o {name}")).done();
        assert!(folder.read(name).starts_with(start), "{name}");
    }
}

#[test]
fn explain_narrows_to_a_case_and_an_element() {
    let all = gusset("explain -", portal()).done();
    assert!(all.contains("case dead") && all.contains("case wind"));
    // In the storm the beam has Hh = 60 at its left end, and a shear of wL/2 − Hh/L = 26.
    let one = gusset("explain - --case storm --element beam", portal()).done();
    assert!(one.contains("Mz(x) = 60 + 26 x − 6 x²"), "{one}");
    assert!(!one.contains("Member left") && !one.contains("case dead"));
}

#[test]
fn a_model_too_large_to_explain_gets_a_message() {
    let model = gusset("generate pratt --cells 40", "").done();
    let run = gusset("explain -", &model);
    assert_eq!((run.status, run.out.as_str()), (4, ""));
    assert!(run.err.contains("too large") && run.err.contains("--element"), "{}", run.err);
    assert!(gusset("explain - --element 7", &model).done().contains("Member 7 "));
}

#[test]
fn explain_refuses_by_the_counts_before_it_solves() {
    // With no support, a model that reaches the solver exits 3.
    let springs = |count: usize| {
        let one = |at| format!("elements.{at} = {{ kind = 'spring', nodes = [1, 2], k = 1 }}\n");
        (0..count).map(one).collect::<String>() + "nodes = { 1 = [0], 2 = [1] }\n"
    };
    for (command, most) in [("explain -", 60), ("explain - --format json", 2000)] {
        assert_eq!(gusset(command, springs(most + 1)).status, 4);
        assert_eq!(gusset(command, springs(most)).status, 3);
        gusset(command, springs(most) + "supports.1 = 'fixed'").done();
    }
}

#[test]
fn wrong_choices_are_wrong_usage_and_leave_no_file() {
    let folder = Folder::new().with("m.toml", portal());
    let rows = [
        ("explain m.toml --case daed -o out", "did you mean `dead`"),
        ("explain m.toml --element baem -o out", "did you mean `beam`"),
        ("explain m.toml -o out.pdf", "--format"),
        ("plot m.toml --show momnet -o out", "did you mean `moment`"),
        ("plot m.toml --case wnid -o out", "did you mean `wind`"),
        ("plot m.toml --show deformed --scale NaN -o out", "positive"),
        ("plot m.toml --view 30 -o out", "two angles"),
        ("plot m.toml -o out.png", ".svg"),
        ("plot m.toml --show moment --mode 2 -o out", "--show buckling"),
        ("plot m.toml --show buckling --preload dead -o out", "--show mode"),
        ("plot m.toml --show mode --case dead -o out", "--preload"),
        ("plot m.toml --show buckling --envelope -o out", "no --envelope"),
        ("plot m.toml --show buckling --case wnid -o out", "did you mean `wind`"),
        ("plot m.toml --show buckling --divisions 1 --mode 30 -o out", "buckled shapes"),
        ("explain m.toml --second-order -o out", "--divisions 1"),
        ("explain m.toml --buckling -o out", "--divisions 1"),
        ("report m.toml --case strom -o out", "did you mean `storm`"),
        ("report m.toml -o out.pdf", ".html"),
    ];
    for (arguments, advice) in rows {
        let run = folder.run(arguments);
        assert!(run.status == 2 && run.err.contains(advice), "{arguments}: {run:?}");
        assert!(!folder.path(arguments.rsplit(' ').next().unwrap()).exists(), "{arguments}");
    }
}

#[test]
fn plot_follows_its_options() {
    let rows = [
        ("--show moment", ">54 at 3 m<"),
        ("--show moment --flip", "on the compression side"),
        ("--show shear --case wind", ">−10<"),
        ("--show axial --envelope", ">54 (C)<"),
        ("--show deformed --scale 25", "× 25"),
        ("--show Mz --case gravity", ">81 at 3 m<"),
    ];
    for (arguments, label) in rows {
        assert!(
            gusset(&format!("plot - {arguments}"), portal()).done().contains(label),
            "{arguments}"
        );
    }
    // In plan the z axis points at the reader, and is not drawn.
    let lattice = gusset("generate octet --cells 1", "").done();
    assert!(gusset("plot -", &lattice).done().contains(">z<"));
    assert!(!gusset("plot - --view 0,90", &lattice).done().contains(">z<"));
}

/// A pinned strut with π²EI/L² = 9.8696 under a load of 5, and with ω = π²/10 when it is unloaded.
const STRUT: &str = "nodes = { a = [0, 0], b = [10, 0] }
    elements.m = { kind = 'frame', nodes = ['a', 'b'], E = 100, A = 1000, I = 1, added_mass = 1 }
    supports = { a = 'pinned', b = 'roller' }
    loads = [{ node = 'b', fx = -5 }, { element = 'm', type = 'distributed', fy = -0.001 }]";

#[test]
fn plot_follows_the_options_of_each_analysis() {
    let rows = [
        ("--show buckling --mode 2", "Buckled shape 2, factor 7.896"),
        ("--show buckling --divisions 1", "factor 2.4<"),
        ("--show mode", "0.1571 Hz"),
        // The frequency falls by √(1 − P/Pcr).
        ("--show mode --preload default", "0.1103 Hz"),
        // (wEI/P)·(sec(kL/2) − 1), with k² = P/EI.
        ("--show moment --second-order", ">0.02572 at 5<"),
    ];
    for (arguments, label) in rows {
        let figure = gusset(&format!("plot - {arguments}"), STRUT).done();
        assert!(figure.contains(label), "{arguments}: {figure}");
    }
}

#[test]
fn a_reports_further_analyses_never_refuse_it() {
    let page = gusset("report - --strict", STRUT).done();
    assert!(page.contains("second order is called for") && page.contains("Mode 6,"));
    let page = gusset("report - --second-order --modes 2", STRUT).done();
    assert!(
        !page.contains("is called for") && page.contains("Mode 2,") && !page.contains("Mode 3,")
    );
    let page = gusset("report - --no-buckling --no-modes", STRUT).done();
    assert!(!page.contains("Buckled shape") && !page.contains("Mode 1,"));
    assert!(gusset("report - --strict", portal()).done().contains("The model has no mass"));
}

#[test]
fn an_unstable_model_is_drawn_but_exits_3() {
    let folder = Folder::new().with("m.toml", text_of("tests/browser/models/mechanism.toml"));
    let run = folder.run("report m.toml -o page.html");
    assert!(run.status == 3 && run.err.contains("unstable"), "{run:?}");
    assert!(folder.read("page.html").contains("<title>Mechanism</title>"));
    assert!(folder.read("page.html").contains("<code>") && !folder.read("page.html").contains('`'));
    assert!(folder.run("plot m.toml").done().starts_with("<svg"));
    assert_eq!(folder.run("plot m.toml --show axial").status, 3);
    assert_eq!(folder.run("explain m.toml --format json").json()["errors"][0]["code"], "mechanism");
}

#[test]
fn the_page_of_a_lattice_grows_slowly_enough_for_twenty_cells() {
    // Twenty cells have 196,800 bars, so a page under 20 MB has about 100 bytes for each.
    let lattice = gusset("generate octet --cells 6 --format json", "").done();
    let bars = 24 * 6 * 6 * 6 + 12 * 6 * 6;
    let page = gusset("report -", lattice).done();
    assert!(page.contains(&format!("{bars} truss")) && page.len() < 100 * bars, "{}", page.len());
}
