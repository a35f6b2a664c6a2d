//! Self-weight that is counted twice.

use crate::diagnostic::wording::shorten;
use crate::{Action, Diagnostic, ElementLoad, ElementRef, Model};

/// An acceleration or a factor of at least this part of the whole is the weight again. Less is an
/// allowance, as for fittings or an earthquake.
const WHOLE: f64 = 0.9;

pub(super) fn counted_twice(model: &Model) -> Option<Diagnostic> {
    let weights: Vec<usize> =
        (0..model.loads().len()).filter(|at| is_weight(&model.loads()[*at].action)).collect();
    if weights.len() < 2 {
        return None;
    }
    // Any one element with a density stands for those that no load names.
    let any = model.elements().find(|element| element.has_density());
    let listed = weights.iter().flat_map(|at| match &model.loads()[*at].action {
        Action::OnElements(elements, _) => &elements[..],
        _ => &[],
    });
    let mut before = Vec::new();
    any.into_iter().chain(listed.map(|at| model.element_at(*at))).find_map(|element| {
        let cases = cases_with_weight(element, model.up());
        if cases == before {
            return None;
        }
        let (case, place) = repeated(&cases, model).or_else(|| {
            before.clone_from(&cases);
            None
        })?;
        let message =
            format!("{place} counts the weight of element {} twice", shorten(element.id()));
        let hint = "`self_weight` and `gravity` each give the whole weight, so keep one; to scale it, use a factor in a combination";
        let last = weights.iter().rfind(|at| model.loads()[**at].case == case)?;
        let warning = Diagnostic::new("repeated-weight", message).with_hint(hint);
        Some(warning.at(model.loading.entries[*last]).at("loads"))
    })
}

fn is_weight(action: &Action) -> bool {
    matches!(action, Action::OnMass(load) | Action::OnElements(_, load) if matches!(**load, ElementLoad::Gravity(_)))
}

/// The case of each load that is the element's whole weight, in order.
fn cases_with_weight(element: ElementRef<'_>, up: usize) -> Vec<usize> {
    let downward = element.loads().filter_map(|(case, load)| match load {
        ElementLoad::Gravity(acceleration) if acceleration[up] < 0.0 => {
            Some((case, -acceleration[up]))
        }
        _ => None,
    });
    let g = downward.clone().map(|(_, g)| g).fold(0.0, f64::max);
    let mut cases: Vec<usize> =
        downward.filter(|(_, part)| *part >= WHOLE * g).map(|(case, _)| case).collect();
    cases.sort_unstable();
    cases
}

/// The case that repeats the weight, and the case or combination in which it does so, in words.
fn repeated(cases: &[usize], model: &Model) -> Option<(usize, String)> {
    let name = |case: usize| shorten(model.case_name(case));
    if let Some(pair) = cases.windows(2).find(|pair| pair[0] == pair[1]) {
        return Some((pair[0], format!("load case `{}`", name(pair[0]))));
    }
    model.combinations().iter().find_map(|combination| {
        let mut weighty = (combination.factors.iter())
            .filter(|(case, factor)| *factor >= WHOLE && cases.binary_search(case).is_ok());
        let (&(first, _), &(second, _)) = (weighty.next()?, weighty.next()?);
        let place = format!(
            "combination `{}`, through cases `{}` and `{}`,",
            shorten(&combination.name),
            name(first),
            name(second)
        );
        Some((second, place))
    })
}
