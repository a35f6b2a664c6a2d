//! The loads of one case or combination, with their factors.

pub(crate) mod member;

use std::collections::BTreeMap;

use gusset_core::{Action, Diagnostic, ElementLoad, ElementRef, Model, Response};

/// A factored sum of a model's load cases. It needs no solution.
#[derive(Clone)]
pub(crate) struct Loading<'m> {
    model: &'m Model,
    factors: BTreeMap<usize, f64>,
    /// "case dead", or nothing for the only case of a model that names none.
    pub caption: Option<String>,
}

impl<'m> Loading<'m> {
    pub fn of(response: Response<'m>) -> Self {
        let model = response.solution().model();
        if response.is_peak() {
            let caption = format!("peaks of spectrum {}", crate::words::name(response.name()));
            return Self { caption: Some(caption), ..Self::none(model) };
        }
        let mut loading =
            Self::new(model, response.name(), response.factors(), response.is_combination());
        if response.has_spectra() {
            loading.caption = loading.caption.map(|caption| caption + " without its spectra");
        }
        loading
    }

    /// The case, or else the combination, called `name`; the first case if there is no name.
    pub fn named(model: &'m Model, name: Option<&str>) -> Result<Self, Diagnostic> {
        let name = name.or(model.cases().next()).unwrap_or_default();
        if let Some(case) = model.cases().position(|case| case == name) {
            return Ok(Self::new(model, name, &[(case, 1.0)], false));
        }
        let combinations = model.combinations().iter();
        match combinations.clone().find(|combination| combination.name == name) {
            Some(combination) => Ok(Self::new(model, name, &combination.factors, true)),
            None => {
                let known = model.cases().chain(combinations.map(|other| other.name.as_str()));
                Err(Diagnostic::unknown("unknown-case", "case or combination", name, known))
            }
        }
    }

    /// No loads at all.
    pub fn none(model: &'m Model) -> Self {
        Self { model, factors: BTreeMap::new(), caption: None }
    }

    fn new(model: &'m Model, name: &str, factors: &[(usize, f64)], is_combination: bool) -> Self {
        let is_alone = model.cases().len() + model.combinations().len() == 1;
        let noun = if is_combination { "combination" } else { "case" };
        let caption = (!is_alone || name != "default")
            .then(|| format!("{noun} {}", crate::words::name(name)));
        Self { model, factors: factors.iter().copied().collect(), caption }
    }

    /// "1.5 × dead": how the case at a position enters it.
    pub fn term(&self, case: usize) -> String {
        let factor = self.factors.get(&case).copied().unwrap_or_default();
        let name = self.model.cases().nth(case).unwrap_or_default();
        format!("{} × {}", crate::words::number(factor), crate::words::name(name))
    }

    /// The position of each of its cases, and that case's factored loads.
    pub fn parts(&self) -> impl Iterator<Item = (usize, Self)> {
        self.factors.iter().map(|(case, factor)| {
            (*case, Self { factors: [(*case, *factor)].into(), ..Self::none(self.model) })
        })
    }

    /// `fx` to `mz` on each loaded node, in global axes.
    pub fn forces(&self) -> BTreeMap<usize, [f64; 6]> {
        self.at_nodes(|action| match action {
            Action::Force(nodes, force) => Some((nodes, force)),
            _ => None,
        })
    }

    /// `ux` to `rz` of each support that moves, in its own axes.
    pub fn settlements(&self) -> BTreeMap<usize, [f64; 6]> {
        self.at_nodes(|action| match action {
            Action::Settlement(nodes, motion) => Some((nodes, motion)),
            _ => None,
        })
    }

    fn at_nodes(
        &self,
        select: impl Fn(&Action) -> Option<(&Vec<usize>, &[f64; 6])>,
    ) -> BTreeMap<usize, [f64; 6]> {
        let mut sums = BTreeMap::new();
        for load in self.model.loads() {
            if let (Some(factor), Some((nodes, six))) =
                (self.factors.get(&load.case), select(&load.action))
            {
                for node in nodes {
                    add_scaled(sums.entry(*node).or_insert([0.0; 6]), *factor, six);
                }
            }
        }
        sums
    }

    /// The loads on one element, each with its factor.
    pub fn on(&self, element: ElementRef<'m>) -> impl Iterator<Item = (&'m ElementLoad, f64)> {
        element.loads().filter_map(|(case, load)| Some((load, *self.factors.get(&case)?)))
    }
}

/// The local fixed-end forces of a factored load.
pub(crate) fn fixed_end_forces(
    element: ElementRef<'_>,
    load: &ElementLoad,
    factor: f64,
) -> Vec<f64> {
    // The element accepted the load when the model was built.
    let forces = element.fixed_end_forces(load).unwrap_or_default();
    forces.iter().map(|force| factor * force).collect()
}

/// Tᵀq: an element's `local` end forces in global axes.
pub(crate) fn to_global(element: ElementRef<'_>, local: &[f64]) -> Vec<f64> {
    let t = element.transformation();
    let mut global = vec![0.0; t.columns()];
    t.add_transposed_product(local, &mut global);
    global
}

/// `sum += factor · part`.
pub(crate) fn add_scaled<const N: usize>(sum: &mut [f64; N], factor: f64, part: &[f64; N]) {
    sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += factor * part);
}
