//! What inextensible members add to steps 1, 4 and 7: their constraints, the motions that those impose,
//! and their axial forces.

use std::collections::BTreeMap;

use gusset_core::{Dimension, Direction, Node, Response};

use super::geometric::Geometric;
use super::member::{Member, code_labels, label, total, transposed_times};
use super::notation::combination;
use super::stiffness::title;
use super::{Case, Working};
use crate::document::grid::Grid;
use crate::document::{Block, Part, Text, math, plain, prose};
use crate::scales::Scales;
use crate::words;

/// The part of a node's motion that its code numbers do not give: what the lengths of inextensible
/// members force on it, when they are heated or their supports move.
pub(super) fn imposed_motion(response: Response<'_>, node: Node<'_>) -> [f64; 6] {
    let (model, reduction) = (response.solution().model(), response.solution().reduction());
    if !model.segments().any(|segment| segment.tied_rows().is_some()) {
        return [0.0; 6];
    }
    let (motion, scales) = (response.displacement(node), Scales::of(&[response]));
    Direction::ALL.map(|direction| {
        let numbered = reduction.terms(node, direction).map(|(code, factor)| {
            let coordinate = reduction.coordinate(code);
            -factor * coordinate.of(response.displacement(model.node_at(coordinate.node)))
        });
        let terms: Vec<f64> = numbered.chain([motion[direction.index()]]).collect();
        scales.clean(total(terms.into_iter()), direction.motion_dimension())
    })
}

impl<'m> Member<'m> {
    /// Its node and direction for each column of T.
    fn columns(&self) -> Vec<(Node<'m>, Direction)> {
        let element = self.element;
        let ends = element.nodes().enumerate();
        ends.flat_map(|(at, node)| element.directions(at).iter().map(move |d| (node, d))).collect()
    }

    /// The local end forces of a `tension` that holds it to its length.
    pub fn tie_forces(&self, tension: f64) -> Vec<f64> {
        let mut forces = vec![0.0; self.k.rows()];
        if let Some([at_i, at_j]) = self.element.tied_rows() {
            forces[at_i] = -tension;
            forces[at_j] = tension;
        }
        forces
    }

    /// u_j − u_i along it, as a factor on each direction of its nodes. Empty unless it ties them.
    fn stretch(&self) -> Vec<(Node<'m>, Direction, f64)> {
        let Some([at_i, at_j]) = self.element.tied_rows() else { return Vec::new() };
        let terms = self.columns().into_iter().enumerate().map(|(column, (node, direction))| {
            (node, direction, self.t[(at_j, column)] - self.t[(at_i, column)])
        });
        terms.filter(|(_, _, factor)| *factor != 0.0).collect()
    }

    /// v₀: the imposed part of its global end displacements.
    fn imposed_motion(&self, response: Response<'_>) -> Vec<f64> {
        let columns = self.columns().into_iter();
        columns.map(|(node, direction)| imposed_motion(response, node)[direction.index()]).collect()
    }

    /// CᵀTᵀkT·v₀: the forces on its codes that hold them still against that. In second order, its
    /// geometric stiffness adds to TᵀkT.
    pub fn imposed_forces(&self, response: Response<'_>) -> Vec<f64> {
        let (mut local, mut forces) = (vec![0.0; self.k.rows()], vec![0.0; self.k.rows()]);
        let motion = self.imposed_motion(response);
        self.t.add_product(&motion, &mut local);
        self.tangent.add_product(&local, &mut forces);
        let mut global = transposed_times(&self.t, &forces);
        if let Some(Geometric { beyond: Some(beyond), .. }) = &self.geometric
            && response.solution().is_second_order()
        {
            beyond.add_product(&motion, &mut global);
        }
        self.global_on_codes(global)
    }
}

/// "0.6 ux(B) − ux(A)": a sum whose symbols each name a node or a member.
fn named_sum(terms: impl IntoIterator<Item = (f64, &'static str, String)>) -> Text {
    let mut text = Text::default();
    for (at, (factor, symbol, owner)) in terms.into_iter().enumerate() {
        let term = match (at, factor < 0.0) {
            (0, _) => combination([(factor, symbol.to_owned())]),
            (_, true) => format!("− {}", combination([(-factor, symbol.to_owned())])),
            (_, false) => format!("+ {}", combination([(factor, symbol.to_owned())])),
        };
        text = text + math(term) + plain(format!("({owner}) "));
    }
    text
}

impl<'s> Working<'s> {
    /// The members that are shown and that hold their nodes apart.
    pub fn tied_members(&self) -> impl Iterator<Item = &Member<'s>> {
        self.shown().filter(|member| member.element.tied_rows().is_some())
    }

    /// For step 1: each member's constraint.
    pub fn length_constraints(&self) -> Vec<Block> {
        let equation = |member: &Member<'s>| {
            let terms = member.stretch().into_iter();
            let terms = terms.map(|(node, d, factor)| (factor, d.name(), words::name(node.id())));
            plain(format!("Member {}: ", label(member.element)))
                + math("u_j − u_i =")
                + plain(" ")
                + named_sum(terms)
                + math("= 0")
        };
        let lines: Vec<Text> = self.tied_members().map(equation).collect();
        if lines.is_empty() {
            return Vec::new();
        }
        let opening = prose(
            "An inextensible member keeps its length, so its ends move equally along it: \
             $u_j − u_i = 0$. That takes the place of $AE/L$ in its $k$. With the supports still, \
             each such equation makes one direction follow the others, unless it repeats them.",
        );
        vec![opening, Block::Lines(lines)]
    }

    /// For step 4: what heat, misfit and settlement do through those constraints.
    pub fn imposed_motions(&self, case: &Case<'s>) -> Vec<Block> {
        let mut lines = Vec::new();
        for member in self.tied_members() {
            let Some([at_i, at_j]) = member.element.tied_rows() else { continue };
            let result = case.response.element(member.element);
            let elongation =
                total([result.displacements()[at_j], -result.displacements()[at_i]].into_iter());
            if case.scales.clean(elongation, Dimension::LENGTH) != 0.0 {
                let subject = plain(format!("Member {} grows by ", label(member.element)));
                let amount = self.amount(elongation, Dimension::LENGTH);
                lines.push(subject + math("u_j − u_i =") + plain(" ") + amount);
            }
        }
        for node in self.nodes() {
            let motion = imposed_motion(case.response, node);
            for direction in node.directions().iter().filter(|d| motion[d.index()] != 0.0) {
                let subject = plain(format!("Node {}: {direction} gains ", words::name(node.id())));
                lines.push(
                    subject + self.amount(motion[direction.index()], direction.motion_dimension()),
                );
            }
        }
        if lines.is_empty() {
            return Vec::new();
        }
        let mut blocks = vec![
            Block::Topic(case.about("Motions that inextensible members impose")),
            prose(
                "Heat or misfit gives such a member its free elongation, $αΔTL$ or the excess length, \
                 and a support that moves takes the member along. The directions that follow must \
                 then move by $v₀$ even with every free code number held still, which adds to $P_f$.",
            ),
            Block::Lines(lines),
        ];
        for member in self.shown() {
            let forces = member.imposed_forces(case.response);
            if forces.iter().all(|force| *force == 0.0) {
                continue;
            }
            let motion = Grid::column(&member.imposed_motion(case.response));
            let codes = code_labels(member.codes.clone());
            blocks.push(Block::Paragraph(plain(title(member.element) + ":")));
            blocks.push(Block::Equation(vec![
                Part::formula("v₀ ="),
                Part::Matrix(motion.labelled(&member.global_labels(), &[])),
                Part::formula(if self.is_second_order {
                    "→ Cᵀ(Tᵀ(k + k_G)T + g)v₀ ="
                } else {
                    "→ CᵀTᵀkTv₀ ="
                }),
                Part::Matrix(Grid::column(&forces).labelled(&codes, &[])),
            ]));
        }
        blocks
    }

    /// For step 7: the joint equations that give the axial forces, and their solution.
    pub fn axial_forces(&self, case: &Case<'s>) -> Vec<Block> {
        let tension = |member: &Member<'s>| {
            case.scales.clean(case.response.tie_force(member.element), Dimension::FORCE)
        };
        let answers = self.tied_members().map(|member| {
            let subject = named_sum([(1.0, "N", label(member.element))]);
            subject + math("=") + plain(" ") + self.amount(tension(member), Dimension::FORCE)
        });
        let answers: Vec<Text> = answers.collect();
        if answers.is_empty() {
            return Vec::new();
        }
        let mut blocks = vec![
            Block::Topic(case.about("Axial forces of the inextensible members")),
            prose(
                "Such a member's $k$ gives no axial force. Its ends take $−N$ and $+N$ as well, where \
                 the forces $N$ balance what the loads, the springs and $ku + Q_f$ leave at each joint. \
                 Where that does not settle them, they are those of a truss of these members whose \
                 $AE/L$ are all very large, in the proportions given, or else with equal areas.",
            ),
        ];
        let equations = if self.system.is_some() { self.joint_equations(case) } else { Vec::new() };
        if !equations.is_empty() {
            blocks.extend([Block::Lines(equations), prose("So:")]);
        }
        blocks.push(Block::Lines(answers));
        blocks
    }

    /// One for each direction that an inextensible member pulls in, and no support or constraint holds.
    fn joint_equations(&self, case: &Case<'s>) -> Vec<Text> {
        let mut pulls = BTreeMap::<(usize, Direction), Vec<(f64, &Member<'s>)>>::new();
        for member in self.tied_members() {
            for (node, direction, factor) in member.stretch() {
                pulls.entry((node.index(), direction)).or_default().push((factor, member));
            }
        }
        let mut lines = Vec::new();
        for ((node, direction), members) in pulls {
            let node = self.model.node_at(node);
            let mut terms = self.reduction.terms(node, direction);
            if terms.any(|(code, _)| self.reduction.restrained().contains(&code))
                || self.model.constraints().iter().any(|tie| tie.nodes.contains(&node.index()))
            {
                continue;
            }
            let forces =
                members.iter().map(|(factor, m)| factor * case.response.tie_force(m.element));
            let unbalanced = case.scales.clean(total(forces), direction.force_dimension());
            let subject = format!("Node {}, {}: ", words::name(node.id()), direction.force_name());
            let sum = named_sum(members.iter().map(|(factor, m)| (*factor, "N", label(m.element))));
            lines.push(plain(subject) + sum + math(format!("= {}", words::number(unbalanced))));
        }
        lines
    }
}
