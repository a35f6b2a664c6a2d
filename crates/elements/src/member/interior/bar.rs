//! The mass of a pin-ended bar, which is continuous along its line and stays straight across it.

use std::borrow::Cow;

use gusset_core::interior::{Deflection, Demand, Fineness, Interior, ShapeBlock};
use gusset_core::{Diagnostic, Matrix, Recovery, State};

use super::legendre::gauss_points;
use super::results::Ends;
use super::{Member, MemberInterior};
use crate::member::components::{AXIAL, Components};
use crate::member::integration::Loads;
use crate::truss::Truss;

/// The [`Interior`] of a [`Truss`] that has mass.
pub(crate) struct BarInterior<'t> {
    truss: &'t Truss,
    /// The bar as a member that only stretches. Its block, if it has one, is the first here too.
    stretching: MemberInterior<'static>,
    blocks: Vec<ShapeBlock>,
    /// The local directions at each end.
    axes: usize,
}

impl<'t> BarInterior<'t> {
    /// `bar` is the truss as a member that only stretches, and `across` its geometric stiffness N/L.
    pub fn new(
        truss: &'t Truss,
        bar: Member,
        axes: usize,
        across: Option<f64>,
        demand: &Demand<'_>,
    ) -> Result<Self, Diagnostic> {
        let fineness = match demand.fineness {
            Fineness::Divisions(_) => Fineness::Divisions(1),
            exact => exact,
        };
        let stretching = MemberInterior::new(
            Cow::Owned(bar),
            &Demand { axial: None, fineness, ..*demand },
            false,
        )?;
        let mut blocks = stretching.blocks.clone();
        blocks.iter_mut().for_each(|block| block.rows = vec![0, axes]);
        let geometric = across.map(|stiffness| {
            Matrix::from_fn(2, 2, |a, b| if a == b { stiffness } else { -stiffness })
        });
        let mass = stretching.straight_mass();
        if geometric.is_some() || mass.is_some() {
            blocks.extend((1..axes).map(|axis| ShapeBlock {
                rows: vec![axis, axes + axis],
                geometric: geometric.clone(),
                mass: mass.clone(),
                ..ShapeBlock::default()
            }));
        }
        Ok(Self { truss, stretching, blocks, axes })
    }
}

impl MemberInterior<'_> {
    /// ∫m·φ·φ dx, with the shapes 1 − x/L and x/L.
    fn straight_mass(&self) -> Option<Matrix> {
        let (inertia, member) = (self.span.mass()?, &*self.span.member);
        let mut matrix = Matrix::zeros(2, 2);
        let mut add = |x: f64, mass: f64| {
            let shapes = [1.0 - x / member.line.length, x / member.line.length];
            for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                matrix[(a, b)] += mass * (shapes[a] * shapes[b]);
            }
        };
        for point in self.span.breaks.windows(2).flat_map(|pair| gauss_points(0, pair[0], pair[1]))
        {
            add(point.x, point.weight * inertia.per_length_at(member, point.x));
        }
        inertia.points.iter().for_each(|point| add(point.at, point.mass));
        Some(matrix)
    }
}

impl Interior for BarInterior<'_> {
    fn blocks(&self) -> &[ShapeBlock] {
        &self.blocks
    }

    fn lumped_masses(&self) -> [f64; 2] {
        self.stretching.lumped_masses()
    }

    fn recover(&self, state: &State<'_>, deflection: &Deflection<'_>, out: &mut Recovery) {
        let along = |values: &[f64]| {
            [0, self.axes].map(|row| {
                let mut components = Components::default();
                components[AXIAL] = values[row];
                components
            })
        };
        let [added_force, _] = along(deflection.added_forces);
        let ends = Ends {
            forces: along(state.end_forces()),
            node_motions: along(state.displacements()),
            added_force,
        };
        let mut force = gusset_core::Diagram::default();
        self.stretching.integrate(&Loads::default(), &ends, deflection, |mut fields| {
            force.push(fields.end, std::mem::take(&mut fields.force[AXIAL]));
        });
        self.truss.give_results(state, force.at(force.length() / 2.0), || force, out);
    }
}
