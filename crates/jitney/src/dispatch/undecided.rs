//! The requests that a simulation has handed to a policy, which has neither booked nor rejected them.

use std::collections::BTreeMap;

use super::answers::Rejection;
use crate::{Promise, Request, RequestId, Time};

#[derive(Clone, Copy)]
pub(super) struct Asked {
    pub(super) time: Time,
    pub(super) request: Request,
    /// They are fixed before the clock moves on, so that a later answer loosens no limit.
    pub(super) terms: Option<Terms>,
    /// How many were made before it.
    rank: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// From door to door.
    pub(super) promise: Promise,
    /// The answer if it gets no other.
    pub(super) rejection: Rejection,
}

impl Asked {
    /// After this time, no vehicle can pick its riders up.
    pub(super) fn expiry(&self) -> Time {
        self.terms.map_or(Time::NEVER, |Terms { promise, .. }| promise.latest_pickup.min(promise.deadline))
    }
}

#[derive(Clone, Default)]
pub(super) struct Undecided {
    requests: BTreeMap<RequestId, Asked>,
    count: u64,
}

impl Undecided {
    pub(super) fn add(&mut self, time: Time, request: Request) {
        self.requests.insert(request.id, Asked { time, request, terms: None, rank: self.count });
        self.count += 1;
    }

    pub(super) fn contains(&self, id: RequestId) -> bool {
        self.requests.contains_key(&id)
    }

    /// The entry of this very request. One with the same id and other content has none.
    pub(super) fn get(&self, request: &Request) -> Option<&Asked> {
        self.requests.get(&request.id).filter(|asked| asked.request == *request)
    }

    pub(super) fn terms(&self, request: &Request) -> Option<Terms> {
        self.get(request)?.terms
    }

    pub(super) fn set_terms(&mut self, id: RequestId, terms: Terms) {
        self.requests.entry(id).and_modify(|asked| asked.terms = Some(terms));
    }

    pub(super) fn remove(&mut self, id: RequestId) -> Option<Asked> {
        self.requests.remove(&id)
    }

    /// Those for which `test` holds, in the order in which they were made.
    pub(super) fn list(&self, test: impl Fn(&Asked) -> bool) -> Vec<Asked> {
        let mut found: Vec<Asked> = self.requests.values().filter(|asked| test(asked)).copied().collect();
        found.sort_unstable_by_key(|asked| asked.rank);
        found
    }
}
