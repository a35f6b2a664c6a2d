//! Stiffness matrices of bars and beams, built without the rest of Gusset.

use std::array::from_fn;
use std::collections::HashMap;

use fastrand::Rng;
use gusset_solver::{Matrix, Problem};

type Point = [f64; 3];

/// A number that is uniform on −1..1.
fn signed(random: &mut Rng) -> f64 {
    2.0 * random.f64() - 1.0
}

/// The axial and bending stiffness of a cross-section.
#[derive(Clone, Copy)]
pub struct Section {
    pub ea: f64,
    pub ei: f64,
}

pub const BAR: Section = Section { ea: 2e8, ei: 0.0 };
pub const BEAM: Section = Section { ea: 2e9, ei: 4e7 };

#[derive(Clone, Copy)]
pub struct Member {
    pub ends: [usize; 2],
    pub section: Section,
}

#[derive(Clone, Default)]
pub struct Model {
    pub points: Vec<Point>,
    /// Each node keeps this many of (ux, uy, uz, rx, ry, rz): none at a support.
    pub sizes: Vec<usize>,
    pub members: Vec<Member>,
}

impl Model {
    /// Nodes at the cells of a box for which `size` answers, joined along `steps`.
    pub fn grid(
        extent: [i32; 3],
        spacing: Point,
        size: impl Fn([i32; 3]) -> Option<usize>,
        steps: &[[i32; 3]],
        section: Section,
    ) -> Self {
        let mut model = Self::default();
        let (mut cells, mut index) = (Vec::new(), HashMap::new());
        for i in 0..=extent[0] {
            for cell in (0..=extent[1]).flat_map(|j| (0..=extent[2]).map(move |k| [i, j, k])) {
                let Some(size) = size(cell) else { continue };
                index.insert(cell, model.node(from_fn(|a| f64::from(cell[a]) * spacing[a]), size));
                cells.push(cell);
            }
        }
        for (node, cell) in cells.iter().enumerate() {
            let others = steps.iter().filter_map(|step| index.get(&from_fn(|a| cell[a] + step[a])));
            model.members.extend(others.map(|&other| Member { ends: [node, other], section }));
        }
        model
    }

    pub fn node(&mut self, point: Point, size: usize) -> usize {
        self.points.push(point);
        self.sizes.push(size);
        self.points.len() - 1
    }

    /// An octet truss pinned at its base.
    pub fn octet(cells: [i32; 3]) -> Self {
        let size =
            |[i, j, k]: [i32; 3]| ((i + j + k) % 2 == 0).then_some(if k == 0 { 0 } else { 3 });
        let steps = [[1, 1, 0], [1, -1, 0], [1, 0, 1], [1, 0, -1], [0, 1, 1], [0, 1, -1]];
        Self::grid(cells.map(|n| 2 * n), [0.5; 3], size, &steps, BAR)
    }

    /// A space frame fixed at its base.
    pub fn building(n: i32) -> Self {
        let size = |cell: [i32; 3]| Some(if cell[2] == 0 { 0 } else { 6 });
        Self::grid([n; 3], [6.0, 6.0, 3.5], size, &[[1, 0, 0], [0, 1, 0], [0, 0, 1]], BEAM)
    }

    /// A braced plane truss pinned along one edge.
    pub fn wall(length: i32, depth: i32) -> Self {
        let size = |cell: [i32; 3]| Some(if cell[0] == 0 { 0 } else { 2 });
        Self::grid([length, depth, 0], [1.0; 3], size, &[[1, 0, 0], [0, 1, 0], [1, 1, 0]], BAR)
    }

    /// The same with moved nodes and areas scattered over two decades, turned and renumbered.
    pub fn irregular(mut self, jitter: f64) -> Self {
        let mut random = Rng::with_seed(1);
        for point in &mut self.points {
            let [x, y, z] = point.map(|x| x + jitter * signed(&mut random));
            let (x, y) = (0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y);
            *point = [x, 0.96 * y - 0.28 * z, 0.28 * y + 0.96 * z];
        }
        let mut place: Vec<usize> = (0..self.points.len()).collect();
        random.shuffle(&mut place);
        let mut shuffled = self.clone();
        for (node, &place) in place.iter().enumerate() {
            (shuffled.points[place], shuffled.sizes[place]) = (self.points[node], self.sizes[node]);
        }
        for member in &mut shuffled.members {
            member.ends = member.ends.map(|node| place[node]);
            member.section.ea *= 10_f64.powf(signed(&mut random));
        }
        shuffled
    }

    pub fn system(&self) -> System {
        let mut firsts = vec![0];
        self.sizes.iter().for_each(|size| firsts.push(firsts[firsts.len() - 1] + size));
        let n = firsts[self.sizes.len()];
        let unknowns = |node: usize| firsts[node]..firsts[node + 1];
        let mut rows: Vec<Vec<(u32, f64)>> = vec![Vec::new(); n];
        for &Member { ends: [a, b], section } in &self.members {
            let deformations = deformations(self.points[a], self.points[b], section);
            let ends = || unknowns(a).zip(0..).chain(unknowns(b).zip(6..));
            for (i, p) in ends() {
                let entry =
                    |q: usize| deformations.iter().map(|d| d.stiffness * d.row[p] * d.row[q]).sum();
                rows[i].extend(ends().filter(|&(j, _)| j >= i).map(|(j, q)| (j as u32, entry(q))));
            }
        }
        let (mut starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for mut row in rows {
            row.sort_by_key(|&(column, _)| column);
            for run in row.chunk_by(|(a, _), (b, _)| a == b) {
                let (column, _) = run[0];
                columns.push(column);
                values.push(run.iter().map(|(_, value)| value).sum());
            }
            starts.push(columns.len());
        }
        let free = || (0..self.sizes.len()).filter(|&node| self.sizes[node] > 0);
        let modes = |node: usize| {
            let [x, y, z] = self.points[node];
            let turns =
                [[0., z, -y], [-z, 0., x], [y, -x, 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
            (0..self.sizes[node])
                .map(move |d| from_fn(|m| if m < 3 { f64::from(m == d) } else { turns[d][m - 3] }))
        };
        System {
            matrix: Matrix::new((n, n), starts, columns, values),
            blocks: free().map(|node| firsts[node] as u32).chain([n as u32]).collect(),
            points: free().map(|node| self.points[node]).collect(),
            modes: {
                let modes: Vec<[f64; 6]> = free().flat_map(modes).collect();
                Box::new(move |unknown| modes[unknown])
            },
        }
    }
}

/// One of a member's natural deformations.
struct Deformation {
    stiffness: f64,
    /// Its value for a unit of each of the twelve end motions.
    row: [f64; 12],
}

impl Deformation {
    /// It takes the second end's translation less the first's `along` one vector, the same
    /// difference of their rotations `about` another, and their summed rotation about `both`.
    fn new(stiffness: f64, along: Point, about: Point, both: Point) -> Self {
        let entry = |i: usize| match (i / 3, i % 3) {
            (0, axis) => -along[axis],
            (1, axis) => both[axis] - about[axis],
            (2, axis) => along[axis],
            (_, axis) => both[axis] + about[axis],
        };
        Self { stiffness, row: from_fn(entry) }
    }
}

/// Stretching, and for a beam twisting and two modes of bending in each plane.
fn deformations(a: Point, b: Point, Section { ea, ei }: Section) -> Vec<Deformation> {
    let norm = |v: Point| v.iter().map(|x| x * x).sum::<f64>().sqrt();
    let cross = |u: Point, v: Point| {
        from_fn(|i| u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3])
    };
    let length = norm(from_fn(|i| b[i] - a[i]));
    let axis: Point = from_fn(|i| (b[i] - a[i]) / length);
    let zero = [0.0; 3];
    let mut deformations = vec![Deformation::new(ea / length, axis, zero, zero)];
    if ei > 0.0 {
        let gj = 0.8 * ei;
        deformations.push(Deformation::new(gj / length, zero, axis, zero));
        // No member of these models lies along this vector.
        let side: Point = cross(axis, [0.36, 0.48, 0.8]);
        let side = side.map(|x| x / norm(side));
        for normal in [side, cross(axis, side)] {
            let chord_rotation = cross(axis, normal).map(|x| 2.0 * x / length);
            deformations.push(Deformation::new(ei / length, zero, normal, zero));
            deformations.push(Deformation::new(3.0 * ei / length, chord_rotation, zero, normal));
        }
    }
    deformations
}

pub struct System {
    pub matrix: Matrix,
    pub blocks: Vec<u32>,
    pub points: Vec<Point>,
    pub modes: Box<dyn Fn(usize) -> [f64; 6] + Sync>,
}

impl System {
    pub fn len(&self) -> usize {
        self.matrix.rows()
    }

    pub fn problem(&self, right_hand_sides: usize) -> Problem<'_> {
        let Self { matrix, blocks, points, modes } = self;
        Problem { matrix, blocks, points, modes, right_hand_sides, progress: &|_, _| {} }
    }

    /// The square roots of the diagonal.
    pub fn roots(&self) -> Vec<f64> {
        self.matrix.outer_iterator().map(|row| row.data()[0].sqrt()).collect()
    }

    /// K times each column of `x`.
    pub fn times(&self, x: &[f64]) -> Vec<f64> {
        let mut y = vec![0.0; x.len()];
        for (x, y) in x.chunks(self.len()).zip(y.chunks_mut(self.len())) {
            for (value, (i, j)) in &self.matrix {
                y[i as usize] += value * x[j as usize];
                if i != j {
                    y[j as usize] += value * x[i as usize];
                }
            }
        }
        y
    }

    /// Random columns whose entries are of order one after scaling by the diagonal.
    pub fn random(&self, columns: usize) -> Vec<f64> {
        let (mut random, roots) = (Rng::with_seed(7), self.roots());
        roots
            .iter()
            .cycle()
            .take(columns * self.len())
            .map(|root| (0.5 + signed(&mut random)) / root)
            .collect()
    }

    /// The largest difference between two sets of columns, after scaling by the diagonal.
    pub fn distance(&self, x: &[f64], y: &[f64]) -> f64 {
        let roots = self.roots();
        let gaps =
            x.iter().zip(y).zip(roots.iter().cycle()).map(|((x, y), root)| ((x - y) * root).abs());
        gaps.max_by(f64::total_cmp).unwrap_or(0.0)
    }
}
