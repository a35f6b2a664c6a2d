//! One of a member's uncoupled problems, by the flexibility method.
//!
//! Its end forces are Q = H·s + Qₚ: the basic forces s, and any one set Qₚ that balances the loads.
//! Compatibility is Hᵀ·u = F·s + e₀. The basic forces start as the axial force, the torque or the
//! two end moments, and are then changed to be the end forces whose joints are softest. A release
//! is thus a basic force that is zero, and a soft spring adds to the diagonal of F alone, where it
//! cannot swamp the rest.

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

    /// Its value at the far end of a sweep that started from nothing.
    fn at_far(&self, values: &Slots) -> f64 {
        if self.end == 1 { values[self.slot] } else { 0.0 }
    }
}

pub(super) struct Part {
    index: usize,
    /// At end i and then at end j; for bending, the shear before the moment.
    rows: [Row; 4],
    /// The number of basic forces, and of rows at each end.
    order: usize,
    /// The rows that are the basic forces.
    basic: [usize; 2],
    /// F, without the end springs.
    flexibility: Square,
}

fn dot(a: Pair, b: Pair) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn cross(a: Pair, b: Pair) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn times(matrix: Square, vector: Pair) -> Pair {
    matrix.map(|row| dot(row, vector))
}

impl Member {
    fn natural_parts(&self) -> impl Iterator<Item = Part> {
        (0..4).filter(|index| self.has(SLOTS[PARTS[*index][0]].0)).map(|index| {
            let (slots, arm) = (PARTS[index], self.line.length.recip());
            // With one basic force, the last row stands in for a second that does nothing.
            let h = match slots.len() {
                1 => [[-1.0, 0.0], [1.0, 0.0], [0.0; 2], [0.0, 1.0]],
                _ => [[arm, arm], [1.0, 0.0], [-arm, -arm], [0.0, 1.0]],
            };
            let rows = std::array::from_fn(|at| {
                let (end, slot) = ((at / slots.len()).min(1), slots[at % slots.len()]);
                let direction = SLOTS[slot].0;
                let released = self.line.released[end].contains(direction);
                Row { end, slot, h: h[at], released, give: self.give[end][direction.index()] }
            });
            Part {
                index,
                rows,
                order: slots.len(),
                basic: [1, 3],
                flexibility: self.flexibility[index],
            }
        })
    }

    pub(super) fn parts(&self) -> impl Iterator<Item = Part> {
        self.natural_parts().map(Part::on_softest_joints)
    }

    /// F for each part, in terms of the axial force, the torque and the end moments.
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
        for part in self.natural_parts() {
            for basic in 0..part.order {
                let mut force = Slots::default();
                part.rows()[..part.order].iter().for_each(|row| force[row.slot] = row.h[basic]);
                let far = self.sweep(&Loads::default(), force, Slots::default(), |_| {});
                all[part.index][basic] = part.deformation(|row| row.at_far(&far.motion));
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

    /// Hᵀ times a value for each row.
    fn deformation(&self, motion: impl Fn(&Row) -> f64) -> Pair {
        [0, 1].map(|basic| self.rows().iter().map(|row| row.h[basic] * motion(row)).sum())
    }

    /// The same problem with the softest independent end forces as its basic forces.
    fn on_softest_joints(mut self) -> Self {
        // Shear deformation acts as a soft joint across the member. It is all that keeps the far
        // entry of F from being minus half the near ones.
        let [[near_i, far], [_, near_j]] = self.flexibility;
        let own = if self.order == 2 {
            [(near_i + near_j + 4.0 * far) / 3.0, near_i + near_j - 2.0 * far]
        } else {
            [0.0; 2]
        };
        if own[0] <= own[1] && self.rows().iter().all(|row| !row.released && row.give == 0.0) {
            return self;
        }
        let softness = |at: usize| match self.rows[at] {
            Row { released: true, .. } => f64::INFINITY,
            Row { give, h, .. } => give * dot(h, h) + own[at % 2],
        };
        // Of equals, `max_by` takes the last: a moment rather than a shear.
        let softest = |allowed: &dyn Fn(usize) -> bool| {
            let rows = [0, 2, 3, 1].into_iter().filter(|at| *at < 2 * self.order && allowed(*at));
            rows.max_by(|a, b| softness(*a).total_cmp(&softness(*b)))
        };
        let first = softest(&|_| true).unwrap_or(1);
        let second = softest(&|at| cross(self.rows[first].h, self.rows[at].h) != 0.0).unwrap_or(3);
        let (a, b) = (self.rows[first].h, self.rows[second].h);
        // The old basic forces that each new one stands for. Cramer's rule keeps the zeros exact.
        let change =
            [[b[1], -b[0]], [-a[1], a[0]]].map(|column| column.map(|entry| entry / cross(a, b)));
        self.rows
            .iter_mut()
            .for_each(|row| row.h = [cross(row.h, b) / cross(a, b), cross(a, row.h) / cross(a, b)]);
        let flexibility =
            change.map(|left| change.map(|right| dot(left, times(self.flexibility, right))));
        Self { basic: [first, second], flexibility, ..self }
    }

    /// A release that is not of a basic force leaves the member free to move between its nodes.
    pub fn check_held(&self) -> Result<(), Diagnostic> {
        let is_loose = |at: &usize| self.rows[*at].released && !self.basic.contains(at);
        let Some(loose) = (0..2 * self.order).find(is_loose) else { return Ok(()) };
        let motion = match self.index {
            0 => "slide along its own axis",
            1 => "spin about its own axis",
            _ if self.rows[0].released && self.rows[2].released => "slide sideways",
            _ => "swing about one end",
        };
        let hint = format!("to hold it, keep `{}` at one end", self.rows[loose].direction());
        Err(Diagnostic::mechanism(format!("its releases leave it free to {motion}"))
            .with_hint(hint)
            .at("release"))
    }

    /// The inverse of F with the end springs, over the basic forces that are not released.
    fn basic_stiffness(&self) -> Square {
        let springs = |a: usize, b: usize| {
            self.rows().iter().map(|row| row.give * row.h[a] * row.h[b]).sum::<f64>()
        };
        let [[first, coupling], [_, second]] =
            [0, 1].map(|a| [0, 1].map(|b| self.flexibility[a][b] + springs(a, b)));
        match [0, 1].map(|at| at < self.order && !self.rows[self.basic[at]].released) {
            [true, true] => [[second, -coupling], [-coupling, first]]
                .map(|row| row.map(|entry| entry / (first * second - coupling * coupling))),
            [true, false] => [[first.recip(), 0.0], [0.0; 2]],
            [false, true] => [[0.0; 2], [0.0, second.recip()]],
            [false, false] => Square::default(),
        }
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
        // Qₚ is the sweep's forces, less whatever they put into the basic ones.
        let shift = [0, 1].map(|at| {
            if at < self.order { -self.rows[self.basic[at]].at_far(&far.force) } else { 0.0 }
        });
        let particular = |row: &Row| row.at_far(&far.force) + dot(row.h, shift);
        let of_loads = self.deformation(|row| row.at_far(&far.motion) + row.give * particular(row));
        let of_shift = times(self.flexibility, shift);
        let closing =
            times(self.basic_stiffness(), [of_loads[0] + of_shift[0], of_loads[1] + of_shift[1]]);
        self.rows()
            .iter()
            .for_each(|row| forces[row.end][row.slot] = particular(row) - dot(row.h, closing));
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
        // The rows that are not basic have the stiffest joints, and just suffice to fix the rigid motion.
        let rigid = |at: usize| {
            let row = Some(self.rows[at]).filter(|_| !self.basic.contains(&at))?;
            Some(nodes[row.end][row.slot] - row.give * forces[row.end][row.slot] - row.at_far(bent))
        };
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
