//! What a unit cell cannot have, and what it has in vain.

use super::basis::Basis;
use crate::diagnostic::code;
use crate::numerics::{dot, largest};
use crate::{Body, Diagnostic, ElementRef, Model, vector};

/// A node further than this many cells from the origin has lost the digits that place it in its cell.
const FARTHEST_NODE: f64 = 1e6;
/// An element that crosses more cells than this was drawn in another unit than `cell`.
const LONGEST_STRUT: f64 = 32.0;
/// A rigid rotation that stores more than this fraction of the energy that its terms would each
/// store alone strains the element.
const RIGID: f64 = 1e-12;

/// The warnings of an ordinary model that do not hold for a cell: it may list copies of nodes
/// that it does not use, and has no way up.
const NOT_FOR_CELLS: [&str; 3] = [code::NOT_PERIODIC, "unused-node", "up-axis"];

/// Refuses what would make the stiffness wrong if it were left out.
pub(super) fn refusals(model: &Model, basis: &Basis) -> Result<(), Diagnostic> {
    if !model.symbols().is_empty() {
        let message = "a lattice is worked out only in numbers, but the cell has symbols";
        return Err(Diagnostic::new("needs-numbers", message)
            .with_hint("give each symbol a value, in `parameters` or with --set"));
    }
    if !model.constraints().is_empty() {
        return Err(Diagnostic::invalid("a unit cell cannot have constraints")
            .with_hint(
                "opposite faces are tied already; for a rigid part use `offset` or a stiff frame",
            )
            .at(0)
            .at("constraints"));
    }
    for element in model.elements() {
        check_reach(element, basis)
            .and_then(|()| check_kind(element))
            .map_err(|fault| fault.in_entry("elements", "element", element.id()))?;
    }
    Ok(())
}

fn check_reach(element: ElementRef<'_>, basis: &Basis) -> Result<(), Diagnostic> {
    let (low, high) = vector::bounds(element.nodes().map(|node| basis.fractions(node.position())));
    let message = if largest(vector::sub(high, low)) > LONGEST_STRUT {
        format!("it crosses more than {LONGEST_STRUT} cells")
    } else if largest(low) > FARTHEST_NODE {
        format!("it lies more than {FARTHEST_NODE} cells from the origin")
    } else {
        return Ok(());
    };
    Err(Diagnostic::invalid(message).with_hint("are `cell` and the nodes in the same unit?"))
}

fn check_kind(element: ElementRef<'_>) -> Result<(), Diagnostic> {
    if element.is_grounded() || element.nodes().len() < 2 {
        return Err(grounded());
    }
    Ok(())
}

pub(super) fn grounded() -> Diagnostic {
    Diagnostic::invalid("the ground holds it, but a unit cell has no ground")
}

/// Refuses the elements that a specimen may have, but that leave a lattice no one stiffness.
pub(super) fn check_elastic(element: ElementRef<'_>) -> Result<(), Diagnostic> {
    let fault = if element.acts().is_some() {
        Diagnostic::invalid("it acts one way only, so the lattice has no one stiffness")
            .with_hint("take out `acts`, or test a specimen from `gusset generate --strain`")
    } else if element.is_inextensible() {
        Diagnostic::invalid("it is inextensible, which makes a lattice infinitely stiff")
            .with_hint("take out `inextensible`, and give its `A`")
    } else {
        return Ok(());
    };
    Err(fault.in_entry("elements", "element", element.id()))
}

pub(super) fn warnings(model: &Model) -> Vec<Diagnostic> {
    let mut warnings = model.check();
    warnings.retain(|warning| !NOT_FOR_CELLS.contains(&warning.code()));
    let parts = [
        ("supports", !model.supports().is_empty()),
        ("loads", !model.loads().is_empty()),
        ("masses", !model.masses().is_empty()),
        ("spectra", !model.spectra().is_empty()),
        ("second_order", model.is_second_order()),
    ];
    for (key, _) in parts.into_iter().filter(|(_, is_given)| *is_given) {
        let message =
            format!("`{key}` is ignored, since a unit cell gives only a lattice's struts");
        warnings.push(Diagnostic::new("ignored-in-cell", message).with_hint("take it out").at(key));
    }
    warnings
}

/// A spring in a global direction between nodes that lie apart is strained when the lattice turns.
pub(super) fn resisted_rotation(model: &Model) -> Option<Diagnostic> {
    let axes = if model.space().is_plane() { 2..3 } else { 0..3 };
    let mut others = model.elements().filter(|it| !matches!(it.body(), Body::Line(_)));
    let element = others.find(|it| axes.clone().any(|axis| resists_rotation(*it, axis)))?;
    let message = "it resists a rigid rotation, so the stiffness holds only for strain without any";
    let warning = Diagnostic::new("resists-rotation", message)
        .with_hint("a spring without `dof` acts along its line, and turns with the lattice");
    Some(warning.in_entry("elements", "element", element.id()))
}

fn resists_rotation(element: ElementRef<'_>, axis: usize) -> bool {
    let (about, first) = (vector::unit(axis), element.first_node().position());
    let mut u = Vec::new();
    for (at, node) in element.nodes().enumerate() {
        let motion = vector::join(vector::cross(about, vector::sub(node.position(), first)), about);
        u.extend(element.directions(at).iter().map(|direction| motion[direction.index()]));
    }
    let (k, t) = (element.stiffness(), element.transformation());
    let local: Vec<f64> = (0..t.rows()).map(|row| dot(t.row(row), &u)).collect();
    let energy: f64 = (0..k.rows()).map(|row| local[row] * dot(k.row(row), &local)).sum();
    let term = |row: usize| largest(t.row(row).iter().zip(&u).map(|(t, u)| t * u));
    let apart: f64 = (0..k.rows()).map(|row| k[(row, row)] * term(row).powi(2)).sum();
    energy > RIGID * apart
}
