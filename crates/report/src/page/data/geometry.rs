//! The structure itself, which `assets/structure.js` reads.

use gusset_core::vector::{self, Vec3};
use gusset_core::{Body, Dimension, ElementRef, Model};
use gusset_io::display;
use serde_json::{Value, json};

use super::{Packed, Palette, diagrams, embedded, joints, supports};
use crate::words;

/// The straight pieces in which a curved member is drawn.
const CURVE_STEPS: usize = 24;
/// Axes are rounded to one part in this many, so that parallel members share theirs.
const AXIS_PARTS: f64 = 1e6;

/// The corners of the box around the nodes.
fn bounds(model: &Model) -> (Vec3, Vec3) {
    vector::bounds(model.nodes().map(|node| node.position()))
}

fn centre(model: &Model) -> Vec3 {
    let (low, high) = bounds(model);
    vector::scale(vector::add(low, high), 0.5)
}

/// What puts a point of the model in a box of unit diagonal about the origin.
pub(in crate::page) fn placing(model: &Model) -> impl Fn(Vec3) -> Vec3 {
    let centre = centre(model);
    move |point| vector::sub(point, centre).map(|coordinate| coordinate / model.size())
}

/// Whether rigid arms part a member's ends from its nodes.
pub(in crate::page) fn has_arms(element: ElementRef<'_>) -> bool {
    matches!(element.body(), Body::Line(line) if line.arms != [[0.0; 3]; 2])
}

/// The stations of each member that does not run straight from node to node.
fn centrelines(model: &Model) -> Value {
    let place = placing(model);
    let centreline = |element: ElementRef<'_>| {
        let is_curved = matches!(element.body(), Body::Curve(_));
        let length = element.body().length().filter(|_| is_curved || has_arms(element))?;
        let steps = if is_curved { CURVE_STEPS } else { 1 };
        let mut stations = Vec::new();
        for step in 0..=steps {
            let station = element.station(length * step as f64 / steps as f64)?;
            let point = place(vector::add(element.first_node().position(), station.offset));
            stations.extend([point, station.axes.0[0], station.axes.0[1]].as_flattened());
        }
        let stations = Packed::rough(&stations);
        Some(json!({ "element": element.index(), "isCurved": is_curved, "stations": stations }))
    };
    model.elements().filter_map(centreline).collect()
}

/// The local y axes of the members that may have diagrams, or null if none may.
fn y_axes(model: &Model) -> Value {
    let rounded = |element: ElementRef<'_>| {
        let station = diagrams::are_given(element, model).then(|| element.station(0.0)).flatten();
        station.map_or([0; 3], |it| it.axes.0[1].map(|part| (part * AXIS_PARTS).round() as i32))
    };
    let Palette { distinct, of } = model.elements().map(rounded).collect();
    if distinct == [[0; 3]] {
        return Value::Null;
    }
    let parts: Vec<f64> =
        distinct.as_flattened().iter().map(|part| f64::from(*part) / AXIS_PARTS).collect();
    json!({ "distinct": Packed::rough(&parts), "of": Packed::indices(&of) })
}

/// The nodes and elements, with their positions in that box, and what holds and joins them.
pub(in crate::page) fn geometry(model: &Model) -> String {
    #[derive(Clone, PartialEq, Eq, Hash, serde::Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Kind {
        name: &'static str,
        nodes: usize,
        is_spring: bool,
    }
    let kind_of = |element: ElementRef<'_>| Kind {
        name: element.kind().name,
        nodes: element.kind().nodes,
        is_spring: element.body() == Body::Spring && element.kind().nodes == 2,
    };
    let kinds: Palette<Kind> = model.elements().map(kind_of).collect();
    let (place, (_, high)) = (placing(model), bounds(model));
    let positions: Vec<f64> = model.nodes().flat_map(|node| place(node.position())).collect();
    let corners = model.elements().flat_map(|element| element.nodes().map(|node| node.index()));
    embedded(&json!({
        "isPlane": model.space().is_plane(),
        "up": model.up(),
        "size": model.size(),
        "centre": centre(model),
        "halfBox": place(high),
        "lengthUnit": display::unit(Dimension::LENGTH, model),
        "nodeIds": model.nodes().map(|node| words::name(node.id())).collect::<Value>(),
        "elementIds": model.elements().map(|element| words::name(element.id())).collect::<Value>(),
        "kinds": kinds.distinct,
        "positions": Packed::reals(&positions),
        "kindOf": Packed::indices(&kinds.of),
        "corners": Packed::indices(&corners.collect::<Vec<_>>()),
        "yAxes": y_axes(model),
        "centrelines": centrelines(model),
        "supports": supports::of(model),
        "joints": joints::of(model),
        "ties": joints::ties(model),
    }))
}
