//! The masses of a model beside its elements' own: those at nodes, and those of its loads.

use super::Model;
use super::loading::Loading;
use crate::element::interior::CarriedMass;
use crate::vector::Vec3;
use crate::{Action, Diagnostic, ElementLoad, ElementRef, LoadAxes};

/// Forces that cancel to this fraction of their sizes leave nothing.
const CANCELLED: f64 = 1e-9;
/// Places within this fraction of a member's length are the same.
const SAME_PLACE: f64 = 1e-9;

/// How the mass of the elements is spread.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MassModel {
    /// It acts where it is.
    #[default]
    Distributed,
    /// It goes to the nodes and division points by the lever rule, in translation only.
    Lumped,
}

/// A mass at a node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodalMass {
    /// The node's position in the model.
    pub node: usize,
    /// Its mass, in every translation that the node has.
    pub mass: f64,
    /// Its moments of inertia about the global axes.
    pub inertia: Vec3,
}

/// The net downward forces at some places, as masses.
pub(crate) struct LoadMasses<T> {
    pub masses: Vec<T>,
    /// Whether the net force is upward anywhere. It adds no mass there.
    pub has_uplift: bool,
}

/// A sum of downward forces, with what is needed to tell its round-off.
#[derive(Clone, Copy, Default)]
struct NetForce {
    net: f64,
    gross: f64,
}

impl NetForce {
    /// Adds the `downward` part of a force of this `size`.
    fn add(&mut self, downward: f64, size: f64) {
        self.net += downward;
        self.gross += size.abs();
    }

    fn value(self) -> f64 {
        if self.net.abs() > CANCELLED * self.gross { self.net } else { 0.0 }
    }
}

impl Model {
    /// Its masses at nodes, in the order given.
    pub fn masses(&self) -> &[NodalMass] {
        &self.masses
    }

    /// The cases whose loads count as mass: the position of each among its cases, and its factor.
    pub fn mass_from(&self) -> &[(usize, f64)] {
        &self.loading.mass_from
    }

    /// The cases that `mass_from` names, among those of `loading`.
    pub(super) fn find_mass_cases(
        &self,
        loading: &Loading,
    ) -> Result<Vec<(usize, f64)>, Diagnostic> {
        let place = |fault: Diagnostic| fault.about("mass_from").at("mass_from");
        if !self.mass_case_names.is_empty() && !self.knows_gravity {
            return Err(place(needs_gravity("it turns forces into masses")));
        }
        let find = |(name, factor): &(String, f64)| {
            Ok((loading.find_case(name).map_err(|fault| place(fault.at(name.as_str())))?, *factor))
        };
        self.mass_case_names.iter().map(find).collect()
    }

    /// Refuses a `unit_weight` that cannot be turned into a density.
    pub(crate) fn check_densities(&self) -> Result<(), Diagnostic> {
        if self.knows_gravity {
            return Ok(());
        }
        let Some(element) = self.elements().find(|element| element.properties().has_unit_weight())
        else {
            return Ok(());
        };
        Err(needs_gravity("its mass follows from a `unit_weight`").in_entry(
            "elements",
            "element",
            element.id(),
        ))
    }

    /// What a force of the case at this position is multiplied by to give a mass.
    fn mass_per_force(&self, case: usize) -> Option<f64> {
        let (_, factor) = self.mass_from().iter().find(|(other, _)| *other == case)?;
        Some(factor / self.gravity)
    }

    /// The mass of the loads at each node. Empty if no case counts as mass.
    pub(crate) fn masses_of_nodal_loads(&self) -> LoadMasses<f64> {
        let count = if self.mass_from().is_empty() { 0 } else { self.positions.len() };
        let mut sums = vec![NetForce::default(); count];
        for load in self.loads() {
            if let (Action::Force(nodes, force), Some(factor)) =
                (&load.action, self.mass_per_force(load.case))
            {
                let downward = -factor * force[self.up()];
                nodes.iter().for_each(|node| sums[*node].add(downward, downward));
            }
        }
        LoadMasses {
            has_uplift: sums.iter().any(|sum| sum.value() < 0.0),
            masses: sums.iter().map(|sum| sum.value().max(0.0)).collect(),
        }
    }
}

pub(super) fn needs_gravity(reason: &str) -> Diagnostic {
    Diagnostic::new("missing-key", format!("{reason}, but the model has neither `units` nor `g`"))
        .with_hint("add `units`, or the acceleration of gravity in the model's units: g = 9.81")
}

/// A distributed load that counts as mass.
struct Strip {
    from: f64,
    to: f64,
    downward: [f64; 2],
    size: f64,
}

impl ElementRef<'_> {
    /// Whether a case that counts as mass puts a load of the kind's own on it, which has no direction
    /// that Gusset knows.
    pub(crate) fn has_own_load_as_mass(self) -> bool {
        self.loads().any(|(case, load)| {
            matches!(load, ElementLoad::Custom(_)) && self.model.mass_per_force(case).is_some()
        })
    }

    /// The mass of its point and distributed forces.
    pub(crate) fn masses_of_loads(self) -> LoadMasses<CarriedMass> {
        let mut found = LoadMasses { masses: Vec::new(), has_uplift: false };
        if self.model.mass_from().is_empty() {
            return found;
        }
        let length = self.body().length().unwrap_or(0.0);
        let (mut points, mut strips) = (Vec::<(f64, NetForce)>::new(), Vec::new());
        for (case, load) in self.loads() {
            let Some(factor) = self.model.mass_per_force(case) else { continue };
            match *load {
                ElementLoad::Point { at, force, axes, .. } => {
                    let is_there = |(x, _): &(f64, NetForce)| (x - at).abs() <= SAME_PLACE * length;
                    let position = points.iter().position(is_there).unwrap_or_else(|| {
                        points.push((at, NetForce::default()));
                        points.len() - 1
                    });
                    let (_, sum) = &mut points[position];
                    sum.add(
                        factor * self.downward(at, force, axes),
                        factor * crate::vector::norm(force),
                    );
                }
                ElementLoad::Distributed { from, to, intensity: [first, last], axes } => {
                    let to = to.unwrap_or(length);
                    let downward =
                        [self.downward(from, first, axes), self.downward(to, last, axes)];
                    let size = factor * (crate::vector::norm(first) + crate::vector::norm(last));
                    strips.push(Strip { from, to, downward: downward.map(|w| factor * w), size });
                }
                _ => {}
            }
        }
        found.add_strips(&strips);
        for (at, sum) in points {
            found.has_uplift |= sum.value() < 0.0;
            if sum.value() > 0.0 {
                found
                    .masses
                    .push(CarriedMass::Point { at: at.clamp(0.0, length), mass: sum.value() });
            }
        }
        found
    }

    /// The downward part of a force at `x`, per true length if it is distributed.
    fn downward(self, x: f64, force: Vec3, axes: LoadAxes) -> f64 {
        let global = self
            .station(x)
            .map_or(force, |station| station.axes.to_global(axes.to_local(force, &station.axes)));
        -global[self.model.up()]
    }
}

impl LoadMasses<CarriedMass> {
    /// Sums them between each end of one and the next, and keeps what is downward.
    fn add_strips(&mut self, strips: &[Strip]) {
        let mut ends: Vec<f64> = strips.iter().flat_map(|strip| [strip.from, strip.to]).collect();
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        for pair in ends.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let net_at = |x: f64| {
                let mut sum = NetForce::default();
                for strip in strips.iter().filter(|strip| strip.from <= from && to <= strip.to) {
                    let [first, last] = strip.downward;
                    let fraction = (x - strip.from) / (strip.to - strip.from);
                    sum.add(first + (last - first) * fraction, strip.size);
                }
                sum.value()
            };
            let (first, last) = (net_at(from), net_at(to));
            self.has_uplift |= first < 0.0 || last < 0.0;
            if first > 0.0 || last > 0.0 {
                let crossing = from + (to - from) * first / (first - last);
                self.masses.push(CarriedMass::Distributed {
                    from: if first < 0.0 { crossing } else { from },
                    to: if last < 0.0 { crossing } else { to },
                    per_length: [first.max(0.0), last.max(0.0)],
                });
            }
        }
    }
}
