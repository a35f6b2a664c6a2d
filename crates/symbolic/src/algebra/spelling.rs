//! Writes a formula as a book would: factored, with each bracket positive and loads before lengths.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::formula::Factored;
use super::gcd::gcd;
use super::generators::{Meaning, Variable};
use super::polynomial::{Polynomial, Term};
use super::roots::shared_power;
use super::{Algebra, Formula};
use crate::written::Node;
use crate::{Condition, Written};

/// A formula of more terms than this is no use to anyone.
const LONGEST: u64 = 600;

/// Where a factor goes in a product.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Constant,
    Symbol(Variable),
    Bracket,
    Root,
    Trigonometric,
}

impl Formula {
    /// `None` if it is out of reach, or too long.
    pub fn written(&self) -> Option<Written> {
        if self.is_zero() {
            return Some(Written(Node::Integer(0.into())));
        }
        let algebra = &self.algebra;
        // Clearing the roots from a sum below the line lengthens a formula, so the sum is put back.
        let (mut above, mut sums) = (self.clone(), Vec::new());
        let divisors = algebra.0.divisors.borrow().clone();
        for divisor in divisors.into_iter().rev() {
            while above.ratio.as_ref()?.below.contains_key(&divisor.norm) {
                let product = &above * algebra.of_polynomial(divisor.sum.clone());
                if product.size() + divisor.sum.size() > above.size() {
                    break;
                }
                above = product;
                sums.push(divisor.sum.clone());
            }
        }
        if above.size() > LONGEST {
            return None;
        }
        let mut form = above.factored()?;
        sums.iter().for_each(|sum| algebra.multiply(&mut form, sum, -1));
        for (factor, power) in std::mem::take(&mut form.powers) {
            let gathered = algebra.in_powers_of_roots(&factor);
            let shared = Polynomial::monomial(gathered.least_powers());
            algebra
                .factors(&shared)?
                .iter()
                .for_each(|single| algebra.multiply(&mut form, single, power));
            let rest = gathered.divided_by(&shared)?;
            if rest.is_constant() {
                form.above *= if power % 2 == 0 { BigInt::one() } else { rest.content() };
            } else {
                algebra.multiply(&mut form, &rest, power);
            }
        }
        while algebra.cancel_a_hidden_factor(&mut form).is_some() {}
        Some(Written(algebra.quotient(algebra.with_roots_gathered(form))))
    }
}

impl Algebra {
    /// The conditions under which every sign is as it was taken, but for the first `earlier` assumptions.
    pub fn conditions_since(&self, earlier: usize) -> Vec<Condition> {
        let stated = |positive: &Polynomial| {
            let side = |sign: i32| {
                let terms = positive.map_coefficients(|coefficient| coefficient * sign);
                let terms = terms.terms().iter().filter(|term| term.coefficient.is_positive());
                Written(self.sum_of_terms(&terms.cloned().collect()))
            };
            Condition { less: side(-1), greater: side(1) }
        };
        self.assumptions_since(earlier).iter().map(stated).collect()
    }

    /// Factoring does not split every sum, so one above the line and one below may still share a factor.
    fn cancel_a_hidden_factor(&self, form: &mut Factored) -> Option<()> {
        let sums = |sign: i32| {
            form.powers
                .iter()
                .filter(move |(sum, power)| sum.terms().len() > 1 && sign * **power > 0)
        };
        let pairs = sums(1).flat_map(|above| sums(-1).map(move |below| [above, below]));
        let mut with_divisors = pairs.map(|pair| (gcd(pair[0].0, pair[1].0), pair));
        let (divisor, pair) = with_divisors.find(|(divisor, _)| !divisor.is_constant())?;
        for (sum, power) in pair.map(|(sum, power)| (sum.clone(), *power)) {
            let rest = sum.divided_by(&divisor)?;
            self.multiply(form, &sum, -power);
            self.multiply(form, &divisor, power);
            if !rest.is_constant() {
                self.multiply(form, &rest, power);
            } else if power % 2 != 0 {
                form.above *= rest.content();
            }
        }
        Some(())
    }

    /// With h²r + a²r as r³, where r² = a² + h², and likewise for even powers.
    fn in_powers_of_roots(&self, polynomial: &Polynomial) -> Polynomial {
        let last = self.last_root(polynomial).filter(|(_, square)| square.terms().len() > 1);
        let Some((root, square)) = last else { return polynomial.clone() };
        let raised = |(mut power, mut part): (u32, Polynomial)| {
            while let Some(quotient) = part.divided_by(&square).filter(|_| !part.is_zero()) {
                (power, part) = (power + 2, quotient);
            }
            &part * &Polynomial::generator(root).to_power(power)
        };
        (0..)
            .zip(polynomial.coefficients(root))
            .map(raised)
            .fold(Polynomial::default(), |sum, part| &sum + &part)
    }

    /// r/r² as 1/r, and (1 − cos)(1 + cos) as sin². A negative symbol is written as itself.
    fn with_roots_gathered(&self, mut form: Factored) -> Factored {
        for at in 0..self.generators().len() {
            let alone = Polynomial::generator(at);
            if let Some(power) = form.powers.remove(&-&alone) {
                form.above *= if power % 2 == 0 { 1 } else { -1 };
                form.powers.insert(alone.clone(), power);
            }
            let square = self.generators()[at].square.clone();
            if form.powers.get(&alone).is_some_and(|power| *power != 0)
                && let Some(power) = square.and_then(|square| form.powers.remove(&square))
            {
                *form.powers.entry(alone).or_insert(0) += 2 * power;
            }
        }
        for (sine, halves) in self.sines() {
            let shared = shared_power(&halves, |half| form.powers.get(half).copied());
            halves.into_iter().for_each(|half| *form.powers.entry(half).or_insert(0) -= shared);
            *form.powers.entry(Polynomial::generator(sine)).or_insert(0) += 2 * shared;
        }
        form.powers.retain(|_, power| *power != 0);
        form
    }

    fn quotient(&self, Factored { above, below, powers }: Factored) -> Node {
        let side = |sign: i32| -> BTreeMap<Polynomial, u32> {
            let own = powers.iter().filter(|(_, power)| sign * **power > 0);
            own.map(|(factor, power)| (factor.clone(), power.unsigned_abs())).collect()
        };
        let (top, bottom) = (side(1), side(-1));
        // −(a − b) alone is b − a.
        if let (true, Some((sum, 1))) = (top.len() == 1, top.first_key_value())
            && above == -BigInt::one()
            && sum.terms().iter().any(|term| term.coefficient.is_negative())
        {
            let top = self.sum_of_terms(&-sum);
            return Node::quotient(top, self.product_of(below, &bottom));
        }
        let size =
            Node::quotient(self.product_of(above.abs(), &top), self.product_of(below, &bottom));
        if above.is_negative() { Node::Negative(Box::new(size)) } else { size }
    }

    fn place(&self, factor: &Polynomial) -> (Place, usize) {
        let Some(at) = factor.as_generator() else { return (Place::Bracket, factor.terms().len()) };
        let generator = &self.generators()[at];
        let place = match generator.meaning {
            Meaning::Symbol(_, _, variable) => Place::Symbol(variable),
            Meaning::Cosine(_) | Meaning::Sine(_) => Place::Trigonometric,
            _ if generator.is_constant => Place::Constant,
            _ => Place::Root,
        };
        (place, at)
    }

    fn product_of(&self, number: BigInt, powers: &BTreeMap<Polynomial, u32>) -> Node {
        let (mut under_root, mut factors) = (BigInt::one(), Vec::new());
        for (factor, power) in powers {
            let square = factor.as_generator().and_then(|at| self.generators()[at].square.clone());
            match square.filter(|square| square.is_constant() && *power == 1) {
                Some(prime) => under_root *= prime.content(),
                None => factors.push((factor, *power)),
            }
        }
        // A bracket of plain numbers, as in (2 − √2)P, goes with the coefficient.
        factors.sort_by_key(|(factor, _)| (!self.is_constant(factor), self.place(factor)));
        let mut nodes = Vec::from_iter((!number.is_one()).then_some(Node::Integer(number)));
        nodes.extend(
            (!under_root.is_one()).then(|| Node::Root(Box::new(Node::Integer(under_root)))),
        );
        for (factor, power) in factors {
            let base =
                factor.as_generator().map_or_else(|| self.sum_of_terms(factor), |at| self.node(at));
            nodes.push(base.to_power(power));
        }
        Node::product(under_one_root(nodes))
    }

    fn node(&self, at: usize) -> Node {
        let generator = self.generators()[at].clone();
        match generator.meaning {
            Meaning::Symbol(position, name, _) => Node::Symbol(position, name),
            Meaning::Pi => Node::Pi,
            Meaning::Cosine(angle) => Node::Cosine(Box::new(angle.0)),
            Meaning::Sine(angle) => Node::Sine(Box::new(angle.0)),
            Meaning::Root => {
                Node::Root(Box::new(self.sum_of_terms(&generator.square.unwrap_or_default())))
            }
        }
    }

    /// In rising powers of x, with plain numbers before their roots, and a positive term first.
    fn sum_of_terms(&self, polynomial: &Polynomial) -> Node {
        let degree_in = |term: &Term, is_counted: &dyn Fn(Place) -> bool| -> u32 {
            let counted = polynomial
                .generators()
                .filter(|at| is_counted(self.place(&Polynomial::generator(*at)).0));
            counted.map(|at| u32::from(term.powers[at])).sum()
        };
        let mut terms: Vec<&Term> = polynomial.terms().iter().collect();
        terms.sort_by_cached_key(|term| {
            let in_position = degree_in(term, &|place| place == Place::Symbol(Variable::Position));
            let in_roots = degree_in(term, &|place| !matches!(place, Place::Symbol(_)));
            (in_position, in_roots, Reverse(term.powers))
        });
        if let Some(first) = terms.iter().position(|term| term.coefficient.is_positive()) {
            terms[..=first].rotate_right(1);
        }
        let node = |term: &Term| {
            let generators = Polynomial::monomial(term.powers).generators();
            let powers = generators.map(|at| (Polynomial::generator(at), term.powers[at].into()));
            let size = self.product_of(term.coefficient.abs(), &powers.collect());
            if term.coefficient.is_negative() { Node::Negative(Box::new(size)) } else { size }
        };
        match terms[..] {
            [] => Node::Integer(0.into()),
            [only] => node(only),
            _ => Node::Sum(terms.into_iter().map(node).collect()),
        }
    }
}

/// What can stand in front of a matrix, as EI/L³ does, so that only numbers and lengths are left in it.
pub(crate) fn common_factor<'f>(entries: impl Iterator<Item = &'f Formula>) -> Option<Formula> {
    let entries: Vec<&Formula> = entries.filter(|entry| !entry.is_zero()).collect();
    let algebra = entries.first()?.algebra();
    let forms: Vec<Factored> =
        entries.iter().map(|entry| entry.factored()).collect::<Option<_>>()?;
    let divisor = forms.iter().fold(BigInt::one(), |multiple, form| multiple.lcm(&form.below));
    let (mut common, mut seen) = (algebra.integer(1) / algebra.integer(divisor), Vec::new());
    let is_geometric = |at: usize| {
        !matches!(algebra.generators()[at].meaning, Meaning::Symbol(_, _, Variable::Other))
    };
    for factor in forms.iter().flat_map(|form| form.powers.keys()) {
        if seen.contains(&factor) {
            continue;
        }
        seen.push(factor);
        let powers = forms.iter().map(|form| form.powers.get(factor).copied().unwrap_or(0));
        let (least, most) = (powers.clone().min()?, powers.max()?);
        if least != most && !factor.generators().all(is_geometric) {
            return None;
        }
        common = common * algebra.of_polynomial(factor.clone()).to_power(least);
    }
    Some(common).filter(|common| entries.len() > 1 && common.as_fraction() != Some([1, 1]))
}

/// With several roots as one, in the place of the last.
fn under_one_root(mut factors: Vec<Node>) -> Vec<Node> {
    let square = |factor: &Node| {
        if let Node::Root(square) = factor { Some((**square).clone()) } else { None }
    };
    let squares: Vec<Node> = factors.iter().filter_map(square).collect();
    if let (Some(last), 2..) = (factors.iter().rposition(|it| square(it).is_some()), squares.len())
    {
        factors.retain(|factor| square(factor).is_none());
        factors.insert(last + 1 - squares.len(), Node::Root(Box::new(Node::product(squares))));
    }
    factors
}
