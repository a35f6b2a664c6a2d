//! The load vector and the prescribed displacements of one case.

use super::deformation::{Deformations, Weighting};
use super::mechanism;
use crate::diagnostic::shorten;
use crate::matrix::largest;
use crate::model::handles::Matrices;
use crate::{Action, Body, Diagnostic, ElementLoad, ElementRef, Error, Model, Reduction, vector};

/// A load on a held direction below this fraction of the loads at its node is round-off: the first
/// along a global axis, the second along an oblique one, which is only as true as the coordinates.
const ROUND_OFF: [f64; 2] = [1e-9, 1e-6];

pub(crate) struct Forcing {
    /// P − ΣTᵀq₀, over every direction of every node.
    pub applied: Vec<f64>,
    /// The value of each coordinate: settlements, and zero elsewhere. Empty if nothing settles.
    pub prescribed: Vec<f64>,
    /// Movements of the feet of support springs: the node, and `ux` to `rz` in the support's axes.
    pub feet: Vec<(usize, [f64; 6])>,
    /// The largest force applied, with moments over the model's size. Heat and misfit apply none.
    pub largest_force: f64,
    /// For each node, the sum of the sizes of its forces and of its moments, where that is needed.
    sizes: Vec<[f64; 2]>,
}

#[derive(Default)]
struct Scratch {
    matrices: Matrices,
    q0: Vec<f64>,
    global: Vec<f64>,
}

impl Forcing {
    pub fn new(model: &Model, reduction: &Reduction, case: usize) -> Result<Self, Error> {
        let mut forcing = Self {
            applied: gusset_solver::memory::zeroed(model.dof_count()),
            prescribed: Vec::new(),
            feet: Vec::new(),
            largest_force: 0.0,
            sizes: vec![
                [0.0; 2];
                if reduction.held().is_empty() { 0 } else { model.nodes().len() }
            ],
        };
        let mut scratch = Scratch::default();
        for &load in &model.loading.by_case[case] {
            let place =
                |fault: Diagnostic| fault.at(model.loading.entries[load as usize]).at("loads");
            match &model.loads()[load as usize].action {
                Action::Force(nodes, force) => {
                    nodes.iter().for_each(|node| forcing.add(model, *node, *force, 0.0, true))
                }
                Action::Settlement(nodes, motion) => {
                    nodes.iter().for_each(|node| forcing.settle(model, reduction, *node, *motion))
                }
                Action::OnElements(elements, load) => {
                    let mut elements = elements.iter().map(|element| model.element_at(*element));
                    elements
                        .try_for_each(|element| {
                            forcing.add_element(model, element, load, &mut scratch)
                        })
                        .map_err(place)?;
                }
                Action::OnMass(load) => {
                    let mut elements = model.elements().filter(|element| element.has_density());
                    elements
                        .try_for_each(|element| {
                            forcing.add_element(model, element, load, &mut scratch)
                        })
                        .map_err(place)?;
                }
            }
        }
        let name = model.case_name(case);
        forcing.check_constraints(reduction, name)?;
        forcing.check_held(model, reduction, name)?;
        Ok(forcing)
    }

    /// `arm` is the length over which round-off in a force can show as a moment.
    fn add(&mut self, model: &Model, node: usize, load: [f64; 6], arm: f64, is_force: bool) {
        model.node_at(node).scatter(load, &mut self.applied);
        let (force, moment) =
            (largest(load[..3].iter().copied()), largest(load[3..].iter().copied()));
        if is_force {
            self.largest_force = self.largest_force.max(force).max(moment / model.size);
        }
        if let Some(sizes) = self.sizes.get_mut(node) {
            *sizes = [sizes[0] + force, sizes[1] + moment + force * arm];
        }
    }

    fn add_element(
        &mut self,
        model: &Model,
        element: ElementRef<'_>,
        load: &ElementLoad,
        scratch: &mut Scratch,
    ) -> Result<(), Diagnostic> {
        let Scratch { matrices, q0, global } = scratch;
        element.fixed_end_forces_into(load, q0)?;
        matrices.fill_transformation(element.inner(), element.kind());
        global.clear();
        global.resize(matrices.t.columns(), 0.0);
        matrices.t.add_transposed_product(q0, global);
        let arm = match (!self.sizes.is_empty()).then(|| element.body()) {
            Some(Body::Line(line)) => line.length,
            _ => 0.0,
        };
        let mut forces = global.iter();
        for (at, node) in element.nodes().enumerate() {
            let mut six = [0.0; 6];
            element
                .directions(at)
                .iter()
                .zip(&mut forces)
                .for_each(|(direction, force)| six[direction.index()] = -force);
            self.add(model, node.index(), six, arm, !load.is_strain());
        }
        Ok(())
    }

    fn settle(&mut self, model: &Model, reduction: &Reduction, node: usize, motion: [f64; 6]) {
        let Some(support) = model.node_at(node).support() else { return };
        self.prescribed.resize(reduction.held().end, 0.0);
        for direction in support.fixed.iter() {
            if let Some(at) = reduction.restrained_at(node, direction) {
                self.prescribed[at] += motion[direction.index()];
            }
        }
        if !support.sprung().is_empty() {
            self.feet.push((node, motion));
        }
    }

    fn check_constraints(&self, reduction: &Reduction, case: &str) -> Result<(), Diagnostic> {
        let contradicted =
            (!self.prescribed.is_empty()).then(|| reduction.contradicted(&self.prescribed));
        let Some(at) = contradicted.flatten() else { return Ok(()) };
        let message = format!(
            "constraint {}: it ties supports that settle differently in case {}",
            at + 1,
            shorten(case)
        );
        let hint = "make the settlements agree with the constraint, or free one of the supports";
        Err(Diagnostic::new("contradiction", message).with_hint(hint).at(at).at("constraints"))
    }

    /// A load in a direction that nothing stiffens makes that direction a mechanism.
    fn check_held(&self, model: &Model, reduction: &Reduction, case: &str) -> Result<(), Error> {
        let held = reduction.held();
        if held.is_empty() {
            return Ok(());
        }
        let (loads, mut sizes) = (reduction.contract(&self.applied), vec![0.0; held.end]);
        for node in model.nodes() {
            for (dof, direction) in node.dofs().zip(node.directions().iter()) {
                let size = self.sizes[node.index()][usize::from(direction.is_rotation())];
                reduction
                    .row(dof)
                    .iter()
                    .for_each(|&(at, factor)| sizes[at as usize] += factor.abs() * size);
            }
        }
        let mut x = vec![0.0; held.end];
        let loaded = held.filter(|at| {
            loads[*at].abs()
                > ROUND_OFF[usize::from(reduction.coordinate(*at).axis.is_some())] * sizes[*at]
        });
        loaded.for_each(|at| {
            x[at] = loads[at]
                / sizes[at]
                / if reduction.coordinate(at).direction.is_rotation() { model.size } else { 1.0 }
        });
        match x.iter().any(|amount| *amount != 0.0) {
            true => Err(mechanism::loaded_refusal(model, &reduction.expand(&x), case)),
            false => Ok(()),
        }
    }

    /// The values of all coordinates, given those of the free ones.
    pub fn coordinates(&self, free: &[f64]) -> Vec<f64> {
        [free, self.prescribed.get(free.len()..).unwrap_or_default()].concat()
    }

    /// The force on each coordinate that the displacements `u` leave unbalanced. On a restrained
    /// one it is minus the reaction.
    pub fn unbalanced(
        &self,
        model: &Model,
        deformations: &Deformations,
        reduction: &Reduction,
        u: Option<&[f64]>,
    ) -> Vec<f64> {
        let mut forces = self.applied.clone();
        for &(node, motion) in &self.feet {
            let node = model.node_at(node);
            node.support()
                .into_iter()
                .for_each(|support| node.scatter(support.spring_force(motion), &mut forces));
        }
        if let Some(u) = u {
            deformations.subtract_forces(u, Weighting::Elastic, &mut forces);
        }
        reduction.contract(&forces)
    }

    /// The right-hand side of the free equations.
    pub fn right_hand_side(
        &self,
        model: &Model,
        deformations: &Deformations,
        reduction: &Reduction,
    ) -> Vec<f64> {
        let settled = (!self.prescribed.is_empty()).then(|| reduction.expand(&self.prescribed));
        let mut b = self.unbalanced(model, deformations, reduction, settled.as_deref());
        b.truncate(reduction.free().len());
        b
    }

    /// The reaction at each support, in global axes.
    pub fn reactions(
        &self,
        model: &Model,
        reduction: &Reduction,
        u: &[f64],
        unbalanced: &[f64],
    ) -> Vec<[f64; 6]> {
        let of_support = |support: &crate::Support| {
            let mut local = [0.0; 6];
            let motion = model.node_at(support.node).gather(u);
            for direction in support.sprung().iter() {
                local[direction.index()] = -support.springs[direction.index()]
                    * crate::matrix::dot(&support.along(direction), &motion);
            }
            for direction in support.fixed.iter() {
                local[direction.index()] = reduction
                    .restrained_at(support.node, direction)
                    .map_or(0.0, |at| -unbalanced[at]);
            }
            support.to_global(local)
        };
        let mut reactions: Vec<[f64; 6]> = model.supports().iter().map(of_support).collect();
        for &(node, motion) in &self.feet {
            if let Some(at) = model.node_at(node).support_index() {
                crate::matrix::add_scaled(
                    &mut reactions[at],
                    1.0,
                    &model.supports()[at].spring_force(motion),
                );
            }
        }
        reactions
    }

    /// The resultant of the applied loads, with moments about the origin.
    pub fn resultant(&self, model: &Model) -> [f64; 6] {
        let mut sum = [0.0; 6];
        for node in model.nodes() {
            crate::matrix::add_scaled(
                &mut sum,
                1.0,
                &vector::about_origin(node.position(), node.gather(&self.applied)),
            );
        }
        sum
    }
}
