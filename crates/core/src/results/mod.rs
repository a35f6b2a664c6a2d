//! Results. Displacements and reactions are stored for each case; combinations and element results
//! are worked out from them on demand.

pub(crate) mod diagram;
pub(crate) mod envelope;
pub(crate) mod filter;
pub(crate) mod range;
pub(crate) mod range_reader;
pub(crate) mod recovery;
mod round_off;

use std::sync::Arc;
use std::time::Duration;

use crate::matrix::add_scaled;
use crate::{Diagnostic, Dimension, ElementRef, ElementResult, Model, Node, Reduction, vector};

pub(crate) struct CaseResult {
    /// Over every direction of every node.
    pub displacements: Vec<f64>,
    /// For each support.
    pub reactions: Vec<[f64; 6]>,
    /// The resultant of the loads, about the origin.
    pub loads: [f64; 6],
    pub work: f64,
    /// The force and the length below which a result is round-off.
    pub noise: [f64; 2],
}

/// Facts about how a model was solved.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Statistics {
    /// The solver that gave the answer: `sprs`, `supernodal` or `multigrid`.
    pub solver: &'static str,
    /// The number of free coordinates.
    pub unknowns: usize,
    /// The most iterations that a solution took; zero for plain substitution.
    pub iterations: usize,
    /// The largest unbalanced force at any node, relative to the largest load or reaction of its case.
    pub residual: f64,
    /// An estimate of the relative error of the results.
    pub error: f64,
    /// The degree of static indeterminacy.
    pub indeterminacy: usize,
    /// How long each phase took. A phase whose earlier work was reused is absent.
    pub timings: Vec<(&'static str, Duration)>,
}

/// The results of every case and combination of a model.
pub struct Solution<'m> {
    model: &'m Model,
    reduction: Arc<Reduction>,
    results: Vec<CaseResult>,
    /// Each case as a combination of itself alone.
    own_factors: Vec<(usize, f64)>,
    warnings: Vec<Diagnostic>,
    statistics: Statistics,
}

impl<'m> Solution<'m> {
    pub(crate) fn new(
        model: &'m Model,
        reduction: Arc<Reduction>,
        results: Vec<CaseResult>,
        warnings: Vec<Diagnostic>,
        statistics: Statistics,
    ) -> Self {
        let own_factors = (0..results.len()).map(|case| (case, 1.0)).collect();
        Self { model, reduction, results, own_factors, warnings, statistics }
    }

    /// The model.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// The response to each load case.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = Response<'_>> + Clone {
        self.own_factors.chunks(1).map(|factors| Response {
            solution: self,
            name: self.model.case_name(factors[0].0),
            factors,
            is_combination: false,
        })
    }

    /// The response to each combination.
    pub fn combinations(&self) -> impl ExactSizeIterator<Item = Response<'_>> + Clone {
        self.model.combinations().iter().map(|combination| Response {
            solution: self,
            name: &combination.name,
            factors: &combination.factors,
            is_combination: true,
        })
    }

    /// The cases, then the combinations.
    pub fn responses(&self) -> impl Iterator<Item = Response<'_>> + Clone {
        self.cases().chain(self.combinations())
    }

    /// The response to the case, or else the combination, called `name`. Loads that name no case
    /// are in `"default"`.
    pub fn case(&self, name: &str) -> Result<Response<'_>, Diagnostic> {
        let unknown = || {
            Diagnostic::unknown(
                "unknown-case",
                "case or combination",
                name,
                self.responses().map(Response::name),
            )
        };
        self.responses().find(|response| response.name == name).ok_or_else(unknown)
    }

    /// Doubts about the model and about the accuracy of its results.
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

/// The sums `fx` to `mz` of the loads and of the reactions, with moments about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equilibrium {
    /// The sum of the loads.
    pub loads: [f64; 6],
    /// The sum of the reactions.
    pub reactions: [f64; 6],
}

/// The response to one case or combination. Its methods take nodes and elements of its own model.
#[derive(Clone, Copy, Debug)]
pub struct Response<'s> {
    solution: &'s Solution<'s>,
    name: &'s str,
    factors: &'s [(usize, f64)],
    is_combination: bool,
}

impl<'s> Response<'s> {
    /// The name of the case or combination.
    pub fn name(self) -> &'s str {
        self.name
    }

    /// Whether it is a combination.
    pub fn is_combination(self) -> bool {
        self.is_combination
    }

    /// The solution it belongs to.
    pub fn solution(self) -> &'s Solution<'s> {
        self.solution
    }

    /// The position and factor of each case in it.
    pub fn factors(self) -> &'s [(usize, f64)] {
        self.factors
    }

    /// The factor on the case at this position; `None` if the case is not in it.
    pub fn factor(self, case: usize) -> Option<f64> {
        recovery::factor_of(self.factors, case)
    }

    #[inline]
    fn combined(self, of_case: impl Fn(&CaseResult) -> [f64; 6]) -> [f64; 6] {
        let mut sum = [0.0; 6];
        for &(case, factor) in self.factors {
            add_scaled(&mut sum, factor, &of_case(&self.solution.results[case]));
        }
        sum
    }

    /// `ux` to `rz` of a node in global axes, with zeros for the directions it lacks.
    #[inline]
    pub fn displacement(self, node: Node<'_>) -> [f64; 6] {
        self.combined(|result| node.gather(&result.displacements))
    }

    /// `fx` to `mz` that a node's support exerts on the structure, in global axes; zeros if it has none.
    pub fn reaction(self, node: Node<'_>) -> [f64; 6] {
        node.support_index()
            .map_or([0.0; 6], |support| self.combined(|result| result.reactions[support]))
    }

    /// The sums of the loads and of the reactions.
    pub fn equilibrium(self) -> Equilibrium {
        let (model, mut reactions) = (self.solution.model, [0.0; 6]);
        for node in model.supports().iter().map(|support| model.node_at(support.node)) {
            add_scaled(
                &mut reactions,
                1.0,
                &vector::about_origin(node.position(), self.reaction(node)),
            );
        }
        Equilibrium { loads: self.combined(|result| result.loads), reactions }
    }

    /// f·u, the work of the nodal and equivalent nodal loads of a case; `None` for a combination.
    pub fn work(self) -> Option<f64> {
        (!self.is_combination).then(|| self.solution.results[self.factors[0].0].work)
    }

    /// The size below which a force, moment, length or rotation in these results cannot be told
    /// from zero. It is zero for other dimensions.
    pub fn round_off(self, dimension: Dimension) -> f64 {
        let size = self.solution.model.size();
        let (which, arm) = match dimension {
            Dimension::FORCE => (0, 1.0),
            Dimension::MOMENT => (0, size),
            Dimension::LENGTH => (1, 1.0),
            Dimension::ROTATION => (1, size.recip()),
            _ => return 0.0,
        };
        let noise = |&(case, factor): &(usize, f64)| {
            factor.abs() * self.solution.results[case].noise[which]
        };
        arm * self.factors.iter().map(noise).sum::<f64>()
    }

    /// The results of one element.
    pub fn element(self, element: ElementRef<'_>) -> ElementResult {
        let mut result = ElementResult::new();
        self.recover(element, &mut result);
        result
    }

    /// Writes the results of one element over `result`, whose storage it reuses.
    #[inline]
    pub fn recover(self, element: ElementRef<'_>, result: &mut ElementResult) {
        result.recover(element, self.factors, |node| self.displacement(node));
    }
}
