//! A k-d tree that finds the points near a line segment.

use std::ops::ControlFlow;

use crate::vector::{self, Vec3};

/// The most points in a cell that is not divided.
const LEAF: usize = 8;

/// A point with the number that the caller knows it by.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub position: Vec3,
    pub label: u32,
}

/// A box along the axes.
#[derive(Clone, Copy, Default)]
struct Bounds {
    low: Vec3,
    high: Vec3,
}

/// How a cell is divided: along `axis`, its first child ends at `below` and its second starts at `above`.
#[derive(Clone, Copy, Default)]
struct Cut {
    axis: usize,
    below: f64,
    above: f64,
}

/// The points within a `radius` of a line segment.
pub(crate) struct Capsule {
    start: Vec3,
    along: Vec3,
    radius: f64,
    bounds: Bounds,
}

impl Capsule {
    #[inline]
    pub fn new(start: Vec3, end: Vec3, radius: f64) -> Self {
        let (low, high) = vector::bounds([start, end]);
        let bounds =
            Bounds { low: vector::sub(low, [radius; 3]), high: vector::add(high, [radius; 3]) };
        Self { start, along: vector::sub(end, start), radius, bounds }
    }

    #[inline]
    fn bounds_overlap(&self, low: &Vec3, high: &Vec3) -> bool {
        let own = &self.bounds;
        let along = |axis: usize| (own.low[axis] <= high[axis]) & (low[axis] <= own.high[axis]);
        along(0) & along(1) & along(2)
    }

    /// Whether it passes through a box, by the separating axis theorem. With its bounds alone, a
    /// long diagonal would visit everything in the box around it.
    #[inline]
    fn pierces(&self, Bounds { low, high }: &Bounds) -> bool {
        if !self.bounds_overlap(low, high) {
            return false;
        }
        let half = vector::add(vector::scale(vector::sub(*high, *low), 0.5), [self.radius; 3]);
        let to_centre = vector::sub(vector::scale(vector::add(*high, *low), 0.5), self.start);
        let moment = vector::cross(to_centre, self.along);
        let across = |axis: usize, a: usize, b: usize| {
            moment[axis].abs() <= half[a] * self.along[b].abs() + half[b] * self.along[a].abs()
        };
        across(0, 1, 2) & across(1, 2, 0) & across(2, 0, 1)
    }

    #[inline]
    fn contains(&self, point: Vec3) -> bool {
        if !self.bounds_overlap(&point, &point) {
            return false;
        }
        let offset = vector::sub(point, self.start);
        let square = vector::dot(self.along, self.along);
        let fraction = if square > 0.0 {
            (vector::dot(offset, self.along) / square).clamp(0.0, 1.0)
        } else {
            0.0
        };
        let gap = vector::sub(offset, vector::scale(self.along, fraction));
        vector::dot(gap, gap) <= self.radius * self.radius
    }
}

/// Points in the order of an implicit, balanced tree: cell c has the children 2c + 1 and 2c + 2.
pub(crate) struct KdTree {
    points: Vec<Point>,
    bounds: Vec<Bounds>,
    cuts: Vec<Cut>,
}

impl KdTree {
    pub fn new(mut points: Vec<Point>) -> Self {
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut tree = Self {
            points: Vec::new(),
            bounds: vec![Bounds::default(); 2 * leaves],
            cuts: vec![Cut::default(); leaves],
        };
        tree.divide(&mut points, 0);
        Self { points, ..tree }
    }

    /// Halves a cell across its longest side, and then its children.
    fn divide(&mut self, points: &mut [Point], cell: usize) {
        let (low, high) = vector::bounds(points.iter().map(|point| point.position));
        self.bounds[cell] = Bounds { low, high };
        if points.len() <= LEAF {
            return;
        }
        let extent = vector::sub(high, low);
        let axis = (0..3).max_by(|a, b| extent[*a].total_cmp(&extent[*b])).unwrap_or(0);
        let middle = points.len() / 2;
        points.select_nth_unstable_by(middle, |a, b| a.position[axis].total_cmp(&b.position[axis]));
        let (first, second) = points.split_at_mut(middle);
        self.divide(first, 2 * cell + 1);
        self.divide(second, 2 * cell + 2);
        self.cuts[cell] = Cut {
            axis,
            below: self.bounds[2 * cell + 1].high[axis],
            above: self.bounds[2 * cell + 2].low[axis],
        };
    }

    /// The label of a point in the capsule that is `wanted`. It gives up after a fixed amount of
    /// work, so that a heap of coincident points cannot make a check quadratic.
    pub fn find(&self, capsule: &Capsule, wanted: impl Fn(usize) -> bool) -> Option<usize> {
        const MOST_FORKS: usize = 256;
        let mut visit = |label| {
            if wanted(label) { ControlFlow::Break(label) } else { ControlFlow::Continue(()) }
        };
        self.search(&self.points, 0, capsule, &mut visit, &mut { MOST_FORKS }).break_value()
    }

    /// The labels of all the points in the capsule.
    pub fn all(&self, capsule: &Capsule) -> Vec<usize> {
        let mut found = Vec::new();
        let mut visit = |label| {
            found.push(label);
            ControlFlow::Continue(())
        };
        let _ = self.search(&self.points, 0, capsule, &mut visit, &mut { usize::MAX });
        found
    }

    /// Visits the points of a cell that lie in the capsule, while `forks` are left to take.
    fn search(
        &self,
        mut points: &[Point],
        mut cell: usize,
        capsule: &Capsule,
        visit: &mut impl FnMut(usize) -> ControlFlow<usize>,
        forks: &mut usize,
    ) -> ControlFlow<usize> {
        while points.len() > LEAF {
            let cut = self.cuts[cell];
            let (first, second) = points.split_at(points.len() / 2);
            let (first_cell, second_cell) = (2 * cell + 1, 2 * cell + 2);
            let reaches_first = capsule.bounds.low[cut.axis] <= cut.below;
            let reaches_second = cut.above <= capsule.bounds.high[cut.axis];
            (points, cell) = match (reaches_first, reaches_second) {
                (true, false) => (first, first_cell),
                (false, true) => (second, second_cell),
                (true, true) if *forks > 0 => {
                    *forks -= 1;
                    if capsule.pierces(&self.bounds[first_cell]) {
                        self.search(first, first_cell, capsule, visit, forks)?;
                    }
                    if !capsule.pierces(&self.bounds[second_cell]) {
                        return ControlFlow::Continue(());
                    }
                    (second, second_cell)
                }
                _ => return ControlFlow::Continue(()),
            };
        }
        let mut inside = points.iter().filter(|point| capsule.contains(point.position));
        inside.try_for_each(|point| visit(point.label as usize))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_just_the_points_on_a_diagonal_of_a_grid() {
        let position = |label: u32| [label % 10, label / 10 % 10, label / 100].map(f64::from);
        let tree = KdTree::new(
            (0..1000).map(|label| Point { position: position(label), label }).collect(),
        );
        let diagonal = Capsule::new([0.5; 3], [8.5; 3], 1e-3);
        let found =
            (0..1000).filter(|label| tree.find(&diagonal, |other| other == *label).is_some());
        assert_eq!(found.collect::<Vec<_>>(), [111, 222, 333, 444, 555, 666, 777, 888]);
    }
}
