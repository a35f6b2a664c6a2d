//! One-way parts against brute force: every state of the parts is solved as a linear model, and the one
//! whose forces and gaps all have the right signs is the answer.

use fastrand::Rng;
use gusset_core::{Analysis, Failure, Model, ModelBuilder, Response, Value, table};

use crate::deformed::assert_near;

const SEEDS: std::ops::Range<u64> = 0..150;
const NODES: usize = 6;
const EA: f64 = 1e5;

#[derive(Clone, Copy)]
enum Part {
    Bar {
        nodes: [usize; 2],
        misfit: f64,
        is_inextensible: bool,
    },
    /// It is fixed if it has no `spring`.
    Support {
        node: usize,
        spring: Option<f64>,
        settlement: f64,
    },
}

/// A plane frame on one pin, with one-way bars and supports that may or may not hold it.
struct Plan {
    nodes: Vec<[f64; 2]>,
    /// Whether each member of the chain through the nodes is hinged at its start.
    hinges: Vec<bool>,
    is_inextensible: bool,
    /// Each with the sign of force that it carries.
    parts: Vec<(Part, f64)>,
    forces: Vec<[f64; 2]>,
}

impl Plan {
    fn random(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let mut within = |size: f64| size * (2.0 * random.f64() - 1.0);
        let place = |at: usize| {
            [4.0 * (at / 2) as f64 + within(1.0), 3.0 * ((at + at / 2) % 2) as f64 + within(0.7)]
        };
        let nodes = (0..NODES).map(place).collect();
        let forces = (0..NODES).map(|_| [within(8.0), within(10.0) - 6.0]).collect();
        let mut parts = Vec::new();
        for nodes in [[0, 2], [1, 3], [2, 4]] {
            let bar = Part::Bar {
                nodes,
                misfit: within(2e-3),
                is_inextensible: seed.is_multiple_of(5) && nodes[0] == 1,
            };
            parts.push((bar, within(1.0).signum()));
        }
        for node in [3, 4, 5] {
            let spring = (within(1.0) > 0.0).then(|| 10.0_f64.powf(5.0 + within(3.0)));
            parts.push((
                Part::Support { node, spring, settlement: within(3e-3) },
                (within(1.0) + 0.6).signum(),
            ));
        }
        let hinges = (1..NODES).map(|node| node > 1 && within(1.0) > 0.6).collect();
        Self { nodes, hinges, is_inextensible: seed.is_multiple_of(7), parts, forces }
    }

    /// With one-way parts, or as a linear model of just those that are `acting`.
    fn model(&self, acting: Option<&[bool]>) -> Model {
        let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
        for (id, node) in self.nodes.iter().enumerate() {
            builder.node(id, *node);
        }
        for (at, is_hinged) in self.hinges.iter().enumerate() {
            let release = table! { i: Vec::from_iter(is_hinged.then_some("rz")) };
            let is_inextensible = self.is_inextensible && at % 2 == 0;
            builder.element(format!("m{at}"), table! { kind: "frame", nodes: [at, at + 1], EA: 2e6, EI: 2e4, release: release, inextensible: is_inextensible });
        }
        builder.support(0, "pinned");
        let mut loads: Vec<Value<'_>> = Vec::new();
        for (at, (part, sign)) in
            self.parts.iter().enumerate().filter(|(at, _)| acting.is_none_or(|acting| acting[*at]))
        {
            match *part {
                Part::Bar { nodes, misfit, is_inextensible } => {
                    let acts = if acting.is_some() {
                        "both"
                    } else if *sign > 0.0 {
                        "tension"
                    } else {
                        "compression"
                    };
                    builder.element(at, table! { kind: "truss", nodes: nodes, EA: EA, acts: acts, inextensible: is_inextensible });
                    loads.push(table! { element: at, type: "misfit", length: misfit });
                }
                Part::Support { node, spring, settlement } => {
                    let one_way = if acting.is_some() {
                        table! {}
                    } else {
                        table! { uy: if *sign > 0.0 { "+" } else { "-" } }
                    };
                    builder.support(
                        node,
                        match spring {
                            Some(k) => table! { springs: table! { uy: k }, one_way: one_way },
                            None => table! { fix: ["uy"], one_way: one_way },
                        },
                    );
                    loads.push(table! { node: node, uy: settlement });
                }
            }
        }
        loads.extend(
            self.forces
                .iter()
                .enumerate()
                .map(|(node, [fx, fy])| table! { node: node, fx: *fx, fy: *fy }),
        );
        for load in loads {
            builder.load(load);
        }
        builder.build().unwrap()
    }

    /// Whether each part that is `acting` has a force of its sign, and each other one has a gap.
    fn is_consistent(&self, response: Response<'_>, acting: &[bool]) -> bool {
        let model = response.solution().model();
        let moved = |node: usize| response.displacement(model.node_at(node));
        self.parts.iter().zip(acting).enumerate().all(|(at, (&(part, sign), acts))| match part {
            Part::Bar { .. } if *acts => {
                sign * response.element(model.element(at).unwrap()).value("axial").unwrap() >= 0.0
            }
            Part::Support { node, .. } if *acts => {
                sign * response.reaction(model.node_at(node))[1] >= 0.0
            }
            Part::Bar { nodes: [i, j], misfit, .. } => {
                let span = [0, 1].map(|axis| self.nodes[j][axis] - self.nodes[i][axis]);
                let along = |axis: usize| span[axis] * (moved(j)[axis] - moved(i)[axis]);
                sign * ((along(0) + along(1)) / span[0].hypot(span[1]) - misfit) <= 0.0
            }
            Part::Support { node, settlement, .. } => sign * (moved(node)[1] - settlement) >= 0.0,
        })
    }

    fn acting_in(&self, response: Response<'_>) -> Vec<bool> {
        let model = response.solution().model();
        let acts = |(at, (part, _)): (usize, &(Part, f64))| match *part {
            Part::Bar { .. } => !response.is_slack(model.element(at).unwrap()),
            Part::Support { node, .. } => response.lifted(model.node_at(node)).is_empty(),
        };
        self.parts.iter().enumerate().map(acts).collect()
    }
}

#[track_caller]
fn assert_same(found: Response<'_>, expected: Response<'_>, seed: u64) {
    for of in [Response::displacement, Response::reaction] {
        let [found, expected] = [found, expected].map(|response| {
            response
                .solution()
                .model()
                .nodes()
                .flat_map(|node| of(response, node))
                .collect::<Vec<f64>>()
        });
        assert_near(&found, &expected, 1e-7, seed);
    }
}

#[test]
fn the_search_finds_the_one_consistent_state_or_refuses() {
    let (mut solved, mut refused) = (0, 0);
    for seed in SEEDS {
        let plan = Plan::random(seed);
        let states = (0..1 << plan.parts.len())
            .map(|bits: u32| Vec::from_iter((0..plan.parts.len()).map(|at| bits >> at & 1 == 1)));
        let consistent =
            states.map(|acting| (plan.model(Some(&acting)), acting)).find(|(model, acting)| {
                model.solve().is_ok_and(|solution| {
                    plan.is_consistent(solution.case("default").unwrap(), acting)
                })
            });
        let model = plan.model(None);
        match (model.solve(), consistent) {
            (Ok(found), Some((linear, acting))) => {
                let found = found.case("default").unwrap();
                assert_eq!(plan.acting_in(found), acting, "seed {seed}");
                assert_same(found, linear.solve().unwrap().case("default").unwrap(), seed);
                solved += 1;
            }
            (Err(refusal), None) => {
                assert_eq!(refusal.failure(), Failure::Unstable, "seed {seed}: {refusal}");
                refused += 1;
            }
            (found, consistent) => {
                panic!("seed {seed}: {found:?}, but the state is {consistent:?}")
            }
        }
    }
    assert!(solved > 40 && refused > 20, "{solved}, {refused}");
}

#[test]
fn second_order_and_buckling_are_those_of_the_structure_in_its_state() {
    let mut compared = 0;
    for seed in SEEDS {
        let (plan, mut analysis) = (Plan::random(seed), Analysis::new().second_order(true));
        let model = plan.model(None);
        let Ok(first_order) = model.solve() else { continue };
        let acting = plan.acting_in(first_order.case("default").unwrap());
        let in_first_order = plan.model(Some(&acting));
        let [found, expected] = [&model, &in_first_order].map(|model| {
            let buckling = analysis.buckling(model, 2, None).unwrap();
            buckling
                .loads()
                .flat_map(|load| load.modes)
                .map(|mode| mode.factor)
                .collect::<Vec<f64>>()
        });
        assert_near(&found, &expected, 1e-6, seed);
        // Nearer to buckling, a state may be lost as the structure sways.
        if expected[0] < 3.0 {
            continue;
        }
        let Ok(solution) = analysis.solve(&model) else {
            // Then sway has made a part let go.
            let unchanged = analysis.solve(&in_first_order).unwrap();
            assert!(
                !plan.is_consistent(unchanged.case("default").unwrap(), &acting),
                "seed {seed}"
            );
            continue;
        };
        let found = solution.case("default").unwrap();
        if solution.warnings().iter().any(|warning| warning.code() == "held-by-tension") {
            assert!(plan.model(Some(&plan.acting_in(found))).solve().is_err(), "seed {seed}");
            continue;
        }
        let acting = plan.acting_in(found);
        let in_state = plan.model(Some(&acting));
        let expected = analysis.solve(&in_state).unwrap();
        assert!(plan.is_consistent(expected.case("default").unwrap(), &acting), "seed {seed}");
        assert_same(found, expected.case("default").unwrap(), seed);
        compared += 1;
    }
    assert!(compared > 30, "{compared}");
}
