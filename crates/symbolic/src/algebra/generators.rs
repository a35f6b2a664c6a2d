//! What the formulas of one problem share: their generators, what is assumed of them, and a budget.

use std::cell::{Cell, Ref, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::Formula;
use super::factors::factors;
use super::polynomial::{MOST_GENERATORS, Polynomial};
use crate::Written;

/// The most symbols. The other generators are kept for roots and cosines.
pub(crate) const MOST_SYMBOLS: usize = 20;
/// The most products of two terms in one problem: a few seconds' work. It is counted and not timed,
/// so that a model gives the same outcome on any machine.
const BUDGET: u64 = 12_000_000;
/// This generator is never given out. It stands for 1 where a polynomial is made homogeneous.
pub(super) const UNIT: usize = MOST_GENERATORS - 1;

/// What a symbol stands for. Formulas list their factors in this order, as in wkL⁴x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Variable {
    Other,
    Length,
    /// The distance along a member.
    Position,
}

#[derive(Clone)]
pub(super) enum Meaning {
    /// The symbol at this position.
    Symbol(usize, String, Variable),
    Pi,
    Cosine(Written),
    /// Its square is 1 − cos².
    Sine(Written),
    Root,
}

#[derive(Clone)]
pub(super) struct Generator {
    pub meaning: Meaning,
    /// What its square equals, in earlier generators, if it is a root or a sine.
    pub square: Option<Polynomial>,
    /// Whether it depends on no symbol.
    pub is_constant: bool,
}

/// A sum with a root in it that has been divided by.
#[derive(Clone)]
pub(super) struct Divisor {
    pub sum: Polynomial,
    /// The longest of the factors that clearing its roots left below the line.
    pub norm: Polynomial,
}

pub(super) struct Shared {
    generators: RefCell<Vec<Generator>>,
    /// The value of each generator where the symbols have their stand-ins. These settle every sign.
    values: RefCell<Vec<f64>>,
    /// What has had to be taken as positive, since it is so at those values.
    pub assumptions: RefCell<Vec<Polynomial>>,
    pub divisors: RefCell<Vec<Divisor>>,
    budget: Cell<u64>,
    factors: RefCell<HashMap<Polynomial, Rc<[Polynomial]>>>,
}

/// Makes the formulas of one problem.
#[derive(Clone)]
pub(crate) struct Algebra(pub(super) Rc<Shared>);

impl Algebra {
    pub fn new() -> Self {
        Self(Rc::new(Shared {
            generators: RefCell::default(),
            values: RefCell::default(),
            assumptions: RefCell::default(),
            divisors: RefCell::default(),
            budget: Cell::new(BUDGET),
            factors: RefCell::default(),
        }))
    }

    /// The symbol at `position`, for which `value` stands in.
    pub fn symbol(&self, position: usize, name: &str, variable: Variable, value: f64) -> Formula {
        let meaning = Meaning::Symbol(position, name.to_owned(), variable);
        let symbol = self.add(Generator { meaning, square: None, is_constant: false }, value);
        if value < 0.0 {
            symbol.assume_sign();
        }
        symbol
    }

    pub fn pi(&self) -> Formula {
        self.find(|generator| matches!(generator.meaning, Meaning::Pi)).unwrap_or_else(|| {
            let pi = Generator { meaning: Meaning::Pi, square: None, is_constant: true };
            self.add(pi, std::f64::consts::PI)
        })
    }

    pub(super) fn add(&self, generator: Generator, value: f64) -> Formula {
        let position = self.generators().len();
        if position == UNIT {
            return self.out_of_reach();
        }
        self.0.generators.borrow_mut().push(generator);
        self.0.values.borrow_mut().push(value);
        self.of_polynomial(Polynomial::generator(position))
    }

    pub(super) fn find(&self, is_wanted: impl Fn(&Generator) -> bool) -> Option<Formula> {
        let position = self.generators().iter().position(is_wanted)?;
        Some(self.of_polynomial(Polynomial::generator(position)))
    }

    pub(super) fn generators(&self) -> Ref<'_, Vec<Generator>> {
        self.0.generators.borrow()
    }

    pub(super) fn values(&self) -> Ref<'_, Vec<f64>> {
        self.0.values.borrow()
    }

    pub(super) fn value_of(&self, polynomial: &Polynomial) -> f64 {
        polynomial.at(&self.values())
    }

    pub(super) fn is_constant(&self, polynomial: &Polynomial) -> bool {
        polynomial.generators().all(|at| self.generators()[at].is_constant)
    }

    /// The last root in a polynomial, with its square.
    pub(super) fn last_root(&self, polynomial: &Polynomial) -> Option<(usize, Polynomial)> {
        polynomial
            .generators()
            .rev()
            .find_map(|at| Some((at, self.generators()[at].square.clone()?)))
    }

    /// Takes `work` from the budget, or returns `None` if there is not that much left.
    pub(super) fn spend(&self, work: u64) -> Option<()> {
        let left = self.0.budget.get().checked_sub(work);
        self.0.budget.set(left.unwrap_or(0));
        left.map(drop)
    }

    pub(super) fn factors(&self, polynomial: &Polynomial) -> Option<Rc<[Polynomial]>> {
        /// Factoring takes about as long as this many products for each term.
        const COST: u64 = 100;
        if let Some(known) = self.0.factors.borrow().get(polynomial) {
            return Some(known.clone());
        }
        self.spend(COST * polynomial.size())?;
        let found: Rc<[Polynomial]> = factors(polynomial).into();
        self.0.factors.borrow_mut().insert(polynomial.clone(), found.clone());
        Some(found)
    }

    /// Runs `work`, which may fail, on a `budget` of its own. The generators and assumptions that it
    /// adds are then dropped, so it must return no formula. It is given how many assumptions came before.
    pub fn on_trial<T>(&self, budget: u64, work: impl FnOnce(usize) -> T) -> T {
        let (generators, assumptions) =
            (self.generators().len(), self.0.assumptions.borrow().len());
        let (divisors, saved) = (self.0.divisors.borrow().len(), self.0.budget.replace(budget));
        let outcome = work(assumptions);
        self.0.budget.set(saved);
        self.0.divisors.borrow_mut().truncate(divisors);
        self.0.generators.borrow_mut().truncate(generators);
        self.0.values.borrow_mut().truncate(generators);
        self.0.assumptions.borrow_mut().truncate(assumptions);
        outcome
    }
}
