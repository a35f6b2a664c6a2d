//! A unit of mass that people know, to show beside a model's own force × time² / length.

use gusset_core::{Dimension, Model};

/// From this many kilograms, masses are shown in tonnes.
const KILOGRAMS_IN_A_TONNE: f64 = 1000.0;
const KILOGRAMS_IN_A_POUND: f64 = 0.453_592_37;

pub(super) struct MassUnit {
    pub symbol: &'static str,
    /// One of it, in the model's units.
    pub size: f64,
}

impl MassUnit {
    /// The one that suits this `mass`; `None` if the model names no units.
    pub fn suiting(mass: f64, model: &Model) -> Option<Self> {
        let units = model.units()?;
        let in_kilograms = units.scale(Dimension::MASS);
        let (symbol, kilograms) = if units.is_customary() {
            ("lb", KILOGRAMS_IN_A_POUND)
        } else if mass * in_kilograms < KILOGRAMS_IN_A_TONNE {
            ("kg", 1.0)
        } else {
            ("t", KILOGRAMS_IN_A_TONNE)
        };
        Some(Self { symbol, size: kilograms / in_kilograms })
    }
}
