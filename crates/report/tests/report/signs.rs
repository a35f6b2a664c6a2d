//! Signs, sides and peaks of axial force, shear and stress.

use gusset_report::{Error, Format, PlotOptions, Show};

use crate::{beam, drawn, explained, labels, model, place, plotted, reported};

#[test]
fn only_a_tension_is_marked_as_one() {
    let spring = |nodes: &str, dof: &str, load: &str| {
        model(&format!(
            "nodes = {{ top = [0, 2], base = [0, 0] }}
            elements.s = {{ kind = 'spring', k = 1000, dof = '{dof}', nodes = {nodes} }}
            supports.base = 'fixed'
            loads = [{{ node = 'top', {load} = -10 }}]"
        ))
    };
    let upward = spring("['base', 'top']", "uy", "fy");
    place(&plotted(&upward, Show::Axial, &PlotOptions::default()), "10 (C)");
    assert!(explained(&upward, Format::Text).contains("axial = -10 (C)\n"));

    // Turned round, the squeezed spring has k·(u_j − u_i) = +10.
    let rows = [
        (spring("['top', 'base']", "uy", "fy"), "10", "axial (signed)"),
        (spring("['base', 'top']", "rz", "mz"), "-10", "axial (moment)"),
    ];
    for (model, value, column) in rows {
        let svg = plotted(&model, Show::Axial, &PlotOptions::default());
        place(&svg, &value.replace('-', "−"));
        assert!(
            ["(T)", "(C)", "#0072b2", "#d55e00"].iter().all(|mark| !svg.contains(mark)),
            "{svg}"
        );
        assert!(explained(&model, Format::Text).contains(&format!("axial = {value}\n")));
        let page = reported(&model);
        assert!(page.contains(column) && !page.contains(r#""name":"axial""#));
    }
}

#[test]
fn a_loaded_bar_shows_its_peak_force() {
    // The top quarter of the hanger carries 100 and its middle nothing. The strut carries −30.
    let model = model(
        "defaults = { kind = 'truss', E = 1e6, A = 2 }
        nodes = { a = [0, 4], b = [0, 0], c = [3, 0] }
        elements = { strut = { nodes = ['b', 'c'] }, hanger = { nodes = ['a', 'b'] } }
        supports = { a = 'pinned', b = ['ux'], c = ['uy'] }
        loads = [{ element = 'hanger', type = 'point', at = 1, fy = -100 }, { node = 'c', fx = -30 }]",
    );
    let rows = [
        (Show::Axial, ["100 (T)", "30 (C)"]),
        (Show::Quantity("stress".into()), ["50", "−15"]),
        (Show::Quantity("sigma".into()), ["50", "−15"]),
    ];
    for (show, texts) in rows {
        let svg = plotted(&model, show, &PlotOptions::default());
        assert!(texts.iter().all(|text| labels(&svg).iter().any(|l| l.0 == *text)), "{svg}");
    }
    let governing = crate::table(&reported(&model), "Governing values");
    let of_members: Vec<_> = governing.iter().filter(|row| row[0].starts_with("Member")).collect();
    let expected = [
        ["Member N", "−30", "strut", "100", "hanger"],
        ["Member sigma", "−15", "strut", "50", "hanger"],
    ];
    assert_eq!(of_members, expected.each_ref());
    assert!(explained(&model, Format::Text).contains("9. Axial force along"));
}

#[test]
fn stresses_are_drawn_where_the_section_gives_them() {
    // wL²/8 = 24 over bh²/6 = 2, and 1.5·V/A = 1.5·12/6.
    let model = model(
        "nodes = { a = [0], b = [8] }
        elements.m = { kind = 'beam', nodes = ['a', 'b'], E = 1, shape = 'rectangle', b = 3, h = 2 }
        supports = { a = 'pinned', b = 'roller' }
        loads = [{ element = 'm', type = 'distributed', fy = -3 }]",
    );
    let options = PlotOptions::default();
    place(&plotted(&model, Show::Quantity("sigma".into()), &options), "−12 to 12");
    place(&plotted(&model, Show::Quantity("tau".into()), &options), "−3 to 3");

    let (shapeless, tau) = (beam(""), Show::Quantity("tau".into()));
    let refusal = gusset_report::plot(&shapeless.solve().unwrap(), &tau, &options, &mut Vec::new());
    assert!(
        matches!(refusal, Err(Error::Refused(cause)) if cause.message().contains("no element"))
    );
}

#[test]
fn reversing_a_member_makes_no_jump_in_shear_or_axial_force() {
    // A cantilever with a load at its tip has V = 10 and N = 5 all along, lying or standing.
    let rows =
        [("[3, 0]", "[6, 0]", "fx = 5, fy = -10", 1), ("[0, 3]", "[0, 6]", "fx = 10, fy = 5", 0)];
    for (b, c, load, across) in rows {
        let model = model(&format!(
            "defaults = {{ kind = 'frame', E = 1e6, A = 1, I = 1 }}
            nodes = {{ a = [0, 0], b = {b}, c = {c} }}
            elements = {{ ab = {{ nodes = ['a', 'b'] }}, cb = {{ nodes = ['c', 'b'] }} }}
            supports.a = 'fixed'
            loads = [{{ node = 'c', {load} }}]"
        ));
        for (show, text) in [(Show::Shear, "10"), (Show::Axial, "5 (T)")] {
            let svg = plotted(&model, show, &PlotOptions::default());
            let places = labels(&svg).into_iter().filter(|label| label.0 == text);
            let sides: Vec<bool> = places.map(|label| label.1[across] < -30.0).collect();
            assert_eq!(sides, [true, true], "{svg}");
        }
        // An arrowhead starts at its tip. These two point at one another.
        let svg = drawn(&model);
        let heads = svg.lines().filter(|line| line.starts_with("<path fill=\"#1a1a1a\""));
        let ways = heads.map(|head| {
            let points = head.split_once("d=\"M").unwrap().1.split(['L', ' ']);
            let points: Vec<f64> = points.take(4).map(|part| part.parse().unwrap()).collect();
            (points[1 - across] - points[3 - across]).signum()
        });
        assert_eq!(ways.collect::<Vec<_>>(), if across == 1 { [1.0, -1.0] } else { [-1.0, 1.0] });
    }
}
