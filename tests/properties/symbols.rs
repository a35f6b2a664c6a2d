//! Formulas of random small beams, trusses and frames give the numeric solution, far from the values
//! that they were found and checked at.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value as Json, json};

use crate::python::evaluate;

type Values = BTreeMap<String, f64>;

fn pick<T: Clone>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())].clone()
}

/// A load of any type on a member whose length is no less than the symbol L.
fn span_load(random: &mut Rng, element: usize) -> Json {
    let loads = [
        json!({ "type": "distributed", "fy": "-w" }),
        json!({ "type": "distributed", "fy": [0, "-w"], "axes": "local" }),
        json!({ "type": "distributed", "fy": "-w", "from": "25%", "to": "75%", "axes": "projected" }),
        json!({ "type": "distributed", "mz": "P/3" }),
        json!({ "type": "point", "at": "a", "fy": "-P" }),
        json!({ "type": "point", "at": "L/3", "mz": "P*L" }),
        json!({ "type": "thermal", "dT_dy": "P/L" }),
    ];
    let mut load = pick(random, &loads);
    load["element"] = element.into();
    load
}

fn beam(random: &mut Rng) -> Json {
    let mut model =
        json!({ "defaults": { "kind": "beam", "EI": "EI", "alpha": 0.01 }, "nodes": { "0": [0] } });
    model["supports"]["0"] =
        pick(random, &[json!("fixed"), json!({ "fix": "uy", "springs": { "rz": "k*L^2" } })]);
    let (mut x, mut loads) = ("0".to_owned(), Vec::new());
    for span in 1..=random.usize(1..=3) {
        x += pick(random, &["+L", "+3*L/2", "+L+a"]);
        let (id, nodes) =
            (span.to_string(), if random.bool() { [span - 1, span] } else { [span, span - 1] });
        model["nodes"][&id] = json!([x]);
        model["elements"][&id] = json!({ "nodes": nodes, "EI": pick(random, &["EI", "2*EI"]) });
        match random.usize(..5) {
            0 => model["supports"][&id] = json!({ "springs": { "uy": "k" } }),
            1 => model["supports"][&id] = "fixed".into(),
            2 => {
                model["supports"][&id] = "roller".into();
                loads.push(json!({ "node": span, "uy": "-a/100" }));
            }
            3 => {
                model["supports"][&id] = "fixed".into();
                model["elements"][&id]["release"] = json!({ "j": ["rz"] });
            }
            _ => {}
        }
        loads.push(span_load(random, span));
    }
    model["loads"] = loads.into();
    model
}

/// Each new joint hangs from two others, and one more bar may make it redundant.
fn truss(random: &mut Rng) -> Json {
    let height = pick(random, &["L", "2*L", "3*L/4", "L*sqrt(3)", "a"]);
    let mut bars = vec![[0, 1], [0, 2], [1, 2], [1, 3], [2, 3]];
    bars.extend(random.bool().then_some([0, 3]));
    let elements = bars.iter().enumerate().map(|(at, nodes)| {
        (at.to_string(), json!({ "nodes": nodes, "EA": pick(random, &["EA", "EA", "2*EA"]) }))
    });
    let elements: serde_json::Map<_, _> = elements.collect();
    let supports = [
        json!("roller"),
        json!("pinned"),
        json!({ "fix": "uy", "angle": 30 }),
        json!({ "springs": { "uy": "k" } }),
    ];
    let strains = [
        json!({ "element": 2, "type": "misfit", "length": "a/50" }),
        json!({ "element": 4, "type": "distributed", "fx": "w" }),
    ];
    json!({
        "defaults": { "kind": "truss" },
        "nodes": { "0": [0, 0], "1": ["L", 0], "2": [0, height], "3": ["L", height] },
        "elements": elements,
        "supports": { "0": "pinned", "1": pick(random, &supports) },
        "loads": [{ "node": 3, "force": "P", "angle": pick(random, &[0, -45, -60, 200]) }, pick(random, &strains)],
    })
}

/// A portal, perhaps with a leaning leg, a hinge or a brace, in the plane or in space.
fn frame(random: &mut Rng) -> Json {
    let is_plane = random.usize(..4) > 0;
    let (height, foot) = pick(random, &[("L", "L"), ("2*L", "L"), ("2*L", "5*L/2"), ("L+a", "L")]);
    let at = |x: &str, y: &str| if is_plane { json!([x, y]) } else { json!([x, y, 0]) };
    let mut model = json!({
        "defaults": { "kind": "frame", "EI": "EI", "alpha": 0.01 },
        "nodes": { "0": at("0", "0"), "1": at("0", height), "2": at("L", height), "3": at(foot, "0") },
        "elements": { "1": { "nodes": [0, 1] }, "2": { "nodes": [1, 2] }, "3": { "nodes": [3, 2] } },
        "supports": { "0": "fixed", "3": pick(random, &["fixed", "pinned"]) },
        "loads": [{ "node": 1, "fx": "P" }, span_load(random, 2)],
    });
    match random.usize(..3) {
        0 if height != "L+a" => model["defaults"]["EA"] = "50*EI/L^2".into(),
        _ => model["defaults"]["inextensible"] = true.into(),
    }
    if !is_plane {
        model["up"] = "y".into();
        (model["defaults"]["EIy"], model["defaults"]["GJ"]) = ("EI/2".into(), "EI/3".into());
        model["loads"][0]["fz"] = "P".into();
    }
    match random.usize(..6) {
        0 if is_plane => model["hinges"] = json!([2]),
        1 => model["elements"]["2"]["end_springs"] = json!({ "i": { "rz": "3*EI/L" } }),
        2 => model["elements"]["1"]["offset"] = json!({ "j": at("0", "-L/10") }),
        3 if height == "L" => {
            model["elements"]["4"] =
                json!({ "kind": "truss", "nodes": [0, 2], "EA": "k*L", "inextensible": false })
        }
        _ => {}
    }
    model
}

fn solved(model: &Json, values: &Values) -> Json {
    let set: Vec<String> =
        values.iter().map(|(name, value)| format!("--set={name}={value}")).collect();
    let arguments = ["solve", "-", "--format", "json", "--stations", "4"].into_iter();
    let arguments: Vec<&str> = arguments.chain(set.iter().map(String::as_str)).collect();
    let (_, out) = crate::mutation::run(&arguments, model.to_string().as_bytes());
    let results: Json = serde_json::from_str(&out).unwrap();
    assert!(results.get("errors").is_none(), "{model}\n{out}");
    results
}

fn hold(conditions: &Json, values: &Values) -> bool {
    conditions.as_array().into_iter().flatten().all(|condition| {
        let (less, greater) = condition.as_str().unwrap().split_once(" < ").unwrap();
        evaluate(less, &|name| values[name]) < evaluate(greater, &|name| values[name])
    })
}

/// Each formula beside the number with the same key. The place of an extreme is left out, as a tie may
/// go either way.
fn pairs(
    formulas: &Json,
    numbers: &Json,
    values: &Values,
    path: &str,
    out: &mut Vec<(String, f64, f64)>,
) {
    match formulas {
        Json::String(formula) => {
            out.push((
                path.to_owned(),
                evaluate(formula, &|name| values[name]),
                numbers.as_f64().unwrap(),
            ));
        }
        Json::Array(items) => {
            items
                .iter()
                .enumerate()
                .for_each(|(at, item)| pairs(item, &numbers[at], values, path, out));
        }
        _ => {
            for (key, inner) in formulas.as_object().unwrap() {
                let has_number =
                    key != "diagrams" && !key.starts_with("x_") && !key.ends_with("_if");
                // An extreme has a list of conditions, and a diagram one list for each station.
                let conditions = &formulas[format!("{key}_if")];
                let lists = conditions.as_array().filter(|_| inner.is_array());
                let apply = lists.map_or_else(
                    || hold(conditions, values),
                    |all| all.iter().all(|it| hold(it, values)),
                );
                if has_number && apply {
                    pairs(inner, &numbers[key], values, &format!("{path}.{key}"), out);
                }
            }
        }
    }
}

fn check(draw: fn(&mut Rng) -> Json, seeds: std::ops::Range<u64>) {
    let names = ["P", "w", "k", "a", "L", "EI", "EA"];
    let mut extremes = 0;
    for seed in seeds.clone() {
        let random = &mut Rng::with_seed(seed);
        let mut model = draw(random);
        model["symbols"] = json!(names);
        let formulas = solved(&model, &Values::new());
        for _ in 0..4 {
            let mut arbitrary =
                || names.map(|name| (name.to_owned(), 0.2 * 50.0_f64.powf(random.f64()))).into();
            let values: Values = (0..10_000)
                .map(|_| arbitrary())
                .find(|it| hold(&formulas["conditions"], it))
                .unwrap();
            let mut all = Vec::new();
            pairs(&formulas["cases"], &solved(&model, &values)["cases"], &values, "", &mut all);
            let largest = all.iter().fold(0.0_f64, |most, (_, _, number)| most.max(number.abs()));
            extremes += all.iter().filter(|(path, ..)| path.contains("extremes")).count();
            for (path, formula, number) in all {
                assert!(
                    (formula - number).abs() <= 1e-7 * number.abs() + 1e-10 * largest,
                    "seed {seed}: {path} is {formula}, not {number}, at {values:?} in {model}"
                );
            }
        }
    }
    assert!(extremes > seeds.count());
}

#[test]
fn beams() {
    check(beam, 0..30);
}

#[test]
fn trusses() {
    check(truss, 0..30);
}

#[test]
fn frames() {
    check(frame, 0..24);
}
