//! Text and formulas in TeX's notation, using nothing that pdflatex or a Markdown viewer lacks.

use super::formula::{self, Token};
use super::grid::Grid;

/// From α to ω. Omicron has no command.
const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

/// The command for a character in a formula.
fn command(symbol: char) -> Option<&'static str> {
    let name = match symbol {
        'α'..='ω' => GREEK[symbol as usize - 'α' as usize],
        'Γ' => "Gamma",
        'Δ' => "Delta",
        'Θ' => "Theta",
        'Λ' => "Lambda",
        'Ξ' => "Xi",
        'Π' => "Pi",
        'Σ' => "Sigma",
        'Φ' => "Phi",
        'Ψ' => "Psi",
        'Ω' => "Omega",
        '×' => "times",
        '·' => "cdot",
        '∫' => "int",
        '√' => "surd",
        '∂' => "partial",
        '∞' => "infty",
        '±' => "pm",
        '≤' => "le",
        '≥' => "ge",
        '≈' => "approx",
        '→' => "to",
        '<' => "lt",
        '>' => "gt",
        '|' => "vert",
        '\\' => "backslash",
        '~' => "sim",
        '^' => "wedge",
        '…' => "ldots",
        _ => "",
    };
    Some(name).filter(|name| !name.is_empty())
}

/// A character that the fonts lack, written so that two ids never look alike.
fn code_point(letter: char) -> String {
    format!("[U+{:04X}]", u32::from(letter))
}

/// A formula, to go between dollar signs.
pub(super) fn math(formula: &str) -> String {
    with_fractions(formula, "\\dfrac")
}

/// The same, with the command that sets a `fraction`.
fn with_fractions(formula: &str, fraction: &str) -> String {
    // A sum that continues after some text needs something on its left to be spaced as one.
    let continues = formula.starts_with("+ ") || formula.starts_with("− ");
    let mut tex = String::from(if continues { "{}" } else { "" });
    let mut has_base = false;
    for token in formula::tokens(formula) {
        let is_script = matches!(token, Token::Sub(_) | Token::Sup(_));
        if is_script && !has_base {
            tex.push_str("{}");
        }
        has_base = !is_script && token != Token::Symbol(' ') && token != Token::Symbol('\'');
        tex += &match token {
            Token::Word(word) => format!("\\operatorname{{{word}}}"),
            Token::Number(digits) => digits,
            Token::FractionStart => format!("{fraction}{{"),
            Token::FractionBar => "}{".to_owned(),
            Token::FractionEnd | Token::RootEnd => "}".to_owned(),
            Token::RootStart => "\\sqrt{".to_owned(),
            Token::Sub(script) => format!("_{{{script}}}"),
            Token::Sup(script) if script == "T" => "^{\\mathsf{T}}".to_owned(),
            Token::Sup(script) => format!("^{{{script}}}"),
            Token::Variable(symbol) | Token::Symbol(symbol) => match (symbol, command(symbol)) {
                (_, Some(name)) => format!("\\{name} "),
                ('−', _) => "-".to_owned(),
                ('°', _) => "{}^{\\circ}".to_owned(),
                ('\'' | '′', _) => "{}'".to_owned(),
                ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{symbol}"),
                (' '..='~', _) => symbol.to_string(),
                _ => format!("\\text{{{}}}", code_point(symbol)),
            },
        };
    }
    tex.trim().to_owned()
}

/// Any text, as LaTeX that prints it.
pub(super) fn text(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '`' => "\\textasciigrave{}".to_owned(),
        // The braces stop ligatures, and keep a row's first character from the `\\` before it.
        '-' | '<' | '>' | ',' | '\'' | '[' | ']' | '*' => format!("{{{letter}}}"),
        'Ħ' | 'ħ' | 'ĸ' | 'Ŀ' | 'ŀ' | 'ŉ' | 'Ŧ' | 'ŧ' => {
            format!("{{{}}}", code_point(letter))
        }
        ' '..='~' | '¡'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' => {
            letter.to_string()
        }
        '−' | '⁴' => format!("${}$", math(&letter.to_string())),
        _ => match command(letter) {
            Some(name) => format!("$\\{name}$"),
            None => format!("{{{}}}\\allowbreak{{}}", code_point(letter)),
        },
    });
    escaped.collect()
}

/// The columns of an `array` for a matrix, with the rule of its partition.
pub(super) fn columns(grid: &Grid) -> String {
    (0..grid.columns()).map(|at| if grid.is_ruled_before(at) { "|r" } else { "r" }).collect()
}

/// The rows of an `array`, with the rule of the matrix's partition.
pub(super) fn rows(grid: &Grid, cells: impl Fn(usize, Vec<String>) -> Vec<String>) -> String {
    let rows = grid.cells.iter().enumerate().map(|(at, row)| {
        let rule = if grid.is_ruled_above(at) { "\\hline " } else { "" };
        format!(
            "{rule}{}",
            cells(at, row.iter().map(|cell| with_fractions(cell, "\\tfrac")).collect()).join(" & ")
        )
    });
    rows.collect::<Vec<_>>().join(" \\\\\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typesets_the_labels_of_terms() {
        assert_eq!(math("12EIz/L³"), "12EI_{z}/L^{3}");
        assert_eq!(math("φy = 12EIz/(GAsyL²)"), "\\varphi _{y} = 12EI_{z}/(GA_{sy}L^{2})");
        assert_eq!(math("∫(1−x/L)²dx/EI"), "\\int (1-x/L)^{2}dx/EI");
        assert_eq!(math("cos θx"), "\\operatorname{cos} \\theta _{x}");
        assert_eq!(math("-1.5e-7x²"), "-1.5\\times 10^{-7}x^{2}");
    }

    #[test]
    fn any_label_is_valid_in_a_formula() {
        assert_eq!(math("²_a_b 5% {$}"), "{}^{2}{}_{a}{}_{b} 5\\% \\{\\$\\}");
        assert_eq!(math("面_"), "\\text{[U+9762]}\\_");
    }
}
