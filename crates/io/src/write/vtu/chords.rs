//! A mesh in which each member that bends is a chain of short lines, so that a shape shows its curve.

use std::io::{self, Write};

use gusset_core::vector::{self, Vec3};
use gusset_core::{ElementRef, ElementResult, Model, Node, Quantity, Response, Station};
use rayon::prelude::*;

use super::file;
use crate::write::shape::bends;

/// The chords between two nodes. With this many, a whole wave still looks smooth.
const CHORDS: usize = 12;
/// With more members than this, counted once for each shape, the curves would take longer to work out
/// than the modes did, and be too small to see.
const MOST_CURVES: usize = 20_000;

/// A point of a member between two of its nodes.
struct InnerPoint<'m> {
    /// From end i of the whole member.
    x: f64,
    station: Station,
    /// The nodes on each side of it.
    between: [Node<'m>; 2],
    /// How far it lies from the first of those to the second.
    fraction: f64,
}

struct Member<'m> {
    element: ElementRef<'m>,
    points: Vec<InnerPoint<'m>>,
}

/// Its points are the model's nodes, and then those within members.
pub(in crate::write) struct Chords<'m> {
    model: &'m Model,
    members: Vec<Member<'m>>,
    cells: file::Cells,
    /// For each cell, the position of its element in the model.
    elements: Vec<usize>,
    point_count: usize,
}

impl<'m> Chords<'m> {
    /// The mesh for so many shapes. The members of a large model stay straight, unless `in_full`.
    pub fn for_shapes(model: &'m Model, shape_count: usize, in_full: bool) -> Self {
        let curves = shape_count * model.elements().filter(|element| bends(*element)).count();
        let is_curved = curves > 0 && (in_full || curves <= MOST_CURVES);
        let mut chords = Self {
            model,
            members: Vec::new(),
            cells: file::Cells::default(),
            elements: Vec::new(),
            point_count: model.nodes().len(),
        };
        for element in model.elements() {
            if is_curved && bends(element) {
                chords.add_member(element);
            } else {
                chords.cells.push_element(element);
                chords.elements.push(element.index());
            }
        }
        chords
    }

    fn add_member(&mut self, element: ElementRef<'m>) {
        let mut points = Vec::new();
        let mut chain = vec![element.first_node().index()];
        for segment in element.segments() {
            let (extent, start) = (segment.extent(), segment.first_node());
            let end = segment.nodes().last().unwrap_or(start);
            for fraction in (1..CHORDS).map(|at| at as f64 / CHORDS as f64) {
                let x = extent.start + fraction * (extent.end - extent.start);
                if let Some(station) = element.station(x) {
                    points.push(InnerPoint { x, station, between: [start, end], fraction });
                    chain.push(self.point_count);
                    self.point_count += 1;
                }
            }
            chain.push(end.index());
        }
        for ends in chain.windows(2) {
            self.cells.push_line(ends[0], ends[1]);
            self.elements.push(element.index());
        }
        self.members.push(Member { element, points });
    }

    pub fn point_count(&self) -> usize {
        self.point_count
    }

    pub fn cell_count(&self) -> usize {
        self.elements.len()
    }

    pub fn elements_of_cells(&self) -> impl Iterator<Item = ElementRef<'m>> {
        self.elements.iter().map(|element| self.model.element_at(*element))
    }

    pub fn write_mesh(&self, out: &mut dyn Write) -> io::Result<()> {
        let inner = self.members.iter().flat_map(|Member { element, points }| {
            let origin = element.first_node().position();
            points.iter().map(move |point| vector::add(origin, point.station.offset))
        });
        file::mesh(self.model.nodes().map(Node::position).chain(inner), &self.cells, out)
    }

    /// That of every point, in global axes.
    pub fn translations(&self, shape: Response<'_>) -> Vec<Vec3> {
        let of_member = |result: &mut ElementResult, member: &Member<'_>| -> Vec<Vec3> {
            shape.recover(member.element, result);
            member.points.iter().map(|point| point.translation(shape, result)).collect()
        };
        let inner: Vec<Vec<Vec3>> =
            self.members.par_iter().map_init(ElementResult::new, of_member).collect();
        let at_nodes = self.model.nodes().map(|node| translation_of(node, shape));
        at_nodes.chain(inner.into_iter().flatten()).collect()
    }
}

fn translation_of(node: Node<'_>, shape: Response<'_>) -> Vec3 {
    let (translation, _) = vector::split(shape.displacement(node));
    translation
}

impl InnerPoint<'_> {
    /// Along a local axis for which its member's `result` has no diagram, it follows the nodes.
    fn translation(&self, shape: Response<'_>, result: &ElementResult) -> Vec3 {
        let [start, end] = self.between.map(|node| translation_of(node, shape));
        let on_chord = vector::add(start, vector::scale(vector::sub(end, start), self.fraction));
        let mut local = self.station.axes.to_local(on_chord);
        for (part, quantity) in local.iter_mut().zip([Quantity::DX, Quantity::DY, Quantity::DZ]) {
            if let Some(diagram) = result.diagram(quantity.name) {
                *part = diagram.at(self.x);
            }
        }
        self.station.axes.to_global(local)
    }
}
