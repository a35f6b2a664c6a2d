//! Colours and pens. The hues are Okabe and Ito's, which colour-blind readers can tell apart.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Colour(u32);

impl Colour {
    pub const INK: Self = Self(0x1a1a1a);
    pub const PAPER: Self = Self(0xffffff);
    pub const NOTE: Self = Self(0x555555);
    pub const GHOST: Self = Self(0xb0b0b0);
    pub const SHADE: Self = Self(0xe2e2e2);
    pub const BLUE: Self = Self(0x0072b2);
    pub const VERMILION: Self = Self(0xd55e00);
    pub const AMBER: Self = Self(0xe69f00);
    pub const GREEN: Self = Self(0x007f5c);
    pub const PURPLE: Self = Self(0xa8487f);

    /// Blue for tension and other positive values, vermilion for compression.
    pub fn of_sign(value: f64) -> Self {
        match value {
            0.0 => Self::NOTE,
            ..0.0 => Self::VERMILION,
            _ => Self::BLUE,
        }
    }

    /// The colour a `fraction` of the way to `other`.
    pub fn toward(self, other: Self, fraction: f64) -> Self {
        let (from, to) = (self.0.to_be_bytes(), other.0.to_be_bytes());
        Self(u32::from_be_bytes(std::array::from_fn(|at| {
            (f64::from(from[at]) * (1.0 - fraction) + f64::from(to[at]) * fraction).round() as u8
        })))
    }

    pub fn rgb(self) -> [u8; 3] {
        let [_, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue]
    }

    pub const fn pen(self, width: f64) -> Pen {
        Pen { colour: self, width, is_dashed: false }
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub is_dashed: bool,
}

impl Pen {
    pub const fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }
}

/// Its SVG attributes.
impl fmt::Display for Pen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, r#"stroke="{}" stroke-width="{:.1}""#, self.colour, self.width)?;
        f.write_str(if self.is_dashed { r#" stroke-dasharray="5 4""# } else { "" })
    }
}
