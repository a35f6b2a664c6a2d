//! Random structures with every feature at once, held as plain data so that they can be transformed.

use fastrand::Rng;
use gusset_core::vector::{self, Axes, Vec3};
use gusset_core::{Direction, Directions};

#[derive(Clone, Debug)]
pub enum SpanLoad {
    Point {
        at: f64,
        force: Vec3,
        moment: Vec3,
        axes: &'static str,
    },
    Spread {
        from: f64,
        to: f64,
        ends: [Vec3; 2],
        /// Per length, as the forces are.
        couples: [Vec3; 2],
        axes: &'static str,
    },
    /// dT, dT_dy and dT_dz at each end.
    Heat([Vec3; 2]),
    Misfit(f64),
}

#[derive(Clone, Debug, Default)]
pub struct End {
    pub node: usize,
    pub arm: Vec3,
    pub released: Directions,
    pub springs: [f64; 6],
}

#[derive(Clone, Debug)]
pub struct Member {
    pub kind: &'static str,
    pub ends: [End; 2],
    /// Factors on the usual A, Iz, Iy and J, and on the shear areas, which zero leaves out.
    pub section: [f64; 5],
    pub y_axis: Vec3,
    pub roll: f64,
    /// The moduli of its foundation along local x, y and z, or zeros.
    pub bed: Vec3,
    /// Each with its case.
    pub loads: Vec<(usize, SpanLoad)>,
}

#[derive(Clone, Debug)]
pub struct Support {
    pub node: usize,
    pub fixed: Directions,
    pub springs: [f64; 6],
    pub axes: Axes,
    /// In each case.
    pub settlements: [[f64; 6]; 2],
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub is_plane: bool,
    pub nodes: Vec<Vec3>,
    pub members: Vec<Member>,
    pub supports: Vec<Support>,
    pub constraints: Vec<(&'static str, Vec<usize>)>,
    /// The case, the node, and the forces and moments.
    pub forces: Vec<(usize, usize, [f64; 6])>,
    /// In the first case.
    pub gravity: Vec3,
    pub hinges: Vec<usize>,
    pub join: bool,
}

/// Draws the parts of a plan.
pub struct Dice {
    pub random: Rng,
    pub is_plane: bool,
}

impl Dice {
    /// Even seeds are in the plane.
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), is_plane: seed.is_multiple_of(2) }
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.random.f64()
    }

    fn chance(&mut self, chance: f64) -> bool {
        self.random.f64() < chance
    }

    pub fn directions(&self) -> Directions {
        if self.is_plane { gusset_core::Space::Plane.directions() } else { Directions::ALL }
    }

    /// A value within ±`size` for each of some directions.
    pub fn six(&mut self, directions: Directions, size: f64) -> [f64; 6] {
        Direction::ALL.map(|direction| {
            if (directions & self.directions()).contains(direction) {
                self.between(-size, size)
            } else {
                0.0
            }
        })
    }

    pub fn vector(&mut self, size: f64) -> Vec3 {
        vector::split(self.six(Directions::TRANSLATIONS, size)).0
    }

    pub fn some_of(&mut self, directions: Directions, chance: f64) -> Directions {
        (directions & self.directions()).iter().filter(|_| self.chance(chance)).collect()
    }

    fn springs(&mut self, directions: Directions) -> [f64; 6] {
        Direction::ALL.map(|direction| {
            if directions.contains(direction) { self.between(2e3, 8e4) } else { 0.0 }
        })
    }

    pub fn attitude(&mut self) -> Axes {
        let axes: &[usize] = if self.is_plane { &[2] } else { &[2, 1, 0] };
        axes.iter()
            .fold(Axes::GLOBAL, |turned, axis| turned.turned(*axis, self.between(0.0, 360.0)))
    }

    fn span_load(&mut self, length: f64, is_truss: bool, is_upright: bool) -> SpanLoad {
        let axes =
            ["global", "local", "projected"][self.random.usize(..if is_upright { 3 } else { 2 })];
        match self.random.usize(..4) {
            _ if is_truss && self.chance(0.5) => {
                SpanLoad::Heat([0, 1].map(|_| [self.between(-30.0, 30.0), 0.0, 0.0]))
            }
            _ if is_truss => SpanLoad::Spread {
                from: 0.2 * length,
                to: length,
                ends: [self.vector(8.0), self.vector(8.0)],
                couples: [[0.0; 3]; 2],
                axes: "global",
            },
            0 => {
                let (force, moment) = vector::split(self.six(Directions::ALL, 20.0));
                SpanLoad::Point {
                    at: self.between(0.05, 0.95) * length,
                    force,
                    moment,
                    axes: if axes == "local" { axes } else { "global" },
                }
            }
            1 => {
                let (from, to) =
                    (self.between(-0.2, 0.45).max(0.0), self.between(0.55, 1.2).min(1.0));
                SpanLoad::Spread {
                    from: from * length,
                    to: to * length,
                    ends: [self.vector(8.0), self.vector(8.0)],
                    couples: [0, 1].map(|_| {
                        vector::split(self.six(
                            Directions::ROTATIONS,
                            if axes == "projected" { 0.0 } else { 5.0 },
                        ))
                        .1
                    }),
                    axes,
                }
            }
            2 => SpanLoad::Heat([self.vector(30.0), self.vector(30.0)]),
            _ => SpanLoad::Misfit(self.between(-2e-3, 2e-3)),
        }
    }

    /// A member that `may_release` can have any releases that leave it held between its nodes.
    pub fn member(
        &mut self,
        plan: &Plan,
        kind: &'static str,
        nodes: [usize; 2],
        may_release: bool,
        is_upright: bool,
    ) -> Member {
        let mut ends = nodes.map(|node| End { node, ..End::default() });
        if kind == "frame" {
            let loose = self.random.usize(..2);
            if may_release {
                let bending = Directions::of(&[Direction::Ry, Direction::Rz]);
                ends[loose].released = self.some_of(Directions::ALL, 0.3);
                // The other end may be hinged too, in a plane where this one does not slide.
                let slides = [(Direction::Uy, Direction::Rz), (Direction::Uz, Direction::Ry)]
                    .into_iter()
                    .filter(|pair| ends[loose].released.contains(pair.0));
                ends[1 - loose].released =
                    self.some_of(bending - slides.map(|pair| pair.1).collect(), 0.4);
            }
            for end in &mut ends {
                let sprung = self.some_of(Directions::ALL - end.released, 0.15);
                end.springs = self.springs(sprung);
                end.arm = if self.chance(0.4) { self.vector(0.25) } else { [0.0; 3] };
            }
        }
        let mut section = [0; 5].map(|_| self.between(0.5, 2.0));
        section[4] *= f64::from(self.chance(0.5));
        let mut member = Member {
            kind,
            ends,
            section,
            y_axis: self.vector(1.0),
            roll: self.between(-180.0, 180.0),
            bed: [0.0; 3],
            loads: Vec::new(),
        };
        let (length, count) = (
            vector::norm(plan.span(&member)),
            if kind == "spring" { 0 } else { self.random.usize(..4) },
        );
        member.loads = (0..count)
            .map(|_| (self.random.usize(..2), self.span_load(length, kind == "truss", is_upright)))
            .collect();
        member
    }

    pub fn support(&mut self, node: usize, fixed: Directions) -> Support {
        let sprung = self.some_of(Directions::ALL - fixed, 0.3);
        let axes = if self.chance(0.6) { self.attitude() } else { Axes::GLOBAL };
        Support {
            node,
            fixed,
            springs: self.springs(sprung),
            axes,
            settlements: [0, 1].map(|_| self.six(fixed | sprung, 2e-3)),
        }
    }
}

impl Plan {
    /// A tree of unreleased members from a fixed node keeps it stable. If it `is_upright`, it may
    /// have what depends on the global axes: a diaphragm, an equal direction and projected loads.
    pub fn random(dice: &mut Dice, is_upright: bool) -> Self {
        let (count, up) = (9, if dice.is_plane { 1 } else { 2 });
        let place = |at: usize| {
            if dice.is_plane { [at % 3, at / 3, 0] } else { [at % 2, at / 2 % 2, at / 4] }
                .map(|step| 4.0 * step as f64)
        };
        let places: Vec<Vec3> = (0..count).map(place).collect();
        let nodes = places.into_iter().map(|place| vector::add(place, dice.vector(0.8))).collect();
        let gravity = dice.vector(9.0);
        let mut plan = Self {
            is_plane: dice.is_plane,
            nodes,
            members: Vec::new(),
            supports: Vec::new(),
            constraints: Vec::new(),
            forces: Vec::new(),
            gravity,
            hinges: Vec::new(),
            join: false,
        };
        if is_upright {
            // Level nodes, and nodes one above the other, so that the ties carry no couple.
            plan.nodes[7][up] = plan.nodes[6][up];
            plan.nodes[8] = vector::add(plan.nodes[5], vector::scale(vector::unit(up), 4.5));
            plan.constraints.extend([("diaphragm", vec![6, 7]), ("equal", vec![8, 5])]);
        }
        plan.constraints.extend(
            [("rigid", vec![3, 4]), ("rigid", vec![6, 3])].into_iter().filter(|_| dice.chance(0.6)),
        );
        for node in 1..count {
            let earlier = dice.random.usize(..node);
            plan.members.push(dice.member(&plan, "frame", [earlier, node], false, is_upright));
        }
        for kind in ["frame", "frame", "frame", "frame", "truss", "truss", "spring"] {
            let first = dice.random.usize(..count);
            let second = (first + dice.random.usize(1..count)) % count;
            plan.members.push(dice.member(&plan, kind, [first, second], true, is_upright));
        }
        plan.supports.push(dice.support(0, dice.directions()));
        for node in [1, 2, 4] {
            let fixed = dice.some_of(Directions::ALL, 0.35);
            plan.supports.push(dice.support(node, fixed));
        }
        plan.forces = (0..5)
            .map(|at| (at % 2, dice.random.usize(..count), dice.six(Directions::ALL, 25.0)))
            .collect();
        plan
    }

    /// With about half of its frames on beds, whose βL runs from about 0.2 to 8.
    pub fn on_beds(mut self, dice: &mut Dice) -> Self {
        for member in self.members.iter_mut().filter(|member| member.kind == "frame") {
            if dice.chance(0.5) {
                let bedded = dice.some_of(Directions::TRANSLATIONS, 0.6);
                for direction in bedded.iter() {
                    member.bed[direction.axis()] = 10.0_f64.powf(dice.between(0.0, 6.0));
                }
            }
        }
        self
    }

    /// From end i to end j of a member's flexible part.
    pub fn span(&self, member: &Member) -> Vec3 {
        let [i, j] = member.ends.each_ref().map(|end| vector::add(self.nodes[end.node], end.arm));
        vector::sub(j, i)
    }
}
