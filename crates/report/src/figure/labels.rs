//! Finds each label a place near its subject that is clear of other labels and, if it can, of lines.

use super::point::{Point, Rectangle};
use super::style::Colour;
pub(super) use crate::document::drawing::Frame;

pub(super) const FONT_SIZE: f64 = 12.0;
/// The side in pixels of a cell of the map of what is drawn.
const CELL: f64 = 2.0;
/// How far beyond the model the map reaches.
const MARGIN: f64 = 420.0;

pub(super) struct Label {
    pub text: String,
    pub colour: Colour,
    pub frame: Frame,
    /// The point that it is about.
    pub anchor: Point,
    /// The unit vector to the side where it had best lie.
    pub side: Point,
    /// How far the anchor may move either way, for a label about a whole line.
    pub slide: Point,
    /// The least distance from the anchor.
    pub gap: f64,
    /// Labels of higher rank choose their places first.
    pub rank: f64,
}

impl Label {
    pub fn new(text: String, colour: Colour, anchor: Point, side: Point) -> Self {
        let (frame, slide) = (Frame::None, Point::ZERO);
        Self { text, colour, frame, anchor, side, slide, gap: 4.0, rank: 1.0 }
    }

    fn size(&self) -> Point {
        let width = text_width(&self.text, FONT_SIZE);
        match self.frame {
            Frame::None => Point::new(width + 2.0, FONT_SIZE + 1.0),
            _ => Point::new((width + 9.0).max(17.0), 17.0),
        }
    }
}

/// A slight overestimate for Helvetica and the faces that share its widths.
pub(super) fn text_width(text: &str, font_size: f64) -> f64 {
    let ems = text.chars().map(|letter| match letter {
        ' ' | '.' | ',' | ':' | 'i' | 'j' | 'l' | 't' | 'f' | '/' => 0.3,
        '⁰'..='⁻' | '¹' | '²' | '³' => 0.45,
        '(' | ')' | '[' | ']' | '-' | 'r' | '·' => 0.36,
        'm' | 'w' | 'M' | 'W' | '%' => 0.9,
        '@' | '…' | '\u{1100}'..='\u{1fff}' | '\u{2300}'.. => 1.05,
        '0'..='9' | 'a'..='z' => 0.57,
        _ => 0.72,
    });
    font_size * ems.sum::<f64>()
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Cell {
    Blank,
    Line,
    Text,
}

/// Where a label went.
pub(super) struct Place {
    pub area: Rectangle,
    /// The point to join it to, if it had to lie too far away to be understood without.
    pub leader: Option<Point>,
}

/// A map of what is drawn.
pub(super) struct Room {
    columns: usize,
    rows: usize,
    cells: Vec<Cell>,
}

impl Room {
    pub fn new(size: Point) -> Self {
        let [columns, rows] = [size.x, size.y].map(|side| ((side + 2.0 * MARGIN) / CELL) as usize);
        Self { columns, rows, cells: vec![Cell::Blank; columns * rows] }
    }

    /// The column and row of the cell that holds a point, or of the nearest cell.
    fn cell(&self, point: Point) -> (usize, usize) {
        let index = |at: f64, count: usize| (((at + MARGIN) / CELL) as usize).min(count - 1);
        (index(point.x, self.columns), index(point.y, self.rows))
    }

    fn spans(&self, area: Rectangle) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let (low, high, columns) = (self.cell(area.low), self.cell(area.high), self.columns);
        (low.1..=high.1).map(move |row| row * columns + low.0..row * columns + high.0 + 1)
    }

    pub fn mark_line(&mut self, from: Point, to: Point) {
        let steps = (((to - from).length() / CELL) as usize).min(self.columns + self.rows) + 1;
        for step in 0..=steps {
            let (column, row) = self.cell(from.toward(to, step as f64 / steps as f64));
            let cell = &mut self.cells[row * self.columns + column];
            if *cell == Cell::Blank {
                *cell = Cell::Line;
            }
        }
    }

    /// Keeps every label out of an area.
    pub fn reserve(&mut self, area: Rectangle) {
        self.spans(area).for_each(|span| self.cells[span].fill(Cell::Text));
    }

    /// The number of cells of an area that lines cross; `None` if any holds text.
    fn crossings(&self, area: Rectangle) -> Option<usize> {
        self.spans(area).try_fold(0, |sum, span| {
            let cells = &self.cells[span];
            (!cells.contains(&Cell::Text))
                .then(|| sum + cells.iter().filter(|cell| **cell == Cell::Line).count())
        })
    }

    /// Takes the best place for a label; `None` if other labels fill every place near enough.
    pub fn place(&mut self, label: &Label) -> Option<Place> {
        const TURNS: [f64; 8] = [0.0, 45.0, -45.0, 180.0, 90.0, -90.0, 135.0, -135.0];
        let slides: &[f64] =
            if label.slide == Point::ZERO { &[0.0] } else { &[0.0, 0.5, -0.5, 1.0, -1.0] };
        let size = label.size();
        let mut best: Option<(f64, Place)> = None;
        for further in [0.0, 6.0, 18.0, 32.0, 50.0] {
            for (turn, slide) in TURNS.iter().flat_map(|t| slides.iter().map(move |s| (*t, *s))) {
                let awkwardness = 0.8 * further + 0.06 * turn.abs() + 4.0 * slide.abs();
                let to_beat = best.as_ref().map_or(f64::INFINITY, |best| best.0);
                if awkwardness >= to_beat {
                    continue;
                }
                let (anchor, side) = (label.anchor + label.slide * slide, label.side.turned(turn));
                // A label to one side touches with its edge, and an oblique one with its corner.
                let half = |part: f64, side: f64| (3.0 * part).clamp(-1.0, 1.0) * side / 2.0;
                let centre = anchor
                    + side * (label.gap + further)
                    + Point::new(half(side.x, size.x), half(side.y, size.y));
                let area = Rectangle::around(centre, size);
                let Some(crossings) = self.crossings(area) else { continue };
                let cost = awkwardness + 2.0 * crossings as f64;
                if cost < to_beat {
                    best = Some((cost, Place { area, leader: (further > 10.0).then_some(anchor) }));
                }
            }
        }
        let place = best?.1;
        self.reserve(place.area);
        Some(place)
    }
}
