//! Arithmetic on numbers that know their dimension.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use super::{Expression, Function, Operator};
use crate::diagnostic::wording::rounded;
use crate::units::Converted;
use crate::units::dimension::ANGLE;
use crate::{Diagnostic, Dimension};

/// A sum or a sine below this fraction of its terms or its angle is the round-off of a zero.
const ROUND_OFF: f64 = 4.0 * f64::EPSILON;

/// How much of an amount's dimension its units tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    /// It is made of numerals alone. In a product it is a pure factor, and elsewhere a bare number.
    Numerals,
    /// All of it.
    Wholly,
    /// A bare parameter or a symbol is in it, and may have any dimension.
    Partly,
}

/// The value of an expression, in the model's units.
#[derive(Clone, Debug)]
pub(crate) struct Amount {
    pub value: f64,
    pub expression: Arc<Expression>,
    /// How many numbers, names and signs the expression has.
    pub size: usize,
    /// That of its units.
    dimension: Dimension,
    known: Known,
    has_pi: bool,
    has_symbol: bool,
    /// The names without a unit that it scales with.
    pub bare_names: NameSet,
    /// Those that a sine, cosine or tangent within it took as radians.
    pub radian_names: NameSet,
}

/// A bit for each of the first names of a model. No textbook problem has more.
pub(crate) type NameSet = u128;

fn wrong_dimension(message: String) -> Diagnostic {
    Diagnostic::new("wrong-dimension", message)
}

impl Amount {
    fn numeral(value: f64) -> Self {
        Self {
            value,
            expression: Arc::new(Expression::Number(value)),
            size: 1,
            dimension: Dimension::NONE,
            known: Known::Numerals,
            has_pi: false,
            has_symbol: false,
            bare_names: 0,
            radian_names: 0,
        }
    }

    pub(super) fn pi() -> Self {
        Self { expression: Arc::new(Expression::Pi), has_pi: true, ..Self::numeral(PI) }
    }

    /// A number that was read with or without a unit.
    pub fn of(Converted { number, stated, digits }: Converted) -> Self {
        let Some(dimension) = stated else { return Self::numeral(number) };
        let is_in_degrees = dimension == Dimension::ROTATION
            && (number - digits.to_radians()).abs() <= ROUND_OFF * number.abs();
        let exact = if is_in_degrees {
            Self::numeral(digits).scaled(Self::pi(), Self::numeral(180.0))
        } else {
            Self::numeral(number)
        };
        Self { value: number, dimension, known: Known::Wholly, has_pi: false, ..exact }
    }

    /// The symbol at `position`, for which `value` stands in. It keeps this amount's dimension.
    pub fn as_symbol(&self, position: usize, value: f64) -> Self {
        let expression = Arc::new(Expression::Symbol(position));
        Self { value, expression, size: 1, has_symbol: true, ..self.as_parameter() }
    }

    /// As the value of a parameter. A bare one is in the model's units of whatever it is used as.
    pub fn as_parameter(&self) -> Self {
        let known = if self.known == Known::Numerals { Known::Partly } else { self.known };
        Self { known, ..self.clone() }
    }

    /// As the value of the name at `position`.
    pub fn named(&self, position: usize) -> Self {
        let is_bare = self.dimension == Dimension::NONE;
        let own = NameSet::from(is_bare).checked_shl(position as u32).unwrap_or(0);
        Self { bare_names: self.bare_names | own, ..self.clone() }
    }

    /// The same value, without the expression that gave it.
    pub fn evaluated(self) -> Self {
        Self { expression: Arc::new(Expression::Number(self.value)), size: 1, ..self }
    }

    /// Its dimension, if its units tell all of it.
    pub fn dimension(&self) -> Option<Dimension> {
        (self.known == Known::Wholly).then_some(self.dimension)
    }

    /// This times `above`, over `below`, with its own dimension.
    fn scaled(self, above: Self, below: Self) -> Self {
        let product = self.joined(Operator::Times, &above, self.value * above.value);
        let quotient = product.joined(Operator::Over, &below, product.value / below.value);
        Self { dimension: self.dimension, known: self.known, ..quotient }
    }

    fn joined(&self, operator: Operator, other: &Self, value: f64) -> Self {
        let (left, right) = (self.expression.clone(), other.expression.clone());
        Self {
            value,
            expression: Arc::new(Expression::Operation(left, operator, right)),
            size: self.size + other.size + 1,
            dimension: self.dimension,
            known: self.known.max(other.known),
            has_pi: self.has_pi || other.has_pi,
            has_symbol: self.has_symbol || other.has_symbol,
            bare_names: self.bare_names | other.bare_names,
            radian_names: self.radian_names | other.radian_names,
        }
    }

    fn is_angle(&self) -> bool {
        self.dimension == Dimension::ROTATION
    }

    pub(super) fn operate(&self, operator: Operator, other: &Self) -> Result<Self, Diagnostic> {
        let product = |value: f64, power: i8| Self {
            dimension: self.dimension.times(other.dimension, power),
            ..self.joined(operator, other, value)
        };
        match operator {
            Operator::Plus => self.sum(operator, other, self.value + other.value),
            Operator::Minus => self.sum(operator, other, self.value - other.value),
            Operator::Times => Ok(product(self.value * other.value, 1)),
            Operator::Over if other.value == 0.0 => Err(Diagnostic::invalid("it divides by zero")),
            Operator::Over => Ok(product(self.value / other.value, -1)),
            Operator::Power => {
                if other.dimension != Dimension::NONE {
                    let fault = wrong_dimension("an exponent cannot have a unit".into());
                    return Err(fault.with_hint("write a power of ten like \"85e6 mm^4\""));
                }
                let power = self.joined(operator, other, self.value.powf(other.value));
                self.raised(power, other.value)
            }
        }
    }

    /// A bare term is in the model's units of the other term.
    fn sum(&self, operator: Operator, other: &Self, value: f64) -> Result<Self, Diagnostic> {
        let without_angle = |dimension: Dimension| dimension.powers[..ANGLE].to_owned();
        if let (Some(own), Some(theirs)) = (self.dimension(), other.dimension())
            && without_angle(own) != without_angle(theirs)
        {
            return Err(wrong_dimension(format!("it adds {own} and {theirs}")));
        }
        if self.is_angle() != other.is_angle() {
            let fault = wrong_dimension("it adds an angle and a number without a unit".into());
            return Err(fault.with_hint("give each angle its unit, deg or rad"));
        }
        let cancels = value.abs() <= ROUND_OFF * self.value.abs();
        let sum = self.joined(operator, other, if cancels { 0.0 } else { value });
        Ok(match self.dimension().or(other.dimension()) {
            Some(dimension) => Self { dimension, known: Known::Wholly, ..sum },
            None => sum,
        })
    }

    /// `power`, which is this amount to the `exponent`, with its dimension.
    fn raised(&self, power: Self, exponent: f64) -> Result<Self, Diagnostic> {
        if power.value.is_nan() {
            return Err(Diagnostic::invalid("it takes a root of a negative number"));
        }
        let raised = self.dimension.powers.map(|own| f64::from(own) * exponent);
        let is_whole = raised.iter().all(|own| (own - own.round()).abs() < 1e-9);
        if !is_whole && self.known == Known::Wholly {
            let message = format!("{} to the power {exponent} has no unit", self.dimension);
            return Err(wrong_dimension(message));
        }
        let powers = if is_whole { raised.map(|own| own.round() as i8) } else { [0; 5] };
        Ok(Self { dimension: Dimension { powers, degrees: false }, known: self.known, ..power })
    }

    pub(super) fn apply(&self, function: Function) -> Result<Self, Diagnostic> {
        let with_value = |value: f64| Self {
            value,
            expression: Arc::new(Expression::Function(function, self.expression.clone())),
            size: self.size + 1,
            ..self.clone()
        };
        let exact =
            |ratio: f64| if ratio.abs() <= ROUND_OFF * self.value.abs() { 0.0 } else { ratio };
        let (sin, cos) = (exact(self.value.sin()), exact(self.value.cos()));
        let ratio = match function {
            Function::Negative => return Ok(with_value(-self.value)),
            Function::SquareRoot => return self.raised(with_value(self.value.sqrt()), 0.5),
            Function::Sine => sin,
            Function::Cosine => cos,
            Function::Tangent if cos == 0.0 => {
                return Err(Diagnostic::invalid("it takes the tangent of a right angle"));
            }
            Function::Tangent => sin / cos,
        };
        self.check_is_radians()?;
        let (dimension, known) = (Dimension::NONE, Known::Numerals);
        let is_bare = !self.is_angle() && !self.has_pi;
        let radian_names = self.radian_names | if is_bare { self.bare_names } else { 0 };
        Ok(Self {
            dimension,
            known,
            has_pi: false,
            bare_names: 0,
            radian_names,
            ..with_value(ratio)
        })
    }

    /// A bare angle is in radians here, as in any formula, but in degrees elsewhere in a model. So one
    /// that looks like degrees is refused.
    fn check_is_radians(&self) -> Result<(), Diagnostic> {
        if let Some(dimension) = self.dimension().filter(|own| !Dimension::ROTATION.accepts(*own)) {
            return Err(wrong_dimension(format!("an angle is wanted, but it gives {dimension}")));
        }
        let is_bare = !self.is_angle() && !self.has_pi && !self.has_symbol;
        let is_whole = self.value != 0.0 && self.value.fract() == 0.0;
        if is_bare && (is_whole || self.value.abs() > FRAC_PI_2) {
            let angle = rounded(self.value);
            let message = format!("the angle {angle} could be in degrees or in radians");
            let hint = format!("write it as {angle} deg or {angle} rad");
            return Err(Diagnostic::new("ambiguous-unit", message).with_hint(hint));
        }
        Ok(())
    }

    /// As the value of a key of the `wanted` dimension or the `other`, with the one that its units state.
    pub fn taken_as(
        self,
        wanted: Dimension,
        other: Option<Dimension>,
    ) -> Result<(Self, Option<Dimension>), Diagnostic> {
        if wanted.degrees && self.is_angle() {
            return Ok((self.scaled(Self::numeral(180.0), Self::pi()), Some(wanted)));
        }
        if wanted.degrees && (self.has_pi || self.dimension() == Some(Dimension::NONE)) {
            let fault = Diagnostic::new("ambiguous-unit", "it could be in degrees or in radians");
            return Err(fault.with_hint("multiply it by its unit, as in \"pi/6 * 1 rad\""));
        }
        let Some(mut own) = self.dimension() else { return Ok((self, None)) };
        // An arc's length is its radius times its angle.
        if !self.is_angle() && own.powers[ANGLE] > 0 {
            own.powers[ANGLE] = 0;
        }
        match [wanted].into_iter().chain(other).find(|wanted| wanted.accepts(own)) {
            Some(stated) => Ok((self, Some(stated))),
            None => Err(wrong_dimension(format!("it is {own}, but must be {wanted}"))),
        }
    }
}
