//! Sections that are turned another way than their authors thought.

use super::{at_element, bends, named};
use crate::diagnostic::wording::rounded;
use crate::vector;
use crate::{
    Body, Diagnostic, Direction, ElementLoad, ElementRef, LoadAxes, Model, Outline, Properties,
};

/// Second moments that differ by less than this factor are alike.
const ALIKE: f64 = 1.01;
/// A member whose sine from the vertical is below this, 1 in 20, was meant as a column.
const COLUMN: f64 = 0.05;
/// A section turned by less than this many degrees is as good as square to the axes.
const SQUARE: f64 = 5.0;

/// A section that is stiffer about y than about z.
#[derive(Clone, Copy)]
struct Swapped {
    /// Whether it was written as `I_weak`.
    is_named: bool,
    /// Whether the values are rigidities, rather than second moments.
    in_rigidities: bool,
    iz: f64,
    iy: f64,
}

fn gives_bending_rigidity(properties: Properties<'_>) -> bool {
    properties.rigidities().is_ok_and(|given| given.bending != [None; 2])
}

/// `Iz` and `Iy`, or the two rigidities if either is given as such.
fn bending_values(properties: Properties<'_>) -> [Option<f64>; 2] {
    if gives_bending_rigidity(properties) {
        ["EIz", "EIy"].map(|name| properties.optional(name))
    } else {
        properties.section_at(0.0).map_or([None; 2], |section| section.inertia)
    }
}

/// European tables call the strong axis y. Here `Iz` carries a level member's weight.
pub(super) fn strong_axis_named_y(model: &Model) -> Option<Diagnostic> {
    let swapped_values = |element: ElementRef<'_>| {
        let properties = Some(element).filter(|element| bends(*element))?.properties();
        let in_rigidities = gives_bending_rigidity(properties);
        let is_named = properties.giving("Iy").map(|(key, _)| key.stands_for.is_some());
        let is_named = is_named.or(in_rigidities.then_some(false))? && !in_rigidities;
        // Whoever turns a section has looked at its axes.
        let is_turned = properties.find("y_axis").is_some()
            || properties.optional("roll").is_some_and(|roll| roll != 0.0);
        let [Some(iz), Some(iy)] = bending_values(properties) else { return None };
        let swapped = Swapped { is_named, in_rigidities, iz, iy };
        (iy > ALIKE * iz && (is_named || !is_turned)).then_some(swapped)
    };
    // Elements that repeat the one before share its verdict.
    let (mut verdict, mut first, mut elements) = (None, None, Vec::new());
    for element in model.elements() {
        verdict = if element.repeats_properties() { verdict } else { swapped_values(element) };
        first = first.or(verdict);
        elements.extend(verdict.map(|_| element));
    }
    let Swapped { is_named, in_rigidities, iz, iy } = first?;
    let (iz, iy, which) = (rounded(iz), rounded(iy), named(&elements));
    let (message, hint) = if is_named {
        (
            format!("in {which}, `I_weak` ({iy}) is more than the strong axis has ({iz})"),
            "exchange them; to bend a member about its weak axis, turn it with `roll`, or in the plane give just `I`",
        )
    } else {
        let load = if model.space().is_plane() {
            "every load in the plane"
        } else {
            "a level member's weight"
        };
        let e = if in_rigidities { "E" } else { "" };
        (
            format!(
                "in {which}, `{e}Iy` ({iy}) is more than `{e}Iz` ({iz}), but it is `{e}Iz` that carries {load}"
            ),
            if in_rigidities {
                "European tables call the strong axis y: write their EIy as `EIz` and their EIz as `EIy`; in space, if the section lies flat, also add roll = 90"
            } else if model.space().is_plane() {
                "European tables call the strong axis y: write their Iy as `I_strong` and their Iz as `I_weak`; if the weak axis is meant, give just `I`"
            } else {
                "European tables call the strong axis y: write their Iy as `I_strong` and their Iz as `I_weak`; if the section lies flat, also add roll = 90"
            },
        )
    };
    Some(at_element(Diagnostic::new("weak-axis", message).with_hint(hint), elements[0]))
}

/// A plumb column's local y lies along x. That of a leaning one lies in the plane of its lean,
/// however slight the lean.
pub(super) fn out_of_plumb(model: &Model) -> Option<Diagnostic> {
    if model.space().is_plane() {
        return None;
    }
    let turned: Vec<(ElementRef<'_>, f64)> = model
        .elements()
        .filter_map(|element| Some((element, turn_from_plumb(element, model.up())?)))
        .collect();
    let (first, turn) = *turned.first()?;
    let elements: Vec<ElementRef<'_>> = turned.into_iter().map(|(element, _)| element).collect();
    let message = format!(
        "being slightly out of plumb turns the section of {} from that of a plumb column, by {}° in the first",
        named(&elements),
        turn.round()
    );
    let hint = "add y_axis = [1, 0, 0] for the axes of a plumb column, or another `y_axis` for the direction of its depth";
    Some(at_element(Diagnostic::new("out-of-plumb", message).with_hint(hint), first))
}

/// The angle in degrees, if it is a nearly plumb member to which that matters.
fn turn_from_plumb(element: ElementRef<'_>, up: usize) -> Option<f64> {
    if !element.local_directions(0).contains(Direction::Ry) {
        return None;
    }
    let Body::Line(line) = element.body() else { return None };
    let properties = element.properties();
    if vector::norm(vector::cross(line.axes.0[0], vector::unit(up))) > COLUMN
        || properties.find("y_axis").is_some()
    {
        return None;
    }
    let before_roll = line.axes.turned(0, -properties.optional("roll").unwrap_or(0.0));
    let turn = before_roll.0[1][0].clamp(-1.0, 1.0).acos().to_degrees();
    let is_lopsided = match properties.section_at(0.0).ok()?.outline {
        Outline::Corners([top, _, bottom]) => top[0] != -bottom[0],
        outline => matches!(outline, Outline::Points(_)),
    };
    let matters = if turn > 180.0 - SQUARE { is_lopsided } else { !is_symmetric(element) };
    (turn > SQUARE && (matters || has_local_loads(element))).then_some(turn)
}

/// Members of unsymmetric section that are not free to bend sideways.
pub(super) fn held_sideways(model: &Model) -> Option<Diagnostic> {
    // Working a section out is slow beside a lookup.
    let may_be_unsymmetric = |element: &ElementRef<'_>| {
        let properties = element.properties();
        properties.find("Iyz").is_some()
            || properties.choice("shape") == Some("angle")
            || properties.is_listed_angle()
    };
    let is_held = |element: &ElementRef<'_>| {
        let is_unsymmetric =
            || element.properties().section_at(0.0).is_ok_and(|it| it.product_of_inertia != 0.0);
        let bends_both_ways =
            || element.local_directions(0).contains(Direction::Ry) && element.has_interior();
        super::bends(*element)
            && may_be_unsymmetric(element)
            && is_unsymmetric()
            && !bends_both_ways()
    };
    let members: Vec<ElementRef<'_>> = model.elements().filter(is_held).collect();
    let first = *members.first()?;
    let message = format!(
        "the section of {} is unsymmetric, but here it bends about local z alone, as if it were held sideways all along",
        super::named(&members)
    );
    let hint =
        "to let it bend sideways too, use a `frame` in space; if it is held, say so with Iyz = 0";
    Some(super::at_element(Diagnostic::new("held-sideways", message).with_hint(hint), first))
}

/// Whether a member behaves the same however its section is turned.
pub(super) fn is_symmetric(element: ElementRef<'_>) -> bool {
    let are_alike = |pair: [Option<f64>; 2]| match pair {
        [Some(a), Some(b)] => a.max(b) <= ALIKE * a.min(b),
        [a, b] => a == b,
    };
    let ends_are_alike = match element.body() {
        Body::Line(line) => line.released.into_iter().chain(line.sprung).all(|set| {
            set.contains(Direction::Ry) == set.contains(Direction::Rz)
                && set.contains(Direction::Uy) == set.contains(Direction::Uz)
        }),
        _ => true,
    };
    let section = element.properties().section();
    ends_are_alike
        && are_alike(bending_values(element.properties()))
        && section
            .is_ok_and(|section| are_alike(section.shear_area) && section.product_of_inertia == 0.0)
}

/// Whether it has a load that is given across it in its own axes.
pub(super) fn has_local_loads(element: ElementRef<'_>) -> bool {
    let is_across = |[_, y, z]: vector::Vec3| y != 0.0 || z != 0.0;
    element.loads().any(|(_, load)| match load {
        ElementLoad::Point { force, moment, axes: LoadAxes::Local, .. } => {
            is_across(*force) || is_across(*moment)
        }
        ElementLoad::Thermal { gradients, .. } => *gradients != [[0.0; 2]; 2],
        _ => load.per_length().is_some_and(|load| {
            load.axes == LoadAxes::Local && load.intensity.into_iter().any(is_across)
        }),
    })
}
