//! Standard sections and materials, by name.

use serde_json::Value as Json;

use crate::{Folder, assert_results, at, gusset, refusal, solve, warning_codes};

const METRIC: &str = "units = { length = 'm', force = 'kN' }";
const US: &str = "units = { length = 'in', force = 'kip' }";

/// A cantilever in space, along x with y up, so that its local axes are the global ones.
fn cantilever(head: &str, keys: &str, length: f64, load: &str) -> String {
    format!(
        "{head}
        up = 'y'
        nodes = {{ A = [0, 0, 0], B = [{length}, 0, 0] }}
        elements.AB = {{ kind = 'frame', nodes = ['A', 'B'], {keys} }}
        supports.A = 'fixed'
        loads = [{{ {load} }}]"
    )
}

fn of_steel(section: &str, load: &str) -> String {
    let keys = format!("section = '{section}', material = 'S355'");
    cantilever(METRIC, &keys, 4.0, &format!("node = 'B', {load}"))
}

fn listed(command: &str, prefix: &str) -> Vec<Json> {
    let arguments = format!("{command} --format json {prefix}");
    gusset(arguments.trim_end(), "").json()[command].as_array().unwrap().clone()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, fraction: f64) {
    assert!((found / expected - 1.0).abs() <= fraction, "{found} is not {expected}");
}

#[track_caller]
fn assert_refused(model: &str, code: &str, hint: &str) {
    let error = refusal(model, 1);
    assert!(error["code"] == code && error["message"].as_str().unwrap().contains(hint), "{error}");
}

fn extreme(results: &Json, name: &str, side: &str) -> f64 {
    at(results, &format!("elements.AB.extremes.{name}.{side}"))
}

#[test]
fn a_w_shape_has_its_published_stiffness_in_any_units() {
    // A = 7.65 in², Ix = 204 in⁴, Iy = 17.3 in⁴ and J = 0.300 in⁴.
    let load = "node = 'B', fx = '1 kip', fy = '-1 kip', fz = '0.1 kip', mx = '1 kip*in'";
    for (units, inch) in [(US, 1.0), (METRIC, 0.0254)] {
        let keys = "section = 'W12x26', material = 'A992'";
        let results = solve(cantilever(units, keys, 120.0 * inch, load));
        let tip = |inertia: f64| inch * 120.0_f64.powi(3) / (3.0 * 29000.0 * inertia);
        let expected = [
            ("displacements.B.ux", inch * 120.0 / (29000.0 * 7.65)),
            ("displacements.B.uy", -tip(204.0)),
            ("displacements.B.uz", 0.1 * tip(17.3)),
            ("displacements.B.rx", 120.0 / (11200.0 * 0.3)),
        ];
        assert_results(&results, &expected);
        assert!(warning_codes(&results).is_empty());
    }
}

#[test]
fn european_sections_match_the_mills_tables() {
    // A in cm², then Iz, Iy and J in cm⁴.
    for (name, published) in [
        ("IPE400", [84.5, 23130.0, 1318.0, 51.3]),
        ("IPE80", [7.64, 80.1, 8.49, 0.67]),
        ("HEA200", [53.8, 3690.0, 1340.0, 21.0]),
        ("HEB300", [149.0, 25200.0, 8560.0, 189.0]),
        ("HEM1000", [444.0, 722000.0, 18500.0, 1710.0]),
        ("UB457x191x67", [85.5, 29400.0, 1450.0, 37.0]),
        ("UC254x254x73", [93.1, 11400.0, 3910.0, 57.6]),
        ("UPN200", [32.2, 1910.0, 148.0, 11.9]),
        ("UPN400", [91.5, 20400.0, 846.0, 81.6]),
        ("L100x100x10", [19.2, 177.0, 177.0, 6.97]),
        ("L150x90x10", [23.2, 533.0, 146.0, 8.3]),
        ("CHS168.3x8", [40.3, 1300.0, 1300.0, 2600.0]),
        ("SHS100x100x5", [18.7, 279.0, 279.0, 439.0]),
        ("RHS200x100x8", [44.8, 2230.0, 739.0, 1800.0]),
        ("CFSHS100x100x5", [18.4, 271.0, 271.0, 441.0]),
        ("CFSHS300x300x12", [132.0, 17800.0, 17800.0, 29500.0]),
        ("CFRHS200x100x8", [43.2, 2090.0, 705.0, 1810.0]),
    ] {
        let section = &listed("sections", name)[0];
        assert_eq!((&section["name"], &section["units"]["J"]), (&name.into(), &"cm^4".into()));
        for (key, value) in ["A", "Iz", "Iy", "J"].into_iter().zip(published) {
            assert_near(
                section[key].as_f64().unwrap(),
                value,
                if key == "J" { 0.03 } else { 0.01 },
            );
        }
    }
}

#[test]
fn stresses_follow_the_published_moduli() {
    // Wel is 1156 cm³ and 146.4 cm³, and half the plastic modulus, 1307 cm³, is Q.
    let results = solve(of_steel("IPE400", "fy = -10, fz = 1"));
    assert_near(extreme(&results, "sigma", "max"), 40.0 / 1156e-6 + 4.0 / 146.4e-6, 1e-3);
    let tau = extreme(&results, "tau", "max").max(-extreme(&results, "tau", "min"));
    assert_near(tau, 10.0 * 653.5e-6 / (23130e-8 * 8.6e-3), 1e-3);

    // The toes of a UPN200, with Wel = 27 cm³, point along +z.
    let results = solve(of_steel("UPN200", "fz = 1"));
    assert_near(extreme(&results, "sigma", "min"), -4.0 / 27e-6, 5e-3);

    // The stem of a WT6x13, with Sx = 2.40 in³, hangs down.
    let keys = "section = 'WT6x13', material = 'A992'";
    let results = solve(cantilever(US, keys, 60.0, "node = 'B', fy = -1"));
    assert_near(extreme(&results, "sigma", "min"), -60.0 / 2.40, 0.025);
}

#[test]
fn an_angle_bends_about_its_principal_axes() {
    // An L100x100x10 has Iu = 280 cm⁴ and Iv = 73.0 cm⁴, at 45° to its legs.
    let results = solve(of_steel("L100x10", "fy = -1"));
    let [strong, weak] = [280e-8, 73e-8].map(|inertia| 64.0 / (3.0 * 210e6 * inertia) / 2.0);
    assert_near(at(&results, "displacements.B.uy"), -(weak + strong), 0.01);
    assert_near(at(&results, "displacements.B.uz"), -(weak - strong), 0.01);
    assert!(results["cases"]["default"]["elements"]["AB"]["extremes"].get("tau").is_none());

    // It agrees with the same angle without fillets, in its stresses too.
    let keys = "shape = 'angle', h = '6 in', b = '4 in', t = '0.5 in', material = 'S355'";
    let sharp = solve(cantilever(METRIC, keys, 4.0, "node = 'B', fy = -1"));
    let rolled = solve(of_steel("L6x4x1/2", "fy = -1"));
    for path in
        ["displacements.B.uz", "elements.AB.extremes.sigma.max", "elements.AB.extremes.sigma.min"]
    {
        assert_near(at(&rolled, path), at(&sharp, path), 0.02);
    }
}

#[test]
fn an_angle_in_the_plane_warns_that_it_is_held_sideways() {
    for (keys, expected) in [("", &["held-sideways"][..]), (", Iyz = 0", &[])] {
        let results = solve(format!(
            "{METRIC}
            nodes = {{ A = [0], B = [2] }}
            elements.AB = {{ kind = 'beam', nodes = ['A', 'B'], section = 'L100x10', material = 'S355'{keys} }}
            supports.A = 'fixed'
            loads = [{{ node = 'B', fy = -1 }}]"
        ));
        assert_eq!(warning_codes(&results), expected);
        assert_near(at(&results, "displacements.B.uy"), -8.0 / (3.0 * 210e6 * 177e-8), 0.005);
    }
}

#[test]
fn names_take_any_case_and_spacing() {
    for spellings in [
        &["IPE400", "ipe 400", " IPE-400 "][..],
        &["W12x26", "W12×26", "w 12 X 26"],
        &["HEA200", "HE 200 A", "he200a"],
        &["UB457x191x67", "457 x 191 x 67 UB"],
        &["SHS100x100x5", "SHS 100x5.0"],
        &["HSS6.000x0.250", "hss 6 x .25"],
    ] {
        let cases = |name: &str| solve(of_steel(name, "fy = -1"))["cases"].clone();
        spellings[1..].iter().for_each(|name| assert_eq!(cases(name), cases(spellings[0])));
    }
}

#[test]
fn they_can_be_named_in_defaults_assignments_and_tables() {
    let model = format!(
        "{METRIC}
        defaults = {{ kind = 'beam', section = 'ipe 400', material = 's355' }}
        nodes = {{ 0 = [0], 1 = [4], 2 = [10], 3 = [14], 4 = [20], 5 = [24] }}
        elements = 'members.csv'
        groups.last.elements = ['c']
        assign = [{{ group = 'all', I = 1 }}, {{ group = 'all', section = 'IPE 400' }}, {{ group = 'last', section = 'HEB200' }}]
        supports = {{ 0 = 'fixed', 2 = 'fixed', 4 = 'fixed' }}
        loads = [{{ node = 1, fy = -1 }}, {{ node = 3, fy = -1 }}, {{ node = 5, fy = -1 }}]"
    );
    let members = "id,i,j,section,material\na,0,1,,\nb,2,3,IPE 200,c 30/37\nc,4,5,,\n";
    let folder = Folder::new().with("m.toml", model).with("members.csv", members);
    let results = folder.run("solve m.toml --format json").json();
    for (node, rigidity) in [(1, 210e6 * 23130e-8), (3, 33e6 * 1943e-8), (5, 210e6 * 5696e-8)] {
        assert_results(&results, &[(&format!("displacements.{node}.uy"), -64.0 / 3.0 / rigidity)]);
    }
}

#[test]
fn a_name_that_the_model_defines_is_its_own() {
    let head = format!(
        "{METRIC}
        sections.IPE400 = {{ A = 0.01, Iz = 2e-4, Iy = 1e-4, J = 1e-6 }}
        materials.C30 = {{ E = 3e7, nu = 0.2 }}"
    );
    let model = |keys| cantilever(&head, keys, 3.0, "node = 'B', fy = -1");
    let results = solve(model("section = 'IPE400', material = 'C30'"));
    assert_results(&results, &[("displacements.B.uy", -9.0 / (3e7 * 2e-4))]);
    assert_refused(&model("section = 'IPE 400.0', material = 'C30'"), "ambiguous-name", "`IPE400`");
    assert_refused(&model("section = 'IPE400', material = 'c30'"), "unknown-material", "`C30`");
}

#[test]
fn nothing_is_guessed() {
    for (section, code, hint) in [
        ("IPE410", "unknown-section", "has `IPE400`, `IPE450`"),
        ("IEP400", "unknown-section", "has `IPE400`"),
        ("W12x27", "unknown-section", "has `W12x26`"),
        ("HE200", "unknown-section", "`HEA200`, `HEB200` and `HEM200`"),
        ("RHS100x200x8", "unknown-section", "`RHS200x100x8`"),
        ("SHS30x30x2", "unknown-section", "`CFSHS30x30x2`"),
        ("L4x4x4", "unknown-section", "`L4x4x3/4`"),
        ("W310x39", "unknown-section", "`sections`"),
        ("C24", "unknown-section", "C24 is a material"),
        ("HSS6x1/4", "ambiguous-name", "HSS6x6x1/4"),
    ] {
        assert_refused(&of_steel(section, "fy = -1"), code, hint);
    }
    for (material, code, hint) in [
        ("C30", "ambiguous-name", "`C30/37` for concrete, or `C30 timber`"),
        ("c 16", "ambiguous-name", "`C16/20`"),
        ("C25", "unknown-material", "`C25/30`"),
        ("S355J2", "unknown-material", "`S355`"),
        ("C10x20", "unknown-material", "C10x20 is a section"),
    ] {
        assert_refused(&of_steel("IPE400", "fy = -1").replace("S355", material), code, hint);
    }
    assert_refused(&of_steel("IPE400", "fy = -1").replace(METRIC, ""), "missing-units", "units =");
}

#[test]
fn keys_beside_them_count_or_are_refused() {
    let model = |head: &str, keys: &str| {
        cantilever(&format!("{METRIC}\n{head}"), keys, 4.0, "node = 'B', fy = -1")
    };
    let cracked = model("", "section = 'IPE400', material = 'C30/37', E = 16e6");
    assert_results(&solve(cracked), &[("displacements.B.uy", -64.0 / (3.0 * 16e6 * 23130e-8))]);
    let own_section = model("defaults.EI = 1", "section = 'IPE400', material = 'S355'");
    assert_results(
        &solve(own_section),
        &[("displacements.B.uy", -64.0 / (3.0 * 210e6 * 23130e-8))],
    );
    for (head, keys, hint) in [
        ("", "section = 'IPE400', material = 'S355', h = 0.5", "`shape`"),
        ("", "section = 'IPE400', material = 'S355', h = [0.5, 0.4]", "`shape`"),
        ("defaults = { material = 'C30/37', E = 16e6 }", "section = 'IPE400'", "assign"),
        ("defaults = { section = 'IPE400', EI = 1e4 }", "material = 'S355'", "assign"),
    ] {
        assert_refused(&model(head, keys), "invalid-value", hint);
    }
}

#[test]
fn materials_weigh_and_expand() {
    let model = |units: &str, material: &str, load: &str| {
        cantilever(units, &format!("section = 'W12x26', material = '{material}'"), 120.0, load)
    };
    let weight = solve(model(US, "A992", "type = 'self_weight'"));
    assert_near(at(&weight, "reactions.A.fy"), 0.026 * 10.0, 2e-3);

    let heat = "type = 'thermal', element = 'AB', dT = 50";
    let in_fahrenheit = US.replace(" }", ", temperature = 'degF' }");
    for (units, material, alpha) in [
        (in_fahrenheit.as_str(), "A992", 6.5e-6),
        (&in_fahrenheit, "S355", 12e-6 / 1.8),
        (METRIC, "A992", 6.5e-6 * 1.8),
    ] {
        let results = solve(model(units, material, heat));
        assert_results(&results, &[("displacements.B.ux", alpha * 50.0 * 120.0)]);
    }
    // In a US model, 50 may well be in °F.
    for material in ["A992", "S355"] {
        assert_refused(&model(US, material, heat), "ambiguous-unit", "temperature");
    }
}

#[test]
fn no_material_or_family_draws_a_warning() {
    let all = listed("sections", "");
    let families = all.chunk_by(|a, b| a["family"] == b["family"]);
    let sections: Vec<&Json> = families.flat_map(|of| [&of[0], &of[of.len() - 1]]).collect();
    let materials = listed("materials", "");
    assert!(materials.len() >= sections.len());
    for (units, length) in
        [("length = 'ft', force = 'kip'", 20), ("length = 'mm', force = 'N'", 6000)]
    {
        let mut model = format!("units = {{ {units} }}\nloads = [{{ type = 'self_weight' }}]\n");
        for (at, (material, section)) in materials.iter().zip(sections.iter().cycle()).enumerate() {
            let (y, material, section) = (at * length, &material["name"], &section["name"]);
            // Short enough for the smallest section not to sag out of linear theory.
            let x = length / 20;
            model += &format!(
                "nodes.a{at} = [0, {y}, 0]\nnodes.b{at} = [{x}, {y}, 0]\nsupports.a{at} = 'fixed'
                elements.{at} = {{ kind = 'frame', nodes = ['a{at}', 'b{at}'], material = {material}, section = {section} }}\n"
            );
        }
        assert_eq!(solve(model)["warnings"], Json::Array(Vec::new()));
    }
}

#[test]
fn formulas_hold_the_published_numbers() {
    let keys = "section = 'W12x26', material = 'A992'";
    let model = cantilever(&format!("{US}\nsymbols = ['P']"), keys, 120.0, "node = 'B', fy = '-P'");
    // 120³ / (3 × 29000 × 204)
    assert_eq!(solve(model)["cases"]["default"]["displacements"]["B"]["uy"], "-48*P/493");
}

#[test]
fn a_prefix_lists_whole_parts_of_names_first() {
    let names = |command, prefix| {
        let names = listed(command, prefix).into_iter().map(|entry| entry["name"].clone());
        names.map(|name| name.as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(names("sections", "w4"), ["W4x13"]);
    assert_eq!(names("sections", "ipe 4"), ["IPE400", "IPE450"]);
    assert_eq!(names("sections", "HE 200"), ["HEA200", "HEB200", "HEM200"]);
    assert_eq!(names("sections", "pipe 4"), ["Pipe4STD", "Pipe4XS", "Pipe4XXS"]);
    assert_eq!(names("materials", "c30"), ["C30/37", "C30 timber"]);
    let run = gusset("sections Z200", "");
    assert!(run.status == 2 && run.err.contains("IPE"), "{run:?}");
}
