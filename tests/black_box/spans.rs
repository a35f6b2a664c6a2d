//! The spans over which deflection is judged, and the columns over which drift is.

use crate::{at, gusset, has_words};

/// The least span ratio of a member along local y.
fn ratio(model: &str, member: &str) -> f64 {
    let results = gusset("solve - --format json --only dy_over_span", model);
    assert_eq!(results.status, 0, "{}", results.err);
    at(&results.json(), &format!("elements.{member}.extremes.dy_over_span.span_ratio"))
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-6, "{found} is not {expected}");
}

/// 384EI/5wL³ of a simple span, with EI = 8000 and w = 3.
fn simple(length: f64) -> f64 {
    384.0 * 8000.0 / (15.0 * length.powi(3))
}

const BEAMS: &str = "defaults = { kind = 'frame', EI = 8000, EA = 1e9 }
    loads = [{ group = 'all', type = 'distributed', fy = -3 }]";

#[test]
fn a_span_is_the_same_however_it_is_divided_or_drawn() {
    let model = format!(
        "{BEAMS}
        nodes = {{ a = [0, 0], m = [3, 0], n = [5, 0], b = [8, 0] }}
        elements = {{ am.nodes = ['a', 'm'], nm.nodes = ['n', 'm'], nb.nodes = ['n', 'b'] }}
        supports = {{ a = 'pinned', b = 'roller' }}
        combinations.S.default = 1"
    );
    assert_near(ratio(&model, "nm"), simple(8.0));
    let text = gusset("solve -", &model).done();
    assert_eq!(text.matches("local y").count(), 1, "{text}");
    assert!(has_words(&text, "L/400 nm 1"), "{text}");
}

#[test]
fn one_member_over_unequal_spans_has_the_ratio_of_the_worst() {
    // With a hinge over the support, each is a simple span. The longer sags more, but the shorter is
    // so heavily loaded that it sags more for its length.
    let model = "nodes = { a = [0], b = [2], c = [10] }
        elements.m = { kind = 'beam', nodes = ['a', 'c'], EI = 8000 }
        hinges = ['b']
        supports = { a = 'pinned', b = 'roller', c = 'roller' }
        loads = [
            { element = 'm', type = 'distributed', fy = -300, to = 2 },
            { element = 'm', type = 'distributed', fy = -3, from = 2 },
        ]";
    assert_near(ratio(model, "m"), simple(2.0) / 100.0);
}

#[test]
fn a_cantilever_is_measured_from_its_root() {
    for elements in
        ["m.nodes = ['tip', 'root']", "m.nodes = ['half', 'tip'], n.nodes = ['root', 'half']"]
    {
        let half = if elements.contains("half") { ", half = [2, 0]" } else { "" };
        let model = format!(
            "{BEAMS}
            nodes = {{ root = [0, 0], tip = [4, 0]{half} }}
            elements = {{ {elements} }}
            supports.root = 'fixed'"
        );
        // 8EI/wL³.
        assert_near(ratio(&model, "m"), 8.0 * 8000.0 / (3.0 * 64.0));
    }
}

#[test]
fn a_column_ends_a_span_and_a_joist_does_not() {
    let floor = |prop: &str| {
        format!(
            "defaults = {{ kind = 'frame', EIz = 8000, EIy = 8000, GJ = 1, EA = 1e12 }}
            nodes = {{ a = [0, 0, 0], m = [4, 0, 0], b = [8, 0, 0], far = [{prop}] }}
            supports = {{ a = ['ux', 'uy', 'uz', 'rx'], b = ['uy', 'uz'], far = 'pinned' }}
            loads = [{{ element = ['am', 'mb'], type = 'distributed', fz = -3 }}]
            [elements]
            am = {{ nodes = ['a', 'm'] }}
            mb = {{ nodes = ['m', 'b'] }}
            other = {{ kind = 'truss', nodes = ['m', 'far'] }}"
        )
    };
    assert_near(ratio(&floor("4, 3, 0"), "am"), simple(8.0));
    // Two equal spans sag by (39 + 55√33)/65536 times wL⁴/EI.
    let sag = (39.0 + 55.0 * 33_f64.sqrt()) / 65536.0 * 3.0 * 256.0 / 8000.0;
    assert_near(ratio(&floor("4, 0, -3"), "am"), 4.0 / sag);
}

#[test]
fn a_raking_column_has_its_drift() {
    // It is 5 long and leans 7 in 24, so PL³/3EI across it has a part of (24/25)² along x.
    let model = "nodes = { a = [0, 0], b = [1.4, 4.8] }
        elements.m = { kind = 'frame', nodes = ['a', 'b'], EI = 1000, inextensible = true }
        supports.a = 'fixed'
        loads = [{ node = 'b', fx = 3 }]";
    let results = gusset("solve - --format json --drift", model).json();
    assert_near(at(&results, "storeys.0.ux.drift"), 0.125 * 0.96 * 0.96);
}
