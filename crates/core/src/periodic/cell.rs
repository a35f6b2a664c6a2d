//! A model as the cell of an endless lattice.

use super::basis::Basis;
use super::sites::Sites;
use super::{checks, struts};
use crate::vector::Vec3;
use crate::{Diagnostic, ElementRef, Error, Model, Node};

/// A node of the lattice: one of the cell's [sites](UnitCell::sites), moved by whole cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Image {
    /// The site's position among them.
    pub site: usize,
    /// How many times each lattice vector is added to it.
    pub shift: [i32; 3],
}

/// An element that stands for all its copies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Strut<'m> {
    /// The first copy in the model. It is a segment if nodes are joined along a member.
    pub element: ElementRef<'m>,
    /// Its nodes, in its own order.
    pub nodes: Vec<Image>,
    /// Its position among the model's segments.
    pub(super) position: usize,
}

/// A model with a `cell`, whose nodes and elements repeat along the lattice vectors without end.
/// Those that lie whole cells apart count once.
pub struct UnitCell<'m> {
    model: &'m Model,
    pub(super) basis: Basis,
    sites: Vec<usize>,
    struts: Vec<Strut<'m>>,
    warnings: Vec<Diagnostic>,
}

impl<'m> UnitCell<'m> {
    /// Finds the copies, and refuses any that disagree.
    pub fn new(model: &'m Model) -> Result<Self, Error> {
        let vectors = model.cell().ok_or_else(|| {
            Diagnostic::missing("cell").with_hint(
                "a unit cell gives its lattice vectors above the first [heading], as in cell = [[1, 0], [0, 1]]",
            )
        })?;
        let basis = Basis::new(vectors);
        checks::refusals(model, &basis)?;
        let mut warnings = checks::warnings(model);
        let found = Sites::find(model, &basis, &mut warnings)
            .and_then(|sites| Ok((struts::distinct(model, &sites)?, sites.nodes)));
        let (struts, sites) = found.map_err(|fault| Error::from(fault).with_warnings(&warnings))?;
        Ok(Self { model, basis, sites, struts, warnings })
    }

    /// The model that it was read from.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// Its two or three lattice vectors.
    pub fn vectors(&self) -> &'m [Vec3] {
        self.model.cell().unwrap_or_default()
    }

    /// Its distinct nodes: the first copy of each that an element uses.
    pub fn sites(&self) -> impl ExactSizeIterator<Item = Node<'m>> {
        self.sites.iter().map(|node| self.model.node_at(*node))
    }

    /// Its distinct elements, in the model's order.
    pub fn struts(&self) -> &[Strut<'m>] {
        &self.struts
    }

    /// The volume of its struts over its own, which counts their overlaps at the joints twice. In
    /// the plane it is for a unit thickness. `None` unless every element but a spring has an area.
    pub fn relative_density(&self) -> Option<f64> {
        let volumes = self.struts.iter().map(|strut| struts::volume(strut.element));
        let solid = volumes.sum::<Option<f64>>().filter(|solid| *solid > 0.0)?;
        Some(solid / self.basis.volume)
    }

    /// Warnings about its input, and of what it has that a lattice ignores.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
