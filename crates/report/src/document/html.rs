//! A document as HTML for the report page. The templates escape every word.

use askama::Template;
use askama::filters::HtmlSafe;

use super::formula::{self, Token};
use super::{Block, Document, Part, Span, Text};

#[derive(Template)]
#[template(path = "worked.html")]
pub(crate) struct Worked {
    pub document: Document,
}

#[derive(Template)]
#[template(path = "text.html", whitespace = "suppress")]
struct Words<'t> {
    spans: &'t [Span],
}

#[derive(Template)]
#[template(path = "formula.html", whitespace = "suppress")]
struct Formula {
    tokens: Vec<Token>,
}

impl HtmlSafe for Words<'_> {}
impl HtmlSafe for Formula {}

fn words(text: &Text) -> Words<'_> {
    Words { spans: &text.0 }
}

fn typeset(formula: &str) -> Formula {
    Formula { tokens: formula::tokens(formula) }
}
