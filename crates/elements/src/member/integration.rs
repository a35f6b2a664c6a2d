//! Integrates equilibrium and then strain along a member, from end i to end j.
//!
//! With w and m the force and couple per length, and ε₀ and κ₀ the strain and curvature that heat or misfit would
//! give a free member, these are Timoshenko's equations, once for each plane of bending:
//!
//! ```text
//! N′ = −wx        V′ = w           M′ = V − m          T′ = −mx
//! u′ = N/EA + ε₀  θ′ = M/EI + κ₀   v′ = θ − V/(G·As)   φ′ = T/GJ
//! ```
//!
//! Between one load and the next, every one of them is a polynomial. On a bed it is a power series.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Direction, Polynomial};
use smallvec::SmallVec;

use super::Member;
use super::bed::Panels;
use super::components::{self, AXIAL, Components, TORSION, bending, shear};
use super::profile::Stretch;
use crate::span::{SAME_PLACE, SpanLoad};

/// How N, Vy, Vz, T, Mz and My jump at a unit force in their component.
pub(super) const JUMP: Components = [-1.0, 1.0, 1.0, -1.0, -1.0, -1.0];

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
    pub force: Components,
    pub motion: Components,
}

/// The internal forces and the motions at one section.
#[derive(Clone, Copy, Default)]
pub(super) struct SectionState {
    pub force: Components,
    pub motion: Components,
}

/// A load per length at one section, and its rate of change there.
#[derive(Clone, Copy, Default)]
struct Intensity {
    value: Components,
    slope: Components,
}

impl Intensity {
    fn add(&mut self, factor: f64, other: Self) {
        for component in 0..6 {
            self.value[component] += factor * other.value[component];
            self.slope[component] += factor * other.slope[component];
        }
    }

    fn polynomial(&self, component: usize) -> Polynomial {
        Polynomial::new(&[self.value[component], self.slope[component]])
    }
}

#[derive(Clone, Copy)]
enum Change {
    PointLoad(Components),
    DistributedStarts(Intensity),
    DistributedEnds(Intensity),
}

#[derive(Clone, Copy)]
struct Event {
    x: f64,
    change: Change,
}

/// A member's loads, in order along it.
#[derive(Default)]
pub(super) struct Loads {
    events: SmallVec<[Event; 8]>,
    /// Per length and per area of the section.
    weight: Vec3,
    /// ε₀, and κ₀ in each plane, at end i and at end j.
    free_strain: [f64; 2],
    free_curvature: [[f64; 2]; 2],
}

fn components_of(force: Vec3, moment: Vec3) -> Components {
    let six = vector::join(force, moment);
    components::of(|direction| six[direction.index()])
}

impl Loads {
    /// Where each point load is, and each distributed load starts and ends.
    pub fn places(&self) -> impl Iterator<Item = f64> {
        self.events.iter().map(|event| event.x)
    }

    /// Those of the loads that act along the member.
    pub fn places_of_axial_force(&self) -> impl Iterator<Item = f64> {
        let is_axial = |event: &&Event| match event.change {
            Change::PointLoad(force) => force[AXIAL] != 0.0,
            Change::DistributedStarts(load) | Change::DistributedEnds(load) => {
                load.value[AXIAL] != 0.0 || load.slope[AXIAL] != 0.0
            }
        };
        self.events.iter().filter(is_axial).map(|event| event.x)
    }

    fn add(&mut self, load: SpanLoad) {
        match load {
            SpanLoad::Point { at, force, moment } => {
                self.events
                    .push(Event { x: at, change: Change::PointLoad(components_of(force, moment)) });
            }
            SpanLoad::Distributed { from, to, intensity } => {
                self.add_distributed(
                    from,
                    to,
                    intensity.map(|force| components_of(force, [0.0; 3])),
                );
            }
            SpanLoad::Couples { from, to, intensity } => {
                self.add_distributed(
                    from,
                    to,
                    intensity.map(|couple| components_of([0.0; 3], couple)),
                );
            }
            SpanLoad::Weight(per_area) => self.weight = vector::add(self.weight, per_area),
            SpanLoad::Strain { axial, curvature } => {
                for end in 0..2 {
                    self.free_strain[end] += axial[end];
                    self.free_curvature[0][end] += curvature[0][end];
                    self.free_curvature[1][end] += curvature[1][end];
                }
            }
        }
    }

    fn add_distributed(&mut self, from: f64, to: f64, [start, end]: [Components; 2]) {
        let slope = std::array::from_fn(|at| (end[at] - start[at]) / (to - from));
        let starts = Change::DistributedStarts(Intensity { value: start, slope });
        let ends = Change::DistributedEnds(Intensity { value: end, slope });
        self.events.extend([Event { x: from, change: starts }, Event { x: to, change: ends }]);
    }
}

impl FromIterator<SpanLoad> for Loads {
    fn from_iter<I: IntoIterator<Item = SpanLoad>>(loads: I) -> Self {
        let mut all = Self::default();
        loads.into_iter().for_each(|load| all.add(load));
        all.events.sort_by(|a, b| a.x.total_cmp(&b.x));
        all
    }
}

/// The section that the integration has reached.
#[derive(Default)]
struct Cut {
    x: f64,
    state: SectionState,
    load: Intensity,
    /// How many distributed loads act here.
    distributed_count: usize,
}

impl Cut {
    fn pass(&mut self, change: Change) {
        match change {
            Change::PointLoad(force) => {
                (0..6).for_each(|at| self.state.force[at] += JUMP[at] * force[at])
            }
            Change::DistributedStarts(load) => {
                self.distributed_count += 1;
                self.load.add(1.0, load);
            }
            Change::DistributedEnds(load) => {
                self.distributed_count -= 1;
                self.load.add(-1.0, load);
                if self.distributed_count == 0 {
                    // Whatever is left is round-off.
                    self.load = Intensity::default();
                }
            }
        }
    }
}

impl Member {
    /// Starts from the `force` that node i exerts and the `motion` of end i, and shows `visit` each
    /// piece in turn. It leaves out any bed.
    pub(super) fn integrate(
        &self,
        loads: &Loads,
        force: Components,
        motion: Components,
        visit: impl FnMut(Fields<'_>),
    ) -> FarEnd {
        self.integrate_panels(None, loads, force, motion, |_, _| {}, visit)
    }

    /// The same on the bed of any `panels`. `restart` may change the state at the start of each, before
    /// any load there. It is called once more at end j, after every load.
    #[inline]
    pub(super) fn integrate_panels(
        &self,
        panels: Option<&Panels>,
        loads: &Loads,
        force: Components,
        motion: Components,
        mut restart: impl FnMut(usize, &mut SectionState),
        mut visit: impl FnMut(Fields<'_>),
    ) -> FarEnd {
        let (length, mut next_panel) = (self.line.length, 0);
        let mut cut = Cut::default();
        cut.state.motion = motion;
        cut.pass(Change::PointLoad(force));
        let mut events = loads.events.iter().peekable();
        loop {
            if let Some(panels) = panels
                && next_panel < panels.count
                && panels.start(next_panel, length) <= cut.x + SAME_PLACE * length
            {
                restart(next_panel, &mut cut.state);
                next_panel += 1;
            }
            let mut continues = cut.x > 0.0 && loads.weight == [0.0; 3] && panels.is_none();
            while let Some(event) = events.next_if(|event| event.x <= cut.x + SAME_PLACE * length) {
                cut.pass(event.change);
                continues = false;
            }
            if cut.x >= length {
                restart(next_panel, &mut cut.state);
                // Node j exerts what brings every internal force back to zero.
                let force = std::array::from_fn(|at| -JUMP[at] * cut.state.force[at]);
                return FarEnd { force, motion: cut.state.motion };
            }
            let stretch = self.profile.stretch_from(cut.x, length);
            let end = events.peek().map_or(length, |event| event.x).min(stretch.end());
            let end = panels.map_or(end, |panels| end.min(panels.start(next_panel, length)));
            let force = self.internal_forces(&cut, loads, &stretch);
            let motion = self.motions(&cut, loads, &stretch, &force);
            let (start, step) = (cut.x, end - cut.x);
            let mut fields = Fields { start, end, continues, stretch, force, motion };
            if let Some(panels) = panels {
                panels.add_bed(self, &mut fields);
            }
            cut.x = end;
            cut.state.force = fields.force.each_ref().map(|polynomial| polynomial.at(step));
            cut.state.motion = fields.motion.each_ref().map(|polynomial| polynomial.at(step));
            (0..6).for_each(|at| cut.load.value[at] += cut.load.slope[at] * step);
            visit(fields);
        }
    }

    /// The same between nodes that have these `forces` and motions, on any bed. Returns the motions of
    /// its own ends.
    pub(super) fn integrate_between(
        &self,
        loads: &Loads,
        forces: &[Components; 2],
        node_motions: &[Components; 2],
        visit: impl FnMut(Fields<'_>),
    ) -> [Components; 2] {
        // A first integration finds the member's own deformation, and from that the motion of its end i.
        let [on_end_i, _] = *forces;
        let bent = self.integrate(loads, on_end_i, Components::default(), |_| {}).motion;
        let stretches = [0, 1].map(|end| {
            std::array::from_fn(|component| {
                self.spring_flexibility[end][components::direction(component).index()]
                    * forces[end][component]
            })
        });
        let mut start = Components::default();
        for system in self.basic_systems() {
            system.motion_of_end_i(node_motions, &stretches, &bent, self.line.length, &mut start);
        }
        match &self.bed {
            Some(bed) => bed.integrate_between(self, loads, on_end_i, start, node_motions, visit),
            None => [start, self.integrate(loads, on_end_i, start, visit).motion],
        }
    }

    fn internal_forces(&self, cut: &Cut, loads: &Loads, stretch: &Stretch<'_>) -> [Polynomial; 6] {
        let area = stretch.of(|section| section.area.unwrap_or(0.0));
        let w = |axis: usize| &area * loads.weight[axis] + &cut.load.polynomial(axis);
        let mut force: [Polynomial; 6] = Default::default();
        force[AXIAL] = (&w(AXIAL) * -1.0).integral(cut.state.force[AXIAL]);
        force[TORSION] = (&cut.load.polynomial(TORSION) * -1.0).integral(cut.state.force[TORSION]);
        for plane in 0..self.planes() {
            let (v, m) = (shear(plane), bending(plane));
            force[v] = w(v).integral(cut.state.force[v]);
            force[m] = (force[v].clone() - &cut.load.polynomial(m)).integral(cut.state.force[m]);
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
        let from_here = |[at_i, at_j]: [f64; 2]| {
            let slope = (at_j - at_i) / self.line.length;
            Polynomial::new(&[at_i + slope * cut.x, slope])
        };
        let compliance = &self.elasticity;
        let mut motion: [Polynomial; 6] = Default::default();
        let strain = &force[AXIAL] * &stretch.of(|section| compliance.axial(section));
        motion[AXIAL] = (strain + &from_here(loads.free_strain)).integral(cut.state.motion[AXIAL]);
        if self.has(Direction::Rx) {
            let twist = &force[TORSION] * &stretch.of(|section| compliance.torsion(section));
            motion[TORSION] = twist.integral(cut.state.motion[TORSION]);
        }
        for plane in 0..self.planes() {
            let (v, m) = (shear(plane), bending(plane));
            let curvature = &force[m] * &stretch.of(|section| compliance.bending(section, plane))
                + &from_here(loads.free_curvature[plane]);
            let shear_strain = &force[v] * &stretch.of(|section| compliance.shear(section, plane));
            motion[m] = curvature.integral(cut.state.motion[m]);
            motion[v] = (motion[m].clone() - &shear_strain).integral(cut.state.motion[v]);
        }
        motion
    }
}
