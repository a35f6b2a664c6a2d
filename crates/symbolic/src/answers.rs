//! The results of one case or combination, written out.

use gusset_core::{Body, Direction, Directions, Model, Place, Quantity};

use crate::algebra::Formula;
use crate::exact::Exact;
use crate::extremes::{self, Sense};
use crate::mechanics::{Curve, Six, State, Stretch, Structure, about_origin};
use crate::{Condition, Options, Written};

/// The products of two terms that one value along a member may take.
const BUDGET_OF_A_VALUE: u64 = 1_000_000;

/// Which result a formula is. Nodes, elements and groups are given by their positions in the model.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ResultKey {
    /// A node's displacement.
    Displacement(usize, Direction),
    /// The reaction at a node.
    Reaction(usize, Direction),
    /// The sum of the loads, about the origin.
    SumOfLoads(Direction),
    /// The sum of the reactions.
    SumOfReactions(Direction),
    /// The sum of a group's reactions.
    GroupReaction(usize, Direction),
    /// A result of an element, such as `axial`.
    Element(usize, Quantity),
    /// The force on an element's end 0 or 1, in local axes.
    EndForce(usize, usize, Direction),
    /// The same in global axes.
    GlobalEndForce(usize, usize, Direction),
}

impl ResultKey {
    /// In words: "`uy` of node B".
    pub(crate) fn describe(self, model: &Model) -> String {
        let (node, element) = (|at| model.node_at(at).id(), |at| model.element_at(at).id());
        match self {
            Self::Displacement(at, direction) => format!("`{direction}` of node {}", node(at)),
            Self::Reaction(at, it) => {
                format!("the reaction `{}` at node {}", it.force_name(), node(at))
            }
            Self::SumOfLoads(_) | Self::SumOfReactions(_) | Self::GroupReaction(..) => {
                "a sum of forces".into()
            }
            Self::Element(at, quantity) => {
                format!("`{}` of element {}", quantity.name, element(at))
            }
            Self::EndForce(at, ..) | Self::GlobalEndForce(at, ..) => {
                format!("the end forces of element {}", element(at))
            }
        }
    }
}

/// One result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Which it is.
    pub key: ResultKey,
    /// Its value.
    pub formula: Written,
    /// Further orderings that it needs, as the axial force at mid-length may.
    pub conditions: Vec<Condition>,
}

/// A stretch of a [`Diagram`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    /// Where it starts, measured from end i.
    pub from: Written,
    /// Where it ends.
    pub to: Written,
    /// Its value, in the distance from end i.
    pub formula: Written,
}

/// The least or the greatest value of a [`Diagram`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Extreme {
    /// The value.
    pub value: Written,
    /// Where it first occurs.
    pub at: Written,
    /// Further orderings under which it is the extreme.
    pub conditions: Vec<Condition>,
}

/// The value of a [`Diagram`] at one place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Station {
    /// From end i.
    pub at: Written,
    /// The value.
    pub value: Written,
    /// Further orderings under which the place lies on the piece that gave that value.
    pub conditions: Vec<Condition>,
}

/// A quantity along a member.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagram {
    /// The member's position in the model.
    pub element: usize,
    /// What it shows.
    pub quantity: Quantity,
    /// From end i to end j.
    pub pieces: Vec<Piece>,
    /// The least value, if it has a closed form that holds under a few short conditions.
    pub min: Option<Extreme>,
    /// Likewise the greatest.
    pub max: Option<Extreme>,
    /// In order from end i.
    pub stations: Vec<Station>,
}

/// The results of one case or combination.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Its name.
    pub name: String,
    /// Whether it is a combination.
    pub is_combination: bool,
    /// Displacements, reactions, sums, and then each element's results.
    pub entries: Vec<Entry>,
    /// In the order of the elements.
    pub diagrams: Vec<Diagram>,
}

impl Answer {
    /// The formula of one result.
    pub fn get(&self, key: ResultKey) -> Option<&Written> {
        self.entries.iter().find(|entry| entry.key == key).map(|entry| &entry.formula)
    }
}

/// A result that has no formula.
#[derive(Clone, Copy)]
pub(crate) struct Resisting {
    /// The position of its case or combination.
    pub response: usize,
    pub key: ResultKey,
}

/// One polynomial of a diagram.
pub(crate) struct Span {
    pub extent: [Formula; 2],
    pub curve: Curve,
}

pub(crate) fn of(
    structure: &Structure<'_>,
    states: &[State<'_>],
    options: &Options,
) -> Result<Vec<Answer>, Vec<Resisting>> {
    let (mut writers, mut resisting) = (Vec::new(), Vec::new());
    for (response, state) in states.iter().enumerate() {
        let (name, is_combination) =
            (state.response.name().to_owned(), state.response.is_combination());
        let answer = Answer { name, is_combination, entries: Vec::new(), diagrams: Vec::new() };
        let mut writer =
            Writer { structure, state, answer, spans: Vec::new(), resisting: Vec::new() };
        writer.nodes();
        (0..structure.members.len()).for_each(|member| writer.element(member));
        resisting.extend(writer.resisting.iter().map(|key| Resisting { response, key: *key }));
        writers.push(writer);
    }
    if !resisting.is_empty() {
        return Err(resisting);
    }
    // These come last, when every ordering that the other results need has been assumed.
    let completed = |(response, Writer { mut answer, spans, .. })| {
        for (diagram, spans) in answer.diagrams.iter_mut().zip(&spans) {
            let find = |sense| extremes::find(spans, &structure.exact.position, sense);
            (diagram.min, diagram.max) = (find(Sense::Least), find(Sense::Greatest));
            let key = ResultKey::Element(diagram.element, diagram.quantity);
            diagram.stations = stations(spans, structure.exact, options)
                .ok_or_else(|| vec![Resisting { response, key }])?;
        }
        Ok(answer)
    };
    writers.into_iter().enumerate().map(completed).collect()
}

struct Writer<'w> {
    structure: &'w Structure<'w>,
    state: &'w State<'w>,
    answer: Answer,
    /// Those of each of the answer's diagrams.
    spans: Vec<Vec<Span>>,
    resisting: Vec<ResultKey>,
}

impl Writer<'_> {
    fn add(&mut self, key: ResultKey, value: &Formula) {
        match value.written() {
            Some(formula) => {
                self.answer.entries.push(Entry { key, formula, conditions: Vec::new() })
            }
            None => self.resisting.push(key),
        }
    }

    fn add_six(
        &mut self,
        directions: Directions,
        values: &Six,
        key: impl Fn(Direction) -> ResultKey,
    ) {
        directions.iter().for_each(|it| self.add(key(it), &values[it.index()]));
    }

    fn nodes(&mut self) {
        let (structure, state) = (self.structure, self.state);
        let model = structure.exact.model;
        for node in model.nodes() {
            let motion = structure.at_node(node.index(), &state.displacements);
            self.add_six(node.directions(), &motion, |it| {
                ResultKey::Displacement(node.index(), it)
            });
        }
        for node in model.supports().iter().map(|support| model.node_at(support.node)) {
            let reaction = structure.at_node(node.index(), &state.reactions);
            self.add_six(node.directions(), &reaction, |it| ResultKey::Reaction(node.index(), it));
        }
        let sum = |nodes: &[usize], forces: &[Formula]| -> Six {
            let of_node = |at: &usize| {
                about_origin(&structure.positions[*at], &structure.at_node(*at, forces))
            };
            let parts: Vec<Six> = nodes.iter().map(of_node).collect();
            std::array::from_fn(|at| {
                structure.exact.algebra.sum(parts.iter().map(|six| six[at].clone()))
            })
        };
        let (all, directions) =
            ((0..model.nodes().len()).collect::<Vec<_>>(), model.space().directions());
        // A member's loads have the resultant of its fixed-end forces, reversed.
        let on_nodes = state.joint_loads.iter().zip(&state.fixed_end_forces);
        let loads: Vec<Formula> = on_nodes.map(|(joint, fixed_end)| joint - fixed_end).collect();
        self.add_six(directions, &sum(&all, &loads), ResultKey::SumOfLoads);
        self.add_six(directions, &sum(&all, &state.reactions), ResultKey::SumOfReactions);
        for (at, group) in model.groups().iter().enumerate() {
            self.add_six(directions, &sum(&group.nodes, &state.reactions), |it| {
                ResultKey::GroupReaction(at, it)
            });
        }
    }

    /// It gives the results that the element gives in numbers, but for `sigma` and `tau`.
    fn element(&mut self, at: usize) {
        let (structure, state) = (self.structure, self.state);
        let (member, mut segments) = (&structure.members[at], structure.segments_of(at));
        let (element, first) = (member.element, segments.next().unwrap_or(0));
        let ends = [(0, first), (1, segments.next_back().unwrap_or(first))]
            .map(|(end, at)| structure.segments[at].at_end(end, &state.segments[at].forces));
        let is_spring = element.body() == Body::Spring;
        let stretches = if is_spring { Vec::new() } else { structure.diagrams(state, at) };
        let numeric = state.response.element(element);
        let axial = || match is_spring {
            true => Some(state.segments[first].forces[1].clone()),
            false => value_at(&spans_of(&stretches, "N"), &(&member.length / 2)),
        };
        let area = || structure.exact.property(element.properties(), "A", element.id()).ok()?;
        for (quantity, _) in numeric.values() {
            let (key, algebra) = (ResultKey::Element(at, *quantity), &structure.exact.algebra);
            let entry = algebra.on_trial(BUDGET_OF_A_VALUE, |earlier| {
                let value = if quantity.name == "stress" { axial()? / area()? } else { axial()? };
                Some(Entry {
                    key,
                    formula: value.written()?,
                    conditions: algebra.conditions_since(earlier),
                })
            });
            match entry {
                Some(entry) => self.answer.entries.push(entry),
                None => self.resisting.push(key),
            }
        }
        for (end, forces) in ends.iter().enumerate() {
            self.add_six(element.local_directions(end), forces, |it| {
                ResultKey::EndForce(at, end, it)
            });
        }
        for (end, forces) in ends.iter().enumerate() {
            let forces = member.to_global(forces);
            self.add_six(element.directions(end), &forces, |it| {
                ResultKey::GlobalEndForce(at, end, it)
            });
        }
        for (quantity, _) in numeric.diagrams() {
            let spans = spans_of(&stretches, quantity.name);
            match self.diagram(at, *quantity, &spans) {
                Some(diagram) => {
                    self.answer.diagrams.push(diagram);
                    self.spans.push(spans);
                }
                None => self.resisting.push(ResultKey::Element(at, *quantity)),
            }
        }
    }

    fn diagram(&self, element: usize, quantity: Quantity, spans: &[Span]) -> Option<Diagram> {
        let x = &self.structure.exact.position;
        let piece = |Span { extent: [from, to], curve }: &Span| {
            Some(Piece {
                from: from.written()?,
                to: to.written()?,
                formula: curve.at(x).written()?,
            })
        };
        let pieces =
            spans.iter().map(piece).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())?;
        Some(Diagram { element, quantity, pieces, min: None, max: None, stations: Vec::new() })
    }
}

/// The stations of a diagram, in order. A chosen place that is beyond the member at the stand-ins is
/// left out.
fn stations(spans: &[Span], exact: &Exact<'_>, options: &Options) -> Option<Vec<Station>> {
    let length = &spans.last()?.extent[1];
    let steps = if options.stations < 2 { 0 } else { options.stations as i64 };
    let mut places: Vec<Formula> = (0..steps).map(|step| length * step / (steps - 1)).collect();
    for place in &options.places {
        let at = match *place {
            Place::Fraction(part) => exact.number(part, &[], &String::new).ok()? * length,
            Place::Distance(x) => {
                exact.number(x, std::slice::from_ref(length), &String::new).ok()?
            }
            _ => return None,
        };
        places.extend(((length - &at).value() >= 0.0).then_some(at));
    }
    places.sort_by(|a, b| a.value().total_cmp(&b.value()));
    places.dedup_by(|later, earlier| later.equals(earlier));
    let station = |at: &Formula| {
        exact.algebra.on_trial(BUDGET_OF_A_VALUE, |earlier| {
            (length - at).assume_sign();
            let (at, value) = (at.written()?, value_at(spans, at)?.written()?);
            Some(Station { at, value, conditions: exact.algebra.conditions_since(earlier) })
        })
    };
    places.iter().map(station).collect()
}

/// One diagram, with neighbours that have the same polynomial as one span.
fn spans_of(stretches: &[Stretch], name: &str) -> Vec<Span> {
    let span = |stretch: &Stretch| {
        let (_, curve) = stretch.diagrams.iter().find(|(own, _)| *own == name)?;
        Some(Span { extent: stretch.extent.clone(), curve: curve.clone() })
    };
    let mut spans: Vec<Span> = stretches.iter().filter_map(span).collect();
    spans.dedup_by(|later, earlier| {
        let continues = later.curve.equals(&earlier.curve);
        if continues {
            earlier.extent[1] = later.extent[1].clone();
        }
        continues
    });
    spans
}

/// At a jump it is the value just after.
fn value_at(spans: &[Span], x: &Formula) -> Option<Formula> {
    let has_begun = |span: &&Span| (x - &span.extent[0]).assume_sign() >= 0;
    Some(spans.iter().take_while(has_begun).last()?.curve.at(x))
}
