use std::fmt::Write;

use super::*;
use crate::read::testing::{Transcript, places, registry, transcript};

fn reader(text: &str) -> TextModel {
    TextModel::new(Arc::new(Source::new("m", text.to_owned())), None)
}

fn stoppers(text: &str) -> Vec<Placed> {
    reader(text).send(&mut Context::new(&registry()), &mut Transcript::default()).unwrap_err()
}

/// The line of each place, and the text that it marks.
fn marked(places: &[Place]) -> Vec<(usize, &str)> {
    places.iter().map(|place| (place.line, place.excerpt[1].as_str())).collect()
}

const TOML: &str = "loads = [{ node = 'b', fy = -2 }]
title = 'T'
elements.m = { nodes = ['a', 'b'], I = 3 }
[nodes]
a = [0]
b = [4.5]";

const JSON: &str = r#"{"loads": [{"node": "b", "fy": -2}],
"title": "T",
"elements": {"m": {"nodes": ["a", "b"], "I": 3}},
"nodes": {
"a": [0],
"b": [4.5]}}"#;

#[test]
fn both_syntaxes_send_the_same_entries_in_the_order_of_need() {
    let expected = [
        "title T",
        "nodes a [0]",
        "nodes b [4.5]",
        "elements m {nodes: [a, b], I: 3}",
        "loads {node: b, fy: -2}",
    ];
    for text in [TOML, JSON] {
        assert_eq!(transcript(&mut reader(text)).lines, expected);
    }
}

#[test]
fn a_path_leads_to_its_value_or_as_far_as_it_can() {
    let paths = ["loads.#0.fy", "elements.m.Iz", "nodes.b.#0", "elements.m.absent"];
    for (text, entry) in [(TOML, "m"), (JSON, "\"m\"")] {
        let found = places(&reader(text), "invalid-value", &paths);
        assert_eq!(marked(&found), [(1, "-2"), (3, "3"), (6, "4.5"), (3, entry)]);
    }
}

#[test]
fn each_duplicate_has_its_own_line() {
    let text = "{\"nodes\": {\n\"a\": [0],\n\"a\": [1],\n\"b\": [2],\n\"a\": [3]}}";
    let found = places(&reader(text), "duplicate-id", &["nodes.a", "nodes.a"]);
    assert_eq!(marked(&found), [(3, "\"a\""), (5, "\"a\"")]);
}

#[test]
fn json_may_have_comments_and_trailing_commas() {
    let text =
        "// Träger\n{\"title\": \"a // b,]\", /* two\nlines */\n\"nodes\": {\"a\": [0, 7,],},\n}";
    let mut reader = reader(text);
    assert_eq!(transcript(&mut reader).lines, ["title a // b,]", "nodes a [0, 7]"]);
    assert_eq!(marked(&places(&reader, "invalid-value", &["nodes.a.#1"])), [(4, "7")]);
    let faults = stoppers("{/* one\ntwo */\n\"nodes\": {\"a\": [0,, 7]}}");
    assert_eq!(faults[0].place.as_ref().unwrap().line, 3);
}

#[test]
fn a_misspelled_part_stops_the_reading_but_a_misspelled_title_does_not() {
    let with = |key: &str| transcript(&mut reader(&format!("{key} = 1\n{TOML}")));
    let (part, title) = (with("materails"), with("titel"));
    assert_eq!((part.faults.len(), part.lines.len()), (1, 0));
    assert_eq!((title.faults.len(), title.lines.len()), (1, 5));
}

#[test]
fn a_node_may_be_called_file() {
    let lines = transcript(&mut reader("nodes.file = '2.5 m'\nsupports.file = 'fixed'")).lines;
    assert_eq!(lines, ["nodes file 2.5 m", "supports file fixed"]);
}

const NODES: usize = 20_000;

/// A model that is parsed in pieces, with `middle` on line 10 004 and a load on its last line.
fn large(middle: &str) -> String {
    let mut text = "title = '''\n[nodes]'''\n[nodes]\n".to_owned();
    for node in 0..NODES {
        if node == NODES / 2 {
            writeln!(text, "{middle}").unwrap();
        }
        writeln!(text, "n{node} = [{node}, 0] # it's [").unwrap();
    }
    let text = text + "[[loads]]\nfy = -2";
    assert!(Split::of_toml(&text).rest().len() < 100 || middle.contains(".x"));
    text
}

#[test]
fn a_large_file_is_read_and_placed_in_pieces() {
    let mut reader = reader(&large("\"a\\u0062 = ]\" = [\n  1,\n  2,\n]\nn5 = [9, 9]"));
    let lines = transcript(&mut reader).lines;
    assert_eq!(lines.len(), NODES + 4);
    assert_eq!([&lines[0], &lines[NODES / 2 + 1]], ["title [nodes]", "nodes ab = ] [1, 2]"]);
    let paths = ["nodes.ab = ].#1", "nodes.n19999.#0", "nodes.n5", "loads.#0.fy"];
    let found = places(&reader, "invalid-value", &paths);
    assert_eq!(marked(&found), [(10_006, "2"), (20_008, "19999"), (9, "n5"), (20_010, "-2")]);
    assert_eq!(marked(&places(&reader, "duplicate-id", &["nodes.n5"])), [(10_008, "n5")]);
}

#[test]
fn a_slip_in_a_large_file_is_found_at_its_line() {
    for slip in ["a = [1, 2 m]", "a = 'open", "a = 1979-05-27"] {
        assert_eq!(stoppers(&large(slip))[0].place.as_ref().unwrap().line, 10_004, "{slip}");
    }
}

#[test]
fn the_dotted_keys_of_one_entry_stay_together() {
    let text = large("a.x = 1").replace("n19999 =", "a.y = 2\nn19999 =");
    assert!(transcript(&mut reader(&text)).lines.contains(&"nodes a {x: 1, y: 2}".to_owned()));
}
