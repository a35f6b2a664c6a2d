//! A member's geometric stiffness and mass, exact from one element.
//!
//! Each action is divided into [`cells`], whose polynomial strains make its [`shapes`]. Over those,
//!
//! ```text
//! g = ∫N·v′·v′ dx          m = ∫(m·v·v + ρI·θ·θ) dx
//! ```
//!
//! and likewise for stretching and twisting, which have mass alone. v is the whole deflection, so with a
//! shear area this is Engesser's theory. The energy of a bed, ∫k·v·v dx, counts with the strain energy.

mod axial;
mod bar;
mod cells;
mod inertia;
mod legendre;
mod results;
mod shapes;

use std::borrow::Cow;

use gusset_core::interior::{Deflection, Demand, Fineness, Interior, ShapeBlock};
use gusset_core::{Diagnostic, ElementMatrix, Matrix, Recovery, Section, State};

pub(crate) use bar::BarInterior;

use super::Member;
use super::flexibility::{Action, BasicSystem};
use axial::AxialForce;
use inertia::Inertia;
use legendre::{GaussPoint, gauss_points};
use shapes::{Part, Shapes};

/// Breaks closer than this fraction of the length are one.
const SAME_BREAK: f64 = 1e-9;
/// The most strains of one action. Its matrices are dense, and more would take minutes.
const MOST_STRAINS: usize = 3000;
/// The moment in a taut member is a small difference of large ones. Beyond this kL, round-off leaves it
/// fewer than four digits.
const TAUTEST: f64 = 2.5e4;

/// A member with what acts along it.
struct Span<'m> {
    member: Cow<'m, Member>,
    axial: Option<AxialForce>,
    /// Present if it vibrates, even without mass.
    inertia: Option<Inertia>,
    fineness: Fineness,
    /// Its ends, and the places between at which its deflection is not smooth.
    breaks: Vec<f64>,
    /// Whether it is the same at every section.
    is_uniform: bool,
    /// Whether its deflection is wanted under loads, and not as a mode.
    is_static: bool,
}

/// The [`Interior`] of a [`Member`].
pub(super) struct MemberInterior<'m> {
    span: Span<'m>,
    /// Those of each block.
    shapes: Vec<Shapes>,
    blocks: Vec<ShapeBlock>,
    gives_slopes: bool,
}

/// Both ends of a member of this `length`, and the distinct `places` between.
fn in_order(length: f64, places: impl Iterator<Item = f64>) -> Vec<f64> {
    let tolerance = SAME_BREAK * length;
    let is_between = |x: &f64| (tolerance..length - tolerance).contains(x);
    let mut ordered: Vec<f64> = places.filter(is_between).chain([0.0, length]).collect();
    ordered.sort_by(f64::total_cmp);
    ordered.dedup_by(|later, earlier| *later - *earlier < tolerance && *later < length);
    ordered
}

impl Member {
    /// A property of the section at `x`.
    #[inline]
    fn property_at(&self, x: f64, property: impl Fn(&Section) -> f64) -> f64 {
        if self.profile.is_uniform() {
            return property(self.profile.first());
        }
        self.profile.stretch_from(x, self.line.length).of(property).at(0.0)
    }

    /// The geometric stiffness or the mass of one textbook element, whichever `demand` asks for.
    pub(super) fn textbook_matrix(
        &self,
        demand: Demand<'_>,
        matrix: &mut ElementMatrix,
    ) -> Result<(), Diagnostic> {
        for block in MemberInterior::new(Cow::Borrowed(self), &demand, false)?.blocks {
            let Some(entries) = block.geometric.or(block.mass) else { continue };
            for (a, &row) in block.rows.iter().enumerate() {
                for (b, &column) in block.rows.iter().enumerate() {
                    matrix[(row, column)] += entries[(a, b)];
                }
            }
        }
        Ok(())
    }
}

impl<'m> MemberInterior<'m> {
    pub fn new(
        member: Cow<'m, Member>,
        demand: &Demand<'_>,
        gives_slopes: bool,
    ) -> Result<Self, Diagnostic> {
        let span = Span::new(member, demand)?;
        let (mut shapes, mut blocks) = (Vec::new(), Vec::new());
        for system in span.member.basic_systems() {
            let is_softened = span.axial.is_some() && system.action.plane().is_some();
            if is_softened || span.mass().is_some() {
                let own = span.shapes(&system)?;
                blocks.push(span.block(&own));
                shapes.push(own);
            }
        }
        Ok(Self { span, shapes, blocks, gives_slopes })
    }
}

impl Interior for MemberInterior<'_> {
    fn blocks(&self) -> &[ShapeBlock] {
        &self.blocks
    }

    fn lumped_masses(&self) -> [f64; 2] {
        self.span.inertia.as_ref().map_or([0.0; 2], |inertia| inertia.at_nodes)
    }

    fn recover(&self, state: &State<'_>, deflection: &Deflection<'_>, out: &mut Recovery) {
        self.recover_member(state, deflection, out);
    }
}

impl<'m> Span<'m> {
    fn new(member: Cow<'m, Member>, demand: &Demand<'_>) -> Result<Self, Diagnostic> {
        let divisions = match demand.fineness {
            Fineness::Divisions(count) => count,
            Fineness::Exact { .. } => 1,
        };
        let axial = demand.axial.and_then(|axial| AxialForce::new(&member, axial));
        let inertia = demand.mass.map(|mass| Inertia::new(&member, mass, divisions)).transpose()?;
        let of_force = axial.iter().flat_map(|axial| axial.breaks.iter().copied());
        let breaks =
            in_order(member.line.length, of_force.chain(inertia.iter().flat_map(Inertia::breaks)));
        let is_uniform = member.profile.is_uniform()
            && member.bed_modulus(Action::Stretching) == 0.0
            && demand.axial.is_none_or(|axial| axial.state.loads().next().is_none())
            && demand.mass.is_none_or(|mass| mass.carried.is_empty());
        let is_static = demand.axial.is_some_and(|axial| axial.acts_on_loads);
        Ok(Self {
            member,
            axial,
            inertia,
            fineness: demand.fineness,
            breaks,
            is_uniform,
            is_static,
        })
    }

    /// Its inertia, if it has any between its nodes.
    fn mass(&self) -> Option<&Inertia> {
        self.inertia.as_ref().filter(|inertia| !inertia.is_empty())
    }

    fn shapes(&self, system: &BasicSystem) -> Result<Shapes, Diagnostic> {
        let (member, action) = (&*self.member, system.action);
        let is_exact = matches!(self.fineness, Fineness::Exact { .. });
        if self.is_static && is_exact && cells::tautness(self, action) > TAUTEST {
            let message = "its bending stiffness is lost beside its tension";
            return Err(Diagnostic::new("ill-conditioned", message)
                .with_hint("give it its real `I`, or make it a `truss`"));
        }
        let cells = cells::divide(self, action);
        if cells.iter().map(|cell| cell.degree + 1).sum::<usize>() > MOST_STRAINS {
            let message =
                format!("its loads and waves need more than {MOST_STRAINS} interior shapes");
            return Err(
                Diagnostic::new("limit", message).with_hint("divide it into several members")
            );
        }
        if action == Action::Stretching && member.ties_nodes() {
            // Its ends share its inertia as they do in the limit.
            let extensible = member.made_extensible();
            let system = extensible.basic_system(action);
            return Ok(Shapes::new(&extensible, &system, cells, self.fineness).without_interior());
        }
        let (shapes, modulus) =
            (Shapes::new(member, system, cells, self.fineness), member.bed_modulus(action));
        if modulus == 0.0 || !is_exact {
            return Ok(shapes);
        }
        let points: Vec<GaussPoint> = (shapes.cells.iter())
            .flat_map(|cell| gauss_points(cell.degree, cell.start, cell.end))
            .collect();
        let places: Vec<f64> = points.iter().map(|point| point.x).collect();
        let springs: Vec<f64> = points.iter().map(|point| modulus * point.weight).collect();
        let part = if action.plane().is_some() { Part::Deflection } else { Part::Direct };
        let energy = weighted_products(&[(&shapes.values(part, &places), &springs)]);
        shapes.on_bed(&energy).ok_or_else(|| {
            Diagnostic::new("ill-conditioned", "its own stiffness is lost beside its `foundation`")
                .with_hint("divide it into several members")
        })
    }

    /// Integrates over each cell by Gauss's rule, and separately between any breaks within it.
    fn block(&self, shapes: &Shapes) -> ShapeBlock {
        let (mut places, mut weights) = (Vec::new(), Vec::new());
        for cell in &shapes.cells {
            let within = self.breaks.iter().copied().filter(|x| cell.start < *x && *x < cell.end);
            let mut start = cell.start;
            for end in within.chain([cell.end]) {
                for point in gauss_points(cell.degree, std::mem::replace(&mut start, end), end) {
                    places.push(point.x);
                    weights.push(point.weight);
                }
            }
        }
        let mut block = ShapeBlock {
            rows: shapes.rows.clone(),
            interior_count: shapes.interior_count(),
            held_back: shapes.held_back.clone(),
            ..ShapeBlock::default()
        };
        if let (Some(axial), Some(plane)) = (&self.axial, shapes.action.plane()) {
            let slopes = shapes.values(Part::Slope, &places);
            let forces: Vec<f64> =
                places.iter().zip(&weights).map(|(x, weight)| weight * axial.at(*x)).collect();
            block.geometric = Some(weighted_products(&[(&slopes, &forces)]));
            if let Some(first_order) = axial.first_order.get(plane) {
                let interpolated = matches!(self.fineness, Fineness::Divisions(_)).then(|| {
                    shapes.slope_of_interpolation(&first_order.deflection, &first_order.rotation)
                });
                let whole_slope = interpolated.as_ref().unwrap_or(&first_order.slope);
                let across = |(place, (x, force)): (usize, (&f64, &f64))| {
                    let ends = shapes.rows.iter().enumerate();
                    let of_ends: f64 = ends
                        .map(|(shape, row)| slopes[(shape, place)] * axial.displacements[*row])
                        .sum();
                    force * (whole_slope.at(*x) - of_ends)
                };
                block.load = vec![0.0; slopes.rows()];
                let across: Vec<f64> = places.iter().zip(&forces).enumerate().map(across).collect();
                slopes.add_product(&across, &mut block.load);
            }
        }
        block.mass = self.mass().map(|inertia| self.mass_matrix(inertia, shapes, places, &weights));
        block
    }

    fn mass_matrix(
        &self,
        inertia: &Inertia,
        shapes: &Shapes,
        mut places: Vec<f64>,
        weights: &[f64],
    ) -> Matrix {
        let (member, action) = (&*self.member, shapes.action);
        let weighted = |per_length: &dyn Fn(f64) -> f64| -> Vec<f64> {
            places.iter().zip(weights).map(|(x, weight)| weight * per_length(*x)).collect()
        };
        let rotary =
            weighted(&|x| member.property_at(x, |section| inertia.rotary(member, action, section)));
        let mut masses = weighted(&|x| inertia.per_length_at(member, x));
        let rotations = (action == Action::Twisting
            || rotary.iter().any(|inertia| *inertia != 0.0))
        .then(|| shapes.values(Part::Direct, &places));
        places.extend(inertia.points.iter().map(|point| point.at));
        masses.extend(inertia.points.iter().map(|point| point.mass));
        let translations = match action {
            Action::Stretching => Some(shapes.values(Part::Direct, &places)),
            Action::Bending(_) => Some(shapes.values(Part::Deflection, &places)),
            Action::Twisting => None,
        };
        let terms = [(&translations, &masses[..]), (&rotations, &rotary[..])].into_iter();
        weighted_products(
            &terms
                .filter_map(|(values, weights)| Some((values.as_ref()?, weights)))
                .collect::<Vec<_>>(),
        )
    }
}

/// Σ Φ·W·Φᵀ, for one or more tables Φ of the shapes' values with the weight of each column.
fn weighted_products(terms: &[(&Matrix, &[f64])]) -> Matrix {
    let size = terms.first().map_or(0, |(values, _)| values.rows());
    let mut sum = Matrix::zeros(size, size);
    for (values, weights) in terms {
        let weighted = Matrix::from_fn(values.columns(), size, |place, shape| {
            weights[place] * values[(shape, place)]
        });
        let product = values.times(&weighted);
        for (a, b) in (0..size).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            sum[(a, b)] += product[(a, b)];
            sum[(b, a)] = sum[(a, b)];
        }
    }
    sum
}
