//! Inextensible members give the limit of a growing EA, on random models with every feature.

use gusset_core::{Analysis, Method, Model, Solution};

use crate::invariance::plans;
use crate::plan::{Plan, SpanLoad};
use crate::writing::{Stretching, Style};

/// Large enough for the next term in 1/EA to be small, and small enough to leave eight digits.
const FACTOR: f64 = 1e6;

fn model(plan: &Plan, stretching: Stretching) -> Model {
    plan.model(Style { stretching, ..Style::PLAIN })
}

/// The displacements, and the reactions and end forces, under the combination.
fn results(solution: &Solution<'_>) -> [Vec<f64>; 2] {
    let (model, response) = (solution.model(), solution.case("both").unwrap());
    let mut motions: Vec<f64> =
        model.nodes().flat_map(|node| response.displacement(node)).collect();
    let mut forces: Vec<f64> = model.nodes().flat_map(|node| response.reaction(node)).collect();
    for element in model.elements() {
        let result = response.element(element);
        forces.extend(result.end_forces().flat_map(|end| end.values));
        forces.extend(result.diagram("N").map(|diagram| diagram.at(0.3 * diagram.length())));
        motions.extend(result.diagram("dx").map(|diagram| diagram.at(0.3 * diagram.length())));
    }
    [motions, forces]
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |most, value| value.abs().max(most))
}

fn without_strains(mut plan: Plan) -> Plan {
    for member in &mut plan.members {
        member.loads.retain(|(_, load)| !matches!(load, SpanLoad::Heat(_) | SpanLoad::Misfit(_)));
    }
    plan.supports.iter_mut().for_each(|support| support.settlements = [[0.0; 6]; 2]);
    plan
}

#[test]
fn inextensible_members_give_the_limit_of_a_growing_rigidity() {
    let (mut strained, mut refused) = (0, 0);
    let methods = [Method::Sprs, Method::Supernodal, Method::Multigrid].into_iter().cycle();
    for ((seed, mut dice, mut plan), method) in plans(true).zip(methods) {
        let count = dice.random.usize(1..=plan.members.len());
        let stiffened = |plan: &Plan, factor: f64| {
            results(&model(plan, Stretching::Stiffened { count, factor }).solve().unwrap())
        };
        if let Err(error) = model(&plan, Stretching::Inextensible { count }).solve() {
            // Then the forces must grow with EA.
            let [near, far] = [FACTOR, 2.0 * FACTOR].map(|factor| {
                let [_, forces] = stiffened(&plan, factor);
                largest(forces.into_iter())
            });
            assert!(far > 1.9 * near, "seed {seed}: {error}");
            plan = without_strains(plan);
            refused += 1;
        } else {
            strained += 1;
        }
        let exact = model(&plan, Stretching::Inextensible { count });
        let exact = Analysis::new().method(method).solve(&exact).unwrap();
        let ordinary = model(&plan, Stretching::AsPlanned);
        let degree = ordinary.solve().unwrap().statistics().indeterminacy;
        assert_eq!(exact.statistics().indeterminacy, degree, "seed {seed}");
        if exact.warnings().iter().any(|warning| warning.code() == "slight-kink") {
            // It nears its limit only at an EA that leaves too few digits.
            continue;
        }
        let (near, far) = (stiffened(&plan, FACTOR), stiffened(&plan, 2.0 * FACTOR));
        for ((exact, near), far) in results(&exact).into_iter().zip(near).zip(far) {
            // Richardson's extrapolation takes away the term in 1/EA, and leaves a far smaller one.
            let step = largest(near.iter().zip(&far).map(|(near, far)| far - near));
            let limit = near.iter().zip(far).map(|(near, far)| 2.0 * far - near);
            let error = largest(limit.zip(&exact).map(|(limit, exact)| limit - exact));
            let scale = largest(exact.into_iter());
            assert!(error <= 1e-6 * scale + 0.1 * step, "seed {seed}: out by {error} in {scale}");
        }
    }
    assert!(strained >= 10 && refused >= 10, "{strained} and {refused}");
}

#[test]
fn a_reused_analysis_follows_a_change_to_an_inextensible_member() {
    for (seed, _, plan) in plans(true).take(10) {
        let plan = without_strains(plan);
        let mut model = model(&plan, Stretching::Inextensible { count: plan.members.len() });
        let mut analysis = Analysis::new();
        analysis.solve(&model).unwrap();
        for (key, value) in [("EI", 3e4), ("A", 0.05), ("E", 1e8)] {
            model.set_property(2, key, value).unwrap();
            let [_, reused] = results(&analysis.solve(&model).unwrap());
            let [_, fresh] = results(&model.solve().unwrap());
            let error = largest(reused.iter().zip(&fresh).map(|(reused, fresh)| reused - fresh));
            assert!(error <= 1e-9 * largest(fresh.into_iter()), "seed {seed}, {key}");
        }
    }
}
