//! The built-in unit cells, as nodes on a grid and the steps that join them.

use gusset_core::vector::Vec3;

use super::grid::Index;

const ROOT_3: f64 = 1.732_050_807_568_877_2;

/// A cell with edges along the axes, which is one unit wide.
#[derive(Debug)]
pub(super) struct Pattern {
    /// Its edges. In the plane the last is zero.
    pub edges: Vec3,
    /// The grid steps along each edge.
    pub divisions: Index,
    pub has_node: fn(Index) -> bool,
    /// From a node to those it is joined to where they exist, each pair once.
    pub steps: &'static [Index],
    /// Whether a step between two nodes of the first cell has a strut.
    pub has_strut: fn([Index; 2]) -> bool,
    /// The support under a block of these cells.
    pub base: &'static str,
}

const FACE_DIAGONALS: &[Index] =
    &[[1, 1, 0], [-1, 1, 0], [1, 0, 1], [-1, 0, 1], [0, 1, 1], [0, -1, 1]];
const BODY_DIAGONALS: &[Index] = &[[1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1]];
const THREE_WAYS: &[Index] = &[[2, 0, 0], [1, 1, 0], [-1, 1, 0]];

pub(super) const CUBIC: Pattern = Pattern {
    edges: [1.0; 3],
    divisions: [1; 3],
    has_node: |_| true,
    steps: &[[1, 0, 0], [0, 1, 0], [0, 0, 1]],
    has_strut: |_| true,
    base: "fixed",
};

/// In halves of a cell, a corner has no odd index, and the centre of a face has two.
pub(super) const OCTET: Pattern = Pattern {
    divisions: [2; 3],
    has_node: |[i, j, k]| (i + j + k) % 2 == 0,
    steps: FACE_DIAGONALS,
    base: "pinned",
    ..CUBIC
};

/// The nodes of the octet, but only the struts from a corner: the diagonals of the faces.
pub(super) const FCC: Pattern = Pattern { base: "fixed", has_strut: ends_at_a_corner, ..OCTET };

/// In halves of a cell, a corner has no odd index, and the centre of the cell has three.
pub(super) const BCC: Pattern = Pattern {
    divisions: [2; 3],
    has_node: |[i, j, k]| i % 2 == j % 2 && j % 2 == k % 2,
    steps: BODY_DIAGONALS,
    ..CUBIC
};

/// In quarters of a cell, a vertex has one odd index, one at a cell's face and one at its middle.
pub(super) const KELVIN: Pattern = Pattern {
    divisions: [4; 3],
    has_node: |at| {
        [0, 2].iter().all(|rest| at.iter().filter(|index| *index % 4 == *rest).count() == 1)
    },
    steps: FACE_DIAGONALS,
    ..CUBIC
};

/// In quarters of a cell: the corners and the centres of the faces, and those moved by (1, 1, 1).
pub(super) const DIAMOND: Pattern = Pattern {
    divisions: [4; 3],
    has_node: |[i, j, k]| i % 2 == j % 2 && j % 2 == k % 2 && (i + j + k) % 4 == 3 * (i % 2),
    steps: BODY_DIAGONALS,
    ..CUBIC
};

/// Two rows of equilateral triangles.
pub(super) const TRIANGULAR: Pattern = Pattern {
    edges: [1.0, ROOT_3, 0.0],
    divisions: [2, 2, 1],
    has_node: |[i, j, _]| (i + j) % 2 == 0,
    steps: THREE_WAYS,
    base: "pinned",
    ..CUBIC
};

/// The triangular lattice of half the size, without every other node of every other row.
pub(super) const KAGOME: Pattern = Pattern {
    divisions: [4, 4, 1],
    has_node: |[i, j, _]| if j % 2 == 0 { i % 2 == 0 } else { i == j },
    base: "fixed",
    ..TRIANGULAR
};

/// Two rows of hexagons with walls along y, in steps of half their width and half a wall.
pub(super) const HONEYCOMB: Pattern = Pattern {
    divisions: [2, 6, 1],
    has_node: |[i, j, _]| matches!([i, j], [1, 0] | [0, 1] | [0, 3] | [1, 4]),
    steps: &[[0, 2, 0], [1, 1, 0], [-1, 1, 0]],
    ..KAGOME
};

fn ends_at_a_corner(ends: [Index; 2]) -> bool {
    ends.contains(&[0; 3])
}
