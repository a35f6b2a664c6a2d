//! A figure within a document.

/// A place in a figure, in pixels from its lower left corner.
pub(crate) type Place = [f64; 2];
/// Red, green and blue.
pub(crate) type Rgb = [u8; 3];

/// What is drawn round some words.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Frame {
    None,
    /// A node's id is circled.
    Round,
    /// An element's id is boxed.
    Square,
}

pub(crate) enum Mark {
    Line { from: Place, to: Place, width: f64, colour: Rgb },
    Circle { centre: Place, radius: f64, fill: Rgb, colour: Rgb },
    Label { centre: Place, size: [f64; 2], text: String, frame: Frame, colour: Rgb },
}

/// One figure twice over: as SVG, and as marks for a writer that cannot take that.
pub(crate) struct Drawing {
    /// With every word in it escaped.
    pub svg: String,
    pub size: [f64; 2],
    pub marks: Vec<Mark>,
}
