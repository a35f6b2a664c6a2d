//! Second order, buckling and natural modes do not depend on how a structure is written, on random
//! models with every feature.

use gusset_core::vector;
use gusset_core::{Analysis, Method, Model, Response};

use crate::plan::{Dice, Plan};
use crate::transform::turned;
use crate::writing::{FACTORS, Stretching, Style};

const SEEDS: std::ops::Range<u64> = 0..8;
const ON_BEDS: usize = 4;
/// The promise is 1e-4.
const AGREEMENT: f64 = 2e-6;
const MODES: usize = 5;
/// The most of its buckling load that a model carries in second order and as a preload.
const OF_BUCKLING: f64 = 0.3;
/// In metres, on members of about four.
const LARGEST_MOTION: f64 = 0.3;

/// Those of the `SEEDS`, and then the first of them again with foundations.
fn plans(is_upright: bool) -> impl Iterator<Item = (u64, Dice, Plan)> {
    crate::invariance::plans_with_beds(is_upright, ON_BEDS)
        .filter(|(seed, ..)| SEEDS.contains(seed))
}

/// With all its loads in the case `0`, and multiplied by `factor`.
fn loaded(plan: &Plan, factor: f64, style: Style) -> Model {
    plan.model(Style { merged: Some(FACTORS.map(|own| factor * own)), ..style })
}

fn buckling_factors(analysis: &Analysis, model: &Model) -> Vec<f64> {
    let buckling = analysis.buckling(model, MODES, None).unwrap();
    let load = buckling.loads().next().unwrap();
    assert!(load.is_count_proved);
    load.modes.iter().map(|mode| mode.factor).collect()
}

fn frequencies(analysis: &Analysis, model: &Model, preload: Option<&str>) -> Vec<f64> {
    analysis.modes(model, MODES, preload).unwrap().modes().map(|mode| mode.omega).collect()
}

fn critical(plan: &Plan) -> f64 {
    buckling_factors(&Analysis::new(), &loaded(plan, 1.0, Style::PLAIN))[0]
}

/// A factor on its loads at which second order matters, but it is still far from falling over.
fn heavy(plan: &Plan) -> f64 {
    let model = loaded(plan, 1.0, Style::PLAIN);
    let solution = model.solve().unwrap();
    let moved =
        at_nodes(&model, plan.nodes.len(), |node| solution.case("0").unwrap().displacement(node));
    (OF_BUCKLING * critical(plan)).min(LARGEST_MOTION / largest(moved.as_flattened()))
}

struct Behaviour {
    displacements: Vec<[f64; 6]>,
    reactions: Vec<[f64; 6]>,
    factors: Vec<f64>,
    frequencies: Vec<f64>,
    preloaded: Vec<f64>,
    /// Γ² of each mode, summed over the axes.
    effective_masses: Vec<f64>,
}

fn at_nodes(
    model: &Model,
    count: usize,
    of: impl Fn(gusset_core::Node<'_>) -> [f64; 6],
) -> Vec<[f64; 6]> {
    (0..count).map(|id| of(model.node(id).unwrap())).collect()
}

impl Behaviour {
    /// At the first `nodes` nodes.
    fn of(analysis: Analysis, model: &Model, nodes: usize) -> Self {
        let mut analysis = analysis.second_order(true);
        let solution = analysis.solve(model).unwrap();
        let (response, modes) =
            (solution.case("0").unwrap(), analysis.modes(model, MODES, None).unwrap());
        Self {
            displacements: at_nodes(model, nodes, |node| response.displacement(node)),
            reactions: at_nodes(model, nodes, |node| response.reaction(node)),
            factors: buckling_factors(&analysis, model),
            frequencies: modes.modes().map(|mode| mode.omega).collect(),
            preloaded: frequencies(&analysis, model, Some("0")),
            effective_masses: modes
                .modes()
                .map(|mode| mode.effective_mass().iter().sum())
                .collect(),
        }
    }

    fn plain(plan: &Plan, factor: f64, nodes: usize) -> Self {
        Self::of(Analysis::new(), &loaded(plan, factor, Style::PLAIN), nodes)
    }

    #[track_caller]
    fn assert_like(&self, expected: &Self, tolerance: f64, seed: u64) {
        assert_near(
            self.displacements.as_flattened(),
            expected.displacements.as_flattened(),
            tolerance,
            seed,
        );
        assert_near(
            self.reactions.as_flattened(),
            expected.reactions.as_flattened(),
            tolerance,
            seed,
        );
        assert_near(&self.factors, &expected.factors, tolerance, seed);
        assert_near(&self.frequencies, &expected.frequencies, tolerance, seed);
        assert_near(&self.preloaded, &expected.preloaded, tolerance, seed);
        assert_near(&self.effective_masses, &expected.effective_masses, 10.0 * tolerance, seed);
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64], tolerance: f64, seed: u64) {
    assert!(
        found.len() == expected.len() && largest(expected) > 0.0,
        "seed {seed}: {found:?}, {expected:?}"
    );
    for (found, wanted) in found.iter().zip(expected) {
        assert!(
            (found - wanted).abs() <= tolerance * largest(expected),
            "seed {seed}: {found} is not {wanted}"
        );
    }
}

#[test]
fn turning_the_model_changes_nothing() {
    for (seed, mut dice, plan) in plans(false) {
        let (axes, factor, nodes) = (dice.attitude(), heavy(&plan), plan.nodes.len());
        let mut expected = Behaviour::plain(&plan, factor, nodes);
        expected
            .displacements
            .iter_mut()
            .chain(&mut expected.reactions)
            .for_each(|six| *six = turned(axes, *six));
        Behaviour::plain(&plan.turned(axes), factor, nodes).assert_like(&expected, AGREEMENT, seed);
    }
}

#[test]
fn reversing_or_splitting_the_members_changes_nothing() {
    for (seed, mut dice, plan) in plans(true) {
        let (factor, nodes) = (heavy(&plan), plan.nodes.len());
        let expected = Behaviour::plain(&plan, factor, nodes);
        Behaviour::plain(&plan.clone().reversed(), factor, nodes)
            .assert_like(&expected, AGREEMENT, seed);
        // The first twelve are frames.
        let split = (0..12).fold(plan, |plan, which| plan.split(which, dice.between(0.2, 0.8)));
        Behaviour::plain(&split, factor, nodes).assert_like(&expected, AGREEMENT, seed);
    }
}

#[test]
fn units_numbering_and_the_solver_change_nothing() {
    let (inch, pound) = (0.0254, 4.448_221_615_260_5e-3);
    for (seed, _, plan) in plans(true) {
        let (factor, nodes) = (heavy(&plan), plan.nodes.len());
        let style = Style { units: ["in", "lbf", "°F"], shuffle: Some(seed), ..Style::PLAIN };
        let mut found = Behaviour::of(
            Analysis::new().method(Method::Supernodal),
            &loaded(&plan, factor, style),
            nodes,
        );
        let scaled = |six: &mut [f64; 6], first: f64, last: f64| {
            *six = std::array::from_fn(|at| six[at] * if at < 3 { first } else { last });
        };
        found.displacements.iter_mut().for_each(|six| scaled(six, inch, 1.0));
        found.reactions.iter_mut().for_each(|six| scaled(six, pound, pound * inch));
        found.effective_masses.iter_mut().for_each(|mass| *mass *= pound / inch);
        found.assert_like(&Behaviour::plain(&plan, factor, nodes), AGREEMENT, seed);
    }
}

#[test]
fn inextensible_members_are_the_limit_of_stiff_ones() {
    for (seed, _, mut plan) in plans(false) {
        // Neither may ask an inextensible member to stretch.
        plan.supports.iter_mut().for_each(|support| support.settlements = [[0.0; 6]; 2]);
        plan.supports.truncate(1);
        plan.constraints.clear();
        // An inextensible member takes no bed along it.
        plan.members.iter_mut().for_each(|member| member.bed[0] = 0.0);
        let (factor, nodes) = (heavy(&plan) / 4.0, plan.nodes.len());
        let with = |stretching| {
            Behaviour::of(
                Analysis::new(),
                &loaded(&plan, factor, Style { stretching, ..Style::PLAIN }),
                nodes,
            )
        };
        with(Stretching::Inextensible { count: 8 }).assert_like(
            &with(Stretching::Stiffened { count: 8, factor: 1e4 }),
            1e-4,
            seed,
        );
    }
}

/// The difference is of second order in the load, so relative to the load it falls in step with it.
#[test]
fn second_order_tends_to_first_as_the_load_falls() {
    for (seed, _, plan) in plans(true) {
        let difference = |factor: f64| {
            let model = loaded(&plan, factor, Style::PLAIN);
            let [first, second] = [false, true].map(|is_second_order| {
                let solution = Analysis::new().second_order(is_second_order).solve(&model).unwrap();
                at_nodes(&model, plan.nodes.len(), |node| {
                    solution.case("0").unwrap().displacement(node)
                })
                .concat()
            });
            largest(&Vec::from_iter(first.iter().zip(&second).map(|(a, b)| a - b)))
                / largest(&first)
        };
        let factor = heavy(&plan);
        let [light, lighter] = [1e-3, 1e-5].map(|share| difference(share * factor));
        assert!(
            light < 0.005 && (lighter / light - 0.01).abs() < 2e-4,
            "seed {seed}: {light}, {lighter}"
        );
    }
}

/// Rayleigh–Ritz bounds each eigenvalue from above.
#[test]
fn textbook_elements_converge_from_above() {
    for (seed, _, mut plan) in plans(true).take(4) {
        // Trusses stay whole, so they would not converge.
        plan.members.retain(|member| member.kind != "truss");
        let (factor, nodes) = (heavy(&plan), plan.nodes.len());
        let exact = Behaviour::plain(&plan, factor, nodes);
        let [coarse, fine] = [2, 16].map(|count| {
            Behaviour::of(
                Analysis::new().divisions(count),
                &loaded(&plan, factor, Style::PLAIN),
                nodes,
            )
        });
        // With shear deformation or axial inertia, the error falls only as the square of their length.
        fine.assert_like(&exact, 1e-2, seed);
        for of in [|it: &Behaviour| it.factors.clone(), |it: &Behaviour| it.frequencies.clone()] {
            let [coarse, fine, exact] = [&coarse, &fine, &exact].map(of);
            assert!(
                (0..MODES).all(|at| coarse[at] >= fine[at] && fine[at] >= exact[at] * (1.0 - 1e-7)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_structure_stands_just_below_its_buckling_load_and_not_above() {
    for (seed, _, plan) in plans(true) {
        let critical = critical(&plan);
        let lowest = |share: f64| {
            let model = loaded(&plan, share * critical, Style::PLAIN);
            Analysis::new()
                .modes(&model, 1, Some("0"))
                .map(|modes| modes.modes().next().unwrap().omega)
        };
        // ω² falls to zero in step with what is left of the buckling load.
        let ratio = lowest(1.0 - 1e-5).unwrap() / lowest(1.0 - 4e-5).unwrap();
        assert!((ratio - 0.5).abs() < 0.01, "seed {seed}: {ratio}");
        let beyond = loaded(&plan, 1.0001 * critical, Style::PLAIN);
        for refusal in [
            lowest(1.0001).unwrap_err(),
            Analysis::new().second_order(true).solve(&beyond).unwrap_err(),
        ] {
            assert!(refusal.to_string().contains("0.9999 times"), "seed {seed}: {refusal}");
        }
    }
}

/// The diagrams come from integrating along each member, and the end forces from its matrices.
fn assert_diagrams_meet_the_ends(responses: &[Response<'_>], seed: u64) {
    let model = responses[0].solution().model();
    let (mut found, mut expected) = (Vec::new(), Vec::new());
    let frames = model.elements().filter(|element| element.kind().name == "frame");
    for (member, response) in
        frames.flat_map(|member| responses.iter().map(move |response| (member, response)))
    {
        let result = response.element(member);
        let far = result.end_forces().last().unwrap().values;
        let at_end =
            |name: &str| result.diagram(name).map_or(0.0, |diagram| diagram.at(diagram.length()));
        found.extend([
            at_end("N"),
            -at_end("Vy"),
            -at_end("Vz"),
            at_end("T"),
            -at_end("My"),
            at_end("Mz"),
        ]);
        expected.extend(far);
    }
    assert_near(&found, &expected, 1e-8, seed);
    for sums in responses.iter().map(|response| response.equilibrium()) {
        let (loads, reactions) = (vector::split(sums.loads).0, vector::split(sums.reactions).0);
        assert!(
            vector::norm(vector::add(loads, reactions)) <= 1e-6 * largest(&expected),
            "seed {seed}"
        );
    }
}

#[test]
fn members_are_in_equilibrium_in_second_order_and_in_a_mode() {
    for (seed, _, plan) in plans(false) {
        let model = loaded(&plan, heavy(&plan), Style::PLAIN);
        let solution = Analysis::new().second_order(true).solve(&model).unwrap();
        assert_diagrams_meet_the_ends(&[solution.case("0").unwrap()], seed);
        for preload in [None, Some("0")] {
            let modes = Analysis::new().modes(&model, MODES, preload).unwrap();
            assert_diagrams_meet_the_ends(
                &Vec::from_iter(modes.modes().map(|mode| mode.shape)),
                seed,
            );
        }
    }
}
