//! Names the textbook's formula for each fixed-end force, for the worked solution.
//!
//! The numbers never come from these formulas. Each is the element's own answer for that part of the load.

mod table;

use gusset_core::vector::{self, Vec3};
use gusset_core::{Dimension as D, Direction, ElementLoad, LoadFormulas, Term};

pub(crate) use table::Ends;

use crate::span::{SAME_PLACE, SpanLoad};
use table::{Entry, Shape, negated};

/// A part of a load below this fraction of it is the round-off of turning it into local axes.
const ROUND_OFF: f64 = 1e-12;
/// Force·length², as of EI and GJ.
pub(crate) const RIGIDITY: D = D::new(1, 2);
const AXES: [&str; 3] = ["x'", "y'", "z'"];

/// A straight member, as a table of fixed-end forces sees it.
pub(crate) struct Span<'a> {
    pub length: f64,
    /// How it carries a force along each local axis; `None` where no table applies, as with an end
    /// spring, shear deformation or a varying section.
    pub ends: [Option<Ends>; 3],
    /// The same for a torque.
    pub twisting: Option<Ends>,
    /// Absent if it varies.
    pub area: Option<f64>,
    /// EA; absent if it is inextensible.
    pub axial_rigidity: Option<f64>,
    /// EI against a force along y, and along z.
    pub bending_rigidity: [f64; 2],
    /// Its fixed-end force under a load, at an end and in a direction.
    pub fixed_end_force: &'a dyn Fn(SpanLoad, usize, Direction) -> f64,
}

/// A part of a load that has an entry in the table.
struct Part {
    load: SpanLoad,
    shape: Shape,
    symbols: Vec<Term>,
    /// The way in which it is positive, in words.
    sense: String,
}

fn by_integration(what: &str) -> LoadFormulas {
    LoadFormulas::new(format!("{what}: by integration"))
}

/// The axes along which any of some vectors has a part.
fn axes_of(vectors: &[Vec3]) -> Vec<usize> {
    let acts = |axis: &usize| vectors.iter().any(|v| v[*axis].abs() > ROUND_OFF * vector::norm(*v));
    (0..3).filter(acts).collect()
}

fn part_along(axis: usize, whole: Vec3) -> Vec3 {
    vector::scale(vector::unit(axis), whole[axis])
}

impl Span<'_> {
    /// For each part of a factored `load`, which was `written` as another.
    pub fn formulas(&self, load: SpanLoad, written: &ElementLoad) -> Vec<LoadFormulas> {
        match load {
            SpanLoad::Point { at, force, moment } => {
                let forces = axes_of(&[force]).into_iter().map(|axis| self.point(at, axis, force));
                forces
                    .chain(axes_of(&[moment]).into_iter().map(|axis| self.couple(at, axis, moment)))
                    .collect()
            }
            SpanLoad::Distributed { from, to, intensity } => axes_of(&intensity)
                .into_iter()
                .map(|axis| self.distributed(from, to, axis, intensity))
                .collect(),
            SpanLoad::Couples { .. } => vec![by_integration("Distributed couples")],
            SpanLoad::Weight(per_area) => match self.area {
                Some(area) => {
                    let intensity = [vector::scale(per_area, area); 2];
                    self.formulas(
                        SpanLoad::Distributed { from: 0.0, to: self.length, intensity },
                        written,
                    )
                }
                None => vec![by_integration("Weight")],
            },
            SpanLoad::Strain { axial, curvature } => {
                let stretching = (axial != [0.0; 2]).then(|| self.stretching(axial, written));
                let planes = (0..2).filter(|plane| curvature[*plane] != [0.0; 2]);
                stretching
                    .into_iter()
                    .chain(planes.map(|plane| self.gradient(plane, curvature[plane])))
                    .collect()
            }
        }
    }

    fn is_at(&self, x: f64, place: f64) -> bool {
        (x - place).abs() <= SAME_PLACE * self.length
    }

    fn distances(&self, at: f64) -> [Term; 2] {
        [Term::new("a", D::LENGTH, at), Term::new("b", D::LENGTH, self.length - at)]
    }

    fn point(&self, at: f64, axis: usize, force: Vec3) -> LoadFormulas {
        let load = SpanLoad::Point { at, force: part_along(axis, force), moment: [0.0; 3] };
        let mut symbols = vec![Term::new("P", D::FORCE, -force[axis])];
        let shape = if self.is_at(at, self.length / 2.0) { Shape::Central } else { Shape::Point };
        if shape == Shape::Point {
            symbols.extend(self.distances(at));
        }
        let sense = format!("toward −{}", AXES[axis]);
        self.looked_up(Part { load, shape, symbols, sense }, Direction::ALL[axis])
    }

    fn couple(&self, at: f64, axis: usize, moment: Vec3) -> LoadFormulas {
        let load = SpanLoad::Point { at, force: [0.0; 3], moment: part_along(axis, moment) };
        // A torque is shared as an axial force is. In the x–z plane, anticlockwise is about −y.
        let (name, sign, shape, carried_in) = match axis {
            0 => ("P", -1.0, Shape::Point, Direction::Rx),
            1 => ("M", -1.0, Shape::Couple, Direction::Uz),
            _ => ("M", 1.0, Shape::Couple, Direction::Uy),
        };
        let mut symbols = vec![Term::new(name, D::MOMENT, sign * moment[axis])];
        symbols.extend(self.distances(at));
        let sense = format!("about {}{}", if sign < 0.0 { "−" } else { "+" }, AXES[axis]);
        self.looked_up(Part { load, shape, symbols, sense }, carried_in)
    }

    fn distributed(&self, from: f64, to: f64, axis: usize, intensity: [Vec3; 2]) -> LoadFormulas {
        let load =
            SpanLoad::Distributed { from, to, intensity: intensity.map(|w| part_along(axis, w)) };
        let [start, end] = intensity.map(|w| -w[axis]);
        let w = |name, value| Term::new(name, D::LINE_LOAD, value);
        let (shape, symbols) = match (self.is_at(from, 0.0), self.is_at(to, self.length)) {
            (true, true) if start == end => (Shape::Uniform, vec![w("w", start)]),
            (true, true) if start == 0.0 => (Shape::Rising, vec![w("w", end)]),
            (true, true) if end == 0.0 => (Shape::Falling, vec![w("w", start)]),
            (true, true) => (Shape::Trapezoid, vec![w("w₁", start), w("w₂", end)]),
            (true, false) if start == end => {
                (Shape::NextToI, vec![w("w", start), Term::new("a", D::LENGTH, to)])
            }
            (false, true) if start == end => {
                (Shape::NextToJ, vec![w("w", start), Term::new("b", D::LENGTH, to - from)])
            }
            _ => return by_integration(&format!("Partial load along {}", AXES[axis])),
        };
        let sense = format!("toward −{}", AXES[axis]);
        self.looked_up(Part { load, shape, symbols, sense }, Direction::ALL[axis])
    }

    fn gradient(&self, plane: usize, [at_i, at_j]: [f64; 2]) -> LoadFormulas {
        let axis = plane + 1;
        if at_i != at_j {
            return by_integration(&format!("Varying temperature gradient along {}", AXES[axis]));
        }
        let mut curvature = [[0.0; 2]; 2];
        curvature[plane] = [at_i, at_j];
        let load = SpanLoad::Strain { axial: [0.0; 2], curvature };
        let symbols = vec![
            Term::new("κ", D::new(0, -1), -at_i),
            Term::new("EI", RIGIDITY, self.bending_rigidity[plane]),
        ];
        let sense = format!("along {}, with κ = α times the gradient", AXES[axis]);
        self.looked_up(Part { load, shape: Shape::Gradient, symbols, sense }, Direction::ALL[axis])
    }

    fn stretching(&self, axial: [f64; 2], written: &ElementLoad) -> LoadFormulas {
        if self.ends[0].is_none() {
            return by_integration("Change of length");
        }
        let Some(rigidity) = self.axial_rigidity else {
            return LoadFormulas::new(
                "Change of length: no fixed-end force, as it moves the nodes instead",
            );
        };
        let strain = (axial[0] + axial[1]) / 2.0;
        let (case, formula, symbols) = if matches!(written, ElementLoad::Misfit(_)) {
            let lengths = [("e", strain * self.length), ("L", self.length)];
            (
                "Too long by e",
                "EAe/L",
                lengths.map(|(name, value)| Term::new(name, D::LENGTH, value)).into(),
            )
        } else {
            ("Change of temperature", "EAαΔT", vec![Term::new("αΔT", D::NONE, strain)])
        };
        let mut formulas = LoadFormulas::new(format!("{case}, both ends held"));
        formulas.symbols = symbols;
        formulas.symbols.push(Term::new("EA", D::FORCE, rigidity));
        let load = SpanLoad::Strain { axial, curvature: [[0.0; 2]; 2] };
        for (end, formula) in [formula.to_owned(), negated(formula)].into_iter().enumerate() {
            formulas.push(
                end,
                Direction::Ux,
                formula,
                (self.fixed_end_force)(load, end, Direction::Ux),
            );
        }
        formulas
    }

    /// The table's entry for a part whose shears, or their like, act in `direction`.
    fn looked_up(&self, part: Part, direction: Direction) -> LoadFormulas {
        let Part { load, shape, symbols, sense } = part;
        let is_torque = direction == Direction::Rx;
        let name = if is_torque { "torque" } else { shape.name() };
        let what = format!("{}{} {sense}", name[..1].to_uppercase(), &name[1..]);
        let ends = if is_torque { self.twisting } else { self.ends[direction.axis()] };
        let Some((ends, Entry { shears, moments })) =
            ends.and_then(|ends| Some((ends, table::entry(shape, ends)?)))
        else {
            return by_integration(&what);
        };
        let held = match ends {
            Ends::Fixed => "both ends fixed",
            Ends::HingedAtI => "end i hinged",
            Ends::HingedAtJ => "end j hinged",
            Ends::Simple if direction.axis() == 0 => "both ends held",
            Ends::Simple => "both ends hinged",
        };
        let mut formulas = LoadFormulas::new(format!("{what}, {held}"));
        for (end, (shear, moment)) in shears.into_iter().zip(moments).enumerate() {
            let moment = match direction {
                Direction::Uz => (Direction::Ry, negated(&moment)),
                _ => (Direction::Rz, moment),
            };
            for (direction, formula) in [(direction, shear), moment] {
                if !formula.is_empty() {
                    formulas.push(
                        end,
                        direction,
                        formula,
                        (self.fixed_end_force)(load, end, direction),
                    );
                }
            }
        }
        if formulas.forces.is_empty() {
            formulas.case += ": no fixed-end force";
        } else {
            formulas.symbols = symbols;
            formulas.symbols.push(Term::new("L", D::LENGTH, self.length));
        }
        formulas
    }
}
