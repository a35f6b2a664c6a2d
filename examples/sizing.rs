//! Sizes the bars of a truss to a stress limit: `cargo run --release --example sizing`.
//!
//! Each round scales every area by its stress over the limit (fully stressed design). One
//! `Analysis` serves all the rounds, so the numbering, the ordering and the symbolic factorisation
//! are done once.

use gusset_core::{Analysis, Error, Model, ModelBuilder, table};

/// In kN and m.
const LIMIT: f64 = 160e3;
const SMALLEST_AREA: f64 = 1e-4;

/// A cantilever of two cross-braced bays.
fn ten_bar_truss() -> Result<Model, Error> {
    let mut builder = ModelBuilder::new(&gusset_elements::registry()?);
    builder.units(table! { length: "m", force: "kN" });
    builder.defaults(table! { kind: "truss", E: "200 GPa", A: "3000 mm^2" });
    for node in 0..6 {
        builder.node(node, [3 * (node / 2), 3 * (node % 2)]);
    }
    for [i, j] in [[0, 2], [2, 4], [1, 3], [3, 5], [2, 3], [4, 5], [0, 3], [1, 2], [2, 5], [3, 4]] {
        builder.element(format!("{i}-{j}"), table! { nodes: [i, j] });
    }
    builder.support(0, "pinned").support(1, "pinned");
    builder.load(table! { node: [2, 4], fy: -200 });
    builder.build()
}

/// Resizes until no area changes, and returns each bar's id, area and stress.
fn size(model: &mut Model) -> Result<Vec<(String, f64, f64)>, Error> {
    let mut analysis = Analysis::new();
    loop {
        let solution = analysis.solve(model)?;
        let case = solution.case("default")?;
        let mut bars = Vec::new();
        for bar in model.elements() {
            let stress = case.element(bar).value("stress").unwrap_or(0.0);
            bars.push((bar.id().to_owned(), bar.properties().number("A")?, stress));
        }
        let mut is_settled = true;
        for (id, area, stress) in &bars {
            let wanted = (area * stress.abs() / LIMIT).max(SMALLEST_AREA);
            is_settled &= (wanted / area - 1.0).abs() < 1e-6;
            model.set_property(id, "A", wanted)?;
        }
        if is_settled {
            return Ok(bars);
        }
    }
}

fn main() -> Result<(), Error> {
    println!("bar   area [mm²]  stress [MPa]");
    for (id, area, stress) in size(&mut ten_bar_truss()?)? {
        println!("{id}   {:10.0}  {:12.1}", area * 1e6, stress / 1e3);
    }
    Ok(())
}

#[test]
fn every_bar_ends_at_the_limit_or_the_smallest_area() {
    for (id, area, stress) in size(&mut ten_bar_truss().unwrap()).unwrap() {
        let use_of_limit = stress.abs() / LIMIT;
        assert!(use_of_limit < 1.0 + 1e-5, "{id} is overstressed");
        assert!(use_of_limit > 1.0 - 1e-5 || area == SMALLEST_AREA, "{id} could be lighter");
    }
}
