//! The matrices k and T of an element, or of a part of a member between joined nodes.

use gusset_core::{Body, Diagnostic, Direction, ElementRef};

use super::integration::PLANES;
use super::member::{Kind, Member};
use super::vector::{self, Six, Vector};
use crate::algebra::Formula;
use crate::exact::Exact;
use crate::no_formula;

/// One local direction at one end: a row of k.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Row {
    /// 0 for end i, 1 for end j.
    pub end: usize,
    pub direction: Direction,
}

/// The static condensation of a row b in which the member's own end, at u*, is joined to its node, at
/// u, by a spring s. A release is a spring of no stiffness.
///
/// Σₐ k_ba·u*_a + Qf_b = s·(u_b − u*_b)
struct Condensation {
    row: usize,
    /// Row b of k, as it was before.
    stiffness: Vec<Formula>,
    spring: Formula,
    /// 1/(k_bb + s).
    flexibility: Formula,
}

pub(crate) struct Segment<'e> {
    pub element: ElementRef<'e>,
    /// Where it starts and ends along its member.
    pub extent: [Formula; 2],
    pub rows: Vec<Row>,
    /// The node and global direction of each column of T.
    pub columns: Vec<(usize, Direction)>,
    /// k, with both ends joined rigidly.
    pub rigid_stiffness: Vec<Vec<Formula>>,
    /// k, with its releases and end springs. An inextensible member has no axial terms.
    pub stiffness: Vec<Vec<Formula>>,
    pub transformation: Vec<Vec<Formula>>,
    pub is_inextensible: bool,
    condensations: Vec<Condensation>,
}

impl<'e> Segment<'e> {
    pub fn new(
        exact: &Exact<'e>,
        member: &Member<'e>,
        element: ElementRef<'e>,
        positions: &[Vector],
    ) -> Result<Self, Diagnostic> {
        let nodes: Vec<usize> = element.nodes().map(|node| node.index()).collect();
        let [(from, arm_i), (to, arm_j)] = [0, 1].map(|end| end_of(member, nodes[end], positions));
        let (extent, arms) = ([from, to], [arm_i, arm_j]);
        let rows_at = |end: usize| {
            element.local_directions(end).iter().map(move |direction| Row { end, direction })
        };
        let rows: Vec<Row> = rows_at(0).chain(rows_at(1)).collect();
        let columns_at =
            |end: usize| element.directions(end).iter().map(move |direction| (end, direction));
        let columns: Vec<(usize, Direction)> = columns_at(0).chain(columns_at(1)).collect();
        let length = &extent[1] - &extent[0];
        let row_of_k = |a: &Row| rows.iter().map(|b| entry(member, &length, *a, *b)).collect();
        let row_of_t = |row: &Row| {
            let global = in_global_directions(member, row.direction, &arms[row.end]);
            let entry = |(end, direction): &(usize, Direction)| {
                &global[direction.index()] * i64::from(*end == row.end)
            };
            columns.iter().map(entry).collect()
        };
        let stiffness: Vec<Vec<Formula>> = rows.iter().map(row_of_k).collect();
        let mut segment = Self {
            element,
            extent,
            transformation: rows.iter().map(row_of_t).collect(),
            columns: columns.iter().map(|(end, direction)| (nodes[*end], *direction)).collect(),
            rows,
            rigid_stiffness: stiffness.clone(),
            stiffness,
            is_inextensible: member.is_inextensible,
            condensations: Vec::new(),
        };
        if member.kind == Kind::Bending {
            segment.condense_ends(exact)?;
        }
        Ok(segment)
    }

    pub fn length(&self) -> Formula {
        &self.extent[1] - &self.extent[0]
    }

    fn condense_ends(&mut self, exact: &Exact<'_>) -> Result<(), Diagnostic> {
        let (Body::Line(line), id) = (self.element.body(), self.element.id()) else {
            return Ok(());
        };
        for (b, Row { end, direction }) in self.rows.clone().into_iter().enumerate() {
            let springs = self.element.properties().table("end_springs").table(["i", "j"][end]);
            let spring = if line.released[end].contains(direction) {
                Some(exact.algebra.zero())
            } else if line.sprung[end].contains(direction) {
                exact.property(springs, direction.name(), id)?
            } else {
                None
            };
            let Some(spring) = spring else { continue };
            if self.is_inextensible && direction == Direction::Ux {
                let message = format!("element {id} is inextensible, but slides at an end");
                return Err(
                    no_formula(message).with_hint("give it an `EA`, as a symbol or a number")
                );
            }
            let stiffness = self.stiffness[b].clone();
            let flexibility = (&stiffness[b] + &spring).reciprocal();
            let step = Condensation { row: b, stiffness, spring, flexibility };
            // Each column of k is a set of end forces, and condenses as they do.
            self.stiffness.iter_mut().for_each(|column| step.apply(column));
            self.condensations.push(step);
        }
        Ok(())
    }

    /// The fixed-end forces, from those with both ends joined rigidly.
    pub fn condensed(&self, rigid: &[Formula]) -> Vec<Formula> {
        let mut forces = rigid.to_vec();
        self.condensations.iter().for_each(|step| step.apply(&mut forces));
        forces
    }

    /// u*, from the local displacements u of its nodes and the fixed-end forces with `rigid` ends.
    pub fn own_motion(&self, displacements: &[Formula], rigid: &[Formula]) -> Vec<Formula> {
        let (mut forces, mut loads) = (rigid.to_vec(), Vec::new());
        for step in &self.condensations {
            loads.push(forces[step.row].clone());
            step.apply(&mut forces);
        }
        let mut motion = displacements.to_vec();
        for (step, load) in self.condensations.iter().zip(loads).rev() {
            let of_node = std::mem::replace(&mut motion[step.row], load.algebra().zero());
            let force = &step.spring * of_node - vector::dot(&step.stiffness, &motion) - load;
            motion[step.row] = force * &step.flexibility;
        }
        motion
    }

    /// One end's part of a vector over its rows, with zeros in the directions that it lacks.
    pub fn at_end(&self, end: usize, local: &[Formula]) -> Six {
        let mut six = vector::zeros(local[0].algebra());
        for (row, value) in self.rows.iter().zip(local).filter(|(row, _)| row.end == end) {
            six[row.direction.index()] = value.clone();
        }
        six
    }

    /// A vector over its rows, from the values at each end.
    pub fn over_rows(&self, ends: [&Six; 2]) -> Vec<Formula> {
        self.rows.iter().map(|row| ends[row.end][row.direction.index()].clone()).collect()
    }

    /// The local end forces of a unit tension, which are also what gives its elongation.
    pub fn unit_tension(&self) -> Vec<Formula> {
        let algebra = self.extent[0].algebra();
        let force = |row: &Row| match (row.direction, row.end) {
            (Direction::Ux, 0) => algebra.integer(-1),
            (Direction::Ux, _) => algebra.integer(1),
            _ => algebra.zero(),
        };
        self.rows.iter().map(force).collect()
    }

    /// Tᵀ·Q.
    pub fn to_nodes(&self, forces: &[Formula]) -> Vec<Formula> {
        let column =
            |at: usize| self.transformation.iter().map(|row| row[at].clone()).collect::<Vec<_>>();
        (0..self.columns.len()).map(|at| vector::dot(&column(at), forces)).collect()
    }
}

impl Condensation {
    /// Q_a − k_ab·Q_b/(k_bb + s) in every row, which leaves s·Q_b/(k_bb + s) in row b.
    fn apply(&self, forces: &mut [Formula]) {
        let motion = &forces[self.row] * &self.flexibility;
        for (force, stiffness) in forces.iter_mut().zip(&self.stiffness) {
            *force = &*force - stiffness * &motion;
        }
    }
}

/// Where a node meets a member, as a distance along it, and the rigid arm from the node to there.
fn end_of(member: &Member<'_>, node: usize, positions: &[Vector]) -> (Formula, Vector) {
    let algebra = member.length.algebra();
    let ends: Vec<usize> = member.element.nodes().map(|node| node.index()).collect();
    if node == ends[0] {
        return (algebra.zero(), member.arms[0].clone());
    } else if node == ends[1] {
        return (member.length.clone(), member.arms[1].clone());
    }
    let from_start =
        vector::sub(&positions[node], &vector::add(&positions[ends[0]], &member.arms[0]));
    let x = vector::dot(&from_start, &member.axes[0]);
    let arm = vector::sub(&vector::scale(&member.axes[0], &x), &from_start);
    (x, arm)
}

/// axis · (u + θ × arm) = axis · u + (arm × axis) · θ
fn in_global_directions(member: &Member<'_>, local: Direction, arm: &Vector) -> Six {
    let axis = member.axes[local.axis()].clone();
    if local.is_rotation() {
        vector::join(vector::zeros(member.length.algebra()), axis)
    } else {
        let about = vector::cross(arm, &axis);
        vector::join(axis, about)
    }
}

/// One entry of k. In bending, with φ = 12EI/(GA_s·L²):
///
/// ```text
///                   ⎡  12   6L        −12   6L       ⎤
///  EI/(L³(1 + φ)) · ⎢  6L   (4 + φ)L² −6L   (2 − φ)L²⎥
///                   ⎢ −12  −6L         12  −6L       ⎥
///                   ⎣  6L   (2 − φ)L² −6L   (4 + φ)L²⎦
/// ```
fn entry(member: &Member<'_>, length: &Formula, a: Row, b: Row) -> Formula {
    let (flexibilities, zero) = (&member.flexibilities, length.algebra().zero());
    let same_end = if a.end == b.end { 1 } else { -1 };
    let along = |flexibility: &Formula| match flexibility.is_zero() || a.direction != b.direction {
        true => zero.clone(),
        false => (flexibility * length).reciprocal() * same_end,
    };
    if member.kind == Kind::Spring || a.direction == Direction::Ux {
        return along(&flexibilities.stretch);
    } else if a.direction == Direction::Rx {
        return along(&flexibilities.twist);
    }
    let plane = PLANES.iter().find(|plane| plane.has(a.direction) && plane.has(b.direction));
    let Some(plane) = plane.filter(|_| member.kind == Kind::Bending) else { return zero };
    let (bending, square) = (&flexibilities.bending[plane.index], length * length);
    let phi = &flexibilities.shear[plane.index] * 12 / (bending * &square);
    let unit = (bending * &square * length * (&phi + 1)).reciprocal();
    let sign_of_shear = |row: Row| if row.end == 0 { plane.sign } else { -plane.sign };
    match (a.direction.is_rotation(), b.direction.is_rotation()) {
        (false, false) => unit * 12 * same_end,
        (false, true) => unit * length * 6 * sign_of_shear(a),
        (true, false) => unit * length * 6 * sign_of_shear(b),
        (true, true) if a.end == b.end => unit * square * (phi + 4),
        (true, true) => unit * square * (-phi + 2),
    }
}
