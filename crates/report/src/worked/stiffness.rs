//! Steps 2, 3 and 5: the member table, the members' matrices and the structure's.

use gusset_core::{Body, Dimension, Direction, ElementRef, Node, Term, vector};

use super::Working;
use super::member::{Member, code_labels, end_name, label};
use super::notation::{self, heading};
use super::system::{self, System};
use crate::document::grid::Grid;
use crate::document::{Block, Table, Text, math, name, number, plain, prose};
use crate::scales::cleaned;
use crate::words;

/// "Member a: frame from node 1 to node 2".
pub(super) fn title(element: ElementRef<'_>) -> String {
    let ids: Vec<String> = element.nodes().map(|node| words::name(node.id())).collect();
    let place = match &ids[..] {
        [first, last] => format!("from node {first} to node {last}"),
        _ => format!("on nodes {}", ids.join(", ")),
    };
    format!("Member {} ({} {place})", label(element), element.kind().name)
}

/// The length and direction of an element that has them.
fn axis(element: ElementRef<'_>) -> Option<(f64, [f64; 3])> {
    if let Body::Line(line) = element.body() {
        return Some((line.length, line.axes.0[0]));
    }
    if let Body::Curve(curve) = element.body() {
        return Some((curve.length, element.station(0.0)?.axes.0[0]));
    }
    let [first, last] = element.nodes().collect::<Vec<_>>()[..] else { return None };
    let span = vector::sub(last.position(), first.position());
    let length = vector::norm(span);
    (length > 0.0).then(|| (length, vector::scale(span, length.recip())))
}

impl Working<'_> {
    pub fn member_table(&self) -> Vec<Block> {
        let (model, axes) = (self.model, self.model.space().coordinates());
        let cosines = ["cos θx", "cos θy", "cos θz"].into_iter().take(axes).map(math);
        let length = heading(math("L"), Dimension::LENGTH, model);
        let keys = ["Member", "Kind", "Nodes", "Code numbers"];
        let mut table = Table::new(&keys, [length].into_iter().chain(cosines));
        for Member { element, codes, .. } in self.shown() {
            let nodes: Vec<String> = element.nodes().map(|node| words::name(node.id())).collect();
            let mut row = vec![plain(label(*element)), plain(element.kind().name)];
            row.extend([nodes.join(", "), code_labels(codes.clone()).join(" ")].map(plain));
            if let Some((length, along)) = axis(*element) {
                row.push(number(length));
                row.extend(along[..axes].iter().map(|cosine| number(cleaned(*cosine, 1e-3))));
            }
            row.resize(table.headings.len(), Text::default());
            table.row(row);
        }
        let mut blocks = vec![Block::Step("2. Members".into())];
        blocks.extend(
            self.joints_in_words().into_iter().map(|sentence| Block::Paragraph(plain(sentence))),
        );
        blocks.extend(table.blocks());

        // Members share a table if they list the same terms.
        let mut tables: Vec<(Vec<(&str, Dimension)>, Table)> = Vec::new();
        for Member { element, .. } in self.shown() {
            let terms = element.terms();
            let columns: Vec<_> = terms.iter().map(|term| (term.label, term.dimension)).collect();
            let at = tables.iter().position(|table| table.0 == columns).unwrap_or(tables.len());
            if at == tables.len() {
                let of = |term: &Term| heading(math(term.label), term.dimension, model);
                tables.push((columns, Table::new(&["Member"], terms.iter().map(of))));
            }
            let values = terms.iter().map(|term| number(term.value));
            tables[at].1.row([plain(label(*element))].into_iter().chain(values));
        }
        let listed = tables.into_iter().filter(|table| !table.0.is_empty());
        blocks.extend(listed.flat_map(|table| table.1.blocks()));
        blocks.extend(self.member_ends());
        blocks
    }

    /// What the joined nodes and the hinges do to the members that are shown.
    fn joints_in_words(&self) -> Vec<String> {
        let nodes_in_words = |nodes: Vec<Node<'_>>| {
            let ids: Vec<String> = nodes.iter().map(|node| words::name(node.id())).collect();
            format!("node{} {}", if ids.len() == 1 { "" } else { "s" }, ids.join(", "))
        };
        let mut sentences = Vec::new();
        for member in self.whole_members().filter(|member| member.is_divided()) {
            let joined =
                nodes_in_words(member.segments().skip(1).map(ElementRef::first_node).collect());
            let segments: Vec<String> = member.segments().map(label).collect();
            sentences.push(format!(
                "Member {} is joined between its ends to {joined}, so it is worked in the segments {}.",
                label(member),
                segments.join(", ")
            ));
        }
        let is_shown = |node: &Node<'_>| {
            self.shown().any(|m| m.element.nodes().any(|own| own.index() == node.index()))
        };
        let hinges: Vec<Node<'_>> =
            self.model.nodes().filter(|node| node.is_hinge()).filter(is_shown).collect();
        if !hinges.is_empty() {
            sentences.push(format!(
                "There is a hinge at {}: every member there is released in bending.",
                nodes_in_words(hinges)
            ));
        }
        sentences
    }

    fn member_ends(&self) -> Vec<Block> {
        let mut table = Table::new(&["Member", "End", "Released", "On springs", "Rigid arm"], []);
        let (mut has_release, mut has_spring, mut has_arm) = (false, false, false);
        for Member { element, .. } in self.shown() {
            let Body::Line(line) = element.body() else { continue };
            for end in 0..element.kind().nodes.min(2) {
                // A bar's pins are not releases: it has no rotations to release.
                let released = line.released[end] & element.local_directions(end);
                let arm = (line.arms[end] != [0.0; 3]).then_some(line.arms[end]);
                if released.is_empty() && line.sprung[end].is_empty() && arm.is_none() {
                    continue;
                }
                has_release |= !released.is_empty();
                has_spring |= !line.sprung[end].is_empty();
                has_arm |= arm.is_some();
                table.row([
                    plain(label(*element)),
                    plain(end_name(end)),
                    plain(released.to_string()),
                    plain(line.sprung[end].to_string()),
                    arm.map_or_else(Text::default, |arm| math(notation::vector(arm, self.model))),
                ]);
            }
        }
        if table.rows.is_empty() {
            return Vec::new();
        }
        let mut blocks = vec![Block::Step("2a. Releases, end springs and rigid arms".into())];
        blocks.extend(table.blocks());
        blocks.extend(has_release.then(|| {
            prose(
                "A released direction $b$ carries no force, so it is condensed out of the others, \
                 $a$. The matrix becomes $k_aa − k_ab k_bb⁻¹ k_ba$, the fixed-end forces become \
                 $Q_fa − k_ab k_bb⁻¹ Q_fb$, and the released row and column are zero. The terms \
                 above are those before the release; the matrices below are those after it.",
            )
        }));
        blocks.extend(has_spring.then(|| {
            prose(
                "An end spring acts in series with its member: its flexibility is added to the \
                 member's, and $k$ and $Q_f$ below are those of the two together.",
            )
        }));
        blocks.extend(has_arm.then(|| {
            prose(
                "A rigid arm $r$ adds $θ × r$ to the displacement of the member's end. That term \
                 is part of $T$, and $L$ is the length between the arms.",
            )
        }));
        blocks
    }

    pub fn member_matrices(&self) -> Vec<Block> {
        let mut blocks = vec![
            Block::Step("3. Member matrices".into()),
            prose(
                "For each member, $k$ is its stiffness in its own (primed) axes, $T$ turns global \
                 displacements into local ones, and $TᵀkT$ is its stiffness in global axes.",
            ),
        ];
        for member in self.shown() {
            let (local, global) = (member.local_labels(), member.global_labels());
            blocks.push(Block::Topic(title(member.element)));
            blocks.extend(Grid::new(&member.k).labelled(&local, &local).named("k"));
            blocks.extend(Grid::new(&member.t).labelled(&local, &global).named("T"));
            blocks.extend(Grid::new(&member.global).labelled(&global, &global).named("TᵀkT"));
            if let Some(c) = member.c.as_ref().filter(|_| !member.codes.is_empty()) {
                let codes = code_labels(member.codes.clone());
                blocks.push(prose("$C$ gives its global displacements from the numbered ones."));
                blocks.extend(Grid::new(c).labelled(&global, &codes).named("C"));
                blocks.extend(Grid::new(&member.share).labelled(&codes, &codes).named("CᵀTᵀkTC"));
            }
        }
        blocks
    }

    pub fn structure_matrix(&self, system: &System<'_>) -> Vec<Block> {
        let mut blocks = vec![Block::Step("5. The structure stiffness matrix".into())];
        if !system.springs.is_empty() {
            blocks.push(prose(
                "A support spring that stretches by $aᵀd$ adds its stiffness times $aaᵀ$.",
            ));
            let mut table = Table::new(&["Node", "Direction"], [plain("Stiffness"), math("aᵀd")]);
            for spring in &system.springs {
                let terms = spring.stretch.iter().map(|(code, a)| (*a, notation::unknown(*code)));
                let stiffness = words::number(spring.stiffness);
                let dimension = Direction::stiffness_dimension(spring.direction);
                table.row([
                    name(spring.node.id()),
                    plain(spring.direction.name()),
                    plain(words::with_unit(&stiffness, dimension, self.model)),
                    math(notation::combination(terms)),
                ]);
            }
            blocks.extend(table.blocks());
        }
        let (free, count) = (self.reduction.free().end, self.reduction.restrained().end);
        if free > 0 {
            blocks.push(prose(
                "Each entry is the sum of the entries with the same code numbers in the members \
                 named in brackets. These are the free entries on and above the diagonal; the rest \
                 follow by symmetry or are zero.",
            ));
            let entries = system.shares.iter().filter(|(at, _)| at.0 <= at.1 && at.1 < free);
            let lines = entries.map(|((row, column), shares)| {
                let entry = format!("K({},{})", row + 1, column + 1);
                notation::shares(&entry, shares, system::sum(shares))
            });
            blocks.push(Block::Lines(lines.collect()));
        }
        if count > 0 {
            blocks.push(prose(
                "The lines in $K$ separate the free directions from the restrained ones. They cut it \
                 into $K₁₁$ and $K₁₂$ above, and $K₂₁$ and $K₂₂$ below.",
            ));
            let codes = code_labels(0..count);
            let grid = Grid::part(&system.k, 0..count, 0..count).labelled(&codes, &codes);
            blocks.extend(Grid { rules: [free; 2], ..grid }.named("K"));
        }
        blocks
    }
}
