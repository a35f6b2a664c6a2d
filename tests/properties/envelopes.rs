//! Envelopes and governing values through the library, against the statics of a simple span.

use gusset_core::{
    Envelope, Model, ModelBuilder, ResultFilter, ResultGroup, ResultPart, ResultRange, table,
};

/// A span of 8 in two members of 4, under w = 3 or P = 10 at mid-span.
fn span() -> Model {
    let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
    builder.defaults(table! { kind: "beam", E: 1e6, I: 1 });
    builder.node("a", [0]).node("b", [4]).node("c", [8]);
    builder.element("ab", table! { nodes: ["a", "b"] }).element("bc", table! { nodes: ["b", "c"] });
    builder.support("a", "pinned").support("c", "roller");
    builder.load(table! { case: "w", element: ["ab", "bc"], type: "distributed", fy: -3 });
    builder.load(table! { case: "P", node: "b", fy: -10 });
    builder.combination("down", table! { w: 2, P: 1 });
    builder.combination("up", table! { P: -1 });
    builder.combination("light", table! { w: 1 });
    builder.build().unwrap()
}

fn named<'r>(ranges: &'r [ResultRange], name: &str) -> &'r ResultRange {
    ranges.iter().find(|range| range.name == name).unwrap()
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-9, "{found} is not {expected}");
}

#[test]
fn an_envelope_says_which_of_its_own_responses_governs() {
    let model = span();
    let solution = model.solve().unwrap();
    let filter = ResultFilter::default();
    // A reaction is wL/2 + P/2.
    for (names, least, greatest) in [
        (&["down", "up", "light"][..], ("up", -5.0), ("down", 29.0)),
        (&["light", "P"], ("P", 5.0), ("light", 12.0)),
    ] {
        let envelope = Envelope::of(names.iter().map(|name| solution.case(name).unwrap())).unwrap();
        let mut reader = envelope.reader(&filter);
        let reaction = named(reader.read(ResultGroup::Reactions, 1).unwrap(), "fy");
        for (bound, (name, value)) in [(reaction.min, least), (reaction.max, greatest)] {
            assert_eq!((envelope.governed_by(&bound).name(), bound.entry()), (name, 1));
            assert_near(bound.value, value);
        }
    }
    assert!(Envelope::of([]).is_none());
}

#[test]
fn governing_values_say_where_they_fall() {
    let model = span();
    let solution = model.solve().unwrap();
    let envelope = Envelope::of(solution.combinations()).unwrap();
    let ranges = envelope.governing(ResultGroup::Elements, &ResultFilter::default()).unwrap();
    // wL²/8 + PL/4 at mid-span.
    assert_near(named(&ranges, "Mz").max.value, 68.0);
    assert_near(named(&ranges, "Mz").min.value, -20.0);
    let least_shear = named(&ranges, "Vy").min;
    assert_near(least_shear.value, -29.0);
    assert_near(least_shear.x, 4.0);
    assert_eq!(ResultGroup::Elements.id(&model, least_shear.entry()), "bc");
    assert_eq!(envelope.governed_by(&least_shear).name(), "down");
}

#[test]
fn a_filter_keeps_what_it_names_and_can_hide_round_off() {
    let model = span();
    let solution = model.solve().unwrap();
    let envelope = Envelope::from(solution.case("w").unwrap());
    let filter = ResultFilter::default().only(["Mz"], model.registry()).unwrap();
    let filter = filter.with_stations(3).hiding_round_off();
    assert!(!filter.keeps(ResultGroup::Reactions));
    let mut reader = envelope.reader(&filter);
    let [extremes, stations @ ..] = reader.read(ResultGroup::Elements, 0).unwrap() else {
        panic!("no results");
    };
    assert_eq!((extremes.part, extremes.min.value, stations.len()), (ResultPart::Extremes, 0.0, 3));
    // M = wx(L − x)/2.
    for (station, moment) in stations.iter().zip([0.0, 18.0, 24.0]) {
        assert_near(station.min.value, moment);
    }
}
