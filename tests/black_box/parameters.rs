//! Parameters, expressions and `--set`.

use crate::{Folder, assert_results, gusset, refusal, solve, warning_codes};

/// A cantilever whose fixed-end moment is 3k·(L + 0.5) in kN and m.
fn cantilever(parameters: &str) -> String {
    format!(
        "units = {{ length = 'm', force = 'kN' }}
        nodes = {{ A = [0], B = ['L + 500 mm'] }}
        elements.AB = {{ kind = 'beam', nodes = ['A', 'B'], E = '200 GPa', I = 8e-5 }}
        supports.A = 'fixed'
        loads = [{{ node = 'B', fy = '-3*k' }}]
        [parameters]
        {parameters}"
    )
}

const PLAIN: &str = "L = '4 m'\nk = 2";

#[test]
fn parameters_may_come_in_any_order() {
    let results = solve(
        cantilever("L = '2*half'\nk = 'sqrt(L/1 m)'\nhalf = '2000 mm'").replace("3*k", "3 kN*(k)"),
    );
    assert_results(&results, &[("reactions.A.mz", 27.0)]);
    assert_eq!(warning_codes(&results), [""; 0]);
}

#[test]
fn a_quantity_stays_a_quantity() {
    let two_kips = 2.0 * 4.448_221_615_260_5;
    assert_results(
        &solve(cantilever(PLAIN).replace("-3*k", "-2 k")),
        &[("reactions.A.fy", two_kips)],
    );
}

#[test]
fn a_name_that_is_run_into_a_number_draws_a_warning() {
    assert_eq!(warning_codes(&solve(cantilever(PLAIN).replace("-3*k", "-3k"))), ["assumed-unit"]);
    assert_eq!(warning_codes(&solve(cantilever(PLAIN).replace("-3*k", "-3 k"))), [""; 0]);
}

#[test]
fn a_fault_is_reported_once_at_its_line() {
    let faults = [
        ("L = 'b + 1'\nb = '2*L'\nk = 2", "circular-parameter", 8),
        ("L = 'L'\nk = 2", "circular-parameter", 7),
        ("k = 2\nL = '2*span'", "unknown-name", 8),
        ("L = 4\nK = 2", "unknown-name", 5),
        ("L = '4 kN'\nk = 2", "wrong-dimension", 2),
        ("L = 4\nk = '2 m'", "wrong-dimension", 5),
        ("L = '4*cos(30)'\nk = 2", "ambiguous-unit", 7),
        ("L = '8/k'\nk = 2", "ambiguous-unit", 7),
        ("L = 4\nk = 2\npi = 3", "invalid-value", 9),
        ("L = [4]\nk = 2", "wrong-type", 7),
    ];
    for (parameters, code, line) in faults {
        let errors = &gusset("solve - --format json", cantilever(parameters)).json()["errors"];
        assert_eq!(errors.as_array().map(Vec::len), Some(1), "{parameters}: {errors}");
        assert_eq!(
            (&errors[0]["code"], &errors[0]["line"]),
            (&code.into(), &line.into()),
            "{errors}"
        );
    }
}

#[test]
fn text_that_only_looks_like_arithmetic_is_refused() {
    for text in ["12-6", "(500)", "2024-01-05", "3k*2"] {
        refusal(cantilever(PLAIN).replace("-3*k", text), 1);
    }
}

#[test]
fn a_table_takes_expressions_unless_its_heading_has_a_unit() {
    let model = cantilever(PLAIN).replace("{ A = [0], B = ['L + 500 mm'] }", "'n.csv'");
    let run = |heading: &str, cell: &str| {
        let folder = Folder::new()
            .with("m.toml", &model)
            .with("n.csv", format!("id,{heading}\nA,0\nB,{cell}\n"));
        folder.run("solve m.toml --format json")
    };
    assert_results(&run("x", "L + 0.5").json(), &[("reactions.A.mz", 27.0)]);
    assert_results(&run("x [mm]", "4.5 m").json(), &[("reactions.A.mz", 27.0)]);
    for (heading, cell) in [
        ("x [mm]", "k"),
        ("x [mm]", "2*k"),
        ("x [mm]", "8/k"),
        ("x [mm]", "4000+500"),
        ("x [10^3]", "1+2"),
    ] {
        let run = run(heading, cell);
        assert!(run.status == 1 && run.err.contains("unit of its heading"), "{cell}: {run:?}");
    }
}

#[test]
fn a_long_chain_of_parameters_is_no_trouble() {
    let chain: String =
        (0..2000).map(|at| format!("p{at} = '(p{0} + p{0})/2'\n", at + 1)).collect();
    let results = solve(cantilever(&format!("L = 'p0'\nk = 2\n{chain}p2000 = 4")));
    assert_results(&results, &[("reactions.A.mz", 27.0)]);
}

#[test]
fn set_replaces_a_value_on_every_command() {
    let folder = Folder::new()
        .with("m.toml", cantilever(PLAIN))
        .with("six.toml", cantilever("L = 6\nk = 2"));
    assert_results(
        &folder.run("solve m.toml --format json --set L=6").json(),
        &[("reactions.A.mz", 39.0)],
    );
    let in_units = folder.run("solve m.toml --format json --set L=1500mm --set k=1+2");
    assert_results(&in_units.json(), &[("reactions.A.mz", 18.0)]);
    for command in [
        "check @",
        "explain @",
        "plot @ --show moment",
        "report @",
        "matrix @",
        "convert @ - --format json",
    ] {
        let [set, typed] =
            ["m.toml --set L=6", "six.toml"].map(|it| folder.run(&command.replace('@', it)).done());
        // A report says what it was made from.
        let is_origin = |line: &&str| line.contains("<dt>Model<") || line.contains("<dt>SHA-256");
        let [set, typed] = [&set, &typed].map(|it| it.lines().partition::<Vec<_>, _>(is_origin));
        assert_eq!(set.1, typed.1, "{command}");
        assert_eq!(
            set.0.iter().any(|line| line.contains("m.toml, with L = 6")),
            command == "report @"
        );
    }
}

#[test]
fn set_is_checked() {
    let run = |parameters: &str, set: &str| {
        gusset(&format!("solve - --format json --set {set}"), cantilever(parameters))
    };
    for (set, status) in [("l=6", 2), ("L", 2), ("L=6 --set L=7", 2), ("L=6kN", 1), ("L=six", 1)] {
        assert_eq!(run(PLAIN, set).status, status, "{set}");
    }
    assert_eq!(warning_codes(&run("L = '400 cm'\nk = 2", "L=5").json()), ["assumed-unit"]);
    assert_eq!(warning_codes(&run("L = 4\nk = 2\nh = 1", "h=5").json()), ["unused-parameter"]);
}

#[test]
fn a_symbol_needs_a_value_where_numbers_are_needed() {
    let model = format!("symbols = ['L']\n{}", cantilever("k = 2"));
    assert_results(
        &gusset("solve - --format json --set L=6", &model).json(),
        &[("reactions.A.mz", 39.0)],
    );
    for command in ["plot -", "matrix -"] {
        let run = gusset(command, &model);
        assert!(run.status == 1 && run.err.contains("--set L="), "{run:?}");
    }
    let converted = gusset("convert - - --format toml --set L=6", &model).done();
    assert_results(&solve(converted), &[("reactions.A.mz", 39.0)]);
}
