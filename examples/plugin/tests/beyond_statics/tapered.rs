//! One member whose section varies gives the results of the continuous member.

use std::f64::consts::PI;

use gusset_core::{
    Analysis, Diagnostic, Dimension, Input, Key, Kind, LoadType, Model, Quantity, Section, Value,
    table,
};
use gusset_elements::{Member, MemberKind, MemberOf};

use crate::{assert_within, builder, factors, omegas};

const E: f64 = 2e8;
const DENSITY: f64 = 8.0;
const LENGTH: f64 = 6.0;
const WIDTH: f64 = 0.1;
const SHEAR_SHARE: f64 = 5.0 / 6.0;
/// What one element is said to reach.
const EXACT: f64 = 1e-4;

/// A rectangle whose width varies as well as its depth, with a shear area if it has a `G`.
struct Pyramid;

impl MemberKind for Pyramid {
    const KIND: Kind = Kind::new("pyramid", 2, "")
        .keys(&[
            &[Key::ramp("depth", Dimension::LENGTH, ""), Key::ramp("width", Dimension::LENGTH, "")],
            Member::END_KEYS,
            Member::MASS_KEYS,
        ])
        .loads(LoadType::STANDARD)
        .results(Member::RESULTS);

    fn member(input: &Input<'_>) -> Result<Member, Diagnostic> {
        let (width, depth) = (input.ramp("width")?, input.ramp("depth")?);
        Member::varying(input, |along| {
            let mut section = Section::rectangle(between(width, along), between(depth, along));
            section.shear_area[0] =
                input.optional("G").and(section.area).map(|area| SHEAR_SHARE * area);
            section
        })
    }
}

gusset_core::register!(MemberOf<Pyramid>);

fn between([start, end]: [f64; 2], along: f64) -> f64 {
    start + along * (end - start)
}

fn joined(tables: impl IntoIterator<Item = Value<'static>>) -> Value<'static> {
    let entries = |table| match table {
        Value::Table(entries) => entries,
        _ => unreachable!("only tables are joined"),
    };
    Value::Table(tables.into_iter().flat_map(entries).collect())
}

/// One member along x under a unit thrust, which is a cantilever unless it `is_pinned` at both ends.
fn strut(keys: Value<'static>, is_pinned: bool) -> Model {
    let mut builder = builder();
    builder.node(1, [0.0, 0.0]).node(2, [LENGTH, 0.0]);
    builder.element(1, joined([keys, table! { nodes: [1, 2], E: E, density: DENSITY }]));
    if is_pinned {
        builder.support(1, "pinned").support(2, "roller");
    } else {
        builder.support(1, "fixed");
    }
    builder.load(table! { node: 2, fx: -1 });
    builder.build().unwrap()
}

/// Where I goes as the fourth power of the distance from an apex, P = n²π²·E·√(I₁·I₂)/L².
#[test]
fn a_pinned_pyramid_buckles_as_its_closed_form_gives() {
    for sides in [[0.2, 0.1], [0.02, 0.2], [0.2, 0.008_f64]] {
        let model = strut(table! { kind: "pyramid", width: sides, depth: sides }, true);
        let first = (PI / LENGTH).powi(2) * E * (sides[0] * sides[1]).powi(2) / 12.0;
        let expected: Vec<f64> = (1..=5).map(|n| f64::from(n * n) * first).collect();
        assert_within(&factors(&model, 5), &expected, EXACT);
        assert_within(&factors(&model, 1), &[first], EXACT);
    }
}

/// ω·L²·√(ρA/EI) with the section of the root, from the solutions in Bessel functions (Downs, 1977).
#[test]
fn tapered_cantilevers_have_their_published_frequencies() {
    let root = 0.02;
    let wedge = |tip: f64| table! { kind: "tapered", b: WIDTH, depth: [root, tip * root] };
    let pyramid = table! { kind: "pyramid", width: [0.2, 0.1], depth: [root, root / 2.0] };
    for (keys, published) in [
        (wedge(0.5), [3.82379, 18.3173, 47.2648]),
        (wedge(0.1), [4.63074, 14.9308, 32.8331]),
        (pyramid, [4.62515, 19.5476, 48.5789]),
    ] {
        let unit = root * (E / (12.0 * DENSITY)).sqrt() / (LENGTH * LENGTH);
        assert_within(&omegas(&strut(keys, false), 3, None), &published.map(|it| it * unit), EXACT);
    }
}

/// An upright column that is fixed at its foot, and carries its weight, a thrust and loads across it.
#[derive(Clone)]
struct Column {
    depth: [f64; 2],
    thrust: f64,
    /// With one, it has a shear area.
    shear_modulus: Option<f64>,
    /// The keys of its ends.
    foot: Value<'static>,
    top: Value<'static>,
    /// Whether its top is held from moving sideways and from turning.
    is_propped: bool,
    /// Whether it has a node at `LEDGE`, with a mass. Otherwise it only has a load there.
    is_joined: bool,
}

/// A fraction of the height.
const LEDGE: f64 = 0.4;

impl Column {
    fn new(depth: [f64; 2], thrust: f64) -> Self {
        let (foot, top) = (table! {}, table! {});
        Self { depth, thrust, shear_modulus: None, foot, top, is_propped: false, is_joined: false }
    }

    /// The ends of `count` pieces below the ledge and as many above, as fractions of the height. Each
    /// piece of a part changes the depth by the same ratio.
    fn places(&self, count: usize) -> Vec<f64> {
        let [foot, top] = self.depth;
        let ledge = between(self.depth, LEDGE);
        let part = |from: f64, to: f64| {
            (1..=count).map(move |at| from * (to / from).powf(at as f64 / count as f64))
        };
        let depths = [foot].into_iter().chain(part(foot, ledge)).chain(part(ledge, top));
        depths.map(|depth| (depth - foot) / (top - foot)).collect()
    }

    fn varying(&self) -> Value<'static> {
        if let Some(g) = self.shear_modulus {
            table! { kind: "pyramid", width: WIDTH, depth: self.depth, G: g }
        } else {
            table! { kind: "tapered", b: WIDTH, depth: self.depth }
        }
    }

    fn prismatic(&self, along: f64) -> Value<'static> {
        let depth = between(self.depth, along);
        let section = table! { kind: "frame", A: WIDTH * depth, I: WIDTH * depth.powi(3) / 12.0 };
        let shear = self.shear_modulus.map(|g| table! { G: g, Asy: SHEAR_SHARE * WIDTH * depth });
        joined([section].into_iter().chain(shear))
    }

    /// As one member, or with prismatic `pieces` on each side of the ledge.
    fn model(&self, pieces: Option<usize>) -> Model {
        let mut builder = builder();
        builder.defaults(table! { E: E, density: DENSITY }).join(self.is_joined);
        let places = pieces.map_or(vec![0.0, 1.0], |count| self.places(count));
        let top = places.len() - 1;
        for (node, place) in places.iter().enumerate() {
            builder.node(node, [0.0, place * LENGTH]);
        }
        let ledge = pieces.or(self.is_joined.then_some(top + 1));
        if ledge == Some(top + 1) {
            builder.node(top + 1, [0.0, LEDGE * LENGTH]);
        }
        for at in 0..top {
            let middle = (places[at] + places[at + 1]) / 2.0;
            let section = if pieces.is_some() { self.prismatic(middle) } else { self.varying() };
            let mut keys = vec![section, table! { nodes: [at, at + 1], added_mass: 0.05 }];
            keys.extend((at == 0).then(|| self.foot.clone()));
            keys.extend((at + 1 == top).then(|| self.top.clone()));
            builder.element(at, joined(keys));
        }
        builder.support(0, "fixed");
        if self.is_propped {
            builder.support(top, ["ux", "rz"]);
        }
        if let Some(ledge) = ledge.filter(|_| self.is_joined) {
            builder.mass(ledge, 0.3);
        }
        let place = match ledge {
            Some(ledge) => table! { node: ledge },
            None => table! { element: 0, type: "point", at: LEDGE * LENGTH },
        };
        builder.load(joined([place, table! { fx: 2, fy: -self.thrust }]));
        builder.load(table! { node: top, fy: -self.thrust });
        builder.load(table! { element: Vec::from_iter(0..top), type: "distributed", fx: 1 });
        builder.load(table! { type: "gravity", acceleration: [0.0, -self.thrust] });
        builder.build().unwrap()
    }

    /// Its buckling factors, its frequencies without and with the load, and its second-order response.
    fn results(&self, pieces: Option<usize>) -> Vec<f64> {
        let model = self.model(pieces);
        let solution = Analysis::new().second_order(true).solve(&model).unwrap();
        assert!(solution.warnings().iter().all(|warning| warning.code() != "approximate-member"));
        let case = solution.case("default").unwrap();
        let moment_at_foot = case.reaction(model.node_at(0))[5];
        let (element, x) = pieces.map_or((0, LEDGE * LENGTH), |count| (count, 0.0));
        let result = case.element(model.element_at(element));
        let at_ledge =
            [Quantity::DY, Quantity::MZ].map(|it| result.diagram(it.name).unwrap().at(x));
        let response = vec![moment_at_foot, at_ledge[0], at_ledge[1]];
        [factors(&model, 4), omegas(&model, 5, None), omegas(&model, 2, Some("default")), response]
            .concat()
    }

    /// The error of prismatic pieces is a series in even powers of their length, and Romberg's rule
    /// takes out its first two terms.
    #[track_caller]
    fn assert_exact(&self) {
        let [coarse, medium, fine] = [8, 16, 32].map(|count| self.results(Some(count)));
        let limit = |at: usize| (coarse[at] - 20.0 * medium[at] + 64.0 * fine[at]) / 45.0;
        let (found, expected) = (self.results(None), Vec::from_iter((0..fine.len()).map(limit)));
        assert!(
            (1.0..5.0).contains(&found[0]),
            "second order must matter, but the factor is {}",
            found[0]
        );
        assert_within(&found, &expected, EXACT);
    }
}

#[test]
fn a_cantilever_with_a_strong_taper() {
    Column::new([0.4, 0.02], 200.0).assert_exact();
}

#[test]
fn a_cantilever_that_is_thinnest_at_its_foot() {
    Column::new([0.04, 0.4], 8.0).assert_exact();
}

#[test]
fn a_stocky_column_with_a_shear_area() {
    Column { shear_modulus: Some(0.4 * E), is_propped: true, ..Column::new([0.9, 0.3], 4e4) }
        .assert_exact();
}

/// Its factors crowd below 2.45098, where the force at its foot reaches G·As, and prismatic pieces converge
/// too slowly. These two are from shooting on Engesser's equations with the Runge–Kutta method.
#[test]
fn a_column_that_is_about_to_buckle_in_shear() {
    let column =
        Column { shear_modulus: Some(0.1 * E), is_propped: true, ..Column::new([1.5, 0.5], 1.5e5) };
    assert_within(&factors(&column.model(None), 4)[2..], &[2.440_598_5, 2.450_904_1], 1e-6);
}

#[test]
fn a_column_with_a_release_and_end_springs() {
    let (foot, top) = (
        table! { end_springs: table! { i: table! { rz: 2e4, uy: 5e4 } } },
        table! { release: table! { j: ["rz"] } },
    );
    Column { foot, top, is_propped: true, ..Column::new([0.3, 0.06], 800.0) }.assert_exact();
}

#[test]
fn a_column_with_a_node_joined_to_it() {
    Column { is_joined: true, shear_modulus: Some(0.4 * E), ..Column::new([0.4, 0.08], 600.0) }
        .assert_exact();
}
