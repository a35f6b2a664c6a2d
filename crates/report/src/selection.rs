//! What a figure or a view of the page shows: one response, or the envelope of several.

use gusset_core::{Diagnostic, Model, Response, Solution};

use crate::loading::Loading;
use crate::scales::Scales;
use crate::words;

pub(crate) struct Selection<'s> {
    pub model: &'s Model,
    /// At least one. In an envelope, a combination that names a spectrum is here as its two bounds.
    pub responses: Vec<Response<'s>>,
    /// The same without the peaks of any spectra.
    pub static_parts: Vec<Response<'s>>,
    pub scales: Scales,
    /// The loads to draw. An envelope has none.
    pub loading: Loading<'s>,
}

impl<'s> Selection<'s> {
    pub fn one(response: Response<'s>) -> Self {
        Self {
            model: response.solution().model(),
            responses: vec![response],
            static_parts: if response.is_peak() { Vec::new() } else { vec![response] },
            scales: Scales::of(&[response]),
            loading: Loading::of(response),
        }
    }

    /// The case, combination or spectrum called `name`, or else the first that has results.
    pub fn named(solution: &'s Solution<'s>, name: Option<&str>) -> Result<Self, Diagnostic> {
        let name = name.or(solution.responses().next().map(Response::name)).unwrap_or_default();
        solution.case(name).map(Self::one)
    }

    /// The envelope of the model's combinations.
    pub fn envelope(solution: &'s Solution<'s>) -> Result<Self, Diagnostic> {
        let static_parts: Vec<Response<'s>> = solution.combinations().collect();
        let responses: Vec<Response<'s>> =
            solution.combinations().flat_map(Response::bounds).collect();
        if responses.is_empty() {
            let fault = Diagnostic::new("no-combinations", "an envelope needs combinations");
            return Err(fault.with_hint("add a [combinations] table to the model"));
        }
        let scales = Scales::of(&responses);
        let mut loading = Loading::none(solution.model());
        loading.caption =
            Some(format!("envelope of {}", words::count(static_parts.len(), "combination")));
        Ok(Self { model: solution.model(), responses, static_parts, scales, loading })
    }

    /// Whether it is the peak response to a spectrum.
    pub fn is_peak(&self) -> bool {
        self.responses[0].is_peak()
    }

    /// Whether it is an envelope that takes in ± the peaks of a spectrum.
    pub fn adds_peaks(&self) -> bool {
        !self.is_peak() && self.responses.len() > self.static_parts.len()
    }

    /// What it is of, and its theory if that is second order.
    pub fn caption(&self) -> Option<String> {
        if self.is_peak() || !self.responses[0].solution().is_second_order() {
            return self.loading.caption.clone();
        }
        let of_loads = self.loading.caption.iter().map(String::as_str);
        Some(of_loads.chain(["second order"]).collect::<Vec<_>>().join(", "))
    }
}
