//! Elements of one kind in one `Vec`, behind an object-safe face.

use crate::{
    Body, Diagnostic, Directions, Element, ElementLoad, Input, Matrix, Recovery, State, Term,
};

/// The methods of [`Element`] that take `self`.
pub(crate) trait AnyElement {
    fn directions(&self, node: usize) -> Directions;
    fn local_directions(&self, node: usize) -> Directions;
    fn stiffness(&self, k: &mut Matrix);
    fn transformation(&self, t: &mut Matrix);
    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic>;
    fn recover(&self, state: &State<'_>, out: &mut Recovery);
    fn body(&self) -> Body;
    fn terms(&self) -> Vec<Term>;
}

impl<E: Element> AnyElement for E {
    fn directions(&self, node: usize) -> Directions {
        Element::directions(self, node)
    }
    fn local_directions(&self, node: usize) -> Directions {
        Element::local_directions(self, node)
    }
    fn stiffness(&self, k: &mut Matrix) {
        Element::stiffness(self, k);
    }
    fn transformation(&self, t: &mut Matrix) {
        Element::transformation(self, t);
    }
    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        Element::fixed_end_forces(self, load, q0)
    }
    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        Element::recover(self, state, out);
    }
    fn body(&self) -> Body {
        Element::body(self)
    }
    fn terms(&self) -> Vec<Term> {
        Element::terms(self)
    }
}

pub(crate) trait Block: Send + Sync {
    /// Builds an element and returns its slot.
    fn push(&mut self, input: &Input<'_>) -> Result<usize, Diagnostic>;
    /// Drops the element in `slot`, and moves the last one there.
    fn swap_remove(&mut self, slot: usize);
    fn get(&self, slot: usize) -> &dyn AnyElement;
}

impl<E: Element> Block for Vec<E> {
    fn push(&mut self, input: &Input<'_>) -> Result<usize, Diagnostic> {
        let element = E::new(input)?;
        crate::model::make_room(self)?;
        Vec::push(self, element);
        Ok(self.len() - 1)
    }
    fn swap_remove(&mut self, slot: usize) {
        Vec::swap_remove(self, slot);
    }
    fn get(&self, slot: usize) -> &dyn AnyElement {
        &self[slot]
    }
}
