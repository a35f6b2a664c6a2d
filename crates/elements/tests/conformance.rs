//! Every built-in kind passes the conformance kit, and each check of the kit can fail.

use gusset_core::{
    Body, Conformance, Diagnostic, Directions, Element, ElementLoad, Input, Kind, LoadType, Matrix,
    Quantity, Recovery, State, Value, table,
};
use gusset_elements::{Beam, Frame, MemberOf, Spring, Truss};

const LINE: [[f64; 1]; 2] = [[5.0], [1.0]];
const PLANE: [[f64; 2]; 2] = [[1.0, 0.5], [4.0, 4.5]];
const SPACE: [[f64; 3]; 2] = [[1.0, 0.5, -1.0], [3.0, 3.5, 5.0]];

/// Runs the kit, with nothing left optional.
#[track_caller]
fn conforms<E: Element>(nodes: impl IntoIterator<Item = impl AsRef<[f64]>>, keys: Value<'_>) {
    Conformance::of::<E>(nodes, keys).require_geometric_stiffness().require_mass().assert();
}

#[test]
fn springs_conform() {
    conforms::<Spring>(LINE, table! { k: 30 });
    conforms::<Spring>(PLANE, table! { k: 30 });
    conforms::<Spring>(SPACE, table! { k: 30 });
    conforms::<Spring>([[1.0, 2.0]; 2], table! { k: 30, dof: "rz" });
    conforms::<Spring>(PLANE, table! { k: 30, acts: "compression" });
}

#[test]
fn trusses_conform() {
    conforms::<Truss>(PLANE, table! { E: 2e8, A: 0.01 });
    conforms::<Truss>(SPACE, table! { E: 2e8, A: 0.01 });
    conforms::<Truss>(
        SPACE,
        table! { E: 2e8, A: 0.01, acts: "tension", density: 8, added_mass: 3 },
    );
    Conformance::of::<Truss>(PLANE, table! { E: 2e8, A: 0.01, inextensible: true })
        .rank(0)
        .require_geometric_stiffness()
        .require_mass()
        .assert();
}

#[test]
fn beams_conform() {
    conforms::<MemberOf<Beam>>(LINE, table! { E: 2e8, I: 1e-4, A: 0.01 });
    let keys = table! { E: 2e8, nu: 0.3, shape: "circle", d: 0.3, Asy: 0.05, release: table! { i: ["uy"] } };
    conforms::<MemberOf<Beam>>(LINE, keys);
}

#[test]
fn frames_conform_with_every_kind_of_end() {
    conforms::<MemberOf<Frame>>(PLANE, table! { E: 2e8, A: 0.01, I: 1e-4 });
    let keys = table! {
        E: 2e8, G: 8e7, A: 0.01, I: 1e-4, Asy: 2e-3, added_mass: 3, release: table! { i: ["rz"] },
        offset: table! { i: [0.1, -0.2], j: [0.2, 0.1] }, end_springs: table! { j: table! { uy: 2e4, rz: 5e3 } },
    };
    conforms::<MemberOf<Frame>>(PLANE, keys);
    let ends = [
        (table! {}, table! {}),
        (table! { i: ["ry", "rz"], j: ["rx", "ry", "rz"] }, table! {}),
        (table! { i: ["ux", "uy"], j: ["uz", "rz"] }, table! { j: table! { ry: 4e3, rx: 900 } }),
        (table! { j: ["uy", "rz"] }, table! { i: table! { ux: 1e5, uy: 2e4, uz: 3e4, rz: 5e3 } }),
    ];
    for (release, end_springs) in ends {
        let keys = table! {
            E: 2e8, G: 8e7, shape: "tee", b: 0.2, h: 0.3, tw: 0.01, tf: 0.02, Asy: 2e-3, Asz: 3e-3, roll: 25,
            offset: table! { i: [0.1, -0.2, 0.3], j: [0.2, 0.1, 0.0] }, release: release, end_springs: end_springs,
        };
        conforms::<MemberOf<Frame>>(SPACE, keys);
    }
}

#[test]
fn members_on_foundations_conform() {
    for modulus in [10.0, 2e4, 1e6] {
        let keys = table! { E: 2e8, I: 1e-4, A: 0.01, foundation: table! { y: modulus } };
        conforms::<MemberOf<Beam>>(LINE, keys.clone());
        conforms::<MemberOf<Frame>>(PLANE, keys);
        let keys = table! {
            E: 2e8, G: 8e7, shape: "rectangle", b: 0.1, h: [0.3, 0.2], Asy: 2e-3, roll: 25,
            offset: table! { i: [0.1, -0.2, 0.3], j: [0.2, 0.1, 0.0] }, release: table! { i: ["ry"] },
            end_springs: table! { j: table! { ux: 1e5, uy: 2e4, rz: 5e3 } },
            foundation: table! { x: modulus, y: 2.0 * modulus, z: 3.0 * modulus },
        };
        conforms::<MemberOf<Frame>>(SPACE, keys);
    }
}

/// A plane truss with one deliberate fault.
struct Wrong<const FAULT: usize>(Truss);

const FAULTS: [&str; 7] =
    ["symmetry", "definiteness", "rank", "rigid-motion", "turning", "load-balance", "recovery"];

impl<const FAULT: usize> Element for Wrong<FAULT> {
    const KIND: Kind =
        Kind::new("wrong", 2, "").loads(&[LoadType::POINT]).results(&[Quantity::AXIAL]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        Truss::new(input).map(Self)
    }

    fn directions(&self, node: usize) -> Directions {
        self.0.directions(node)
    }

    fn stiffness(&self, k: &mut Matrix) {
        self.0.stiffness(k);
        let Body::Line(line) = self.0.body() else { unreachable!() };
        let factor = match FAULTS.get(FAULT).copied() {
            Some("symmetry") => return k[(0, 2)] *= 1.01,
            Some("rigid-motion") => return (k[(0, 2)], k[(2, 0)]) = (-k[(0, 2)], -k[(2, 0)]),
            Some("definiteness") => -1.0,
            Some("rank") => 0.0,
            Some("turning") => 2.0 + line.axes.0[0][0],
            _ => 1.0,
        };
        (0..16).for_each(|at| k[(at / 4, at % 4)] *= factor);
    }

    fn transformation(&self, t: &mut Matrix) {
        self.0.transformation(t);
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        self.0.fixed_end_forces(load, q0)?;
        if FAULTS.get(FAULT) == Some(&"load-balance") {
            q0.swap(1, 3);
        }
        Ok(())
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        let end = if FAULTS.get(FAULT) == Some(&"recovery") { 0 } else { 2 };
        out.value(Quantity::AXIAL, state.end_forces()[end]);
    }

    fn body(&self) -> Body {
        self.0.body()
    }
}

fn failures<const FAULT: usize>() -> Vec<&'static str> {
    let outcome = Conformance::of::<Wrong<FAULT>>(PLANE, table! { E: 2e8, A: 0.01 }).check();
    outcome.err().iter().flat_map(|error| error.diagnostics()).map(Diagnostic::code).collect()
}

#[test]
fn each_check_catches_its_fault() {
    let found = [
        failures::<0>(),
        failures::<1>(),
        failures::<2>(),
        failures::<3>(),
        failures::<4>(),
        failures::<5>(),
        failures::<6>(),
    ];
    for (codes, fault) in found.iter().zip(FAULTS) {
        assert_eq!(codes.first(), Some(&fault), "{codes:?}");
    }
    assert_eq!(failures::<7>(), Vec::<&str>::new(), "the same element without a fault passes");
}
