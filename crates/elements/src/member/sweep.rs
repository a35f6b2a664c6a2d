//! Integrates equilibrium and then strain along a member, from end i to end j.
//!
//! Forces and motions here are in *slots*: along x, along y, along z, about x, the slope in the x–y
//! plane, and the slope in the x–z plane. The last is minus the rotation about y, which makes
//! bending in the two planes the same problem.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Direction, Polynomial};
use smallvec::SmallVec;

use super::Member;
use super::profile::Stretch;
use crate::span::{SAME_PLACE, SpanLoad};

pub(super) type Slots = [f64; 6];

/// The direction of each slot, and its sign.
pub(super) const SLOTS: [(Direction, f64); 6] = [
    (Direction::Ux, 1.0),
    (Direction::Uy, 1.0),
    (Direction::Uz, 1.0),
    (Direction::Rx, 1.0),
    (Direction::Rz, 1.0),
    (Direction::Ry, -1.0),
];

/// How N, Vy, Vz, T, Mz and My jump at a unit force in their slot.
const JUMP: Slots = [-1.0, 1.0, 1.0, -1.0, -1.0, -1.0];

/// The internal forces and the motions over one piece, as polynomials in the distance from `start`.
pub(super) struct Fields<'a> {
    pub start: f64,
    pub end: f64,
    /// Whether the forces go on as in the piece before, because only the section's fit changed.
    pub continues: bool,
    pub stretch: Stretch<'a>,
    pub force: [Polynomial; 6],
    pub motion: [Polynomial; 6],
}

/// The force that node j exerts, and the motion of end j.
pub(super) struct FarEnd {
    pub force: Slots,
    pub motion: Slots,
}

/// What happens at one point.
#[derive(Clone, Copy)]
enum Event {
    Force(Slots),
    /// A distributed load starts (+1) or ends (−1), changing the intensity and its slope by these.
    Spread(i32, Vec3, Vec3),
}

/// A member's loads, ready to sweep through in order.
#[derive(Default)]
pub(super) struct Loads {
    events: SmallVec<[(f64, Event); 8]>,
    weight: Vec3,
    /// The free strain and the two free curvatures, at end i and at end j.
    strain: [[f64; 2]; 3],
}

impl FromIterator<SpanLoad> for Loads {
    fn from_iter<I: IntoIterator<Item = SpanLoad>>(loads: I) -> Self {
        let mut all = Self::default();
        for load in loads {
            match load {
                SpanLoad::Point { at, force, moment } => {
                    let six = vector::join(force, moment);
                    all.events.push((
                        at,
                        Event::Force(SLOTS.map(|(direction, sign)| sign * six[direction.index()])),
                    ));
                }
                SpanLoad::Spread { from, to, intensity: [start, end] } => {
                    let slope = vector::scale(vector::sub(end, start), (to - from).recip());
                    all.events.push((from, Event::Spread(1, start, slope)));
                    all.events.push((
                        to,
                        Event::Spread(-1, vector::scale(end, -1.0), vector::scale(slope, -1.0)),
                    ));
                }
                SpanLoad::Weight(per_area) => all.weight = vector::add(all.weight, per_area),
                SpanLoad::Strain { axial, curvature } => {
                    for (sum, ends) in
                        all.strain.iter_mut().zip([axial, curvature[0], curvature[1]])
                    {
                        *sum = [sum[0] + ends[0], sum[1] + ends[1]];
                    }
                }
            }
        }
        all.events.sort_by(|a, b| a.0.total_cmp(&b.0));
        all
    }
}

/// The state of the sweep at one section.
#[derive(Default)]
struct Cut {
    x: f64,
    force: Slots,
    motion: Slots,
    intensity: Vec3,
    slope: Vec3,
    /// How many distributed loads act here.
    spreads: i32,
}

impl Cut {
    fn pass(&mut self, event: Event) {
        match event {
            Event::Force(force) => {
                (0..6).for_each(|slot| self.force[slot] += JUMP[slot] * force[slot])
            }
            Event::Spread(change, intensity, slope) => {
                self.spreads += change;
                (self.intensity, self.slope) = match self.spreads {
                    0 => Default::default(),
                    _ => (vector::add(self.intensity, intensity), vector::add(self.slope, slope)),
                };
            }
        }
    }
}

impl Member {
    /// Starts from the `force` that node i exerts and the `motion` of end i, and shows `visit` each
    /// piece in turn.
    pub(super) fn sweep(
        &self,
        loads: &Loads,
        force: Slots,
        motion: Slots,
        mut visit: impl FnMut(Fields<'_>),
    ) -> FarEnd {
        let length = self.line.length;
        let mut cut = Cut { motion, ..Cut::default() };
        cut.pass(Event::Force(force));
        let mut events = loads.events.iter().peekable();
        loop {
            let mut continues = cut.x > 0.0 && loads.weight == [0.0; 3];
            while let Some((_, event)) = events.next_if(|(x, _)| *x <= cut.x + SAME_PLACE * length)
            {
                cut.pass(*event);
                continues = false;
            }
            if cut.x >= length {
                return FarEnd {
                    force: std::array::from_fn(|slot| -JUMP[slot] * cut.force[slot]),
                    motion: cut.motion,
                };
            }
            let stretch = self.profile.from(cut.x, length);
            let end = events.peek().map_or(length, |(x, _)| *x).min(stretch.end());
            let force = self.internal_forces(&cut, loads, &stretch);
            let motion = self.motions(&cut, loads, &stretch, &force);
            let (start, step) = (cut.x, end - cut.x);
            cut.x = end;
            cut.force = force.each_ref().map(|polynomial| polynomial.at(step));
            cut.motion = motion.each_ref().map(|polynomial| polynomial.at(step));
            cut.intensity = vector::add(cut.intensity, vector::scale(cut.slope, step));
            visit(Fields { start, end, continues, stretch, force, motion });
        }
    }

    fn internal_forces(&self, cut: &Cut, loads: &Loads, stretch: &Stretch<'_>) -> [Polynomial; 6] {
        let area = stretch.of(|section| section.area.unwrap_or(0.0));
        let load = |axis: usize| {
            &area * loads.weight[axis] + &Polynomial::new(&[cut.intensity[axis], cut.slope[axis]])
        };
        let mut force: [Polynomial; 6] = Default::default();
        force[0] = (&load(0) * -1.0).integral(cut.force[0]);
        force[3] = Polynomial::new(&[cut.force[3]]);
        for plane in 0..self.planes() {
            force[1 + plane] = load(1 + plane).integral(cut.force[1 + plane]);
            force[4 + plane] = force[1 + plane].integral(cut.force[4 + plane]);
        }
        force
    }

    fn motions(
        &self,
        cut: &Cut,
        loads: &Loads,
        stretch: &Stretch<'_>,
        force: &[Polynomial; 6],
    ) -> [Polynomial; 6] {
        let free = |which: usize| {
            let [start, end] = loads.strain[which];
            let slope = (end - start) / self.line.length;
            Polynomial::new(&[start + slope * cut.x, slope])
        };
        let (e, g) = (self.modulus, self.shear_modulus);
        let mut motion: [Polynomial; 6] = Default::default();
        motion[0] =
            (&force[0] * &stretch.of(|s| compliance(e, s.area)) + &free(0)).integral(cut.motion[0]);
        if self.has(Direction::Rx) {
            motion[3] =
                (&force[3] * &stretch.of(|s| compliance(g, s.torsion))).integral(cut.motion[3]);
        }
        for plane in 0..self.planes() {
            let curvature = &force[4 + plane] * &stretch.of(|s| compliance(e, s.inertia[plane]))
                + &free(1 + plane);
            let shear_strain =
                &force[1 + plane] * &stretch.of(|s| compliance(g, s.shear_area[plane]));
            motion[4 + plane] = curvature.integral(cut.motion[4 + plane]);
            motion[1 + plane] =
                (motion[4 + plane].clone() - &shear_strain).integral(cut.motion[1 + plane]);
        }
        motion
    }
}

/// 1/EA and its like. A property that is not given makes the member rigid in that way.
#[inline]
pub(super) fn compliance(modulus: f64, property: Option<f64>) -> f64 {
    property.map_or(0.0, |property| (modulus * property).recip())
}
