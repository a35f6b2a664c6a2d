//! The free equations in Matrix Market form, for other solvers.

use std::io::{self, Write};

use gusset_core::Equations;

use super::{BUFFER_BYTES, csv, token};
use crate::display::printable;

/// Writes a line for each item.
fn lines<T>(
    items: impl Iterator<Item = T>,
    out: &mut dyn Write,
    mut line: impl FnMut(T, &mut Vec<u8>),
) -> io::Result<()> {
    let mut buffer = Vec::new();
    for item in items {
        line(item, &mut buffer);
        buffer.push(b'\n');
        if buffer.len() > BUFFER_BYTES {
            out.write_all(&buffer)?;
            buffer.clear();
        }
    }
    out.write_all(&buffer)
}

/// Adds an index counted from one, and the separator after it.
fn push_index(out: &mut Vec<u8>, index: usize, separator: u8) {
    out.extend_from_slice(itoa::Buffer::new().format(index + 1).as_bytes());
    out.push(separator);
}

/// Writes the lower triangle of K as a symmetric coordinate matrix. The blocks that couple two
/// nodes are whole, so some entries may be zero.
pub fn write_stiffness(equations: &Equations<'_>, out: &mut dyn Write) -> io::Result<()> {
    let size = equations.reduction().free().len();
    writeln!(
        out,
        "%%MatrixMarket matrix coordinate real symmetric\n{size} {size} {}",
        equations.stiffness().count()
    )?;
    lines(equations.stiffness(), out, |(column, row, value), line| {
        push_index(line, row, b' ');
        push_index(line, column, b' ');
        token::number(line, value);
    })
}

/// Writes the load `vectors` of [`Equations::loads`] as a dense matrix with a column for each case.
pub fn write_load_vectors(
    equations: &Equations<'_>,
    vectors: &[Vec<f64>],
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix array real general")?;
    for (at, case) in equations.model().cases().enumerate() {
        writeln!(out, "% column {}: case {}", at + 1, printable(case))?;
    }
    writeln!(out, "{} {}", equations.reduction().free().len(), vectors.len())?;
    lines(vectors.iter().flatten(), out, |value, line| token::number(line, *value))
}

/// Writes what each row stands for as CSV: its number from one, its node and direction, the node's
/// position, and the global unit vector that the direction runs along or turns about.
pub fn write_coordinates(equations: &Equations<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "index,node,dof,x,y,z,axis_x,axis_y,axis_z")?;
    lines(equations.reduction().free(), out, |index, line| {
        let coordinate = equations.reduction().coordinate(index);
        let node = equations.model().node_at(coordinate.node);
        push_index(line, index, b',');
        csv::cell(line, node.id());
        line.extend_from_slice(coordinate.direction.name().as_bytes());
        for number in node.position().into_iter().chain(coordinate.vector()) {
            line.push(b',');
            token::number(line, number);
        }
    })
}
