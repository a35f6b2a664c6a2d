//! Storey drift: how far the head of a column moves sideways beyond its foot.

use crate::{Dimension, Direction, Envelope, Response, Storey};

/// The largest drift of a storey in one horizontal direction, over its columns and an envelope.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StoreyDrift<'s> {
    /// The global direction.
    pub direction: Direction,
    /// The motion of the head less that of the foot. Round-off is given as zero.
    pub drift: f64,
    /// The storey's height over the size of that; `None` if it is zero.
    pub height_ratio: Option<f64>,
    /// The positions in the model of the nodes at the foot and at the head of its column.
    pub nodes: [usize; 2],
    /// The response that gives it.
    pub response: Response<'s>,
}

impl<'s> Envelope<'s> {
    /// The drift of a `storey` in each horizontal direction. It is taken column by column, so it has
    /// the twist of the floors in it, and under a spectrum it is combined from its own modal values.
    pub fn drifts(&self, storey: &Storey) -> Vec<StoreyDrift<'s>> {
        let model = self.model();
        let sideways = model.space().translations() - Direction::along(model.up()).into();
        let mut largest: Vec<StoreyDrift<'s>> = Vec::new();
        for &response in self.responses() {
            let round_off = response.round_off(Dimension::LENGTH);
            for &nodes in &storey.columns {
                let [foot, head] = nodes.map(|node| model.node_at(node));
                let motion = response.drift(foot, head);
                for (at, direction) in sideways.iter().enumerate() {
                    let drift = Some(motion[direction.axis()]).filter(|it| it.abs() > round_off);
                    let height_ratio =
                        drift.map(|drift| (storey.top - storey.bottom) / drift.abs());
                    let drift = drift.unwrap_or(0.0);
                    let found = StoreyDrift { direction, drift, height_ratio, nodes, response };
                    match largest.get_mut(at) {
                        None => largest.push(found),
                        // Of columns that only round-off tells apart, the first keeps its place.
                        Some(known) if drift.abs() > known.drift.abs() + round_off => {
                            *known = found
                        }
                        Some(_) => {}
                    }
                }
            }
        }
        largest
    }
}
