//! The length, axes, rigid arms and transformation of a straight member.

use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{Diagnostic, Directions, Input, Line, Matrix, Space};

/// A member whose slope from the vertical has a sine below this counts as vertical.
const VERTICAL: f64 = 1e-3;

pub(crate) fn zero_length() -> Diagnostic {
    Diagnostic::new("zero-length", "it has no length, as its two ends lie at the same point")
        .at("nodes")
}

/// The direction and length of the part between the rigid `arms`.
#[inline]
pub(crate) fn axis(input: &Input<'_>, arms: [Vec3; 2]) -> Result<(Vec3, f64), Diagnostic> {
    let between_nodes = vector::sub(input.positions()[1], input.positions()[0]);
    let span = vector::add(between_nodes, vector::sub(arms[1], arms[0]));
    let length = vector::norm(span);
    if input.is_negligible(length) {
        return Err(zero_length());
    }
    if vector::dot(span, between_nodes) < 0.0 {
        let hint = "an offset runs from the node to the member's end, in global axes";
        return Err(Diagnostic::invalid("its rigid arms overlap").with_hint(hint).at("offset"));
    }
    Ok((span.map(|part| part / length), length))
}

/// The axes of a member along the unit vector `x`: y leans up, or along global X if x is vertical.
#[inline]
pub(crate) fn standard_axes(x: Vec3, space: Space, up: usize) -> Axes {
    if space.is_plane() {
        return Axes::in_plane(x);
    }
    let is_vertical = x[(up + 1) % 3].powi(2) + x[(up + 2) % 3].powi(2) <= VERTICAL * VERTICAL;
    // Either reference is at least `VERTICAL` from parallel to x.
    Axes::toward(x, vector::unit(if is_vertical { 0 } else { up })).unwrap_or(Axes::GLOBAL)
}

/// The flexible part of a two-node member, with the axes that a `frame` would have. It reads the
/// keys `offset`, `y_axis` and `roll`, if the kind declares them.
pub fn line(input: &Input<'_>) -> Result<Line, Diagnostic> {
    line_in(input, input.space())
}

/// The same for a member that works in `space`, which may be the plane of a model in space.
pub(crate) fn line_in(input: &Input<'_>, space: Space) -> Result<Line, Diagnostic> {
    let arm = |end: &str| input.table("offset").vector(end).map_err(|fault| fault.at("offset"));
    let arms = [arm("i")?.unwrap_or_default(), arm("j")?.unwrap_or_default()];
    let (x, length) = axis(input, arms)?;
    let (reference, roll) = (input.vector("y_axis")?, input.optional("roll").unwrap_or(0.0));
    if space.is_plane() && (reference.is_some() || roll != 0.0) {
        let key = if reference.is_some() { "y_axis" } else { "roll" };
        let hint =
            "in the plane, local y is x turned 90° anticlockwise; give the I for that direction";
        return Err(Diagnostic::invalid(format!("`{key}` applies only in space"))
            .with_hint(hint)
            .at(key));
    }
    let axes = match reference {
        Some(reference) => Axes::toward(x, reference).ok_or_else(|| {
            Diagnostic::invalid("`y_axis` is zero or parallel to the member").at("y_axis")
        })?,
        None => standard_axes(x, space, input.up()),
    };
    let mut line = Line::new(if roll == 0.0 { axes } else { axes.turned(0, roll) }, length);
    line.arms = arms;
    Ok(line)
}

/// Writes T for a member that has these `directions` at each end, both global and local: first along
/// the rigid arm, then into its axes.
pub fn transformation(line: &Line, directions: Directions, t: &mut Matrix) {
    for (end, arm) in line.arms.into_iter().enumerate() {
        let first = end * directions.len();
        for (row, local) in directions.iter().enumerate() {
            let axis = line.axes.0[local.axis()];
            // axis · (u + θ × arm) = axis · u + (arm × axis) · θ
            let global = if local.is_rotation() {
                vector::join([0.0; 3], axis)
            } else {
                vector::join(axis, vector::cross(arm, axis))
            };
            for (column, direction) in directions.iter().enumerate() {
                t[(first + row, first + column)] = global[direction.index()];
            }
        }
    }
}
