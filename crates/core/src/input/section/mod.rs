//! Section properties, given directly or worked out from a shape.

mod read;
mod shape;
mod strips;
mod torsion;

/// Where bending stress is greatest on a section.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outline {
    /// Not known.
    Unknown,
    /// Only the distance to the extreme fibres along y is known.
    Depth(f64),
    /// Corners `[y, z]` from the centroid, each mirrored in z. One may repeat.
    Corners([[f64; 2]; 3]),
    /// A circle of this radius.
    Round(f64),
    /// Corners `[y, z]` from the centroid, which are not mirrored. One may repeat.
    Points([[f64; 2]; 5]),
}

/// The properties of a cross-section, each absent if neither given nor implied by a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// `A`.
    pub area: Option<f64>,
    /// `Iz` and `Iy`: for bending along local y and along local z.
    pub inertia: [Option<f64>; 2],
    /// `Iyz`: ∫yz dA. It is zero if either axis is one of symmetry.
    pub product_of_inertia: f64,
    /// `J`.
    pub torsion: Option<f64>,
    /// `Asy` and `Asz`. A shape does not imply them.
    pub shear_area: [Option<f64>; 2],
    /// Where bending stress is greatest.
    pub outline: Outline,
    /// The largest Q/b, for shear along local y and along local z.
    pub shear_flow: Option<[f64; 2]>,
}

/// A section of which nothing is known.
impl Default for Section {
    fn default() -> Self {
        Self::UNKNOWN
    }
}

impl Section {
    const UNKNOWN: Self = Self {
        area: None,
        inertia: [None; 2],
        product_of_inertia: 0.0,
        torsion: None,
        shear_area: [None; 2],
        outline: Outline::Unknown,
        shear_flow: None,
    };
}

impl Outline {
    /// A rectangle whose corners are `cy` and `cz` from the centroid.
    pub(crate) fn symmetric(cy: f64, cz: f64) -> Self {
        Self::Corners([[cy, cz], [-cy, cz], [-cy, cz]])
    }

    /// The outline with the distances to the extreme fibres that were given directly. Each changes
    /// only its own axis.
    fn with_fibres(self, cy: Option<f64>, cz: Option<f64>) -> Self {
        let half_width =
            |corners: [[f64; 2]; 3]| corners.iter().fold(0.0, |most, [_, z]| z.max(most));
        match (self, cy, cz) {
            (_, None, None) => self,
            (_, Some(cy), Some(cz)) => Self::symmetric(cy, cz),
            (Self::Round(radius), ..) => {
                Self::symmetric(cy.unwrap_or(radius), cz.unwrap_or(radius))
            }
            (Self::Corners(corners), Some(cy), None) => Self::symmetric(cy, half_width(corners)),
            (Self::Corners(corners), None, Some(cz)) => {
                Self::Corners(corners.map(|[y, z]| [y, z * cz / half_width(corners)]))
            }
            (Self::Unknown | Self::Depth(_) | Self::Points(_), ..) => {
                cy.map_or(Self::Unknown, Self::Depth)
            }
        }
    }
}
