//! A pin-ended bar.

use gusset_core::interior::{Demand, Interior};
use gusset_core::vector::{self, Vec3};
use gusset_core::{
    Acts, Body, Diagnostic, Diagram, Dimension, Direction, Directions, Element, ElementLoad,
    ElementMatrix, Inextensibility, Input, Kind, Line, LoadFormulas, LoadType, Matrix, Quantity,
    Recovery, Space, State, Term, keys,
};

use crate::formulas::{Ends, Span};
use crate::member::BarInterior;
use crate::span::{LoadProperties, SpanLoad, axial_at_middle, free_elongation, weight_needs_area};
use crate::{Member, geometry};

/// A torque below this fraction of a couple is the round-off of turning it into local axes.
const ROUND_OFF: f64 = 1e-9;

/// The `truss` kind.
#[derive(Clone, Debug)]
pub struct Truss {
    axis: Vec3,
    length: f64,
    // EA, E and A, each NaN if it is not known. A lattice has millions of bars, and `Option` would
    // double the size of each.
    rigidity: f64,
    modulus: f64,
    area: f64,
    added_mass: f64,
    acts: Option<Acts>,
    is_rigidity_given: bool,
    is_inextensible: bool,
    load_properties: LoadProperties,
    space: Space,
    up: u8,
}

impl Truss {
    #[inline]
    fn line(&self) -> Line {
        Line::new(geometry::standard_axes(self.axis, self.space, self.up.into()), self.length)
    }

    fn axial_stiffness(&self) -> f64 {
        if self.is_inextensible { 0.0 } else { self.rigidity / self.length }
    }

    fn as_member(&self) -> Member {
        let rigidity = known(self.rigidity).filter(|_| !self.is_inextensible);
        Member::bar(self.line(), known(self.area), rigidity, self.load_properties, self.added_mass)
    }

    /// The mean of N, over L: the stiffness that the axial force gives a straight bar across its line.
    fn stiffness_across(&self, state: &State<'_>) -> f64 {
        if state.loads().next().is_none() {
            return -state.end_forces()[0] / self.length;
        }
        let force = self.as_member().axial_force(state.end_forces()[0], state);
        let pieces = force.pieces().iter();
        let integral: f64 =
            pieces.map(|piece| piece.polynomial.integral(0.0).at(piece.end - piece.start)).sum();
        integral / self.length.powi(2)
    }

    /// Gives its results, from the `axial` force at mid-length and the `force` all along.
    #[inline]
    pub(crate) fn give_results(
        &self,
        state: &State<'_>,
        axial: f64,
        force: impl FnOnce() -> Diagram,
        out: &mut Recovery,
    ) {
        out.value(Quantity::AXIAL, axial);
        let area = known(self.area);
        if let Some(area) = area {
            out.value(Quantity::STRESS, axial / area);
        }
        // Under a force along it, or its own inertia, the value at mid-length is not the greatest.
        let is_force = |load: &ElementLoad| {
            !matches!(load, ElementLoad::Thermal { .. } | ElementLoad::Misfit(_))
        };
        let has_mass =
            || self.added_mass > 0.0 || self.load_properties.density().is_some_and(|it| it > 0.0);
        if state.wants_diagrams()
            && (state.loads_of_all_cases().any(is_force) || (state.has_spectra() && has_mass()))
        {
            let force = force();
            if let Some(area) = area {
                for piece in force.pieces() {
                    let stress = &piece.polynomial * area.recip();
                    out.fibre(Quantity::SIGMA, 0, piece.start, piece.end, stress);
                }
            }
            *out.diagram(Quantity::N) = force;
        }
    }

    /// Across the bar, loads pass to the nodes as on a simple span. Along it, the same lever rule
    /// gives the forces at the ends of a uniform bar that is held at both.
    fn hold_ends(&self, load: SpanLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        let length = self.length;
        // ∫w dx and ∫w·x/L dx
        let spread = |from: f64, to: f64, [start, end]: [Vec3; 2]| {
            let total = vector::scale(vector::add(start, end), (to - from) / 2.0);
            let moment = vector::add(
                vector::scale(start, 2.0 * from + to),
                vector::scale(end, from + 2.0 * to),
            );
            (total, vector::scale(moment, (to - from) / (6.0 * length)))
        };
        // The whole load, and the share of it that goes to end j.
        let (total, at_j) = match load {
            SpanLoad::Point { at, force, moment } => (
                force,
                vector::add(vector::scale(force, at / length), couple_as_force(moment, length)?),
            ),
            SpanLoad::Couples { from, to, intensity } => {
                let [start, end] = intensity.map(|end| couple_as_force(end, length));
                ([0.0; 3], vector::scale(vector::add(start?, end?), (to - from) / 2.0))
            }
            SpanLoad::Distributed { from, to, intensity } => spread(from, to, intensity),
            SpanLoad::Weight(per_area) => {
                let area = known(self.area).ok_or_else(weight_needs_area)?;
                spread(0.0, length, [vector::scale(per_area, area); 2])
            }
            SpanLoad::Strain { curvature, .. } if curvature != [[0.0; 2]; 2] => {
                return Err(Diagnostic::invalid(
                    "a truss element takes no temperature gradient, as it does not bend",
                ));
            }
            SpanLoad::Strain { .. } if self.is_inextensible => ([0.0; 3], [0.0; 3]),
            SpanLoad::Strain { axial, .. } => {
                ([0.0; 3], [self.rigidity * (axial[0] + axial[1]) / 2.0, 0.0, 0.0])
            }
        };
        let j = q0.len() / 2;
        for axis in 0..j {
            (q0[axis], q0[j + axis]) = (at_j[axis] - total[axis], -at_j[axis]);
        }
        Ok(())
    }
}

fn known(value: f64) -> Option<f64> {
    (!value.is_nan()).then_some(value)
}

/// The force at end j that, with its opposite at end i, makes this couple.
fn couple_as_force(couple: Vec3, length: f64) -> Result<Vec3, Diagnostic> {
    let [mx, my, mz] = couple;
    if mx.abs() > ROUND_OFF * vector::norm(couple) {
        return Err(Diagnostic::invalid(
            "a truss element cannot carry a couple about its own axis",
        ));
    }
    Ok([0.0, mz / length, -my / length])
}

impl Element for Truss {
    const KIND: Kind = Kind::new("truss", 2, "a pin-ended bar, in the plane or in space")
        .needs("E and A, or EA")
        .keys(&[&[keys::INEXTENSIBLE, keys::ACTS, keys::ADDED_MASS]])
        .loads(LoadType::STANDARD)
        .results(&[
            Quantity::AXIAL,
            Quantity::STRESS,
            Quantity::SLACK,
            Quantity::N,
            Quantity::SIGMA,
        ]);

    fn new(input: &Input<'_>) -> Result<Self, Diagnostic> {
        let (axis, length) = geometry::axis(input, [[0.0; 3]; 2])?;
        let modulus = input.optional("E").unwrap_or(f64::NAN);
        let area = input.section()?.area.unwrap_or(f64::NAN);
        let given = input.rigidities()?.axial;
        let rigidity = given.unwrap_or(modulus * area);
        let is_inextensible = input.flag(keys::INEXTENSIBLE.name);
        if rigidity.is_nan() && !is_inextensible {
            return Err(input.missing_rigidity("EA"));
        }
        Ok(Self {
            axis,
            length,
            rigidity,
            modulus,
            area,
            added_mass: input.optional(keys::ADDED_MASS.name).unwrap_or(0.0),
            acts: Acts::of(input),
            is_rigidity_given: given.is_some(),
            is_inextensible,
            load_properties: LoadProperties::of(input),
            space: input.space(),
            up: input.up() as u8,
        })
    }

    fn directions(&self, _: usize) -> Directions {
        self.space.translations()
    }

    fn stiffness(&self, k: &mut Matrix) {
        let (j, stiffness) = (k.rows() / 2, self.axial_stiffness());
        (k[(0, 0)], k[(0, j)]) = (stiffness, -stiffness);
        (k[(j, 0)], k[(j, j)]) = (-stiffness, stiffness);
    }

    fn transformation(&self, t: &mut Matrix) {
        let (j, axes) = (t.rows() / 2, self.line().axes);
        for row in 0..j {
            for column in 0..j {
                t[(row, column)] = axes.0[row][column];
                t[(j + row, j + column)] = axes.0[row][column];
            }
        }
    }

    fn fixed_end_forces(&self, load: &ElementLoad, q0: &mut [f64]) -> Result<(), Diagnostic> {
        self.hold_ends(SpanLoad::new(load, 1.0, &self.line(), self.load_properties)?, q0)
    }

    fn recover(&self, state: &State<'_>, out: &mut Recovery) {
        let loads = state.loads().flat_map(|(load, factor)| {
            SpanLoad::new(load, factor, &self.line(), self.load_properties)
        });
        let axial = axial_at_middle(
            state.end_forces()[0],
            loads,
            self.length,
            self.area * self.length / 2.0,
        );
        self.give_results(
            state,
            axial,
            || self.as_member().axial_force(state.end_forces()[0], state),
            out,
        );
    }

    fn geometric_stiffness(
        &self,
        state: &State<'_>,
        kg: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        let (j, stiffness) = (kg.local().rows() / 2, self.stiffness_across(state));
        for i in 1..j {
            (kg[(i, i)], kg[(i, j + i)]) = (stiffness, -stiffness);
            (kg[(j + i, i)], kg[(j + i, j + i)]) = (-stiffness, stiffness);
        }
        Ok(())
    }

    /// m·L/6 times [2 1; 1 2], in each direction.
    fn mass(&self, m: &mut ElementMatrix) -> Result<(), Diagnostic> {
        let own = match self.load_properties.density().filter(|density| *density > 0.0) {
            Some(density) => density * known(self.area).ok_or_else(weight_needs_area)?,
            None => 0.0,
        };
        let (j, sixth) = (m.local().rows() / 2, (own + self.added_mass) * self.length / 6.0);
        for i in 0..j {
            (m[(i, i)], m[(i, j + i)]) = (2.0 * sixth, sixth);
            (m[(j + i, i)], m[(j + i, j + i)]) = (sixth, 2.0 * sixth);
        }
        Ok(())
    }

    /// Only its mass makes it more than one textbook element.
    fn interior(&self, demand: &Demand<'_>) -> Option<Result<Box<dyn Interior + '_>, Diagnostic>> {
        demand.mass?;
        let across = demand.axial.and_then(|axial| {
            Some(self.stiffness_across(axial.state))
                .filter(|it| it.abs() * self.length > axial.negligible)
        });
        let axes = self.space.translations().len();
        let interior = BarInterior::new(self, self.as_member(), axes, across, demand);
        Some(interior.map(|interior| Box::new(interior) as Box<dyn Interior>))
    }

    fn acts(&self) -> Option<Acts> {
        self.acts
    }

    fn body(&self) -> Body {
        let mut line = self.line();
        line.released = [Directions::ROTATIONS & self.space.directions(); 2];
        Body::Line(line)
    }

    fn inextensibility(&self) -> Option<Inextensibility> {
        self.is_inextensible.then(|| {
            let mut bar = Inextensibility::default();
            (bar.ties_nodes, bar.rigidity, bar.modulus) =
                (true, known(self.rigidity), known(self.modulus));
            bar
        })
    }

    fn free_elongation(&self, load: &ElementLoad) -> f64 {
        free_elongation(load, &self.line(), self.load_properties)
    }

    fn load_formulas(&self, load: &ElementLoad, factor: f64) -> Vec<LoadFormulas> {
        let fixed_end_force = |load: SpanLoad, end: usize, direction: Direction| {
            let mut q0 = [0.0; 6];
            self.hold_ends(load, &mut q0).map_or(f64::NAN, |()| q0[3 * end + direction.axis()])
        };
        let span = Span {
            length: self.length,
            ends: [Some(Ends::Simple); 3],
            twisting: None,
            area: known(self.area),
            axial_rigidity: known(self.rigidity).filter(|_| !self.is_inextensible),
            bending_rigidity: [0.0; 2],
            fixed_end_force: &fixed_end_force,
        };
        let local = SpanLoad::new(load, factor, &self.line(), self.load_properties);
        local.map_or_else(|_| Vec::new(), |local| span.formulas(local, load))
    }

    fn terms(&self) -> Vec<Term> {
        let stiffness = Term::new("AE/L", Dimension::LINE_LOAD, self.axial_stiffness());
        if self.is_inextensible {
            Vec::new()
        } else if self.is_rigidity_given {
            vec![Term::new("EA", Dimension::FORCE, self.rigidity), stiffness]
        } else {
            let modulus = Term::new("E", Dimension::STRESS, self.modulus);
            vec![modulus, Term::new("A", Dimension::AREA, self.area), stiffness]
        }
    }
}

gusset_core::register!(Truss);
