//! Shows Gusset's work: the worked solution, SVG figures and a self-contained HTML page.
//!
//! Nothing here names a kind of element. Everything comes through the
//! [`Element`](gusset_core::Element) trait, so a plugin's kind is explained and drawn like any other.
//! The same input always gives the same bytes.
//!
//! ```
//! use gusset_core::{ModelBuilder, table};
//! use gusset_report::{ExplainOptions, PlotOptions, Show};
//!
//! let mut builder = ModelBuilder::new(&gusset_elements::registry()?);
//! builder.node("a", [0, 0]).node("b", [6, 0]);
//! builder.element("beam", table! { kind: "beam", nodes: ["a", "b"], E: 2e8, I: 3e-4 });
//! builder.support("a", "pinned").support("b", "roller");
//! builder.load(table! { element: "beam", type: "distributed", fy: -12 });
//! let model = builder.build()?;
//! let solution = model.solve()?;
//!
//! let (mut steps, mut figure) = (Vec::new(), Vec::new());
//! gusset_report::explain(&solution, &ExplainOptions::default(), &mut steps)?;
//! gusset_report::plot(&solution, &Show::Moment, &PlotOptions::default(), &mut figure)?;
//! assert!(String::from_utf8(steps)?.contains("Mz(x) = 36 x − 6 x²"));
//! assert!(String::from_utf8(figure)?.contains(">54 at 3<")); // wL²/8 at mid-span
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod document;
mod figure;
mod handbook;
mod in_symbols;
mod loading;
mod outermost;
mod page;
mod results;
mod scales;
mod selection;
mod shape;
mod words;
mod worked;

pub use figure::{
    Labelled, Plane, PlotOptions, Show, plot, plot_axes, plot_buckling, plot_mode, plot_model,
    plot_modulus,
};
pub use in_symbols::explain_formulas;
pub use page::{ReportOptions, report, report_formulas, report_unstable, report_with};
pub use worked::{ExplainOptions, Format, explain, explain_buckling};

/// Why something could not be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The options name something that the model lacks, or the model is too large (the code
    /// `too-large`). Nothing has been written.
    #[error(transparent)]
    Refused(#[from] gusset_core::Diagnostic),
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
