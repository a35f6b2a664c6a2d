//! The shapes of one action of a member.
//!
//! The unknowns z are strains: Legendre polynomials of curvature, shear, stretch or twist in each cell,
//! and the stretch of each end spring. They are scaled so that the strain energy is z·z/2, which no
//! contrast among the cells or the springs can spoil. Integrated from end i, they must meet the nodes:
//!
//! ```text
//! A·z = Hᵀ·u        a row for each basic force that is not released
//! ```
//!
//! An end displacement's shape is the solution of least energy. The interior shapes are an orthonormal
//! basis of the solutions for u = 0. Householder's reflections give both.

use gusset_core::interior::{Cholesky, Fineness};
use gusset_core::{Diagram, Matrix, Polynomial};
use smallvec::SmallVec;

use super::cells::Cell;
use super::legendre::{self, gauss_points};
use crate::member::Member;
use crate::member::components::{self, Components};
use crate::member::flexibility::{Action, BasicSystem};

/// The columns of [`Shapes::amounts`] for the motion of the member's own end i, and then for the strains.
const START_MOTION: usize = 0;
const START_DEFLECTION: usize = 1;
const FIRST_STRAIN: usize = 2;

/// The motion of a section in one action.
#[derive(Clone, Copy, Default)]
pub(super) struct Motion {
    /// Its stretch, twist or rotation: the integral of the direct strain.
    pub direct: f64,
    /// Its deflection and the slope of that, in bending.
    pub deflection: f64,
    pub slope: f64,
}

/// One strain of unit energy within one cell, in the distance from its start.
struct Strain {
    cell: Cell,
    /// Its curvature, stretch or twist per length.
    direct: Polynomial,
    shear: Polynomial,
    /// ∫direct dx.
    motion: Polynomial,
    /// motion + shear, and the integral of that.
    slope: Polynomial,
    deflection: Polynomial,
    /// At the end of the cell.
    last_motion: f64,
    last_deflection: f64,
}

impl Strain {
    fn new(cell: Cell, direct: Polynomial, shear: Polynomial) -> Self {
        let motion = direct.integral(0.0);
        let slope = motion.clone() + &shear;
        let deflection = slope.integral(0.0);
        let [last_motion, last_deflection] =
            [&motion, &deflection].map(|it| it.at(cell.end - cell.start));
        Self { cell, direct, shear, motion, slope, deflection, last_motion, last_deflection }
    }

    /// Beyond its cell, it moves the member as a rigid body.
    #[inline]
    fn beyond(&self, x: f64) -> Motion {
        let deflection = self.last_deflection + self.last_motion * (x - self.cell.end);
        Motion { direct: self.last_motion, deflection, slope: self.last_motion }
    }

    /// One part of its motion at `x`.
    #[inline]
    fn at(&self, x: f64, part: Part) -> f64 {
        if x < self.cell.start {
            return 0.0;
        }
        if x >= self.cell.end {
            return part.of(self.beyond(x));
        }
        let polynomial = match part {
            Part::Direct => &self.motion,
            Part::Deflection => &self.deflection,
            Part::Slope => &self.slope,
        };
        polynomial.at(x - self.cell.start)
    }
}

/// One of the fields of [`Motion`].
#[derive(Clone, Copy)]
pub(super) enum Part {
    Direct,
    Deflection,
    Slope,
}

impl Part {
    #[inline]
    fn of(self, motion: Motion) -> f64 {
        match self {
            Self::Direct => motion.direct,
            Self::Deflection => motion.deflection,
            Self::Slope => motion.slope,
        }
    }
}

/// The direct motion and the deflection along a member.
#[derive(Default)]
pub(super) struct Curves {
    pub direct: Diagram,
    pub deflection: Diagram,
}

pub(super) struct Shapes {
    pub action: Action,
    pub cells: Vec<Cell>,
    strains: Vec<Strain>,
    /// The rows of k that have a shape, in the order of those shapes.
    pub rows: Vec<usize>,
    /// A row for each shape: how much it has of each motion of end i, and of each strain.
    amounts: Matrix,
    /// On a bed, what [`ShapeBlock::held_back`](gusset_core::interior::ShapeBlock::held_back) says.
    pub held_back: Option<Matrix>,
}

/// What one unknown does at the ends, while the member's end i is still.
#[derive(Clone, Copy, Default)]
struct AtEnds {
    /// The motion of end j.
    bent: Components,
    /// The stretch of each end's springs.
    stretches: [Components; 2],
}

impl Shapes {
    pub fn new(
        member: &Member,
        system: &BasicSystem,
        cells: Vec<Cell>,
        fineness: Fineness,
    ) -> Self {
        let (action, length) = (system.action, member.line.length);
        let is_textbook = matches!(fineness, Fineness::Divisions(_));
        let mut strains = Vec::new();
        if member.compliance(action, member.profile.first()) > 0.0 {
            cells
                .iter()
                .for_each(|cell| add_strains(member, action, *cell, is_textbook, &mut strains));
        }
        let of_strain = |strain: &Strain| AtEnds {
            bent: in_components(action, strain.beyond(length)),
            ..AtEnds::default()
        };
        let mut unknowns: Vec<AtEnds> = strains.iter().map(of_strain).collect();
        for joint in system.joints().filter(|joint| joint.spring_flexibility > 0.0) {
            let mut spring = AtEnds::default();
            spring.stretches[joint.end][joint.component] = joint.spring_flexibility.sqrt();
            unknowns.push(spring);
        }
        let conditions = system.conditions().map(|basic| {
            let gap = |unknown: &AtEnds| {
                let [at_i, mut at_j] = unknown.stretches;
                (0..6).for_each(|component| at_j[component] += unknown.bent[component]);
                system.basic_deformation(basic, &[at_i, at_j])
            };
            unknowns.iter().map(gap).collect()
        });
        let solutions = Solutions::new(conditions.collect(), unknowns.len());

        let rows = end_displacements(member, system);
        let mut amounts =
            Matrix::zeros(rows.len() + solutions.free.len(), FIRST_STRAIN + strains.len());
        let mut set_shape = |shape: usize, z: &[f64], node_motions: &[Components; 2]| {
            let (mut sum, mut start) = (AtEnds::default(), Components::default());
            for (unknown, amount) in unknowns.iter().zip(z).filter(|(_, amount)| **amount != 0.0) {
                for joint in system.joints() {
                    let (end, component) = (joint.end, joint.component);
                    sum.stretches[end][component] += amount * unknown.stretches[end][component];
                    sum.bent[component] +=
                        if end == 1 { amount * unknown.bent[component] } else { 0.0 };
                }
            }
            system.motion_of_end_i(node_motions, &sum.stretches, &sum.bent, length, &mut start);
            let row = amounts.row_mut(shape);
            row[START_MOTION] = start[action.direct_component()];
            row[START_DEFLECTION] =
                action.plane().map_or(0.0, |plane| start[components::shear(plane)]);
            row[FIRST_STRAIN..].copy_from_slice(&z[..strains.len()]);
        };
        for (shape, row) in rows.iter().enumerate() {
            let mut displacements = [0.0; 12];
            displacements[*row] = 1.0;
            let node_motions = member.at_ends(&displacements);
            let gaps =
                system.conditions().map(|basic| system.basic_deformation(basic, &node_motions));
            set_shape(shape, &solutions.of_least_energy(gaps), &node_motions);
        }
        for (shape, &free) in (rows.len()..).zip(&solutions.free) {
            set_shape(shape, solutions.basis.row(free), &Default::default());
        }
        Self { action, cells, strains, rows, amounts, held_back: None }
    }

    /// The shapes that are orthogonal again once a bed's `energy` b is counted. With n for the ends,
    /// i for the interior, I + bᵢᵢ = L·Lᵀ and W = L⁻¹·bᵢₙ, they are
    ///
    /// ```text
    /// φᵢ ← L⁻¹·φᵢ          φₙ ← φₙ − Wᵀ·φᵢ
    /// ```
    ///
    /// `None` if round-off in b swamps I.
    pub fn on_bed(self, energy: &Matrix) -> Option<Self> {
        let (ends, count) = (self.rows.len(), self.interior_count());
        let factor = Cholesky::new(count, |a, b| f64::from(a == b) + energy[(ends + a, ends + b)])?;
        let mut held_back = Matrix::from_fn(ends, count, |end, shape| energy[(end, ends + shape)]);
        (0..ends).for_each(|end| factor.forward(held_back.row_mut(end)));
        let mut by_unknown = self.amounts.transposed();
        for unknown in 0..by_unknown.rows() {
            let (of_ends, of_interior) = by_unknown.row_mut(unknown).split_at_mut(ends);
            factor.forward(of_interior);
            for (end, amount) in of_ends.iter_mut().enumerate() {
                *amount -= dot(held_back.row(end), of_interior);
            }
        }
        Some(Self { amounts: by_unknown.transposed(), held_back: Some(held_back), ..self })
    }

    /// Drops the interior shapes, for a member that cannot deform in this way.
    pub fn without_interior(self) -> Self {
        let amounts =
            Matrix::from_fn(self.rows.len(), self.amounts.columns(), |a, b| self.amounts[(a, b)]);
        Self { amounts, ..self }
    }

    pub fn interior_count(&self) -> usize {
        self.amounts.rows() - self.rows.len()
    }

    /// One part of the motion, with a row for each shape and a column for each place.
    pub fn values(&self, part: Part, places: &[f64]) -> Matrix {
        let value = |unknown: usize, place: usize| match unknown {
            START_MOTION => part.of(Motion { direct: 1.0, deflection: places[place], slope: 1.0 }),
            START_DEFLECTION => part.of(Motion { deflection: 1.0, ..Motion::default() }),
            _ => self.strains[unknown - FIRST_STRAIN].at(places[place], part),
        };
        self.amounts.times(&Matrix::from_fn(self.amounts.columns(), places.len(), value))
    }

    /// The sum of the interior shapes with these `amplitudes`.
    pub fn interior_curves(&self, amplitudes: &[f64]) -> Curves {
        let mut amounts = vec![0.0; self.amounts.columns()];
        let with_ends_held = [&vec![0.0; self.rows.len()][..], amplitudes].concat();
        self.amounts.add_transposed_product(&with_ends_held, &mut amounts);
        let (mut direct, mut deflection) = (amounts[START_MOTION], amounts[START_DEFLECTION]);
        let mut strains = self.strains.iter().zip(&amounts[FIRST_STRAIN..]).peekable();
        let mut curves = Curves::default();
        for cell in &self.cells {
            let (mut motion, mut bend) =
                (Polynomial::new(&[direct]), Polynomial::new(&[deflection, direct]));
            while let Some((strain, amount)) =
                strains.next_if(|(strain, _)| strain.cell.start == cell.start)
            {
                motion = motion + &(&strain.motion * *amount);
                bend = bend + &(&strain.deflection * *amount);
            }
            (direct, deflection) =
                (motion.at(cell.end - cell.start), bend.at(cell.end - cell.start));
            curves.direct.push(cell.end, motion);
            curves.deflection.push(cell.end, bend);
        }
        curves
    }

    /// The slope of the textbook elements that have a given deflection and rotation at their ends.
    pub fn slope_of_interpolation(&self, deflection: &Diagram, rotation: &Diagram) -> Diagram {
        let mut slope = Diagram::default();
        for pair in self.strains.chunks_exact(2) {
            let (a, b, Cell { start, end, .. }) = (&pair[0], &pair[1], pair[0].cell);
            let turn = rotation.at(end) - rotation.at(start);
            let bend =
                deflection.at(end) - deflection.at(start) - rotation.at(start) * (end - start);
            // Cramer's rule
            let determinant = a.last_motion * b.last_deflection - b.last_motion * a.last_deflection;
            let of_a = (turn * b.last_deflection - b.last_motion * bend) / determinant;
            let of_b = (a.last_motion * bend - turn * a.last_deflection) / determinant;
            slope.push(
                end,
                Polynomial::new(&[rotation.at(start)]) + &(&a.slope * of_a) + &(&b.slope * of_b),
            );
        }
        slope
    }
}

/// The rows of k that move one action. A principal plane is moved by those of both local ones.
fn end_displacements(member: &Member, system: &BasicSystem) -> Vec<usize> {
    let actions: SmallVec<[Action; 2]> = match system.action {
        Action::Bending(_) if member.turn.is_some() => [0, 1].map(Action::Bending).into(),
        action => smallvec::smallvec![action],
    };
    let mut rows = Vec::new();
    for action in actions {
        let components =
            action.plane().map(components::shear).into_iter().chain([action.direct_component()]);
        for end in 0..2 {
            rows.extend(
                components
                    .clone()
                    .map(|component| member.row_of(end, components::direction(component))),
            );
        }
    }
    rows
}

fn in_components(action: Action, motion: Motion) -> Components {
    let mut all = Components::default();
    all[action.direct_component()] = motion.direct;
    if let Some(plane) = action.plane() {
        all[components::shear(plane)] = motion.deflection;
    }
    all
}

/// Adds the strains of one cell, each of unit energy and none doing work on another.
fn add_strains(
    member: &Member,
    action: Action,
    cell: Cell,
    is_textbook: bool,
    strains: &mut Vec<Strain>,
) {
    let length = cell.end - cell.start;
    let compliances = |x: f64| {
        let in_shear = |section: &_| {
            action.plane().map_or(0.0, |plane| member.elasticity.shear(section, plane))
        };
        (
            member.property_at(x, |section| member.compliance(action, section)),
            member.property_at(x, in_shear),
        )
    };
    let (direct_compliance, shear_compliance) = compliances(cell.start + length / 2.0);
    let terms = || (0..=cell.degree).map(|degree| (degree, legendre::polynomial(degree, length)));
    // Each candidate has its direct and shear strains, and its energy if the member is uniform.
    let mut candidates: SmallVec<[(Polynomial, Polynomial, f64); 4]> = SmallVec::new();
    for (degree, term) in terms() {
        let mut energy = length / (2 * degree + 1) as f64 / direct_compliance;
        let mut shear = Polynomial::default();
        if is_textbook && shear_compliance > 0.0 && degree == 1 {
            // The shear force is dM/dx, which makes the element exact under end forces.
            shear = &term.derivative() * (-shear_compliance / direct_compliance);
            energy += length * shear.at(0.0).powi(2) / shear_compliance;
        }
        candidates.push((term, shear, energy));
    }
    if !is_textbook && shear_compliance > 0.0 {
        let energy = |degree: usize| length / (2 * degree + 1) as f64 / shear_compliance;
        candidates
            .extend(terms().map(|(degree, term)| (Polynomial::default(), term, energy(degree))));
    }
    if member.profile.is_uniform() {
        let scaled = |(direct, shear, energy): (Polynomial, Polynomial, f64)| {
            let scale = energy.sqrt().recip();
            Strain::new(cell, &direct * scale, &shear * scale)
        };
        return strains.extend(candidates.into_iter().map(scaled));
    }
    // Gram–Schmidt, in the product ∫(EI·κ₁·κ₂ + G·As·γ₁·γ₂) dx.
    let points: Vec<_> = gauss_points(legendre::HIGHEST_DEGREE, 0.0, length)
        .map(|point| (point, compliances(cell.start + point.x)))
        .collect();
    let product = |first: [&Polynomial; 2], second: [&Polynomial; 2]| -> f64 {
        let at_point = |(point, (direct, shear)): &(legendre::GaussPoint, (f64, f64))| {
            let in_shear = if *shear > 0.0 {
                first[1].at(point.x) * second[1].at(point.x) / shear
            } else {
                0.0
            };
            point.weight * (first[0].at(point.x) * second[0].at(point.x) / direct + in_shear)
        };
        points.iter().map(at_point).sum()
    };
    let first = strains.len();
    for (mut direct, mut shear, _) in candidates {
        for earlier in &strains[first..] {
            let overlap = product([&direct, &shear], [&earlier.direct, &earlier.shear]);
            (direct, shear) =
                (direct - &(&earlier.direct * overlap), shear - &(&earlier.shear * overlap));
        }
        let scale = product([&direct, &shear], [&direct, &shear]).sqrt().recip();
        strains.push(Strain::new(cell, &direct * scale, &shear * scale));
    }
}

/// The solutions of A·z = e, from the factorisation Aᵀ = Q·R.
struct Solutions {
    /// The rows of A.
    conditions: SmallVec<[Vec<f64>; 2]>,
    /// Qᵀ.
    basis: Matrix,
    /// Its row for each condition, and the others, which meet them all.
    pivots: SmallVec<[usize; 2]>,
    free: Vec<usize>,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Solutions {
    fn new(conditions: SmallVec<[Vec<f64>; 2]>, size: usize) -> Self {
        let mut basis = Matrix::zeros(size, size);
        basis.set_identity();
        let (mut pivots, mut free) = (SmallVec::new(), Vec::from_iter(0..size));
        for condition in &conditions {
            // The reflection in w turns the largest of the free rows into the condition's direction.
            let mut w: Vec<f64> = free.iter().map(|row| dot(basis.row(*row), condition)).collect();
            let Some(largest) = (0..w.len()).max_by(|a, b| w[*a].abs().total_cmp(&w[*b].abs()))
            else {
                break;
            };
            w[largest] += dot(&w, &w).sqrt().copysign(w[largest]);
            let (scale, mut normal) = (2.0 / dot(&w, &w), vec![0.0; size]);
            let involved = || free.iter().zip(&w).filter(|(_, part)| **part != 0.0);
            for (row, part) in involved() {
                normal
                    .iter_mut()
                    .zip(basis.row(*row))
                    .for_each(|(sum, entry)| *sum += part * entry);
            }
            for (row, part) in involved() {
                let entries = basis.row_mut(*row).iter_mut().zip(&normal);
                entries.for_each(|(entry, normal)| *entry -= scale * part * normal);
            }
            pivots.push(free.remove(largest));
        }
        Self { conditions, basis, pivots, free }
    }

    /// z = Q·R⁻ᵀ·e, a condition at a time.
    fn of_least_energy(&self, gaps: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut z = vec![0.0; self.basis.columns()];
        for ((condition, pivot), gap) in self.conditions.iter().zip(&self.pivots).zip(gaps) {
            let direction = self.basis.row(*pivot);
            let amount = (gap - dot(condition, &z)) / dot(condition, direction);
            z.iter_mut().zip(direction).for_each(|(z, direction)| *z += amount * direction);
        }
        z
    }
}
