//! The API of `gusset_report` 0.1.0. Written by record.py; do not edit.

use gusset_report::Error as _;
fn error_variant_refused(p0: gusset_core::Diagnostic) -> gusset_report::Error { gusset_report::Error::Refused(p0) }
fn error_variant_io(p0: std::io::Error) -> gusset_report::Error { gusset_report::Error::Io(p0) }
fn error_traits_1(value: gusset_report::Error) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::fmt::Debug + std::error::Error + std::fmt::Display + std::convert::From<gusset_core::Diagnostic> + std::convert::From<std::io::Error> { value }

use gusset_report::ExplainOptions as _;
fn explain_options_field_format(value: gusset_report::ExplainOptions) { let _: *const gusset_report::Format = &raw const value.format; }
fn explain_options_field_element(value: gusset_report::ExplainOptions) { let _: *const std::option::Option<std::string::String> = &raw const value.element; }
fn explain_options_field_case(value: gusset_report::ExplainOptions) { let _: *const std::option::Option<std::string::String> = &raw const value.case; }
fn explain_options_check_size(this: &gusset_report::ExplainOptions, model: &gusset_core::Model) -> std::result::Result<(), gusset_core::Diagnostic> { <gusset_report::ExplainOptions>::check_size(this, model) }
fn explain_options_traits_1(value: gusset_report::ExplainOptions) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default { value }

use gusset_report::Format as _;
fn format_variant_text() -> gusset_report::Format { gusset_report::Format::Text }
fn format_variant_markdown() -> gusset_report::Format { gusset_report::Format::Markdown }
fn format_variant_latex() -> gusset_report::Format { gusset_report::Format::Latex }
fn format_variant_json() -> gusset_report::Format { gusset_report::Format::Json }
fn format_traits_1(value: gusset_report::Format) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_report::PlotOptions as _;
fn plot_options_field_case(value: gusset_report::PlotOptions) { let _: *const std::option::Option<std::string::String> = &raw const value.case; }
fn plot_options_field_envelope(value: gusset_report::PlotOptions) { let _: *const bool = &raw const value.envelope; }
fn plot_options_field_flip(value: gusset_report::PlotOptions) { let _: *const bool = &raw const value.flip; }
fn plot_options_field_scale(value: gusset_report::PlotOptions) { let _: *const std::option::Option<f64> = &raw const value.scale; }
fn plot_options_field_view(value: gusset_report::PlotOptions) { let _: *const std::option::Option<[f64; 2]> = &raw const value.view; }
fn plot_options_traits_1(value: gusset_report::PlotOptions) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default { value }

use gusset_report::ReportOptions as _;
fn report_options_field_cases(value: gusset_report::ReportOptions) { let _: *const std::vec::Vec<std::string::String> = &raw const value.cases; }
fn report_options_field_flip(value: gusset_report::ReportOptions) { let _: *const bool = &raw const value.flip; }
fn report_options_traits_1(value: gusset_report::ReportOptions) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default { value }

use gusset_report::Show as _;
fn show_variant_deformed() -> gusset_report::Show { gusset_report::Show::Deformed }
fn show_variant_axial() -> gusset_report::Show { gusset_report::Show::Axial }
fn show_variant_shear() -> gusset_report::Show { gusset_report::Show::Shear }
fn show_variant_moment() -> gusset_report::Show { gusset_report::Show::Moment }
fn show_variant_quantity(p0: std::string::String) -> gusset_report::Show { gusset_report::Show::Quantity(p0) }
fn show_traits_1(value: gusset_report::Show) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_report::explain as _;
fn explain(solution: &gusset_core::Solution<'_>, options: &gusset_report::ExplainOptions, out: &mut dyn std::io::Write) -> std::result::Result<(), gusset_report::Error> { gusset_report::explain(solution, options, out) }

use gusset_report::plot as _;
fn plot(solution: &gusset_core::Solution<'_>, show: &gusset_report::Show, options: &gusset_report::PlotOptions, out: &mut dyn std::io::Write) -> std::result::Result<(), gusset_report::Error> { gusset_report::plot(solution, show, options, out) }

use gusset_report::plot_model as _;
fn plot_model(model: &gusset_core::Model, options: &gusset_report::PlotOptions, out: &mut dyn std::io::Write) -> std::result::Result<(), gusset_report::Error> { gusset_report::plot_model(model, options, out) }

use gusset_report::report as _;
fn report(solution: &gusset_core::Solution<'_>, options: &gusset_report::ReportOptions, out: &mut dyn std::io::Write) -> std::result::Result<(), gusset_report::Error> { gusset_report::report(solution, options, out) }

use gusset_report::report_unstable as _;
fn report_unstable(model: &gusset_core::Model, error: &gusset_core::Error, out: &mut dyn std::io::Write) -> std::result::Result<(), gusset_report::Error> { gusset_report::report_unstable(model, error, out) }
