//! Room for springs, whose nodes may coincide and which may lie on other elements.

use gusset_core::{Body, Directions, ElementRef, vector};

use super::point::Point;
use super::scene::Scene;
use super::style::Pen;
use super::symbols::zigzag;

/// The distance between springs that would otherwise lie on one another.
const LANE: f64 = 44.0;
/// Nodes nearer than this on the page leave no room for a coil.
const TOUCHING: f64 = 8.0;
/// How far apart coincident nodes are drawn, and how far if the whole model is one point.
const APART: [f64; 2] = [70.0, 150.0];
/// The length of the coil between coincident nodes that cannot be drawn apart.
const LOOP: f64 = 48.0;

impl Scene<'_> {
    /// The direction on the page in which a spring stretches; `None` if it turns.
    fn stretch(&self, spring: ElementRef<'_>) -> Option<Point> {
        let directions = spring.directions(0) & Directions::TRANSLATIONS;
        let along = match spring.nodes().collect::<Vec<_>>()[..] {
            [i, j] if directions.len() > 1 => vector::sub(j.position(), i.position()),
            _ => vector::unit(directions.iter().next()?.axis()),
        };
        Some(self.view.direction(along))
    }

    /// The nodes and the direction of a spring that stretches but has no length on the page.
    fn collapsed(&self, element: ElementRef<'_>) -> Option<([usize; 2], Point)> {
        let [i, j] = element.nodes().collect::<Vec<_>>()[..] else { return None };
        let is_short = (self.at(j) - self.at(i)).length() < TOUCHING;
        let along = self.stretch(element).filter(|_| is_short && element.body() == Body::Spring)?;
        Some(([i.index(), j.index()], along))
    }

    /// Draws the nodes of such springs apart, where nothing else holds them in place.
    pub fn part_nodes(&mut self) {
        let (model, count) = (self.model, self.model.nodes().len());
        let (mut is_placed, mut ways) = (vec![false; count], vec![None; count]);
        let mut waiting = Vec::new();
        for element in self.elements() {
            let spring = self.collapsed(element);
            let along = spring.map(|spring| spring.1);
            for node in element.nodes().map(|node| node.index()) {
                is_placed[node] |= along.is_none_or(|way| *ways[node].get_or_insert(way) != way);
            }
            waiting.extend(spring);
        }
        let step = APART[usize::from(self.view.size.length() < TOUCHING)];
        while !waiting.is_empty() {
            let next = waiting.iter().position(|(ends, _)| ends.iter().any(|end| is_placed[*end]));
            let ([i, j], along) = waiting.remove(next.unwrap_or(0));
            let (from, to, mut side) = if is_placed[j] { (j, i, -along) } else { (i, j, along) };
            is_placed[from] = true;
            if std::mem::replace(&mut is_placed[to], true) {
                continue;
            }
            let (from, to) = (model.node_at(from), model.node_at(to));
            if to.support().is_some() && side.y < -0.9 {
                // The ground belongs underneath.
                side = -side;
            }
            let is_clear = |place: &Point| {
                self.nodes()
                    .into_iter()
                    .all(|node| (self.at(node) - *place).length() > 3.0 * TOUCHING)
            };
            let mut places = (1..=count).map(|steps| self.at(from) + side * (step * steps as f64));
            if let Some(place) = places.find(is_clear) {
                self.shifts.insert(to.index(), place - self.at(to));
            }
        }
    }

    /// Moves aside each spring that would lie on another element.
    pub fn find_lanes(&mut self) {
        let is_spring = |element: &ElementRef<'_>| element.body() == Body::Spring;
        let (springs, others): (Vec<_>, Vec<_>) = self.elements().into_iter().partition(is_spring);
        let mut taken: Vec<(Vec<Point>, u32)> =
            others.iter().map(|element| (self.corners(*element), 0)).collect();
        for spring in springs {
            let ends = self.corners(spring);
            let [from, to] = ends[..] else { continue };
            let (length, along) = ((to - from).length(), (to - from).unit_or(Point::RIGHT));
            let overlaps = |other: &[Point]| {
                let reach = other.iter().map(|end| (*end - from).dot(along));
                other.iter().all(|end| (*end - from).dot(along.left()).abs() < 1.0)
                    && reach.clone().any(|reach| reach > 1.0)
                    && reach.clone().any(|reach| reach < length - 1.0)
            };
            let is_free = |lane: &u32| !taken.iter().any(|(o, l)| l == lane && overlaps(o));
            let lane = (0..).find(is_free).unwrap_or(0);
            if lane > 0 {
                let side = if along.left().y < 0.0 { -along.left() } else { along.left() };
                self.lanes.insert(spring.index(), side * (LANE * f64::from(lane)));
            }
            taken.push((ends, lane));
        }
    }

    /// The side of its nodes on which a spring without length has its coil.
    fn loop_side(&self, spring: ElementRef<'_>) -> Option<Point> {
        let (node, along) = (spring.nodes().next()?.index(), self.stretch(spring)?);
        Some(self.clearest(node, [along, -along]))
    }

    /// From the middle of an element's nodes to the middle of what is drawn of it.
    pub fn aside(&self, element: ElementRef<'_>) -> Point {
        let coil = self.collapsed(element).and_then(|_| self.loop_side(element));
        let lane = self.lanes.get(&element.index()).copied().unwrap_or_default();
        coil.map_or(lane, |side| side * (0.6 * LOOP) + side.left() * 14.0)
    }

    /// Draws a spring whose nodes lie at `from` and `to`.
    pub fn spring(&mut self, spring: ElementRef<'_>, from: Point, to: Point, pen: Pen) {
        let pen = Pen { width: pen.width.min(1.6), ..pen };
        if (to - from).length() >= TOUCHING {
            let aside = self.lanes.get(&spring.index()).copied().unwrap_or_default();
            let line = [vec![from], zigzag(from + aside, to + aside), vec![to]].concat();
            self.canvas.stroke(&line, pen);
        } else if let Some(side) = self.loop_side(spring) {
            let (reach, aside) = (side * (LOOP * self.symbol), side.left() * (14.0 * self.symbol));
            let coil = zigzag(from + aside, from + aside + reach);
            self.canvas.stroke(&[vec![from], coil, vec![to + reach, to]].concat(), pen);
        } else {
            self.canvas.spiral(from, Point::UP, 13.0 * self.symbol, pen);
        }
    }
}
