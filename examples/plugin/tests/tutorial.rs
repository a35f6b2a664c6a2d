//! The code of docs/extending.md.

use gusset_core::vector::{self, Axes};
use gusset_core::{
    Body, Conformance, Diagnostic, Dimension, Direction, Directions, Element, ElementLoad, Input,
    Key, Kind, Line, LoadType, Matrix, Quantity, Recovery, Space, State, table,
};

struct Tie {
    line: Line,
    stiffness: f64,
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
        Ok(Self { line, stiffness: input.number("EA")? / length })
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
}

gusset_core::register!(Tie);

#[test]
fn the_tie_conforms() {
    Conformance::of::<Tie>([[0.0, 0.0], [3.0, 4.0]], table! { EA: 5e4 })
        .load(table! { type: "pretension", force: 20 }, [0.0; 6])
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
