//! One of a member's uncoupled problems, by the flexibility method.
//!
//! Its end forces are Q = H·s + Qₚ: the basic forces s (the axial force, the torque, or the two end
//! moments) and any one set Qₚ that balances the loads. Compatibility is Hᵀ·u = F·s + e₀. An end
//! spring adds to F, and a release is a row of Q that must be zero.

use gusset_core::{Diagnostic, Direction, Matrix};

use super::Member;
use super::profile::Profile;
use super::sweep::{FarEnd, Loads, SLOTS, Slots, compliance};

type Pair = [f64; 2];
type Square = [Pair; 2];

/// The slots of stretching, twisting, and bending in each plane.
const PARTS: [&[usize]; 4] = [&[0], &[3], &[1, 4], &[2, 5]];

/// One end force.
#[derive(Clone, Copy, Default)]
struct Row {
    end: usize,
    slot: usize,
    /// Its row of H.
    h: Pair,
    released: bool,
    /// The flexibility of its end spring.
    give: f64,
}

impl Row {
    fn direction(&self) -> Direction {
        SLOTS[self.slot].0
    }
}

pub(super) struct Part {
    index: usize,
    /// At end i and then at end j; for bending, the shear before the moment.
    rows: [Row; 4],
    /// The number of basic forces, and of rows at each end.
    order: usize,
    /// F, with the end springs.
    flexibility: Square,
}

fn dot(a: Pair, b: Pair) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn times(matrix: Square, vector: Pair) -> Pair {
    matrix.map(|row| dot(row, vector))
}

fn determinant(m: Square) -> f64 {
    m[0][0] * m[1][1] - m[0][1] * m[1][0]
}

fn inverse(m: Square) -> Square {
    [[m[1][1], -m[0][1]], [-m[1][0], m[0][0]]].map(|row| row.map(|entry| entry / determinant(m)))
}

impl Member {
    pub(super) fn parts(&self) -> impl Iterator<Item = Part> {
        (0..4).filter(|index| self.has(SLOTS[PARTS[*index][0]].0)).map(|index| {
            let (slots, arm) = (PARTS[index], self.line.length.recip());
            let h = match slots.len() {
                1 => [[-1.0, 0.0], [1.0, 0.0], [0.0; 2], [0.0; 2]],
                _ => [[arm, arm], [1.0, 0.0], [-arm, -arm], [0.0, 1.0]],
            };
            let mut part = Part {
                index,
                rows: Default::default(),
                order: slots.len(),
                flexibility: self.flexibility[index],
            };
            for at in 0..2 * slots.len() {
                let (end, slot) = (at / slots.len(), slots[at % slots.len()]);
                let direction = SLOTS[slot].0;
                let give = self.give[end][direction.index()];
                part.rows[at] = Row {
                    end,
                    slot,
                    h: h[at],
                    released: self.line.released[end].contains(direction),
                    give,
                };
                part.flexibility = [0, 1]
                    .map(|a| [0, 1].map(|b| part.flexibility[a][b] + give * h[at][a] * h[at][b]));
            }
            part
        })
    }

    /// F for each part, without the end springs.
    pub(super) fn flexibilities(&self) -> [Square; 4] {
        let (e, g, length) = (self.modulus, self.shear_modulus, self.line.length);
        let mut all = [Square::default(); 4];
        if let Profile::Uniform(section) = &self.profile {
            all[0][0][0] = length * compliance(e, section.area);
            all[1][0][0] = length * compliance(g, section.torsion);
            for plane in 0..self.planes() {
                let bending = length * compliance(e, section.inertia[plane]);
                let shear = compliance(g, section.shear_area[plane]) / length;
                let (near, far) = (bending / 3.0 + shear, shear - bending / 6.0);
                all[2 + plane] = [[near, far], [far, near]];
            }
            return all;
        }
        for part in self.parts() {
            for basic in 0..part.order {
                let mut force = Slots::default();
                part.rows()[..part.order].iter().for_each(|row| force[row.slot] = row.h[basic]);
                let far = self.sweep(&Loads::default(), force, Slots::default(), |_| {});
                all[part.index][basic] =
                    part.deformation(|row| if row.end == 1 { far.motion[row.slot] } else { 0.0 });
            }
            // Equal by Maxwell's theorem, and made so to the last bit.
            all[part.index][1][0] = all[part.index][0][1];
        }
        all
    }
}

impl Part {
    fn rows(&self) -> &[Row] {
        &self.rows[..2 * self.order]
    }

    fn released(&self) -> impl Iterator<Item = &Row> {
        self.rows().iter().filter(|row| row.released)
    }

    /// Hᵀ times a value for each row.
    fn deformation(&self, motion: impl Fn(&Row) -> f64) -> Pair {
        [0, 1].map(|basic| self.rows().iter().map(|row| row.h[basic] * motion(row)).sum())
    }

    /// Releases whose rows of H are dependent leave the member free to move between its nodes.
    pub fn check_held(&self) -> Result<(), Diagnostic> {
        let released: smallvec::SmallVec<[&Row; 4]> = self.released().collect();
        let slides = matches!(released[..], [a, b] if a.slot == b.slot && a.slot < 4);
        if released.len() <= self.order && !slides {
            return Ok(());
        }
        let motion = match self.index {
            0 => "slide along its own axis",
            1 => "spin about its own axis",
            _ if slides => "slide sideways",
            _ => "swing about one end",
        };
        let hint = format!("to hold it, keep `{}` at one end", released[0].direction());
        Err(Diagnostic::mechanism(format!("its releases leave it free to {motion}"))
            .with_hint(hint)
            .at("release"))
    }

    /// The basic forces that a deformation causes, within those that the releases allow.
    fn basic_stiffness(&self) -> Square {
        let mut released = self.released();
        let allowed = match (self.order, released.next(), released.next()) {
            (2, None, _) => return inverse(self.flexibility),
            (2, Some(row), None) => [-row.h[1], row.h[0]],
            (1, None, _) => [1.0, 0.0],
            _ => return Square::default(),
        };
        let flexibility = dot(allowed, times(self.flexibility, allowed));
        allowed.map(|a| allowed.map(|b| a * b / flexibility))
    }

    /// Writes H·S·Hᵀ into k. `place` gives the row of k for an end and a direction.
    pub fn stiffness(&self, k: &mut Matrix, place: impl Fn(usize, Direction) -> usize) {
        let basic = self.basic_stiffness();
        for (at, a) in self.rows().iter().enumerate() {
            for b in &self.rows()[at..] {
                let entry = SLOTS[a.slot].1 * SLOTS[b.slot].1 * dot(a.h, times(basic, b.h));
                let (row, column) = (place(a.end, a.direction()), place(b.end, b.direction()));
                (k[(row, column)], k[(column, row)]) = (entry, entry);
            }
        }
    }

    /// Writes the forces at both ends when the nodes are held. `far` is end j of the loaded member
    /// when end i has no force and no motion.
    pub fn fixed_end_forces(&self, far: &FarEnd, forces: &mut [Slots; 2]) {
        let at_far = |values: &Slots, row: &Row| if row.end == 1 { values[row.slot] } else { 0.0 };
        let particular = |row: &Row| at_far(&far.force, row);
        let mut released = self.released();
        // Basic forces that bring the released rows to zero.
        let releasing = match (released.next(), released.next()) {
            (Some(a), Some(b)) => times(inverse([a.h, b.h]), [-particular(a), -particular(b)]),
            (Some(a), None) => a.h.map(|h| -h * particular(a) / dot(a.h, a.h)),
            _ => [0.0; 2],
        };
        let (of_loads, of_releasing) = (
            self.deformation(|row| at_far(&far.motion, row) + row.give * particular(row)),
            times(self.flexibility, releasing),
        );
        let closing = times(
            self.basic_stiffness(),
            [of_loads[0] + of_releasing[0], of_loads[1] + of_releasing[1]],
        );
        let basic = [releasing[0] - closing[0], releasing[1] - closing[1]];
        for row in self.rows() {
            forces[row.end][row.slot] =
                if row.released { 0.0 } else { particular(row) + dot(row.h, basic) };
        }
    }

    /// Writes the motion of the member's own end i, which a release or a spring parts from the
    /// node's. `bent` is the motion of end j if end i stayed still.
    pub fn start_motion(
        &self,
        nodes: &[Slots; 2],
        forces: &[Slots; 2],
        bent: &Slots,
        length: f64,
        start: &mut Slots,
    ) {
        // The rigid motion that each row which is not released calls for.
        let rigid = |at: usize| {
            let row = Some(self.rows[at]).filter(|row| !row.released)?;
            let own = nodes[row.end][row.slot] - row.give * forces[row.end][row.slot];
            Some(if row.end == 1 { own - bent[row.slot] } else { own })
        };
        // `check_held` has shown that enough rows are left.
        if self.order == 1 {
            start[self.rows[0].slot] = rigid(0).or(rigid(1)).unwrap_or(0.0);
            return;
        }
        let slope = match (rigid(0), rigid(2)) {
            (Some(near), Some(far)) => (far - near) / length,
            _ => rigid(1).or(rigid(3)).unwrap_or(0.0),
        };
        start[self.rows[0].slot] =
            rigid(0).or(rigid(2).map(|far| far - slope * length)).unwrap_or(0.0);
        start[self.rows[1].slot] = slope;
    }
}
