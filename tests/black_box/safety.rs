//! Limits, output files and hostile text.

use serde_json::json;

use crate::{Folder, assert_results, gusset, refusal, solve, text_of};

#[test]
fn deep_nesting_and_huge_numbers_are_refused() {
    let deep = format!("{}{}", "[".repeat(100_000), "]".repeat(100_000));
    refusal(format!("title = {deep}"), 1);
    assert_eq!(refusal(format!("{{\"title\": {deep}}}"), 1)["code"], "limit");
    refusal(text_of("examples/beam.toml").replace("-12", "1e308"), 1);
    assert_eq!(gusset("solve - --stations 100001", text_of("examples/beam.toml")).status, 2);
}

/// Work that grew with the square of these counts would not finish in the time the suite takes.
#[test]
fn crowded_models_solve() {
    let count = 20_000;
    let spoke = |at: usize| (std::f64::consts::TAU * at as f64 / count as f64).sin_cos();
    let mut wheel = json!({ "defaults": { "kind": "truss", "E": 1, "A": 1 }, "nodes": { "hub": [0, 0] }, "loads": [{ "node": "hub", "fx": 1 }] });
    for at in 0..count {
        let id = at.to_string();
        (wheel["nodes"][&id], wheel["elements"][&id], wheel["supports"][&id]) =
            (json!(spoke(at)), json!({ "nodes": ["hub", at] }), json!("pinned"));
    }
    let results = gusset("solve - --format json --only displacements", wheel.to_string()).json();
    assert_results(&results, &[("displacements.hub.ux", 2.0 / count as f64)]);

    let mut beam = gusset(
        "convert - - --format json",
        text_of("examples/beam.toml").replace("\"fixed\"", "\"pinned\""),
    )
    .json();
    beam["loads"] = (0..10_000).map(|at| json!({ "element": "AB", "type": "point", "at": 6e-4 * (f64::from(at) + 0.5), "fy": -1e-3 })).collect();
    assert_results(&solve(beam.to_string()), &[("elements.AB.extremes.Mz.max", 10.0 * 6.0 / 8.0)]);

    beam["loads"] = json!([{ "node": "B", "fy": -1 }]);
    beam["combinations"] =
        (1..=1000).map(|at| (at.to_string(), json!({ "default": at }))).collect();
    assert_results(&solve(beam.to_string()), &[("envelope.reactions.B.fy.max", 1000.0)]);
}

#[test]
fn ids_stay_text_in_every_format() {
    let model = text_of("examples/beam.toml")
        .replace("Propped", "\\u001b[2J\\u009b")
        .replace("elements.AB", "elements.'=SUM(A1)'");
    let model = model.replace("element = \"AB\"", "element = '=SUM(A1)', case = '<a \"b\">'")
        + "combinations.c.'<a \"b\">' = 1";
    for format in ["text", "json", "csv", "vtu"] {
        let out = gusset(&format!("solve - --format {format}"), &model).done();
        assert!(!out.contains(|c: char| c.is_control() && c != '\n'), "{format}");
        match format {
            "csv" => {
                assert!(out.contains(",\"<a \"\"b\"\">\",max,'=SUM(A1),") && !out.contains(",="))
            }
            "vtu" => assert!(out.contains("(case &lt;a &quot;b&quot;&gt;)")),
            _ => assert!(out.contains("=SUM(A1)")),
        }
    }
    assert!(
        !gusset("solve -", "nodes.\"\\u001b\" = '\u{9b}'\nelements = {}")
            .err
            .contains(['\u{1b}', '\u{9b}'])
    );
}

#[test]
fn a_failed_run_leaves_earlier_results_and_results_never_replace_a_model() {
    let model = gusset("convert - - --format json", text_of("examples/beam.toml")).done();
    let folder = Folder::new()
        .with("m.json", &model)
        .with("loose.json", model.replace("fixed", "ux"))
        .with("out.json", "earlier");
    assert_eq!(
        (folder.run("solve loose.json -o out.json").status, folder.read("out.json").as_str()),
        (3, "earlier")
    );
    for arguments in
        ["solve m.json -o ./m.json", "convert m.json m.json", "matrix m.json -o m.json"]
    {
        assert_eq!(
            (folder.run(arguments).status, folder.read("m.json")),
            (2, model.clone()),
            "{arguments}"
        );
    }
    assert_eq!(folder.run("solve m.json -o absent/out.json").status, 4);
}

#[cfg(target_os = "linux")]
#[test]
fn the_shell_cannot_make_it_lose_or_litter_files() {
    let model = gusset("generate pratt --cells 200 --format json", "").done();
    let folder = Folder::new().with("m.json", &model).with("out.json", "earlier");
    for script in ["$0 solve m.json > /dev/full", "$0 solve m.json -o /dev/full"] {
        assert_eq!(folder.shell(script).status, 4, "{script}");
    }
    for script in
        ["cat m.json | $0 solve - -o m.json", "ln m.json twin.json; $0 solve m.json -o twin.json"]
    {
        assert_eq!(
            (folder.shell(script).status, folder.read("m.json")),
            (2, model.clone()),
            "{script}"
        );
    }
    // The limit on file size kills the program in the middle of writing.
    assert_ne!(folder.shell("ulimit -f 20; $0 solve m.json -o out.json").status, 0);
    assert_eq!(
        (folder.read("out.json").as_str(), folder.path("").read_dir().unwrap().count()),
        ("earlier", 3)
    );
    let closed = folder.shell("{ $0 solve m.json --format csv; echo $? > status; } | head -c 1");
    assert_eq!((closed.out.as_str(), folder.read("status").as_str()), ("s", "0\n"));
    folder.shell("$0 check m.json > log; $0 solve m.json -o /dev/stdout >> log").done();
    assert!(
        folder.read("log").contains("statically determinate")
            && folder.read("log").contains("Equilibrium")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn too_little_memory_is_a_refusal() {
    let folder = Folder::new();
    let run = folder.shell("ulimit -v 400000; $0 generate octet --cells 120 -o m.json");
    assert!(run.status == 4 && run.err.contains("of memory, but only"), "{run:?}");
    folder.run("generate octet --cells 16 -o m.json").done();
    let run = folder.shell("ulimit -d 40000; $0 solve m.json --threads 2");
    assert!(run.status == 4 && run.err.contains("memory") && run.out.is_empty(), "{run:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn threads_give_way_to_the_model_under_a_limit_on_address_space() {
    let folder = Folder::new();
    folder.run("generate building --cells 7 -o m.json").done();
    let solve = "$0 solve m.json --solver supernodal --only equilibrium --format json";
    for (command, has_note) in [
        (format!("ulimit -v 1000000; {solve} --threads 16"), true),
        (format!("ulimit -d 1000000; {solve} --threads 1024"), true),
        (format!("ulimit -v 1000000; RAYON_NUM_THREADS=16 {solve}"), false),
        (format!("{solve} --threads 16"), false),
    ] {
        let run = folder.shell(&command);
        assert_eq!((run.status, run.err.contains("threads")), (0, has_note), "{command}: {run:?}");
        // 8 by 8 nodes on each of 7 floors carry 1e4 each.
        assert_results(&run.json(), &[("equilibrium.reactions.fz", 448e4)]);
    }
}
