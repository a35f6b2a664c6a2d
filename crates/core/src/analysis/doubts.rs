//! Warnings about models that solve, but probably not as their authors meant.

use crate::diagnostic::{listing, rounded, shorten};
use crate::matrix::largest;
use crate::results::CaseResult;
use crate::{Body, Diagnostic, Directions, Model, Reduction};

/// A movement of this fraction of the model's size, or a turn of this many radians, is beyond
/// what linear theory can mean.
const TOO_FAR: f64 = 0.25;

pub(crate) fn large_displacement(model: &Model, results: &[CaseResult]) -> Option<Diagnostic> {
    // The coordinates of a model of springs are nominal.
    model.elements().find(|element| element.body() != Body::Spring)?;
    let (case, node, distance, turn) = results.iter().enumerate().find_map(|(case, result)| {
        let motions = model.nodes().map(|node| {
            let motion = node.gather(&result.displacements);
            (node, largest(motion[..3].iter().copied()), largest(motion[3..].iter().copied()))
        });
        let excess = |(_, distance, turn): &(_, f64, f64)| (distance / model.size).max(*turn);
        let worst = motions.max_by(|a, b| excess(a).total_cmp(&excess(b)))?;
        (excess(&worst) > TOO_FAR).then_some((case, worst.0, worst.1, worst.2))
    })?;
    let motion = match distance > TOO_FAR * model.size {
        true => {
            format!("moves {}, in a structure {} across", rounded(distance), rounded(model.size))
        }
        false => format!("turns {} rad", rounded(turn)),
    };
    let message = format!(
        "in case {}, node {} {motion}: too far for linear theory",
        shorten(model.case_name(case)),
        shorten(node.id())
    );
    let hint = "check the units and the loads, and whether the structure is near a mechanism";
    Some(
        Diagnostic::new("large-displacement", message)
            .with_hint(hint)
            .with_nodes(vec![node.id().to_owned()]),
    )
}

/// Members that ignore a translation which other elements make one of their nodes take, such as a
/// beam with an inclined stay: the node slides along the member, and the stay carries nothing.
pub(crate) fn sliding_members(model: &Model, reduction: &Reduction) -> Option<Diagnostic> {
    let mut ignored = Directions::NONE;
    let slides = |element: &crate::ElementRef<'_>| {
        let lacking = element.nodes().enumerate().flat_map(|(at, node)| {
            let lacking = (node.directions() - element.directions(at)) & Directions::TRANSLATIONS;
            lacking.iter().filter(move |direction| {
                reduction.terms(node, *direction).any(|term| reduction.free().contains(&term.0))
            })
        });
        let lacking: Directions = lacking.collect();
        let slides = !lacking.is_empty() && matches!(element.body(), Body::Line(_));
        ignored |= if slides { lacking } else { Directions::NONE };
        slides
    };
    let ids: Vec<&str> = model.elements().filter(slides).map(|element| element.id()).collect();
    let first = *ids.first()?;
    let message = format!(
        "other elements move the nodes of {} in {ignored}, which it does not resist",
        listing("element", &ids)
    );
    let hint = "if it should carry axial force, use kind = \"frame\"";
    Some(Diagnostic::new("sliding-member", message).with_hint(hint).at(first).at("elements"))
}

/// Cases whose names differ only in letter case or spaces, and cases that the combinations leave out.
pub(crate) fn stray_cases(model: &Model) -> Vec<Diagnostic> {
    let at_first_load = |doubt: Diagnostic, case: usize| {
        let first = model.loading.by_case[case].first();
        first.into_iter().fold(doubt, |doubt, load| {
            doubt.at("case").at(model.loading.entries[*load as usize]).at("loads")
        })
    };
    let mut seen = hashbrown::HashMap::new();
    let twin = model.cases().enumerate().find_map(|(case, name)| {
        Some((seen.insert(name.trim().to_lowercase(), name)?, name, case))
    });
    let twin = twin.map(|(first, second, case)| {
        let message =
            format!("`{}` and `{}` are separate load cases", shorten(first), shorten(second));
        at_first_load(
            Diagnostic::new("similar-cases", message)
                .with_hint("if they are one case, spell it one way"),
            case,
        )
    });
    let mut is_used = vec![model.combinations().is_empty(); model.cases().len()];
    model
        .combinations()
        .iter()
        .flat_map(|combination| &combination.factors)
        .for_each(|factor| is_used[factor.0] = true);
    let unused = is_used.iter().position(|is_used| !is_used).map(|first| {
        let names: Vec<&str> = model
            .cases()
            .zip(&is_used)
            .filter(|(_, is_used)| !**is_used)
            .map(|(name, _)| name)
            .collect();
        let message = format!(
            "no combination includes {}, so neither does the envelope",
            listing("load case", &names)
        );
        at_first_load(Diagnostic::new("unused-case", message), first)
    });
    twin.into_iter().chain(unused).collect()
}
