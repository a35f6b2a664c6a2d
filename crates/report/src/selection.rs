//! What a figure or a view of the page shows: one response, or the envelope of several.

use gusset_core::{Diagnostic, Model, Response, Solution};

use crate::loading::Loading;
use crate::scales::Scales;
use crate::words;

pub(crate) struct Selection<'s> {
    pub model: &'s Model,
    /// At least one.
    pub responses: Vec<Response<'s>>,
    pub scales: Scales,
    /// The loads to draw. An envelope has none.
    pub loading: Loading<'s>,
}

impl<'s> Selection<'s> {
    pub fn one(response: Response<'s>) -> Self {
        Self {
            model: response.solution().model(),
            responses: vec![response],
            scales: Scales::of(&[response]),
            loading: Loading::of(response),
        }
    }

    /// The case or combination called `name`, or else the first case.
    pub fn named(solution: &'s Solution<'s>, name: Option<&str>) -> Result<Self, Diagnostic> {
        let name = name.or(solution.model().cases().next()).unwrap_or_default();
        solution.case(name).map(Self::one)
    }

    /// The envelope of the model's combinations.
    pub fn envelope(solution: &'s Solution<'s>) -> Result<Self, Diagnostic> {
        let responses: Vec<Response<'s>> = solution.combinations().collect();
        if responses.is_empty() {
            let fault = Diagnostic::new("no-combinations", "an envelope needs combinations");
            return Err(fault.with_hint("add a [combinations] table to the model"));
        }
        let scales = Scales::of(&responses);
        let mut loading = Loading::none(solution.model());
        loading.caption =
            Some(format!("envelope of {}", words::count(responses.len(), "combination")));
        Ok(Self { model: solution.model(), responses, scales, loading })
    }
}
