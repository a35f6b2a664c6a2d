//! Members that were meant to meet, but share no node and have none that could be joined.

use hashbrown::HashSet;
use rayon::prelude::*;

use super::{at_element, bends, for_each_place, has_span_load};
use crate::diagnostic::wording::{rounded, shorten};
use crate::model::mesh::NEAR;
use crate::numerics::kd_tree::{Capsule, KdTree, Point};
use crate::vector::{self, Vec3};
use crate::{Body, Diagnostic, ElementRef, Model, Node, Tie};

/// A gap below this fraction of the shorter member comes from rounding a coordinate.
const ROUNDED: f64 = 0.01;
/// Directions whose cosine is below this, about 3°, are square to each other.
const SQUARE: f64 = 0.05;

/// A free end, and the point of another member that it just misses.
struct Miss<'m> {
    end: Node<'m>,
    member: ElementRef<'m>,
    nearest: Vec3,
    /// The member's node there, if it has one.
    node: Option<Node<'m>>,
}

/// Free ends that stop just short of a member, or just beyond it. Those `warned_of` are left out.
pub(super) fn free_ends(model: &Model, warned_of: &HashSet<usize>) -> Vec<Diagnostic> {
    let reach = reach_of_free_ends(model);
    let ends = (0..reach.len()).filter(|node| reach[*node] > 0.0 && !warned_of.contains(node));
    let ends: Vec<Point> =
        ends.map(|node| Point { position: model.positions[node], label: node as u32 }).collect();
    if ends.is_empty() {
        return Vec::new();
    }
    let tree = KdTree::new(ends);
    let mut misses: Vec<Miss<'_>> = (0..model.elements().len())
        .into_par_iter()
        .filter_map(|index| miss_of(model.element_at(index), model, &tree, &reach))
        .collect();
    // An end may miss several members, and two free ends miss each other.
    let mut seen = HashSet::new();
    misses.retain(|miss| {
        let is_new = seen.insert(miss.end.index());
        seen.extend(miss.node.map(Node::index));
        is_new
    });
    for_each_place(&misses, |miss| miss.warning(model))
}

/// For each node that is the unsupported end of just one element, that element's length. Zero for others.
fn reach_of_free_ends(model: &Model) -> Vec<f64> {
    let mut uses = vec![0_u8; model.positions.len()];
    let mut add = |node: usize, count: u8| uses[node] = uses[node].saturating_add(count);
    model.segments().flat_map(ElementRef::node_indices).for_each(|node| add(*node as usize, 1));
    let joints = model.constraints().iter().filter(|constraint| constraint.tie != Tie::Diaphragm);
    joints.flat_map(|joint| &joint.nodes).for_each(|node| add(*node, 2));
    model.supports().iter().for_each(|support| add(support.node, 2));
    if !uses.contains(&1) {
        return Vec::new();
    }
    let mut reach = vec![0.0; uses.len()];
    for element in model.elements() {
        for node in element.node_indices().iter().filter(|node| uses[**node as usize] == 1) {
            reach[*node as usize] = element.body().length().unwrap_or(0.0);
        }
    }
    reach
}

fn miss_of<'m>(
    member: ElementRef<'m>,
    model: &'m Model,
    free_ends: &KdTree,
    reach: &[f64],
) -> Option<Miss<'m>> {
    let &[i, j] = member.node_indices() else { return None };
    let [start, end] = [i, j].map(|node| model.positions[node as usize]);
    let (along, length) = (vector::sub(end, start), vector::distance(start, end));
    let nearest_to = |node: usize| {
        let x = vector::dot(vector::sub(model.positions[node], start), along);
        vector::between(start, end, (x / (length * length)).clamp(0.0, 1.0))
    };
    let is_near = |node: usize, point: Vec3| {
        vector::distance(model.positions[node], point) <= ROUNDED * length.min(reach[node])
    };
    let misses = |node: usize| {
        !member.node_indices().contains(&(node as u32))
            && matches!(member.body(), Body::Line(_))
            && is_near(node, nearest_to(node))
    };
    let found = free_ends.find(&Capsule::new(start, end, ROUNDED * length), misses)?;
    let mut own = member.segments().flat_map(ElementRef::nodes);
    let node = own.find(|own| is_near(found, own.position()));
    let nearest = node.map_or_else(|| nearest_to(found), Node::position);
    Some(Miss { end: model.node_at(found), member, nearest, node })
}

impl Miss<'_> {
    fn warning(&self, model: &Model) -> Diagnostic {
        let (id, member) = (shorten(self.end.id()), shorten(self.member.id()));
        let point = coordinates(self.nearest, self.member.extent().end, model);
        let (missed, remedy) = match self.node.map(|node| shorten(node.id())) {
            Some(node) => (format!("node {node}"), format!("use node {node} in its place")),
            None if !bends(self.member) => {
                (format!("element {member}"), format!("split element {member} at node {id}"))
            }
            None if model.as_written.join == Some(true) => {
                (format!("element {member}"), format!("move it to {point}"))
            }
            None => {
                (format!("element {member}"), format!("move it to {point} and add `join = true`"))
            }
        };
        let gap = rounded(vector::distance(self.end.position(), self.nearest));
        let message = format!("node {id} misses {missed} by {gap}, so it is a free end");
        let hint = format!("to join them, {remedy}; if the gap is meant, write `join = false`");
        let warning = Diagnostic::new("near-miss", message).with_hint(hint);
        warning.at(self.end.id()).at("nodes").with_nodes(vec![self.end.id().to_owned()])
    }
}

/// A point as it would be typed, with digits enough to lie on a member of this `length`.
fn coordinates(point: Vec3, length: f64, model: &Model) -> String {
    let decimals = (1.0 - (NEAR * length).log10()).ceil().clamp(0.0, 20.0) as usize;
    let typed = |part: &f64| {
        let part: f64 = format!("{part:.decimals$}").parse().unwrap_or(*part);
        // Adding zero drops the sign of −0.
        (part + 0.0).to_string()
    };
    let parts: Vec<String> = point[..model.space().coordinates()].iter().map(typed).collect();
    format!("[{}]", parts.join(", "))
}

/// A segment of a beam or column, as opposed to a sloping brace.
struct Beam<'m> {
    segment: ElementRef<'m>,
    middle: Vec3,
    axis: Vec3,
    length: f64,
}

/// `join` joins nodes, so it leaves beams apart that cross where there is none. Braces are meant to
/// pass each other: they slope, or in plan run askew and carry no load of their own.
pub(super) fn crossing_beams(model: &Model) -> Vec<Diagnostic> {
    let beams: Vec<Beam<'_>> =
        model.segments().filter_map(|segment| Beam::of(segment, model.up())).collect();
    let point = |(at, beam): (usize, &Beam<'_>)| Point { position: beam.middle, label: at as u32 };
    let middles = KdTree::new(beams.iter().enumerate().map(point).collect());
    // The longer of two finds the other, whose middle is then within half its own length of it.
    let crossed_by = |(at, beam): (usize, &Beam<'_>)| {
        let half = beam.length / 2.0;
        let around = Capsule::new(beam.point(-half), beam.point(half), half);
        let crosses = |other: usize| {
            (beams[other].length, at) < (beam.length, other)
                && beam.crossing(&beams[other]).is_some()
        };
        let other = middles.find(&around, crosses)?;
        Some((at, other, beam.crossing(&beams[other])?))
    };
    let crossings: Vec<_> = beams.par_iter().enumerate().filter_map(crossed_by).collect();
    for_each_place(&crossings, |&(first, second, point)| {
        let point = coordinates(point, beams[second].length, model);
        let [first, second] = [first, second].map(|at| beams[at].segment);
        let message = format!(
            "elements {} and {} cross where there is no node, so `join` leaves them apart",
            shorten(first.id()),
            shorten(second.id())
        );
        let hint = format!(
            "to join them, add a node at {point}; if they pass by, divide members at their joints yourself and write `join = false`"
        );
        at_element(Diagnostic::new("crossing-members", message).with_hint(hint), second)
    })
}

impl<'m> Beam<'m> {
    fn of(segment: ElementRef<'m>, up: usize) -> Option<Self> {
        let Body::Line(line) = Some(segment).filter(|segment| bends(*segment))?.body() else {
            return None;
        };
        let (axis, length) = (line.axes.0[0], line.length);
        let is_plumb = vector::norm(vector::cross(axis, vector::unit(up))) < SQUARE;
        let middle = line.point(segment.first_node().position(), length / 2.0);
        (is_plumb || axis[up].abs() < SQUARE).then_some(Self { segment, middle, axis, length })
    }

    fn point(&self, from_middle: f64) -> Vec3 {
        vector::add(self.middle, vector::scale(self.axis, from_middle))
    }

    fn follows_an_axis(&self) -> bool {
        self.axis.iter().filter(|part| part.abs() >= SQUARE).count() == 1
    }

    /// Where it crosses another squarely, clear of the ends of both.
    fn crossing(&self, other: &Self) -> Option<Vec3> {
        let cosine = vector::dot(self.axis, other.axis);
        if cosine.abs() >= SQUARE {
            return None;
        }
        // The points at s and t from the middles are nearest when their gap is square to both axes.
        let between = vector::sub(other.middle, self.middle);
        let [a, b] = [self.axis, other.axis].map(|axis| vector::dot(between, axis));
        let s = (a - cosine * b) / (1.0 - cosine * cosine);
        let t = s * cosine - b;
        let is_inside = |x: f64, beam: &Self| x.abs() < (0.5 - ROUNDED) * beam.length;
        let meet = is_inside(s, self)
            && is_inside(t, other)
            && vector::distance(self.point(s), other.point(t)) <= NEAR * self.length;
        let are_beams = || {
            (self.follows_an_axis() && other.follows_an_axis())
                || has_span_load(self.segment)
                || has_span_load(other.segment)
        };
        (meet && are_beams()).then(|| other.point(t))
    }
}
