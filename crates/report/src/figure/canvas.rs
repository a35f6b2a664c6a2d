//! Writes shapes and labels as SVG, and grows to hold them.
//!
//! Styles are attributes and nothing has an `id`, so that any number of figures can share a page.

use std::fmt::{self, Write};

use askama::filters::{Html, escape};

use super::labels::{FONT_SIZE, Frame, Label, Room, text_width};
use super::marks::Marks;
use super::point::{Point, Rectangle};
use super::style::{Colour, Pen};
use crate::document::drawing::Drawing;
use crate::words;

/// XML parsers refuse attributes of many megabytes.
const STROKES_IN_A_PATH: usize = 2000;
/// A figure wider than this is unreadable in half the width of the report page.
const BROAD: f64 = 820.0;
/// A figure no wider than this is still readable in half the width of paper.
const NARROW: f64 = 590.0;
/// Headings and notes are as wide as their figure, or else this.
const NARROWEST_TEXT: f64 = 470.0;
const PADDING: f64 = 14.0;
const LINE_HEIGHT: f64 = 17.0;

pub(super) struct Canvas {
    body: String,
    /// The pen of the path being written, and the number of its strokes.
    open: Option<(Pen, usize)>,
    bounds: Rectangle,
    room: Room,
    labels: Vec<Label>,
    /// Lines of text below the figure, each with the colour that it explains, if any.
    notes: Vec<(Option<Colour>, String)>,
    /// Present if they are wanted as well as the SVG.
    marks: Option<Marks>,
    /// Whether the labels of loads and results are left off.
    pub omits_values: bool,
}

/// Points as the data of a path.
struct Path<'p>(&'p [Point]);

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A point that repeats adds nothing, but the last is kept, since a path of one point is not drawn.
        let mut last = None;
        for (at, point) in self.0.iter().enumerate() {
            let [x, y] = [point.x, point.y].map(tenths);
            if last.replace([x, y]) != Some([x, y]) || at + 1 == self.0.len() {
                write!(f, "{}{x:.1} {y:.1}", if at == 0 { 'M' } else { 'L' })?;
            }
        }
        Ok(())
    }
}

/// To the nearest tenth, with no sign on a zero, so that round-off does not change the file.
fn tenths(coordinate: f64) -> f64 {
    (10.0 * coordinate).round() / 10.0 + 0.0
}

/// The lines of some text, broken at its spaces to fit a `width`.
fn wrapped(text: &str, width: f64, font_size: f64) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if text_width(line, font_size) + text_width(word, font_size) < width => {
                line.extend([" ", word]);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

fn escaped(text: &str) -> impl fmt::Display {
    let Ok(escaped) = escape(text, Html);
    escaped
}

impl Canvas {
    pub fn new(size: Point) -> Self {
        Self {
            body: String::new(),
            open: None,
            bounds: Rectangle { low: Point::ZERO, high: size },
            room: Room::new(size),
            labels: Vec::new(),
            notes: Vec::new(),
            marks: None,
            omits_values: false,
        }
    }

    /// Keeps what is drawn from now on, for [`into_drawing`](Self::into_drawing).
    pub fn keep_marks(&mut self) {
        self.marks = Some(Marks::default());
    }

    /// The figure for a document, whose own words stand in for the notes.
    pub fn into_drawing(mut self, heading: &str) -> Drawing {
        self.notes.clear();
        self.place_labels();
        let Point { x: width, y: height } = self.bounds.size();
        let marks = self.marks.take().unwrap_or_default().within(self.bounds);
        Drawing { svg: self.finish(heading), size: [width, height], marks }
    }

    fn write(&mut self, markup: fmt::Arguments<'_>) {
        if self.open.take().is_some() {
            self.body.push_str("\"/>\n");
        }
        // Writing to a string cannot fail.
        let _ = self.body.write_fmt(markup);
    }

    fn cover(&mut self, points: &[Point]) {
        points.iter().for_each(|point| self.bounds.include(*point));
    }

    /// A line that labels keep off.
    pub fn stroke(&mut self, points: &[Point], pen: Pen) {
        points.windows(2).for_each(|ends| self.room.mark_line(ends[0], ends[1]));
        self.trace(points, pen);
    }

    /// A line that labels may cover.
    pub fn trace(&mut self, points: &[Point], pen: Pen) {
        self.cover(points);
        self.marks.iter_mut().for_each(|marks| marks.line(points, pen));
        let strokes = match self.open {
            Some((open, strokes)) if open == pen && strokes < STROKES_IN_A_PATH => strokes,
            _ => {
                self.write(format_args!("<path {pen} d=\""));
                0
            }
        };
        let _ = write!(self.body, "{}", Path(points));
        self.open = Some((pen, strokes + 1));
    }

    /// A translucent area.
    pub fn tint(&mut self, points: &[Point], colour: Colour, opacity: f64) {
        self.cover(points);
        let path = Path(points);
        self.write(format_args!(
            "<path fill=\"{colour}\" fill-opacity=\"{opacity:.2}\" d=\"{path}Z\"/>\n"
        ));
    }

    /// A filled and outlined polygon.
    pub fn polygon(&mut self, points: &[Point], fill: Colour, pen: Pen) {
        self.cover(points);
        self.marks.iter_mut().for_each(|marks| marks.polygon(points, fill, pen));
        for (from, to) in points.iter().zip(points.iter().cycle().skip(1)) {
            self.room.mark_line(*from, *to);
        }
        self.write(format_args!("<path fill=\"{fill}\" {pen} d=\"{}Z\"/>\n", Path(points)));
    }

    pub fn circle(&mut self, centre: Point, radius: f64, fill: Colour, pen: Pen) {
        let area = Rectangle::around(centre, Point::new(radius, radius) * 2.0);
        self.cover(&[area.low, area.high]);
        self.reserve(centre, radius);
        self.marks.iter_mut().for_each(|marks| marks.circle(centre, radius, fill, pen));
        let [x, y] = [centre.x, centre.y].map(tenths);
        self.write(format_args!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\" fill=\"{fill}\" {pen}/>\n"
        ));
    }

    /// Keeps every label out of a square.
    pub fn reserve(&mut self, centre: Point, side: f64) {
        self.room.reserve(Rectangle::around(centre, Point::new(side, side)));
    }

    /// Asks for the label of a value, which is placed once everything else is drawn.
    pub fn label(&mut self, label: Label) {
        if !self.omits_values {
            self.legend(label);
        }
    }

    /// The same for an id, an axis or a dimension.
    pub fn legend(&mut self, label: Label) {
        self.labels.push(label);
    }

    /// Adds a line below the figure, after a sample of the colour it explains.
    pub fn note(&mut self, colour: Option<Colour>, text: impl Into<String>) {
        let note = (colour, text.into());
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// The area drawn on so far.
    pub fn bounds(&self) -> Rectangle {
        self.bounds
    }

    fn text(&mut self, Point { x, y }: Point, attributes: &str, text: &str) {
        let text = escaped(text);
        self.write(format_args!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{text}</text>\n"));
    }

    fn place_labels(&mut self) {
        let mut labels = std::mem::take(&mut self.labels);
        labels.sort_by(|a, b| b.rank.total_cmp(&a.rank));
        let places: Vec<_> = labels.iter().map(|label| self.room.place(label)).collect();
        let placed = || labels.iter().zip(&places).filter_map(|(l, p)| Some((l, p.as_ref()?)));
        for (label, place) in placed() {
            if let Some(anchor) = place.leader {
                self.trace(&[anchor, place.area.nearest(anchor)], label.colour.pen(0.5));
            }
        }
        for (label, place) in placed() {
            let (Rectangle { low, high }, size) = (place.area, place.area.size());
            self.cover(&[low, high]);
            self.marks.iter_mut().for_each(|marks| marks.label(label, place.area));
            let (radius, outline) = match label.frame {
                Frame::None => (2.0, "fill-opacity=\"0.85\"".to_owned()),
                Frame::Round => (size.y / 2.0, label.colour.pen(0.8).to_string()),
                Frame::Square => (0.0, label.colour.pen(0.8).to_string()),
            };
            self.write(format_args!(
                "<rect class=\"label\" x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" \
                 rx=\"{radius}\" fill=\"#fff\" {outline}/>\n",
                low.x, low.y, size.x, size.y
            ));
            let baseline = low.toward(high, 0.5) + Point::DOWN * (0.35 * FONT_SIZE);
            let style = format!("text-anchor=\"middle\" fill=\"{}\"", label.colour);
            self.text(baseline, &style, &label.text);
        }
        let missing = labels.len() - placed().count();
        if missing > 0 {
            self.note(
                None,
                format!("{} left out for lack of room", words::count(missing, "label")),
            );
        }
    }

    /// The whole figure, under a `heading` and above its notes.
    pub fn finish(mut self, heading: &str) -> String {
        self.place_labels();
        let Rectangle { low, high } = self.bounds;
        let start = Point::new(low.x, low.y - 16.0);
        let style = format!("font-size=\"14\" font-weight=\"bold\" fill=\"{}\"", Colour::INK);
        let room = (high.x - low.x).max(NARROWEST_TEXT);
        for (above, line) in (0..).zip(wrapped(heading, room, 15.0).iter().rev()) {
            let start = start + Point::UP * (LINE_HEIGHT * f64::from(above));
            self.text(start, &style, line);
            self.cover(&[start + Point::new(text_width(line, 15.0), -12.0)]);
        }
        let mut line = Point::new(low.x, high.y + 8.0);
        self.notes.sort_by_key(|note| note.0.is_none());
        for (colour, note) in std::mem::take(&mut self.notes) {
            line.y += LINE_HEIGHT;
            let mut start = line;
            if let Some(colour) = colour {
                let sample = [Point::new(2.0, -4.0), Point::new(18.0, -4.0)].map(|end| line + end);
                self.trace(&sample, colour.pen(4.0));
                start.x += 26.0;
            }
            for words in wrapped(&note, room, FONT_SIZE) {
                self.text(start, &format!("fill=\"{}\"", Colour::NOTE), &words);
                self.cover(&[start + Point::new(text_width(&words, FONT_SIZE), 3.0)]);
                (line.y, start.y) = (start.y, start.y + LINE_HEIGHT);
            }
        }
        self.write(format_args!("</svg>\n"));
        let padding = Point::new(PADDING, PADDING);
        let Point { x, y } = self.bounds.low - padding;
        let Point { x: width, y: height } = self.bounds.size() + padding * 2.0;
        let class = match width {
            ..NARROW => " class=\"narrow\"",
            NARROW..=BROAD => "",
            _ => " class=\"broad\"",
        };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\"{class} role=\"img\" width=\"{width:.0}\" \
             height=\"{height:.0}\" viewBox=\"{x:.0} {y:.0} {width:.0} {height:.0}\" fill=\"none\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\" font-size=\"{FONT_SIZE}\" \
             font-family=\"Helvetica, Arial, sans-serif\">\n<title>{}</title>\n\
             <rect x=\"{x:.0}\" y=\"{y:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" \
             fill=\"#fff\"/>\n{}",
            escaped(heading),
            self.body
        )
    }
}
