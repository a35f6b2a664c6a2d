//! The equations of a cell under periodic conditions.
//!
//! Under a uniform strain ε, a node at x moves by u = ε·x + w. The fluctuation w, with any rotation,
//! is the same at every copy of a site. So a deformation mode of a strut, with the row b and the
//! stiffness d, deforms by e = g·ε + b·w, and the cell stores the energy Σ d·e²/2.

use std::collections::BTreeSet;
use std::ops::Range;

use gusset_solver::{Matrix, memory};

use super::cell::UnitCell;
use super::checks;
use super::tensor::{self, Tensor};
use crate::numerics::{add_scaled, dot};
use crate::system::deformation::{Deformations, Stiffness};
use crate::vector::{self, Vec3};
use crate::{Direction, Directions, Error};

/// One direction of one site.
#[derive(Clone, Copy)]
pub(super) struct Unknown {
    pub site: usize,
    pub direction: Direction,
}

/// One deformation mode of a strut.
pub(super) struct Mode {
    /// b: each unknown once, in order, with its factor.
    pub row: Vec<(usize, f64)>,
    /// g.
    by_strain: Tensor,
    elastic: f64,
    uniform: f64,
}

impl Mode {
    /// d.
    pub fn stiffness(&self, which: Stiffness) -> f64 {
        match which {
            Stiffness::Elastic => self.elastic,
            Stiffness::Uniform => self.uniform,
        }
    }
}

/// The modes of every distinct strut, over the directions of the sites.
pub(super) struct Network {
    pub modes: Vec<Mode>,
    pub unknowns: Vec<Unknown>,
    /// Where the unknowns of each site start, and their total.
    pub starts: Vec<u32>,
    pub points: Vec<Vec3>,
    /// The length of each site's shortest strut, which makes its rotations comparable with its translations.
    pub levers: Vec<f64>,
}

impl Network {
    pub fn new(cell: &UnitCell<'_>) -> Result<Self, Error> {
        let model = cell.model();
        let deformations = Deformations::new(model)?;
        if let Some(element) = deformations.first_undeclared_ground {
            let id = model.element_at(element).id();
            return Err(checks::grounded().in_entry("elements", "element", id).into());
        }
        let mut directions = vec![Directions::NONE; cell.sites().len()];
        for strut in cell.struts() {
            for (at, node) in strut.nodes.iter().enumerate() {
                directions[node.site] |= strut.element.directions(at);
            }
        }
        let (mut unknowns, mut starts) = (Vec::new(), vec![0]);
        for (site, directions) in directions.iter().enumerate() {
            unknowns.extend(directions.iter().map(|direction| Unknown { site, direction }));
            starts.push(unknowns.len() as u32);
        }

        let (mut modes, mut levers) = (Vec::new(), vec![f64::INFINITY; directions.len()]);
        let of_segments: Vec<_> = deformations.elements().collect();
        for strut in cell.struts() {
            let (element, own) = (strut.element, &of_segments[strut.position]);
            // For each of its directions, the unknown, and the part of ε that moves it.
            let mut columns: Vec<(usize, Tensor)> = Vec::new();
            for (at, (node, image)) in element.nodes().zip(&strut.nodes).enumerate() {
                levers[image.site] = levers[image.site].min(own.length);
                // No mode feels a translation, so x may be measured from the strut's first node.
                let x = vector::sub(node.position(), element.first_node().position());
                for direction in element.directions(at).iter() {
                    let place = directions[image.site].position(direction).unwrap_or(0);
                    let along = vector::unit(direction.axis());
                    let moved =
                        if direction.is_rotation() { [0.0; 6] } else { tensor::product(along, x) };
                    columns.push((starts[image.site] as usize + place, moved));
                }
            }
            let uniform = own.stiffnesses(Stiffness::Uniform);
            for ((b, elastic), uniform) in own.modes(Stiffness::Elastic).zip(uniform) {
                let mut by_strain = [0.0; 6];
                for (factor, (_, moved)) in b.iter().zip(&columns) {
                    add_scaled(&mut by_strain, *factor, moved);
                }
                let terms = columns.iter().zip(b).map(|((unknown, _), factor)| (*unknown, *factor));
                modes.push(Mode { row: collected(terms.collect()), by_strain, elastic, uniform });
            }
        }
        let points = cell.sites().map(|node| node.position()).collect();
        Ok(Self { modes, unknowns, starts, points, levers })
    }

    /// e = g·ε + b·w of each mode.
    pub fn deformations(&self, strain: &Tensor, fluctuation: &[f64]) -> Vec<f64> {
        let of_mode = |mode: &Mode| {
            let by_fluctuation: f64 = mode.row.iter().map(|(at, b)| b * fluctuation[*at]).sum();
            dot(&mode.by_strain, strain) + by_fluctuation
        };
        self.modes.iter().map(of_mode).collect()
    }

    /// −Σ d·e·bᵀ: the forces that the deformations leave unbalanced at the sites.
    pub fn residual(&self, deformations: &[f64], which: Stiffness) -> Vec<f64> {
        let mut residual = vec![0.0; self.unknowns.len()];
        for (mode, deformation) in self.modes.iter().zip(deformations) {
            let force = mode.stiffness(which) * deformation;
            mode.row.iter().for_each(|(at, b)| residual[*at] -= force * b);
        }
        residual
    }

    /// Σ d·e₁·e₂. With one set of deformations for both, it is twice their energy.
    pub fn work(&self, one: &[f64], other: &[f64], which: Stiffness) -> f64 {
        let pairs = one.iter().zip(other);
        self.modes.iter().zip(pairs).map(|(mode, (a, b))| mode.stiffness(which) * a * b).sum()
    }

    /// Σ d·|g|²: no unit strain stores more than half of this.
    pub fn unrelaxed_work(&self, which: Stiffness) -> f64 {
        self.modes.iter().map(|it| it.stiffness(which) * dot(&it.by_strain, &it.by_strain)).sum()
    }

    pub fn unknowns_of(&self, site: usize) -> Range<usize> {
        self.starts[site] as usize..self.starts[site + 1] as usize
    }

    /// The upper triangle of K = Σ d·bᵀb, in the whole blocks that the solvers take.
    pub fn stiffness_matrix(&self, which: Stiffness) -> Result<Matrix, Error> {
        let mut coupled: Vec<BTreeSet<usize>> =
            (0..self.points.len()).map(|site| BTreeSet::from([site])).collect();
        for mode in &self.modes {
            let mut sites: Vec<usize> =
                mode.row.iter().map(|(at, _)| self.unknowns[*at].site).collect();
            sites.dedup();
            for (at, site) in sites.iter().enumerate() {
                coupled[*site].extend(&sites[at + 1..]);
            }
        }
        let (mut row_starts, mut columns) = (vec![0], Vec::new());
        for (row, unknown) in self.unknowns.iter().enumerate() {
            let of_sites = coupled[unknown.site].iter().flat_map(|site| self.unknowns_of(*site));
            columns.extend(of_sites.filter(|column| *column >= row).map(|column| column as u32));
            row_starts.push(columns.len());
        }
        memory::require("the stiffness matrix", (size_of::<f64>() * columns.len()) as u64)?;
        let mut values = vec![0.0; columns.len()];
        for mode in &self.modes {
            for (at, &(row, first)) in mode.row.iter().enumerate() {
                let mut position = row_starts[row];
                for &(column, second) in &mode.row[at..] {
                    while columns[position] as usize != column {
                        position += 1;
                    }
                    values[position] += mode.stiffness(which) * first * second;
                }
            }
        }
        let size = self.unknowns.len();
        Ok(Matrix::new((size, size), row_starts, columns, values))
    }
}

/// Adds up the terms of each unknown. A strut from a site to its own copy has two.
fn collected(mut terms: Vec<(usize, f64)>) -> Vec<(usize, f64)> {
    terms.sort_by_key(|(unknown, _)| *unknown);
    let total = |alike: &[(usize, f64)]| (alike[0].0, alike.iter().map(|(_, factor)| factor).sum());
    terms.chunk_by(|(a, _), (b, _)| a == b).map(total).collect()
}
