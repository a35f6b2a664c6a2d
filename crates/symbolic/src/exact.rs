//! Traces the numbers of a model back to the formulas that gave them.
//!
//! Stand-ins are arbitrary to the last digit, so a number that equals something typed is that. A few
//! were worked out on the way in, as a percentage of a length or a force at an angle is, and are told
//! by trying those few forms. A number that fits none is refused, and never approximated.

use gusset_core::{Diagnostic, Dimension, Expression, Function, Model, Operator, Properties};
use num_bigint::BigInt;

use crate::algebra::{Algebra, Formula, Variable, simple_fraction};
use crate::no_formula;

/// Numbers that differ by less than this fraction came from the same formula.
const ROUND_OFF: f64 = 2e-14;
/// The largest p·q of a fraction p/q that multiplies a formula, and of one that stands alone. The
/// second takes in g, 9.80665 m/s², in any unit.
const SIMPLE_MULTIPLE: f64 = 1e6;
const SIMPLE_NUMBER: f64 = 5e9;
/// The highest exponent in an expression.
const HIGHEST_EXPONENT: i64 = 32;

struct Known {
    value: f64,
    formula: Formula,
}

/// A model, and the exact form of its numbers.
pub(crate) struct Exact<'m> {
    pub model: &'m Model,
    pub algebra: Algebra,
    /// The distance along a member.
    pub position: Formula,
    pub position_name: String,
    typed: Vec<Known>,
    /// The cosine and sine of each angle that was typed.
    turns: Vec<Known>,
}

fn has_symbol(expression: &Expression, symbol: usize) -> bool {
    match expression {
        Expression::Symbol(own) => *own == symbol,
        Expression::Function(_, inner) => has_symbol(inner, symbol),
        Expression::Operation(left, _, right) => {
            has_symbol(left, symbol) || has_symbol(right, symbol)
        }
        _ => false,
    }
}

/// 1 if the two are the same, −1 if they are opposite.
fn sign_of_match(value: f64, other: f64) -> Option<i64> {
    let is_alike = (value.abs() - other.abs()).abs() <= ROUND_OFF * value.abs();
    is_alike.then_some(if (value < 0.0) == (other < 0.0) { 1 } else { -1 })
}

impl<'m> Exact<'m> {
    pub fn new(model: &'m Model) -> Self {
        /// Each bracket of a diagram is written so that it is positive just after end i.
        const JUST_AFTER_THE_END: f64 = 1e-9;
        let (algebra, numbers) = (Algebra::new(), model.typed_numbers());
        let lengths = || numbers.iter().filter(|typed| typed.dimension == Dimension::LENGTH);
        let symbols = model.symbols().iter().enumerate().map(|(at, symbol)| {
            let is_length = lengths().any(|typed| has_symbol(&typed.expression, at));
            let variable = if is_length { Variable::Length } else { Variable::Other };
            algebra.symbol(at, &symbol.name, variable, symbol.value)
        });
        let symbols: Vec<Formula> = symbols.collect();
        let is_free = |name: &String| model.symbols().iter().all(|symbol| symbol.name != *name);
        let mut names =
            ["x", "s"].map(String::from).into_iter().chain((0..).map(|n| format!("x{n}")));
        let position_name = names.find(is_free).unwrap_or_default();
        let position = algebra.symbol(
            symbols.len(),
            &position_name,
            Variable::Position,
            JUST_AFTER_THE_END * model.size(),
        );
        let (mut typed, mut turns) = (Vec::<Known>::new(), Vec::new());
        for number in numbers.iter().filter(|number| number.value != 0.0) {
            let is_new = typed.iter().all(|known| known.value.abs() != number.value.abs());
            if !is_new && number.dimension != Dimension::ANGLE {
                continue;
            }
            let formula = of_expression(&number.expression, &symbols, &algebra);
            if number.dimension == Dimension::ANGLE {
                let pair = (&formula * algebra.pi() / 180).cosine_and_sine();
                turns.extend(pair.map(|formula| Known { value: formula.value(), formula }));
            }
            typed.push(Known { value: number.value, formula });
        }
        Self { model, algebra, position, position_name, typed, turns }
    }

    /// The formula behind `value`, which may be a simple multiple of one of the `candidates`. `what`
    /// names it for the refusal.
    pub fn number(
        &self,
        value: f64,
        candidates: &[Formula],
        what: &dyn Fn() -> String,
    ) -> Result<Formula, Diagnostic> {
        self.recognised(value, candidates).filter(Formula::is_in_reach).ok_or_else(|| {
            no_formula(format!(
                "{} is not a ratio of polynomials, roots, sines and cosines",
                what()
            ))
        })
    }

    fn recognised(&self, value: f64, candidates: &[Formula]) -> Option<Formula> {
        if value == 0.0 {
            return Some(self.algebra.zero());
        }
        let among = |all: &[Known]| {
            all.iter().find_map(|known| Some(&known.formula * sign_of_match(value, known.value)?))
        };
        let fraction = |value: f64, largest: f64| {
            let [above, below] = simple_fraction(value, ROUND_OFF, largest)?;
            Some(self.algebra.integer(above) / below)
        };
        let multiple = |of: &Formula| Some(fraction(value / of.value(), SIMPLE_MULTIPLE)? * of);
        let root = || {
            Some(fraction(value * value, SIMPLE_MULTIPLE)?.square_root() * value.signum() as i64)
        };
        let pairs = |others: &'_ [Known], join: fn(f64, f64) -> f64| {
            self.typed.iter().enumerate().find_map(|(first, own)| {
                others.iter().enumerate().find_map(|(second, other)| {
                    Some((first, second, sign_of_match(value, join(own.value, other.value))?))
                })
            })
        };
        // A force times the cosine of its angle.
        let component = || {
            let (force, turn, sign) = pairs(&self.turns, |force, turn| force * turn)?;
            Some(&self.typed[force].formula * &self.turns[turn].formula * sign)
        };
        // A position along a chain of members, less the start of one of them.
        let difference = || {
            let (far, near, sign) = pairs(&self.typed, |far, near| far - near)?;
            Some((&self.typed[far].formula - &self.typed[near].formula) * sign)
        };
        among(&self.typed)
            .or_else(|| candidates.iter().find_map(multiple))
            .or_else(|| among(&self.turns))
            .or_else(component)
            .or_else(|| fraction(value, SIMPLE_NUMBER))
            .or_else(|| self.typed.iter().find_map(|known| multiple(&known.formula)))
            .or_else(root)
            .or_else(difference)
    }

    /// Each component of a vector.
    pub fn numbers<const N: usize>(
        &self,
        values: [f64; N],
        candidates: &[Formula],
        what: &dyn Fn() -> String,
    ) -> Result<[Formula; N], Diagnostic> {
        let mut formulas = std::array::from_fn(|_| self.algebra.zero());
        for (formula, value) in formulas.iter_mut().zip(values) {
            *formula = self.number(value, candidates, what)?;
        }
        Ok(formulas)
    }

    /// A property of the element `id`, as typed or as it follows from others. `None` if it has none.
    pub fn property(
        &self,
        properties: Properties<'_>,
        name: &str,
        id: &str,
    ) -> Result<Option<Formula>, Diagnostic> {
        let what = || format!("`{name}` of element {id}");
        let found = properties.optional(name);
        found
            .map(|value| self.number(value, &self.derivations(properties, name), &what))
            .transpose()
    }

    /// The ways in which a property follows from others, each up to a simple fraction.
    fn derivations(&self, properties: Properties<'_>, name: &str) -> Vec<Formula> {
        let of = |name: &str| {
            let value = properties.optional(name)?;
            self.recognised(value, &self.derivations(properties, name))
        };
        let typed = |name: &str| self.recognised(properties.optional(name)?, &[]);
        let derived = match name {
            "EA" => of("E").zip(of("A")).map(|(e, area)| e * area),
            "EI" => of("E").zip(of("I")).map(|(e, inertia)| e * inertia),
            "EIy" => of("E").zip(of("Iy")).map(|(e, inertia)| e * inertia),
            "GJ" => of("G").zip(of("J")).map(|(g, torsion)| g * torsion),
            "G" => typed("E").zip(typed("nu")).map(|(e, nu)| e / (nu + 1)),
            "A" | "I" | "Iy" | "J" => self.of_shape(properties.choice("shape"), name, &typed),
            _ => None,
        };
        Vec::from_iter(derived)
    }

    /// A, I, Iy or J from the sizes of a shape, where it has a closed form.
    fn of_shape(
        &self,
        shape: Option<&str>,
        name: &str,
        size: &dyn Fn(&str) -> Option<Formula>,
    ) -> Option<Formula> {
        // Of a rectangle b wide and h deep that is centred on the axes.
        let rectangle = |b: &Formula, h: &Formula| match name {
            "A" => Some(b * h),
            "I" => Some(b * h.to_power(3) / 12),
            "Iy" => Some(h * b.to_power(3) / 12),
            _ => None,
        };
        let circle = |d: &Formula| self.algebra.pi() * d.to_power(if name == "A" { 2 } else { 4 });
        match shape? {
            "rectangle" => rectangle(&size("b")?, &size("h")?),
            "circle" => Some(circle(&size("d")?)),
            "pipe" => Some(circle(&size("d")?) - circle(&(size("d")? - size("t")? * 2))),
            "box" => {
                let (b, h, walls) = (size("b")?, size("h")?, size("t")? * 2);
                Some(rectangle(&b, &h)? - rectangle(&(&b - &walls), &(&h - &walls))?)
            }
            "I" => {
                let (b, h, web) = (size("b")?, size("h")?, size("h")? - size("tf")? * 2);
                Some(rectangle(&b, &h)? - rectangle(&b, &web)? + rectangle(&size("tw")?, &web)?)
            }
            "tee" => {
                let (b, tf, tw, stem) =
                    (size("b")?, size("tf")?, size("tw")?, size("h")? - size("tf")?);
                let (flange, web, apart) = (&b * &tf, &tw * &stem, size("h")? / 2);
                // The parallel-axis theorem, for two parts whose centroids are h/2 apart.
                let transfer = &flange * &web / (&flange + &web) * &apart * &apart;
                let own = rectangle(&b, &tf)? + rectangle(&tw, &stem)?;
                Some(if name == "I" { own + transfer } else { own })
            }
            _ => None,
        }
    }
}

/// The short decimal or the simple fraction that `value` was rounded from, or else all its digits.
fn of_number(value: f64, algebra: &Algebra) -> Formula {
    /// Converting a unit rounds a few times.
    const CONVERTED: f64 = 4.0 * f64::EPSILON;
    let short: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    let is_short = (short - value).abs() <= CONVERTED * value.abs();
    if let Some([above, below]) =
        simple_fraction(value, CONVERTED, SIMPLE_NUMBER).filter(|_| !is_short)
    {
        return algebra.integer(above) / below;
    }
    let text = format!("{:e}", if is_short { short } else { value });
    let decimal = text.split_once('e').and_then(|(mantissa, exponent)| {
        let decimals = mantissa.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        let digits: BigInt = mantissa.replace('.', "").parse().ok()?;
        Some(
            algebra.integer(digits)
                * algebra.integer(10).to_power(exponent.parse::<i32>().ok()? - decimals),
        )
    });
    decimal.unwrap_or_else(|| algebra.out_of_reach())
}

fn of_expression(expression: &Expression, symbols: &[Formula], algebra: &Algebra) -> Formula {
    let of = |inner: &Expression| of_expression(inner, symbols, algebra);
    match expression {
        Expression::Number(value) => of_number(*value, algebra),
        Expression::Symbol(position) => symbols[*position].clone(),
        Expression::Pi => algebra.pi(),
        Expression::Function(Function::Negative, inner) => -of(inner),
        Expression::Function(Function::SquareRoot, inner) => of(inner).square_root(),
        Expression::Function(function, angle) => match (function, of(angle).cosine_and_sine()) {
            (Function::Cosine, [cos, _]) => cos,
            (Function::Sine, [_, sin]) => sin,
            (Function::Tangent, [cos, sin]) => sin / cos,
            _ => algebra.out_of_reach(),
        },
        Expression::Operation(left, operator, right) => match (of(left), operator, of(right)) {
            (left, Operator::Plus, right) => left + right,
            (left, Operator::Minus, right) => left - right,
            (left, Operator::Times, right) => left * right,
            (left, Operator::Over, right) => left / right,
            (base, Operator::Power, exponent) => {
                match exponent.as_fraction().filter(|[above, _]| above.abs() <= HIGHEST_EXPONENT) {
                    Some([power, 1]) => base.to_power(power as i32),
                    Some([halves, 2]) => base.square_root().to_power(halves as i32),
                    _ => algebra.out_of_reach(),
                }
            }
            _ => algebra.out_of_reach(),
        },
        _ => algebra.out_of_reach(),
    }
}
