//! Refuses a given value that changes nothing, such as `I` on a truss or `t` on a circle.
//!
//! The generators do not know what a kind reads. So each value is changed a little in a small
//! model, to see whether any stiffness or result follows it.

use gusset_core::{Diagnostic, Error, Model, Registry};

use super::Generator;
use super::properties::SIZES;
use crate::{Format, Selection, write_results};

/// Far above round-off, and small enough to leave most values valid.
const CHANGE: f64 = 0.01;

/// Everything that can be seen of a model's properties.
#[derive(PartialEq)]
struct Behaviour {
    stiffnesses: Vec<f64>,
    /// As JSON, or `None` if the model does not solve.
    results: Option<Vec<u8>>,
}

impl Behaviour {
    fn of(model: &Model) -> Self {
        let mut stiffnesses = Vec::new();
        for k in model.elements().map(|element| element.stiffness()) {
            for row in 0..k.rows() {
                stiffnesses.extend((0..k.rows()).map(|column| k[(row, column)]));
            }
        }
        let results = model.solve().ok().and_then(|solution| {
            let mut json = Vec::new();
            write_results(&solution, &[], Format::Json, &Selection::default(), &mut json).ok()?;
            Some(json)
        });
        Self { stiffnesses, results }
    }
}

impl Generator {
    /// Fails if a given value has no effect on the model, which should be a small one.
    pub(super) fn check_effects(&self, registry: &Registry) -> Result<(), Error> {
        let model = self.model(registry)?;
        let mut keys = self.given.iter().map(|(key, _)| key).filter(|key| !self.is_exempt(key));
        match keys.find(|key| !self.has_effect(key, &model, registry)) {
            Some(key) => Err(self.no_effect(key, &model).into()),
            None => Ok(()),
        }
    }

    fn is_exempt(&self, key: &str) -> bool {
        match key {
            // These act through the other keys.
            "kind" | "shape" => true,
            // These are for the weight and the heat that the user may add to the model.
            "density" | "alpha" => true,
            "A" => self.given.has("density"),
            _ => false,
        }
    }

    fn has_effect(&self, key: &str, model: &Model, registry: &Registry) -> bool {
        let (mut one, mut other) = (self.clone(), self.clone());
        match model.element_at(0).properties().optional(key) {
            Some(value) => {
                one.given.set(key, value);
                other.given.set(key, if value == 0.0 { CHANGE } else { value * (1.0 - CHANGE) });
            }
            None => other.given.remove(key),
        }
        let behaviour =
            |generator: Self| generator.model(registry).ok().as_ref().map(Behaviour::of);
        behaviour(one) != behaviour(other)
    }

    fn no_effect(&self, key: &str, model: &Model) -> Diagnostic {
        let kind = model.element_at(0).kind();
        let hint = match key {
            _ if SIZES.contains(&key) => {
                "give a `shape` with just its own sizes, and no property that replaces the shape's"
                    .to_owned()
            }
            "nu" if self.given.has("G") => {
                "give `G` or `nu`, as each follows from the other".into()
            }
            "cy" | "cz" => "only a member that bends uses it, and in space it needs both".into(),
            _ => format!("leave it out; a {} needs {}", kind.name, kind.needs),
        };
        let name = self.structure.name;
        Diagnostic::invalid(format!("`{key}` would have no effect on the generated {name}"))
            .with_hint(hint)
    }
}
