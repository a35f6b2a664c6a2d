//! Blocks of unit cells have the right struts, faces and sizes, and test as their lattice does.

use std::f64::consts::PI;

use serde_json::Value as Json;

use crate::homogenisation::{assert_same_stiffness, homogenised, irregular_cell, square};
use crate::{assert_results, at, gusset, solve, text_of, warning_codes};

#[track_caller]
fn generated(arguments: &str, cell: &str) -> Json {
    serde_json::from_str(&gusset(&format!("generate {arguments} --format json"), cell).done())
        .unwrap()
}

fn count(model: &Json, part: &str) -> usize {
    model[part].as_object().unwrap().len()
}

#[test]
fn each_built_in_cell_tiles_as_its_own_file_does() {
    // In a block of 2 × 1 × 1 cells, or 2 × 1.
    let rows = [
        ("octet", 23, 68, 8),
        ("bcc", 14, 16, 6),
        ("kelvin", 44, 68, 8),
        ("cubic", 12, 20, 6),
        ("fcc", 23, 44, 8),
        ("diamond", 27, 32, 6),
        ("honeycomb", 12, 13, 2),
        ("triangular", 8, 13, 3),
        ("kagome", 19, 28, 5),
    ];
    for (name, nodes, struts, on_top) in rows {
        let is_plane = ["honeycomb", "triangular", "kagome"].contains(&name);
        let (cells, top) = if is_plane { ("2,1", "y_max") } else { ("2,1,1", "z_max") };
        let file = gusset(&format!("generate {name} --unit-cell"), "").done();
        for source in [name, "-"] {
            let block = generated(&format!("{source} --cells {cells} --faces"), &file);
            assert_eq!(
                [count(&block, "nodes"), count(&block, "elements")],
                [nodes, struts],
                "{name}"
            );
            assert_eq!(block["groups"][top]["nodes"].as_array().unwrap().len(), on_top, "{name}");
            assert_eq!(count(&block, "groups"), if is_plane { 4 } else { 6 });
            assert_eq!(warning_codes(&solve(block.to_string())), [""; 0], "{name}");
        }
    }
}

/// Benchmarks and scripts rely on these bytes. The figures are their FNV-1a hashes.
#[test]
fn the_first_three_lattices_keep_their_bytes() {
    for (arguments, hash) in [
        ("octet --cells 2,1,3", 0x2839ba15ac84eaac_u64),
        ("bcc --cells 2 --jitter 0.1 --shuffle --cases 2 --seed 4", 0x37dfc77ee3ee200b_u64),
        ("kelvin --cells 2 --set E=70GPa --set d=20mm --format json", 0xe748c85df2464366_u64),
    ] {
        let text = gusset(&format!("generate {arguments}"), "").done();
        let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        assert_eq!(text.bytes().fold(0xcbf2_9ce4_8422_2325, step), hash, "{arguments}");
    }
}

#[test]
fn face_groups_leave_the_first_three_lattices_as_they_were() {
    for name in ["octet", "bcc", "kelvin"] {
        let [plain, with_faces] =
            ["", " --faces"].map(|flag| generated(&format!("{name} --cells 2,1,2{flag}"), ""));
        assert!(plain.get("groups").is_none());
        let work = at(&solve(plain.to_string()), "solver.work.default");
        assert_results(&solve(with_faces.to_string()), &[("solver.work.default", work)]);
    }
}

#[test]
fn a_block_keeps_every_property_of_its_cell() {
    let cell = "units = { length = 'mm', force = 'N' }\nparameters = { a = '1 cm', twist = '20 deg' }
        cell = [['a', 0, 0], [0, 'a', 0], [0, 0, 'a']]\njoin = true\nhinges = ['o']
        materials.resin = { E = '2 GPa', nu = 0.4 }
        sections = { flat = { shape = 'rectangle', b = 'a/10', h = '0.5 mm' }, round = { shape = 'circle', d = 1 } }
        defaults = { kind = 'frame', material = 'resin', section = 'round' }
        nodes = { 1 = [0, 0, 0], 2 = ['a', 0, 0], 3 = [0, 'a', 0], 4 = [0, 0, 'a'], o = [5, 0, 0] }
        groups.upright = { x = 0, y = 0 }
        assign = [{ group = 'upright', section = 'flat', roll = '2*twist' }]
        [elements]\nx.nodes = [1, 2]\nz.nodes = [1, 4]
        y = { nodes = [1, 3], d = [1, 'a/5'], end_springs = { i = { rz = '0.1 N*m/rad' } } }";
    let original = homogenised(cell);
    let mut block = generated("- --cells 2 --bare --shuffle --strict", cell);
    assert!(
        block.get("cell").is_none()
            && block.get("supports").is_none()
            && count(&block, "elements") == 54
    );
    block["cell"] = serde_json::json!([[20, 0, 0], [0, 20, 0], [0, 0, 20]]);
    for again in [homogenised(block), homogenised(gusset("generate - --unit-cell", cell).done())] {
        assert_same_stiffness(&again, &original, 1e-12);
        for key in ["G.xy", "G.yz", "G.xz", "relative_density"] {
            assert_results(&again, &[(key, at(&original, key))]);
        }
    }
}

#[test]
fn sizes_and_units_take_effect() {
    let material = |arguments: &str, cell: &str| {
        gusset(&format!("homogenise {arguments} --format json"), cell).json()
    };
    let density = 6.0 * 2.0_f64.sqrt() * PI * 0.01 / 2.0;
    for (sizes, modulus) in [
        ("--units mm,N --cell-size 5 --diameter 0.5", 2e5),
        ("--cell-size 5mm --diameter 0.05cm", 2e11),
        ("--units mm,kN --cell-size 1in --diameter 2.54 --set E=70GPa", 70.0),
    ] {
        let octet = material(&format!("octet {sizes}"), "");
        assert_results(&octet, &[("relative_density", density), ("E.x", modulus * density / 9.0)]);
    }
    // The standard section grows with the cell.
    for name in ["diamond", "honeycomb"] {
        assert_same_stiffness(
            &material(&format!("{name} --cell-size 7"), ""),
            &material(name, ""),
            1e-12,
        );
    }

    let foil = material("honeycomb --cell-size 5mm --relative-density 0.1 --strict", "");
    let slenderness = 0.1 * 3.0_f64.sqrt() / 2.0;
    let modulus =
        2e11 * 4.0 / 3.0_f64.sqrt() * slenderness.powi(3) / (1.0 + 3.0 * slenderness.powi(2));
    assert_results(&foil, &[("relative_density", 0.1), ("E.x", modulus)]);

    let bccz = text_of("examples/cells/bccz.toml");
    let round = material("- --cell-size 1cm --diameter 1", &bccz);
    assert_results(&round, &[("relative_density", PI / 400.0 * (1.0 + 48.0_f64.sqrt()))]);
    let lighter = generated("- --unit-cell --relative-density 0.02", &bccz);
    assert_results(&homogenised(&lighter), &[("relative_density", 0.02)]);
    assert_results(&lighter, &[("sections.post.d", 0.8 * at(&lighter, "sections.diagonal.d"))]);
    // Walls keep their depth, so their second moment goes with the cube of the density.
    let walls = generated(
        &format!("- --unit-cell --relative-density {}", 0.02 * (2.0 + 2.0_f64.sqrt())),
        &square("", ""),
    );
    assert_results(&walls, &[("defaults.A", 0.02), ("defaults.I", 8e-5)]);

    let hanging = solve(generated("cubic --cells 1 --units mm,N --cell-size 10 --set density=1000kg/m^3 --set A=1 --self-weight", "").to_string());
    let unloaded = solve(generated("cubic --cells 1 --units mm,N --cell-size 10", "").to_string());
    let weight = 120e-9 * 1000.0 * 9.80665;
    assert_results(
        &hanging,
        &[("equilibrium.loads.fz", at(&unloaded, "equilibrium.loads.fz") - weight)],
    );
}

#[test]
fn the_reaction_on_a_face_gives_a_specimens_modulus() {
    // Twelve columns of EA = 2e8, which the beams between them do not hinder.
    let block = generated("cubic --cells 2,5,3 --strain -0.001 --along y", "");
    assert_eq!(
        block["title"],
        "cubic 2 x 5 x 3, strain -0.001, area 6, height 5: E = fy of y_max / -0.006"
    );
    let results = solve(block.to_string());
    assert_results(
        &results,
        &[("groups.y_max.reactions.fy", -12.0 * 2e5), ("groups.y_min.reactions.fy", 12.0 * 2e5)],
    );
    // The anchors against sliding and spinning carry nothing, even where strain and shear are coupled.
    let results =
        solve(generated("- --cells 3 --strain 0.001", &irregular_cell().to_string()).to_string());
    let force = at(&results, "groups.z_max.reactions.fz");
    for reaction in results["cases"]["default"]["reactions"].as_object().unwrap().values() {
        assert!(
            ["fx", "fy"]
                .iter()
                .all(|key| reaction[key].as_f64().unwrap_or(0.0).abs() < 1e-8 * force)
        );
    }
}

/// The faces are a part 1/n of a specimen, so its error halves as it doubles, and 2·E(2n) − E(n) is
/// much nearer than either.
#[test]
fn a_growing_specimen_approaches_the_homogenised_modulus() {
    let oblique = "cell = [[1, 0], [0.3, 0.8]]\ndefaults = { kind = 'frame', E = 1, A = 0.1, I = 1e-4 }
        nodes = { a = [0.1, 0.2], b = [1.1, 0.2], c = [0.4, 1] }
        elements = { 1.nodes = ['a', 'b'], 2.nodes = ['a', 'c'], 3 = { nodes = ['b', 'c'], A = 0.2 } }";
    let honeycomb = text_of("examples/cells/honeycomb.toml");
    for (arguments, cell) in [
        ("octet --specimens 3,6", ""),
        ("honeycomb --specimens 6,12 --along x", ""),
        ("- --specimens 10,20", &honeycomb),
        ("- --specimens 10,20", oblique),
    ] {
        let results = gusset(&format!("homogenise {arguments} --format json"), cell).json();
        let [small, large] =
            [0, 1].map(|size| at(&results, &format!("specimens.{size}.ratio")) - 1.0);
        assert!(
            large.abs() < 0.6 * small.abs() && (2.0 * large - small).abs() < 0.03,
            "{arguments}: {small}, {large}"
        );
    }
    let hinged = gusset("homogenise cubic --set kind=truss --specimens 2 --format json", "").json();
    assert!(hinged["specimens"][0]["E"].is_null() && hinged["specimens"][0]["area"] == 4.0);
}

#[test]
fn options_that_cannot_be_met_are_refused() {
    let bccz = text_of("examples/cells/bccz.toml");
    let rolled = bccz.replace("section = \"post\"", "section = \"IPE100\"");
    for (arguments, cell, words) in [
        ("octt", "", "did you mean `octet`"),
        ("pratt --strain 0.01", "", "not a lattice"),
        ("roof --cell-size 2", "", "not a lattice"),
        ("kagome --cells 2,2,2", "", "one for each"),
        ("kagome --strain 0.01 --along z", "", "no such axis"),
        ("fcc --strain 0", "", "not zero"),
        ("fcc --strain 0.01 --turn", "", "cannot be turned"),
        ("fcc --bare --cases 2", "", "more cases"),
        ("fcc --unit-cell --jitter 0.1", "", "cannot be jittered"),
        ("fcc --relative-density 10", "", "between 0 and 1"),
        ("fcc --diameter 0.1 --set A=1", "", "`A` cannot be set"),
        ("fcc --cell-size 0", "", "greater than zero"),
        ("fcc --cell-size 3kN", "", "the cell size"),
        ("fcc --units N,mm", "", "length"),
        ("triangular --cells 1 --strain 0.01 --along x", "", "both grips"),
        ("- --units m,N", &bccz, "keeps its units"),
        ("- --scatter 2", &bccz, "only a built-in"),
        ("- --cells 100000", &bccz, "over the limit"),
        ("- --relative-density 0.1", &rolled, "catalogue"),
    ] {
        let run = gusset(&format!("generate {arguments}"), cell);
        assert!(
            run.status == 2 && run.err.contains(words) && run.out.is_empty(),
            "{arguments}: {run:?}"
        );
    }
}
