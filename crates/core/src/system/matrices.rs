//! Dense element matrices of any sign, such as geometric stiffness and mass.

use crate::numerics::dot;

/// Symmetric matrices over some directions of some nodes, stored in flat vectors.
#[derive(Clone, Default)]
pub(crate) struct MatrixBatch {
    sizes: Vec<u32>,
    dofs: Vec<u32>,
    entries: Vec<f64>,
}

/// One of them.
pub(crate) struct DenseMatrix<'a> {
    /// Its directions, as positions in a vector over all nodes.
    pub dofs: &'a [u32],
    /// Row by row.
    pub entries: &'a [f64],
}

impl MatrixBatch {
    /// Adds a matrix, given row by row. Some element or node must already couple its `dofs` in the pattern.
    pub fn push(&mut self, dofs: &[u32], entries: impl IntoIterator<Item = f64>) {
        self.sizes.push(dofs.len() as u32);
        self.dofs.extend_from_slice(dofs);
        self.entries.extend(entries);
    }

    /// Adds stiffness·bᵀb.
    pub fn push_outer_product(&mut self, dofs: &[u32], stiffness: f64, row: &[f64]) {
        self.push(dofs, row.iter().flat_map(|a| row.iter().map(move |b| stiffness * a * b)));
    }

    /// The diagonal matrix that has these `values` over every direction of every node.
    pub fn diagonal(values: impl IntoIterator<Item = f64>) -> Self {
        let mut batch = Self::default();
        for (dof, value) in (0..).zip(values).filter(|(_, value)| *value != 0.0) {
            batch.push(&[dof], [value]);
        }
        batch
    }

    pub fn matrices(&self) -> impl Iterator<Item = DenseMatrix<'_>> {
        let (mut dofs, mut entries) = (&self.dofs[..], &self.entries[..]);
        self.sizes.iter().map(move |&size| {
            let (size, own_dofs, own_entries) = (size as usize, dofs, entries);
            (dofs, entries) = (&dofs[size..], &entries[size * size..]);
            DenseMatrix { dofs: &own_dofs[..size], entries: &own_entries[..size * size] }
        })
    }
}

/// forces += factor·A·u, where A is the sum of all the matrices.
pub(crate) fn add_product(batches: &[MatrixBatch], factor: f64, u: &[f64], forces: &mut [f64]) {
    let mut own = Vec::new();
    for matrix in batches.iter().flat_map(MatrixBatch::matrices) {
        own.clear();
        own.extend(matrix.dofs.iter().map(|dof| u[*dof as usize]));
        for (row, dof) in matrix.entries.chunks_exact(own.len().max(1)).zip(matrix.dofs) {
            forces[*dof as usize] += factor * dot(row, &own);
        }
    }
}

/// uᵀ·A·u.
pub(crate) fn quadratic_form(batches: &[MatrixBatch], u: &[f64]) -> f64 {
    if batches.is_empty() {
        return 0.0;
    }
    let mut forces = vec![0.0; u.len()];
    add_product(batches, 1.0, u, &mut forces);
    dot(&forces, u)
}

/// What the axial forces add to the equations of a whole structure: (K + G)·u = f + f_G.
pub(crate) struct GeometricStiffness {
    /// G.
    pub matrices: Vec<MatrixBatch>,
    /// f_G, the change in the equivalent nodal loads, over every direction of every node.
    pub loads: Vec<f64>,
    /// What the axial forces press on beds between the nodes.
    pub on_beds: Vec<OnBeds>,
}

/// Forces on the nodes that are linear in the displacements. They count only in resultants.
#[derive(Default)]
pub(crate) struct OnBeds {
    /// These are not symmetric.
    pub per_motion: MatrixBatch,
    /// Each with its direction's position in a vector over all nodes.
    pub constant: Vec<(u32, f64)>,
}

impl OnBeds {
    pub fn add_forces(&self, u: &[f64], forces: &mut [f64]) {
        add_product(std::slice::from_ref(&self.per_motion), 1.0, u, forces);
        self.constant.iter().for_each(|(dof, force)| forces[*dof as usize] += force);
    }
}

impl GeometricStiffness {
    /// forces += f_G − G·u.
    pub fn add_forces(&self, u: &[f64], forces: &mut [f64]) {
        crate::numerics::add_scaled(forces, 1.0, &self.loads);
        add_product(&self.matrices, -1.0, u, forces);
    }
}
