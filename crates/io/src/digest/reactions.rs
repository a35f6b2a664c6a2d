//! The reactions at each support.

use gusset_core::{Diagnostic, Envelope, Model, Response, ResultFilter, ResultGroup, ResultRange};

use super::{Digest, Listing, overall, shown, without_negligible};
use crate::display::Table;

/// Those of each support in turn.
fn read(envelope: &Envelope<'_>) -> Result<Vec<Vec<ResultRange>>, Diagnostic> {
    let filter = ResultFilter::default().hiding_round_off();
    let mut reader = envelope.reader(&filter);
    let supports = 0..envelope.model().supports().len();
    supports.map(|at| Ok(reader.read(ResultGroup::Reactions, at)?.to_vec())).collect()
}

fn with_columns(table: Table, components: &[ResultRange], model: &Model) -> Table {
    components.iter().fold(table, |table, it| table.number(shown(it, model).heading(it.name)))
}

fn cells(
    ranges: &[ResultRange],
    components: &[ResultRange],
    value: fn(&ResultRange) -> f64,
    model: &Model,
) -> Vec<String> {
    let cell = |component: &ResultRange| {
        let own = ranges.iter().find(|range| range.is_same_quantity(component));
        own.map_or_else(String::new, |range| shown(range, model).number(value(range)))
    };
    components.iter().map(cell).collect()
}

impl Digest<'_> {
    /// The least and the greatest at each support. It is empty if there are more than `most`.
    pub fn reactions(&self, most: usize) -> Result<Listing, Diagnostic> {
        let (model, mut components) = (self.model(), overall(&self.reactions));
        let notes = without_negligible(&mut components, model);
        let varies = self.envelope.responses().len() > 1;
        let table = Table::default().text("node");
        let mut table =
            with_columns(if varies { table.text("") } else { table }, &components, model);
        let is_listed = model.supports().len() <= most && !components.is_empty();
        for (at, ranges) in
            if is_listed { read(&self.envelope)? } else { Vec::new() }.iter().enumerate()
        {
            let id = ResultGroup::Reactions.id(model, at).to_owned();
            let greatest = cells(ranges, &components, |range| range.max.value, model);
            if varies {
                let least = cells(ranges, &components, |range| range.min.value, model);
                table.row([id, "min".to_owned()].into_iter().chain(least));
                table.row([String::new(), "max".to_owned()].into_iter().chain(greatest));
            } else {
                table.row([id].into_iter().chain(greatest));
            }
        }
        Ok(Listing { notes, ..Listing::new("Reactions", table) })
    }
}

/// The reactions under each of some `responses`, support by support, as foundations are designed.
pub fn reactions_by_load(responses: &[Response<'_>]) -> Result<Table, Diagnostic> {
    let Some(model) = responses.first().map(|it| it.solution().model()) else {
        return Ok(Table::default());
    };
    let all: Vec<Vec<Vec<ResultRange>>> =
        responses.iter().map(|it| read(&(*it).into())).collect::<Result<_, _>>()?;
    let components = overall(all.iter().flatten().flatten());
    let mut table = with_columns(Table::default().text("node").text("load"), &components, model);
    for support in (0..model.supports().len()).filter(|_| !components.is_empty()) {
        for (at, response) in responses.iter().enumerate() {
            let id = if at == 0 { ResultGroup::Reactions.id(model, support) } else { "" };
            let values = cells(&all[at][support], &components, |range| range.max.value, model);
            table.row([id.to_owned(), response.name().to_owned()].into_iter().chain(values));
        }
    }
    Ok(table)
}
