//! A document of headings, prose, tables and matrices, and its writers.
//!
//! Users' words are only ever [`Span::Plain`], which every writer escapes, and never part of a
//! formula or a matrix.

pub(crate) mod drawing;
pub(crate) mod formula;
pub(crate) mod grid;
pub(crate) mod html;
pub(crate) mod latex;
pub(crate) mod markdown;
pub(crate) mod plain;
mod tex;

use std::ops::Add;

use crate::words;
use drawing::Drawing;
use grid::Grid;

pub(crate) struct Document {
    pub title: String,
    pub sections: Vec<Section>,
}

impl Document {
    pub fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.sections.iter().flat_map(|section| &section.blocks)
    }

    /// About how many lines it takes to print, with the longest of its responses alone.
    pub fn lines_of_longest_case(&self) -> usize {
        let lines = |response: Option<usize>| -> usize {
            let sections = self.sections.iter().filter(|section| section.response == response);
            sections.flat_map(|section| &section.blocks).map(Block::lines).sum()
        };
        let responses = self.sections.iter().filter_map(|section| section.response);
        lines(None) + responses.map(|at| lines(Some(at))).max().unwrap_or(0)
    }
}

pub(crate) struct Section {
    /// The position among the responses explained of the one that it is about, if only one.
    pub response: Option<usize>,
    pub blocks: Vec<Block>,
}

pub(crate) enum Block {
    /// A step of the solution.
    Step(String),
    /// A heading within a step.
    Topic(String),
    Paragraph(Text),
    /// Short equations, one to a line.
    Lines(Vec<Text>),
    Table(Table),
    /// Formulas and matrices side by side.
    Equation(Vec<Part>),
    /// It only repeats what the words say, so text and Markdown leave it out.
    Figure(Drawing, Text),
}

impl Block {
    /// About how many lines it takes to print.
    fn lines(&self) -> usize {
        let of_part =
            |part: &Part| if let Part::Matrix(grid) = part { grid.cells.len() + 2 } else { 2 };
        match self {
            Self::Step(_) | Self::Topic(_) | Self::Paragraph(_) => 2,
            Self::Lines(lines) => lines.len() + 1,
            Self::Table(table) => table.rows.len() + 2,
            Self::Equation(parts) => parts.iter().map(of_part).max().unwrap_or(0),
            Self::Figure(..) => 15,
        }
    }
}

pub(crate) enum Part {
    Formula(String),
    Matrix(Grid),
}

impl Part {
    pub fn formula(formula: &str) -> Self {
        Self::Formula(formula.to_owned())
    }
}

#[derive(Clone)]
pub(crate) enum Span {
    Plain(String),
    /// In the notation of [`formula`].
    Math(String),
    Number(String),
}

#[derive(Clone, Default)]
pub(crate) struct Text(pub Vec<Span>);

impl Add for Text {
    type Output = Self;
    fn add(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }
}

pub(crate) fn plain(text: impl Into<String>) -> Text {
    Text(vec![Span::Plain(text.into())])
}

pub(crate) fn math(formula: impl Into<String>) -> Text {
    Text(vec![Span::Math(formula.into())])
}

pub(crate) fn number(value: f64) -> Text {
    Text(vec![Span::Number(words::number(value))])
}

/// An id or another of the user's names.
pub(crate) fn name(id: &str) -> Text {
    plain(words::name(id))
}

/// A paragraph of our own, with formulas between dollar signs.
pub(crate) fn prose(text: &'static str) -> Block {
    let parts = text.split('$').enumerate().filter(|(_, part)| !part.is_empty());
    let spans = parts.map(|(at, part)| if at % 2 == 0 { plain(part) } else { math(part) });
    Block::Paragraph(spans.fold(Text::default(), Add::add))
}

#[derive(Clone)]
pub(crate) struct Table {
    pub headings: Vec<Text>,
    pub rows: Vec<Vec<Text>>,
    /// How many columns at the left name the row. They are set to the left, and the rest to the right.
    pub keys: usize,
}

impl Table {
    /// The most columns of values that fit across a page.
    const WIDEST: usize = 7;
    /// The most characters that their headings may have between them.
    const LONGEST: usize = 100;

    pub fn new(keys: &[&str], values: impl IntoIterator<Item = Text>) -> Self {
        let headings = keys.iter().map(|key| plain(*key)).chain(values).collect();
        Self { headings, rows: Vec::new(), keys: keys.len() }
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Text>) {
        self.rows.push(cells.into_iter().collect());
    }

    /// The table as one block, as several if it is wide, and as none if it is empty.
    pub fn blocks(self) -> Vec<Block> {
        let values: Vec<usize> = (self.keys..self.headings.len()).collect();
        let length = |at: &usize| -> usize {
            let spans = self.headings[*at].0.iter();
            spans.map(|(Span::Plain(s) | Span::Math(s) | Span::Number(s))| s.chars().count()).sum()
        };
        let fits = |columns: &[usize]| {
            columns.len() <= Self::WIDEST
                && columns.iter().map(length).sum::<usize>() <= Self::LONGEST
        };
        if self.rows.is_empty() {
            return Vec::new();
        } else if fits(&values) {
            return vec![Block::Table(self)];
        }
        let mut widths = (2..=values.len()).map(|bands| values.len().div_ceil(bands));
        let width = widths.find(|width| values.chunks(*width).all(fits)).unwrap_or(1);
        let band = |columns: &[usize]| {
            let pick = |row: &Vec<Text>| {
                (0..self.keys).chain(columns.iter().copied()).map(|at| row[at].clone()).collect()
            };
            let (headings, rows) = (pick(&self.headings), self.rows.iter().map(pick).collect());
            Block::Table(Self { headings, rows, keys: self.keys })
        };
        values.chunks(width).map(band).collect()
    }
}
