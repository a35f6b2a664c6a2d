//! The report: one HTML page that needs no other file.

mod assets;
mod buckling;
mod data;
mod dynamics;
mod packed;
mod part;
mod shapes;
mod sheets;
mod summary;
mod theory;

use std::io::{self, Write};

use askama::Template;
use gusset_core::{Analysis, Diagnostic, Dimension, Envelope, Model, Quantity, Response, Solution};

use crate::document::html::Worked;
use crate::figure::{self, PlotOptions, Show};
use crate::in_symbols::Sheet;
use crate::loading::Loading;
use crate::selection::Selection;
use crate::worked::{self, Limits};
use crate::{Error, words};
use assets::{SCRIPTS, STYLE};
use part::Part;
use shapes::Shapes;
use summary::GoverningTable;

/// Cases are left out once the page would pass this many bytes, or has this many.
const BUDGET: usize = 19_000_000;
const MOST_VIEWS: usize = 200;
/// Browsers struggle with more than these, even for a single case.
const MOST_BYTES: usize = 80_000_000;
const MOST_ELEMENTS: usize = 1_500_000;
/// With more elements than this, the viewer stands in for the figures.
const MOST_DRAWN: usize = 3000;
/// A mechanism may draw each element twice, at some 25 bytes a line, and must keep to the budget.
const MOST_IN_MECHANISM: usize = 300_000;
const MOST_WARNINGS: usize = 100;

/// The choices of [`report`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The cases, combinations, spectra and envelopes to offer. The default is all that fit.
    pub cases: Vec<String>,
    /// Draws moments on the compression side instead of the tension side.
    pub flip: bool,
    /// Whether to give buckling factors. The default is to, unless that would be slow.
    pub buckling: Option<bool>,
    /// How many natural modes to give, which may be none. The default is six, unless that would be slow.
    pub modes: Option<usize>,
}

/// One choice of case, combination or envelope.
struct View {
    name: String,
    /// "case", "combination", "spectrum" or "envelope".
    sort: &'static str,
    figures: Vec<String>,
    /// JSON.
    results: String,
}

impl View {
    fn new(selection: &Selection<'_>, sort: &'static str, flip: bool) -> Result<Self, Diagnostic> {
        let name = selection.loading.caption.as_deref().unwrap_or("case default");
        let is_drawn = selection.model.elements().len() <= MOST_DRAWN;
        let sheets = sheets::of(&selection.envelope, selection.is_envelope)?;
        Ok(Self {
            name: words::capitalised(name),
            sort,
            figures: if is_drawn { figures(selection, flip) } else { Vec::new() },
            results: data::results(selection, &sheets),
        })
    }

    fn of_envelope(envelope: &Envelope<'_>, flip: bool) -> Result<Self, Diagnostic> {
        Self::new(&Selection::of_envelope(envelope.clone()), "envelope", flip)
    }

    fn of(response: Response<'_>, flip: bool) -> Result<Self, Diagnostic> {
        let sort = if response.is_peak() {
            "spectrum"
        } else if response.is_combination() {
            "combination"
        } else {
            "case"
        };
        Self::new(&Selection::one(response), sort, flip)
    }

    /// Whether it is the solution of one set of equations.
    fn can_be_worked(&self) -> bool {
        ["case", "combination"].contains(&self.sort)
    }

    fn bytes(&self) -> usize {
        self.results.len() + self.figures.iter().map(String::len).sum::<usize>()
    }
}

/// What a page is to offer, if it fits.
struct Offer<'s> {
    /// Spectra go last, as the worked solution covers the views from the first on.
    responses: Vec<Response<'s>>,
    envelopes: Vec<Envelope<'s>>,
}

impl<'s> Offer<'s> {
    /// Everything, if there are no `names`.
    fn new(solution: &'s Solution<'s>, names: &[String]) -> Result<Self, Diagnostic> {
        let (mut responses, mut envelopes) = (Vec::new(), Vec::new());
        if names.is_empty() {
            responses.extend(solution.responses().chain(solution.spectra().map(|it| it.peak)));
            envelopes.extend(solution.envelopes().chain(solution.envelope()));
        }
        for name in names {
            let envelope = solution.named_envelope(name).ok();
            match solution.case(name) {
                Ok(response) => responses.push(response),
                Err(fault) if envelope.is_none() => return Err(fault),
                Err(_) => {}
            }
            envelopes.extend(envelope);
        }
        responses.sort_by_key(|response| response.is_peak());
        Ok(Self { responses, envelopes })
    }
}

/// The model, its deflected shape, and a figure of each force and of each plugin's own result.
fn figures(selection: &Selection<'_>, flip: bool) -> Vec<String> {
    let options = PlotOptions { flip, ..PlotOptions::default() };
    let is_plane = selection.model.space().is_plane();
    let shows = figure::quantities(selection).into_iter().filter_map(|quantity| match quantity {
        _ if quantity.name == Quantity::AXIAL.name => Some(Show::Axial),
        Quantity::N | Quantity::STRESS => None,
        // An envelope of pattern loads has these in place of a deflected shape.
        Quantity::DY | Quantity::DZ if selection.envelope.has_pattern_loads() => {
            Some(Show::Quantity(quantity.name.to_owned()))
        }
        Quantity { dimension: Dimension::LENGTH, .. } => None,
        Quantity::VY if is_plane => Some(Show::Shear),
        Quantity::MZ if is_plane => Some(Show::Moment),
        Quantity::SLOPE_Y => Some(Show::Slope),
        Quantity::SLOPE_Z => None,
        _ => Some(Show::Quantity(quantity.name.to_owned())),
    });
    let shows = [Show::Deformed].into_iter().chain(shows);
    let results = shows.filter_map(|show| figure::of_results(selection, &show, &options).ok());
    let model = figure::of_model(selection.model, &selection.loading, &options);
    // A spectrum has no loads to draw.
    let model = Some(model).filter(|_| !selection.is_peak());
    model.into_iter().chain(results).filter(|one| !one.is_blank).map(|one| one.svg()).collect()
}

/// What every page starts with.
struct Head {
    title: String,
    facts: Vec<(&'static str, String)>,
    warnings: Vec<String>,
}

impl Head {
    fn new(model: &Model, facts: Vec<(&'static str, String)>, warnings: &[Diagnostic]) -> Self {
        Self {
            title: words::title(model, "Structural analysis"),
            facts,
            warnings: listed(warnings),
        }
    }
}

fn listed(diagnostics: &[Diagnostic]) -> Vec<String> {
    let shown = diagnostics.iter().take(MOST_WARNINGS);
    let more = diagnostics.len().checked_sub(MOST_WARNINGS).filter(|more| *more > 0);
    let shown = shown
        .map(|diagnostic| words::capitalised(&words::shortened(&diagnostic.to_string(), 2000)));
    shown.chain(more.map(|more| format!("And {more} more"))).collect()
}

#[derive(Template)]
#[template(path = "report.html")]
struct Report {
    head: Head,
    governing: Vec<GoverningTable>,
    views: Vec<View>,
    /// How many cases, combinations and envelopes did not fit.
    left_out: usize,
    flip: bool,
    geometry: String,
    /// JSON.
    shapes: String,
    /// The theory, and then the other analyses, each with its paragraphs and tables as HTML.
    parts: Vec<(Part, String)>,
    /// The worked solution as HTML, and the number of views that it covers.
    worked: Option<(String, usize)>,
    /// Why it has none, if not for its size.
    unexplained: Vec<String>,
}

#[derive(Template)]
#[template(path = "unstable.html")]
struct Unstable {
    head: Head,
    faults: Vec<String>,
    figures: Vec<String>,
}

fn too_large(model: &Model) -> Diagnostic {
    let count = words::count(model.elements().len(), "element");
    Diagnostic::new("too-large", format!("a page of {count} would be too large for a browser"))
        .with_hint("write the results as VTU with the `solve` command, and open them in ParaView")
}

/// Writes the report of a solved model, with the buckling factors and natural modes of a default
/// [`Analysis`]. A model that no browser could show is refused, with the code `too-large`.
pub fn report(
    solution: &Solution<'_>,
    options: &ReportOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let analysis = match solution.divisions() {
        Some(count) => Analysis::new().divisions(count),
        None => Analysis::new(),
    };
    report_with(solution, &analysis, options, out)
}

/// The same, with the `analysis` that is to find the buckling factors and the natural modes. If it
/// refuses the model, the page says why in their place.
pub fn report_with(
    solution: &Solution<'_>,
    analysis: &Analysis,
    options: &ReportOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let model = solution.model();
    let Offer { responses: offered, envelopes } = Offer::new(solution, &options.cases)?;
    if model.elements().len() > MOST_ELEMENTS {
        return Err(too_large(model).into());
    }
    let geometry = data::geometry(model);
    let static_count = offered.partition_point(|response| !response.is_peak());
    let explained = &offered[..static_count.min(Limits::PRINTED.cases)];
    let document = Limits::PRINTED.admit(solution).then(|| worked::document(solution, explained));
    let (worked, unexplained) = match document {
        Some(Ok(document)) => (Some(rendered(&Worked { document })?), Vec::new()),
        Some(Err(reason)) => (None, listed(&[reason])),
        None => (None, Vec::new()),
    };
    let (parts, shapes) = parts(solution, analysis, options, &offered)?;

    // The first case always goes in. The envelopes come next, since they speak for all the rest.
    let mut views =
        Vec::from_iter(offered.first().map(|first| View::of(*first, options.flip)).transpose()?);
    let of_parts = parts.iter().flat_map(|(part, body)| part.figures.iter().chain([body]));
    let fixed = geometry.len()
        + shapes.len()
        + of_parts.map(String::len).sum::<usize>()
        + worked.as_ref().map_or(0, String::len);
    let mut bytes = fixed + views.iter().map(View::bytes).sum::<usize>();
    if bytes > MOST_BYTES {
        return Err(too_large(model).into());
    }
    let mut fits = |view: &View| {
        let has_room = bytes + view.bytes() <= BUDGET;
        bytes += if has_room { view.bytes() } else { 0 };
        has_room
    };
    let mut enveloped = Vec::new();
    for envelope in envelopes.iter().take(MOST_VIEWS) {
        let view = View::of_envelope(envelope, options.flip)?;
        let is_only_view = views.is_empty() && enveloped.is_empty();
        if is_only_view && fixed + view.bytes() > MOST_BYTES {
            return Err(too_large(model).into());
        } else if !fits(&view) && !is_only_view {
            break;
        }
        enveloped.push(view);
    }
    for response in offered.iter().take(MOST_VIEWS).skip(1) {
        let view = View::of(*response, options.flip)?;
        if !fits(&view) {
            break;
        }
        views.push(view);
    }
    let worked = worked.map(|html| (html, explained.len().min(views.len())));
    views.extend(enveloped);

    let mut facts = summary::of_solution(solution);
    facts.extend(parts.iter().filter_map(|(part, _)| part.fact.clone()));
    let page = Report {
        head: Head::new(model, facts, solution.warnings()),
        governing: summary::governing_tables(solution)?,
        left_out: offered.len() + envelopes.len() - views.len(),
        views,
        flip: options.flip,
        geometry,
        shapes,
        parts,
        worked,
        unexplained,
    };
    Ok(page.write_into(out)?)
}

fn rendered(blocks: &Worked) -> io::Result<String> {
    blocks.render().map_err(io::Error::other)
}

/// The parts that no choice of case changes, each with its HTML, and the JSON of their shapes.
fn parts(
    solution: &Solution<'_>,
    analysis: &Analysis,
    options: &ReportOptions,
    offered: &[Response<'_>],
) -> Result<(Vec<(Part, String)>, String), Error> {
    let mut shapes = Shapes::new(solution.model());
    let always = [
        theory::part(solution, offered),
        buckling::part(solution, analysis, options, offered, &mut shapes),
        dynamics::modes(solution, analysis, options, &mut shapes),
    ];
    let mut parts = Vec::new();
    for mut part in always.into_iter().chain(dynamics::spectra(solution)?) {
        let body = rendered(&part.take_body())?;
        parts.push((part, body));
    }
    Ok((parts, shapes.finish(solution.model())))
}

/// Writes the report of a model that `error` refused as unstable: the cause, and the mechanism.
pub fn report_unstable(
    model: &Model,
    error: &gusset_core::Error,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let is_drawn = model.elements().len() <= MOST_IN_MECHANISM;
    let motion = error.motion().filter(|_| is_drawn);
    let mut figures =
        Vec::from_iter(motion.map(|motion| figure::of_mechanism(model, motion).svg()));
    if model.elements().len() <= MOST_DRAWN {
        let loading = Loading::named(model, None)?;
        figures.push(figure::of_model(model, &loading, &PlotOptions::default()).svg());
    }
    let head = Head::new(model, summary::of_model(model), error.warnings());
    Ok(Unstable { head, faults: listed(error.diagnostics()), figures }.write_into(out)?)
}

#[derive(Template)]
#[template(path = "formulas.html")]
struct InFormulas {
    head: Head,
    results: Worked,
    worked: Worked,
}

/// Writes the page of a `model` with symbols: its results and its worked solution, as formulas. They
/// must have been found [with their working](gusset_symbolic::Options::with_working).
pub fn report_formulas(
    model: &Model,
    formulas: &gusset_symbolic::Formulas,
    options: &ReportOptions,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let mut sheet = Sheet::new(model, formulas, &options.cases)?;
    if options.cases.is_empty() {
        sheet = sheet.with_every_answer();
    }
    let head = Head::new(model, summary::of_model(model), &formulas.warnings);
    let [results, worked] = [sheet.results(), sheet.worked()].map(|document| Worked { document });
    Ok(InFormulas { head, results, worked }.write_into(out)?)
}
