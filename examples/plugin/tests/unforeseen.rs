//! Kinds unlike the built-in ones: grounded, curved, and with four nodes.

use std::f64::consts::PI;
use std::process::Command;

use gusset_core::{
    Body, Conformance, Diagnostic, Directions, Element, ElementLoad, Failure, Input, Kind, Matrix,
    Model, ModelBuilder, Recovery, State, Station, Value, table,
};
use gusset_elements::registry;
use gusset_plugin_demo::{Arc, Bedded};

const EI: f64 = 2e4;
const BED: f64 = 2e4;

fn bed_keys() -> Value<'static> {
    table! { E: 2e8, A: 0.01, I: EI / 2e8, bed: BED }
}

/// The same element without the declaration, as a kind written before there was one.
struct Undeclared(Bedded);

impl Element for Undeclared {
    const KIND: Kind = Kind::new("undeclared", 2, "").keys(Bedded::KIND.keys);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        Bedded::new(input).map(Self)
    }
    fn directions(&self, node: usize) -> Directions {
        self.0.directions(node)
    }
    fn stiffness(&self, k: &mut Matrix) {
        self.0.stiffness(k);
    }
    fn transformation(&self, t: &mut Matrix) {
        self.0.transformation(t);
    }
    fn recover(&self, _: &State<'_>, _: &mut Recovery) {}
}

gusset_core::register!(Undeclared);

/// A beam 24 long in `count` elements, held only along it.
fn on_bed(kind: &str, count: usize) -> ModelBuilder {
    let mut builder = ModelBuilder::new(&registry().unwrap());
    builder.defaults(bed_keys());
    for node in 0..=count {
        builder.node(node, [24.0 * node as f64 / count as f64, 0.0]);
    }
    for element in 0..count {
        builder.element(element, table! { kind: kind, nodes: [element, element + 1] });
    }
    builder.support(0, ["ux"]);
    builder
}

#[track_caller]
fn assert_within(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

#[test]
fn a_grounded_kind_and_a_curved_one_conform() {
    let nodes = [[1.0, 0.5], [2.2, 1.4]];
    Conformance::of::<Bedded>(nodes, bed_keys())
        .require_geometric_stiffness()
        .require_mass()
        .assert();
    for turn in [100, -250] {
        Conformance::of::<Arc>(nodes, table! { E: 2e8, A: 0.01, I: 1e-4, turn: turn })
            .require_geometric_stiffness()
            .require_mass()
            .assert();
    }
    let refusal = Conformance::of::<Undeclared>(nodes, bed_keys()).check().unwrap_err();
    assert!(refusal.to_string().contains("`Element::is_grounded`"), "{refusal}");
}

/// An arc whose stations lie along its chord.
struct Straightened(Arc);

impl Element for Straightened {
    const KIND: Kind = Kind::new("straightened", 2, "").keys(Arc::KIND.keys);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        Arc::new(input).map(Self)
    }
    fn directions(&self, node: usize) -> Directions {
        self.0.directions(node)
    }
    fn stiffness(&self, k: &mut Matrix) {
        self.0.stiffness(k);
    }
    fn recover(&self, _: &State<'_>, _: &mut Recovery) {}
    fn body(&self) -> Body {
        self.0.body()
    }
    fn station(&self, x: f64) -> Option<Station> {
        Some(Station::new(self.0.station(x)?.offset, self.0.station(0.0)?.axes))
    }
}

#[test]
fn the_kit_catches_axes_that_do_not_follow_the_curve() {
    let keys = table! { E: 2e8, A: 0.01, I: 1e-4, turn: 90 };
    let refusal =
        Conformance::of::<Straightened>([[0.0, 0.0], [1.0, 2.0]], keys).check().unwrap_err();
    assert_eq!(refusal.diagnostics()[0].code(), "curve");
}

#[test]
fn the_ground_carries_the_whole_load() {
    let mut builder = on_bed("bedded", 4);
    builder.load(table! { element: 1, type: "point", at: 2, fy: -100, mz: 30 });
    builder.load(table! { element: [2, 3], type: "distributed", fy: [0, -6] });
    let model = builder.build().unwrap();
    let solution = model.solve().unwrap();
    let sums = solution.case("default").unwrap().equilibrium();
    // 100 at x = 8, and two triangles of 18 at x = 16 and x = 22.
    let (force, moment) = (-136.0, 30.0 - 800.0 - 18.0 * (16.0 + 22.0));
    for (found, expected) in [(sums.loads, -1.0), (sums.reactions, 1.0), (sums.ground, 1.0)] {
        assert_within(found[1], -expected * force, 1e-10);
        assert_within(found[5], -expected * moment, 1e-10);
    }
    assert!(solution.statistics().rests_on_bed && solution.warnings().is_empty());
}

#[test]
fn an_undeclared_bed_draws_a_warning() {
    let mut builder = on_bed("undeclared", 4);
    builder.load(table! { node: 2, fy: -100 });
    let model = builder.build().unwrap();
    let solution = model.solve().unwrap();
    let codes: Vec<&str> = solution.warnings().iter().map(Diagnostic::code).collect();
    assert_eq!(codes, ["undeclared-ground"]);
}

/// Hetényi's long beam sinks by Pβ/2k under a point load, with β⁴ = k/4EI. Here βL/2 is 8.5.
#[test]
fn short_elements_on_a_bed_are_no_worse_than_they_are_said_to_be() {
    let exact = -100.0 * (BED / (4.0 * EI)).powf(0.25) / (2.0 * BED);
    for kind in ["bedded", "undeclared"] {
        for count in [240, 2400, 6000, 12_000, 16_000, 24_000] {
            let mut builder = on_bed(kind, count);
            builder.support(count, ["uy"]).load(table! { node: count / 2, fy: -100 });
            builder.support(1, ["uy"]);
            let model: Model = builder.build().unwrap();
            let solution = match model.solve() {
                Ok(solution) => solution,
                Err(refusal) => {
                    assert!(count > 6000, "{kind}, {count}: {refusal}");
                    assert_eq!(
                        refusal.failure(),
                        Failure::Unfinished,
                        "{kind}, {count}: {refusal}"
                    );
                    continue;
                }
            };
            let sinking =
                solution.case("default").unwrap().displacement(model.node_at(count / 2))[1];
            let (error, claimed) = ((sinking / exact - 1.0).abs(), solution.statistics().error);
            assert!(error <= claimed.max(1e-6), "{kind}, {count}: out by {error}, not {claimed}");
        }
    }
}

fn demo(arguments: &str, model: &str) -> (Option<i32>, String) {
    let name: String = arguments.chars().filter(char::is_ascii_alphabetic).collect();
    let path = format!("{}/{name}-{}.toml", env!("CARGO_TARGET_TMPDIR"), model.len());
    std::fs::write(&path, model).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_gusset-plugin-demo"));
    let output = command.args(arguments.split(' ')).arg(path).output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

const FOOTING: &str = "nodes = { a = [0, 0], b = [3, 0] }
    elements.1 = { kind = 'bedded', nodes = ['a', 'b'], E = 2e8, A = 0.01, I = 1e-4, bed = 2e4 }
    loads = [{ element = 1, type = 'point', at = 1, fy = -100 }]\n";

#[test]
fn a_bed_is_described_as_a_support() {
    let (status, text) = demo("check", FOOTING);
    assert_eq!(status, Some(3));
    assert!(text.contains("the whole structure can slide along x"), "{text}");
    let held = format!("{FOOTING}supports.a = ['ux']");
    assert!(demo("check", &held).1.contains("indeterminate to an infinite degree"));
    assert!(demo("solve", &held).1.contains("Loads and reactions balance."));
}

/// A quarter circle of radius 4, fixed at its foot, with 10 down at its crown.
const QUADRANT: &str = "nodes = { foot = [4, 0], crown = [0, 4] }
    elements.1 = { kind = 'arc', nodes = ['foot', 'crown'], turn = 90, E = 2e8, A = 0.01, I = 1e-4 }
    supports.foot = 'fixed'
    loads = [{ node = 'crown', fy = -10 }]";

#[test]
fn a_quadrant_deflects_as_castigliano_gives() {
    let results: serde_json::Value =
        serde_json::from_str(&demo("solve --format json", QUADRANT).1).unwrap();
    let uy = results["cases"]["default"]["displacements"]["crown"]["uy"].as_f64().unwrap();
    assert_within(uy, -10.0 * PI / 4.0 * (64.0 / 2e4 + 4.0 / 2e6), 1e-9);
}

#[test]
fn the_moment_of_an_arc_is_drawn_along_it() {
    let (_, figure) = demo("plot --show moment", QUADRANT);
    assert!(figure.contains(">40<") && !figure.contains("zero"), "{figure}");
}

/// A kind that keeps what it is told of its section.
struct Reader([f64; 3]);

impl Element for Reader {
    const KIND: Kind = Kind::new("reader", 1, "");

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        Ok(Self([input.number("I")?, input.number("Iz")?, input.number("A")?]))
    }
    fn directions(&self, _: usize) -> Directions {
        gusset_core::Space::Plane.directions()
    }
    fn stiffness(&self, k: &mut Matrix) {
        (0..3).for_each(|at| k[(at, at)] = self.0[at]);
    }
    fn fixed_end_forces(&self, _: &ElementLoad, _: &mut [f64]) -> Result<(), Diagnostic> {
        Ok(())
    }
    fn recover(&self, _: &State<'_>, _: &mut Recovery) {}
}

gusset_core::register!(Reader);

#[test]
fn a_section_value_answers_to_any_of_its_names() {
    let sections = [
        table! { I: 4.5, A: 6 },
        table! { Iz: 4.5, A: 6 },
        table! { shape: "rectangle", b: 2, h: 3 },
    ];
    for section in sections {
        let mut builder = ModelBuilder::new(&registry().unwrap());
        builder.section("s", section).node(1, [0, 0]);
        builder.element(1, table! { kind: "reader", nodes: [1], section: "s" });
        let k = builder.build().unwrap().element_at(0).stiffness();
        assert_eq!([k[(0, 0)], k[(1, 1)], k[(2, 2)]], [4.5, 4.5, 6.0]);
    }
}
