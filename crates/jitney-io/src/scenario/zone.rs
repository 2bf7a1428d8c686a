//! One zone.

use jitney::NodeId;

use crate::network::Outline;

/// A part of the map that flows run between, or that results are told by.
#[derive(Clone, Debug)]
pub(crate) struct Zone {
    pub(crate) id: String,
    pub(crate) name: Option<String>,
    /// Its node, if it was given as one.
    pub(crate) node: Option<NodeId>,
    /// In the network's coordinates, as is the outline.
    pub(crate) centroid: Option<[f64; 2]>,
    pub(crate) outline: Option<Outline>,
}

impl Zone {
    /// Its name, or else its id.
    pub(crate) fn label(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.id)
    }
}
