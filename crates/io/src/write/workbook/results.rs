//! The sheets of `solve`. Those of cases have a column for each quantity, and those of envelopes a row.

use std::io::{self, Write};

use gusset_core::{
    Dimension, Quantity, ResultFilter, ResultGroup, ResultPart, ResultRange, Solution,
    SpectrumResponse, Storey,
};

use super::{Book, Row};
use crate::display::heading;
use crate::write::one_way::{self, LiftRange};
use crate::write::selection::DEFAULT_ENVELOPE;
use crate::write::view::{self, View};
use crate::write::{peaks, theory};
use crate::{Placed, Selection};

pub(in crate::write) fn write(
    solution: &Solution<'_>,
    warnings: &[Placed],
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, filter) = (solution.model(), &selection.filter);
    let mut book = Book::about(model, &theory::as_facts(solution), warnings)?;
    let notes = [
        (
            model.has_pattern_loads(),
            "Cases and combinations have all of each pattern load. Only envelopes find its worst arrangements.",
        ),
        (
            !model.spectra().is_empty(),
            "Peaks under a spectrum have no signs. Only envelopes add them to a combination.",
        ),
        (
            !solution.is_superposed(),
            "Results do not superpose, so they must not be added or scaled.",
        ),
    ];
    for (_, note) in notes.into_iter().filter(|(applies, _)| *applies) {
        book.add("About", Row::default().with("key", "note").with("value", note))?;
    }
    for view in View::all(solution, selection) {
        let mut writer = Writer { view: &view, filter, book: &mut book };
        let mut reader = view.envelope.reader(filter);
        for group in view::kept_groups(filter, model) {
            for entry in view.entries(group) {
                let ranges = view::read(&mut reader, group, entry)?;
                ranges
                    .chunk_by(|a, b| a.part == b.part)
                    .try_for_each(|run| writer.run(group, run))?;
            }
        }
        selection.storeys.iter().try_for_each(|storey| writer.storey(storey))?;
        if let Some(spectrum) = view.spectrum() {
            writer.spectrum(&spectrum)?;
        } else if filter.keeps(ResultGroup::Reactions) {
            writer.lifted()?;
        }
    }
    book.write(out)
}

/// The sheet of a part of the results: that of the cases, and that of the envelopes.
fn sheets_of(group: ResultGroup, part: ResultPart) -> [&'static str; 2] {
    match (group, part) {
        (ResultGroup::Displacements, _) => ["Displacements", "Envelope displacements"],
        (ResultGroup::Reactions, _) => ["Reactions", "Envelope reactions"],
        (ResultGroup::Equilibrium, _) => ["Equilibrium", "Envelope equilibrium"],
        (ResultGroup::Groups, _) => ["Groups", "Envelope groups"],
        (_, ResultPart::EndForce(_)) => ["End forces", "Envelope end forces"],
        (_, ResultPart::GlobalEndForce(_)) => ["Global end forces", "Envelope global end forces"],
        (_, ResultPart::Extremes) => ["Extremes", "Envelope extremes"],
        (_, ResultPart::Station) => ["Stations", "Envelope stations"],
        _ => ["Elements", "Envelope elements"],
    }
}

struct Writer<'w> {
    view: &'w View<'w>,
    filter: &'w ResultFilter,
    book: &'w mut Book,
}

impl Writer<'_> {
    /// The cells that say what loads a row is of.
    fn opening(&self) -> Row {
        let (source, name) = match self.view.response {
            Some(response) if response.has_spectra() => {
                ("static part of combination", response.name())
            }
            Some(response) => (view::source_name(response), response.name()),
            None => ("envelope", self.view.envelope.name().unwrap_or(DEFAULT_ENVELOPE)),
        };
        Row::default().with("source", source).with("name", name)
    }

    fn heading(&self, name: &str, dimension: Dimension) -> String {
        heading(name, dimension, self.view.model())
    }

    /// The ranges of one part of one entry.
    fn run(&mut self, group: ResultGroup, run: &[ResultRange]) -> io::Result<()> {
        let (model, part, entry) = (self.view.model(), run[0].part, run[0].min.entry());
        let subject = match group {
            ResultGroup::Elements => "element",
            ResultGroup::Groups => "group",
            ResultGroup::Equilibrium => "sum of",
            _ => "node",
        };
        let mut labels = self.opening().with(subject, group.id(model, entry));
        if group == ResultGroup::Elements {
            let element = model.element_at(entry);
            labels.add("section", element.section_name().unwrap_or_default());
            if let ResultPart::EndForce(end) | ResultPart::GlobalEndForce(end) = part {
                labels.add("node", element.nodes().nth(end).map_or("", |node| node.id()));
            }
        }
        let sheet = sheets_of(group, part)[usize::from(self.view.is_envelope())];
        if self.view.shows_both_bounds(part) {
            return run
                .iter()
                .try_for_each(|range| self.range(sheet, labels.clone(), group, range));
        }
        // Stations come diagram by diagram, and make a row each.
        let is_stations = part == ResultPart::Station;
        let rows = if is_stations {
            run.iter().take_while(|it| it.name == run[0].name).count()
        } else {
            1
        };
        for first in 0..rows {
            let mut row = labels.clone();
            if is_stations {
                row.add(self.heading("x", Dimension::LENGTH), run[first].min.x);
            }
            for range in run.iter().skip(first).step_by(rows) {
                if range.name == Quantity::SLACK.name {
                    row.add(range.name, range.min.value != 0.0);
                } else {
                    row.add(self.heading(range.name, range.dimension), range.min.value);
                }
            }
            self.book.add(sheet, row)?;
        }
        Ok(())
    }

    /// A row for the least and the greatest value of one result.
    fn range(
        &mut self,
        sheet: &'static str,
        labels: Row,
        group: ResultGroup,
        range: &ResultRange,
    ) -> io::Result<()> {
        let view = self.view;
        let mut row = labels.clone();
        if range.part == ResultPart::Station {
            row.add(self.heading("x", Dimension::LENGTH), range.min.x);
        }
        row.add("quantity", self.heading(range.name, range.dimension).as_str());
        for (side, bound) in [("min", &range.min), ("max", &range.max)] {
            row.add(side, bound.value);
            if range.part == ResultPart::Extremes {
                row.add(self.heading(&format!("x of {side}"), Dimension::LENGTH), bound.x);
            }
            if view.is_envelope() {
                row.add(format!("{side} by"), view.governing_name(bound));
            }
        }
        if let Some(ratio) = range.span_ratio() {
            row.add("span ratio", ratio);
        }
        if range.is_conservative || view.is_peak() && peaks::is_upper_bound(range) {
            row.add("safe bound", true);
        }
        self.book.add(sheet, row)?;
        for (side, bound) in [("min", &range.min), ("max", &range.max)] {
            let forces = view.concurrent(group, range, bound, self.filter);
            let is_peak = view.has_concurrent && view.envelope.governed_by(bound).has_spectra();
            let is_force = [Dimension::FORCE, Dimension::MOMENT].contains(&range.dimension);
            let is_of_a_set = group == ResultGroup::Reactions
                || matches!(range.part, ResultPart::Extremes | ResultPart::EndForce(_));
            if range.magnitude() == 0.0
                || forces.is_empty() && !(is_peak && is_force && is_of_a_set)
            {
                continue;
            }
            let mut row = labels.clone().with("extreme", format!("{side} {}", range.name).as_str());
            row.add("by", view.governing_name(bound));
            let sheet = match range.part {
                ResultPart::Extremes => {
                    row.add(self.heading("x", Dimension::LENGTH), bound.x);
                    "Concurrent forces"
                }
                ResultPart::EndForce(_) => "Concurrent end forces",
                _ => "Concurrent reactions",
            };
            forces.iter().for_each(|it| row.add(self.heading(it.name, it.dimension), it.min.value));
            if is_peak {
                row.add(self.heading(range.name, range.dimension), bound.value);
                row.add("note", "it takes in a spectrum, so no other forces act with it");
            }
            self.book.add(sheet, row)?;
        }
        Ok(())
    }

    fn storey(&mut self, storey: &Storey) -> io::Result<()> {
        for drift in self.view.envelope.drifts(storey) {
            let [foot, head] = drift.nodes.map(|node| self.view.model().node_at(node).id());
            let mut row = self
                .opening()
                .with(self.heading("from", Dimension::LENGTH), storey.bottom)
                .with(self.heading("to", Dimension::LENGTH), storey.top)
                .with("along", drift.direction.name())
                .with(self.heading("drift", Dimension::LENGTH), drift.drift)
                .with("foot", foot)
                .with("head", head)
                .with("by", drift.response.name());
            drift.height_ratio.into_iter().for_each(|ratio| row.add("height ratio", ratio));
            self.book.add("Storey drift", row)?;
        }
        Ok(())
    }

    /// In an envelope, a support has lifted if it has under any of the loads.
    fn lifted(&mut self) -> io::Result<()> {
        for (node, directions) in one_way::supports(self.view.model()) {
            for direction in directions {
                let LiftRange { max, .. } = LiftRange::of(self.view, node, direction);
                let row =
                    self.opening().with("node", node.id()).with("direction", direction.name());
                self.book.add(
                    "Lifted",
                    row.with("lifted", max.is_lifted).with("by", max.response.name()),
                )?;
            }
        }
        Ok(())
    }

    fn spectrum(&mut self, spectrum: &SpectrumResponse<'_>) -> io::Result<()> {
        let totals = self
            .opening()
            .with(self.heading("base shear", Dimension::FORCE), spectrum.base_shear)
            .with("mass fraction", spectrum.mass_fraction)
            .with("combine", peaks::combination_name(spectrum.spectrum));
        self.book.add("Spectra", totals)?;
        for (number, mode) in (1..).zip(spectrum.modes) {
            let mut row = self.opening().with("mode", f64::from(number));
            for column in &peaks::MODE_COLUMNS {
                row.add(self.heading(column.name, column.dimension), (column.value)(mode));
            }
            self.book.add("Spectrum modes", row)?;
        }
        let is_kept = self.filter.keeps(ResultGroup::Displacements);
        for element in peaks::drifting(self.view.model()).into_iter().filter(|_| is_kept) {
            let mut row = self.opening().with("element", element.id());
            for (direction, drift) in peaks::drift(spectrum.peak, element) {
                row.add(self.heading(direction.name(), Dimension::LENGTH), drift);
            }
            self.book.add("Element drifts", row)?;
        }
        Ok(())
    }
}
