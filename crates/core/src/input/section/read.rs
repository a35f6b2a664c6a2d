//! Finds an element's section among its properties.
//!
//! Properties come in layers: the element's own, those assigned to it, its material's,
//! its section's and the defaults.
//! A layer with a lower number takes precedence.

use super::shape::{Flanged, Flanges};
use super::{Outline, Section};
use crate::input::checker::find_key;
use crate::input::keys::SIZES;
use crate::input::properties::Datum;
use crate::{Diagnostic, Properties};

fn sizes_of(shape: &str) -> &'static [&'static str] {
    match shape {
        "rectangle" => &["b", "h"],
        "circle" => &["d"],
        "pipe" => &["d", "t"],
        "box" | "angle" => &["b", "h", "t"],
        _ => &["b", "h", "tw", "tf"],
    }
}

/// The section that a shape implies.
struct Shaped {
    section: Section,
    /// The first layer that gives the shape or one of its sizes.
    layer: usize,
}

impl Properties<'_> {
    /// The element's section. A property given directly replaces the shape's, unless the shape or
    /// one of its sizes takes precedence over it. A default one is absent if the element has a
    /// rigidity of its own in its place.
    #[inline]
    pub fn section(&self) -> Result<Section, Diagnostic> {
        self.known_section.map_or_else(|| self.worked_out_section(), |section| Ok(*section))
    }

    /// Whether a size of its shape varies along it. It then has a [`section_at`](Self::section_at) each
    /// place, and no one [`section`](Self::section).
    pub fn is_tapered(&self) -> bool {
        self.known_section.is_none() && self.tapering_size().is_some()
    }

    fn tapering_size(&self) -> Option<&'static str> {
        let (_, Datum::Choice(shape)) = self.find("shape")? else { return None };
        sizes_of(shape).iter().copied().find(|name| self.size(name, 0.0) != self.size(name, 1.0))
    }

    /// Its section at a `fraction` of its length from end i.
    pub fn section_at(&self, fraction: f64) -> Result<Section, Diagnostic> {
        if self.is_tapered() { self.section_as_given_at(fraction) } else { self.section() }
    }

    /// A size of its shape there, with its layer.
    fn size(&self, name: &str, fraction: f64) -> Option<(usize, f64)> {
        match self.find(name)? {
            // A kind's own key of that name may mean something else.
            (layer, Datum::Ramp([first, last]))
                if find_key(self.keys, name).is_none_or(|key| key.may_taper) =>
            {
                Some((layer, first + (last - first) * fraction))
            }
            (layer, datum) => Some((layer, datum.number()?)),
        }
    }

    fn worked_out_section(&self) -> Result<Section, Diagnostic> {
        let section = self.section_as_given()?;
        Ok(if self.has_rigidities() { self.without_replaced_defaults(section) } else { section })
    }

    /// The first layer that gives the shape or one of its sizes.
    fn shape_layer(&self) -> Option<usize> {
        let (layer, shape) = self.find("shape")?;
        let Datum::Choice(shape) = shape else { return Some(layer) };
        Some(self.shaped(shape, layer, 0.0).ok()?.layer)
    }

    fn layer_giving(&self, meaning: &str) -> Option<usize> {
        self.layers.iter().position(|layer| layer.iter().any(|(key, _)| key.meaning() == meaning))
    }

    /// The layer that decides `A`, `Iz`, `Iy` or `J`.
    pub(crate) fn layer_of_section_value(&self, meaning: &str) -> Option<usize> {
        self.layer_giving(meaning).into_iter().chain(self.shape_layer()).min()
    }

    /// Whether one of those is written out, and no shape takes precedence over it.
    pub(crate) fn gives_section_value(&self, meaning: &str) -> bool {
        let layer = self.layer_giving(meaning);
        layer.is_some() && layer == self.layer_of_section_value(meaning)
    }

    /// The section, whatever rigidities are given.
    #[inline]
    pub(crate) fn section_as_given(&self) -> Result<Section, Diagnostic> {
        match self.tapering_size() {
            Some(name) => Err(Diagnostic::invalid(format!(
                "`{name}` varies along it, but its kind takes one section"
            ))
            .with_hint("a `beam` or a `frame` can be tapered")
            .at(name)),
            None => self.section_as_given_at(0.0),
        }
    }

    #[inline]
    fn section_as_given_at(&self, fraction: f64) -> Result<Section, Diagnostic> {
        let Shaped { mut section, layer: shape_layer } = match self.find("shape") {
            Some((layer, Datum::Choice(shape))) => self.shaped(shape, layer, fraction)?,
            Some((layer, Datum::Listed(it))) => {
                Shaped { section: self.listed(&it.section, layer)?, layer }
            }
            _ => Shaped { section: Section::UNKNOWN, layer: Self::DEFAULTS },
        };
        let shape_is_inherited = shape_layer == Self::DEFAULTS || self.inherits_section;
        let (mut cy, mut cz, mut product) = (None, None, None);
        // Last layer first, so that those that take precedence write over it.
        for (layer, properties) in self.layers.iter().enumerate().rev() {
            for (key, datum) in *properties {
                let (Datum::Number(number) | Datum::Stated(number, _)) = *datum else { continue };
                let property = match key.meaning() {
                    "Asy" => &mut section.shear_area[0],
                    "Asz" => &mut section.shear_area[1],
                    _ if layer > shape_layer => continue,
                    "A" => &mut section.area,
                    "Iz" => &mut section.inertia[0],
                    "Iy" => &mut section.inertia[1],
                    "Iyz" => &mut product,
                    "J" => &mut section.torsion,
                    "cy" => &mut cy,
                    "cz" => &mut cz,
                    _ => continue,
                };
                *property = Some(number);
                if key.meaning() == "Iz" && layer < shape_layer && shape_is_inherited {
                    // The element has another section than the default shape, whose outline
                    // would give it wrong stresses.
                    section.outline = Outline::Unknown;
                    section.shear_flow = None;
                    section.product_of_inertia = 0.0;
                }
            }
        }
        section.product_of_inertia = product.unwrap_or(section.product_of_inertia);
        section.outline = section.outline.with_fibres(cy, cz);
        Ok(section)
    }

    fn shaped(&self, shape: &str, shape_layer: usize, fraction: f64) -> Result<Shaped, Diagnostic> {
        let needed = sizes_of(shape);
        let hint = || format!("the shape {shape} takes {}", needed.join(", "));
        let (mut sizes, mut first_layer) = ([0.0; SIZES.len()], shape_layer);
        for (size, name) in sizes.iter_mut().zip(SIZES) {
            let given = self.size(name, fraction);
            if needed.contains(&name) {
                let (layer, value) =
                    given.ok_or_else(|| Diagnostic::missing(name).with_hint(hint()).at("shape"))?;
                *size = value;
                first_layer = first_layer.min(layer);
            } else if given
                .is_some_and(|(layer, _)| layer <= shape_layer && layer != Self::DEFAULTS)
            {
                let message = format!("`{name}` is not a size of its shape");
                return Err(Diagnostic::invalid(message).with_hint(hint()).at(name));
            }
        }
        let [b, h, d, t, tw, tf] = sizes;
        let section = match shape {
            "rectangle" => Some(Section::rectangle(b, h)),
            "circle" => Some(Section::circle(d)),
            "pipe" => Section::pipe(d, t),
            "box" => Section::hollow_box(b, h, t),
            "I" => Section::flanged(Flanged { b, h, tw, tf, flanges: Flanges::Two }),
            "tee" => Section::flanged(Flanged { b, h, tw, tf, flanges: Flanges::One }),
            "channel" => Section::channel(b, h, tw, tf),
            "angle" => Section::angle(b, h, t),
            _ => None,
        };
        let section = section.ok_or_else(|| {
            let message = format!("the walls of the {shape} shape are too thick to fit in it");
            Diagnostic::invalid(message).at("shape")
        })?;
        Ok(Shaped { section, layer: first_layer })
    }
}
