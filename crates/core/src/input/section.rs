//! Section properties, given directly or worked out from a shape.

use std::f64::consts::PI;

use super::properties::missing;
use crate::{Diagnostic, Properties};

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
}

/// The properties of a cross-section, each absent if neither given nor implied by a shape.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// `A`.
    pub area: Option<f64>,
    /// `Iz` and `Iy`: for bending along local y and along local z.
    pub inertia: [Option<f64>; 2],
    /// `J`.
    pub torsion: Option<f64>,
    /// `Asy` and `Asz`. A shape does not imply them.
    pub shear_area: [Option<f64>; 2],
    /// Where bending stress is greatest.
    pub outline: Outline,
    /// The largest Q/b, for shear along local y and along local z.
    pub shear_flow: Option<[f64; 2]>,
}

/// A section seen along one axis: strips of `(thickness, width)`, from the negative side.
struct Strips<'a>(&'a [(f64, f64)]);

impl Strips<'_> {
    fn area(&self) -> f64 {
        self.0.iter().map(|(thickness, width)| thickness * width).sum()
    }

    /// Each strip's lower edge, upper edge and width, measured from `origin`.
    fn edges(&self, origin: f64) -> impl Iterator<Item = (f64, f64, f64)> {
        self.0.iter().scan(-origin, |edge, &(thickness, width)| {
            *edge += thickness;
            Some((*edge - thickness, *edge, width))
        })
    }

    fn centroid(&self) -> f64 {
        self.edges(0.0).map(|(a, b, width)| width * (b * b - a * a) / 2.0).sum::<f64>()
            / self.area()
    }

    fn inertia(&self) -> f64 {
        self.edges(self.centroid()).map(|(a, b, width)| width * (b.powi(3) - a.powi(3)) / 3.0).sum()
    }

    /// Within a strip Q is greatest nearest the centroid, and a narrow strip can beat the middle.
    fn shear_flow(&self) -> f64 {
        let (mut below, mut most) = (0.0, 0.0_f64);
        for (a, b, width) in self.edges(self.centroid()) {
            let nearest = a.max(0.0).min(b);
            most = most.max((below + width * (a * a - nearest * nearest) / 2.0) / width);
            below += width * (a * a - b * b) / 2.0;
        }
        most
    }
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
        torsion: None,
        shear_area: [None; 2],
        outline: Outline::Unknown,
        shear_flow: None,
    };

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

    /// A solid rectangle, `b` wide and `h` deep.
    pub fn rectangle(b: f64, h: f64) -> Self {
        // Saint-Venant's series. Σ 1/n⁵ over odd n is 31ζ(5)/32, and 1 − tanh falls off fast.
        let (long, short) = (b.max(h), b.min(h));
        let shortfall = |n: f64| (1.0 - (n * PI * long / (2.0 * short)).tanh()) / n.powi(5);
        let series =
            1.004_523_762_795_139_6 - [1.0, 3.0, 5.0, 7.0].map(shortfall).iter().sum::<f64>();
        let torsion =
            long * short.powi(3) / 3.0 * (1.0 - 192.0 / PI.powi(5) * short / long * series);
        Self::of_strips(Strips(&[(h, b)]), Strips(&[(b, h)]), torsion, symmetric(h / 2.0, b / 2.0))
    }

    /// A solid circle of diameter `d`.
    pub fn circle(d: f64) -> Self {
        Self::pipe(d, d / 2.0)
    }

    fn pipe(d: f64, t: f64) -> Self {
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

    fn hollow_box(b: f64, h: f64, t: f64) -> Self {
        // Bredt's formula on the wall's centre line.
        let torsion = 2.0 * t * ((b - t) * (h - t)).powi(2) / (b + h - 2.0 * t);
        let walls = |depth: f64, width: f64| [(t, width), (depth - 2.0 * t, 2.0 * t), (t, width)];
        Self::of_strips(
            Strips(&walls(h, b)),
            Strips(&walls(b, h)),
            torsion,
            symmetric(h / 2.0, b / 2.0),
        )
    }

    /// An I with two `flanges`, or a tee with one, on the +y side.
    fn flanged(flanges: f64, b: f64, h: f64, tw: f64, tf: f64) -> Self {
        let web = h - flanges * tf;
        let strips = [(tf, b), (web, tw), (tf, b)];
        let along_y = Strips(if flanges == 2.0 { &strips } else { &strips[1..] });
        let outstand = ((b - tw) / 2.0, flanges * tf);
        let bottom = -along_y.centroid();
        let outline = if flanges == 2.0 {
            symmetric(h / 2.0, b / 2.0)
        } else {
            Outline::Corners([[bottom + h, b / 2.0], [bottom + web, b / 2.0], [bottom, tw / 2.0]])
        };
        let torsion = (flanges * b * tf.powi(3) + web * tw.powi(3)) / 3.0;
        Self::of_strips(along_y, Strips(&[outstand, (tw, h), outstand]), torsion, outline)
    }
}

fn symmetric(cy: f64, cz: f64) -> Outline {
    Outline::Corners([[cy, cz], [-cy, cz], [-cy, cz]])
}

const SIZES: [&str; 6] = ["b", "h", "d", "t", "tw", "tf"];

fn sizes_of(shape: &str) -> &'static [&'static str] {
    match shape {
        "rectangle" => &["b", "h"],
        "circle" => &["d"],
        "pipe" => &["d", "t"],
        "box" => &["b", "h", "t"],
        _ => &["b", "h", "tw", "tf"],
    }
}

impl Properties<'_> {
    /// The element's section. A property given directly replaces the shape's, unless the shape or
    /// one of its sizes takes precedence over it.
    #[inline]
    pub fn section(&self) -> Result<Section, Diagnostic> {
        let (shape_layer, mut section) = match self.find("shape").zip(self.choice("shape")) {
            Some(((layer, _), shape)) => self.shape(shape, layer)?,
            None => (Self::DEFAULTS, Section::UNKNOWN),
        };
        let mut fibres = [None; 2];
        // Last layer first, so that those that take precedence write over it.
        for (layer, properties) in self.layers.iter().enumerate().rev() {
            for (key, datum) in *properties {
                let super::properties::Datum::Number(number) = *datum else { continue };
                let slot = match key.name {
                    "Asy" => &mut section.shear_area[0],
                    "Asz" => &mut section.shear_area[1],
                    _ if layer > shape_layer => continue,
                    "A" => &mut section.area,
                    "Iz" => &mut section.inertia[0],
                    "Iy" => &mut section.inertia[1],
                    "J" => &mut section.torsion,
                    "cy" => &mut fibres[0],
                    "cz" => &mut fibres[1],
                    _ => continue,
                };
                *slot = Some(number);
                if key.name == "Iz"
                    && layer < shape_layer
                    && (shape_layer == Self::DEFAULTS || self.inherits_section)
                {
                    // The element has another section than the default shape, whose outline
                    // would give it wrong stresses.
                    (section.outline, section.shear_flow) = (Outline::Unknown, None);
                }
            }
        }
        section.outline = with_fibres(section.outline, fibres);
        Ok(section)
    }

    /// The section of `shape`, and the first layer that has a say in it.
    fn shape(&self, shape: &str, shape_layer: usize) -> Result<(usize, Section), Diagnostic> {
        let needed = sizes_of(shape);
        let hint = || format!("the shape {shape} takes {}", needed.join(", "));
        let (mut sizes, mut first_layer) = ([0.0; 6], shape_layer);
        for (size, name) in sizes.iter_mut().zip(SIZES) {
            match (self.given(name), needed.contains(&name)) {
                (Some((layer, value)), true) => {
                    (*size, first_layer) = (value, first_layer.min(layer))
                }
                (None, true) => return Err(missing(name).with_hint(hint()).at("shape")),
                (Some((layer, _)), false) if layer <= shape_layer && layer != Self::DEFAULTS => {
                    let message = format!("`{name}` is not a size of its shape");
                    return Err(Diagnostic::invalid(message).with_hint(hint()).at(name));
                }
                _ => {}
            }
        }
        let [b, h, d, t, tw, tf] = sizes;
        let section = match shape {
            "rectangle" => Section::rectangle(b, h),
            "circle" => Section::circle(d),
            "pipe" if 2.0 * t <= d => Section::pipe(d, t),
            "box" if 2.0 * t < b.min(h) => Section::hollow_box(b, h, t),
            "I" if 2.0 * tf < h && tw <= b => Section::flanged(2.0, b, h, tw, tf),
            "tee" if tf < h && tw <= b => Section::flanged(1.0, b, h, tw, tf),
            _ => {
                let message = format!("the walls of the {shape} shape are too thick to fit in it");
                return Err(Diagnostic::invalid(message).at("shape"));
            }
        };
        Ok((first_layer, section))
    }
}

/// An outline with the distances `cy` and `cz` that were given directly. Each changes only its own axis.
fn with_fibres(outline: Outline, fibres: [Option<f64>; 2]) -> Outline {
    let reach = |corners: [[f64; 2]; 3], axis: usize| {
        crate::matrix::largest(corners.map(|corner| corner[axis]))
    };
    match (outline, fibres) {
        (_, [None, None]) => outline,
        (_, [Some(cy), Some(cz)]) => symmetric(cy, cz),
        (Outline::Round(radius), [cy, cz]) => symmetric(cy.unwrap_or(radius), cz.unwrap_or(radius)),
        (Outline::Corners(corners), [Some(cy), None]) => symmetric(cy, reach(corners, 1)),
        (Outline::Corners(corners), [None, Some(cz)]) => {
            Outline::Corners(corners.map(|[y, z]| [y, z * cz / reach(corners, 1)]))
        }
        (_, [cy, _]) => cy.map_or(Outline::Unknown, Outline::Depth),
    }
}
