//! Buckling factors and natural modes as JSON.

use std::io::{self, Write};

use gusset_core::{Buckling, NaturalModes, Response};
use serde_json::{Map, Value as Json, json};

use super::json::{inline, write_opening};
use crate::Placed;

fn shape(shape: Response<'_>) -> Json {
    let of_node = |node: gusset_core::Node<'_>| {
        let motion = shape.displacement(node);
        let parts: Map<_, _> = node
            .directions()
            .iter()
            .map(|d| (d.name().to_owned(), motion[d.index()].into()))
            .collect();
        (node.id().to_owned(), parts.into())
    };
    shape.solution().model().nodes().map(of_node).collect::<Map<_, _>>().into()
}

/// Writes the buckling factors, shapes and effective lengths as JSON.
pub fn write_buckling(
    buckling: &Buckling<'_>,
    warnings: &[Placed],
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = buckling.model();
    write_opening(model, warnings, out)?;
    let (mut cases, mut combinations) = (Map::new(), Map::new());
    for load in buckling.loads() {
        let modes: Vec<Json> = load
            .modes
            .iter()
            .map(|mode| json!({ "factor": mode.factor, "shape": shape(mode.shape) }))
            .collect();
        let mut lengths = Map::new();
        for length in load.effective_lengths {
            let mut factors = json!({ "Kz": length.kz });
            if let Some(ky) = length.ky {
                factors["Ky"] = ky.into();
            }
            lengths.insert(model.element_at(length.element).id().to_owned(), factors);
        }
        let part = if load.reference.is_combination() { &mut combinations } else { &mut cases };
        part.insert(
            load.reference.name().to_owned(),
            json!({ "modes": modes, "effective_lengths": lengths }),
        );
    }
    writeln!(
        out,
        ",\n\"cases\": {},\n\"combinations\": {}\n}}",
        inline(&cases)?,
        inline(&combinations)?
    )
}

/// Writes the natural modes as JSON.
pub fn write_modes(
    modes: &NaturalModes<'_>,
    warnings: &[Placed],
    out: &mut dyn Write,
) -> io::Result<()> {
    write_opening(modes.model(), warnings, out)?;
    let directions = modes.directions();
    let along = |values: [f64; 3]| -> Map<_, _> {
        directions.iter().map(|d| (d.name().to_owned(), values[d.axis()].into())).collect()
    };
    let of_mode = |mode: gusset_core::NaturalMode<'_>| {
        json!({
            "frequency": mode.frequency(),
            "period": mode.period(),
            "omega": mode.omega,
            "participation": along(mode.participation),
            "effective_mass": along(mode.effective_mass()),
            "shape": shape(mode.shape),
        })
    };
    let all: Vec<Json> = modes.modes().map(of_mode).collect();
    writeln!(
        out,
        ",\n\"mass\": {},\n\"modes\": {}\n}}",
        inline(&along(modes.mass()))?,
        inline(&all)?
    )
}
