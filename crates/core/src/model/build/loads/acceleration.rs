//! Warns of an `acceleration` that was not meant as one, or not in that direction.

use std::ops::RangeInclusive;

use crate::diagnostic::wording::rounded;
use crate::model::Model;
use crate::{Action, Diagnostic, ElementLoad, Value, vector};

/// The factors that self-weight is given in other programs. The moon's g is just beyond them.
const FACTORS: RangeInclusive<f64> = 1.0..=1.5;
/// The roundings of g, up to 10 for 9.81, lie within this fraction of it.
const ROUNDING: f64 = 0.025;

impl Model {
    /// `typed` is the value of the key `acceleration`, from which `action` was read.
    pub(super) fn doubt_about_acceleration(
        &self,
        typed: &Value<'_>,
        action: &Action,
    ) -> Option<Diagnostic> {
        let (Action::OnMass(load) | Action::OnElements(_, load)) = action else { return None };
        let ElementLoad::Gravity(acceleration) = **load else { return None };
        let (size, upward) = (vector::norm(acceleration), acceleration[self.up()]);
        let g = if self.knows_gravity { self.gravity } else { crate::units::GRAVITY };
        let is_g = (size / g - 1.0).abs() <= ROUNDING;
        let has_unit_weight = |at: usize| {
            let element = self.element_at(at);
            !self.records[at].is_broken() && element.properties().has_unit_weight()
        };
        let weighs_by_unit_weight = || match action {
            Action::OnElements(elements, _) => elements.iter().copied().any(has_unit_weight),
            _ => (0..self.records.len()).any(has_unit_weight),
        };
        let is_bare = typed.items().iter().all(|part| part.text().is_err());
        let is_factor = size == 1.0 || (upward == -size && FACTORS.contains(&size));
        let warning = if is_g && upward == size {
            let message = "`acceleration` is g upward, so the weight lifts the structure";
            Diagnostic::new("upward-gravity", message).with_hint(
                "for weight, write type = \"self_weight\" with no `acceleration`; for uplift, give that a negative factor in a combination",
            )
        } else if is_bare && is_factor && !is_g && weighs_by_unit_weight() {
            let message = format!(
                "`acceleration` is not a factor: it is {} where g is {}, so the load is {} of the weight",
                rounded(size),
                rounded(g),
                rounded(size / g)
            );
            Diagnostic::new("implausible-value", message).with_hint(
                "for the whole weight, write type = \"self_weight\", or multiply `acceleration` by g; if it is meant, write it with its unit",
            )
        } else {
            return None;
        };
        Some(warning.at("acceleration"))
    }
}
