//! The elements of an OpenStreetMap file, as both of its encodings give them.

use std::path::Path;

use super::tags::Tags;
use crate::Result;

/// Streams one pass over a file.
pub(super) type Reader = fn(&Path, Pass, &mut dyn FnMut(Item<'_>)) -> Result<()>;

/// A file is read twice, so that only the nodes of roads need be kept.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pass {
    WaysAndRelations,
    Nodes,
}

pub(super) enum Item<'a> {
    Node { id: i64, lon_lat: [f64; 2], tags: Tags<'a> },
    Way { id: i64, nodes: &'a [i64], tags: Tags<'a> },
    Relation { id: i64, members: &'a [Member], tags: Tags<'a> },
}

/// A member of a relation that plays a part in a turn restriction or a multipolygon.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Member {
    From(i64),
    ViaNode(i64),
    ViaWay(i64),
    To(i64),
    /// A way of an outer or an inner ring.
    Ring(i64),
}

impl Member {
    pub(super) fn new(kind: &str, role: &str, id: i64) -> Option<Self> {
        match (kind, role) {
            ("way", "from") => Some(Self::From(id)),
            ("node", "via") => Some(Self::ViaNode(id)),
            ("way", "via") => Some(Self::ViaWay(id)),
            ("way", "to") => Some(Self::To(id)),
            ("way", "outer" | "inner") => Some(Self::Ring(id)),
            _ => None,
        }
    }
}
