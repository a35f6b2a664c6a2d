//! A plane member on an elastic bed: a kind that is grounded, with mechanics of its own.

use gusset_core::{
    Body, Diagnostic, Dimension, Directions, Element, ElementLoad, ElementMatrix, Input, Key, Kind,
    Line, LoadType, Matrix, Quantity, Recovery, Space, State,
};
use gusset_elements::{LoadProperties, SpanLoad, geometry};

/// The `bedded` kind: the cubic beam on a Winkler bed. Its elements must be short beside the bed's
/// characteristic length, (4EI/bed)^¼.
pub struct Bedded {
    line: Line,
    modulus: f64,
    area: f64,
    inertia: f64,
    bed: f64,
    density: f64,
    load_properties: LoadProperties,
}

const PRESSURE: Quantity =
    Quantity::new("bed_force", Dimension::LINE_LOAD, "force per length of the bed, at mid-length");

/// The rows of k: ux, uy and rz at each end.
const AXIAL_ROWS: [usize; 2] = [0, 3];
const BENDING_ROWS: [usize; 4] = [1, 2, 4, 5];

/// The three-point Gauss rule on 0 to 1, as places and weights. It is exact for a product of slopes.
const GAUSS: [(f64, f64); 3] = [
    (0.112_701_665_379_258_31, 5.0 / 18.0),
    (0.5, 8.0 / 18.0),
    (0.887_298_334_620_741_7, 5.0 / 18.0),
];

impl Bedded {
    /// Hermite's shape functions at `x`, and their slopes.
    fn shape_functions(&self, x: f64) -> ([f64; 4], [f64; 4]) {
        let l = self.line.length;
        let (s, r) = (x / l, 1.0 - x / l);
        (
            [r * r * (1.0 + 2.0 * s), l * s * r * r, s * s * (1.0 + 2.0 * r), -l * s * s * r],
            [-6.0 * s * r / l, r * (r - 2.0 * s), 6.0 * s * r / l, s * (s - 2.0 * r)],
        )
    }

    /// ∫Nᵀ·N dx of those functions, which gives both the bed's stiffness and the mass.
    fn shape_products(&self) -> [[f64; 4]; 4] {
        let l = self.line.length;
        let products = [
            [156.0, 22.0 * l, 54.0, -13.0 * l],
            [22.0 * l, 4.0 * l * l, 13.0 * l, -3.0 * l * l],
            [54.0, 13.0 * l, 156.0, -22.0 * l],
            [-13.0 * l, -3.0 * l * l, -22.0 * l, 4.0 * l * l],
        ];
        products.map(|row| row.map(|entry| l / 420.0 * entry))
    }

    /// Adds ∫tension·N′ᵀ·N′ dx, from `start` to end j.
    fn add_tension(&self, start: f64, tension: f64, kg: &mut ElementMatrix) {
        let length = self.line.length - start;
        for (fraction, weight) in GAUSS {
            let (_, slopes) = self.shape_functions(start + fraction * length);
            for (a, row) in BENDING_ROWS.into_iter().enumerate() {
                for (b, column) in BENDING_ROWS.into_iter().enumerate() {
                    kg[(row, column)] += tension * weight * length * slopes[a] * slopes[b];
                }
            }
        }
    }
}

impl Element for Bedded {
    const KIND: Kind = Kind::new("bedded", 2, "a plane frame member on an elastic bed")
        .needs("E, A, I, bed")
        .keys(&[&[
            Key::number("bed", Dimension::STRESS, "force per length per deflection").positive()
        ]])
        .loads(&[LoadType::POINT, LoadType::DISTRIBUTED, LoadType::GRAVITY])
        .results(&[PRESSURE]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        if !input.space().is_plane() {
            return Err(Diagnostic::invalid("a bedded member needs a plane model"));
        }
        Ok(Self {
            line: geometry::line(input)?,
            modulus: input.number("E")?,
            area: input.number("A")?,
            inertia: input.number("I")?,
            bed: input.number("bed")?,
            density: input.optional("density").unwrap_or(0.0),
            load_properties: LoadProperties::of(input),
        })
    }

    fn directions(&self, _: usize) -> Directions {
        Space::Plane.directions()
    }

    fn stiffness(&self, k: &mut Matrix) {
        let l = self.line.length;
        let (axial, [i, j]) = (self.modulus * self.area / l, AXIAL_ROWS);
        (k[(i, i)], k[(i, j)]) = (axial, -axial);
        (k[(j, i)], k[(j, j)]) = (-axial, axial);
        let bending = [
            [12.0, 6.0 * l, -12.0, 6.0 * l],
            [6.0 * l, 4.0 * l * l, -6.0 * l, 2.0 * l * l],
            [-12.0, -6.0 * l, 12.0, -6.0 * l],
            [6.0 * l, 2.0 * l * l, -6.0 * l, 4.0 * l * l],
        ];
        let products = self.shape_products();
        for (a, row) in BENDING_ROWS.into_iter().enumerate() {
            for (b, column) in BENDING_ROWS.into_iter().enumerate() {
                k[(row, column)] = self.modulus * self.inertia / l.powi(3) * bending[a][b]
                    + self.bed * products[a][b];
            }
        }
    }

    fn transformation(&self, t: &mut Matrix) {
        geometry::transformation(&self.line, Space::Plane.directions(), t);
    }

    /// q₀ = −Σ N·force − Σ N′·moment
    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let span_load = SpanLoad::new(load, 1.0, &self.line, self.load_properties)?;
        let points = span_load.point_loads(self.line.length, self.area);
        for point in points.ok_or_else(|| load.refused_by(Self::KIND.name))? {
            let share_of_j = point.at / self.line.length;
            for (row, share) in AXIAL_ROWS.into_iter().zip([1.0 - share_of_j, share_of_j]) {
                q0[row] -= share * point.force[0];
            }
            let (shapes, slopes) = self.shape_functions(point.at);
            for (at, row) in BENDING_ROWS.into_iter().enumerate() {
                q0[row] -= shapes[at] * point.force[1] + slopes[at] * point.moment[2];
            }
        }
        Ok(())
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        let (shapes, _) = self.shape_functions(self.line.length / 2.0);
        let parts = BENDING_ROWS.iter().zip(shapes).map(|(row, n)| n * state.displacements()[*row]);
        out.value(PRESSURE, -self.bed * parts.sum::<f64>());
    }

    /// Each force along it, from that on end i onward, compresses all that lies beyond.
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        self.add_tension(0.0, -state.end_forces()[0], kg);
        for (load, factor) in state.loads() {
            let span_load = SpanLoad::new(load, factor, &self.line, self.load_properties)?;
            for point in span_load.point_loads(self.line.length, self.area).unwrap_or_default() {
                self.add_tension(point.at, -point.force[0], kg);
            }
        }
        Ok(())
    }

    /// m = ρA·∫Nᵀ·N dx, with linear shape functions along it and Hermite's across it.
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        let per_length = self.density * self.area;
        let (sixth, [i, j]) = (per_length * self.line.length / 6.0, AXIAL_ROWS);
        (m[(i, i)], m[(i, j)]) = (2.0 * sixth, sixth);
        (m[(j, i)], m[(j, j)]) = (sixth, 2.0 * sixth);
        let products = self.shape_products();
        for (a, row) in BENDING_ROWS.into_iter().enumerate() {
            for (b, column) in BENDING_ROWS.into_iter().enumerate() {
                m[(row, column)] = per_length * products[a][b];
            }
        }
        Ok(())
    }

    fn body(&self) -> Body {
        Body::Line(self.line)
    }

    fn is_grounded(&self) -> bool {
        true
    }
}

gusset_core::register!(Bedded);
