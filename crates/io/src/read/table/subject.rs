//! The parts of a model that can be tables.

use super::heading::simplified;

/// What a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::read) enum Subject {
    Nodes,
    Elements,
    Supports,
    Masses,
    Loads,
}

impl Subject {
    /// Those that are read from a workbook which is the whole model, in an order in which each needs
    /// only those before it.
    pub const OF_WORKBOOK: [Self; 4] = [Self::Nodes, Self::Elements, Self::Supports, Self::Loads];

    /// Its top-level key in a model.
    pub fn key(self) -> &'static str {
        match self {
            Self::Nodes => "nodes",
            Self::Elements => "elements",
            Self::Supports => "supports",
            Self::Masses => "masses",
            Self::Loads => "loads",
        }
    }

    pub fn of_key(key: &str) -> Option<Self> {
        Self::OF_WORKBOOK.into_iter().chain([Self::Masses]).find(|subject| subject.key() == key)
    }

    /// What a sheet with this name lists.
    pub fn of_sheet(name: &str) -> Option<Self> {
        match simplified(name).trim_end_matches('s') {
            "node" | "joint" | "jointcoordinate" => Some(Self::Nodes),
            "element" | "member" | "connectivityframe" => Some(Self::Elements),
            "support" | "restraint" | "jointrestraintassignment" => Some(Self::Supports),
            "load" => Some(Self::Loads),
            _ => None,
        }
    }

    /// Headings that would do, for a message.
    pub(super) fn example_headings(self) -> &'static str {
        match self {
            Self::Nodes => "id, x, y, z",
            Self::Elements => "id, i, j",
            Self::Supports => "node, ux, uy",
            Self::Masses => "node, m",
            Self::Loads => "node, fx, fy",
        }
    }
}
