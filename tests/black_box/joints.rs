//! Hinges, nodes along members, groups, and the ways to say where a load acts.

use crate::{Folder, assert_results, at, gusset, refusal, solve, warning_codes};

const BEAM: &str = "units = { length = 'm', force = 'kN' }
    defaults = { kind = 'beam', E = 2e8, I = 8e-5 }
    nodes = { A = [0], B = [5], C = [10] }\n";
const ONE_MEMBER: &str = "elements.AC.nodes = ['A', 'C']\n";
const TWO_MEMBERS: &str = "elements = { AB.nodes = ['A', 'B'], BC.nodes = ['B', 'C'] }\n";
const SIMPLE: &str = "supports = { A = 'pinned', C = 'roller' }\n";

#[track_caller]
fn quietly(model: String) -> serde_json::Value {
    let results = solve(model);
    assert_eq!(warning_codes(&results), [""; 0], "{}", results["warnings"]);
    results
}

#[track_caller]
fn assert_refused(model: String, words: &str) {
    let message = refusal(model, 1)["message"].to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn one_member_over_three_supports_is_continuous() {
    let results = quietly(format!(
        "{BEAM}{ONE_MEMBER}supports = {{ A = 'pinned', B = 'roller', C = 'roller' }}
        loads = [{{ element = 'AC', type = 'distributed', fy = -10 }}]"
    ));
    // 3wL/8, 10wL/8 and −wL²/8.
    assert_results(
        &results,
        &[
            ("reactions.A.fy", 18.75),
            ("reactions.B.fy", 62.5),
            ("elements.AC.extremes.Mz.min", -31.25),
            ("elements.AC.extremes.Mz.x_min", 5.0),
            ("elements.AC.end_forces.1.fy", 18.75),
            ("elements.AC.stations.x.4", 10.0),
        ],
    );
}

#[test]
fn a_node_rounded_off_an_inclined_member_is_joined_and_balances() {
    for hinges in ["", "hinges = ['B']"] {
        let model = format!(
            "{hinges}
            defaults = {{ kind = 'frame', E = 2e8, A = 0.01, I = 1e-4 }}
            nodes = {{ A = [0, 0], B = [2, 0.6667], C = [6, 2] }}
            {ONE_MEMBER}supports = {{ A = '{}', C = 'roller' }}
            loads = [{{ node = 'B', fy = -9 }}]",
            if hinges.is_empty() { "pinned" } else { "fixed" }
        );
        let on_roller = at(&quietly(model.clone()), "reactions.C.fy");
        assert!(
            (on_roller - if hinges.is_empty() { 3.0 } else { 0.0 }).abs() < 1e-4,
            "{on_roller}"
        );
        assert!(gusset("solve -", model).done().contains("Loads and reactions balance."));
    }
}

#[test]
fn a_joist_meets_a_girder_only_if_the_model_says_so() {
    let floor = |join: &str| {
        solve(format!(
            "{join}
            defaults = {{ kind = 'frame', E = 2e8, nu = 0.3, A = 0.01, Iz = 1e-4, Iy = 1e-5, J = 1e-6 }}
            nodes = {{ A = [0, 0, 0], B = [2, 0, 0], C = [6, 0, 0], D = [2, 4, 0] }}
            elements.girder.nodes = ['A', 'C']
            elements.joist = {{ nodes = ['B', 'D'], release.i = ['mx', 'my', 'mz'] }}
            supports = {{ A = ['ux', 'uy', 'uz', 'rx'], C = ['uy', 'uz'], D = 'fixed' }}
            loads = [{{ element = 'joist', type = 'point', at = 0, fz = -9 }}]"
        ))
    };
    // The girder, 3EIL/a²b², and the joist, 3EI/L³, share the load as springs side by side.
    let (girder, joist) = (6.0 / 64.0, 1.0 / 64.0);
    assert_results(&floor("join = true"), &[("reactions.C.fz", 3.0 * girder / (girder + joist))]);
    assert_eq!(warning_codes(&floor("join = true")), [""; 0]);
    assert!(floor("")["warnings"][0]["message"].as_str().unwrap().contains("join = true"));
    assert_eq!(warning_codes(&floor("join = false")), [""; 0]);
    assert_results(&floor("join = false"), &[("reactions.D.fz", 9.0)]);
}

#[test]
fn a_node_that_cannot_be_joined_is_explained() {
    let bar = "defaults = { kind = 'truss', E = 2e8, A = 0.01 }
        nodes = { A = [0, 0], B = [5, Y], C = [10, 0] }
        elements.AC.nodes = ['A', 'C']
        supports = { A = 'pinned', B = 'pinned', C = 'roller' }";
    for (y, words) in
        [("0", "a `truss` is joined only at its ends"), ("0.01", "0.01 off element AC")]
    {
        let warning = solve(bar.replace('Y', y))["warnings"][0]["message"].to_string();
        assert!(
            warning.contains("its support does not reach") && warning.contains(words),
            "{warning}"
        );
    }
    let twins =
        format!("{BEAM}{ONE_MEMBER}supports = {{ A = 'fixed', B = 'roller', D = 'roller' }}");
    assert_refused(twins.replace("C = [10]", "C = [10], D = [5]"), "not clear which to join");
}

#[test]
fn a_hinge_makes_a_gerber_beam_however_it_is_written() {
    let released = TWO_MEMBERS.replace("AB.nodes", "AB.release.j = ['mz'], AB.nodes");
    let forms = [("hinges = ['B']", TWO_MEMBERS), ("hinges = 'B'", ONE_MEMBER), ("", &released)];
    for (hinges, members) in forms {
        let results = quietly(format!(
            "{hinges}\n{BEAM}{members}supports = {{ A = 'fixed', C = 'roller' }}
            loads = [{{ group = 'all', type = 'distributed', fy = -10 }}]"
        ));
        assert_results(&results, &[("reactions.C.fy", 25.0), ("reactions.A.mz", 250.0)]);
    }
}

#[test]
fn figures_explanations_and_text_show_hinges_and_joined_nodes() {
    let model = format!(
        "hinges = ['H']\n{BEAM}{ONE_MEMBER}supports = {{ A = 'pinned', B = 'roller', C = 'roller' }}
        loads = [{{ element = 'AC', type = 'distributed', fy = -10 }}]"
    )
    .replace("C = [10]", "C = [10], H = [7]");
    let text = gusset("solve -", &model).done();
    let row = text.lines().find(|line| line.trim_start().starts_with("H ")).unwrap();
    assert!(row.ends_with("hinge") && text.contains("no such rotation of its own"), "{text}");
    let figure = gusset("plot -", &model).done();
    assert!(figure.contains("An open circle is a hinge") && figure.contains("joined to a member"));
    let worked = gusset("explain -", &model).done().replace('\n', " ");
    for words in
        ["joined between its ends to nodes B, H", "hinge at node H", "AC[B–H]", "7 < x < 10"]
    {
        assert!(
            worked.split_whitespace().collect::<Vec<_>>().join(" ").contains(words),
            "{words}: {worked}"
        );
    }
    let steps = gusset("explain - --format json", &model).json();
    assert_eq!(steps["elements"]["AC[H–C]"]["from"], 7.0);
}

#[test]
fn positions_may_be_percentages_or_just_past_an_end() {
    let on_roller = |load: &str| {
        at(&quietly(format!("{BEAM}{TWO_MEMBERS}{SIMPLE}loads = [{{ {load} }}]")), "reactions.C.fy")
    };
    for (load, moment_about_a) in [
        ("element = ['AB', 'BC'], type = 'point', at = '20%', fy = -10", 70.0),
        ("element = 'BC', type = 'distributed', from = '40 %', to = 5.0004, fy = -2", 51.0),
        ("element = 'BC', type = 'point', at = -0.0004, force = 10, angle = -90", 50.0),
        ("element = 'AB', type = 'distributed', mz = [0, -4]", 10.0),
    ] {
        assert!((on_roller(load) - moment_about_a / 10.0).abs() < 1e-9, "{load}");
    }
    for (load, words) in [
        ("element = 'BC', type = 'point', at = 5.001, fy = -1", "off the member"),
        ("element = 'BC', type = 'point', at = '101%', fy = -1", "off the member"),
        ("node = 'B', force = 10", "`angle` is missing"),
        ("node = 'B', force = 10, angle = 90, fy = 1", "not both"),
        ("element = 'BC', type = 'distributed', mx = 1", "out of the plane"),
    ] {
        assert_refused(format!("{BEAM}{TWO_MEMBERS}{SIMPLE}loads = [{{ {load} }}]"), words);
    }
}

#[test]
fn a_load_runs_along_a_chain_whichever_way_its_members_point() {
    // A triangle of 25 from x = 3 to 8, with its centroid at 19/3, and 6 at x = 9.
    let loads = "loads = [{ along = ['AB', 'BC'], type = 'distributed', fy = [0, -10], from = 3, to = '80%' },
        { along = ['BC', 'AB'], type = 'point', at = 1, fy = -6 }]";
    for members in [
        TWO_MEMBERS.to_owned(),
        TWO_MEMBERS.replace("['B', 'C']", "['C', 'B']").replace("['A', 'B']", "['B', 'A']"),
    ] {
        let results = quietly(format!("{BEAM}{members}{SIMPLE}{loads}"));
        assert_results(
            &results,
            &[("reactions.C.fy", 2.5 * 19.0 / 3.0 + 5.4), ("equilibrium.loads.fy", -31.0)],
        );
    }
    let three = BEAM.replace("C = [10]", "C = [10], D = [12]")
        + &TWO_MEMBERS.replace(" }", ", CD.nodes = ['C', 'D'] }");
    let load = |along: &str| {
        format!("{three}{SIMPLE}loads = [{{ along = {along}, type = 'point', at = 11, fy = -1 }}]")
    };
    assert_refused(load("['AB', 'CD', 'BC']"), "does not go on");
    assert_refused(load("['AB', 'BC']"), "off the chain");
}

#[test]
fn a_torque_per_length_twists_a_cantilever() {
    let results = quietly(
        "nodes = { A = [0, 0, 0], B = [6, 0, 0] }
        elements.AB = { kind = 'frame', nodes = ['A', 'B'], E = 2e8, G = 8e7, A = 1, Iz = 1, Iy = 1, J = 1e-4 }
        supports.A = 'fixed'
        loads = [{ element = 'AB', type = 'distributed', mx = 2 }]"
            .into(),
    );
    // tL²/2GJ
    assert_results(
        &results,
        &[("displacements.B.rx", 36.0 / 8e3), ("elements.AB.stations.T.2", 6.0)],
    );
}

#[test]
fn self_weight_comes_from_a_density_or_a_unit_weight() {
    let weight = |top: &str, material: &str, load: &str| {
        format!(
            "{top}
            defaults = {{ kind = 'beam', E = 3e7, A = 0.2, I = 1e-3, {material} }}
            nodes = {{ A = [0], C = [10] }}
            {ONE_MEMBER}supports.A = 'fixed'
            loads = [{{ {load} }}]"
        )
    };
    let (units, own) = ("units = { length = 'm', force = 'kN' }", "type = 'self_weight'");
    for (top, material, load, expected) in [
        (units, "unit_weight = 25", own, 50.0),
        (
            units,
            "unit_weight = '150 pcf'",
            own,
            2.0 * 150.0 * 4.448_221_615_260_5e-3 / 0.3048_f64.powi(3),
        ),
        (units, "density = 2.5", own, 5.0 * 9.80665),
        (units, "unit_weight = 25", "type = 'gravity', acceleration = [0, '-0.5 g']", 25.0),
        ("g = 10", "density = 2.5", own, 50.0),
        ("", "unit_weight = 25", own, 50.0),
    ] {
        assert_results(&quietly(weight(top, material, load)), &[("reactions.A.fy", expected)]);
    }
    assert_refused(weight("", "density = 2.5", own), "g = 9.81");
    assert_refused(
        weight("", "unit_weight = 25", "type = 'gravity', acceleration = [0, -9.81]"),
        "g = 9.81",
    );
    assert_refused(weight(units, "density = 2.5, unit_weight = 25", own), "give the same thing");
}

/// Three posts of height 2 and a beam, each post pulled up by 6.
const POSTS: &str = "defaults = { kind = 'frame', E = 100, I = 1e-9 }
    sections.thick = { A = 8 }
    nodes = { 1 = [0, 0], 2 = [4, 0], 3 = [8, 0], 4 = [0, 2], 5 = [4, 2], 6 = [8, 2] }
    elements = { a.nodes = [1, 4], b.nodes = [2, 5], c = { nodes = [3, 6], A = 1 } }
    groups = { base.y = 0, top = { y = [1, 3] }, right = { x = [4, 8] }, first.elements = ['a'], pair.nodes = [1, 2] }
    assign = [{ group = 'all', A = 2 }, { group = 'right', section = 'thick' }, { group = 'base', support = 'fixed' }]
    loads = [{ group = 'top', fy = 6 }]\n";

#[test]
fn groups_get_supports_sections_and_loads_and_sum_their_reactions() {
    let results = quietly(POSTS.into());
    assert_results(
        &results,
        &[
            // PL/EA, with the first entry's A, the later entry's section, and the element's own A.
            ("displacements.4.uy", 0.06),
            ("displacements.5.uy", 0.015),
            ("displacements.6.uy", 0.12),
            ("groups.pair.reactions.fy", -12.0),
            ("groups.first.reactions.fy", -6.0),
            ("groups.right.reactions.mz", -72.0),
            ("groups.all.reactions.fy", -18.0),
        ],
    );
    assert!(gusset("solve -", POSTS).done().contains("Reactions of the groups"));
    assert!(gusset("solve - --format csv", POSTS).done().contains("case,default,groups,pair,,fy"));
    let own_support =
        solve(format!("{POSTS}supports.2 = {{ fix = ['ux', 'rz'], springs.uy = 600 }}"));
    assert_results(&own_support, &[("displacements.2.uy", 0.01)]);
}

#[test]
fn a_group_or_an_assignment_that_does_nothing_is_refused() {
    for (from, to, words) in [
        ("base.y = 0", "base.y = -1", "group base: no node lies there"),
        ("base.y = 0", "base.z = 0", "no `z`"),
        ("['a']", "['d']", "unknown element `d`"),
        ("group = 'right'", "group = 'pair'", "has no elements"),
        ("group = 'top'", "group = 'tpo'", "unknown group"),
        ("group = 'top', fy", "group = 'top', type = 'distributed', fy", "has no elements"),
        ("A = 2", "A = 2, k = 5", "takes `k`"),
        ("group = 'top'", "group = 'top', node = 4", "not both"),
    ] {
        let run = gusset("solve - --format json", POSTS.replace(from, to));
        let errors = run.json()["errors"].as_array().cloned().unwrap_or_default();
        assert!(
            run.status == 1
                && errors.len() == 1
                && errors[0]["message"].to_string().contains(words),
            "{to}: {errors:?}"
        );
    }
}

#[test]
fn every_new_key_survives_conversion() {
    let model = format!("join = true\ng = 10\nhinges = [5]\n{POSTS}");
    let folder = Folder::new().with("a.toml", &model);
    folder.run("convert a.toml b.json").done();
    folder.run("convert b.json c.toml").done();
    assert_eq!(solve(folder.read("c.toml"))["cases"], solve(model)["cases"]);
}
