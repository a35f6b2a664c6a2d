//! The section of each shape. The depth h lies along local y, and the width b along local z.

use std::f64::consts::PI;

use super::strips::{Strip, Strips};
use super::{Outline, Section, torsion};

/// An I or a tee, or the plates of a channel or an angle.
#[derive(Clone, Copy)]
pub(super) struct Flanged {
    pub b: f64,
    pub h: f64,
    /// The thickness of the web.
    pub tw: f64,
    /// The thickness of a flange.
    pub tf: f64,
    pub flanges: Flanges,
}

#[derive(Clone, Copy)]
pub(super) enum Flanges {
    /// A tee, with its flange on the +y side.
    One,
    /// An I.
    Two,
}

impl Flanges {
    pub fn count(self) -> f64 {
        match self {
            Self::One => 1.0,
            Self::Two => 2.0,
        }
    }
}

impl Flanged {
    /// The depth that is clear of the flanges.
    pub fn web_depth(&self) -> f64 {
        self.h - self.flanges.count() * self.tf
    }
}

impl Section {
    /// A solid rectangle, `b` wide and `h` deep.
    pub fn rectangle(b: f64, h: f64) -> Self {
        Self::of_strips(
            Strips(&[Strip { depth: h, width: b }]),
            Strips(&[Strip { depth: b, width: h }]),
            torsion::rectangle(b, h),
            Outline::symmetric(h / 2.0, b / 2.0),
        )
    }

    /// A solid circle of diameter `d`.
    pub fn circle(d: f64) -> Self {
        Self::round(d, d / 2.0)
    }

    /// `None` if the wall is too thick to fit.
    pub(super) fn pipe(d: f64, t: f64) -> Option<Self> {
        (2.0 * t <= d).then(|| Self::round(d, t))
    }

    /// With radii R and r: A = π(R² − r²), I = A(R² + r²)/4, J = 2I and Q/b = (R² + Rr + r²)/3.
    fn round(d: f64, t: f64) -> Self {
        let (outer, inner) = (d / 2.0, d / 2.0 - t);
        let area = PI * t * (outer + inner);
        let inertia = area * (outer * outer + inner * inner) / 4.0;
        Self {
            area: Some(area),
            inertia: [Some(inertia); 2],
            torsion: Some(2.0 * inertia),
            outline: Outline::Round(outer),
            shear_flow: Some([(outer * outer + outer * inner + inner * inner) / 3.0; 2]),
            ..Self::UNKNOWN
        }
    }

    /// `None` if the walls are too thick to fit.
    pub(super) fn hollow_box(b: f64, h: f64, t: f64) -> Option<Self> {
        let walls = |depth: f64, width: f64| {
            let across = Strip { depth: t, width };
            [across, Strip { depth: depth - 2.0 * t, width: 2.0 * t }, across]
        };
        (2.0 * t < b.min(h)).then(|| {
            Self::of_strips(
                Strips(&walls(h, b)),
                Strips(&walls(b, h)),
                torsion::hollow_box(b, h, t),
                Outline::symmetric(h / 2.0, b / 2.0),
            )
        })
    }

    /// `None` if the web or the flanges are too thick to fit.
    pub(super) fn flanged(shape: Flanged) -> Option<Self> {
        let Flanged { b, h, tw, tf, flanges } = shape;
        if shape.web_depth() <= 0.0 || tw > b {
            return None;
        }
        let flange = Strip { depth: tf, width: b };
        let web = Strip { depth: shape.web_depth(), width: tw };
        let (of_tee, of_i) = ([web, flange], [flange, web, flange]);
        let (along_y, outline) = match flanges {
            Flanges::One => {
                let toe = -Strips(&of_tee).centroid();
                let corners = [[toe + h, b / 2.0], [toe + web.depth, b / 2.0], [toe, tw / 2.0]];
                (Strips(&of_tee), Outline::Corners(corners))
            }
            Flanges::Two => (Strips(&of_i), Outline::symmetric(h / 2.0, b / 2.0)),
        };
        let outstand = Strip { depth: (b - tw) / 2.0, width: flanges.count() * tf };
        let along_z = [outstand, Strip { depth: tw, width: h }, outstand];
        Some(Self::of_strips(along_y, Strips(&along_z), torsion::flanged(&shape), outline))
    }

    /// With its web along y, and its flanges toward +z. `None` if they are too thick to fit.
    pub(super) fn channel(b: f64, h: f64, tw: f64, tf: f64) -> Option<Self> {
        let shape = Flanged { b, h, tw, tf, flanges: Flanges::Two };
        if shape.web_depth() <= 0.0 || tw > b {
            return None;
        }
        let flange = Strip { depth: tf, width: b };
        let along_y = [flange, Strip { depth: shape.web_depth(), width: tw }, flange];
        let along_z = [Strip { depth: tw, width: h }, Strip { depth: b - tw, width: 2.0 * tf }];
        let (top, back) = (h / 2.0, -Strips(&along_z).centroid());
        let corners = [[top, back], [top, back + b], [-top, back + b], [-top, back], [-top, back]];
        Some(Self::of_strips(
            Strips(&along_y),
            Strips(&along_z),
            torsion::flanged_on_one_side(&shape),
            Outline::Points(corners),
        ))
    }

    /// With a leg `h` long toward +y, and one `b` long toward +z. `None` if they are too thick to fit.
    pub(super) fn angle(b: f64, h: f64, t: f64) -> Option<Self> {
        if t >= b.min(h) {
            return None;
        }
        let legs = |along: f64, across: f64| {
            [Strip { depth: t, width: across }, Strip { depth: along - t, width: t }]
        };
        let (along_y, along_z) = (legs(h, b), legs(b, h));
        let (y, z) = (Strips(&along_y).centroid(), Strips(&along_z).centroid());
        let from_heel = [[0.0, 0.0], [h, 0.0], [h, t], [t, b], [0.0, b]];
        let outline = Outline::Points(from_heel.map(|[up, across]| [up - y, across - z]));
        let torsion =
            torsion::flanged_on_one_side(&Flanged { b, h, tw: t, tf: t, flanges: Flanges::One });
        let section = Self::of_strips(Strips(&along_y), Strips(&along_z), torsion, outline);
        // ∫yz dA about the heel, and then the parallel axis theorem.
        let about_heel = t * t * (b * b + h * h - t * t) / 4.0;
        Some(Self { product_of_inertia: about_heel - section.area? * y * z, ..section })
    }

    fn of_strips(along_y: Strips<'_>, along_z: Strips<'_>, torsion: f64, outline: Outline) -> Self {
        Self {
            area: Some(along_y.area()),
            inertia: [Some(along_y.inertia()), Some(along_z.inertia())],
            torsion: Some(torsion),
            outline,
            shear_flow: Some([along_y.shear_flow(), along_z.shear_flow()]),
            ..Self::UNKNOWN
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tee_has_the_properties_of_the_parallel_axis_theorem() {
        // A 6 × 2 flange on a 2 × 6 web: the centroid is 5 above the toe, and 2 from each part's own.
        let tee = Flanged { b: 6.0, h: 8.0, tw: 2.0, tf: 2.0, flanges: Flanges::One };
        let section = Section::flanged(tee).unwrap();
        assert_eq!(section.area, Some(24.0));
        let [iz, iy] = section.inertia.map(Option::unwrap);
        assert!((iz - (4.0 + 36.0 + 24.0 * 4.0)).abs() < 1e-12 && (iy - 40.0).abs() < 1e-12);
        assert_eq!(section.outline, Outline::Corners([[3.0, 3.0], [1.0, 3.0], [-5.0, 1.0]]));
        // Along z, a cut beside the web (Q = 8 over 2) beats the middle (Q = 12 over 8).
        assert_eq!(section.shear_flow, Some([12.5, 4.0]));
    }

    /// Two rectangles of 1000 and 900, whose centroids are (50, 5) and (5, 55) from the heel.
    #[test]
    fn an_angle_has_the_product_of_inertia_of_its_two_legs() {
        let section = Section::angle(100.0, 100.0, 10.0).unwrap();
        let expected = 1000.0 * 900.0 / 1900.0 * (50.0 - 5.0) * (5.0 - 55.0);
        assert!((section.product_of_inertia / expected - 1.0).abs() < 1e-12);
    }

    #[test]
    fn walls_must_fit() {
        let i = Flanged { b: 1.0, h: 2.0, tw: 1.0, tf: 1.0, flanges: Flanges::Two };
        assert_eq!(Section::flanged(i), None);
        assert!(Section::flanged(Flanged { flanges: Flanges::One, ..i }).is_some());
        assert_eq!(Section::flanged(Flanged { tf: 0.1, tw: 1.1, ..i }), None);
        assert_eq!(Section::hollow_box(1.0, 2.0, 0.5), None);
        assert_eq!(Section::pipe(1.0, 0.5), Some(Section::circle(1.0)));
        assert_eq!(Section::pipe(1.0, 0.6), None);
    }
}
