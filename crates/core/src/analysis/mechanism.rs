//! Says in plain words what a mechanism does, and what would hold it.

use super::eigen;
use crate::diagnostic::{and, listing, shorten};
use crate::matrix::{add_scaled, dot, largest};
use crate::vector::{self, Vec3};
use crate::{Diagnostic, Direction, Error, Model, Node};

/// A movement below this fraction of the largest is none.
const STILL: f64 = 1e-6;

/// A repeatable random number between −1 and 1 for each `seed`, from the SplitMix64 generator.
pub(crate) fn random(seed: usize) -> f64 {
    let mut bits = (seed as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    ((bits ^ (bits >> 31)) >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
}

/// "x", "y", "z", or the components of an oblique unit vector.
pub(crate) fn direction_in_words(model: &Model, along: Vec3) -> String {
    let main = main_axis(along);
    let unit = vector::scale(along, along[main].signum() / vector::norm(along));
    if (0..3).all(|axis| axis == main || unit[axis].abs() < 1e-4) {
        return ["x", "y", "z"][main].to_owned();
    }
    components(model, unit, 1.0)
}

fn components(model: &Model, vector: Vec3, scale: f64) -> String {
    let shown = vector[..model.space().coordinates().max(2)].iter();
    let parts: Vec<String> = shown
        .map(|part| crate::diagnostic::rounded(if part.abs() < 1e-5 * scale { 0.0 } else { *part }))
        .collect();
    format!("({})", parts.join(", "))
}

fn main_axis(along: Vec3) -> usize {
    (0..3).rev().max_by(|a, b| along[*a].abs().total_cmp(&along[*b].abs())).unwrap_or(0)
}

/// The refusal of a structure that is free to make the motion `u`. `is_free` says whether it is
/// free to make some other motion too.
pub(crate) fn refusal(model: &Model, u: &[f64], is_free: impl Fn(&[f64]) -> bool) -> Error {
    let motion = Motion::new(model, u);
    let (what, hint) = motion.describe(is_free);
    motion.into_error(format!("the structure is unstable: {what}"), hint)
}

/// The refusal of loads that drive the motion `u`, which nothing stiffens.
pub(crate) fn loaded_refusal(model: &Model, u: &[f64], case: &str) -> Error {
    let motion = Motion::new(model, u);
    let (what, hint) = motion.describe(|_| false);
    motion.into_error(
        format!("the structure is unstable: {what}, and case {} loads that motion", shorten(case)),
        hint,
    )
}

struct Motion<'m> {
    model: &'m Model,
    /// Of each node, scaled so that the largest movement is one.
    values: Vec<[f64; 6]>,
    /// The nodes that move or turn, largest motion first.
    moving: Vec<usize>,
    /// Those that move, in the model's order.
    translating: Vec<usize>,
}

/// A rigid motion: the translation of a `point`, and a rotation about it.
struct Rigid {
    point: Vec3,
    translation: Vec3,
    rotation: Vec3,
}

impl<'m> Motion<'m> {
    fn new(model: &'m Model, u: &[f64]) -> Self {
        let amount = |values: [f64; 6]| {
            let (along, about) = vector::split(values);
            vector::norm(along) + 0.1 * model.size * vector::norm(about)
        };
        let most = largest(model.nodes().map(|node| amount(node.gather(u))));
        let values: Vec<[f64; 6]> =
            model.nodes().map(|node| node.gather(u).map(|value| value / most)).collect();
        let mut moving: Vec<usize> =
            (0..values.len()).filter(|node| amount(values[*node]) > STILL).collect();
        let translating = moving
            .iter()
            .copied()
            .filter(|node| vector::norm(vector::split(values[*node]).0) > STILL)
            .collect();
        // Rounded, so that nodes that move alike stay in order.
        moving
            .sort_by_key(|node| std::cmp::Reverse((amount(values[*node]) / STILL).round() as u64));
        Self { model, values, moving, translating }
    }

    fn into_error(self, message: String, hint: String) -> Error {
        let nodes = self.model.ids_of(self.moving.iter().copied());
        let fault = Diagnostic::mechanism(message).with_hint(hint);
        let fault =
            nodes.first().into_iter().fold(fault, |fault, id| fault.at(id.as_str()).at("nodes"));
        Error::from(fault.with_nodes(nodes)).with_motion(self.values)
    }

    fn named(&self, nodes: &[usize]) -> String {
        listing(
            "node",
            &nodes.iter().map(|node| self.model.node_at(*node).id()).collect::<Vec<_>>(),
        )
    }

    /// What moves, and what would hold it.
    fn describe(&self, is_free: impl Fn(&[f64]) -> bool) -> (String, String) {
        let model = self.model;
        let lead = self.moving.iter().find(|node| self.translating.binary_search(node).is_ok());
        let Some(&lead) = lead else { return self.describe_turning() };
        let along = vector::split(self.values[lead]).0;
        let support =
            format!("support {} in `{}`", self.named(&[lead]), Direction::ALL[main_axis(along)]);
        let used: Vec<usize> =
            model.nodes().filter(|node| !node.directions().is_empty()).map(Node::index).collect();
        let whole = self.rigid_fit(&used).filter(|_| self.moving.len() > 1);
        if whole.is_some() && model.supports().is_empty() {
            return (
                "it has no supports, so the whole structure can move freely".into(),
                "add `supports`".into(),
            );
        }
        let (subject, mut hint) = match whole {
            Some(_) => ("the whole structure".to_owned(), format!("to hold it, {support}")),
            None => (
                self.named(&self.translating),
                format!("to hold it, add a brace, make a hinged joint rigid, or {support}"),
            ),
        };
        let is_whole = whole.is_some();
        let slides = self.free_slides(if is_whole { &used } else { &self.translating }, is_free);
        let rigid = whole
            .or_else(|| self.rigid_fit(&self.translating).filter(|_| self.translating.len() > 1));
        let turning =
            rigid.as_ref().filter(|rigid| vector::norm(rigid.rotation) * model.size > 10.0 * STILL);
        let what = match (turning, &rigid) {
            _ if !slides.is_empty() => {
                let axes: Vec<String> = slides
                    .iter()
                    .map(|slide| direction_in_words(model, vector::unit(slide.axis())))
                    .collect();
                if turning.is_none() && slides.len() > 1 {
                    hint = format!(
                        "to hold it, support {} in each of these directions",
                        self.named(&[lead])
                    );
                } else if turning.is_some() {
                    hint = format!(
                        "to hold it, add a support in `{}`, and others against turning",
                        slides[0]
                    );
                }
                format!(
                    "can slide along {}{}",
                    and(&axes),
                    if turning.is_some() { ", and turn" } else { "" }
                )
            }
            // Any two nodes on one bar turn about something, which is only worth saying if it is a node.
            (Some(rigid), _)
                if self.translating.len() > 2
                    || is_whole
                    || self.pivot_in_words(rigid).contains("node") =>
            {
                format!("can turn about {}", self.pivot_in_words(rigid))
            }
            (None, Some(_)) => format!("can slide along {}", direction_in_words(model, along)),
            _ if self.translating.len() == 1 => {
                format!("can move along {}", direction_in_words(model, along))
            }
            _ => format!(
                "can move without straining any element, {} the most, along {}",
                self.named(&[lead]),
                direction_in_words(model, along)
            ),
        };
        (format!("{subject} {what}"), hint)
    }

    fn describe_turning(&self) -> (String, String) {
        let lead = self.moving.first().copied().unwrap_or(0);
        let about = vector::split(self.values[lead]).1;
        let alike = self.moving.iter().all(|node| {
            let other = vector::split(self.values[*node]).1;
            vector::norm(vector::cross(other, about))
                <= 1e-4 * vector::norm(other) * vector::norm(about)
        });
        let axis = if alike {
            format!(" about {}", direction_in_words(self.model, about))
        } else {
            String::new()
        };
        let hint = format!(
            "to hold it, join a member rigidly to {}, or support it in `{}`",
            self.named(&[lead]),
            Direction::ALL[3 + main_axis(about)]
        );
        let mut nodes = self.moving.clone();
        nodes.sort_unstable();
        (format!("{} can spin freely{axis}", self.named(&nodes)), hint)
    }

    /// The global directions along which `nodes` can slide together.
    fn free_slides(&self, nodes: &[usize], is_free: impl Fn(&[f64]) -> bool) -> Vec<Direction> {
        let slides = |direction: &Direction| {
            let mut u = vec![0.0; self.model.dof_count()];
            nodes
                .iter()
                .filter_map(|node| self.model.node_at(*node).dof(*direction))
                .for_each(|dof| u[dof] = 1.0);
            u.contains(&1.0) && is_free(&u)
        };
        self.model.space().translations().iter().filter(slides).collect()
    }

    /// The rigid motion that `nodes` make, by least squares, if they make one.
    fn rigid_fit(&self, nodes: &[usize]) -> Option<Rigid> {
        let (low, high) = vector::bounds(nodes.iter().map(|node| self.model.positions[*node]));
        let (point, size) = (vector::scale(vector::add(low, high), 0.5), self.model.size);
        // Rotations are left out: at a hinge they are held at zero whatever the members do.
        let equations = nodes.iter().flat_map(|&node| {
            let arm = vector::scale(vector::sub(self.model.positions[node], point), size.recip());
            self.model.directions[node].iter().filter(|d| !d.is_rotation()).map(move |direction| {
                let axis = vector::unit(direction.axis());
                (vector::join(axis, vector::cross(arm, axis)), self.values[node][direction.index()])
            })
        });
        let (mut normal, mut right) = ([[0.0; 6]; 6], [0.0; 6]);
        for (row, value) in equations.clone() {
            normal.iter_mut().zip(row).for_each(|(sums, factor)| add_scaled(sums, factor, &row));
            add_scaled(&mut right, value, &row);
        }
        let (values, vectors) = eigen::symmetric(normal);
        let mut fit = [0.0; 6];
        for at in (0..6).filter(|at| values[*at] > 1e-13 * largest(values)) {
            add_scaled(&mut fit, dot(&vectors[at], &right) / values[at], &vectors[at]);
        }
        let (translation, rotation) = vector::split(fit);
        let fits = largest(equations.map(|(row, value)| dot(&row, &fit) - value)) < 10.0 * STILL;
        fits.then(|| Rigid { point, translation, rotation: vector::scale(rotation, size.recip()) })
    }

    /// "node 1", "the point (2, 0)" or "the line through nodes 1 and 2".
    fn pivot_in_words(&self, rigid: &Rigid) -> String {
        let model = self.model;
        let speed = vector::norm(rigid.rotation);
        let centre = vector::add(
            rigid.point,
            vector::scale(vector::cross(rigid.rotation, rigid.translation), speed.powi(-2)),
        );
        let off_axis = |node: &Node<'_>| {
            vector::norm(vector::cross(rigid.rotation, vector::sub(node.position(), centre)))
                / speed
        };
        let on_axis: Vec<usize> = model
            .nodes()
            .filter(|node| off_axis(node) < 1e-5 * model.size)
            .map(Node::index)
            .take(2)
            .collect();
        let place = match on_axis[..] {
            [a, b] if !model.space().is_plane() && model.positions[a] != model.positions[b] => {
                return format!("the line through {}", self.named(&on_axis));
            }
            [] => format!("the point {}", components(model, centre, model.size)),
            _ => self.named(&on_axis[..1]),
        };
        match model.space().is_plane() {
            true => place,
            false => format!(
                "an axis along {} through {place}",
                direction_in_words(model, rigid.rotation)
            ),
        }
    }
}
