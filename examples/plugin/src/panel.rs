//! A rectangular shear panel, such as the sheathing of a timber wall or the web of a stiffened girder.
//! docs/extending.md builds it step by step.
//!
//! It carries only a uniform shear flow q, and leaves direct forces to the members around it. With u and v
//! along its first and last sides,
//!
//! ```text
//! γ = ∂u/∂y + ∂v/∂x = B·u          q = G·t·γ          k = G·t·b·h·BᵀB
//! ```

use gusset_core::vector::{self, Vec3};
use gusset_core::{
    Diagnostic, Dimension, Directions, Element, ElementLoad, ElementMatrix, Input, Key, Kind,
    LoadType, Matrix, Quantity, Recovery, Space, State,
};

/// The `panel` kind. Its four nodes go round it in order.
pub struct Panel {
    /// The unit vectors along its first and last sides.
    axes: [Vec3; 2],
    width: f64,
    height: f64,
    /// G·t.
    rigidity: f64,
    mass: Option<f64>,
}

const THICKNESS: Key = Key::number("thickness", Dimension::LENGTH, "of the sheet").positive();
const FLOW: Quantity = Quantity::new("shear_flow", Dimension::LINE_LOAD, "shear force per length");

const SLIP: LoadType = LoadType::new(
    "slip",
    "play in the fasteners",
    &[Key::number("strain", Dimension::NONE, "the shear strain that takes no force")],
);

/// Corners that miss a rectangle by less than this fraction of a side were meant to lie on it.
const OUT_OF_SQUARE: f64 = 1e-6;

impl Panel {
    /// What a unit motion of one corner adds to the mean ∂/∂x and ∂/∂y.
    fn gradient(&self, corner: usize) -> [f64; 2] {
        let [x, y] = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]][corner];
        [x / self.width, y / self.height]
    }

    /// B, over u and v of each corner in turn.
    fn shear_strain(&self) -> Vec<f64> {
        (0..4).map(|corner| self.gradient(corner)).flat_map(|[x, y]| [y, x]).collect()
    }

    /// The force along the third side is q·b, of which the third corner exerts half.
    fn shear_flow(&self, state: &State<'_>) -> f64 {
        // Less that of the first corner, so that its weight drops out.
        (state.end_forces()[4] - state.end_forces()[0]) / self.width
    }
}

impl Element for Panel {
    const KIND: Kind = Kind::new("panel", 4, "a rectangular sheet that carries only shear")
        .needs("G (or E and nu), thickness")
        .keys(&[&[THICKNESS]])
        .loads(&[LoadType::GRAVITY, SLIP])
        .results(&[FLOW]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let from_first = |corner| vector::sub(input.positions()[corner], input.positions()[0]);
        let [base, diagonal, side] = [1, 2, 3].map(from_first);
        let (width, height) = (vector::norm(base), vector::norm(side));
        let gap = vector::norm(vector::sub(diagonal, vector::add(base, side)));
        let is_rectangle = !input.is_negligible(width.min(height))
            && gap <= OUT_OF_SQUARE * width.min(height)
            && vector::dot(base, side).abs() <= OUT_OF_SQUARE * width * height;
        if !is_rectangle || !input.space().is_plane() {
            return Err(Diagnostic::invalid("a panel must be a rectangle in a plane model")
                .with_hint("list its corners in order around it")
                .at("nodes"));
        }
        let thickness = input.number("thickness")?;
        Ok(Self {
            axes: [vector::scale(base, 1.0 / width), vector::scale(side, 1.0 / height)],
            width,
            height,
            rigidity: input.number("G")? * thickness,
            mass: input.optional("density").map(|density| density * width * height * thickness),
        })
    }

    fn directions(&self, _node: usize) -> Directions {
        Space::Plane.translations()
    }

    fn stiffness(&self, k: &mut Matrix) {
        let (b, area) = (self.shear_strain(), self.width * self.height);
        *k = Matrix::from_fn(8, 8, |row, column| self.rigidity * area * b[row] * b[column]);
    }

    fn transformation(&self, t: &mut Matrix) {
        for first in [0, 2, 4, 6] {
            for (row, [x, y, _]) in (first..).zip(self.axes) {
                (t[(row, first)], t[(row, first + 1)]) = (x, y);
            }
        }
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        out.value(FLOW, self.shear_flow(state));
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        match load {
            ElementLoad::Gravity(acceleration) => {
                let quarter = self.mass.ok_or_else(|| Diagnostic::missing("density"))? / 4.0;
                for (row, force) in q0.iter_mut().enumerate() {
                    *force = -quarter * vector::dot(*acceleration, self.axes[row % 2]);
                }
            }
            ElementLoad::Custom(slip) => {
                let flow = -self.rigidity * slip.properties().number("strain")?;
                for (force, b) in q0.iter_mut().zip(self.shear_strain()) {
                    *force = flow * self.width * self.height * b;
                }
            }
            _ => return Err(load.refused_by("panel")),
        }
        Ok(())
    }

    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        // The shear flow does the work q·b·h·(∂u/∂x·∂u/∂y + ∂v/∂x·∂v/∂y).
        let force = self.shear_flow(state) * self.width * self.height;
        for (first, second) in (0..4).flat_map(|first| (0..4).map(move |second| (first, second))) {
            let ([x1, y1], [x2, y2]) = (self.gradient(first), self.gradient(second));
            for axis in 0..2 {
                kg[(2 * first + axis, 2 * second + axis)] = force * (x1 * y2 + y1 * x2);
            }
        }
        Ok(())
    }

    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        (0..8).for_each(|row| m[(row, row)] = self.mass.unwrap_or(0.0) / 4.0);
        Ok(())
    }
}

gusset_core::register!(Panel);
