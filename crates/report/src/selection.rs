//! What a figure or a view of the page shows: one response, or the envelope of several.

use std::sync::OnceLock;

use gusset_core::{Diagnostic, ElementRef, ElementResult, Envelope, Model, Response, Solution};
use rayon::prelude::*;

use crate::loading::Loading;
use crate::scales::Scales;
use crate::{outermost, words};

/// The results of an envelope are remembered for up to this many elements.
const MOST_REMEMBERED: usize = 5000;

pub(crate) struct Selection<'s> {
    pub model: &'s Model,
    /// Of a single response, it gives just that one's results.
    pub envelope: Envelope<'s>,
    pub is_envelope: bool,
    pub scales: Scales,
    /// The loads to draw. An envelope has none.
    pub loading: Loading<'s>,
    /// The results that govern each element of an envelope, which all its figures share.
    governing: OnceLock<Vec<Vec<ElementResult>>>,
}

impl<'s> Selection<'s> {
    pub fn one(response: Response<'s>) -> Self {
        Self {
            model: response.solution().model(),
            envelope: response.into(),
            is_envelope: false,
            scales: Scales::of(&[response]),
            loading: Loading::of(response),
            governing: OnceLock::new(),
        }
    }

    pub fn of_envelope(envelope: Envelope<'s>) -> Self {
        let (model, members) = (envelope.model(), envelope.members());
        let noun = if members[0].is_combination() { "combination" } else { "case" };
        let mut loading = Loading::none(model);
        loading.caption = Some(match envelope.name() {
            Some(name) => format!("envelope {}", words::name(name)),
            None => format!("envelope of {}", words::count(members.len(), noun)),
        });
        let scales = Scales::of(envelope.responses());
        Self { model, envelope, is_envelope: true, scales, loading, governing: OnceLock::new() }
    }

    /// The case, combination, spectrum or else envelope called `name`, or else the first that has results.
    pub fn named(solution: &'s Solution<'s>, name: Option<&str>) -> Result<Self, Diagnostic> {
        let name = name.or(solution.responses().next().map(Response::name)).unwrap_or_default();
        let envelope = |fault| solution.named_envelope(name).map(Self::of_envelope).or(Err(fault));
        solution.case(name).map(Self::one).or_else(envelope)
    }

    /// The envelope called `name`, or else that of all the combinations.
    pub fn envelope(solution: &'s Solution<'s>, name: Option<&str>) -> Result<Self, Diagnostic> {
        let envelope = match name {
            Some(name) => solution.named_envelope(name)?,
            None => solution.envelope().ok_or_else(|| {
                Diagnostic::new("no-combinations", "an envelope needs combinations")
                    .with_hint("add a [combinations] table to the model")
            })?,
        };
        Ok(Self::of_envelope(envelope))
    }

    /// At least one. In an envelope, a member with a spectrum or a pattern load is here as its two bounds.
    pub fn responses(&self) -> &[Response<'s>] {
        self.envelope.responses()
    }

    /// Enough of an element's results to make their envelope. `storage` is for any that are worked out now.
    pub fn results<'r>(
        &'r self,
        element: ElementRef<'_>,
        storage: &'r mut Vec<ElementResult>,
    ) -> &'r [ElementResult] {
        if !self.is_envelope || self.model.elements().len() > MOST_REMEMBERED {
            self.envelope.recover(element, storage);
            return storage;
        }
        let of_element = |storage: &mut Vec<ElementResult>, at: usize| {
            self.envelope.recover(self.model.element_at(at), storage);
            outermost::governing(storage)
        };
        let find = || {
            (0..self.model.elements().len())
                .into_par_iter()
                .map_init(Vec::new, of_element)
                .collect()
        };
        &self.governing.get_or_init(find)[element.index()]
    }

    /// Whether it is the peak response to a spectrum.
    pub fn is_peak(&self) -> bool {
        self.responses()[0].is_peak()
    }

    /// What it is of, and its theory if that is second order.
    pub fn caption(&self) -> Option<String> {
        if self.is_peak() || !self.responses()[0].solution().is_second_order() {
            return self.loading.caption.clone();
        }
        let of_loads = self.loading.caption.iter().map(String::as_str);
        Some(of_loads.chain(["second order"]).collect::<Vec<_>>().join(", "))
    }
}
