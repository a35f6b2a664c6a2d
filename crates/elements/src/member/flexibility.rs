//! One of a member's uncoupled problems, by the flexibility method.
//!
//! ```text
//! equilibrium      Q = H·s + Qₚ        s: the basic forces. Qₚ: any end forces that balance the loads.
//! compatibility    Hᵀ·u = F·s + e₀     F: the flexibility. e₀: the deformation under the loads and Qₚ.
//! so               k = H·F⁻¹·Hᵀ  and  q₀ = Qₚ − H·F⁻¹·e₀
//! ```
//!
//! The basic forces start as the axial force, the torque or the two end moments, and are then
//! changed to be the end forces whose joints are softest. A release is thus a basic force that is
//! zero, and a soft spring adds to the diagonal of F alone, where it cannot swamp the rest.

use gusset_core::{Diagnostic, Direction, Matrix};

use super::Member;
use super::components::{self, AXIAL, Components, TORSION, bending, shear};
use super::integration::{FarEnd, Loads};
use super::profile::Profile;

/// A value for each basic force. Stretching and twisting use only the first.
type Basic = [f64; 2];
/// A matrix over the basic forces.
pub(super) type BasicMatrix = [Basic; 2];

/// The ways in which a member carries load.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Action {
    Stretching,
    Twisting,
    /// In plane 0 (x–y) or plane 1 (x–z).
    Bending(usize),
}

impl Action {
    const ALL: [Self; 4] = [Self::Stretching, Self::Twisting, Self::Bending(0), Self::Bending(1)];

    /// The plane in which it bends, if it does.
    pub fn plane(self) -> Option<usize> {
        match self {
            Self::Bending(plane) => Some(plane),
            Self::Stretching | Self::Twisting => None,
        }
    }

    /// The component that is the integral of its stretch, twist or curvature.
    pub fn direct_component(self) -> usize {
        self.plane().map_or(self.leading_component(), bending)
    }

    /// The component of its first end force.
    fn leading_component(self) -> usize {
        match self {
            Self::Stretching => AXIAL,
            Self::Twisting => TORSION,
            Self::Bending(plane) => shear(plane),
        }
    }
}

/// F of each action without the end springs, for the axial force, the torque and the end moments.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Flexibilities([BasicMatrix; 4]);

impl Flexibilities {
    fn position(action: Action) -> usize {
        match action {
            Action::Stretching => 0,
            Action::Twisting => 1,
            Action::Bending(plane) => 2 + plane,
        }
    }

    pub fn of(&self, action: Action) -> BasicMatrix {
        self.0[Self::position(action)]
    }
}

/// One entry of Q.
#[derive(Clone, Copy, Default)]
pub(super) struct EndForce {
    /// 0 for end i, and 1 for end j.
    pub end: usize,
    pub component: usize,
    /// Its row of H.
    h: Basic,
    is_released: bool,
    /// That of its end spring; zero for a rigid joint.
    pub spring_flexibility: f64,
}

impl EndForce {
    fn direction(&self) -> Direction {
        components::direction(self.component)
    }

    /// Its entry of a force or motion that is `far` at end j and nothing at end i.
    fn entry_of(&self, far: &Components) -> f64 {
        if self.end == 1 { far[self.component] } else { 0.0 }
    }
}

// The positions in Q, for stretching and twisting and for bending.
const FORCE_I: usize = 0;
const FORCE_J: usize = 1;
const SHEAR_I: usize = 0;
const MOMENT_I: usize = 1;
const SHEAR_J: usize = 2;
const MOMENT_J: usize = 3;

/// The equations above, for one action.
pub(super) struct BasicSystem {
    pub action: Action,
    end_forces: [EndForce; 4],
    /// The positions in Q of the basic forces.
    basic: [usize; 2],
    /// F, without the end springs.
    flexibility: BasicMatrix,
}

fn dot(a: Basic, b: Basic) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn determinant(a: Basic, b: Basic) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn times(matrix: BasicMatrix, vector: Basic) -> Basic {
    matrix.map(|row| dot(row, vector))
}

impl Member {
    pub(super) fn actions(&self) -> impl Iterator<Item = Action> {
        let is_its_own =
            |action: &Action| self.has(components::direction(action.leading_component()));
        Action::ALL.into_iter().filter(is_its_own)
    }

    /// An action with the textbook's basic forces.
    fn natural_system(&self, action: Action) -> BasicSystem {
        let end_force = |end: usize, component: usize, h: Basic| {
            let direction = components::direction(component);
            EndForce {
                end,
                component,
                h,
                is_released: self.line.released[end].contains(direction),
                spring_flexibility: self.spring_flexibility[end][direction.index()],
            }
        };
        let end_forces = if let Action::Bending(plane) = action {
            // Vi = −Vj = (Mi + Mj)/L
            let per_length = self.line.length.recip();
            [
                end_force(0, shear(plane), [per_length, per_length]),
                end_force(0, bending(plane), [1.0, 0.0]),
                end_force(1, shear(plane), [-per_length, -per_length]),
                end_force(1, bending(plane), [0.0, 1.0]),
            ]
        } else {
            // The last entry stands in for a second basic force that does nothing.
            let (component, unused) = (action.leading_component(), EndForce::default());
            [
                end_force(0, component, [-1.0, 0.0]),
                end_force(1, component, [1.0, 0.0]),
                unused,
                EndForce { h: [0.0, 1.0], ..unused },
            ]
        };
        let flexibility = self.flexibilities.of(action);
        BasicSystem { action, end_forces, basic: [MOMENT_I, MOMENT_J], flexibility }
    }

    pub(super) fn basic_systems(&self) -> impl Iterator<Item = BasicSystem> {
        self.actions().map(|action| self.basic_system(action))
    }

    pub(super) fn basic_system(&self, action: Action) -> BasicSystem {
        self.natural_system(action).on_softest_joints()
    }

    pub(super) fn work_out_flexibilities(&self) -> Flexibilities {
        let mut all = Flexibilities::default();
        for action in self.actions() {
            all.0[Flexibilities::position(action)] = match &self.profile {
                Profile::Uniform(section) => self.prismatic_flexibility(action, section),
                Profile::Sampled(_) => self.integrated_flexibility(action),
            };
        }
        all
    }

    /// L/EA, L/GJ, or for bending
    ///
    /// ```text
    ///  L  ⎡  2  −1 ⎤       1    ⎡ 1  1 ⎤
    /// ─── ⎢        ⎥  +  ────── ⎢      ⎥
    /// 6EI ⎣ −1   2 ⎦     G·As·L ⎣ 1  1 ⎦
    /// ```
    fn prismatic_flexibility(&self, action: Action, section: &gusset_core::Section) -> BasicMatrix {
        let (compliance, length) = (&self.elasticity, self.line.length);
        let single = |flexibility: f64| [[flexibility, 0.0], [0.0; 2]];
        match action {
            Action::Stretching => single(length * compliance.axial(section)),
            Action::Twisting => single(length * compliance.torsion(section)),
            Action::Bending(plane) => {
                let bending = length * compliance.bending(section, plane);
                let shear = compliance.shear(section, plane) / length;
                let (near, far) = (bending / 3.0 + shear, shear - bending / 6.0);
                [[near, far], [far, near]]
            }
        }
    }

    /// Each column of F is the deformation Hᵀ·u under a unit basic force.
    fn integrated_flexibility(&self, action: Action) -> BasicMatrix {
        let (system, mut flexibility) = (self.natural_system(action), BasicMatrix::default());
        for basic in 0..system.basic_count() {
            let mut on_end_i = Components::default();
            for force in system.end_forces().iter().filter(|force| force.end == 0) {
                on_end_i[force.component] = force.h[basic];
            }
            let far = self.integrate(&Loads::default(), on_end_i, Components::default(), |_| {});
            flexibility[basic] = system.deformation(|force| force.entry_of(&far.motion));
        }
        // Equal by Maxwell's theorem, and made so to the last bit.
        flexibility[1][0] = flexibility[0][1];
        flexibility
    }
}

impl BasicSystem {
    fn basic_count(&self) -> usize {
        if matches!(self.action, Action::Bending(_)) { 2 } else { 1 }
    }

    fn end_forces(&self) -> &[EndForce] {
        &self.end_forces[..2 * self.basic_count()]
    }

    /// Where it meets its nodes, in the order of Q.
    pub fn joints(&self) -> impl Iterator<Item = &EndForce> {
        self.end_forces().iter()
    }

    /// The basic forces that are not released. Each has a condition of compatibility.
    pub fn conditions(&self) -> impl Iterator<Item = usize> {
        (0..self.basic_count()).filter(|at| !self.end_forces[self.basic[*at]].is_released)
    }

    /// The entry of Hᵀ·u for one basic force.
    pub fn basic_deformation(&self, basic: usize, motions: &[Components; 2]) -> f64 {
        self.joints().map(|force| force.h[basic] * motions[force.end][force.component]).sum()
    }

    /// Hᵀ·u, given the entry of u that goes with each end force.
    fn deformation(&self, motion: impl Fn(&EndForce) -> f64) -> Basic {
        [0, 1]
            .map(|basic| self.end_forces().iter().map(|force| force.h[basic] * motion(force)).sum())
    }

    /// The same problem with the softest independent end forces as its basic forces.
    fn on_softest_joints(self) -> Self {
        // Shear deformation acts as a soft joint across the member. It is all that keeps the far
        // entry of F from being minus half the near ones.
        let [[near_i, far], [_, near_j]] = self.flexibility;
        let (in_shear, in_bending) = match self.action {
            Action::Bending(_) => {
                ((near_i + near_j + 4.0 * far) / 3.0, near_i + near_j - 2.0 * far)
            }
            Action::Stretching | Action::Twisting => (0.0, 0.0),
        };
        let is_rigid = |force: &EndForce| !force.is_released && force.spring_flexibility == 0.0;
        if in_shear <= in_bending && self.end_forces().iter().all(is_rigid) {
            return self;
        }
        let softness = |at: usize| {
            let EndForce { h, is_released, spring_flexibility, .. } = self.end_forces[at];
            let own = if at == SHEAR_I || at == SHEAR_J { in_shear } else { in_bending };
            if is_released { f64::INFINITY } else { spring_flexibility * dot(h, h) + own }
        };
        // Of equals, `max_by` takes the last: a moment rather than a shear.
        let softest = |is_allowed: &dyn Fn(usize) -> bool| {
            let candidates = [SHEAR_I, SHEAR_J, MOMENT_J, MOMENT_I].into_iter();
            let candidates =
                candidates.filter(|at| *at < self.end_forces().len() && is_allowed(*at));
            candidates.max_by(|a, b| softness(*a).total_cmp(&softness(*b)))
        };
        let first = softest(&|_| true).unwrap_or(MOMENT_I);
        let is_independent =
            |at: usize| determinant(self.end_forces[first].h, self.end_forces[at].h) != 0.0;
        let second = softest(&is_independent).unwrap_or(MOMENT_J);
        self.with_basic_forces([first, second])
    }

    /// With the rows of H of the new basic forces as the rows of A: H ← H·A⁻¹ and F ← A⁻ᵀ·F·A⁻¹.
    /// Cramer's rule keeps the zeros exact.
    fn with_basic_forces(mut self, basic: [usize; 2]) -> Self {
        let [a, b] = basic.map(|at| self.end_forces[at].h);
        let scale = determinant(a, b);
        for force in &mut self.end_forces {
            force.h = [determinant(force.h, b) / scale, determinant(a, force.h) / scale];
        }
        let inverse_columns = [[b[1] / scale, -b[0] / scale], [-a[1] / scale, a[0] / scale]];
        let flexibility = inverse_columns
            .map(|left| inverse_columns.map(|right| dot(left, times(self.flexibility, right))));
        Self { basic, flexibility, ..self }
    }

    /// A release that is not of a basic force leaves the member free to move between its nodes.
    pub fn check_held(&self) -> Result<(), Diagnostic> {
        let is_released = |at: usize| self.end_forces[at].is_released;
        let is_loose = |at: &usize| is_released(*at) && !self.basic.contains(at);
        let Some(loose) = (0..self.end_forces().len()).find(is_loose) else { return Ok(()) };
        let motion = match self.action {
            Action::Stretching => "slide along its own axis",
            Action::Twisting => "spin about its own axis",
            Action::Bending(_) if is_released(SHEAR_I) && is_released(SHEAR_J) => "slide sideways",
            Action::Bending(_) => "swing about one end",
        };
        let hint = format!("to hold it, keep `{}` at one end", self.end_forces[loose].direction());
        Err(Diagnostic::mechanism(format!("its releases leave it free to {motion}"))
            .with_hint(hint)
            .at("release"))
    }

    /// F⁻¹ over the basic forces that are not released. A spring of flexibility c adds c·hᵀh to F.
    fn basic_stiffness(&self) -> BasicMatrix {
        let with_springs = |a: usize, b: usize| {
            let springs = self.end_forces().iter().map(|q| q.spring_flexibility * q.h[a] * q.h[b]);
            self.flexibility[a][b] + springs.sum::<f64>()
        };
        let (first, coupling, second) =
            (with_springs(0, 0), with_springs(0, 1), with_springs(1, 1));
        let acts =
            |at: usize| at < self.basic_count() && !self.end_forces[self.basic[at]].is_released;
        match (acts(0), acts(1)) {
            (true, true) => [[second, -coupling], [-coupling, first]]
                .map(|row| row.map(|entry| entry / (first * second - coupling * coupling))),
            (true, false) => [[first.recip(), 0.0], [0.0; 2]],
            (false, true) => [[0.0; 2], [0.0, second.recip()]],
            (false, false) => BasicMatrix::default(),
        }
    }

    /// Writes H·F⁻¹·Hᵀ into k. `row_of` gives the row of k for an end and a direction.
    pub fn stiffness(&self, k: &mut Matrix, row_of: impl Fn(usize, Direction) -> usize) {
        let basic_stiffness = self.basic_stiffness();
        for (at, a) in self.end_forces().iter().enumerate() {
            for b in &self.end_forces()[at..] {
                let signs = components::sign(a.component) * components::sign(b.component);
                let entry = signs * dot(a.h, times(basic_stiffness, b.h));
                let (row, column) = (row_of(a.end, a.direction()), row_of(b.end, b.direction()));
                (k[(row, column)], k[(column, row)]) = (entry, entry);
            }
        }
    }

    /// Writes q₀ = Qₚ − H·F⁻¹·e₀ at both ends. `far` is end j of the loaded member when end i has no
    /// force and no motion, as on a cantilever from end j.
    pub fn fixed_end_forces(&self, far: &FarEnd, q0: &mut [Components; 2]) {
        // Qₚ is the cantilever's end forces, with basic forces added that make its own zero.
        let added = [0, 1].map(|at| {
            let is_used = at < self.basic_count();
            if is_used { -self.end_forces[self.basic[at]].entry_of(&far.force) } else { 0.0 }
        });
        let particular = |force: &EndForce| force.entry_of(&far.force) + dot(force.h, added);
        let of_loads = self.deformation(|force| {
            force.entry_of(&far.motion) + force.spring_flexibility * particular(force)
        });
        let of_added = times(self.flexibility, added);
        let e0 = [of_loads[0] + of_added[0], of_loads[1] + of_added[1]];
        let redundants = times(self.basic_stiffness(), e0);
        for force in self.end_forces() {
            q0[force.end][force.component] = particular(force) - dot(force.h, redundants);
        }
    }

    /// Writes the motion of the member's own end i, which a release or a spring parts from the
    /// node's. `stretches` are those of the end springs, and `bent` is the motion of end j if end i stayed still.
    pub fn motion_of_end_i(
        &self,
        node_motions: &[Components; 2],
        stretches: &[Components; 2],
        bent: &Components,
        length: f64,
        motion: &mut Components,
    ) {
        // The end forces that are not basic have the stiffest joints, and just suffice to fix the
        // member's rigid motion: the node's, less the spring's stretch and the member's deformation.
        let rigid = |at: usize| {
            let force @ EndForce { end, component, .. } = self.end_forces[at];
            let stretch = stretches[end][component];
            let is_known = !self.basic.contains(&at);
            is_known.then(|| node_motions[end][component] - stretch - force.entry_of(bent))
        };
        let Action::Bending(plane) = self.action else {
            motion[self.action.leading_component()] =
                rigid(FORCE_I).or(rigid(FORCE_J)).unwrap_or(0.0);
            return;
        };
        let slope = match (rigid(SHEAR_I), rigid(SHEAR_J)) {
            (Some(near), Some(far)) => (far - near) / length,
            _ => rigid(MOMENT_I).or(rigid(MOMENT_J)).unwrap_or(0.0),
        };
        let back_from_j = rigid(SHEAR_J).map(|far| far - slope * length);
        motion[shear(plane)] = rigid(SHEAR_I).or(back_from_j).unwrap_or(0.0);
        motion[bending(plane)] = slope;
    }
}
