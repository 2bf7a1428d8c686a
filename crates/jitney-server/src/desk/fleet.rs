//! The vehicles' text ids, and the storing of their plans.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use jitney::{NodeId, RequestId, VehicleId};

use super::{Desk, convert};
use crate::api::{Answer, Problem};
use crate::storage::Table;

pub(super) struct Member {
    pub(super) id: Arc<str>,
    /// The node that it was last given when it was added or changed.
    pub(super) placed_at: NodeId,
    /// The requests that its stored record refers to.
    pub(super) bookings: Vec<RequestId>,
}

#[derive(Default)]
pub(super) struct Fleet {
    members: HashMap<VehicleId, Member>,
    numbers: HashMap<Arc<str>, VehicleId>,
}

impl Fleet {
    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    pub(super) fn number(&self, id: &str) -> Answer<VehicleId> {
        self.numbers.get(id).copied().ok_or_else(|| Problem::not_found("vehicle", id))
    }

    pub(super) fn id(&self, number: VehicleId) -> &Arc<str> {
        &self.members[&number].id
    }

    pub(super) fn member(&mut self, number: VehicleId) -> &mut Member {
        self.members.get_mut(&number).expect("the engine names only vehicles that it was given")
    }

    pub(super) fn add(&mut self, number: VehicleId, member: Member) {
        self.numbers.insert(member.id.clone(), number);
        self.members.insert(number, member);
    }

    fn remove(&mut self, number: VehicleId) {
        self.members.remove(&number).and_then(|member| self.numbers.remove(&member.id));
    }
}

impl Desk {
    /// Stores each vehicle that changed, and lets go of the requests that none refers to any more.
    pub(super) fn store_vehicles(&mut self) {
        let (mut before, mut after) = (Vec::new(), HashSet::new());
        for number in std::mem::take(&mut self.changed_vehicles) {
            let member = self.fleet.member(number);
            before.append(&mut member.bookings);
            let Some(state) = self.dispatcher.state(number) else {
                self.changes.delete(Table::Vehicles, member.id.clone());
                self.fleet.remove(number);
                continue;
            };
            member.bookings.extend(state.bookings.iter().map(|booking| booking.request.id));
            after.extend(member.bookings.iter().copied());
            let record = convert::vehicle_record(&state, member.placed_at, &self.area, &self.ledger);
            self.changes.put(Table::Vehicles, member.id.clone(), &record);
        }
        for request in before.into_iter().filter(|request| !after.contains(request)) {
            self.ledger.release(request);
        }
    }
}
