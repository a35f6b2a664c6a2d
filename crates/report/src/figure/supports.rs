//! The symbols of supports: walls, pins, rollers, guides, links and springs.

use gusset_core::vector;
use gusset_core::{Body, Direction, Directions, ElementRef, Space, Support};

use super::labels::Label;
use super::point::Point;
use super::scene::Scene;
use super::style::{Colour, Pen};
use super::symbols::zigzag;

/// Draws every support, and the stiffness of its springs if `with_values`.
pub(super) fn draw(scene: &mut Scene<'_>, colour: Colour, with_values: bool) {
    for element in scene.elements() {
        bed(scene, element, colour);
    }
    for support in scene.supports() {
        let at = scene.at(scene.model.node_at(support.node));
        let (size, pen) = (scene.symbol, colour.pen(1.3 * scene.symbol.max(0.6)));
        let mut symbol = Symbol { scene, support, at, size, pen };
        symbol.restraints();
        symbol.springs(with_values);
    }
}

/// A row of small springs beside a member that rests on an elastic foundation.
fn bed(scene: &mut Scene<'_>, element: ElementRef<'_>, colour: Colour) {
    const SPACING: f64 = 22.0;
    const DEPTH: f64 = 14.0;
    let (true, Body::Line(line)) = (element.is_grounded(), element.body()) else { return };
    let [from, to] = [0.0, line.length].map(|x| scene.on_member(element, x));
    let across = (to - from).unit_or(Point::RIGHT).left();
    let below = (if across.y < 0.0 { -across } else { across }) * (DEPTH * scene.symbol);
    let (count, pen) = (((to - from).length() / SPACING).max(1.0) as u32, colour.pen(0.7));
    for part in (0..count).map(|step| (f64::from(step) + 0.5) / f64::from(count)) {
        let top = from.toward(to, part);
        scene.canvas.stroke(&zigzag(top, top + below), pen);
    }
    scene.canvas.stroke(&[from + below, to + below], colour.pen(1.2));
    scene.canvas.note(None, "A row of springs is an elastic foundation");
}

struct Symbol<'a, 'm> {
    scene: &'a mut Scene<'m>,
    support: &'a Support,
    at: Point,
    size: f64,
    pen: Pen,
}

impl Symbol<'_, '_> {
    /// One of the support's axes on the page, pointing down or else to the left.
    fn axis(&self, direction: Direction) -> Point {
        let along = vector::split(self.support.along(Direction::ALL[direction.axis()])).0;
        let axis = self.scene.view.direction(along);
        if axis.y - 0.01 * axis.x < 0.0 { -axis } else { axis }
    }

    /// The side for the ground: the first choice unless an element is in the way.
    fn side(&mut self, choices: &[Point], tolerance: f64) -> Point {
        let node = self.support.node;
        let side = match self.scene.crowding(node, choices[0]) < tolerance {
            true => choices[0],
            false => self.scene.clearest(node, choices.iter().copied()),
        };
        self.scene.occupy(node, side);
        side
    }

    fn restraints(&mut self) {
        let (model, node) = (self.scene.model, self.scene.model.node_at(self.support.node));
        let translations = self.support.fixed & model.space().translations();
        let turns = node.directions() & Directions::ROTATIONS;
        let held_turns = self.support.fixed & turns;
        let is_clamped = !turns.is_empty() && held_turns == turns;
        // Textbooks end a chain of springs or bars at a wall.
        let is_chain = model.space() == Space::Line && node.directions() == Direction::Ux.into();
        // In plan, the ground is behind the page.
        if self.scene.is_normal(vector::unit(model.up())) && !self.support.fixed.is_empty() {
            self.scene.canvas.circle(self.at, 7.0 * self.size, Colour::SHADE, self.pen);
            return self.scene.canvas.note(None, "A grey disc is a support");
        }
        let down = self.axis(Direction::ALL[model.up()]);
        let around = [down, -down.left(), down.left(), -down];
        // In space, a member that only seems to be in the way is no reason to turn the ground.
        let is_flat = self.scene.is_flat;
        let tolerance = |in_plane: f64| if is_flat { in_plane } else { 0.98 };
        let only = translations.iter().next().filter(|_| translations.len() == 1);
        let is_roller = |only: &Direction| model.space().is_plane() || only.axis() == model.up();

        if translations == model.space().translations() || (is_chain && only == Some(Direction::Ux))
        {
            if is_clamped || is_chain {
                let side = self.side(&around, tolerance(-0.75));
                let wall = Pen { width: 1.6 * self.pen.width, ..self.pen };
                return self.scene.canvas.ground(self.at, side, 18.0 * self.size, wall);
            }
            let side = self.side(&around, tolerance(0.5));
            self.triangle(side, 17.0);
            self.ground(side, 17.0, 16.0);
        } else if let Some(axis) = only.filter(is_roller).map(|only| self.axis(only)) {
            let side = self.side(&[axis, -axis], 0.75);
            if is_clamped {
                let plate = [1.0, -1.0].map(|end| self.at + side.left() * (end * 13.0 * self.size));
                self.scene.canvas.stroke(&plate, Pen { width: 2.0 * self.pen.width, ..self.pen });
                return self.rollers(side, 1.5);
            }
            self.triangle(side, 13.0);
            self.rollers(side, 13.0);
        } else {
            translations.iter().for_each(|direction| self.link(self.axis(direction)));
        }
        if !held_turns.is_empty() {
            let corner = Point::new(6.0, 6.0) * self.size;
            let square = [corner, corner.left(), -corner, -corner.left()].map(|c| self.at + c);
            self.scene.canvas.polygon(&square, Colour::SHADE, self.pen);
            self.scene.canvas.note(None, "A square marks a node held against turning");
        }
    }

    fn ground(&mut self, side: Point, depth: f64, half_width: f64) {
        let centre = self.at + side * (depth * self.size);
        self.scene.canvas.ground(centre, side, half_width * self.size, self.pen);
    }

    fn triangle(&mut self, side: Point, height: f64) {
        let (base, half) =
            (self.at + side * (height * self.size), side.left() * (10.0 * self.size));
        self.scene.canvas.polygon(&[self.at, base + half, base - half], Colour::SHADE, self.pen);
    }

    fn rollers(&mut self, side: Point, depth: f64) {
        for offset in [-5.5, 5.5] {
            let centre = self.at + (side * (depth + 3.2) + side.left() * offset) * self.size;
            self.scene.canvas.circle(centre, 2.8 * self.size, Colour::PAPER, self.pen);
        }
        self.ground(side, depth + 6.4, 16.0);
    }

    /// A short pin-ended bar to the ground, which holds one direction in space.
    fn link(&mut self, axis: Point) {
        let side = self.side(&[axis, -axis], 0.9);
        let foot = self.at + side * (22.0 * self.size);
        self.scene.canvas.stroke(&[self.at, foot], self.pen);
        self.ground(side, 25.0, 8.0);
        self.scene.canvas.circle(foot, 2.6 * self.size, Colour::PAPER, self.pen);
    }

    fn springs(&mut self, with_values: bool) {
        for direction in self.support.sprung().iter() {
            let (side, reach) = if direction.is_rotation() {
                let side = self.scene.open_side(self.support.node);
                self.scene.occupy(self.support.node, side);
                let end = self.scene.canvas.spiral(self.at, side, 13.0 * self.size, self.pen);
                self.scene.canvas.stroke(&[end, self.at + side * (24.0 * self.size)], self.pen);
                self.ground(side, 24.0, 7.0);
                (side, 24.0)
            } else {
                let axis = self.axis(direction);
                let side = self.side(&[axis, -axis], 0.75);
                let coil = zigzag(self.at, self.at + side * (44.0 * self.size));
                self.scene.canvas.stroke(&coil, self.pen);
                self.ground(side, 44.0, 11.0);
                (side, 44.0)
            };
            if with_values && !self.scene.is_dense {
                let stiffness = self.support.springs[direction.index()];
                let text = self.scene.amount(stiffness, direction.stiffness_dimension());
                let anchor = self.at + side * (reach + 5.0);
                self.scene.canvas.label(Label::new(text, Colour::NOTE, anchor, side));
            }
        }
    }
}
