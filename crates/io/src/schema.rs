//! A JSON Schema of the model, built from the same declarations that check it.

use gusset_core::{Direction, Form, Key, Registry, keys};
use serde_json::{Map, Value as Json, json};

use crate::FORMAT;

fn reference(name: &str) -> Json {
    json!({ "$ref": format!("#/definitions/{name}") })
}

/// One of some words. The `enum` gives completions, and the pattern allows any letter case.
fn keyword<'w>(words: impl IntoIterator<Item = &'w str>) -> Json {
    let words: Vec<&str> = words.into_iter().collect();
    let any_case = |word: &&str| -> String {
        let letter = |c: char| match c {
            c if c.is_ascii_alphabetic() => {
                format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase())
            }
            c if "\\^$.|?*+()[]{}".contains(c) => format!("\\{c}"),
            c => c.to_string(),
        };
        word.chars().map(letter).collect()
    };
    let pattern = format!("^({})$", words.iter().map(any_case).collect::<Vec<_>>().join("|"));
    let numbers = words.iter().filter_map(|word| word.parse::<i64>().ok()).map(Json::from);
    json!({ "anyOf": [{ "enum": words.iter().copied().map(Json::from).chain(numbers).collect::<Vec<_>>() }, { "type": "string", "pattern": pattern }] })
}

fn list(items: Json, fewest: usize, most: Option<usize>) -> Json {
    let mut list = json!({ "type": "array", "items": items, "minItems": fewest });
    if let Some(most) = most {
        list["maxItems"] = most.into();
    }
    list
}

fn one_or_more(item: Json) -> Json {
    json!({ "anyOf": [item, list(item.clone(), 0, None)] })
}

fn of_key(key: &Key) -> Json {
    let quantity = reference("quantity");
    let (shape, has_dimension) = match key.form {
        Form::Number if !key.may_taper => (quantity, true),
        Form::Number | Form::Ramp => {
            (json!({ "anyOf": [quantity, list(quantity.clone(), 2, Some(2))] }), true)
        }
        Form::Vector => (list(quantity, 1, Some(3)), true),
        Form::Choice(_) if key.is_flag => (json!({ "type": "boolean" }), false),
        Form::Choice(words) => (keyword(words.iter().copied()), false),
        Form::Direction => (reference("direction"), false),
        Form::Directions if key.takes_force_names => {
            let names = Direction::ALL.into_iter().flat_map(|d| [d.name(), d.force_name()]);
            (one_or_more(keyword(names)), false)
        }
        Form::Directions => (one_or_more(reference("direction")), false),
        Form::Table(inner) => (table(inner, []), false),
        _ => (json!({}), false),
    };
    let description = if has_dimension {
        format!("{} ({})", key.summary, key.dimension)
    } else {
        key.summary.to_owned()
    };
    json!({ "description": description, "allOf": [shape] })
}

/// A table with `others`, and with `keys`, of which several may share a name.
fn table<'k, 'n>(
    keys: impl IntoIterator<Item = &'k Key>,
    others: impl IntoIterator<Item = (&'n str, Json)>,
) -> Json {
    let of_keys = keys.into_iter().flat_map(|key| key.names().map(|name| (name, of_key(key))));
    // Each name, with its different schemas.
    let mut choices: Vec<(&str, Vec<Json>)> = Vec::new();
    for (name, schema) in others.into_iter().chain(of_keys) {
        match choices.iter_mut().find(|(known, _)| *known == name) {
            Some((_, schemas)) if schemas.contains(&schema) => {}
            Some((_, schemas)) => schemas.push(schema),
            None => choices.push((name, vec![schema])),
        }
    }
    let mut properties = Map::new();
    for (name, mut schemas) in choices {
        let schema =
            if schemas.len() == 1 { schemas.remove(0) } else { json!({ "anyOf": schemas }) };
        properties.insert(name.to_owned(), schema);
    }
    json!({ "type": "object", "properties": properties, "additionalProperties": false })
}

fn by_id(entry: Json) -> Json {
    json!({ "type": "object", "additionalProperties": entry })
}

/// A part in the model, or in a table that the model names.
fn or_table(part: Json) -> Json {
    let text = json!({ "type": "string" });
    let path = json!({
        "type": "string",
        "description": "the path of a CSV table, or a sheet of a workbook: hall.xlsx#Nodes",
    });
    let columns = by_id(text.clone());
    let mut described =
        table([], [("file", path.clone()), ("columns", columns), ("ignore", one_or_more(text))]);
    described["required"] = json!(["file"]);
    json!({ "anyOf": [part, path, described] })
}

/// The keys that every kind takes.
fn common_keys() -> impl Iterator<Item = &'static Key> {
    keys::MATERIAL.iter().chain(keys::SECTION)
}

/// The keys of an element of any kind, and `others`.
fn element_keys<'n>(
    registry: &Registry,
    others: impl IntoIterator<Item = (&'n str, Json)>,
) -> Json {
    let references = [
        ("kind", keyword(registry.kinds().map(|kind| kind.name))),
        ("material", reference("id")),
        ("section", reference("id")),
    ];
    let keys = registry.kinds().flat_map(|kind| kind.own_keys()).chain(common_keys());
    table(keys, others.into_iter().chain(references))
}

/// An element, narrowed to the keys and the count of nodes of its kind if it names one.
fn element(registry: &Registry) -> Json {
    let mut element = element_keys(registry, [("nodes", list(reference("id"), 1, None))]);
    element["required"] = json!(["nodes"]);
    let of_kinds = registry.kinds().map(|kind| {
        let names = kind
            .own_keys()
            .chain(common_keys())
            .flat_map(Key::names)
            .chain(["nodes", "kind", "material", "section"]);
        json!({
            "if": { "properties": { "kind": { "const": kind.name } }, "required": ["kind"] },
            "then": {
                "description": kind.summary,
                "propertyNames": { "enum": names.collect::<std::collections::BTreeSet<_>>() },
                "properties": { "nodes": { "minItems": kind.nodes, "maxItems": kind.nodes } },
            },
        })
    });
    element["allOf"] = of_kinds.collect();
    element
}

fn load(registry: &Registry) -> Json {
    let mut load_names: Vec<&str> = registry.load_types().map(|load| load.name).collect();
    load_names.sort_unstable();
    load_names.dedup();
    let ids = one_or_more(reference("id"));
    let load_keys = registry
        .load_types()
        .flat_map(|load| load.keys)
        .chain(keys::FORCES)
        .chain(keys::SETTLEMENTS)
        .chain([&keys::PATTERN]);
    table(
        load_keys,
        [
            ("case", reference("id")),
            ("type", keyword(load_names)),
            ("node", ids.clone()),
            ("element", ids.clone()),
            ("along", ids),
            ("group", reference("id")),
        ],
    )
}

fn support() -> Json {
    let word = keyword(keys::SUPPORT_WORDS.iter().copied());
    let held = json!({ "anyOf": [word, one_or_more(reference("direction"))] });
    json!({ "anyOf": [held, table(keys::SUPPORT, [("fix", held.clone())])] })
}

fn node() -> Json {
    json!({ "anyOf": [list(reference("quantity"), 1, Some(3)), reference("quantity")] })
}

fn constraint() -> Json {
    table(keys::CONSTRAINT, [("nodes", list(reference("id"), 2, None))])
}

fn spectrum() -> Json {
    let values = one_or_more(reference("quantity"));
    let mut spectrum =
        table(keys::SPECTRUM, [("periods", values.clone()), ("accelerations", values)]);
    spectrum["required"] = json!(["direction", "periods", "accelerations"]);
    spectrum
}

fn group() -> Json {
    let ids = one_or_more(reference("id"));
    table(keys::REGION, [("nodes", ids.clone()), ("elements", ids)])
}

fn assignment(registry: &Registry) -> Json {
    let mut assignment =
        element_keys(registry, [("group", reference("id")), ("support", support())]);
    assignment["required"] = json!(["group"]);
    assignment
}

fn unit(examples: &[&str]) -> Json {
    json!({ "type": "string", "examples": examples })
}

fn display() -> Json {
    table(
        [],
        [
            ("displacement", unit(&["mm", "in"])),
            ("rotation", unit(&["mrad", "deg"])),
            ("force", unit(&["kN", "kip"])),
            ("moment", unit(&["kN*m", "kip*ft"])),
            ("stress", unit(&["MPa", "ksi"])),
        ],
    )
}

fn units() -> Json {
    let mut units = table(
        [],
        [
            ("length", unit(&["m", "mm", "in", "ft"])),
            ("force", unit(&["kN", "N", "kip", "lbf"])),
            ("temperature", unit(&["°C", "°F"])),
        ],
    );
    units["required"] = json!(["length", "force"]);
    units
}

/// A JSON Schema (draft 7) of models that use the kinds of `registry`, for completion in editors.
pub fn schema(registry: &Registry) -> String {
    let schema = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "Gusset model",
        "type": "object",
        "required": ["nodes", "elements"],
        "additionalProperties": false,
        "properties": {
            "$schema": { "type": "string" },
            "format": { "const": FORMAT },
            "title": { "type": "string" },
            "units": units(),
            "display": display(),
            "up": keyword(["z", "y"]),
            "symbols": one_or_more(json!({ "type": "string" })),
            "parameters": by_id(reference("quantity")),
            "g": reference("quantity"),
            "cell": list(list(reference("quantity"), 2, Some(3)), 2, Some(3)),
            "join": { "type": "boolean" },
            "second_order": { "type": "boolean" },
            "mass_from": by_id(reference("quantity")),
            "masses": or_table(by_id(json!({ "anyOf": [reference("quantity"), table(keys::MASS, [])] }))),
            "spectra": by_id(spectrum()),
            "hinges": one_or_more(reference("id")),
            "groups": by_id(group()),
            "assign": list(assignment(registry), 0, None),
            "materials": by_id(table(keys::MATERIAL, [])),
            "sections": by_id(table(keys::SECTION, [])),
            "defaults": element_keys(registry, []),
            "nodes": or_table(by_id(node())),
            "elements": or_table(by_id(element(registry))),
            "supports": or_table(by_id(support())),
            "constraints": list(constraint(), 0, None),
            "loads": or_table(list(load(registry), 0, None)),
            "combinations": by_id(by_id(reference("quantity"))),
            "envelopes": by_id(one_or_more(reference("id"))),
        },
        "definitions": {
            "id": { "type": ["string", "integer"] },
            "quantity": { "type": ["number", "string"], "description": "a number in the model's units, or a string with its own unit" },
            "direction": keyword(Direction::ALL.map(Direction::name)),
        },
    });
    format!("{schema:#}\n")
}
