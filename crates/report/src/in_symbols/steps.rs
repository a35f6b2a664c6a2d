//! The direct stiffness method in a textbook's order, with formulas in the place of numbers.

use gusset_core::vector::Axes;
use gusset_core::{ElementRef, LoadFormulas};
use gusset_symbolic::working::{Code, Follower, MemberLoad, MemberMatrices};
use gusset_symbolic::{Written, symbol_text};

use super::{Sheet, column, equation, grid, lines};
use crate::document::formula::{TIMES, indexed, typeset};
use crate::document::grid::Grid;
use crate::document::{Block, Document, Part, Table, Text, math, name, plain, prose};
use crate::worked::{end_name, label};
use crate::{figure, words};

fn unknown(code: usize) -> String {
    indexed("d", code + 1)
}

fn code_labels(codes: impl IntoIterator<Item = usize>) -> Vec<String> {
    codes.into_iter().map(|code| (code + 1).to_string()).collect()
}

/// The labels of the rows of k, with a prime, or of the columns of T.
fn direction_labels(element: ElementRef<'_>, are_local: bool) -> Vec<String> {
    let at_end = |end: usize| {
        let (directions, prime) = if are_local {
            (element.local_directions(end), "'")
        } else {
            (element.directions(end), "")
        };
        directions.iter().map(move |direction| format!("{direction}{prime} {}", end_name(end)))
    };
    at_end(0).chain(at_end(1)).collect()
}

/// A sum of unknowns times their factors.
fn combination(terms: &[(usize, Written)]) -> String {
    let term = |(code, factor): &(usize, Written)| match &*typeset(factor) {
        "1" => unknown(*code),
        "−1" => format!("−{}", unknown(*code)),
        text if factor.is_sum() => format!("({text}){TIMES}{}", unknown(*code)),
        text => format!("{text} {}", unknown(*code)),
    };
    let join = |sum: String, next: String| match next.strip_prefix('−') {
        Some(size) => format!("{sum} − {size}"),
        None => format!("{sum} + {next}"),
    };
    terms.iter().map(term).reduce(join).unwrap_or_else(|| "0".to_owned())
}

impl<'s> Sheet<'s> {
    pub fn worked(&self) -> Document {
        let step = |title: &str, opening: &'static str, blocks: Vec<Block>| match blocks[..] {
            [] => blocks,
            _ => {
                [Block::Step(title.to_owned()), prose(opening)].into_iter().chain(blocks).collect()
            }
        };
        let whole = |blocks: Vec<Block>| if self.only.is_some() { Vec::new() } else { blocks };
        let steps = [
            vec![self.opening()],
            step(
                "1. Directions and code numbers",
                "The free directions are numbered first.",
                self.numbering(),
            ),
            step(
                "2. Members",
                "Each member's length, and the cosines of its own axis from end i to end j.",
                Vec::from_iter(lines(
                    self.members().map(|(_, element, own)| Self::geometry(element, own)),
                )),
            ),
            step(
                "3. Member matrices",
                "For each member, $k$ is its stiffness in its own (primed) axes, with any release or end \
                 spring condensed out. $T$ turns global displacements into local ones, and $TᵀkT$ is its \
                 stiffness in the code numbers.",
                self.members().flat_map(|(_, element, own)| self.matrices(element, own)).collect(),
            ),
            step(
                "4. Loads",
                "$Q_f$ holds the local forces on a loaded member whose ends are held still. $P_f$ is their \
                 sum at each code number, with those of any spring whose foot moves, and $P$ holds the \
                 loads on the joints.",
                self.for_each_answer(|at| self.loads(at)),
            ),
            step(
                "5. The structure stiffness matrix",
                "Each entry is the sum of the members' entries with the same code numbers. The lines \
                 separate the free directions from the restrained ones.",
                whole(self.structure_matrix()),
            ),
            step(
                "6. The equations and their solution",
                "The free rows give $K₁₁d = P − P_f − K₁₂d_r$, where $d$ holds the free displacements and \
                 $d_r$ the restrained ones.",
                whole(self.for_each_answer(|at| self.equations(at))),
            ),
            step(
                "7. Member end forces",
                "A member's local end displacements $u$ give the local forces on its ends, $Q = ku + Q_f$. \
                 Axial forces are positive in tension, and are those at mid-length.",
                self.for_each_answer(|at| self.end_forces(at)),
            ),
            step(
                "8. Reactions and equilibrium",
                "Each reaction balances the loads and the members' end forces at its node. Moments in the \
                 sums are about the origin.",
                whole(self.for_each_answer(|at| {
                    self.reactions(at).into_iter().chain(self.sums(at)).collect()
                })),
            ),
            step(
                "9. Forces and deflections along each member",
                "Distances run from end i. $N$ is positive in tension, and $Mz$ when it compresses the local \
                 +y side. Displacements are along the local axes.",
                self.for_each_answer(|at| self.diagrams(at)),
            ),
        ];
        self.document("Worked solution", steps.into_iter().flatten().collect())
    }

    /// The segments that are shown, each with its position among all of them.
    pub(super) fn members(
        &self,
    ) -> impl Iterator<Item = (usize, ElementRef<'s>, &'s MemberMatrices)> {
        let all = self.model.segments().zip(&self.working.members).enumerate();
        all.map(|(at, (element, own))| (at, element, own))
            .filter(|(_, it, _)| self.shows(it.index()))
    }

    pub(super) fn state(&self, code: usize) -> &'static str {
        if code < self.working.free {
            "free"
        } else if code < self.working.free + self.working.restrained {
            "restrained"
        } else {
            "held at zero"
        }
    }

    /// The code numbers, on the structure as the stand-ins proportion it.
    fn figure(&self) -> Option<Block> {
        let motion = |code: &Code| {
            let Code::Motion(node, direction) = *code else { return None };
            let axes = self.model.node_at(node).support().and_then(|support| support.axes);
            Some(figure::Motion {
                node,
                direction,
                vector: axes.unwrap_or(Axes::GLOBAL).0[direction.axis()],
            })
        };
        let numbered = &self.working.codes[..self.working.free + self.working.restrained];
        let motions: Vec<figure::Motion> = numbered.iter().filter_map(motion).collect();
        figure::of_code_numbers(self.model, &motions, self.working.free)
    }

    /// The entries of a table of fixed-end forces that a segment's loads in one answer come under.
    fn table_entries(&self, answer: usize, element: ElementRef<'_>) -> Vec<Text> {
        let combination =
            answer.checked_sub(self.model.cases().len()).map(|at| &self.model.combinations()[at]);
        let acts = |case: usize| {
            combination.map_or(case == answer, |it| it.factors.iter().any(|(own, _)| *own == case))
        };
        let loads = element.loads().filter(|(case, _)| acts(*case));
        let entry = |named: LoadFormulas| {
            named.forces.iter().enumerate().fold(plain(named.case), |text, (at, force)| {
                let (name, end) = (force.direction.force_name(), end_name(force.node));
                text + plain(format!("{} {name}' {end} ", if at == 0 { ":" } else { "," }))
                    + math(format!("= {}", force.formula))
            })
        };
        loads.flat_map(|(_, load)| element.load_formulas(load, 1.0)).map(entry).collect()
    }

    fn numbering(&self) -> Vec<Block> {
        let mut table = Table::new(&["Code", "Node", "Direction", "State"], []);
        for (at, code) in self.working.codes.iter().enumerate() {
            let (node, direction) = match *code {
                Code::Motion(node, direction) => {
                    let node = self.model.node_at(node);
                    let is_turned = node.support().is_some_and(|support| support.axes.is_some());
                    (
                        name(node.id()),
                        format!("{direction}{}", if is_turned { " of its support" } else { "" }),
                    )
                }
                Code::Elongation(segment) => {
                    let member = self.model.segments().nth(segment).map(label).unwrap_or_default();
                    (Text::default(), format!("free elongation of {member}"))
                }
                _ => continue,
            };
            table.row([plain((at + 1).to_string()), node, plain(direction), plain(self.state(at))]);
        }
        let mut blocks: Vec<Block> = self.figure().into_iter().chain(table.blocks()).collect();
        let follower = |Follower { node, direction, terms, .. }: &Follower| {
            let node = name(self.model.node_at(*node).id());
            plain("Node ")
                + node
                + plain(format!(": {direction} "))
                + math(format!("= {}", combination(terms)))
        };
        if let Some(equations) = lines(self.working.followers.iter().map(follower)) {
            let cause = "An inextensible member has $u_j − u_i = 0$ along it, apart from heat and misfit. Such \
                         members, constraints and inclined supports make these global directions sums of the \
                         numbered ones, $v = Cd$:";
            blocks.extend([prose(cause), equations]);
        }
        blocks
    }

    fn geometry(element: ElementRef<'_>, own: &MemberMatrices) -> Text {
        let nodes: Vec<String> = element.nodes().map(|node| words::name(node.id())).collect();
        let mut text = plain(format!(
            "{} ({} from {} to {})",
            label(element),
            element.kind().name,
            nodes[0],
            nodes[1]
        ));
        if let Some(length) = &own.length {
            text = text + plain(": length ") + math(typeset(length));
            for (axis, cosine) in ["x", "y", "z"].into_iter().zip(&own.cosines) {
                text = text + plain(", ") + equation(&format!("cos θ{axis}"), cosine);
            }
        }
        if element.is_inextensible() { text + plain(", inextensible") } else { text }
    }

    fn matrices(&self, element: ElementRef<'_>, own: &MemberMatrices) -> Vec<Block> {
        let (local, global) = (direction_labels(element, true), direction_labels(element, false));
        let follows = |it: &Follower| element.nodes().any(|node| node.index() == it.node);
        let share =
            if self.working.followers.iter().any(follows) { "CᵀTᵀkTC" } else { "TᵀkT" };
        let codes = code_labels(own.codes.iter().copied());
        let mut blocks = vec![Block::Topic(format!("Member {}", label(element)))];
        blocks.extend(grid(&own.stiffness).labelled(&local, &local).named("k"));
        blocks.extend(grid(&own.transformation).labelled(&local, &global).named("T"));
        if !codes.is_empty() {
            blocks.extend(grid(&own.share).labelled(&codes, &codes).named(share));
        }
        blocks
    }

    fn load(&self, load: &MemberLoad) -> Text {
        let x = symbol_text(&self.formulas.position);
        let components = load.components.iter().map(|(name, value)| equation(name, value));
        let components = components
            .reduce(|earlier, next| earlier + plain(", ") + next)
            .unwrap_or_else(|| math("0"));
        let place = match &load.extent[..] {
            [from, to] => {
                plain(" per length, for ")
                    + math(format!("{} ≤ {x} ≤ {}", typeset(from), typeset(to)))
            }
            places => places.iter().fold(plain(" at "), |text, at| text + equation(&x, at)),
        };
        plain("On member ")
            + name(self.model.element_at(load.element).id())
            + plain(", in its axes: ")
            + components
            + place
    }

    fn loads(&self, answer: usize) -> Vec<Block> {
        let case = &self.working.cases[answer];
        let loads = case.loads.iter().filter(|load| self.shows(load.element));
        let mut blocks = Vec::from_iter(lines(loads.map(|load| self.load(load))));
        for (at, element, _) in self.members() {
            let forces = &case.members[at].fixed_end_forces;
            if !forces.iter().all(Written::is_zero) {
                let title = format!(
                    "Member {}, first in a table's own letters (a and b are measured from ends i and j):",
                    label(element)
                );
                blocks.push(Block::Paragraph(plain(title)));
                blocks.extend(lines(self.table_entries(answer, element)));
                blocks.extend(
                    column(forces).labelled(&direction_labels(element, true), &[]).named("Q_f"),
                );
            }
        }
        if self.only.is_none() {
            let count = self.working.free + self.working.restrained;
            let labelled = |values: &[Written]| {
                Part::Matrix(Grid {
                    rules: [self.working.free, 0],
                    ..column(&values[..count]).labelled(&code_labels(0..count), &[])
                })
            };
            blocks.push(Block::Equation(vec![
                Part::formula("P ="),
                labelled(&case.joint_loads),
                Part::formula(",  P_f ="),
                labelled(&case.fixed_end_forces),
            ]));
        }
        blocks
    }

    fn structure_matrix(&self) -> Vec<Block> {
        let working = self.working;
        let spring = |(node, direction, stiffness): &(usize, gusset_core::Direction, Written)| {
            let node = name(self.model.node_at(*node).id());
            plain("The support of node ")
                + node
                + plain(" adds ")
                + math(typeset(stiffness))
                + plain(format!(" in {direction}."))
        };
        let labels = code_labels(0..working.free + working.restrained);
        let matrix = Grid {
            rules: [working.free; 2],
            ..grid(&working.stiffness).labelled(&labels, &labels)
        };
        lines(working.springs.iter().map(spring)).into_iter().chain(matrix.named("K")).collect()
    }

    fn equations(&self, answer: usize) -> Vec<Block> {
        /// With more unknowns than this, the equations do not fit on one line.
        const MOST_ON_A_LINE: usize = 6;
        let (case, free) = (&self.working.cases[answer], self.working.free);
        let right_side = column(&case.load_vector);
        let mut blocks = match free {
            0 => vec![prose("No direction is free, so there is nothing to solve.")],
            1..=MOST_ON_A_LINE => vec![Block::Equation(vec![
                Part::Matrix(grid(&self.working.free_stiffness)),
                Part::Matrix(Grid::symbols((0..free).map(unknown))),
                Part::formula("="),
                Part::Matrix(right_side),
            ])],
            _ => right_side.labelled(&code_labels(0..free), &[]).named("K₁₁d"),
        };
        let moved = case
            .displacements
            .iter()
            .enumerate()
            .filter(|(code, it)| *code < free || !it.is_zero());
        blocks.extend(lines(moved.map(|(code, value)| {
            let source = if code < free { "" } else { "   (prescribed)" };
            equation(&unknown(code), value) + plain(source)
        })));
        blocks
    }

    fn end_forces(&self, answer: usize) -> Vec<Block> {
        let mut blocks = Vec::new();
        for (at, element, _) in self.members() {
            let (own, labels) =
                (&self.working.cases[answer].members[at], direction_labels(element, true));
            let mut title = plain(format!("Member {}", label(element)));
            if let Some(tension) = &own.tension {
                title = title
                    + plain(", to which equilibrium of the joints adds the tension ")
                    + math(typeset(tension));
            }
            blocks.push(Block::Paragraph(title + plain(":")));
            blocks.push(Block::Equation(vec![
                Part::formula("u ="),
                Part::Matrix(column(&own.displacements)),
                Part::formula(",  Q ="),
                Part::Matrix(column(&own.forces).labelled(&labels, &[])),
            ]));
        }
        blocks.extend(self.element_values(answer));
        blocks
    }
}
