//! What members on beds add to the resultants of a mode.
//!
//! A resultant is the work done in a rigid motion r. Other members follow their nodes in such a motion,
//! but a bed holds its member back, which then needs the interior amplitudes Zᵀ·r as well. With x for
//! its end displacements u and amplitudes z, and i for the interior rows, that adds
//!
//! ```text
//! (Z − C)·(m·x)ᵢ  to the inertia M·φ          −Z·z  to the ground's reaction
//! ```
//!
//! where Cᵀ·u is the part of z that a preload makes follow the ends, which the nodes have counted.

use rayon::prelude::*;

use crate::eigenproblem::Eigenvector;
use crate::element::interior::ShapeBlock;
use crate::numerics::{add_scaled, dot};
use crate::results::modes::ModeBasis;
use crate::system::condensation::InteriorModes;
use crate::system::expansion::at_ends;
use crate::vector::{self, Vec3};
use crate::{Diagnostic, Direction, ElementRef, ElementResult, Matrix, Solution};

/// What the forces at the nodes leave out of one mode's resultants, with moments about the origin.
#[derive(Clone, Copy, Default)]
pub(super) struct BetweenNodes {
    /// Of M·φ.
    pub inertia: [f64; 6],
    pub ground: [f64; 6],
}

/// What some members on beds add.
pub(super) struct OnBeds {
    pub modes: Vec<BetweenNodes>,
    /// To rᵀ·M·r along each global axis.
    pub mass: Vec3,
}

/// That of all the members. `first_amplitude` says where each one's start in the `vectors`.
pub(super) fn gather(
    solution: &Solution<'_>,
    basis: ModeBasis,
    first_amplitude: &[u32],
    vectors: &[Eigenvector],
) -> Result<OnBeds, Diagnostic> {
    let of_segment = |scratch: &mut ElementResult, segment: &ElementRef<'_>| {
        let (segment, modal) = (*segment, basis.expand(solution, *segment, scratch)?);
        let (t, blocks) = (scratch.transformation(), modal.expansion.blocks());
        let lags: Vec<Option<Matrix>> =
            blocks.iter().zip(&modal.modes).map(|(block, modes)| lag(block, modes)).collect();
        let of_vector = |vector: &Eigenvector| {
            let u = local(segment, t, |dof, _| vector.displacements[dof]);
            let of_modes = &vector.amplitudes[first_amplitude[segment.slot()] as usize..];
            let (mut inertia, mut ground) = (vec![0.0; u.len()], vec![0.0; u.len()]);
            for ((block, lag), z) in blocks.iter().zip(&lags).zip(modal.amplitudes(&u, of_modes)) {
                let (Some(held_back), Some(lag)) = (&block.held_back, lag) else { continue };
                let momentum = times_mass(block, &[&at_ends(block, &u)[..], &z].concat());
                for (end, row) in block.rows.iter().enumerate() {
                    inertia[*row] += dot(lag.row(end), &momentum[block.rows.len()..]);
                    ground[*row] -= dot(held_back.row(end), &z);
                }
            }
            let [inertia, ground] = [inertia, ground].map(|forces| resultant(segment, t, &forces));
            BetweenNodes { inertia, ground }
        };
        let mass = std::array::from_fn(|axis| {
            let r =
                local(segment, t, |_, direction| f64::from(direction == Direction::along(axis)));
            blocks
                .iter()
                .zip(&modal.modes)
                .map(|(block, modes)| mass_held_back(block, modes, &r))
                .sum()
        });
        Ok(OnBeds { modes: vectors.iter().map(of_vector).collect(), mass })
    };
    let bedded: Vec<ElementRef<'_>> =
        solution.model().segments().filter(|it| !it.bed_directions().is_empty()).collect();
    // Collected in order first, so that the sums do not depend on the threads.
    let parts: Vec<Result<OnBeds, Diagnostic>> =
        bedded.par_iter().map_init(ElementResult::new, of_segment).collect();
    let mut whole = OnBeds { modes: vec![BetweenNodes::default(); vectors.len()], mass: [0.0; 3] };
    for part in parts {
        let part = part?;
        whole.mass = vector::add(whole.mass, part.mass);
        for (sum, mode) in whole.modes.iter_mut().zip(&part.modes) {
            add_scaled(&mut sum.inertia, 1.0, &mode.inertia);
            add_scaled(&mut sum.ground, 1.0, &mode.ground);
        }
    }
    Ok(whole)
}

/// Z − C, for a block on a bed.
fn lag(block: &ShapeBlock, modes: &InteriorModes) -> Option<Matrix> {
    let mut lag = block.held_back.clone()?;
    for end in 0..lag.rows() {
        let unit: Vec<f64> = (0..lag.rows()).map(|at| f64::from(at == end)).collect();
        add_scaled(lag.row_mut(end), -1.0, &modes.amplitudes(&unit, &[]));
    }
    Some(lag)
}

/// T·u, given the `motion` in each direction of its nodes.
fn local(
    segment: ElementRef<'_>,
    t: &Matrix,
    motion: impl Fn(usize, Direction) -> f64,
) -> Vec<f64> {
    let global: Vec<f64> = segment.dofs().map(|(dof, direction)| motion(dof, direction)).collect();
    let mut local = vec![0.0; t.rows()];
    t.add_product(&global, &mut local);
    local
}

/// That of local end `forces`, with moments about the origin.
fn resultant(segment: ElementRef<'_>, t: &Matrix, forces: &[f64]) -> [f64; 6] {
    let mut global = vec![0.0; t.columns()];
    t.add_transposed_product(forces, &mut global);
    let (mut global, mut sum) = (global.into_iter(), [0.0; 6]);
    for (at, node) in segment.nodes().enumerate() {
        let mut on_node = [0.0; 6];
        for (direction, force) in segment.directions(at).iter().zip(&mut global) {
            on_node[direction.index()] = force;
        }
        add_scaled(&mut sum, 1.0, &vector::about_origin(node.position(), on_node));
    }
    sum
}

fn times_mass(block: &ShapeBlock, motion: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; motion.len()];
    if let Some(mass) = &block.mass {
        mass.add_product(motion, &mut product);
    }
    product
}

/// The mass that moves in the rigid translation `r`, less what the end shapes alone move.
fn mass_held_back(block: &ShapeBlock, modes: &InteriorModes, r: &[f64]) -> f64 {
    let Some(held_back) = &block.held_back else { return 0.0 };
    let (ends, mut interior) = (at_ends(block, r), vec![0.0; block.interior_count]);
    let mass_in = |interior: &[f64]| {
        let motion = [&ends[..], interior].concat();
        dot(&motion, &times_mass(block, &motion))
    };
    let of_ends = mass_in(&modes.amplitudes(&ends, &[]));
    held_back.add_transposed_product(&ends, &mut interior);
    mass_in(&interior) - of_ends
}
