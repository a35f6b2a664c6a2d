//! Diagnostics for the terminal: the message, the source line with a marker, and the hint.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use gusset_io::Placed;
use gusset_io::display::printable;

/// `file` names the model, for a diagnostic that has no line.
pub(crate) fn diagnostic(
    level: Level<'static>,
    placed: &Placed,
    file: Option<&str>,
    in_colour: bool,
) -> String {
    let mut group =
        Group::with_title(level.primary_title(printable(placed.diagnostic.message()).into_owned()));
    if let Some(place) = &placed.place {
        let [before, at, after] = place
            .excerpt
            .each_ref()
            .map(|part| printable(&part.replace('\t', "    ")).into_owned());
        let marker = AnnotationKind::Primary.span(before.len()..before.len() + at.len());
        let snippet = Snippet::source(format!("{before}{at}{after}"))
            .line_start(place.line)
            .annotation(marker);
        // The excerpt may be cut short, so the column is given apart from it.
        let origin = Origin::path(printable(&place.file).into_owned())
            .line(place.line)
            .char_column(place.column);
        group = group.element(origin).element(snippet);
    } else if let Some(file) = file {
        group = group.element(Origin::path(printable(file).into_owned()));
    }
    if let Some(hint) = placed.diagnostic.hint() {
        group = group.element(Level::HELP.message(printable(hint).into_owned()));
    }
    let text = if in_colour { Renderer::styled() } else { Renderer::plain() }
        .term_width(240)
        .render(&[group]);
    // Under an origin, the renderer gives a snippet an empty origin of its own, on the fourth line.
    let lines = text.lines().enumerate().filter(|(at, line)| *at != 3 || !line.contains(":::"));
    lines.map(|(_, line)| line).collect::<Vec<_>>().join("\n")
}
