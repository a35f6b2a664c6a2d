//! A k-d tree that finds the points near a segment.

use crate::vector::{self, Vec3};

const LEAF: usize = 8;

/// Points in the order of an implicit, balanced tree: cell c has the children 2c + 1 and 2c + 2.
pub(super) struct Tree {
    points: Vec<(Vec3, u32)>,
    /// The corners of the box around each cell's points.
    boxes: Vec<(Vec3, Vec3)>,
    cuts: Vec<Cut>,
}

/// How a cell is divided: along `axis`, its first child ends at `below` and its second starts at `above`.
#[derive(Clone, Copy, Default)]
struct Cut {
    axis: usize,
    below: f64,
    above: f64,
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
    #[inline]
    pub fn new(start: Vec3, end: Vec3, margin: f64) -> Self {
        let (low, high) = vector::bounds([start, end]);
        let (low, high) = (vector::sub(low, [margin; 3]), vector::add(high, [margin; 3]));
        Self { start, along: vector::sub(end, start), margin, low, high }
    }

    #[inline]
    fn overlaps(&self, low: &Vec3, high: &Vec3) -> bool {
        let along = |axis: usize| (self.low[axis] <= high[axis]) & (low[axis] <= self.high[axis]);
        along(0) & along(1) & along(2)
    }

    /// Whether it passes through a box, by the separating axes. With the boxes alone, a long
    /// diagonal would visit everything in the box around it.
    #[inline]
    fn pierces(&self, (low, high): &(Vec3, Vec3)) -> bool {
        if !self.overlaps(low, high) {
            return false;
        }
        let half = vector::add(vector::scale(vector::sub(*high, *low), 0.5), [self.margin; 3]);
        let offset = vector::sub(vector::scale(vector::add(*high, *low), 0.5), self.start);
        let moment = vector::cross(offset, self.along);
        let across = |axis: usize, a: usize, b: usize| {
            moment[axis].abs() <= half[a] * self.along[b].abs() + half[b] * self.along[a].abs()
        };
        across(0, 1, 2) & across(1, 2, 0) & across(2, 0, 1)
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
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self {
            points: Vec::new(),
            boxes: vec![([0.0; 3], [0.0; 3]); 2 * leaves],
            cuts: vec![Cut::default(); leaves],
        };
        tree.split(&mut points, 0);
        Self { points, ..tree }
    }

    fn split(&mut self, points: &mut [(Vec3, u32)], cell: usize) {
        let (low, high) = vector::bounds(points.iter().map(|point| point.0));
        self.boxes[cell] = (low, high);
        if points.len() > LEAF {
            let extent = vector::sub(high, low);
            let axis = (0..3).max_by(|a, b| extent[*a].total_cmp(&extent[*b])).unwrap_or(0);
            let middle = points.len() / 2;
            points.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
            let (first, second) = points.split_at_mut(middle);
            self.split(first, 2 * cell + 1);
            self.split(second, 2 * cell + 2);
            self.cuts[cell] = Cut {
                axis,
                below: self.boxes[2 * cell + 1].1[axis],
                above: self.boxes[2 * cell + 2].0[axis],
            };
        }
    }

    /// The label of a point that the probe touches and that is `wanted`. It gives up after a fixed
    /// amount of work, so that a heap of coincident points cannot make a check quadratic.
    pub fn find(&self, probe: &Probe, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let mut budget = 256;
        self.search(&self.points, 0, probe, &wanted, &mut budget)
    }

    fn search(
        &self,
        mut points: &[(Vec3, u32)],
        mut cell: usize,
        probe: &Probe,
        wanted: &impl Fn(usize) -> bool,
        budget: &mut usize,
    ) -> Option<usize> {
        while points.len() > LEAF {
            let (cut, (first, second)) = (self.cuts[cell], points.split_at(points.len() / 2));
            (points, cell) =
                match (probe.low[cut.axis] <= cut.below, cut.above <= probe.high[cut.axis]) {
                    (false, false) => return None,
                    (true, false) => (first, 2 * cell + 1),
                    (false, true) => (second, 2 * cell + 2),
                    (true, true) => {
                        *budget = budget.checked_sub(1)?;
                        if probe.pierces(&self.boxes[2 * cell + 1])
                            && let Some(found) =
                                self.search(first, 2 * cell + 1, probe, wanted, budget)
                        {
                            return Some(found);
                        }
                        probe
                            .pierces(&self.boxes[2 * cell + 2])
                            .then_some((second, 2 * cell + 2))?
                    }
                };
        }
        let near = points
            .iter()
            .filter(|point| probe.overlaps(&point.0, &point.0) && probe.touches(point.0));
        near.map(|point| point.1 as usize).find(|label| wanted(*label))
    }
}
