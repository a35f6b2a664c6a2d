//! The arrow of one force, couple or motion.

use gusset_core::Direction;
use gusset_core::vector::Vec3;

use super::labels::Label;
use super::point::Point;
use super::scene::Scene;
use super::style::Pen;
use super::symbols::Arc;

/// The length of the arrow of a force.
pub(super) const ARROW: f64 = 52.0;

/// One component of a force, a couple or a motion.
pub(super) struct Arrow {
    pub direction: Direction,
    /// The global vector along or about which a positive value acts.
    pub axis: Vec3,
    pub value: f64,
    /// Its label; empty for none.
    pub text: String,
    pub pen: Pen,
}

impl Arrow {
    pub fn along(&self, scene: &Scene<'_>) -> Point {
        scene.view.direction(self.axis) * self.value.signum()
    }

    pub fn is_arc(&self, scene: &Scene<'_>) -> bool {
        self.direction.is_rotation() && scene.is_normal(self.axis)
    }

    /// Draws it pushing on a node, or pulling if that side is clearer.
    pub fn at_node(self, scene: &mut Scene<'_>, node: usize) {
        if self.value == 0.0 || !scene.shows(node) {
            return;
        }
        let along = self.along(scene);
        let side = match self.is_arc(scene) {
            true => scene.open_side(node),
            false if scene.crowding(node, -along) < 0.85 => -along,
            false => scene.clearest(node, [-along, along]),
        };
        let mut at = scene.at(scene.model.node_at(node));
        if !self.is_arc(scene) && scene.crowding(node, side) > 0.98 {
            // Both sides are taken, so it runs beside whatever lies there.
            at = at + side.left() * (12.0 * scene.symbol) + side * (8.0 * scene.symbol);
        }
        if !scene.is_dense {
            scene.occupy(node, side);
        }
        let is_supported = scene.model.node_at(node).support().is_some();
        self.draw(scene, at, side, ARROW, if is_supported { Arc::WIDE } else { Arc::USUAL });
    }

    pub fn draw(self, scene: &mut Scene<'_>, at: Point, side: Point, length: f64, arc: Arc) {
        let pen = Pen { width: self.pen.width * scene.symbol, ..self.pen };
        let mut far = at + side * ((5.0 + length) * scene.symbol);
        let near = at + side * (5.0 * scene.symbol);
        let (tail, tip) = if side.dot(self.along(scene)) > 0.0 { (near, far) } else { (far, near) };
        if self.is_arc(scene) {
            scene.canvas.arc_arrow(
                at,
                side,
                self.value * scene.view.toward_reader(self.axis),
                arc,
                pen,
            );
            far = at + side * arc.radius;
        } else if self.direction.is_rotation() {
            scene.canvas.double_arrow(tail, tip, pen);
        } else {
            scene.canvas.arrow(tail, tip, pen);
        }
        if !self.direction.is_rotation() {
            scene.explain_slant(self.axis);
        }
        if !scene.is_dense && !self.text.is_empty() {
            scene.canvas.label(Label { rank: 2.0, ..Label::new(self.text, pen.colour, far, side) });
        }
    }
}

impl Scene<'_> {
    /// Says how an arrow along this global `axis` is drawn, if it leaves the page.
    pub fn explain_slant(&mut self, axis: Vec3) {
        if self.is_normal(axis) {
            let note =
                "A slanting arrow is normal to the plane: down and left is toward the reader";
            self.canvas.note(None, note);
        }
    }
}
