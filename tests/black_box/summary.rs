//! What text leads with for a model with combinations, storey drift, and a report's origin.

use crate::{Folder, at, gusset, has_words};

/// A cantilever column of two storeys, 3 and 4 high, with a beam stub at each floor. With 10 at the
/// top, u = Px²(3L − x)/6EI is 0.027 at the first floor and 0.11433 at the second.
const COLUMN: &str = "
    units = { length = 'm', force = 'kN' }
    defaults = { kind = 'frame', EI = 1e4, EA = 1e7 }
    nodes = { a = [0, 0], splice = [0, 1], b = [0, 3], c = [0, 7], b1 = [1, 3], c1 = [1, 7] }
    supports.a = 'fixed'
    loads = [{ case = 'W', node = 'c', fx = 10 }]
    combinations = { 'ULS east' = { W = 1.5 }, 'ULS west' = { W = -2 }, 'SLS 1' = { W = 1 } }
    [elements]
    foot.nodes = ['a', 'splice']
    lower.nodes = ['b', 'splice']
    upper.nodes = ['b', 'c']
    stub1.nodes = ['b', 'b1']
    stub2.nodes = ['c', 'c1']";

#[test]
fn strength_and_service_are_summarised_apart() {
    let text = gusset("solve -", COLUMN).done();
    let (strength, service) = text.split_once("Envelope service").unwrap();
    assert!(
        has_words(strength, "Reaction mz [kN·m] -140 node a ULS west 105 node a ULS east"),
        "{text}"
    );
    assert!(has_words(service, "Reaction mz [kN·m] 70 node a 70 node a"), "{text}");
    assert!(has_words(service, "0 3 ux 27 h/111 a – b 3 7 ux 87.333 h/45 b – c"), "{text}");
    assert!(text.lines().count() < 120 && !text.contains("End forces") && text.contains("--full"));
    for more in ["--full", "--case W", "--only end_forces", "--stations 3", "--concurrent"] {
        assert!(gusset(&format!("solve - {more}"), COLUMN).done().contains("End forces"), "{more}");
    }
}

#[test]
fn a_limit_state_can_be_asked_for_but_adds_no_key_unasked() {
    assert!(gusset("solve - --format json", COLUMN).json().get("envelopes").is_none());
    let results = gusset("solve - --format json --case service", COLUMN).json();
    assert!((at(&results, "envelopes.service.reactions.a.mz.max") - 70.0).abs() < 1e-6);
    assert!(gusset("plot - --show moment --case strength", COLUMN).done().contains("140<"));
}

#[test]
fn no_combination_is_left_out_of_the_summary() {
    let model = format!("envelopes.east = ['ULS east']\n{COLUMN}");
    let text = gusset("solve -", model).done();
    let (east, all) = text.split_once("Envelope of the combinations").unwrap();
    assert!(
        east.contains("Envelope east") && !east.contains("-140") && all.contains("-140"),
        "{text}"
    );
}

#[test]
fn storey_drift_is_in_every_format_that_has_a_place_for_it() {
    let results = gusset("solve - --format json --drift", COLUMN).json();
    let upper = 10.0 * (343.0 / 3.0 - 27.0) / 1e4;
    for (path, expected) in [
        ("cases.W.storeys.0.ux.drift", 0.027),
        ("cases.W.storeys.1.ux.drift", upper),
        ("cases.W.storeys.1.ux.height_ratio", 4.0 / upper),
        ("envelope.storeys.1.ux.drift", -2.0 * upper),
        ("envelope.storeys.1.bottom", 3.0),
    ] {
        assert!((at(&results, path) / expected - 1.0).abs() < 1e-8, "{path}");
    }
    assert_eq!(results["envelope"]["storeys"][1]["ux"]["by"], "ULS west");
    let csv = gusset("solve - --format csv --drift --case W", COLUMN).done();
    let row = csv.lines().find_map(|line| line.strip_prefix("case,W,storey_drift,a,b,ux,m,3.0,"));
    assert!((row.unwrap().parse::<f64>().unwrap() - 0.027).abs() < 1e-10, "{csv}");
    assert!(gusset("solve - --format json --drift --only stations --stations 2", COLUMN).json()["cases"]["W"]["storeys"].is_array());
    assert_eq!(gusset("solve - --format vtu --drift", COLUMN).status, 2);
    let flat = gusset("solve - --drift", crate::text_of("examples/beam.toml"));
    assert!(flat.status == 2 && flat.err.contains("upright members"));
}

#[test]
fn drift_under_a_pattern_takes_the_worst_arrangement() {
    // Opposite loads, of which the one at the top alone drifts the upper storey most.
    let model = COLUMN.replace(
        "node = 'c', fx = 10 }",
        "node = 'c', fx = 10 }, { case = 'W', node = ['b', 'b1'], fx = -5, pattern = true }",
    );
    let results = gusset("solve - --format json --drift --case service", model).json();
    let expected = 10.0 * (343.0 / 3.0 - 27.0) / 1e4;
    assert!((at(&results, "envelopes.service.storeys.1.ux.drift") / expected - 1.0).abs() < 1e-8);
}

#[test]
fn a_report_has_the_hash_of_all_that_it_was_read_from() {
    let model = "parameters.k = 2\nnodes = 'n.csv'\nelements.s = { kind = 'spring', nodes = [1, 2], k = 'k' }\nsupports.1 = 'fixed'\n";
    let hash = |model: &str, nodes: &str, flags: &str| {
        let folder = Folder::new().with("m.toml", model).with("n.csv", nodes);
        let page = folder.run(&format!("report m.toml{flags}")).done();
        page.split_once("SHA-256 of the model</dt><dd>").unwrap().1[..64].to_owned()
    };
    let (nodes, moved) = ("id,x\n1,0\n2,1\n", "id,x\n1,0\n2,2\n");
    let plain = hash(model, nodes, "");
    // From `cat m.toml n.csv | sha256sum`.
    assert_eq!(plain, "3a74ac1451c48560be04f2cc19b544892dab2d422d03a319c56c3a7a76601926");
    assert_eq!(plain, hash(&model.replace('\n', "\r\n"), nodes, ""));
    assert_ne!(plain, hash(model, moved, ""));
    assert_ne!(plain, hash(model, nodes, " --set k=3"));
}

#[test]
fn a_name_that_does_not_tell_keeps_all_the_combinations_together() {
    let text = gusset("solve -", COLUMN.replace("ULS west", "rare")).done();
    assert!(text.contains("Envelope of the combinations") && !text.contains("Envelope service"));
}

#[test]
fn a_member_that_changes_its_section_loses_the_name_and_is_not_passed_over() {
    let model = "units = { length = 'm', force = 'kN' }
        defaults = { kind = 'beam', material = 'S355', section = 'IPE300' }
        nodes = { a = [0], b = [4], c = [8] }
        elements = { named.nodes = ['b', 'c'], own = { nodes = ['a', 'b'], section = 'plain', I = 2e-4 } }
        supports.a = 'fixed'
        loads = [{ node = 'c', fy = -1 }]
        combinations.U.default = 1
        sections.plain.I = 1e-4";
    let text = gusset("solve -", model).done();
    assert!(text.contains("theirs may be greater: own."), "{text}");
    assert!(has_words(&text, "named IPE300 1 ") && has_words(&text, "own 1 -8 -4"), "{text}");
}

#[test]
fn plot_takes_the_name_that_a_summary_gives_the_whole_envelope() {
    let by_name = gusset("plot - --show moment --case envelope", COLUMN).done();
    // The moment at the foot is 10 × 7 times the factors 2 and 1.5.
    assert!(by_name.contains("140") && by_name.contains("105"));
    assert_eq!(by_name, gusset("plot - --show moment --envelope", COLUMN).done());
}
