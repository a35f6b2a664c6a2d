use gusset_core::Model;
use gusset_report::{Error, ExplainOptions, Format};
use serde_json::Value;

use crate::{EVERYTHING, IN_SPACE, beam, explained, model, written};

fn numbers(value: &Value) -> Vec<f64> {
    value.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

fn json(model: &Model, case: &str) -> Value {
    let mut options = ExplainOptions::default();
    (options.format, options.case) = (Format::Json, Some(case.to_owned()));
    let text = written(|out| gusset_report::explain(&model.solve().unwrap(), &options, out));
    serde_json::from_str(&text).unwrap()
}

#[test]
fn the_engines_solution_satisfies_the_worked_equations() {
    let inextensible = EVERYTHING.replace("A = 0.5,", "inextensible = true,");
    let cases = [
        (inextensible.as_str(), "cases", "one"),
        (&inextensible, "combinations", "both"),
        (EVERYTHING, "cases", "one"),
        (EVERYTHING, "cases", "two"),
        (EVERYTHING, "combinations", "both"),
        (IN_SPACE, "cases", "default"),
    ];
    for (text, group, name) in cases {
        let steps = json(&model(text), name);
        let [p, p_f, d] = ["P", "Pf", "d"].map(|key| numbers(&steps[group][name][key]));
        let dofs = steps["dofs"].as_array().unwrap();
        assert!(dofs.iter().any(|dof| dof["axis"].is_array()));
        for (row, dof) in dofs.iter().enumerate().filter(|(_, dof)| dof["free"] == true) {
            let terms: Vec<f64> =
                numbers(&steps["K"][row]).iter().zip(&d).map(|(k, d)| k * d).collect();
            let error = terms.iter().sum::<f64>() - (p[row] - p_f[row]);
            let size: f64 = terms.iter().map(|term| term.abs()).sum();
            assert!(error.abs() <= 1e-9 * size, "{name}, {dof}: out by {error}");
        }
    }
}

/// The lines between the heading that starts with `from` and the next that starts with `to`.
fn between<'t>(text: &'t str, from: &str, to: &str) -> Vec<&'t str> {
    let lines = text.lines().skip_while(|line| !line.starts_with(from));
    lines.take_while(|line| !line.starts_with(to)).collect()
}

#[test]
fn the_printed_equations_hold_to_their_printed_digits() {
    for (text, case) in [(EVERYTHING, "both"), (IN_SPACE, "default")] {
        let (model, mut options) = (model(text), ExplainOptions::default());
        let solution = model.solve().unwrap();
        options.case = Some(case.to_owned());
        let text = written(|out| gusset_report::explain(&solution, &options, out));
        let step = between(&text, "6. ", "7. ").join("\n").replace("\n      ", " ");
        let (equations, table) = step.split_once("Their solution is:").unwrap();
        let d: Vec<f64> =
            table.lines().filter_map(|row| row.split_whitespace().nth(3)?.parse().ok()).collect();
        let equations = equations.lines().filter_map(|line| {
            let (left, right) = line.trim().split_once(" = ")?;
            Some((left.parse::<f64>().ok()?, right.replace(" − ", " + -")))
        });
        let mut count = 0;
        for (left, right) in equations {
            let terms = right.split(" + ").map(|term| match term.split_once(" d") {
                Some((factor, index)) => {
                    let code = index
                        .chars()
                        .fold(0, |code, digit| 10 * code + digit as usize - '₀' as usize);
                    factor.parse::<f64>().unwrap() * d[code - 1]
                }
                None => term.parse().unwrap(),
            });
            let size: f64 = terms.clone().map(f64::abs).sum();
            assert!((terms.sum::<f64>() - left).abs() <= 2e-4 * size, "{left} = {right}");
            count += 1;
        }
        assert_eq!(count, solution.reduction().free().len());
    }
}

#[test]
fn every_joint_balances_and_special_steps_appear() {
    let text = explained(&model(EVERYTHING), Format::Text).replace("\n      ", " ");
    let joints: Vec<&str> = text.lines().filter(|line| line.contains(": Σ")).collect();
    assert_eq!(joints.len(), 2 * 8 * 3);
    assert!(joints.iter().all(|line| line.ends_with("= 0")), "{joints:#?}");
    for step in
        ["1a. Skew supports", "1b. Constraints", "2a. Releases", "held at zero", "(spring at d)"]
    {
        assert!(text.contains(step), "{step}");
    }
    // Node g lies at (1, 1) from e, which leads it, and node d's axes are turned by 30°.
    assert!(text.contains("Node g: ux = d₈ − d₁₀"), "{text}");
    assert!(text.contains("Node d: ux = 0.86603 d₆ − 0.5 d₁₈"), "{text}");
}

#[test]
fn the_restrained_rows_give_a_propped_cantilevers_reactions() {
    // A prop that sinks by Δ sheds 3EIΔ/L³ = 3 of its 3wL/8 = 15.
    let text = explained(
        &model(
            "nodes = { a = [0], b = [10] }
            elements.m = { kind = 'beam', nodes = ['a', 'b'], E = 1000, I = 100 }
            supports = { a = 'fixed', b = 'roller' }
            loads = [{ element = 'm', type = 'distributed', fy = -4 }, { node = 'b', uy = -0.01 }]",
        ),
        Format::Text,
    );
    let rows = between(&text, "Reactions:", "In global axes");
    let reactions: Vec<&str> =
        rows[3..6].iter().filter_map(|row| row.split(' ').next_back()).collect();
    assert_eq!(reactions, ["28", "80", "12"]);
    assert!(text.contains("Mz(x) = -80 + 28 x − 2 x²"), "{text}");
}

#[test]
fn pieces_are_written_in_the_distance_from_end_i() {
    let text =
        explained(&beam("{ element = 'm', type = 'point', at = 2, fy = -12 }"), Format::Text);
    for line in [
        "Vy(x) = 9   for 0 < x < 2",
        "Vy(x) = -3   for 2 < x < 8",
        "Mz(x) = 24 − 3 x   for 2 < x < 8",
    ] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
}

#[test]
fn a_released_or_sprung_end_has_its_own_motion() {
    // Each cantilever takes 5, so its tip turns by PL²/2EI = 0.00225.
    let hinged = model(
        "defaults = { kind = 'beam', E = 1e4, I = 1 }
        nodes = { a = [0], b = [3], c = [6] }
        elements.ab = { nodes = ['a', 'b'], release = { j = ['rz'] } }
        elements.bc = { nodes = ['b', 'c'], release = { i = ['rz'] } }
        supports = { a = 'fixed', c = 'fixed' }
        loads = [{ node = 'b', fy = -10 }]",
    );
    let text = explained(&hinged, Format::Text);
    assert_eq!(text.matches("rz'*").count(), 2);
    for (end, turn) in [("j", "-0.00225"), ("i", "0.00225")] {
        let line =
            text.lines().find(|line| line.contains(&format!("* End {end} is released in rz'")));
        assert!(line.unwrap().ends_with(&format!("turns by {turn} rad.")), "{text}");
    }
    let own = &json(&hinged, "default")["cases"]["default"]["elements"]["ab"]["u_own"];
    assert!(own[1].is_null() && (own[3].as_f64().unwrap() + 0.00225).abs() < 1e-15);

    // The spring at the root turns by PL/k.
    let sprung = model(
        "nodes = { a = [0], b = [3] }
        elements.m = { kind = 'beam', nodes = ['a', 'b'], E = 1, I = 1, end_springs = { i = { rz = 600 } } }
        supports.a = 'fixed'
        loads = [{ node = 'b', fy = -10 }]",
    );
    let text = explained(&sprung, Format::Text);
    assert!(
        text.contains("* End i is on a spring") && text.contains("turns by -0.05 rad"),
        "{text}"
    );
}

#[test]
fn the_inputs_of_a_hand_check_are_stated() {
    let model = model(
        "nodes = { a = [0, 0], b = [8, 0] }
        elements.m = { kind = 'frame', nodes = ['a', 'b'], E = 1, A = 2, I = 1, alpha = 0.001, density = 3 }
        supports = { a = 'pinned', b = 'roller' }
        combinations.all = { dead = 1.5, hot = -2 }
        loads = [
            { case = 'dead', type = 'gravity', acceleration = [0, -10] },
            { case = 'hot', element = 'm', type = 'thermal', dT = 20 },
            { case = 'hot', node = 'b', fx = 4 },
        ]",
    );
    let mut options = ExplainOptions::default();
    options.case = Some("all".into());
    let text = written(|out| gusset_report::explain(&model.solve().unwrap(), &options, out));
    for line in [
        "Combination all = 1.5 × dead − 2 × hot.",
        "Node b (-2 × hot): fx = -8",
        // 1.5·ρAg = 90.
        "Load 1 (1.5 × dead): gravity, (0, -15), density = 3, weight W = 720, W/L = 90",
        "Load 2 (-2 × hot): thermal, ΔT = -40, α = 0.001",
    ] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
}

/// A chain of `count` springs of stiffness 2e6 from a wall, pulled by 5.
fn chain(count: usize) -> Model {
    let mut text = "supports.0 = 'fixed'\nnodes.0 = [0]\n".to_owned();
    for at in 1..=count {
        text += &format!("nodes.{at} = [{at}]\n");
        text += &format!(
            "elements.s{at} = {{ kind = 'spring', nodes = [{}, {at}], k = 2e6 }}\n",
            at - 1
        );
    }
    model(&format!("{text}loads = [{{ node = {count}, fx = 5 }}]"))
}

#[test]
fn shares_are_summed_and_a_common_factor_is_pulled_out() {
    let text = explained(&chain(2), Format::Text);
    assert!(text.contains("K(1,1) = 2e6 (member s1) + 2e6 (member s2) = 4e6"), "{text}");
    assert!(text.contains("K = 10⁶ × │ -2   2 │  0 │ 2"), "{text}");
    assert!(text.contains("axial = 5 (T)"));
}

#[test]
fn a_large_model_is_refused_but_one_of_its_elements_is_explained() {
    let (model, mut options, mut out) = (chain(200), ExplainOptions::default(), Vec::new());
    let solution = model.solve().unwrap();
    let refusal = gusset_report::explain(&solution, &options, &mut out);
    assert!(matches!(refusal, Err(Error::Refused(cause)) if cause.code() == "too-large"));
    assert!(out.is_empty());
    options.element = Some("s150".into());
    let text = written(|out| gusset_report::explain(&solution, &options, out));
    assert!(text.contains("149 150") && text.contains("axial = 5 (T)") && !text.contains("s151"));
    assert!(text.lines().count() < 100);
}

#[test]
fn users_words_stay_text() {
    let model = model(
        r#"title = "<b> *a* $x$ \\end{document} \u001b[2J 梁"
        nodes = { "a|b" = [0], "%_" = [1] }
        elements."[x](y)" = { kind = "spring", nodes = ["a|b", "%_"], k = 1 }
        supports."a|b" = "fixed""#,
    );
    assert!(!explained(&model, Format::Text).contains('\u{1b}'));
    let markdown = explained(&model, Format::Markdown);
    assert!(markdown.starts_with(r"# &lt;b&gt; \*a\* \$x\$ \\end\{document\} "), "{markdown}");
    assert!(markdown.contains(r"| [x]\(y) | spring | a\|b, %\_ |"));
    let latex = explained(&model, Format::Latex);
    assert_eq!(latex.matches(r"\end{document}").count(), 1);
    assert!(latex.is_ascii() && latex.contains(r"\%\_") && latex.contains("[U+6881]"));
}
