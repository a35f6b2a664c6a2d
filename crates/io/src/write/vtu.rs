//! Results as a VTK unstructured grid, for ParaView.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use gusset_core::{Model, Response, Solution};

use super::reading::{Group, Reader, Slot, View};
use crate::Selection;
use crate::display::printable;

pub(super) fn write(
    solution: &Solution<'_>,
    selection: &Selection,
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
    let is_alone = solution.responses().nth(1).is_none();
    let label = |name: &str, response: Response<'_>| match (is_alone, response.is_combination()) {
        (true, _) => name.to_owned(),
        (false, false) => format!("{name} (case {})", response.name()),
        (false, true) => format!("{name} (combination {})", response.name()),
    };
    writeln!(out, "<PointData>")?;
    write_ids(model.nodes().map(|node| node.id()), out)?;
    let turns =
        model.nodes().any(|node| node.directions().iter().any(|direction| direction.is_rotation()));
    for response in solution.responses() {
        let fields = [
            (Group::Displacements, ["displacement", "rotation"]),
            (Group::Reactions, ["reaction", "reaction_moment"]),
        ];
        for (group, names) in fields.into_iter().filter(|field| selection.keeps(field.0.name())) {
            for half in 0..1 + usize::from(turns) {
                let six = |node| {
                    if group == Group::Reactions {
                        response.reaction(node)
                    } else {
                        response.displacement(node)
                    }
                };
                let values =
                    model.nodes().flat_map(|node| six(node).into_iter().skip(3 * half).take(3));
                floats(&label(names[half], response), 3, values, out)?;
            }
        }
    }
    writeln!(out, "</PointData>\n<CellData>")?;
    write_ids(model.elements().map(|element| element.id()), out)?;
    for response in solution.responses().filter(|_| selection.keeps("elements")) {
        for (name, values) in cell_fields(response, selection)? {
            floats(&label(&name, response), 1, values.into_iter(), out)?;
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
        model.elements().flat_map(|element| element.nodes()).map(|node| node.index() as i64),
        out,
    )?;
    let counts = model.elements().map(|element| element.nodes().len() as i64);
    let ends = counts.clone().scan(0, |total, count| {
        *total += count;
        Some(*total)
    });
    integers("offsets", ends, out)?;
    // VTK's numbers for a vertex, a line, a triangle and a polygon.
    array("UInt8", "types", 1, counts.map(|count| 2 * count.min(4) as u8 - 1).collect(), out)?;
    writeln!(out, "</Cells>")
}

/// Ids are written if they are all whole numbers. Otherwise the order of the model names things.
fn write_ids<'a>(ids: impl Iterator<Item = &'a str>, out: &mut dyn Write) -> io::Result<()> {
    let numbers: Option<Vec<i64>> = ids.map(|id| id.parse().ok()).collect();
    numbers.map_or(Ok(()), |numbers| integers("id", numbers.into_iter(), out))
}

/// Each single value and extreme, over all elements. It is zero where an element has no such result.
fn cell_fields(
    response: Response<'_>,
    selection: &Selection,
) -> io::Result<Vec<(String, Vec<f64>)>> {
    let count = response.solution().model().elements().len();
    let (mut reader, mut fields) = (Reader::new(selection), Vec::<([&str; 2], Vec<f64>)>::new());
    for element in 0..count {
        for reading in reader.read(View::One(response), Group::Elements, element)? {
            let values: &[(&str, f64)] = match reading.slot {
                Slot::Plain => &[("", reading.min.value)],
                Slot::Extremes => &[("_min", reading.min.value), ("_max", reading.max.value)],
                _ => &[],
            };
            for &(suffix, value) in values {
                let at = fields
                    .iter()
                    .position(|field| field.0 == [reading.name, suffix])
                    .unwrap_or_else(|| {
                        fields.push(([reading.name, suffix], vec![0.0; count]));
                        fields.len() - 1
                    });
                fields[at].1[element] = value;
            }
        }
    }
    Ok(fields.into_iter().map(|(name, values)| (name.concat(), values)).collect())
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
