//! Cuts a block from a lattice: the struts that lie wholly within it or on its faces.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Diagnostic, limits};

use super::grid::{Index, Mesh};
use super::lattice::{Image, Lattice};

/// A node within this fraction of a cell of a face lies on it.
pub(super) const ON_FACE: f64 = 1e-4;
/// The memory that each place for a node takes while a block is cut.
const BYTES_FOR_A_PLACE: f64 = 12.0;

/// A parallelepiped, or in the plane a parallelogram.
pub(super) struct Block {
    origin: Vec3,
    /// Those of one of its cells. In the plane, the third is the unit vector along z.
    pub edges: [Vec3; 3],
    /// The vectors bᵢ with bᵢ·edgeⱼ = δᵢⱼ.
    reciprocal: [Vec3; 3],
    cells: Index,
    dimensions: usize,
}

/// Some of a block's faces.
#[derive(Clone, Copy, Default, PartialEq)]
struct Faces(u8);

impl Faces {
    fn of(edge: usize, end: usize) -> Self {
        Self(1 << (2 * edge + end))
    }

    fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    fn has(self, edge: usize, end: usize) -> bool {
        self.0 & Self::of(edge, end).0 != 0
    }

    fn has_opposites(self) -> bool {
        (0..3).any(|edge| self.has(edge, 0) && self.has(edge, 1))
    }
}

/// Every index from `low` up to, but without, `high`. The first axis runs fastest.
pub(super) fn indices(low: Index, high: Index) -> impl Iterator<Item = Index> {
    (low[2]..high[2]).flat_map(move |k| {
        (low[1]..high[1]).flat_map(move |j| (low[0]..high[0]).map(move |i| [i, j, k]))
    })
}

impl Block {
    pub fn new(origin: Vec3, edges: &[Vec3], cells: Index) -> Self {
        let dimensions = edges.len();
        let edges = [edges[0], edges[1], edges.get(2).copied().unwrap_or(vector::unit(2))];
        let reciprocal = std::array::from_fn(|at| {
            let normal = vector::cross(edges[(at + 1) % 3], edges[(at + 2) % 3]);
            normal.map(|part| part / vector::dot(normal, edges[at]))
        });
        Self { origin, edges, reciprocal, cells, dimensions }
    }

    pub fn cell_volume(&self) -> f64 {
        vector::dot(vector::cross(self.edges[0], self.edges[1]), self.edges[2]).abs()
    }

    /// A position as a number of cells along each edge.
    pub fn coordinates(&self, position: Vec3) -> Vec3 {
        self.reciprocal
            .map(|reciprocal| vector::dot(reciprocal, vector::sub(position, self.origin)))
    }

    /// The faces that a position lies beyond, by more than a `margin`.
    fn faces_passed(&self, position: Vec3, margin: f64) -> Faces {
        let mut faces = Faces::default();
        for (edge, at) in self.coordinates(position).into_iter().enumerate().take(self.dimensions) {
            if at < -margin {
                faces.add(Faces::of(edge, 0));
            }
            if at > self.cells[edge] as f64 + margin {
                faces.add(Faces::of(edge, 1));
            }
        }
        faces
    }

    fn corners(&self) -> impl Iterator<Item = Vec3> {
        indices([0; 3], [2; 3]).map(|ends| {
            let along = |edge: usize| {
                vector::scale(self.edges[edge], (ends[edge] * self.cells[edge]) as f64)
            };
            (0..self.dimensions).map(along).fold(self.origin, vector::add)
        })
    }
}

/// A place for every node of the lattice's cells that a block reaches.
struct Places {
    low: Index,
    high: Index,
    sites: usize,
}

impl Places {
    fn new(lattice: &Lattice, block: &Block) -> Result<Self, Diagnostic> {
        let first_cell = Block::new(lattice.origin, &lattice.vectors, [1; 3]);
        let (low, high) =
            vector::bounds(block.corners().map(|corner| first_cell.coordinates(corner)));
        // Sites lie from just before the start of their cell to just before its end.
        let [low, last] = [low, high].map(|bound| bound.map(|at| (at + ON_FACE).floor()));
        let cells: f64 = (0..3).map(|axis| last[axis] - low[axis] + 1.0).product();
        let count = cells * lattice.sites.len() as f64;
        limits::require_memory("the generated model", (BYTES_FOR_A_PLACE * count) as u64)?;
        if count > f64::from(u32::MAX) {
            return Err(Diagnostic::new(
                "limit",
                "the block crosses too many of the lattice's cells",
            ));
        }
        let (low, high) = (low.map(|at| at as i64), last.map(|at| at as i64 + 1));
        Ok(Self { low, high, sites: lattice.sites.len() })
    }

    fn images(&self) -> impl Iterator<Item = Image> {
        indices(self.low, self.high)
            .flat_map(|shift| (0..self.sites).map(move |site| Image { site, shift }))
    }

    /// Its position among the [`images`](Self::images).
    fn of(&self, Image { site, shift }: Image) -> Option<usize> {
        let mut cell = 0;
        for axis in [2, 1, 0] {
            if !(self.low[axis]..self.high[axis]).contains(&shift[axis]) {
                return None;
            }
            cell = cell * (self.high[axis] - self.low[axis]) + shift[axis] - self.low[axis];
        }
        Some(cell as usize * self.sites + site)
    }
}

/// The pieces that struts join nodes into, each known by one of its nodes.
struct Pieces(Vec<u32>);

impl Pieces {
    fn root(&mut self, mut node: usize) -> usize {
        while self.0[node] as usize != node {
            self.0[node] = self.0[self.0[node] as usize];
            node = self.0[node] as usize;
        }
        node
    }

    fn join(&mut self, one: usize, other: usize) {
        let (one, other) = (self.root(one), self.root(other));
        self.0[one.max(other)] = one.min(other) as u32;
    }
}

impl Lattice {
    /// A face has the nodes that lie on it, and those that lose a strut through it. Scraps that do
    /// not reach from one face to the opposite one are left out.
    pub(super) fn tiled(&self, block: &Block) -> Result<Mesh, Diagnostic> {
        let places = Places::new(self, block)?;
        let beyond = |image: Image| block.faces_passed(self.position(image), ON_FACE);
        let is_inside: Vec<bool> =
            places.images().map(|it| beyond(it) == Faces::default()).collect();
        let inside = |image: Image| places.of(image).filter(|place| is_inside[*place]);
        let mut faces: Vec<Faces> = places
            .images()
            .map(|image| block.faces_passed(self.position(image), -ON_FACE))
            .collect();
        let mut pieces = Pieces((0..is_inside.len() as u32).collect());
        let mut is_used = vec![false; is_inside.len()];
        for cell in indices(places.low, places.high) {
            for strut in &self.struts {
                for (at, node) in strut.nodes.iter().enumerate() {
                    let Some(place) = inside(Image { shift: cell, ..*node }) else { continue };
                    let mut is_whole = true;
                    for other in copy_of(&strut.nodes, at, cell).filter(|it| inside(*it).is_none())
                    {
                        faces[place].add(beyond(other));
                        is_whole = false;
                    }
                    if is_whole {
                        is_used[place] = true;
                        let first = copy_of(&strut.nodes, at, cell).find_map(inside);
                        pieces.join(place, first.unwrap_or(place));
                    }
                }
            }
        }
        let mut faces_of_pieces = vec![Faces::default(); faces.len()];
        for place in (0..faces.len()).filter(|place| is_used[*place]) {
            faces_of_pieces[pieces.root(place)].add(faces[place]);
        }

        let mut mesh =
            Mesh { faces: vec![Default::default(); block.dimensions], ..Mesh::default() };
        let mut numbers = vec![u32::MAX; faces.len()];
        for (place, image) in places.images().enumerate() {
            is_used[place] &= faces_of_pieces[pieces.root(place)].has_opposites();
            if is_used[place] {
                numbers[place] = self.add_node(image, &mut mesh);
                for (edge, end) in (0..block.dimensions).flat_map(|edge| [(edge, 0), (edge, 1)]) {
                    mesh.faces[edge][end]
                        .extend(faces[place].has(edge, end).then_some(numbers[place]));
                }
            }
        }
        let number = |image| places.of(image).filter(|place| is_used[*place]).map(|at| numbers[at]);
        let mut nodes = Vec::new();
        for cell in indices(places.low, places.high) {
            for (at, strut) in self.struts.iter().enumerate() {
                nodes.clear();
                nodes.extend(copy_of(&strut.nodes, 0, cell).map_while(number));
                if nodes.len() == strut.nodes.len() {
                    self.add_bar(at, &nodes, &mut mesh);
                }
            }
        }
        if mesh.bars.is_empty() {
            let fault = Diagnostic::invalid("no chain of struts crosses a block of that size");
            return Err(fault
                .with_hint("give more --cells, and see that the cell's struts meet their copies"));
        }
        Ok(mesh)
    }
}

/// The nodes of the copy of a strut whose node at position `anchor` lies in this `cell`.
fn copy_of(nodes: &[Image], anchor: usize, cell: Index) -> impl Iterator<Item = Image> {
    let by: Index = std::array::from_fn(|axis| cell[axis] - nodes[anchor].shift[axis]);
    nodes.iter().map(move |node| Image {
        shift: std::array::from_fn(|at| node.shift[at] + by[at]),
        ..*node
    })
}
