//! Pattern loads on a kind whose result cannot be superposed.

use gusset_core::{
    Diagnostic, Dimension, Direction, Directions, Element, Input, Kind, Matrix, ModelBuilder,
    Quantity, Recovery, State, table,
};

const SIZE: Quantity = Quantity::new("size", Dimension::FORCE, "the size of its force");

/// A spring to the ground that gives only the size of its force.
struct Gauge;

impl Element for Gauge {
    const KIND: Kind = Kind::new("gauge", 1, "").results(&[SIZE]);

    fn new(_: &Input<'_>) -> Result<Self, Diagnostic> {
        Ok(Self)
    }
    fn directions(&self, _: usize) -> Directions {
        Direction::Ux.into()
    }
    fn stiffness(&self, k: &mut Matrix) {
        k[(0, 0)] = 100.0;
    }
    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        out.value(SIZE, state.end_forces()[0].abs());
    }
}

gusset_core::register!(Gauge);

#[test]
fn a_result_that_is_not_linear_refuses_a_pattern() {
    let solved = |pattern: bool| {
        let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
        builder.node("a", [0]).element("g", table! { kind: "gauge", nodes: ["a"] });
        builder.load(table! { node: "a", fx: -1, pattern: pattern });
        builder.build().unwrap().solve().map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(solved(false), Ok(()));
    assert!(solved(true).unwrap_err().contains("`size` of element g is not linear"));
}
