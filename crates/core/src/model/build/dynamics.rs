//! Reads masses and spectra.

use super::{ModelBuilder, Outcome, too_late};
use crate::diagnostic::wording::{rounded, shorten};
use crate::input::checker::repeated_key;
use crate::input::properties::out_of_plane;
use crate::model::mass::needs_gravity;
use crate::{
    Diagnostic, Dimension, Key, ModalCombination, NodalMass, Properties, Spectrum, Value, keys,
    limits, vector,
};

/// The damping ratio for which design spectra are usually drawn.
const USUAL_DAMPING: f64 = 0.05;
/// No design spectrum peaks below this fraction of g, or above the next.
const WEAKEST_SPECTRUM: f64 = 0.02;
const STRONGEST_SPECTRUM: f64 = 50.0;
/// A bare peak up to this is more likely a multiple of g than an acceleration.
const STRONG_IN_G: f64 = 1.5;

impl ModelBuilder {
    /// Puts a mass at a node: a number, or `table! { m: 2, Iz: 5 }`.
    pub fn mass<'v>(
        &mut self,
        node: impl Into<Value<'v>>,
        mass: impl Into<Value<'v>>,
    ) -> &mut Self {
        let id = node.into();
        self.entry("masses", "mass", &id, |builder, _| {
            let node = builder.model.find_node(&id)?;
            if !builder.nodes_with_mass.insert(node) {
                return Err(Diagnostic::new("duplicate-id", "the node already has a mass").into());
            }
            let mass = builder.read_mass(node, &mass.into())?;
            builder.model.masses.push(mass);
            Ok(())
        })
    }

    fn read_mass(&mut self, node: usize, value: &Value<'_>) -> Outcome<NodalMass> {
        let Value::Table(entries) = value else {
            let mass = self.model.checker.quantity(&keys::MASS[0], value)?.number;
            return Ok(NodalMass { node, mass, inertia: [0.0; 3] });
        };
        let mut values = Vec::new();
        self.model.checker.table(entries, &[keys::MASS], &[], &mut values)?;
        if values.is_empty() {
            return Err(Diagnostic::missing("m").into());
        }
        let given = Properties::of(&values, self.model.space);
        let number = |name: &str| given.optional(name).unwrap_or(0.0);
        let out_of_the_plane = ["Ix", "Iy"].into_iter().find(|name| number(name) != 0.0);
        if let Some(name) = out_of_the_plane.filter(|_| self.model.space.is_plane()) {
            return Err(out_of_plane(name).into());
        }
        Ok(NodalMass { node, mass: number("m"), inertia: ["Ix", "Iy", "Iz"].map(number) })
    }

    /// Counts the downward forces of some load cases as mass: `table! { dead: 1, live: 0.3 }`.
    pub fn mass_from(&mut self, factors: Value<'_>) -> &mut Self {
        const FACTOR: Key = Key::number("factor", Dimension::NONE, "").not_negative();
        self.has_quantities = true;
        self.setting("mass_from", |builder| {
            let hint = "name each case with its factor: mass_from = { dead = 1, live = 0.3 }";
            for (name, factor) in factors.entries().map_err(|fault| fault.with_hint(hint))? {
                if builder.model.mass_case_names.iter().any(|(earlier, _)| earlier == name) {
                    return Err(repeated_key(name).into());
                }
                let factor = builder.model.checker.quantity(&FACTOR, factor);
                let factor = factor.map_err(|fault| fault.at(&**name))?.number;
                builder.model.mass_case_names.push((name.to_string(), factor));
            }
            Ok(())
        })
    }

    /// Adds a response spectrum, after the loads and before any combination:
    /// `table! { direction: [1, 0], periods: [0, 0.5, 2], accelerations: [2.4, 6.0, 1.5] }`.
    pub fn spectrum<'v>(&mut self, name: impl Into<Value<'v>>, keys: Value<'_>) -> &mut Self {
        self.entry("spectra", "spectrum", &name.into(), |builder, name| {
            if builder.combination_names.len() > 0 {
                return Err(too_late("spectra", "combinations").into());
            }
            // The name counts even if the spectrum is faulty, so that combinations are not blamed too.
            builder.spectrum_names.insert(name, limits::CASES)?;
            if builder.loading.cases.find(name).is_some() {
                let message = format!("a load case is called `{}` too", shorten(name));
                return Err(Diagnostic::new("duplicate-id", message).into());
            }
            let spectrum = builder.read_spectrum(name, &keys)?;
            builder.model.spectra.push(spectrum);
            Ok(())
        })
    }

    fn read_spectrum(&mut self, name: &str, table: &Value<'_>) -> Outcome<Spectrum> {
        const PERIOD: Key = Key::number("period", Dimension::TIME, "").not_negative();
        let mut values = Vec::new();
        let lists = ["periods", "accelerations"];
        self.model.checker.table(table.entries()?, &[keys::SPECTRUM], &lists, &mut values)?;
        let given = Properties::of(&values, self.model.space);
        let direction =
            given.vector("direction")?.ok_or_else(|| Diagnostic::missing("direction"))?;
        let length = vector::norm(direction);
        if length < limits::SMALLEST_PROPERTY {
            return Err(Diagnostic::invalid("`direction` is zero").at("direction").into());
        }
        let damping = given.optional("damping").unwrap_or(USUAL_DAMPING);
        if damping >= 1.0 {
            let message =
                format!("`damping` is {}, which leaves nothing to vibrate", rounded(damping));
            let hint = "it is a fraction of critical damping, so 5% is 0.05";
            return Err(Diagnostic::invalid(message).with_hint(hint).at("damping").into());
        }
        let modes = given.optional("modes");
        if modes.is_some_and(|count| count.fract() != 0.0 || count > limits::MODES as f64) {
            let message = format!("`modes` must be a whole number, up to {}", limits::MODES);
            return Err(Diagnostic::invalid(message).at("modes").into());
        }
        let periods = self.list(table, "periods", |builder, period| {
            Ok(builder.model.checker.quantity(&PERIOD, period)?.number)
        })?;
        let accelerations = self.list(table, "accelerations", Self::acceleration)?;
        check_points(&periods, &accelerations)?;
        let as_typed = table.get("accelerations").map_or(&[][..], Value::items);
        let bare = as_typed
            .iter()
            .zip(&accelerations)
            .filter(|(typed, size)| typed.text().is_err() && **size != 0.0)
            .count();
        let has_multiples = as_typed.iter().any(|typed| multiple_of_gravity(typed).is_some());
        let doubt = if bare > 0 && has_multiples {
            Some(
                "some of its accelerations are multiples of g, and some are bare numbers"
                    .to_owned(),
            )
        } else {
            self.doubt_about_peak(&accelerations, bare > 0)
        };
        self.model.checker.warnings.extend(doubt.map(|message| {
            Diagnostic::new("implausible-value", message)
                .with_hint("a bare number is in the model's length per s²; write a multiple of gravity like \"0.25 g\"")
                .at("accelerations")
        }));
        let is_srss = given.choice("combine") == Some("srss");
        Ok(Spectrum {
            name: name.to_owned(),
            direction: vector::scale(direction, length.recip()),
            damping,
            periods,
            accelerations,
            combine: if is_srss { ModalCombination::Srss } else { ModalCombination::Cqc },
            modes: modes.map(|count| count as usize),
        })
    }

    fn list(
        &mut self,
        table: &Value<'_>,
        key: &str,
        read: impl Fn(&mut Self, &Value<'_>) -> Result<f64, Diagnostic>,
    ) -> Result<Vec<f64>, Diagnostic> {
        let items = table.get(key).ok_or_else(|| Diagnostic::missing(key))?.items();
        if items.is_empty() {
            return Err(Diagnostic::invalid(format!("`{key}` is an empty list")).at(key));
        }
        let placed =
            |(at, item)| read(self, item).map_err(|fault| fault.about_key(key).at(at).at(key));
        items.iter().enumerate().map(placed).collect()
    }

    /// A quantity, or a multiple of gravity such as `"0.25 g"`.
    fn acceleration(&mut self, value: &Value<'_>) -> Result<f64, Diagnostic> {
        const ACCELERATION: Key =
            Key::number("acceleration", Dimension::ACCELERATION, "").not_negative();
        const MULTIPLE: Key = Key::number("acceleration", Dimension::NONE, "").not_negative();
        let Some(multiple) = multiple_of_gravity(value) else {
            return Ok(self.model.checker.quantity(&ACCELERATION, value)?.number);
        };
        if !self.model.knows_gravity {
            return Err(needs_gravity("it is a multiple of g"));
        }
        Ok(self.model.checker.quantity(&MULTIPLE, &multiple.into())?.number * self.model.gravity)
    }

    fn doubt_about_peak(&self, accelerations: &[f64], is_bare: bool) -> Option<String> {
        let peak = crate::numerics::largest(accelerations.iter().copied());
        let in_g = peak / self.model.gravity;
        let reads_as_g = is_bare && peak <= STRONG_IN_G && in_g < peak;
        let is_plausible = (WEAKEST_SPECTRUM..=STRONGEST_SPECTRUM).contains(&in_g) && !reads_as_g;
        (self.model.knows_gravity && !is_plausible)
            .then(|| format!("it peaks at {} g", rounded(in_g)))
    }
}

/// The 0.25 of `"0.25 g"`.
fn multiple_of_gravity<'v>(value: &'v Value<'_>) -> Option<&'v str> {
    let multiple = value.text().ok()?.trim_end().strip_suffix(['g', 'G'])?.trim_end();
    multiple.ends_with(|last: char| last.is_ascii_digit() || last == '.').then_some(multiple)
}

fn check_points(periods: &[f64], accelerations: &[f64]) -> Result<(), Diagnostic> {
    if periods.len() != accelerations.len() {
        let message = format!(
            "`periods` has {} values, but `accelerations` has {}",
            periods.len(),
            accelerations.len()
        );
        return Err(Diagnostic::invalid(message).at("accelerations"));
    }
    match periods.windows(2).position(|pair| pair[1] <= pair[0]) {
        Some(at) => {
            let [earlier, later] = [at, at + 1].map(|at| rounded(periods[at]));
            let message = format!("`periods` must rise, but {later} follows {earlier}");
            Err(Diagnostic::invalid(message).at(at + 1).at("periods"))
        }
        None => Ok(()),
    }
}
