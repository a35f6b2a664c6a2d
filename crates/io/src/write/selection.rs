//! Which results to write.

use gusset_core::{Diagnostic, Registry};

const GROUPS: [&str; 4] = ["displacements", "reactions", "equilibrium", "elements"];
const ELEMENT_GROUPS: [&str; 4] = ["end_forces", "global_end_forces", "extremes", "stations"];

/// Which results to write. By default: all of them, without stations.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Empty for everything.
    only: Vec<&'static str>,
    pub(super) stations: usize,
    pub(super) in_full: bool,
}

impl Selection {
    /// Keeps just these groups, such as `reactions`, and element quantities, such as `axial` or `Mz`.
    pub fn only<'n>(
        mut self,
        names: impl IntoIterator<Item = &'n str>,
        registry: &Registry,
    ) -> Result<Self, Diagnostic> {
        let quantities =
            registry.kinds().flat_map(|kind| kind.results).map(|quantity| quantity.name);
        let known = GROUPS.into_iter().chain(ELEMENT_GROUPS).chain(quantities);
        for name in names.into_iter().map(str::trim) {
            let found = known
                .clone()
                .find(|known| *known == name)
                .or_else(|| known.clone().find(|known| known.eq_ignore_ascii_case(name)));
            self.only.push(found.ok_or_else(|| {
                Diagnostic::unknown("unknown-result", "result", name, known.clone())
            })?);
        }
        Ok(self)
    }

    /// Adds the diagrams' values at `count` evenly spaced points, ends included.
    pub fn stations(self, count: usize) -> Result<Self, Diagnostic> {
        match count {
            2..=crate::limits::STATIONS => Ok(Self { stations: count, ..self }),
            _ => Err(Diagnostic::new(
                "limit",
                format!("the number of stations must be from 2 to {}", crate::limits::STATIONS),
            )),
        }
    }

    /// Makes text list every result even of a large model, instead of a summary.
    #[must_use]
    pub fn in_full(self) -> Self {
        Self { in_full: true, ..self }
    }

    /// Whether this was asked for by name.
    #[inline]
    pub(super) fn names(&self, name: &str) -> bool {
        self.only.contains(&name)
    }

    /// Whether a top-level group is kept.
    pub(super) fn keeps(&self, group: &str) -> bool {
        self.only.is_empty()
            || self.names(group)
            || (group == "elements" && self.only.iter().any(|name| !GROUPS.contains(name)))
    }

    /// Whether a quantity or a group of an element's results is kept.
    #[inline]
    pub(super) fn keeps_of_element(&self, name: &str) -> bool {
        self.only.is_empty() || self.names("elements") || self.names(name)
    }

    /// Whether anything that is kept could be a diagram or have extremes.
    pub(super) fn may_keep_diagrams(&self) -> bool {
        let plain = [
            "displacements",
            "reactions",
            "equilibrium",
            "end_forces",
            "global_end_forces",
            "axial",
            "stress",
        ];
        self.only.is_empty() || self.only.iter().any(|name| !plain.contains(name))
    }
}
