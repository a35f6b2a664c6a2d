//! Buckled shapes and natural modes as a VTK unstructured grid.

use std::io::{self, Write};

use gusset_core::{Buckling, BucklingLoad, EffectiveLength, Model, NaturalModes, Response};

use super::{ModeSelection, buckling_facts, vibration_facts};
use crate::write::view::source_name;
use crate::write::vtu::chords::Chords;
use crate::write::vtu::file::{self, Numbers};

/// A vector at every point.
struct Shape<'s> {
    name: String,
    response: Response<'s>,
}

pub(super) fn write_buckling(
    buckling: &Buckling<'_>,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let model = buckling.model();
    let mut of_grid = Numbers::of_facts(&buckling_facts(buckling));
    let (mut shapes, mut of_elements) = (Vec::new(), Vec::new());
    for load in buckling.loads() {
        let label = |name: &str| match buckling.loads().len() {
            1 => name.to_owned(),
            _ => format!("{name} ({} {})", source_name(load.reference), load.reference.name()),
        };
        of_grid.push(Numbers::new(label("factor"), load.modes.iter().map(|mode| mode.factor)));
        shapes.extend(
            load.modes.iter().map(|it| Shape { name: label(it.shape.name()), response: it.shape }),
        );
        of_elements.extend(effective_lengths(label("Kz"), &load, |length| Some(length.kz)));
        of_elements.extend(effective_lengths(label("Ky"), &load, |length| length.ky));
        of_elements.extend(slack(label("slack"), load.reference));
    }
    write(model, &of_grid, &shapes, &of_elements, selection, out)
}

/// One `factor` of every element, with zero for those that have none; `None` if none has it.
fn effective_lengths(
    name: String,
    load: &BucklingLoad<'_>,
    factor: impl Fn(&EffectiveLength) -> Option<f64>,
) -> Option<Numbers> {
    load.effective_lengths.iter().find_map(&factor)?;
    let mut values = vec![0.0; load.reference.solution().model().elements().len()];
    for length in load.effective_lengths {
        values[length.element] = factor(length).unwrap_or(0.0);
    }
    Some(Numbers { name, values })
}

fn slack(name: String, load: Response<'_>) -> Option<Numbers> {
    let elements = load.solution().model().elements();
    let has_one_way_elements = elements.clone().any(|element| element.acts().is_some());
    has_one_way_elements.then(|| Numbers::new(name, elements.map(|it| load.is_slack(it).into())))
}

pub(super) fn write_modes(
    modes: &NaturalModes<'_>,
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut of_grid = Numbers::of_facts(&vibration_facts(modes));
    of_grid.push(Numbers::new("frequency", modes.modes().map(|mode| mode.frequency())));
    let shapes: Vec<Shape<'_>> = modes
        .modes()
        .map(|mode| Shape { name: mode.shape.name().to_owned(), response: mode.shape })
        .collect();
    let slack = modes.preload().and_then(|load| slack("slack".to_owned(), load));
    write(modes.model(), &of_grid, &shapes, slack.as_slice(), selection, out)
}

fn write(
    model: &Model,
    of_grid: &[Numbers],
    shapes: &[Shape<'_>],
    of_elements: &[Numbers],
    selection: ModeSelection,
    out: &mut dyn Write,
) -> io::Result<()> {
    let shapes = if selection.omits_shapes { &[] } else { shapes };
    let chords = Chords::for_shapes(model, shapes.len(), selection.in_full);
    file::open(of_grid, chords.point_count(), chords.cell_count(), out)?;
    chords.write_mesh(out)?;
    writeln!(out, "<PointData>")?;
    if chords.point_count() == model.nodes().len() {
        file::ids(model.nodes().map(|node| node.id()), out)?;
    }
    for Shape { name, response } in shapes {
        file::floats(name, 3, chords.translations(*response).into_iter().flatten(), out)?;
    }
    writeln!(out, "</PointData>\n<CellData>")?;
    file::ids(chords.elements_of_cells().map(|element| element.id()), out)?;
    file::integers("element", chords.elements_of_cells().map(|it| it.index() as i64), out)?;
    for Numbers { name, values } in of_elements {
        file::floats(name, 1, chords.elements_of_cells().map(|it| values[it.index()]), out)?;
    }
    writeln!(out, "</CellData>")?;
    file::close(out)
}
