//! Cuts by planes through the median, many tried in one pass over the links.

use std::array::from_fn;

use super::part::{Part, SEPARATOR, score};
use crate::threads::vectorised;

pub(super) type Vector = [f32; 3];

/// Planes tried at once: one for each bit of a mask.
const PLANES: usize = 16;

/// The normals to the faces, edges and corners of a cube, which cover the sphere evenly.
#[rustfmt::skip]
const COMPASS: [Vector; PLANES - 3] = [
    [1., 0., 0.], [0., 1., 0.], [0., 0., 1.],
    [1., 1., 0.], [1., -1., 0.], [1., 0., 1.], [1., 0., -1.], [0., 1., 1.], [0., 1., -1.],
    [1., 1., 1.], [1., 1., -1.], [1., -1., 1.], [1., -1., -1.],
];

/// Smaller parts make do with the normals they inherit.
const SEARCH_NODES: usize = 1500;

struct Cut {
    cost: f64,
    normal: Vector,
    sides: Vec<u8>,
}

/// The sides of the best cut found, if the points allow a balanced one. Its normal is left in
/// the part for the halves to try.
pub(super) fn best_plane(part: &mut Part) -> Option<Vec<u8>> {
    let mut normals = part.normals.into_iter().chain(COMPASS.map(unit));
    let mut best = best_of(part, from_fn(|_| normals.next().unwrap_or_default()))?;
    // A structure's own planes may lie at any angle, and in a solid a small tilt costs much.
    let separator = part.weights_by_side(&best.sides)[2];
    let solid = separator * separator > 25 * part.weight();
    if part.len() >= SEARCH_NODES && solid {
        for tilt in [0.4, 0.2, 0.1, 0.05, 0.025, 0.012] {
            let ring = ring_around(best.normal, tilt);
            best = best_of(part, ring).filter(|cut| cut.cost < best.cost).unwrap_or(best);
        }
    }
    let replaced = part.normals.iter().position(|&normal| dot(normal, best.normal).abs() > 0.95);
    part.normals[..=replaced.unwrap_or(2)].rotate_right(1);
    part.normals[0] = best.normal;
    Some(best.sides)
}

fn best_of(part: &Part, normals: [Vector; PLANES]) -> Option<Cut> {
    let medians = normals.map(|normal| median(part, normal));
    let [x, y, z]: [[f32; PLANES]; 3] = from_fn(|axis| normals.map(|normal| normal[axis]));
    let mut above = vec![0_u32; part.len()];
    // Bit p is set for a node below plane p that has a neighbour above it.
    let mut touching = vec![0_u32; part.len()];
    let (mut above_weights, mut touching_weights) = ([0_u32; PLANES], [0_u32; PLANES]);
    vectorised!({
        for (mask, point) in above.iter_mut().zip(&part.points) {
            for p in 0..PLANES {
                *mask |=
                    u32::from(x[p] * point[0] + y[p] * point[1] + z[p] * point[2] > medians[p])
                        << p;
            }
        }
        for node in 0..part.len() {
            let near = part.links[node].iter().fold(0, |mask, &other| mask | above[other as usize]);
            touching[node] = near & !above[node];
            add_by_bit(&mut above_weights, above[node], part.weights[node]);
            add_by_bit(&mut touching_weights, touching[node], part.weights[node]);
        }
    });
    let total = part.weight();
    let costs = (0..PLANES).map(|p| {
        let (right, separator) = (above_weights[p] as usize, touching_weights[p] as usize);
        (score([total - right - separator, right, separator]), p)
    });
    let (cost, p) =
        costs.filter(|(cost, _)| cost.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0))?;
    let side = |(above, touching): (&u32, &u32)| {
        if touching >> p & 1 == 1 { SEPARATOR } else { (above >> p & 1) as u8 }
    };
    Some(Cut { cost, normal: normals[p], sides: above.iter().zip(&touching).map(side).collect() })
}

#[inline(always)]
fn add_by_bit(totals: &mut [u32; PLANES], mask: u32, weight: u8) {
    for p in 0..PLANES {
        totals[p] += if mask & (1 << p) != 0 { u32::from(weight) } else { 0 };
    }
}

/// A height just above the median of a sample, so that round-off cannot split a layer of nodes.
fn median(part: &Part, normal: Vector) -> f32 {
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    let count = (part.len() / 8).clamp(15, 1023);
    // Irrational steps cannot fall into step with the numbering of a grid.
    let pick = |i: usize| (i as f64 * GOLDEN_RATIO * part.len() as f64) as usize % part.len();
    let mut heights: Vec<f32> = (0..count).map(|i| dot(normal, part.points[pick(i)])).collect();
    *heights.select_nth_unstable_by(count / 2, f32::total_cmp).1 + 1e-6
}

/// Unit vectors all round `normal`, alternately at `tilt` and somewhat nearer.
fn ring_around(normal: Vector, tilt: f32) -> [Vector; PLANES] {
    let u = unit(cross(normal, if normal[0].abs() < 0.6 { COMPASS[0] } else { COMPASS[1] }));
    let v = cross(normal, u);
    from_fn(|p| {
        let (sin, cos) = (p as f32 * std::f32::consts::TAU / PLANES as f32).sin_cos();
        let tilt = if p % 2 == 0 { tilt } else { 0.6 * tilt };
        unit(from_fn(|axis| normal[axis] + tilt * (cos * u[axis] + sin * v[axis])))
    })
}

fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(a: Vector) -> Vector {
    a.map(|x| x / dot(a, a).sqrt())
}
