//! An element's geometric stiffness or mass over the motions of its nodes.

use super::{Check, require, rigid_motion};
use crate::numerics::{add_scaled, largest};
use crate::vector::{self, Vec3};
use crate::{Direction, ElementMatrix, ElementRef, Matrix};

/// A matrix over the columns of T. Each rotation is measured by how far it moves a point at the
/// element's [`reach`], so that all the entries have one unit and can be compared.
pub(super) struct NodalMatrix<'m> {
    element: ElementRef<'m>,
    pub entries: Matrix,
}

/// The distance from its first node to its furthest, or 1 if they coincide.
pub(super) fn reach(element: ElementRef<'_>) -> f64 {
    let first = element.first_node().position();
    let distances = element.nodes().map(|node| vector::distance(node.position(), first));
    Some(largest(distances)).filter(|reach| *reach > 0.0).unwrap_or(1.0)
}

/// Whether every node of the element has this global direction.
pub(super) fn all_nodes_have(element: ElementRef<'_>, direction: Direction) -> bool {
    (0..element.nodes().len()).all(|node| element.directions(node).contains(direction))
}

/// The larger of a force and a moment, with the moment as a force at the element's reach.
pub(super) fn as_force(element: ElementRef<'_>, load: [f64; 6]) -> f64 {
    let (force, moment) = vector::split(load);
    largest(force).max(largest(moment) / reach(element))
}

/// A column of T.
struct Column {
    node: usize,
    direction: Direction,
    /// The reach for a rotation, and otherwise 1.
    lever: f64,
}

fn columns(element: ElementRef<'_>) -> Vec<Column> {
    let of_node = |node| {
        element.directions(node).iter().map(move |direction| {
            let lever = if direction.is_rotation() { reach(element) } else { 1.0 };
            Column { node, direction, lever }
        })
    };
    (0..element.nodes().len()).flat_map(of_node).collect()
}

impl<'m> NodalMatrix<'m> {
    pub fn new(element: ElementRef<'m>, matrix: &ElementMatrix) -> Self {
        let (global, columns) =
            (matrix.in_global_axes(&element.transformation()), columns(element));
        let entry = |a: usize, b: usize| global[(a, b)] / (columns[a].lever * columns[b].lever);
        Self { element, entries: Matrix::from_fn(columns.len(), columns.len(), entry) }
    }

    pub fn largest_entry(&self) -> f64 {
        largest(self.entries.entries().iter().copied())
    }

    /// The largest entry of this less `factor` times `other`.
    pub fn distance_from(&self, factor: f64, other: &Self) -> f64 {
        let mut difference = self.entries.clone();
        difference.add_scaled(-factor, &other.entries);
        largest(difference.entries().iter().copied())
    }

    /// `fx` to `mz` at each node, under a rigid `translation`, and a `rotation` about the first node.
    pub fn times_rigid_motion(&self, translation: Vec3, rotation: Vec3) -> Vec<[f64; 6]> {
        let first = self.element.first_node().position();
        let mut motions = vec![[0.0; 6]; self.element.nodes().len()];
        for (node, motion) in self.element.nodes().zip(&mut motions) {
            let arm = vector::sub(node.position(), first);
            for (direction, amount) in
                Direction::ALL.into_iter().zip(vector::join(translation, rotation))
            {
                add_scaled(motion, amount, &rigid_motion(direction, arm));
            }
        }
        let columns = columns(self.element);
        let of_column = |it: &Column| it.lever * motions[it.node][it.direction.index()];
        let mut products = vec![0.0; columns.len()];
        self.entries.add_product(&Vec::from_iter(columns.iter().map(of_column)), &mut products);
        let mut forces = vec![[0.0; 6]; motions.len()];
        for (column, product) in columns.iter().zip(products) {
            forces[column.node][column.direction.index()] = column.lever * product;
        }
        forces
    }
}

/// The sum of forces at an element's nodes, with moments about its first node.
pub(super) fn resultant(element: ElementRef<'_>, forces: &[[f64; 6]]) -> [f64; 6] {
    let (first, mut sum) = (element.first_node().position(), [0.0; 6]);
    for (node, force) in element.nodes().zip(forces) {
        let arm = vector::sub(node.position(), first);
        add_scaled(&mut sum, 1.0, &vector::about_origin(arm, *force));
    }
    sum
}

pub(super) fn finite_and_symmetric(
    matrix: &ElementMatrix,
    code: &'static str,
    name: &str,
) -> Check {
    require(matrix.is_finite_and_symmetric(), code, || {
        format!("its {name} is not finite and symmetric")
    })
}
