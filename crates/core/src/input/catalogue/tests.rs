use std::f64::consts::PI;

use super::designation::Designation;
use super::family::FAMILIES;
use super::profile::{Flanged, Profile, Walled};
use super::section::{self, Listed};
use super::{material, materials};

#[track_caller]
fn assert_within(fraction: f64, found: f64, expected: f64, what: &str) {
    assert!(
        (found - expected).abs() <= fraction * expected.abs(),
        "{what}: {found}, not {expected}"
    );
}

fn family(title: &str) -> Vec<&'static Listed> {
    let mut all = section::beginning_with("");
    all.retain(|listed| listed.family.title == title);
    assert!(!all.is_empty());
    all
}

#[test]
fn every_row_has_a_name_of_its_own_that_leads_to_it() {
    let all = section::beginning_with("");
    assert_eq!(all.len(), FAMILIES.iter().map(|family| family.table.rows().count()).sum());
    let mut seen = std::collections::HashSet::new();
    for listed in &all {
        let name = listed.designation.clone().in_full();
        assert!(name == listed.designation);
        assert!(seen.insert(format!("{name:?}")), "{}", listed.name());
    }
    for entry in materials("") {
        assert_eq!(material::find(entry.name).unwrap().unwrap().name(), entry.name);
        assert!(entry.values.len() >= 3 && section::find(entry.name).unwrap().is_none());
    }
}

#[test]
fn the_strong_axis_is_z_in_all_but_tees() {
    for listed in section::beginning_with("") {
        let constants = listed.constants();
        let is_tee = matches!(listed.profile(), Profile::Tee(_));
        assert!(is_tee || constants.iz >= constants.iy, "{}", listed.name());
        assert!(constants.torsion > 0.0 && constants.iyz.powi(2) < constants.iz * constants.iy);
    }
}

/// The published values have three digits, and so have the sizes that they are compared with.
#[test]
fn what_aisc_publishes_follows_from_its_sizes() {
    for (title, in_bending, in_torsion) in [
        ("AISC wide flanges", 0.02, 0.02),
        ("AISC tees", 0.02, 0.02),
        ("AISC round tubes", 0.01, 0.01),
        // AISC leaves out the stiffness of the slit wall.
        ("AISC rectangular tubes", 0.01, 0.05),
        // The table of XS pipes from 12 in up is for a wall 3% thinner than its design thickness.
        ("AISC pipes", 0.035, 0.035),
        // Their tables give no radii, so their profiles lack the fillets, which add most to J.
        ("AISC channels", 0.04, 0.25),
        ("AISC angles", 0.025, 0.16),
    ] {
        for listed in family(title) {
            let (published, own) = (listed.published().unwrap(), listed.profile().constants());
            let name = listed.name();
            assert_within(in_bending, own.area, published.area, name);
            assert_within(in_bending, own.iz, published.iz, name);
            assert_within(in_bending, own.iy, published.iy, name);
            assert_within(in_bending, own.iyz, published.iyz, name);
            assert_within(in_torsion, own.torsion, published.torsion, name);
            let (found, expected) = (own.centroid, published.centroid);
            let radius_of_gyration = (own.iz / own.area).sqrt();
            let apart = (found.y - expected.y).hypot(found.z - expected.z);
            assert!(apart < 0.03 * radius_of_gyration, "{name}");
        }
    }
}

#[test]
fn universal_sections_have_the_mass_in_their_names() {
    const KILOGRAMS_PER_METRE_OF_A_SQUARE_MILLIMETRE: f64 = 7850e-6;
    for listed in ["Universal beams", "Universal columns"].into_iter().flat_map(family) {
        let mass = listed.constants().area * KILOGRAMS_PER_METRE_OF_A_SQUARE_MILLIMETRE;
        let named = listed.designation.sizes[2];
        // The name is rounded to a whole number, and depths and widths to a millimetre.
        assert_within(0.5 / named + 0.01, mass, named, listed.name());
    }
}

#[test]
fn a_tube_rounded_all_the_way_is_a_ring() {
    let (outer, inner) = (5.0_f64, 4.0_f64);
    let sizes = Walled { h: 10.0, b: 10.0, t: 1.0, r: outer };
    let ring = Profile::Tube { sizes, inner_radius: inner };
    let (found, inertia) = (ring.constants(), PI * (outer.powi(4) - inner.powi(4)) / 4.0);
    assert_within(1e-4, found.area, PI * (outer * outer - inner * inner), "A");
    assert_within(1e-4, found.iy, inertia, "Iy");
    assert_within(0.01, found.torsion, 2.0 * inertia, "J");
    for flow in ring.shear_flow().unwrap() {
        assert_within(1e-4, flow, (outer * outer + outer * inner + inner * inner) / 3.0, "Q/b");
    }
}

/// A 12 × 2 flange on a 1 × 4 stem has its centroid 1.43 down, within the flange.
#[test]
fn the_worst_cut_of_a_squat_tee_is_at_the_top_of_its_stem() {
    let tee = Profile::Tee(Flanged { h: 6.0, b: 12.0, tw: 1.0, tf: 2.0, r: 0.0 });
    assert_within(2e-3, tee.shear_flow().unwrap()[0], 4.0 * (4.0 - 40.0 / 28.0), "Q/b");
}

#[test]
fn sizes_are_read_before_spaces_are_dropped() {
    for (written, letters, sizes) in [
        ("L3 1/2 x 3-1/2 × 5/16", "L", &[3.5, 3.5, 0.3125][..]),
        ("pipe 1 1/2 xs", "PIPEXS", &[1.5]),
        ("Pipe4XXS", "PIPEXXS", &[4.0]),
        ("HE-200-A", "HEA", &[200.0]),
        ("114,3*6,3 chs", "CHS", &[114.3, 6.3]),
        ("HSS6X.250", "HSS", &[6.0, 0.25]),
        ("457x191 UKB 67", "UB", &[457.0, 191.0, 67.0]),
    ] {
        let expected = Designation { letters: letters.into(), sizes: sizes.into() };
        assert_eq!(Designation::parse(written), Some(expected));
    }
    for written in
        ["2L4x4x1/4", "IPE400A", "1/2 IPE400", "W12x26+", "L1/0", "L4x4x1/", "1.2.3", "é"]
    {
        assert!(section::find(written).unwrap().is_none(), "{written}");
    }
}
