//! How an element's results relate to one another.

use gusset_core::{ElementResult, Quantity};

use crate::scales::{Scales, largest};

/// A result that has one value at mid-length and, where it may vary, extremes along the member.
pub(crate) struct Twins {
    pub middle: Quantity,
    pub along: Quantity,
}

const TWINS: [Twins; 2] = [
    Twins { middle: Quantity::AXIAL, along: Quantity::N },
    Twins { middle: Quantity::STRESS, along: Quantity::SIGMA },
];

/// The pair that has a result called `name`.
pub(crate) fn twins(name: &str) -> Option<&'static Twins> {
    TWINS.iter().find(|twins| [twins.middle.name, twins.along.name].contains(&name))
}

/// Whether a positive value is a tension. The name does not tell: other quantities share it.
pub(crate) fn is_tension(quantity: Quantity) -> bool {
    [Quantity::AXIAL, Quantity::N].contains(&quantity)
}

/// Whether it is named like a tension without being one.
pub(crate) fn is_namesake(quantity: Quantity) -> bool {
    [Quantity::AXIAL.name, Quantity::N.name].contains(&quantity.name) && !is_tension(quantity)
}

/// Whether an element has a diagram of more than its axial force.
pub(crate) fn bends(result: &ElementResult) -> bool {
    result.diagrams().iter().any(|diagram| diagram.0 != Quantity::N)
}

/// The least and greatest of the result called `name`, anywhere in an element.
pub(crate) fn range(
    result: &ElementResult,
    name: &str,
    scales: &Scales,
) -> Option<(Quantity, [f64; 2])> {
    let (middle, along) = twins(name).map_or((name, name), |t| (t.middle.name, t.along.name));
    let single = scales.values(result).find(|value| value.0.name == middle);
    let extremes = result.extremes().find(|extremes| extremes.0.name == along);
    match extremes.filter(|_| name == along || single.is_some()) {
        Some((quantity, extremes)) => {
            let ends = [extremes.min, extremes.max];
            Some((
                quantity,
                ends.map(|end| scales.clean_result(result, quantity, end, largest(ends))),
            ))
        }
        None => single.map(|(quantity, value)| (quantity, [value; 2])),
    }
}
