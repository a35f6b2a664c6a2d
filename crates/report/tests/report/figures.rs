use gusset_report::{PlotOptions, Show};

use crate::{EVERYTHING, IN_SPACE, beam, drawn, labels, model, place, plotted};

const UNIFORM: &str = "{ element = 'm', type = 'distributed', fy = -3 }";

#[test]
fn moments_lie_on_the_tension_side_unless_flipped() {
    let (model, mut options) = (beam(UNIFORM), PlotOptions::default());
    // The beam lies along y = 0, and y runs down the page. wL²/8 = 24.
    assert!(place(&plotted(&model, Show::Moment, &options), "24 at 4")[1] > 30.0);
    options.flip = true;
    assert!(place(&plotted(&model, Show::Moment, &options), "24 at 4")[1] < -30.0);
}

#[test]
fn both_sides_of_a_jump_are_labelled() {
    // A couple of 16 at a quarter of the span: M rises to 16/4 and drops by 16.
    let model = beam("{ element = 'm', type = 'point', at = 2, mz = 16 }");
    let svg = plotted(&model, Show::Moment, &PlotOptions::default());
    let (before, after) = (place(&svg, "4"), place(&svg, "−12"));
    assert!(before[1] > 0.0 && after[1] < 0.0 && (before[0] - after[0]).abs() < 40.0);
}

#[test]
fn the_deflected_shape_is_the_true_curve() {
    let mut options = PlotOptions::default();
    options.scale = Some(10.0);
    // 5wL⁴/384EI = 0.08 at mid-span, although neither node moves.
    let svg = plotted(&beam(UNIFORM), Show::Deformed, &options);
    place(&svg, "0.08");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let curve = document.descendants().find(|node| node.attribute("stroke") == Some("#0072b2"));
    let points = curve.unwrap().attribute("d").unwrap()[1..].split('L').map(|point| {
        let (x, y) = point.split_once(' ').unwrap();
        (x.parse::<f64>().unwrap(), y.parse::<f64>().unwrap())
    });
    let span = points.clone().next_back().unwrap().0;
    assert!(points.clone().count() > 20);
    for (x, y) in points {
        let t = x / span;
        let sag = 3.0 * 8f64.powi(4) / (24.0 * 2000.0) * (t - 2.0 * t.powi(3) + t.powi(4));
        assert!((y - 10.0 * sag * span / 8.0).abs() < 0.2, "{y} at {x}");
    }
}

#[test]
fn round_off_is_not_magnified_into_a_diagram() {
    let model = beam("{ element = 'm', type = 'thermal', dT = 37, dT_dy = 11 }");
    place(&plotted(&model, Show::Moment, &PlotOptions::default()), "It is zero in every element");
}

#[test]
fn bars_are_labelled_with_their_sense() {
    let model = model(
        "defaults = { kind = 'truss', E = 1, A = 1 }
        units = { length = 'm', force = 'kN' }
        nodes = { a = [0, 0], b = [0, 3], c = [4, 0] }
        elements = { strut = { nodes = ['a', 'c'] }, tie = { nodes = ['b', 'c'] } }
        supports = { a = 'pinned', b = 'pinned' }
        loads = [{ node = 'c', fy = -30 }]",
    );
    let svg = plotted(&model, Show::Axial, &PlotOptions::default());
    assert!(svg.contains("#0072b2\">50 (T)<") && svg.contains("#d55e00\">40 (C)<"), "{svg}");
    place(&drawn(&model), "30 kN");
}

#[test]
fn an_envelope_shows_both_bounds() {
    let model = model(
        "nodes = { a = [0], b = [8] }
        elements.m = { kind = 'beam', nodes = ['a', 'b'], E = 1, I = 1 }
        supports = { a = 'pinned', b = 'roller' }
        loads = [{ element = 'm', type = 'distributed', fy = -3 }]
        combinations = { down = { default = 2 }, less = { default = 1 }, up = { default = -0.5 } }",
    );
    let mut options = PlotOptions::default();
    options.envelope = true;
    let svg = plotted(&model, Show::Moment, &options);
    assert!(place(&svg, "48 at 4")[1] > 0.0 && place(&svg, "−12 at 4")[1] < 0.0);
    assert!(labels(&svg).iter().all(|label| label.0 != "24 at 4"));
}

#[test]
fn labels_do_not_collide_or_leave_the_figure() {
    for model in [EVERYTHING, IN_SPACE].map(model) {
        let shows = [Show::Deformed, Show::Axial, Show::Shear, Show::Moment];
        let figures = shows.map(|show| plotted(&model, show, &PlotOptions::default()));
        for svg in figures.into_iter().chain([drawn(&model)]) {
            assert!(!svg.contains("NaN") && !svg.contains("left out"));
            let document = roxmltree::Document::parse(&svg).unwrap();
            let boxes =
                document.descendants().filter(|node| node.has_tag_name("rect")).map(|node| {
                    let [x, y, width, height] = ["x", "y", "width", "height"]
                        .map(|key| node.attribute(key).unwrap().parse::<f64>().unwrap());
                    [x, y, x + width, y + height]
                });
            let boxes: Vec<[f64; 4]> = boxes.collect();
            let (paper, boxes) = boxes.split_first().unwrap();
            assert!(boxes.len() > model.nodes().len());
            for (at, a) in boxes.iter().enumerate() {
                assert!(paper[0] < a[0] && paper[1] < a[1] && a[2] < paper[2] && a[3] < paper[3]);
                let is_clear =
                    |b: &[f64; 4]| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1];
                assert!(boxes[..at].iter().all(is_clear), "{a:?}");
            }
        }
    }
}

#[test]
fn users_words_stay_text_even_where_all_nodes_coincide() {
    let model = model(
        r#"title = "</title><script>&\u0000\uffff"
        nodes = { "<a>" = [0, 0], "]]>&amp;" = [0, 0] }
        elements."\"'" = { kind = "spring", nodes = ["<a>", "]]>&amp;"], dof = "uy", k = 1 }"#,
    );
    let svg = drawn(&model);
    assert!(!svg.contains("<script") && !svg.contains("NaN"));
    for id in ["<a>", "]]>&amp;", "\"'"] {
        place(&svg, id);
    }
}
