//! A circular arc in the plane: a kind whose body is a curve.

use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{
    Body, Curve, Diagnostic, Dimension, Directions, Element, ElementMatrix, Input, Key, Kind,
    Matrix, Polynomial, Quantity, Recovery, Space, State, Station,
};

/// The `arc` kind: a slender curved member, loaded at its nodes. Its k is in global axes.
pub struct Arc {
    /// Its axes at end i.
    start: Axes,
    /// Positive if it turns anticlockwise.
    curvature: f64,
    length: f64,
    axial_rigidity: f64,
    bending_rigidity: f64,
    mass_per_length: f64,
    /// The stiffness of end j while end i is held.
    cantilever: [Vec3; 3],
}

/// The stretches over which its diagrams are fitted by cubics, and its flexibility is integrated.
const STRETCHES: u32 = 64;

/// The short chords over which its geometric stiffness and mass are summed.
const CHORDS: u32 = 256;

/// How a cross-section moves, in global axes.
#[derive(Clone, Copy, Default)]
struct Motion {
    translation: Vec3,
    rotation: f64,
}

/// A short piece of an arc.
struct Chord {
    /// From its start to its end.
    span: Vec3,
    /// The motion of its middle under each unit end displacement: the arc's shape functions.
    shapes: [Motion; 6],
}

impl Arc {
    fn section_at(&self, x: f64) -> Station {
        let turn = self.curvature * x;
        let from_start = [turn.sin() / self.curvature, (1.0 - turn.cos()) / self.curvature, 0.0];
        Station::new(self.start.to_global(from_start), self.start.turned(2, turn.to_degrees()))
    }

    /// N, Vy and Mz at `x`, each for a unit fx, fy and mz on end j.
    fn internal_forces(&self, x: f64) -> [Vec3; 3] {
        let section = self.section_at(x);
        let [dx, dy, _] = vector::sub(self.section_at(self.length).offset, section.offset);
        let [along, across, _] = section.axes.0;
        [along, vector::scale(across, -1.0), [-dy, dx, 1.0]]
    }

    /// F = ∫ (nᵀn/EA + mᵀm/EI) dx, by Simpson's rule.
    fn flexibility(&self) -> [Vec3; 3] {
        let (ea, ei) = (self.axial_rigidity, self.bending_rigidity);
        let (mut flexibility, steps) = ([[0.0; 3]; 3], 8 * STRETCHES);
        for step in 0..=steps {
            let simpson = match step {
                _ if step == 0 || step == steps => 1.0,
                _ if step % 2 == 1 => 4.0,
                _ => 2.0,
            };
            let dx = self.length / f64::from(steps);
            let [n, _, m] = self.internal_forces(f64::from(step) * dx);
            for (row, column) in (0..9).map(|at| (at / 3, at % 3)) {
                let integrand = n[row] * n[column] / ea + m[row] * m[column] / ei;
                flexibility[row][column] += simpson * dx / 3.0 * integrand;
            }
        }
        flexibility
    }

    /// H, which gives the forces on both ends from those on end j.
    fn equilibrium(&self) -> [Vec3; 6] {
        let [dx, dy, _] = self.section_at(self.length).offset;
        [
            [-1.0, 0.0, 0.0],
            [0.0, -1.0, 0.0],
            [dy, -dx, -1.0],
            [1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
            [0.0, 0.0, 1.0],
        ]
    }

    /// The forces on end j under each unit end displacement: the columns of F⁻¹·Hᵀ.
    fn unit_forces(&self) -> [Vec3; 6] {
        self.equilibrium().map(|h| self.cantilever.map(|stiffness| vector::dot(stiffness, h)))
    }

    /// Its deflected shapes, from θ′ = M/EI and u′ = t·N/EA + n·θ, where t is its tangent and n its normal.
    fn chords(&self) -> Vec<Chord> {
        let (step, unit_forces) = (self.length / f64::from(CHORDS), self.unit_forces());
        let mut motions = [Motion::default(); 6];
        motions[0].translation = vector::unit(0);
        motions[1].translation = vector::unit(1);
        motions[2].rotation = 1.0;
        let next_chord = |start: f64| {
            let span =
                vector::sub(self.section_at(start + step).offset, self.section_at(start).offset);
            let [n, _, m] = self.internal_forces(start + step / 2.0);
            let shapes = std::array::from_fn(|column| {
                let (motion, on_end_j) = (&mut motions[column], unit_forces[column]);
                let strain = vector::dot(n, on_end_j) / self.axial_rigidity;
                let bend = step * vector::dot(m, on_end_j) / self.bending_rigidity;
                let rotation = motion.rotation + bend / 2.0;
                let shift = vector::add(
                    vector::scale(span, strain),
                    vector::cross([0.0, 0.0, rotation], span),
                );
                let translation = vector::add(motion.translation, vector::scale(shift, 0.5));
                motion.translation = vector::add(motion.translation, shift);
                motion.rotation += bend;
                Motion { translation, rotation }
            });
            Chord { span, shapes }
        };
        (0..CHORDS).map(|chord| f64::from(chord) * step).map(next_chord).collect()
    }
}

/// The inverse of a symmetric matrix, by its cofactors.
fn inverse([a, b, c]: [Vec3; 3]) -> [Vec3; 3] {
    let cofactors = [vector::cross(b, c), vector::cross(c, a), vector::cross(a, b)];
    cofactors.map(|row| vector::scale(row, vector::dot(a, cofactors[0]).recip()))
}

impl Element for Arc {
    const KIND: Kind = Kind::new("arc", 2, "a circular arc in the plane")
        .needs("E, A, I, turn")
        .keys(&[&[Key::number("turn", Dimension::ANGLE, "from end i to end j, anticlockwise")
            .within(-359.0, 359.0)]])
        .results(&[Quantity::N, Quantity::VY, Quantity::MZ]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let chord = vector::sub(input.positions()[1], input.positions()[0]);
        let (span, turn) = (vector::norm(chord), input.number("turn")?);
        if input.is_negligible(span) || input.space() != Space::Plane || turn.abs() < 0.1 {
            let message =
                "an arc needs two distinct points in the plane, and a turn of 0.1° or more";
            return Err(Diagnostic::invalid(message));
        }
        let curvature = 2.0 * (turn.to_radians() / 2.0).sin() / span;
        let (e, area) = (input.number("E")?, input.number("A")?);
        let mut arc = Self {
            start: Axes::in_plane(vector::scale(chord, span.recip())).turned(2, -turn / 2.0),
            curvature,
            length: turn.to_radians() / curvature,
            axial_rigidity: e * area,
            bending_rigidity: e * input.number("I")?,
            mass_per_length: input.optional("density").unwrap_or(0.0) * area,
            cantilever: [[0.0; 3]; 3],
        };
        arc.cantilever = inverse(arc.flexibility());
        Ok(arc)
    }

    fn directions(&self, _: usize) -> Directions {
        Space::Plane.directions()
    }

    /// k = H·F⁻¹·Hᵀ
    fn stiffness(&self, k: &mut Matrix) {
        let (h, unit_forces) = (self.equilibrium(), self.unit_forces());
        for (row, column) in (0..36).map(|at| (at / 6, at % 6)) {
            k[(row, column)] = vector::dot(h[row], unit_forces[column]);
        }
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        let on_end_j = [3, 4, 5].map(|row| state.end_forces()[row]);
        let step = self.length / f64::from(STRETCHES);
        for start in (0..STRETCHES).map(|stretch| f64::from(stretch) * step) {
            for (at, quantity) in Self::KIND.results.iter().enumerate() {
                let value = |x: f64| vector::dot(self.internal_forces(start + x)[at], on_end_j);
                let points = [0.0, 0.25, 0.75, 1.0].map(|part| (part * step, value(part * step)));
                out.diagram(*quantity).push(start + step, Polynomial::through(&points));
            }
        }
    }

    /// kg = ∫N·θᵀ·θ dx, where N·dx is the force on end j times the span of each chord.
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        let force = [state.end_forces()[3], state.end_forces()[4], 0.0];
        for Chord { span, shapes } in self.chords() {
            for (row, column) in (0..36).map(|at| (at / 6, at % 6)) {
                kg[(row, column)] +=
                    vector::dot(force, span) * shapes[row].rotation * shapes[column].rotation;
            }
        }
        Ok(())
    }

    /// m = ∫ρA·uᵀ·u dx
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        let of_chord = self.mass_per_length * self.length / f64::from(CHORDS);
        for Chord { shapes, .. } in self.chords() {
            for (row, column) in (0..36).map(|at| (at / 6, at % 6)) {
                m[(row, column)] +=
                    of_chord * vector::dot(shapes[row].translation, shapes[column].translation);
            }
        }
        Ok(())
    }

    fn body(&self) -> Body {
        Body::Curve(Curve::new(self.length))
    }

    fn station(&self, x: f64) -> Option<Station> {
        Some(self.section_at(x))
    }
}

gusset_core::register!(Arc);
