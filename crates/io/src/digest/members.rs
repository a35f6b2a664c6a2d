//! The forces for which members are sized: their extremes, and what acts together with each.

use gusset_core::{
    Bound, Dimension, Quantity, ResultFilter, ResultGroup, ResultPart, ResultRange, Tie,
};

use super::{Digest, Entry, Listing, overall, place, shown, without_negligible};
use crate::display::{Table, heading};

/// With more columns of numbers than this, a table has no room to name combinations, or for `tau`.
const MOST_COLUMNS: usize = 8;

/// What a column holds of a quantity's range.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Least,
    Greatest,
    /// Its largest size, for a quantity whose sign sizes nothing.
    Size,
    /// Its value, for one that has only one.
    Only,
}

impl Part {
    fn heading(self, name: &str) -> String {
        match self {
            Self::Least => format!("min {name}"),
            Self::Greatest => format!("max {name}"),
            Self::Size => format!("|{name}|"),
            Self::Only => name.to_owned(),
        }
    }

    fn bound(self, range: &ResultRange) -> &Bound {
        match self {
            Self::Least => &range.min,
            Self::Greatest => &range.max,
            Self::Size | Self::Only => range.outermost(),
        }
    }
}

fn is_force(range: &ResultRange) -> bool {
    [Dimension::FORCE, Dimension::MOMENT].contains(&range.dimension)
}

fn is_among(range: &ResultRange, quantities: &[Quantity]) -> bool {
    quantities.iter().any(|quantity| quantity.name == range.name)
}

impl<'s> Digest<'s> {
    /// The parts of a quantity that are worth a column or a row.
    fn parts_of(&self, quantity: &ResultRange, entries: &[Entry<'s>]) -> &'static [Part] {
        let unsigned = [Quantity::VY, Quantity::VZ, Quantity::T, Quantity::SIGMA, Quantity::TAU];
        let mut ranges = entries.iter().filter_map(|entry| entry.find(quantity));
        if self.is_peak() {
            &[Part::Size]
        } else if ranges.all(|range| range.min.value == range.max.value) {
            &[Part::Only]
        } else if is_among(quantity, &unsigned) {
            &[Part::Size]
        } else {
            &[Part::Least, Part::Greatest]
        }
    }

    /// A row for each member, or if those are more than `most`, for each section. It is empty if they
    /// are too.
    pub fn members(&self, most: usize) -> Listing {
        let model = self.model();
        let is_by_member = model.elements().len() <= most.min(self.elements.members.len());
        let entries = if is_by_member { &self.elements.members } else { &self.elements.sections };
        let mut columns: Vec<(ResultRange, Part)> = Vec::new();
        let mut quantities = overall(entries.iter().flat_map(|entry| &entry.ranges));
        let notes = without_negligible(&mut quantities, model);
        for quantity in quantities {
            if !is_among(&quantity, &[Quantity::DY, Quantity::DZ]) {
                columns.extend(self.parts_of(&quantity, entries).iter().map(|it| (quantity, *it)));
            }
        }
        let is_wide = columns.len() > MOST_COLUMNS;
        columns.retain(|(quantity, _)| !is_wide || quantity.name != Quantity::TAU.name);
        // The combination is named beside the force that most often sizes a member.
        let bends = columns.iter().any(|(quantity, _)| quantity.name == Quantity::MZ.name);
        let leading = if bends { Quantity::MZ } else { Quantity::N };
        let names_load =
            |it: &ResultRange| self.has_choice() && !is_wide && it.name == leading.name;

        let has_sections = entries.iter().any(|entry| entry.element.section_name().is_some());
        let mut table = match (is_by_member, has_sections) {
            (true, true) => Table::default().text("member").text("section"),
            (true, false) => Table::default().text("member"),
            (false, _) => Table::default().text("section").number("members"),
        };
        for (quantity, part) in &columns {
            table = table.number(shown(quantity, model).heading(&part.heading(quantity.name)));
            table = if names_load(quantity) { table.text("by") } else { table };
        }
        for entry in entries.iter().filter(|_| entries.len() <= most && !columns.is_empty()) {
            let (id, section) = (entry.element.id(), entry.element.section_name());
            let mut cells = match (is_by_member, has_sections) {
                (true, true) => vec![id.to_owned(), section.unwrap_or_default().to_owned()],
                (true, false) => vec![id.to_owned()],
                (false, _) => vec![section_label(entry), entry.count.to_string()],
            };
            for (quantity, part) in &columns {
                let bound = entry.find(quantity).map(|range| part.bound(range));
                let value =
                    |it: &Bound| if *part == Part::Size { it.value.abs() } else { it.value };
                cells.push(
                    bound.map_or_else(String::new, |it| shown(quantity, model).number(value(it))),
                );
                if names_load(quantity) {
                    cells.push(bound.map_or("", |it| self.governed_by(it)).to_owned());
                }
            }
            table.row(cells);
        }
        let title =
            if is_by_member { "Extremes in each member" } else { "Extremes of each section" };
        let is_bounded = columns.iter().any(|(quantity, _)| quantity.is_conservative);
        Listing { notes, ..Listing::new(title, table.with_units_beneath()) }
            .noting(is_bounded, "Under pattern loads, these stresses are safe bounds.")
            .noting(
                model.constraints().iter().any(|constraint| constraint.tie == Tie::Diaphragm),
                "Members that lie in a diaphragm cannot stretch, so their N leaves out what it carries.",
            )
    }

    /// Each extreme force with the others at its place: of each of a few members, or else of each
    /// section. It is empty if those are too many, or if no member has two forces.
    pub fn concurrent_forces(&self, most_members: usize, most_sections: usize) -> Listing {
        let (model, most) = (self.model(), most_members.max(most_sections));
        let is_by_member = model.elements().len() <= most_members.min(self.elements.members.len());
        let entries = if is_by_member { &self.elements.members } else { &self.elements.sections };
        let mut forces = overall(entries.iter().flat_map(|entry| &entry.ranges));
        forces.retain(|range| {
            is_force(range) && (range.part == ResultPart::Extremes || range.is_tension)
        });
        let notes = without_negligible(&mut forces, model);
        let mut table =
            if is_by_member { Table::default() } else { Table::default().text("section") };
        table = table.text("member").text("extreme").number(heading("x", Dimension::LENGTH, model));
        table = if self.has_choice() { table.text("by") } else { table };
        for force in &forces {
            table = table.number(shown(force, model).heading(force.name));
        }
        let filter = ResultFilter::default().hiding_round_off();
        for entry in
            entries.iter().filter(|_| entries.len() <= most && forces.len() > 1 && !self.is_peak())
        {
            let mut is_first = true;
            for range in forces.iter().filter_map(|force| entry.find(force)) {
                for part in self.parts_of(range, std::slice::from_ref(entry)) {
                    let bound = part.bound(range);
                    // The lesser of two of one sign sizes nothing.
                    let is_lesser =
                        bound.value * range.outermost().value > 0.0 && bound != range.outermost();
                    if bound.value == 0.0 || is_lesser {
                        continue;
                    }
                    let mut together =
                        self.envelope.concurrent(ResultGroup::Elements, range, bound, &filter);
                    let has_place = together.len() > 1;
                    if !has_place {
                        let mut alone = *range;
                        alone.min = *bound;
                        together = vec![alone];
                    }
                    let is_labelled = std::mem::take(&mut is_first);
                    let label = |text: String| if is_labelled { text } else { String::new() };
                    let id = model.element_at(bound.entry()).id().to_owned();
                    let mut cells = if is_by_member {
                        vec![label(id)]
                    } else {
                        vec![label(section_label(entry)), id]
                    };
                    cells.push(part.heading(range.name));
                    cells.push(if has_place { place(bound.x, model) } else { String::new() });
                    cells.extend(self.has_choice().then(|| self.governed_by(bound).to_owned()));
                    cells.extend(forces.iter().map(|force| {
                        let own = together.iter().find(|it| it.is_same_quantity(force));
                        own.map_or_else(String::new, |it| shown(force, model).number(it.min.value))
                    }));
                    table.row(cells);
                }
            }
        }
        Listing { notes, ..Listing::new("Forces that act together", table.with_units_beneath()) }
            .noting(
                true,
                "Each row is one extreme, with the other forces at its place under the same loads.",
            )
            .noting(
                self.envelope.has_spectra(),
                "An extreme that takes in a spectrum has no others.",
            )
    }
}

fn section_label(entry: &Entry<'_>) -> String {
    match entry.section() {
        (_, Some(name)) => name.to_owned(),
        (kind, None) => format!("unnamed, {kind}"),
    }
}
