//! Linear buckling: the factors λ on a load's first-order axial forces for which K + λ·G is singular.

use std::f64::consts::PI;

use rayon::prelude::*;

use super::reference::Structures;
use super::shape::largest_translations;
use crate::checks::beyond_statics;
use crate::diagnostic::wording::rounded;
use crate::eigenproblem::{Eigenproblem, Options, Solved};
use crate::numerics::largest;
use crate::results::modes::{Mode, ModeSet};
use crate::results::{Recipe, RoundOff, SolvedState};
use crate::statics::{Phases, Prepared};
use crate::system::numbering::stiffness_of_arms;
use crate::{
    Body, Diagnostic, Dimension, Direction, ElementRef, ElementResult, Error, Model, Quantity,
    Response, Solution, Statistics,
};

/// Below this factor, design codes ask for second-order effects (EN 1993-1-1, 5.2.1).
const NEEDS_SECOND_ORDER: f64 = 10.0;
/// A factor is round-off if it makes P/L this many times the greatest stiffness, for each mode squared.
const BEYOND_ANY_STIFFNESS: f64 = 1e4;
/// Parts of a shape below this fraction of its largest are the eigen-solver's round-off.
const SHAPE_ROUND_OFF: f64 = 1e-7;

/// The lowest buckling factors of some loads on a model. Only flexural buckling is found.
pub struct Buckling<'m> {
    /// The first-order response to each load.
    solution: Solution<'m>,
    loads: Vec<Buckled>,
    divisions: Option<usize>,
}

struct Buckled {
    set: ModeSet,
    effective_lengths: Vec<EffectiveLength>,
    is_compressed: bool,
}

/// How a structure buckles under one case or combination.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BucklingLoad<'s> {
    /// The first-order response to that load.
    pub reference: Response<'s>,
    /// From the lowest factor. There may be fewer than were asked for.
    pub modes: Vec<BucklingMode<'s>>,
    /// Those of the beams and frames in compression, in the model's order.
    pub effective_lengths: &'s [EffectiveLength],
    /// Whether the load compresses any element.
    pub is_compressed: bool,
    /// Whether the signs of a factorisation's pivots show that no mode was missed.
    pub is_count_proved: bool,
}

/// One way of buckling.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BucklingMode<'s> {
    /// The factor on the load.
    pub factor: f64,
    /// Its displacements, with 1 as the largest translation anywhere. Its forces mean nothing.
    pub shape: Response<'s>,
}

/// K = π/L·√(EI / (λ₁·P)) of a member whose largest compression is P.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EffectiveLength {
    /// The member's position in the model.
    pub element: usize,
    /// P, under the load as it is given.
    pub compression: f64,
    /// For bending about local z.
    pub kz: f64,
    /// For bending about local y, in space.
    pub ky: Option<f64>,
}

impl<'m> Buckling<'m> {
    pub(crate) fn find(
        model: &'m Model,
        count: usize,
        load: Option<&str>,
        options: Options,
        phases: &mut Phases,
    ) -> Result<Self, Error> {
        let mut structures = Structures::new(options.method, count);
        let solution = structures.solve(model, Recipe::chosen(model, load)?, phases)?;
        let mut buckling = Self { solution, loads: Vec::new(), divisions: options.divisions };
        let lacking = Vec::from_iter(beyond_statics::of_geometric_stiffness(&buckling.solution));
        buckling.solution.warnings.extend(lacking);
        for position in 0..buckling.solution.recipes.len() {
            buckling
                .add(position, &mut structures, phases)
                .map_err(|error| error.with_warnings(buckling.warnings()))?;
        }
        let advice = buckling.advice();
        buckling.solution.warnings.extend(advice);
        buckling.solution.statistics.timings = phases.timings();
        Ok(buckling)
    }

    fn add(
        &mut self,
        position: usize,
        structures: &mut Structures,
        phases: &mut Phases,
    ) -> Result<(), Error> {
        let (model, count) = (self.solution.model(), structures.count);
        let response = self.solution.response_at(position);
        let (prepared, forces) = (structures.under(response, phases)?, AxialForces::of(response));
        let solved = lowest_factors(
            &self.solution,
            position,
            &forces,
            prepared,
            count,
            self.divisions,
            phases,
        )?;
        solved.report(prepared, &mut self.solution)?;
        self.solution.statistics.solver = prepared.system.solver_name();
        if self.warnings().iter().all(|warning| warning.code() != "unbraced-node") {
            let is_compressed =
                |element: ElementRef<'_>| forces.compressions[element.index()] > 0.0;
            let warning = beyond_statics::unbraced_nodes(model, &prepared.reduction, is_compressed);
            self.solution.warnings.extend(warning);
        }
        let set = phases
            .run("shapes", || shapes(&self.solution, solved, &prepared.deformations.is_rotation))?;
        let lowest = set.modes.first().map(|mode| mode.eigenvalue);
        let of_element = |(element, compression): (ElementRef<'_>, &f64)| {
            EffectiveLength::of(element, *compression, lowest?)
        };
        let effective_lengths =
            model.elements().zip(&forces.compressions).filter_map(of_element).collect();
        self.loads.push(Buckled {
            set,
            effective_lengths,
            is_compressed: lowest.is_some() || forces.largest_compression() > 0.0,
        });
        Ok(())
    }

    /// A warning of the lowest factor of all, if it is low.
    fn advice(&self) -> Option<Diagnostic> {
        let lowest =
            |(load, recipe): (&Buckled, _)| Some((load.set.modes.first()?.eigenvalue, recipe));
        let factors = self.loads.iter().zip(&self.solution.recipes).filter_map(lowest);
        let (factor, recipe): (f64, &Recipe<'_>) =
            factors.min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        let (subject, shown) = (recipe.subject(), rounded(factor));
        if factor <= 1.0 {
            let message = format!(
                "{subject} buckles the structure at {shown} of its load, so no analysis of the whole load holds"
            );
            return Some(Diagnostic::new("buckles", message).with_hint(
                "stiffen or brace it; under a factor of 10, second order is called for too",
            ));
        }
        (factor < NEEDS_SECOND_ORDER && !self.model().is_second_order()).then(|| {
            let message = format!("the lowest factor on {subject} is {shown}, which is under 10, so second order is called for");
            Diagnostic::new("second-order-needed", message).with_hint("solve with --second-order, or put second_order = true in the model")
        })
    }

    /// The model.
    pub fn model(&self) -> &'m Model {
        self.solution.model()
    }

    /// The modes under each case or combination.
    pub fn loads(&self) -> impl ExactSizeIterator<Item = BucklingLoad<'_>> + Clone {
        self.loads.iter().enumerate().map(
            |(position, Buckled { set, effective_lengths, is_compressed })| {
                let of_mode = |mode| BucklingMode {
                    shape: self.solution.shape(set, mode),
                    factor: mode.eigenvalue,
                };
                BucklingLoad {
                    reference: self.solution.response_at(position),
                    modes: set.modes.iter().map(of_mode).collect(),
                    effective_lengths,
                    is_compressed: *is_compressed,
                    is_count_proved: set.is_count_proved,
                }
            },
        )
    }

    /// How many textbook elements each member is; `None` for the continuous member.
    pub fn divisions(&self) -> Option<usize> {
        self.divisions
    }

    /// Warnings about the model and its results.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.solution.warnings()
    }

    /// How it was solved.
    pub fn statistics(&self) -> &Statistics {
        self.solution.statistics()
    }
}

impl std::fmt::Debug for Buckling<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.loads()).finish()
    }
}

impl EffectiveLength {
    fn of(member: ElementRef<'_>, compression: f64, factor: f64) -> Option<Self> {
        let Body::Line(line) = member.body() else { return None };
        let about = |direction: Direction, rigidity: &str| {
            let rigidity = member
                .properties()
                .optional(rigidity)
                .filter(|_| member.local_directions(0).contains(direction))?;
            Some(PI / line.length * (rigidity / (factor * compression)).sqrt())
        };
        if compression == 0.0 {
            return None;
        }
        Some(Self {
            element: member.index(),
            compression,
            kz: about(Direction::Rz, "EIz")?,
            ky: about(Direction::Ry, "EIy"),
        })
    }
}

/// The axial forces of one response.
pub(super) struct AxialForces {
    /// The largest compression in each element, or zero.
    pub compressions: Vec<f64>,
    /// The largest force on the end of any element.
    largest_force: f64,
}

impl AxialForces {
    pub fn of(response: Response<'_>) -> Self {
        let (model, round_off) =
            (response.solution().model(), response.round_off(Dimension::FORCE));
        let of_element = |results: &mut [ElementResult; 2], element: usize| {
            let element = model.element_at(element);
            let [plain, with_diagrams] = results;
            let is_constant = element.loads().next().is_none()
                && !element.is_divided()
                && !element.is_grounded()
                && !matches!(element.body(), Body::Curve(_));
            let result = if is_constant { plain } else { with_diagrams };
            response.recover(element, result);
            let axial = result
                .values()
                .iter()
                .find(|(quantity, _)| *quantity == Quantity::AXIAL)
                .map(|(_, force)| *force);
            let least = result
                .diagram(Quantity::N.name)
                .map(|diagram| diagram.extremes().min)
                .or(axial)
                .unwrap_or(0.0);
            let is_compressed = -least > round_off && !response.is_slack(element);
            let largest_force =
                largest(result.end_forces().flat_map(|end| crate::vector::split(end.values).0));
            (if is_compressed { -least } else { 0.0 }, largest_force)
        };
        let storage = || [ElementResult::without_diagrams(), ElementResult::new()];
        let (compressions, forces): (Vec<f64>, Vec<f64>) =
            (0..model.elements().len()).into_par_iter().map_init(storage, of_element).unzip();
        Self {
            compressions,
            largest_force: largest(forces.into_iter().chain(response.arm_forces())),
        }
    }

    fn largest_compression(&self) -> f64 {
        largest(self.compressions.iter().copied())
    }
}

/// The lowest `count` modes under the response at `position`, whose axial `forces` these are.
fn lowest_factors(
    solution: &Solution<'_>,
    position: usize,
    forces: &AxialForces,
    prepared: &mut Prepared,
    count: usize,
    divisions: Option<usize>,
    phases: &mut Phases,
) -> Result<Solved, Error> {
    let (model, response) = (solution.model(), solution.response_at(position));
    let reversed: Vec<f64> = response.arm_forces().iter().map(|force| -force).collect();
    let of_arms = stiffness_of_arms(model, &reversed, response.round_off(Dimension::FORCE));
    let force = if forces.largest_compression() > 0.0 {
        forces.largest_compression()
    } else {
        forces.largest_force
    };
    let stiffest = prepared.deformations.stiffness_range().stiffest.stiffness;
    let limit = BEYOND_ANY_STIFFNESS * (count * count) as f64 * stiffest * model.size() / force;
    let problem = Eigenproblem {
        solution,
        reference: Some(position),
        mass: None,
        divisions,
        at_nodes: &of_arms,
        preload: &[],
        is_free: false,
        limit: Some(if limit.is_normal() { limit } else { crate::limits::LARGEST_NUMBER }),
    };
    problem.solve(prepared, count, phases)
}

/// The lowest factor on the response at `position`, if it has one.
pub(crate) fn lowest_factor(
    solution: &Solution<'_>,
    position: usize,
    options: Options,
    phases: &mut Phases,
) -> Result<Option<f64>, Error> {
    let (response, mut structures) =
        (solution.response_at(position), Structures::new(options.method, 1));
    let prepared = structures.under(response, phases)?;
    let solved = lowest_factors(
        solution,
        position,
        &AxialForces::of(response),
        prepared,
        1,
        options.divisions,
        phases,
    )?;
    Ok(solved.vectors.first().map(|vector| vector.value))
}

/// The refusal of the load of a `recipe`, which buckles the structure at this `factor`, perhaps because
/// it `has_slack_parts`.
pub(crate) fn refusal(recipe: &Recipe<'_>, factor: f64, has_slack_parts: bool) -> Error {
    let message = format!(
        "the structure buckles at {} times the load of {}",
        rounded(factor),
        recipe.subject()
    );
    let hint = if has_slack_parts {
        "one-way parts that this load slackens do not count; a small sideways load, or some pretension, brings a brace into play"
    } else {
        "`buckling` gives the shape, and so what to stiffen or brace"
    };
    let fault = Diagnostic::new("buckles", message).with_hint(hint);
    Error::unstable(if recipe.is_combination {
        fault.at(recipe.name).at("combinations")
    } else {
        fault
    })
}

/// The modes, each scaled to a largest translation of 1.
fn shapes(
    solution: &Solution<'_>,
    solved: Solved,
    is_rotation: &[bool],
) -> Result<ModeSet, Diagnostic> {
    let model = solution.model();
    let signs: Vec<f64> =
        solved.vectors.iter().map(|vector| vector.sign(is_rotation, model.size())).collect();
    let of_vector = |(at, vector): (usize, crate::eigenproblem::Eigenvector)| Mode {
        name: format!("mode {}", at + 1),
        eigenvalue: vector.value,
        state: SolvedState::of_shape(
            model,
            vector.displacements,
            RoundOff { force: 0.0, length: SHAPE_ROUND_OFF },
        ),
        amplitudes: vector.amplitudes,
    };
    let mut set = ModeSet {
        basis: solved.pencil.basis,
        first_amplitude: solved.pencil.first_amplitudes(model.slot_count()),
        modes: solved.vectors.into_iter().enumerate().map(of_vector).collect(),
        is_count_proved: solved.is_count_proved,
    };
    if set.modes.is_empty() {
        return Ok(set);
    }
    let translations = largest_translations(solution, &set)?;
    for ((mode, translation), sign) in set.modes.iter_mut().zip(translations).zip(signs) {
        // A shape in which an arm turns on a spring may move nothing else.
        let size = if translation > 0.0 {
            translation
        } else {
            largest(mode.state.displacements.iter().copied())
        };
        mode.state
            .displacements
            .iter_mut()
            .chain(&mut mode.amplitudes)
            .for_each(|part| *part = sign * *part / size + 0.0);
    }
    Ok(set)
}
