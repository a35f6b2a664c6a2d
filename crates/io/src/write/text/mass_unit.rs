//! A unit of mass that people know, to show beside a model's own force × time² / length.

use gusset_core::{Model, ModelBuilder, table};

/// From this many kilograms, masses are shown in tonnes.
const KILOGRAMS_IN_A_TONNE: f64 = 1000.0;
/// A model in one of these lengths has its masses shown in pounds.
const CUSTOMARY_LENGTHS: [&str; 4] = ["in", "ft", "yd", "mi"];

pub(super) struct MassUnit {
    pub symbol: &'static str,
    /// One of it, in the model's units.
    pub size: f64,
}

impl MassUnit {
    /// The one that suits this `mass`; `None` if the model names no units.
    pub fn suiting(mass: f64, model: &Model) -> Option<Self> {
        if CUSTOMARY_LENGTHS.contains(&model.units()?.length()) {
            return Self::named("lb", model);
        }
        let kilogram = Self::named("kg", model)?;
        if mass < KILOGRAMS_IN_A_TONNE * kilogram.size {
            return Some(kilogram);
        }
        Some(Self { symbol: "t", size: KILOGRAMS_IN_A_TONNE * kilogram.size })
    }

    /// Only the builder reads units, so it is given one spring to carry that mass.
    fn named(symbol: &'static str, model: &Model) -> Option<Self> {
        let units = model.units()?;
        let mut builder = ModelBuilder::new(model.registry());
        builder.units(table! { length: units.length(), force: units.force() });
        builder
            .node(1, [0])
            .node(2, [1])
            .element(1, table! { kind: "spring", nodes: [1, 2], k: 1 });
        builder.mass(1, format!("1 {symbol}"));
        Some(Self { symbol, size: builder.build().ok()?.masses().first()?.mass })
    }
}
