//! The mesh that is analysed: the model's elements, with each member that has nodes joined to it
//! between its ends divided into segments. Results are put together again under the member's id.

use std::ops::Range;

use rayon::prelude::*;

use super::loading::{Loading, Owner};
use super::{Model, Record};
use crate::diagnostic::code;
use crate::diagnostic::wording::{listing, shorten};
use crate::numerics::kd_tree::{Capsule, KdTree, Point};
use crate::vector::{self, Vec3};
use crate::{Action, Body, Diagnostic, Directions, ElementLoad, ElementRef, Joint, Line, Segment};

/// Things closer than this fraction of a member's length were meant to meet.
pub(crate) const NEAR: f64 = 1e-4;
/// A node within this fraction of the length of a member's axis is on it to round-off.
const ON_AXIS: f64 = 1e-12;

#[derive(Default)]
pub(crate) struct Mesh {
    /// In order of member, and then from end i to end j.
    pub(super) parts: Vec<Part>,
}

/// One segment of a divided member.
pub(super) struct Part {
    /// The member's position in the model.
    pub member: usize,
    /// Its slot in the block of the member's kind.
    pub slot: u32,
    pub nodes: [u32; 2],
    pub from: f64,
    pub to: f64,
    /// Its share of the member's loads, each with what it belongs to.
    pub loads: Vec<(Owner, ElementLoad)>,
}

/// A node on a member.
#[derive(Clone, Copy)]
struct Crossing {
    node: usize,
    /// From the member's end i.
    x: f64,
}

impl Mesh {
    /// The positions among `parts` of a member's segments; none if it is whole.
    #[inline]
    pub(super) fn parts_of(&self, member: usize) -> Range<usize> {
        if self.parts.is_empty() {
            return 0..0;
        }
        self.parts.partition_point(|part| part.member < member)
            ..self.parts.partition_point(|part| part.member <= member)
    }

    pub(super) fn has_same_joints(&self, other: &Self) -> bool {
        let joints = |part: &Part| (part.member, part.nodes);
        self.parts.iter().map(joints).eq(other.parts.iter().map(joints))
    }
}

impl ElementRef<'_> {
    /// Where a node would lie along it and clear of its ends: on its axis or, if rigid arms set that
    /// aside, on the line between its nodes.
    pub(crate) fn neighbourhoods(self, line: &Line) -> impl Iterator<Item = Capsule> {
        let around = |start: Vec3, end: Vec3| {
            let [from, to] =
                [2.0 * NEAR, 1.0 - 2.0 * NEAR].map(|part| vector::between(start, end, part));
            Capsule::new(from, to, NEAR * vector::distance(start, end))
        };
        let first = self.first_node().position();
        let last = self.nodes().last().map_or(first, |node| node.position());
        let between_nodes = (line.arms != [[0.0; 3]; 2]).then(|| around(first, last));
        [around(line.point(first, 0.0), line.point(first, line.length))]
            .into_iter()
            .chain(between_nodes)
    }
}

impl Model {
    /// The mesh under `loading`. Its segments are added to the blocks, after those of any earlier mesh.
    pub(super) fn divide_members(&mut self, loading: &Loading) -> Result<Mesh, Diagnostic> {
        let (mut mesh, candidates) = (Mesh::default(), self.nodes_to_join(loading));
        if candidates.is_empty() {
            return Ok(mesh);
        }
        let point = |node: usize| Point { position: self.positions[node], label: node as u32 };
        let tree = KdTree::new(candidates.into_iter().map(point).collect());
        let crossed: Vec<(usize, Vec<Crossing>)> = (0..self.records.len())
            .into_par_iter()
            .map(|member| (member, crossings(self.element_at(member), &tree)))
            .filter(|(_, crossings)| !crossings.is_empty())
            .collect();
        for (member, crossings) in crossed {
            match self.divide(member, self.records[member], &crossings, loading) {
                Ok(parts) => mesh.parts.extend(parts),
                // A warning will say that its nodes are not joined.
                Err(fault) if fault.code() == code::INDIVISIBLE => {}
                Err(fault) => {
                    return Err(fault.in_entry(
                        "elements",
                        "element",
                        self.element_ids.get(member),
                    ));
                }
            }
        }
        Ok(mesh)
    }

    /// With `join`, every node. Otherwise those that have a support, a load, a mass or a hinge, and that no
    /// element or constraint uses.
    fn nodes_to_join(&self, loading: &Loading) -> Vec<usize> {
        let nodes = 0..self.positions.len();
        if self.as_written.join == Some(true) {
            return nodes.collect();
        }
        let mut is_used = vec![false; nodes.len()];
        self.connectivity.iter().for_each(|node| is_used[*node as usize] = true);
        self.constraints.iter().flat_map(|tie| &tie.nodes).for_each(|node| is_used[*node] = true);
        let mut is_loaded = vec![false; nodes.len()];
        for load in &loading.loads {
            if let Action::Force(nodes, _) = &load.action {
                nodes.iter().for_each(|node| is_loaded[*node] = true);
            }
        }
        self.masses.iter().for_each(|mass| is_loaded[mass.node] = true);
        let has_purpose = |node: usize| {
            is_loaded[node]
                || self.node_at(node).support().is_some()
                || self.node_at(node).is_hinge()
        };
        nodes.filter(|node| !is_used[*node] && has_purpose(*node)).collect()
    }

    /// The segments of the member at `member`, whose element `record` describes.
    fn divide(
        &mut self,
        member: usize,
        record: Record,
        crossings: &[Crossing],
        loading: &Loading,
    ) -> Result<Vec<Part>, Diagnostic> {
        let (block, whole) = (usize::from(record.kind), record.slot as usize);
        let Body::Line(line) = self.blocks[block].get(whole).body() else { return Ok(Vec::new()) };
        let ends = [0, 1].map(|end| self.element_at(member).node_indices()[end] as usize);
        let start = line.point(self.positions[ends[0]], 0.0);
        let mut stops = vec![Crossing { node: ends[0], x: 0.0 }];
        let mut twins = None;
        for &crossing in crossings {
            match stops.last().filter(|last| crossing.x - last.x < NEAR * line.length) {
                Some(last) => twins = twins.or(Some([last.node, crossing.node])),
                None => stops.push(crossing),
            }
        }
        stops.push(Crossing { node: ends[1], x: line.length });
        let mut parts = Vec::new();
        for pair in stops.windows(2) {
            let (from, to) = (pair[0].x, pair[1].x);
            let joint = |end: usize| {
                let Crossing { node, x } = pair[end];
                let on_axis = vector::add(start, vector::scale(line.axes.0[0], x));
                (!ends.contains(&node)).then(|| self.joint(node, on_axis, line.length, end))
            };
            let segment = Segment { from, to, joints: [joint(0), joint(1)] };
            let slot = self.blocks[block].push_segment(whole, &segment)? as u32;
            let loads = loading.on_element(member, record.has_density);
            let loads = loads
                .filter_map(|(owner, load)| Some((owner, load.between(from, to, line.length)?)));
            let nodes = [pair[0].node as u32, pair[1].node as u32];
            parts.push(Part { member, slot, nodes, from, to, loads: loads.collect() });
        }
        if let Some(twins) = twins {
            let message = format!(
                "{} lie at the same place along it, so it is not clear which to join",
                listing("node", &self.ids_of(twins))
            );
            let hint = "use one node for both, or divide the member at the one that belongs to it";
            return Err(Diagnostic::new("ambiguous-joint", message).with_hint(hint));
        }
        let own_load = loading
            .on_element(member, false)
            .find(|(_, load)| matches!(load, ElementLoad::Custom(_)));
        if let Some((_, load)) = own_load {
            let node = shorten(self.node_ids.get(stops[1].node));
            let message = format!(
                "node {node} is joined to it, but its {} load cannot be divided",
                load.name()
            );
            return Err(Diagnostic::new("unsupported-load", message)
                .with_hint("divide the member there yourself"));
        }
        Ok(parts)
    }

    /// How `end` 0 or 1 of a segment, which lies at `on_axis`, meets `node`.
    fn joint(&self, node: usize, on_axis: Vec3, length: f64, end: usize) -> Joint {
        let node = self.node_at(node);
        let arm = vector::sub(on_axis, node.position());
        let reach = length.max(vector::norm(on_axis));
        if vector::norm(arm) <= ON_AXIS * reach {
            return Joint { arm: [0.0; 3], is_hinge: node.is_hinge() };
        }
        // Beside the axis, a node hinged to both segments could swing about the hinge. Unless its
        // support stops that, it rides on the earlier segment, which changes nothing else.
        let held = node.support().map_or(Directions::NONE, |support| support.held());
        let rides =
            end == 1 && !((Directions::ROTATIONS & self.space.directions()) - held).is_empty();
        Joint { arm, is_hinge: node.is_hinge() && !rides }
    }

    /// Builds the segments of a divided member again, from the element that `record` describes.
    pub(super) fn divide_again(&mut self, member: usize, record: Record) -> Result<(), Diagnostic> {
        let range = self.mesh.parts_of(member);
        if range.is_empty() {
            return Ok(());
        }
        let joints = self.mesh.parts[range.clone()].iter().skip(1);
        let crossings: Vec<Crossing> =
            joints.map(|part| Crossing { node: part.nodes[0] as usize, x: part.from }).collect();
        let loading = std::mem::take(&mut self.loading);
        let parts = self.divide(member, record, &crossings, &loading);
        self.loading = loading;
        self.replace_parts(range, parts?);
        Ok(())
    }

    /// Puts `new` parts, whose segments are the last in their blocks, in the place of as many old ones.
    pub(super) fn replace_parts(&mut self, old: Range<usize>, new: Vec<Part>) {
        for (old, new) in self.mesh.parts[old].iter_mut().zip(new).rev() {
            self.blocks[usize::from(self.records[old.member].kind)].swap_remove(old.slot as usize);
            *old = Part { slot: old.slot, ..new };
        }
    }
}

/// The nodes of `tree` that lie along a straight member, in order.
fn crossings(member: ElementRef<'_>, tree: &KdTree) -> Vec<Crossing> {
    let (Body::Line(line), 2) = (member.body(), member.nodes().len()) else { return Vec::new() };
    let start = line.point(member.first_node().position(), 0.0);
    let mut nodes: Vec<usize> =
        member.neighbourhoods(&line).flat_map(|around| tree.all(&around)).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let crossing = |node: usize| {
        let from_start = vector::sub(member.model.positions[node], start);
        Crossing { node, x: vector::dot(from_start, line.axes.0[0]) }
    };
    let is_on_flexible_part = |crossing: &Crossing| {
        let is_own = member.node_indices().contains(&(crossing.node as u32));
        !is_own && (NEAR..=1.0 - NEAR).contains(&(crossing.x / line.length))
    };
    let mut crossings: Vec<Crossing> =
        nodes.into_iter().map(crossing).filter(is_on_flexible_part).collect();
    crossings.sort_by(|a, b| a.x.total_cmp(&b.x));
    crossings
}
