//! The effective stiffness of a lattice: εᵀ·C·ε is twice the least energy of a cell, over its volume.
//!
//! The work is done twice. With every mode equally stiff, it shows which strains deform no strut,
//! however slender the struts are. With the true stiffnesses, it gives C over the other strains.

use super::cell::UnitCell;
use super::checks;
use super::elasticity::{Elasticity, Principal};
use super::network::Network;
use super::relaxation::{KINK, Relaxation, Relaxed};
use super::tensor::{self, Tensor};
use crate::numerics::eigen;
use crate::system::deformation::Stiffness;
use crate::{Diagnostic, Error};

/// Below this fraction of the unrelaxed work, the round-off of stiff modes would show in a soft strain's.
const LEAST_RESOLVED: f64 = 1e-18;
/// A site that moves more than this many times as far as the strain moves the cell's faces is on
/// a motion that is all but a mechanism.
const LARGEST_FLUCTUATION: f64 = 1e3;

/// A lattice as an elastic material.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Homogenised {
    /// Its stiffness and engineering constants.
    pub elasticity: Elasticity,
    /// The cell's own warnings, and those of the analysis.
    pub warnings: Vec<Diagnostic>,
}

impl UnitCell<'_> {
    /// Its effective elasticity under periodic conditions. A mechanism is no error: it has no stiffness.
    pub fn homogenise(&self) -> Result<Homogenised, Error> {
        self.find_elasticity().map_err(|error| error.with_warnings(self.warnings()))
    }

    fn find_elasticity(&self) -> Result<Homogenised, Error> {
        self.model().elements().try_for_each(checks::check_elastic)?;
        let network = Network::new(self)?;
        let mut warnings = self.warnings().to_vec();
        warnings.extend(checks::resisted_rotation(self.model()));

        let components = tensor::components(self.basis.dimensions);
        let every_strain: Vec<Tensor> = components.iter().copied().map(tensor::unit).collect();
        let mut uniform = Relaxation::new(&network, Stiffness::Uniform)?;
        let states = under_each(&mut uniform, &every_strain)?;
        warnings.extend(self.near_mechanism(&network, &states));
        let strain_free = KINK * KINK * network.unrelaxed_work(Stiffness::Uniform);
        let (free, resisted): (Vec<Principal>, Vec<Principal>) =
            principal(&network, Stiffness::Uniform, &every_strain, &states)
                .into_iter()
                .partition(|it| it.stiffness <= strain_free);
        drop(uniform);

        // In the first round, a soft strain's energy is the small difference of large ones. The second
        // applies that strain by itself, and so gives its energy in full.
        let mut elastic = Relaxation::new(&network, Stiffness::Elastic)?;
        let mut resisted = resisted;
        for _ in 0..2 {
            let strains: Vec<Tensor> = resisted.iter().map(|it| it.strain).collect();
            let states = under_each(&mut elastic, &strains)?;
            resisted = principal(&network, Stiffness::Elastic, &strains, &states);
        }
        let least = LEAST_RESOLVED * network.unrelaxed_work(Stiffness::Elastic);
        if !resisted.iter().all(|it| it.stiffness > least && it.stiffness.is_finite()) {
            let message = "the cell's stiffnesses are too far apart to give its softest modulus";
            let hint =
                "make the softest parts releases or pin-jointed bars, or the stiffest less stiff";
            return Err(Error::unfinished(
                Diagnostic::new("ill-conditioned", message).with_hint(hint),
            ));
        }
        resisted.iter_mut().for_each(|it| it.stiffness /= self.basis.volume);
        let mechanisms = free.into_iter().map(|it| it.strain).collect();
        let elasticity = Elasticity::new(self.basis.dimensions, resisted, mechanisms);
        Ok(Homogenised { elasticity, warnings })
    }

    fn near_mechanism(&self, network: &Network, states: &[Relaxed]) -> Option<Diagnostic> {
        let motions = states.iter().flat_map(|it| it.fluctuation.iter().zip(&network.unknowns));
        let (motion, unknown) = motions
            .filter(|(_, unknown)| !unknown.direction.is_rotation())
            .max_by(|(a, _), (b, _)| a.abs().total_cmp(&b.abs()))?;
        let node = self.sites().nth(unknown.site)?;
        (motion.abs() > LARGEST_FLUCTUATION * self.basis.size()).then(|| {
            let message = "a strain moves it over a thousand times as far as the cell's faces, so the \
                           stiffness depends on the last digits of the coordinates";
            Diagnostic::new("near-mechanism", message)
                .with_hint("bars that should be in line need coordinates good to about seven digits")
                .in_entry("nodes", "node", node.id())
        })
    }
}

fn under_each(relaxation: &mut Relaxation<'_>, strains: &[Tensor]) -> Result<Vec<Relaxed>, Error> {
    strains.iter().map(|strain| relaxation.under(strain)).collect()
}

/// The eigenpairs of the matrix Σ d·eᵢ·eⱼ over some orthonormal strains, given the state under each.
fn principal(
    network: &Network,
    which: Stiffness,
    strains: &[Tensor],
    states: &[Relaxed],
) -> Vec<Principal> {
    let mut work = [[0.0; 6]; 6];
    for (i, one) in states.iter().enumerate() {
        for (j, other) in states[..=i].iter().enumerate() {
            work[i][j] = network.work(&one.deformations, &other.deformations, which);
            work[j][i] = work[i][j];
        }
    }
    // Jacobi's method leaves the unused rows where they are.
    let pairs = eigen::symmetric(work).into_iter().take(strains.len());
    pairs
        .map(|pair| Principal {
            stiffness: pair.value,
            strain: tensor::combination(&pair.vector, strains),
        })
        .collect()
}
