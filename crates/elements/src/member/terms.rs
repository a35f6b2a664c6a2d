//! The quantities that a hand calculation of a member's stiffness lists.

use gusset_core::{Dimension as D, Direction, Term};

use super::Member;
use super::flexibility::Action;
use super::integration::compliance;
use super::profile::Profile;

/// The labels for one plane of bending.
struct BendingLabels {
    inertia: &'static str,
    shear_area: &'static str,
    phi: &'static str,
    /// The four stiffnesses, without and with shear deformation.
    slender: [&'static str; 4],
    with_shear: [&'static str; 4],
}

macro_rules! bending_labels {
    ($i:literal, $shear:literal, $phi:literal) => {
        BendingLabels {
            inertia: $i,
            shear_area: $shear,
            phi: concat!($phi, " = 12E", $i, "/(G", $shear, "L²)"),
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

const IN_PLANE: [BendingLabels; 1] = [bending_labels!("I", "As", "φ")];
const IN_SPACE: [BendingLabels; 2] =
    [bending_labels!("Iz", "Asy", "φy"), bending_labels!("Iy", "Asz", "φz")];

const SPRINGS: [[&str; 6]; 2] = [
    ["k(i, ux)", "k(i, uy)", "k(i, uz)", "k(i, rx)", "k(i, ry)", "k(i, rz)"],
    ["k(j, ux)", "k(j, uy)", "k(j, uz)", "k(j, rx)", "k(j, ry)", "k(j, rz)"],
];

impl Member {
    pub(super) fn terms(&self) -> Vec<Term> {
        let (e, g, l) = (self.modulus, self.shear_modulus, self.line.length);
        let mut terms = vec![Term::new("E", D::STRESS, e)];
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
        let Profile::Uniform(section) = &self.profile else {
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
        if let Some(area) = section.area.filter(|_| self.has(Direction::Ux)) {
            terms.extend([
                Term::new("A", D::AREA, area),
                Term::new("AE/L", D::LINE_LOAD, area * e / l),
            ]);
        }
        if self.has(Direction::Rx) || section.shear_area[0].is_some() {
            terms.push(Term::new("G", D::STRESS, g));
        }
        let planes: &[BendingLabels] = if self.planes() == 1 { &IN_PLANE } else { &IN_SPACE };
        for (plane, labels) in planes.iter().enumerate() {
            let (inertia, shear_area) =
                (section.inertia[plane].unwrap_or(0.0), section.shear_area[plane]);
            let phi = 12.0 * e * inertia * compliance(g, shear_area) / (l * l);
            terms.push(Term::new(labels.inertia, D::INERTIA, inertia));
            terms.extend(shear_area.into_iter().flat_map(|area| {
                [Term::new(labels.shear_area, D::AREA, area), Term::new(labels.phi, D::NONE, phi)]
            }));
            let factors = [
                (12.0 / l.powi(3), D::LINE_LOAD),
                (6.0 / l.powi(2), D::FORCE),
                ((4.0 + phi) / l, D::MOMENT),
                ((2.0 - phi) / l, D::MOMENT),
            ];
            let labels = if shear_area.is_some() { labels.with_shear } else { labels.slender };
            terms.extend(labels.into_iter().zip(factors).map(|(label, (factor, dimension))| {
                Term::new(label, dimension, factor * e * inertia / (1.0 + phi))
            }));
        }
        if let Some(torsion) = section.torsion.filter(|_| self.has(Direction::Rx)) {
            terms.extend([
                Term::new("J", D::INERTIA, torsion),
                Term::new("GJ/L", D::MOMENT, g * torsion / l),
            ]);
        }
        terms
    }
}
