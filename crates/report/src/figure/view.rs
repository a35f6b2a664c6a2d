//! The projection from the model to the page.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Body, ElementRef, Model};

use super::excerpt::Excerpt;
use super::point::{Point, Rectangle};

/// The box that a model fills when its members are long enough to label there.
const USUAL: Point = Point::new(560.0, 360.0);
/// The same for one of several figures that share a printed page.
const COMPACT: Point = Point::new(380.0, 280.0);
/// The box that no model outgrows.
const LARGEST: Point = Point::new(1300.0, 1000.0);
/// The length in pixels that leaves room for a member's labels.
const ROOMY_MEMBER: f64 = 170.0;
/// The length that leaves room for a label or two.
const COMPACT_MEMBER: f64 = 105.0;
/// The length that is enough for a member without labels.
const DENSE_MEMBER: f64 = 70.0;

/// The straight pieces in which a curved member is drawn.
pub(super) const CURVE_STEPS: u32 = 48;

/// Where in the model the point `x` along a member lies.
pub(crate) fn position_along(element: ElementRef<'_>, x: f64) -> Vec3 {
    let offset = element.station(x).map_or([0.0; 3], |station| station.offset);
    vector::add(element.first_node().position(), offset)
}

/// Points along a curved member; none for any other element.
pub(super) fn bulge(element: ElementRef<'_>) -> impl Iterator<Item = Vec3> {
    let length = match element.body() {
        Body::Curve(curve) => Some(curve.length),
        _ => None,
    };
    length.into_iter().flat_map(move |length| {
        let step = length / f64::from(CURVE_STEPS);
        (0..=CURVE_STEPS).map(move |count| position_along(element, f64::from(count) * step))
    })
}

/// How much room the members need.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spacing {
    Roomy,
    Compact,
    /// They have no labels.
    Dense,
}

/// The global vectors that point right and up on the page, for a model in space that is seen from
/// `azimuth` degrees round to the right and `elevation` above.
pub(super) fn page_axes(model: &Model, [azimuth, elevation]: [f64; 2]) -> [Vec3; 2] {
    let (x, vertical) = (vector::unit(0), vector::unit(model.up()));
    let level = vector::Axes([x, vector::cross(vertical, x), vertical]);
    let seen = level.turned(2, azimuth).turned(0, -elevation);
    [seen.0[0], seen.0[2]]
}

/// A parallel projection that puts the model's corner at the origin of the page.
pub(super) struct View {
    right: Vec3,
    up: Vec3,
    origin: Vec3,
    shift: Point,
    /// Pixels for each unit of length.
    pub scale: f64,
    /// The size of the model on the page.
    pub size: Point,
    /// The length on the page of the median element.
    pub member: f64,
}

impl View {
    /// `is_flat` if all that it shows lies in the plane of the page.
    pub fn new(
        model: &Model,
        excerpt: &Excerpt,
        [right, up]: [Vec3; 2],
        is_flat: bool,
        spacing: Spacing,
    ) -> Self {
        let origin = excerpt.nodes(model).next().map_or([0.0; 3], |node| node.position());
        let (scale, zero) = (model.size().recip(), Point::ZERO);
        let mut view = Self { right, up, origin, shift: zero, scale, size: zero, member: 0.0 };

        let mut bounds = Rectangle { low: zero, high: zero };
        excerpt.nodes(model).for_each(|node| bounds.include(view.at(node.position())));
        excerpt.elements(model).flat_map(bulge).for_each(|point| bounds.include(view.at(point)));
        let mut lengths: Vec<f64> = excerpt
            .elements(model)
            .filter_map(|element| {
                let mut ends = element.nodes().map(|node| view.at(node.position()));
                Some((ends.next()? - ends.next()?).length()).filter(|length| *length > 1e-9)
            })
            .collect();
        lengths.sort_unstable_by(f64::total_cmp);
        let median = lengths.get(lengths.len() / 2).copied().unwrap_or(1.0);
        let size = bounds.size();
        // Loads need room for their labels, and in space members cross one another.
        let loads =
            model.loads().len() as f64 / (model.cases().len() * model.elements().len()) as f64;
        let (wanted, least) = match spacing {
            Spacing::Roomy => (
                ROOMY_MEMBER * (1.0 + 0.35 * loads.min(1.5)) * if is_flat { 1.0 } else { 1.2 },
                USUAL,
            ),
            Spacing::Compact => (COMPACT_MEMBER, COMPACT),
            Spacing::Dense => (DENSE_MEMBER, USUAL),
        };
        let fit = |room: Point| (room.x / size.x).min(room.y / size.y);
        let zoom = match size.length() > 1e-9 {
            true => (wanted / median).max(fit(least)).min(fit(LARGEST)),
            false => ROOMY_MEMBER,
        };
        view.scale *= zoom;
        (view.shift, view.size, view.member) = (-bounds.low * zoom, size * zoom, median * zoom);
        view
    }

    /// Where a point of the model lies.
    pub fn at(&self, position: Vec3) -> Point {
        self.along(vector::sub(position, self.origin)) * self.scale + self.shift
    }

    /// A vector as it looks, foreshortened but not scaled.
    pub fn along(&self, direction: Vec3) -> Point {
        Point::new(vector::dot(direction, self.right), -vector::dot(direction, self.up))
    }

    /// The direction on the page of a vector. One that points at the reader runs down and to the left.
    pub fn direction(&self, direction: Vec3) -> Point {
        let end_on = Point::DOWN.turned(-45.0) * self.toward_reader(direction).signum();
        self.along(direction).unit_or(end_on)
    }

    /// The part of a vector that points at the reader.
    pub fn toward_reader(&self, vector: Vec3) -> f64 {
        vector::dot(vector, vector::cross(self.right, self.up))
    }

    /// How near the reader a point is, in units of length.
    pub fn nearness(&self, position: Vec3) -> f64 {
        self.toward_reader(vector::sub(position, self.origin))
    }
}
