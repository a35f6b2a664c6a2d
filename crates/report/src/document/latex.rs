//! A document as LaTeX that pdflatex compiles with only the standard packages.

use std::io::{self, Write};

use super::grid::Grid;
use super::{Block, Document, Part, Span, Table, Text, tex};

const PREAMBLE: &str = include_str!("../../assets/preamble.tex");
/// A table is one box, so that it can shrink to fit. A long one is cut to let pages break.
const ROWS_IN_A_BOX: usize = 30;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}\n\\begin{{document}}\n")?;
    writeln!(out, "{{\\LARGE\\bfseries {}\\par}}\\medskip\n", tex::text(&document.title))?;
    for block in document.blocks() {
        match block {
            Block::Step(title) => writeln!(out, "\\section*{{{}}}", tex::text(title))?,
            Block::Topic(title) => writeln!(out, "\\subsection*{{{}}}", tex::text(title))?,
            Block::Paragraph(words) => writeln!(out, "{}", text(words))?,
            Block::Lines(lines) => {
                lines.iter().try_for_each(|line| writeln!(out, "\\working{{{}}}", text(line)))?
            }
            Block::Table(rows) => table(rows, out)?,
            Block::Equation(parts) => {
                let parts = parts.iter().map(|part| match part {
                    Part::Formula(formula) => tex::math(formula),
                    Part::Matrix(grid) => matrix(grid),
                });
                writeln!(out, "\\fit{{${}$}}", parts.collect::<Vec<_>>().join("\n"))?;
            }
        }
        writeln!(out)?;
    }
    writeln!(out, "\\end{{document}}")
}

fn text(text: &Text) -> String {
    let spans = text.0.iter().map(|span| match span {
        Span::Plain(words) => tex::text(words),
        // The empty group keeps an empty formula from opening a display.
        Span::Math(formula) | Span::Number(formula) if formula.trim().is_empty() => "{}".to_owned(),
        Span::Math(formula) | Span::Number(formula) => format!("\\({}\\)", tex::math(formula)),
    });
    spans.collect()
}

fn table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let line = |cells: &[Text]| cells.iter().map(text).collect::<Vec<_>>().join(" & ");
    let columns = "l".repeat(table.keys) + &"r".repeat(table.headings.len() - table.keys);
    for rows in table.rows.chunks(ROWS_IN_A_BOX) {
        writeln!(out, "\\fit{{\\begin{{tabular}}{{{columns}}}\n\\toprule")?;
        writeln!(out, "{} \\\\\n\\midrule", line(&table.headings))?;
        rows.iter().try_for_each(|row| writeln!(out, "{} \\\\", line(row)))?;
        writeln!(out, "\\bottomrule\n\\end{{tabular}}}}")?;
    }
    Ok(())
}

fn matrix(grid: &Grid) -> String {
    let rows = tex::rows(grid, |at, mut cells| {
        for (cell, label) in cells.iter_mut().zip(&grid.column_labels).filter(|_| at == 0) {
            *cell = format!("\\headed{{{label}}}{{{cell}}}");
        }
        cells
    });
    let (factor, columns) = (tex::math(&grid.factor()), tex::columns(grid));
    let mut tex = format!("\\left[\\begin{{array}}{{{columns}}}\n{rows}\n\\end{{array}}\\right]");
    if !grid.column_labels.is_empty() {
        tex = format!("\\headroom{{{tex}}}");
    }
    if !grid.row_labels.is_empty() {
        let labels: Vec<String> =
            grid.row_labels.iter().map(|label| format!("\\code{{{label}}}")).collect();
        tex += &format!("\\begin{{array}}{{@{{}}l}}{}\\end{{array}}", labels.join("\\\\"));
    }
    format!("{factor} {tex}")
}
