//! A kind and some models for this crate's own tests, as the built-in kinds live in another crate.

use crate::vector::{self, Vec3};
use crate::{
    Diagnostic, Directions, Element, Input, Kind, Matrix, ModelBuilder, Quantity, Recovery,
    Registration, Registry, Space, State, table,
};

/// A plane bar of stiffness `E`, whatever its length.
pub(crate) struct Bar {
    stiffness: f64,
    axis: Vec3,
}

impl Element for Bar {
    const KIND: Kind = Kind::new("bar", 2, "").results(&[Quantity::AXIAL]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let span = vector::sub(input.positions()[1], input.positions()[0]);
        let axis = vector::scale(span, vector::norm(span).recip());
        Ok(Self { stiffness: input.number("E")?, axis })
    }

    fn directions(&self, _: usize) -> Directions {
        Space::Plane.translations()
    }

    fn local_directions(&self, _: usize) -> Directions {
        crate::Direction::Ux.into()
    }

    fn stiffness(&self, k: &mut Matrix) {
        (k[(0, 0)], k[(0, 1)]) = (self.stiffness, -self.stiffness);
        (k[(1, 0)], k[(1, 1)]) = (-self.stiffness, self.stiffness);
    }

    fn transformation(&self, t: &mut Matrix) {
        let [cos, sin, _] = self.axis;
        (t[(0, 0)], t[(0, 1)], t[(1, 2)], t[(1, 3)]) = (cos, sin, cos, sin);
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        out.value(Quantity::AXIAL, state.end_forces()[1]);
    }
}

/// Nodes numbered from 0, and `bars` of stiffness 100 numbered from 0.
pub(crate) fn bars(nodes: &[[f64; 2]], bars: &[[usize; 2]]) -> ModelBuilder {
    let mut builder = ModelBuilder::new(&Registry::of(vec![Registration::of::<Bar>()]).unwrap());
    builder.defaults(table! { kind: "bar", E: 100 });
    for (id, node) in nodes.iter().enumerate() {
        builder.node(id, *node);
    }
    for (id, ends) in bars.iter().enumerate() {
        builder.element(id, table! { nodes: *ends });
    }
    builder
}

/// Two bars at 3:4 that meet at node 1, above pins at nodes 0 and 2.
pub(crate) fn two_bar_truss() -> ModelBuilder {
    let mut builder = bars(&[[0.0, 0.0], [3.0, 4.0], [6.0, 0.0]], &[[0, 1], [1, 2]]);
    builder.support(0, "pinned").support(2, "pinned");
    builder
}

#[track_caller]
pub(crate) fn assert_close(found: &[f64], expected: &[f64]) {
    let agree = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-12 * (1.0 + b.abs()));
    assert!(agree && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}
