//! The fluctuation that leaves a strained cell with the least energy: K·w = −Σ d·(g·ε)·bᵀ.
//!
//! K is singular. The lattice can move as a whole, and may have inner mechanisms, but no strain does
//! work on either. So M = K + S is factorised, where S ties each site to its place by a feeble spring,
//! and iteration on the true residual takes the effect of those springs out again.

use gusset_solver::{Matrix, Method, Problem, Solver};

use super::network::Network;
use super::tensor::Tensor;
use crate::numerics::{add_scaled, dot};
use crate::system::deformation::Stiffness;
use crate::{Diagnostic, Error};

/// The feeble spring, as a fraction of the softest mode at its site.
const FEEBLE: f64 = 1e-7;
/// It is at least this fraction of the site's whole stiffness, or round-off would hide it.
const LEAST_PIVOT: f64 = 1e-12;
/// Each plain step multiplies the error in a motion of stiffness λ by S/(λ + S).
const PLAIN_STEPS: usize = 3;
/// Forces that balance to this fraction are left so. Bars in line, with coordinates of seven digits,
/// have a kink of this size, and to follow it would let the line fold.
pub(super) const KINK: f64 = 1e-6;
/// Conjugate gradients stop once a step would gain less than this fraction of the energy.
const CONVERGED: f64 = 1e-16;
/// The energy that round-off alone leaves, as a fraction of that of the terms that cancel.
const ROUND_OFF: f64 = 1e-28;
/// Conjugate gradients take about a step for each motion that is softer than the feeble springs.
const MOST_STEPS: usize = 2000;

/// A cell at rest under one strain.
pub(super) struct Relaxed {
    pub fluctuation: Vec<f64>,
    /// That of each mode.
    pub deformations: Vec<f64>,
}

/// A network with M factorised.
pub(super) struct Relaxation<'n> {
    network: &'n Network,
    which: Stiffness,
    matrix: Matrix,
    solver: Box<dyn Solver>,
    /// For each unknown, the stiffness of the softest mode at its site, and of all of them.
    softest: Vec<f64>,
    total: Vec<f64>,
    unrelaxed_work: f64,
}

fn problem<'a>(network: &'a Network, matrix: &'a Matrix) -> Problem<'a> {
    Problem {
        matrix,
        blocks: &network.starts,
        points: &network.points,
        // Only multigrid needs the rigid motions.
        modes: &|_| [0.0; 6],
        right_hand_sides: 6 * PLAIN_STEPS,
        progress: &|_, _| {},
    }
}

impl<'n> Relaxation<'n> {
    pub fn new(network: &'n Network, which: Stiffness) -> Result<Self, Error> {
        let sites = network.points.len();
        let (mut softest, mut total) = (vec![f64::INFINITY; sites], vec![0.0; sites]);
        let mut matrix = network.stiffness_matrix(which)?;
        for mode in &network.modes {
            for (at, _) in &mode.row {
                let site = network.unknowns[*at].site;
                softest[site] = softest[site].min(mode.stiffness(which));
            }
        }
        let lever_squared = |at: usize| {
            let unknown = network.unknowns[at];
            if unknown.direction.is_rotation() { network.levers[unknown.site].powi(2) } else { 1.0 }
        };
        let diagonal: Vec<usize> =
            (0..matrix.rows()).map(|row| matrix.indptr().index(row)).collect();
        for (at, unknown) in network.unknowns.iter().enumerate() {
            total[unknown.site] += matrix.data()[diagonal[at]] / lever_squared(at);
        }
        // A site that nothing stiffens has no residual, so any spring will do.
        softest.iter_mut().filter(|it| it.is_infinite()).for_each(|it| *it = 1.0);
        let [softest, total] = [softest, total].map(|of_sites| {
            let unknowns = network.unknowns.iter().enumerate();
            unknowns.map(|(at, it)| of_sites[it.site] * lever_squared(at)).collect::<Vec<f64>>()
        });
        for (at, position) in diagonal.into_iter().enumerate() {
            matrix.data_mut()[position] += (FEEBLE * softest[at]).max(LEAST_PIVOT * total[at]);
        }
        let mut solver = gusset_solver::plan_direct(&problem(network, &matrix), Method::Auto)?;
        solver.factorise(&problem(network, &matrix))?;
        let unrelaxed_work = network.unrelaxed_work(which);
        Ok(Self { network, which, matrix, solver, softest, total, unrelaxed_work })
    }

    /// The state of least energy under a unit `strain`.
    pub fn under(&mut self, strain: &Tensor) -> Result<Relaxed, Error> {
        let (network, which) = (self.network, self.which);
        let mut state = self.state(strain, vec![0.0; network.unknowns.len()]);
        for _ in 0..PLAIN_STEPS {
            let step = self.solve(&network.residual(&state.deformations, which))?;
            add_scaled(&mut state.fluctuation, 1.0, &step);
            state = self.state(strain, state.fluctuation);
        }
        let residual = network.residual(&state.deformations, which);
        let unbalanced: f64 = residual.iter().zip(&self.softest).map(|(r, k)| r * r / k).sum();
        if unbalanced <= KINK * KINK * self.work(&state) {
            return Ok(state);
        }
        self.conjugate_gradients(strain, state)
    }

    /// With r the residual, z = M⁻¹·r, p = z + (z·r / z_old·r_old)·p_old, and w += (p·r / p·K·p)·p.
    fn conjugate_gradients(
        &mut self,
        strain: &Tensor,
        mut state: Relaxed,
    ) -> Result<Relaxed, Error> {
        let (network, which) = (self.network, self.which);
        let (mut direction, mut last_gain) = (vec![0.0; network.unknowns.len()], f64::INFINITY);
        for _ in 0..MOST_STEPS {
            let residual = network.residual(&state.deformations, which);
            let mut step = self.solve(&residual)?;
            let gain = dot(&step, &residual);
            let moved: f64 =
                state.fluctuation.iter().zip(&self.total).map(|(w, k)| k * w * w).sum();
            if gain <= CONVERGED * self.work(&state) + ROUND_OFF * (self.unrelaxed_work + moved) {
                return Ok(state);
            }
            add_scaled(&mut step, gain / last_gain, &direction);
            (direction, last_gain) = (step, gain);
            let deformed = network.deformations(&[0.0; 6], &direction);
            let length = dot(&direction, &residual) / network.work(&deformed, &deformed, which);
            add_scaled(&mut state.fluctuation, length, &direction);
            state = self.state(strain, state.fluctuation);
        }
        let fault = Diagnostic::new("no-convergence", "the strained cell did not come to rest");
        Err(Error::unfinished(fault.with_hint("its stiffnesses may be too far apart")))
    }

    fn state(&self, strain: &Tensor, fluctuation: Vec<f64>) -> Relaxed {
        Relaxed { deformations: self.network.deformations(strain, &fluctuation), fluctuation }
    }

    fn work(&self, state: &Relaxed) -> f64 {
        self.network.work(&state.deformations, &state.deformations, self.which)
    }

    fn solve(&mut self, forces: &[f64]) -> Result<Vec<f64>, Error> {
        let mut motion = vec![0.0; forces.len()];
        self.solver.solve(&problem(self.network, &self.matrix), forces, &mut motion)?;
        Ok(motion)
    }
}
