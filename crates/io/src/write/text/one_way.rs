//! Which one-way elements are slack, and which supports have lifted off.

use std::io::{self, Write};

use gusset_core::{Quantity, Response, ResultFilter, ResultGroup};

use crate::display::Table;
use crate::write::one_way::supports;
use crate::write::view::View;

/// How many parts of a large model are named.
const MOST_PARTS: usize = 20;

/// How the table of one sort of part is worded.
struct Wording {
    title: &'static str,
    heading: &'static str,
    /// What an envelope's column of combinations is headed.
    under: &'static str,
}

/// A one-way part, and the responses under which it does not act.
struct Part<'s> {
    name: String,
    idle_under: Vec<&'s str>,
}

impl<'s> Part<'s> {
    fn new(name: String, view: &View<'s>, is_idle: impl Fn(Response<'s>) -> bool) -> Self {
        let responses = view.envelope.responses().iter().copied();
        Self { name, idle_under: responses.filter(|it| is_idle(*it)).map(Response::name).collect() }
    }
}

pub(super) fn write_all(view: &View<'_>, is_summary: bool, out: &mut dyn Write) -> io::Result<()> {
    write(view, &ResultFilter::default(), is_summary, out)
}

pub(super) fn write(
    view: &View<'_>,
    filter: &ResultFilter,
    is_summary: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = view.model();
    if !model.has_one_way_parts() || view.is_peak() {
        return Ok(());
    }
    if filter.keeps_of_elements(Quantity::SLACK.name) {
        let one_way = model.elements().filter(|element| element.acts().is_some());
        let parts = one_way
            .map(|element| Part::new(element.id().to_owned(), view, |it| it.is_slack(element)));
        let wording = Wording {
            title: "One-way elements that are slack",
            heading: "element",
            under: "slack in",
        };
        write_parts(parts.collect(), &wording, view, is_summary, out)?;
    }
    if filter.keeps(ResultGroup::Reactions) {
        let parts = supports(model).flat_map(|(node, directions)| {
            directions.into_iter().map(move |direction| {
                let name = format!("{} in {}", node.id(), direction.name());
                Part::new(name, view, |it| it.lifted(node).contains(direction))
            })
        });
        let wording = Wording {
            title: "One-way supports that lift off",
            heading: "node",
            under: "lifts off in",
        };
        write_parts(parts.collect(), &wording, view, is_summary, out)?;
    }
    Ok(())
}

fn write_parts(
    parts: Vec<Part<'_>>,
    wording: &Wording,
    view: &View<'_>,
    is_summary: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    if parts.is_empty() {
        return Ok(());
    }
    let idle: Vec<&Part<'_>> = parts.iter().filter(|part| !part.idle_under.is_empty()).collect();
    writeln!(out, "\n{}: {} of {}", wording.title, idle.len(), parts.len())?;
    if idle.is_empty() {
        return Ok(());
    }
    let mut table = Table::default().text(wording.heading);
    if view.is_envelope() {
        table = table.text(wording.under);
    }
    let listed = if is_summary { MOST_PARTS } else { idle.len() };
    for part in idle.iter().take(listed) {
        table.row([&part.name, &part.idle_under.join(", ")]);
    }
    table.write(out)?;
    if idle.len() > listed {
        writeln!(out, "  and {} more", idle.len() - listed)?;
    }
    Ok(())
}
