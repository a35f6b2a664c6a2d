//! The geometric stiffness of the members and of the structure, for second order and for buckling.

use gusset_core::{
    Diagnostic, Dimension, Direction, Directions, ElementRef, Matrix, Model, Quantity, Response,
    Tie,
};

use super::member::{Member, code_labels, congruent, mapped, total};
use super::stiffness::title;
use super::system::System;
use super::{Case, Working};
use crate::document::grid::Grid;
use crate::document::{Block, Part, math, plain, prose};
use crate::scales::{Scales, cleaned, largest};
use crate::words;

/// Entries that agree to this fraction of the largest are the same.
const SAME: f64 = 1e-9;

/// One member's geometric stiffness under the axial force that it has in one response.
pub(super) struct Geometric {
    /// N at mid-length.
    pub axial: f64,
    /// k_G, over the rows of k.
    pub local: Matrix,
    /// g: the part that has no rows in k, such as that of a rigid arm, over the columns of T.
    pub beyond: Option<Matrix>,
    /// Tᵀ·k_G·T + g.
    pub global: Matrix,
    /// What it adds to K_G in the rows and columns of its codes.
    pub share: Matrix,
}

/// The entrywise sum, with exact zeros where terms cancel.
pub(super) fn sum(a: &Matrix, b: &Matrix) -> Matrix {
    mapped(a, |entry, at| total([entry, b[at]].into_iter()))
}

fn largest_entry(matrix: &Matrix) -> f64 {
    largest((0..matrix.rows()).flat_map(|row| matrix.row(row).iter().copied()))
}

impl Geometric {
    pub fn new(member: &Member<'_>, response: Response<'_>) -> Result<Self, Diagnostic> {
        let (element, scales) = (member.element, Scales::of(&[response]));
        let matrix = response.geometric_stiffness(element, Some(1))?;
        let result = response.element(element);
        let middle = result.diagram(Quantity::N.name).map(|it| it.at(it.length() / 2.0));
        let axial = result.value(Quantity::AXIAL.name).or(middle).unwrap_or(0.0);
        // An axial force that is round-off leaves entries of the order of N/L, N and N·L.
        let noise = scales.scale(Dimension::FORCE) / response.solution().model().size().max(1.0);
        let without_noise = |matrix: &Matrix| {
            let scale = noise.max(largest_entry(matrix));
            mapped(matrix, |entry, _| cleaned(entry, scale))
        };
        let local = without_noise(matrix.local());
        let beyond = matrix.global().map(without_noise).filter(|it| largest_entry(it) > 0.0);
        let turned = congruent(&local, &member.t);
        let global = beyond.as_ref().map_or_else(|| turned.clone(), |it| sum(&turned, it));
        let share = member.c.as_ref().map_or_else(|| global.clone(), |c| congruent(&global, c));
        Ok(Self { axial: scales.clean(axial, Dimension::FORCE), local, beyond, global, share })
    }

    /// N/(30L), if that times the textbook's matrix is its k_G for bending about z.
    fn textbook_factor(&self, member: &Member<'_>) -> Option<f64> {
        let (length, all) = (member.element.body().length()?, member.local_rows());
        let wanted =
            [(0, Direction::Uy), (0, Direction::Rz), (1, Direction::Uy), (1, Direction::Rz)];
        let rows = wanted.iter().map(|row| all.iter().position(|other| other == row));
        let rows: Vec<usize> = rows.collect::<Option<_>>()?;
        let (factor, l) = (self.axial / (30.0 * length), length);
        let textbook = [
            [36.0, 3.0 * l, -36.0, 3.0 * l],
            [3.0 * l, 4.0 * l * l, -3.0 * l, -l * l],
            [-36.0, -3.0 * l, 36.0, -3.0 * l],
            [3.0 * l, -l * l, -3.0 * l, 4.0 * l * l],
        ];
        let agrees = |a: usize, b: usize| {
            let expected = factor * textbook[a][b];
            (self.local[(rows[a], rows[b])] - expected).abs() <= SAME * expected.abs()
        };
        (factor != 0.0 && (0..4).all(|a| (0..4).all(|b| agrees(a, b)))).then_some(factor)
    }
}

fn bends(element: ElementRef<'_>) -> bool {
    !(element.local_directions(0) & Directions::BENDING).is_empty()
}

/// Refuses a model whose geometric stiffness is not the sum of its members' textbook matrices.
pub(super) fn check(model: &Model, divisions: Option<usize>) -> Result<(), Diagnostic> {
    if divisions != Some(1) && model.elements().any(bends) {
        let message = "a hand calculation makes each member one cubic element, but these results \
                       are those of finer members, so its steps would not give them";
        return Err(super::cannot_explain(message).with_hint("add --divisions 1"));
    }
    if model.constraints().iter().any(|constraint| constraint.tie == Tie::Rigid) {
        let message = "the arms of a `rigid` constraint have a geometric stiffness that the worked \
                       solution cannot show";
        return Err(super::cannot_explain(message)
            .with_hint("--first-order explains the linear solution, without --buckling"));
    }
    Ok(())
}

fn textbook_matrix() -> Vec<Block> {
    let rows = [
        ["36", "3L", "-36", "3L"],
        ["3L", "4L²", "-3L", "-L²"],
        ["-36", "-3L", "36", "-3L"],
        ["3L", "-L²", "-3L", "4L²"],
    ];
    let cells = rows.iter().map(|row| row.map(str::to_owned).to_vec()).collect();
    let labels = ["uy' i", "rz' i", "uy' j", "rz' j"].map(str::to_owned);
    let grid = Grid { cells, ..Grid::default() }.labelled(&labels, &labels);
    vec![
        prose("A cubic member with a constant axial force has the textbook's matrix:"),
        Block::Equation(vec![Part::formula("k_G = N/(30L)"), Part::Matrix(grid)]),
    ]
}

impl<'s> Working<'s> {
    /// Each member's axial force and k_G.
    pub fn geometric_matrices(&self, case: &Case<'s>) -> Vec<Block> {
        let all = || self.shown().filter_map(|member| Some((member, member.geometric.as_ref()?)));
        let mut blocks = vec![prose(
            "An axial force $N$, positive in tension, adds the geometric stiffness $k_G$ to a \
             member's $k$. It is the second derivative of the energy $∫N(v′)²/2 dx$, so a bar has \
             $N/L$ across its line.",
        )];
        if all().any(|(member, geometric)| geometric.textbook_factor(member).is_some()) {
            blocks.extend(textbook_matrix());
            if !self.model.space().is_plane() {
                blocks.push(prose("In uz' and ry' it is the same, with the sign of $3L$ changed."));
            }
        }
        for (member, geometric) in all() {
            blocks.push(Block::Topic(case.about(&title(member.element))));
            let mut line =
                math("N =") + plain(" ") + self.amount(geometric.axial, Dimension::FORCE);
            if largest_entry(&geometric.global) == 0.0 {
                blocks.push(Block::Paragraph(line + plain(", and it has no geometric stiffness.")));
                continue;
            }
            match geometric.textbook_factor(member) {
                Some(factor) => {
                    line = line + plain(", so ");
                    line = line + math(format!("N/(30L) = {}", words::number(factor))) + plain(".");
                }
                None if bends(member.element) => {
                    line = line
                        + plain(
                            " at mid-length. The matrix is the member's own: it takes in any \
                             change of force or section along it, shear deformation, and the \
                             turning of a released or sprung end.",
                        );
                }
                None => line = line + plain("."),
            }
            blocks.push(Block::Paragraph(line));
            let (local, global) = (member.local_labels(), member.global_labels());
            if largest_entry(&geometric.local) > 0.0 {
                blocks.extend(Grid::new(&geometric.local).labelled(&local, &local).named("k_G"));
            }
            let mut name = "Tᵀk_G T";
            if let Some(beyond) = &geometric.beyond {
                blocks.push(prose(
                    "$g$ is the part that has no rows in $k$, in global axes: that of a rigid arm, \
                     or that across the line of an element which only stretches.",
                ));
                blocks.extend(Grid::new(beyond).labelled(&global, &global).named("g"));
                name = "Tᵀk_G T + g";
            }
            blocks.extend(Grid::new(&geometric.global).labelled(&global, &global).named(name));
            if member.c.is_some() && !member.codes.is_empty() {
                let codes = code_labels(member.codes.clone());
                let share = Grid::new(&geometric.share).labelled(&codes, &codes);
                blocks.extend(share.named(&format!("Cᵀ({name})C")));
            }
        }
        blocks
    }

    /// For second order: K_G, and its sum with K.
    pub fn tangent_matrix(&self, system: &System<'_>, geometric: &Matrix) -> Vec<Block> {
        let (free, count) = (self.reduction.free().end, self.reduction.restrained().end);
        let codes = code_labels(0..count);
        let named = |matrix: &Matrix, name: &str| {
            let grid = Grid::part(matrix, 0..count, 0..count).labelled(&codes, &codes);
            Grid { rules: [free; 2], ..grid }.named(name)
        };
        let mut blocks = vec![
            Block::Step("5a. The geometric stiffness of the structure".into()),
            prose("$K_G$ is assembled from the members' matrices of step 3a, as $K$ is."),
        ];
        blocks.extend(named(geometric, "K_G"));
        blocks.extend(named(&system.tangent, "K + K_G"));
        blocks
            .push(prose("From here on, $K₁₁$, $K₁₂$, $K₂₁$ and $K₂₂$ are the parts of $K + K_G$."));
        blocks
    }
}
