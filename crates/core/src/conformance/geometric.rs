//! Checks the geometric stiffness against the end forces that it comes from.

use super::nodal::{self, NodalMatrix, all_nodes_have, as_force, reach};
use super::{Check, Conformance, TOLERANCE, require};
use crate::diagnostic::wording::rounded;
use crate::numerics::{Noise, largest};
use crate::vector::{self, Axes, Vec3};
use crate::{
    Body, Diagnostic, Direction, Directions, ElementMatrix, ElementRef, ElementResult, Node, table,
};

const CODE: &str = "geometric-stiffness";
/// The size of the motions tried.
const MOTION: f64 = 1e-3;
/// The force in an inextensible member, to which no motion gives one.
const TENSION: f64 = 100.0;

/// An element under some forces, with the geometric stiffness that they give it.
struct Stressed<'m> {
    element: ElementRef<'m>,
    given: ElementMatrix,
    kg: NodalMatrix<'m>,
    /// What each node exerts on it, in global axes.
    forces: Vec<Vec3>,
    /// The size of its end forces and moments, as a force.
    size: f64,
}

pub(super) fn check(sample: &Conformance<'_>, element: ElementRef<'_>) -> Check {
    match Stressed::new(element, 1.0) {
        Ok(stressed) => stressed.check()?,
        Err(refusal) if sample.needs_geometric_stiffness => return Err(refusal),
        Err(_) => return Ok(()),
    }
    // These change the end forces with no motion, and put no force between the nodes.
    for load in [table! { type: "misfit", length: 1e-3 }, table! { type: "thermal", dT: 30 }] {
        let Ok(model) = sample.model(Axes::GLOBAL, Some(&load)) else { continue };
        Stressed::new(model.element_at(0), 1.0)?.check().map_err(|fault| {
            fault.with_hint("this is under heat or misfit, which `State::end_forces` includes")
        })?;
    }
    Ok(())
}

impl<'m> Stressed<'m> {
    /// Under `factor` times an arbitrary motion and any load that it has.
    fn new(element: ElementRef<'m>, factor: f64) -> Result<Self, Diagnostic> {
        let (mut result, factors) = (ElementResult::new(), [(0, factor)]);
        let motion =
            |node: Node<'_>| Noise::new(node.index()).array().map(|part| factor * MOTION * part);
        result.find_end_forces(element, &factors, motion, factor * TENSION);
        let mut given = ElementMatrix::zeros(result.transformation());
        result
            .with_state(element, &factors, |state, _| {
                element.inner().geometric_stiffness(state, &mut given)
            })
            .map_err(|refusal| Diagnostic::new(CODE, refusal.message()))?;
        Ok(Self {
            element,
            kg: NodalMatrix::new(element, &given),
            given,
            forces: result.nodal_forces().map(|end| vector::split(end.values).0).collect(),
            size: largest(result.nodal_forces().map(|end| as_force(element, end.values))),
        })
    }

    fn check(&self) -> Check {
        nodal::finite_and_symmetric(&self.given, CODE, "geometric stiffness")?;
        self.linearity()?;
        if !self.has_known_forces() {
            return Ok(());
        }
        self.translations()?;
        self.axes_of_rotation().into_iter().try_for_each(|axis| self.rotation(axis))
    }

    /// A smaller entry of kg is round-off.
    fn round_off(&self) -> f64 {
        TOLERANCE * self.kg.largest_entry().max(self.size / reach(self.element))
    }

    fn linearity(&self) -> Check {
        for (factor, fault) in [
            (0.0, "is not zero without forces"),
            (2.0, "does not double when the forces do"),
            (-1.0, "does not change sign when the forces do"),
        ] {
            let scaled = Self::new(self.element, factor)?.kg;
            require(scaled.distance_from(factor, &self.kg) <= self.round_off(), CODE, || {
                format!("its geometric stiffness {fault}")
            })?;
        }
        Ok(())
    }

    /// Whether its end forces are all that its geometric stiffness can come from. The ground adds
    /// others, but they do not count if they are across a straight member.
    fn has_known_forces(&self) -> bool {
        match self.element.body() {
            _ if !self.element.is_grounded() => true,
            Body::Line(line) => {
                let along = self.forces.iter().map(|force| vector::dot(*force, line.axes.0[0]));
                along.sum::<f64>().abs() <= TOLERANCE * self.size
            }
            _ => false,
        }
    }

    fn translations(&self) -> Check {
        for direction in Directions::TRANSLATIONS.iter() {
            let forces = self.kg.times_rigid_motion(vector::unit(direction.axis()), [0.0; 3]);
            let greatest = largest(forces.into_iter().map(|force| as_force(self.element, force)));
            require(greatest <= self.round_off(), CODE, || {
                format!(
                    "its geometric stiffness makes forces under a rigid motion in `{direction}`"
                )
            })?;
        }
        Ok(())
    }

    /// Where its end forces act. Rigid arms are left out, since Gusset adds their stiffness.
    fn ends(&self) -> Vec<Vec3> {
        let first = self.element.first_node().position();
        match self.element.body() {
            Body::Line(line) => vec![[0.0; 3], vector::scale(line.axes.0[0], line.length)],
            _ => self.element.nodes().map(|node| vector::sub(node.position(), first)).collect(),
        }
    }

    /// Those about which its directions let it turn. A member is not twisted, since only its
    /// flexural buckling is modelled.
    fn axes_of_rotation(&self) -> Vec<Vec3> {
        let has = |direction| all_nodes_have(self.element, direction);
        if !(has(Direction::Ux) && has(Direction::Uy)) {
            return Vec::new();
        }
        if !has(Direction::Uz) {
            return vec![vector::unit(2)];
        }
        match self.ends()[..] {
            [_, chord] if vector::norm(chord) > 0.0 => {
                let along = vector::scale(chord, vector::norm(chord).recip());
                let axes = (0..3).find_map(|axis| Axes::toward(along, vector::unit(axis)));
                axes.map_or_else(Vec::new, |axes| axes.0[1..].to_vec())
            }
            _ => Axes::GLOBAL.0.to_vec(),
        }
    }

    /// A rigid rotation θ draws each end x in by θ × (θ × x)/2, against the force F there. So
    ///
    /// ```text
    /// uᵀ·kg·u = Σ (θ × F)·(θ × x)
    /// ```
    ///
    /// which for a bar is N·L·θ². An element with no moments at its nodes also carries its forces
    /// round with it: kg·u = θ × F.
    fn rotation(&self, axis: Vec3) -> Check {
        let found = self.kg.times_rigid_motion([0.0; 3], axis);
        let turned: Vec<Vec3> =
            self.forces.iter().map(|force| vector::cross(axis, *force)).collect();
        let (_, moment) = vector::split(nodal::resultant(self.element, &found));
        let energy = vector::dot(moment, axis);
        let work = |(force, end): (&Vec3, Vec3)| vector::dot(*force, vector::cross(axis, end));
        let expected: f64 = turned.iter().zip(self.ends()).map(work).sum();
        let reach = reach(self.element);
        require((energy - expected).abs() <= self.round_off() * reach * reach, CODE, || {
            format!(
                "under a unit rigid rotation, uᵀ·kg·u is {} times what its end forces give, which for a bar is N·L",
                rounded(energy / expected)
            )
        })?;
        if Directions::ROTATIONS.iter().any(|direction| {
            (0..found.len()).any(|node| self.element.directions(node).contains(direction))
        }) {
            return Ok(());
        }
        let error = |(found, turned): (&[f64; 6], &Vec3)| {
            vector::distance(vector::split(*found).0, *turned)
        };
        require(
            largest(found.iter().zip(&turned).map(error)) <= self.round_off() * reach,
            CODE,
            || {
                "under a rigid rotation, its geometric stiffness does not turn its end forces with it".into()
            },
        )
    }
}
