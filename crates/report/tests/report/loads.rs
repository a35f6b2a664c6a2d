//! Loads, reactions, axes and dimensions as they are drawn.

use gusset_report::{PlotOptions, Show};

use crate::{beam, drawn, labels, model, place, plotted, written};

/// The corners of each block of distributed load.
fn blocks(svg: &str) -> Vec<Vec<[f64; 2]>> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let tinted =
        document.descendants().filter(|node| node.attribute("fill-opacity") == Some("0.08"));
    let corner = |text: &str| {
        let (x, y) = text.split_once(' ').unwrap();
        [x.parse().unwrap(), y.parse().unwrap()]
    };
    let corners = |data: &str| data.trim_matches(['M', 'Z']).split('L').map(corner).collect();
    tinted.map(|node| corners(node.attribute("d").unwrap())).collect()
}

#[test]
fn partial_loads_stand_on_their_member_as_deep_as_they_are_intense() {
    let svg = drawn(&beam(
        "{ element = 'm', type = 'distributed', fy = -3.2, to = 2 },
         { element = 'm', type = 'distributed', fy = -1.4, from = 2 }",
    ));
    let [heavy, light] = &blocks(&svg)[..] else { panic!("{svg}") };
    assert_eq!(heavy[0][1], light[0][1]);
    let depth = |block: &[[f64; 2]]| block[0][1] - block[1][1];
    assert!((depth(heavy) / depth(light) - 3.2 / 1.4).abs() < 0.02);
}

#[test]
fn the_loads_of_a_combination_are_summed_on_each_member() {
    // The rafter rises 3 in 4, so 5 per projected length is 4 per length.
    let rafter = model(
        "nodes = { a = [0, 0], b = [4, 3] }
        elements.m = { kind = 'frame', nodes = ['a', 'b'], E = 1, A = 1, I = 1 }
        supports.a = 'fixed'
        combinations.all = { dead = 2, snow = 1 }
        loads = [
            { case = 'dead', element = 'm', type = 'distributed', fy = -3 },
            { case = 'snow', element = 'm', type = 'distributed', fy = -5, axes = 'projected' },
            { case = 'dead', element = 'm', type = 'point', at = 1, fy = -7 },
            { case = 'snow', element = 'm', type = 'point', at = 1, fy = -9 },
        ]",
    );
    let mut options = PlotOptions::default();
    options.case = Some("all".into());
    let svg = written(|out| gusset_report::plot_model(&rafter, &options, out));
    assert_eq!(blocks(&svg).len(), 1);
    place(&svg, "10");
    place(&svg, "23");
    // A local load that is reversed by the member's direction cancels a global one.
    let reversed = model(
        "nodes = { a = [0, 0], b = [8, 0] }
        elements.m = { kind = 'frame', nodes = ['b', 'a'], E = 1, A = 1, I = 1 }
        supports.a = 'fixed'
        loads = [
            { element = 'm', type = 'distributed', fy = -7 },
            { element = 'm', type = 'distributed', fy = -2, axes = 'local' },
        ]",
    );
    place(&drawn(&reversed), "5");
}

#[test]
fn reactions_point_the_way_that_they_act() {
    // By moments: 30 at a and 10 at b, upward.
    let svg = plotted(
        &beam("{ element = 'm', type = 'point', at = 2, fy = -40 }"),
        Show::Reactions,
        &PlotOptions::default(),
    );
    let (at_a, at_b) = (place(&svg, "30"), place(&svg, "10"));
    assert!(at_a[0] < at_b[0] && at_a[1] > 30.0, "an upward arrow has its label below the beam");
    let svg = plotted(
        &beam("{ element = 'm', type = 'point', at = 2, fy = 40 }"),
        Show::Reactions,
        &PlotOptions::default(),
    );
    assert!(place(&svg, "30")[1] < -30.0);
}

#[test]
fn a_truss_under_its_own_weight_has_one_label_on_each_bar() {
    let truss = model(
        "defaults = { kind = 'truss', E = 1e6, A = 1, density = 2 }
        nodes = { a = [0, 0], b = [8, 0], c = [4, 3] }
        elements = { ab.nodes = ['a', 'b'], ac.nodes = ['a', 'c'], bc.nodes = ['b', 'c'] }
        supports = { a = 'pinned', b = 'roller' }
        loads = [{ type = 'gravity', acceleration = [0, -1] }]",
    );
    let svg = plotted(&truss, Show::Axial, &PlotOptions::default());
    let mut forces: Vec<String> = labels(&svg).into_iter().map(|it| it.0).collect();
    forces.retain(|text| text.starts_with(char::is_numeric));
    forces.sort();
    // 10 at the apex gives 25/3 in a rafter, and half of its own 6 along it adds 3 at the foot.
    assert_eq!(forces, ["11.33 (C)", "11.33 (C)", "6.667 (T)"]);
    assert!(!svg.contains("fill-opacity=\"0.18\""), "it has a diagram");
}

#[test]
fn the_model_has_its_dimensions() {
    let frame = model(
        "defaults = { kind = 'frame', E = 1, A = 1, I = 1 }
        nodes = { a = [0, 0], b = [0, 3.5], c = [4.25, 3.5], d = [7, 3.5] }
        elements = { ab.nodes = ['a', 'b'], bc.nodes = ['b', 'c'], cd.nodes = ['c', 'd'] }
        supports.a = 'fixed'",
    );
    let svg = drawn(&frame);
    let [first, second, overall, height] = ["4.25", "2.75", "7", "3.5"].map(|it| place(&svg, it));
    assert!(first[0] < second[0] && first[1] == second[1] && overall[1] > first[1]);
    assert!(height[0] > second[0]);
}

#[test]
fn a_section_is_drawn_as_it_is_rolled() {
    // The size on the page of the web, which is the middle stroke of an I.
    let web = |roll: f64| {
        let beam = model(&format!(
            "nodes = {{ a = [0, 0, 0], b = [6, 0, 0] }}
            supports.a = 'fixed'
            [elements.m]
            kind = 'frame'\nnodes = ['a', 'b']\nE = 1\nG = 1\nroll = {roll}
            shape = 'I'\nh = 0.4\nb = 0.2\ntw = 0.01\ntf = 0.02"
        ));
        let mut options = PlotOptions::default();
        options.view = Some([80.0, 0.0]);
        let svg = written(|out| gusset_report::plot_axes(&beam, &options, out));
        let path = svg.lines().find(|line| line.starts_with("<path stroke=\"#1a1a1a\"")).unwrap();
        let ends: Vec<f64> = path
            .split('M')
            .nth(2)
            .unwrap()
            .split([' ', 'L'])
            .map(|it| it.parse().unwrap())
            .collect();
        [(ends[2] - ends[0]).abs(), (ends[3] - ends[1]).abs()]
    };
    let ([across, up], [rolled_across, rolled_up]) = (web(0.0), web(90.0));
    assert!(across == 0.0 && up > 5.0 && rolled_up == 0.0 && rolled_across > 5.0);
}
