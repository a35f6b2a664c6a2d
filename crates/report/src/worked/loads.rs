//! Steps 4 and 6: fixed-end forces, the load vectors, and the equations with their solution.

use gusset_core::{
    Body, Dimension, Direction, ElementLoad, ElementRef, LoadAxes, Model, PerLength, vector,
};

use super::member::{Member, code_labels, end_name, total};
use super::notation::{self, combination, unknown};
use super::stiffness::title;
use super::system::{self, System, Vectors};
use super::{Case, Working};
use crate::document::grid::Grid;
use crate::document::{Block, Part, Table, Text, math, number, plain, prose};
use crate::{loading, words};

/// More unknowns than this are too wide for one equation of matrices.
const MOST_IN_MATRIX_FORM: usize = 7;

/// A factored load in words.
fn described(load: &ElementLoad, factor: f64, model: &Model) -> String {
    let length = |x: f64| words::ramp([x; 2], Dimension::LENGTH, model);
    let in_axes = |axes: &LoadAxes| match axes {
        LoadAxes::Local => "local axes",
        LoadAxes::Projected => "global axes, per projected length",
        _ => "global axes",
    };
    let components = |ends: [[f64; 6]; 2], dimension: fn(Direction) -> Dimension| {
        let parts = Direction::ALL.into_iter().filter_map(|direction| {
            let values = ends.map(|end| factor * end[direction.index()]);
            let amount = words::ramp(values, dimension(direction), model);
            (values != [0.0; 2]).then(|| format!("{} = {amount}", direction.force_name()))
        });
        parts.collect::<Vec<_>>().join(", ")
    };
    let reach = |from: f64, to: Option<f64>| match (from, to) {
        (0.0, None) => "over the whole length".to_owned(),
        _ => format!("from x = {} to {}", length(from), to.map_or("end j".into(), length)),
    };
    let details = match load {
        ElementLoad::Point { at, force, moment, axes, .. } => {
            let parts = components([vector::join(*force, *moment); 2], Direction::force_dimension);
            format!("{parts} at x = {} ({})", length(*at), in_axes(axes))
        }
        ElementLoad::Distributed { from, to, intensity, axes, .. } => {
            let parts = components(intensity.map(|end| vector::join(end, [0.0; 3])), |_| {
                Dimension::LINE_LOAD
            });
            format!("{parts} {} ({})", reach(*from, *to), in_axes(axes))
        }
        ElementLoad::Couples(PerLength { from, to, intensity, axes, .. }) => {
            let parts =
                components(intensity.map(|end| vector::join([0.0; 3], end)), |_| Dimension::MOMENT);
            format!("{parts} per length {} ({})", reach(*from, *to), in_axes(axes))
        }
        ElementLoad::Thermal { change, gradients, .. } => {
            words::thermal(*change, *gradients, factor, model)
        }
        ElementLoad::Misfit(excess) => format!("too long by {}", length(factor * excess)),
        ElementLoad::Gravity(acceleration) => {
            let acceleration = notation::vector(vector::scale(*acceleration, factor), model);
            words::with_unit(&acceleration, Dimension::ACCELERATION, model)
        }
        _ if factor == 1.0 => return load.name().to_owned(),
        _ => format!("times {}", words::number(factor)),
    };
    format!("{}, {details}", load.name())
}

/// The properties of an element that turn a factored load into forces, each after a comma.
fn inputs(element: ElementRef<'_>, load: &ElementLoad, factor: f64, model: &Model) -> String {
    let stated = |name: &str, value: Option<f64>, dimension| {
        let amount = value.map(|value| words::ramp([value; 2], dimension, model));
        amount.map_or_else(String::new, |amount| format!(", {name} = {amount}"))
    };
    let given = |key| element.properties().optional(key);
    match load {
        ElementLoad::Thermal { .. } => stated("α", given("alpha"), Dimension::EXPANSION),
        ElementLoad::Gravity(_) => {
            // The ends carry the whole weight, however the section varies.
            let local = loading::fixed_end_forces(element, load, factor);
            let directions = (0..element.kind().nodes).flat_map(|at| element.directions(at).iter());
            let mut sum = [0.0; 6];
            for (direction, force) in directions.zip(loading::to_global(element, &local)) {
                sum[direction.index()] += force;
            }
            let weight = vector::norm(vector::split(sum).0);
            let per_length = match element.body() {
                Body::Line(line) => Some(weight / line.length),
                _ => None,
            };
            stated("density", given("density").filter(|_| weight > 0.0), Dimension::DENSITY)
                + &stated("weight W", Some(weight), Dimension::FORCE)
                + &stated("W/L", per_length, Dimension::LINE_LOAD)
        }
        _ => String::new(),
    }
}

impl<'s> Working<'s> {
    /// The factors of a combination, and what each of its cases does to the joints.
    fn combination(&self, case: &Case<'s>) -> Vec<Block> {
        if !case.response.is_combination() {
            return Vec::new();
        }
        let (mut terms, mut lines) = (Vec::new(), Vec::new());
        for (at, part) in case.loading.parts() {
            let term = case.loading.term(at);
            let forces = part.forces().into_iter().map(|load| (load, true));
            let loads = forces.chain(part.settlements().into_iter().map(|load| (load, false)));
            for ((node, six), is_force) in loads.filter(|_| case.vectors.is_some()) {
                let acting = Direction::ALL.into_iter().filter(|d| six[d.index()] != 0.0);
                let parts = acting.map(|d| {
                    let (name, dimension) = match is_force {
                        true => (d.force_name(), d.force_dimension()),
                        false => (d.name(), d.motion_dimension()),
                    };
                    format!("{name} = {}", words::ramp([six[d.index()]; 2], dimension, self.model))
                });
                let parts = parts.collect::<Vec<_>>().join(", ");
                let id = words::name(self.model.node_at(node).id());
                lines.extend(
                    (!parts.is_empty()).then(|| plain(format!("Node {id} ({term}): {parts}"))),
                );
            }
            terms.push(term);
        }
        let (name, sum) =
            (words::name(case.response.name()), terms.join(" + ").replace("+ -", "− "));
        let sum = format!("Combination {name} = {sum}. Every load below includes its factor.");
        let lines = (!lines.is_empty()).then_some(Block::Lines(lines));
        [Block::Paragraph(plain(sum))].into_iter().chain(lines).collect()
    }

    /// For each part of a load: its case in a textbook's table, and a line of forces for each end.
    fn formulas(
        &self,
        element: ElementRef<'_>,
        load: &ElementLoad,
        factor: f64,
        case: &Case<'s>,
    ) -> Vec<Text> {
        let listed =
            |items: Vec<Text>| items.into_iter().reduce(|list, item| list + plain(", ") + item);
        let mut lines = Vec::new();
        for part in element.load_formulas(load, factor) {
            let symbols = part.symbols.iter().map(|term| {
                math(format!("{} =", term.label))
                    + plain(" ")
                    + self.amount(term.value, term.dimension)
            });
            lines.push(match listed(symbols.collect()) {
                Some(symbols) => plain(format!("{}: ", part.case)) + symbols,
                None => plain(part.case),
            });
            for at_end in part.forces.chunk_by(|a, b| a.node == b.node) {
                let forces = at_end.iter().map(|force| {
                    let value = case.scales.clean(force.value, force.direction.force_dimension());
                    plain(format!("{}' ", force.direction.force_name()))
                        + math(format!("= {} = {}", force.formula, words::number(value)))
                });
                let end = plain(format!("End {}: ", end_name(at_end[0].node)));
                lines.extend(listed(forces.collect()).map(|forces| end + forces));
            }
        }
        lines
    }

    fn fixed_end_forces(&self, member: &Member<'s>, case: &Case<'s>) -> Vec<Block> {
        let mut loads = Vec::new();
        for (at, part) in case.loading.parts() {
            loads.extend(part.on(member.element).map(|(load, factor)| (load, factor, at)));
        }
        if loads.is_empty() {
            return Vec::new();
        }
        let rows = member.local_rows();
        let clean = |forces: Vec<f64>| -> Vec<f64> {
            let forces = forces.into_iter().zip(&rows);
            forces.map(|(force, row)| case.scales.clean(force, row.1.force_dimension())).collect()
        };
        let headings =
            rows.iter().map(|(end, d)| format!("{}' {}", d.force_name(), end_name(*end)));
        let mut table = Table::new(&["Load"], headings.map(plain));
        let mut lines = Vec::new();
        for (at, (load, factor, source)) in loads.iter().enumerate() {
            let source = match case.response.is_combination() {
                true => format!(" ({})", case.loading.term(*source)),
                false => String::new(),
            };
            let details = described(load, *factor, self.model)
                + &inputs(member.element, load, *factor, self.model);
            lines.push(plain(format!("Load {}{source}: {details}", at + 1)));
            lines.extend(self.formulas(member.element, load, *factor, case));
            let forces = clean(loading::fixed_end_forces(member.element, load, *factor));
            let mut row = vec![plain((at + 1).to_string())];
            row.extend(forces.into_iter().map(number));
            row.resize(table.headings.len(), Text::default());
            table.row(row);
        }
        let sum = clean(system::fixed_end_forces(member, &case.loading));
        let codes = code_labels(member.codes.clone());
        let mut blocks =
            vec![Block::Topic(case.about(&title(member.element))), Block::Lines(lines)];
        if loads.len() > 1 {
            blocks.push(prose("The fixed-end forces of each load, in local (primed) axes:"));
            blocks.extend(table.blocks());
        }
        if member.fixed_end_change.iter().any(|force| *force != 0.0) {
            blocks.push(prose(if member.is_slack {
                "Being slack, it carries no axial force of its own. That adds $ΔQ_f$ to those forces."
            } else {
                "The axial force acts on the bending that these loads cause with the nodes held. \
                 That adds $ΔQ_f$ to those forces."
            }));
            let change = Grid::column(&member.fixed_end_change);
            blocks.extend(change.labelled(&member.local_labels(), &[]).named("ΔQ_f"));
        }
        blocks.push(Block::Equation(vec![
            Part::formula("Q_f ="),
            Part::Matrix(Grid::column(&sum).labelled(&member.local_labels(), &[])),
            Part::formula(if member.c.is_some() { "→ CᵀTᵀQ_f =" } else { "→ TᵀQ_f =" }),
            Part::Matrix(Grid::column(&member.on_codes(&sum)).labelled(&codes, &[])),
        ]));
        blocks
    }

    pub fn loads(&self, case: &Case<'s>) -> Vec<Block> {
        let mut blocks: Vec<Block> = self.combination(case);
        let opening = blocks.len();
        blocks.extend(self.shown().flat_map(|member| self.fixed_end_forces(member, case)));
        blocks.extend(self.imposed_motions(case));
        let Some(vectors) = &case.vectors else {
            if blocks.len() == opening {
                blocks
                    .push(Block::Paragraph(plain(case.about("No load acts on the member") + ".")));
            }
            return blocks;
        };
        blocks.push(Block::Topic(case.about("The load vectors")));
        let (count, p_f) = (self.reduction.restrained().end, vectors.p_f());
        let sums = (0..count).filter(|code| vectors.fixed[*code].len() > 1).map(|code| {
            notation::shares(&format!("P_f({})", code + 1), &vectors.fixed[code], p_f[code])
        });
        let sums: Vec<Text> = sums.collect();
        blocks.extend((!sums.is_empty()).then_some(Block::Lines(sums)));
        let headings = ["P", "P_f", "P − P_f"].map(math);
        let mut table = Table::new(&["Code", "Node", "Direction"], headings);
        for code in 0..count {
            let (p, p_f) = (vectors.p[code], p_f[code]);
            let values = [p, p_f, total([p, -p_f].into_iter())].map(number);
            table.row(self.code_cells(code).into_iter().chain(values));
        }
        blocks.extend(table.blocks());
        blocks
    }

    pub fn equations(&self, system: &System<'_>, case: &Case<'_>, vectors: &Vectors) -> Vec<Block> {
        let (free, restrained) = (self.reduction.free(), self.reduction.restrained());
        let mut blocks = Vec::from_iter(case.topic());
        let settled = restrained.clone().filter(|code| vectors.d[*code] != 0.0);
        let settled: Vec<Text> = settled
            .map(|code| math(format!("{} = {}", unknown(code), words::number(vectors.d[code]))))
            .collect();
        let has_settled = !settled.is_empty();
        if has_settled {
            blocks.push(prose("The supports that move give these entries of $d_r$:"));
            blocks.push(Block::Lines(settled));
        } else {
            blocks.push(prose("No restrained direction moves, so $d_r = 0$."));
        }
        if free.is_empty() {
            blocks.push(prose("No direction is free, so there is nothing to solve."));
            return blocks;
        }
        let p_f = vectors.p_f();
        let net: Vec<f64> =
            free.clone().map(|code| total([vectors.p[code], -p_f[code]].into_iter())).collect();
        let known: Vec<f64> = free
            .clone()
            .map(|row| vectors.product(&system.tangent, row, restrained.clone()))
            .collect();
        if has_settled {
            blocks.push(prose("They add $K₁₂d_r$, the last term of the equations below."));
        }
        if free.len() <= MOST_IN_MATRIX_FORM {
            let settling = Grid::column(&known).labelled(&code_labels(free.clone()), &[]);
            blocks.extend(if has_settled { settling.named("K₁₂d_r") } else { Vec::new() });
            let mut parts = vec![
                Part::Matrix(Grid::column(&net)),
                Part::formula("="),
                Part::Matrix(Grid::part(&system.tangent, free.clone(), free.clone())),
                Part::Matrix(Grid::symbols(free.clone().map(unknown))),
            ];
            if has_settled {
                parts.extend([Part::formula("+"), Part::Matrix(Grid::column(&known))]);
            }
            blocks.push(Block::Equation(parts));
        }
        let lines = free.clone().map(|row| {
            let terms = free.clone().map(|column| (system.tangent[(row, column)], unknown(column)));
            let sum = combination(terms.chain([(known[row], String::new())]));
            math(format!("{} = {sum}", words::number(net[row])))
        });
        blocks.extend([Block::Lines(lines.collect()), prose("Their solution is:")]);
        let mut table = Table::new(&["Code", "Node", "Direction"], [math("d")]);
        for code in free {
            let dimension = self.reduction.coordinate(code).direction.motion_dimension();
            let values = [self.amount(vectors.d[code], dimension)];
            table.row(self.code_cells(code).into_iter().chain(values));
        }
        blocks.extend(table.blocks());
        blocks
    }
}
