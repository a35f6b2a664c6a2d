//! The quantities that a hand calculation of a member's stiffness lists.

use gusset_core::{Dimension as D, Direction, Term};

use super::Member;
use super::profile::Profile;
use super::sweep::compliance;

/// For a plane member, and for each plane of one in space: I, 12EI/L³, 6EI/L², 4EI/L, 2EI/L and φ.
const BENDING: [[&str; 6]; 3] = [
    ["I", "12EI/L³", "6EI/L²", "4EI/L", "2EI/L", "φ = 12EI/(GAsL²)"],
    ["Iz", "12EIz/L³", "6EIz/L²", "4EIz/L", "2EIz/L", "φy = 12EIz/(GAsyL²)"],
    ["Iy", "12EIy/L³", "6EIy/L²", "4EIy/L", "2EIy/L", "φz = 12EIy/(GAszL²)"],
];

impl Member {
    pub(super) fn terms(&self) -> Vec<Term> {
        let (e, g, l) = (self.modulus, self.shear_modulus, self.line.length);
        let mut terms = vec![Term::new("E", D::STRESS, e)];
        let Profile::Uniform(section) = &self.profile else {
            let ([axial, ..], [[near_i, far], [_, near_j]]) =
                (self.flexibility[0][0], self.flexibility[2]);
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
        for plane in 0..self.planes() {
            let (labels, inertia) =
                (BENDING[self.planes() - 1 + plane], section.inertia[plane].unwrap_or(0.0));
            let ei = e * inertia;
            terms.extend([
                Term::new(labels[0], D::INERTIA, inertia),
                Term::new(labels[1], D::LINE_LOAD, 12.0 * ei / l.powi(3)),
                Term::new(labels[2], D::FORCE, 6.0 * ei / l.powi(2)),
                Term::new(labels[3], D::MOMENT, 4.0 * ei / l),
                Term::new(labels[4], D::MOMENT, 2.0 * ei / l),
            ]);
            let shear = compliance(g, section.shear_area[plane]);
            terms.extend(
                (shear > 0.0).then(|| Term::new(labels[5], D::NONE, 12.0 * ei * shear / (l * l))),
            );
        }
        if let Some(torsion) = section.torsion.filter(|_| self.has(Direction::Rx)) {
            terms.push(Term::new("GJ/L", D::MOMENT, g * torsion / l));
        }
        terms
    }
}
