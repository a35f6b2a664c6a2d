//! A document as text for a terminal.

use std::io::{self, Write};

use gusset_io::display;

use super::formula::inline;
use super::grid::Grid;
use super::{Block, Document, Part, Span, Table, Text};

const WIDTH: usize = 100;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}\n{}", document.title, "=".repeat(width(&document.title).min(WIDTH)))?;
    for block in document.blocks().filter(|block| !matches!(block, Block::Figure(..))) {
        writeln!(out)?;
        match block {
            Block::Step(title) => writeln!(out, "\n{title}\n{}", "-".repeat(width(title)))?,
            Block::Topic(title) => writeln!(out, "{title}:")?,
            Block::Paragraph(words) => wrapped(words, "", "", out)?,
            Block::Lines(lines) => {
                lines.iter().try_for_each(|line| wrapped(line, "  ", "      ", out))?
            }
            Block::Figure(..) => {}
            Block::Table(rows) => table(rows, out)?,
            Block::Equation(parts) => equation(parts, out)?,
        }
    }
    Ok(())
}

fn width(text: &str) -> usize {
    text.chars().count()
}

fn text(text: &Text) -> String {
    let spans = text.0.iter().map(|span| match span {
        Span::Math(formula) => inline(formula),
        Span::Plain(words) | Span::Number(words) => words.clone(),
    });
    spans.collect()
}

fn wrapped(words: &Text, first: &str, others: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut line = first.to_owned();
    for word in text(words).split_inclusive(' ') {
        if width(&line) + width(word.trim_end()) > WIDTH && !line.trim().is_empty() {
            writeln!(out, "{}", line.trim_end())?;
            line = others.to_owned();
        }
        line += word;
    }
    writeln!(out, "{}", line.trim_end())
}

fn table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let mut aligned = display::Table::default();
    for (at, heading) in table.headings.iter().map(text).enumerate() {
        aligned = if at < table.keys { aligned.text(heading) } else { aligned.number(heading) };
    }
    table.rows.iter().for_each(|row| aligned.row(row.iter().map(text)));
    aligned.write(out)
}

/// Lines of equal width, and the one that lies level with the rest of the equation.
struct Stack {
    lines: Vec<String>,
    middle: usize,
}

impl Stack {
    fn line(line: String) -> Self {
        Self { lines: vec![line], middle: 0 }
    }

    fn of(grid: &Grid) -> Self {
        let widths: Vec<usize> = (0..grid.columns())
            .map(|at| {
                let cells = grid.cells.iter().map(|row| &row[at]).chain(grid.column_labels.get(at));
                cells.map(|cell| width(cell)).max().unwrap_or(0)
            })
            .collect();
        let joined = |cells: &[String], rule: &str| -> String {
            let cells = cells.iter().zip(&widths).enumerate().map(|(at, (cell, width))| {
                format!("{} {cell:>width$} ", if grid.is_ruled_before(at) { rule } else { "" })
            });
            cells.collect()
        };
        let blank = joined(&vec![String::new(); widths.len()], "┼");
        let space = " ".repeat(width(&blank));
        let mut lines = Vec::new();
        if !grid.column_labels.is_empty() {
            lines.push(format!(" {}", joined(&grid.column_labels, " ")));
        }
        lines.push(format!("┌{space}┐"));
        let middle = lines.len() + grid.cells.len().saturating_sub(1) / 2;
        for (at, row) in grid.cells.iter().enumerate() {
            if grid.is_ruled_above(at) {
                lines.push(format!("│{}│", blank.replace(' ', "─")));
            }
            let label = grid.row_labels.get(at).map_or(String::new(), |label| format!(" {label}"));
            lines.push(format!("│{}│{label}", joined(row, "│")));
        }
        lines.push(format!("└{space}┘"));
        let widest = lines.iter().map(|line| width(line)).max().unwrap_or(0);
        Self { lines: lines.iter().map(|line| format!("{line:widest$}")).collect(), middle }
    }
}

fn equation(parts: &[Part], out: &mut dyn Write) -> io::Result<()> {
    let mut stacks = Vec::new();
    for part in parts {
        match part {
            Part::Formula(formula) => stacks.push(Stack::line(formula.clone())),
            Part::Matrix(grid) => {
                let factor = Some(inline(&grid.factor())).filter(|factor| !factor.is_empty());
                stacks.extend(factor.map(Stack::line));
                let cells =
                    grid.cells.iter().map(|row| row.iter().map(|cell| inline(cell)).collect());
                stacks.push(Stack::of(&Grid { cells: cells.collect(), ..grid.clone() }));
            }
        }
    }
    let above = stacks.iter().map(|stack| stack.middle).max().unwrap_or(0);
    let below = stacks.iter().map(|stack| stack.lines.len() - stack.middle).max().unwrap_or(0);
    for row in 0..above + below {
        let pieces = stacks.iter().map(|stack| {
            let line = (row + stack.middle).checked_sub(above).and_then(|at| stack.lines.get(at));
            line.cloned().unwrap_or_else(|| " ".repeat(width(&stack.lines[0])))
        });
        writeln!(out, "{}", format!("  {}", pieces.collect::<Vec<_>>().join(" ")).trim_end())?;
    }
    Ok(())
}
