//! The laws that every linear structure obeys, on random models with every feature.

use gusset_core::vector::{self, Axes};
use gusset_core::{Analysis, Body, Directions, Method, Model};

use crate::plan::{Dice, Plan, SpanLoad};
use crate::transform::turned;
use crate::writing::{FACTORS, Style};

const SEEDS: std::ops::Range<u64> = 0..60;
const ON_BEDS: usize = 20;

/// What a structure does, in terms that do not depend on how it is written.
struct Behaviour {
    displacements: Vec<[f64; 6]>,
    reactions: Vec<[f64; 6]>,
    /// For each of the original members: the range of N, and the largest sizes of Vy, Mz, My and T.
    members: Vec<[f64; 6]>,
}

fn behaviour(plan: &Plan, model: &Model, name: &str, method: Method) -> Behaviour {
    let solution = Analysis::new().method(method).solve(model).unwrap();
    let response = solution.case(name).unwrap();
    let nodes = || (0..plan.nodes.len()).map(|id| model.node(id).unwrap());
    let member = |id: usize| {
        let result = response.element(model.element(id).unwrap());
        let range = |name: &str| {
            result
                .diagram(name)
                .map_or([0.0; 2], |diagram| [diagram.extremes().min, diagram.extremes().max])
        };
        let size = |name: &str| range(name)[0].abs().max(range(name)[1].abs());
        let axial = if result.diagrams().is_empty() {
            [result.value("axial").unwrap(); 2]
        } else {
            range("N")
        };
        [axial[0], axial[1], size("Vy"), size("Mz"), size("My"), size("T")]
    };
    Behaviour {
        displacements: nodes().map(|node| response.displacement(node)).collect(),
        reactions: nodes().map(|node| response.reaction(node)).collect(),
        members: (0..plan.members.len()).map(member).collect(),
    }
}

fn plain(plan: &Plan) -> Behaviour {
    behaviour(plan, &plan.model(Style::PLAIN), "both", Method::Auto)
}

#[track_caller]
pub fn assert_alike(found: &[[f64; 6]], expected: &[[f64; 6]], seed: u64) {
    let scale = expected.as_flattened().iter().fold(0.0_f64, |most, value| most.max(value.abs()));
    assert!(scale > 0.0 && found.len() >= expected.len());
    for (found, expected) in found.as_flattened().iter().zip(expected.as_flattened()) {
        assert!((found - expected).abs() <= 1e-8 * scale, "seed {seed}: {found} is not {expected}");
    }
}

impl Behaviour {
    #[track_caller]
    fn assert_like(&self, expected: &Self, seed: u64) {
        assert_alike(&self.displacements, &expected.displacements, seed);
        assert_alike(&self.reactions, &expected.reactions, seed);
        assert_alike(&self.members, &expected.members, seed);
    }
}

pub fn plans(is_upright: bool) -> impl Iterator<Item = (u64, Dice, Plan)> {
    SEEDS.map(move |seed| {
        let mut dice = Dice::new(seed);
        let plan = Plan::random(&mut dice, is_upright);
        (seed, dice, plan)
    })
}

/// Those, and then the first of them again with foundations.
pub fn plans_with_beds(is_upright: bool, bedded: usize) -> impl Iterator<Item = (u64, Dice, Plan)> {
    let on_beds = |(seed, mut dice, plan): (u64, Dice, Plan)| {
        let plan = plan.on_beds(&mut dice);
        (seed, dice, plan)
    };
    plans(is_upright).chain(plans(is_upright).take(bedded).map(on_beds))
}

/// The resultant of a case's loads, by statics from the plan alone.
fn resultant(plan: &Plan, model: &Model, case: usize) -> [f64; 6] {
    let mut sum = [0.0; 6];
    let mut add = |point, force, moment| {
        let load = vector::join(force, vector::add(moment, vector::cross(point, force)));
        sum = std::array::from_fn(|at| sum[at] + load[at]);
    };
    for (_, node, load) in plan.forces.iter().filter(|force| force.0 == case) {
        add(plan.nodes[*node], vector::split(*load).0, vector::split(*load).1);
    }
    for (id, member) in plan.members.iter().enumerate() {
        let Body::Line(line) = model.element(id).unwrap().body() else { continue };
        let point = |x: f64| line.point(plan.nodes[member.ends[0].node], x);
        let global = |vector: [f64; 3], axes: &str| match axes {
            "local" => line.axes.to_global(vector),
            "projected" => {
                [0, 1, 2].map(|at| vector[at] * (1.0 - line.axes.0[0][at].powi(2)).max(0.0).sqrt())
            }
            _ => vector,
        };
        if case == 0 {
            add(
                point(line.length / 2.0),
                vector::scale(plan.gravity, 7.85 * 0.01 * member.section[0] * line.length),
                [0.0; 3],
            );
        }
        for (_, load) in member.loads.iter().filter(|load| load.0 == case) {
            match *load {
                SpanLoad::Point { at, force, moment, axes } => {
                    add(point(at), global(force, axes), global(moment, axes))
                }
                // Two triangles.
                SpanLoad::Spread { from, to, ends, couples, axes } => (0..2).for_each(|end| {
                    add(
                        point(from + (to - from) * (1.0 + end as f64) / 3.0),
                        vector::scale(global(ends[end], axes), (to - from) / 2.0),
                        vector::scale(global(couples[end], axes), (to - from) / 2.0),
                    );
                }),
                _ => {}
            }
        }
    }
    sum
}

#[test]
fn loads_balance_reactions() {
    for (seed, _, plan) in plans_with_beds(true, ON_BEDS) {
        let model = plan.model(Style::PLAIN);
        let solution = model.solve().unwrap();
        for case in 0..2 {
            let sums = solution.case(&case.to_string()).unwrap().equilibrium();
            assert_alike(
                &[sums.loads, sums.reactions.map(|part| -part)],
                &[resultant(&plan, &model, case); 2],
                seed,
            );
        }
    }
}

#[test]
fn turning_the_model_turns_its_results() {
    for (seed, mut dice, plan) in plans_with_beds(false, ON_BEDS) {
        let (axes, mut expected): (Axes, _) = (dice.attitude(), plain(&plan));
        expected
            .displacements
            .iter_mut()
            .chain(&mut expected.reactions)
            .for_each(|six| *six = turned(axes, *six));
        plain(&plan.turned(axes)).assert_like(&expected, seed);
    }
}

#[test]
fn reversing_the_members_changes_nothing() {
    plans_with_beds(true, ON_BEDS).for_each(|(seed, _, plan)| {
        plain(&plan.clone().reversed()).assert_like(&plain(&plan), seed)
    });
}

#[test]
fn a_new_node_in_a_member_moves_as_the_deflected_shape_said() {
    for (seed, mut dice, plan) in plans_with_beds(true, ON_BEDS) {
        // The members that may have releases.
        let (which, fraction) = (dice.random.usize(8..12), dice.between(0.2, 0.8));
        let (whole, parts) = (plain(&plan), plain(&plan.clone().split(which, fraction)));
        assert_alike(&parts.reactions, &whole.reactions, seed);
        let model = plan.model(Style::PLAIN);
        let element = model.element(which).unwrap();
        let (result, Body::Line(line)) =
            (model.solve().unwrap().case("both").unwrap().element(element), element.body())
        else {
            unreachable!()
        };
        let inside = ["dx", "dy", "dz"].map(|name| {
            result.diagram(name).map_or(0.0, |diagram| diagram.at(fraction * line.length))
        });
        let rotation = vector::split(parts.displacements[plan.nodes.len()]).1;
        assert_alike(
            &parts.displacements,
            &[whole.displacements, vec![vector::join(line.axes.to_global(inside), rotation)]]
                .concat(),
            seed,
        );
    }
}

#[test]
fn numbering_and_the_solver_change_nothing() {
    for (seed, _, plan) in plans_with_beds(true, ON_BEDS) {
        let (expected, shuffled) =
            (plain(&plan), plan.model(Style { shuffle: Some(seed), ..Style::PLAIN }));
        for method in [Method::Sprs, Method::Supernodal, Method::Multigrid] {
            behaviour(&plan, &shuffled, "both", method).assert_like(&expected, seed);
        }
    }
}

#[test]
fn other_units_scale_the_results() {
    let (inch, pound) = (0.0254, 4.448_221_615_260_5e-3);
    for (seed, _, plan) in plans_with_beds(true, ON_BEDS) {
        let mut found = behaviour(
            &plan,
            &plan.model(Style { units: ["in", "lbf", "°F"], ..Style::PLAIN }),
            "both",
            Method::Auto,
        );
        let scaled = |six: &mut [f64; 6], first: f64, last: f64| {
            *six = std::array::from_fn(|at| six[at] * if at < 3 { first } else { last })
        };
        found.displacements.iter_mut().for_each(|six| scaled(six, inch, 1.0));
        found
            .reactions
            .iter_mut()
            .chain(&mut found.members)
            .for_each(|six| scaled(six, pound, pound * inch));
        found.assert_like(&plain(&plan), seed);
    }
}

#[test]
fn a_combination_equals_its_factored_loads_applied_together() {
    for (seed, _, plan) in plans_with_beds(true, ON_BEDS) {
        behaviour(
            &plan,
            &plan.model(Style { merged: Some(FACTORS), ..Style::PLAIN }),
            "0",
            Method::Auto,
        )
        .assert_like(&plain(&plan), seed);
    }
}

/// Betti: each of two sets of forces does the same work through the other's displacements.
#[test]
fn work_is_reciprocal() {
    for (seed, mut dice, mut plan) in plans_with_beds(true, ON_BEDS) {
        plan.members.iter_mut().for_each(|member| member.loads.clear());
        plan.supports.iter_mut().for_each(|support| support.settlements = [[0.0; 6]; 2]);
        plan.gravity = [0.0; 3];
        plan.forces = [(0, 5), (0, 7), (1, 8), (1, 3)]
            .map(|(case, node)| (case, node, dice.six(Directions::ALL, 20.0)))
            .into();
        let model = plan.model(Style::PLAIN);
        let work = |case: usize| {
            let moved =
                behaviour(&plan, &model, &(1 - case).to_string(), Method::Auto).displacements;
            let forces = plan.forces.iter().filter(|force| force.0 == case);
            [forces.flat_map(|force| (0..6).map(|at| force.2[at] * moved[force.1][at])).sum(); 6]
        };
        assert_alike(&[work(0)], &[work(1)], seed);
    }
}
