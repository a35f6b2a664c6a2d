//! Which results to write.

use gusset_core::{Diagnostic, Model, Place, Registry, ResultFilter, Solution};

use crate::limits::STATIONS;

/// Which results to write. By default: all of them, without stations.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    pub(super) filter: ResultFilter,
    pub(super) in_full: bool,
}

impl Selection {
    /// Keeps just these groups, such as `reactions`, and element quantities, such as `axial` or `Mz`.
    pub fn only<'n>(
        self,
        names: impl IntoIterator<Item = &'n str>,
        registry: &Registry,
    ) -> Result<Self, Diagnostic> {
        Ok(Self { filter: self.filter.only(names, registry)?, ..self })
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

    /// A warning for each quantity that it names and that no element gives, which says why.
    pub fn absent_results(&self, solution: &Solution<'_>) -> Vec<Diagnostic> {
        self.filter.absent(solution)
    }

    /// Makes text list every result even of a large model, instead of a summary.
    #[must_use]
    pub fn in_full(self) -> Self {
        Self { in_full: true, ..self }
    }
}
