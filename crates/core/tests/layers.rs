//! No module of this crate imports one that comes after it, so there are no import circles.

use std::collections::HashMap;
use std::path::Path;

const LAYERS: [&str; 19] = [
    "vector",
    "numerics",
    "diagnostic",
    "limits",
    "units",
    "direction",
    "input",
    "element",
    "model",
    "system",
    "results",
    "checks",
    "statics",
    "eigenproblem",
    "stability",
    "dynamics",
    "periodic",
    "analysis",
    "conformance",
];

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The code of a module and of all its files, without comments and tests.
fn code(path: &Path) -> String {
    if path.is_dir() {
        let files = path.read_dir().unwrap().map(|entry| entry.unwrap().path());
        return files.filter(|file| !file.ends_with("tests.rs")).map(|file| code(&file)).collect();
    }
    let text = std::fs::read_to_string(path.with_extension("rs")).unwrap();
    let before_tests = text.split("mod tests {").next().unwrap();
    before_tests.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn imports_run_one_way() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let root = code(&source.join("lib"));
    let mut home: HashMap<&str, &str> = LAYERS.iter().map(|layer| (*layer, *layer)).collect();
    for export in root.split("pub use ").skip(1) {
        let path = export.split(';').next().unwrap();
        let (module, names) = (words(path).next().unwrap(), path.rsplit("::").next().unwrap());
        home.extend(words(names).map(|name| (name, module)));
    }
    for (level, layer) in LAYERS.iter().enumerate() {
        for path in code(&source.join(layer)).split("crate::").skip(1) {
            let imported: Vec<&str> = match path.strip_prefix('{') {
                Some(list) => words(list.split('}').next().unwrap()).collect(),
                None => words(path).take(1).collect(),
            };
            for name in imported {
                let is_above =
                    home.get(name).is_some_and(|home| LAYERS[level + 1..].contains(home));
                assert!(!is_above, "`{layer}` imports `{name}` from `{}`", home[name]);
            }
        }
    }
}
