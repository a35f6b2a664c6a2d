//! Elements of one kind in one `Vec`, behind an object-safe face.

use super::interior::{Demand, Interior};
use crate::limits::make_room;
use crate::{
    Acts, Body, Diagnostic, Directions, Element, ElementLoad, ElementMatrix, Inextensibility,
    Input, Kind, LoadFormulas, Matrix, Recovery, Segment, State, Station, Term,
};

/// The methods of [`Element`] that take `self`.
pub(crate) trait AnyElement {
    fn directions(&self, node: usize) -> Directions;
    fn local_directions(&self, node: usize) -> Directions;
    fn stiffness(&self, k: &mut Matrix);
    fn transformation(&self, t: &mut Matrix);
    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic>;
    fn recover(&self, state: &State<'_>, out: &mut Recovery);
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic>;
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic>;
    fn interior(&self, demand: &Demand<'_>) -> Option<Result<Box<dyn Interior + '_>, Diagnostic>>;
    fn acts(&self) -> Option<Acts>;
    fn body(&self) -> Body;
    fn station(&self, x: f64) -> Option<Station>;
    fn is_grounded(&self) -> bool;
    fn bed_directions(&self) -> Directions;
    fn resultant(&self, load: &ElementLoad) -> Option<[f64; 6]>;
    fn inextensibility(&self) -> Option<Inextensibility>;
    fn free_elongation(&self, load: &ElementLoad) -> f64;
    fn terms(&self) -> Vec<Term>;
    fn load_formulas(&self, load: &ElementLoad, factor: f64) -> Vec<LoadFormulas>;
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
    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        Element::geometric_stiffness(self, state, kg)
    }
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        Element::mass(self, m)
    }
    fn interior(&self, demand: &Demand<'_>) -> Option<Result<Box<dyn Interior + '_>, Diagnostic>> {
        Element::interior(self, demand)
    }
    fn acts(&self) -> Option<Acts> {
        Element::acts(self)
    }
    fn body(&self) -> Body {
        Element::body(self)
    }
    fn station(&self, x: f64) -> Option<Station> {
        Element::station(self, x)
    }
    fn is_grounded(&self) -> bool {
        Element::is_grounded(self)
    }
    fn bed_directions(&self) -> Directions {
        Element::bed_directions(self)
    }
    fn resultant(&self, load: &ElementLoad) -> Option<[f64; 6]> {
        Element::resultant(self, load)
    }
    fn inextensibility(&self) -> Option<Inextensibility> {
        Element::inextensibility(self)
    }
    fn free_elongation(&self, load: &ElementLoad) -> f64 {
        Element::free_elongation(self, load)
    }
    fn terms(&self) -> Vec<Term> {
        Element::terms(self)
    }
    fn load_formulas(&self, load: &ElementLoad, factor: f64) -> Vec<LoadFormulas> {
        Element::load_formulas(self, load, factor)
    }
}

pub(crate) trait Block: Send + Sync {
    /// Builds an element and returns its slot.
    fn push(&mut self, input: &Input<'_>) -> Result<usize, Diagnostic>;
    /// Builds a segment of the member in `slot`, and returns its own slot.
    fn push_segment(&mut self, slot: usize, segment: &Segment) -> Result<usize, Diagnostic>;
    /// Drops the element in `slot`, and moves the last one there.
    fn swap_remove(&mut self, slot: usize);
    fn get(&self, slot: usize) -> &dyn AnyElement;
}

impl<E: Element> Block for Vec<E> {
    fn push(&mut self, input: &Input<'_>) -> Result<usize, Diagnostic> {
        let element = E::new(input)?;
        make_room(self)?;
        Vec::push(self, element);
        Ok(self.len() - 1)
    }
    fn push_segment(&mut self, slot: usize, segment: &Segment) -> Result<usize, Diagnostic> {
        let part = self[slot].segment(segment)?;
        make_room(self)?;
        Vec::push(self, part);
        Ok(self.len() - 1)
    }
    fn swap_remove(&mut self, slot: usize) {
        Vec::swap_remove(self, slot);
    }
    fn get(&self, slot: usize) -> &dyn AnyElement {
        &self[slot]
    }
}

/// Writes over `q0` the fixed-end forces of an element, once the load and the forces are checked.
pub(crate) fn fixed_end_forces(
    element: &dyn AnyElement,
    kind: &Kind,
    load: &ElementLoad,
    q0: &mut Vec<f64>,
) -> Result<(), Diagnostic> {
    if !kind.loads.iter().any(|carried| carried.name == load.name()) {
        return Err(load.refused_by(kind.name));
    }
    q0.clear();
    q0.resize((0..kind.nodes).map(|node| element.local_directions(node).len()).sum(), 0.0);
    element.fixed_end_forces(load, q0)?;
    if q0.iter().any(|force| !force.is_finite()) {
        return Err(Diagnostic::invalid("its fixed-end forces are not finite"));
    }
    Ok(())
}

/// Buffers for k and T, lent to one element after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matrices {
    pub k: Matrix,
    pub t: Matrix,
}

impl Matrices {
    pub fn of(element: &dyn AnyElement, kind: &Kind) -> Self {
        let mut matrices = Self::default();
        matrices.fill(element, kind);
        matrices
    }

    #[inline]
    pub fn fill(&mut self, element: &dyn AnyElement, kind: &Kind) {
        self.fill_transformation(element, kind);
        self.k.reset(self.t.rows(), self.t.rows());
        element.stiffness(&mut self.k);
    }

    #[inline]
    pub fn fill_transformation(&mut self, element: &dyn AnyElement, kind: &Kind) {
        let rows = (0..kind.nodes).map(|node| element.local_directions(node).len()).sum();
        let columns = (0..kind.nodes).map(|node| element.directions(node).len()).sum();
        self.t.reset(rows, columns);
        element.transformation(&mut self.t);
    }
}
