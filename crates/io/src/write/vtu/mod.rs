//! Results as a VTK unstructured grid, for ParaView.

pub(super) mod chords;
pub(super) mod file;

use std::io::{self, Write};

use gusset_core::{Model, Node, Response, ResultFilter, ResultGroup, ResultPart, Solution};

use super::view::{self, View};
use super::{one_way, peaks, theory};
use crate::Selection;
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

/// One end of each range in an envelope.
struct Side {
    suffix: &'static str,
    outermost: fn(f64, f64) -> f64,
}

const SIDES: [Side; 2] =
    [Side { suffix: "_min", outermost: f64::min }, Side { suffix: "_max", outermost: f64::max }];

impl Side {
    /// That of a `value` over the responses of a view.
    fn of(&self, view: &View<'_>, value: impl Fn(Response<'_>) -> f64) -> f64 {
        let values = view.envelope.responses().iter().map(|response| value(*response));
        values.reduce(self.outermost).unwrap_or(0.0)
    }
}

/// A number for every element. It is zero where an element has no such result.
struct CellField {
    quantity: &'static str,
    /// `_min`, `_max`, `_lower_bound` or `_upper_bound` for an extreme, or `_span_ratio`.
    suffix: &'static str,
    values: Vec<f64>,
}

pub(super) fn write(
    solution: &Solution<'_>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    if selection.has_concurrent {
        return Err(io::Error::other("a VTU file has no place for concurrent forces"));
    }
    let (model, filter) = (solution.model(), &selection.filter);
    // ParaView can find the range of the combinations itself, but not that of a pattern.
    let is_written = |view: &View<'_>| {
        !view.is_envelope()
            || view.envelope.name().is_some()
            || view.envelope.has_pattern_loads()
            || !selection.keeps_all()
    };
    let views: Vec<View<'_>> = View::all(solution, selection).filter(is_written).collect();
    let mut of_grid = Numbers::of_facts(&theory::as_facts(solution));
    for spectrum in views.iter().filter_map(View::spectrum) {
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
    write_point_data(model, &views, filter, out)?;
    write_cell_data(model, &views, filter, out)?;
    file::close(out)
}

/// The name of a field, with that of its response if there are others.
fn label(name: &str, response: Response<'_>) -> String {
    if view::has_one_response(response.solution()) {
        return name.to_owned();
    }
    format!("{name} ({} {})", view::source_name(response), response.name())
}

/// The same for a field of any view.
fn label_in(name: &str, view: &View<'_>) -> String {
    match (view.response, view.envelope.name()) {
        (Some(response), _) => label(name, response),
        (None, Some(envelope)) => format!("{name} (envelope {envelope})"),
        (None, None) => format!("{name} (envelope)"),
    }
}

fn write_point_data(
    model: &Model,
    views: &[View<'_>],
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "<PointData>")?;
    file::ids(model.nodes().map(|node| node.id()), out)?;
    let has_rotations =
        model.nodes().any(|node| node.directions().iter().any(|direction| direction.is_rotation()));
    let is_written =
        |field: &&PointField| filter.keeps(field.group) && (has_rotations || !field.is_rotational);
    let shows_lifts =
        filter.keeps(ResultGroup::Reactions) && one_way::supports(model).next().is_some();
    let is_lifted =
        |node: Node<'_>, response: Response<'_>| f64::from(!response.lifted(node).is_empty());
    for response in views.iter().filter_map(|view| view.response) {
        for field in POINT_FIELDS.iter().filter(is_written) {
            let values = model.nodes().flat_map(|node| field.at(node, response));
            file::floats(&label(field.name, response), 3, values, out)?;
        }
        if shows_lifts && !response.is_peak() {
            let values = model.nodes().map(|node| is_lifted(node, response));
            file::floats(&label("lifted", response), 1, values, out)?;
        }
    }
    for view in views.iter().filter(|view| view.is_envelope()) {
        for side in &SIDES {
            let name = |name: &str| label_in(&format!("{name}{}", side.suffix), view);
            for field in POINT_FIELDS.iter().filter(is_written) {
                let at = |node| [0, 1, 2].map(|axis| side.of(view, |it| field.at(node, it)[axis]));
                file::floats(&name(field.name), 3, model.nodes().flat_map(at), out)?;
            }
            if shows_lifts {
                let values = model.nodes().map(|node| side.of(view, |it| is_lifted(node, it)));
                file::floats(&name("lifted"), 1, values, out)?;
            }
        }
    }
    writeln!(out, "</PointData>")
}

fn write_cell_data(
    model: &Model,
    views: &[View<'_>],
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "<CellData>")?;
    file::ids(model.elements().map(|element| element.id()), out)?;
    for view in views {
        if filter.keeps(ResultGroup::Elements) {
            for CellField { quantity, suffix, values } in cell_fields(view, filter)? {
                let name = label_in(&format!("{quantity}{suffix}"), view);
                file::floats(&name, 1, values.into_iter(), out)?;
            }
        }
        if let Some(response) = view.response.filter(|response| response.is_peak())
            && filter.keeps(ResultGroup::Displacements)
        {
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
fn cell_fields(view: &View<'_>, filter: &ResultFilter) -> io::Result<Vec<CellField>> {
    let (count, mut reader) = (view.model().elements().len(), view.envelope.reader(filter));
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
            if let Some(ratio) = range.span_ratio() {
                set(range.name, "_span_ratio", ratio);
            }
            match range.part {
                ResultPart::Single if !view.is_envelope() => set(range.name, "", range.min.value),
                ResultPart::Extremes if view.is_peak() && peaks::is_upper_bound(range) => {
                    set(range.name, "_upper_bound", range.max.value);
                }
                ResultPart::Extremes if range.is_conservative => {
                    // Other members may have exact extremes, among which this must not show as zero.
                    set(range.name, "_min", range.min.value);
                    set(range.name, "_max", range.max.value);
                    set(range.name, "_lower_bound", range.min.value);
                    set(range.name, "_upper_bound", range.max.value);
                }
                ResultPart::Single | ResultPart::Extremes => {
                    set(range.name, "_min", range.min.value);
                    set(range.name, "_max", range.max.value);
                }
                _ => {}
            }
        }
    }
    Ok(fields)
}
