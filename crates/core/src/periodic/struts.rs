//! The distinct elements of a lattice. Those that lie whole cells apart count once, and must agree.

use hashbrown::HashMap;

use super::basis::{Shift, difference};
use super::cell::{Image, Strut};
use super::sites::Sites;
use crate::diagnostic::wording::{listing, shorten};
use crate::vector::{self, Axes, Vec3};
use crate::{Body, Diagnostic, ElementRef, Matrix, Model};

/// Copies whose stiffness or volume differ by more than this fraction are not the same strut.
const AGREEMENT: f64 = 1e-6;
/// Stiffness goes with up to the third power of the length, so copies whose ends are out by some
/// fraction of it may differ by a few times that.
const SENSITIVITY: f64 = 10.0;
/// What turning an element's stiffness leaves in any entry, as a fraction of the largest.
const ROUND_OFF: f64 = 1e-14;

/// An element with its nodes in an order that all its copies share.
struct Ordered<'m> {
    element: ElementRef<'m>,
    /// The position among its own of each node in that order.
    order: Vec<usize>,
}

/// The elements between the same nodes. They act side by side, as in any model.
struct Bundle<'m> {
    /// The cell of its first node.
    cell: Shift,
    members: Vec<Ordered<'m>>,
}

/// The first copy of each element, in the model's order.
pub(super) fn distinct<'m>(model: &'m Model, sites: &Sites) -> Result<Vec<Strut<'m>>, Diagnostic> {
    let mut place_of: HashMap<Vec<Image>, usize> = HashMap::new();
    let mut copies: Vec<Vec<Bundle<'m>>> = Vec::new();
    let mut struts = Vec::new();
    for (position, element) in model.segments().enumerate() {
        let images = sites.of(element);
        let mut order: Vec<usize> = (0..images.len()).collect();
        order.sort_by_key(|at| images[*at]);
        let cell = images[order[0]].shift;
        let from_first =
            |at: &usize| Image { shift: difference(images[*at].shift, cell), ..images[*at] };
        let place = *place_of.entry(order.iter().map(from_first).collect()).or_insert_with(|| {
            copies.push(Vec::new());
            copies.len() - 1
        });
        let bundles = &mut copies[place];
        let at = bundles.iter().position(|bundle| bundle.cell == cell).unwrap_or_else(|| {
            bundles.push(Bundle { cell, members: Vec::new() });
            bundles.len() - 1
        });
        bundles[at].members.push(Ordered { element, order });
        if at == 0 {
            struts.push(Strut { element, nodes: images, position });
        }
    }
    for bundles in &copies {
        bundles[1..].iter().try_for_each(|copy| check_alike(&bundles[0], copy))?;
    }
    Ok(struts)
}

/// The volume of an element; `None` if it has no area or no length. A spring has no volume.
pub(super) fn volume(element: ElementRef<'_>) -> Option<f64> {
    if element.body() == Body::Spring {
        return Some(0.0);
    }
    let (properties, extent) = (element.properties(), element.extent());
    let length = element.body().length()?;
    if !properties.is_tapered() {
        return Some(properties.optional("A")? * length);
    }
    // Sizes vary linearly, so the area is quadratic and Simpson's rule is exact.
    let whole = element.model().element_at(element.index()).extent().end;
    let area = |x: f64| properties.section_at(x / whole).ok()?.area;
    let middle = area(0.5 * (extent.start + extent.end))?;
    Some(length * (area(extent.start)? + 4.0 * middle + area(extent.end)?) / 6.0)
}

fn check_alike(first: &Bundle<'_>, copy: &Bundle<'_>) -> Result<(), Diagnostic> {
    let (span, length) = (first.span(), vector::norm(first.span()));
    let misfit = if length > 0.0 { vector::distance(span, copy.span()) / length } else { 0.0 };
    let tolerance = AGREEMENT + SENSITIVITY * misfit;
    let across = vector::unit((vector::main_axis(span) + 1) % 3);
    let has_same_volume = match (first.volume(), copy.volume()) {
        (Some(one), Some(other)) => (one - other).abs() <= tolerance * one.max(other),
        (one, other) => one == other,
    };
    let difference = if !are_close(&first.stiffness(across), &copy.stiffness(across), tolerance) {
        "stiffness"
    } else if !has_same_volume {
        "area"
    } else {
        return Ok(());
    };
    let message = format!(
        "{} and {} lie whole cells apart, so they are one strut, but they differ in {difference}",
        first.name(),
        copy.name()
    );
    let id = copy.members[0].element.id();
    let hint = format!("give them the same keys, or leave out element {}", shorten(id));
    Err(Diagnostic::new("unlike-copies", message).with_hint(hint).at(id).at("elements"))
}

fn are_close(one: &Matrix, other: &Matrix, tolerance: f64) -> bool {
    let size = one.rows();
    let diagonal: Vec<f64> = (0..size).map(|at| one[(at, at)].max(other[(at, at)])).collect();
    let round_off = ROUND_OFF * diagonal.iter().copied().fold(0.0, f64::max);
    (0..size).flat_map(|a| (0..size).map(move |b| (a, b))).all(|(a, b)| {
        let allowed = tolerance * (diagonal[a] * diagonal[b]).abs().sqrt() + round_off;
        (one[(a, b)] - other[(a, b)]).abs() <= allowed
    })
}

impl Bundle<'_> {
    fn name(&self) -> String {
        listing("element", &self.members.iter().map(|it| it.element.id()).collect::<Vec<_>>())
    }

    /// From its first node to its last.
    fn span(&self) -> Vec3 {
        let Ordered { element, order } = &self.members[0];
        let position = |at: usize| element.model().positions[element.node_indices()[at] as usize];
        vector::sub(position(order[order.len() - 1]), position(order[0]))
    }

    fn volume(&self) -> Option<f64> {
        self.members.iter().map(|member| volume(member.element)).sum()
    }

    /// Its stiffness over six directions a node, in axes along its span and toward `across`. There
    /// a slender strut's bending is not lost beside its stretching. Rotations are times its length.
    fn stiffness(&self, across: Vec3) -> Matrix {
        let (span, size) = (self.span(), 6 * self.members[0].order.len());
        let length = vector::norm(span);
        let (axes, lever) = match Axes::toward(span.map(|part| part / length), across) {
            Some(axes) => (axes, length),
            None => (Axes::GLOBAL, 1.0),
        };
        let mut sum = Matrix::zeros(size, size);
        for Ordered { element, order } in &self.members {
            let global = element.transformation();
            let mut t = Matrix::zeros(global.rows(), size);
            let columns = (0..order.len())
                .flat_map(|node| element.directions(node).iter().map(move |it| (node, it)));
            for (column, (node, direction)) in columns.enumerate() {
                let place = 6 * order.iter().position(|at| *at == node).unwrap_or(0);
                let (first, per) = if direction.is_rotation() { (3, lever) } else { (0, 1.0) };
                for (row, axis) in (0..global.rows()).flat_map(|row| (0..3).map(move |a| (row, a)))
                {
                    t[(row, place + first + axis)] +=
                        global[(row, column)] * axes.0[axis][direction.axis()] / per;
                }
            }
            sum.add_scaled(1.0, &t.transposed().times(&element.stiffness().times(&t)));
        }
        sum
    }
}
