//! Finds the directions at single nodes that nothing stiffens, however they lie to the axes.

use hashbrown::HashMap;

use super::map::Terms;
use super::{Reduction, Role, Slots};
use crate::analysis::deformation::{Deformations, Weighting};
use crate::analysis::reduced::Reduced;
use crate::analysis::{eigen, mechanism};
use crate::diagnostic::listing;
use crate::vector::{self, Vec3};
use crate::{Diagnostic, Direction, Error, Model};

/// A stiffness below this fraction of what meets at the node is none: that of bars within 1e-6
/// radians of lying flat.
const NOTHING: f64 = 1e-12;

/// The geometric stiffness of one node's translations, or of its rotations.
#[derive(Clone, Copy, Default)]
struct Block {
    /// The upper triangle: xx, xy, xz, yy, yz, zz.
    entries: [f64; 6],
    /// What the entries would be near if every mode that meets here stiffened them.
    reference: f64,
}

const ENTRY: [[usize; 3]; 3] = [[0, 1, 2], [1, 3, 4], [2, 4, 5]];

pub(super) fn hold_unstiffened(
    model: &Model,
    deformations: &Deformations,
    slots: &mut Slots,
) -> Result<(), Error> {
    let blocks = node_blocks(model, deformations, slots);
    let mut replacements: HashMap<u32, Terms> = HashMap::new();
    for node in model.nodes() {
        for (turning, block) in blocks[node.index()].iter().enumerate() {
            let free = |axis: usize| {
                node.dof(Direction::ALL[3 * turning + axis])
                    .filter(|slot| slots.roles[*slot] == Role::Free)
            };
            let free = [0, 1, 2].map(free);
            let unstiffened = unstiffened(block, free.map(|slot| slot.is_some()));
            if !unstiffened.is_empty() {
                rebase(slots, free, &unstiffened, &mut replacements);
            }
        }
    }
    if !replacements.is_empty() {
        slots.map.substitute(|slot| replacements.get(&slot));
    }
    if model.constraints().is_empty() { Ok(()) } else { refuse_shared_motion(model, slots) }
}

fn node_blocks(model: &Model, deformations: &Deformations, slots: &Slots) -> Vec<[Block; 2]> {
    let mut blocks = vec![[Block::default(); 2]; model.nodes().len()];
    let mut reduced = Reduced::default();
    deformations.groups().for_each(|group| {
        reduced.set(&group, usize::MAX, Weighting::Geometric, |dof| slots.map.row(dof));
        let weight: f64 = group.stiffness(Weighting::Geometric).sum();
        let place = |at: usize| slots.places[reduced.coordinates[at] as usize];
        for a in 0..reduced.coordinates.len() {
            let (node, direction) = place(a);
            let block = &mut blocks[node as usize][usize::from(direction.is_rotation())];
            block.reference +=
                weight * if direction.is_rotation() { group.length.powi(2) } else { 1.0 };
            let alike = |b: &usize| {
                place(*b).0 == node && place(*b).1.is_rotation() == direction.is_rotation()
            };
            for b in (a..reduced.coordinates.len()).take_while(alike) {
                block.entries[ENTRY[direction.axis()][place(b).1.axis()]] += reduced.entry(a, b);
            }
        }
    });
    blocks
}

/// Perpendicular unit vectors that span what the block does not stiffen among its `free` axes.
fn unstiffened(block: &Block, mut free: [bool; 3]) -> Vec<Vec3> {
    let mut found = Vec::new();
    let scale = block.reference.max((0..3).map(|axis| block.entries[ENTRY[axis][axis]]).sum());
    // Axes first, so that they stay exact.
    for axis in 0..3 {
        if free[axis] && block.entries[ENTRY[axis][axis]] <= NOTHING * scale {
            found.push(vector::unit(axis));
            free[axis] = false;
        }
    }
    let entry = |a: usize, b: usize| {
        if free[a] && free[b] { block.entries[ENTRY[a][b]] / scale } else { f64::from(a == b) }
    };
    let matrix = [0, 1, 2].map(|a| [0, 1, 2].map(|b| entry(a, b)));
    // No eigenvalue is above one, so none is below the determinant.
    if vector::dot(matrix[0], vector::cross(matrix[1], matrix[2])) <= 10.0 * NOTHING {
        let (values, vectors) = eigen::symmetric(matrix);
        found.extend((0..3).filter(|at| values[*at] <= NOTHING).map(|at| vectors[at]));
    }
    found
}

/// Turns the `free` slots of a node so that some lie along the `held` vectors and the others
/// across them, each as near its old axis as can be.
fn rebase(
    slots: &mut Slots,
    free: [Option<usize>; 3],
    held: &[Vec3],
    replacements: &mut HashMap<u32, Terms>,
) {
    let mut open: Vec<(usize, usize)> =
        (0..3).filter_map(|axis| Some((axis, free[axis]?))).collect();
    let old_axes = [0, 1, 2].map(|axis| {
        free[axis]
            .and_then(|slot| slots.axes.get(&(slot as u32)).copied())
            .unwrap_or(vector::unit(axis))
    });
    let mut basis: Vec<(usize, usize, Vec3)> = Vec::new();
    while !open.is_empty() {
        let candidate = |axis: usize| match held.get(basis.len()) {
            Some(along) => vector::scale(*along, along[axis]),
            None => basis.iter().fold(vector::unit(axis), |rest, (_, _, done)| {
                vector::sub(rest, vector::scale(*done, done[axis]))
            }),
        };
        let length = |at: &usize| vector::norm(candidate(open[*at].0));
        let best =
            (0..open.len()).rev().max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
        let along = vector::scale(candidate(open[best].0), length(&best).recip());
        let (axis, slot) = open.remove(best);
        if basis.len() < held.len() {
            slots.roles[slot] = Role::Held;
        }
        basis.push((axis, slot, along));
    }
    if basis.iter().all(|(axis, _, along)| *along == vector::unit(*axis)) {
        return;
    }
    for &(axis, slot, along) in &basis {
        let parts = basis.iter().map(|(_, new, vector)| (*new as u32, vector[axis]));
        replacements.insert(slot as u32, parts.filter(|term| term.1 != 0.0).collect());
        let global = vector::Axes(old_axes).to_global(along);
        if global == vector::unit(axis) {
            slots.axes.remove(&(slot as u32));
        } else {
            slots.axes.insert(slot as u32, global);
        }
    }
}

/// A free motion that carries other nodes along through a constraint is no single node's: it is a
/// mechanism.
fn refuse_shared_motion(model: &Model, slots: &mut Slots) -> Result<(), Error> {
    let Slots { map, places, roles, .. } = slots;
    let (mut x, mut shared) = (vec![0.0; places.len()], false);
    map.rewrite(|dof, terms| {
        let (node, direction) = places[dof];
        let is_foreign = |term: &(u32, f64)| {
            roles[term.0 as usize] == Role::Held && places[term.0 as usize].0 != node
        };
        if direction.is_rotation() || !terms.iter().any(is_foreign) {
            return None;
        }
        for &(slot, factor) in terms.iter().filter(|term| is_foreign(term)) {
            let (leader, leading) = places[slot as usize];
            let arm = vector::norm(vector::sub(
                model.positions[node as usize],
                model.positions[leader as usize],
            ));
            if factor.abs() > 1e-6 * if leading.is_rotation() { arm } else { 1.0 } {
                let amount = mechanism::random(slot as usize) + 2.0;
                x[slot as usize] = if leading.is_rotation() { amount / model.size } else { amount };
                shared = true;
            }
        }
        // What is left is round-off, which must not pass for a load on the held direction.
        Some(
            terms
                .iter()
                .copied()
                .filter(|term| !is_foreign(term) || x[term.0 as usize] != 0.0)
                .collect(),
        )
    });
    if shared { Err(mechanism::refusal(model, &map.times(&x), |_| false)) } else { Ok(()) }
}

/// Held rotations are normal, at hinges. Held translations deserve a word.
pub(super) fn warning(model: &Model, reduction: &Reduction) -> Option<Diagnostic> {
    let held: Vec<_> = reduction
        .held()
        .map(|at| reduction.coordinate(at))
        .filter(|c| !c.direction.is_rotation())
        .collect();
    let first = held.first()?;
    let mut nodes = model.ids_of(held.iter().map(|coordinate| coordinate.node));
    nodes.dedup();
    let along = format!("along {}", mechanism::direction_in_words(model, first.vector()));
    let alike =
        held.iter().all(|other| vector::norm(vector::cross(other.vector(), first.vector())) < 1e-6);
    let direction =
        if alike { along } else { format!("in some direction (node {} {along})", nodes[0]) };
    let message = format!(
        "nothing stiffens {} {direction} and no load acts that way, so that motion is held at zero",
        listing("node", &nodes)
    );
    let warning = Diagnostic::new("held-direction", message).with_hint(match model.space() {
        crate::Space::Line => {
            "this is usual for bars in a row; a support in `uy` says that it is meant"
        }
        _ => "the real structure needs a brace or a support there",
    });
    Some(warning.at(nodes[0].as_str()).at("nodes").with_nodes(nodes))
}
