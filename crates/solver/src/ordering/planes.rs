//! Cuts by planes through the median, many tried in one pass over the links.

use std::array::from_fn;
use std::f32::consts::TAU;

use super::cut::{Side, Tally};
use super::part::{AXES, Part, Vector};
use crate::simd::vectorised;

/// Planes tried at once: one for each bit of a mask.
const PLANES: usize = 16;

/// The normals to the faces, edges and corners of a cube, which cover the sphere evenly. A part's
/// three inherited normals make up the number.
#[rustfmt::skip]
const CUBE_NORMALS: [Vector; PLANES - 3] = [
    [1., 0., 0.], [0., 1., 0.], [0., 0., 1.],
    [1., 1., 0.], [1., -1., 0.], [1., 0., 1.], [1., 0., -1.], [0., 1., 1.], [0., 1., -1.],
    [1., 1., 1.], [1., 1., -1.], [1., -1., 1.], [1., -1., -1.],
];

/// Smaller parts make do with the normals they inherit, and try no tilts.
const TILTING_NODES: usize = 1500;

/// The tilts to try, in radians. They start from about half the gap between the cube's normals.
const TILTS: [f32; 6] = [0.4, 0.2, 0.1, 0.05, 0.025, 0.012];

/// A sheet of weight w has separators of about √w. A part is solid if they are this many times that.
const SOLID: usize = 5;

/// Normals whose cosine is above this, within 18°, count as one direction.
const SAME_DIRECTION: f32 = 0.95;

struct PlaneCut {
    cost: f64,
    normal: Vector,
    sides: Vec<Side>,
}

/// The sides of the best cut found, if the points allow a balanced one. Its normal is left in
/// the part for the halves to try.
pub(super) fn cut_by_plane(part: &mut Part) -> Option<Vec<Side>> {
    let mut normals = part.normals.into_iter().chain(CUBE_NORMALS.map(unit));
    let mut best = best_of(part, from_fn(|_| normals.next().unwrap_or_default()))?;
    // A structure's own planes may lie at any angle, and in a solid a small tilt costs much.
    let separator = part.weights_by_side(&best.sides)[Side::Separator];
    let is_solid = separator.pow(2) > SOLID.pow(2) * part.weight();
    if part.len() >= TILTING_NODES && is_solid {
        for tilt in TILTS {
            let tilted = best_of(part, ring_around(best.normal, tilt));
            best = tilted.filter(|cut| cut.cost < best.cost).unwrap_or(best);
        }
    }
    // It takes the place of an inherited normal in the same direction, or else of the oldest.
    let is_alike = |&normal: &Vector| dot(normal, best.normal).abs() > SAME_DIRECTION;
    let replaced = part.normals.iter().position(is_alike).unwrap_or(part.normals.len() - 1);
    part.normals[..=replaced].rotate_right(1);
    part.normals[0] = best.normal;
    Some(best.sides)
}

/// The best balanced cut by a plane with one of these normals. The nodes above the plane are the
/// right side, and those below that have a neighbour above are the separator.
fn best_of(part: &Part, normals: [Vector; PLANES]) -> Option<PlaneCut> {
    let medians = normals.map(|normal| median_height(part, normal));
    let [x, y, z]: [[f32; PLANES]; 3] = from_fn(|axis| normals.map(|normal| normal[axis]));
    // Bit p of a node's mask is for plane p.
    let mut above = vec![0_u32; part.len()];
    let mut in_separator = vec![0_u32; part.len()];
    let (mut above_weights, mut separator_weights) = ([0_u32; PLANES], [0_u32; PLANES]);
    vectorised!({
        for (mask, point) in above.iter_mut().zip(&part.points) {
            for p in 0..PLANES {
                let height = x[p] * point[0] + y[p] * point[1] + z[p] * point[2];
                *mask |= u32::from(height > medians[p]) << p;
            }
        }
        for node in 0..part.len() {
            let neighbour_above =
                part.links[node].iter().fold(0, |mask, &other| mask | above[other as usize]);
            in_separator[node] = neighbour_above & !above[node];
            add_where_set(&mut above_weights, above[node], part.weights[node]);
            add_where_set(&mut separator_weights, in_separator[node], part.weights[node]);
        }
    });
    let total = part.weight();
    let costs: [f64; PLANES] = from_fn(|p| {
        let (right, separator) = (above_weights[p] as usize, separator_weights[p] as usize);
        Tally::new(total - right - separator, right, separator).cost()
    });
    let balanced = (0..PLANES).filter(|&p| costs[p].is_finite());
    let best = balanced.min_by(|&p, &q| costs[p].total_cmp(&costs[q]))?;
    let side = |(&above, &in_separator): (&u32, &u32)| {
        if has_bit(in_separator, best) {
            Side::Separator
        } else if has_bit(above, best) {
            Side::Right
        } else {
            Side::Left
        }
    };
    let sides = above.iter().zip(&in_separator).map(side).collect();
    Some(PlaneCut { cost: costs[best], normal: normals[best], sides })
}

#[inline(always)]
fn has_bit(mask: u32, plane: usize) -> bool {
    mask & (1 << plane) != 0
}

/// Adds `weight` to the total of each plane whose bit is set.
#[inline(always)]
fn add_where_set(totals: &mut [u32; PLANES], mask: u32, weight: u8) {
    for p in 0..PLANES {
        totals[p] += if has_bit(mask, p) { u32::from(weight) } else { 0 };
    }
}

/// A height along `normal` just above the median of a sample of the nodes.
fn median_height(part: &Part, normal: Vector) -> f32 {
    /// Irrational steps cannot fall into step with the numbering of a grid.
    const GOLDEN_RATIO: f64 = 0.618_033_988_749_895;
    /// The points lie within ±1, so this is above their round-off, which cannot then split a layer.
    const CLEARANCE: f32 = 1e-6;
    // One node in eight is enough, as the cut is refined later.
    let count = (part.len() / 8).clamp(15, 1023);
    let sample = |i: usize| (i as f64 * GOLDEN_RATIO * part.len() as f64) as usize % part.len();
    let mut heights: Vec<f32> = (0..count).map(|i| dot(normal, part.points[sample(i)])).collect();
    let (_, median, _) = heights.select_nth_unstable_by(count / 2, f32::total_cmp);
    *median + CLEARANCE
}

/// Unit vectors all round `normal`, alternately at `tilt` and somewhat nearer.
fn ring_around(normal: Vector, tilt: f32) -> [Vector; PLANES] {
    const NEARER: f32 = 0.6;
    // Any axis will do that is far from parallel to the normal.
    let axis = if normal[0].abs() < 0.6 { AXES[0] } else { AXES[1] };
    let u = unit(cross(normal, axis));
    let v = cross(normal, u);
    from_fn(|p| {
        let (sin, cos) = (p as f32 * TAU / PLANES as f32).sin_cos();
        let tilt = if p % 2 == 0 { tilt } else { NEARER * tilt };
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_plane_cuts_a_strip_the_short_way() {
        let mut part = Part::whole(&Example::grid(41, 5));
        let sides = cut_by_plane(&mut part).unwrap();
        assert!(part.is_separated_by(&sides));
        assert_eq!(part.weights_by_side(&sides)[Side::Separator], 5);
    }

    #[test]
    fn no_plane_parts_coincident_points() {
        let mut strip = Example::grid(10, 2);
        strip.points.fill([1.0; 3]);
        assert_eq!(cut_by_plane(&mut Part::whole(&strip)), None);
    }
}
