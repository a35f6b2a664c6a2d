//! Determinate trusses: one bar fewer is a mechanism, and a resized one solves as a new one would.

use gusset_core::{Analysis, Failure, Method, Model, ModelBuilder, table};

use crate::plan::Dice;

/// Each node after the pinned ones hangs on as many earlier nodes as it has directions.
struct Truss {
    points: Vec<Vec<f64>>,
    bars: Vec<([usize; 2], f64)>,
}

impl Truss {
    fn random(seed: u64) -> Self {
        let mut dice = Dice::new(seed);
        let (dimensions, unit) =
            (if dice.is_plane { 2 } else { 3 }, 10_f64.powi(dice.random.i32(-3..4)));
        let points: Vec<Vec<f64>> =
            (0..10).map(|_| dice.vector(5.0 * unit)[..dimensions].to_vec()).collect();
        let mut bars = Vec::new();
        for node in dimensions..points.len() {
            for anchor in dice.random.choose_multiple(0..node, dimensions) {
                bars.push(([anchor, node], 10_f64.powf(dice.between(-2.0, 2.0))));
            }
        }
        Self { points, bars }
    }

    fn model(&self, without: Option<usize>, is_loaded: bool) -> Model {
        let mut builder = ModelBuilder::new(&gusset_elements::registry().unwrap());
        for (id, point) in self.points.iter().enumerate() {
            builder.node(id, point.clone());
        }
        for (id, (ends, area)) in
            self.bars.iter().enumerate().filter(|(id, _)| Some(*id) != without)
        {
            builder.element(id, table! { kind: "truss", nodes: *ends, E: 1e12, A: *area });
        }
        for node in 0..self.points[0].len() {
            builder.support(node, "pinned");
        }
        if is_loaded {
            builder.load(table! { node: Vec::from_iter(0..self.points.len()), fx: 3, fy: -7 });
        }
        builder.build().unwrap()
    }
}

#[test]
fn removing_any_bar_from_a_determinate_truss_is_refused() {
    for (seed, method) in
        (0..30).zip([Method::Sprs, Method::Supernodal, Method::Multigrid].into_iter().cycle())
    {
        let truss = Truss::random(seed);
        let analysis = || Analysis::new().method(method);
        assert_eq!(
            analysis().solve(&truss.model(None, true)).unwrap().statistics().indeterminacy,
            0
        );
        for bar in 0..truss.bars.len() {
            let failure =
                analysis().solve(&truss.model(Some(bar), true)).err().map(|error| error.failure());
            assert_eq!(failure, Some(Failure::Unstable), "seed {seed}, bar {bar}");
            // Unloaded it is refused too, unless all that is loose is a direction at one node.
            let node = truss.bars[bar].0[1];
            let carries_others = truss.bars.iter().any(|(ends, _)| ends[0] == node);
            match analysis().solve(&truss.model(Some(bar), false)) {
                Ok(solution) => assert!(
                    !carries_others
                        && solution
                            .warnings()
                            .iter()
                            .any(|warning| warning.code() == "held-direction")
                ),
                Err(error) => {
                    assert_eq!(error.failure(), Failure::Unstable, "seed {seed}, bar {bar}")
                }
            }
        }
    }
}

#[test]
fn solving_again_reuses_work_and_gives_what_a_new_model_would() {
    let mut truss = Truss::random(1);
    let (mut model, mut analysis) =
        (truss.model(None, true), Analysis::new().method(Method::Supernodal));
    let mut solve = |model: &Model| {
        let solution = analysis.solve(model).unwrap();
        let phases: Vec<&str> =
            solution.statistics().timings.iter().map(|timing| timing.0).collect();
        (
            solution.case("default").unwrap().work().unwrap(),
            ["number", "order", "factorise"].map(|phase| phases.contains(&phase)),
        )
    };
    let (first, phases) = solve(&model);
    assert_eq!(phases, [true; 3]);

    assert!(
        model.set_property(4, "A", -1.0).is_err()
            && model.set_loads([table! { node: 99, fx: 1 }]).is_err()
    );
    let (again, phases) = solve(&model);
    assert!(
        phases == [false; 3] && (again / first - 1.0).abs() < 1e-12,
        "a refused change leaves the model as it was"
    );

    truss.bars[4].1 /= 50.0;
    model.set_property(4, "A", truss.bars[4].1).unwrap();
    let (resized, phases) = solve(&model);
    let fresh = truss.model(None, true).solve().unwrap().case("default").unwrap().work().unwrap();
    assert!(
        phases == [false, false, true] && (resized / fresh - 1.0).abs() < 1e-9 && resized > first
    );

    model.set_loads([table! { node: Vec::from_iter(0..10), fx: 6, fy: -14 }]).unwrap();
    let (doubled, phases) = solve(&model);
    assert!(phases == [false; 3] && (doubled / resized - 4.0).abs() < 1e-9);
    assert_eq!(
        solve(&Truss::random(2).model(None, true)).1,
        [true; 3],
        "another model starts afresh"
    );
}
