//! Results as a VTK unstructured grid, for ParaView.

pub(super) mod chords;
pub(super) mod file;

use std::io::{self, Write};

use gusset_core::{Envelope, Node, Response, ResultFilter, ResultGroup, ResultPart, Solution};

use super::{one_way, peaks, theory, view};
use file::{Cells, Numbers};

/// A vector at every node.
struct PointField {
    name: &'static str,
    group: ResultGroup,
    /// Whether it is the last three of a node's six values, and not the first.
    is_rotational: bool,
}

const POINT_FIELDS: [PointField; 4] = [
    PointField { name: "displacement", group: ResultGroup::Displacements, is_rotational: false },
    PointField { name: "rotation", group: ResultGroup::Displacements, is_rotational: true },
    PointField { name: "reaction", group: ResultGroup::Reactions, is_rotational: false },
    PointField { name: "reaction_moment", group: ResultGroup::Reactions, is_rotational: true },
];

impl PointField {
    fn at(&self, node: Node<'_>, response: Response<'_>) -> [f64; 3] {
        let [x, y, z, about_x, about_y, about_z] = if self.group == ResultGroup::Reactions {
            response.reaction(node)
        } else {
            response.displacement(node)
        };
        if self.is_rotational { [about_x, about_y, about_z] } else { [x, y, z] }
    }
}

/// A number for every element. It is zero where an element has no such result.
struct CellField {
    quantity: &'static str,
    /// `_min`, `_max` or `_upper_bound` for an extreme.
    suffix: &'static str,
    values: Vec<f64>,
}

pub(super) fn write(
    solution: &Solution<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    let mut of_grid = Numbers::of_facts(&theory::as_facts(solution));
    for spectrum in solution.spectra() {
        let name = |name| label(name, spectrum.peak);
        of_grid.push(Numbers::new(name("base_shear"), [spectrum.base_shear]));
        for column in &peaks::MODE_COLUMNS {
            let values = spectrum.modes.iter().map(column.value);
            of_grid.push(Numbers::new(
                label(&format!("modal_{}", column.name), spectrum.peak),
                values,
            ));
        }
        of_grid.push(Numbers::new(name("mass_fraction"), [spectrum.mass_fraction]));
    }
    file::open(&of_grid, model.nodes().len(), model.elements().len(), out)?;
    let mut cells = Cells::default();
    model.elements().for_each(|element| cells.push_element(element));
    file::mesh(model.nodes().map(Node::position), &cells, out)?;
    drop(cells);
    write_point_data(solution, filter, out)?;
    write_cell_data(solution, filter, out)?;
    file::close(out)
}

/// The name of a field, with that of its response if there are others.
fn label(name: &str, response: Response<'_>) -> String {
    if view::has_one_response(response.solution()) {
        return name.to_owned();
    }
    format!("{name} ({} {})", view::source_name(response), response.name())
}

fn write_point_data(
    solution: &Solution<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    writeln!(out, "<PointData>")?;
    file::ids(model.nodes().map(|node| node.id()), out)?;
    let has_rotations =
        model.nodes().any(|node| node.directions().iter().any(|direction| direction.is_rotation()));
    let is_written =
        |field: &&PointField| filter.keeps(field.group) && (has_rotations || !field.is_rotational);
    let shows_lifts =
        filter.keeps(ResultGroup::Reactions) && one_way::supports(model).next().is_some();
    for response in view::responses_and_peaks(solution) {
        for field in POINT_FIELDS.iter().filter(is_written) {
            let values = model.nodes().flat_map(|node| field.at(node, response));
            file::floats(&label(field.name, response), 3, values, out)?;
        }
        if shows_lifts && !response.is_peak() {
            let values = model.nodes().map(|node| f64::from(!response.lifted(node).is_empty()));
            file::floats(&label("lifted", response), 1, values, out)?;
        }
    }
    writeln!(out, "</PointData>")
}

fn write_cell_data(
    solution: &Solution<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    writeln!(out, "<CellData>")?;
    file::ids(model.elements().map(|element| element.id()), out)?;
    for response in view::responses_and_peaks(solution) {
        if filter.keeps(ResultGroup::Elements) {
            for CellField { quantity, suffix, values } in cell_fields(response, filter)? {
                let name = label(&format!("{quantity}{suffix}"), response);
                file::floats(&name, 1, values.into_iter(), out)?;
            }
        }
        if response.is_peak() && filter.keeps(ResultGroup::Displacements) {
            let mut drifts = vec![[0.0; 3]; model.elements().len()];
            for element in peaks::drifting(model) {
                for (direction, drift) in peaks::drift(response, element) {
                    drifts[element.index()][direction.axis()] = drift;
                }
            }
            file::floats(&label("drift", response), 3, drifts.into_iter().flatten(), out)?;
        }
    }
    writeln!(out, "</CellData>")
}

/// A field for each single value and each extreme.
fn cell_fields(response: Response<'_>, filter: &ResultFilter) -> io::Result<Vec<CellField>> {
    let count = response.solution().model().elements().len();
    let envelope = Envelope::from(response);
    let mut reader = envelope.reader(filter);
    let mut fields: Vec<CellField> = Vec::new();
    for element in 0..count {
        let mut set = |quantity: &'static str, suffix: &'static str, value: f64| {
            let known = fields
                .iter()
                .position(|field| field.quantity == quantity && field.suffix == suffix);
            let position = known.unwrap_or(fields.len());
            if known.is_none() {
                fields.push(CellField { quantity, suffix, values: vec![0.0; count] });
            }
            fields[position].values[element] = value;
        };
        for range in view::read(&mut reader, ResultGroup::Elements, element)? {
            match range.part {
                ResultPart::Single => set(range.name, "", range.min.value),
                ResultPart::Extremes if response.is_peak() && peaks::is_upper_bound(range) => {
                    set(range.name, "_upper_bound", range.max.value);
                }
                ResultPart::Extremes => {
                    set(range.name, "_min", range.min.value);
                    set(range.name, "_max", range.max.value);
                }
                _ => {}
            }
        }
    }
    Ok(fields)
}
