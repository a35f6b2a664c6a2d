//! Answers as exact formulas in a model's symbols, for the built-in kinds of element.
//!
//! The model is built with numbers that stand in for its symbols, so that every check of the input
//! applies. Its numbers are then traced back to what was typed, and the direct stiffness method is
//! worked again in exact arithmetic. Each result is compared with the numeric solver's, at other values
//! of the symbols, before it is given out.
//!
//! ```
//! use gusset_core::{Direction, ModelBuilder, Substitution, table};
//! use gusset_symbolic::{Formulas, Options, ResultKey, StandIns};
//!
//! let registry = gusset_elements::registry()?;
//! let mut build = |substitution: &Substitution| {
//!     let mut builder = ModelBuilder::new(&registry);
//!     builder.substitute(substitution).symbols(["P", "L", "E", "I"]);
//!     builder.node("a", [0]).node("b", ["L"]);
//!     builder.element("beam", table! { kind: "beam", nodes: ["a", "b"], E: "E", I: "I" });
//!     builder.support("a", "fixed").load(table! { node: "b", fy: "-P" });
//!     builder.build()
//! };
//! let stand_ins = StandIns::default();
//! let model = stand_ins.choose(&mut build)?;
//! let trials = stand_ins.trials(&model, &mut build);
//! let formulas = Formulas::find(&model.solve()?, trials, &Options::default())?;
//! let tip = formulas.answers[0].get(ResultKey::Displacement(1, Direction::Uy));
//! assert_eq!(tip.map(ToString::to_string).as_deref(), Some("−PL³/(3EI)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod answers;
mod check;
mod exact;
mod extremes;
mod mechanics;
mod rounding;
mod stand_ins;
pub mod working;
mod written;

use gusset_core::{Diagnostic, Solution};

pub use answers::{Answer, Diagram, Entry, Extreme, Piece, ResultKey, Station};
pub use stand_ins::{StandIns, Trials};
pub use written::{Condition, Notation, Written, symbol_text};

use exact::Exact;
use mechanics::Structure;
use working::Working;

/// Bounds on a model that is answered in formulas.
pub mod limits {
    /// The most symbols.
    pub const SYMBOLS: usize = crate::algebra::MOST_SYMBOLS;
    /// The most elements, counting each segment of a member with joined nodes.
    pub const ELEMENTS: usize = 100;
    /// The most cases and combinations together.
    pub const RESPONSES: usize = 20;
    /// The most stations along a member.
    pub const STATIONS: usize = 101;
}

/// What to find, beyond the results that are always given.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How many evenly spaced stations each diagram gets: none, or two or more.
    pub stations: usize,
    /// Further stations, on each member that reaches them.
    pub places: Vec<gusset_core::Place>,
    /// Whether to keep the matrices and vectors of the working.
    pub with_working: bool,
}

/// A model's results as formulas.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formulas {
    /// The name of the distance from end i in diagrams: `x`, unless a symbol has that name.
    pub position: String,
    /// The orderings under which the formulas hold, beyond every symbol being positive.
    pub conditions: Vec<Condition>,
    /// One for each case, and then for each combination.
    pub answers: Vec<Answer>,
    /// The steps that led to them, if the [`Options`] ask for those.
    pub working: Option<Working>,
    /// Those warnings of the solution that do not come from the numbers that stood in for symbols.
    pub warnings: Vec<Diagnostic>,
}

impl Formulas {
    /// The formulas behind the `solution` of a model with symbols. If any cannot be found, or fails its
    /// check, the fault has the code `no-formula` and names it.
    pub fn find(
        solution: &Solution<'_>,
        mut trials: Trials<'_>,
        options: &Options,
    ) -> Result<Self, Diagnostic> {
        check_size(solution, options)?;
        let exact = Exact::new(solution.model());
        let structure = Structure::new(&exact)?;
        let states = structure.solve(solution)?;
        let mut answers = answers::of(&structure, &states, options)
            .map_err(|resisting| check::refusal(solution, &mut trials, &resisting, TOO_LONG))?;
        let conditions = exact.algebra.conditions_since(0);
        let working = options.with_working.then(|| Working::of(&structure, &states)).transpose()?;
        check::against_numbers(solution, &mut trials, &conditions, &mut answers)?;
        let warnings = trials.lasting_warnings(solution);
        Ok(Self { position: exact.position_name, conditions, answers, working, warnings })
    }
}

const TOO_LONG: &str = "the algebra grows too long";

/// A refusal to give formulas, with advice that always applies.
fn no_formula(message: String) -> Diagnostic {
    let hint = "give some of the symbols values, in `parameters` or with --set, and leave out any --symbolic";
    Diagnostic::new("no-formula", message).with_hint(hint)
}

fn check_size(solution: &Solution<'_>, options: &Options) -> Result<(), Diagnostic> {
    let model = solution.model();
    let counts = [
        ("symbols", model.symbols().len(), limits::SYMBOLS),
        ("elements", model.segments().count(), limits::ELEMENTS),
        ("cases and combinations", solution.responses().count(), limits::RESPONSES),
        ("stations", options.stations + options.places.len(), limits::STATIONS),
    ];
    match counts.into_iter().find(|(_, count, most)| count > most) {
        Some((what, count, most)) => Err(no_formula(format!(
            "there are {count} {what}, and the most for formulas is {most}"
        ))),
        None => Ok(()),
    }
}
