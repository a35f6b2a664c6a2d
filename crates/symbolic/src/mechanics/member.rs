//! An element's geometry and rigidities.

use gusset_core::{Diagnostic, Direction, ElementRef, Space};

use super::vector::{self, Axes, Vector};
use crate::algebra::Formula;
use crate::exact::Exact;
use crate::no_formula;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Spring,
    Bar,
    /// A beam or a frame.
    Bending,
}

/// The strain that a unit of each internal force causes. It is zero where the member is rigid, or has
/// no such force.
#[derive(Clone)]
pub(crate) struct Flexibilities {
    /// 1/EA.
    pub stretch: Formula,
    /// 1/GJ.
    pub twist: Formula,
    /// 1/EIz and 1/EIy.
    pub bending: [Formula; 2],
    /// 1/GAsy and 1/GAsz.
    pub shear: [Formula; 2],
}

pub(crate) struct Member<'e> {
    pub element: ElementRef<'e>,
    pub kind: Kind,
    pub axes: Axes,
    /// Of the part between the arms. A spring's is 1, and its stiffness is its EA/L.
    pub length: Formula,
    pub arms: [Vector; 2],
    pub flexibilities: Flexibilities,
    pub is_inextensible: bool,
}

impl<'e> Member<'e> {
    pub fn new(
        exact: &Exact<'e>,
        element: ElementRef<'e>,
        positions: &[Vector],
    ) -> Result<Self, Diagnostic> {
        let (id, algebra) = (element.id(), &exact.algebra);
        let kind = match element.kind().name {
            "spring" => Kind::Spring,
            "truss" => Kind::Bar,
            "beam" | "frame" => Kind::Bending,
            other => {
                let message =
                    format!("element {id} is of the kind `{other}`, which works only in numbers");
                return Err(no_formula(message));
            }
        };
        let properties = element.properties();
        let bends_both_ways =
            kind == Kind::Bending && element.local_directions(0).contains(Direction::Ry);
        if properties.is_tapered()
            || (bends_both_ways && properties.optional("Iyz").is_some_and(|it| it != 0.0))
        {
            return Err(no_formula(format!(
                "element {id} is tapered or unsymmetric, which works only in numbers"
            )));
        }
        if element.is_grounded() {
            let message = format!("element {id} has a `foundation`, which works only in numbers");
            return Err(no_formula(message));
        }
        let mut arms = [vector::zeros(algebra), vector::zeros(algebra)];
        for (arm, end) in arms.iter_mut().zip(["i", "j"]) {
            let given = element.properties().table("offset").vector(end)?.unwrap_or_default();
            *arm = exact.numbers(given, &[], &|| format!("the offset of element {id}"))?;
        }
        let ends: Vec<Vector> = element
            .nodes()
            .zip(&arms)
            .map(|(node, arm)| vector::add(&positions[node.index()], arm))
            .collect();
        let span = vector::sub(&ends[1], &ends[0]);
        let (axes, length) = if kind == Kind::Spring {
            (spring_axes(exact, element, &span), algebra.integer(1))
        } else {
            let length = vector::norm(&span);
            (member_axes(exact, element, vector::scale(&span, &length.reciprocal()))?, length)
        };
        let is_inextensible =
            element.is_inextensible() && element.local_directions(0).contains(Direction::Ux);
        let flexibilities = flexibilities(exact, element, kind, is_inextensible)?;
        Ok(Self { element, kind, axes, length, arms, flexibilities, is_inextensible })
    }

    /// Local forces in global axes.
    pub fn to_global(&self, local: &super::Six) -> super::Six {
        vector::to_global(&self.axes, local)
    }
}

/// Only the axis that it acts along matters.
fn spring_axes(exact: &Exact<'_>, element: ElementRef<'_>, span: &Vector) -> Axes {
    let mut axes = [0, 1, 2].map(|axis| vector::unit(&exact.algebra, axis));
    if element.properties().direction("dof").is_none() && !span.iter().all(Formula::is_zero) {
        axes[0] = vector::scale(span, &vector::norm(span).reciprocal());
    }
    axes
}

/// In space, y leans toward up, or toward global X if x is vertical, and then turns with the `roll`.
fn member_axes(exact: &Exact<'_>, element: ElementRef<'_>, x: Vector) -> Result<Axes, Diagnostic> {
    let (algebra, properties, up) = (&exact.algebra, element.properties(), exact.model.up());
    let what = || format!("the orientation of element {}", element.id());
    if exact.model.space() != Space::Spatial || !element.local_directions(0).contains(Direction::Uz)
    {
        let z = vector::unit(algebra, 2);
        return Ok([x.clone(), vector::cross(&z, &x), z]);
    }
    let is_vertical = (0..3).all(|axis| axis == up || x[axis].is_zero());
    let reference = match properties.vector("y_axis")? {
        Some(given) => exact.numbers(given, &[], &what)?,
        None => vector::unit(algebra, if is_vertical { 0 } else { up }),
    };
    let across = vector::cross(&x, &reference);
    let z = vector::scale(&across, &vector::norm(&across).reciprocal());
    let y = vector::cross(&z, &x);
    let [cos, sin] = match properties.optional("roll").filter(|roll| *roll != 0.0) {
        Some(roll) => (exact.number(roll, &[], &what)? * algebra.pi() / 180).cosine_and_sine(),
        None => return Ok([x, y, z]),
    };
    let rolled_y = vector::add(&vector::scale(&y, &cos), &vector::scale(&z, &sin));
    let rolled_z = vector::sub(&vector::scale(&z, &cos), &vector::scale(&y, &sin));
    Ok([x, rolled_y, rolled_z])
}

fn flexibilities(
    exact: &Exact<'_>,
    element: ElementRef<'_>,
    kind: Kind,
    is_inextensible: bool,
) -> Result<Flexibilities, Diagnostic> {
    let (properties, id) = (element.properties(), element.id());
    let has = |direction: Direction| {
        kind == Kind::Bending && element.local_directions(0).contains(direction)
    };
    let reciprocal = |applies: bool, names: &[&str]| {
        if !applies || names.iter().any(|name| properties.optional(name).is_none()) {
            return Ok(exact.algebra.zero());
        }
        names.iter().try_fold(exact.algebra.integer(1), |quotient, name| {
            let factor = exact.property(properties, name, id)?;
            Ok::<_, Diagnostic>(
                factor.into_iter().fold(quotient, |quotient, factor| quotient / factor),
            )
        })
    };
    let stretch = match kind {
        Kind::Spring => reciprocal(true, &["k"])?,
        _ => reciprocal(!is_inextensible && (kind == Kind::Bar || has(Direction::Ux)), &["EA"])?,
    };
    Ok(Flexibilities {
        stretch,
        twist: reciprocal(has(Direction::Rx), &["GJ"])?,
        bending: [
            reciprocal(has(Direction::Rz), &["EI"])?,
            reciprocal(has(Direction::Ry), &["EIy"])?,
        ],
        shear: [
            reciprocal(has(Direction::Uy), &["G", "Asy"])?,
            reciprocal(has(Direction::Uz), &["G", "Asz"])?,
        ],
    })
}
