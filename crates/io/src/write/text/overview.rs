//! What text gives of a model with combinations unless more is asked for: a page or two of what governs.

use std::io::{self, Write};

use gusset_core::{Response, Solution};

use super::{counted, one_way, peaks_of, section, sum_of, write_listing, write_opening};
use crate::Selection;
use crate::digest::{self, Balance, Digest};
use crate::display::{Table, printable};
use crate::write::view::View;

/// The rows that all the envelopes together may spend on members, and on supports.
const MEMBER_ROWS: usize = 60;
const SUPPORT_ROWS: usize = 24;
/// The deflections and the drifts that each envelope lists.
const MOST_DEFLECTIONS: usize = 5;
const MOST_DRIFTS: usize = 10;
/// With more combinations than this, only those that govern are written out.
const MOST_COMBINATIONS: usize = 12;

pub(super) fn write(
    solution: &Solution<'_>,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let digests: Result<Vec<Digest<'_>>, _> =
        solution.leading_envelopes().into_iter().map(Digest::of).collect();
    let digests = digests.map_err(io::Error::other)?;
    write_combinations(solution, &digests, out)?;
    for digest in &digests {
        let view = View::of_envelope(digest.envelope().clone());
        write_opening(&view, out)?;
        write_listing(&digest.governing(), out)?;
        one_way::write_all(&view, true, out)?;
        let supports = SUPPORT_ROWS / (2 * digests.len());
        write_listing(&digest.reactions(supports).map_err(io::Error::other)?, out)?;
        write_listing(&digest.members(MEMBER_ROWS / digests.len()), out)?;
        let is_asked = selection.filter.has_chord_deflections();
        write_listing(
            &digest.deflections(if is_asked { usize::MAX } else { MOST_DEFLECTIONS }),
            out,
        )?;
        let drifts = match &selection.storeys[..] {
            [] => digest.drifts(MOST_DRIFTS),
            asked => digest::drift_table(digest.envelope(), asked, usize::MAX),
        };
        write_listing(&drifts, out)?;
    }
    for spectrum in solution.spectra() {
        write_opening(&View::of_response(spectrum.peak), out)?;
        let digest = Digest::of(spectrum.peak.into()).map_err(io::Error::other)?;
        write_listing(&digest.governing(), out)?;
    }
    let responses: Vec<Response<'_>> = solution.responses().collect();
    write_listing(&Balance::Brief.of(solution, &responses), out)?;
    write_ways_to_more(solution, &digests, out)
}

fn write_combinations(
    solution: &Solution<'_>,
    digests: &[Digest<'_>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (count, mut listed): (usize, Vec<Response<'_>>) =
        (solution.combinations().len(), solution.combinations().collect());
    writeln!(
        out,
        "A summary of {}. Its last lines say how to get the rest.",
        counted(count, "combination")
    )?;
    let mut title = "Combinations".to_owned();
    if count > MOST_COMBINATIONS {
        let most = MOST_COMBINATIONS.div_ceil(digests.len().max(1));
        let governing: Vec<Response<'_>> =
            digests.iter().flat_map(|it| it.governing_responses().into_iter().take(most)).collect();
        listed.retain(|it| governing.iter().any(|other| other.name() == it.name()));
        title = format!("The {} combinations that govern most", listed.len());
    }
    let mut table = Table::default().text("").text("");
    for combination in listed {
        table.row([
            combination.name(),
            &format!("= {}{}", sum_of(combination), peaks_of(combination)),
        ]);
    }
    section(&title, &table, out)?;
    if !solution.model().limit_states().is_empty() {
        writeln!(
            out,
            "  Their names set those for service apart. To group them otherwise, give `envelopes`."
        )?;
    }
    Ok(())
}

fn write_ways_to_more(
    solution: &Solution<'_>,
    digests: &[Digest<'_>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = solution.model();
    let governing = digests.iter().flat_map(Digest::governing_responses);
    let example =
        printable(governing.chain(solution.combinations()).next().map_or("", Response::name));
    let is_one_word = example.chars().all(|it| it.is_alphanumeric() || "_-+.".contains(it));
    let mut table = Table::default().text("").text("");
    table.row([
        &format!(
            "--case {}",
            if is_one_word { example.into_owned() } else { format!("{example:?}") }
        ),
        "every result of one case, combination or envelope",
    ]);
    table.row(["--case envelope --concurrent", "the forces that act together with each extreme"]);
    table.row(["--full", "every result"]);
    table.row(["-o results.xlsx", "every result, as a workbook; or .csv, .json, .vtu"]);
    section("For more, add", &table, out)?;
    if model.envelopes().is_empty()
        && model.limit_states().is_empty()
        && model.combinations().len() > 1
    {
        writeln!(
            out,
            "  To keep strength and service apart, give the model `envelopes = {{ ULS = [...], SLS = [...] }}`."
        )?;
    }
    Ok(())
}
