//! Area, second moment and shear flow of a section made of rectangles.

/// A rectangle that lies across the axis along which a section is seen.
#[derive(Clone, Copy)]
pub(super) struct Strip {
    /// Its size along the axis.
    pub depth: f64,
    pub width: f64,
}

/// A section seen along one axis y, from the negative side.
pub(super) struct Strips<'a>(pub &'a [Strip]);

/// A strip between two values of y.
struct Band {
    low: f64,
    high: f64,
    width: f64,
}

impl Band {
    /// ∫y dA from its lower edge up to `y`.
    fn first_moment_to(&self, y: f64) -> f64 {
        self.width * (y * y - self.low * self.low) / 2.0
    }
}

impl Strips<'_> {
    pub fn area(&self) -> f64 {
        self.0.iter().map(|strip| strip.depth * strip.width).sum()
    }

    /// The strips with y measured from `origin`, which is a distance from the negative side.
    fn bands(&self, origin: f64) -> impl Iterator<Item = Band> {
        self.0.iter().scan(-origin, |high, strip| {
            *high += strip.depth;
            Some(Band { low: *high - strip.depth, high: *high, width: strip.width })
        })
    }

    /// The distance from the negative side to the centroid: ∫y dA / A.
    pub fn centroid(&self) -> f64 {
        self.bands(0.0).map(|band| band.first_moment_to(band.high)).sum::<f64>() / self.area()
    }

    /// I = ∫y² dA, about the centroid.
    pub fn inertia(&self) -> f64 {
        let of_band = |band: Band| band.width * (band.high.powi(3) - band.low.powi(3)) / 3.0;
        self.bands(self.centroid()).map(of_band).sum()
    }

    /// The largest Q/b of τ = VQ/Ib, where Q = −∫y dA over the part below a cut.
    ///
    /// Within a strip Q is greatest nearest the centroid, and a narrow strip can beat the middle.
    pub fn shear_flow(&self) -> f64 {
        let (mut q_below, mut largest) = (0.0, 0.0_f64);
        for band in self.bands(self.centroid()) {
            let nearest_centroid = band.low.max(0.0).min(band.high);
            largest = largest.max((q_below - band.first_moment_to(nearest_centroid)) / band.width);
            q_below -= band.first_moment_to(band.high);
        }
        largest
    }
}
