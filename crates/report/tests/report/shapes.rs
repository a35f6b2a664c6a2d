//! Figures and pages of buckling, modes, second order, one-way parts and spectra.

use std::f64::consts::{PI, TAU};
use std::num::NonZeroUsize;

use gusset_core::{Analysis, Model};
use gusset_report::{PlotOptions, ReportOptions, Show};

use crate::{BRACED, drawn, labels, model, place, plotted, reported, written};

/// The runs of points that a figure draws in the colour of a deflected shape.
fn blue_lines(svg: &str) -> Vec<Vec<[f64; 2]>> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let paths = document.descendants().filter(|node| node.attribute("stroke") == Some("#0072b2"));
    let lines = paths.filter(|path| !path.has_attribute("fill"));
    let runs = lines.filter_map(|path| path.attribute("d")).flat_map(|d| d.split('M').skip(1));
    let point =
        |text: &str| text.split_once(' ').map(|(x, y)| [x, y].map(|it| it.parse().unwrap()));
    runs.map(|run| run.split('L').filter_map(point).collect()).collect()
}

fn says(svg: &str, words: &str) -> bool {
    labels(svg).iter().any(|(text, _)| text.contains(words))
}

fn mode_figure(model: &Model, number: usize) -> String {
    let (modes, mut options) =
        (Analysis::new().modes(model, number, None).unwrap(), PlotOptions::default());
    options.mode = NonZeroUsize::new(number);
    written(|out| gusset_report::plot_mode(&modes, &options, out))
}

/// Fails unless the member, which lies along x, is drawn as a multiple of `shape` of x/L.
#[track_caller]
fn assert_drawn_as(svg: &str, shape: impl Fn(f64) -> f64) {
    let line = &blue_lines(svg)[0];
    let ([left, level], [right, _]) = (line[0], line[line.len() - 1]);
    let expected = |[x, _]: &[f64; 2]| shape((x - left) / (right - left));
    let crest = line.iter().max_by(|a, b| expected(a).total_cmp(&expected(b))).unwrap();
    let height = (crest[1] - level) / expected(crest);
    assert!((crest[1] - level).abs() > 25.0 && line.len() > 20, "{line:?}");
    for point in line {
        assert!((point[1] - level - height * expected(point)).abs() < 0.3, "{point:?}");
    }
}

#[test]
fn a_clamped_strut_buckles_as_a_cosine_though_no_node_moves() {
    let strut = model(
        "nodes = { a = [0, 0], b = [10, 0] }
        elements.m = { kind = 'frame', nodes = ['a', 'b'], E = 100, A = 1000, I = 1 }
        supports = { a = 'fixed', b = ['uy', 'rz'] }
        loads = [{ node = 'b', fx = -1 }]",
    );
    let buckling = Analysis::new().buckling(&strut, 1, None).unwrap();
    let svg = written(|out| gusset_report::plot_buckling(&buckling, &PlotOptions::default(), out));
    // 4π²EI/L² = 39.478.
    place(&svg, "Buckled shape 1, factor 39.48");
    assert_drawn_as(&svg, |x| 1.0 - (TAU * x).cos());
}

#[test]
fn a_simple_beams_second_mode_is_a_whole_sine_wave() {
    let beam = model(
        "nodes = { a = [0], b = [2] }
        elements.m = { kind = 'beam', nodes = ['a', 'b'], E = 100, I = 1, added_mass = 1 }
        supports = { a = 'pinned', b = 'roller' }",
    );
    // ω = (2π/L)²·√(EI/m) = 10π², so f = 5π.
    let svg = mode_figure(&beam, 2);
    place(&svg, "Mode 2, 15.71 Hz, period 0.06366 s");
    assert_drawn_as(&svg, |x| (2.0 * PI * x).sin());
}

#[test]
fn a_mode_that_moves_no_centreline_says_what_it_does() {
    // With so small a J, the shaft twists between its clamps long before it bends.
    let shaft = model(
        "nodes = { a = [0, 0, 0], b = [1, 2, 2] }
        elements.m = { kind = 'frame', nodes = ['a', 'b'], E = 1e4, G = 4e3, A = 1, Iy = 0.1, Iz = 0.1, J = 1e-4, density = 1 }
        supports = { a = 'fixed', b = 'fixed' }",
    );
    assert!(says(&mode_figure(&shaft, 1), "only twists"));
    let bar = model(
        "nodes = { a = [0, 0], b = [3, 0] }
        elements.m = { kind = 'truss', nodes = ['a', 'b'], E = 100, A = 1, density = 1 }
        supports = { a = 'pinned', b = 'pinned' }",
    );
    assert!(says(&mode_figure(&bar, 1), "only stretches"));
}

#[test]
fn a_slack_brace_is_dashed_in_every_figure_of_results() {
    let (frame, mut options) = (model(BRACED), PlotOptions::default());
    for show in [Show::Deformed, Show::Axial, Show::Moment, Show::Quantity("stress".into())] {
        let svg = plotted(&frame, show, &options);
        assert!(svg.contains("stroke-dasharray") && says(&svg, "dashed member is slack"));
    }
    // The taut brace alone carries the 8 across: 8 × 5/4.
    let axial = plotted(&frame, Show::Axial, &options);
    place(&axial, "10 (T)");
    place(&axial, "slack");
    assert!(says(&drawn(&frame), "Carries tension only"));
    // Each brace is taut in one of the combinations.
    options.envelope = true;
    assert!(!plotted(&frame, Show::Axial, &options).contains("stroke-dasharray"));
}

#[test]
fn only_the_support_that_lifts_off_is_marked() {
    // A load on one of two spans would pull down the far support.
    let beam = model(
        "defaults = { kind = 'beam', E = 100, I = 1 }
        nodes = { a = [0], b = [4], c = [8] }
        elements = { 1.nodes = ['a', 'b'], 2.nodes = ['b', 'c'] }
        supports = { a = { fix = ['uy'], one_way = { uy = '+' } }, b = 'roller', c = { fix = ['uy'], one_way = { uy = '+' } } }
        loads = [{ element = 1, type = 'distributed', fy = -1 }]",
    );
    let svg = plotted(&beam, Show::Moment, &PlotOptions::default());
    let marks: Vec<_> = labels(&svg).into_iter().filter(|it| it.0 == "lifts off in uy").collect();
    assert!(marks.len() == 1 && marks[0].1[0] > place(&svg, "b")[0] + 100.0, "{marks:?}");
    place(&drawn(&beam), "fy ≥ 0");
}

/// A mass of 2 on a post 3 high with 3EI/L³ = 200, so that ω = 10. It feels m·Sa = 10.
const SHAKEN: &str = "
    nodes = { a = [0, 0], b = [0, 3] }
    elements.m = { kind = 'frame', nodes = ['a', 'b'], E = 1800, A = 1000, I = 1 }
    supports.a = 'fixed'
    masses.b = 2
    loads = [{ case = 'push', node = 'b', fx = 4 }]
    spectra.quake = { direction = [1, 0], periods = [0, 4], accelerations = [5, 5] }
    combinations = { both = { push = 1, quake = 1 }, calm = { push = 0.5 } }";

#[test]
fn peaks_have_both_signs_and_no_deflected_shape() {
    let (post, mut options) = (model(SHAKEN), PlotOptions::default());
    place(&drawn(&post), "m = 2");
    options.case = Some("quake".into());
    place(&plotted(&post, Show::Moment, &options), "±30");
    let motion = plotted(&post, Show::Deformed, &options);
    place(&motion, "ux ±0.05");
    assert!(blue_lines(&motion).iter().all(|line| line.len() < 4), "a curve is drawn");
    // The static moment at the foot is −12.
    (options.case, options.envelope) = (None, true);
    let envelope = plotted(&post, Show::Moment, &options);
    place(&envelope, "−42");
    place(&envelope, "18");
    let shapes = plotted(&post, Show::Deformed, &options);
    place(&shapes, "0.02");
    assert!(says(&shapes, "Static parts only"));
}

#[test]
fn the_page_gives_the_modes_and_the_spectrum() {
    let page = reported(&model(SHAKEN));
    for part in [
        "Mode 1, 1.592 Hz, period 0.6283 s",
        "The base shear is 10, by CQC at 5% damping from 1 mode with 100.0% of the mass",
        "Peaks of spectrum quake</option>",
        "<td>±30</td>",
        "none: it compresses nothing",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn the_page_looks_for_buckling_unasked_only_while_that_is_quick() {
    let combinations: String = (1..=1001).map(|n| format!("c{n} = {{ p = {n} }}\n")).collect();
    let post = model(&format!(
        "defaults = {{ kind = 'frame', E = 4e4, A = 10, I = 9 }}
        nodes = {{ a = [0, 0], b = [0, 1], c = [0, 2], d = [0, 3] }}
        elements = {{ 1.nodes = ['a', 'b'], 2.nodes = ['b', 'c'], 3.nodes = ['c', 'd'] }}
        supports.a = 'fixed'
        loads = [{{ case = 'p', node = 'd', fy = -1 }}]
        [combinations]\n{combinations}"
    ));
    let (solution, mut options) = (post.solve().unwrap(), ReportOptions::default());
    let page =
        |options: &ReportOptions| written(|out| gusset_report::report(&solution, options, out));
    assert!(page(&options).contains("Buckling was not looked for"));
    // π²EI/(4L²) = 98,696.
    options.cases = vec!["c1000".into()];
    assert!(page(&options).contains("factor 98.7 on combination c1000"));
    options.buckling = Some(false);
    assert!(!page(&options).contains("Buckled shape"));
}
