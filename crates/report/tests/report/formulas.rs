//! Each fixed-end formula that the worked solution names gives the number beside it.

use std::collections::BTreeSet;

use gusset_core::{Model, Term};
use gusset_report::Format;

use crate::{explained, model};

/// Reads a formula as a student would: sums of products of numbers, symbols and brackets.
struct Reader<'a> {
    rest: &'a str,
    symbols: &'a [Term],
}

impl Reader<'_> {
    fn take(&mut self, token: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn sum(&mut self) -> f64 {
        let mut sum = if self.take("−") { -self.product() } else { self.product() };
        loop {
            if self.take("+") {
                sum += self.product();
            } else if self.take("−") {
                sum -= self.product();
            } else {
                return sum;
            }
        }
    }

    fn product(&mut self) -> f64 {
        let mut product = self.power().unwrap();
        while let Some(factor) = self.power() {
            product *= factor;
        }
        if self.take("/") { product / self.power().unwrap() } else { product }
    }

    fn power(&mut self) -> Option<f64> {
        self.rest = self.rest.trim_start();
        let digits = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let base = if digits > 0 {
            let (number, rest) = self.rest.split_at(digits);
            self.rest = rest;
            number.parse().unwrap()
        } else if self.take("(") {
            let inner = self.sum();
            assert!(self.take(")"));
            inner
        } else {
            self.symbols.iter().find(|term| self.take(term.label))?.value
        };
        Some(base.powi(if self.take("²") {
            2
        } else if self.take("³") {
            3
        } else {
            1
        }))
    }
}

const LOADS: [&str; 14] = [
    "type = 'distributed', fx = 1, fy = -3, fz = 2",
    "type = 'distributed', fx = [0, 2], fy = [0, -3], fz = [0, 2]",
    "type = 'distributed', fx = [2, 0], fy = [-3, 0], fz = [2, 0]",
    "type = 'distributed', fx = [2, 7], fy = [-3, -5], fz = [2, -1]",
    "type = 'distributed', fx = 1, fy = -3, fz = 2, to = 2",
    "type = 'distributed', fx = 1, fy = -3, fz = 2, from = 2",
    "type = 'distributed', fy = -3, from = 2, to = 3",
    "type = 'point', at = 2, fx = 4, fy = -9, fz = 5",
    "type = 'point', at = '50%', fx = 4, fy = -9, fz = 5",
    "type = 'point', at = 2, fy = 1, my = 6, mz = -11",
    "type = 'misfit', length = 0.01",
    "type = 'gravity', acceleration = [1, 2, -9]",
    "type = 'thermal', dT = [10, 30]",
    "type = 'thermal', dT = 5, dT_dy = 20, dT_dz = -30",
];

/// A member 7 long in space, with its local axes along the global ones.
fn member(keys: &str, load: &str) -> Model {
    model(&format!(
        "up = 'y'\nnodes = {{ a = [0, 0, 0], b = [7, 0, 0] }}\nsupports = {{ a = 'fixed', b = 'fixed' }}
         defaults = {{ kind = 'frame', E = 1000, G = 400, A = 10, Iz = 3, Iy = 2, J = 1, alpha = 1e-3, density = 2 }}
         elements.m = {{ nodes = ['a', 'b'], {keys} }}\nloads = [{{ element = 'm', {load} }}]"
    ))
}

#[test]
fn every_named_formula_gives_its_force() {
    let frames = [
        "roll = 0",
        "inextensible = true",
        "release = { i = ['ry', 'rz'] }",
        "release = { j = ['ry', 'rz'] }",
        "release = { i = ['ry', 'rz'], j = ['ry', 'rz'] }",
        "release = { i = ['ux'], j = ['uy'] }, Asz = 0.1",
        "end_springs = { i = { ux = 50, rz = 90 } }",
    ];
    let torque = ["type = 'point', at = 2, mx = 3"];
    let on_frames =
        frames.iter().flat_map(|keys| LOADS.iter().chain(&torque).map(move |load| (*keys, *load)));
    let on_bars = LOADS[..LOADS.len() - 1].iter().map(|load| ("kind = 'truss'", *load));
    let mut seen = BTreeSet::new();
    for (keys, load) in on_frames.chain(on_bars) {
        let model = member(keys, load);
        let element = model.element_at(0);
        let (_, applied) = element.loads().next().unwrap();
        let (factor, mut left) = (-1.5, element.fixed_end_forces(applied).unwrap());
        let parts = element.load_formulas(applied, factor);
        for part in &parts {
            for force in &part.forces {
                let mut reader = Reader { rest: &force.formula, symbols: &part.symbols };
                let value = reader.sum();
                assert!(
                    reader.rest.is_empty() && (value - force.value).abs() < 1e-9,
                    "{keys}; {load}: {force:?} is {value}"
                );
                let directions = element.local_directions(0);
                left[force.node * directions.len()
                    + directions.position(force.direction).unwrap()] -= value / factor;
                seen.insert(force.formula.clone());
            }
        }
        // Together they give every force, unless they say that they do not.
        let is_integrated = parts.iter().any(|part| part.case.ends_with("by integration"));
        assert!(
            is_integrated || left.iter().all(|force| force.abs() < 1e-9),
            "{keys}; {load}: {left:?}"
        );
    }
    assert!(seen.len() > 100, "{seen:?}");
}

#[test]
fn the_worked_solution_names_them_and_draws_the_code_numbers() {
    let model = member("roll = 0", "type = 'point', at = 2, fy = -49");
    let text = explained(&model, Format::Text);
    assert!(text.contains("both ends fixed: P = 49, a = 2, b = 5, L = 7"), "{text}");
    assert!(text.contains("mz' = Pab²/L² = 50"), "{text}");
    let latex = explained(&model, Format::Latex);
    assert!(latex.contains("Pab^{2}/L^{2}"));
    let picture =
        latex.split_once("\\begin{picture}").unwrap().1.split_once("\\end{picture}").unwrap().0;
    assert!((1..=12).all(|code| picture.contains(&format!("{{}}{{{code}}}}}"))), "{picture}");
    assert!(crate::reported(&model).contains("<title>Code numbers</title>"));
}
