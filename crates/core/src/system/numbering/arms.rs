//! The forces in the arms of `rigid` constraints, which their geometric stiffness needs.
//!
//! The constraints are A·u = 0, and they carry what the elements leave unbalanced at the nodes:
//! Aᵀ·λ = r. Taken over the coordinates that follow others, A is square. The Lagrange multipliers λ
//! of a follower's translations are the force on the far end of its arm.

use hashbrown::HashMap;

use super::map::{Map, Share, Sum};
use super::normal_equations::NormalEquations;
use crate::system::expansion::arm_stiffness;
use crate::system::matrices::MatrixBatch;
use crate::vector::{self, Vec3};
use crate::{Constraint, Direction, Error, Model, Reduction, Tie};

/// An equation of a constraint that made a coordinate follow others.
pub(super) struct Tied {
    /// The constraint's position in the model.
    pub constraint: usize,
    pub follower: usize,
    pub direction: Direction,
    /// In the coordinates from before any constraint.
    pub equation: Sum,
    pub pivot: u32,
}

/// A rigid bar from the leader of a constraint to one of its followers.
struct Arm {
    constraint: usize,
    leader: usize,
    follower: usize,
    /// From the leader to the follower.
    span: Vec3,
}

pub(crate) struct RigidArms {
    /// For each equation that ties a translation through an arm, its position among the forces.
    components: Vec<Option<usize>>,
    arm_count: usize,
    /// The coordinates from before any constraint, and those among them that follow.
    unconstrained: Map,
    pivots: Vec<u32>,
    equations: NormalEquations,
}

fn arms(model: &Model) -> impl Iterator<Item = Arm> {
    let rigid = model
        .constraints()
        .iter()
        .enumerate()
        .filter(|(_, constraint)| constraint.tie == Tie::Rigid);
    let all = rigid.flat_map(move |(constraint, Constraint { nodes, .. })| {
        nodes[1..].iter().map(move |&follower| {
            let span = vector::sub(model.positions[follower], model.positions[nodes[0]]);
            Arm { constraint, leader: nodes[0], follower, span }
        })
    });
    all.filter(|arm| vector::norm(arm.span) > crate::model::SAME_POINT * model.size)
}

/// The geometric stiffness of a model's arms under these `forces`. One below `negligible` is none.
pub(crate) fn stiffness_of_arms(model: &Model, forces: &[f64], negligible: f64) -> MatrixBatch {
    let mut batch = MatrixBatch::default();
    for (arm, force) in arms(model).zip(forces.chunks_exact(3)) {
        let (leader, force_times_arm) =
            (model.node_at(arm.leader), crate::numerics::dot(force, &arm.span));
        if force_times_arm.abs() > negligible * vector::norm(arm.span) {
            let dofs: Vec<u32> = leader.dofs().map(|dof| dof as u32).collect();
            let directions = || leader.directions().iter();
            let row = |a| directions().map(move |b| arm_stiffness(arm.span, force_times_arm, a, b));
            batch.push(&dofs, directions().flat_map(row));
        }
    }
    batch
}

/// The first `rigid` constraint for which forces across its arms would add more than `least` to the
/// moment per radian about some axis. A true rigid body has Σ (F·a)·I − F·aᵀ, so each arm lacks −F⊥·aᵀ.
pub(crate) fn with_bent_arms(model: &Model, forces: &[f64], least: f64) -> Option<usize> {
    let mut lacking = vec![[0.0; 3]; model.constraints().len()];
    for (arm, force) in arms(model).zip(forces.chunks_exact(3)) {
        let along = crate::numerics::dot(force, &arm.span) / vector::dot(arm.span, arm.span);
        let leader = model.node_at(arm.leader);
        let fixed = leader.support().map(|support| support.fixed).unwrap_or_default();
        let turns = |axis: &usize| (leader.directions() - fixed).contains(Direction::about(*axis));
        for axis in (0..3).filter(turns) {
            lacking[arm.constraint][axis] -=
                (force[axis] - along * arm.span[axis]) * arm.span[axis];
        }
    }
    lacking.iter().position(|about| crate::numerics::largest(*about) > least)
}

impl RigidArms {
    /// `None` if the model has none.
    pub fn new(model: &Model, reduction: &Reduction) -> Result<Option<Self>, Error> {
        let positions: HashMap<(usize, usize), usize> =
            arms(model).enumerate().map(|(at, arm)| ((arm.constraint, arm.follower), at)).collect();
        if positions.is_empty() {
            return Ok(None);
        }
        let component = |tied: &Tied| {
            let arm = positions
                .get(&(tied.constraint, tied.follower))
                .filter(|_| !tied.direction.is_rotation())?;
            Some(3 * arm + tied.direction.axis())
        };
        let components = reduction.tied.iter().map(component).collect();
        let mut pivots: Vec<u32> = reduction.tied.iter().map(|tied| tied.pivot).collect();
        pivots.sort_unstable();
        let among_pivots = |share: &Share| {
            Some(Share {
                coordinate: pivots.binary_search(&share.coordinate).ok()? as u32,
                ..*share
            })
        };
        let rows = reduction
            .tied
            .iter()
            .map(|tied| tied.equation.iter().filter_map(among_pivots).collect());
        let node_of = |pivot: &u32| model.first_dof.partition_point(|first| first <= pivot) - 1;
        let points = pivots.iter().map(|pivot| model.positions[node_of(pivot)]).collect();
        let mut equations = NormalEquations::new(rows.collect(), points)?;
        // The weights do not change λ. They make the equations for rotations compare with the others.
        equations.weigh(
            reduction.tied.iter().map(|tied| model.lever(tied.direction).powi(2)).collect(),
        )?;
        Ok(Some(Self {
            components,
            arm_count: positions.len(),
            unconstrained: Map::of_support_axes(model),
            pivots,
            equations,
        }))
    }

    /// The force on the far end of each arm, one global component after another.
    /// `unbalanced` is over every direction of every node, after any inextensible members' forces.
    pub fn forces(&self, unbalanced: &[f64]) -> Result<Vec<f64>, Error> {
        let on_coordinates = self.unconstrained.transposed_times(unbalanced, unbalanced.len());
        let on_pivots: Vec<f64> =
            self.pivots.iter().map(|pivot| on_coordinates[*pivot as usize]).collect();
        let multipliers = self.equations.balance(&on_pivots)?;
        let mut forces = vec![0.0; 3 * self.arm_count];
        for (component, multiplier) in self.components.iter().zip(multipliers) {
            if let Some(component) = component {
                forces[*component] = multiplier;
            }
        }
        Ok(forces)
    }
}
