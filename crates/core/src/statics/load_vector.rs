//! The load vector and the settlements of one case, and the reactions that they cause.

use std::ops::Range;

use gusset_solver::memory;
use rayon::prelude::*;

use crate::diagnostic::wording::{listing, shorten};
use crate::element::block::Matrices;
use crate::numerics::{add_scaled, dot, largest};
use crate::system::Structure;
use crate::system::deformation::Stiffness;
use crate::system::mechanism::FreeMotion;
use crate::system::numbering::Imposed;
use crate::{
    Action, Diagnostic, Direction, ElementLoad, ElementRef, Error, Model, Node, Reduction, Support,
    vector,
};

/// A load on a held direction below this fraction of the loads at its node is round-off.
const ROUND_OFF_ALONG_AXIS: f64 = 1e-9;
/// The same for an oblique direction, which is only as true as the coordinates that were typed.
const ROUND_OFF_IF_OBLIQUE: f64 = 1e-6;

pub(crate) struct LoadVector {
    /// f = P − ΣTᵀq₀, over every direction of every node.
    pub applied: Vec<f64>,
    /// The value of each coordinate: settlements, and zero elsewhere. Empty if nothing settles.
    settlements: Vec<f64>,
    spring_feet: Vec<SpringFoot>,
    /// The free elongation of each inextensible member.
    elongations: Vec<f64>,
    /// u₀: the motion that those and the settlements force on the nodes that follow inextensible
    /// members, over every direction of every node. Empty if there is none.
    pub imposed: Vec<f64>,
    /// The resultant of the loads that grounded elements pass straight to the ground, and that are
    /// therefore no part of `applied`.
    to_ground: [f64; 6],
    /// The largest force applied, with moments over the model's size. Heat and misfit apply none.
    pub largest_force: f64,
    /// Of each node. Empty if no direction is held, as only then is it needed.
    gross_loads: Vec<GrossLoad>,
}

/// The settlement of the foot of a support's springs.
struct SpringFoot {
    /// The support's position in the model.
    support: usize,
    /// In the support's axes.
    motion: [f64; 6],
}

/// The reaction in a one-way direction of a support.
pub(crate) struct ReactionOfPart {
    pub support: usize,
    pub direction: Direction,
    pub force: f64,
}

/// The sum of the sizes of the loads at a node, before any of them cancel.
#[derive(Clone, Copy, Default)]
struct GrossLoad {
    force: f64,
    moment: f64,
}

/// Buffers, lent to one element after another.
#[derive(Default)]
struct Buffers {
    /// That of the case at hand.
    factor: f64,
    matrices: Matrices,
    local: Vec<f64>,
    global: Vec<f64>,
}

impl LoadVector {
    /// One for each of some load sets, which are the cases and then the parts of pattern loads.
    pub fn of_cases(structure: Structure<'_>, cases: Range<usize>) -> Result<Vec<Self>, Error> {
        let of_case = |case| Self::new(structure.model, structure.reduction, case);
        if structure.reduction.inextensible.is_some() {
            // The cases share those members' solver, which must not wait for one of them.
            return cases.map(of_case).collect();
        }
        // Collected in order first, so that the fault reported does not depend on the threads.
        cases.into_par_iter().map(of_case).collect::<Vec<_>>().into_iter().collect()
    }

    pub fn new(model: &Model, reduction: &Reduction, set: usize) -> Result<Self, Error> {
        let subject = match model.loading.part_of_set(set) {
            Some(part) => format!("one part of the pattern of load {}", part.entry + 1),
            None => format!("case {}", shorten(model.case_name(set))),
        };
        Self::combined(model, reduction, &subject, &[(set, 1.0)])
    }

    /// That of some factored cases. `subject` names them in a refusal.
    pub fn combined(
        model: &Model,
        reduction: &Reduction,
        subject: &str,
        factors: &[(usize, f64)],
    ) -> Result<Self, Error> {
        let tracked_nodes = if reduction.held().is_empty() { 0 } else { model.nodes().len() };
        let mut vector = Self {
            applied: memory::zeroed(model.dof_count()),
            settlements: Vec::new(),
            spring_feet: Vec::new(),
            elongations: vec![0.0; reduction.inextensible.as_ref().map_or(0, |all| all.count())],
            imposed: Vec::new(),
            to_ground: [0.0; 6],
            largest_force: 0.0,
            gross_loads: vec![GrossLoad::default(); tracked_nodes],
        };
        let mut buffers = Buffers::default();
        for &(case, factor) in factors {
            buffers.factor = factor;
            for load in model.loading.loads_of_set(case).iter().map(|load| *load as usize) {
                let added = vector.add(model, reduction, &model.loads()[load].action, &mut buffers);
                added.map_err(|fault| fault.at(model.loading.entries[load]).at("loads"))?;
            }
        }
        vector.check_constraints(reduction, subject)?;
        vector.impose_lengths(model, reduction, subject)?;
        match vector.driven_motion(model, reduction) {
            Some(motion) => Err(motion.loaded_refusal(model, subject)),
            None => Ok(vector),
        }
    }

    fn add(
        &mut self,
        model: &Model,
        reduction: &Reduction,
        action: &Action,
        buffers: &mut Buffers,
    ) -> Result<(), Diagnostic> {
        let factored = |values: &[f64; 6]| values.map(|value| buffers.factor * value);
        match action {
            Action::Force(nodes, force) => {
                let force = factored(force);
                self.note_force(model, force);
                nodes.iter().for_each(|node| self.add_at(model.node_at(*node), force, 0.0));
            }
            Action::Settlement(nodes, motion) => {
                nodes.iter().for_each(|node| {
                    self.settle(model.node_at(*node), reduction, factored(motion))
                });
            }
            Action::OnElements(elements, load) => {
                for element in elements.iter().map(|element| model.element_at(*element)) {
                    self.add_on_element(model, reduction, element, load, buffers)?;
                }
            }
            Action::OnMass(load) => {
                for element in model.elements().filter(|element| element.has_density()) {
                    self.add_on_element(model, reduction, element, load, buffers)?;
                }
            }
        }
        Ok(())
    }

    fn note_force(&mut self, model: &Model, load: [f64; 6]) {
        let (force, moment) = vector::split(load);
        self.largest_force =
            self.largest_force.max(largest(force)).max(largest(moment) / model.size);
    }

    /// `lever` is the length over which round-off in the force can show as a moment.
    fn add_at(&mut self, node: Node<'_>, load: [f64; 6], lever: f64) {
        node.scatter(load, &mut self.applied);
        if let Some(gross) = self.gross_loads.get_mut(node.index()) {
            let (force, moment) = vector::split(load);
            gross.force += largest(force);
            gross.moment += largest(moment) + largest(force) * lever;
        }
    }

    fn add_on_element(
        &mut self,
        model: &Model,
        reduction: &Reduction,
        element: ElementRef<'_>,
        load: &ElementLoad,
        buffers: &mut Buffers,
    ) -> Result<(), Diagnostic> {
        for segment in element.segments() {
            let Some(share) = segment.share_of(load) else { continue };
            self.add_on_segment(model, segment, &share, buffers)?;
            if let Some(at) = reduction.inextensible.as_ref().and_then(|all| all.position(segment))
            {
                self.elongations[at] += buffers.factor * segment.inner().free_elongation(&share);
            }
        }
        Ok(())
    }

    /// Adds the equivalent nodal loads, −Tᵀq₀.
    fn add_on_segment(
        &mut self,
        model: &Model,
        element: ElementRef<'_>,
        load: &ElementLoad,
        Buffers { factor, matrices, local, global }: &mut Buffers,
    ) -> Result<(), Diagnostic> {
        element.fixed_end_forces_into(load, local)?;
        matrices.fill_transformation(element.inner(), element.kind());
        global.clear();
        global.resize(matrices.t.columns(), 0.0);
        matrices.t.add_transposed_product(local, global);
        let lever = if self.gross_loads.is_empty() { None } else { element.body().length() };
        let is_grounded = element.is_grounded();
        if is_grounded {
            add_scaled(&mut self.to_ground, *factor, &element.resultant(load)?);
        }
        let mut fixed_end_forces = global.iter();
        for (at, node) in element.nodes().enumerate() {
            let mut equivalent = [0.0; 6];
            for (direction, force) in element.directions(at).iter().zip(&mut fixed_end_forces) {
                equivalent[direction.index()] = -*factor * force;
            }
            self.add_at(node, equivalent, lever.unwrap_or(0.0));
            if !load.is_strain() {
                self.note_force(model, equivalent);
            }
            if is_grounded {
                add_scaled(
                    &mut self.to_ground,
                    -1.0,
                    &vector::about_origin(node.position(), equivalent),
                );
            }
        }
        Ok(())
    }

    fn settle(&mut self, node: Node<'_>, reduction: &Reduction, motion: [f64; 6]) {
        let (Some(position), Some(support)) = (node.support_index(), node.support()) else {
            return;
        };
        self.settlements.resize(reduction.held().end, 0.0);
        for direction in support.fixed.iter() {
            if let Some(at) = reduction.restrained_at(node.index(), direction) {
                self.settlements[at] += motion[direction.index()];
            }
        }
        if !support.sprung().is_empty() {
            self.spring_feet.push(SpringFoot { support: position, motion });
        }
    }

    fn check_constraints(&self, reduction: &Reduction, subject: &str) -> Result<(), Diagnostic> {
        if self.settlements.is_empty() {
            return Ok(());
        }
        let Some(at) = reduction.contradicted(&self.settlements) else { return Ok(()) };
        let message =
            format!("constraint {}: it ties supports that settle differently in {subject}", at + 1);
        let hint = "make the settlements agree with the constraint, or free one of the supports";
        Err(Diagnostic::new("contradiction", message).with_hint(hint).at(at).at("constraints"))
    }

    /// Finds u₀. Where there is none, the axial forces grow with EA and have no limit.
    fn impose_lengths(
        &mut self,
        model: &Model,
        reduction: &Reduction,
        subject: &str,
    ) -> Result<(), Error> {
        let Some(members) = &reduction.inextensible else { return Ok(()) };
        if self.settlements.is_empty() && self.elongations.iter().all(|e| *e == 0.0) {
            return Ok(());
        }
        match members.imposed_motion(&self.elongations, &reduction.expand(&self.settlements))? {
            Imposed::Motion(u) => self.imposed = u,
            Imposed::Impossible(unmet) => {
                let id = |member: usize| model.element_at(members.element(member)).id();
                let mut ids: Vec<&str> = unmet.into_iter().map(id).collect();
                ids.dedup();
                let message = format!(
                    "in {subject}, heat, misfit or settlement would have to stretch or shorten inextensible {}, which takes an infinite force",
                    listing("element", &ids)
                );
                let hint = "that force depends on the real area: give `A` or `EA`, and inextensible = false";
                let fault = Diagnostic::new("contradiction", message).with_hint(hint);
                return Err(fault.at(ids[0]).at("elements").into());
            }
        }
        Ok(())
    }

    /// The motion that the loads drive, if any of them acts in a direction that nothing stiffens.
    fn driven_motion(&self, model: &Model, reduction: &Reduction) -> Option<FreeMotion> {
        let held = reduction.held();
        if held.is_empty() {
            return None;
        }
        let (net, mut gross) = (reduction.contract(&self.applied), vec![0.0; held.end]);
        for (node, loads) in model.nodes().zip(&self.gross_loads) {
            for (dof, direction) in node.dofs().zip(node.directions().iter()) {
                let size = if direction.is_rotation() { loads.moment } else { loads.force };
                for share in reduction.row(dof) {
                    gross[share.index()] += share.factor.abs() * size;
                }
            }
        }
        let mut x = vec![0.0; held.end];
        for at in held {
            let coordinate = reduction.coordinate(at);
            let round_off =
                if coordinate.axis.is_some() { ROUND_OFF_IF_OBLIQUE } else { ROUND_OFF_ALONG_AXIS };
            if net[at].abs() > round_off * gross[at] {
                x[at] = net[at] / gross[at] / model.lever(coordinate.direction);
            }
        }
        let is_driven = x.iter().any(|amount| *amount != 0.0);
        is_driven.then(|| FreeMotion::new(model, &reduction.expand(&x)))
    }

    /// The values of all coordinates, given those of the free ones.
    pub fn with_settlements(&self, free: &[f64]) -> Vec<f64> {
        [free, self.settlements.get(free.len()..).unwrap_or_default()].concat()
    }

    /// u = C·x + u₀, given the values of all coordinates.
    pub fn displacements(&self, reduction: &Reduction, coordinates: &[f64]) -> Vec<f64> {
        let mut u = reduction.expand(coordinates);
        if !self.imposed.is_empty() {
            add_scaled(&mut u, 1.0, &self.imposed);
        }
        u
    }

    /// f − K·u: the force in each direction of each node that the displacements `u` leave unbalanced.
    pub fn unbalanced(&self, structure: Structure<'_>, u: Option<&[f64]>) -> Vec<f64> {
        let Structure { model, deformations, .. } = structure;
        let mut forces = self.applied.clone();
        for foot in &self.spring_feet {
            let support = &model.supports()[foot.support];
            model.node_at(support.node).scatter(support.spring_force(foot.motion), &mut forces);
        }
        if let Some(u) = u {
            deformations.subtract_forces(u, Stiffness::Elastic, &mut forces);
        }
        forces
    }

    /// The right-hand side of the free equations, f₁ − K₁₂·d_r, where d_r holds the settlements.
    pub fn right_hand_side(&self, structure: Structure<'_>) -> Vec<f64> {
        let reduction = structure.reduction;
        let is_moved = !self.settlements.is_empty() || !self.imposed.is_empty();
        let settled = is_moved.then(|| self.displacements(reduction, &self.settlements));
        structure.on_free_coordinates(&self.unbalanced(structure, settled.as_deref()))
    }

    /// The reaction at each support, in global axes: what balances a fixed direction, and
    /// k·(u_foot − u) in a sprung one. Those `of_parts` are already known.
    pub fn reactions(
        &self,
        structure: Structure<'_>,
        u: &[f64],
        unbalanced: &[f64],
        of_parts: &[ReactionOfPart],
    ) -> Vec<[f64; 6]> {
        let Structure { model, reduction, .. } = structure;
        let of_support = |support: &Support| {
            let mut local = [0.0; 6];
            let motion = model.node_at(support.node).gather(u);
            for direction in support.sprung().iter() {
                let stretch = dot(&support.along(direction), &motion);
                local[direction.index()] = -support.springs[direction.index()] * stretch;
            }
            for direction in support.fixed.iter() {
                let coordinate = reduction.restrained_at(support.node, direction);
                local[direction.index()] = coordinate.map_or(0.0, |at| -unbalanced[at]);
            }
            local
        };
        let mut reactions: Vec<[f64; 6]> = model.supports().iter().map(of_support).collect();
        for foot in &self.spring_feet {
            let springs = model.supports()[foot.support].springs;
            (0..6).for_each(|at| reactions[foot.support][at] += springs[at] * foot.motion[at]);
        }
        for part in of_parts {
            reactions[part.support][part.direction.index()] = part.force;
        }
        model
            .supports()
            .iter()
            .zip(reactions)
            .map(|(support, local)| support.to_global(local))
            .collect()
    }

    /// The resultant of what the ground exerts on grounded elements, with moments about the origin:
    /// their resistance to the displacements `u`, and to the loads that pass straight through them.
    pub fn ground_reaction(&self, structure: Structure<'_>, u: &[f64]) -> [f64; 6] {
        let Structure { model, deformations, .. } = structure;
        if deformations.grounded.is_empty() {
            return [0.0; 6];
        }
        let mut resistance = memory::zeroed(u.len());
        for (segment, modes) in model.segments().zip(deformations.elements()) {
            if segment.is_grounded() {
                modes.subtract_forces(u, Stiffness::Elastic, &mut resistance);
            }
        }
        let mut sum = sum_about_origin(model, &resistance);
        add_scaled(&mut sum, -1.0, &self.to_ground);
        sum
    }

    /// The resultant of the loads, with moments about the origin.
    pub fn resultant(&self, model: &Model) -> [f64; 6] {
        let mut sum = sum_about_origin(model, &self.applied);
        add_scaled(&mut sum, 1.0, &self.to_ground);
        sum
    }
}

/// The resultant of `forces` over every direction of every node.
pub(crate) fn sum_about_origin(model: &Model, forces: &[f64]) -> [f64; 6] {
    let mut sum = [0.0; 6];
    for node in model.nodes() {
        add_scaled(&mut sum, 1.0, &vector::about_origin(node.position(), node.gather(forces)));
    }
    sum
}
