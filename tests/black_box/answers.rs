//! Published and closed-form answers, which each model lists in its opening comment.

use crate::{SOLVERS, at, gusset, project, solve, text_of, warning_codes};

/// Checks every `#   path = value` line of every model in a folder, and returns how many models it holds.
fn check(folder: &str, tolerance: f64) -> usize {
    let files: Vec<_> =
        project(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    for (file, solver) in files.iter().flat_map(|file| SOLVERS.map(|solver| (file, solver))) {
        let model = std::fs::read_to_string(file).unwrap();
        let command =
            model.lines().find_map(|line| line.strip_prefix("# Run as: ")).unwrap_or("solve");
        let results =
            gusset(&format!("{command} - --format json --solver {solver}"), &model).json();
        let answers: Vec<_> =
            model.lines().filter_map(|line| line.strip_prefix("#   ")?.split_once(" = ")).collect();
        assert!(!answers.is_empty(), "{file:?} lists no answers");
        for (path, answer) in answers {
            if results.get("symbols").is_some() {
                crate::symbols::assert_formulas(&results, &[(path, answer)]);
                continue;
            }
            let (found, answer) = (at(&results, path), answer.parse::<f64>().unwrap());
            let allowed = if answer == 0.0 { 1e-9 } else { tolerance * answer.abs() };
            assert!(
                (found - answer).abs() <= allowed,
                "{file:?} on {solver}: {path} is {found}, not {answer}"
            );
        }
    }
    files.len()
}

/// The books print two to seven digits, worked from rounded matrices.
#[test]
fn the_textbook_answers() {
    assert_eq!(check("examples/textbook", 5e-3), 16);
}

#[test]
fn closed_forms_where_features_meet() {
    assert_eq!(check("tests/models/pitfalls", 1e-9), 17);
}

/// They are printed to three or four digits, and NAFEMS's leave out some stretching and inertia.
#[test]
fn published_benchmarks_of_second_order_and_vibration() {
    assert_eq!(check("tests/models/published", 6e-3), 8);
}

#[test]
fn closed_forms_beyond_linear_statics_from_one_element() {
    assert_eq!(check("tests/models/beyond-statics", 1e-4), 51);
}

#[test]
fn the_examples_and_starters_solve_without_warnings() {
    let starters = ["truss", "beam", "frame"].map(|name| gusset(&format!("new {name}"), "").done());
    for model in
        starters.into_iter().chain(["examples/beam.toml", "examples/space-frame.toml"].map(text_of))
    {
        assert_eq!(warning_codes(&solve(&model)), [""; 0], "{model}");
    }
}

#[test]
fn the_real_binary_has_the_built_in_kinds() {
    let listing = gusset("kinds", "").done();
    let names: Vec<_> = listing
        .lines()
        .filter(|line| !line.starts_with(' '))
        .filter_map(|line| line.split_once(':'))
        .map(|line| line.0)
        .collect();
    assert_eq!(names, ["beam", "frame", "spring", "truss"]);
    assert!(gusset("kinds frame", "").done().contains("end_springs"));
    assert_eq!(gusset("kinds fame", "").status, 2);
}
