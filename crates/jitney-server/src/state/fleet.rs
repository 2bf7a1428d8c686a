//! The vehicles' text ids.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use jitney::{NodeId, RequestId, Time, VehicleId, Visit};
use jitney_io::internal::Ids;

use crate::api::{Answer, Problem};
use crate::storage::records::TrackState;

pub(crate) struct Member {
    /// The node that it was last given when it was added or changed.
    pub(crate) placed_at: NodeId,
    /// The requests that its stored record refers to.
    pub(crate) bookings: Vec<RequestId>,
    /// When the last break that it began ends.
    pub(crate) break_until: Option<Time>,
    pub(crate) track: TrackState,
    /// Its path as of its last report, which the clock may since have left behind. It is not stored.
    pub(crate) trail: Vec<Visit>,
}

impl Member {
    pub(crate) fn new(placed_at: NodeId) -> Self {
        Self {
            placed_at,
            bookings: Vec::new(),
            break_until: None,
            track: TrackState::default(),
            trail: Vec::new(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Fleet {
    members: HashMap<VehicleId, Member>,
    ids: Ids<VehicleId>,
    /// Those whose records must be stored again.
    pub(crate) changed: BTreeSet<VehicleId>,
}

impl Fleet {
    pub(crate) fn len(&self) -> usize {
        self.members.len()
    }

    pub(crate) fn number(&self, id: &str) -> Answer<VehicleId> {
        self.ids.number(id).ok_or_else(|| Problem::not_found("vehicle", id))
    }

    pub(crate) fn id(&self, number: VehicleId) -> &Arc<str> {
        self.ids.text(number)
    }

    pub(crate) fn member(&self, number: VehicleId) -> &Member {
        &self.members[&number]
    }

    pub(crate) fn member_mut(&mut self, number: VehicleId) -> &mut Member {
        self.members.get_mut(&number).expect("the engine names only vehicles that it was given")
    }

    pub(crate) fn add(&mut self, number: VehicleId, id: Arc<str>, member: Member) {
        self.ids.insert(number, id);
        self.members.insert(number, member);
    }

    pub(super) fn remove(&mut self, number: VehicleId) {
        self.members.remove(&number);
        self.ids.remove(number);
    }
}
