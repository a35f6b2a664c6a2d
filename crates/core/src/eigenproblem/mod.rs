//! K·x = λ·B·x, where B is the mass or minus the geometric stiffness, and x has the members' interior
//! modes beside the free coordinates.
//!
//! A member needs more interior modes the higher λ is. A rough solution with few of them gives an upper
//! bound on the highest λ that is wanted (Rayleigh–Ritz), and the full one has enough for that bound.

pub(crate) mod pencil;

use gusset_solver::Method;
use gusset_solver::eigen::{Eigenpairs, Outcome, Request};

use crate::element::interior::Fineness;
use crate::numerics::dot;
use crate::results::modes::ModeBasis;
use crate::statics::accuracy::Accuracy;
use crate::statics::{Phases, Prepared};
use crate::system::Structure;
use crate::system::matrices::{MatrixBatch, quadratic_form};
use crate::system::mechanism::FreeMotion;
use crate::{Diagnostic, Error, MassModel, Solution};
use pencil::Pencil;

/// A motion whose deformation is below this fraction of its movement is a rigid mode.
const STRAIN_FREE: f64 = 1e-7;
/// The members' waves are resolved well beyond the eigenvalue that they were chosen for.
const RESOLVED_BEYOND: f64 = 1.5;

/// How the analyses beyond linear statics are done.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub method: Method,
    /// How many textbook elements a member is; `None` for the continuous one.
    pub divisions: Option<usize>,
    pub mass: MassModel,
}

/// One eigenproblem of a structure whose K is assembled.
pub(crate) struct Eigenproblem<'a> {
    /// It holds the reference load, if there is one.
    pub solution: &'a Solution<'a>,
    pub reference: Option<usize>,
    /// `None` for buckling.
    pub mass: Option<MassModel>,
    pub divisions: Option<usize>,
    /// What B has beside the elements: masses at nodes, or the arms of constraints.
    pub at_nodes: &'a MatrixBatch,
    /// What K has beside the elastic stiffness.
    pub preload: &'a [MatrixBatch],
    /// Whether K has motions that nothing resists.
    pub is_free: bool,
    /// An eigenvalue above this is round-off.
    pub limit: Option<f64>,
}

/// One solution, with xᵀ·B·x = 1.
pub(crate) struct Eigenvector {
    pub value: f64,
    /// Over every direction of every node.
    pub displacements: Vec<f64>,
    /// Those of the interior modes.
    pub amplitudes: Vec<f64>,
}

/// The lowest solutions.
pub(crate) struct Solved {
    pub pencil: Pencil,
    pub vectors: Vec<Eigenvector>,
    pub is_count_proved: bool,
    pub iterations: usize,
    pub accuracy: Accuracy,
}

impl Eigenproblem<'_> {
    /// The lowest `count` solutions, or as many as there are.
    pub fn solve(
        &self,
        prepared: &mut Prepared,
        count: usize,
        phases: &mut Phases,
    ) -> Result<Solved, Error> {
        let exact = |eigenvalue: f64| Fineness::Exact { eigenvalue, modes: count };
        let mut pencil =
            self.pencil(self.divisions.map_or(exact(0.0), Fineness::Divisions), phases)?;
        if self.divisions.is_some() || !pencil.can_be_refined {
            let pairs = self.eigenpairs(prepared, &pencil, Request::new(count), phases)?;
            return Ok(self.checked(prepared, pencil, &pairs));
        }
        let size = prepared.reduction.free().len();
        let mut pairs = self.rough_pairs(prepared, &mut pencil, count, phases)?;
        let mut resolved = None;
        loop {
            let highest = pairs.values.last().map_or(0.0, |value| value.max(0.0));
            if resolved
                .is_some_and(|resolved| highest <= RESOLVED_BEYOND * resolved || self.is_free)
            {
                return Ok(self.checked(prepared, pencil, &pairs));
            }
            let columns = pairs.vectors.chunks((size + pencil.interior_count()).max(1));
            let guesses: Vec<f64> = columns.flat_map(|column| &column[..size]).copied().collect();
            let mut request = Request::new(count);
            request.guesses = &guesses;
            (pencil, resolved) = (self.pencil(exact(highest), phases)?, Some(highest));
            pairs = self.eigenpairs(prepared, &pencil, request, phases)?;
        }
    }

    /// Upper bounds on the lowest `count` eigenvalues. If the nodes of `pencil` are too few to give them,
    /// each member gets shapes for more and more of its own modes.
    fn rough_pairs(
        &self,
        prepared: &mut Prepared,
        pencil: &mut Pencil,
        count: usize,
        phases: &mut Phases,
    ) -> Result<Eigenpairs, Error> {
        /// With fewer unknowns than this for each, the highest modes are far too stiff. That matters only
        /// when there are more than the next figure, since it makes every member resolve them all.
        const UNKNOWNS_PER_MODE: usize = 4;
        const FEW_MODES: usize = 8;
        let (size, mut per_member) = (prepared.reduction.free().len(), 0);
        loop {
            let is_coarse =
                count > FEW_MODES && size + pencil.interior_count() < UNKNOWNS_PER_MODE * count;
            if !is_coarse || per_member == count {
                let mut request = Request::new(count);
                request.is_rough = true;
                let pairs = self.eigenpairs(prepared, pencil, request, phases)?;
                if pairs.values.len() == count || per_member == count {
                    return Ok(pairs);
                }
            }
            per_member = (2 * per_member + 1).min(count);
            *pencil = self
                .pencil(Fineness::Exact { eigenvalue: f64::INFINITY, modes: per_member }, phases)?;
        }
    }

    fn pencil(&self, fineness: Fineness, phases: &mut Phases) -> Result<Pencil, Error> {
        let basis = ModeBasis { fineness, mass: self.mass, reference: self.reference };
        phases.run("members", || Pencil::new(basis, self.solution, self.at_nodes))
    }

    fn eigenpairs(
        &self,
        prepared: &mut Prepared,
        pencil: &Pencil,
        mut request: Request<'_>,
        phases: &mut Phases,
    ) -> Result<Eigenpairs, Error> {
        let model = self.solution.model();
        let (structure, system) = prepared.split(model);
        let (b, interior) = phases.run("assemble", || {
            (system.other_matrix(structure, &pencil.at_nodes), pencil.interior(structure.reduction))
        });
        (request.limit, request.is_singular) = (self.limit, self.is_free);
        match phases.run("modes", || system.lowest_modes(structure, &b, &interior, request))? {
            Outcome::Found(pairs) => Ok(pairs),
            Outcome::Singular(x) => {
                let motion = FreeMotion::new(model, &structure.reduction.expand(&x));
                Err(motion.refusal_when(
                    model,
                    "without moving any mass",
                    "support that motion, or give it some mass",
                ))
            }
            _ => {
                Err(Error::unfinished(Diagnostic::new("solver", "the eigen-solver gave no result")))
            }
        }
    }

    /// Takes each eigenvalue from Rayleigh's quotient, with the strain energy summed element by element.
    /// That loses nothing to rigid motion, so its difference from the solver's value measures the error.
    fn checked(&self, prepared: &Prepared, pencil: Pencil, pairs: &Eigenpairs) -> Solved {
        let Structure { deformations, reduction, .. } = prepared.structure(self.solution.model());
        let size = reduction.free().len();
        let mut accuracy = Accuracy::default();
        let of_pair = |(column, solvers): (&[f64], &f64)| {
            let (displacements, amplitudes) =
                (reduction.expand(&column[..size]), column[size..].to_vec());
            let is_rigid = self.is_free
                && pencil.interior_form(&amplitudes) <= STRAIN_FREE * STRAIN_FREE
                && deformations.strain(&displacements) <= STRAIN_FREE;
            if is_rigid {
                return Eigenvector { value: 0.0, displacements, amplitudes };
            }
            let value = deformations.quadratic_form(&displacements)
                + quadratic_form(self.preload, &displacements)
                + dot(&amplitudes, &amplitudes);
            accuracy = accuracy
                .or_worse(Accuracy { displacement: (1.0 - solvers / value).abs(), ..accuracy });
            Eigenvector { value, displacements, amplitudes }
        };
        let columns = pairs.vectors.chunks((size + pencil.interior_count()).max(1));
        let mut vectors: Vec<Eigenvector> = columns.zip(&pairs.values).map(of_pair).collect();
        vectors.sort_by(|a, b| a.value.total_cmp(&b.value));
        accuracy.residual = pairs.residual;
        Solved {
            pencil,
            vectors,
            is_count_proved: pairs.is_count_proved,
            iterations: pairs.iterations,
            accuracy,
        }
    }
}

impl Solved {
    /// Notes in `solution` how it was solved, with any warnings, or refuses it.
    pub fn report(&self, prepared: &Prepared, solution: &mut Solution<'_>) -> Result<(), Error> {
        // The solver has held the residual to its own tolerance.
        let verdict = Accuracy { residual: 0.0, ..self.accuracy }
            .verdict(prepared.structure(solution.model()))?;
        let unproved = (!self.is_count_proved).then(|| {
            Diagnostic::new(
                "count-not-proved",
                "the modes were found by iteration alone, so it is not proved that none was missed",
            )
            .with_hint("the proof needs a factorisation: --solver supernodal, and enough memory")
        });
        for warning in verdict.into_iter().chain(unproved) {
            if solution.warnings.iter().all(|earlier| earlier.code() != warning.code()) {
                solution.warnings.push(warning);
            }
        }
        let statistics = &mut solution.statistics;
        statistics.iterations = statistics.iterations.max(self.iterations);
        statistics.residual = statistics.residual.max(self.accuracy.residual);
        statistics.error = statistics.error.max(self.accuracy.error());
        Ok(())
    }
}

impl Eigenvector {
    pub fn scale(&mut self, factor: f64) {
        self.displacements.iter_mut().chain(&mut self.amplitudes).for_each(|part| *part *= factor);
    }

    /// 1 or −1: that of its first large translation or, if no node moves, of whatever does.
    pub fn sign(&self, is_rotation: &[bool], size: f64) -> f64 {
        /// Nodes that move less than this beside their rotations are still.
        const STILL: f64 = 1e-6;
        let first_large = |values: &mut dyn Iterator<Item = f64>| {
            let values: Vec<f64> = values.collect();
            let largest = crate::numerics::largest(values.iter().copied());
            // Of those that symmetry makes equal, round-off must not choose.
            values.into_iter().find(|value| value.abs() >= 0.999 * largest).unwrap_or(0.0)
        };
        let of_kind = |turns: bool| {
            self.displacements
                .iter()
                .zip(is_rotation)
                .filter(move |(_, it)| **it == turns)
                .map(|(u, _)| *u)
        };
        let (translation, rotation) =
            (first_large(&mut of_kind(false)), size * first_large(&mut of_kind(true)));
        let at_nodes =
            if translation.abs() > STILL * rotation.abs() { translation } else { rotation };
        let leading = if at_nodes == 0.0 {
            first_large(&mut self.amplitudes.iter().copied())
        } else {
            at_nodes
        };
        if leading < 0.0 { -1.0 } else { 1.0 }
    }
}
