//! Each phase on one lattice, in bars per second, and each solver on the models that suit it.

use std::hint::black_box;
use std::io;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput};
use gusset_core::{Analysis, ElementResult, Method, Model, Registry};
use gusset_io::{Format, Generator, ModelFile, Selection, Syntax};

#[global_allocator]
static ALLOCATOR: gusset_core::Allocator = gusset_core::Allocator;

fn generator(structure: &str, cells: usize) -> Generator {
    Generator::new(structure, &[cells]).expect("a known structure")
}

fn phases(criterion: &mut Criterion, registry: &Registry) {
    let octet = generator("octet", 20);
    let model = octet.model(registry).expect("a sound model");
    let solution = model.solve().expect("a stable model");
    let mut group = criterion.benchmark_group("phase");
    group.throughput(Throughput::Elements(model.elements().len() as u64));
    for (name, syntax) in [("read json", Syntax::Json), ("read toml", Syntax::Toml)] {
        let mut text = Vec::new();
        octet.write(syntax, &mut text).expect("memory takes any write");
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                ModelFile::read(name, &mut &text[..])
                    .and_then(|mut file| file.model(registry))
                    .expect("a sound model")
            });
        });
    }
    for phase in ["elements", "number", "assemble", "order", "factorise", "solve", "check"] {
        let time_once = || {
            let solution =
                Analysis::new().method(Method::Supernodal).solve(&model).expect("a stable model");
            solution
                .statistics()
                .timings
                .iter()
                .find(|timing| timing.0 == phase)
                .expect("a phase of the analysis")
                .1
        };
        // The whole analysis runs each time, so one run stands for all the iterations of a sample.
        group.bench_function(phase, |bencher| {
            bencher.iter_custom(|iterations| time_once().mul_f64(iterations as f64))
        });
    }
    group.bench_function("recover on one thread", |bencher| {
        let (case, mut result) =
            (solution.case("default").expect("its one case"), ElementResult::new());
        bencher.iter(|| {
            model.elements().for_each(|element| case.recover(element, black_box(&mut result)))
        });
    });
    let forces = Selection::default()
        .only(["displacements", "reactions", "axial"], registry)
        .expect("known results");
    let outputs = [
        ("recover and write json, forces", Format::Json, &forces),
        ("recover and write json, all", Format::Json, &Selection::default()),
        ("recover and write csv, forces", Format::Csv, &forces),
        ("recover and write vtu, forces", Format::Vtu, &forces),
    ];
    for (name, format, selection) in outputs {
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                gusset_io::write_results(
                    &solution,
                    &[],
                    format,
                    selection,
                    black_box(&mut io::sink()),
                )
                .expect("finite results")
            });
        });
    }
}

fn solvers(criterion: &mut Criterion, registry: &Registry) {
    let mut group = criterion.benchmark_group("solver");
    let large = [Method::Supernodal, Method::Multigrid, Method::Auto];
    let models: [(&str, usize, &[Method]); 4] = [
        ("octet", 4, &[Method::Sprs, Method::Supernodal]),
        ("octet", 14, &large),
        ("roof", 80, &large),
        ("building", 14, &large),
    ];
    for (structure, cells, methods) in models {
        let model = generator(structure, cells).model(registry).expect("a sound model");
        for method in methods {
            group.bench_function(
                BenchmarkId::new(format!("{structure}-{cells}"), format!("{method:?}")),
                |bencher| {
                    bencher.iter(|| {
                        Analysis::new().method(*method).solve(&model).expect("a stable model")
                    });
                },
            );
        }
    }
}

/// What more cases cost, and what a sizing loop saves.
fn reuse(criterion: &mut Criterion, registry: &Registry) {
    let mut group = criterion.benchmark_group("octet-20 supernodal");
    let model = |cases: usize| -> Model {
        generator("octet", 20)
            .cases(cases)
            .expect("a valid count")
            .model(registry)
            .expect("a sound model")
    };
    let analysis = || Analysis::new().method(Method::Supernodal);
    for cases in [1, 50] {
        let model = model(cases);
        group.bench_function(BenchmarkId::new("cases", cases), |bencher| {
            bencher.iter(|| analysis().solve(&model).expect("a stable model"))
        });
    }
    let (mut model, mut analysis) = (model(1), analysis());
    group.bench_function("again after a change of area", |bencher| {
        bencher.iter(|| {
            model.set_property(1, "A", 2e-3).expect("a valid area");
            analysis.solve(&model).map(drop).expect("a stable model");
        });
    });
}

fn main() {
    let registry = gusset_elements::registry().expect("distinct kinds");
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for benchmarks in [phases, solvers, reuse] {
        benchmarks(&mut criterion, &registry);
    }
    criterion.final_summary();
}
