//! The parts of a VTU file.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;
use gusset_core::vector::Vec3;
use gusset_core::{ElementRef, Node};

use crate::display::printable;
use crate::write::theory::Fact;

/// A named list of numbers.
pub struct Numbers {
    pub name: String,
    pub values: Vec<f64>,
}

impl Numbers {
    pub fn new(name: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        Self { name: name.into(), values: values.into_iter().collect() }
    }

    pub(in crate::write) fn of_facts(facts: &[Fact]) -> Vec<Self> {
        facts.iter().map(|fact| Self::new(fact.name, [fact.value])).collect()
    }
}

/// Writes everything before the mesh. The numbers `of_grid` belong to no point or cell.
pub fn open(
    of_grid: &[Numbers],
    point_count: usize,
    cell_count: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    writeln!(
        out,
        "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"LittleEndian\" header_type=\"UInt64\">"
    )?;
    writeln!(out, "<UnstructuredGrid>\n<FieldData>")?;
    for Numbers { name, values } in of_grid.iter().filter(|numbers| !numbers.values.is_empty()) {
        let shape = format!(" NumberOfTuples=\"{}\"", values.len());
        array(
            "Float64",
            name,
            &shape,
            values.iter().flat_map(|it| it.to_le_bytes()).collect(),
            out,
        )?;
    }
    writeln!(out, "</FieldData>")?;
    writeln!(out, "<Piece NumberOfPoints=\"{point_count}\" NumberOfCells=\"{cell_count}\">")
}

pub fn close(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "</Piece>\n</UnstructuredGrid>\n</VTKFile>")
}

/// The cells of a mesh whose first points are the model's nodes.
#[derive(Default)]
pub struct Cells {
    points: Vec<u32>,
    /// Where each cell's points end.
    ends: Vec<i64>,
    types: Vec<u8>,
}

impl Cells {
    fn push(&mut self, cell_type: u8, points: impl IntoIterator<Item = usize>) {
        self.points.extend(points.into_iter().map(|point| point as u32));
        self.ends.push(self.points.len() as i64);
        self.types.push(cell_type);
    }

    pub fn push_element(&mut self, element: ElementRef<'_>) {
        let own = if element.is_divided() { POLYLINE } else { cell_type(element.nodes().len()) };
        self.push(own, points_of(element).map(Node::index));
    }

    pub fn push_line(&mut self, start: usize, end: usize) {
        self.push(LINE, [start, end]);
    }
}

pub fn mesh(
    points: impl Iterator<Item = Vec3>,
    cells: &Cells,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "<Points>")?;
    floats("Points", 3, points.flatten(), out)?;
    writeln!(out, "</Points>\n<Cells>")?;
    integers("connectivity", cells.points.iter().map(|point| i64::from(*point)), out)?;
    integers("offsets", cells.ends.iter().copied(), out)?;
    array("UInt8", "types", "", cells.types.clone(), out)?;
    writeln!(out, "</Cells>")
}

/// An element's nodes, with any that are joined to it between its ends.
fn points_of(element: ElementRef<'_>) -> impl Iterator<Item = Node<'_>> {
    let after_first = element.segments().flat_map(|segment| segment.nodes().skip(1));
    std::iter::once(element.first_node()).chain(after_first)
}

/// VTK's number for a line between two points.
const LINE: u8 = 3;
/// VTK's number for the cell of a member that runs through joined nodes.
const POLYLINE: u8 = 4;

/// VTK's number for the cell of an element with this many nodes.
fn cell_type(node_count: usize) -> u8 {
    const VERTEX: u8 = 1;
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
pub fn ids<'a>(ids: impl Iterator<Item = &'a str>, out: &mut dyn Write) -> io::Result<()> {
    let numbers: Option<Vec<i64>> = ids.map(|id| id.parse().ok()).collect();
    numbers.map_or(Ok(()), |numbers| integers("id", numbers.into_iter(), out))
}

pub fn floats(
    name: &str,
    components: usize,
    values: impl Iterator<Item = f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let shape = match components {
        1 => String::new(),
        _ => format!(" NumberOfComponents=\"{components}\""),
    };
    array("Float64", name, &shape, values.flat_map(f64::to_le_bytes).collect(), out)
}

pub fn integers(
    name: &str,
    values: impl Iterator<Item = i64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    array("Int64", name, "", values.flat_map(i64::to_le_bytes).collect(), out)
}

/// `shape` is any attribute that says how the numbers are grouped.
fn array(
    kind: &str,
    name: &str,
    shape: &str,
    bytes: Vec<u8>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let name = printable(name)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;");
    write!(out, "<DataArray type=\"{kind}\" Name=\"{name}\"{shape} format=\"binary\">")?;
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
