//! The axial force along a member, and the first-order deflection that it acts on.

use gusset_core::interior::AxialDemand;
use gusset_core::{Diagram, Polynomial};

use crate::member::Member;
use crate::member::components::{AXIAL, Components, bending, shear};
use crate::member::flexibility::Action;
use crate::member::integration::Fields;

/// The deflection in one plane under the span loads and the end displacements, in first order.
#[derive(Default)]
pub(super) struct FirstOrder {
    pub deflection: Diagram,
    pub slope: Diagram,
    /// That of the sections.
    pub rotation: Diagram,
}

/// N(x).
#[derive(Default)]
pub(super) struct AxialForce {
    force: Diagram,
    negligible: f64,
    /// Where loads start and end, and where the force changes sign.
    pub breaks: Vec<f64>,
    /// For each plane. Empty unless the force acts on a deflection that span loads cause.
    pub first_order: Vec<FirstOrder>,
    /// The local displacements that go with that.
    pub displacements: Vec<f64>,
}

impl AxialForce {
    /// `None` if it is zero all along.
    pub fn new(member: &Member, demand: AxialDemand<'_>) -> Option<Self> {
        let (state, length) = (demand.state, member.line.length);
        let forces = member.at_ends(state.end_forces());
        let mut axial = Self { negligible: demand.negligible, ..Self::default() };
        let varies = state.loads().next().is_some() || member.bed_modulus(Action::Stretching) > 0.0;
        if !varies {
            axial.force.push(length, Polynomial::new(&[-forces[0][AXIAL]]));
        } else if demand.acts_on_loads {
            let (loads, node_motions) =
                (member.span_loads(state).collect(), member.at_ends(state.displacements()));
            axial.displacements = state.displacements().to_vec();
            axial.first_order.resize_with(member.planes(), FirstOrder::default);
            member.integrate_between(&loads, &forces, &node_motions, |fields| {
                for (plane, first_order) in axial.first_order.iter_mut().enumerate() {
                    let deflection = &fields.motion[shear(plane)];
                    first_order.slope.push(fields.end, deflection.derivative());
                    first_order.deflection.push(fields.end, deflection.clone());
                    first_order.rotation.push(fields.end, fields.motion[bending(plane)].clone());
                }
                axial.force.push(fields.end, fields.force[AXIAL].clone());
            });
            axial.breaks.extend(loads.places());
        } else {
            let loads = member.span_loads(state).collect();
            let visit =
                |fields: Fields<'_>| axial.force.push(fields.end, fields.force[AXIAL].clone());
            if member.bed_modulus(Action::Stretching) > 0.0 {
                let node_motions = member.at_ends(state.displacements());
                member.integrate_between(&loads, &forces, &node_motions, visit);
            } else {
                member.integrate(&loads, forces[0], Components::default(), visit);
            }
            axial.breaks.extend(loads.places_of_axial_force());
        }
        let extremes = axial.force.extremes();
        if extremes.min < -axial.negligible && extremes.max > axial.negligible {
            for piece in axial.force.pieces() {
                let roots = piece.polynomial.roots(piece.end - piece.start);
                axial.breaks.extend(roots.map(|root| piece.start + root));
            }
        }
        (extremes.max.max(-extremes.min) > axial.negligible).then_some(axial)
    }

    #[inline]
    pub fn at(&self, x: f64) -> f64 {
        let force = self.force.at(x);
        if force.abs() > self.negligible { force } else { 0.0 }
    }

    /// In the distance from `start`, on a stretch with no break in it.
    pub fn between(&self, start: f64, end: f64) -> Polynomial {
        self.force.between(start, end)
    }

    /// Where its polynomial changes.
    pub fn ends_of_pieces(&self) -> impl Iterator<Item = f64> {
        self.force.pieces().iter().map(|piece| piece.end)
    }
}
