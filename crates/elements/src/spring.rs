//! A spring along a line, or in one global direction.

use gusset_core::vector::{self, Vec3};
use gusset_core::{
    Acts, Body, Diagnostic, Dimension, Direction, Directions, Element, ElementLoad, ElementMatrix,
    Input, Key, Kind, LoadType, Matrix, Quantity, Recovery, Space, State, Term, keys,
};

/// The `spring` kind.
#[derive(Clone, Debug)]
pub struct Spring {
    k: f64,
    /// The direction of its force, in its own axes.
    local: Direction,
    global: Directions,
    /// Its direction cosines.
    axis: Vec3,
    /// Whether a positive force is a tension.
    is_lengthwise: bool,
    /// The distance between its nodes, if it turns with the line through them.
    length: Option<f64>,
    acts: Option<Acts>,
}

const FORCE: Quantity = Quantity::new(
    "axial",
    Dimension::FORCE,
    "force k·(u_j − u_i) in `dof`, if that does not lead from i to j",
);
const MOMENT: Quantity =
    Quantity::new("axial", Dimension::MOMENT, "moment k·(θ_j − θ_i), if `dof` is a rotation");

impl Element for Spring {
    const KIND: Kind =
        Kind::new("spring", 2, "a linear spring, along its line or in one global direction")
            .needs("k")
            .keys(&[&[
                Key::number(
                    "k",
                    Dimension::LINE_LOAD,
                    "stiffness; a moment per radian if `dof` is a rotation",
                )
                .or(Dimension::ROTATIONAL_STIFFNESS)
                .positive(),
                Key::direction("dof", "the global direction it acts in, instead of along its line"),
                keys::ACTS,
            ]])
            .loads(&[LoadType::GRAVITY])
            .results(&[Quantity::AXIAL, FORCE, MOMENT, Quantity::SLACK]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let span = vector::sub(input.positions()[1], input.positions()[0]);
        let length = vector::norm(span);
        let (local, global, axis) = match (input.direction("dof"), input.space()) {
            (Some(dof), _) => (dof, dof.into(), vector::unit(dof.axis())),
            (None, Space::Line) => {
                let backward = span[0] < 0.0 && !input.is_negligible(length);
                (Direction::Ux, Direction::Ux.into(), [if backward { -1.0 } else { 1.0 }, 0.0, 0.0])
            }
            (None, _) if input.is_negligible(length) => {
                return Err(crate::geometry::zero_length()
                    .with_hint("give it a direction, such as dof = \"uy\""));
            }
            (None, space) => (Direction::Ux, space.translations(), span.map(|part| part / length)),
        };
        let is_lengthwise = input.direction("dof").is_none() || vector::dot(span, axis) > 0.0;
        Ok(Self {
            is_lengthwise,
            length: (global.len() > 1).then_some(length),
            acts: Acts::of(input),
            k: input.measure("k", local.stiffness_dimension())?,
            local,
            global,
            axis,
        })
    }

    fn directions(&self, _: usize) -> Directions {
        self.global
    }

    fn local_directions(&self, _: usize) -> Directions {
        self.local.into()
    }

    fn stiffness(&self, k: &mut Matrix) {
        (k[(0, 0)], k[(0, 1)]) = (self.k, -self.k);
        (k[(1, 0)], k[(1, 1)]) = (-self.k, self.k);
    }

    fn transformation(&self, t: &mut Matrix) {
        for (at, direction) in self.global.iter().enumerate() {
            t[(0, at)] = self.axis[direction.axis()];
            t[(1, self.global.len() + at)] = self.axis[direction.axis()];
        }
    }

    /// A spring has no volume, so a density that it inherits gives it no weight.
    fn fixed_end_forces(&self, _: &ElementLoad, _: &mut [f64]) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        let quantity = match (self.local.is_rotation(), self.is_lengthwise) {
            (true, _) => MOMENT,
            (false, true) => Quantity::AXIAL,
            (false, false) => FORCE,
        };
        out.value(quantity, state.end_forces()[1]);
    }

    /// N/L across its line: (N/L)·(I − a·aᵀ) between its ends, where a is its axis.
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        let Some(length) = self.length else { return Ok(()) };
        let (stiffness, j, kg) =
            (state.end_forces()[1] / length, self.global.len(), kg.global_mut());
        for (a, b) in (0..j).flat_map(|a| (0..j).map(move |b| (a, b))) {
            let entry = stiffness * (f64::from(a == b) - self.axis[a] * self.axis[b]);
            (kg[(a, b)], kg[(a, j + b)]) = (entry, -entry);
            (kg[(j + a, b)], kg[(j + a, j + b)]) = (-entry, entry);
        }
        Ok(())
    }

    /// It has no volume, and so no mass.
    fn mass(&self, _: &mut ElementMatrix) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn acts(&self) -> Option<Acts> {
        self.acts
    }

    fn body(&self) -> Body {
        Body::Spring
    }

    fn terms(&self) -> Vec<Term> {
        vec![Term::new("k", self.local.stiffness_dimension(), self.k)]
    }
}

gusset_core::register!(Spring);
