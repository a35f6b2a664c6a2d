//! Results. A solved state holds the displacements and reactions under one set of loads. A response
//! is a sum of states, and element results are worked out from it on demand.

pub(crate) mod element;
pub(crate) mod envelope;
pub(crate) mod filter;
pub(crate) mod place;
pub(crate) mod range;
pub(crate) mod range_reader;
mod round_off;
mod stitch;

use std::sync::Arc;
use std::time::Duration;

use unicode_normalization::UnicodeNormalization;

use crate::numerics::add_scaled;
use crate::{
    Diagnostic, Dimension, ElementRef, ElementResult, Group, Model, Node, Reduction, vector,
};

/// The structure in equilibrium under one set of loads.
pub(crate) struct SolvedState {
    /// Over every direction of every node.
    pub displacements: Vec<f64>,
    /// The force that holds each inextensible member to its length.
    pub axial_forces: Vec<f64>,
    /// For each support.
    pub reactions: Vec<[f64; 6]>,
    /// The resultant, about the origin, of what the ground exerts on grounded elements.
    pub ground: [f64; 6],
    /// The resultant of the loads, about the origin.
    pub loads: [f64; 6],
    /// f·u.
    pub work: f64,
    pub round_off: RoundOff,
}

/// The sizes below which a result cannot be told from zero.
pub(crate) struct RoundOff {
    pub force: f64,
    pub length: f64,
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
    /// The degree of static indeterminacy. On a bed it counts only the forces at nodes, and is at least one.
    pub indeterminacy: usize,
    /// Whether the ground holds some element all along it, which makes the indeterminacy infinite.
    pub rests_on_bed: bool,
    /// How long each phase took. A phase whose earlier work was reused is absent.
    pub timings: Vec<(&'static str, Duration)>,
}

/// The results of every case and combination of a model.
pub struct Solution<'m> {
    model: &'m Model,
    reduction: Arc<Reduction>,
    states: Vec<SolvedState>,
    /// Each case as a combination of itself alone.
    own_factors: Vec<(usize, f64)>,
    warnings: Vec<Diagnostic>,
    statistics: Statistics,
}

impl<'m> Solution<'m> {
    pub(crate) fn new(
        model: &'m Model,
        reduction: Arc<Reduction>,
        states: Vec<SolvedState>,
        warnings: Vec<Diagnostic>,
        statistics: Statistics,
    ) -> Self {
        let own_factors = (0..states.len()).map(|case| (case, 1.0)).collect();
        Self { model, reduction, states, own_factors, warnings, statistics }
    }

    /// The model.
    pub fn model(&self) -> &'m Model {
        self.model
    }

    /// The response to each load case.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = Response<'_>> + Clone {
        self.own_factors.chunks(1).enumerate().map(|(case, itself)| Response {
            solution: self,
            name: self.model.case_name(case),
            factors: itself,
            states: itself,
            is_combination: false,
        })
    }

    /// The response to each combination.
    pub fn combinations(&self) -> impl ExactSizeIterator<Item = Response<'_>> + Clone {
        self.model.combinations().iter().map(|combination| Response {
            solution: self,
            name: &combination.name,
            factors: &combination.factors,
            // In linear statics there is a state for each case, and they superpose as the loads do.
            states: &combination.factors,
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
        let is_it =
            |response: &Response<'_>| response.name == name || response.name.nfc().eq(name.nfc());
        self.responses().find(is_it).ok_or_else(unknown)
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

/// The sums `fx` to `mz` of the loads and of the reactions, with moments about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equilibrium {
    /// The sum of the loads.
    pub loads: [f64; 6],
    /// The sum of the reactions, with what the ground exerts on grounded elements.
    pub reactions: [f64; 6],
    /// The ground's part of that sum.
    pub ground: [f64; 6],
}

/// The response to one case or combination. Its methods take nodes and elements of its own model.
#[derive(Clone, Copy, Debug)]
pub struct Response<'s> {
    solution: &'s Solution<'s>,
    name: &'s str,
    /// The loads that act: each case, with its factor.
    factors: &'s [(usize, f64)],
    /// The solved states that add up to it, each with its factor.
    states: &'s [(usize, f64)],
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
        element::factor_of(self.factors, case)
    }

    #[inline]
    fn states(self) -> impl Iterator<Item = (&'s SolvedState, f64)> {
        self.states.iter().map(|&(state, factor)| (&self.solution.states[state], factor))
    }

    #[inline]
    fn superposed(self, of_state: impl Fn(&SolvedState) -> [f64; 6]) -> [f64; 6] {
        let mut sum = [0.0; 6];
        self.states().for_each(|(state, factor)| add_scaled(&mut sum, factor, &of_state(state)));
        sum
    }

    /// `ux` to `rz` of a node in global axes, with zeros for the directions it lacks.
    #[inline]
    pub fn displacement(self, node: Node<'_>) -> [f64; 6] {
        self.superposed(|state| node.gather(&state.displacements))
    }

    /// `fx` to `mz` that a node's support exerts on the structure, in global axes; zeros if it has none.
    pub fn reaction(self, node: Node<'_>) -> [f64; 6] {
        node.support_index()
            .map_or([0.0; 6], |support| self.superposed(|state| state.reactions[support]))
    }

    /// The sum of the reactions at the nodes of a group, with moments about the origin.
    pub fn group_reaction(self, group: &Group) -> [f64; 6] {
        self.reactions_at(group.nodes.iter().copied())
    }

    fn reactions_at(self, nodes: impl Iterator<Item = usize>) -> [f64; 6] {
        let mut sum = [0.0; 6];
        for node in nodes
            .map(|node| self.solution.model.node_at(node))
            .filter(|node| node.support().is_some())
        {
            add_scaled(&mut sum, 1.0, &vector::about_origin(node.position(), self.reaction(node)));
        }
        sum
    }

    /// The sums of the loads and of the reactions.
    pub fn equilibrium(self) -> Equilibrium {
        let ground = self.superposed(|state| state.ground);
        let mut reactions =
            self.reactions_at(self.solution.model.supports().iter().map(|support| support.node));
        add_scaled(&mut reactions, 1.0, &ground);
        Equilibrium { loads: self.superposed(|state| state.loads), reactions, ground }
    }

    /// f·u, the work of the nodal and equivalent nodal loads of a case; `None` for a combination.
    pub fn work(self) -> Option<f64> {
        self.states().next().filter(|_| !self.is_combination).map(|(state, _)| state.work)
    }

    /// The size below which a force, moment, length or rotation in these results cannot be told
    /// from zero. It is zero for other dimensions.
    pub fn round_off(self, dimension: Dimension) -> f64 {
        let size = self.solution.model.size();
        let of_state = |RoundOff { force, length }: &RoundOff| match dimension {
            Dimension::FORCE => *force,
            Dimension::MOMENT => force * size,
            Dimension::LENGTH => *length,
            Dimension::ROTATION => length / size,
            _ => 0.0,
        };
        self.states().map(|(state, factor)| factor.abs() * of_state(&state.round_off)).sum()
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
        result.recover(
            element,
            self.factors,
            |node| self.displacement(node),
            |segment| self.tie_force(segment),
        );
    }

    /// The axial force N that holds an inextensible member or segment to its length, tension
    /// positive. Its fixed-end forces come on top of this. It is zero for other elements.
    #[inline]
    pub fn tie_force(self, segment: ElementRef<'_>) -> f64 {
        let members = self.solution.reduction.inextensible.as_ref();
        let Some(at) = members.and_then(|all| all.position(segment)) else { return 0.0 };
        self.states().map(|(state, factor)| factor * state.axial_forces[at]).sum()
    }
}
