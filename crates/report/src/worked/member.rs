//! One element's matrices, and how they meet the structure's code numbers.

use gusset_core::{Direction, Directions, ElementRef, Matrix, Node, Reduction};

use super::geometric::Geometric;
use crate::scales::cleaned;
use crate::words;

/// A sum below this fraction of its terms has cancelled, on top of the usual allowance.
const CANCELLED: f64 = 0.01;

pub(super) fn mapped(matrix: &Matrix, map: impl Fn(f64, (usize, usize)) -> f64) -> Matrix {
    let mut result = matrix.clone();
    for at in (0..matrix.rows()).flat_map(|row| (0..matrix.columns()).map(move |c| (row, c))) {
        result[at] = map(matrix[at], at);
    }
    result
}

/// `tᵀ·k·t`, with exact zeros where terms cancel.
pub(super) fn congruent(k: &Matrix, t: &Matrix) -> Matrix {
    let product = |k: &Matrix, t: &Matrix| t.transposed().times(&k.times(t));
    let sizes = product(&mapped(k, |entry, _| entry.abs()), &mapped(t, |entry, _| entry.abs()));
    mapped(&product(k, t), |entry, at| cleaned(entry, CANCELLED * sizes[at]))
}

/// `matrixᵀ·vector`, with exact zeros where terms cancel.
pub(super) fn transposed_times(matrix: &Matrix, vector: &[f64]) -> Vec<f64> {
    let terms =
        |column| vector.iter().enumerate().map(move |(row, part)| matrix[(row, column)] * part);
    (0..matrix.columns()).map(|column| total(terms(column))).collect()
}

/// The sum of some terms; exactly zero if they cancel.
pub(super) fn total(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    cleaned(terms.clone().sum(), CANCELLED * terms.map(f64::abs).sum::<f64>())
}

/// "i", "j", "k" and so on, for an element's nodes.
pub(crate) fn end_name(end: usize) -> String {
    "ijklmnpq".get(end..=end).map_or_else(|| (end + 1).to_string(), str::to_owned)
}

/// An element as the source of a share. A bare numeric id would read as a factor.
pub(super) fn source(element: ElementRef<'_>) -> String {
    format!("member {}", label(element))
}

/// An element's id. For a segment of a member it is followed by the segment's nodes: "AC[A–B]".
pub(crate) fn label(element: ElementRef<'_>) -> String {
    labelled(element, words::name)
}

/// The same, with each id written by `name`.
pub(crate) fn labelled(element: ElementRef<'_>, name: impl Fn(&str) -> String) -> String {
    if !element.is_segment() {
        return name(element.id());
    }
    let nodes: Vec<String> = element.nodes().map(|node| name(node.id())).collect();
    format!("{}[{}]", name(element.id()), nodes.join("–"))
}

/// The position of the coordinate that a node's direction simply is, if it is one.
pub(super) fn own_code(
    reduction: &Reduction,
    node: Node<'_>,
    direction: Direction,
) -> Option<usize> {
    match reduction.terms(node, direction).collect::<Vec<_>>()[..] {
        [(code, 1.0)] => Some(code),
        _ => None,
    }
}

/// Code numbers as they are printed, counting from 1.
pub(super) fn code_labels(codes: impl IntoIterator<Item = usize>) -> Vec<String> {
    codes.into_iter().map(|code| (code + 1).to_string()).collect()
}

pub(super) struct Member<'m> {
    pub element: ElementRef<'m>,
    pub k: Matrix,
    pub t: Matrix,
    /// TᵀkT.
    pub global: Matrix,
    /// The positions of the coordinates that move it.
    pub codes: Vec<usize>,
    /// Its global directions in terms of those, unless each simply is one.
    pub c: Option<Matrix>,
    /// What it adds to K in the rows and columns of its codes.
    pub share: Matrix,
    /// What its end forces follow from: k, or zero if it is slack, and in second order plus k_G.
    pub tangent: Matrix,
    pub is_slack: bool,
    pub geometric: Option<Geometric>,
    /// What its axial force, or its going slack, adds to Q_f. Usually empty.
    pub fixed_end_change: Vec<f64>,
}

impl<'m> Member<'m> {
    pub fn new(element: ElementRef<'m>, reduction: &Reduction) -> Self {
        let (k, t) = (element.stiffness(), element.transformation());
        let t = mapped(&t, |entry, _| cleaned(entry, 1e-4));
        let global = congruent(&k, &t);
        let directions: Vec<(Node<'m>, Direction)> = (element.nodes().enumerate())
            .flat_map(|(at, node)| element.directions(at).iter().map(move |d| (node, d)))
            .collect();
        let mut codes = Vec::new();
        for (code, _) in directions.iter().flat_map(|(node, d)| reduction.terms(*node, *d)) {
            if !codes.contains(&code) {
                codes.push(code);
            }
        }
        let own = directions.iter().map(|(node, direction)| own_code(reduction, *node, *direction));
        let c = own.ne(codes.iter().copied().map(Some)).then(|| {
            let mut c = Matrix::zeros(directions.len(), codes.len());
            for (row, (node, direction)) in directions.iter().enumerate() {
                for (code, factor) in reduction.terms(*node, *direction) {
                    c[(row, codes.iter().take_while(|other| **other != code).count())] += factor;
                }
            }
            c
        });
        let share = c.as_ref().map_or_else(|| global.clone(), |c| congruent(&global, c));
        Self {
            element,
            tangent: k.clone(),
            k,
            t,
            global,
            codes,
            c,
            share,
            is_slack: false,
            geometric: None,
            fixed_end_change: Vec::new(),
        }
    }

    /// Tᵀq, and then Cᵀ times that: `local` end forces on each of its codes.
    pub fn on_codes(&self, local: &[f64]) -> Vec<f64> {
        self.global_on_codes(transposed_times(&self.t, local))
    }

    /// Cᵀf: `global` end forces on each of its codes.
    pub fn global_on_codes(&self, global: Vec<f64>) -> Vec<f64> {
        match &self.c {
            Some(c) => transposed_times(c, &global),
            None => global,
        }
    }

    fn rows(&self, directions: impl Fn(usize) -> Directions) -> Vec<(usize, Direction)> {
        let ends = 0..self.element.kind().nodes;
        ends.flat_map(|end| directions(end).iter().map(move |direction| (end, direction))).collect()
    }

    /// The end and the local direction of each row of k.
    pub fn local_rows(&self) -> Vec<(usize, Direction)> {
        self.rows(|end| self.element.local_directions(end))
    }

    pub fn local_labels(&self) -> Vec<String> {
        self.local_rows().iter().map(|(end, d)| format!("{d}' {}", end_name(*end))).collect()
    }

    /// The labels of the rows of TᵀkT: code numbers, if its directions have them.
    pub fn global_labels(&self) -> Vec<String> {
        if self.c.is_none() {
            return code_labels(self.codes.iter().copied());
        }
        let rows = self.rows(|end| self.element.directions(end));
        rows.iter().map(|(end, direction)| format!("{direction} {}", end_name(*end))).collect()
    }
}
