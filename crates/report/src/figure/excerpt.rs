//! The part of a model that a figure shows: all of it, or a plane, a storey or a group.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Diagnostic, Dimension, ElementRef, Model, Node};

use super::PlotOptions;
use crate::words;

/// A node lies in a plane if it is within this fraction of the model's size, so that 3.333 finds 10/3.
const IN_PLANE: f64 = 1e-4;
/// A refusal lists this many of the planes that there are.
const MOST_SUGGESTED: usize = 12;

/// A plane normal to a global axis.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plane {
    /// 0, 1 or 2 for x, y or z.
    pub axis: usize,
    /// Its coordinate along that axis.
    pub at: f64,
}

impl Plane {
    /// Reads `x=6` or `z = 12 ft`.
    pub fn read(text: &str, model: &Model) -> Result<Self, Diagnostic> {
        let parts = text.split_once('=').and_then(|(name, at)| {
            Some((["x", "y", "z"].iter().position(|it| it.eq_ignore_ascii_case(name.trim()))?, at))
        });
        let Some((axis, at)) = parts else {
            let message = format!("`{}` is not a plane", words::name(text));
            return Err(
                Diagnostic::invalid(message).with_hint("write an axis and a coordinate, as in x=6")
            );
        };
        Ok(Self { axis, at: model.read_length(at.trim())? })
    }

    fn has(self, node: Node<'_>, model: &Model) -> bool {
        (node.position()[self.axis] - self.at).abs() <= IN_PLANE * model.size()
    }

    pub(crate) fn holds(self, element: ElementRef<'_>, model: &Model) -> bool {
        element.nodes().all(|node| self.has(node, model))
    }

    /// "elevation x = 6 m".
    pub(crate) fn name(self, model: &Model) -> String {
        let noun = if self.axis == model.up() { "plan" } else { "elevation" };
        let at = words::with_unit(&words::brief(self.at), Dimension::LENGTH, model);
        format!("{noun} {} = {at}", ["x", "y", "z"][self.axis])
    }

    /// The global vectors that point right and up on the page. A plan is seen from above, and in an
    /// elevation the coordinate grows to the right.
    pub(super) fn page_axes(self, model: &Model) -> [Vec3; 2] {
        let (x, vertical) = (vector::unit(0), vector::unit(model.up()));
        if self.axis == model.up() {
            [x, vector::cross(vertical, x)]
        } else {
            [vector::unit(3 - self.axis - model.up()), vertical]
        }
    }

    /// Those normal to an `axis` that hold a frame, and not merely members that run side by side.
    pub(crate) fn all_across(axis: usize, model: &Model) -> Vec<Self> {
        let mut lying: Vec<(f64, Vec3)> = Vec::new();
        for element in model.elements() {
            let plane = Self { axis, at: element.first_node().position()[axis] };
            let last = element.nodes().last().filter(|_| plane.holds(element, model));
            let span =
                last.map(|last| vector::sub(last.position(), element.first_node().position()));
            lying
                .extend(span.filter(|span| vector::norm(*span) > 0.0).map(|span| (plane.at, span)));
        }
        lying.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let cross = |a: Vec3, b: Vec3| {
            vector::norm(vector::cross(a, b)) > IN_PLANE * vector::norm(a) * vector::norm(b)
        };
        lying
            .chunk_by(|(a, _), (b, _)| b - a <= IN_PLANE * model.size())
            .filter(|members| members.iter().any(|(_, span)| cross(*span, members[0].1)))
            .map(|members| Self { axis, at: members[0].0 })
            .collect()
    }
}

pub(super) struct Excerpt {
    /// The positions of its elements, in order.
    pub elements: Vec<usize>,
    /// Whether each node of the model is in it.
    pub has_node: Vec<bool>,
    /// Empty for the whole model.
    pub name: String,
}

impl Excerpt {
    pub fn whole(model: &Model) -> Self {
        let elements = (0..model.elements().len()).collect();
        Self { elements, has_node: vec![true; model.nodes().len()], name: String::new() }
    }

    /// What lies in the plane, the storey and the group that the `options` choose.
    pub fn of(model: &Model, options: &PlotOptions) -> Result<Self, Diagnostic> {
        let (mut excerpt, mut names) = (Self::whole(model), Vec::new());
        if let Some(name) = &options.group {
            names.push(excerpt.keep_group(model, name)?);
        }
        if let Some(number) = options.storey {
            excerpt.keep_storey(model, number.get())?;
            names.push(format!("storey {number}"));
        }
        if let Some(plane) = options.plane {
            excerpt.keep_plane(model, plane)?;
            names.push(plane.name(model));
        }
        excerpt.name = names.join(", ");
        if excerpt.elements.is_empty() {
            return Err(nothing_to_show(format!("no element lies in {}", names.join(" and in "))));
        }
        Ok(excerpt)
    }

    fn keep_group(&mut self, model: &Model, name: &str) -> Result<String, Diagnostic> {
        let groups = model.groups();
        let Some(group) = groups.iter().find(|group| group.name == name) else {
            let known = groups.iter().map(|group| group.name.as_str());
            return Err(Diagnostic::unknown("unknown-group", "group", name, known));
        };
        self.elements.clone_from(&group.elements);
        self.elements.sort_unstable();
        self.has_node.fill(false);
        let ends = group
            .elements
            .iter()
            .flat_map(|at| model.element_at(*at).segments())
            .flat_map(ElementRef::nodes);
        for node in ends.map(Node::index).chain(group.nodes.iter().copied()) {
            self.has_node[node] = true;
        }
        Ok(format!("group {}", words::name(name)))
    }

    /// A storey is its floor, with all that stands between that and the floor below.
    fn keep_storey(&mut self, model: &Model, number: usize) -> Result<(), Diagnostic> {
        let tolerance = IN_PLANE * model.size();
        let height = |node: Node<'_>| node.position()[model.up()];
        let mut floors: Vec<f64> = model.storeys().iter().map(|storey| storey.top).collect();
        floors.dedup_by(|upper, lower| *upper - *lower <= tolerance);
        if number > floors.len() {
            let message = format!("the model has {}", words::count(floors.len(), "storey"));
            return Err(
                nothing_to_show(message).with_hint("storeys are found from its upright members")
            );
        }
        let bottom = if number == 1 { f64::NEG_INFINITY } else { floors[number - 2] };
        // The top storey takes in any roof above it.
        let top = if number == floors.len() { f64::INFINITY } else { floors[number - 1] };
        self.elements.retain(|at| {
            let heights = model.element_at(*at).nodes().map(height);
            let (low, high) =
                (heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max));
            high > bottom + tolerance && (low < top - tolerance || high <= top + tolerance)
        });
        let mut is_used = vec![false; self.has_node.len()];
        let ends = self.elements.iter().flat_map(|at| model.element_at(*at).nodes());
        ends.for_each(|node| is_used[node.index()] = true);
        for node in model.nodes() {
            let is_within = height(node) > bottom + tolerance && height(node) <= top + tolerance;
            self.has_node[node.index()] &= is_within || is_used[node.index()];
        }
        Ok(())
    }

    fn keep_plane(&mut self, model: &Model, plane: Plane) -> Result<(), Diagnostic> {
        if model.space().is_plane() {
            return Err(nothing_to_show(
                "a plane can be chosen only from a model in space".to_owned(),
            ));
        } else if !model.elements().any(|element| plane.holds(element, model)) {
            let others = Plane::all_across(plane.axis, model);
            let listed: Vec<String> =
                others.iter().take(MOST_SUGGESTED).map(|it| words::number(it.at)).collect();
            let fault = nothing_to_show(format!("no element lies in the {}", plane.name(model)));
            let more = if others.len() > listed.len() { " and others" } else { "" };
            return Err(if listed.is_empty() {
                fault
            } else {
                fault.with_hint(format!("there are frames at {}{more}", listed.join(", ")))
            });
        }
        self.elements.retain(|at| plane.holds(model.element_at(*at), model));
        model.nodes().for_each(|node| self.has_node[node.index()] &= plane.has(node, model));
        Ok(())
    }

    pub fn elements<'m>(&self, model: &'m Model) -> impl Iterator<Item = ElementRef<'m>> + Clone {
        self.elements.iter().map(move |at| model.element_at(*at))
    }

    pub fn nodes<'m>(&self, model: &'m Model) -> impl Iterator<Item = Node<'m>> + Clone {
        model.nodes().filter(|node| self.has_node[node.index()])
    }
}

fn nothing_to_show(message: String) -> Diagnostic {
    Diagnostic::new("nothing-to-show", message)
}
