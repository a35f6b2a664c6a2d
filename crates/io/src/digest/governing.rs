//! The least and the greatest value of each quantity anywhere.

use gusset_core::{Body, Bound, Dimension, ResultGroup, ResultPart, ResultRange};

use super::{Digest, Listing, overall, place, shown, with_length_unit};
use crate::display::Table;
use crate::write::peaks::is_upper_bound;

impl Digest<'_> {
    /// It is empty if nothing moves or carries any force.
    pub fn governing(&self) -> Listing {
        let model = self.model();
        let mut table = Table::default().text("quantity");
        for side in if self.is_peak() { &["peak"][..] } else { &["min", "max"] } {
            table = table.number(*side).text("at");
            table = if self.has_choice() { table.text("by") } else { table };
        }
        let of_elements = self.elements.sections.iter().flat_map(|section| &section.ranges);
        let groups = [
            (ResultGroup::Displacements, "Displacement", overall(&self.displacements)),
            (ResultGroup::Reactions, "Reaction", overall(&self.reactions)),
            (ResultGroup::Elements, "Member", overall(of_elements)),
        ];
        let (mut has_tension, mut has_stress) = (false, false);
        for (group, noun, ranges) in groups {
            for range in &ranges {
                let unit = shown(range, model);
                let bound = if self.is_peak() && is_upper_bound(range) {
                    ", upper bound"
                } else if range.is_conservative {
                    ", safe bound"
                } else {
                    ""
                };
                let sign = if self.is_peak() { "±" } else { "" };
                let mut cells = vec![format!("{noun} {}{bound}", unit.heading(range.name))];
                for bound in [&range.min, &range.max].into_iter().skip(self.is_peak().into()) {
                    cells.push(format!("{sign}{}", unit.number(bound.value)));
                    cells.push(self.place_of(group, range, bound));
                    cells.extend(self.has_choice().then(|| self.governed_by(bound).to_owned()));
                }
                has_tension |= range.is_tension;
                has_stress |= range.dimension == Dimension::STRESS;
                table.row(cells);
            }
        }
        Listing::new("Governing values", table)
            .noting(
                has_tension && !self.is_peak(),
                "Members' results are in their local axes, and N is positive in tension.",
            )
            .noting(self.is_peak(), "Peaks have either sign, and do not occur together.")
            .noting(has_stress && !self.elements.unstressed.is_empty(), self.unstressed_note())
    }

    fn unstressed_note(&self) -> String {
        const MOST_NAMED: usize = 8;
        let all = &self.elements.unstressed;
        let ids: Vec<&str> =
            all.iter().take(MOST_NAMED).map(|at| self.model().element_at(*at).id()).collect();
        let more = if all.len() > ids.len() {
            format!(" and {} more", all.len() - ids.len())
        } else {
            String::new()
        };
        format!(
            "The stresses leave out members whose sections give none, and theirs may be greater: {}{more}.",
            ids.join(", ")
        )
    }

    /// "node 3", or "R1, x = 4.5 m". A zero has no place.
    fn place_of(&self, group: ResultGroup, range: &ResultRange, bound: &Bound) -> String {
        let model = self.model();
        let id = group.id(model, bound.entry());
        if bound.value == 0.0 {
            return String::new();
        } else if group != ResultGroup::Elements {
            return format!("node {id}");
        }
        // An axial force hardly varies, and a bar's stress goes with it.
        let element = model.element_at(bound.entry());
        let varies = range.part == ResultPart::Extremes
            && matches!(element.body(), Body::Line(_) | Body::Curve(_))
            && element.local_directions(0).iter().any(|direction| direction.is_rotation());
        if varies && !range.is_tension && !range.is_conservative {
            format!("{id}, x = {}", with_length_unit(&place(bound.x, model), model))
        } else {
            id.to_owned()
        }
    }
}
