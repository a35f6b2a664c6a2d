//! A unit cell's effective elasticity agrees with closed forms, and does not depend on how it is drawn.

use std::f64::consts::PI;

use serde_json::{Value as Json, json};

use crate::{Folder, assert_results, at, gusset, has_words, text_of, warning_codes};

fn built_in(arguments: &str) -> Json {
    serde_json::from_str(&gusset(&format!("homogenise {arguments} --format json"), "").done())
        .unwrap()
}

#[track_caller]
pub fn homogenised(cell: impl ToString) -> Json {
    serde_json::from_str(&gusset("homogenize - --format json", cell.to_string()).done()).unwrap()
}

fn cell_file(arguments: &str) -> Json {
    gusset(&format!("generate {arguments} --unit-cell --format json"), "").json()
}

fn numbers(list: &Json) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

#[track_caller]
pub fn assert_same_stiffness(one: &Json, other: &Json, tolerance: f64) {
    let entries = |it: &Json| {
        it["stiffness"].as_array().unwrap().iter().flat_map(numbers).collect::<Vec<_>>()
    };
    let (one, other) = (entries(one), entries(other));
    let largest = one.iter().copied().fold(0.0, f64::max);
    assert!(largest > 0.0 && one.len() == other.len());
    assert!(
        one.iter().zip(&other).all(|(a, b)| (a - b).abs() <= tolerance * largest),
        "{one:?}\n{other:?}"
    );
}

/// The cell with its nodes and its vectors mapped.
fn mapped(
    cell: &Json,
    of_node: impl Fn(Vec<f64>) -> Vec<f64>,
    of_vector: impl Fn(Vec<f64>) -> Vec<f64>,
) -> Json {
    let mut cell = cell.clone();
    cell["nodes"]
        .as_object_mut()
        .unwrap()
        .values_mut()
        .for_each(|it| *it = json!(of_node(numbers(it))));
    cell["cell"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .for_each(|it| *it = json!(of_vector(numbers(it))));
    cell
}

/// Turned by 0.4 rad about z, and in space then by 1.1 rad about x.
fn turned(mut point: Vec<f64>) -> Vec<f64> {
    for (first, angle) in [0.4_f64, 1.1].into_iter().enumerate().take(point.len() - 1) {
        let ((sin, cos), x, y) = (angle.sin_cos(), point[first], point[first + 1]);
        (point[first], point[first + 1]) = (cos * x - sin * y, sin * x + cos * y);
    }
    point
}

/// A unit square with one site, two edges and a diagonal, after some top-level `keys`.
pub fn square(keys: &str, further_elements: &str) -> String {
    format!(
        "cell = [[1, 0], [0, 1]]\n{keys}\ndefaults = {{ kind = 'frame', E = 1000, A = 0.01, I = 1e-5 }}
        nodes = {{ a = [0, 0], b = [1, 0], c = [1, 1], d = [0, 1] }}
        [elements]\nab.nodes = ['a', 'b']\nad.nodes = ['a', 'd']\nac.nodes = ['a', 'c']\n{further_elements}"
    )
}

/// Deshpande, Fleck and Ashby's octet, and the same sums of bars for the others.
#[test]
fn stretching_lattices_have_their_closed_forms() {
    let sized = "--relative-density 0.09 --set E=1000 --cell-size 3";
    let octet = built_in(&format!("octet {sized}"));
    assert_results(
        &octet,
        &[("relative_density", 0.09), ("E.x", 10.0), ("G.xy", 7.5), ("nu.zx", 1.0 / 3.0)],
    );
    assert_results(&octet, &[("bulk_modulus", 10.0), ("zener_ratio", 2.0), ("E_min.value", 10.0)]);
    assert_results(&octet, &[("E_max.value", 18.0), ("E_max.direction.2", 3.0_f64.sqrt().recip())]);
    assert_results(
        &octet,
        &[("compliance.0.0", 0.1), ("compliance.3.3", 1.0 / 7.5), ("struts", 24.0)],
    );
    // The pin-jointed kagome has inner mechanisms, which no strain excites.
    for name in ["triangular", "kagome --set kind=truss"] {
        let sheet = built_in(&format!("{name} {sized}"));
        assert_results(&sheet, &[("E.x", 30.0), ("E_min.value", 30.0), ("E_max.value", 30.0)]);
        assert_results(&sheet, &[("G.xy", 90.0 / 8.0), ("nu.xy", 1.0 / 3.0), ("mechanisms", 0.0)]);
        assert_eq!(warning_codes(&sheet), [""; 0]);
    }
}

/// Gibson and Ashby's honeycomb, with the stretching and the shear of its walls.
#[test]
fn a_honeycomb_bends_however_slender_its_walls() {
    let root = 3.0_f64.sqrt();
    for (thickness, shear_term) in [(0.1_f64, 0.0), (0.1, 3.0), (1e-3, 0.0), (1e-6, 0.0)] {
        let mut cell = cell_file(&format!(
            "honeycomb --cell-size {root} --set E=1 --set b=1 --set h={thickness}"
        ));
        if shear_term > 0.0 {
            // E·A/(G·As)
            cell["defaults"]["G"] = json!(0.4);
            cell["defaults"]["Asy"] = json!(thickness / (0.4 * shear_term));
        }
        let modulus =
            4.0 / root * thickness.powi(3) / (1.0 + (3.0 + shear_term) * thickness.powi(2));
        for results in [homogenised(&cell), homogenised(mapped(&cell, turned, turned))] {
            assert_results(
                &results,
                &[("E.x", modulus), ("E.y", modulus), ("E_max.value", modulus)],
            );
            assert_results(
                &results,
                &[("bulk_modulus", thickness / (2.0 * root)), ("zener_ratio", 1.0)],
            );
            assert_results(
                &results,
                &[("relative_density", 2.0 * thickness / root), ("mechanisms", 0.0)],
            );
        }
    }
}

#[test]
fn cubic_frames_have_their_closed_forms() {
    let d: f64 = 0.04;
    let (area, inertia) = (PI * d * d / 4.0, PI * d.powi(4) / 64.0);
    let of = |name: &str| built_in(&format!("{name} --diameter {d} --set E=1"));
    assert_results(&of("cubic"), &[("E.z", area), ("G.xz", 6.0 * inertia), ("nu.xy", 0.0)]);
    // No joint turns, so each strut has EA/L along it and 12EI/L³ across it.
    let length = 0.75_f64.sqrt();
    let (along, across) = (area / length, 12.0 * inertia / length.powi(3));
    assert_results(&of("bcc"), &[("E.x", 6.0 * along * across / (2.0 * along + across))]);
    // Struts that all stretch alike under pressure give K = ρ·E/9.
    for (name, length) in [("bcc", 48.0), ("fcc", 72.0), ("diamond", 48.0), ("kelvin", 72.0_f64)] {
        let density = area * length.sqrt();
        assert_results(
            &of(name),
            &[("relative_density", density), ("bulk_modulus", density / 9.0)],
        );
    }
}

#[test]
fn a_mechanism_has_a_modulus_of_exactly_zero() {
    let cubic = cell_file("cubic --set kind=truss --set E=1000");
    for cell in [cubic.clone(), mapped(&cubic, turned, turned)] {
        let results = homogenised(&cell);
        assert_results(
            &results,
            &[("mechanisms", 3.0), ("E_max.value", 1.0), ("bulk_modulus", 1.0 / 3.0)],
        );
        assert!(
            results["G"]["xy"] == 0.0
                && results["E_min"]["value"] == 0.0
                && results["compliance"].is_null()
        );
    }
    assert_eq!(homogenised(&cubic)["stiffness"][5][5], 0.0);
    let bcc = built_in("bcc --set kind=truss");
    assert!(bcc["E"]["x"] == 0.0 && bcc["nu"]["xy"].is_null() && bcc["zener_ratio"].is_null());
    // Along a diagonal, that quarter of the struts carries it all.
    assert_results(&bcc, &[("E_max.value", 2e11 * at(&bcc, "relative_density") / 4.0)]);
    let text = gusset("homogenise honeycomb --set kind=truss --strict", "").done();
    assert!(
        has_words(&text, "E x 0 E y 0") && text.contains("mechanism under 2 of its 3"),
        "{text}"
    );
    // A strut that meets no copy of itself resists nothing.
    let loose = "cell = [[1, 0], [0, 1]]\nnodes = { a = [0, 0], b = [0.3, 0.4] }
        elements.s = { kind = 'spring', nodes = ['a', 'b'], k = 1 }";
    assert_results(
        &homogenised(loose),
        &[("mechanisms", 3.0), ("E_max.value", 0.0), ("stiffness.0.0", 0.0)],
    );
}

#[test]
fn rounded_coordinates_neither_fold_a_line_nor_lock_a_mechanism() {
    let rounded = |digits: i32| {
        let scale = 10.0_f64.powi(digits);
        move |point| turned(point).into_iter().map(|x| (x * scale).round() / scale).collect()
    };
    let kagome = cell_file("kagome --set kind=truss");
    let exact = homogenised(&kagome);
    assert_same_stiffness(&homogenised(mapped(&kagome, rounded(8), rounded(8))), &exact, 1e-6);
    assert_eq!(
        warning_codes(&homogenised(mapped(&kagome, rounded(5), rounded(5)))),
        ["near-mechanism"]
    );
    let bcc = homogenised(mapped(&cell_file("bcc --set kind=truss"), rounded(8), rounded(8)));
    assert_eq!(bcc["mechanisms"], 2);
}

/// An irregular frame in an oblique cell, whose struts reach into its neighbours.
pub fn irregular_cell() -> Json {
    let mut random = fastrand::Rng::with_seed(5);
    let vectors = [[1.0, 0.1, 0.0], [0.3, 1.2, 0.1], [-0.2, 0.2, 0.9]];
    let sites: Vec<[f64; 3]> = (0..3).map(|_| std::array::from_fn(|_| random.f64())).collect();
    let (mut nodes, mut elements) = (json!({}), json!({}));
    let struts = [
        (0, 1, [0, 0, 0]),
        (1, 2, [0, 0, 0]),
        (2, 0, [1, 0, 0]),
        (1, 0, [0, 1, 0]),
        (2, 1, [0, 0, 1]),
        (0, 2, [0, -1, 1]),
    ];
    for (at, (from, to, shift)) in struts.into_iter().enumerate() {
        let ends = [(from, [0; 3]), (to, shift)].map(|(site, shift): (usize, [i32; 3])| {
            let along = |axis: usize| {
                (0..3)
                    .map(|i| (sites[site][i] + f64::from(shift[i])) * vectors[i][axis])
                    .sum::<f64>()
            };
            let id = format!("{site} {shift:?}");
            nodes[&id] = json!([0, 1, 2].map(along));
            id
        });
        elements[at.to_string()] = json!({ "nodes": ends, "d": 0.03 + 0.01 * at as f64 });
    }
    let defaults = json!({ "kind": "frame", "E": 1000, "nu": 0.3, "shape": "circle" });
    json!({ "cell": vectors, "defaults": defaults, "nodes": nodes, "elements": elements })
}

#[test]
fn a_supercell_a_shifted_cell_and_a_turned_one_are_the_same_material() {
    let cell = irregular_cell();
    let original = homogenised(&cell);
    assert!(original["zener_ratio"].is_null() && original["mechanisms"] == 0);

    let shifted = mapped(&cell, |point| point.iter().map(|x| x - 7.31).collect(), |vector| vector);
    assert_same_stiffness(&homogenised(shifted), &original, 1e-10);

    // A block of four cells has at least one copy of each strut of a cell that is twice as long.
    let mut supercell =
        gusset("generate - --cells 4 --bare --format json", cell.to_string()).json();
    supercell["cell"] =
        mapped(&cell, |point| point, |vector| vector.iter().map(|x| 2.0 * x).collect())["cell"]
            .take();
    let of_supercell = homogenised(supercell);
    assert_same_stiffness(&of_supercell, &original, 1e-10);
    assert_results(
        &of_supercell,
        &[("struts", 48.0), ("relative_density", at(&original, "relative_density"))],
    );

    let of_turned = homogenised(mapped(&cell, turned, turned));
    for key in ["bulk_modulus", "E_min.value", "E_max.value", "relative_density"] {
        assert_results(&of_turned, &[(key, at(&original, key))]);
    }
    let (expected, found) = (
        turned(numbers(&original["E_max"]["direction"])),
        numbers(&of_turned["E_max"]["direction"]),
    );
    assert!(expected.iter().zip(found).map(|(a, b)| a * b).sum::<f64>().abs() > 1.0 - 1e-9);
}

#[test]
fn springs_releases_joints_and_tapers_act_as_their_elements_do() {
    let truss = homogenised(square("", "").replace("'frame'", "'truss'"));
    assert_same_stiffness(&homogenised(square("hinges = ['a', 'b', 'c', 'd']", "")), &truss, 1e-12);
    let released =
        square("", "").replace("I = 1e-5", "I = 1e-5, release = { i = ['rz'], j = ['rz'] }");
    assert_same_stiffness(&homogenised(released), &truss, 1e-12);
    // A spring beside a bar adds to it, and has no volume.
    let sprung = homogenised(
        square("", "s = { kind = 'spring', nodes = ['a', 'b'], k = 3 }")
            .replace("'frame'", "'truss'"),
    );
    assert_results(&sprung, &[("stiffness.0.0", at(&truss, "stiffness.0.0") + 3.0)]);
    assert_results(&sprung, &[("relative_density", 0.01 * (2.0 + 2.0_f64.sqrt()))]);

    let crossed = "cell = [[1, 0], [0, 1]]\njoin = true\ndefaults = { kind = 'frame', E = 1, A = 0.1, I = 1e-3 }
        nodes = { w = [-0.5, 0], e = [0.5, 0], s = [0, -0.5], n = [0, 0.5], o = [0, 0] }
        elements = { x.nodes = ['w', 'e'], y.nodes = ['s', 'n'] }";
    assert_results(
        &homogenised(crossed),
        &[("G.xy", 6e-3), ("E.x", 0.1), ("relative_density", 0.2)],
    );
    // A cone from d to 2d has the volume 7πd²/12, and the stiffness πd²/2.
    let cones =
        homogenised(crossed.replace("A = 0.1, I = 1e-3", "shape = 'circle', d = [0.1, 0.2]"));
    assert_results(
        &cones,
        &[("E.x", PI * 0.01 / 2.0), ("relative_density", 2.0 * 7.0 * PI * 0.01 / 12.0)],
    );
}

#[test]
fn copies_count_once_and_must_agree() {
    let once = homogenised(square("", ""));
    let every_copy = homogenised(square("", "cd.nodes = ['c', 'd']\nbc.nodes = ['b', 'c']"));
    assert_same_stiffness(&every_copy, &once, 1e-14);
    let rounded =
        homogenised(square("", "cd.nodes = ['c', 'd']").replace("c = [1, 1]", "c = [1.0003, 1]"));
    assert_same_stiffness(&rounded, &once, 1e-3);
    assert_results(
        &every_copy,
        &[("nodes", 1.0), ("struts", 3.0), ("relative_density", at(&once, "relative_density"))],
    );
    for (keys, copy, words) in [
        ("", "cd = { nodes = ['c', 'd'], A = 0.02 }", "element ab and element cd"),
        ("", "cd = { nodes = ['c', 'd'], I = 1.01e-5 }", "differ in stiffness"),
        ("", "cd = { nodes = ['c', 'd'], E = 500, A = 0.02, I = 2e-5 }", "differ in area"),
        ("", "cd = { nodes = ['c', 'd'], release = { i = ['rz'] } }", "differ in stiffness"),
        ("hinges = ['a']", "", "node a is a hinge, but its copy, node b, is not"),
    ] {
        for command in ["homogenise -", "generate -"] {
            let run = gusset(command, square(keys, copy));
            assert!(run.status == 1 && run.err.contains(words) && run.out.is_empty(), "{run:?}");
        }
    }
}

#[test]
fn what_a_cell_cannot_use_is_refused_or_warned_of() {
    let with_key = |key: &str| {
        square("", "")
            .replace("ac.nodes = ['a', 'c']", &format!("ac = {{ nodes = ['a', 'c'], {key} }}"))
    };
    let with_cell = |cell: &str| square("", "").replace("cell = [[1, 0], [0, 1]]", cell);
    for (cell, words) in [
        (
            square("constraints = [{ type = 'rigid', nodes = ['a', 'c'] }]", ""),
            "cannot have constraints",
        ),
        (with_key("kind = 'truss', acts = 'tension'"), "element ac: it acts one way only"),
        (with_key("inextensible = true"), "element ac: it is inextensible"),
        (with_key("foundation = { y = 1 }"), "element ac: the ground holds it"),
        (with_key("E = 'stiff'").replace("cell =", "symbols = ['stiff']\ncell ="), "symbol"),
        (with_cell(""), "`cell` is missing"),
        (with_cell("cell = [[1, 0], [2, 0]]"), "enclose no area"),
        (with_cell("cell = [1, 1]"), "a vector of 2 components"),
        (with_cell("cell = [[1, 0, 0], [0, 1, 0], [0, 0, 1]]"), "count of coordinates is 2"),
        (with_cell("cell = [[1e-3, 0], [0, 1e-3]]"), "same unit"),
    ] {
        let run = gusset("homogenise - --format json", cell);
        assert!(
            run.status == 1 && run.err.contains(words) && run.json()["errors"].is_array(),
            "{words}: {run:?}"
        );
    }
    let half_edge =
        square("", "bm.nodes = ['b', 'm']").replace("a = [0, 0]", "a = [0, 0], m = [1, 0.5]");
    for (cell, code) in [
        (square("supports.a = 'fixed'", ""), "ignored-in-cell"),
        (square("loads = [{ node = 'a', fx = 1 }]", ""), "ignored-in-cell"),
        (
            square("", "s = { kind = 'spring', nodes = ['a', 'b'], k = 3, dof = 'uy' }"),
            "resists-rotation",
        ),
        (square("", "").replace("c = [1, 1]", "c = [1, 0.99]"), "near-miss"),
        (half_edge, "node-on-member"),
    ] {
        assert!(warning_codes(&homogenised(&cell)).contains(&code), "{code}");
        assert_eq!(gusset("homogenise - --strict", cell).status, 1);
    }
}

#[test]
fn other_commands_keep_the_cell_and_say_that_they_do_not_repeat_it() {
    assert_eq!(warning_codes(&crate::solve(square("supports.a = 'fixed'", ""))), ["not-periodic"]);
    let cell = text_of("examples/cells/honeycomb.toml");
    let converted = gusset("convert - - --format json --strict", &cell).done();
    assert_eq!(homogenised(converted)["stiffness"], homogenised(&cell)["stiffness"]);
    let doubled = gusset("homogenise - --format json --set wall=6mm", &cell).json();
    assert_results(&doubled, &[("relative_density", 2.0 / 3.0_f64.sqrt() * 0.1 / 6.0)]);
    assert!(gusset("schema", "").json()["properties"]["cell"].is_object());
}

#[test]
fn the_figure_has_a_curve_for_each_plane_and_keeps_text_as_text() {
    let folder = Folder::new().with("cell.toml", square("title = '<b>&'", ""));
    folder.run("homogenise cell.toml -o plane.svg").done();
    let curves = |figure: &str| figure.matches("fill-opacity=\"0.12\"").count();
    let (plane, space) = (
        folder.read("plane.svg"),
        folder.run("homogenise bcc --set kind=truss --format svg").done(),
    );
    assert!(curves(&plane) == 1 && !plane.contains("<b>"), "{plane}");
    assert!(curves(&space) == 4 && space.contains("mechanism") && !space.contains("NaN"));
    assert_eq!(folder.run("homogenise cell.toml -o cell.png").status, 2);
}
