//! Which results to write.

use gusset_core::{Diagnostic, Model, Place, Registry, ResultFilter, Solution, Storey};

use crate::limits::STATIONS;

/// What chooses the envelope that has no name of its own.
pub(super) const DEFAULT_ENVELOPE: &str = "envelope";

/// Which results to write. By default: all of them, without stations.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub(super) filter: ResultFilter,
    pub(super) in_full: bool,
    pub(super) has_concurrent: bool,
    /// Those whose drift is wanted.
    pub(super) storeys: Vec<Storey>,
    /// Whether only some groups or quantities are kept.
    is_narrowed: bool,
    /// Of cases, combinations, spectra and envelopes, as the model spells them. Empty for all.
    names: Vec<String>,
}

impl Selection {
    /// Keeps just these groups, such as `reactions`, and element quantities, such as `axial` or `Mz`.
    pub fn only<'n>(
        self,
        names: impl IntoIterator<Item = &'n str>,
        registry: &Registry,
    ) -> Result<Self, Diagnostic> {
        let mut names = names.into_iter().peekable();
        let is_narrowed = self.is_narrowed || names.peek().is_some();
        Ok(Self { filter: self.filter.only(names, registry)?, is_narrowed, ..self })
    }

    /// Adds the diagrams' values at `count` evenly spaced points, ends included.
    pub fn stations(self, count: usize) -> Result<Self, Diagnostic> {
        if !(2..=STATIONS).contains(&count) {
            let message = format!("the number of stations must be from 2 to {STATIONS}");
            return Err(Diagnostic::new("limit", message));
        }
        Ok(Self { filter: self.filter.with_stations(count), ..self })
    }

    /// Adds the diagrams' values at these places along the members of `model`: `2.5`, `2.5 m` or `50%`.
    pub fn at<'p>(
        self,
        places: impl IntoIterator<Item = &'p str>,
        model: &Model,
    ) -> Result<Self, Diagnostic> {
        let places: Result<Vec<Place>, _> =
            places.into_iter().map(|text| Place::read(text, model)).collect();
        Ok(Self { filter: self.filter.with_places(places?), ..self })
    }

    /// Keeps just the cases, combinations, spectra and envelopes of `model` that have these names, and with
    /// `envelope`, that of all the combinations. Text that is no name is split at its commas.
    pub fn cases<'n>(
        mut self,
        names: impl IntoIterator<Item = &'n str>,
        model: &Model,
    ) -> Result<Self, Diagnostic> {
        let own_name = |name: &str| match model.result_name(name) {
            Err(_) if name == DEFAULT_ENVELOPE && model.symbols().is_empty() => Ok(name.to_owned()),
            found => found.map(str::to_owned),
        };
        for text in names {
            if let Ok(name) = own_name(text) {
                self.names.push(name);
                continue;
            }
            for name in text.split(',') {
                self.names.push(own_name(name).or_else(|_| own_name(name.trim()))?);
            }
        }
        Ok(self)
    }

    pub(super) fn keeps_all(&self) -> bool {
        self.names.is_empty()
    }

    /// Whether it leaves text free to summarise a model's combinations.
    pub(super) fn is_unparticular(&self) -> bool {
        let asks_for_more = self.in_full || self.has_concurrent || self.filter.stations() > 0;
        self.keeps_all() && !self.is_narrowed && !asks_for_more
    }

    /// Whether the results that have this name are kept.
    pub(super) fn keeps(&self, name: &str) -> bool {
        self.keeps_all() || self.names.iter().any(|kept| kept == name)
    }

    /// Refuses a name whose results the `solution` lacks, such as a case in second order.
    pub fn check(&self, solution: &Solution<'_>) -> Result<(), Diagnostic> {
        for name in self.names.iter().filter(|name| solution.named_envelope(name).is_err()) {
            match solution.case(name) {
                Ok(_) => {}
                Err(fault) if name != DEFAULT_ENVELOPE => return Err(fault),
                Err(_) if solution.envelope().is_some() => {}
                Err(_) => {
                    return Err(Diagnostic::new(
                        "no-combinations",
                        "an envelope needs combinations",
                    ));
                }
            }
        }
        let has_envelope = || super::view::View::envelopes(solution, self).next().is_some();
        if self.has_concurrent && !has_envelope() {
            let message = "concurrent forces go with an envelope, and these results have none";
            return Err(Diagnostic::new("no-combinations", message));
        }
        Ok(())
    }

    /// Adds to each extreme force in an envelope the other forces that act with it. VTU has no place for them.
    #[must_use]
    pub fn with_concurrent_forces(self) -> Self {
        Self { has_concurrent: true, ..self }
    }

    /// Adds each straight member's deflection from its chord, with its span ratio.
    #[must_use]
    pub fn with_chord_deflections(self) -> Self {
        Self { filter: self.filter.with_chord_deflections(), ..self }
    }

    /// Adds the drift of each [storey](Model::storeys) of `model`. It is a fault if it has none. VTU has
    /// no place for them.
    pub fn with_storey_drifts(self, model: &Model) -> Result<Self, Diagnostic> {
        let storeys = model.storeys();
        if storeys.is_empty() {
            let message = "storey drift needs upright members, and this model has none";
            return Err(Diagnostic::new("no-storeys", message));
        }
        Ok(Self { storeys, ..self })
    }

    /// A warning for each quantity that it names and that no element gives, which says why.
    pub fn absent_results(&self, solution: &Solution<'_>) -> Vec<Diagnostic> {
        self.filter.absent(solution)
    }

    /// Makes text list every result even of a large model or one with combinations, instead of a summary.
    #[must_use]
    pub fn in_full(self) -> Self {
        Self { in_full: true, ..self }
    }
}
