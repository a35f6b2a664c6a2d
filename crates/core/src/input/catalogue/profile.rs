//! The geometry of rolled and hollow sections, with their fillets and rounded corners.
//!
//! They stand as the shapes of a model do: the depth h lies along y, a tee's flange is on the +y side,
//! and flanges and legs point along +z.

use std::f64::consts::PI;

use super::contour::{Contour, Corner, Point, corner};
use super::torsion;
use crate::Outline;

/// The sizes of an I, a tee or a channel. `r` is the radius at the root.
#[derive(Clone, Copy)]
pub(super) struct Flanged {
    pub h: f64,
    pub b: f64,
    pub tw: f64,
    pub tf: f64,
    pub r: f64,
}

/// The sizes of an angle, whose `r` is at its root, or of a tube, whose `r` is on its outside.
#[derive(Clone, Copy)]
pub(super) struct Walled {
    pub h: f64,
    pub b: f64,
    pub t: f64,
    pub r: f64,
}

/// How the flange of a channel thins toward its toe.
#[derive(Clone, Copy)]
pub(super) struct Taper {
    /// Its thickness at the face of the web.
    pub root: f64,
    pub toe: f64,
    pub toe_radius: f64,
}

impl Taper {
    /// Of a flange that is `tf` thick at the distance `gauge` from its toe.
    pub fn new(sizes: Flanged, slope: f64, gauge: f64, toe_radius: f64) -> Self {
        let toe = sizes.tf - slope * gauge;
        Self { root: toe + slope * (sizes.b - sizes.tw), toe, toe_radius }
    }
}

/// y is measured from the middle of the depth, but from the outside of a tee's flange and from an
/// angle's heel. z is measured from the middle of the width, but from the back of a channel or angle.
#[derive(Clone, Copy)]
pub(super) enum Profile {
    I(Flanged),
    Tee(Flanged),
    Channel { sizes: Flanged, taper: Taper },
    Angle { sizes: Walled, toe_radius: f64 },
    Tube { sizes: Walled, inner_radius: f64 },
    Round { d: f64, t: f64 },
}

/// What tables give for a section.
#[derive(Clone, Copy)]
pub(super) struct Constants {
    pub area: f64,
    pub iz: f64,
    pub iy: f64,
    pub iyz: f64,
    pub torsion: f64,
    pub centroid: Point,
}

/// The corners of the lower half, and then their images.
fn with_upper_half(lower: &[Corner]) -> Vec<Corner> {
    lower.iter().copied().chain(lower.iter().rev().map(|corner| corner.mirrored())).collect()
}

fn rounded_rectangle(h: f64, b: f64, r: f64) -> Contour {
    Contour::new(&with_upper_half(&[corner(-h / 2.0, -b / 2.0, r), corner(-h / 2.0, b / 2.0, r)]))
}

impl Profile {
    /// The `shape` of a model that it resembles.
    pub fn shape(self) -> &'static str {
        match self {
            Self::I(_) => "I",
            Self::Tee(_) => "tee",
            Self::Channel { .. } => "channel",
            Self::Angle { .. } => "angle",
            Self::Tube { .. } => "box",
            Self::Round { .. } => "pipe",
        }
    }

    fn contour(self) -> Contour {
        match self {
            Self::I(Flanged { h, b, tw, tf, r }) => {
                let (outside, inside) = (-h / 2.0, tf - h / 2.0);
                Contour::new(&with_upper_half(&[
                    corner(inside, -tw / 2.0, r),
                    corner(inside, -b / 2.0, 0.0),
                    corner(outside, -b / 2.0, 0.0),
                    corner(outside, b / 2.0, 0.0),
                    corner(inside, b / 2.0, 0.0),
                    corner(inside, tw / 2.0, r),
                ]))
            }
            Self::Tee(Flanged { h, b, tw, tf, r }) => Contour::new(&[
                corner(-h, tw / 2.0, 0.0),
                corner(-tf, tw / 2.0, r),
                corner(-tf, b / 2.0, 0.0),
                corner(0.0, b / 2.0, 0.0),
                corner(0.0, -b / 2.0, 0.0),
                corner(-tf, -b / 2.0, 0.0),
                corner(-tf, -tw / 2.0, r),
                corner(-h, -tw / 2.0, 0.0),
            ]),
            Self::Channel { sizes: Flanged { h, b, tw, r, .. }, taper } => {
                Contour::new(&with_upper_half(&[
                    corner(-h / 2.0, 0.0, 0.0),
                    corner(-h / 2.0, b, 0.0),
                    corner(taper.toe - h / 2.0, b, taper.toe_radius),
                    corner(taper.root - h / 2.0, tw, r),
                ]))
            }
            Self::Angle { sizes: Walled { h, b, t, r }, toe_radius } => Contour::new(&[
                corner(0.0, 0.0, 0.0),
                corner(0.0, b, 0.0),
                corner(t, b, toe_radius),
                corner(t, t, r),
                corner(h, t, toe_radius),
                corner(h, 0.0, 0.0),
            ]),
            Self::Tube { sizes: Walled { h, b, t, r }, inner_radius } => rounded_rectangle(h, b, r)
                .with_hole(rounded_rectangle(h - 2.0 * t, b - 2.0 * t, inner_radius)),
            Self::Round { d, t } => {
                let circle = |d: f64| rounded_rectangle(d, d, d / 2.0);
                circle(d).with_hole(circle(d - 2.0 * t))
            }
        }
    }

    fn torsion(self) -> f64 {
        match self {
            Self::I(sizes) => torsion::i_section(sizes),
            Self::Tee(sizes) => torsion::tee(sizes),
            Self::Channel { sizes, .. } => torsion::channel(sizes),
            Self::Angle { sizes, .. } => torsion::angle(sizes),
            Self::Tube { sizes, inner_radius } => torsion::tube(sizes, inner_radius),
            Self::Round { d, t } => PI * (d.powi(4) - (d - 2.0 * t).powi(4)) / 32.0,
        }
    }

    pub fn constants(self) -> Constants {
        let contour = self.contour();
        Constants {
            area: contour.area(),
            iz: contour.inertia(),
            iy: contour.transposed().inertia(),
            iyz: if matches!(self, Self::Angle { .. }) {
                contour.product_of_inertia()
            } else {
                0.0
            },
            torsion: self.torsion(),
            centroid: contour.centroid(),
        }
    }

    /// The largest Q/b along y and along z. VQ/Ib does not hold for an angle, which has no axis of
    /// symmetry along a leg.
    pub fn shear_flow(self) -> Option<[f64; 2]> {
        if matches!(self, Self::Angle { .. }) {
            return None;
        }
        let contour = self.contour();
        Some([contour.shear_flow(), contour.transposed().shear_flow()])
    }

    /// Its extreme fibres, in a unit of which the table's is `scale`. Rounded corners count as sharp,
    /// as they do when stresses are added from a table's two elastic moduli.
    pub fn outline(self, centroid: Point, scale: f64) -> Outline {
        let fibre = |[y, z]: [f64; 2]| [(y - centroid.y) * scale, (z - centroid.z) * scale];
        match self {
            Self::I(Flanged { h, b, .. }) | Self::Tube { sizes: Walled { h, b, .. }, .. } => {
                Outline::symmetric(scale * h / 2.0, scale * b / 2.0)
            }
            Self::Tee(Flanged { h, b, tw, tf, .. }) => {
                Outline::Corners([[0.0, b / 2.0], [-tf, b / 2.0], [-h, tw / 2.0]].map(fibre))
            }
            Self::Channel { sizes: Flanged { h, b, .. }, .. } => {
                let (top, bottom) = (h / 2.0, -h / 2.0);
                Outline::Points(
                    [[bottom, 0.0], [bottom, b], [top, b], [top, 0.0], [top, 0.0]].map(fibre),
                )
            }
            Self::Angle { sizes: Walled { h, b, t, .. }, .. } => {
                Outline::Points([[0.0, 0.0], [0.0, b], [t, b], [h, t], [h, 0.0]].map(fibre))
            }
            Self::Round { d, .. } => Outline::Round(scale * d / 2.0),
        }
    }
}
