//! `EA`, `EI`, `EIy` and `GJ`: each is given as such, or is a modulus times a value of the section.
//!
//! A rigidity competes with its section value, layer by layer, as two values of one key would. It wins
//! a tie, and the section value then serves only for stress and weight.

use super::key::Key;
use crate::diagnostic::wording::rounded;
use crate::{Diagnostic, Outline, Properties, Section};

/// A rigidity and its factors, each rounded to four digits, agree to this fraction.
const AGREEMENT: f64 = 2e-3;

/// The rigidities that an element is given as such. Each is absent where the element is to multiply a
/// modulus by a value of its section.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Rigidities {
    /// `EA`.
    pub axial: Option<f64>,
    /// `EIz` and `EIy`: for bending along local y and along local z.
    pub bending: [Option<f64>; 2],
    /// `GJ`.
    pub torsion: Option<f64>,
}

/// A rigidity and its factors, by the names of their keys.
#[derive(Clone, Copy)]
pub(crate) struct Product {
    name: &'static str,
    modulus: &'static str,
    section_value: &'static str,
    within: fn(&mut Section) -> &mut Option<f64>,
}

const PRODUCTS: [Product; 4] = [
    Product { name: "EA", modulus: "E", section_value: "A", within: |s| &mut s.area },
    Product { name: "EIz", modulus: "E", section_value: "Iz", within: |s| &mut s.inertia[0] },
    Product { name: "EIy", modulus: "E", section_value: "Iy", within: |s| &mut s.inertia[1] },
    Product { name: "GJ", modulus: "G", section_value: "J", within: |s| &mut s.torsion },
];

impl Product {
    pub fn called(name: &str) -> Option<Self> {
        let name = if name == "EI" { "EIz" } else { name };
        PRODUCTS.into_iter().find(|product| product.name == name)
    }
}

/// Whether one key is a rigidity and the other its section value.
pub(crate) fn are_rivals(a: &Key, b: &Key) -> bool {
    let replaces = |rigidity: &Key, other: &Key| {
        let product = Product::called(rigidity.name).filter(|_| rigidity.is_rigidity);
        product.is_some_and(|product| product.section_value == other.meaning())
    };
    replaces(a, b) || replaces(b, a)
}

/// A rigidity as it was written.
#[derive(Clone, Copy)]
pub(super) struct Written {
    layer: usize,
    value: f64,
}

impl Properties<'_> {
    /// The layer of a named section.
    const SECTION: usize = 3;

    /// The rigidities that take precedence over the section's values. It is a fault if one
    /// contradicts the factors that are given with it.
    #[inline]
    pub fn rigidities(&self) -> Result<Rigidities, Diagnostic> {
        if !self.has_rigidities() {
            return Ok(Rigidities::default());
        }
        PRODUCTS.into_iter().try_for_each(|product| self.check_agreement(product))?;
        let [axial, about_z, about_y, torsion] =
            PRODUCTS.map(|product| Some(self.prevailing_rigidity(product)?.value));
        Ok(Rigidities { axial, bending: [about_z, about_y], torsion })
    }

    /// The fault of an element that needs the rigidity called `name`, and has neither it nor both of
    /// its factors.
    pub fn missing_rigidity(&self, name: &str) -> Diagnostic {
        let Some(product) = Product::called(name) else { return Diagnostic::missing(name) };
        let Product { modulus, section_value, .. } = product;
        let section_value = if name == "EI" { "I" } else { section_value };
        if self.written(product).is_some() {
            return Diagnostic::missing(modulus).with_hint(format!(
                "its `{section_value}` takes precedence over the `{name}` that it inherits; give `{modulus}`, or its own `{name}`"
            ));
        }
        let has_modulus = self.optional(modulus).is_some();
        match (has_modulus, self.section_value(product)) {
            (false, None) if self.has_rigidities() => Diagnostic::missing(name),
            (false, None) if modulus == "G" => Diagnostic::missing(section_value),
            (false, _) => Diagnostic::missing(modulus),
            (true, _) => Diagnostic::missing(section_value),
        }
    }

    /// Refuses a rigidity among the element's own keys. `reason` says why it can take none.
    pub fn refuse_own_rigidities(&self, reason: &str) -> Result<(), Diagnostic> {
        match self.layers[Self::OWN].iter().find(|(key, _)| key.is_rigidity) {
            Some((key, _)) => {
                let name = key.alias.unwrap_or(key.name);
                Err(Diagnostic::invalid(format!("it cannot take `{name}`, as {reason}")).at(name))
            }
            None => Ok(()),
        }
    }

    #[inline]
    pub(crate) fn has_rigidities(&self) -> bool {
        PRODUCTS.iter().any(|product| self.present.may_have(product.name))
            && self.layers.iter().copied().flatten().any(|(key, _)| key.is_rigidity)
    }

    fn written(&self, product: Product) -> Option<Written> {
        self.layers.iter().enumerate().find_map(|(layer, properties)| {
            let mut properties = properties.iter();
            let (_, datum) =
                properties.find(|(key, _)| key.is_rigidity && key.name == product.name)?;
            Some(Written { layer, value: datum.number()? })
        })
    }

    pub(super) fn prevailing_rigidity(&self, product: Product) -> Option<Written> {
        let written = self.written(product)?;
        let rival = self.layer_of_section_value(product.section_value);
        rival.is_none_or(|rival| written.layer <= rival).then_some(written)
    }

    /// The one that the element uses.
    pub(super) fn rigidity(&self, product: Product) -> Option<f64> {
        let given = self.prevailing_rigidity(product).map(|written| written.value);
        given.or_else(|| self.multiplied_out(product))
    }

    fn section_value(&self, product: Product) -> Option<f64> {
        *(product.within)(&mut self.section_as_given().ok()?)
    }

    fn multiplied_out(&self, product: Product) -> Option<f64> {
        Some(self.optional(product.modulus)? * self.section_value(product)?)
    }

    /// The product of the factors, if it is not the rigidity that was `written`.
    fn disagreeing(&self, product: Product, written: Written) -> Option<f64> {
        self.multiplied_out(product).filter(|value| (value / written.value - 1.0).abs() > AGREEMENT)
    }

    /// A rigidity may overrule a factor that it takes precedence over, but not two that it does not.
    fn check_agreement(&self, product: Product) -> Result<(), Diagnostic> {
        let Some(written) = self.prevailing_rigidity(product) else { return Ok(()) };
        let Product { name, modulus, section_value, .. } = product;
        let source = if self.is_given(modulus) { modulus } else { "nu" };
        let has_both_factors = self.layer_of_section_value(section_value) == Some(written.layer)
            && self.find(source).is_some_and(|(layer, _)| layer <= written.layer);
        let Some(other) = self.disagreeing(product, written).filter(|_| has_both_factors) else {
            return Ok(());
        };
        let (value, other) = (rounded(written.value), rounded(other));
        let message =
            format!("`{name}` is {value}, but `{modulus}` times `{section_value}` is {other}");
        Err(Diagnostic::new("contradiction", message)
            .with_hint("give the rigidity or its two factors"))
    }

    /// For a kind that knows only the factors.
    #[inline]
    pub(super) fn check_no_rigidity_is_lost(&self) -> Result<(), Diagnostic> {
        if !self.has_rigidities() {
            return Ok(());
        }
        let is_lost = |product: &Product| {
            let written = self.prevailing_rigidity(*product);
            written.is_some_and(|written| self.disagreeing(*product, written).is_some())
        };
        let Some(Product { name, modulus, section_value, .. }) = PRODUCTS.into_iter().find(is_lost)
        else {
            return Ok(());
        };
        Err(Diagnostic::invalid(format!("its kind does not take `{name}`"))
            .with_hint(format!("give `{modulus}` and `{section_value}` in its place")))
    }

    /// An element with a rigidity of its own has another section than the default one, whose values
    /// would give it wrong stresses and weight.
    pub(super) fn without_replaced_defaults(&self, mut section: Section) -> Section {
        for product in PRODUCTS {
            let (Some(written), Some(layer)) =
                (self.written(product), self.layer_of_section_value(product.section_value))
            else {
                continue;
            };
            let is_default =
                layer == Self::DEFAULTS || (layer == Self::SECTION && self.inherits_section);
            if is_default && written.layer < layer {
                *(product.within)(&mut section) = None;
                (section.outline, section.shear_flow) = (Outline::Unknown, None);
            }
        }
        section
    }
}
