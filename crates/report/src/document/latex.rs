//! A document as LaTeX that pdflatex compiles with only the standard packages.

use std::io::{self, Write};

use super::drawing::{Drawing, Frame, Mark};
use super::grid::Grid;
use super::{Block, Document, Part, Span, Table, Text, formula, tex};

const PREAMBLE: &str = include_str!("../../assets/preamble.tex");
/// A table is one box, so that it can shrink to fit. A long one is cut to let pages break.
const ROWS_IN_A_BOX: usize = 30;
/// In pixels. A taller one is shrunk, to fit on the first page below the title.
const TALLEST_PICTURE: f64 = 750.0;

pub(crate) fn write(document: &Document, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}\n\\begin{{document}}\n")?;
    writeln!(out, "{{\\LARGE\\bfseries {}\\par}}\\medskip\n", tex::text(&document.title))?;
    for block in document.blocks() {
        match block {
            Block::Step(title) => writeln!(out, "\\section*{{{}}}", tex::text(title))?,
            Block::Topic(title) => writeln!(out, "\\subsection*{{{}}}", tex::text(title))?,
            Block::Paragraph(words) => writeln!(out, "{}", text(words))?,
            Block::Lines(lines) => {
                lines.iter().try_for_each(|line| writeln!(out, "{}", working(line)))?
            }
            Block::Figure(drawing, caption) => {
                picture(drawing, out)?;
                writeln!(out, "{{\\small {}\\par}}", text(caption))?;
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

/// A fraction cannot break across lines, so a long line that has one shrinks to fit.
fn working(line: &Text) -> String {
    /// About as many characters of LaTeX as make one line.
    const LONG: usize = 200;
    let has_fraction =
        line.0.iter().any(|span| matches!(span, Span::Math(it) if formula::has_fraction(it)));
    match text(line) {
        tex if has_fraction && tex.len() > LONG => format!("\\fit{{\\hspace*{{1em}}{tex}}}"),
        tex => format!("\\working{{{tex}}}"),
    }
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

/// With the commands that the preamble defines, which need only LaTeX's own `picture`.
fn picture(drawing: &Drawing, out: &mut dyn Write) -> io::Result<()> {
    let rgb = |[red, green, blue]: &[u8; 3]| format!("{red},{green},{blue}");
    let [width, height] = drawing.size;
    let scale = (TALLEST_PICTURE / height).min(1.0);
    writeln!(out, "\\fit{{\\scalebox{{{scale:.2}}}{{\\begin{{picture}}({width:.0},{height:.0})")?;
    for mark in &drawing.marks {
        let ([x, y], command) = match mark {
            Mark::Line { from, to, width, colour } => {
                let (run, rise) = (to[0] - from[0], to[1] - from[1]);
                let (angle, length) = (rise.atan2(run).to_degrees(), run.hypot(rise));
                (
                    from,
                    format!(
                        "\\stroke{{{}}}{{{angle:.2}}}{{{length:.1}}}{{{width:.1}}}",
                        rgb(colour)
                    ),
                )
            }
            Mark::Circle { centre, radius, fill, colour } => (
                centre,
                format!("\\disc{{{}}}{{{}}}{{{:.1}}}", rgb(colour), rgb(fill), 2.0 * radius),
            ),
            Mark::Label { centre, size: [width, height], text, frame, colour } => {
                let frame = match frame {
                    Frame::None => String::new(),
                    Frame::Round => format!("\\oval({width:.0},{height:.0})"),
                    Frame::Square => {
                        format!("\\makebox(0,0){{\\framebox({width:.0},{height:.0}){{}}}}")
                    }
                };
                (centre, format!("\\words{{{}}}{{{frame}}}{{{}}}", rgb(colour), tex::text(text)))
            }
        };
        writeln!(out, "\\put({x:.1},{y:.1}){{{command}}}")?;
    }
    writeln!(out, "\\end{{picture}}}}}}")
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
    if grid.common.is_some() || grid.cells.iter().flatten().any(|cell| formula::has_fraction(cell))
    {
        tex = format!("\\roomy{{{tex}}}");
    }
    format!("{factor} {tex}")
}
