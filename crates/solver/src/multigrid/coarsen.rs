//! Smoothed aggregation: from a level's matrix and modes to its prolongator.

use std::array::from_fn;

use super::basis::Modes;
use super::kernels::{Block, Entries, Sum, add_transposed_product, squared_norm};
use super::sparse::{Sparse, WHAT};
use crate::Error;
use crate::lists::{Lists, NONE};
use crate::memory::{checked_zeros, require};
use crate::threads::{Threads, split, vectorised};

/// A coupling is strong if its squared norm is at least this part of the largest in its row.
const STRONG: f32 = 0.06;
/// The same between nodes of three unknowns, where small aggregates would barely coarsen.
const STRONG_BARS: f32 = 0.01;

/// The prolongator from a coarser level, and the modes on that level.
pub(super) fn prolongator<const B: usize>(
    a: &Sparse<Block<B, B>>,
    modes: &[Modes<B>],
    threads: Threads,
) -> Result<(Sparse<Block<B, 6>>, Vec<Modes<6>>), Error> {
    require(WHAT, (a.rows() * (16 * B + 64)) as u64)?;
    // Smoothing across a hub would couple all its neighbours to one another.
    let hub_degree = 100 + 20 * a.blocks.len() / a.rows().max(1);
    let hubs: Vec<bool> = (0..a.rows()).map(|i| a.pattern[i].len() > hub_degree).collect();
    let (owners, count) = aggregate(a, &hubs);
    let owned = (0..a.rows()).filter(|&i| owners[i] != NONE);
    let members = Lists::group(count, owned.map(|i| (owners[i] as usize, i as u32)));
    let mut places = vec![0; a.rows()];
    members.items.iter().zip(0_u32..).for_each(|(&i, place)| places[i as usize] = place);

    let mut tentative: Vec<Block<B, 6>> = checked_zeros(WHAT, members.items.len())?;
    let slices = split(&mut tentative, (0..count).map(|k| members[k].len()));
    let coarse_modes = threads.map(slices.enumerate(), |(k, blocks)| {
        let mut rows: Vec<[f64; 6]> = members[k].iter().flat_map(|&i| modes[i as usize]).collect();
        let r = orthonormalise(&mut rows);
        blocks
            .as_flattened_mut()
            .iter_mut()
            .zip(rows)
            .for_each(|(q, row)| *q = row.map(|x| x as f32));
        r
    });

    let damping = 4.0 / 3.0 / largest_eigenvalue(a, threads);
    let p = Sparse::build(
        (a.rows(), count),
        threads,
        |i, columns| {
            let nodes = if hubs[i] { &[i as u32][..] } else { &a.pattern[i] };
            columns.add(nodes.iter().map(|&j| owners[j as usize]).filter(|&owner| owner != NONE));
        },
        |i, slots, row: &mut [Block<B, 6>]| {
            let slot = |j: usize| slots[owners[j] as usize] as usize;
            vectorised!(for (j, a) in a.row(i) {
                if owners[j] != NONE && !hubs[i] {
                    add_transposed_product(&mut row[slot(j)], a, &tentative[places[j] as usize]);
                }
            });
            row.as_flattened_mut()
                .as_flattened_mut()
                .iter_mut()
                .for_each(|value| *value *= -damping);
            if owners[i] != NONE {
                row[slot(i)] = Sum::of(&row[slot(i)])
                    .plus(1.0, Sum::of(&tentative[places[i] as usize]))
                    .block();
            }
        },
    )?;
    Ok((p, coarse_modes))
}

/// The aggregate of each node, and their number.
///
/// A node whose strong neighbours are all free starts one with them, and the rest join the one
/// they are most strongly tied to. A hub is alone in its own. A node coupled to nothing else
/// has none, since the smoother solves for it.
fn aggregate<const B: usize>(a: &Sparse<Block<B, B>>, hubs: &[bool]) -> (Vec<u32>, usize) {
    let couplings = |i: usize| {
        let others = a.row(i).filter(move |&(j, _)| j != i && !hubs[j]);
        others.map(|(j, block)| (j, squared_norm(block))).filter(|&(_, strength)| strength > 1e-12)
    };
    let mut owners = vec![NONE; a.rows()];
    let mut count = 0;
    let threshold = if B == 3 { STRONG_BARS } else { STRONG };
    let mut near = Vec::new();
    for i in 0..a.rows() {
        if owners[i] != NONE {
            continue;
        }
        near.clear();
        near.extend(couplings(i).filter(|_| !hubs[i]));
        let strongest = near.iter().fold(0.0, |most, &(_, strength)| strength.max(most));
        near.retain(|&(_, strength)| strength >= threshold * strongest);
        if hubs[i] || !near.is_empty() && near.iter().all(|&(j, _)| owners[j] == NONE) {
            owners[i] = count;
            near.iter().for_each(|&(j, _)| owners[j] = count);
            count += 1;
        }
    }
    let mut ties = vec![0.0; count as usize];
    let join = |i: usize| {
        if owners[i] != NONE {
            return owners[i];
        }
        near.clear();
        near.extend(
            couplings(i)
                .filter(|&(j, _)| owners[j] != NONE)
                .map(|(j, tie)| (owners[j] as usize, tie)),
        );
        near.iter().for_each(|&(owner, _)| ties[owner] = 0.0);
        near.iter().for_each(|&(owner, tie)| ties[owner] += tie);
        near.iter()
            .max_by(|a, b| f32::total_cmp(&ties[a.0], &ties[b.0]))
            .map_or(NONE, |best| best.0 as u32)
    };
    ((0..a.rows()).map(join).collect(), count as usize)
}

/// Overwrites six columns with Q and returns R, by modified Gram–Schmidt. A column that depends
/// on the earlier ones, as in a plane or collinear aggregate, becomes zero.
fn orthonormalise(rows: &mut [[f64; 6]]) -> Modes<6> {
    let original: [f64; 6] = from_fn(|m| rows.iter().map(|row| row[m] * row[m]).sum());
    from_fn(|m| {
        let dots = rows.iter().fold([0.0; 6], |sums, row| from_fn(|l| sums[l] + row[m] * row[l]));
        let inverse = if dots[m] > 1e-18 * original[m] { dots[m].sqrt().recip() } else { 0.0 };
        let r: [f64; 6] = from_fn(|l| if l < m { 0.0 } else { dots[l] * inverse });
        for row in &mut *rows {
            row[m] *= inverse;
            (m + 1..6).for_each(|l| row[l] -= r[l] * row[m]);
        }
        r
    })
}

/// An estimate from a few steps of the power method. It approaches from below, hence the margin.
fn largest_eigenvalue<const B: usize>(a: &Sparse<Block<B, B>>, threads: Threads) -> f32 {
    const STEPS: usize = 6;
    const MARGIN: f32 = 1.1;
    let mut state = 1_u32;
    let mut noise = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state as i32 as f32 / i32::MAX as f32
    };
    let mut x: Vec<Entries<B>> = (0..a.rows()).map(|_| from_fn(|_| from_fn(|_| noise()))).collect();
    let mut y = x.clone();
    for _ in 0..STEPS {
        std::mem::swap(&mut x, &mut y);
        threads.chunks(&mut y, 1024, |start, y| {
            vectorised!(for (y, i) in y.iter_mut().zip(start..) {
                let mut sum = Sum::ZERO;
                for (j, block) in a.row(i) {
                    sum.add(&x[j], block);
                }
                *y = sum.block();
            })
        });
    }
    let norm = |v: &[Entries<B>]| v.iter().map(|v| f64::from(squared_norm(v))).sum::<f64>().sqrt();
    (MARGIN * (norm(&y) / norm(&x)) as f32).max(1.0)
}
