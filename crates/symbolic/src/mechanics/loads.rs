//! A member's loads, in its own axes.

use gusset_core::{Diagnostic, ElementLoad, LoadAxes};

use super::member::{Kind, Member};
use super::vector::{self, Six, Vector};
use super::{Curve, Segment};
use crate::algebra::Formula;
use crate::exact::Exact;
use crate::no_formula;

/// What can be spread along a member: forces and couples per length, and the strain and the two
/// curvatures that it would take if it were free.
pub(crate) const COMPONENTS: [&str; 9] = ["fx", "fy", "fz", "mx", "my", "mz", "ε", "κy", "κz"];
pub(super) const STRAIN: usize = 6;
pub(super) const CURVATURE: usize = 7;

pub(crate) enum SpanLoad {
    Point { at: Formula, forces: Six },
    Spread { extent: [Formula; 2], intensities: Box<[Curve; COMPONENTS.len()]> },
}

/// A member's loads in one case or combination, and the places at which its diagrams may change.
pub(crate) struct Loading {
    pub loads: Vec<SpanLoad>,
    /// In order, from 0 to its length.
    pub stops: Vec<Formula>,
}

impl Loading {
    /// `factors` has one for each case.
    pub fn new<'s>(
        exact: &Exact<'_>,
        member: &Member<'_>,
        segments: impl Iterator<Item = &'s Segment<'s>>,
        factors: &[Formula],
    ) -> Result<Self, Diagnostic> {
        let mut loads = Vec::new();
        for (case, load) in member.element.loads() {
            if member.kind != Kind::Spring && !factors[case].is_zero() {
                loads.push(Reading { exact, member, factor: &factors[case] }.load(load)?);
            }
        }
        let places = loads.iter().flat_map(|load| match load {
            SpanLoad::Point { at, .. } => vec![at.clone()],
            SpanLoad::Spread { extent, .. } => extent.to_vec(),
        });
        let mut stops: Vec<Formula> =
            segments.flat_map(|segment| segment.extent.clone()).chain(places).collect();
        stops.sort_by(|a, b| a.value().total_cmp(&b.value()));
        stops.dedup_by(|later, earlier| (&*later - &*earlier).assume_sign() == 0);
        Ok(Self { loads, stops })
    }

    /// The position of a place among the stops.
    pub fn stop(&self, place: &Formula) -> usize {
        self.stops.iter().position(|stop| stop.equals(place)).unwrap_or(0)
    }
}

struct Reading<'r> {
    exact: &'r Exact<'r>,
    member: &'r Member<'r>,
    factor: &'r Formula,
}

impl Reading<'_> {
    fn what(&self) -> String {
        format!("a load on element {}", self.member.element.id())
    }

    fn place(&self, x: f64) -> Result<Formula, Diagnostic> {
        self.exact.number(x, std::slice::from_ref(&self.member.length), &|| self.what())
    }

    /// Times the load's factor.
    fn numbers<const N: usize>(&self, values: [f64; N]) -> Result<[Formula; N], Diagnostic> {
        Ok(vector::scale(&self.exact.numbers(values, &[], &|| self.what())?, self.factor))
    }

    fn property(&self, name: &str) -> Result<Formula, Diagnostic> {
        let element = self.member.element;
        let found = self.exact.property(element.properties(), name, element.id())?;
        found.ok_or_else(|| Diagnostic::missing(name))
    }

    /// In the member's axes, and per unit of its true length.
    fn local(&self, components: [f64; 3], axes: LoadAxes) -> Result<Vector, Diagnostic> {
        let (mut given, own) = (self.numbers(components)?, &self.member.axes);
        if axes == LoadAxes::Projected {
            for (axis, part) in given.iter_mut().enumerate().filter(|(_, part)| !part.is_zero()) {
                *part =
                    &*part * vector::norm(&[1, 2].map(|next| own[0][(axis + next) % 3].clone()));
            }
        }
        Ok(if axes == LoadAxes::Local { given } else { vector::to_local(own, &given) })
    }

    /// Components from the `first` on, each with its value at the start and at the end.
    fn spread(&self, extent: [Formula; 2], first: usize, [start, end]: [Vector; 2]) -> SpanLoad {
        let mut intensities: [Curve; COMPONENTS.len()] = Default::default();
        for at in 0..3 {
            intensities[first + at] = Curve::line(extent.each_ref(), [&start[at], &end[at]]);
        }
        SpanLoad::Spread { extent, intensities: Box::new(intensities) }
    }

    fn load(&self, load: &ElementLoad) -> Result<SpanLoad, Diagnostic> {
        let (zero, length) = (|| self.exact.algebra.zero(), &self.member.length);
        let whole = || [zero(), length.clone()];
        let per_length =
            |first: usize, from: f64, to: Option<f64>, [start, end]: [[f64; 3]; 2], axes| {
                let extent =
                    [self.place(from)?, to.map_or(Ok(length.clone()), |to| self.place(to))?];
                Ok(self.spread(extent, first, [self.local(start, axes)?, self.local(end, axes)?]))
            };
        match *load {
            ElementLoad::Point { at, force, moment, axes, .. } => {
                let forces = vector::join(self.local(force, axes)?, self.local(moment, axes)?);
                Ok(SpanLoad::Point { at: self.place(at)?, forces })
            }
            ElementLoad::Distributed { from, to, intensity, axes, .. } => {
                per_length(0, from, to, intensity, axes)
            }
            ElementLoad::Couples(couples) => {
                per_length(3, couples.from, couples.to, couples.intensity, couples.axes)
            }
            ElementLoad::Thermal { change, gradients: [along_y, along_z], .. } => {
                // The hotter side grows, so the member curves away from it.
                let alpha = self.property("alpha")?;
                let [start, end] =
                    [0, 1].map(|end| self.numbers([change[end], -along_y[end], -along_z[end]]));
                Ok(self.spread(
                    whole(),
                    STRAIN,
                    [start?, end?].map(|heat| vector::scale(&heat, &alpha)),
                ))
            }
            ElementLoad::Misfit(excess) => {
                let strain =
                    vector::scale(&self.numbers([excess, 0.0, 0.0])?, &length.reciprocal());
                Ok(self.spread(whole(), STRAIN, [strain.clone(), strain]))
            }
            ElementLoad::Gravity(acceleration) => {
                let weight =
                    vector::scale(&self.weight_per_volume(acceleration)?, &self.property("A")?);
                let weight =
                    vector::to_local(&self.member.axes, &vector::scale(&weight, self.factor));
                Ok(self.spread(whole(), 0, [weight.clone(), weight]))
            }
            _ => Err(no_formula(format!("{} works only in numbers", self.what()))),
        }
    }

    /// A density times an acceleration, or a unit weight, in which g has cancelled.
    fn weight_per_volume(&self, acceleration: [f64; 3]) -> Result<Vector, Diagnostic> {
        let (exact, properties) = (self.exact, self.member.element.properties());
        let what = || self.what();
        let density = properties.optional("density").unwrap_or(0.0);
        let as_product = self.property("density").and_then(|density| {
            Ok(vector::scale(&exact.numbers(acceleration, &[], &what)?, &density))
        });
        as_product.or_else(|_| exact.numbers(acceleration.map(|part| part * density), &[], &what))
    }
}
