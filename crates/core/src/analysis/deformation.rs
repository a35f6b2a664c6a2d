//! Every element's stiffness as a sum over its deformation modes: TᵀkT = Σ d·bᵀb.
//!
//! A mode's row b turns global displacements into a stretch, a twist or a bend. Forces and strain
//! energy worked out through these rows lose nothing to the rigid motion of an element, which the
//! assembled matrix cannot avoid. That is what lets the analysis tell a mechanism from a slender
//! structure, and refine a solution beyond the accuracy of the factorisation.

use rayon::prelude::*;

use crate::matrix::largest;
use crate::model::handles::Matrices;
use crate::{Diagnostic, Direction, ElementRef, Error, Matrix, Model, vector};

/// Elements in one chunk: the unit of parallel work.
const CHUNK: usize = 2048;
/// What is left of a diagonal entry of k below this fraction of it is round-off.
const ROUND_OFF: f64 = 1e-13;

/// Which stiffness to give each mode.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Weighting {
    /// Its own.
    Elastic,
    /// About one for all. This has the same mechanisms, and no contrast of stiffness to hide them.
    Geometric,
}

#[derive(Clone, Copy)]
struct Header {
    width: u16,
    rank: u16,
    length: f32,
}

/// The modes of a run of elements, in flat vectors.
#[derive(Default)]
pub(crate) struct Chunk {
    headers: Vec<Header>,
    dofs: Vec<u32>,
    rows: Vec<f64>,
    /// The elastic and the geometric stiffness of each mode.
    stiffness: Vec<[f64; 2]>,
}

/// The modes of one element or support spring.
pub(crate) struct Group<'a> {
    /// Its directions, as positions in a vector over all nodes.
    pub dofs: &'a [u32],
    /// A row over `dofs` for each mode. Each has unit length once rotations are taken times
    /// `length`, so that every deformation is a length.
    pub rows: &'a [f64],
    stiffness: &'a [[f64; 2]],
    pub length: f64,
}

impl<'a> Group<'a> {
    #[inline]
    pub fn rank(&self) -> usize {
        self.stiffness.len()
    }

    #[inline]
    pub fn stiffness(&self, weighting: Weighting) -> impl Iterator<Item = f64> + use<'a> {
        self.stiffness.iter().map(move |pair| pair[weighting as usize])
    }

    /// Each mode's row, with its stiffness and its deformation under `u`.
    #[inline]
    fn deformed(
        &self,
        u: &[f64],
        weighting: Weighting,
    ) -> impl Iterator<Item = (&'a [f64], f64, f64)> {
        self.rows.chunks_exact(self.dofs.len().max(1)).zip(self.stiffness(weighting)).map(
            move |(row, stiffness)| {
                (
                    row,
                    stiffness,
                    row.iter().zip(self.dofs).map(|(b, dof)| b * u[*dof as usize]).sum(),
                )
            },
        )
    }
}

impl Chunk {
    #[inline]
    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        let (mut dofs, mut rows, mut stiffness) =
            (&self.dofs[..], &self.rows[..], &self.stiffness[..]);
        self.headers.iter().map(move |header| {
            let (width, rank) = (usize::from(header.width), usize::from(header.rank));
            Group {
                dofs: take(&mut dofs, width),
                rows: take(&mut rows, width * rank),
                stiffness: take(&mut stiffness, rank),
                length: header.length.into(),
            }
        })
    }

    /// Scales the last row to unit length and records its stiffness. A row of zeros is dropped.
    fn finish_row(&mut self, turns: &[bool], length: f64, stiffness: f64, weight: f64) {
        let start = self.rows.len() - turns.len();
        let row = &mut self.rows[start..];
        let square: f64 = row
            .iter()
            .zip(turns)
            .map(|(b, turn)| if *turn { b / length } else { *b }.powi(2))
            .sum();
        if square == 0.0 {
            return self.rows.truncate(start);
        }
        let inverse = square.sqrt().recip();
        row.iter_mut().for_each(|b| *b *= inverse);
        self.stiffness.push([stiffness * square, weight]);
    }

    fn push_element(
        &mut self,
        element: ElementRef<'_>,
        size: f64,
        scratch: &mut Scratch,
    ) -> Result<(), Diagnostic> {
        let Scratch { matrices, splitter, turns } = scratch;
        turns.clear();
        for (dof, direction) in element.dofs() {
            self.dofs.push(dof as u32);
            turns.push(direction.is_rotation());
        }
        let mut positions = element.nodes().map(|node| node.position());
        let first = positions.next().unwrap_or_default();
        let reach = largest(positions.map(|position| vector::norm(vector::sub(position, first))));
        let length = if reach > 1e-9 * size { reach } else { size } as f32;
        matrices.fill(element.inner(), element.kind());
        let (first_mode, first_row) = (self.stiffness.len(), self.rows.len());
        splitter.split(&mut matrices.k, |column, stiffness, weight| {
            let start = self.rows.len();
            self.rows.resize(start + turns.len(), 0.0);
            matrices.t.add_transposed_product(column, &mut self.rows[start..]);
            self.finish_row(turns, length.into(), stiffness, weight);
        })?;
        let numbers =
            self.rows[first_row..].iter().chain(self.stiffness[first_mode..].as_flattened());
        if largest(numbers.copied()) > 1e200 {
            return Err(Diagnostic::invalid("its stiffness is not finite"));
        }
        self.headers.push(Header {
            width: turns.len() as u16,
            rank: (self.stiffness.len() - first_mode) as u16,
            length,
        });
        Ok(())
    }

    /// A group of one mode for each support spring.
    fn of_support_springs(model: &Model) -> Self {
        let (mut chunk, length) = (Self::default(), model.size as f32);
        for support in model.supports() {
            let node = model.node_at(support.node);
            for direction in support.sprung().iter() {
                let turns: Vec<bool> =
                    node.directions().iter().map(Direction::is_rotation).collect();
                chunk.dofs.extend(node.dofs().map(|dof| dof as u32));
                chunk
                    .rows
                    .extend(node.directions().iter().map(|d| support.along(direction)[d.index()]));
                chunk.finish_row(&turns, length.into(), support.springs[direction.index()], 1.0);
                chunk.headers.push(Header { width: turns.len() as u16, rank: 1, length });
            }
        }
        chunk
    }
}

#[inline]
fn take<'a, T>(items: &mut &'a [T], count: usize) -> &'a [T] {
    let (head, tail) = items.split_at(count);
    *items = tail;
    head
}

#[derive(Default)]
struct Scratch {
    matrices: Matrices,
    splitter: Splitter,
    turns: Vec<bool>,
}

/// Splits k into Σ d·l·lᵀ by LDLᵀ with diagonal pivoting.
#[derive(Default)]
struct Splitter {
    /// The directions that k stiffens, with their diagonal entries.
    active: Vec<(usize, f64)>,
    column: Vec<f64>,
}

impl Splitter {
    /// Calls `mode` with l, d, and d as a fraction of its diagonal entry, which says how far l can
    /// be trusted. Pivots are judged by that fraction, so units do not matter. It consumes `k`.
    #[inline]
    fn split(
        &mut self,
        k: &mut Matrix,
        mut mode: impl FnMut(&[f64], f64, f64),
    ) -> Result<(), Diagnostic> {
        let Self { active, column } = self;
        active.clear();
        active.extend(
            (0..k.rows())
                .filter(|at| k.row(*at).iter().any(|v| *v != 0.0))
                .map(|at| (at, k[(at, at)])),
        );
        column.clear();
        column.resize(k.rows(), 0.0);
        loop {
            let fractions = active.iter().map(|&(at, diagonal)| (at, k[(at, at)] / diagonal.abs()));
            let best =
                fractions.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best });
            let (pivot, fraction) = best;
            if fraction <= ROUND_OFF {
                break;
            }
            let d = k[(pivot, pivot)];
            active.iter().for_each(|&(at, _)| column[at] = k[(pivot, at)] / d);
            for &(row, _) in active.iter().filter(|(row, _)| column[*row] != 0.0) {
                let factor = column[row] * d;
                active.iter().for_each(|&(at, _)| k[(row, at)] -= factor * column[at]);
            }
            k[(pivot, pivot)] = 0.0;
            mode(column, d, fraction);
        }
        // Of a symmetric, positive semi-definite matrix, only round-off is left.
        let spent = active.iter().all(|&(row, a)| {
            a > 0.0 && active.iter().all(|&(at, b)| k[(row, at)].abs() <= 1e-9 * (a * b).sqrt())
        });
        spent.then_some(()).ok_or_else(|| {
            Diagnostic::invalid("its stiffness is not finite, symmetric and positive semi-definite")
        })
    }
}

/// The number of deformation modes of a local stiffness matrix.
pub(crate) fn rank(k: &Matrix) -> Result<usize, Diagnostic> {
    let mut rank = 0;
    Splitter::default().split(&mut k.clone(), |_, _, _| rank += 1).map(|()| rank)
}

/// The modes of a whole model: a group for each element in order, then one for each support spring.
pub(crate) struct Deformations {
    pub chunks: Vec<Chunk>,
    /// Whether each direction of each node is a rotation.
    pub turns: Vec<bool>,
}

impl Deformations {
    pub fn new(model: &Model) -> Result<Self, Error> {
        let count = model.elements().len();
        let per_node = model.dof_count().div_ceil(model.nodes().len().max(1));
        let bytes = count * (24 + per_node * per_node * 16);
        gusset_solver::memory::require("the element stiffnesses", bytes as u64)?;
        let chunks =
            (0..count.div_ceil(CHUNK)).into_par_iter().map_init(Scratch::default, |scratch, at| {
                let mut chunk = Chunk::default();
                for element in
                    (at * CHUNK..count.min((at + 1) * CHUNK)).map(|index| model.element_at(index))
                {
                    let pushed = chunk.push_element(element, model.size, scratch);
                    pushed.map_err(|fault| fault.in_entry("elements", "element", element.id()))?;
                }
                chunk.dofs.shrink_to_fit();
                chunk.rows.shrink_to_fit();
                Ok(chunk)
            });
        // Collected in order first, so that the fault reported does not depend on the threads.
        let chunks: Vec<Result<Chunk, Diagnostic>> = chunks.collect();
        let mut chunks = chunks.into_iter().collect::<Result<Vec<_>, _>>()?;
        chunks.push(Chunk::of_support_springs(model));
        let turns = model
            .directions
            .iter()
            .flat_map(|set| set.iter().map(Direction::is_rotation))
            .collect();
        Ok(Self { chunks, turns })
    }

    pub fn groups(&self) -> impl Iterator<Item = Group<'_>> {
        self.chunks.iter().flat_map(Chunk::groups)
    }

    /// The number of independent internal forces.
    pub fn mode_count(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.stiffness.len()).sum()
    }

    /// Takes from `forces` what the elements and springs need to hold the displacements `u`.
    pub fn subtract_forces(&self, u: &[f64], weighting: Weighting, forces: &mut [f64]) {
        self.groups().for_each(|group| {
            for (row, stiffness, deformation) in group.deformed(u, weighting) {
                let force = stiffness * deformation;
                row.iter().zip(group.dofs).for_each(|(b, dof)| forces[*dof as usize] -= force * b);
            }
        });
    }

    /// How much the motion `u` deforms all elements together, relative to its largest movement.
    pub fn strain(&self, u: &[f64]) -> f64 {
        let (mut energy, mut movement) = (0.0, 0.0_f64);
        self.groups().for_each(|group| {
            energy += group
                .deformed(u, Weighting::Geometric)
                .map(|(_, weight, e)| weight * e * e)
                .sum::<f64>();
            let arm = |dof: usize| if self.turns[dof] { group.length } else { 1.0 };
            movement = movement
                .max(largest(group.dofs.iter().map(|dof| u[*dof as usize] * arm(*dof as usize))));
        });
        energy.sqrt() / movement
    }

    /// The softest and the stiffest mode, each as its group's position and its stiffness.
    pub fn stiffness_range(&self) -> [(usize, f64); 2] {
        let modes = self
            .groups()
            .enumerate()
            .flat_map(|(at, group)| group.stiffness(Weighting::Elastic).map(move |d| (at, d)));
        modes.fold([(0, f64::INFINITY), (0, 0.0)], |[soft, stiff], mode| {
            [if mode.1 < soft.1 { mode } else { soft }, if mode.1 > stiff.1 { mode } else { stiff }]
        })
    }
}
