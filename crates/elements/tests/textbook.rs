//! A frame's geometric stiffness and mass are those in the books.

use std::sync::Mutex;

use gusset_core::{
    Analysis, Diagnostic, Directions, Element, ElementMatrix, Input, Kind, Matrix, ModelBuilder,
    Recovery, State, Value, table,
};
use gusset_elements::{Frame, MemberOf, registry};

const L: f64 = 2.0;
const EI: f64 = 2e4;
const TENSION: f64 = 30.0;
const DENSITY: f64 = 8.0;
const AREA: f64 = 0.01;
const INERTIA: f64 = 1e-4;
/// The rows of v and θ at each end.
const BENDING: [usize; 4] = [1, 2, 4, 5];

/// What the frame last gave.
struct Given {
    geometric: Option<Matrix>,
    mass: Option<Matrix>,
}

static GIVEN: Mutex<Given> = Mutex::new(Given { geometric: None, mass: None });

/// A kind that borrows a frame's matrices, as a plugin might, and keeps a copy.
struct Watched(MemberOf<Frame>);

impl Element for Watched {
    const KIND: Kind = Kind::new("watched", 2, "");

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        MemberOf::new(input).map(Self)
    }
    fn directions(&self, node: usize) -> Directions {
        self.0.directions(node)
    }
    fn stiffness(&self, k: &mut Matrix) {
        self.0.stiffness(k);
    }
    fn recover(&self, _: &State<'_>, _: &mut Recovery) {}
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        self.0.geometric_stiffness(state, kg)?;
        GIVEN.lock().unwrap().geometric = Some(kg.local().clone());
        Ok(())
    }
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        self.0.mass(m)?;
        GIVEN.lock().unwrap().mass = Some(m.local().clone());
        Ok(())
    }
}

gusset_core::register!(Watched);

/// The geometric stiffness and the mass of a cantilever in tension, with any further `keys`.
fn matrices(keys: Value<'_>) -> [Matrix; 2] {
    let mut builder = ModelBuilder::new(&registry().unwrap());
    builder.defaults(
        table! { kind: "watched", E: EI / INERTIA, I: INERTIA, A: AREA, density: DENSITY },
    );
    builder.node(1, [0.0, 0.0]).node(2, [L, 0.0]).element(1, keys).support(1, "fixed");
    builder.load(table! { node: 2, fx: TENSION });
    Analysis::new().modes(&builder.build().unwrap(), 1, Some("default")).unwrap();
    let mut given = GIVEN.lock().unwrap();
    [given.geometric.take().unwrap(), given.mass.take().unwrap()]
}

/// The matrix in bending of a member that is the same from either end, from its first row and the
/// entries between rotations. Each leaves out its powers of L.
fn bending([vv, vt, v_far_v, v_far_t]: [f64; 4], [tt, t_far_t]: [f64; 2]) -> [[f64; 4]; 4] {
    [
        [vv, vt * L, v_far_v, v_far_t * L],
        [vt * L, tt * L * L, -v_far_t * L, t_far_t * L * L],
        [v_far_v, -v_far_t * L, vv, -vt * L],
        [v_far_t * L, t_far_t * L * L, -vt * L, tt * L * L],
    ]
}

#[track_caller]
fn assert_bending(found: &Matrix, terms: &[(f64, [[f64; 4]; 4])]) {
    for (a, row) in BENDING.into_iter().enumerate() {
        for (b, column) in BENDING.into_iter().enumerate() {
            let expected: f64 = terms.iter().map(|(factor, entries)| factor * entries[a][b]).sum();
            let entry = found[(row, column)];
            assert!(
                (entry / expected - 1.0).abs() < 1e-10,
                "({a}, {b}) is {entry}, not {expected}"
            );
        }
    }
}

#[test]
fn a_frame_has_the_matrices_of_the_books() {
    let total = DENSITY * AREA * L;
    let [kg, m] = matrices(table! { nodes: [1, 2] });
    assert_bending(&kg, &[(TENSION / (30.0 * L), bending([36.0, 3.0, -36.0, 3.0], [4.0, -1.0]))]);
    assert_bending(&m, &[(total / 420.0, bending([156.0, 22.0, 54.0, -13.0], [4.0, -3.0]))]);
    assert!(kg.row(0).iter().chain(kg.row(3)).all(|entry| *entry == 0.0));
    assert!((m[(0, 0)] / total - 1.0 / 3.0).abs() + (m[(0, 3)] / total - 1.0 / 6.0).abs() < 1e-12);

    // With shear, Φ = 12EI/(G·As·L²). The mass is from Przemieniecki's Theory of Matrix Structural Analysis.
    let (shear_modulus, shear_area) = (8e7, 1e-3);
    let phi = 12.0 * EI / (shear_modulus * shear_area * L * L);
    let of = |a: f64, b: f64, c: f64| (a + b * phi + c * phi * phi) / (1.0 + phi).powi(2);
    let [kg, m] = matrices(table! { nodes: [1, 2], G: shear_modulus, Asy: shear_area });
    let (sway, coupling) = (of(6.0 / 5.0, 2.0, 1.0), of(0.1, 0.0, 0.0));
    let geometric = bending(
        [sway, coupling, -sway, coupling],
        [of(2.0 / 15.0, 1.0 / 6.0, 1.0 / 12.0), -of(1.0 / 30.0, 1.0 / 6.0, 1.0 / 12.0)],
    );
    assert_bending(&kg, &[(TENSION / L, geometric)]);
    let translation = bending(
        [
            of(13.0 / 35.0, 7.0 / 10.0, 1.0 / 3.0),
            of(11.0 / 210.0, 11.0 / 120.0, 1.0 / 24.0),
            of(9.0 / 70.0, 3.0 / 10.0, 1.0 / 6.0),
            -of(13.0 / 420.0, 3.0 / 40.0, 1.0 / 24.0),
        ],
        [of(1.0 / 105.0, 1.0 / 60.0, 1.0 / 120.0), -of(1.0 / 140.0, 1.0 / 60.0, 1.0 / 120.0)],
    );
    let (sway, coupling) = (of(6.0 / 5.0, 0.0, 0.0), of(0.1, -0.5, 0.0));
    let rotation = bending(
        [sway, coupling, -sway, coupling],
        [of(2.0 / 15.0, 1.0 / 6.0, 1.0 / 3.0), of(-1.0 / 30.0, -1.0 / 6.0, 1.0 / 6.0)],
    );
    assert_bending(&m, &[(total, translation), (DENSITY * INERTIA / L, rotation)]);
}
