use super::*;

/// The symbols w, k, a and L, with a < L.
fn symbols() -> [Formula; 4] {
    let algebra = Algebra::new();
    let (other, length) = (Variable::Other, Variable::Length);
    let mut at = 0..;
    [("w", other, 1.3), ("k", other, 0.7), ("a", length, 0.9), ("L", length, 3.1)]
        .map(|(name, variable, value)| algebra.symbol(at.next().unwrap(), name, variable, value))
}

fn text(formula: &Formula) -> String {
    formula.written().unwrap().to_string()
}

fn conditions(formula: &Formula) -> Vec<String> {
    formula.algebra().conditions_since(0).iter().map(ToString::to_string).collect()
}

#[test]
fn fractions_cancel_and_come_out_factored() {
    let [w, k, a, l] = symbols();
    assert_eq!(text(&((&l * &l - &a * &a) / (&l - &a))), "a + L");
    assert_eq!(text(&(&w / (&k + &l) + &w / (&k - &l) - &w * &k * 2 / (&k * &k - &l * &l))), "0");
    let expanded = &w * &a * &l * &l * 2 - &w * &a * &a * &l * 3 + &w * a.to_power(3);
    assert_eq!(text(&(expanded / l.to_power(2) / -6)), "−wa(L − a)(2L − a)/(6L²)");
    let cube = (&w * &l + &k * &a * &a).to_power(3) * (&w + &k * &a);
    assert_eq!(text(&cube), "(w + ka)(wL + ka²)³");
}

#[test]
fn a_factor_that_no_splitting_finds_still_cancels() {
    let [w, k, a, l] = symbols();
    let [first, second] = [(1, 6), (2, 1)].map(|(m, n)| &w * &l * m + &k * &a * n);
    assert_eq!(text(&(&first / (&first * &second))), "1/(2wL + ka)");
}

#[test]
fn long_numbers_also_come_as_decimals() {
    let [w, k, ..] = symbols();
    let rounded = |formula: Formula| formula.written().unwrap().rounded().map(|it| it.to_string());
    assert_eq!(rounded(&w * -5 / 384), None);
    assert_eq!(rounded(&w * -20_000 / (&k * 3)).as_deref(), Some("−6666.7 w/k"));
    assert_eq!(
        rounded(w.algebra().integer(2).square_root() / &k / 10_000).as_deref(),
        Some("1.4142×10⁻⁴/k")
    );
}

#[test]
fn roots_are_simplified() {
    let [w, _, a, l] = symbols();
    let root = |number: i64| w.algebra().integer(number).square_root();
    assert!((root(2) * root(3)).equals(&root(6)));
    assert_eq!(text(&(&w / (root(2) / 2 + 1))), "(2 − √2)w");
    assert_eq!(text(&(&l * &l * 8).square_root()), "2√2·L");
    assert!((root(2) * 2 + 3).square_root().equals(&(root(2) + 1)));
    let hypotenuse = (&a * &a + &l * &l).square_root();
    assert_eq!(text(&(&a / hypotenuse)), "a/√(a² + L²)");
    assert_eq!(conditions(&w), [""; 0]);
    assert_eq!(text(&(&a - &l).to_power(2).square_root()), "L − a");
    assert_eq!(conditions(&w), ["a < L"]);
}

#[test]
fn sines_and_cosines_obey_pythagoras() {
    let [w, angle, _, l] = symbols();
    let [cos, sin] = angle.cosine_and_sine();
    assert_eq!(text(&(&cos * &cos + &sin * &sin)), "1");
    assert_eq!(text(&(&w / &sin)), "w/sin(k)");
    assert_eq!(text(&((&l * &sin / &cos).to_power(2) + &l * &l).square_root()), "L/cos(k)");
    assert_eq!(conditions(&w), ["0 < cos(k)"]);
    for steps in -30..30 {
        let [cos, sin] = (w.algebra().pi() * steps / 12).cosine_and_sine().map(|it| it.value());
        let radians = (15.0 * steps as f64).to_radians();
        assert!((cos - radians.cos()).abs() < 1e-14 && (sin - radians.sin()).abs() < 1e-14);
    }
}

#[test]
fn only_signs_that_cannot_be_proved_are_assumed() {
    let [w, k, a, l] = symbols();
    assert_eq!((&a - &l).assume_sign(), -1);
    assert_eq!((&l * 3 - &a * 2).assume_sign(), 1);
    assert_eq!((l.to_power(3) + &w * &l - a.to_power(3)).assume_sign(), 1);
    assert_eq!(conditions(&w), ["a < L"]);
    assert_eq!((&k - &w).assume_sign(), -1);
    assert_eq!((&l - &a * 2).assume_sign(), 1);
    assert_eq!(conditions(&w), ["k < w", "2a < L"]);
}

#[test]
fn what_is_too_large_or_infinite_is_out_of_reach() {
    let [w, k, a, l] = symbols();
    assert!(!(&w / (&k - &k)).is_in_reach());
    let sum = &w + &k + &a + &l;
    assert!(!w.algebra().on_trial(1000, |_| (sum.to_power(10) + 1).is_in_reach()));
    assert!(sum.to_power(10).is_in_reach());
}

#[test]
fn only_simple_fractions_are_recognised() {
    assert_eq!(simple_fraction(-7.0 / 24.0, 1e-14, 1e6), Some([-7, 24]));
    assert_eq!(simple_fraction(0.1 + 0.2, 1e-14, 1e6), Some([3, 10]));
    assert_eq!(simple_fraction(std::f64::consts::PI, 1e-14, 1e9), None);
}
