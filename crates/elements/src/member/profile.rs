//! How a member's section varies along it.

use gusset_core::{Diagnostic, Input, Polynomial, Section};

/// Chebyshev–Lobatto points on 0 to 1: (1 − cos(kπ/5))/2.
const NODES: [f64; 6] = [
    0.0,
    0.095_491_502_812_526_27,
    0.345_491_502_812_526_3,
    0.654_508_497_187_473_7,
    0.904_508_497_187_473_7,
    1.0,
];
/// Places between those, at which a fit is tested.
const TEST_POINTS: [f64; 5] = [0.04, 0.22, 0.5, 0.78, 0.96];
/// The relative error allowed in 1/A, 1/I and their like.
const TOLERANCE: f64 = 1e-10;
/// A section that needs more stretches than this, or a shorter one, has a jump or a zero.
const MOST_STRETCHES: usize = 2000;
const SHORTEST_STRETCH: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(super) enum Profile {
    Uniform(Section),
    /// Stretches short enough for any property to be a polynomial over each.
    Sampled(Box<[Samples]>),
}

/// The sections at the `NODES` of a stretch, whose ends are fractions of the member's length.
#[derive(Clone, Debug)]
pub(super) struct Samples {
    start: f64,
    end: f64,
    sections: [Section; 6],
}

impl Samples {
    /// A property, as a polynomial in the distance from `origin` on a member of this `length`.
    fn fit(&self, origin: f64, length: f64, property: impl Fn(&Section) -> f64) -> Polynomial {
        let place = |node: f64| (self.start + node * (self.end - self.start)) * length - origin;
        Polynomial::through(&std::array::from_fn::<_, 6, _>(|at| {
            (place(NODES[at]), property(&self.sections[at]))
        }))
    }

    /// Whether the reciprocal of every property is a polynomial over it.
    fn fits(&self, section: &dyn Fn(f64) -> Section) -> bool {
        let properties = |s: &Section| {
            [s.area, s.inertia[0], s.inertia[1], s.torsion, s.shear_area[0], s.shear_area[1]]
        };
        TEST_POINTS.into_iter().all(|node| {
            let distance = node * (self.end - self.start);
            let exact = properties(&section(self.start + distance));
            (0..exact.len()).all(|at| {
                let compliance = self
                    .fit(self.start, 1.0, |s| properties(s)[at].map_or(0.0, f64::recip))
                    .at(distance);
                exact[at].map_or(compliance == 0.0, |exact| {
                    exact > 0.0 && (compliance * exact - 1.0).abs() <= TOLERANCE
                })
            })
        })
    }
}

impl Profile {
    pub fn of_input(input: &Input<'_>) -> Result<Self, Diagnostic> {
        if !input.is_tapered() {
            return input.section().map(Self::Uniform);
        }
        // The sizes are linear, so walls that fit at both ends fit all along.
        input.section_at(0.0).and(input.section_at(1.0))?;
        Self::sampled(&|fraction| input.section_at(fraction).unwrap_or_default())
    }

    /// Halves the member until each stretch fits.
    pub fn sampled(section: &dyn Fn(f64) -> Section) -> Result<Self, Diagnostic> {
        let (mut done, mut pending) = (Vec::new(), vec![(0.0, 1.0)]);
        while let Some((start, end)) = pending.pop() {
            if done.len() + pending.len() > MOST_STRETCHES || end - start < SHORTEST_STRETCH {
                return Err(Diagnostic::invalid(
                    "its section must be positive and vary smoothly along it",
                ));
            }
            let samples = Samples {
                start,
                end,
                sections: NODES.map(|node| section(start + node * (end - start))),
            };
            if samples.fits(section) {
                done.push(samples);
            } else {
                pending.extend([((start + end) / 2.0, end), (start, (start + end) / 2.0)]);
            }
        }
        Ok(Self::Sampled(done.into()))
    }

    /// The profile of the part between two fractions of the length.
    pub fn between(&self, from: f64, to: f64) -> Self {
        let Self::Sampled(stretches) = self else { return self.clone() };
        let within = |fraction: f64| (fraction - from) / (to - from);
        let overlapping =
            stretches.iter().filter(|samples| samples.end > from && samples.start < to);
        let rescaled = |samples: &Samples| Samples {
            start: within(samples.start),
            end: within(samples.end),
            ..*samples
        };
        Self::Sampled(overlapping.map(rescaled).collect())
    }

    #[inline]
    pub fn is_uniform(&self) -> bool {
        matches!(self, Self::Uniform(_))
    }

    /// The section at end i, or for a part of a member, at or before it.
    pub fn first(&self) -> &Section {
        match self {
            Self::Uniform(section) => section,
            Self::Sampled(stretches) => &stretches[0].sections[0],
        }
    }

    /// Sections from end to end, close enough together to show the least and greatest of any property.
    pub fn sections(&self) -> impl Iterator<Item = &Section> {
        let stretches = match self {
            Self::Uniform(_) => &[][..],
            Self::Sampled(stretches) => stretches,
        };
        std::iter::once(self.first()).chain(stretches.iter().flat_map(|samples| &samples.sections))
    }

    /// The stretch that starts at `x` on a member of this `length`.
    #[inline]
    pub fn stretch_from(&self, x: f64, length: f64) -> Stretch<'_> {
        let samples = match self {
            Self::Uniform(_) => None,
            Self::Sampled(stretches) => stretches
                .get(stretches.partition_point(|s| s.end * length <= x))
                .or(stretches.last()),
        };
        Stretch { uniform: self.first(), samples, origin: x, length }
    }

    /// The volume of the first half of a member of this `length`.
    pub fn half_volume(&self, length: f64) -> f64 {
        let (mut x, mut volume) = (0.0, 0.0);
        while x < length / 2.0 {
            let stretch = self.stretch_from(x, length);
            let end = stretch.end().min(length / 2.0);
            volume += stretch.of(|section| section.area.unwrap_or(0.0)).integral(0.0).at(end - x);
            x = end;
        }
        volume
    }
}

/// Part of a member over which its section's properties are polynomials.
pub(super) struct Stretch<'a> {
    uniform: &'a Section,
    samples: Option<&'a Samples>,
    origin: f64,
    length: f64,
}

impl Stretch<'_> {
    #[inline]
    pub fn end(&self) -> f64 {
        self.samples.map_or(1.0, |samples| samples.end) * self.length
    }

    /// A property of the section, as a polynomial in the distance from the stretch's start.
    #[inline]
    pub fn of(&self, property: impl Fn(&Section) -> f64) -> Polynomial {
        match self.samples {
            Some(samples) => samples.fit(self.origin, self.length, property),
            None => Polynomial::new(&[property(self.uniform)]),
        }
    }
}
