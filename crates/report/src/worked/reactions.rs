//! Step 8: reactions, and equilibrium at each joint and overall.

use gusset_core::{Directions, vector};

use super::notation::{self, cells, force_headings};
use super::system::{Share, System, Vectors};
use super::{Case, Working};
use crate::document::{Block, Table, math, name, number, plain, prose};
use crate::scales::{cleaned, largest};
use crate::words;

impl Working<'_> {
    pub fn reactions(&self, system: &System<'_>, case: &Case<'_>, vectors: &Vectors) -> Vec<Block> {
        let (model, restrained) = (self.model, self.reduction.restrained());
        let mut blocks = vec![Block::Topic(case.about("Reactions"))];
        let has_ties = self.tied_members().next().is_some();
        if has_ties {
            blocks.push(prose("The forces $N$ of the inextensible members add $P_N$ to that sum."));
        }
        let headings = ["K₂₁d", "K₂₂d_r", "P_f"].into_iter().chain(has_ties.then_some("P_N"));
        let mut table =
            Table::new(&["Code", "Node", "Direction"], headings.chain(["P", "R"]).map(math));
        let p_f = vectors.p_f();
        for code in restrained.clone() {
            let [moved, settled] = [self.reduction.free(), restrained.clone()]
                .map(|columns| vectors.product(&system.tangent, code, columns));
            let (p, dimension) =
                (vectors.p[code], self.reduction.coordinate(code).direction.force_dimension());
            let reaction = moved + settled + p_f[code] + vectors.p_n[code] - p;
            let values = [moved, settled, p_f[code]].into_iter();
            let values = values.chain(has_ties.then_some(vectors.p_n[code])).chain([p, reaction]);
            let values = values.map(|value| number(case.scales.clean(value, dimension)));
            table.row(self.code_cells(code).into_iter().chain(values));
        }
        blocks.extend(table.blocks());

        let columns = model.nodes().fold(Directions::NONE, |all, node| all | node.directions());
        let mut table = Table::new(&["Node"], force_headings(columns, model));
        for node in model.supports().iter().map(|support| model.node_at(support.node)) {
            let reaction = case.response.reaction(node);
            let values = cells(columns, node.directions(), |direction| {
                case.scales.clean(reaction[direction.index()], direction.force_dimension())
            });
            table.row([name(node.id())].into_iter().chain(values));
        }
        blocks.push(prose("In global axes, with the forces of any support springs, they are:"));
        blocks.extend(table.blocks());
        blocks.extend(self.joints(case));
        blocks.extend(self.overall(case));
        blocks
    }

    fn joints(&self, case: &Case<'_>) -> Vec<Block> {
        let model = self.model;
        let mut forces: Vec<Vec<(String, [f64; 6])>> = vec![Vec::new(); model.nodes().len()];
        for (node, force) in case.loading.forces() {
            forces[node].push(("load".into(), force));
        }
        for node in model.nodes() {
            forces[node.index()].push(("reaction".into(), case.response.reaction(node)));
        }
        for element in model.segments() {
            for (node, end) in element.nodes().zip(case.response.element(element).nodal_forces()) {
                forces[node.index()].push((super::member::source(element), end.values.map(|f| -f)));
            }
        }
        let mut lines = Vec::new();
        for node in model.nodes() {
            let is_tied = model.constraints().iter().any(|tie| tie.nodes.contains(&node.index()));
            for direction in node.directions().iter() {
                let clean = |value| case.scales.clean(value, direction.force_dimension());
                let parts = forces[node.index()].iter();
                let parts = parts.map(|(source, six)| (source.clone(), six[direction.index()]));
                let mut sum = clean(parts.clone().map(|part| part.1).sum());
                let mut shares: Vec<Share> = parts.filter(|part| clean(part.1) != 0.0).collect();
                if is_tied && sum != 0.0 {
                    shares.push(("constraint".into(), -std::mem::take(&mut sum)));
                }
                let letter = if direction.is_rotation() { 'M' } else { 'F' };
                let left = format!("Σ{letter}{}", ["x", "y", "z"][direction.axis()]);
                let subject = plain(format!("Node {}: ", words::name(node.id())));
                lines.push(subject + notation::shares(&left, &shares, sum));
            }
        }
        let mut blocks = vec![
            Block::Topic(case.about("Equilibrium of each joint")),
            prose("A joint carries its load, its reaction, and $−F$ from each member."),
        ];
        if !model.constraints().is_empty() {
            blocks.push(prose("The force of a constraint is whatever balances its joint."));
        }
        blocks.push(Block::Lines(lines));
        blocks
    }

    fn overall(&self, case: &Case<'_>) -> Vec<Block> {
        let (model, sums) = (self.model, case.response.equilibrium());
        let columns = model.space().directions();
        // Far from the origin, the round-off of a force shows as a large moment.
        let reach = largest(model.nodes().map(|node| vector::norm(node.position())));
        let lever = (reach / model.size()).max(1.0);
        let total = std::array::from_fn(|at| sums.loads[at] + sums.reactions[at]);
        let mut table = Table::new(&["Sum of"], force_headings(columns, model));
        for (label, six) in [("loads", sums.loads), ("reactions", sums.reactions), ("both", total)]
        {
            let values = cells(columns, columns, |direction| {
                let lever = if direction.is_rotation() { lever } else { 1.0 };
                let scale = lever * case.scales.scale(direction.force_dimension());
                cleaned(six[direction.index()], scale)
            });
            table.row([plain(label)].into_iter().chain(values));
        }
        let mut blocks = vec![
            Block::Topic(case.about("Equilibrium of the whole structure")),
            prose("Moments are taken about the origin."),
        ];
        if self.is_second_order {
            blocks.push(prose(
                "The loads' moments include those of the axial forces about their displaced lines.",
            ));
        }
        if sums.ground != [0.0; 6] {
            blocks.push(prose("The reactions include what the ground carries between the nodes."));
        }
        blocks.extend(table.blocks());
        blocks
    }
}
