//! Slips in geometry, joints, supports and weight draw a warning whose hint gives the meant
//! structure. Their ordinary neighbours draw none.

use crate::habits::{assert_quiet, assert_warns};
use crate::{assert_results, gusset, refusal, solve, warning_codes};

const PLANE: &str = "units = { length = 'm', force = 'kN' }
    defaults = { kind = 'frame', E = 2e8, A = 0.006, I = 8e-5 }\n";
const SPACE: &str = "units = { length = 'm', force = 'kN' }
    defaults = { kind = 'frame', E = 2e8, G = 8e7, A = 0.005, Iz = 8e-5, Iy = 6e-6, J = 2e-7 }\n";

/// Asserts the results of a model that draws no warning.
#[track_caller]
fn assert_meant(model: &str, expected: &[(&str, f64)]) {
    assert_quiet(model);
    assert_results(&solve(model), expected);
}

/// A member from A to B with these `keys`, fixed at both ends, and a load along it.
fn fixed_span(top: &str, keys: &str, load: &str) -> String {
    let z = if top.contains(SPACE) { ", 0" } else { "" };
    format!(
        "{top}nodes = {{ A = [0, 0{z}], B = [6, 0{z}] }}
        elements.AB = {{ nodes = ['A', 'B'], {keys} }}
        supports = {{ A = 'fixed', B = 'fixed' }}
        loads = [{{ element = 'AB', type = 'distributed', {load} }}]"
    )
}

#[test]
fn the_hint_for_a_loaded_bar_leaves_the_other_members_joined() {
    let bracket = |top: &str, z: &str, down: &str, keys: &str| {
        format!(
            "{top}nodes = {{ A = [0, 0{z}], B = [2, 0{z}], C = [4, 0{z}], D = [10, 0{z}] }}
            elements = {{ AB.nodes = ['A', 'B'], BC.nodes = ['B', 'C'], CD = {{ nodes = ['C', 'D'], {keys} }} }}
            supports = {{ A = 'fixed', D = 'pinned' }}
            loads = [{{ element = 'CD', type = 'distributed', {down} = -1 }}]"
        )
    };
    let releases = [
        (PLANE, "", "fy", "mz", r#"release = { i = ["rz"], j = ["rz"] }"#, 12.0),
        (
            SPACE,
            ", 0",
            "fz",
            "my",
            r#"release = { i = ["ry", "rz"], j = ["rx", "ry", "rz"] }"#,
            -12.0,
        ),
    ];
    for (top, z, down, moment, release, at_wall) in releases {
        let results = solve(bracket(top, z, down, "kind = 'truss'"));
        assert!(results["warnings"][0]["message"].as_str().unwrap().contains(release), "{results}");
        let reaction = format!("reactions.A.{moment}");
        assert_meant(&bracket(top, z, down, release), &[(&reaction, at_wall)]);
    }
}

#[test]
fn a_release_or_a_load_in_european_local_axes() {
    let span = |keys: &str| fixed_span(SPACE, keys, "fz = -10");
    for keys in ["release.j = ['my']", "end_springs.j.ry = 100"] {
        assert_warns(&span(keys), "weak-axis", "here it is `mz`");
        assert_quiet(&span(&format!("{keys}, y_axis = [0, 0, 1]")));
    }
    // A propped cantilever: 3wL/8.
    for keys in ["release.j = ['mz']", "release.j = ['my', 'mz']"] {
        assert_meant(&span(keys), &[("reactions.B.fz", 22.5)]);
    }
    let local =
        |keys: &str, load: &str| fixed_span(SPACE, keys, &format!("axes = 'local', {load}"));
    assert_warns(&local("roll = 0", "fz = -10"), "weak-axis", "acts sideways");
    assert_meant(&local("roll = 0", "fy = -10"), &[("reactions.B.fz", 30.0)]);
    assert_quiet(&local("roll = 0", "fy = -10, fz = -1"));
    assert_quiet(&local("y_axis = [0, 0, 1]", "fz = -10"));
}

#[test]
fn a_free_end_that_just_misses() {
    let prop = |top: &str, head: &str| {
        format!(
            "{top}\n{PLANE}nodes = {{ A = [0, 0], B = {head}, C = [10, 5], D = [3.33, -3] }}
            elements = {{ AC.nodes = ['A', 'C'], DB.nodes = ['D', 'B'] }}
            supports = {{ A = 'pinned', D = 'fixed', C = 'roller' }}"
        )
    };
    assert_warns(&prop("", "[3.33, 1.67]"), "near-miss", "[3.332, 1.666] and add `join = true`");
    assert_warns(&prop("join = true", "[3.33, 1.67]"), "near-miss", "move it to [3.332, 1.666];");
    assert_quiet(&prop("join = true", "[3.332, 1.666]"));
    assert_quiet(&prop("join = false", "[3.33, 1.67]"));
    assert_quiet(&prop("", "[3.33, 1.5]"));
    let halves = |supports: &str| {
        format!(
            "{PLANE}nodes = {{ A = [0, 0], B = [5, 0], D = [5.005, 0], C = [10, 0] }}
            elements = {{ AB.nodes = ['A', 'B'], DC.nodes = ['D', 'C'] }}
            supports = {{ A = 'fixed', C = 'fixed'{supports} }}"
        )
    };
    assert_warns(&halves(""), "near-miss", "by 0.005");
    assert_warns(&halves(", B = 'roller'"), "near-miss", "use node B");
    // Spans on their own bearings, and a short stub.
    assert_quiet(&halves(", B = 'roller', D = 'roller'"));
    assert_quiet(
        &halves("")
            .replace("DC.nodes = ['D', 'C']", "BD.nodes = ['B', 'D']")
            .replace(", C = 'fixed'", "")
            .replace(", C = [10, 0]", ""),
    );
}

#[test]
fn beams_that_cross_where_there_is_no_node() {
    let crossing = |nodes: &str| {
        format!(
            "join = true\n{SPACE}nodes = {{ {nodes} }}
            elements = {{ AB.nodes = ['A', 'B'], CD.nodes = ['C', 'D'] }}
            supports = {{ A = 'fixed', B = 'fixed', C = 'fixed', D = 'fixed' }}\n"
        )
    };
    let load = "loads = [{ element = 'AB', type = 'point', at = '50%', fz = -8 }]";
    let grillage = "A = [0, 0, 0], B = [6, 0, 0], C = [3, -3, 0], D = [3, 3, 0]";
    assert_warns(&crossing(grillage), "crossing-members", "a node at [3, 0, 0]");
    let joined = crossing(&format!("{grillage}, M = [3, 0, 0]")) + load;
    assert_meant(&joined, &[("reactions.C.fz", 2.0)]);
    assert_quiet(&crossing(grillage).replace("true", "false"));
    assert_quiet(&crossing("A = [0, 0, 0], B = [6, 0, 0], C = [3, -3, 0.3], D = [3, 3, 0.3]"));
    // Bracing in a wall and in plan. Only a load shows the second to be beams.
    assert_quiet(&crossing("A = [0, 0, 0], B = [4, 0, 4], C = [4, 0, 0], D = [0, 0, 4]"));
    let in_plan = crossing("A = [0, 0, 0], B = [4, 4, 0], C = [4, 0, 0], D = [0, 4, 0]");
    assert_quiet(&in_plan);
    assert_warns(&(in_plan + load), "crossing-members", "[2, 2, 0]");
}

#[test]
fn a_node_that_just_misses_a_group() {
    let portal = |eaves: &str, region: &str| {
        format!(
            "{PLANE}nodes = {{ A = [0, 0], B = [0, {eaves}], C = [5, 3.333], D = [5, 0] }}
            elements = {{ AB.nodes = ['A', 'B'], BC.nodes = ['B', 'C'], CD.nodes = ['C', 'D'] }}
            supports = {{ A = 'pinned', D = 'roller' }}
            groups.top = {{ {region} }}
            loads = [{{ group = 'top', fy = -10 }}]"
        )
    };
    assert_warns(&portal("3.3333", "y = 3.333"), "near-miss", "y = [3.333, 3.3333]");
    assert_warns(&portal("3.3333", "y = [1, 3.333]"), "near-miss", "leaves out node B");
    assert_meant(&portal("3.3333", "y = [3.333, 3.3333]"), &[("reactions.A.fy", 10.0)]);
    assert_quiet(&portal("3.3333", "nodes = ['C']"));
    assert_quiet(&portal("3.3333", "y = 3.333, x = 5"));
    assert_quiet(&portal("3.333", "y = [0.001, 9]"));
    assert_quiet(&portal("3.383", "y = 3.333"));
}

#[test]
fn a_support_written_for_the_x_z_plane() {
    let held = |support: &str| {
        fixed_span(PLANE, "A = 0.006", "fy = -10").replace("B = 'fixed'", &format!("B = {support}"))
    };
    for (support, meant) in [
        ("['uz']", r#"["uy"]"#),
        ("['ux', 'uz']", r#"["ux", "uy"]"#),
        ("['ux', 'uz', 'ry']", r#"["ux", "uy", "rz"]"#),
        ("['rx']", "has no `rx`"),
    ] {
        assert_warns(&held(support), "idle-support", meant);
    }
    for support in ["['uy', 'uz']", "['ux', 'uy', 'uz', 'rx', 'ry']"] {
        assert_meant(&held(support), &[("reactions.B.fy", 22.5)]);
    }
    assert_quiet(&held("['uz', 'rx', 'ry']"));
    assert_quiet(
        "defaults = { kind = 'truss', E = 1, A = 1 }
        nodes = { A = [0, 0], B = [4, 0], C = [2, 2] }
        elements = { AB.nodes = ['A', 'B'], BC.nodes = ['B', 'C'], AC.nodes = ['A', 'C'] }
        supports = { A = 'pinned', B = ['uy', 'uz'], C = ['uz'] }",
    );
}

#[test]
fn weight_that_is_scaled_doubled_or_upside_down() {
    let weighed = |loads: &str| {
        format!(
            "{PLANE}nodes = {{ A = [0, 0], B = [4, 0] }}
            elements.AB = {{ nodes = ['A', 'B'], unit_weight = 77 }}
            supports.A = 'fixed'
            loads = [{loads}]\n"
        )
    };
    let gravity = |parts: &str| format!("{{ type = 'gravity', acceleration = [{parts}] }}");
    let own = "{ type = 'self_weight' }";
    assert_meant(&weighed(own), &[("reactions.A.fy", 77.0 * 0.006 * 4.0)]);
    for factor in ["0, -1", "0, -1.35", "1, 0"] {
        assert_warns(&weighed(&gravity(factor)), "implausible-value", "not a factor");
    }
    assert_warns(&weighed(&gravity("0, 9.81")), "upward-gravity", "self_weight");
    for meant in ["0, '-1 m/s^2'", "0, -9.81", "9.81, 0", "0, 3", "1.2, 0"] {
        assert_quiet(&weighed(&gravity(meant)));
    }
    for again in [&gravity("0, -9.81"), own, "{ type = 'self_weight', element = 'AB' }"] {
        assert_warns(&weighed(&format!("{own}, {again}")), "repeated-weight", "case `default`");
    }
    for quake in ["9.81, 0", "0, -3"] {
        assert_quiet(&weighed(&format!("{own}, {}", gravity(quake))));
    }
    let cases =
        weighed("{ case = 'G', type = 'self_weight' }, { case = 'Q', type = 'self_weight' }");
    assert_quiet(&cases);
    assert_quiet(&format!("{cases}combinations.U = {{ G = 1.35, Q = 0.2 }}"));
    let both = format!("{cases}combinations.U = {{ G = 1.35, Q = 1.5 }}");
    assert_warns(&both, "repeated-weight", "combination `U`");
}

#[test]
fn the_hint_for_a_spinning_member_keeps_its_hinges() {
    let portal = format!(
        "hinges = ['B', 'C']\n{SPACE}nodes = {{ A = [0, 0, 0], B = [0, 0, 4], C = [6, 0, 4], D = [6, 0, 0] }}
        elements = {{ AB.nodes = ['A', 'B'], BC = {{ nodes = ['B', 'C'] }}, DC.nodes = ['D', 'C'] }}
        supports = {{ A = 'fixed', D = 'fixed' }}
        loads = [{{ element = 'BC', type = 'distributed', fz = -10 }}]"
    );
    let remedy = |model: &str| refusal(model, 3)["message"].as_str().unwrap().to_owned();
    let release = r#"release = { j = ["rx"] }"#;
    assert!(remedy(&portal).contains(&format!("{release} to element BC")));
    let simple_span = [("reactions.A.fz", 30.0), ("reactions.A.my", 0.0)];
    assert_meant(
        &portal.replace("['B', 'C'] }", &format!("['B', 'C'], {release} }}")),
        &simple_span,
    );

    let halved = portal
        .replace("D = [6", "M = [3, 0, 4], D = [6")
        .replace("BC = { nodes = ['B', 'C'] }", "BM.nodes = ['B', 'M'], MC.nodes = ['M', 'C']")
        .replace("'BC'", "['BM', 'MC']");
    assert!(remedy(&halved).contains("support node B in `rx`"));
    assert_meant(&halved.replace("D = 'fixed'", "D = 'fixed', B = ['rx']"), &simple_span);

    let tripod = format!(
        "hinges = ['A', 'B', 'C', 'D']\n{SPACE}nodes = {{ A = [0, 0, 0], B = [4, 0, 0], C = [2, 3, 0], D = [2, 1, 4] }}
        elements = {{ AD.nodes = ['A', 'D'], BD.nodes = ['B', 'D'], CD.nodes = ['C', 'D'] }}
        supports = {{ A = 'pinned', B = 'pinned', C = 'pinned' }}
        loads = [{{ node = 'D', fz = -9 }}]"
    );
    assert!(remedy(&tripod).contains("to elements AD, BD and CD"));
    assert_meant(&tripod.replace("J =", &format!("{release}, J =")), &[("reactions.C.fz", 3.0)]);
}

#[test]
fn offsets_that_split_a_hinge() {
    let beam = |top: &str, first: &str, second: &str, end: &str| {
        format!(
            "{top}\n{PLANE}nodes = {{ A = [0, 0], B = [5, 0], C = [10, 0] }}
            elements = {{ AB = {{ nodes = ['A', 'B'], {first} }}, BC = {{ nodes = ['B', 'C'], {second} }} }}
            supports = {{ A = 'fixed', C = '{end}' }}
            loads = [{{ node = 'B', fy = -11 }}]"
        )
    };
    let (hinge, left, right) = ("hinges = ['B']", "offset.j = [-0.5, 0]", "offset.i = [0.5, 0]");
    assert_warns(
        &beam(hinge, left, right, "fixed"),
        "split-hinge",
        r#"{ j = ["rz"] } on element AB"#,
    );
    let refused = gusset("solve -", beam(hinge, left, right, "roller"));
    assert!(refused.status == 3 && refused.err.contains("loose link"), "{refused:?}");
    // By moments about the one hinge, at x = 4.5.
    let released = format!("{left}, release.j = ['rz']");
    assert_meant(&beam("", &released, right, "roller"), &[("reactions.C.fy", 1.0)]);
    assert_quiet(&beam(hinge, "offset = { i = [0.5, 0] }", "A = 0.006", "roller"));
}

#[test]
fn a_rotational_spring_or_settlement_at_a_hinge() {
    let span = |top: &str| fixed_span(&format!("hinges = ['A']\n{top}"), "A = 0.006", "fx = 1");
    let sprung = |top: &str, about: &str| {
        span(top)
            .replace("A = 'fixed'", &format!("A = {{ fix = 'pinned', springs.{about} = 1e4 }}"))
    };
    let settled = span(PLANE).replace("loads = [", "loads = [{ node = 'A', rz = 0.01 }, ");
    for model in [sprung(PLANE, "rz"), sprung(SPACE, "ry"), settled] {
        assert_warns(&model, "idle-support", "does nothing to the members");
        assert_quiet(&model.replace("hinges = ['A']", ""));
    }
    // Torsion passes through a hinge.
    assert_quiet(&sprung(SPACE, "rx"));
    assert_quiet(&span(PLANE));
}

#[test]
fn lengths_or_a_second_moment_in_another_unit() {
    let span = |units: &str, keys: &str, length: &str| {
        let units = units.split_once(' ').map_or(String::new(), |(length, force)| {
            format!("units = {{ length = '{length}', force = '{force}' }}")
        });
        format!(
            "{units}
            nodes = {{ A = [0], B = [{length}] }}
            defaults.kind = 'frame'
            elements.AB = {{ nodes = ['A', 'B'], {keys} }}
            supports.A = 'fixed'"
        )
    };
    let (in_mm, in_m) = ("E = 210000, A = 5380, I = 83.6e6", "E = 2e8, A = 0.006, I = 8e-5");
    for (units, keys, slip, meant, words) in [
        ("mm N", in_mm, "6", "6000", "tiny beside the section"),
        ("mm N", "kind = 'truss', E = 210000, A = 900", "6", "6000", "tiny beside the section"),
        ("in kip", "E = 29000, A = 7.65, I = 204", "20", "240", "tiny beside the section"),
        ("m kN", in_m, "4000", "4", "times its thickness"),
        ("m kN", in_m, "400", "40", "times its thickness"),
    ] {
        for units in [units, ""] {
            assert_warns(&span(units, keys, slip), "implausible-value", words);
            assert_quiet(&span(units, keys, meant));
        }
    }
    for units in ["mm N", ""] {
        let model = span(units, "E = 210000, A = 5380, I = 8356", "4000");
        assert_warns(&model, "implausible-value", "thin sheet");
    }
    for (units, keys, length) in [
        ("mm N", "E = 210000, A = 5380, I = '8356 cm^4'", "4000"),
        ("mm N", in_mm, "400"),
        ("mm N", &format!("{in_mm}, Asy = 2000, nu = 0.3"), "200"),
        ("m kN", "E = 2e8, A = 0.01, I = 1", "4"),
        ("m kN", "E = 2e8, A = '100 m^2', EI = 1e4", "4"),
        ("m kN", "E = 2e8, A = 1, I = 1e-6", "10"),
        ("m kN", "kind = 'truss', E = 2e8, A = 1e-4", "100"),
        ("", "E = 1, A = 1, I = 1", "1"),
        ("", "E = 200, A = 10, I = 100", "2"),
    ] {
        assert_quiet(&span(units, keys, length));
    }
}

#[test]
fn a_chain_with_rigid_arms() {
    let chain = |arm: &str| {
        format!(
            "{PLANE}nodes = {{ A = [0, 0], B = [5, 0], C = [10, 0] }}
            elements = {{ AB.nodes = ['A', 'B'], BC = {{ nodes = ['B', 'C'], offset = {arm} }} }}
            supports = {{ A = 'pinned', C = 'roller' }}
            loads = [{{ type = 'point', along = ['AB', 'BC'], at = 8, fy = -10 }}]"
        )
    };
    assert_warns(&chain("{ i = [0.5, 0] }"), "skipped-arms", "only 9.5");
    assert_meant(&chain("{ i = [0, 0.2], j = [0, 0.2] }"), &[("reactions.C.fy", 8.0)]);
}

#[test]
fn shear_is_not_called_the_slope_under_a_distributed_couple() {
    for top in [PLANE, SPACE] {
        let explained = |load: &str| {
            let text = gusset("explain -", fixed_span(top, "A = 0.006", load)).done();
            text.split_whitespace().collect::<Vec<_>>().join(" ")
        };
        assert!(explained("fx = 3").contains("is its slope"));
        assert!(!explained("mz = 3").contains("is its slope"));
    }
}

#[test]
fn strict_conversion_heeds_the_checks() {
    let model = fixed_span(SPACE, "release.j = ['my']", "fz = -10");
    assert_eq!(warning_codes(&solve(&model)), ["weak-axis"]);
    let run = gusset("convert - - --strict", &model);
    assert!(run.status == 1 && run.out.is_empty(), "{run:?}");
}
