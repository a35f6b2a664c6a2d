//! Released models, commands and results keep working. See `tests/released/README.md`.

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Map, Value as Json, json};

use crate::{Folder, project, text_of};

const RELEASE: &str = "tests/released/0.1";

/// Another order of operations moves a result of these small models by about 1e-12 of itself.
const ROUND_OFF: f64 = 1e-9;
/// A zero is what is left of sums of its neighbours, to about this fraction of the largest.
const ROUND_OFF_OF_NEIGHBOURS: f64 = 1e-11;
/// Where the neighbours are zeros too, they are what is left of forces of some hundreds.
const ROUND_OFF_OF_ZERO: f64 = 1e-10;

/// Keys that must stay, but whose values tell how the answer was found, or are wording.
const FREE_TO_CHANGE: [&str; 6] =
    ["warnings", "message", "name", "unknowns", "residual", "iterations"];

/// A line of `commands.txt`.
struct Command {
    status: i32,
    arguments: String,
    /// The file that holds the released output, if that is kept.
    stored: Option<String>,
}

fn commands() -> Vec<Command> {
    let list = text_of(&format!("{RELEASE}/commands.txt"));
    let lines = list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines
        .map(|line| {
            let (status, command) = line.split_once(' ').unwrap();
            let mut parts = command.split(" > ").map(str::to_owned);
            let (arguments, stored) = (parts.next().unwrap(), parts.next());
            Command { status: status.parse().unwrap(), arguments, stored }
        })
        .collect()
}

fn folder_with_the_models() -> Folder {
    let paths = project(RELEASE).read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).fold(Folder::new(), |folder, path| {
        folder.with(path.file_name().unwrap().to_str().unwrap(), std::fs::read(&path).unwrap())
    })
}

/// Output of any format as JSON, so that one comparison serves all.
fn parsed(file: &str, text: &str) -> Json {
    match Path::new(file).extension().unwrap().to_str().unwrap() {
        "json" => serde_json::from_str(text).unwrap(),
        "csv" => csv_rows(text),
        "vtu" => vtu_arrays(text),
        "mtx" => text.split_whitespace().map(number_or_text).collect(),
        other => panic!("no reader for .{other}"),
    }
}

fn number_or_text(word: &str) -> Json {
    word.parse::<f64>().map_or_else(|_| json!(word), |number| json!(number))
}

/// The rows, under the cells that say what each is about. No stored cell holds a comma.
fn csv_rows(text: &str) -> Json {
    let mut rows = Map::new();
    for line in text.lines() {
        let cells: Vec<&str> = line.split(',').collect();
        let [source, name, result, id, node, quantity, unit, x, value] = cells[..] else {
            panic!("{line} does not have the nine columns");
        };
        let (x, value) = (number_or_text(x), number_or_text(value));
        // In the envelope, the name is a result: the combination that governs.
        let (name, governing) =
            if source.starts_with("envelope") { ("", name) } else { (name, "") };
        let about = [source, name, result, id, node, quantity, unit].join(",");
        let is_zero = value.as_f64().is_some_and(|value| value.abs() < ROUND_OFF_OF_ZERO);
        // Any of several places or combinations may give a zero.
        let row = if is_zero { json!([0.0]) } else { json!([value, x, governing]) };
        rows.entry(about).or_insert(json!([])).as_array_mut().unwrap().push(row);
    }
    rows.into()
}

/// The numbers of each array, under its section and its attributes.
fn vtu_arrays(text: &str) -> Json {
    const LENGTH_HEADER: usize = size_of::<u64>();
    let (mut arrays, mut section) = (Map::new(), "");
    for line in text.lines() {
        let Some(array) = line.strip_prefix("<DataArray ") else {
            section = line;
            continue;
        };
        let (attributes, content) = array.split_once('>').unwrap();
        let bytes = BASE64_STANDARD.decode(content.trim_end_matches("</DataArray>")).unwrap();
        let bytes = &bytes[LENGTH_HEADER..];
        let numbers: Json = if attributes.contains("type=\"Float64\"") {
            bytes.as_chunks().0.iter().map(|chunk| f64::from_le_bytes(*chunk)).collect()
        } else {
            bytes.into()
        };
        arrays.insert(format!("{section} {attributes}"), numbers);
    }
    arrays.into()
}

fn is_round_off(released: f64, found: f64, largest_neighbour: f64) -> bool {
    (found - released).abs()
        <= ROUND_OFF * released.abs()
            + ROUND_OFF_OF_NEIGHBOURS * largest_neighbour
            + ROUND_OFF_OF_ZERO
}

fn largest<'j>(values: impl IntoIterator<Item = &'j Json>) -> f64 {
    values.into_iter().filter_map(Json::as_f64).map(f64::abs).fold(0.0, f64::max)
}

/// Whether `key` gives the place or the combination of a bound that round-off could find elsewhere:
/// one that is zero, or that equals the other bound.
fn is_a_tie(range: &Map<String, Json>, key: &str) -> bool {
    let bound = match key {
        "x_min" | "min_by" => "min",
        "x_max" | "max_by" => "max",
        _ => return false,
    };
    let [bound, min, max] = [bound, "min", "max"].map(|key| range[key].as_f64().unwrap());
    is_round_off(0.0, bound, min.abs().max(max.abs())) || is_round_off(min, max, 0.0)
}

/// Lists what `found` has lost or changed of `released`. It may have more keys.
fn breaks(path: &str, released: &Json, found: &Json, largest_neighbour: f64) -> Vec<String> {
    match (released, found) {
        (Json::Object(released), Json::Object(found)) => {
            let scale = largest(released.values());
            let of_key = |(key, value): (&String, &Json)| match found.get(key) {
                None => vec![format!("{path}/{key} is missing")],
                Some(_) if FREE_TO_CHANGE.contains(&key.as_str()) => vec![],
                Some(_) if is_a_tie(released, key) => vec![],
                Some(found) => breaks(&format!("{path}/{key}"), value, found, scale),
            };
            released.iter().flat_map(of_key).collect()
        }
        (Json::Array(released), Json::Array(found)) if released.len() == found.len() => {
            let scale = largest(released);
            (0..released.len())
                .flat_map(|at| breaks(&format!("{path}/{at}"), &released[at], &found[at], scale))
                .collect()
        }
        _ => {
            let is_kept = match released.as_f64().zip(found.as_f64()) {
                Some((released, found)) => is_round_off(released, found, largest_neighbour),
                None => released == found,
            };
            if is_kept { vec![] } else { vec![format!("{path} was {released}, and is {found}")] }
        }
    }
}

#[test]
fn released_commands_run_and_keep_their_keys_and_numbers() {
    let (folder, mut broken, mut compared) = (folder_with_the_models(), Vec::new(), 0);
    for Command { status, arguments, stored } in commands() {
        let run = folder.run(&arguments);
        if run.status != status {
            broken.push(format!("`{arguments}` exits {}, not {status}: {}", run.status, run.err));
        } else if let Some(file) = stored {
            let released = parsed(&file, &text_of(&format!("{RELEASE}/results/{file}")));
            broken.extend(breaks(&file, &released, &parsed(&file, &run.out), 0.0));
            compared += 1;
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
    assert_eq!(compared, project(RELEASE).join("results").read_dir().unwrap().count());
}

#[test]
fn the_comparison_allows_growth_and_round_off_and_nothing_else() {
    let released = json!({ "ux": 0.002, "ends": [1, 2], "id": "a", "warnings": [1] });
    let count = |key: &str, value: Option<Json>| {
        let mut found = released.as_object().unwrap().clone();
        match value {
            Some(value) => found.insert(key.to_owned(), value),
            None => found.remove(key),
        };
        breaks("", &released, &found.into(), 0.0).len()
    };
    assert_eq!(count("new", Some(json!(1))), 0);
    assert_eq!(count("ux", Some(json!(0.002 + 1e-15))), 0);
    assert_eq!(count("warnings", Some(json!([]))), 0);

    assert_eq!(count("ux", Some(json!(0.002_000_001))), 1);
    assert_eq!(count("ux", Some(Json::Null)), 1);
    assert_eq!(count("ends", Some(json!([1, 2, 3]))), 1);
    assert_eq!(count("id", Some(json!("b"))), 1);
    assert_eq!(count("ux", None), 1);
    assert_eq!(count("warnings", None), 1);
}
