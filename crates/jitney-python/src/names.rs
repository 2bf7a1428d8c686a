//! The caller's names for requests, vehicles and kinds of load.

use std::collections::HashMap;
use std::sync::Arc;

use jitney::{Error, Load, RequestId, VehicleId};
use jitney_io::internal::{Ids, LoadedScenario};

use crate::errors::{Failure, Result};

/// The most ids of requests that a clone has to copy.
const MOST_RECENT: usize = 256;

/// The ids of requests, of which clones share all but the latest.
#[derive(Clone, Default)]
pub(crate) struct RequestIds {
    older: Arc<Ids<RequestId>>,
    /// Their numbers follow those of the older ones.
    recent: Ids<RequestId>,
}

impl RequestIds {
    pub(crate) fn number(&self, text: &str) -> Option<RequestId> {
        self.recent.number(text).or_else(|| self.older.number(text))
    }

    fn text(&self, id: RequestId) -> &Arc<str> {
        if id < self.older.next_number() { self.older.text(id) } else { self.recent.text(id) }
    }

    /// The number of a text id. A new one gets the next number.
    pub(crate) fn assign(&mut self, text: &str) -> RequestId {
        if let Some(id) = self.number(text) {
            return id;
        }
        if self.recent.len() == MOST_RECENT {
            let older = Arc::make_mut(&mut self.older);
            std::mem::take(&mut self.recent).iter().for_each(|(id, text)| older.insert(id, text.into()));
        }
        let id = RequestId((self.older.len() + self.recent.len()) as u64);
        self.recent.insert(id, text.into());
        id
    }
}

#[derive(Clone, Default)]
pub(crate) struct Names {
    pub(crate) requests: RequestIds,
    pub(crate) vehicles: Arc<Ids<VehicleId>>,
    /// The kinds of load from 1 up.
    kinds: Ids<usize>,
    /// The node ids that requests gave and the network lacks, by request and end.
    pub(crate) unknown_nodes: Arc<HashMap<(RequestId, usize), Box<str>>>,
}

impl Names {
    /// Those of a day that has been read.
    pub(crate) fn of(day: &LoadedScenario) -> Self {
        let mut kinds = Ids::default();
        day.load_kinds.iter().for_each(|kind| _ = kinds.assign(kind));
        let unknown =
            day.unknown_ids.iter().map(|(&(trip, end), id)| ((RequestId(trip as u64), end), id.clone()));
        Self {
            requests: RequestIds { older: Arc::new(day.request_ids.clone()), recent: Ids::default() },
            vehicles: Arc::new(day.vehicle_ids.clone()),
            kinds,
            unknown_nodes: Arc::new(unknown.collect()),
        }
    }

    /// Gives its names to a day whose trips are these requests, in turn.
    pub(crate) fn label(&self, day: &mut LoadedScenario, requests: &[RequestId]) {
        day.vehicle_ids = Ids::clone(&self.vehicles);
        day.load_kinds = self.kinds.to_vec();
        for (trip, &id) in requests.iter().enumerate() {
            day.request_ids.insert(RequestId(trip as u64), self.requests.text(id).clone());
            let unknown = |end| Some(((trip, end), self.unknown_nodes.get(&(id, end))?.clone()));
            day.unknown_ids.extend((0..2).filter_map(unknown));
        }
    }

    /// The kinds of load besides seats, each with its number.
    pub(crate) fn kinds(&self) -> impl Iterator<Item = (usize, &str)> {
        self.kinds.iter().map(|(index, name)| (index + 1, name))
    }

    pub(crate) fn request(&self, id: RequestId) -> &str {
        self.requests.text(id)
    }

    pub(crate) fn vehicle(&self, id: VehicleId) -> &str {
        self.vehicles.text(id)
    }

    /// How many vehicles and kinds of load have numbers.
    pub(crate) fn mark(&self) -> [usize; 2] {
        [self.vehicles.len(), self.kinds.len()]
    }

    /// Forgets those that came after a [`Self::mark`].
    pub(crate) fn rewind(&mut self, [vehicles, kinds]: [usize; 2]) {
        Arc::make_mut(&mut self.vehicles).truncate(vehicles);
        self.kinds.truncate(kinds);
    }

    /// The name of a kind of load, or `None` for seats.
    pub(crate) fn kind(&self, kind: usize) -> Option<&str> {
        Some(self.kinds.text(kind.checked_sub(1)?))
    }

    pub(crate) fn load(&mut self, seats: u32, others: &[(String, u32)]) -> Result<Load> {
        others.iter().try_fold(Load::seats(seats), |load, (name, amount)| {
            if self.kinds.number(name).is_none() && self.kinds.len() + 1 == Load::KINDS {
                let most = Load::KINDS - 1;
                return Err(Failure::input(format_args!(
                    "{name:?} is one more than the {most} kinds of load allowed"
                )));
            }
            Ok(load.with(1 + self.kinds.assign(name), *amount))
        })
    }

    /// The engine's refusal, with the caller's ids in place of its numbers.
    pub(crate) fn failure(&self, error: Error) -> Failure {
        let (class, number, name) = match error {
            Error::StaleQuote => return Failure::Named("StaleQuoteError", error.to_string()),
            Error::UnknownRequest(id) => ("UnknownIdError", id.0, self.request(id)),
            Error::RepeatedRequest(id) | Error::NotUndecided(id) => ("InputError", id.0, self.request(id)),
            Error::OnBoard(id) => ("OnBoardError", id.0, self.request(id)),
            Error::UnknownVehicle(id) => ("UnknownIdError", id.0, self.vehicle(id)),
            Error::RepeatedVehicle(id)
            | Error::Overloaded(id)
            | Error::CutOff(id)
            | Error::ShiftsBreakPromise(id) => ("InputError", id.0, self.vehicle(id)),
            _ => return error.into(),
        };
        Failure::Named(class, error.to_string().replacen(&number.to_string(), &format!("{name:?}"), 1))
    }
}
