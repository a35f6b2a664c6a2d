//! The quantities that a hand calculation of a member's stiffness lists, and the formulas for its loads.

use gusset_core::{Dimension as D, Direction, Directions, ElementLoad, LoadFormulas, Term};

use super::Member;
use super::flexibility::Action;
use super::profile::Profile;
use crate::formulas::{Ends, RIGIDITY, Span};
use crate::span::SpanLoad;

/// The labels for one plane of bending.
struct BendingLabels {
    inertia: &'static str,
    rigidity: &'static str,
    shear_area: &'static str,
    phi: &'static str,
    /// βL, which takes the place of the stiffnesses on a bed.
    on_bed: &'static str,
    /// The four stiffnesses, without and with shear deformation.
    slender: [&'static str; 4],
    with_shear: [&'static str; 4],
}

macro_rules! bending_labels {
    ($i:literal, $shear:literal, $phi:literal, $bed:literal) => {
        BendingLabels {
            inertia: $i,
            rigidity: concat!("E", $i),
            shear_area: $shear,
            phi: concat!($phi, " = 12E", $i, "/(G", $shear, "L²)"),
            on_bed: concat!("βL = L·∜(", $bed, "/(4E", $i, "))"),
            slender: [
                concat!("12E", $i, "/L³"),
                concat!("6E", $i, "/L²"),
                concat!("4E", $i, "/L"),
                concat!("2E", $i, "/L"),
            ],
            with_shear: [
                concat!("12E", $i, "/((1+", $phi, ")L³)"),
                concat!("6E", $i, "/((1+", $phi, ")L²)"),
                concat!("(4+", $phi, ")E", $i, "/((1+", $phi, ")L)"),
                concat!("(2−", $phi, ")E", $i, "/((1+", $phi, ")L)"),
            ],
        }
    };
}

const IN_PLANE: [BendingLabels; 1] = [bending_labels!("I", "As", "φ", "ky")];
const IN_SPACE: [BendingLabels; 2] =
    [bending_labels!("Iz", "Asy", "φy", "ky"), bending_labels!("Iy", "Asz", "φz", "kz")];

const SPRINGS: [[&str; 6]; 2] = [
    ["k(i, ux)", "k(i, uy)", "k(i, uz)", "k(i, rx)", "k(i, ry)", "k(i, rz)"],
    ["k(j, ux)", "k(j, uy)", "k(j, uz)", "k(j, rx)", "k(j, ry)", "k(j, rz)"],
];

impl Member {
    pub(super) fn terms(&self) -> Vec<Term> {
        let (elasticity, given, l) = (&self.elasticity, self.elasticity.given, self.line.length);
        let stretches = self.has(Direction::Ux) && !elasticity.is_inextensible;
        let uses_modulus =
            (stretches && given.axial.is_none()) || given.bending[..self.planes()].contains(&None);
        let modulus = elasticity.modulus.filter(|_| uses_modulus);
        let mut terms = Vec::from_iter(modulus.map(|e| Term::new("E", D::STRESS, e)));
        for (end, labels) in SPRINGS.into_iter().enumerate() {
            let spring = |d: Direction| {
                Term::new(
                    labels[d.index()],
                    d.stiffness_dimension(),
                    self.spring_flexibility[end][d.index()].recip(),
                )
            };
            terms.extend(self.line.sprung[end].iter().map(spring));
        }
        terms.extend(self.bed_terms());
        let Profile::Uniform(section) = &self.profile else {
            if self.bed.is_some() {
                return terms;
            }
            let [[axial, _], _] = self.flexibilities.of(Action::Stretching);
            let [[near_i, far], [_, near_j]] = self.flexibilities.of(Action::Bending(0));
            terms.push(Term::new("∫dx/EA", D::new(-1, 1), axial));
            let flexibilities = [
                ("∫(1−x/L)²dx/EI", near_i),
                ("∫(x/L)(1−x/L)dx/EI", -far),
                ("∫(x/L)²dx/EI", near_j),
            ];
            terms.extend(
                flexibilities.map(|(label, value)| Term::new(label, D::new(-1, -1), value)),
            );
            return terms;
        };
        if let Some(rigidity) = elasticity.axial_rigidity(section).filter(|_| stretches) {
            terms.push(match (given.axial, section.area) {
                (None, Some(area)) => Term::new("A", D::AREA, area),
                _ => Term::new("EA", D::FORCE, rigidity),
            });
            let modulus = self.bed_modulus(Action::Stretching);
            terms.push(if modulus > 0.0 {
                Term::new("L√(kx/EA)", D::NONE, l * (modulus / rigidity).sqrt())
            } else {
                Term::new("AE/L", D::LINE_LOAD, rigidity / l)
            });
        }
        let twists = self.has(Direction::Rx);
        let shears = section.shear_area[..self.planes()].iter().any(Option::is_some);
        if (twists && given.torsion.is_none()) || shears {
            terms.extend(elasticity.shear_modulus.map(|g| Term::new("G", D::STRESS, g)));
        }
        let planes: &[BendingLabels] = if self.planes() == 1 { &IN_PLANE } else { &IN_SPACE };
        if self.turn.is_some() {
            let principal = ["I₁ (principal)", "I₂ (principal)"].into_iter().zip(section.inertia);
            terms.extend(
                principal
                    .filter_map(|(label, inertia)| Some(Term::new(label, D::INERTIA, inertia?))),
            );
        }
        for (plane, labels) in planes.iter().enumerate().filter(|_| self.turn.is_none()) {
            let rigidity = elasticity.bending_rigidity(section, plane).unwrap_or(0.0);
            let shear_area = section.shear_area[plane];
            let phi = 12.0 * rigidity * elasticity.shear(section, plane) / (l * l);
            terms.push(match (given.bending[plane], section.inertia[plane]) {
                (None, Some(inertia)) => Term::new(labels.inertia, D::INERTIA, inertia),
                _ => Term::new(labels.rigidity, RIGIDITY, rigidity),
            });
            terms.extend(shear_area.into_iter().flat_map(|area| {
                [Term::new(labels.shear_area, D::AREA, area), Term::new(labels.phi, D::NONE, phi)]
            }));
            let modulus = self.bed_modulus(Action::Bending(plane));
            if modulus > 0.0 {
                let beta = (modulus / (4.0 * rigidity)).powf(0.25);
                terms.push(Term::new(labels.on_bed, D::NONE, beta * l));
                continue;
            }
            let factors = [
                (12.0 / l.powi(3), D::LINE_LOAD),
                (6.0 / l.powi(2), D::FORCE),
                ((4.0 + phi) / l, D::MOMENT),
                ((2.0 - phi) / l, D::MOMENT),
            ];
            let labels = if shear_area.is_some() { labels.with_shear } else { labels.slender };
            terms.extend(labels.into_iter().zip(factors).map(|(label, (factor, dimension))| {
                Term::new(label, dimension, factor * rigidity / (1.0 + phi))
            }));
        }
        if let Some(rigidity) = elasticity.torsional_rigidity(section).filter(|_| twists) {
            terms.push(match (given.torsion, section.torsion) {
                (None, Some(torsion)) => Term::new("J", D::INERTIA, torsion),
                _ => Term::new("GJ", RIGIDITY, rigidity),
            });
            terms.push(Term::new("GJ/L", D::MOMENT, rigidity / l));
        }
        terms
    }

    fn bed_terms(&self) -> impl Iterator<Item = Term> {
        let moduli = self.bed.iter().flat_map(|bed| bed.moduli());
        let labelled =
            ["kx (foundation)", "ky (foundation)", "kz (foundation)"].into_iter().zip(moduli);
        labelled.filter(|(_, k)| *k > 0.0).map(|(label, k)| Term::new(label, D::STRESS, k))
    }

    pub(super) fn load_formulas(&self, load: &ElementLoad, factor: f64) -> Vec<LoadFormulas> {
        let section = self.profile.first();
        let is_uniform = self.profile.is_uniform();
        let fixed_end_force = |load: SpanLoad, end: usize, direction: Direction| {
            let mut q0 = vec![0.0; 2 * self.directions.len()];
            self.hold_ends(load, &mut q0);
            q0[self.row_of(end, direction)]
        };
        let span = Span {
            length: self.line.length,
            ends: [
                self.held_along(Direction::Ux),
                self.held_across(0, Direction::Uy, Direction::Rz),
                self.held_across(1, Direction::Uz, Direction::Ry),
            ],
            twisting: self.held_along(Direction::Rx),
            area: section.area.filter(|_| is_uniform),
            axial_rigidity: self
                .elasticity
                .axial_rigidity(section)
                .filter(|_| !self.elasticity.is_inextensible),
            bending_rigidity: [0, 1]
                .map(|plane| self.elasticity.bending_rigidity(section, plane).unwrap_or(0.0)),
            fixed_end_force: &fixed_end_force,
        };
        let local = SpanLoad::new(load, factor, &self.line, self.load_properties);
        local.map_or_else(|_| Vec::new(), |local| span.formulas(local, load))
    }

    /// Whether it is uniform and has `direction`, with no bed or release there, and no spring in
    /// any of `rigid`.
    fn is_tabulated(&self, direction: Direction, rigid: Directions) -> bool {
        self.profile.is_uniform()
            && self.has(direction)
            && !self.bed_directions().contains(direction)
            && !self.line.released.iter().any(|released| released.contains(direction))
            && self.line.sprung.iter().all(|sprung| (*sprung & rigid).is_empty())
    }

    fn held_along(&self, direction: Direction) -> Option<Ends> {
        self.is_tabulated(direction, direction.into()).then_some(Ends::Simple)
    }

    fn held_across(&self, plane: usize, across: Direction, about: Direction) -> Option<Ends> {
        let ends = match self.line.released.map(|released| released.contains(about)) {
            [false, false] => Ends::Fixed,
            [true, false] => Ends::HingedAtI,
            [false, true] => Ends::HingedAtJ,
            [true, true] => Ends::Simple,
        };
        if self.turn.is_some() {
            return None;
        }
        let is_slender = self.profile.first().shear_area[plane].is_none();
        let is_tabulated = self.is_tabulated(across, Directions::of(&[across, about]));
        (is_tabulated && (is_slender || ends == Ends::Simple)).then_some(ends)
    }
}
