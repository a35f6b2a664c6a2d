//! The distinct nodes of a lattice. Nodes that lie whole cells apart are copies of one site.

use super::basis::{Basis, Shift, difference};
use super::cell::Image;
use crate::checks::{bends, for_the_first_few};
use crate::diagnostic::wording::{listing, rounded, shorten};
use crate::model::SAME_POINT;
use crate::model::mesh::NEAR;
use crate::numerics::kd_tree::{Capsule, KdTree, Point};
use crate::vector::{self, Vec3};
use crate::{Body, Diagnostic, ElementRef, Model};

/// Nodes that are whole cells apart to this fraction of the shortest strut are copies. It allows for
/// roots typed to four digits, such as 0.866 beside 1.7321.
const COPY: f64 = 1e-3;
/// Those that miss by less than this fraction were meant to be.
const NEAR_MISS: f64 = 0.02;

/// The nodes that elements use, each moved into the first cell.
struct Wrapped<'a> {
    basis: &'a Basis,
    model: &'a Model,
    tree: KdTree,
}

/// A node, or a copy of it.
#[derive(Clone, Copy)]
struct Found {
    node: usize,
    /// From the node as it is written to the copy.
    shift: Shift,
}

impl Wrapped<'_> {
    /// The nodes that have a copy within a `radius` of a line, in order.
    fn near(&self, ends: [Vec3; 2], radius: f64) -> Vec<Found> {
        let mut found = Vec::new();
        for cell in self.basis.cells_near(&ends, radius) {
            let [start, end] = ends.map(|end| self.basis.moved_back(end, cell));
            for node in self.tree.all(&Capsule::new(start, end, radius)) {
                let own_cell = self.basis.cell_of(self.model.positions[node]);
                found.push(Found { node, shift: difference(cell, own_cell) });
            }
        }
        found.sort_by_key(|found| found.node);
        found
    }
}

/// The sites of a cell, and which of them each node stands for.
pub(super) struct Sites {
    /// The first node of each site.
    pub nodes: Vec<usize>,
    /// For each node; `None` if no element uses it.
    images: Vec<Option<Image>>,
}

impl Sites {
    pub fn find(
        model: &Model,
        basis: &Basis,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let mut is_used = vec![false; model.nodes().len()];
        for node in model.segments().flat_map(ElementRef::nodes) {
            is_used[node.index()] = true;
        }
        let used = || (0..is_used.len()).filter(|node| is_used[*node]);
        let point = |node: usize| {
            let position = model.positions[node];
            Point {
                position: basis.moved_back(position, basis.cell_of(position)),
                label: node as u32,
            }
        };
        let wrapped = Wrapped { basis, model, tree: KdTree::new(used().map(point).collect()) };
        let shortest = shortest_strut(model, basis.size());

        let mut sites = Self { nodes: Vec::new(), images: vec![None; is_used.len()] };
        for node in used() {
            let here = wrapped.near([model.positions[node]; 2], COPY * shortest);
            check_unambiguous(model, &here)?;
            // Nodes that are written at one point stay apart, as in any model.
            let earlier = here.iter().find(|other| other.node < node && other.shift != [0; 3]);
            let copied = earlier.and_then(|other| Some((sites.images[other.node]?, other.shift)));
            sites.images[node] = Some(match copied {
                Some((Image { site, shift }, further)) => {
                    Image { site, shift: std::array::from_fn(|at| shift[at] + further[at]) }
                }
                None => {
                    sites.nodes.push(node);
                    Image { site: sites.nodes.len() - 1, shift: [0; 3] }
                }
            });
        }
        sites.check_hinges(model)?;
        warnings.extend(sites.near_misses(&wrapped, NEAR_MISS * shortest));
        if model.as_written.join != Some(false) {
            warnings.extend(sites.copies_on_struts(&wrapped)?);
        }
        Ok(sites)
    }

    /// What each node of an element stands for.
    pub fn of(&self, element: ElementRef<'_>) -> Vec<Image> {
        element.nodes().filter_map(|node| self.images[node.index()]).collect()
    }

    fn site_of(&self, node: usize) -> Option<usize> {
        self.images[node].map(|image| image.site)
    }

    /// A hinge releases only the members that are written at it, so each copy must be one too.
    fn check_hinges(&self, model: &Model) -> Result<(), Diagnostic> {
        let mut hinge_at = vec![None; self.nodes.len()];
        for node in model.nodes().filter(|node| node.is_hinge()) {
            if let Some(site) = self.site_of(node.index()) {
                hinge_at[site] = Some(node);
            }
        }
        let of_members = model.segments().filter(|it| bends(*it)).flat_map(ElementRef::nodes);
        for node in of_members.filter(|node| !node.is_hinge()) {
            if let Some(hinge) = self.site_of(node.index()).and_then(|site| hinge_at[site]) {
                let (hinge, copy) = (shorten(hinge.id()), shorten(node.id()));
                let message = format!("node {hinge} is a hinge, but its copy, node {copy}, is not");
                let fault = Diagnostic::new("unlike-copies", message);
                return Err(fault.with_hint("list every copy in `hinges`").at("hinges"));
            }
        }
        Ok(())
    }

    fn near_misses(&self, wrapped: &Wrapped<'_>, radius: f64) -> Vec<Diagnostic> {
        let model = wrapped.model;
        let mut misses = Vec::new();
        for &node in &self.nodes {
            let is_missed = |other: &Found| {
                other.shift != [0; 3] && self.site_of(other.node) < self.site_of(node)
            };
            let near = wrapped.near([model.positions[node]; 2], radius);
            misses.extend(near.into_iter().find(is_missed).map(|other| (node, other)));
        }
        for_the_first_few(&misses, "places", |&(node, other)| {
            let moved = wrapped.basis.moved_back(model.positions[node], other.shift);
            let gap = rounded(vector::distance(moved, model.positions[other.node]));
            let ids = model.ids_of([other.node, node]);
            let message = format!(
                "{} miss being whole cells apart by only {gap}, so they are not joined",
                listing("node", &ids)
            );
            Diagnostic::new("near-miss", message)
                .with_hint("if they are copies, give their coordinates and `cell` more digits")
                .at(ids[1].as_str())
                .at("nodes")
                .with_nodes(ids)
        })
    }

    /// Nodes of neighbouring cells that lie on a strut between its ends, and so pass it by.
    fn copies_on_struts(&self, wrapped: &Wrapped<'_>) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (model, mut passed) = (wrapped.model, Vec::new());
        for strut in model.segments() {
            let Body::Line(line) = strut.body() else { continue };
            let first = strut.first_node().position();
            let ends = [2.0 * COPY, 1.0 - 2.0 * COPY].map(|at| line.point(first, at * line.length));
            let on_it = wrapped.near(ends, NEAR * line.length);
            // A node that is written there has the warning that any model gets.
            if on_it.iter().all(|found| found.shift != [0; 3]) {
                passed.extend(on_it.first().map(|found| (strut, found.node)));
            }
        }
        let warning = |&(strut, node): &(ElementRef<'_>, usize)| {
            let message = format!(
                "a copy of node {} in another cell lies on element {} but is not joined to it",
                shorten(model.node_at(node).id()),
                shorten(strut.id())
            );
            Diagnostic::new("node-on-member", message)
                .with_hint(
                    "split the element at a node there, or add `join = false` if it passes by",
                )
                .at(strut.id())
                .at("elements")
        };
        match passed.iter().find(|(strut, _)| bends(*strut)) {
            Some(unjoined) if model.as_written.join == Some(true) => Err(warning(unjoined)
                .with_hint("`join` takes only the nodes written, so add one there")),
            _ => Ok(for_the_first_few(&passed, "places", warning)),
        }
    }
}

/// The least distance between two nodes of an element that lie apart, or the cell's `size`.
fn shortest_strut(model: &Model, size: f64) -> f64 {
    let pairs = model.segments().flat_map(|element| element.node_indices().windows(2));
    let position = |node: u32| model.positions[node as usize];
    let lengths = pairs.map(|pair| vector::distance(position(pair[0]), position(pair[1])));
    lengths.filter(|length| *length > SAME_POINT * size).fold(size, f64::min)
}

/// Refuses two nodes at one point that also have a copy, which could be a copy of either.
fn check_unambiguous(model: &Model, here: &[Found]) -> Result<(), Diagnostic> {
    let (twins, copies): (Vec<&Found>, Vec<&Found>) =
        here.iter().partition(|found| found.shift == [0; 3]);
    let ([one, other, ..], [copy, ..]) = (&twins[..], &copies[..]) else { return Ok(()) };
    let (ids, copy) = (model.ids_of([one.node, other.node]), model.node_at(copy.node).id());
    let message = format!(
        "{} lie at the same point, so node {} could be a copy of either",
        listing("node", &ids),
        shorten(copy)
    );
    Err(Diagnostic::new("coincident-nodes", message)
        .with_hint("use one node for both, or draw the cell so that this joint is written once")
        .at(ids[1].as_str())
        .at("nodes")
        .with_nodes(ids))
}
