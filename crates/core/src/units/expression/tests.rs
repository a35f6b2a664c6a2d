use super::*;
use crate::units::{BaseUnit, Converted, Converter};
use crate::{Diagnostic, Dimension as D, Units};

/// L = 4 m, theta = 30°, and a bare k = 2.
struct Three;

fn converter() -> Converter {
    let [length, force] = [("m", D::LENGTH), ("kN", D::FORCE)]
        .map(|(name, dimension)| BaseUnit::named(name, dimension).unwrap());
    Converter::new(Units::new(length, force, None))
}

impl Names for Three {
    fn is_declared(&self, name: &str) -> bool {
        ["L", "theta", "k"].contains(&name)
    }

    fn value(&self, name: &str) -> Result<Amount, Failure> {
        let read = match name {
            "L" => converter().measure("4 m")?,
            "theta" => converter().measure("30 deg")?,
            "k" => Converted::bare(2.0),
            _ => return Err(Diagnostic::invalid("unknown name").into()),
        };
        Ok(Amount::of(read).as_parameter())
    }
}

fn value(text: &str, wanted: D) -> Result<f64, String> {
    let amount = evaluate(text, &Three, &mut converter()).map_err(|failure| match failure {
        Failure::Fault(fault) => fault,
        Failure::Needs(_) => unreachable!(),
    });
    let taken = amount.and_then(|amount| amount.taken_as(wanted, None));
    taken.map(|(amount, _)| amount.value).map_err(|fault| fault.message().to_owned())
}

#[test]
fn expressions_have_their_usual_values() {
    let cases = [
        ("L + 500 mm", D::LENGTH, 4.5),
        ("L + 1", D::LENGTH, 5.0),
        ("-k^2", D::NONE, -4.0),
        ("2^3^2", D::NONE, 512.0),
        ("k**-1", D::NONE, 0.5),
        ("12/k/3", D::NONE, 2.0),
        ("10 - 3 - 2", D::NONE, 5.0),
        ("1e-3*k", D::NONE, 0.002),
        ("3*(k + 1)", D::FORCE, 9.0),
        ("12 kN/m*L²/8", D::MOMENT, 24.0),
        ("200 GPa * 85e6 mm^4", D::new(1, 2), 17000.0),
        ("sqrt(L^2 + 9 m^2)", D::LENGTH, 5.0),
        ("L*sin(theta)", D::LENGTH, 2.0),
        ("cos(pi/3) + tan(45°)", D::NONE, 1.5),
        ("k*theta", D::ANGLE, 60.0),
        ("90 deg − theta", D::ANGLE, 60.0),
        ("pi/6 * 1 rad", D::ANGLE, 30.0),
        ("k*20", D::ANGLE, 40.0),
        ("L*0.5 rad", D::LENGTH, 2.0),
    ];
    for (text, dimension, expected) in cases {
        let found = value(text, dimension).unwrap_or_else(|fault| panic!("{text}: {fault}"));
        assert!((found - expected).abs() <= 1e-14 * expected.abs(), "{text} is {found}");
    }
    assert_eq!(value("L*cos(90 deg)", D::LENGTH), Ok(0.0));
}

#[test]
fn what_is_wrong_or_ambiguous_is_refused() {
    let nested = format!("{}k{}", "(".repeat(40), ")".repeat(40));
    let cases = [
        ("L + 5 kN", D::LENGTH, "adds a length and a force"),
        ("2*L", D::FORCE, "is a length, but must be a force"),
        ("sqrt(L)", D::NONE, "has no unit"),
        ("sin(L)", D::NONE, "an angle is wanted"),
        ("sin(30)", D::NONE, "degrees or in radians"),
        ("pi/6", D::ANGLE, "degrees or in radians"),
        ("theta + 5", D::ANGLE, "without a unit"),
        ("2L", D::LENGTH, "follows a number"),
        ("2 k + 1", D::FORCE, "follows a number"),
        ("2 m*k", D::LENGTH, "could be a unit"),
        ("1/(k - 2)", D::NONE, "divides by zero"),
        ("sqrt(1 - k)", D::NONE, "negative"),
        ("tan(3*theta)", D::NONE, "right angle"),
        ("12-6", D::LENGTH, "not a number"),
        ("(500)", D::FORCE, "not a number"),
        ("k k", D::NONE, "expected one of"),
        ("(k", D::NONE, "expected `)`"),
        ("k*", D::NONE, "found its end"),
        ("k*1,5", D::NONE, "no meaning"),
        (&nested, D::NONE, "too deeply"),
    ];
    for (text, dimension, cause) in cases {
        let found = value(text, dimension);
        assert!(found.as_ref().is_err_and(|fault| fault.contains(cause)), "{text}: {found:?}");
    }
}
