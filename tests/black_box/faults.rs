//! Bad input names the file, the line, the id and the cause.

use crate::{Folder, gusset, refusal, solve, warning_codes};

const MODEL: &str = r#"units = { length = "m", force = "kN" }
defaults = { kind = "frame", E = 2e8, A = 0.01, I = 4e-5 }
[nodes]
left = [0, 0]
right = [6, 0]
[elements]
girder = { nodes = ["left", "right"] }
[supports]
left = "fixed"
[[loads]]
node = "right"
fy = -1
"#;

#[test]
fn each_fault_has_its_line_and_its_words() {
    let own = |keys: &str| ("\"right\"] }", format!("\"right\"], {keys} }}"));
    let load = |keys: &str| ("node = \"right\"\nfy = -1", format!("element = \"girder\"\n{keys}"));
    let plain = |from, to: &str| (from, to.to_owned());
    let rows = [
        (
            own("relase = { j = ['rz'] }"),
            7,
            "element girder: unknown key `relase`; did you mean `release`?",
        ),
        (own("kind = 'fame'"), 7, "did you mean `frame`?"),
        (own("A = -0.01"), 7, "element girder: `A` must be greater than zero"),
        (own("A = nan"), 7, "must be a finite number"),
        (own("E = '200 kN'"), 7, "it is a force, but must be a stress"),
        (own("I = 1e-4, Iz = 1e-4"), 7, "given twice"),
        (own("release = { j = ['ry'] }"), 7, "a hinge in the plane is `rz`"),
        (own("material = 'steel'"), 7, "unknown material `steel`"),
        (own("shape = 'pipe', d = 0.1, t = 0.06"), 7, "too thick"),
        (own("offset = { i = [4, 0], j = [-4, 0] }"), 7, "arms overlap"),
        (own("Asy = 0.005"), 7, "a shear area needs `G` or `nu`"),
        (own("E = 200 GPa"), 7, "goes in quotes"),
        (plain("\"right\"] }", "\"rigth\"] }"), 7, "did you mean `right`?"),
        (plain("[6, 0]", "[0, 0]"), 7, "element girder: it has no length"),
        (plain("[6, 0]", "[6, 0, 0]"), 5, "node right: its count of coordinates is 3"),
        (plain("[6, 0]", "['1,200 mm', 0]"), 5, "the comma is ambiguous"),
        (plain("right = [", "left = ["), 5, "`left` is given twice"),
        (plain("\"fixed\"", "\"fxed\""), 9, "did you mean `fixed`?"),
        (plain("fy = -1", "fz = -1"), 12, "out of the plane"),
        (plain("fy = -1", "uy = -0.01"), 12, "node right cannot settle in `uy`"),
        (
            plain("fy = -1", "fy = -1\n[combinations]\nULS = { snow = 1.5 }"),
            14,
            "unknown load case `snow`",
        ),
        (plain("[[loads]]", "[[load]]"), 10, "did you mean `loads`?"),
        (plain("units =", "format = 2\nfuture = 1\nunits ="), 1, "format 2"),
        (
            plain(
                "units = { length = \"m\", force = \"kN\" }\ndefaults = { ",
                "\ndefaults = { G = '80 GPa', ",
            ),
            2,
            "has no `units`",
        ),
        (
            load("type = 'point'\nat = 6.5\nfy = -1"),
            13,
            "element girder: `at` is 6.5, off the member",
        ),
        (load("type = 'distributed'\nfrom = 4\nto = 2\nfy = -1"), 13, "must end after it starts"),
        (load("type = 'thermal'\ndT = 20"), 10, "`alpha` is missing"),
        (load("fy = -1"), 10, "needs a `type`"),
    ];
    for ((from, to), line, words) in rows {
        let error = refusal(MODEL.replace(from, &to), 1);
        assert!(
            error["message"].as_str().unwrap().contains(words) && error["line"] == line,
            "{to}: {error}"
        );
    }
}

#[test]
fn a_load_that_a_kind_cannot_carry_is_never_dropped() {
    for (kind, load) in [
        ("'beam'", "type = 'distributed'\nfx = 1"),
        ("'beam', alpha = 1e-5", "type = 'thermal'\ndT = 1"),
        ("'beam'", "type = 'misfit'\nlength = 0.1"),
        ("'truss', alpha = 1e-5", "type = 'thermal'\ndT_dy = 1"),
        ("'spring', k = 1", "type = 'point'\nat = 1\nfx = 1"),
    ] {
        let model =
            format!("{}[[loads]]\nelement = 'girder'\n{load}", MODEL.replace("\"frame\"", kind));
        assert!(
            refusal(model, 1)["message"].as_str().unwrap().starts_with("load 2 on element girder"),
            "{kind}: {load}"
        );
    }
}

#[test]
fn the_terminal_shows_the_source_line_and_no_numbers() {
    let run =
        Folder::new().with("m.toml", MODEL.replace("fy = -1", "fyy = -1")).run("solve m.toml");
    assert_eq!((run.status, run.out.as_str()), (1, ""));
    assert!(run.err.contains("--> m.toml:12:1\n   |\n12 | fyy = -1\n   | ^^^\n"), "{}", run.err);
}

#[test]
fn one_run_reports_every_fault_once_up_to_a_limit() {
    let lines = |model: String| -> Vec<u64> {
        gusset("check - --format json", model).json()["errors"]
            .as_array()
            .unwrap()
            .iter()
            .map(|error| error["line"].as_u64().unwrap())
            .collect()
    };
    // The element is not blamed for its faulty node.
    assert_eq!(
        lines(MODEL.replace("[6, 0]", "[6, true]").replace("\"fixed\"", "7").replace("fy", "fq")),
        [5, 9, 12]
    );
    let loads: String =
        (0..100).map(|at| format!("[[loads]]\nnode = 'nowhere {at}'\nfx = 1\n")).collect();
    assert_eq!(lines(MODEL.to_owned() + &loads).len(), 25);
}

#[test]
fn json_has_lines_too_and_no_silent_duplicates() {
    let json = gusset("convert - - --format json", MODEL).done();
    let line_of =
        |text: &str, words: &str| text.lines().position(|line| line.contains(words)).unwrap() + 1;
    for (from, to, marker, code) in [
        ("\"right\":[6,0]", "\"right\":[6,0],\n\"right\":[7,0]", "[7,0]", "duplicate-id"),
        ("\"fy\":-1", "\"fy\":-1,\n\"fy\":-2", "-2", "duplicate-key"),
        ("\"fy\":-1", "\"fy\":null", "null", "wrong-type"),
        ("\"fy\":-1", "\"fy\":1e999", "1e999", "syntax"),
        ("\"fy\":-1", "\"fy\" -1", "\"fy\"", "syntax"),
    ] {
        let faulty = json.replace(from, to);
        let error = refusal(&faulty, 1);
        assert!(error["code"] == code && error["line"] == line_of(&faulty, marker), "{error}");
    }
}

#[test]
fn a_large_toml_file_reads_as_a_small_one_does() {
    let toml = gusset("generate warren --cells 3000", "").done();
    assert_eq!(
        gusset("matrix -", &toml).done(),
        gusset("matrix -", gusset("generate warren --cells 3000 --format json", "").done()).done()
    );
    let error = refusal(toml.replace("\n11000 = {", "\n17 = {"), 1);
    assert!(
        error["code"] == "duplicate-id"
            && error["line"]
                == toml.lines().position(|line| line.starts_with("11000 = {")).unwrap() + 1
    );
    // An entry over several lines, and one given by dotted keys far apart.
    let spread = toml
        .replace("\n5000 = { nodes = [", "\n5000 = { nodes = [\n")
        .replace("[elements]\n1 = { nodes = [1, 2] }", "[elements]\n1.nodes = [1, 2]");
    assert_eq!(
        gusset("matrix -", spread.replace("\n[supports]", "1.A = 0.001\n[supports]")).done(),
        gusset("matrix -", &toml).done()
    );
}

#[test]
fn values_that_are_off_by_orders_of_magnitude_draw_a_warning() {
    for slip in [
        "E = 200",
        "E = 2e11",
        "E = '200000 GPa'",
        "E = 2e8, density = 7850",
        "E = 2e8, alpha = 12",
    ] {
        assert_eq!(
            warning_codes(&solve(MODEL.replace("E = 2e8", slip)))[0],
            "implausible-value",
            "{slip}"
        );
    }
    assert_eq!(
        warning_codes(&solve(MODEL.replace("E = 2e8", "E = '11 GPa', density = 0.42"))),
        [""; 0]
    );
}

#[test]
fn wrong_usage_exits_2_and_a_missing_file_1() {
    for arguments in [
        "solve",
        "frobnicate",
        "solve - --only nothing",
        "solve - --stations 1",
        "solve - --threads 0",
        "solve - -o out.xyz",
    ] {
        assert_eq!(gusset(arguments, MODEL).status, 2, "{arguments}");
    }
    assert_eq!(Folder::new().run("solve absent.toml").status, 1);
    assert_eq!(gusset("--help", "").status, 0);
}
