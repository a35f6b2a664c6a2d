//! The table of fixed-end forces at the back of a textbook.
//!
//! Forces act toward −y and couples anticlockwise. A point load is a from end i and b from end j.

/// How a span's ends are held against one part of a load.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ends {
    Fixed,
    HingedAtI,
    HingedAtJ,
    /// The ends share the load by the lever rule, as do those of a uniform bar under one along it.
    Simple,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Uniform,
    /// From nothing at end i to w at end j.
    Rising,
    Falling,
    /// From w₁ to w₂.
    Trapezoid,
    /// Uniform over the length a next to end i.
    NextToI,
    /// Uniform over the length b next to end j.
    NextToJ,
    Point,
    Central,
    Couple,
    /// A uniform temperature gradient, which would curve a free member by κ.
    Gradient,
}

impl Shape {
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform load",
            Self::Rising | Self::Falling => "triangular load",
            Self::Trapezoid => "trapezoidal load",
            Self::NextToI | Self::NextToJ => "uniform load next to one end",
            Self::Point => "point load",
            Self::Central => "point load at mid-length",
            Self::Couple => "couple",
            Self::Gradient => "temperature gradient",
        }
    }

    /// As seen from the other side.
    fn mirrored(self) -> Self {
        match self {
            Self::Rising => Self::Falling,
            Self::Falling => Self::Rising,
            Self::NextToI => Self::NextToJ,
            Self::NextToJ => Self::NextToI,
            _ => self,
        }
    }
}

/// The formulas at ends i and j. Each is one product, and is empty for zero.
pub(super) struct Entry {
    pub shears: [String; 2],
    pub moments: [String; 2],
}

/// The shear and moment at end i, and then at end j.
fn tabulated(shape: Shape, ends: Ends) -> Option<[&'static str; 4]> {
    use Ends::{Fixed, HingedAtJ, Simple};
    use Shape::{Central, Couple, Falling, Gradient, NextToI, Point, Rising, Trapezoid, Uniform};
    Some(match (shape, ends) {
        (Uniform, Fixed) => ["wL/2", "wL²/12", "wL/2", "−wL²/12"],
        (Uniform, HingedAtJ) => ["5wL/8", "wL²/8", "3wL/8", ""],
        (Uniform, Simple) => ["wL/2", "", "wL/2", ""],
        (Rising, Fixed) => ["3wL/20", "wL²/30", "7wL/20", "−wL²/20"],
        (Rising, HingedAtJ) => ["9wL/40", "7wL²/120", "11wL/40", ""],
        (Falling, HingedAtJ) => ["2wL/5", "wL²/15", "wL/10", ""],
        (Rising, Simple) => ["wL/6", "", "wL/3", ""],
        (Trapezoid, Fixed) => {
            ["(7w₁ + 3w₂)L/20", "(3w₁ + 2w₂)L²/60", "(3w₁ + 7w₂)L/20", "−(2w₁ + 3w₂)L²/60"]
        }
        (Trapezoid, HingedAtJ) => ["(16w₁ + 9w₂)L/40", "(8w₁ + 7w₂)L²/120", "(4w₁ + 11w₂)L/40", ""],
        (Trapezoid, Simple) => ["(2w₁ + w₂)L/6", "", "(w₁ + 2w₂)L/6", ""],
        (NextToI, Fixed) => [
            "wa(2L³ − 2a²L + a³)/(2L³)",
            "wa²(6L² − 8aL + 3a²)/(12L²)",
            "wa³(2L − a)/(2L³)",
            "−wa³(4L − 3a)/(12L²)",
        ],
        (NextToI, Simple) => ["wa(2L − a)/(2L)", "", "wa²/(2L)", ""],
        (Point, Fixed) => ["Pb²(3a + b)/L³", "Pab²/L²", "Pa²(a + 3b)/L³", "−Pa²b/L²"],
        (Point, HingedAtJ) => ["Pb(3L² − b²)/(2L³)", "Pb(L² − b²)/(2L²)", "Pa²(3L − a)/(2L³)", ""],
        (Point, Simple) => ["Pb/L", "", "Pa/L", ""],
        (Central, Fixed) => ["P/2", "PL/8", "P/2", "−PL/8"],
        (Central, HingedAtJ) => ["11P/16", "3PL/16", "5P/16", ""],
        (Central, Simple) => ["P/2", "", "P/2", ""],
        (Couple, Fixed) => ["6Mab/L³", "Mb(2a − b)/L²", "−6Mab/L³", "Ma(2b − a)/L²"],
        (Couple, HingedAtJ) => ["3M(L² − b²)/(2L³)", "M(L² − 3b²)/(2L²)", "−3M(L² − b²)/(2L³)", ""],
        (Couple, Simple) => ["M/L", "", "−M/L", ""],
        (Gradient, Fixed) => ["", "−EIκ", "", "EIκ"],
        (Gradient, HingedAtJ) => ["−3EIκ/(2L)", "−3EIκ/2", "3EIκ/(2L)", ""],
        (Gradient, Simple) => [""; 4],
        _ => return None,
    })
}

pub(super) fn negated(formula: &str) -> String {
    match formula.strip_prefix('−') {
        Some(positive) => positive.to_owned(),
        None if formula.is_empty() => String::new(),
        None => format!("−{formula}"),
    }
}

/// The case as tabulated, or else as the mirror image of one that is.
pub(super) fn entry(shape: Shape, ends: Ends) -> Option<Entry> {
    if let Some(formulas) = tabulated(shape, ends) {
        let [shear_i, moment_i, shear_j, moment_j] = formulas.map(str::to_owned);
        return Some(Entry { shears: [shear_i, shear_j], moments: [moment_i, moment_j] });
    }
    let other_side = match ends {
        Ends::HingedAtI => Ends::HingedAtJ,
        Ends::HingedAtJ => Ends::HingedAtI,
        _ => ends,
    };
    // A mirror exchanges the ends, and reverses every moment, an applied one too.
    let [shear_j, moment_j, shear_i, moment_i] =
        tabulated(shape.mirrored(), other_side)?.map(|formula| {
            let exchanged = formula.chars().map(|letter| match letter {
                'a' => 'b',
                'b' => 'a',
                '₁' => '₂',
                '₂' => '₁',
                _ => letter,
            });
            let formula: String = exchanged.collect();
            if shape == Shape::Couple { negated(&formula) } else { formula }
        });
    Some(Entry { shears: [shear_i, shear_j], moments: [negated(&moment_i), negated(&moment_j)] })
}
