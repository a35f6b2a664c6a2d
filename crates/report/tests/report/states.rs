//! The worked solution in second order, in buckling and with one-way parts.

use gusset_core::{Analysis, Model};
use gusset_report::{Error, ExplainOptions, Format, ReportOptions};
use serde_json::Value;

use crate::{BRACED, EVERYTHING, IN_SPACE, model, written};

/// EI = 8000 and L = 4, under N = −900 and 5 across its tip.
const POST: &str = "
    nodes = { a = [0, 0], b = [0, 4] }
    elements.m = { kind = 'frame', nodes = ['a', 'b'], E = 2e8, A = 0.01, I = 4e-5 }
    supports.a = 'fixed'
    loads = [{ node = 'b', fx = 5, fy = -900 }]";

fn by_hand() -> Analysis {
    Analysis::new().second_order(true).divisions(1)
}

fn steps(model: &Model, mut analysis: Analysis, format: Format) -> Result<String, Error> {
    let (mut options, mut bytes) = (ExplainOptions::default(), Vec::new());
    options.format = format;
    gusset_report::explain(&analysis.solve(model).unwrap(), &options, &mut bytes)?;
    Ok(String::from_utf8(bytes).unwrap())
}

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

/// The terms of one row of the sum of some matrices, times a vector.
fn terms(matrices: [&Value; 2], row: usize, vector: &[f64]) -> Vec<f64> {
    let given = matrices.into_iter().filter(|matrix| !matrix.is_null());
    given.flat_map(|it| numbers(&it[row]).into_iter().zip(vector).map(|(k, d)| k * d)).collect()
}

#[track_caller]
fn assert_sum(terms: &[f64], expected: f64) {
    let size: f64 = terms.iter().map(|term| term.abs()).sum();
    let error = terms.iter().sum::<f64>() - expected;
    assert!(error.abs() <= 1e-7 * size + 1e-9, "{terms:?} do not make {expected}");
}

#[test]
fn second_order_is_worked_as_in_a_textbook() {
    let text = steps(&model(POST), by_hand(), Format::Text).unwrap();
    // 12EI/L³ + 36·N/(30L), 6EI/L² + 3L·N/(30L) and 4EI/L + 4L²·N/(30L).
    for line in ["N/(30L) = -7.5", "5 = 1230 d₁ + 2910 d₃", "0 = 2910 d₁ + 7520 d₃"] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
    // By Cramer's rule, 5 × 7520 / (1230 × 7520 − 2910²).
    assert!(text.contains("0.048113"));
    let latex = steps(&model(POST), by_hand(), Format::Latex).unwrap();
    assert!(latex.contains("k_{G}") && !latex.contains("[U+"));
}

#[test]
fn the_worked_equations_of_each_load_give_its_results() {
    let without_arms = EVERYTHING.replace("{ type = 'rigid', nodes = ['e', 'g'] }, ", "");
    let everything = without_arms.replace("node = 'g'", "node = 'e'").replace("g = [9, 5], ", "");
    let inextensible = everything.replace("A = 0.5,", "inextensible = true,");
    let lifting = everything
        .replace("springs = { uy = 500,", "one_way = { uy = '-' }, springs = { uy = 500,");
    let rows = [
        (everything.as_str(), by_hand()),
        (&inextensible, by_hand()),
        (&lifting, Analysis::new()),
        (IN_SPACE, by_hand()),
        (BRACED, by_hand()),
        (BRACED, Analysis::new()),
    ];
    for (text, analysis) in rows {
        let steps = steps(&model(text), analysis, Format::Json).unwrap();
        let steps: Value = serde_json::from_str(&steps).unwrap();
        let loads = ["cases", "combinations"].map(|key| steps[key].as_object().unwrap().values());
        let loads: Vec<&Value> = loads.into_iter().flatten().collect();
        assert!(!loads.is_empty());
        for load in loads {
            let [p, p_f, d] = ["P", "Pf", "d"].map(|key| numbers(&load[key]));
            for row in (0..d.len()).filter(|row| steps["dofs"][row]["free"] == true) {
                assert_sum(&terms([&load["K"], &load["KG"]], row, &d), p[row] - p_f[row]);
            }
            for (id, member) in load["elements"].as_object().unwrap() {
                if member["values"]["slack"] == 1.0 || !member["N"].is_null() {
                    continue;
                }
                let [u, q, q_f] = ["u", "Q", "Qf"].map(|key| numbers(&member[key]));
                for row in 0..u.len() {
                    let matrices = [&steps["elements"][id]["k"], &member["kG"]];
                    assert_sum(&terms(matrices, row, &u), q[row] - q_f[row]);
                }
            }
        }
    }
}

#[test]
fn a_slack_member_is_left_out_of_the_structures_matrix() {
    let text = steps(&model(BRACED), Analysis::new(), Format::Text).unwrap();
    let (east, west) = text.split_once("3a. One-way parts, combination west").unwrap();
    let in_k = |steps: &str, member: &str| {
        steps.lines().any(|line| line.trim().starts_with("K(") && line.contains(member))
    };
    assert!(east.contains("Member down is slack") && in_k(east, "up") && !in_k(east, "down"));
    assert!(west.contains("Member up is slack") && in_k(west, "down") && !in_k(west, "up"));
}

#[test]
fn steps_that_would_not_give_the_results_are_refused() {
    let exact = || Analysis::new().second_order(true);
    for (text, analysis, advice) in
        [(POST, exact(), "--divisions 1"), (EVERYTHING, by_hand(), "--first-order")]
    {
        let Err(Error::Refused(fault)) = steps(&model(text), analysis, Format::Text) else {
            panic!("it was explained");
        };
        assert!(fault.code() == "cannot-explain" && fault.to_string().contains(advice), "{fault}");
    }
    let post = model(POST);
    let solution = exact().solve(&post).unwrap();
    let page = written(|out| gusset_report::report(&solution, &ReportOptions::default(), out));
    assert!(page.contains("add --divisions 1") && !page.contains("Member matrices"));
    assert!(page.contains("Moment, second order") && page.contains("<dd>second order</dd>"));
}

#[test]
fn one_cubic_element_buckles_at_twelve_and_sixty_ei_over_l_squared() {
    let strut = |release: &str| {
        model(&format!(
            "nodes = {{ a = [0, 0], b = [10, 0] }}
            elements.m = {{ kind = 'frame', nodes = ['a', 'b'], E = 100, A = 1000, I = 1{release} }}
            supports = {{ a = 'pinned', b = 'roller' }}
            loads = [{{ node = 'b', fx = -1 }}]"
        ))
    };
    let explained = |model: &Model| {
        let (buckling, mut bytes) = (by_hand().buckling(model, 3, None).unwrap(), Vec::new());
        gusset_report::explain_buckling(&buckling, &ExplainOptions::default(), &mut bytes)
            .map(|()| String::from_utf8(bytes).unwrap())
    };
    let text = explained(&strut("")).unwrap();
    // 4L²·N/(30L) = −4/3.
    assert!(["λ₁ = 12\n", "λ₂ = 60\n", "-1.3333"].iter().all(|part| text.contains(part)), "{text}");
    // A released end turns, but has no code number.
    let released = explained(&strut(", release = { j = ['rz'] }"));
    assert!(matches!(released, Err(Error::Refused(fault)) if fault.code() == "cannot-explain"));
}
