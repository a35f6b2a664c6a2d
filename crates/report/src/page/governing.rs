//! The results that govern: the tables and figures of each envelope, the reactions, and the balance.

use gusset_core::{Diagnostic, Envelope, Response, Solution};
use gusset_io::digest::{self, Balance, Digest, Listing};

use super::figures::{Detail, Gallery, NEGLIGIBLE};
use super::part::Part;
use crate::selection::Selection;
use crate::words;

/// The most rows in a table of members, of supports, and of reactions under each load.
const MOST_MEMBERS: usize = 600;
const MOST_SUPPORTS: usize = 100;
const MOST_REACTIONS: usize = 120;
/// With more members than this, the forces that act together are given for each section.
const MOST_CONCURRENT: usize = 6;
const MOST_SECTIONS: usize = 40;
const MOST_DEFLECTIONS: usize = 10;
const MOST_DRIFTS: usize = 40;
/// A model without combinations has tables for each of up to this many cases.
pub(super) const MOST_CASES: usize = 6;
/// The most envelopes that have tables and figures here.
const MOST_ENVELOPES: usize = 12;
/// An envelope names up to this many of its members.
const MOST_NAMED: usize = 12;

/// The envelopes that the page leads with.
pub(super) struct Leading<'s> {
    pub digests: Vec<Digest<'s>>,
    left_out: usize,
}

impl<'s> Leading<'s> {
    pub fn of(solution: &'s Solution<'s>) -> Result<Self, Diagnostic> {
        let envelopes = solution.leading_envelopes();
        let left_out = envelopes.len().saturating_sub(MOST_ENVELOPES);
        let digests =
            envelopes.into_iter().take(MOST_ENVELOPES).map(Digest::of).collect::<Result<_, _>>()?;
        Ok(Self { digests, left_out })
    }

    /// The id of the heading of this envelope's figures, if it has any here.
    pub fn link_to(&self, envelope: &Envelope<'_>) -> Option<String> {
        let position =
            self.digests.iter().position(|it| it.envelope().name() == envelope.name())?;
        Some(format!("envelope-{position}"))
    }

    /// Each envelope's most governing case or combination, then each one's second, and so on.
    pub fn governing_responses(&self) -> Vec<Response<'s>> {
        let lists: Vec<Vec<Response<'s>>> =
            self.digests.iter().map(Digest::governing_responses).collect();
        let mut all: Vec<Response<'s>> = Vec::new();
        for rank in 0..lists.iter().map(Vec::len).max().unwrap_or(0) {
            for response in lists.iter().filter_map(|list| list.get(rank)) {
                if all.iter().all(|known| known.name() != response.name()) {
                    all.push(*response);
                }
            }
        }
        all
    }
}

pub(super) fn part<'s>(
    solution: &'s Solution<'s>,
    leading: &Leading<'s>,
    gallery: &Gallery<'s>,
) -> Result<Part, Diagnostic> {
    let (model, mut part) = (solution.model(), Part::new("summary", "Results"));
    if !model.limit_states().is_empty() {
        part.say("The combinations' names set those for service apart from those for strength.");
    }
    for digest in &leading.digests {
        add_envelope(digest, leading, gallery, &mut part)?;
    }
    if leading.left_out > 0 {
        part.say(format!(
            "The model has {} besides, in the menu of results.",
            words::count(leading.left_out, "envelope")
        ));
    }
    // A model that is only for its spectra has one case all the same, in which everything is zero.
    let is_loaded = !model.loads().is_empty() || model.spectra().is_empty();
    if leading.digests.is_empty() && is_loaded {
        add_cases(solution, &mut part)?;
    }
    for spectrum in solution.spectra() {
        part.topic(format!("Peak values under spectrum {}", words::name(&spectrum.spectrum.name)));
        add_tables(&Digest::of(spectrum.peak.into())?, &mut part)?;
    }
    if !is_loaded {
        return Ok(part);
    }
    part.topic("Reactions and equilibrium");
    let all: Vec<Response<'_>> = solution.responses().collect();
    let fits =
        |responses: &&[Response<'_>]| responses.len() * model.supports().len() <= MOST_REACTIONS;
    let listed = [&all[..], &all[..solution.cases().len()]].into_iter().find(fits);
    if let Some(responses) = listed.filter(|_| !leading.digests.is_empty()) {
        part.list("Reactions under each load", digest::reactions_by_load(responses)?);
    }
    part.listing(Balance::Brief.of(solution, &all));
    Ok(part)
}

fn add_envelope<'s>(
    digest: &Digest<'s>,
    leading: &Leading<'s>,
    gallery: &Gallery<'s>,
    part: &mut Part,
) -> Result<(), Diagnostic> {
    let (envelope, members) = (digest.envelope(), digest.envelope().members());
    let selection = Selection::of_envelope(envelope.clone());
    let title = words::capitalised(selection.loading.caption.as_deref().unwrap_or_default());
    part.topic(&title);
    let names: Vec<String> =
        members.iter().take(MOST_NAMED).map(|it| words::name(it.name())).collect();
    let mut opening = match members.len() - names.len() {
        0 => format!("Over {}.", names.join(", ")),
        more => format!("Over {} and {more} more.", names.join(", ")),
    };
    if envelope.has_pattern_loads() {
        opening += " Pattern loads are arranged to be worst for each value on its own.";
    }
    if envelope.has_spectra() {
        opening += " The peaks of a spectrum are added with each sign.";
    }
    part.say(opening);
    add_tables(digest, part)?;
    let pictures = gallery.of_results(&selection, Detail::Full);
    if let Some(id) = leading.link_to(envelope).filter(|_| !pictures.is_empty()) {
        part.linked_topic(format!("{title}: figures"), id);
    }
    if gallery.has_planes() {
        let mut note = format!(
            "A plane is drawn where a force passes {}% of its greatest.",
            100.0 * NEGLIGIBLE
        );
        if gallery.leaves_out_planes() {
            note += &format!(
                " Of those across each axis, these are the {} in which it is greatest.",
                gallery.most_planes
            );
        }
        part.say(note);
    }
    part.show(pictures);
    Ok(())
}

fn add_cases<'s>(solution: &'s Solution<'s>, part: &mut Part) -> Result<(), Diagnostic> {
    let count = solution.cases().len();
    if let Some(all) = Envelope::of(solution.cases()).filter(|_| count > 1) {
        let digest = Digest::of(all)?;
        part.topic("Over every case");
        if count > MOST_CASES {
            return add_tables(&digest, part);
        }
        part.listing(digest.governing());
    }
    for case in solution.cases() {
        if count > 1 {
            part.topic(format!("Case {}", words::name(case.name())));
        }
        add_tables(&Digest::of(case.into())?, part)?;
    }
    Ok(())
}

fn add_tables(digest: &Digest<'_>, part: &mut Part) -> Result<(), Diagnostic> {
    let governing: Listing = digest.governing();
    if governing.table.is_empty() {
        part.say("Nothing moves, and nothing carries any force.");
    }
    part.listing(governing);
    part.listing(digest.reactions(MOST_SUPPORTS)?);
    part.listing(digest.members(MOST_MEMBERS));
    part.listing(digest.concurrent_forces(MOST_CONCURRENT, MOST_SECTIONS));
    part.listing(digest.deflections(MOST_DEFLECTIONS));
    part.listing(digest.drifts(MOST_DRIFTS));
    Ok(())
}
