//! A k-d tree that finds the points near a segment.

use crate::vector::{self, Vec3};

const LEAF: usize = 8;

/// Points in the order of an implicit, balanced tree: cell c has the children 2c + 1 and 2c + 2.
pub(super) struct Tree {
    points: Vec<(Vec3, u32)>,
    /// The corners of the box around each cell's points.
    boxes: Vec<(Vec3, Vec3)>,
}

/// A segment, thickened by a margin.
pub(super) struct Probe {
    start: Vec3,
    along: Vec3,
    margin: f64,
    low: Vec3,
    high: Vec3,
}

impl Probe {
    pub fn new(start: Vec3, end: Vec3, margin: f64) -> Self {
        let (low, high) = vector::bounds([start, end]);
        Self {
            start,
            along: vector::sub(end, start),
            margin,
            low: low.map(|x| x - margin),
            high: high.map(|x| x + margin),
        }
    }

    #[inline]
    fn overlaps(&self, low: &Vec3, high: &Vec3) -> bool {
        (0..3).fold(true, |overlaps, axis| {
            overlaps & (self.low[axis] <= high[axis]) & (low[axis] <= self.high[axis])
        })
    }

    /// Whether its line passes through a box, by the separating axes across it. Without this a
    /// long diagonal would visit everything in the box around it.
    #[inline]
    fn pierces(&self, low: &Vec3, high: &Vec3) -> bool {
        let half: Vec3 = std::array::from_fn(|axis| 0.5 * (high[axis] - low[axis]) + self.margin);
        let offset: Vec3 =
            std::array::from_fn(|axis| 0.5 * (high[axis] + low[axis]) - self.start[axis]);
        let moment = vector::cross(offset, self.along);
        (0..3).fold(true, |pierces, axis| {
            let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
            pierces
                & (moment[axis].abs()
                    <= half[a] * self.along[b].abs() + half[b] * self.along[a].abs())
        })
    }

    /// Whether a point lies within the margin.
    #[inline]
    fn touches(&self, point: Vec3) -> bool {
        let offset = vector::sub(point, self.start);
        let square = vector::dot(self.along, self.along);
        let fraction = if square > 0.0 {
            (vector::dot(offset, self.along) / square).clamp(0.0, 1.0)
        } else {
            0.0
        };
        let gap = vector::sub(offset, vector::scale(self.along, fraction));
        vector::dot(gap, gap) <= self.margin * self.margin
    }
}

impl Tree {
    pub fn new(mut points: Vec<(Vec3, u32)>) -> Self {
        let cells = 2 * points.len().div_ceil(LEAF).next_power_of_two();
        let mut boxes = vec![([0.0; 3], [0.0; 3]); cells];
        Self::split(&mut points, 0, &mut boxes);
        Self { points, boxes }
    }

    fn split(points: &mut [(Vec3, u32)], cell: usize, boxes: &mut [(Vec3, Vec3)]) {
        let (low, high) = vector::bounds(points.iter().map(|point| point.0));
        boxes[cell] = (low, high);
        if points.len() > LEAF {
            let axis = (0..3)
                .max_by(|a, b| (high[*a] - low[*a]).total_cmp(&(high[*b] - low[*b])))
                .unwrap_or(0);
            let middle = points.len() / 2;
            points.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            let (left, right) = points.split_at_mut(middle);
            Self::split(left, 2 * cell + 1, boxes);
            Self::split(right, 2 * cell + 2, boxes);
        }
    }

    /// The label of a point that the probe touches and that is `wanted`. It gives up after a fixed
    /// amount of work, so that a heap of coincident points cannot make a check quadratic.
    pub fn find(&self, probe: &Probe, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let mut budget = 512;
        self.search(&self.points, 0, probe, &wanted, &mut budget)
    }

    fn search(
        &self,
        points: &[(Vec3, u32)],
        cell: usize,
        probe: &Probe,
        wanted: &impl Fn(usize) -> bool,
        budget: &mut usize,
    ) -> Option<usize> {
        if points.len() <= LEAF {
            let near = points
                .iter()
                .filter(|point| probe.overlaps(&point.0, &point.0) && probe.touches(point.0));
            return near.map(|point| point.1 as usize).find(|label| wanted(*label));
        }
        *budget = budget.checked_sub(1)?;
        let (left, right) = points.split_at(points.len() / 2);
        let children = [(left, 2 * cell + 1), (right, 2 * cell + 2)];
        let overlaps =
            children.map(|(_, child)| probe.overlaps(&self.boxes[child].0, &self.boxes[child].1));
        (0..2).filter(|side| overlaps[*side]).find_map(|side| {
            let (points, child) = children[side];
            let reached =
                !overlaps[1 - side] || probe.pierces(&self.boxes[child].0, &self.boxes[child].1);
            reached.then(|| self.search(points, child, probe, wanted, budget))?
        })
    }
}
