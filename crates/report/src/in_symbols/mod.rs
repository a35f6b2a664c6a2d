//! The worked solution and the results of a model that is answered in formulas.

mod json;
mod results;
mod steps;

use std::io::{self, Write};

use gusset_core::{Diagnostic, Model};
use gusset_symbolic::working::{Matrix, Working};
use gusset_symbolic::{Condition, Formulas, Written, symbol_text};

use crate::document::formula::typeset;
use crate::document::grid::Grid;
use crate::document::{self, Block, Document, Section, Text, math, plain};
use crate::{Error, ExplainOptions, Format, words};

/// Writes the worked solution of a `model` with symbols. Its `formulas` must have been found
/// [with their working](gusset_symbolic::Options::with_working).
pub fn explain_formulas(
    model: &Model,
    formulas: &Formulas,
    options: &ExplainOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let mut sheet = Sheet::new(model, formulas, options.case.as_slice())?;
    sheet.only =
        options.element.as_ref().map(|id| model.element(id)).transpose()?.map(|it| it.index());
    match options.format {
        Format::Text => document::plain::write(&sheet.worked(), out)?,
        Format::Markdown => document::markdown::write(&sheet.worked(), out)?,
        Format::Latex => document::latex::write(&sheet.worked(), out)?,
        Format::Json => {
            serde_json::to_writer(&mut *out, &sheet.json()).map_err(io::Error::from)?;
            writeln!(out)?;
        }
    }
    Ok(())
}

/// Everything that the steps draw on.
pub(crate) struct Sheet<'s> {
    model: &'s Model,
    formulas: &'s Formulas,
    working: &'s Working,
    /// The positions among the answers of those that are shown.
    shown: Vec<usize>,
    /// The position of the one element to show, if only one.
    only: Option<usize>,
}

impl<'s> Sheet<'s> {
    /// It shows the cases and combinations that are `named`, or else every case.
    pub fn new(
        model: &'s Model,
        formulas: &'s Formulas,
        named: &[String],
    ) -> Result<Self, Diagnostic> {
        let working = formulas.working.as_ref();
        let working = working.ok_or_else(|| Diagnostic::invalid("the formulas have no working"))?;
        let names = || formulas.answers.iter().map(|answer| &*answer.name);
        let find = |name: &String| {
            let found = names().position(|own| own == name);
            found.ok_or_else(|| Diagnostic::unknown("unknown-case", "load case", name, names()))
        };
        let shown = match named {
            [] => (0..model.cases().len()).collect(),
            _ => named.iter().map(find).collect::<Result<_, _>>()?,
        };
        Ok(Self { model, formulas, working, shown, only: None })
    }

    /// Shows the combinations too.
    pub fn with_every_answer(self) -> Self {
        Self { shown: (0..self.formulas.answers.len()).collect(), ..self }
    }

    fn document(&self, fallback: &str, blocks: Vec<Block>) -> Document {
        Document {
            title: words::title(self.model, fallback),
            sections: vec![Section { response: None, blocks }],
        }
    }

    /// What the formulas are in, and where they hold.
    fn opening(&self) -> Block {
        let symbols: Vec<String> =
            self.model.symbols().iter().map(|it| symbol_text(&it.name)).collect();
        let mut text = plain("The symbols are ") + math(symbols.join(", ")) + plain(". ");
        if let Some(units) = self.model.units() {
            text = text
                + plain(format!(
                    "Numbers and symbols are in {} and {}. ",
                    units.force(),
                    units.length()
                ));
        }
        if !self.formulas.conditions.is_empty() {
            text = text
                + plain("The formulas hold where ")
                + conditions(&self.formulas.conditions)
                + plain(". ");
        }
        Block::Paragraph(
            text + plain(
                "Moments and rotations follow the right hand, so in the plane anticlockwise is positive.",
            ),
        )
    }

    /// The blocks of each answer that is shown, under its name if the model has several.
    fn for_each_answer(&self, blocks: impl Fn(usize) -> Vec<Block>) -> Vec<Block> {
        let titled = |at: &usize| {
            let (answer, blocks) = (&self.formulas.answers[*at], blocks(*at));
            let noun = if answer.is_combination { "Combination" } else { "Case" };
            let topic = Block::Topic(format!("{noun} {}", words::name(&answer.name)));
            let is_titled = self.formulas.answers.len() > 1 && !blocks.is_empty();
            is_titled.then_some(topic).into_iter().chain(blocks)
        };
        self.shown.iter().flat_map(titled).collect()
    }

    fn shows(&self, element: usize) -> bool {
        self.only.is_none_or(|only| only == element)
    }
}

fn conditions(all: &[Condition]) -> Text {
    let each =
        all.iter().map(|it| math(format!("{} < {}", typeset(&it.less), typeset(&it.greater))));
    each.reduce(|earlier, next| earlier + plain(" and ") + next).unwrap_or_default()
}

/// With decimals too, where the exact numbers are long.
fn equation(left: &str, right: &Written) -> Text {
    let decimals = right.rounded().map(|rounded| format!(" ≈ {}", typeset(&rounded)));
    math(format!("{left} = {}{}", typeset(right), decimals.unwrap_or_default()).trim_start())
}

/// None if there are no lines.
fn lines(all: impl IntoIterator<Item = Text>) -> Option<Block> {
    Some(all.into_iter().collect::<Vec<_>>()).filter(|all| !all.is_empty()).map(Block::Lines)
}

fn grid(matrix: &Matrix) -> Grid {
    let in_front = |factor: &Written| {
        if factor.is_sum() { format!("({})", typeset(factor)) } else { typeset(factor) }
    };
    Grid {
        common: matrix.factor.as_ref().map(in_front),
        cells: matrix.rows.iter().map(|row| row.iter().map(typeset).collect()).collect(),
        ..Grid::default()
    }
}

fn column(values: &[Written]) -> Grid {
    Grid::symbols(values.iter().map(typeset))
}
