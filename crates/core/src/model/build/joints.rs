//! Reads `hinges` and `join`.

use super::{ModelBuilder, too_late};
use crate::Value;

impl ModelBuilder {
    /// Releases every beam and frame in bending at these nodes: one id, or a list. It comes before
    /// the elements.
    pub fn hinges<'v>(&mut self, nodes: impl Into<Value<'v>>) -> &mut Self {
        self.setting("hinges", |builder| {
            if !builder.model.records.is_empty() {
                return Err(too_late("hinges", "elements").into());
            }
            for (at, id) in nodes.into().items().iter().enumerate() {
                builder.hinge_ids.push(id.id().map_err(|fault| fault.at(at))?.into_owned());
            }
            Ok(())
        })
    }

    /// Finds the nodes that `hinges` named, once they are all in.
    #[inline]
    pub(super) fn find_hinges(&mut self) {
        if !self.hinge_ids.is_empty() {
            self.mark_hinges();
        }
    }

    fn mark_hinges(&mut self) {
        for (at, id) in std::mem::take(&mut self.hinge_ids).into_iter().enumerate() {
            self.setting("hinges", |builder| {
                let node = builder.model.find_node(&id.into()).map_err(|fault| fault.at(at))?;
                builder.model.hinges.resize(builder.model.positions.len(), false);
                builder.model.hinges[node] = true;
                Ok(())
            });
        }
    }

    /// With `true`, joins every node that lies on a beam or frame to it. With `false`, says that such
    /// nodes are meant to pass it by. Either way, a node that has only a support, a load, a mass or a hinge is joined.
    pub fn join<'v>(&mut self, joins: impl Into<Value<'v>>) -> &mut Self {
        self.setting("join", |builder| match joins.into() {
            Value::Boolean(joins) => {
                builder.model.as_written.join = Some(joins);
                Ok(())
            }
            other => Err(other.is_not("true or false").into()),
        })
    }
}
