//! The constant-strain triangle in plane stress.

use gusset_core::vector::{self, Vec3};
use gusset_core::{
    Diagnostic, Dimension, Directions, Element, ElementLoad, ElementMatrix, Input, Key, Kind,
    LoadType, Matrix, Quantity, Recovery, Space, State, Term,
};

/// The `triangle` kind. Its local axes are the global ones.
pub struct Triangle {
    /// Edge n runs from node n to the next.
    edges: [Vec3; 3],
    /// Negative if the nodes run clockwise.
    area: f64,
    thickness: f64,
    density: f64,
    /// D, from the strains εx, εy and γxy to the stresses.
    elasticity: [Vec3; 3],
}

const PRESSURE: LoadType = LoadType::new(
    "pressure",
    "a uniform pressure on one edge",
    &[
        Key::choice("edge", &["1", "2", "3"], "the edge from this node of the element to the next"),
        Key::number("p", Dimension::STRESS, "positive when it pushes on the element"),
    ],
);

const RESULTS: &[Quantity] = &[
    Quantity::new("sx", Dimension::STRESS, "normal stress along x"),
    Quantity::new("sy", Dimension::STRESS, "normal stress along y"),
    Quantity::new("sxy", Dimension::STRESS, "shear stress"),
    Quantity::new("von_mises", Dimension::STRESS, "equivalent stress"),
];

impl Triangle {
    /// A column of B: the strains from a unit displacement. Each node has ux and then uy.
    fn strain(&self, column: usize) -> Vec3 {
        let [dx, dy, _] = vector::scale(self.edges[(column / 2 + 1) % 3], 0.5 / self.area);
        if column.is_multiple_of(2) { [-dy, 0.0, dx] } else { [0.0, dx, -dy] }
    }

    fn stress(&self, strain: Vec3) -> Vec3 {
        self.elasticity.map(|row| vector::dot(row, strain))
    }

    /// σx, σy and τxy under the displacements of `state`.
    fn stress_in(&self, state: &State<'_>) -> Vec3 {
        let displacements = state.displacements().iter().enumerate();
        let strains = displacements.map(|(at, u)| vector::scale(self.strain(at), *u));
        self.stress(strains.fold([0.0; 3], vector::add))
    }

    /// ∂N/∂x and ∂N/∂y of a node's shape function.
    fn gradient(&self, node: usize) -> [f64; 2] {
        let [along_x, _, along_y] = self.strain(2 * node);
        [along_x, along_y]
    }

    fn volume(&self) -> f64 {
        self.thickness * self.area.abs()
    }
}

/// Gives each pair of nodes its `entry`, in ux and in uy alike.
fn in_each_direction(matrix: &mut ElementMatrix, entry: impl Fn(usize, usize) -> f64) {
    for a in 0..3 {
        for b in 0..3 {
            matrix[(2 * a, 2 * b)] = entry(a, b);
            matrix[(2 * a + 1, 2 * b + 1)] = entry(a, b);
        }
    }
}

impl Element for Triangle {
    const KIND: Kind = Kind::new("triangle", 3, "a three-node plate in plane stress")
        .needs("E, nu, thickness")
        .keys(&[
            &[Key::number("thickness", Dimension::LENGTH, "thickness of the plate").positive()],
        ])
        .loads(&[PRESSURE, LoadType::GRAVITY])
        .results(RESULTS);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        if input.space() != Space::Plane {
            return Err(Diagnostic::invalid("a triangle needs nodes with two coordinates"));
        }
        let edges =
            [0, 1, 2].map(|at| vector::sub(input.positions()[(at + 1) % 3], input.positions()[at]));
        let area = vector::cross(edges[0], edges[1])[2] / 2.0;
        if area.abs() <= 1e-12 * vector::norm(edges[0]) * vector::norm(edges[1]) {
            return Err(Diagnostic::invalid("its nodes lie on one line").at("nodes"));
        }
        let (e, nu) = (input.number("E")?, input.number("nu")?);
        let elasticity = [[1.0, nu, 0.0], [nu, 1.0, 0.0], [0.0, 0.0, (1.0 - nu) / 2.0]];
        Ok(Self {
            edges,
            area,
            thickness: input.number("thickness")?,
            density: input.optional("density").unwrap_or(0.0),
            elasticity: elasticity.map(|row| vector::scale(row, e / (1.0 - nu * nu))),
        })
    }

    fn directions(&self, _: usize) -> Directions {
        Space::Plane.translations()
    }

    /// k = t·A·BᵀDB
    fn stiffness(&self, k: &mut Matrix) {
        for row in 0..6 {
            for column in 0..6 {
                k[(row, column)] =
                    self.volume() * vector::dot(self.strain(row), self.stress(self.strain(column)));
            }
        }
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let mut hold =
            |node: usize, force: Vec3| q0[2 * (node % 3)..][..2].copy_from_slice(&force[..2]);
        match load {
            ElementLoad::Gravity(g) => (0..3).for_each(|node| {
                hold(node, vector::scale(*g, -self.density * self.volume() / 3.0))
            }),
            ElementLoad::Custom(pressure) => {
                let edge = pressure.properties().keyword("edge")?;
                // Each end of the edge holds half the load, by pushing outward.
                let [dx, dy, _] = self.edges[edge];
                let half =
                    pressure.properties().number("p")? * self.thickness * self.area.signum() / 2.0;
                (edge..edge + 2).for_each(|node| hold(node, [half * dy, -half * dx, 0.0]));
            }
            _ => return Err(load.refused_by(Self::KIND.name)),
        }
        Ok(())
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        let [sx, sy, sxy] = self.stress_in(state);
        let von_mises = (sx * sx - sx * sy + sy * sy + 3.0 * sxy * sxy).sqrt();
        RESULTS
            .iter()
            .zip([sx, sy, sxy, von_mises])
            .for_each(|(quantity, value)| out.value(*quantity, value));
    }

    /// The initial-stress matrix: t·A·∇Naᵀ·σ·∇Nb between the nodes a and b, in each direction.
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        let [sx, sy, sxy] = self.stress_in(state);
        in_each_direction(kg, |a, b| {
            let ([ax, ay], [bx, by]) = (self.gradient(a), self.gradient(b));
            self.volume() * (sx * ax * bx + sy * ay * by + sxy * (ax * by + ay * bx))
        });
        Ok(())
    }

    /// The consistent mass: ρ·t·A/12 times [2 1 1; 1 2 1; 1 1 2], in each direction.
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        let twelfth = self.density * self.volume() / 12.0;
        in_each_direction(m, |a, b| if a == b { 2.0 * twelfth } else { twelfth });
        Ok(())
    }

    fn terms(&self) -> Vec<Term> {
        vec![
            Term::new("A", Dimension::AREA, self.area.abs()),
            Term::new("t", Dimension::LENGTH, self.thickness),
            Term::new("E/(1−ν²)", Dimension::STRESS, self.elasticity[0][0]),
        ]
    }
}

gusset_core::register!(Triangle);
