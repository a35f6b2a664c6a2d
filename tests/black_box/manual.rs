//! The README and the manual say what the program does.

use std::path::{Path, PathBuf};

use crate::{Folder, gusset, project, text_of};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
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

/// Runs each `$ gusset` line of each page in order, and compares whatever output the page shows.
#[test]
fn every_command_runs_and_prints_what_is_shown() {
    let mut count = 0;
    for (path, page) in pages() {
        let folder = Folder::new();
        for example in files_in(&project("examples")) {
            let copy = folder.path("").join(example.strip_prefix(project("")).unwrap());
            std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
            std::fs::copy(example, copy).unwrap();
        }
        for transcript in
            blocks(&page, "console").flat_map(|block| block.split("$ gusset ").skip(1))
        {
            let (command, shown) = transcript.split_once('\n').unwrap();
            let printed = folder.run(command).done();
            assert!(
                shown.is_empty() || shown == printed,
                "{path:?}: `{command}` prints\n{printed}"
            );
            count += 1;
        }
    }
    assert!(count > 15);
}

#[test]
fn the_readme_shows_the_model_and_the_figure_as_they_are() {
    let model = text_of("examples/beam.toml");
    assert_eq!(blocks(&text_of("README.md"), "toml").next(), Some(model.as_str()));
    let remake = "gusset plot examples/beam.toml --show moment -o docs/figures/beam-moment.svg";
    assert!(
        gusset("plot - --show moment", model).done() == text_of("docs/figures/beam-moment.svg"),
        "run: {remake}"
    );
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

#[test]
fn every_link_leads_to_a_file() {
    for (path, page) in pages() {
        for link in page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            assert!(
                link.is_empty() || link.contains("://") || path.with_file_name(link).exists(),
                "{path:?}: {link}"
            );
        }
    }
}
