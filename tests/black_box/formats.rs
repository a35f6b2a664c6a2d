//! What each format of output holds.

use crate::{Folder, gusset, text_of};

/// wL²/8, 5wL/8, 3wL/8 and 9wL²/128 at 5L/8, for w = 12 and L = 6.
fn beam() -> String {
    text_of("examples/beam.toml")
}

fn squeezed(text: &str) -> Vec<String> {
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn text_has_units_marks_clean_zeros_and_the_check_last() {
    let lines = squeezed(&gusset("solve -", beam()).done());
    for line in
        ["node fy [kN] mz [kN·m]", "A 45 54", "B 27 0", "Mz [kN·m] -54 0 30.375 3.75", "both 0 0 0"]
    {
        assert!(lines.contains(&line.to_owned()), "{line} is not in {lines:#?}");
    }
    assert_eq!(lines.last().unwrap(), "Loads and reactions balance.");
    let lines = squeezed(&gusset("solve -", gusset("new truss", "").done()).done());
    assert!(
        lines.contains(&"DC D – C -60 (C) -30".to_owned())
            && lines.contains(&"BD B – D 60 (T) 50".to_owned())
    );
}

#[test]
fn a_determinate_truss_that_only_settles_shows_no_force() {
    let model = gusset("new truss", "")
        .done()
        .replace("node = \"B\"\nfy = -60", "node = \"C\"\nuy = -0.013")
        .replace("fx = 16", "fx = 0");
    let text = gusset("solve - --only axial,stress,reactions", model).done();
    assert!(!text.contains("e-") && !text.contains("(T)") && !text.contains("(C)"), "{text}");
}

#[test]
fn a_large_model_is_summarised_unless_asked_for_in_full() {
    let model = gusset("generate octet --cells 3", "").done();
    let summary = gusset("solve -", &model).done();
    assert!(
        summary.lines().count() < 40
            && summary.contains("--full")
            && summary.contains("Extreme element results")
    );
    assert!(gusset("solve - --full", &model).done().lines().count() > 756);
}

#[test]
fn only_keeps_just_what_it_names() {
    let keys =
        |value: &serde_json::Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    let case =
        gusset("solve - --format json --only reactions,axial", gusset("new truss", "").done())
            .json()["cases"]["default"]
            .take();
    assert_eq!(
        (keys(&case), keys(&case["elements"]["AB"])),
        (vec!["reactions".to_owned(), "elements".to_owned()], vec!["axial".to_owned()])
    );
    let beam = gusset("solve - --format json --only Mz --stations 3", beam()).json()["cases"]["default"]["elements"]["AB"].take();
    assert_eq!(
        [keys(&beam["extremes"]).join(" "), keys(&beam["stations"]).join(" ")],
        ["Mz", "x Mz"]
    );
}

#[test]
fn csv_has_a_value_to_a_row() {
    let table = gusset("solve - --format csv --stations 3", beam()).done();
    assert!(
        table.starts_with("source,name,result,id,node,quantity,unit,x,value\n")
            && table.lines().all(|row| row.split(',').count() == 9)
    );
    let value = |lead: &str| {
        table
            .lines()
            .find(|row| row.starts_with(lead))
            .unwrap()
            .rsplit(',')
            .next()
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    for (lead, expected) in [
        ("reactions,A,,mz,kN·m,,", 54.0),
        ("end_forces,AB,B,fy,kN,,", 27.0),
        ("max,AB,,Mz,", 30.375),
        ("stations,AB,,Mz,kN·m,3.0,", 27.0),
    ] {
        assert!((value(&format!("case,default,{lead}")) - expected).abs() < 1e-9, "{lead}");
    }
}

#[test]
fn the_matrix_is_that_of_the_textbook() {
    let folder = Folder::new().with("m.toml", text_of("examples/textbook/springs.toml"));
    folder.run("matrix m.toml -o K.mtx").done();
    let (banner, entry) =
        ("%%MatrixMarket matrix coordinate real symmetric\n1 1 1\n1 1 ", folder.read("K.mtx"));
    assert!(
        (entry.strip_prefix(banner).unwrap().trim().parse::<f64>().unwrap() - 2000.0).abs() < 1e-9
    );
    assert!(folder.read("K.loads.mtx").ends_with("1 1\n-8000.0\n"));
    assert!(folder.read("K.dofs.csv").contains("\n1,2,ux,10.0,"));
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let model =
        gusset("generate octet --cells 6 --jitter 0.2 --scatter 100 --shuffle --format json", "")
            .done();
    for solver in ["supernodal", "multigrid"] {
        let arguments = format!(
            "solve - --format json --only displacements,axial --threads 2 --solver {solver}"
        );
        assert_eq!(
            gusset(&arguments, &model).done(),
            gusset(&format!("{arguments} --timings"), &model).done()
        );
    }
}

#[test]
fn the_schema_and_the_completions_know_the_keys_and_commands() {
    let schema = gusset("schema", "").json();
    assert!(
        schema.pointer("/properties/defaults/properties/release/allOf/0/properties/j").is_some()
    );
    assert!(gusset("completions bash", "").done().contains("--stations"));
}
