//! The natural modes, as users get them.

use std::f64::consts::TAU;

use super::vibration::{Modes, Vibration, check_has_mass};
use crate::eigenproblem::Options;
use crate::results::Recipe;
use crate::results::deformed::GeometricTheory;
use crate::stability::reference::Structures;
use crate::stability::{buckling, geometric};
use crate::statics::{Phases, Prepared};
use crate::system::solver::Purpose;
use crate::vector::{self, Vec3};
use crate::{
    Diagnostic, Dimension, Directions, Error, MassModel, Model, Response, Solution, Statistics,
};

/// The lowest natural modes of a model.
pub struct NaturalModes<'m> {
    /// It holds the response to the preload, if there is one.
    solution: Solution<'m>,
    modes: Modes,
    options: Options,
}

/// One way of vibrating freely.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct NaturalMode<'s> {
    /// In radians a second. It is zero for a rigid mode.
    pub omega: f64,
    /// Γ = φᵀ·M·r along each global axis.
    pub participation: Vec3,
    /// φ, with φᵀ·M·φ = 1, and the forces that go with it.
    pub shape: Response<'s>,
}

impl NaturalMode<'_> {
    /// In hertz.
    pub fn frequency(&self) -> f64 {
        self.omega / TAU
    }

    /// In seconds; `None` for a rigid mode.
    pub fn period(&self) -> Option<f64> {
        (self.omega > 0.0).then(|| TAU / self.omega)
    }

    /// Γ² along each global axis.
    pub fn effective_mass(&self) -> Vec3 {
        self.participation.map(|part| part * part)
    }
}

impl<'m> NaturalModes<'m> {
    pub(crate) fn find(
        model: &'m Model,
        count: usize,
        preload: Option<&str>,
        options: Options,
        phases: &mut Phases,
    ) -> Result<Self, Error> {
        let (mut solution, modes) = match preload {
            Some(name) => preloaded(model, count, name, options, phases)?,
            None => unloaded(model, count, options, phases)?,
        };
        check_has_mass(model, &modes)
            .map_err(|fault| Error::from(fault).with_warnings(solution.warnings()))?;
        if modes.set.modes.is_empty() {
            let message = "all the mass is where supports hold it, or in directions that are held, so nothing vibrates";
            let hint =
                "put mass at a node that can move; lumped mass needs such nodes, or --divisions";
            solution.warnings.push(Diagnostic::new("idle-mass", message).with_hint(hint));
        }
        solution.statistics.timings = phases.timings();
        Ok(Self { solution, modes, options })
    }

    /// The model.
    pub fn model(&self) -> &'m Model {
        self.solution.model()
    }

    /// The modes, from the lowest. There may be fewer than were asked for.
    pub fn modes(&self) -> impl ExactSizeIterator<Item = NaturalMode<'_>> + Clone {
        let Modes { set, participations, .. } = &self.modes;
        set.modes.iter().zip(participations).map(move |(mode, participation)| NaturalMode {
            omega: mode.eigenvalue.sqrt(),
            participation: *participation,
            shape: self.solution.shape(set, mode),
        })
    }

    /// The translations that any node has, which are those in which there can be mass.
    pub fn directions(&self) -> Directions {
        self.model().nodes().fold(Directions::NONE, |all, node| all | node.directions())
            & Directions::TRANSLATIONS
    }

    /// All the mass along each global axis, with that on supports.
    pub fn mass(&self) -> Vec3 {
        self.modes.mass.total
    }

    /// That less the masses at nodes whose supports hold them.
    pub fn free_mass(&self) -> Vec3 {
        [0, 1, 2].map(|axis| self.modes.mass.free_along(vector::unit(axis)))
    }

    /// The first-order response to the preload, if there is one.
    pub fn preload(&self) -> Option<Response<'_>> {
        self.solution.responses().next()
    }

    /// How the elements' mass was spread.
    pub fn mass_model(&self) -> MassModel {
        self.options.mass
    }

    /// How many textbook elements each member is; `None` for the continuous member.
    pub fn divisions(&self) -> Option<usize> {
        self.options.divisions
    }

    /// Whether the signs of a factorisation's pivots show that no mode was missed.
    pub fn is_count_proved(&self) -> bool {
        self.modes.set.is_count_proved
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

impl std::fmt::Debug for NaturalModes<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.modes()).finish()
    }
}

/// The warning that one-way parts act both ways `in_what`.
pub(super) fn parts_count_as_acting(in_what: &str) -> Diagnostic {
    Diagnostic::new(
        "one-way-acting",
        format!("{in_what}, every one-way part counts as acting both ways"),
    )
}

fn unloaded<'m>(
    model: &'m Model,
    count: usize,
    options: Options,
    phases: &mut Phases,
) -> Result<(Solution<'m>, Modes), Error> {
    let mut prepared = Prepared::new(model, &[], options.method, Purpose::Modes(count), phases)?;
    let free_motion = prepared.free_motion(model, phases);
    let mut solution = prepared.unloaded(model);
    let free_motion = free_motion.map_err(|error| error.with_warnings(solution.warnings()))?;
    if let Some(motion) = &free_motion {
        let message = format!(
            "nothing resists some motions, which are modes of frequency 0: {}",
            motion.in_words(model)
        );
        solution.warnings.push(
            Diagnostic::new("rigid-modes", message)
                .with_hint("if it is not meant to be free, add supports or braces"),
        );
    }
    if model.has_one_way_parts() {
        let hint = "with --preload, each keeps the state that it has under that load";
        solution.warnings.push(parts_count_as_acting("in these modes").with_hint(hint));
    }
    let mut vibration = Vibration {
        prepared: &mut prepared,
        options,
        preload: None,
        is_free: free_motion.is_some(),
    };
    let modes = vibration
        .lowest(count, &mut solution, phases)
        .map_err(|error| error.with_warnings(&prepared.warnings(model)))?;
    solution.statistics.solver = prepared.system.solver_name();
    Ok((solution, modes))
}

fn preloaded<'m>(
    model: &'m Model,
    count: usize,
    name: &str,
    options: Options,
    phases: &mut Phases,
) -> Result<(Solution<'m>, Modes), Error> {
    let mut structures = Structures::new(options.method, count);
    let mut solution = structures.solve(model, Recipe::chosen(model, Some(name))?, phases)?;
    let response = solution.response_at(0);
    let prepared = structures.under(response, phases)?;
    let theory = GeometricTheory::preload(options.divisions, response.round_off(Dimension::FORCE));
    let mut stiffness = phases.run("members", || geometric::under(response, theory))?;
    if let Some(geometric) = &stiffness {
        let (structure, system) = prepared.split(model);
        system.add(structure, &geometric.matrices);
        if !phases.run("factorise", || system.factorise_signed(structure))? {
            stiffness = None;
        }
    }
    let Some(stiffness) = stiffness else {
        let factor = buckling::lowest_factor(&solution, 0, options, phases)?.unwrap_or(1.0);
        return Err(buckling::refusal(&solution.recipes[0], factor, false)
            .with_warnings(solution.warnings()));
    };
    let preload = Some((0, &stiffness.matrices[..]));
    let mut vibration = Vibration { prepared, options, preload, is_free: false };
    let modes = vibration
        .lowest(count, &mut solution, phases)
        .map_err(|error| error.with_warnings(solution.warnings()))?;
    solution.statistics.solver = prepared.system.solver_name();
    Ok((solution, modes))
}
