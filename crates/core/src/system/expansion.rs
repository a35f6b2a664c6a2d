//! One element's geometric stiffness and mass, whether or not its kind has interior shapes.

use smallvec::SmallVec;

use crate::diagnostic::code;
use crate::element::interior::{AxialDemand, Demand, Interior, MassDemand, ShapeBlock};
use crate::vector::{self, Vec3};
use crate::{Body, Diagnostic, Direction, ElementMatrix, ElementRef, Matrix, State, keys};

/// An element's motion expanded in shapes, with its matrices over them.
pub(crate) struct Expansion<'m> {
    pub interior: Option<Box<dyn Interior + 'm>>,
    /// The matrices of a kind that has no interior shapes, over all the rows of its k.
    whole: Option<ShapeBlock>,
    /// The parts that are over its global directions.
    pub global_geometric: Option<Matrix>,
    pub global_mass: Option<Matrix>,
    /// The mass that it lumps in each of its global directions. Empty unless it is lumped.
    pub lumped: SmallVec<[f64; 12]>,
}

impl<'m> Expansion<'m> {
    /// `t` is the segment's transformation.
    pub fn new(
        segment: ElementRef<'m>,
        t: &Matrix,
        demand: &Demand<'_>,
    ) -> Result<Self, Diagnostic> {
        let mut expansion = Self {
            interior: None,
            whole: None,
            global_geometric: None,
            global_mass: None,
            lumped: SmallVec::new(),
        };
        let filled = match segment.inner().interior(demand) {
            Some(interior) => interior.map(|interior| expansion.take_interior(segment, interior)),
            None => expansion.ask_for_matrices(segment, t, demand),
        };
        filled.map_err(|fault| fault.in_entry("elements", "element", segment.id()))?;
        Ok(expansion)
    }

    pub fn blocks(&self) -> &[ShapeBlock] {
        self.interior.as_ref().map_or(self.whole.as_slice(), |interior| interior.blocks())
    }

    fn take_interior(&mut self, segment: ElementRef<'_>, interior: Box<dyn Interior + 'm>) {
        let masses = interior.lumped_masses();
        if masses != [0.0; 2] {
            for (node, mass) in masses.into_iter().enumerate() {
                let directions = segment.directions(node).iter();
                self.lumped.extend(directions.map(|d| if d.is_rotation() { 0.0 } else { mass }));
            }
        }
        self.interior = Some(interior);
    }

    fn ask_for_matrices(
        &mut self,
        segment: ElementRef<'_>,
        t: &Matrix,
        demand: &Demand<'_>,
    ) -> Result<(), Diagnostic> {
        let mut block = ShapeBlock::default();
        if let Some(axial) = demand.axial {
            let geometric = geometric_stiffness(segment, t, axial)?;
            (block.geometric, self.global_geometric) = (Some(geometric.local), geometric.global);
        }
        if let Some(demand) = demand.mass
            && let Some(mass) = mass(segment, t, demand)?
        {
            if demand.is_lumped {
                self.lumped = row_sums(segment, &mass.in_global_axes(t));
            } else {
                (block.mass, self.global_mass) = (Some(mass.local), mass.global);
            }
        }
        if block.geometric.is_some() || block.mass.is_some() {
            self.whole = Some(ShapeBlock { rows: (0..t.rows()).collect(), ..block });
        }
        Ok(())
    }

    /// What the axial force and the inertia add to the local end forces: the rows for the ends of
    /// (g − ω²·m)·[u; z] + p.
    pub fn added_forces(
        &self,
        displacements: &[f64],
        amplitudes: &[Vec<f64>],
        omega_squared: f64,
    ) -> Vec<f64> {
        let mut forces = vec![0.0; displacements.len()];
        for (block, interior) in self.blocks().iter().zip(amplitudes) {
            let motion = [&at_ends(block, displacements)[..], interior].concat();
            let times_motion = |matrix: &Option<Matrix>, row: usize| {
                matrix.as_ref().map_or(0.0, |matrix| crate::numerics::dot(matrix.row(row), &motion))
            };
            for (at, row) in block.rows.iter().enumerate() {
                forces[*row] += times_motion(&block.geometric, at)
                    - omega_squared * times_motion(&block.mass, at)
                    + block.load.get(at).unwrap_or(&0.0);
            }
        }
        forces
    }
}

/// A block's end displacements, from among the element's.
pub(crate) fn at_ends(block: &ShapeBlock, displacements: &[f64]) -> SmallVec<[f64; 12]> {
    block.rows.iter().map(|row| displacements[*row]).collect()
}

fn geometric_stiffness(
    segment: ElementRef<'_>,
    t: &Matrix,
    axial: AxialDemand<'_>,
) -> Result<ElementMatrix, Diagnostic> {
    let without_round_off = |force: &f64| if force.abs() > axial.negligible { *force } else { 0.0 };
    let end_forces: SmallVec<[f64; 12]> =
        axial.state.end_forces.iter().map(without_round_off).collect();
    let mut geometric = ElementMatrix::zeros(t);
    segment
        .inner()
        .geometric_stiffness(&State { end_forces: &end_forces, ..*axial.state }, &mut geometric)?;
    checked(geometric, "geometric stiffness")
}

fn mass(
    segment: ElementRef<'_>,
    t: &Matrix,
    demand: MassDemand<'_>,
) -> Result<Option<ElementMatrix>, Diagnostic> {
    if !demand.carried.is_empty() {
        let message = format!(
            "`mass_from` counts a load on it as mass, but the kind `{}` carries no mass but its own",
            segment.kind().name
        );
        return Err(
            Diagnostic::new("unsupported-load", message).with_hint("put that load at nodes")
        );
    }
    let mut mass = ElementMatrix::zeros(t);
    let is_given = |key: &str| segment.properties().optional(key).is_some_and(|value| value > 0.0);
    match segment.inner().mass(&mut mass) {
        Ok(()) => Ok(Some(checked(mass, "mass")?).filter(|mass| !mass.is_zero())),
        Err(fault)
            if fault.code() == code::LACKING
                && !is_given("density")
                && !is_given(keys::ADDED_MASS.name) =>
        {
            Ok(None)
        }
        Err(fault) => Err(fault),
    }
}

fn checked(matrix: ElementMatrix, name: &str) -> Result<ElementMatrix, Diagnostic> {
    if matrix.is_finite_and_symmetric() {
        return Ok(matrix);
    }
    Err(Diagnostic::new("faulty-kind", format!("its {name} is not finite and symmetric")))
}

/// The force in each translation when the whole element has a unit acceleration that way.
fn row_sums(segment: ElementRef<'_>, mass: &Matrix) -> SmallVec<[f64; 12]> {
    let directions: SmallVec<[Direction; 12]> =
        segment.dofs().map(|(_, direction)| direction).collect();
    let sum = |(row, own): (usize, &Direction)| {
        let alike = mass.row(row).iter().zip(&directions).filter(|(_, other)| *other == own);
        if own.is_rotation() { 0.0 } else { alike.map(|(entry, _)| entry).sum() }
    };
    directions.iter().enumerate().map(sum).collect()
}

/// The geometric stiffness of a rigid `arm` a about two global axes. With the force F at its far end,
/// turning it by θ stores the energy (F·a)·|θ × a|² / (2·|a|²).
pub(crate) fn arm_stiffness(arm: Vec3, force_times_arm: f64, a: Direction, b: Direction) -> f64 {
    if !(a.is_rotation() && b.is_rotation()) {
        return 0.0;
    }
    force_times_arm * (f64::from(a == b) - arm[a.axis()] * arm[b.axis()] / vector::dot(arm, arm))
}

/// Adds the geometric stiffness of a member's offsets, under its local end `forces`.
pub(crate) fn add_offsets(
    segment: ElementRef<'_>,
    forces: &[f64],
    negligible: f64,
    matrix: &mut ElementMatrix,
) {
    let Body::Line(line) = segment.body() else { return };
    let (mut forces, mut first_column) = (forces.iter(), 0);
    for (end, arm) in line.arms.into_iter().enumerate().take(segment.nodes().len()) {
        let mut on_member = [0.0; 6];
        for (direction, force) in segment.local_directions(end).iter().zip(&mut forces) {
            on_member[direction.index()] = *force;
        }
        let (on_member, _) = vector::split(on_member);
        let force_times_arm = -vector::dot(line.axes.to_global(on_member), arm);
        let directions = segment.directions(end);
        if force_times_arm.abs() > negligible * vector::norm(arm) {
            for (row, a) in (first_column..).zip(directions.iter()) {
                for (column, b) in (first_column..).zip(directions.iter()) {
                    matrix.global_mut()[(row, column)] += arm_stiffness(arm, force_times_arm, a, b);
                }
            }
        }
        first_column += directions.len();
    }
}
