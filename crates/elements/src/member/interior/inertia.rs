//! The mass along a member.

use gusset_core::interior::{CarriedMass, MassDemand};
use gusset_core::{Diagnostic, Direction, Polynomial, Section};

use super::legendre::gauss_points;
use crate::member::Member;
use crate::member::flexibility::Action;

/// The degree whose Gauss points integrate any smooth taper of the section.
const SMOOTH_DEGREE: usize = 6;

/// A mass at one point.
#[derive(Clone, Copy)]
pub(super) struct PointMass {
    pub at: f64,
    pub mass: f64,
}

/// A mass per length that varies linearly.
struct LineMass {
    from: f64,
    to: f64,
    /// In the distance from `from`.
    per_length: Polynomial,
}

/// ρA, the rotary inertia, and the masses that are added to them.
#[derive(Default)]
pub(super) struct Inertia {
    density: f64,
    added: f64,
    lines: Vec<LineMass>,
    pub points: Vec<PointMass>,
    /// What is lumped on each node.
    pub at_nodes: [f64; 2],
}

impl Inertia {
    /// That of a member of this many textbook elements, which matter only if it is lumped.
    pub fn new(
        member: &Member,
        demand: MassDemand<'_>,
        divisions: usize,
    ) -> Result<Self, Diagnostic> {
        let density = member.load_properties.density().unwrap_or(0.0);
        let mut inertia = Self { density, added: member.added_mass, ..Self::default() };
        for carried in demand.carried {
            match *carried {
                CarriedMass::Point { at, mass } => inertia.points.push(PointMass { at, mass }),
                CarriedMass::Distributed { from, to, per_length: [first, last] } => {
                    let per_length = Polynomial::new(&[first, (last - first) / (to - from)]);
                    inertia.lines.push(LineMass { from, to, per_length });
                }
            }
        }
        if density > 0.0 {
            check_section(member, demand.is_lumped)?;
        }
        Ok(if demand.is_lumped { inertia.lumped(member, divisions) } else { inertia })
    }

    /// Whether there is none between its nodes.
    pub fn is_empty(&self) -> bool {
        self.density == 0.0 && self.added == 0.0 && self.lines.is_empty() && self.points.is_empty()
    }

    /// Where masses start and end.
    pub fn breaks(&self) -> impl Iterator<Item = f64> {
        let lines = self.lines.iter().flat_map(|line| [line.from, line.to]);
        lines.chain(self.points.iter().map(|point| point.at))
    }

    /// The mass per length, in the distance from `start`, on a stretch with no break in it.
    pub fn per_length(&self, member: &Member, start: f64, end: f64) -> Polynomial {
        let stretch = member.profile.stretch_from(start, member.line.length);
        let own = stretch.of(|section| self.density * section.area.unwrap_or(0.0) + self.added);
        match self.line_at((start + end) / 2.0) {
            Some(line) => own + &line.per_length.shifted(start - line.from),
            None => own,
        }
    }

    /// The same at one place.
    #[inline]
    pub fn per_length_at(&self, member: &Member, x: f64) -> f64 {
        let area = member.property_at(x, |section| section.area.unwrap_or(0.0));
        let carried = self.line_at(x).map_or(0.0, |line| line.per_length.at(x - line.from));
        self.density * area + self.added + carried
    }

    #[inline]
    fn line_at(&self, x: f64) -> Option<&LineMass> {
        self.lines
            .get(self.lines.partition_point(|line| line.to <= x))
            .filter(|line| line.from <= x)
    }

    /// The moment of inertia per length: ρ(Iy + Iz) in twist, and ρI in a plane that has a shear area.
    #[inline]
    pub fn rotary(&self, member: &Member, action: Action, section: &Section) -> f64 {
        let second_moment = |plane: usize| second_moment(member, section, plane).unwrap_or(0.0);
        self.density
            * match action {
                Action::Twisting => second_moment(0) + second_moment(1),
                Action::Bending(plane) if section.shear_area[plane].is_some() => {
                    second_moment(plane)
                }
                Action::Bending(_) | Action::Stretching => 0.0,
            }
    }

    /// All of it at the ends of equal `divisions`, by the lever rule.
    fn lumped(&self, member: &Member, divisions: usize) -> Self {
        let length = member.line.length;
        let spacing = length / divisions as f64;
        let mut masses = vec![0.0; divisions + 1];
        let mut share_out = |x: f64, mass: f64| {
            let before = ((x / spacing) as usize).min(divisions - 1);
            let fraction = x / spacing - before as f64;
            masses[before] += mass * (1.0 - fraction);
            masses[before + 1] += mass * fraction;
        };
        let division_points = (1..divisions).map(|at| at as f64 * spacing);
        let degree = if member.profile.is_uniform() { 0 } else { SMOOTH_DEGREE };
        for pair in super::in_order(length, self.breaks().chain(division_points)).windows(2) {
            for point in gauss_points(degree, pair[0], pair[1]) {
                share_out(point.x, point.weight * self.per_length_at(member, point.x));
            }
        }
        self.points.iter().for_each(|point| share_out(point.at, point.mass));
        let between = (1..divisions).filter(|at| masses[*at] > 0.0);
        Self {
            points: between
                .map(|at| PointMass { at: at as f64 * spacing, mass: masses[at] })
                .collect(),
            at_nodes: [masses[0], masses[divisions]],
            ..Self::default()
        }
    }
}

/// I, which may follow from EI and E.
#[inline]
fn second_moment(member: &Member, section: &Section, plane: usize) -> Option<f64> {
    let elasticity = &member.elasticity;
    section.inertia[plane].or_else(|| Some(elasticity.given.bending[plane]? / elasticity.modulus?))
}

/// A rigidity may stand in for a value of the section that a density needs.
fn check_section(member: &Member, is_lumped: bool) -> Result<(), Diagnostic> {
    let section = member.profile.first();
    let hint = "a `density` needs it to give a mass; or give `added_mass` and density = 0";
    if section.area.is_none() {
        return Err(Diagnostic::missing("A").with_hint(hint));
    }
    for (plane, key) in ["Iz", "Iy"].into_iter().enumerate().take(member.planes()) {
        let turns = member.has(Direction::Rx) || section.shear_area[plane].is_some();
        if turns && !is_lumped && second_moment(member, section, plane).is_none() {
            return Err(Diagnostic::missing(key).with_hint(hint));
        }
    }
    Ok(())
}
