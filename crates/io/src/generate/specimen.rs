//! A uniaxial test: a rectangular block between two frictionless grips, with its sides free.

use std::collections::BTreeMap;
use std::fmt;

use gusset_core::vector::{self, Vec3};
use gusset_core::{Diagnostic, Direction, Solution, Value, table};

use super::Generator;
use super::entries::{Numbered, add};
use super::grid::{Index, Mesh};
use super::lattice::{FACES, Form, Lattice};
use super::tiling::Block;
use crate::document::Sink;

/// Parts of a vector, or differences of height, below this fraction are round-off.
const ROUND_OFF: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
pub(super) struct Test {
    strain: f64,
    axis: usize,
}

/// A block of lattice that is strained along one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Specimen {
    /// The axis, from 0 for x.
    pub axis: usize,
    /// The strain; negative in compression.
    pub strain: f64,
    /// The area of a gripped face; in the plane, its width.
    pub area: f64,
    /// The distance between the gripped faces.
    pub height: f64,
    /// Where the face that is held lies along the axis.
    base: f64,
    dimensions: usize,
}

/// The edges of a cell of a specimen, which lie along the axes and enclose as much as the lattice's
/// own. With a slanted side, the stress could not be uniform.
fn edges(lattice: &Lattice) -> Vec<Vec3> {
    let count = lattice.vectors.len();
    // Each vector adds one more axis to those before it, as [a, 0] and [a/2, h] do.
    let is_triangular = lattice.vectors.iter().enumerate().all(|(at, vector)| {
        vector[at + 1..].iter().all(|part| part.abs() <= ROUND_OFF * vector::norm(*vector))
    });
    let of_cube = lattice.volume().powf(1.0 / count as f64);
    let length =
        |axis: usize| if is_triangular { lattice.vectors[axis][axis].abs() } else { of_cube };
    (0..count).map(|axis| vector::scale(vector::unit(axis), length(axis))).collect()
}

impl Test {
    pub fn mesh(&self, lattice: &Lattice, cells: Index) -> Result<Mesh, Diagnostic> {
        let mesh = lattice.tiled(&Block::new(lattice.origin, &edges(lattice), cells))?;
        let [held, moved] = &mesh.faces[self.axis];
        if held.is_empty() || moved.is_empty() {
            return Err(Diagnostic::invalid("no strut reaches the faces that are to be gripped"));
        }
        if held.iter().any(|node| moved.binary_search(node).is_ok()) {
            let fault =
                Diagnostic::invalid("the specimen is so short that a node is in both grips");
            return Err(fault.with_hint("give it more cells along the strain"));
        }
        Ok(mesh)
    }
}

impl Generator {
    /// Makes a lattice a [`Specimen`] under this `strain`, along an `axis` from 0 for x, or else along
    /// the last. The low face is held along that axis, and the high one is moved.
    pub fn strained(self, strain: f64, axis: Option<usize>) -> Result<Self, Diagnostic> {
        let generator = self.faces()?;
        let last = generator.structure.coordinates - 1;
        if axis.is_some_and(|axis| axis > last) {
            return Err(Diagnostic::invalid("the lattice has no such axis to be strained along"));
        }
        if !(strain.is_normal() && strain.abs() < 1.0) {
            let fault = Diagnostic::invalid("the strain must be between -1 and 1, and not zero");
            return Err(fault.with_hint("for a compression of 0.1%, write -0.001"));
        }
        Ok(Self { form: Form::Strained(Test { strain, axis: axis.unwrap_or(last) }), ..generator })
    }

    /// The sizes of its specimen, if it is [strained](Self::strained).
    pub fn specimen(&self) -> Option<Specimen> {
        let (Form::Strained(Test { strain, axis }), Some(lattice)) = (self.form, &self.lattice)
        else {
            return None;
        };
        let edges = edges(lattice);
        let side = |at: usize| edges[at][at] * self.cells[at] as f64;
        Some(Specimen {
            axis,
            strain,
            area: (0..edges.len()).filter(|at| *at != axis).map(side).product(),
            height: side(axis),
            base: lattice.origin[axis],
            dimensions: edges.len(),
        })
    }
}

impl Specimen {
    /// The force on the face that is moved, over its area and the strain. `None` if the `solution` is
    /// not that of the generated model.
    pub fn modulus(&self, solution: &Solution<'_>) -> Option<f64> {
        let face = solution.model().groups().iter().find(|it| it.name == FACES[self.axis][1])?;
        Some(solution.cases().next()?.group_reaction(face)[self.axis] / (self.area * self.strain))
    }

    /// Each gripped node moves as a uniform strain would move it, so a face need not be flat.
    pub(super) fn send_grips(&self, Numbered { mesh, nodes, .. }: &Numbered, sink: &mut impl Sink) {
        let along = Direction::ALL[self.axis].name();
        let gripped = mesh.faces[self.axis].iter().flatten();
        let mut supports: BTreeMap<u32, Vec<&str>> =
            gripped.map(|node| (*node, vec![along])).collect();
        for (node, axis) in self.anchors(mesh) {
            supports.entry(node).or_default().push(Direction::ALL[axis].name());
        }
        for (node, directions) in supports {
            sink.entry("supports", Some(nodes.id(node)), directions.into());
        }

        let height = |node: u32| mesh.points[node as usize][self.axis] - self.base;
        let mut settle = |mut entry: Value<'static>, height: f64| {
            if height.abs() > ROUND_OFF * self.height {
                add(&mut entry, along, self.strain * height);
                sink.entry("loads", None, entry);
            }
        };
        for (end, level) in [0.0, self.height].into_iter().enumerate() {
            let face = &mesh.faces[self.axis][end];
            if face.iter().all(|node| (height(*node) - level).abs() <= ROUND_OFF * self.height) {
                settle(table! { group: FACES[self.axis][end] }, level);
            } else {
                face.iter()
                    .for_each(|node| settle(table! { node: nodes.id(*node) }, height(*node)));
            }
        }
    }

    /// The nodes and axes that stop the specimen sliding and spinning on its grips. They are just
    /// enough for that, so they carry no force. Nodes with many struts are the surest to hold it.
    fn anchors(&self, mesh: &Mesh) -> Vec<(u32, usize)> {
        let mut struts_at = vec![0_u32; mesh.points.len()];
        mesh.bars.iter().flatten().for_each(|node| struts_at[*node as usize] += 1);
        let struts = |node: u32| struts_at[node as usize];
        let held = || mesh.faces[self.axis][0].iter().copied();
        let Some(first) = held().rev().max_by_key(|node| struts(*node)) else { return Vec::new() };
        let across: Vec<usize> = (0..self.dimensions).filter(|axis| *axis != self.axis).collect();
        let mut anchors: Vec<(u32, usize)> = across.iter().map(|axis| (first, *axis)).collect();
        if let [one, other] = across[..] {
            let arm = |node: u32, axis: usize| {
                (mesh.points[node as usize][axis] - mesh.points[first as usize][axis]).abs()
            };
            let reach = |node: u32| arm(node, one).max(arm(node, other));
            let farthest = held().map(reach).fold(0.0, f64::max);
            let far = held().filter(|node| *node != first && reach(*node) >= 0.25 * farthest);
            if let Some(second) = far.max_by_key(|node| struts(*node)) {
                anchors.push((
                    second,
                    if arm(second, one) >= arm(second, other) { other } else { one },
                ));
            }
        }
        anchors
    }
}

/// What a reader of the results needs to work out the modulus.
impl fmt::Display for Specimen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Ten digits leave out the round-off of a product.
        let tidy = |value: f64| format!("{value:.9e}").parse().unwrap_or(value);
        let (force, face) = (Direction::ALL[self.axis].force_name(), FACES[self.axis][1]);
        let measure = if self.dimensions == 2 { "width" } else { "area" };
        write!(
            f,
            "strain {}, {measure} {}, height {}: E = {force} of {face} / {}",
            self.strain,
            tidy(self.area),
            tidy(self.height),
            tidy(self.area * self.strain)
        )
    }
}
