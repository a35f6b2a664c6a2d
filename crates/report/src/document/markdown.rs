//! A document as Markdown, with tables and with TeX between dollar signs.

use std::io::{self, Write};

use super::grid::Grid;
use super::{Block, Document, Part, Span, Table, Text, tex};

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "# {}", escaped(&document.title))?;
    for block in document.blocks().filter(|block| !matches!(block, Block::Figure(..))) {
        writeln!(out)?;
        match block {
            Block::Step(title) => writeln!(out, "## {}", escaped(title))?,
            Block::Topic(title) => writeln!(out, "### {}", escaped(title))?,
            Block::Paragraph(words) => writeln!(out, "{}", text(words))?,
            Block::Lines(lines) => {
                lines.iter().try_for_each(|line| writeln!(out, "- {}", text(line)))?
            }
            Block::Figure(..) => {}
            Block::Table(rows) => table(rows, out)?,
            Block::Equation(parts) => {
                let parts = parts.iter().map(|part| match part {
                    Part::Formula(formula) => tex::math(formula),
                    Part::Matrix(grid) => matrix(grid),
                });
                // A line that began with `=` or `-` would be read as Markdown.
                writeln!(
                    out,
                    "$$\n{}\n$$",
                    parts.collect::<Vec<_>>().join(" ").replace('\n', " ")
                )?;
            }
        }
    }
    Ok(())
}

/// Text that is never read as markup. It never starts a line, so `-`, `+` and digits are safe.
fn escaped(text: &str) -> String {
    let letters = text.chars().map(|letter| match letter {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '#' | '|' | '~' | '$' | '^' | '{' | '}' | '@' => {
            format!("\\{letter}")
        }
        _ => letter.to_string(),
    });
    // Brackets stay bare, because some viewers take `\[` for the start of a formula. What would make
    // a link of them, or of a bare address, is broken instead.
    let links = [("](", "]\\("), ("[[", "[&#91;"), ("://", "\\://"), ("www.", "www\\.")];
    links.iter().fold(letters.collect(), |text: String, (from, to)| text.replace(from, to))
}

fn text(text: &Text) -> String {
    let spans = text.0.iter().map(|span| match span {
        Span::Plain(words) => escaped(words),
        Span::Math(formula) => format!("${}$", tex::math(formula)),
        Span::Number(digits) => digits.clone(),
    });
    spans.collect()
}

fn table(table: &Table, out: &mut dyn Write) -> io::Result<()> {
    let line = |cells: &[Text]| cells.iter().map(text).collect::<Vec<_>>().join(" | ");
    let rule = ":--|".repeat(table.keys) + &"--:|".repeat(table.headings.len() - table.keys);
    writeln!(out, "| {} |\n|{rule}", line(&table.headings))?;
    table.rows.iter().try_for_each(|row| writeln!(out, "| {} |", line(row)))
}

/// Viewers cannot align labels with a bracketed matrix, so a labelled one is a ruled array.
fn matrix(grid: &Grid) -> String {
    let (factor, columns) = (tex::math(&grid.factor()), tex::columns(grid));
    if grid.row_labels.is_empty() {
        let rows = tex::rows(grid, |_, cells| cells);
        return format!(
            "{factor} \\left[\\begin{{array}}{{{columns}}} {rows} \\end{{array}}\\right]"
        );
    }
    let label = |label: &String| format!("\\scriptstyle\\textsf{{{label}}}");
    let rows = tex::rows(grid, |at, cells| [cells, vec![label(&grid.row_labels[at])]].concat());
    let labels: Vec<String> = grid.column_labels.iter().map(label).collect();
    let head = match labels.is_empty() {
        true => String::new(),
        false => format!("{} & \\\\ \\hline ", labels.join(" & ")),
    };
    format!("{factor} \\begin{{array}}{{|{columns}|l}} {head}{rows} \\end{{array}}")
}
