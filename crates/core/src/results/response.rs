//! The response to one case, combination or spectrum, or the shape of one mode.

use super::deformed::GeometricTheory;
use super::element::factor_of;
use super::modes::{Mode, ModeSet};
use super::pattern::{PatternSums, with_sign};
use super::peak::{Peak, Spectra};
use super::{OneWayPart, PartStates, RoundOff, SolvedState};
use crate::numerics::add_scaled;
use crate::vector::{self, Vec3};
use crate::{
    Diagnostic, Dimension, Directions, ElementMatrix, ElementRef, ElementResult, Group, Model,
    Node, Solution,
};

/// The sums `fx` to `mz` of the loads and of the reactions, with moments about the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Equilibrium {
    /// The sum of the loads. In second order its moments have those of the axial forces about their
    /// displaced lines too.
    pub loads: [f64; 6],
    /// The sum of the reactions, with what the ground exerts on grounded elements.
    pub reactions: [f64; 6],
    /// The ground's part of that sum.
    pub ground: [f64; 6],
}

/// What a response is made of.
#[derive(Clone, Copy)]
pub(super) enum Source<'s> {
    /// A sum of solved states, each with its factor.
    States {
        states: &'s [(usize, f64)],
        /// The spectra that its combination names.
        spectra: &'s [(usize, f64)],
        /// 1 or −1 for the greatest or least of each result, with their peaks and the worst arrangement
        /// of pattern loads. 0 leaves out the peaks, and has all of each pattern load.
        side: f64,
    },
    Mode(&'s ModeSet, &'s Mode),
    Peak(&'s Spectra, &'s Peak),
}

/// The response to one case, combination or spectrum, or the shape of one mode. Its methods take nodes
/// and elements of its own model.
#[derive(Clone, Copy)]
pub struct Response<'s> {
    pub(super) solution: &'s Solution<'s>,
    pub(super) name: &'s str,
    /// The loads that act: each case, with its factor.
    pub(super) factors: &'s [(usize, f64)],
    pub(super) is_combination: bool,
    pub(super) source: Source<'s>,
}

impl std::fmt::Debug for Response<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Response")
            .field("name", &self.name)
            .field("factors", &self.factors)
            .finish_non_exhaustive()
    }
}

impl<'s> Response<'s> {
    /// The name of the case, combination or spectrum, or "mode 1" and so on.
    pub fn name(self) -> &'s str {
        self.name
    }

    /// Whether it is a combination.
    pub fn is_combination(self) -> bool {
        self.is_combination
    }

    /// Whether it gives the peak sizes under a spectrum, which have no signs.
    pub fn is_peak(self) -> bool {
        matches!(self.source, Source::Peak(..))
    }

    /// Whether it is the shape of a buckling or natural mode.
    pub fn is_mode(self) -> bool {
        matches!(self.source, Source::Mode(..))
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
        factor_of(self.factors, case)
    }

    /// Whether it is a combination that names a spectrum.
    pub fn has_spectra(self) -> bool {
        matches!(self.source, Source::States { spectra, .. } if !spectra.is_empty())
    }

    /// −1 or 1 if it is the lower or the upper of some [`bounds`](Self::bounds), and otherwise 0.
    #[inline]
    pub(super) fn side(self) -> f64 {
        match self.source {
            Source::States { side, .. } => side,
            _ => 0.0,
        }
    }

    /// Whether it is a bound over the arrangements of pattern loads.
    #[inline]
    pub(super) fn is_worst_arrangement(self) -> bool {
        self.side() != 0.0 && self.has_pattern_loads()
    }

    /// The state and the factor of each part of a pattern load that it may do without.
    #[inline]
    fn optional_states(self) -> impl Iterator<Item = (&'s SolvedState, f64)> {
        let parts = (self.side() != 0.0).then(|| self.factored_parts()).into_iter().flatten();
        parts.map(|(set, factor)| (&self.solution.states[set], factor))
    }

    /// What stands for it in an envelope: itself, or with a spectrum or a pattern load, the least and
    /// then the greatest of each result. Those two are not in equilibrium, and make no shape.
    pub fn bounds(self) -> impl Iterator<Item = Self> {
        let varies = self.side() == 0.0 && (self.has_spectra() || self.has_pattern_loads());
        let sides: &[f64] = if varies { &[-1.0, 1.0] } else { &[0.0] };
        sides.iter().map(move |&side| match self.source {
            Source::States { states, spectra, .. } if side != 0.0 => {
                Self { source: Source::States { states, spectra, side }, ..self }
            }
            _ => self,
        })
    }

    /// The states that add up to it, or to its static part.
    #[inline]
    fn states(self) -> impl Iterator<Item = (&'s SolvedState, f64)> {
        let (states, of_mode) = match self.source {
            Source::States { states, .. } => (states, None),
            Source::Mode(_, mode) => (&[][..], Some((&mode.state, 1.0))),
            Source::Peak(..) => (&[][..], None),
        };
        states.iter().map(|&(state, factor)| (&self.solution.states[state], factor)).chain(of_mode)
    }

    /// The peaks that are added to those, each with its factor.
    #[inline]
    fn peaks(self) -> impl Iterator<Item = (&'s Spectra, &'s Peak, f64)> {
        let (named, side, itself) = match self.source {
            Source::States { spectra, side, .. } if side != 0.0 => (spectra, side, None),
            Source::Peak(spectra, peak) => (&[][..], 0.0, Some((spectra, peak, 1.0))),
            _ => (&[][..], 0.0, None),
        };
        let of_spectrum = move |&(spectrum, factor): &(usize, f64)| {
            let spectra = self.solution.spectra.as_ref()?;
            Some((spectra, &spectra.peaks[spectrum], side * factor.abs()))
        };
        named.iter().filter_map(of_spectrum).chain(itself)
    }

    /// Results that are linear in the displacements, from those `of_state`.
    #[inline]
    fn combined<const N: usize>(self, of_state: impl Fn(&SolvedState) -> [f64; N]) -> [f64; N] {
        let mut sum = [0.0; N];
        self.states().for_each(|(state, factor)| add_scaled(&mut sum, factor, &of_state(state)));
        // The sum has every part of a pattern load, so those that relieve a result come off again.
        for (state, factor) in self.optional_states() {
            let relief = of_state(state).map(|value| with_sign(factor * value, -self.side()));
            add_scaled(&mut sum, -1.0, &relief);
        }
        for (spectra, peak, factor) in self.peaks() {
            let modal: Vec<[f64; N]> = spectra
                .modes
                .modes
                .iter()
                .take(peak.modes.len())
                .map(|mode| of_state(&mode.state))
                .collect();
            (0..N).for_each(|at| sum[at] += factor * peak.of(|mode| modal[mode][at]));
        }
        sum
    }

    /// `ux` to `rz` of a node in global axes, with zeros for the directions it lacks.
    #[inline]
    pub fn displacement(self, node: Node<'_>) -> [f64; 6] {
        self.combined(|state| node.gather(&state.displacements))
    }

    /// How far node `to` moves beyond node `from`, in global axes. Under a spectrum this is not the
    /// difference of their peaks.
    pub fn drift(self, from: Node<'_>, to: Node<'_>) -> Vec3 {
        self.combined(|state| {
            let [(start, _), (end, _)] =
                [from, to].map(|node| vector::split(node.gather(&state.displacements)));
            vector::sub(end, start)
        })
    }

    /// `fx` to `mz` that a node's support exerts on the structure, in global axes; zeros if it has none.
    pub fn reaction(self, node: Node<'_>) -> [f64; 6] {
        node.support_index()
            .map_or([0.0; 6], |support| self.combined(|state| state.reactions[support]))
    }

    /// The sum of the reactions at the nodes of a group, with moments about the origin.
    pub fn group_reaction(self, group: &Group) -> [f64; 6] {
        self.combined(|state| reactions_at(self.solution.model, state, group.nodes.iter().copied()))
    }

    /// The sums of the loads and of the reactions.
    pub fn equilibrium(self) -> Equilibrium {
        let model = self.solution.model;
        let reactions = self.combined(|state| {
            let mut sum =
                reactions_at(model, state, model.supports().iter().map(|support| support.node));
            add_scaled(&mut sum, 1.0, &state.ground);
            sum
        });
        Equilibrium {
            loads: self.combined(|state| state.loads),
            reactions,
            ground: self.combined(|state| state.ground),
        }
    }

    /// f·u, the work of the nodal and equivalent nodal loads of a case; `None` for anything else.
    pub fn work(self) -> Option<f64> {
        self.states()
            .next()
            .filter(|_| !self.is_combination && !self.is_mode())
            .map(|(state, _)| state.work)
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
        let of_peaks = self.peaks().map(|(spectra, peak, factor)| {
            factor.abs() * peak.bound(|mode| of_state(&spectra.modes.modes[mode].state.round_off))
        });
        self.states()
            .chain(self.optional_states())
            .map(|(state, factor)| factor.abs() * of_state(&state.round_off))
            .chain(of_peaks)
            .sum()
    }

    /// Those of its one state, as nothing is superposed where there are one-way parts.
    pub(crate) fn parts(self) -> Option<&'s PartStates> {
        self.states().next().map(|(state, _)| &state.parts)
    }

    /// Whether an element is one-way, and slack.
    pub fn is_slack(self, element: ElementRef<'_>) -> bool {
        self.parts().is_some_and(|parts| parts.is_open(OneWayPart::Element(element.index())))
    }

    /// The directions, in its support's axes, in which a node has lifted off.
    pub fn lifted(self, node: Node<'_>) -> Directions {
        let (Some(parts), Some(support)) = (self.parts(), node.support_index()) else {
            return Directions::NONE;
        };
        Directions::ALL
            .iter()
            .filter(|direction| parts.is_open(OneWayPart::Support(support, *direction)))
            .collect()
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
        self.recover_with(element, &mut PatternSums::default(), result);
    }

    /// The same, with `sums` that other responses of its solution may have worked out already.
    #[inline]
    pub(super) fn recover_with(
        self,
        element: ElementRef<'_>,
        sums: &mut PatternSums,
        result: &mut ElementResult,
    ) {
        if let Source::Peak(spectra, peak) = self.source {
            return self.recover_peak(spectra, peak, element, result);
        }
        if self.is_worst_arrangement() {
            self.recover_worst(self.side(), element, sums, result);
        } else {
            let recover =
                |result: &mut _, segment: ElementRef<'_>| self.recover_segment(segment, result);
            result.recover_segments(element, |node| self.static_displacement(node), recover);
        }
        for (spectra, peak, factor) in self.peaks() {
            let mut of_peak = result.empty_like();
            self.recover_peak(spectra, peak, element, &mut of_peak);
            result.add_peak(element, factor, &of_peak);
        }
    }

    #[inline]
    fn recover_segment(self, segment: ElementRef<'_>, result: &mut ElementResult) {
        if let Source::Mode(set, mode) = self.source {
            return match set.basis.expand(self.solution, segment, result) {
                Ok(modal) => set.recover(mode, self, segment, &modal, result),
                Err(_) => result.fail(segment),
            };
        }
        self.find_end_forces(segment, result);
        match self.solution.second_order {
            Some(theory) => result.recover_second_order(segment, self.factors, theory),
            None => result.recover_own(segment, self.factors, |state, out| {
                segment.inner().recover(state, out)
            }),
        }
    }

    /// A node's displacement with all of any pattern load, and without the peaks of any spectrum.
    #[inline]
    fn static_displacement(self, node: Node<'_>) -> [f64; 6] {
        let mut sum = [0.0; 6];
        self.states().for_each(|(state, factor)| {
            add_scaled(&mut sum, factor, &node.gather(&state.displacements))
        });
        sum
    }

    /// Gives `result` a segment's displacements, and its first-order end forces k·T·u + q₀.
    #[inline]
    pub(crate) fn find_end_forces(self, segment: ElementRef<'_>, result: &mut ElementResult) {
        let displacement = |node: Node<'_>| self.static_displacement(node);
        result.find_end_forces(segment, self.factors, displacement, self.tie_force(segment));
        if let Some(acts) = segment.acts().filter(|_| !self.is_mode()) {
            result.slacken(segment, self.factors, acts, self.is_slack(segment));
        }
    }

    /// The axial force N that holds an inextensible member or segment to its length, tension
    /// positive. Its fixed-end forces come on top of this. It is zero for other elements.
    #[inline]
    pub fn tie_force(self, segment: ElementRef<'_>) -> f64 {
        let members = self.solution.reduction.inextensible.as_ref();
        let Some(at) = members.and_then(|all| all.position(segment)) else { return 0.0 };
        self.states()
            .map(|(state, factor)| factor * state.axial_forces.get(at).unwrap_or(&0.0))
            .sum()
    }

    /// The forces in the arms of rigid constraints.
    pub(crate) fn arm_forces(self) -> Vec<f64> {
        let mut sums = Vec::new();
        for (state, factor) in self.states() {
            sums.resize(state.arm_forces.len(), 0.0);
            add_scaled(&mut sums, factor, &state.arm_forces);
        }
        sums
    }

    /// The geometric stiffness of an undivided element or a segment under the axial force that it has
    /// here, with that of its offsets. Any motion between its nodes is condensed out. `divisions` is as
    /// for [`Analysis::divisions`](crate::Analysis::divisions).
    pub fn geometric_stiffness(
        self,
        segment: ElementRef<'_>,
        divisions: Option<usize>,
    ) -> Result<ElementMatrix, Diagnostic> {
        let mut result = ElementResult::new();
        self.find_end_forces(segment, &mut result);
        let theory = GeometricTheory::second_order(divisions.map(|count| count.max(1)));
        let buckles = || {
            Diagnostic::mechanism("it buckles between its nodes").in_entry(
                "elements",
                "element",
                segment.id(),
            )
        };
        Ok(result.softening(segment, self.factors, theory)?.ok_or_else(buckles)?.stiffness)
    }
}

fn reactions_at(
    model: &Model,
    state: &SolvedState,
    nodes: impl Iterator<Item = usize>,
) -> [f64; 6] {
    let mut sum = [0.0; 6];
    for node in nodes.map(|node| model.node_at(node)) {
        if let Some(support) = node.support_index() {
            add_scaled(
                &mut sum,
                1.0,
                &vector::about_origin(node.position(), state.reactions[support]),
            );
        }
    }
    sum
}
