//! What the page's scripts are given, as JSON. `assets/data.js` declares the same shapes.

use gusset_core::vector::{self, Vec3};
use gusset_core::{ElementResult, Model, Quantity, Response};
use gusset_io::display;
use serde_json::{Value, json};

use super::packed::Packed;
use super::sheets::{Bound, Column, MOST_END_FORCES, Sheets};
use crate::scales::{Scales, cleaned, largest};
use crate::selection::Selection;
use crate::{results, words, worked};

/// JSON that cannot end the `script` element that holds it.
pub(super) fn embedded(value: &Value) -> String {
    value.to_string().replace('<', "\\u003c")
}

/// What puts a point of the model in a box of unit diagonal about the origin.
pub(super) fn placing(model: &Model) -> impl Fn(Vec3) -> Vec3 {
    let (low, high) = vector::bounds(model.nodes().map(|node| node.position()));
    let centre = vector::scale(vector::add(low, high), 0.5);
    move |point| vector::sub(point, centre).map(|coordinate| coordinate / model.size())
}

/// The nodes and elements, with their positions in that box.
pub(super) fn geometry(model: &Model) -> String {
    let place = placing(model);
    let positions: Vec<f64> = model.nodes().flat_map(|node| place(node.position())).collect();
    let (mut kinds, mut kind_of) = (Vec::new(), Vec::new());
    for element in model.elements() {
        let kind = (element.kind().name, element.kind().nodes);
        let at = kinds.iter().take_while(|known| **known != kind).count();
        kinds.extend((at == kinds.len()).then_some(kind));
        kind_of.push(at);
    }
    let corners = model.elements().flat_map(|element| element.nodes().map(|node| node.index()));
    let supports: Vec<usize> = model.supports().iter().map(|support| support.node).collect();
    embedded(&json!({
        "isPlane": model.space().is_plane(),
        "up": model.up(),
        "size": model.size(),
        "lengthUnit": display::unit(gusset_core::Dimension::LENGTH, model),
        "nodeIds": model.nodes().map(|node| words::name(node.id())).collect::<Value>(),
        "elementIds": model.elements().map(|element| words::name(element.id())).collect::<Value>(),
        "kinds": kinds.iter().map(|kind| json!({ "name": kind.0, "nodes": kind.1 })).collect::<Value>(),
        "positions": Packed::reals(&positions),
        "kindOf": Packed::indices(&kind_of),
        "corners": Packed::indices(&corners.collect::<Vec<_>>()),
        "supports": Packed::indices(&supports),
    }))
}

fn column(column: &Column, model: &Model) -> Value {
    let key = column.key;
    let end = key.end.map_or(String::new(), |end| format!(" {}", worked::end_name(end)));
    let bound = match key.bound {
        Bound::Value => "",
        Bound::Least => " min",
        Bound::Greatest => " max",
    };
    let heading = display::heading(&format!("{}{end}{bound}", key.name), key.dimension, model);
    json!({
        "name": key.name,
        "quantity": display::heading(key.name, key.dimension, model),
        "heading": if column.is_conservative { heading + ", safe bound" } else { heading },
        "isConservative": column.is_conservative,
        "values": Packed::reals(&column.values),
        "by": (!column.by.is_empty()).then(|| Packed::indices(&column.by)),
    })
}

/// Every diagram as one run of numbers, and where each element's start.
///
/// A diagram is its quantity's position, its least value and where, its greatest and where, and its
/// number of pieces. A piece is its end, its number of coefficients, and those of a polynomial in
/// the fraction of the way along it.
fn diagrams(response: Response<'_>) -> Value {
    let (model, scales) = (response.solution().model(), Scales::of(&[response]));
    let (mut quantities, mut starts, mut numbers) = (Vec::<Quantity>::new(), vec![0], Vec::new());
    let mut result = ElementResult::new();
    for element in model.elements() {
        response.recover(element, &mut result);
        // The bars of a lattice under its own weight would double the page. Their extremes remain.
        let is_kept = results::bends(&result) || model.elements().len() <= MOST_END_FORCES;
        for (quantity, diagram) in result.diagrams().iter().filter(|_| is_kept) {
            let (extremes, pieces) = (diagram.extremes(), diagram.pieces());
            let peak = largest([extremes.min, extremes.max]);
            if scales.clean(peak, quantity.dimension) == 0.0 {
                continue;
            }
            let at = quantities.iter().take_while(|known| *known != quantity).count();
            quantities.extend((at == quantities.len()).then_some(*quantity));
            let clean = |value| cleaned(value, peak.max(scales.scale(quantity.dimension)));
            numbers.extend([at as f64, clean(extremes.min), extremes.x_min]);
            numbers.extend([clean(extremes.max), extremes.x_max, pieces.len() as f64]);
            for piece in pieces {
                let (coefficients, reach) =
                    (piece.polynomial.coefficients(), piece.end - piece.start);
                numbers.extend([piece.end, coefficients.len() as f64]);
                numbers
                    .extend(coefficients.iter().zip(0..).map(|(c, power)| c * reach.powi(power)));
            }
        }
        starts.push(numbers.len());
    }
    if numbers.is_empty() {
        return Value::Null;
    }
    let quantities = quantities.iter().map(|quantity| {
        let heading = display::heading(quantity.name, quantity.dimension, model);
        let hangs = [Quantity::MY.name, Quantity::MZ.name].contains(&quantity.name);
        json!({ "heading": heading, "hangs": hangs })
    });
    json!({
        "quantities": quantities.collect::<Value>(),
        "starts": Packed::indices(&starts),
        "numbers": Packed::reals(&numbers),
    })
}

/// The results of one response or envelope.
pub(super) fn results(selection: &Selection<'_>, sheets: &Sheets) -> String {
    let (model, responses) = (selection.model, selection.responses());
    let names: Value = responses.iter().map(|response| words::name(response.name())).collect();
    let sheets = sheets.iter().map(|sheet| {
        let columns: Value = sheet.columns.iter().map(|one| column(one, model)).collect();
        json!({ "title": sheet.title, "rows": sheet.rows, "columns": columns, "names": names })
    });
    let diagrams = (!selection.is_envelope).then(|| diagrams(responses[0]));
    embedded(&json!({ "sheets": sheets.collect::<Value>(), "diagrams": diagrams }))
}
