//! The README and the manual say what the program does.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::{Folder, gusset, project, text_of};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn name_of(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = files_in(&project("docs"))
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    paths
        .chain([project("README.md")])
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

fn blocks<'p>(page: &'p str, language: &'p str) -> impl Iterator<Item = &'p str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Whether `shown` is `printed`, where a line of only `…` stands for any number of lines, and a `…` at
/// the end of a line for the rest of it.
fn shows(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"…", rest)) => (0..=printed.len()).any(|skipped| shows(rest, &printed[skipped..])),
        Some((line, rest)) => {
            let is_shown = |whole: &&str| match line.strip_suffix('…') {
                Some(start) => whole.starts_with(start),
                None => whole == line,
            };
            printed.first().is_some_and(is_shown) && shows(rest, &printed[1..])
        }
    }
}

#[test]
fn an_excerpt_leaves_out_text_only_where_it_says_so() {
    let printed = ["a", "b", "c", "d"];
    assert!(shows(&["…", "b", "…", "d"], &printed));
    assert!(shows(&["min 12 …"], &["min 12 at A"]) && !shows(&["min 1 …"], &["min 12 at A"]));
    for wrong in [&["b", "…"][..], &["…", "c"], &["a", "c", "…"], &["…", "c", "…", "b", "…"]]
    {
        assert!(!shows(wrong, &printed), "{wrong:?}");
    }
}

fn folder_with_examples() -> Folder {
    let folder = Folder::new();
    for example in files_in(&project("examples")) {
        let copy = folder.path("").join(example.strip_prefix(project("")).unwrap());
        std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
        std::fs::copy(example, copy).unwrap();
    }
    folder
}

/// Runs `gusset …` or `cat FILE >> FILE`, and returns what it prints.
fn run_line(line: &str, folder: &Folder) -> String {
    if let Some(arguments) = line.strip_prefix("gusset ") {
        return folder.run(arguments).done();
    }
    let files = line.strip_prefix("cat ").and_then(|files| files.split_once(" >> "));
    let (tail, file) = files.unwrap_or_else(|| panic!("cannot run `{line}`"));
    std::fs::write(folder.path(file), folder.read(file) + &folder.read(tail)).unwrap();
    String::new()
}

/// Runs the commands of each page in order, and compares whatever output the page shows. A figure that
/// they write must be the one of that name in `docs/figures`, if there is one.
#[test]
fn every_command_runs_and_gives_what_is_shown() {
    let figures = files_in(&project("docs/figures"));
    let mut undrawn: BTreeSet<&str> = figures.iter().map(|figure| name_of(figure)).collect();
    for (path, page) in pages() {
        let folder = folder_with_examples();
        for block in blocks(&page, "console") {
            for transcript in format!("\n{block}").split("\n$ ").skip(1) {
                let lines: Vec<&str> = transcript.lines().collect();
                let (command, shown) = (lines[0], &lines[1..]);
                let printed = run_line(command, &folder);
                assert!(
                    shown.is_empty() || shows(shown, &Vec::from_iter(printed.lines())),
                    "{path:?}: `{command}` prints\n{printed}"
                );
            }
        }
        for name in figures.iter().map(|it| name_of(it)).filter(|it| folder.path(it).exists()) {
            let is_current = folder.read(name) == text_of(&format!("docs/figures/{name}"));
            assert!(is_current, "redraw docs/figures/{name} as {path:?} does");
            undrawn.remove(name);
        }
    }
    assert_eq!(Vec::from_iter(undrawn), ["axes.svg", "report.png", "scaling.svg"]);
}

/// Each block of TOML is a run of whole lines from an example or a starter, or else a model of its own.
/// Either way, the model must solve without a warning.
#[test]
fn every_piece_of_toml_is_from_a_model_that_solves() {
    let folder = folder_with_examples();
    folder.run("new truss -o examples/starter.toml").done();
    // The lattice tutorial appends its groups to a generated model.
    let lattice = "examples/tutorials/lattice-groups.toml";
    folder.run("generate octet --cells 6 -o block.toml").done();
    std::fs::write(folder.path(lattice), folder.read("block.toml") + &folder.read(lattice))
        .unwrap();

    let mut examples = files_in(&folder.path("examples"));
    examples.retain(|path| name_of(path).ends_with(".toml"));
    let has_lines = |example: &Path, lines: &str| {
        format!("\n{}", std::fs::read_to_string(example).unwrap()).contains(&format!("\n{lines}"))
    };
    let mut quoted = BTreeSet::new();
    for (path, page) in pages() {
        for block in blocks(&page, "toml") {
            if let Some(example) = examples.iter().find(|example| has_lines(example, block)) {
                quoted.insert(example.strip_prefix(folder.path("")).unwrap());
            } else {
                let run = gusset("solve - --strict", block);
                assert_eq!(run.status, 0, "{path:?}: no example has\n{block}\n{}", run.err);
            }
        }
    }
    assert!(quoted.len() > 15);
    // Only the plugin demo knows its own kinds, so its tests solve its models.
    for example in quoted.iter().filter(|example| !example.starts_with("examples/plugin")) {
        let command = if example.starts_with("examples/cells") { "homogenise" } else { "solve" };
        folder.run(&format!("{command} {} --strict", example.display())).done();
    }
}

#[test]
fn every_rust_excerpt_is_from_compiled_code() {
    let squeezed = |code: &str| code.replace("//!", "").split_whitespace().collect::<String>();
    let sources = [
        files_in(&project("examples/plugin/src")),
        [
            "examples/plugin/tests/tutorial.rs",
            "crates/cli/src/lib.rs",
            "crates/elements/src/lib.rs",
        ]
        .map(project)
        .into(),
    ];
    let compiled: String = sources
        .concat()
        .iter()
        .map(|path| squeezed(&std::fs::read_to_string(path).unwrap()))
        .collect();
    let pages = pages();
    let excerpts: Vec<&str> = pages.iter().flat_map(|page| blocks(&page.1, "rust")).collect();
    assert!(excerpts.len() > 5);
    excerpts.iter().for_each(|excerpt| assert!(compiled.contains(&squeezed(excerpt)), "{excerpt}"));
}

/// The anchors that a page's headings make, as GitHub spells them.
fn anchors(page: &str) -> Vec<String> {
    let headings = page.lines().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    };
    headings.map(anchor).collect()
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (path, page) in pages() {
        let links = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        let pictures = page.split("<img src=\"").skip(1).filter_map(|rest| rest.split('"').next());
        for link in links.chain(pictures).filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{path:?}: {link}");
            if !anchor.is_empty() {
                let known = anchors(&std::fs::read_to_string(target).unwrap());
                assert!(known.iter().any(|it| it == anchor), "{path:?}: {link}");
            }
        }
    }
}
