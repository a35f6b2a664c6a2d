//! A kind with no geometric stiffness or mass is refused by name, and only where they are needed.

use gusset_core::{
    Analysis, Diagnostic, Directions, Element, Error, Input, Kind, Matrix, Model, Recovery, State,
    table,
};
use gusset_plugin_demo::Arc;

use crate::{assert_within, builder, omegas};

/// An arc with only what linear statics needs.
struct Plain(Arc);

impl Element for Plain {
    const KIND: Kind = Kind::new("plain", 2, "").keys(Arc::KIND.keys);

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
}

gusset_core::register!(Plain);

/// A quarter circle of radius 4, whose crown has a mass of 2 and can only move up and down.
fn quadrant(density: Option<f64>) -> Model {
    let mut builder = builder();
    if let Some(density) = density {
        builder.defaults(table! { density: density });
    }
    builder.node(1, [4, 0]).node(2, [0, 4]);
    builder.element(
        "rib",
        table! { kind: "plain", nodes: [1, 2], turn: 90, E: 2e8, A: 0.01, I: 1e-4 },
    );
    builder.support(1, "fixed").support(2, ["ux"]).mass(2, 2).load(table! { node: 2, fy: -10 });
    builder.build().unwrap()
}

#[track_caller]
fn assert_refused(error: Option<Error>, what: &str) {
    let error = error.expect("it is refused");
    assert_eq!(error.diagnostics()[0].code(), "unsupported-analysis");
    let text = error.to_string();
    assert!(text.contains("rib") && text.contains(&format!("`plain` has no {what}")), "{text}");
}

#[test]
fn it_is_refused_by_name() {
    let (light, heavy) = (quadrant(None), quadrant(Some(8.0)));
    assert_refused(Analysis::new().second_order(true).solve(&light).err(), "geometric stiffness");
    assert_refused(Analysis::new().buckling(&light, 1, None).err(), "geometric stiffness");
    assert_refused(Analysis::new().modes(&light, 1, Some("default")).err(), "geometric stiffness");
    assert_refused(Analysis::new().modes(&heavy, 1, None).err(), "mass");
}

#[test]
fn without_a_density_it_is_a_spring_for_other_masses() {
    for model in [quadrant(None), quadrant(Some(0.0))] {
        let solution = model.solve().unwrap();
        let stiffness = -10.0 / solution.case("default").unwrap().displacement(model.node_at(1))[1];
        assert_within(&omegas(&model, 1, None), &[(stiffness / 2.0).sqrt()], 1e-8);
    }
}
