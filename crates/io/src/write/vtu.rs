//! Results as a VTK unstructured grid, for ParaView.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use gusset_core::{
    ElementRef, Envelope, Model, Node, Response, ResultFilter, ResultGroup, ResultPart, Solution,
};

use super::view;
use crate::display::printable;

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
    /// `_min` or `_max` for an extreme.
    suffix: &'static str,
    values: Vec<f64>,
}

pub(super) fn write(
    solution: &Solution<'_>,
    filter: &ResultFilter,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    writeln!(
        out,
        "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">"
    )?;
    writeln!(
        out,
        "<UnstructuredGrid>\n<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">",
        model.nodes().len(),
        model.elements().len()
    )?;
    write_mesh(model, out)?;
    let label = |name: &str, response: Response<'_>| {
        if view::has_one_response(solution) {
            return name.to_owned();
        }
        let source = if response.is_combination() { "combination" } else { "case" };
        format!("{name} ({source} {})", response.name())
    };
    writeln!(out, "<PointData>")?;
    write_ids(model.nodes().map(|node| node.id()), out)?;
    let has_rotations =
        model.nodes().any(|node| node.directions().iter().any(|direction| direction.is_rotation()));
    let is_written =
        |field: &&PointField| filter.keeps(field.group) && (has_rotations || !field.is_rotational);
    for response in solution.responses() {
        for field in POINT_FIELDS.iter().filter(is_written) {
            let values = model.nodes().flat_map(|node| field.at(node, response));
            floats(&label(field.name, response), 3, values, out)?;
        }
    }
    writeln!(out, "</PointData>\n<CellData>")?;
    write_ids(model.elements().map(|element| element.id()), out)?;
    if filter.keeps(ResultGroup::Elements) {
        for response in solution.responses() {
            for CellField { quantity, suffix, values } in cell_fields(response, filter)? {
                let name = label(&format!("{quantity}{suffix}"), response);
                floats(&name, 1, values.into_iter(), out)?;
            }
        }
    }
    writeln!(out, "</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

fn write_mesh(model: &Model, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<Points>")?;
    floats("Points", 3, model.nodes().flat_map(|node| node.position()), out)?;
    writeln!(out, "</Points>\n<Cells>")?;
    integers(
        "connectivity",
        model.elements().flat_map(points_of).map(|node| node.index() as i64),
        out,
    )?;
    let counts = model.elements().map(|element| points_of(element).count() as i64);
    let ends = counts.clone().scan(0, |total, count| {
        *total += count;
        Some(*total)
    });
    integers("offsets", ends, out)?;
    let types = model.elements().map(|element| {
        if element.is_divided() { POLYLINE } else { cell_type(element.nodes().len()) }
    });
    array("UInt8", "types", 1, types.collect(), out)?;
    writeln!(out, "</Cells>")
}

/// An element's nodes, with any that are joined to it between its ends.
fn points_of(element: ElementRef<'_>) -> impl Iterator<Item = Node<'_>> {
    let after_first = element.segments().flat_map(|segment| segment.nodes().skip(1));
    std::iter::once(element.first_node()).chain(after_first)
}

/// VTK's number for the cell of a member that runs through joined nodes.
const POLYLINE: u8 = 4;

/// VTK's number for the cell of an element with this many nodes.
fn cell_type(node_count: usize) -> u8 {
    const VERTEX: u8 = 1;
    const LINE: u8 = 3;
    const TRIANGLE: u8 = 5;
    const POLYGON: u8 = 7;
    const QUADRILATERAL: u8 = 9;
    match node_count {
        1 => VERTEX,
        2 => LINE,
        3 => TRIANGLE,
        4 => QUADRILATERAL,
        _ => POLYGON,
    }
}

/// Ids are written if they are all whole numbers. Otherwise the order of the model names things.
fn write_ids<'a>(ids: impl Iterator<Item = &'a str>, out: &mut dyn Write) -> io::Result<()> {
    let numbers: Option<Vec<i64>> = ids.map(|id| id.parse().ok()).collect();
    numbers.map_or(Ok(()), |numbers| integers("id", numbers.into_iter(), out))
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

fn floats(
    name: &str,
    components: usize,
    values: impl Iterator<Item = f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    array("Float64", name, components, values.flat_map(f64::to_le_bytes).collect(), out)
}

fn integers(name: &str, values: impl Iterator<Item = i64>, out: &mut dyn Write) -> io::Result<()> {
    array("Int64", name, 1, values.flat_map(i64::to_le_bytes).collect(), out)
}

fn array(
    kind: &str,
    name: &str,
    components: usize,
    bytes: Vec<u8>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let name = printable(name)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    let components = if components > 1 {
        format!(" NumberOfComponents=\"{components}\"")
    } else {
        String::new()
    };
    write!(out, "<DataArray type=\"{kind}\" Name=\"{name}\"{components} format=\"binary\">")?;
    let mut encoder = EncoderWriter::new(&mut *out, &STANDARD);
    encoder.write_all(&(bytes.len() as u64).to_le_bytes())?;
    encoder.write_all(&bytes)?;
    writeln!(encoder.finish()?, "</DataArray>")
}

#[cfg(test)]
mod tests {
    use super::cell_type;

    #[test]
    fn four_nodes_make_a_quadrilateral_and_more_a_polygon() {
        assert_eq!([1, 2, 3, 4, 5, 8].map(cell_type), [1, 3, 5, 9, 7, 7]);
    }
}
