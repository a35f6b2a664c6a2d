//! A kind with one local direction, matrices in global axes, and a key named as a rigidity.

use gusset_core::vector::{self, Axes};
use gusset_core::{
    Analysis, Body, Conformance, Diagnostic, Dimension, Direction, Directions, Element,
    ElementLoad, ElementMatrix, Input, Key, Kind, Line, LoadType, Matrix, ModelBuilder, Quantity,
    Recovery, Space, State, table,
};

struct Tie {
    line: Line,
    stiffness: f64,
    mass: Option<f64>,
}

const PRETENSION: LoadType = LoadType::new(
    "pretension",
    "a pull locked in with the ends held",
    &[Key::number("force", Dimension::FORCE, "tension positive")],
);

impl Element for Tie {
    const KIND: Kind = Kind::new("tie", 2, "a plane bar given by its rigidity")
        .needs("EA")
        .keys(&[&[Key::number("EA", Dimension::FORCE, "axial rigidity").positive()]])
        .loads(&[PRETENSION])
        .results(&[Quantity::AXIAL]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let span = vector::sub(input.positions()[1], input.positions()[0]);
        let length = vector::norm(span);
        if input.is_negligible(length) || !input.space().is_plane() {
            return Err(Diagnostic::invalid("a tie needs two distinct points in the plane"));
        }
        let line = Line::new(Axes::in_plane(vector::scale(span, 1.0 / length)), length);
        let mass =
            input.optional("density").zip(input.optional("A")).map(|(rho, a)| rho * a * length);
        Ok(Self { line, stiffness: input.number("EA")? / length, mass })
    }

    fn directions(&self, _node: usize) -> Directions {
        Space::Plane.translations()
    }

    fn local_directions(&self, _node: usize) -> Directions {
        Direction::Ux.into()
    }

    fn stiffness(&self, k: &mut Matrix) {
        (k[(0, 0)], k[(0, 1)]) = (self.stiffness, -self.stiffness);
        (k[(1, 0)], k[(1, 1)]) = (-self.stiffness, self.stiffness);
    }

    fn transformation(&self, t: &mut Matrix) {
        let [cos, sin, _] = self.line.axes.0[0];
        (t[(0, 0)], t[(0, 1)]) = (cos, sin);
        (t[(1, 2)], t[(1, 3)]) = (cos, sin);
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let ElementLoad::Custom(pretension) = load else { return Err(load.refused_by("tie")) };
        let force = pretension.properties().number("force")?;
        q0.copy_from_slice(&[-force, force]);
        Ok(())
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        out.value(Quantity::AXIAL, state.end_forces()[1]);
    }

    fn body(&self) -> Body {
        Body::Line(self.line)
    }

    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        // N/L times the square of how far end j moves across the line, relative to end i.
        let [cos, sin, _] = self.line.axes.0[0];
        let across = [sin, -cos, -sin, cos];
        let stiffness = state.end_forces()[1] / self.line.length;
        *kg.global_mut() = Matrix::from_fn(4, 4, |a, b| stiffness * across[a] * across[b]);
        Ok(())
    }

    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        let half = self.mass.ok_or_else(|| Diagnostic::missing("A"))? / 2.0;
        (0..4).for_each(|at| m.global_mut()[(at, at)] = half);
        Ok(())
    }
}

gusset_core::register!(Tie);

#[test]
fn the_tie_conforms() {
    Conformance::of::<Tie>([[0.0, 0.0], [3.0, 4.0]], table! { EA: 5e4, A: 2e-4 })
        .load(table! { type: "pretension", force: 20 }, [0.0; 6])
        .require_geometric_stiffness()
        .require_mass()
        .assert();
}

/// A tie in line with a spring as stiff as itself keeps half of its pretension.
#[test]
fn the_tie_solves_from_the_command_line() {
    let model = "units = { length = 'm', force = 'kN' }\nnodes = { 1 = [0], 2 = [5], 3 = [6] }\nsupports = { 1 = 'pinned', 2 = 'roller', 3 = 'pinned' }
        elements = { t = { kind = 'tie', nodes = [1, 2], EA = '50 MN' }, s = { kind = 'spring', nodes = [2, 3], k = 1e4 } }
        loads = [{ element = 't', type = 'pretension', force = 20 }]";
    let (mut input, mut out, mut err) = (model.as_bytes(), Vec::new(), Vec::new());
    gusset_cli::App::new("ties")
        .run(["ties", "solve", "-"], gusset_cli::Streams::new(&mut input, &mut out, &mut err));
    assert_eq!(
        String::from_utf8(out).unwrap().matches(" 10 (T)").count(),
        2,
        "{}",
        String::from_utf8_lossy(&err)
    );
}

/// Two ties in line, each with the tension N, add 2N/L to the stiffness of a spring across them.
#[test]
fn pretension_raises_the_frequency_of_ties() {
    let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
    builder.defaults(table! { kind: "tie", EA: 5e4, A: 2e-4, density: 8 });
    builder.node(1, [0, 0]).node(2, [0, 5]).node(3, [0, 10]);
    builder.element(1, table! { nodes: [1, 2] }).element(2, table! { nodes: [2, 3] });
    builder.element(3, table! { kind: "spring", nodes: [1, 2], k: 0.1, dof: "ux" });
    builder.support(1, "pinned").support(3, "pinned");
    builder.load(table! { element: [1, 2], type: "pretension", force: 20 });
    let model = builder.build().unwrap();
    let vibration = Analysis::new().modes(&model, 1, Some("default")).unwrap();
    let omega = vibration.modes().next().unwrap().omega;
    assert!((omega * omega / ((0.1 + 2.0 * 20.0 / 5.0) / 8e-3) - 1.0).abs() < 1e-5, "{omega}");
}
