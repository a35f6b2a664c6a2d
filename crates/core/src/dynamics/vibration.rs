//! K·φ = ω²·M·φ, with φᵀ·M·φ = 1. A mode's participation along a direction is Γ = φᵀ·M·r, where r moves
//! every node by one that way.

use super::beds::{self, BetweenNodes};
use crate::checks::{beyond_statics, masses};
use crate::diagnostic::wording::listing;
use crate::eigenproblem::pencil::Pencil;
use crate::eigenproblem::{Eigenproblem, Eigenvector, Options, Solved};
use crate::numerics::{add_scaled, dot, largest};
use crate::results::modes::{Mode, ModeSet};
use crate::results::{RoundOff, SolvedState};
use crate::statics::load_vector::{LoadVector, sum_about_origin};
use crate::statics::{Phases, Prepared};
use crate::system::Structure;
use crate::system::deformation::Stiffness;
use crate::system::matrices::{MatrixBatch, add_product};
use crate::vector::{self, Vec3};
use crate::{Diagnostic, Direction, Directions, Error, Model, Solution};

/// Frequencies that differ by less than this fraction are equal.
pub(super) const EQUAL_FREQUENCIES: f64 = 1e-6;
/// Parts of a mode below this fraction of its largest are the eigen-solver's round-off.
const MODE_ROUND_OFF: f64 = 1e-7;

/// A structure with its masses, ready to give its modes.
pub(super) struct Vibration<'a> {
    pub prepared: &'a mut Prepared,
    pub options: Options,
    /// The position of the preload among the solution's responses, and its geometric stiffness.
    pub preload: Option<(usize, &'a [MatrixBatch])>,
    /// Whether the structure can move without straining anything.
    pub is_free: bool,
}

/// The lowest modes.
pub(super) struct Modes {
    pub set: ModeSet,
    /// Γ of each, along the global axes.
    pub participations: Vec<Vec3>,
    pub mass: Mass,
}

/// The mass of the whole structure.
#[derive(Clone, Copy)]
pub(super) struct Mass {
    /// rᵀ·M·r along each global axis.
    pub total: Vec3,
    /// What supports hold of the masses at their nodes, as a tensor.
    held: [Vec3; 3],
}

impl Mass {
    /// What supports do not hold, along a unit vector.
    pub fn free_along(&self, direction: Vec3) -> f64 {
        /// Less than this fraction of the total is what subtraction leaves.
        const ROUND_OFF: f64 = 1e-12;
        let total: f64 = (0..3).map(|axis| self.total[axis] * direction[axis].powi(2)).sum();
        let free = total - vector::dot(direction, self.held.map(|row| vector::dot(row, direction)));
        if free > ROUND_OFF * total { free } else { 0.0 }
    }
}

/// The masses at nodes, over every direction of every node.
fn nodal_masses(model: &Model, warnings: &mut Vec<Diagnostic>) -> Vec<f64> {
    let mut masses = vec![0.0; model.dof_count()];
    for mass in model.masses() {
        model.node_at(mass.node).scatter(vector::join([mass.mass; 3], mass.inertia), &mut masses);
    }
    let of_loads = model.masses_of_nodal_loads();
    for (node, mass) in model.nodes().zip(of_loads.masses) {
        node.scatter(vector::join([mass; 3], [0.0; 3]), &mut masses);
    }
    warnings.extend(of_loads.has_uplift.then(|| uplift("some nodes")));
    masses
}

fn uplift(place: &str) -> Diagnostic {
    Diagnostic::new(
        "upward-load",
        format!("the loads of `mass_from` act upward on {place}, where they add no mass"),
    )
    .with_hint("a weight is negative along the axis that points up")
    .at("mass_from")
}

impl Vibration<'_> {
    /// The lowest `count` modes. `solution` holds any preload, and takes the warnings.
    pub fn lowest(
        &mut self,
        count: usize,
        solution: &mut Solution<'_>,
        phases: &mut Phases,
    ) -> Result<Modes, Error> {
        let model = solution.model();
        model.check_densities()?;
        let mut warnings = Vec::from_iter(beyond_statics::approximate_members(model));
        warnings.extend(masses::idle_masses(model, &self.prepared.reduction));
        warnings.extend(masses::massless_members(model));
        warnings.extend(
            self.preload.and_then(|_| masses::held_swings(model, &self.prepared.reduction)),
        );
        let mut at_nodes = nodal_masses(model, &mut warnings);
        let problem = Eigenproblem {
            solution,
            reference: self.preload.map(|(position, _)| position),
            mass: Some(self.options.mass),
            divisions: self.options.divisions,
            at_nodes: &MatrixBatch::diagonal(at_nodes.iter().copied()),
            preload: self.preload.map_or(&[], |(_, stiffness)| stiffness),
            is_free: self.is_free,
            limit: None,
        };
        let solved = problem.solve(self.prepared, count, phases)?;
        solved.report(self.prepared, solution)?;
        let Solved { pencil, mut vectors, is_count_proved, .. } = solved;
        warnings.extend(
            pencil
                .first_uplifted
                .map(|at| uplift(&listing("element", &[model.element_at(at).id()]))),
        );
        warnings.extend(own_loads(model));
        // A preload near buckling, or a pendulum's, makes a mode slow with no slip.
        let lowest =
            vectors.iter().find(|vector| vector.value > 0.0).filter(|_| self.preload.is_none());
        warnings.extend(lowest.and_then(|vector| masses::out_of_scale(model, vector.value)));
        for warning in warnings {
            if !solution.warnings.contains(&warning) {
                solution.warnings.push(warning);
            }
        }
        add_scaled(&mut at_nodes, 1.0, &pencil.lumped);
        phases.run("shapes", || {
            let first_amplitude = pencil.first_amplitudes(model.slot_count());
            let mut on_beds = beds::gather(solution, pencil.basis, &first_amplitude, &vectors)?;
            let participation = |(vector, between): (&Eigenvector, &BetweenNodes)| {
                let at_nodes = pencil.nodal_product(&vector.displacements, &vector.amplitudes);
                vector::add(resultant(model, &at_nodes), vector::split(between.inertia).0)
            };
            let mut participations: Vec<Vec3> =
                vectors.iter().zip(&on_beds.modes).map(participation).collect();
            align_equal_modes(&mut vectors, &mut participations, &mut on_beds.modes);
            let mut modes = Vec::new();
            for (mut vector, participation) in vectors.into_iter().zip(&mut participations) {
                let sign = vector.sign(&self.prepared.deformations.is_rotation, model.size());
                vector.scale(sign);
                *participation = participation.map(|part| sign * part + 0.0);
                let between = on_beds.modes[modes.len()];
                let mut mode = self.mode(modes.len(), vector, &pencil, solution)?;
                add_scaled(&mut mode.state.loads, sign * mode.eigenvalue, &between.inertia);
                add_scaled(&mut mode.state.ground, sign, &between.ground);
                modes.push(mode);
            }
            let set = ModeSet { basis: pencil.basis, first_amplitude, modes, is_count_proved };
            let mut mass = whole_mass(model, &pencil, &at_nodes);
            mass.total = vector::add(mass.total, on_beds.mass);
            Ok(Modes { set, participations, mass })
        })
    }

    /// A mode with the reactions that hold it, under the inertia forces ω²·M·φ.
    fn mode(
        &self,
        position: usize,
        vector: Eigenvector,
        pencil: &Pencil,
        solution: &Solution<'_>,
    ) -> Result<Mode, Error> {
        let model = solution.model();
        let structure @ Structure { deformations, reduction, .. } = self.prepared.structure(model);
        let Eigenvector { value, displacements: u, amplitudes } = vector;
        let mut unbalanced = pencil.nodal_product(&u, &amplitudes);
        unbalanced.iter_mut().for_each(|force| *force *= value);
        let loads = sum_about_origin(model, &unbalanced);
        let levers = || {
            model
                .nodes()
                .flat_map(|node| node.directions().iter())
                .map(|direction| model.lever(direction))
        };
        let round_off = RoundOff {
            force: MODE_ROUND_OFF
                * largest(unbalanced.iter().zip(levers()).map(|(force, lever)| force / lever)),
            length: MODE_ROUND_OFF
                * largest(u.iter().zip(levers()).map(|(motion, lever)| motion * lever)),
        };
        deformations.subtract_forces(&u, Stiffness::Elastic, &mut unbalanced);
        add_product(
            self.preload.map_or(&[], |(_, stiffness)| stiffness),
            -1.0,
            &u,
            &mut unbalanced,
        );
        let mut axial_forces = Vec::new();
        if let (Some(own), Some(standard)) =
            (&reduction.inextensible, &solution.reduction().inextensible)
        {
            // A preload may have slackened some of the members that results list.
            let forces = own.balance(&mut unbalanced)?.forces;
            let tied = model.segments().filter(|segment| standard.position(*segment).is_some());
            axial_forces
                .extend(tied.map(|segment| own.position(segment).map_or(0.0, |at| forces[at])));
        }
        let none = LoadVector::combined(model, reduction, "", &[])?;
        let state = SolvedState {
            reactions: none.reactions(structure, &u, &reduction.contract(&unbalanced), &[]),
            ground: none.ground_reaction(structure, &u),
            loads,
            axial_forces,
            ..SolvedState::of_shape(model, u.iter().map(|part| part + 0.0).collect(), round_off)
        };
        Ok(Mode { name: format!("mode {}", position + 1), eigenvalue: value, state, amplitudes })
    }
}

fn own_loads(model: &Model) -> Option<Diagnostic> {
    let element = model
        .elements()
        .filter(|_| !model.mass_from().is_empty())
        .find(|it| it.has_own_load_as_mass())?;
    let message = format!(
        "`mass_from` counts only nodal, point and distributed forces, and not the kind `{}`'s own load on {}",
        element.kind().name,
        listing("element", &[element.id()])
    );
    Some(
        Diagnostic::new("idle-mass", message)
            .with_hint("put that mass in `masses`")
            .at("mass_from"),
    )
}

/// The sum of some `forces` over every direction of every node, along each axis.
fn resultant(model: &Model, forces: &[f64]) -> Vec3 {
    model.nodes().fold([0.0; 3], |sum, node| vector::add(sum, vector::split(node.gather(forces)).0))
}

/// `at_nodes` are the masses that lie at nodes.
fn whole_mass(model: &Model, pencil: &Pencil, at_nodes: &[f64]) -> Mass {
    let total = std::array::from_fn(|axis| {
        let mut r = vec![0.0; model.dof_count()];
        model
            .nodes()
            .filter_map(|node| node.dof(Direction::along(axis)))
            .for_each(|dof| r[dof] = 1.0);
        dot(&r, &pencil.nodal_product(&r, &[])) + 0.0
    });
    let mut held = [[0.0; 3]; 3];
    for support in model.supports() {
        let (masses, _) = vector::split(model.node_at(support.node).gather(at_nodes));
        for fixed in (support.fixed & Directions::TRANSLATIONS).iter() {
            let (along, _) = vector::split(support.along(fixed));
            for (row, column) in (0..3).flat_map(|row| (0..3).map(move |column| (row, column))) {
                held[row][column] += masses[row].min(masses[column]) * along[row] * along[column];
            }
        }
    }
    Mass { total, held }
}

/// The runs of equal frequencies among some rising values of ω².
pub(super) fn runs_of_equal(eigenvalues: &[f64]) -> Vec<std::ops::Range<usize>> {
    let mut start = 0;
    let runs = eigenvalues.chunk_by(|a, b| b - a <= 2.0 * EQUAL_FREQUENCIES * b);
    let range = |run: &[f64]| {
        start += run.len();
        start - run.len()..start
    };
    runs.map(range).collect()
}

/// Any sum of modes of one frequency is a mode. Givens rotations choose those of which the first has all
/// their participation along x, the next all that is left along y, and so on.
fn align_equal_modes(
    vectors: &mut [Eigenvector],
    participations: &mut [Vec3],
    on_beds: &mut [BetweenNodes],
) {
    let eigenvalues: Vec<f64> = vectors.iter().map(|vector| vector.value).collect();
    for run in runs_of_equal(&eigenvalues) {
        let round_off =
            MODE_ROUND_OFF * largest(participations[run.clone()].iter().flatten().copied());
        let mut leader = run.start;
        for axis in 0..3 {
            if !(leader..run.end).any(|mode| participations[mode][axis].abs() > round_off) {
                continue;
            }
            for other in leader + 1..run.end {
                let (sin, cos) =
                    participations[other][axis].atan2(participations[leader][axis]).sin_cos();
                let rotate = |first: &mut [f64], second: &mut [f64]| {
                    for (a, b) in first.iter_mut().zip(second) {
                        (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
                    }
                };
                let (before, after) = vectors.split_at_mut(other);
                rotate(&mut before[leader].displacements, &mut after[0].displacements);
                rotate(&mut before[leader].amplitudes, &mut after[0].amplitudes);
                let (before, after) = participations.split_at_mut(other);
                rotate(&mut before[leader], &mut after[0]);
                let (before, after) = on_beds.split_at_mut(other);
                rotate(&mut before[leader].inertia, &mut after[0].inertia);
                rotate(&mut before[leader].ground, &mut after[0].ground);
            }
            leader += 1;
        }
    }
}

/// The refusal of a model that has no mass at all.
pub(super) fn check_has_mass(model: &Model, modes: &Modes) -> Result<(), Diagnostic> {
    let has_inertia = model.masses().iter().any(|mass| mass.inertia != [0.0; 3]);
    if has_inertia || modes.mass.total != [0.0; 3] || !modes.set.modes.is_empty() {
        return Ok(());
    }
    Err(Diagnostic::new("no-mass", "the model has no mass, so it has no natural modes")
        .with_hint("give its material a `density`, or add `added_mass`, `masses` or `mass_from`"))
}
