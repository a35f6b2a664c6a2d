//! Recognises a rigid motion of some nodes.

use super::STILL;
use crate::Model;
use crate::numerics::{add_scaled, dot, eigen, largest};
use crate::vector::{self, Vec3};

/// An eigenvalue of the normal equations below this fraction of the largest belongs to a rigid
/// motion that the nodes cannot show, such as a spin about the line they lie on.
const UNDETERMINED: f64 = 1e-13;
/// A rigid motion fits if no node is further from it than this fraction of the largest movement.
const FITS: f64 = 10.0 * STILL;
/// A node within this fraction of the model's size of an axis lies on it.
const ON_AXIS: f64 = 1e-5;

/// u(p) = translation + rotation × (p − point).
#[derive(Clone, Copy)]
pub(super) struct RigidMotion {
    point: Vec3,
    translation: Vec3,
    pub rotation: Vec3,
}

impl RigidMotion {
    /// The rigid motion that `nodes` make, by least squares, if they make one.
    pub fn fit(model: &Model, motions: &[[f64; 6]], nodes: &[usize]) -> Option<Self> {
        let (low, high) = vector::bounds(nodes.iter().map(|node| model.positions[*node]));
        let point = vector::scale(vector::add(low, high), 0.5);
        // a·t + (r × a)·θ = u, for each translation a. Rotations are left out: at a hinge they are
        // held at zero whatever the members do.
        let equations = nodes.iter().flat_map(|&node| {
            let arm = vector::scale(vector::sub(model.positions[node], point), model.size.recip());
            model.directions[node].iter().filter(|d| !d.is_rotation()).map(move |direction| {
                let axis = vector::unit(direction.axis());
                (vector::join(axis, vector::cross(arm, axis)), motions[node][direction.index()])
            })
        });
        let (mut normal_matrix, mut right_side) = ([[0.0; 6]; 6], [0.0; 6]);
        for (row, motion) in equations.clone() {
            for (sums, factor) in normal_matrix.iter_mut().zip(row) {
                add_scaled(sums, factor, &row);
            }
            add_scaled(&mut right_side, motion, &row);
        }
        let pairs = eigen::symmetric(normal_matrix);
        let least = UNDETERMINED * largest(pairs.map(|pair| pair.value));
        let mut fit = [0.0; 6];
        for pair in pairs.iter().filter(|pair| pair.value > least) {
            add_scaled(&mut fit, dot(&pair.vector, &right_side) / pair.value, &pair.vector);
        }
        let misfit = largest(equations.map(|(row, motion)| dot(&row, &fit) - motion));
        let (translation, rotation) = vector::split(fit);
        let rotation = vector::scale(rotation, model.size.recip());
        (misfit < FITS).then_some(Self { point, translation, rotation })
    }

    pub fn turns(&self, model: &Model) -> bool {
        vector::norm(self.rotation) * model.size > FITS
    }

    /// A point on its axis of rotation: the instantaneous centre, point + θ × t / |θ|².
    pub fn centre(&self) -> Vec3 {
        let towards = vector::cross(self.rotation, self.translation);
        vector::add(self.point, vector::scale(towards, vector::norm(self.rotation).powi(-2)))
    }

    /// The first two nodes, at most, that lie on its axis of rotation.
    pub fn nodes_on_axis(&self, model: &Model) -> Vec<usize> {
        let centre = self.centre();
        let is_on_axis = |node: &usize| {
            let speed = vector::cross(self.rotation, vector::sub(model.positions[*node], centre));
            vector::norm(speed) / vector::norm(self.rotation) < ON_AXIS * model.size
        };
        (0..model.nodes().len()).filter(is_on_axis).take(2).collect()
    }
}
