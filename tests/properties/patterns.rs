//! Pattern loads against brute force: each part becomes a case, and each arrangement a combination.

use fastrand::Rng;
use gusset_core::{
    Envelope, Model, ModelBuilder, ResultFilter, ResultGroup, ResultPart, ResultRange, Value, table,
};

const SEEDS: std::ops::Range<u64> = 0..24;
const TOLERANCE: f64 = 1e-8;

/// A load that lists its `targets` under `key`.
struct PatternLoad {
    case: &'static str,
    key: &'static str,
    targets: Vec<&'static str>,
    keys: Value<'static>,
}

fn with(
    table: &Value<'static>,
    key: &'static str,
    value: impl Into<Value<'static>>,
) -> Value<'static> {
    let Value::Table(mut entries) = table.clone() else { panic!("{table:?} is no table") };
    entries.push((key.into(), value.into()));
    Value::Table(entries)
}

/// A braced frame of two bays with a hinge, and a node that joins its first beam. Odd seeds are in space.
fn frame(seed: u64, rng: &mut Rng) -> ModelBuilder {
    let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
    let is_spatial = seed % 2 == 1;
    builder.units(table! { length: "m", force: "kN" });
    let section = if seed % 4 == 1 {
        table! { shape: "circle", d: 0.3 }
    } else {
        table! { shape: "rectangle", b: 0.2, h: 0.4 }
    };
    builder.section("s", section);
    builder.defaults(table! { kind: "frame", E: 3e7, nu: 0.2, density: 2.5, section: "s" });
    let (bay, height) = (4.0 + rng.f64(), 3.0 + rng.f64());
    let nodes = [
        ("a", 0.0, 0.0, 0.0),
        ("b", bay, 0.0, 1.0),
        ("c", 10.0, 0.0, -1.0),
        ("d", 0.0, height, 0.0),
        ("e", bay, height, 0.0),
        ("f", 10.0, height + rng.f64(), 2.0),
        ("m", 0.4 * bay, height, 0.0),
    ];
    for (id, x, y, z) in nodes {
        if is_spatial {
            builder.node(id, [x, y, z])
        } else {
            builder.node(id, [x, y])
        };
    }
    builder.group("left", table! { nodes: ["a", "b"] });
    for (id, i, j) in [("ad", "a", "d"), ("be", "b", "e"), ("de", "d", "e"), ("ef", "e", "f")] {
        builder.element(id, table! { nodes: [i, j] });
    }
    builder.element("cf", table! { nodes: ["c", "f"], release: table! { j: ["rz"] } });
    builder.element("bf", table! { kind: "truss", nodes: ["b", "f"] });
    builder.support("a", "fixed").support("b", "pinned").support("c", "fixed");
    builder.load(table! { case: "G", type: "self_weight" });
    builder.load(table! { case: "G", node: "m", fy: -5 });
    builder.load(table! { case: "Q", element: "ef", type: "point", at: "50%", fy: 7 });
    builder.load(table! { case: "W", node: "d", fx: 4 });
    builder
}

fn pattern_loads(seed: u64, rng: &mut Rng) -> [PatternLoad; 2] {
    let [a, b, c, d] = [(); 4].map(|()| 40.0 * rng.f64() - 20.0);
    let on_members = match rng.usize(..4) {
        0 => table! { type: "distributed", fy: [a, b], from: "20%" },
        1 => table! { type: "point", at: "50%", fx: a, fy: b, mz: c },
        2 => table! { type: "point", at: 0, fx: a, fy: b },
        _ => table! { type: "distributed", fx: a, fy: b, axes: "local" },
    };
    let on_members = if seed % 2 == 1 { with(&on_members, "fz", d) } else { on_members };
    let (key, targets, keys) = match rng.usize(..3) {
        0 => ("node", vec!["m", "f"], table! { fx: c, fy: d }),
        1 => ("node", vec!["a", "c"], table! { uy: 1e-4 * c, fx: d }),
        _ => ("element", vec!["bf", "de"], table! { type: "self_weight" }),
    };
    [
        PatternLoad {
            case: "Q",
            key: "element",
            targets: vec!["de", "ef", "ad"],
            keys: on_members,
        },
        PatternLoad { case: if rng.bool() { "Q" } else { "W" }, key, targets, keys },
    ]
}

const COMBINATIONS: [[(&str, f64); 3]; 2] =
    [[("G", 1.35), ("Q", 1.5), ("W", 0.9)], [("G", 0.9), ("Q", -0.5), ("W", -1.5)]];

/// The model with its pattern loads, or else with `every_arrangement` of them written out.
fn model(seed: u64, every_arrangement: bool) -> Model {
    let mut rng = Rng::with_seed(seed);
    let (mut builder, mut parts) = (frame(seed, &mut rng), Vec::new());
    for PatternLoad { case, key, targets, keys } in pattern_loads(seed, &mut rng) {
        if !every_arrangement {
            let listed =
                with(&keys, key, Value::List(targets.into_iter().map(Value::from).collect()));
            builder.load(with(&with(&listed, "case", case), "pattern", Value::Boolean(true)));
            continue;
        }
        for target in targets {
            builder.load(with(&with(&keys, key, target), "case", format!("part {}", parts.len())));
            parts.push(case);
        }
    }
    let has_spectrum = seed.is_multiple_of(12);
    if has_spectrum {
        let spectrum =
            table! { direction: [1, 0], periods: [0, 9], accelerations: [2, 2], modes: 1 };
        builder.spectrum("E", spectrum);
    }
    for (number, factors) in COMBINATIONS.iter().enumerate() {
        for arrangement in 0..1 << parts.len() {
            let mut terms: Vec<_> =
                factors.iter().map(|(case, factor)| ((*case).into(), (*factor).into())).collect();
            for (part, case) in
                parts.iter().enumerate().filter(|(at, _)| arrangement >> at & 1 == 1)
            {
                let (_, factor) = factors.iter().find(|(own, _)| own == case).unwrap();
                terms.push((format!("part {part}").into(), (*factor).into()));
            }
            terms.extend((has_spectrum && number == 0).then(|| ("E".into(), 1.0.into())));
            builder.combination(format!("{number}/{arrangement}"), Value::Table(terms));
        }
    }
    builder.build().unwrap_or_else(|error| panic!("seed {seed}: {error}"))
}

/// The size that errors in a result are judged against: the largest like it in its entry.
fn scale(range: &ResultRange, entry: &[ResultRange]) -> f64 {
    let alike = entry.iter().filter(|other| other.dimension == range.dimension);
    alike.map(ResultRange::magnitude).fold(1e-3, f64::max)
}

/// Whether some response has the forces that are said to act together at a member's extreme.
fn occurs(forces: &[ResultRange], arrangements: &Envelope<'_>, tolerance: f64) -> bool {
    let (element, x) = (arrangements.model().element_at(forces[0].min.entry()), forces[0].min.x);
    arrangements.responses().iter().any(|response| {
        let result = response.element(element);
        // The extreme may lie on either side of a jump.
        [x, x - 1e-10].into_iter().any(|x| {
            forces.iter().all(|force| {
                (result.diagram(force.name).unwrap().at(x) - force.min.value).abs() <= tolerance
            })
        })
    })
}

#[test]
fn an_envelope_of_pattern_loads_is_that_of_every_arrangement() {
    let filter = ResultFilter::default().with_stations(7).with_chord_deflections();
    for seed in SEEDS {
        let models = [model(seed, false), model(seed, true)];
        let solutions = models.each_ref().map(|model| model.solve().unwrap());
        let [patterned, arranged] = solutions.each_ref().map(|it| it.envelope().unwrap());
        assert_eq!((patterned.members().len(), arranged.members().len()), (2, 64));
        let [mut reader, mut brute_force] = [&patterned, &arranged].map(|it| it.reader(&filter));
        for &group in ResultGroup::ALL {
            for entry in 0..group.entry_count(&models[0]) {
                let found = reader.read(group, entry).unwrap();
                let expected = brute_force.read(group, entry).unwrap();
                assert_eq!(found.len(), expected.len(), "seed {seed}");
                for (found, range) in found.iter().zip(expected) {
                    let tolerance = TOLERANCE * scale(range, expected);
                    let below = range.min.value - found.min.value;
                    let above = found.max.value - range.max.value;
                    let most = if found.is_conservative { f64::INFINITY } else { tolerance };
                    assert!(
                        [below, above].iter().all(|excess| (-tolerance..=most).contains(excess)),
                        "seed {seed}, {group:?} {entry}: {found:?} is not {range:?}"
                    );
                    // A circle in space has no extreme fibres, and a spectrum gives only a bound.
                    let lacks_fibres = seed % 4 == 1 || !models[0].spectra().is_empty();
                    let may_be_bound = lacks_fibres && ["sigma", "tau"].contains(&found.name);
                    assert!(!found.is_conservative || may_be_bound, "seed {seed}: {found:?}");
                }
            }
        }
    }
}

#[test]
fn the_forces_at_an_extreme_are_those_of_one_arrangement_at_that_place() {
    let filter = ResultFilter::default();
    for seed in SEEDS.take(8).skip(1) {
        let models = [model(seed, false), model(seed, true)];
        let solutions = models.each_ref().map(|model| model.solve().unwrap());
        let [patterned, arranged] = solutions.each_ref().map(|it| it.envelope().unwrap());
        let (mut reader, mut checked) = (patterned.reader(&filter), 0);
        for group in [ResultGroup::Reactions, ResultGroup::Elements] {
            for entry in 0..group.entry_count(&models[0]) {
                for range in reader.read(group, entry).unwrap() {
                    for bound in [&range.min, &range.max] {
                        let forces = patterned.concurrent(group, range, bound, &filter);
                        let Some(own) = forces.iter().find(|it| it.name == range.name) else {
                            continue;
                        };
                        assert!(
                            (own.min.value - bound.value).abs() < 1e-6,
                            "seed {seed}: {range:?} {own:?}"
                        );
                        if range.part == ResultPart::Extremes {
                            assert!(occurs(&forces, &arranged, 1e-6), "seed {seed}: {forces:?}");
                            checked += 1;
                        }
                    }
                }
            }
        }
        assert!(checked >= 30, "seed {seed}: only {checked}");
    }
}
