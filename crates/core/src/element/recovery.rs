//! What a kind recovers its results from, and where it puts them.

use crate::{Diagram, Direction, ElementLoad, Extremes, Polynomial, Quantity};

/// A load on an element, and its factor in the case or combination at hand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FactoredLoad<'a> {
    pub load: &'a ElementLoad,
    /// `None` if it belongs to some other case.
    pub factor: Option<f64>,
}

/// What an element recovers its results from, under one case or combination.
#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    pub(crate) loads: &'a [FactoredLoad<'a>],
    pub(crate) displacements: &'a [f64],
    pub(crate) end_forces: &'a [f64],
    pub(crate) wants_diagrams: bool,
    pub(crate) has_spectra: bool,
}

impl<'a> State<'a> {
    /// The local displacements, T·u.
    #[inline]
    pub fn displacements(&self) -> &'a [f64] {
        self.displacements
    }

    /// The local end forces, k·T·u + q₀.
    #[inline]
    pub fn end_forces(&self) -> &'a [f64] {
        self.end_forces
    }

    /// Its loads, each with its factor. The element has accepted every one before.
    #[inline]
    pub fn loads(&self) -> impl Iterator<Item = (&'a ElementLoad, f64)> + Clone + use<'a> {
        self.loads.iter().filter_map(|factored| Some((factored.load, factored.factor?)))
    }

    /// Its loads in every case, for a kind whose choice of results depends on them.
    pub fn loads_of_all_cases(&self) -> impl Iterator<Item = &'a ElementLoad> + use<'a> {
        self.loads.iter().map(|factored| factored.load)
    }

    /// Whether its model has a spectrum, under which its own inertia loads it all along.
    #[inline]
    pub fn has_spectra(&self) -> bool {
        self.has_spectra
    }

    /// Whether diagrams and extremes are wanted. If not, a kind may skip them.
    #[inline]
    pub fn wants_diagrams(&self) -> bool {
        self.wants_diagrams
    }
}

/// The motion of an element's own end, where a release or a spring parts it from its node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EndMotion {
    /// The node's position among the element's.
    pub node: usize,
    pub direction: Direction,
    pub motion: f64,
}

/// A stress along one fibre of a member.
#[derive(Clone, Debug)]
pub(crate) struct Fibre {
    pub quantity: Quantity,
    pub number: usize,
    pub diagram: Diagram,
}

/// Where a kind puts its results. Each must be among those its [`Kind`](crate::Kind) lists, and an
/// element must give the same ones, in the same order, under every load.
#[derive(Clone, Debug, Default)]
pub struct Recovery {
    pub(crate) values: Vec<(Quantity, f64)>,
    /// The first `diagram_count` are in use. The rest keep their storage for the next element.
    diagrams: Vec<(Quantity, Diagram)>,
    diagram_count: usize,
    pub(crate) extremes: Vec<(Quantity, Extremes)>,
    pub(crate) end_motions: Vec<EndMotion>,
    /// Only pattern loads need the `fibres`, which are otherwise left empty.
    pub(crate) keeps_fibres: bool,
    pub(crate) fibres: Vec<Fibre>,
}

impl Recovery {
    /// Gives a single value.
    #[inline]
    pub fn value(&mut self, quantity: Quantity, value: f64) {
        self.values.push((quantity, value));
    }

    /// Gives the motion of its own end at its `node`th node, in a local direction in which a release
    /// or a spring parts that end from the node. The worked solution shows it.
    pub fn end_motion(&mut self, node: usize, direction: Direction, motion: f64) {
        self.end_motions.push(EndMotion { node, direction, motion });
    }

    /// The diagram of `quantity`, to add pieces to. It yields stations and extremes.
    #[inline]
    pub fn diagram(&mut self, quantity: Quantity) -> &mut Diagram {
        let found = self.diagrams().iter().position(|(other, _)| other.name == quantity.name);
        let at = found.unwrap_or_else(|| self.start_diagram(quantity));
        let (_, diagram) = &mut self.diagrams[at];
        diagram
    }

    #[inline]
    fn start_diagram(&mut self, quantity: Quantity) -> usize {
        match self.diagrams.get_mut(self.diagram_count) {
            Some((earlier, diagram)) => {
                *earlier = quantity;
                diagram.pieces.clear();
            }
            None => self.diagrams.push((quantity, Diagram::default())),
        }
        self.diagram_count += 1;
        self.diagram_count - 1
    }

    /// The extremes of a quantity that has no single diagram, such as a stress, to add values to.
    pub fn extremes(&mut self, quantity: Quantity) -> &mut Extremes {
        let found = self.extremes.iter().position(|(other, _)| other.name == quantity.name);
        let at = found.unwrap_or(self.extremes.len());
        if found.is_none() {
            self.extremes.push((quantity, Extremes::EMPTY));
        }
        let (_, extremes) = &mut self.extremes[at];
        extremes
    }

    /// Adds to those extremes a stress in the fibre of this `number`, as a polynomial in the distance
    /// from `start`, up to `end`. Give each fibre's pieces in order from end i.
    ///
    /// The stress in a fibre must be linear in the loads. If every value of `quantity` is given this way,
    /// its envelope under pattern loads is exact, and not just a safe bound.
    #[inline]
    pub fn fibre(
        &mut self,
        quantity: Quantity,
        number: usize,
        start: f64,
        end: f64,
        stress: Polynomial,
    ) {
        self.extremes(quantity).include_piece(start, end, &stress);
        if self.keeps_fibres {
            self.fibre_diagram(quantity, number).push(end, stress);
        }
    }

    pub(crate) fn fibre_diagram(&mut self, quantity: Quantity, number: usize) -> &mut Diagram {
        let is_it = |fibre: &Fibre| fibre.number == number && fibre.quantity.name == quantity.name;
        let at = self.fibres.iter().position(is_it).unwrap_or_else(|| {
            self.fibres.push(Fibre { quantity, number, diagram: Diagram::default() });
            self.fibres.len() - 1
        });
        &mut self.fibres[at].diagram
    }

    /// Whether it has kept the fibres of `quantity`.
    pub(crate) fn has_fibres(&self, quantity: Quantity) -> bool {
        self.fibres.iter().any(|fibre| fibre.quantity.name == quantity.name)
    }

    #[inline]
    pub(crate) fn diagrams(&self) -> &[(Quantity, Diagram)] {
        &self.diagrams[..self.diagram_count]
    }

    /// Empties it, and keeps its storage.
    #[inline]
    pub(crate) fn clear(&mut self) {
        self.values.clear();
        self.extremes.clear();
        self.end_motions.clear();
        self.fibres.clear();
        self.diagram_count = 0;
    }
}
