//! The structures that can be generated. Their numbers are in N and m.

use gusset_core::Diagnostic;

use super::grid::{Grid, Index, Mesh};
use super::patterns::{self, Pattern};
use super::properties::Standard;

/// A family of structures.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Structure {
    /// Its name.
    pub name: &'static str,
    /// One line on what it is.
    pub summary: &'static str,
    /// What each of its sizes counts.
    pub sizes: &'static [&'static str],
    /// The least that any size may be.
    pub(super) fewest_cells: usize,
    /// How many coordinates a node has.
    pub(super) coordinates: usize,
    pub(super) kind: &'static str,
    pub(super) standard: Standard,
    /// About how many bars one cell has.
    pub(super) bars_per_cell: f64,
    /// `None` for a lattice that is only ever tiled from its `pattern`.
    pub(super) mesh: Option<fn(Index) -> Mesh>,
    /// The unit cell of a lattice.
    pub(super) pattern: Option<&'static Pattern>,
}

const CELLS: &[&str] = &["cells along x", "cells along y", "cells along z"];
const BAR: Standard = Standard { values: &[("E", 2e11), ("A", 1e-3)], is_round: false };
const STRUT: Standard = Standard {
    values: &[("E", 2e11), ("G", 8e10), ("A", 1e-3), ("Iy", 8e-8), ("Iz", 8e-8), ("J", 1.6e-7)],
    is_round: true,
};
const SPACE_MEMBER: Standard = Standard {
    values: &[("E", 2e11), ("G", 8e10), ("A", 1e-2), ("Iy", 2e-4), ("Iz", 2e-4), ("J", 4e-4)],
    is_round: false,
};
const PLANE_MEMBER: Standard =
    Standard { values: &[("E", 2e11), ("A", 1e-2), ("Iz", 2e-4)], is_round: false };

/// That of the standard wall in the plane, which is one unit deep.
pub(super) const WALL_THICKNESS: f64 = 0.02;
const WALL: Standard = Standard {
    values: &[
        ("E", 2e11),
        ("A", WALL_THICKNESS),
        ("Iz", WALL_THICKNESS * WALL_THICKNESS * WALL_THICKNESS / 12.0),
    ],
    is_round: false,
};

/// The force on each top node of a lattice, both sideways and down.
pub(super) const TOP_LOAD: f64 = 1e3;

const OCTET: Structure = Structure {
    name: "octet",
    summary: "a block of octet-truss cells, pinned below and loaded on top",
    sizes: CELLS,
    fewest_cells: 1,
    coordinates: 3,
    kind: "truss",
    standard: BAR,
    bars_per_cell: 24.0,
    mesh: Some(|cells| block(cells, &patterns::OCTET)),
    pattern: Some(&patterns::OCTET),
};

const CUBIC: Structure = Structure {
    name: "cubic",
    summary: "a block of simple cubic cells, as a frame",
    kind: "frame",
    standard: STRUT,
    bars_per_cell: 3.0,
    mesh: None,
    pattern: Some(&patterns::CUBIC),
    ..OCTET
};

const HONEYCOMB: Structure = Structure {
    name: "honeycomb",
    summary: "a sheet of regular hexagons, as a frame",
    sizes: &["cells along x", "cells along y"],
    coordinates: 2,
    standard: WALL,
    bars_per_cell: 6.0,
    pattern: Some(&patterns::HONEYCOMB),
    ..CUBIC
};

/// A lattice whose cell, with its kinds and properties, comes from a model.
pub(super) const OWN_IN_SPACE: Structure = Structure {
    name: "this cell",
    sizes: &["cells along the first vector", "the second", "the third"],
    standard: Standard { values: &[], is_round: false },
    pattern: None,
    ..CUBIC
};

pub(super) const OWN_IN_THE_PLANE: Structure = Structure {
    sizes: &["cells along the first vector", "the second"],
    coordinates: 2,
    ..OWN_IN_SPACE
};

const PRATT: Structure = Structure {
    name: "pratt",
    summary: "a simply supported Pratt truss, loaded along its bottom chord",
    sizes: &["panels"],
    fewest_cells: 2,
    coordinates: 2,
    bars_per_cell: 4.0,
    mesh: Some(pratt),
    pattern: None,
    ..OCTET
};

impl Structure {
    /// Every family.
    pub const ALL: &'static [Self] = &[
        OCTET,
        Self {
            name: "bcc",
            summary: "a block of body-centred cubic cells, as a frame",
            kind: "frame",
            standard: STRUT,
            bars_per_cell: 8.0,
            mesh: Some(|cells| block(cells, &patterns::BCC)),
            pattern: Some(&patterns::BCC),
            ..OCTET
        },
        Self {
            name: "kelvin",
            summary: "a block of Kelvin cells (truncated octahedra), as a frame",
            kind: "frame",
            standard: STRUT,
            mesh: Some(|cells| block(cells, &patterns::KELVIN)),
            pattern: Some(&patterns::KELVIN),
            ..OCTET
        },
        CUBIC,
        Self {
            name: "fcc",
            summary: "a block of face-centred cubic cells, as a frame",
            bars_per_cell: 12.0,
            pattern: Some(&patterns::FCC),
            ..CUBIC
        },
        Self {
            name: "diamond",
            summary: "a block of diamond cells, as a frame",
            bars_per_cell: 16.0,
            pattern: Some(&patterns::DIAMOND),
            ..CUBIC
        },
        HONEYCOMB,
        Self {
            name: "triangular",
            summary: "a sheet of triangles, as a truss",
            kind: "truss",
            pattern: Some(&patterns::TRIANGULAR),
            ..HONEYCOMB
        },
        Self {
            name: "kagome",
            summary: "a sheet of triangles and hexagons, as a frame",
            bars_per_cell: 12.0,
            pattern: Some(&patterns::KAGOME),
            ..HONEYCOMB
        },
        Self {
            name: "roof",
            summary: "a double-layer grid on columns, loaded on top",
            sizes: &["bays along x", "bays along y"],
            bars_per_cell: 8.0,
            mesh: Some(roof),
            pattern: None,
            ..OCTET
        },
        Self {
            name: "building",
            summary: "a space frame under gravity and side load",
            sizes: &["bays along x", "bays along y", "storeys"],
            kind: "frame",
            standard: SPACE_MEMBER,
            bars_per_cell: 3.0,
            mesh: Some(building),
            pattern: None,
            ..OCTET
        },
        PRATT,
        Self {
            name: "warren",
            summary: "a simply supported Warren truss, loaded along its bottom chord",
            fewest_cells: 1,
            mesh: Some(warren),
            ..PRATT
        },
        Self {
            name: "frame",
            summary: "a plane multi-storey frame under floor and side load",
            sizes: &["bays", "storeys"],
            fewest_cells: 1,
            kind: "frame",
            standard: PLANE_MEMBER,
            bars_per_cell: 2.0,
            mesh: Some(plane_frame),
            ..PRATT
        },
        Self {
            name: "beam",
            summary: "a continuous beam under uniform load",
            sizes: &["spans"],
            fewest_cells: 1,
            coordinates: 1,
            kind: "beam",
            standard: PLANE_MEMBER,
            bars_per_cell: 1.0,
            mesh: Some(beam),
            pattern: None,
        },
    ];

    /// Whether it is made of unit cells.
    pub fn is_lattice(&self) -> bool {
        self.pattern.is_some()
    }

    pub(super) fn named(name: &str) -> Result<&'static Self, Diagnostic> {
        let found = Self::ALL.iter().find(|structure| structure.name.eq_ignore_ascii_case(name));
        let names = Self::ALL.iter().map(|structure| structure.name);
        found.ok_or_else(|| Diagnostic::unknown("unknown-keyword", "structure", name, names))
    }
}

/// Unit cubes that have a strut for every step, numbered point by point of their grid.
fn block(cells: Index, pattern: &Pattern) -> Mesh {
    let divisions = pattern.divisions[0];
    let extent = cells.map(|count| divisions * count);
    Grid {
        extent,
        spacing: [1.0 / divisions as f64; 3],
        has_node: &pattern.has_node,
        steps: pattern.steps,
        support: &|[.., k]| (k == 0).then_some(pattern.base),
        force: &|[.., k]| (k == extent[2]).then_some([TOP_LOAD, 0.0, -TOP_LOAD]),
        ..Grid::default()
    }
    .mesh()
}

/// In half bays, the top layer (k = 1) has its nodes at even indices, and the bottom one at odd.
fn roof([nx, ny, _]: Index) -> Mesh {
    // Columns stand every ten bays, and at the far edge of a roof smaller than that.
    let has_column = |index: i64, bays: i64| index % (2 * bays.min(10)) == 0;
    Grid {
        extent: [2 * nx, 2 * ny, 1],
        origin: [0.0, 0.0, -1.5],
        spacing: [1.0, 1.0, 1.5],
        has_node: &|[i, j, k]| i % 2 != k && j % 2 != k,
        steps: &[[2, 0, 0], [0, 2, 0], [1, 1, 1], [-1, 1, 1], [1, -1, 1], [-1, -1, 1]],
        support: &|[i, j, _]| (has_column(i, nx) && has_column(j, ny)).then_some("pinned"),
        force: &|[.., k]| (k == 1).then_some([0.0, 0.0, -1e3]),
        ..Grid::default()
    }
    .mesh()
}

fn building(extent: Index) -> Mesh {
    Grid {
        extent,
        spacing: [6.0, 6.0, 3.5],
        steps: &[[1, 0, 0], [0, 1, 0], [0, 0, 1]],
        // No beam lies on the ground.
        has_bar: &|at, step| at[2] + step[2] > 0,
        support: &|[.., k]| (k == 0).then_some("fixed"),
        force: &|[.., k]| (k > 0).then_some([1e3, 0.0, -1e4]),
        ..Grid::default()
    }
    .mesh()
}

/// A plane truss two rows of nodes deep, on a pin and a roller.
fn girder(last: i64, pattern: Grid<'_>) -> Mesh {
    Grid {
        extent: [last, 1, 0],
        support: &|at| {
            if at == [0; 3] { Some("pinned") } else { (at == [last, 0, 0]).then_some("roller") }
        },
        force: &|[i, j, _]| (j == 0 && i > 0 && i < last).then_some([0.0, -1e4, 0.0]),
        ..pattern
    }
    .mesh()
}

fn pratt([panels, ..]: Index) -> Mesh {
    // The diagonals slope down toward the middle; in the end panels they are the end posts.
    let rises = |panel: i64| panel == 0 || (2 * panel >= panels && panel < panels - 1);
    let pattern = Grid {
        spacing: [3.0; 3],
        has_node: &|[i, j, _]| j == 0 || (i > 0 && i < panels),
        steps: &[[1, 0, 0], [0, 1, 0], [1, 1, 0], [1, -1, 0]],
        has_bar: &|[i, ..], [along, up, _]| along * up == 0 || (up > 0) == rises(i),
        ..Grid::default()
    };
    girder(panels, pattern)
}

/// In half panels, the bottom chord (j = 0) has its nodes at even indices, and the top one at odd.
fn warren([panels, ..]: Index) -> Mesh {
    let pattern = Grid {
        spacing: [2.0, 3.0, 0.0],
        has_node: &|[i, j, _]| i % 2 == j,
        steps: &[[2, 0, 0], [1, 1, 0], [1, -1, 0]],
        ..Grid::default()
    };
    girder(2 * panels, pattern)
}

fn plane_frame([bays, storeys, _]: Index) -> Mesh {
    Grid {
        extent: [bays, storeys, 0],
        spacing: [6.0, 3.5, 0.0],
        steps: &[[1, 0, 0], [0, 1, 0]],
        // No beam lies on the ground.
        has_bar: &|at, step| at[1] + step[1] > 0,
        support: &|[_, j, _]| (j == 0).then_some("fixed"),
        force: &|[i, j, _]| (i == 0 && j > 0).then_some([1e4, 0.0, 0.0]),
        line_load: &|step| (step[0] == 1).then_some(-2e4),
        ..Grid::default()
    }
    .mesh()
}

fn beam([spans, ..]: Index) -> Mesh {
    Grid {
        extent: [spans, 0, 0],
        spacing: [6.0; 3],
        steps: &[[1, 0, 0]],
        support: &|[i, ..]| Some(if i == 0 { "pinned" } else { "roller" }),
        line_load: &|_| Some(-2e4),
        ..Grid::default()
    }
    .mesh()
}
