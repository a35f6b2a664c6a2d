//! Compares every formula with the numeric solver, at values of the symbols that played no part in
//! finding it.

use gusset_core::{Diagnostic, Dimension, ElementResult, Model, Response, Solution};

use crate::answers::Resisting;
use crate::{Answer, Condition, Diagram, Entry, Extreme, ResultKey, Trials, Written, no_formula};

/// How far each trial moves the symbols. The nearer ones keep within narrow conditions.
const SPREADS: [f64; 6] = [0.4, 0.3, 0.2, 0.05, 0.003, 0.003];
const FEWEST_TRIALS: usize = 2;
/// A formula agrees if it is within this fraction of the largest result of its kind.
const AGREEMENT: f64 = 1e-8;
/// The largest displacement is taken as at least this fraction of what the largest force would do to the
/// stiffest member.
const LEAST_MOTION: f64 = 1e-4;
/// A numeric solution whose estimated error is above this can check nothing.
const USELESS_ERROR: f64 = 1e-7;
/// The places in each piece of a diagram at which it is compared, as fractions of the piece.
const WITHIN_PIECE: [f64; 3] = [0.13, 0.54, 0.91];

/// Refuses results that disagree, and drops extremes that cannot be confirmed.
pub(crate) fn against_numbers(
    solution: &Solution<'_>,
    trials: &mut Trials<'_>,
    conditions: &[Condition],
    answers: &mut [Answer],
) -> Result<(), Diagnostic> {
    let models: Vec<Model> =
        SPREADS.into_iter().filter_map(|spread| trials.near(spread, conditions)).collect();
    let solved = models.iter().filter_map(|model| model.solve().ok());
    let solved: Vec<Solution<'_>> =
        solved.filter(|it| it.statistics().error <= USELESS_ERROR).collect();
    if solved.len() < FEWEST_TRIALS {
        let message = "the formulas cannot be checked, as the model does not solve accurately at other values of its symbols";
        return Err(no_formula(message.into()));
    }
    let mut resisting = Vec::new();
    for (response, answer) in answers.iter_mut().enumerate() {
        let responses = solved.iter().filter_map(|solution| solution.responses().nth(response));
        let trials: Vec<Trial<'_>> = responses.map(Trial::new).collect();
        for entry in &answer.entries {
            if !trials.iter().all(|trial| trial.confirms_entry(entry)) {
                resisting.push(Resisting { response, key: entry.key });
            }
        }
        for diagram in &mut answer.diagrams {
            if !trials.iter().all(|trial| trial.confirms_diagram(diagram)) {
                resisting.push(Resisting {
                    response,
                    key: ResultKey::Element(diagram.element, diagram.quantity),
                });
            }
            let confirmed = |extreme: &Option<Extreme>, pick: fn(gusset_core::Extremes) -> f64| {
                extreme.clone().filter(|extreme| {
                    let applies = |trial: &&Trial<'_>| trial.meets(&extreme.conditions);
                    let mut applicable = trials.iter().filter(applies).peekable();
                    applicable.peek().is_some()
                        && applicable.all(|trial| trial.confirms_extreme(diagram, extreme, pick))
                })
            };
            (diagram.min, diagram.max) =
                (confirmed(&diagram.min, |it| it.min), confirmed(&diagram.max, |it| it.max));
        }
    }
    if resisting.is_empty() {
        return Ok(());
    }
    Err(refusal(
        solution,
        trials,
        &resisting,
        "no one formula agrees with the numeric solution at other values",
    ))
}

/// One numeric response, and the values of the symbols in it.
struct Trial<'s> {
    response: Response<'s>,
    symbols: Vec<f64>,
    elements: Vec<ElementResult>,
    /// The largest force, and the largest displacement. Moments and rotations count through the model's size.
    force: f64,
    motion: f64,
}

impl<'s> Trial<'s> {
    fn new(response: Response<'s>) -> Self {
        let model = response.solution().model();
        let symbols = model.symbols().iter().map(|symbol| symbol.value).collect();
        let elements: Vec<ElementResult> =
            model.elements().map(|it| response.element(it)).collect();
        let largest = |six: [f64; 6], lever: f64| {
            (0..6).map(|at| six[at].abs() * if at < 3 { 1.0 } else { lever }).fold(0.0, f64::max)
        };
        let end_forces =
            elements.iter().flat_map(|result| result.end_forces().map(|end| end.values));
        let forces = model.nodes().map(|node| response.reaction(node)).chain(end_forces);
        let force = forces.map(|six| largest(six, model.size().recip())).fold(0.0, f64::max);
        let of_nodes = model.nodes().map(|node| largest(response.displacement(node), model.size()));
        let along = elements.iter().flat_map(ElementResult::extremes);
        let along = along.filter(|(quantity, _)| quantity.dimension == Dimension::LENGTH);
        let motion = of_nodes.chain(along.map(|(_, it)| it.max.max(-it.min))).fold(0.0, f64::max);
        // Where nothing moves, round-off is still a fraction of what the forces could have moved.
        let flexibilities = model.elements().flat_map(|element| {
            [("EA", 1), ("EI", 3)].map(|(name, power)| {
                Some(model.size().powi(power) / element.properties().optional(name)?)
            })
        });
        let stiffest = flexibilities.flatten().reduce(f64::min).unwrap_or(0.0);
        let motion = motion.max(LEAST_MOTION * force * stiffest);
        Self { response, symbols, elements, force, motion }
    }

    fn meets(&self, conditions: &[Condition]) -> bool {
        conditions.iter().all(|condition| condition.holds(&self.symbols))
    }

    fn agree(&self, found: f64, expected: f64, dimension: Dimension) -> bool {
        let (solution, size) = (self.response.solution(), self.response.solution().model().size());
        let scale = match dimension {
            Dimension::FORCE => self.force,
            Dimension::MOMENT => self.force * size,
            Dimension::LENGTH => self.motion,
            Dimension::ROTATION | Dimension::NONE => self.motion / size,
            _ => 0.0,
        };
        let fraction = AGREEMENT + 10.0 * solution.statistics().error;
        (found - expected).abs()
            <= fraction * scale.max(expected.abs()) + self.response.round_off(dimension)
    }

    /// A result's value and its dimension. That of a diagram is its value a little way along.
    fn value(&self, key: ResultKey) -> Option<(f64, Dimension)> {
        let (response, model) = (self.response, self.response.solution().model());
        let force = |six: [f64; 6], it: gusset_core::Direction| {
            Some((six[it.index()], it.force_dimension()))
        };
        match key {
            ResultKey::Displacement(node, it) => Some((
                response.displacement(model.node_at(node))[it.index()],
                it.motion_dimension(),
            )),
            ResultKey::Reaction(node, it) => force(response.reaction(model.node_at(node)), it),
            ResultKey::SumOfLoads(it) => force(response.equilibrium().loads, it),
            ResultKey::SumOfReactions(it) => force(response.equilibrium().reactions, it),
            ResultKey::GroupReaction(group, it) => {
                force(response.group_reaction(model.groups().get(group)?), it)
            }
            ResultKey::EndForce(at, end, it) => {
                force(self.elements[at].end_forces().nth(end)?.values, it)
            }
            ResultKey::GlobalEndForce(at, end, it) => force(
                self.elements[at].global_end_forces(model.element_at(at)).nth(end)?.values,
                it,
            ),
            ResultKey::Element(at, quantity) => {
                let along = || {
                    self.elements[at]
                        .diagram(quantity.name)
                        .map(|it| it.at(WITHIN_PIECE[0] * it.length()))
                };
                Some((self.elements[at].value(quantity.name).or_else(along)?, quantity.dimension))
            }
        }
    }

    fn confirms_entry(&self, entry: &Entry) -> bool {
        let found = entry.formula.value(&self.symbols);
        !self.meets(&entry.conditions)
            || self
                .value(entry.key)
                .is_some_and(|(expected, dimension)| self.agree(found, expected, dimension))
    }

    fn confirms_diagram(&self, diagram: &Diagram) -> bool {
        let Some(numeric) = self.elements[diagram.element].diagram(diagram.quantity.name) else {
            return false;
        };
        let agrees_at = |x: f64, formula: &Written| {
            let found = formula.value(&[&self.symbols[..], &[x]].concat());
            self.agree(found, numeric.at(x), diagram.quantity.dimension)
        };
        let place = |formula: &Written| formula.value(&self.symbols);
        let in_pieces = diagram.pieces.iter().all(|piece| {
            let (from, to) = (place(&piece.from), place(&piece.to));
            WITHIN_PIECE.iter().all(|part| agrees_at(from + part * (to - from), &piece.formula))
        });
        let mut applicable =
            diagram.stations.iter().filter(|station| self.meets(&station.conditions));
        in_pieces && applicable.all(|station| agrees_at(place(&station.at), &station.value))
    }

    /// It must be the numeric extreme, and the diagram must have it on one side of its place.
    fn confirms_extreme(
        &self,
        diagram: &Diagram,
        extreme: &Extreme,
        pick: fn(gusset_core::Extremes) -> f64,
    ) -> bool {
        const JUST_BEFORE: f64 = 1.0 - 1e-10;
        let Some(numeric) = self.elements[diagram.element].diagram(diagram.quantity.name) else {
            return false;
        };
        let (value, x) = (extreme.value.value(&self.symbols), extreme.at.value(&self.symbols));
        let is = |expected: f64| self.agree(value, expected, diagram.quantity.dimension);
        is(pick(numeric.extremes())) && (is(numeric.at(x)) || is(numeric.at(JUST_BEFORE * x)))
    }
}

/// Names the results that have no formula, and the symbols that the first of them depends on.
pub(crate) fn refusal(
    solution: &Solution<'_>,
    trials: &mut Trials<'_>,
    resisting: &[Resisting],
    cause: &str,
) -> Diagnostic {
    let (model, Resisting { response, key }) = (solution.model(), resisting[0]);
    let trial = solution.responses().nth(response).map(Trial::new);
    let mut matters = |symbol: usize| {
        let (trial, changed) = (trial.as_ref()?, trials.with_changed(symbol)?);
        let (value, _) = Trial::new(changed.solve().ok()?.responses().nth(response)?).value(key)?;
        Some((value - trial.value(key)?.0).abs() > AGREEMENT * value.abs())
    };
    let symbols = model.symbols().iter().enumerate().filter(|(at, _)| matters(*at).unwrap_or(true));
    let names: Vec<&str> = symbols.map(|(_, symbol)| symbol.name.as_str()).collect();
    let mut subject = key.describe(model);
    if let Some(trial) = trial.as_ref().filter(|_| solution.responses().count() > 1) {
        subject += &format!(" under {}", trial.response.name());
    }
    if !names.is_empty() {
        subject += &format!(" in {}", names.join(", "));
    }
    if resisting.len() > 1 {
        subject += &format!(", nor for {} more results", resisting.len() - 1);
    }
    no_formula(format!("no formula was found for {subject}: {cause}"))
}
