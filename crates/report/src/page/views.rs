//! The cases, combinations and envelopes that the page's menu offers.

use gusset_core::{Diagnostic, Envelope, Response, Solution};
use rayon::prelude::*;

use super::figures::{Detail, Gallery, MANY_ELEMENTS, Picture};
use super::governing::{Leading, MOST_CASES};
use super::{MOST_DRAWN, data, sheets};
use crate::selection::Selection;
use crate::words;

/// Views are left out once the page would pass this many bytes, or has this many.
const BUDGET: usize = 19_000_000;
pub(super) const MOST_VIEWS: usize = 200;
/// Of more combinations than this, only those that govern are offered, unless others are asked for.
const MOST_UNASKED: usize = 24;

/// One choice of case, combination or envelope.
pub(super) struct View {
    pub name: String,
    /// "case", "combination", "spectrum" or "envelope".
    pub sort: &'static str,
    pub figures: Vec<Picture>,
    /// The id of the heading of its figures, if those are among the governing results.
    pub link: Option<String>,
    /// Whether its figures go on paper even when another view is chosen.
    pub is_printed: bool,
    /// JSON.
    pub results: String,
}

impl View {
    fn new(selection: &Selection<'_>, sort: &'static str) -> Result<Self, Diagnostic> {
        let name =
            words::capitalised(selection.loading.caption.as_deref().unwrap_or("case default"));
        let results =
            data::results(selection, &sheets::of(&selection.envelope, selection.is_envelope)?);
        Ok(Self { name, sort, figures: Vec::new(), link: None, is_printed: false, results })
    }

    /// Whether it is the solution of one set of equations.
    pub fn can_be_worked(&self) -> bool {
        ["case", "combination"].contains(&self.sort)
    }

    pub fn bytes(&self) -> usize {
        self.results.len() + self.figures.iter().map(|picture| picture.svg.len()).sum::<usize>()
    }
}

/// What a page is to offer, if it fits.
pub(super) struct Offer<'s> {
    /// Spectra go last, as the worked solution covers the views from the first on.
    pub responses: Vec<Response<'s>>,
    envelopes: Vec<Envelope<'s>>,
    /// How many more there are, which govern nothing.
    unoffered: usize,
    /// The one to open with.
    favourite: Option<&'s str>,
}

/// The views that fit.
pub(super) struct Menu {
    /// At least one.
    pub views: Vec<View>,
    /// The position of the one that the page opens with.
    pub selected: usize,
    pub left_out: usize,
}

impl<'s> Offer<'s> {
    /// Everything, or all that governs, if there are no `names`.
    pub fn new(
        solution: &'s Solution<'s>,
        names: &[String],
        leading: &Leading<'s>,
    ) -> Result<Self, Diagnostic> {
        let (mut responses, mut envelopes, mut unoffered) = (Vec::new(), Vec::new(), 0);
        let governing = leading.governing_responses();
        if names.is_empty() {
            let is_too_large = solution.model().elements().len() > MOST_DRAWN;
            if solution.combinations().len() > MOST_UNASKED || is_too_large {
                // What comes first is surest to fit.
                responses
                    .extend(governing.iter().filter(|it| it.is_combination()).take(MOST_UNASKED));
                unoffered = solution.combinations().len() - responses.len();
                responses.extend(solution.cases());
            } else {
                responses.extend(solution.responses());
            }
            responses.extend(solution.spectra().map(|it| it.peak));
            let limit_states = solution.model().limit_states().iter();
            envelopes.extend(limit_states.filter_map(|it| solution.named_envelope(&it.name).ok()));
            envelopes.extend(solution.envelopes());
            let has_all = leading.digests.iter().any(|it| it.envelope().name().is_none());
            // With many combinations, one more envelope is slow to make, and adds nothing.
            envelopes.extend(solution.envelope().filter(|_| has_all || unoffered == 0));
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
        let favourite = governing.first().filter(|_| names.is_empty()).map(|it| it.name());
        Ok(Self { responses, envelopes, unoffered, favourite })
    }

    /// Makes views until the page, which has `bytes` already, is full. The first response always goes
    /// in. The envelopes come next, since they speak for all the rest.
    pub fn menu(
        &self,
        gallery: &Gallery<'s>,
        leading: &Leading<'s>,
        mut bytes: usize,
        is_chosen: bool,
    ) -> Result<Menu, Diagnostic> {
        // Paper has the figures of the envelopes, or else those of a few cases, or of those asked for.
        let stands_alone = leading.digests.is_empty() || is_chosen;
        let of_response = |response: &Response<'s>| {
            let selection = Selection::one(*response);
            let is_printed =
                (stands_alone && self.responses.len() <= MOST_CASES) || response.is_peak();
            let detail = if is_printed {
                Detail::Full
            } else if selection.model.elements().len() <= MANY_ELEMENTS {
                Detail::OnScreen
            } else {
                Detail::Whole
            };
            let view = View::new(&selection, sort_of(*response))?;
            Ok(View { figures: gallery.of_results(&selection, detail), is_printed, ..view })
        };
        let of_envelope = |envelope: &Envelope<'s>| {
            let (selection, link) =
                (Selection::of_envelope(envelope.clone()), leading.link_to(envelope));
            let figures = if link.is_some() {
                Vec::new()
            } else {
                gallery.of_results(&selection, Detail::OnScreen)
            };
            Ok::<View, Diagnostic>(View { figures, link, ..View::new(&selection, "envelope")? })
        };
        let mut views: Vec<View> =
            self.responses.iter().take(1).map(of_response).collect::<Result<_, Diagnostic>>()?;
        bytes += views.iter().map(View::bytes).sum::<usize>();
        let mut fits = |view: &View| {
            let has_room = bytes + view.bytes() <= BUDGET;
            bytes += if has_room { view.bytes() } else { 0 };
            has_room
        };
        let mut enveloped = Vec::new();
        for envelope in self.envelopes.iter().take(MOST_VIEWS) {
            let view = of_envelope(envelope)?;
            if !fits(&view) && views.len() + enveloped.len() > 0 {
                break;
            }
            enveloped.push(view);
        }
        let others =
            self.responses.get(1..self.responses.len().min(MOST_VIEWS)).unwrap_or_default();
        // The views of a large model are too large to make several at once.
        let at_once = if gallery.is_drawn() { rayon::current_num_threads() } else { 1 };
        'full: for some in others.chunks(at_once) {
            for view in
                some.par_iter().map(of_response).collect::<Result<Vec<View>, Diagnostic>>()?
            {
                if !fits(&view) {
                    break 'full;
                }
                views.push(view);
            }
        }
        let shown = &self.responses[..views.len()];
        let selected = shown.iter().position(|it| Some(it.name()) == self.favourite).unwrap_or(0);
        views.extend(enveloped);
        let left_out = self.unoffered + self.responses.len() + self.envelopes.len() - views.len();
        Ok(Menu { views, selected, left_out })
    }
}

fn sort_of(response: Response<'_>) -> &'static str {
    if response.is_peak() {
        "spectrum"
    } else if response.is_combination() {
        "combination"
    } else {
        "case"
    }
}
