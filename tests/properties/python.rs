//! Evaluates a formula in Python's syntax, sharing no code with the program that wrote it.

/// The value of `formula`, given that of each name.
pub fn evaluate(formula: &str, name: &dyn Fn(&str) -> f64) -> f64 {
    let text = formula.replace(' ', "").replace("**", "^");
    let mut reader = Reader { rest: &text, name };
    let value = reader.sum();
    assert_eq!(reader.rest, "", "{formula}");
    value
}

struct Reader<'r> {
    rest: &'r str,
    name: &'r dyn Fn(&str) -> f64,
}

impl Reader<'_> {
    fn takes(&mut self, sign: char) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn sum(&mut self) -> f64 {
        let mut sum = self.product();
        loop {
            if self.takes('+') {
                sum += self.product();
            } else if self.takes('-') {
                sum -= self.product();
            } else {
                return sum;
            }
        }
    }

    fn product(&mut self) -> f64 {
        let mut product = self.power();
        loop {
            if self.takes('*') {
                product *= self.power();
            } else if self.takes('/') {
                product /= self.power();
            } else {
                return product;
            }
        }
    }

    fn power(&mut self) -> f64 {
        if self.takes('-') {
            return -self.power();
        }
        let base = self.atom();
        if self.takes('^') { base.powf(self.power()) } else { base }
    }

    fn atom(&mut self) -> f64 {
        if self.takes('(') {
            let value = self.sum();
            assert!(self.takes(')'));
            return value;
        }
        let end = self.rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        self.rest = rest;
        match word {
            "sqrt" => self.atom().sqrt(),
            "sin" => self.atom().sin(),
            "cos" => self.atom().cos(),
            "pi" => std::f64::consts::PI,
            _ if word.starts_with(char::is_alphabetic) => (self.name)(word),
            _ => word.parse().unwrap(),
        }
    }
}
