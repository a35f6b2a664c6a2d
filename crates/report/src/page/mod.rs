//! The report: one HTML page that needs no other file.

mod assets;
mod buckling;
mod data;
mod dynamics;
mod facts;
mod figures;
mod governing;
mod input;
mod packed;
mod part;
mod shapes;
mod sheets;
mod theory;
mod views;

use std::io::{self, Write};

use askama::Template;
use gusset_core::{Analysis, Diagnostic, Model, Solution};

use crate::document::html::Worked;
use crate::figure::{self, PlotOptions};
use crate::in_symbols::Sheet;
use crate::loading::Loading;
use crate::worked::{self, Limits};
use crate::{Error, words};
use assets::{SCRIPTS, STYLE};
use figures::Gallery;
use governing::{Leading, MOST_CASES};
use part::Part;
use shapes::Shapes;
use views::{Menu, Offer, View};

/// Browsers struggle with more than these, even for a single case.
const MOST_BYTES: usize = 80_000_000;
const MOST_ELEMENTS: usize = 1_500_000;
/// A worked solution is short if that of one case takes up to this many lines: some five pages.
const SHORT_WORKING: usize = 330;
/// With more elements than this, the viewer stands in for the figures.
const MOST_DRAWN: usize = 3000;
/// A mechanism may draw each element twice, at some 25 bytes a line, and must keep to the budget.
const MOST_IN_MECHANISM: usize = 300_000;
const MOST_WARNINGS: usize = 100;

/// The choices of [`report`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReportOptions {
    /// The cases, combinations, spectra and envelopes to offer. The default is all that fit, and of many
    /// combinations those that govern.
    pub cases: Vec<String>,
    /// Draws moments on the compression side instead of the tension side.
    pub flip: bool,
    /// Whether to give buckling factors. The default is to, unless that would be slow.
    pub buckling: Option<bool>,
    /// How many natural modes to give, which may be none. The default is six, unless that would be slow.
    pub modes: Option<usize>,
    /// Whether to give the worked solution. The default is to, if it is short.
    pub worked: Option<bool>,
    /// What the model was read from, such as the name of its file.
    pub source: Option<String>,
    /// The hash of that, as [`ModelFile::sha256`](gusset_io::ModelFile::sha256) gives it.
    pub sha256: Option<String>,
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
    /// The input and the governing results, which come before the chosen view.
    opening: Vec<Rendered>,
    views: Vec<View>,
    selected: usize,
    /// How many cases, combinations and envelopes are not offered.
    left_out: usize,
    is_drawn: bool,
    flip: bool,
    geometry: String,
    /// JSON.
    shapes: String,
    /// The theory, and then the other analyses.
    closing: Vec<Rendered>,
    working: Working,
}

/// A part as HTML.
struct Rendered {
    id: &'static str,
    title: &'static str,
    html: String,
}

impl Rendered {
    fn of(part: &Part) -> io::Result<Self> {
        Ok(Self { id: part.id, title: part.title, html: part.render().map_err(io::Error::other)? })
    }
}

/// The worked solution.
enum Working {
    /// Its HTML, and the number of views that it covers.
    Given { html: String, covered: usize },
    /// Why there is none, with code between backticks.
    Absent(String),
}

impl Working {
    fn of(solution: &Solution<'_>, offer: &Offer<'_>, is_wanted: Option<bool>) -> io::Result<Self> {
        let absent = |reason: &str| Ok(Self::Absent(reason.to_owned()));
        if is_wanted == Some(false) {
            return absent("The worked solution was left out, as asked");
        } else if !Limits::PRINTED.admit(solution) {
            return absent(
                "This model is too large to work through. The `explain` command with `--element ID` shows the working for one member",
            );
        }
        let static_count = offer.responses.partition_point(|response| !response.is_peak());
        let explained = &offer.responses[..static_count.min(Limits::PRINTED.cases)];
        match worked::document(solution, explained) {
            Ok(document)
                if is_wanted.is_none() && document.lines_of_longest_case() > SHORT_WORKING =>
            {
                absent("The worked solution is long, so it is left out. Ask for it with `--worked`")
            }
            Ok(document) => {
                let html = Worked { document }.render().map_err(io::Error::other)?;
                Ok(Self::Given { html, covered: explained.len() })
            }
            Err(reason) => {
                absent(&format!("The steps are left out. {}", listed(&[reason]).concat()))
            }
        }
    }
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
    if model.elements().len() > MOST_ELEMENTS {
        return Err(too_large(model).into());
    }
    let (leading, gallery) = (Leading::of(solution)?, Gallery::new(model, options.flip));
    let offer = Offer::new(solution, &options.cases, &leading)?;
    let prints_each_case = leading.digests.is_empty() && offer.responses.len() <= MOST_CASES;
    let opening = [
        input::part(model, &gallery, !prints_each_case),
        governing::part(solution, &leading, &gallery)?,
    ];
    let mut shapes = Shapes::new(model);
    let mut closing = vec![
        theory::part(solution, &offer.responses),
        buckling::part(solution, analysis, options, &offer.responses, &mut shapes),
        dynamics::modes(solution, analysis, options, &mut shapes),
    ];
    closing.extend(dynamics::spectra(solution));
    let mut facts = facts::of_solution(solution);
    facts.extend(closing.iter().filter_map(|part| part.fact.clone()));
    facts.extend(facts::of_origin(options));

    let render = |parts: &[Part]| parts.iter().map(Rendered::of).collect::<io::Result<Vec<_>>>();
    let (opening, closing) = (render(&opening)?, render(&closing)?);
    let (geometry, shapes) = (data::geometry(model), shapes.finish(model));
    let mut working = Working::of(solution, &offer, options.worked)?;
    let mut bytes = geometry.len() + shapes.len();
    bytes += opening.iter().chain(&closing).map(|part| part.html.len()).sum::<usize>();
    bytes += if let Working::Given { html, .. } = &working { html.len() } else { 0 };
    let Menu { views, selected, left_out } =
        offer.menu(&gallery, &leading, bytes, !options.cases.is_empty())?;
    if bytes + views[0].bytes() > MOST_BYTES {
        return Err(too_large(model).into());
    }
    if let Working::Given { covered, .. } = &mut working {
        *covered = views.iter().take(*covered).take_while(|view| view.can_be_worked()).count();
    }
    let (head, is_drawn) = (Head::new(model, facts, solution.warnings()), gallery.is_drawn());
    let flip = options.flip;
    let page = Report {
        head,
        opening,
        views,
        selected,
        left_out,
        is_drawn,
        flip,
        geometry,
        shapes,
        closing,
        working,
    };
    Ok(page.write_into(out)?)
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
        figures.push(figure::of_model(model, &loading, &PlotOptions::default())?.svg());
    }
    let head = Head::new(model, facts::of_model(model), error.warnings());
    Ok(Unstable { head, faults: listed(error.diagnostics()), figures }.write_into(out)?)
}

#[derive(Template)]
#[template(path = "formulas.html")]
struct InFormulas {
    head: Head,
    results: Worked,
    worked: Option<Worked>,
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
    let facts = [facts::of_model(model), facts::of_origin(options)].concat();
    let head = Head::new(model, facts, &formulas.warnings);
    let results = Worked { document: sheet.results() };
    let worked = (options.worked != Some(false)).then(|| Worked { document: sheet.worked() });
    Ok(InFormulas { head, results, worked }.write_into(out)?)
}
