//! Finds a section by its name, and gives its properties in a model's units.

use std::sync::LazyLock;

use super::contour::Point;
use super::designation::Designation;
use super::family::{FAMILIES, Family};
use super::profile::{Constants, Flanged, Profile, Walled};
use super::table::Row;
use super::{Entry, Figure};
use crate::diagnostic::wording::shorten;
use crate::input::checker::{Checker, find_key};
use crate::input::properties::{Datum, ListedSection, Property};
use crate::{Diagnostic, Dimension, Key, Properties, Section, Units, keys};

/// A section of the catalogue.
pub(crate) struct Listed {
    pub(super) family: &'static Family,
    pub(super) row: Row,
    pub(super) designation: Designation,
}

/// Read when a model first names a section that it does not define.
static ALL: LazyLock<Vec<Listed>> = LazyLock::new(|| {
    let of_family = |family: &'static Family| {
        family.table.rows().filter_map(move |row| {
            Some(Listed { family, row, designation: Designation::parse(row.name())? })
        })
    };
    FAMILIES.iter().flat_map(of_family).collect()
});

/// The section that is `written` so. It is a fault if that could mean two.
pub(crate) fn find(written: &str) -> Result<Option<&'static Listed>, Diagnostic> {
    let Some(wanted) = Designation::parse(written).map(Designation::in_full) else {
        return Ok(None);
    };
    // AISC writes the wall of a round tube as a decimal, and that of a square one as a fraction.
    if wanted.letters == "HSS" && wanted.sizes.len() == 2 && written.contains('/') {
        let message = format!("`{}` could be a round tube or a square one", shorten(written));
        return Err(Diagnostic::new("ambiguous-name", message)
            .with_hint("write a round one like HSS6x0.250, and a square one like HSS6x6x1/4"));
    }
    Ok(ALL.iter().find(|listed| listed.designation == wanted))
}

pub(super) fn beginning_with(prefix: &str) -> Vec<&'static Listed> {
    let Some(wanted) = Designation::parse(prefix) else { return Vec::new() };
    let mut found: Vec<&Listed> = ALL
        .iter()
        .filter(|listed| listed.designation.letters.starts_with(&wanted.letters))
        .collect();
    prefer(&mut found, |name| name.letters == wanted.letters);
    let in_full = wanted.clone().in_full();
    let has_sizes = |name: &Designation| name.sizes.starts_with(&wanted.sizes) || *name == in_full;
    found.retain(|listed| {
        let (name, count) = (&listed.designation, wanted.sizes.len());
        has_sizes(name)
            || (name.sizes.len() >= count
                && name.sizes.starts_with(&wanted.sizes[..count - 1])
                && name.sizes[count - 1]
                    .to_string()
                    .starts_with(&wanted.sizes[count - 1].to_string()))
    });
    prefer(&mut found, has_sizes);
    found
}

/// Keeps only the sections that pass a test, if any does.
fn prefer(found: &mut Vec<&Listed>, test: impl Fn(&Designation) -> bool) {
    if found.iter().any(|listed| test(&listed.designation)) {
        found.retain(|listed| test(&listed.designation));
    }
}

/// The names that are nearest one that is not in the catalogue: those with its sizes under similar
/// letters or in another order, or else the nearest sizes of its family.
pub(crate) fn near(written: &str) -> Vec<&'static str> {
    const MOST: usize = 3;
    /// A section whose first size is further off than this factor was not meant.
    const FURTHEST: f64 = 1.3;
    /// Each size of a name counts this much less than the one before it.
    const WEIGHT: f64 = 0.1;

    let Some(wanted) = Designation::parse(written).map(Designation::in_full) else {
        return Vec::new();
    };
    let sorted = |name: &Designation| {
        let mut sizes = name.sizes.clone();
        sizes.sort_by(f64::total_cmp);
        sizes
    };
    let is_misspelled = |name: &Designation| {
        name.sizes.iter().all(|size| wanted.sizes.contains(size))
            && sorted(name) == sorted(&wanted)
            && (strsim::osa_distance(&name.letters, &wanted.letters) <= 1
                || name.letters.contains(&wanted.letters))
    };
    let misfits = |name: &Designation| -> Vec<f64> {
        name.sizes.iter().zip(&wanted.sizes).map(|(own, size)| (own / size).ln().abs()).collect()
    };
    let is_neighbour = |name: &Designation| {
        name.letters == wanted.letters
            && misfits(name).first().is_some_and(|misfit| *misfit <= FURTHEST.ln())
    };
    let distance = |listed: &Listed| {
        misfits(&listed.designation).iter().rfold(0.0, |later, misfit| misfit + WEIGHT * later)
    };
    let mut found: Vec<&Listed> = ALL
        .iter()
        .filter(|listed| is_misspelled(&listed.designation) || is_neighbour(&listed.designation))
        .collect();
    prefer(&mut found, is_misspelled);
    found.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    found.into_iter().take(MOST).map(Listed::name).collect()
}

/// As tables print it, so that a check by hand starts from the very same number.
fn to_four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

impl Listed {
    pub fn name(&self) -> &'static str {
        self.row.name()
    }

    /// Whether that is a spelling of its name.
    pub fn is_called(&self, written: &str) -> bool {
        Designation::parse(written).is_some_and(|name| name.in_full() == self.designation)
    }

    pub(super) fn profile(&self) -> Profile {
        (self.family.profile)(self.row, &self.designation.sizes)
    }

    /// Those that its table publishes, or else those of its profile.
    pub(super) fn constants(&self) -> Constants {
        self.published().unwrap_or_else(|| {
            let exact = self.profile().constants();
            let [area, iz, iy, iyz, torsion] =
                [exact.area, exact.iz, exact.iy, exact.iyz, exact.torsion].map(to_four_digits);
            Constants { area, iz, iy, iyz, torsion, ..exact }
        })
    }

    pub(super) fn published(&self) -> Option<Constants> {
        let row = self.row;
        let (iz, iy) = (row.get("Iz")?, row.get("Iy")?);
        // By Mohr's circle, Iyz² = (Iz − Iv)(Iy − Iv). An angle's legs lie where yz is negative.
        let iyz = row.get("Iv").map_or(0.0, |iv| -to_four_digits(((iz - iv) * (iy - iv)).sqrt()));
        let [ey, ez] = ["ey", "ez"].map(|column| row.get(column).unwrap_or(0.0));
        let is_below_origin = matches!(self.profile(), Profile::Tee(_));
        let centroid = Point { y: if is_below_origin { -ey } else { ey }, z: ez };
        Some(Constants { area: row.get("A")?, iz, iy, iyz, torsion: row.get("J")?, centroid })
    }

    /// What it gives to an element: a `shape`, whose section is already worked out.
    pub fn properties(
        &self,
        units: &Units,
        checker: &mut Checker,
    ) -> Result<Vec<Property>, Diagnostic> {
        let (profile, constants, table) = (self.profile(), self.constants(), self.family.units);
        let scale = table.in_metres / units.scale(Dimension::LENGTH);
        // Read as if it were typed, so that answers in formulas can trace it.
        let mut converted = |value: f64, power: i8| {
            let key = Key::number("section", Dimension::new(0, power), "");
            let quantity = format!("{value} {}^{power}", table.length);
            checker.quantity(&key, &quantity.into()).map(|converted| converted.number)
        };
        let section = Section {
            area: Some(converted(constants.area, 2)?),
            inertia: [Some(converted(constants.iz, 4)?), Some(converted(constants.iy, 4)?)],
            product_of_inertia: converted(constants.iyz, 4)?,
            torsion: Some(converted(constants.torsion, 4)?),
            outline: profile.outline(constants.centroid, scale),
            shear_flow: profile.shear_flow().map(|flows| flows.map(|flow| flow * scale * scale)),
            ..Section::default()
        };
        let shape = find_key(&[keys::SECTION], "shape").expect("it is a key of every section");
        Ok(vec![(
            shape,
            Datum::Listed(Box::new(ListedSection { section, shape: profile.shape() })),
        )])
    }

    pub(super) fn entry(&self) -> Entry {
        let (constants, units) = (self.constants(), self.family.units);
        let sizes = match self.profile() {
            Profile::I(sizes) | Profile::Tee(sizes) | Profile::Channel { sizes, .. } => {
                let Flanged { h, b, tw, tf, .. } = sizes;
                vec![("h", h), ("b", b), ("tw", tw), ("tf", tf)]
            }
            Profile::Angle { sizes, .. } | Profile::Tube { sizes, .. } => {
                let Walled { h, b, t, .. } = sizes;
                vec![("h", h), ("b", b), ("t", t)]
            }
            Profile::Round { d, t } => vec![("d", d), ("t", t)],
        };
        let size = |(key, value)| Figure { key, value, unit: units.length };
        let area = to_four_digits(constants.area / units.shown_length.powi(2));
        let inertia = |(key, value): (&'static str, f64)| {
            let value = to_four_digits(value / units.shown_length.powi(4));
            Figure { key, value, unit: units.shown_inertia }
        };
        let Constants { iz, iy, iyz, torsion, .. } = constants;
        let inertias = [("Iz", iz), ("Iy", iy), ("Iyz", iyz), ("J", torsion)];
        let values = (sizes.into_iter().map(size))
            .chain([Figure { key: "A", value: area, unit: units.shown_area }])
            .chain(inertias.into_iter().filter(|(_, value)| *value != 0.0).map(inertia));
        Entry { name: self.name(), family: self.family.title, values: values.collect() }
    }
}

impl Properties<'_> {
    /// Whether its section is one of the catalogue's angles.
    pub(crate) fn is_listed_angle(&self) -> bool {
        matches!(self.find("shape"), Some((_, Datum::Listed(it))) if it.section.product_of_inertia != 0.0)
    }

    /// The catalogue's `section`, which is in `layer`. It is a fault if a size would change it.
    pub(crate) fn listed(&self, section: &Section, layer: usize) -> Result<Section, Diagnostic> {
        let overrules = |size: &&str| self.find(size).is_some_and(|(own, _)| own < layer);
        match keys::SIZES.into_iter().find(overrules) {
            Some(size) => {
                let message = format!("`{size}` cannot change a section of the catalogue");
                let hint = "name another section, or give a `shape` with all its sizes";
                Err(Diagnostic::invalid(message).with_hint(hint).at(size))
            }
            None => Ok(*section),
        }
    }
}
