//! The families of sections, and how a row of each one's table gives a profile.

use super::profile::{Flanged, Profile, Taper, Walled};
use super::table::{Row, Table, table_file};

/// The units of a family's table, and those in which it is shown.
pub(super) struct TableUnits {
    pub length: &'static str,
    pub in_metres: f64,
    pub shown_area: &'static str,
    pub shown_inertia: &'static str,
    /// How many of `length` make the length of those two.
    pub shown_length: f64,
}

const INCHES: &TableUnits = &TableUnits {
    length: "in",
    in_metres: 0.0254,
    shown_area: "in^2",
    shown_inertia: "in^4",
    shown_length: 1.0,
};
const MILLIMETRES: &TableUnits = &TableUnits {
    length: "mm",
    in_metres: 0.001,
    shown_area: "cm^2",
    shown_inertia: "cm^4",
    shown_length: 10.0,
};

pub(super) struct Family {
    pub title: &'static str,
    pub table: Table,
    pub units: &'static TableUnits,
    /// The profile of a row, whose name has the given sizes.
    pub profile: fn(Row, &[f64]) -> Profile,
}

const fn family(
    title: &'static str,
    table: Table,
    units: &'static TableUnits,
    profile: fn(Row, &[f64]) -> Profile,
) -> Family {
    Family { title, table, units, profile }
}

/// No name is in two of them: the largest angle in inches has legs of 12, and the smallest in
/// millimetres has legs of 20.
pub(super) static FAMILIES: [Family; 18] = [
    family("AISC wide flanges", table_file!("w"), INCHES, i_section),
    family("AISC tees", table_file!("wt"), INCHES, tee),
    family("AISC channels", table_file!("c"), INCHES, american_channel),
    family("AISC angles", table_file!("l-inch"), INCHES, angle),
    family("AISC rectangular tubes", table_file!("hss"), INCHES, american_tube),
    family("AISC round tubes", table_file!("hss-round"), INCHES, round),
    family("AISC pipes", table_file!("pipe"), INCHES, round),
    family("European I beams", table_file!("ipe"), MILLIMETRES, i_section),
    family("European wide flanges", table_file!("he"), MILLIMETRES, i_section),
    family("Universal beams", table_file!("ub"), MILLIMETRES, i_section),
    family("Universal columns", table_file!("uc"), MILLIMETRES, i_section),
    family("European channels", table_file!("upn"), MILLIMETRES, european_channel),
    family("European angles", table_file!("l"), MILLIMETRES, angle),
    family("European round tubes", table_file!("chs"), MILLIMETRES, round),
    family("Hot-finished square tubes", table_file!("shs"), MILLIMETRES, hot_tube),
    family("Hot-finished rectangular tubes", table_file!("rhs"), MILLIMETRES, hot_tube),
    family("Cold-formed square tubes", table_file!("cfshs"), MILLIMETRES, cold_tube),
    family("Cold-formed rectangular tubes", table_file!("cfrhs"), MILLIMETRES, cold_tube),
];

fn flanged(row: Row) -> Flanged {
    let [h, b, tw, tf] = ["h", "b", "tw", "tf"].map(|column| row.number(column));
    Flanged { h, b, tw, tf, r: row.get("r").unwrap_or(0.0) }
}

fn i_section(row: Row, _: &[f64]) -> Profile {
    Profile::I(flanged(row))
}

fn tee(row: Row, _: &[f64]) -> Profile {
    Profile::Tee(flanged(row))
}

/// Its flanges slope at 1 in 6, and `tf` is in the middle of their outstands.
fn american_channel(row: Row, _: &[f64]) -> Profile {
    let sizes = flanged(row);
    Profile::Channel { sizes, taper: Taper::new(sizes, 1.0 / 6.0, (sizes.b - sizes.tw) / 2.0, 0.0) }
}

/// Up to UPN300 the slope is 8%, with `tf` in the middle of the width. Above, it is 5%, with `tf` in
/// the middle of the outstand.
fn european_channel(row: Row, _: &[f64]) -> Profile {
    let (sizes, toe_radius) = (flanged(row), row.number("r2"));
    let taper = if sizes.h <= 300.0 {
        Taper::new(sizes, 0.08, sizes.b / 2.0, toe_radius)
    } else {
        Taper::new(sizes, 0.05, (sizes.b - sizes.tw) / 2.0, toe_radius)
    };
    Profile::Channel { sizes, taper }
}

fn angle(row: Row, sizes: &[f64]) -> Profile {
    let [r, toe_radius] = ["r", "r2"].map(|column| row.get(column).unwrap_or(0.0));
    Profile::Angle { sizes: Walled { h: sizes[0], b: sizes[1], t: sizes[2], r }, toe_radius }
}

fn round(row: Row, _: &[f64]) -> Profile {
    Profile::Round { d: row.number("d"), t: row.number("t") }
}

/// Its radii are `outer` and `inner` times its thickness.
fn tube(sizes: &[f64], t: f64, outer: f64, inner: f64) -> Profile {
    let sizes = Walled { h: sizes[0], b: sizes[1], t, r: outer * t };
    Profile::Tube { sizes, inner_radius: inner * t }
}

fn american_tube(row: Row, sizes: &[f64]) -> Profile {
    tube(sizes, row.number("t"), 2.0, 1.0)
}

/// With the radii of EN 10210-2.
fn hot_tube(_: Row, sizes: &[f64]) -> Profile {
    tube(sizes, sizes[2], 1.5, 1.0)
}

/// With the radii of EN 10219-2.
fn cold_tube(_: Row, sizes: &[f64]) -> Profile {
    match sizes[2] {
        t @ ..=6.0 => tube(sizes, t, 2.0, 1.0),
        t @ ..=10.0 => tube(sizes, t, 2.5, 1.5),
        t => tube(sizes, t, 3.0, 2.0),
    }
}
