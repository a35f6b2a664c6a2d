//! Working for a load that is solved on its own: in second order, or with one-way parts. It is the last
//! step of the iteration, in which the axial forces and the slack parts are known.

use gusset_core::{Diagnostic, Direction, ElementRef, Response};

use super::geometric::{self, Geometric};
use super::member::{Member, label, total};
use super::system::{self, System, Vectors};
use super::{Case, Working, cannot_explain};
use crate::document::{Block, plain, prose};
use crate::loading::Loading;
use crate::scales::{Scales, largest};
use crate::words;

/// An iteration that has converged leaves less than this fraction of the largest term of its equations.
const RESIDUAL: f64 = 1e-5;

impl<'s> Member<'s> {
    /// Takes on the state that it has in a `response`.
    fn enter(&mut self, response: Response<'s>, with_geometric: bool) -> Result<(), Diagnostic> {
        self.is_slack = response.is_slack(self.element);
        if self.is_slack {
            self.tangent = gusset_core::Matrix::zeros(self.k.rows(), self.k.rows());
        }
        let is_second_order = response.solution().is_second_order();
        if with_geometric {
            let geometric = Geometric::new(self, response)?;
            if is_second_order {
                self.tangent = geometric::sum(&self.tangent, &geometric.local);
            }
            self.geometric = Some(geometric);
        }
        let loading = Loading::of(response);
        if (self.is_slack || is_second_order) && loading.on(self.element).next().is_some() {
            self.fixed_end_change = self.change_of_fixed_end_forces(response, &loading);
        }
        Ok(())
    }

    /// What is left of the engine's end forces Q after (k + k_G)·u, the first-order Q_f and any ±N. It
    /// does not depend on u.
    fn change_of_fixed_end_forces(
        &self,
        response: Response<'s>,
        loading: &Loading<'s>,
    ) -> Vec<f64> {
        let (result, scales) = (response.element(self.element), Scales::of(&[response]));
        let ends: Vec<_> = result.end_forces().collect();
        let mut elastic = self.tie_forces(response.tie_force(self.element));
        self.tangent.add_product(result.displacements(), &mut elastic);
        let fixed = system::fixed_end_forces(self, loading);
        let change = |(row, (end, direction)): (usize, (usize, Direction))| {
            let terms = [ends[end].values[direction.index()], -elastic[row], -fixed[row]];
            scales.clean(total(terms.into_iter()), direction.force_dimension())
        };
        self.local_rows().into_iter().enumerate().map(change).collect()
    }
}

impl<'s> Working<'s> {
    /// The working of one `response`, with matrices of its own.
    pub fn of_state(
        response: Response<'s>,
        only: Option<ElementRef<'s>>,
        with_system: bool,
        with_geometric: bool,
    ) -> Result<Self, Diagnostic> {
        let solution = response.solution();
        let mut members = Self::members_of(solution, only, with_system);
        members.iter_mut().try_for_each(|member| member.enter(response, with_geometric))?;
        let system = with_system.then(|| System::new(solution, &members, Some(response)));
        let working = Self::from_parts(solution, &[response], only, members, system);
        working.check_equations(response)?;
        Ok(working)
    }

    /// Refuses to show equations that the results do not satisfy, as with a kind that does more than
    /// its matrices tell.
    fn check_equations(&self, response: Response<'s>) -> Result<(), Diagnostic> {
        let Some(system) = &self.system else { return Ok(()) };
        let vectors = Vectors::new(response, &self.members, system);
        let (p_f, scales) = (vectors.p_f(), Scales::of(&[response]));
        let terms = |row: usize| {
            let is_moment = self.reduction.coordinate(row).direction.is_rotation();
            let lever = if is_moment { self.model.size() } else { 1.0 };
            let of_motions = system.tangent.row(row).iter().zip(&vectors.d).map(|(k, d)| k * d);
            of_motions.chain([p_f[row], -vectors.p[row]]).map(move |term| term / lever)
        };
        let size = largest(self.reduction.free().flat_map(terms));
        let residual = largest(self.reduction.free().map(|row| terms(row).sum()));
        if scales.clean(residual, gusset_core::Dimension::FORCE) <= RESIDUAL * size {
            return Ok(());
        }
        let subject = Loading::of(response).caption.unwrap_or_else(|| "the load".to_owned());
        let message =
            format!("under {subject}, the members' matrices do not account for the results");
        Err(cannot_explain(message).with_hint("--element ID shows the working for one member"))
    }

    /// Which one-way parts carry nothing, and in second order the members' geometric stiffness.
    pub fn state_steps(&self, case: &Case<'s>) -> Vec<Block> {
        let mut blocks = Vec::new();
        if self.is_second_order {
            blocks.push(Block::Step(case.about("3a. Geometric stiffness")));
            blocks.push(prose(
                "In second order the axial forces and the displacements depend on each other, so \
                 steps 3a to 7 are repeated until they agree. This is the last round: its axial \
                 forces are those that step 7 gives back.",
            ));
            blocks.extend(self.geometric_matrices(case));
        }
        if self.model.has_one_way_parts() {
            let number = if self.is_second_order { "3b" } else { "3a" };
            blocks.push(Block::Step(case.about(&format!("{number}. One-way parts"))));
            blocks.extend(self.one_way_parts(case));
        }
        blocks
    }

    fn one_way_parts(&self, case: &Case<'s>) -> Vec<Block> {
        let slack = self.shown().filter(|member| member.is_slack);
        let mut lines: Vec<_> =
            slack.map(|it| plain(format!("Member {} is slack.", label(it.element)))).collect();
        let mut has_lifted_restraint = false;
        for node in self.nodes() {
            let lifted = case.response.lifted(node);
            if let Some(support) = node.support().filter(|_| !lifted.is_empty()) {
                has_lifted_restraint |= !(support.fixed & lifted).is_empty();
                lines
                    .push(plain(format!("Node {} lifts off in {lifted}.", words::name(node.id()))));
            }
        }
        if lines.is_empty() {
            return vec![prose("Nothing here is slack or has lifted off, so every part acts.")];
        }
        let mut blocks = vec![
            prose("The state of least energy, which is found by trial, is this:"),
            Block::Lines(lines),
            prose(
                "A slack member, or a support spring that has lifted off, is left out of $K$, and a \
                 slack member's $k$ counts as zero in step 7. If that leaves an unloaded motion \
                 free, step 6 gives one of many solutions.",
            ),
        ];
        if has_lifted_restraint {
            blocks.push(prose(
                "A restrained direction that lifts off keeps its code number. Its entry of $d_r$ is \
                 the motion for which its reaction in step 8 is zero.",
            ));
        }
        blocks
    }
}
