//! The conformance kit catches each fault that is planted in a geometric stiffness, a mass or `acts`.

use std::cell::Cell;

use gusset_core::{
    Acts, Body, Conformance, Diagnostic, Directions, Element, ElementLoad, ElementMatrix, Input,
    Kind, LoadType, Matrix, Quantity, Recovery, State, table,
};
use gusset_elements::Truss;

/// The rows of a plane truss's k.
const ALONG: [usize; 2] = [0, 2];
const ACROSS: [usize; 2] = [1, 3];
const LENGTH: f64 = 5.0;

/// A plane truss with one deliberate fault.
struct Faulty {
    truss: Truss,
    fault: &'static str,
    density: f64,
}

fn scale(matrix: &mut ElementMatrix, rows: [usize; 2], factor: f64) {
    for row in rows {
        rows.into_iter().for_each(|column| matrix[(row, column)] *= factor);
    }
}

fn add_spring(matrix: &mut ElementMatrix, [i, j]: [usize; 2], stiffness: f64) {
    for (at, sign) in [((i, i), 1.0), ((i, j), -1.0), ((j, i), -1.0), ((j, j), 1.0)] {
        matrix[at] += sign * stiffness;
    }
}

/// Each fault, with words from the message that it must draw.
const OF_GEOMETRIC_STIFFNESS: [(&str, &str); 11] = [
    ("kg-lopsided", "not finite and symmetric"),
    ("kg-nan", "not finite and symmetric"),
    ("kg-negated", "is -1 times what its end forces give"),
    ("kg-doubled", "is 2 times what its end forces give"),
    ("kg-along", "times what its end forces give"),
    ("kg-constant", "not zero without forces"),
    ("kg-squared", "does not double"),
    ("kg-unsigned", "does not change sign"),
    ("kg-grounded", "makes forces under a rigid motion in `ux`"),
    ("kg-coupled", "does not turn its end forces"),
    ("kg-from-stretch", "heat or misfit"),
];
const OF_MASS: [(&str, &str); 6] = [
    ("m-lopsided", "not finite and symmetric"),
    ("m-indefinite", "not positive semi-definite"),
    ("m-doubled", "its mass is 0.25, but its weight is that of 0.125"),
    ("m-only-along", "not the same in every translation"),
    ("m-at-one-end", "centre of mass"),
    ("m-without-density", "does not double when its `density` does"),
];
const OF_ACTS: [(&str, &str); 2] =
    [("acts-with-shear", "k must only be a spring"), ("acts-by-stress", "its first result")];

thread_local! {
    /// The fault of the elements that this test builds next.
    static FAULT: Cell<&'static str> = const { Cell::new("none") };
}

impl Element for Faulty {
    const KIND: Kind = Kind::new("faulty", 2, "")
        .loads(&[LoadType::GRAVITY, LoadType::MISFIT])
        .results(&[Quantity::AXIAL, Quantity::STRESS, Quantity::SLACK]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let fault = FAULT.get();
        Ok(Self { truss: Truss::new(input)?, fault, density: input.number("density")? })
    }

    fn directions(&self, node: usize) -> Directions {
        self.truss.directions(node)
    }

    fn stiffness(&self, k: &mut Matrix) {
        self.truss.stiffness(k);
        if self.fault == "acts-with-shear" {
            (k[(1, 1)], k[(1, 3)], k[(3, 1)], k[(3, 3)]) = (50.0, -50.0, -50.0, 50.0);
        }
    }

    fn transformation(&self, t: &mut Matrix) {
        self.truss.transformation(t);
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        self.truss.fixed_end_forces(load, q0)
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        if self.fault == "acts-by-stress" {
            out.value(Quantity::STRESS, state.end_forces()[2] / 0.01);
        }
        out.value(Quantity::AXIAL, state.end_forces()[2]);
    }

    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        let (tension, u) = (state.end_forces()[2], state.displacements());
        let taken = match self.fault {
            "kg-nan" => f64::NAN,
            "kg-negated" => -tension,
            "kg-doubled" => 2.0 * tension,
            "kg-constant" => tension + 1.0,
            "kg-squared" => tension * tension,
            "kg-unsigned" => tension.abs(),
            "kg-from-stretch" => 2e6 * (u[2] - u[0]) / LENGTH,
            _ => tension,
        };
        let stiffness = taken / LENGTH;
        add_spring(kg, if self.fault == "kg-along" { ALONG } else { ACROSS }, stiffness);
        match self.fault {
            "kg-lopsided" => kg[(1, 3)] *= 1.01,
            "kg-grounded" => (kg[(1, 3)], kg[(3, 1)]) = (0.0, 0.0),
            "kg-coupled" => {
                for (along, across, sign) in [(0, 1, 1.0), (0, 3, -1.0), (2, 1, -1.0), (2, 3, 1.0)]
                {
                    (kg[(along, across)], kg[(across, along)]) =
                        (sign * stiffness, sign * stiffness);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        self.truss.mass(m)?;
        let sixth = m[(0, 2)];
        for rows @ [i, j] in [ALONG, ACROSS] {
            match self.fault {
                "m-lopsided" => m[(i, j)] *= 1.01,
                "m-indefinite" => add_spring(m, rows, -sixth),
                "m-doubled" => scale(m, rows, 2.0),
                "m-only-along" if rows == ACROSS => scale(m, rows, 0.0),
                "m-without-density" => scale(m, rows, self.density.recip()),
                "m-at-one-end" => {
                    scale(m, rows, 0.0);
                    m[(i, i)] = 6.0 * sixth;
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn acts(&self) -> Option<Acts> {
        Some(Acts::Tension)
    }

    fn body(&self) -> Body {
        self.truss.body()
    }
}

const NODES: [[f64; 2]; 2] = [[1.0, 0.5], [4.0, 4.5]];

fn sample(fault: &'static str) -> Conformance<'static> {
    FAULT.set(fault);
    Conformance::of::<Faulty>(NODES, table! { E: 2e8, A: 0.01 })
}

#[track_caller]
fn assert_caught(code: &str, faults: &[(&'static str, &str)]) {
    for (fault, words) in faults {
        let error = sample(fault).check().expect_err(fault);
        let is_caught = error.diagnostics().iter().any(|found| found.code() == code);
        assert!(is_caught && error.to_string().contains(words), "{fault}: {error}");
    }
}

#[test]
fn the_element_passes_without_a_fault() {
    sample("none").require_geometric_stiffness().require_mass().assert();
}

#[test]
fn a_faulty_geometric_stiffness_is_caught() {
    assert_caught("geometric-stiffness", &OF_GEOMETRIC_STIFFNESS);
}

#[test]
fn a_faulty_mass_is_caught() {
    assert_caught("mass", &OF_MASS);
}

#[test]
fn an_element_that_cannot_go_slack_is_caught() {
    assert_caught("one-way", &OF_ACTS);
}

/// A truss with only what linear statics needs.
struct Plain(Truss);

impl Element for Plain {
    const KIND: Kind = Kind::new("plain", 2, "");

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        Truss::new(input).map(Self)
    }
    fn directions(&self, node: usize) -> Directions {
        self.0.directions(node)
    }
    fn stiffness(&self, k: &mut Matrix) {
        self.0.stiffness(k);
    }
    fn transformation(&self, t: &mut Matrix) {
        self.0.transformation(t);
    }
    fn recover(&self, _: &State<'_>, _: &mut Recovery) {}
}

#[test]
fn a_kind_without_the_matrices_fails_only_where_they_are_required() {
    let sample = Conformance::of::<Plain>(NODES, table! { E: 2e8, A: 0.01 });
    sample.assert();
    let refusal = |sample: Conformance<'_>| sample.check().unwrap_err().to_string();
    assert!(refusal(sample.clone().require_mass()).contains("`plain` has no mass"));
    assert!(
        refusal(sample.require_geometric_stiffness())
            .contains("`plain` has no geometric stiffness")
    );
}
