//! Nodes and bars on a regular grid.

use std::collections::HashMap;

use gusset_core::vector::Vec3;

pub(super) type Index = [i64; 3];

/// A pattern of nodes at whole-number points, and of bars between them.
pub(super) struct Grid<'a> {
    /// The highest index on each axis.
    pub extent: Index,
    /// The position of the point (0, 0, 0), and the distance between points.
    pub origin: Vec3,
    pub spacing: Vec3,
    pub has_node: &'a dyn Fn(Index) -> bool,
    /// From a node to the others it may be joined to, each pair once.
    pub steps: &'a [Index],
    /// Whether a bar starts at this node with this step, given that both nodes exist.
    pub has_bar: &'a dyn Fn(Index, Index) -> bool,
    /// The support of a node, and the force on it.
    pub support: &'a dyn Fn(Index) -> Option<&'static str>,
    pub force: &'a dyn Fn(Index) -> Option<Vec3>,
    /// The load per length, along y, on a bar with this step.
    pub line_load: &'a dyn Fn(Index) -> Option<f64>,
}

impl Default for Grid<'_> {
    fn default() -> Self {
        Self {
            extent: [0; 3],
            origin: [0.0; 3],
            spacing: [1.0; 3],
            has_node: &|_| true,
            steps: &[],
            has_bar: &|_, _| true,
            support: &|_| None,
            force: &|_| None,
            line_load: &|_| None,
        }
    }
}

/// A structure, with nodes and bars named by their positions.
#[derive(Default)]
pub(super) struct Mesh {
    pub points: Vec<Vec3>,
    pub bars: Vec<[u32; 2]>,
    pub supports: Vec<(u32, &'static str)>,
    pub forces: Vec<(u32, Vec3)>,
    pub line_loads: Vec<(u32, f64)>,
    /// In a lattice that was tiled: which strut of the cell each bar is a copy of,
    pub struts: Vec<u32>,
    /// the nodes after the second of any bar that has more,
    pub further_nodes: HashMap<u32, Vec<u32>>,
    /// the nodes that are hinges,
    pub hinges: Vec<u32>,
    /// and the nodes of the low and the high face along each edge.
    pub faces: Vec<[Vec<u32>; 2]>,
}

impl Grid<'_> {
    pub fn mesh(&self) -> Mesh {
        let [nx, ny, nz] = self.extent.map(|highest| highest + 1);
        let points = || {
            (0..nz)
                .flat_map(|k| (0..ny).flat_map(move |j| (0..nx).map(move |i| [i, j, k])))
                .filter(|at| (self.has_node)(*at))
        };
        let cell = |[i, j, k]: Index| ((k * ny + j) * nx + i) as usize;
        let (mut mesh, mut numbers) = (Mesh::default(), vec![0; (nx * ny * nz) as usize]);
        for (node, at) in (0..).zip(points()) {
            numbers[cell(at)] = node;
            mesh.points.push(std::array::from_fn(|axis| {
                self.origin[axis] + at[axis] as f64 * self.spacing[axis]
            }));
            mesh.supports.extend((self.support)(at).map(|support| (node, support)));
            mesh.forces.extend((self.force)(at).map(|force| (node, force)));
        }
        for (at, step) in points().flat_map(|at| self.steps.iter().map(move |step| (at, *step))) {
            let to: Index = std::array::from_fn(|axis| at[axis] + step[axis]);
            let is_inside = (0..3).all(|axis| (0..=self.extent[axis]).contains(&to[axis]));
            if is_inside && (self.has_node)(to) && (self.has_bar)(at, step) {
                mesh.line_loads
                    .extend((self.line_load)(step).map(|load| (mesh.bars.len() as u32, load)));
                mesh.bars.push([numbers[cell(at)], numbers[cell(to)]]);
            }
        }
        mesh
    }
}
