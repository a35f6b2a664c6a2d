//! Steps 7 and 9: each member's end forces, its results, and its diagrams as equations.

use gusset_core::{Body, Diagram, Dimension, Direction, ElementLoad, ElementResult, Quantity};

use super::member::{Member, end_name};
use super::notation::{self, polynomial};
use super::stiffness::title;
use super::{Case, Working, system};
use crate::document::{Block, Table, Text, math, name, number, plain};
use crate::scales::{cleaned, largest};
use crate::{results, words};

/// A diagram with more pieces than this is a numerical fit, or too long to check by hand.
const MOST_PIECES: usize = 12;

impl<'s> Working<'s> {
    /// A number with its unit.
    pub fn amount(&self, value: f64, dimension: Dimension) -> Text {
        let unit = gusset_io::display::unit(dimension, self.model);
        number(value) + plain(if unit.is_empty() { unit } else { format!(" {unit}") })
    }

    pub fn end_forces(&self, case: &Case<'s>) -> Vec<Block> {
        let mut blocks = self.axial_forces(case);
        for member in self.shown() {
            let result = case.response.element(member.element);
            blocks.push(Block::Topic(case.about(&title(member.element))));
            blocks.extend(self.end_force_table(member, case, &result).blocks());
            let values =
                case.scales.values(&result).filter(|(quantity, _)| *quantity != Quantity::SLACK);
            let values = values.map(|(quantity, value)| {
                plain(format!("{} = ", quantity.name))
                    + self.amount(value, quantity.dimension)
                    + plain(if results::is_tension(quantity) { words::sense(value) } else { "" })
            });
            let ranges =
                result.extremes().skip(result.diagrams().len()).map(|(quantity, range)| {
                    let scale = largest([range.min, range.max]);
                    let clean = |value| case.scales.clean_result(&result, quantity, value, scale);
                    plain(format!("{} from ", quantity.name))
                        + number(clean(range.min))
                        + plain(" to ")
                        + self.amount(clean(range.max), quantity.dimension)
                });
            let own = self.own_motions(member, case, &result);
            let lines: Vec<Text> = own.into_iter().chain(values).chain(ranges).collect();
            blocks.extend((!lines.is_empty()).then_some(Block::Lines(lines)));
        }
        blocks
    }

    /// A footnote for each direction in which the member's end does not move with its node.
    fn own_motions(
        &self,
        member: &Member<'s>,
        case: &Case<'s>,
        result: &ElementResult,
    ) -> Vec<Text> {
        let lines = member.local_rows().into_iter().filter_map(|(end, direction)| {
            let dimension = direction.motion_dimension();
            let motion = case.scales.clean(result.end_motion(end, direction)?, dimension);
            let is_sprung = matches!(member.element.body(), Body::Line(line)
                if line.sprung.get(end).is_some_and(|sprung| sprung.contains(direction)));
            let how = if is_sprung { "on a spring" } else { "released" };
            let verb = if direction.is_rotation() { "turns" } else { "moves" };
            let fact = format!("* End {} is {how} in {direction}', so ", end_name(end));
            let own = format!(" is the node's. The member's own end {verb} by ");
            Some(plain(fact) + math("u") + plain(own) + self.amount(motion, dimension) + plain("."))
        });
        lines.collect()
    }

    /// A row for each direction at each end, with the global displacement v beside the local u.
    fn end_force_table(
        &self,
        member: &Member<'s>,
        case: &Case<'s>,
        result: &ElementResult,
    ) -> Table {
        let element = member.element;
        let is_tied = element.tied_rows().is_some();
        let product = if self.is_second_order { "(k + k_G)u" } else { "ku" };
        let headings = ["v", "u = Tv", product, "Q_f"].into_iter().chain(is_tied.then_some("±N"));
        let has_beyond = member.geometric.as_ref().is_some_and(|it| it.beyond.is_some());
        let global =
            if has_beyond && self.is_second_order { "F = TᵀQ + gv" } else { "F = TᵀQ" };
        let headings = headings.chain(["Q", global]).map(math);
        let of_tie = member.tie_forces(case.response.tie_force(element));
        let mut table = Table::new(&["End", "Node", "Global", "Local"], headings);
        let fixed = system::fixed_end_forces(member, &case.loading);
        let mut elastic = vec![0.0; fixed.len()];
        member.tangent.add_product(result.displacements(), &mut elastic);
        let mut local_rows = 0..fixed.len();
        let forces = result.end_forces().zip(result.nodal_forces());
        for (end, (node, (local, global))) in element.nodes().zip(forces).enumerate() {
            for direction in (local.directions | global.directions).iter() {
                let at = direction.index();
                let motion = |value| number(case.scales.clean(value, direction.motion_dimension()));
                let force = |value| number(case.scales.clean(value, direction.force_dimension()));
                let mut row = vec![plain(end_name(end)), name(node.id())];
                row.resize(table.headings.len(), Text::default());
                let last = row.len() - 1;
                if global.directions.contains(direction) {
                    row[2] = plain(direction.name());
                    row[4] = motion(case.response.displacement(node)[at]);
                    row[last] = force(global.values[at]);
                }
                let is_local = |direction: &Direction| local.directions.contains(*direction);
                if let Some(own) = Some(direction).filter(is_local).and_then(|_| local_rows.next())
                {
                    let mark = if result.end_motion(end, direction).is_some() { "*" } else { "" };
                    row[3] = plain(format!("{direction}'{mark}"));
                    row[5] = motion(result.displacements()[own]);
                    row[6] = force(elastic[own]);
                    row[7] = force(fixed[own]);
                    if is_tied {
                        row[8] = force(of_tie[own]);
                    }
                    row[last - 1] = force(local.values[at]);
                }
                table.row(row);
            }
        }
        table
    }

    /// The title of step 9, and its rules of sign.
    pub fn signs(&self) -> (&'static str, &'static str) {
        let turns = |member: &Member<'_>| member.local_rows().iter().any(|row| row.1.is_rotation());
        let mut members = self.shown().filter(|m| m.element.body().length().is_some());
        let title = "9. Shear and moment along each member";
        let mut loads = self.whole_members().flat_map(|member| member.loads());
        let has_couples = loads.any(|(_, load)| matches!(load, ElementLoad::Couples(_)));
        match (members.any(turns), self.model.space().is_plane()) {
            (false, _) => (
                "9. Axial force along each member",
                "$x$ runs from end i. $N$ is positive in tension.",
            ),
            (true, _) if self.is_second_order => (
                title,
                "$x$ runs from end i. $N$ is positive in tension, and a moment when it compresses the \
                 local +y or +z side. Shears stay in the undeformed axes, so the slope of a moment is \
                 its shear plus $N$ times the slope of the member, apart from any couple per length. \
                 Displacements $d$ are along the local axes.",
            ),
            (true, true) if has_couples => (
                title,
                "$x$ runs from end i. $N$ is positive in tension, and $Mz$ when it compresses the local \
                 +y side. $Vy$ is the sum of the forces along local y from end i, and differs from the \
                 slope of $Mz$ by any couple per length. Displacements $d$ are along the local axes.",
            ),
            (true, false) if has_couples => (
                title,
                "$x$ runs from end i. $N$ is positive in tension, and $T$ by the right hand on a +x \
                 face. $Mz$ and $My$ are positive when they compress the local +y and +z sides. $Vy$ \
                 and $Vz$ are the sums of the forces along local y and z from end i, and differ from the \
                 moments' slopes by any couple per length. Displacements $d$ are along the local axes.",
            ),
            (true, true) => (
                title,
                "$x$ runs from end i. $N$ is positive in tension, $Mz$ is positive when it compresses \
                 the local +y side, and $Vy$ is its slope. Displacements $d$ are along the local axes.",
            ),
            (true, false) => (
                title,
                "$x$ runs from end i. $N$ is positive in tension, and $T$ by the right hand on a +x \
                 face. $Mz$ is positive when it compresses the local +y side, and $Vy$ is its slope. \
                 $My$ is positive when it compresses the local +z side, and $Vz$ is its slope. \
                 Displacements $d$ are along the local axes.",
            ),
        }
    }

    pub fn diagrams(&self, case: &Case<'s>) -> Vec<Block> {
        let mut blocks = Vec::new();
        for member in self.whole_members() {
            let result = case.response.element(member);
            if result.diagrams().is_empty() {
                continue;
            }
            blocks.push(Block::Topic(case.about(&title(member))));
            let (mut lines, headings) = (Vec::new(), ["Least", "at x", "Greatest", "at x"]);
            let is_on_bed = !member.bed_directions().is_empty();
            if is_on_bed {
                lines.push(plain(
                    "On a foundation these are not polynomials, so only their extremes are listed.",
                ));
            }
            let mut table = Table::new(&["Quantity"], headings.map(plain));
            for (quantity, diagram) in result.diagrams() {
                let extremes = diagram.extremes();
                let scale = case.scales.scale(quantity.dimension);
                // Terms far too small to show in five digits would only clutter the equations.
                let scale = scale.max(1e3 * largest([extremes.min, extremes.max]));
                if !is_on_bed {
                    lines.extend(equations(*quantity, diagram, scale));
                }
                let values = [
                    cleaned(extremes.min, scale),
                    cleaned(extremes.x_min, diagram.length()),
                    cleaned(extremes.max, scale),
                    cleaned(extremes.x_max, diagram.length()),
                ];
                if values[0] != values[2] {
                    let key =
                        notation::heading(plain(quantity.name), quantity.dimension, self.model);
                    table.row([key].into_iter().chain(values.map(number)));
                }
            }
            blocks.push(Block::Lines(lines));
            blocks.extend(table.blocks());
        }
        blocks
    }
}

/// A line for each stretch of a diagram, as a polynomial in the distance from end i.
fn equations(quantity: Quantity, diagram: &Diagram, scale: f64) -> Vec<Text> {
    let mut stretches: Vec<(f64, f64, String)> = Vec::new();
    for piece in diagram.pieces() {
        let from_end = piece.polynomial.shifted(-piece.start);
        let coefficients = from_end.coefficients().iter().zip(0..);
        let formula = polynomial(
            coefficients.map(|(value, power)| cleaned(*value, scale / piece.end.powi(power))),
        );
        match stretches.last_mut() {
            Some(last) if last.2 == formula => last.1 = piece.end,
            _ => stretches.push((piece.start, piece.end, formula)),
        }
    }
    let is_motion = [Dimension::LENGTH, Dimension::ROTATION].contains(&quantity.dimension);
    // Shear and moment have a piece for each load, so the user's own input bounds them.
    if stretches.len() > MOST_PIECES && is_motion {
        let count = stretches.len();
        return vec![plain(format!("The {count} pieces of {} are not listed.", quantity.name))];
    }
    let symbol = match quantity.name.strip_prefix('d') {
        Some(axis @ ("x" | "y" | "z")) => format!("d_{axis}"),
        _ => quantity.name.to_owned(),
    };
    let lines = stretches.into_iter().map(|(start, end, formula)| {
        let reach = format!("{} < x < {}", words::number(start), words::number(end));
        math(format!("{symbol}(x) = {formula}")) + plain("   for ") + math(reach)
    });
    lines.collect()
}
