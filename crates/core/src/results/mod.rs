//! Results. A solved state holds the displacements and reactions under one set of loads, or in one mode.
//! A response is a sum of states, or their peak, and element results are worked out from it on demand.

mod chord;
mod concurrent;
pub(crate) mod deformed;
pub(crate) mod drift;
pub(crate) mod element;
pub(crate) mod envelope;
pub(crate) mod filter;
pub(crate) mod modes;
mod pattern;
pub(crate) mod peak;
pub(crate) mod place;
pub(crate) mod range;
pub(crate) mod range_reader;
pub(crate) mod response;
mod round_off;
mod state;
mod stitch;

use std::sync::Arc;
use std::time::Duration;

pub(crate) use state::{OneWayPart, PartStates, RoundOff, SolvedState};

use crate::diagnostic::wording::shorten;
use crate::model::ids::is_same_name;
use crate::model::loading::PatternPart;
use crate::{Diagnostic, Model, Reduction, Response, SpectrumResponse};
use deformed::GeometricTheory;
use modes::{Mode, ModeSet};
use peak::Spectra;
use response::Source;

/// Facts about how a model was solved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// The solver that gave the answer: `sprs`, `supernodal` or `multigrid`.
    pub solver: &'static str,
    /// The number of free coordinates.
    pub unknowns: usize,
    /// The most iterations that a solution took; zero for plain substitution. In second order or with
    /// one-way parts, it is how many times the tangent stiffness was factorised.
    pub iterations: usize,
    /// The largest unbalanced force at any node, relative to the largest load or reaction of its case.
    pub residual: f64,
    /// An estimate of the relative error of the results.
    pub error: f64,
    /// The degree of static indeterminacy. On a bed it counts only the forces at nodes, and is at least one.
    pub indeterminacy: usize,
    /// Whether the ground holds some element all along it, which makes the indeterminacy infinite.
    pub rests_on_bed: bool,
    /// How long each phase took. A phase whose earlier work was reused is absent.
    pub timings: Vec<(&'static str, Duration)>,
}

/// A case or a combination, and the solved states that give its response.
#[derive(Clone)]
pub(crate) struct Recipe<'m> {
    pub name: &'m str,
    pub is_combination: bool,
    /// Each case in it, with its factor.
    pub factors: Vec<(usize, f64)>,
    pub spectra: &'m [(usize, f64)],
    /// Each state in it, with its factor.
    pub states: Vec<(usize, f64)>,
}

impl<'m> Recipe<'m> {
    /// The cases and then the combinations, with a state for each case. They superpose as the loads do.
    pub fn superposed(model: &'m Model) -> Vec<Self> {
        let recipe = |name, is_combination, factors: Vec<(usize, f64)>, spectra| Self {
            name,
            is_combination,
            states: factors.clone(),
            factors,
            spectra,
        };
        let cases = model
            .cases()
            .enumerate()
            .map(|(case, name)| recipe(name, false, vec![(case, 1.0)], &[]));
        let combinations = model
            .combinations()
            .iter()
            .map(|it| recipe(&it.name, true, it.factors.clone(), &it.spectra));
        cases.chain(combinations).collect()
    }

    /// The one called `name`, or else the combinations, or the cases where there are none.
    pub fn chosen(model: &'m Model, name: Option<&str>) -> Result<Vec<Self>, Diagnostic> {
        let mut all = Self::superposed(model);
        let Some(name) = name else {
            all.retain(|recipe| recipe.is_combination || model.combinations().is_empty());
            return Ok(all);
        };
        match all.iter().position(|recipe| is_same_name(recipe.name, name)) {
            Some(position) => Ok(vec![all.swap_remove(position)]),
            None => Err(unknown_case(name, all.iter().map(|recipe| recipe.name))),
        }
    }

    /// With the one state at this position.
    pub fn of_state(self, state: usize) -> Self {
        Self { states: vec![(state, 1.0)], ..self }
    }

    /// "case wind", or "combination ULS".
    pub fn subject(&self) -> String {
        format!(
            "{} {}",
            if self.is_combination { "combination" } else { "case" },
            shorten(self.name)
        )
    }
}

fn unknown_case<'n>(name: &str, known: impl Iterator<Item = &'n str> + Clone) -> Diagnostic {
    Diagnostic::unknown("unknown-case", "case or combination", name, known)
}

/// The results of every case, combination and spectrum of a model.
pub struct Solution<'m> {
    model: &'m Model,
    reduction: Arc<Reduction>,
    pub(crate) states: Vec<SolvedState>,
    /// Those that were solved. Their states are the last.
    pub(crate) pattern_parts: &'m [PatternPart],
    /// The cases, then the combinations.
    pub(crate) recipes: Vec<Recipe<'m>>,
    pub(crate) second_order: Option<GeometricTheory>,
    pub(crate) spectra: Option<Spectra>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) statistics: Statistics,
}

impl<'m> Solution<'m> {
    /// One of first order, with as yet no states.
    pub(crate) fn new(
        model: &'m Model,
        reduction: Arc<Reduction>,
        warnings: Vec<Diagnostic>,
        statistics: Statistics,
    ) -> Self {
        let (states, recipes) = (Vec::new(), Vec::new());
        Self {
            model,
            reduction,
            states,
            pattern_parts: &[],
            recipes,
            second_order: None,
            spectra: None,
            warnings,
            statistics,
        }
    }

    /// Adds a case or combination that was solved on its own.
    pub(crate) fn push(&mut self, recipe: Recipe<'m>, state: SolvedState) {
        self.recipes.push(recipe.of_state(self.states.len()));
        self.states.push(state);
    }

    /// Its states, but for those of the parts of pattern loads.
    pub(crate) fn whole_states(&self) -> &[SolvedState] {
        &self.states[..self.states.len() - self.pattern_parts.len()]
    }

    /// The model.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// Whether it is in equilibrium in its deformed position.
    pub fn is_second_order(&self) -> bool {
        self.second_order.is_some()
    }

    /// Whether its combinations are sums of its cases. In second order or with one-way parts they are
    /// not: each is solved on its own, and a model that has combinations then has no response to its cases.
    pub fn is_superposed(&self) -> bool {
        !self.is_second_order() && !self.model.has_one_way_parts()
    }

    /// How many textbook elements each member is, in second order or under a spectrum; `None` for the
    /// continuous member.
    pub fn divisions(&self) -> Option<usize> {
        let of_spectra = || match self.spectra.as_ref()?.modes.basis.fineness {
            crate::element::interior::Fineness::Divisions(count) => Some(count),
            crate::element::interior::Fineness::Exact { .. } => None,
        };
        self.second_order.and_then(|theory| theory.divisions).or_else(of_spectra)
    }

    /// How the elements' mass was spread, if it has spectra.
    pub fn mass_model(&self) -> Option<crate::MassModel> {
        self.spectra.as_ref()?.modes.basis.mass
    }

    pub(crate) fn response_at(&self, position: usize) -> Response<'_> {
        let Recipe { name, is_combination, ref factors, spectra, ref states } =
            self.recipes[position];
        Response {
            solution: self,
            name,
            factors,
            is_combination,
            source: Source::States { states, spectra, side: 0.0 },
        }
    }

    /// A mode of a set whose reference load, if it has one, is among these responses.
    pub(crate) fn shape<'s>(&'s self, set: &'s ModeSet, mode: &'s Mode) -> Response<'s> {
        Response {
            solution: self,
            name: &mode.name,
            factors: &[],
            is_combination: false,
            source: Source::Mode(set, mode),
        }
    }

    fn case_count(&self) -> usize {
        self.recipes.partition_point(|recipe| !recipe.is_combination)
    }

    /// The response to each load case.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = Response<'_>> + Clone {
        (0..self.case_count()).map(|position| self.response_at(position))
    }

    /// The response to each combination, without any spectra that it names, and with all of any pattern load.
    pub fn combinations(&self) -> impl ExactSizeIterator<Item = Response<'_>> + Clone {
        (self.case_count()..self.recipes.len()).map(|position| self.response_at(position))
    }

    /// The cases, then the combinations.
    pub fn responses(&self) -> impl Iterator<Item = Response<'_>> + Clone {
        self.cases().chain(self.combinations())
    }

    /// The response to each spectrum.
    pub fn spectra(&self) -> impl Iterator<Item = SpectrumResponse<'_>> + Clone {
        self.spectra.iter().flat_map(move |spectra| {
            self.model.spectra().iter().zip(&spectra.peaks).map(move |(spectrum, peak)| {
                SpectrumResponse {
                    spectrum,
                    peak: Response {
                        solution: self,
                        name: &spectrum.name,
                        factors: &[],
                        is_combination: false,
                        source: Source::Peak(spectra, peak),
                    },
                    base_shear: peak.base_shear,
                    mass_fraction: peak.mass_fraction,
                    modes: &peak.modes,
                }
            })
        })
    }

    /// The response to the case, or else the combination or spectrum, called `name`. Loads that name no
    /// case are in `"default"`.
    pub fn case(&self, name: &str) -> Result<Response<'_>, Diagnostic> {
        let all = || self.responses().chain(self.spectra().map(|spectrum| spectrum.peak));
        all().find(|response| is_same_name(response.name(), name)).ok_or_else(|| {
            if !self.model.cases().any(|case| is_same_name(case, name)) {
                let envelopes = self.model.envelopes().iter().map(|named| named.name.as_str());
                if envelopes.clone().any(|envelope| is_same_name(envelope, name)) {
                    let message = format!("{} is an envelope, not one set of loads", shorten(name));
                    return Diagnostic::new("unknown-case", message)
                        .with_hint("name a case or a combination");
                }
                return unknown_case(name, all().map(Response::name).chain(envelopes));
            }
            let message = format!(
                "case {} was not solved on its own, as results do not superpose here",
                shorten(name)
            );
            Diagnostic::new("unknown-case", message)
                .with_hint("name a combination, or add one of that case alone")
        })
    }

    /// Warnings about the model and about the accuracy of its results.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// How it was solved.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The coordinates in which it was solved.
    pub fn reduction(&self) -> &Reduction {
        &self.reduction
    }
}

impl std::fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Solution")
            .field("model", self.model)
            .field("statistics", &self.statistics)
            .finish_non_exhaustive()
    }
}
