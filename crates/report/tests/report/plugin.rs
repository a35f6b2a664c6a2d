//! A kind that the report crate has never heard of, with three nodes and a load and result of its own.

use gusset_core::{
    Diagnostic, Dimension, Directions, Element, ElementLoad, Input, Key, Kind, LoadType, Matrix,
    Quantity, Recovery, Space, State, Term,
};
use gusset_report::{Format, PlotOptions, ReportOptions, Show};

use crate::{drawn, explained, model, place, plotted, written};

/// A pad that holds each of its corners to the ground with a stiffness of 4.
struct Pad;

const SINKING: Quantity = Quantity::new("sinking", Dimension::NONE, "the mean of its corners' −uy");

impl Element for Pad {
    const KIND: Kind = Kind::new("pad", 3, "an elastic pad")
        .loads(&[LoadType::new(
            "heap",
            "a weight",
            &[Key::number("w", Dimension::FORCE, "its total")],
        )])
        .results(&[SINKING]);

    fn new(_: &Input<'_>) -> Result<Self, Diagnostic> {
        Ok(Self)
    }

    fn directions(&self, _: usize) -> Directions {
        Space::Plane.translations()
    }

    fn stiffness(&self, k: &mut Matrix) {
        (0..6).for_each(|at| k[(at, at)] = 4.0);
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let ElementLoad::Custom(heap) = load else { return Err(load.refused_by("pad")) };
        let share = heap.properties().number("w")? / 3.0;
        q0.iter_mut().skip(1).step_by(2).for_each(|force| *force = share);
        Ok(())
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        out.value(SINKING, -state.displacements().iter().skip(1).step_by(2).sum::<f64>() / 3.0);
    }

    fn terms(&self) -> Vec<Term> {
        vec![Term::new("κ = βEs/t²", Dimension::LINE_LOAD, 4.0)]
    }
}

gusset_core::register!(Pad);

#[test]
fn a_plugins_kind_is_explained_and_drawn() {
    let model = model(
        "nodes = { a = [0, 0], b = [2, 0], c = [0, 2] }
        elements.p = { kind = 'pad', nodes = ['a', 'b', 'c'] }
        supports.a = 'pinned'
        loads = [{ element = 'p', type = 'heap', w = 18 }]",
    );
    // Each corner takes 6, under which the two free ones sink by 1.5.
    let text = explained(&model, Format::Text);
    for line in ["Member p (pad on nodes a, b, c)", "Load 1: heap", "-6 = 4 d₂", "sinking = 1"] {
        assert!(text.contains(line), "{line} is not in {text}");
    }
    assert!(explained(&model, Format::Latex).contains(r"\kappa  = \beta E_{s}/t^{2}"));

    let figure = drawn(&model);
    place(&figure, "6");
    place(&figure, "Nodal forces equivalent to the heap loads");
    place(&plotted(&model, Show::Quantity("sinking".into()), &PlotOptions::default()), "1");
    let solution = model.solve().unwrap();
    let page = written(|out| gusset_report::report(&solution, &ReportOptions::default(), out));
    assert!(page.contains("<title>sinking</title>"));
}

/// A kind with a moment diagram, and no body to draw it along.
struct Shapeless;

impl Element for Shapeless {
    const KIND: Kind = Kind::new("shapeless", 2, "").results(&[Quantity::MZ]);

    fn new(_: &Input<'_>) -> Result<Self, Diagnostic> {
        Ok(Self)
    }

    fn directions(&self, _: usize) -> Directions {
        gusset_core::Direction::Rz.into()
    }

    fn stiffness(&self, k: &mut Matrix) {
        (k[(0, 0)], k[(0, 1)], k[(1, 0)], k[(1, 1)]) = (4e3, -4e3, -4e3, 4e3);
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        out.diagram(Quantity::MZ).push(2.0, gusset_core::Polynomial::new(&[state.end_forces()[1]]));
    }
}

gusset_core::register!(Shapeless);

#[test]
fn a_diagram_that_cannot_be_drawn_is_shown_by_its_value() {
    let model = model(
        "nodes = { a = [0, 0], b = [2, 0] }
        elements.s = { kind = 'shapeless', nodes = ['a', 'b'] }
        supports.a = 'fixed'
        loads = [{ node = 'b', mz = 40 }]",
    );
    place(&plotted(&model, Show::Moment, &PlotOptions::default()), "40");
    place(
        &plotted(&model, Show::Shear, &PlotOptions::default()),
        "No element of this model gives it",
    );
}
