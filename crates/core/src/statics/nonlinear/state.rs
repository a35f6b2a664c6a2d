//! What is kept of an equilibrium: its reactions, its accuracy, and the state of its one-way parts.

use super::parts::{self, Owner};
use super::search::STRAIN_FREE;
use super::tangent::{Age, random_motion};
use super::{Found, Nonlinear, Trial};
use crate::diagnostic::wording::{and, listing};
use crate::numerics::{add_scaled, dot, largest};
use crate::results::{OneWayPart, PartStates, RoundOff, SolvedState};
use crate::statics::accuracy::Accuracy;
use crate::statics::case::{LEAST_ROUND_OFF, force_round_off};
use crate::statics::load_vector::{ReactionOfPart, sum_about_origin};
use crate::system::deformation::Stiffness;
use crate::system::matrices::{GeometricStiffness, add_product};
use crate::system::mechanism::FreeMotion;
use crate::system::numbering::AxialForces;
use crate::{Diagnostic, Error, Model};

/// A part whose trial force is within this fraction of the loads only just touches.
const TOUCHING: f64 = 1e-8;
/// A random motion that has shrunk to this fraction has sprung back.
const SPRUNG_BACK: f64 = 1e-9;
/// Each step leaves about 1e-5 of the motions that are not free.
const MOST_RELEASE_STEPS: usize = 12;
/// A force on a held direction below this fraction of the loads is round-off.
const NONE_ON_HELD: f64 = 1e-7;

/// "element a", or with their `state`, "element a slack and node 3 lifted off".
pub(crate) fn names_of(model: &Model, parts: &[OneWayPart], with_state: bool) -> String {
    let (mut elements, mut nodes) = (Vec::new(), Vec::new());
    for part in parts {
        match *part {
            OneWayPart::Element(element) => elements.push(model.element_at(element).id()),
            OneWayPart::Support(support, _) => {
                nodes.push(model.node_at(model.supports()[support].node).id())
            }
        }
    }
    nodes.dedup();
    let mut names = Vec::new();
    if !elements.is_empty() {
        names.push(listing("element", &elements) + if with_state { " slack" } else { "" });
    }
    if !nodes.is_empty() {
        let listed = listing("node", &nodes);
        names.push(if with_state {
            listed + " lifted off"
        } else {
            format!("the support of {listed}")
        });
    }
    and(&names)
}

impl Nonlinear<'_> {
    /// The state that `trial` has reached, and how well it is in equilibrium.
    pub fn state(
        &self,
        trial: &Trial<'_>,
        geometric: Option<&GeometricStiffness>,
    ) -> Result<(SolvedState, Accuracy), Error> {
        let (model, structure, reduction) = (self.model, self.structure(), &self.reduction);
        let mut u = self.displacements(trial);
        let mut at_nodes = self.unbalanced(trial, geometric, &u);
        let AxialForces { forces: mut axial_forces, residual } = match &reduction.inextensible {
            Some(members) => members.balance(&mut at_nodes)?,
            None => AxialForces::default(),
        };
        parts::tie_forces(&self.parts, &trial.part_loads, &u, &self.standard, &mut axial_forces);
        let arm_forces =
            self.arms.as_ref().map(|arms| arms.forces(&at_nodes)).transpose()?.unwrap_or_default();
        let unbalanced = reduction.contract(&at_nodes);

        let scales = self.scales(trial, &u);
        let as_force = |at: usize| unbalanced[at] / structure.lever(at);
        let with_loads = || self.parts.iter().zip(&trial.part_loads);
        let in_parts = with_loads().map(|(part, load)| part.force(load, &u) / part.lever);
        let reference =
            scales.force.max(largest(reduction.restrained().map(as_force).chain(in_parts)));
        let diagonal = &self.tangent.system.diagonal;
        let last_bits = reduction
            .free()
            .map(|at| f64::EPSILON * diagonal[at] * trial.x[at] / structure.lever(at));
        let of_parts =
            with_loads().filter(|(part, load)| !part.is_rigid && part.force(load, &u) != 0.0);
        let accuracy = Accuracy {
            residual: largest(reduction.free().map(as_force).chain([residual])) / reference,
            force_round_off: largest(
                last_bits.chain(of_parts.map(|(part, _)| part.round_off(&u) / part.lever)),
            ) / reference,
            displacement: trial.error,
            stiffness: 0.0,
        };

        let (mut states, mut of_parts) = (PartStates::default(), Vec::new());
        let mut closed = Vec::new();
        for (part, load) in with_loads() {
            let Some(id) = part.id() else { continue };
            let engagement = part.sign * part.trial_force(load, &u);
            let round_off = TOUCHING * reference * part.lever + 10.0 * part.round_off(&u);
            if engagement < -round_off {
                states.open.push(id);
            } else if engagement <= round_off {
                states.touching.push(id);
            }
            if let Owner::Support(support, direction) = part.owner {
                of_parts.push(ReactionOfPart {
                    support,
                    direction,
                    force: 0.0 - part.force(load, &u),
                });
                if part.is_rigid
                    && engagement >= -round_off
                    && model.supports()[support].axes.is_none()
                {
                    closed.extend(
                        model
                            .node_at(model.supports()[support].node)
                            .dof(direction)
                            .map(|dof| (dof, load.rest)),
                    );
                }
            }
        }
        let (mut loads, mut on_beds) = (trial.loads.resultant(model), [0.0; 6]);
        if let Some(geometric) = geometric {
            let mut forces = vec![0.0; u.len()];
            geometric.add_forces(&u, &mut forces);
            add_scaled(&mut loads, 1.0, &sum_about_origin(model, &forces));
            if !geometric.on_beds.is_empty() {
                forces.fill(0.0);
                geometric.on_beds.iter().for_each(|beds| beds.add_forces(&u, &mut forces));
                on_beds = sum_about_origin(model, &forces);
                add_scaled(&mut loads, 1.0, &on_beds);
            }
        }
        let reactions = trial.loads.reactions(structure, &u, &unbalanced, &of_parts);
        // What is left of a closed contact's stretch is round-off.
        closed.into_iter().for_each(|(dof, rest)| u[dof] = rest);
        let mut ground = trial.loads.ground_reaction(structure, &u);
        add_scaled(&mut ground, -1.0, &on_beds);
        let state = SolvedState {
            round_off: RoundOff {
                force: force_round_off(reference, accuracy),
                length: 100.0 * LEAST_ROUND_OFF * scales.motion,
            },
            ground,
            work: dot(&trial.loads.applied, &u),
            displacements: u,
            parts: states,
            axial_forces,
            arm_forces,
            reactions,
            loads,
        };
        Ok((state, accuracy))
    }

    /// Refuses a state in which the axial forces push on a direction that nothing stiffens.
    pub fn check_held_directions(
        &self,
        trial: &Trial<'_>,
        geometric: &GeometricStiffness,
    ) -> Result<(), Error> {
        let (held, u) = (self.reduction.held(), self.displacements(trial));
        if held.is_empty() {
            return Ok(());
        }
        let mut forces = vec![0.0; u.len()];
        geometric.add_forces(&u, &mut forces);
        let (forces, least) =
            (self.reduction.contract(&forces), NONE_ON_HELD * self.scales(trial, &u).force);
        let mut x = vec![0.0; held.end];
        for at in held {
            let lever = self.structure().lever(at);
            x[at] =
                if forces[at].abs() > least * lever { forces[at] / (lever * lever) } else { 0.0 };
        }
        if x.iter().all(|amount| *amount == 0.0) {
            return Ok(());
        }
        let motion = FreeMotion::new(self.model, &self.reduction.expand(&x));
        let when = format!("in {}, the axial forces push where nothing stiffens", trial.subject);
        Err(motion.refusal_when(self.model, &when, "add a brace or a support there"))
    }

    fn acting_without(&self, lists: &[&[OneWayPart]]) -> Vec<bool> {
        let is_listed = |id: OneWayPart| lists.iter().any(|list| list.binary_search(&id).is_ok());
        self.parts.iter().map(|part| !part.id().is_some_and(is_listed)).collect()
    }

    /// Whether the structure is stable under a geometric stiffness, without the parts that are `left_out`.
    pub fn is_stable(
        &mut self,
        geometric: &GeometricStiffness,
        left_out: &[OneWayPart],
    ) -> Result<bool, Error> {
        if self.springs_back(geometric)? {
            return Ok(true);
        }
        self.factorise(&self.acting_without(&[left_out]), Some(geometric))
    }

    /// Whether the factor H of an earlier, definite tangent shows that K + G is definite too. It does if
    /// a random motion dies away under v ← v − H⁻¹·(K + G)·v, for one that K + G did not resist would grow.
    fn springs_back(&mut self, geometric: &GeometricStiffness) -> Result<bool, Error> {
        /// If a step leaves more than this fraction, a new factor is quicker.
        const SLOW: f64 = 0.02;
        if !(self.parts.is_empty() && self.tangent.has_geometry && self.tangent.acting.is_some()) {
            return Ok(false);
        }
        let mut motion = random_motion(self.structure());
        let start = self.largest_motion(&motion);
        let mut size = start;
        while size > SPRUNG_BACK * start {
            let mut forces = vec![0.0; motion.len()];
            self.deformations.subtract_forces(&motion, Stiffness::Elastic, &mut forces);
            add_product(&geometric.matrices, -1.0, &motion, &mut forces);
            let step = self.solve(&self.structure().on_free_coordinates(&forces))?;
            add_scaled(&mut motion, 1.0, &self.reduction.expand(&step));
            let before = std::mem::replace(&mut size, self.largest_motion(&motion));
            if size > SLOW * before || size.is_nan() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A part that only just touches resists one way alone. If the state is unstable without such parts,
    /// it is nudged each way along its fall, to see whether any of them catches it.
    pub fn falls_from_touching_parts(
        &mut self,
        trial: &mut Trial<'_>,
        geometric: &GeometricStiffness,
        states: &PartStates,
    ) -> Result<bool, Error> {
        /// As a fraction of the displacements.
        const NUDGE: f64 = 1e-3;
        /// Only whether there is an equilibrium matters.
        const TOLERANCE: f64 = 1e-6;
        let acting = self.acting_without(&[&states.open, &states.touching]);
        if states.touching.is_empty() || self.factorise(&acting, Some(geometric))? {
            return Ok(false);
        }
        self.factorise(&acting, None)?;
        let Some(fall) = self.way_to_fall(Some(geometric), &acting)? else { return Ok(false) };
        let (distance, error) = (NUDGE * self.scales_of(trial).motion, trial.error);
        for sign in [1.0, -1.0] {
            let before = trial.checkpoint();
            add_scaled(&mut trial.x, sign * distance, &fall);
            self.tangent.acting = None;
            let found = self.find_equilibrium(trial, Some(geometric), TOLERANCE)?;
            trial.restore(before);
            trial.error = error;
            if found == Found::NoStableState {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Notes that the geometric stiffness is no longer the one in the factor.
    pub fn change_geometry(&mut self) {
        if self.tangent.age == Age::WithoutGeometry {
            self.tangent.acting = None;
        }
        self.tangent.age = Age::Stale;
    }

    /// Finds a motion that the parts which carry nothing leave free in first order, and notes in `states`
    /// the open ones that it moves. A random motion is let go against the restraint alone, as in
    /// [`Probe`](crate::system::mechanism::Probe).
    pub fn free_motion(&mut self, states: &mut PartStates) -> Result<Option<FreeMotion>, Error> {
        if states.open.is_empty() {
            return Ok(None);
        }
        let acting = self.acting_without(&[&states.open, &states.touching]);
        if self.tangent.acting.as_ref() != Some(&acting) || self.tangent.has_geometry {
            self.factorise(&acting, None)?;
        }
        let mut motion = random_motion(self.structure());
        for _ in 0..MOST_RELEASE_STEPS {
            let Some(restraint) = &self.tangent.restraint else { break };
            let x =
                self.solve(&self.structure().on_free_coordinates(&restraint.forces(&motion)))?;
            motion = self.reduction.expand(&x);
            let size = self.largest_motion(&motion);
            if size < SPRUNG_BACK {
                break;
            }
            let moves = |part: &super::Part<'_>, fraction: f64| {
                (part.stretch(&motion) * part.lever).abs() > fraction * size
            };
            let stretches_a_part = self
                .parts
                .iter()
                .zip(&acting)
                .any(|(part, acts)| *acts && moves(part, STRAIN_FREE));
            if !stretches_a_part && self.deformations.strain(&motion) <= STRAIN_FREE {
                let moved = self.parts.iter().filter(|part| moves(part, 100.0 * STRAIN_FREE));
                states.loose =
                    moved.filter_map(super::Part::id).filter(|id| states.is_open(*id)).collect();
                return Ok((!states.loose.is_empty()).then(|| FreeMotion::new(self.model, &motion)));
            }
        }
        Ok(None)
    }

    /// The warning that some `states` leave a `motion` free under a `trial`'s loads, and what comes of it.
    pub fn warning_of(
        &self,
        trial: &Trial<'_>,
        states: &PartStates,
        motion: &FreeMotion,
        outcome: &str,
    ) -> Diagnostic {
        let message = format!(
            "in {}, with {}, {}, which no load drives; {outcome}",
            trial.subject,
            names_of(self.model, &states.loose, true),
            motion.in_words(self.model)
        );
        Diagnostic::new("free-play", message)
            .with_hint("a small sideways load, or some pretension, decides the state")
    }

    /// The verdict on the worst `accuracy` of all the states.
    pub fn verdict(&mut self, accuracy: Accuracy) -> Result<Option<Diagnostic>, Error> {
        (self.statistics.residual, self.statistics.error) = (accuracy.residual, accuracy.error());
        self.statistics.iterations = self.tangent.factorisations;
        accuracy.verdict(self.structure())
    }
}
