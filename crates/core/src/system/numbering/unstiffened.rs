//! Finds the directions at single nodes that nothing stiffens, however they lie to the axes, and
//! holds them at zero.
//!
//! With every mode equally stiff, a node's 3 × 3 block of K for its translations, and that for its
//! rotations, depend on geometry alone. Their null vectors are the directions to hold.

use hashbrown::HashMap;

use super::map::{Share, Sum};
use super::{Draft, Role};
use crate::numerics::{Noise, eigen};
use crate::system::deformation::{Deformations, Stiffness};
use crate::system::mechanism::FreeMotion;
use crate::system::projection::Projection;
use crate::vector::{self, Axes, Vec3};
use crate::{Direction, Model};

/// A stiffness below this fraction of what meets at the node is none: that of bars within 1e-6
/// radians of lying flat.
const NO_STIFFNESS: f64 = 1e-12;
/// A held direction that moves another node by less than this fraction does so by round-off.
const NO_MOTION: f64 = 1e-6;

/// A symmetric 3 × 3 block of K.
#[derive(Clone, Copy, Default)]
struct Block {
    /// The upper triangle: xx, xy, xz, yy, yz, zz.
    upper: [f64; 6],
    /// What the entries would be near if every mode that meets here stiffened them.
    reference: f64,
}

#[derive(Clone, Copy, Default)]
struct NodeBlocks {
    translation: Block,
    rotation: Block,
}

/// A node's coordinate along or about each axis, where it has one that is free.
type FreeCoordinates = [Option<usize>; 3];

/// Holds what nothing stiffens. It is a mechanism if a constraint makes that move other nodes too.
pub(super) fn hold(
    model: &Model,
    deformations: &Deformations,
    draft: &mut Draft,
) -> Result<(), Box<FreeMotion>> {
    let blocks = node_blocks(model, deformations, draft);
    let mut replacements: HashMap<u32, Sum> = HashMap::new();
    for (node, blocks) in model.nodes().zip(&blocks) {
        let mut hold_within = |block: &Block, directions: [Direction; 3]| {
            let free = directions
                .map(|direction| node.dof(direction).filter(|at| draft.roles[*at] == Role::Free));
            let held = block.null_vectors(free);
            if !held.is_empty() {
                turn_coordinates(draft, free, &held, &mut replacements);
            }
        };
        hold_within(&blocks.translation, [0, 1, 2].map(Direction::along));
        hold_within(&blocks.rotation, [0, 1, 2].map(Direction::about));
    }
    if !replacements.is_empty() {
        draft.map.substitute(|coordinate| replacements.get(&coordinate));
    }
    let has_followers = !model.constraints().is_empty() || deformations.has_inextensible;
    if has_followers { refuse_shared_motion(model, draft) } else { Ok(()) }
}

fn node_blocks(model: &Model, deformations: &Deformations, draft: &Draft) -> Vec<NodeBlocks> {
    let mut blocks = vec![NodeBlocks::default(); model.nodes().len()];
    let mut projection = Projection::default();
    deformations.elements().for_each(|element| {
        projection.set(&element, usize::MAX, Stiffness::Uniform, |dof| draft.map.row(dof));
        let total: f64 = element.stiffnesses(Stiffness::Uniform).sum();
        let place = |at: usize| draft.places[projection.coordinates[at] as usize];
        for a in 0..projection.coordinates.len() {
            let own = place(a);
            let NodeBlocks { translation, rotation } = &mut blocks[own.node as usize];
            let is_rotation = own.direction.is_rotation();
            let (block, lever) =
                if is_rotation { (rotation, element.length) } else { (translation, 1.0) };
            block.reference += total * lever * lever;
            for b in a..projection.coordinates.len() {
                let other = place(b);
                if other.node != own.node || other.direction.is_rotation() != is_rotation {
                    break;
                }
                let at = Block::position(own.direction.axis(), other.direction.axis());
                block.upper[at] += projection.stiffness(a, b);
            }
        }
    });
    blocks
}

impl Block {
    #[inline]
    fn position(row: usize, column: usize) -> usize {
        [[0, 1, 2], [1, 3, 4], [2, 4, 5]][row][column]
    }

    fn entry(&self, row: usize, column: usize) -> f64 {
        self.upper[Self::position(row, column)]
    }

    /// Perpendicular unit vectors that span what it does not stiffen among the `free` axes.
    fn null_vectors(&self, free: FreeCoordinates) -> Vec<Vec3> {
        let trace: f64 = (0..3).map(|axis| self.entry(axis, axis)).sum();
        let scale = self.reference.max(trace);
        let (mut found, mut is_open) = (Vec::new(), free.map(|at| at.is_some()));
        // Axes first, so that they stay exact.
        for axis in 0..3 {
            if is_open[axis] && self.entry(axis, axis) <= NO_STIFFNESS * scale {
                found.push(vector::unit(axis));
                is_open[axis] = false;
            }
        }
        // The block over the other free axes, padded out with the identity.
        let scaled = |row: usize, column: usize| {
            if is_open[row] && is_open[column] {
                self.entry(row, column) / scale
            } else {
                vector::unit(row)[column]
            }
        };
        let matrix = [0, 1, 2].map(|row| [0, 1, 2].map(|column| scaled(row, column)));
        // No eigenvalue is above one, so none is below the determinant. That spares most nodes the rest.
        let determinant = vector::dot(matrix[0], vector::cross(matrix[1], matrix[2]));
        if determinant <= 10.0 * NO_STIFFNESS {
            let null =
                eigen::symmetric(matrix).into_iter().filter(|pair| pair.value <= NO_STIFFNESS);
            found.extend(null.map(|pair| pair.vector));
        }
        found
    }
}

/// A coordinate, and the unit vector that it runs along in the node's axes.
#[derive(Clone, Copy)]
struct Turned {
    coordinate: usize,
    /// The axis that it ran along before.
    axis: usize,
    along: Vec3,
}

/// New axes for a node's `free` coordinates: first the `held` vectors, and then the rest by
/// Gram–Schmidt. Each goes to the coordinate whose old axis is nearest to it.
fn new_basis(free: FreeCoordinates, held: &[Vec3]) -> Vec<Turned> {
    let mut unturned: Vec<Turned> = (0..3)
        .filter_map(|axis| {
            Some(Turned { coordinate: free[axis]?, axis, along: vector::unit(axis) })
        })
        .collect();
    let mut basis: Vec<Turned> = Vec::new();
    while !unturned.is_empty() {
        // The part of an old axis along the next held vector, or else across all the axes so far.
        let projected = |old: &Turned| match held.get(basis.len()) {
            Some(held) => vector::scale(*held, held[old.axis]),
            None => basis.iter().fold(old.along, |rest, new| {
                vector::sub(rest, vector::scale(new.along, new.along[old.axis]))
            }),
        };
        let length = |at: usize| vector::norm(projected(&unturned[at]));
        let nearest =
            (0..unturned.len()).rev().max_by(|a, b| length(*a).total_cmp(&length(*b))).unwrap_or(0);
        let along = vector::scale(projected(&unturned[nearest]), length(nearest).recip());
        basis.push(Turned { along, ..unturned.remove(nearest) });
    }
    basis
}

/// Turns the `free` coordinates of a node so that some lie along the `held` vectors, and holds those.
fn turn_coordinates(
    draft: &mut Draft,
    free: FreeCoordinates,
    held: &[Vec3],
    replacements: &mut HashMap<u32, Sum>,
) {
    let basis = new_basis(free, held);
    basis.iter().take(held.len()).for_each(|new| draft.roles[new.coordinate] = Role::Held);
    if basis.iter().all(|new| new.along == vector::unit(new.axis)) {
        return;
    }
    let old_axes = Axes([0, 1, 2].map(|axis| {
        let skew = free[axis].and_then(|coordinate| draft.axes.get(&(coordinate as u32)));
        skew.copied().unwrap_or(vector::unit(axis))
    }));
    for turned in &basis {
        let coordinate = turned.coordinate as u32;
        let old_in_terms_of_new = basis
            .iter()
            .map(|new| Share { coordinate: new.coordinate as u32, factor: new.along[turned.axis] })
            .filter(|share| share.factor != 0.0);
        replacements.insert(coordinate, old_in_terms_of_new.collect());
        let global = old_axes.to_global(turned.along);
        if global == vector::unit(turned.axis) {
            draft.axes.remove(&coordinate);
        } else {
            draft.axes.insert(coordinate, global);
        }
    }
}

/// A free motion that carries other nodes along through a constraint is no single node's: it is a
/// mechanism.
fn refuse_shared_motion(model: &Model, draft: &mut Draft) -> Result<(), Box<FreeMotion>> {
    let Draft { map, places, roles, .. } = draft;
    let mut motion = vec![0.0; places.len()];
    map.rewrite(|dof, row| {
        let own = places[dof];
        let is_held_elsewhere = |share: &Share| {
            roles[share.index()] == Role::Held && places[share.index()].node != own.node
        };
        if own.direction.is_rotation() || !row.iter().any(is_held_elsewhere) {
            return None;
        }
        for share in row.iter().filter(|share| is_held_elsewhere(share)) {
            let leader = places[share.index()];
            let [from, to] = [leader, own].map(|place| model.positions[place.node as usize]);
            let arm = if leader.direction.is_rotation() { vector::distance(from, to) } else { 1.0 };
            if share.factor.abs() > NO_MOTION * arm {
                // Unequal amounts, so that the motions of two leaders cannot cancel.
                let amount = 2.0 + Noise::new(share.index()).next();
                motion[share.index()] = amount / model.lever(leader.direction);
            }
        }
        // What is left is round-off, which must not pass for a load on the held direction.
        let is_real = |share: &Share| !is_held_elsewhere(share) || motion[share.index()] != 0.0;
        Some(row.iter().copied().filter(is_real).collect())
    });
    if motion.iter().all(|amount| *amount == 0.0) {
        return Ok(());
    }
    Err(Box::new(FreeMotion::new(model, &map.times(&motion))))
}
