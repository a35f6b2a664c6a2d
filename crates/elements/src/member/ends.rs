//! Reads how a member's ends meet their nodes.

use gusset_core::{Diagnostic, Direction, Directions, Input, Line};

use super::END_NAMES;

/// Marks the releases, hinges and end springs on `line`, and returns the flexibility of the springs.
pub(super) fn read(
    input: &Input<'_>,
    directions: Directions,
    line: &mut Line,
) -> Result<[[f64; 6]; 2], Diagnostic> {
    let mut spring_flexibility = [[0.0; 6]; 2];
    for (end, name) in END_NAMES.into_iter().enumerate() {
        let (released, springs) =
            (input.table("release").directions(name), input.table("end_springs").table(name));
        let stiffness = |direction: Direction| springs.optional(direction.name());
        let sprung: Directions =
            Directions::ALL.iter().filter(|direction| stiffness(*direction).is_some()).collect();
        // A list written for space may also serve in the plane, but one that would do nothing at
        // all is a mistake.
        for (key, named) in [("release", released), ("end_springs", sprung)] {
            if !named.is_empty() && (named & directions).is_empty() {
                let message = format!(
                    "`{key}` names {named} at end {name}, but the member has only {directions}"
                );
                return Err(Diagnostic::invalid(message)
                    .with_hint("a hinge in the plane is `rz`")
                    .at(name)
                    .at(key));
            }
        }
        if let Some(direction) = (released & sprung).iter().next() {
            let message = format!("`{direction}` at end {name} is both released and on a spring");
            return Err(Diagnostic::invalid(message).at(name).at("end_springs"));
        }
        let hinged = if input.is_hinged(end) { Directions::BENDING } else { Directions::NONE };
        line.released[end] = (released | hinged) & directions;
        for direction in ((sprung - hinged) & directions).iter() {
            match stiffness(direction).filter(|stiffness| *stiffness > 0.0) {
                Some(stiffness) => {
                    spring_flexibility[end][direction.index()] = stiffness.recip();
                    line.sprung[end] |= direction.into();
                }
                None => line.released[end] |= direction.into(),
            }
        }
    }
    Ok(spring_flexibility)
}
