//! Damaged models, tables and quantities never cause a panic or a result that is not a number.

use std::path::Path;

use fastrand::Rng;
use gusset_cli::{App, Status, Streams};
use gusset_core::{ModelBuilder, table};

const SCRAPS: &[&str] = &[
    "0",
    "-1",
    "1e-30",
    "1e30",
    "1e308",
    "nan",
    "inf",
    "9999999999999999999999",
    "\"",
    "'",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    "\t",
    ".",
    "=",
    ":",
    "\n",
    "\r",
    "#",
    "\\",
    "[]",
    "{}",
    "\"\"",
    "null",
    "true",
    "rz",
    "ux",
    " kN",
    "/",
    "^",
    "^9",
    "²",
    "−",
    "°",
    "é",
    "𝄞",
    "\u{0}",
    "\u{1b}",
    "1,200",
    "12'6\"",
    "1/0",
    "(",
    ")",
    " ",
];

fn mutated(text: &str, random: &mut Rng) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for _ in 0..random.usize(1..3) {
        let at = random.usize(..=bytes.len());
        let end = (at + random.usize(..12)).min(bytes.len());
        let scrap = SCRAPS[random.usize(..SCRAPS.len())].bytes();
        match random.usize(..8) {
            0 => drop(bytes.drain(at..end)),
            1 => drop(bytes.splice(at..at, scrap)),
            2 => drop(bytes.splice(at..end, [random.u8(..)])),
            3 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            // Replacing a whole number keeps the syntax, and so reaches the analysis.
            _ => {
                let start = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
                let length = bytes[start..]
                    .iter()
                    .take_while(|byte| b"0123456789.e-".contains(byte))
                    .count();
                drop(bytes.splice(start..start + length, SCRAPS[random.usize(..8)].bytes()));
            }
        }
    }
    bytes
}

/// Runs the program in this process, where a panic fails the test.
pub fn run(arguments: &[&str], mut input: &[u8]) -> (Status, String) {
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let status = App::new("gusset").run(
        [&["gusset", "--threads", "1"], arguments].concat(),
        Streams::new(&mut input, &mut out, &mut err),
    );
    let err = String::from_utf8(err).unwrap();
    assert!(
        !err.contains(|c: char| c.is_control() && c != '\n')
            && (status == Status::Done || err.contains("error")),
        "{err}"
    );
    (status, String::from_utf8(out).unwrap())
}

/// Whether it solved.
fn survives(model: &str, input: &[u8]) -> bool {
    let (status, out) = run(&["solve", model, "--format", "json", "--stations", "3"], input);
    // JSON has no spelling for NaN or infinity, so parsing shows that there is none.
    let results: serde_json::Value = serde_json::from_str(&out).unwrap();
    assert!(
        results["errors"][0]["code"] != "output"
            && results.get("cases").is_some() == (status == Status::Done),
        "{results}"
    );
    status == Status::Done
}

fn example(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples").join(name))
        .unwrap()
}

#[test]
fn damaged_models() {
    let models = [
        "space-frame.toml",
        "beam.toml",
        "textbook/truss-with-spring.toml",
        "textbook/beam-overhang-in-symbols.toml",
    ]
    .map(example);
    let as_json = models
        .each_ref()
        .map(|model| run(&["convert", "-", "-", "--format", "json"], model.as_bytes()).1);
    let mut solved = 0;
    for (seed, model) in (0..1500).zip(models.iter().chain(&as_json).cycle()) {
        let damaged = mutated(model, &mut Rng::with_seed(seed));
        if survives("-", &damaged) {
            solved += 1;
            let command: &[&str] = [
                &["solve", "-"][..],
                &["explain", "-"],
                &["plot", "-", "--show", "deformed"],
                &["report", "-"],
            ][solved % 4];
            run(command, &damaged);
        }
    }
    assert!((100..1400).contains(&solved), "{solved} solved, so the damage is not doing its job");
}

#[test]
fn damaged_tables() {
    let (folder, names) = (
        tempfile::tempdir().unwrap(),
        ["nodes.csv", "elements.csv", "supports.csv", "loads.csv", "model.toml"],
    );
    let texts = names.map(|name| example(&format!("tables/{name}")));
    let solves = |seed: &u64| {
        for (at, (name, text)) in (0..).zip(names.iter().zip(&texts)) {
            let text = if at < 4 {
                text.replace(',', [",", ";", "\t"][*seed as usize % 3])
            } else {
                text.clone()
            };
            let bytes = if at == seed % 4 {
                mutated(&text, &mut Rng::with_seed(*seed))
            } else {
                text.into()
            };
            std::fs::write(folder.path().join(name), bytes).unwrap();
        }
        survives(folder.path().join("model.toml").to_str().unwrap(), b"")
    };
    assert!((30..900).contains(&(0..1000).filter(solves).count()));
}

#[test]
fn damaged_quantities() {
    let registry = gusset_elements::registry().unwrap();
    let accepted = (0..10_000).filter(|seed| {
        let mut random = Rng::with_seed(*seed);
        let quantity =
            ["12'6 1/2\"", "1.200,5 mm", "−2.5e3 kN·m/(kN)", "3 in^2/ft", "4 000 mm⁴ mm-3"]
                [random.usize(..5)];
        let mut builder = ModelBuilder::new(&registry);
        builder.units(table! { length: "m", force: "kN" }).node(1, [0]);
        builder.node(2, [String::from_utf8_lossy(&mutated(quantity, &mut random)).into_owned()]);
        builder.element(1, table! { kind: "spring", nodes: [1, 2], k: 1 });
        builder.build().inspect(|model| assert!(model.node_at(1).position()[0].is_finite())).is_ok()
    });
    assert!((500..9000).contains(&accepted.count()));
}
