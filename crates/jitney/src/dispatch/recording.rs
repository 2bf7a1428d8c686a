//! How a simulation hands requests to its dispatcher, and how their answers get into the journal.

use std::sync::Arc;

use super::admission::{admit, check};
use super::dispatcher::Dispatcher;
use super::engine::Engine;
use super::journal::{Answer, Decision, Entry, Journal};
use super::quotes::why_unplaced;
use super::undecided::Terms;
use crate::{Error, Reason, Request, RequestId, Result, Time, VehicleId};

impl Dispatcher {
    /// The journal up to the present, if one is kept.
    pub(crate) fn journal(&mut self) -> Option<&mut Journal> {
        let journal = self.journal.as_mut()?;
        journal.catch_up(&mut self.engine);
        Some(journal)
    }

    /// Makes a change, and writes what `entry` says of it before the events that it causes.
    pub(super) fn record(
        &mut self,
        change: impl FnOnce(&mut Engine) -> Result<()>,
        entry: impl FnOnce() -> Entry,
    ) -> Result<()> {
        self.journal();
        change(&mut self.engine)?;
        if let Some(journal) = &mut self.journal {
            journal.push(entry());
        }
        Ok(())
    }

    /// Closes a request that was made at `time`, unless it has waited for its answer since an earlier one.
    pub(crate) fn record_answer(&mut self, time: Time, request: &Request, decision: Decision) {
        let time = self.engine.undecided.remove(request.id).map_or(time, |asked| asked.time);
        if let Some(journal) = &mut self.journal {
            journal.push(Entry::Answered(Arc::new(Answer { time, request: *request, decision })));
        }
    }

    /// Records the tracks of these vehicles only.
    pub(crate) fn record_tracks(&mut self, vehicles: &[VehicleId]) {
        self.journal.iter_mut().for_each(|journal| journal.track(vehicles, &mut self.engine));
    }

    /// Ends each vehicle's day in the journal.
    pub(crate) fn close_journal(&mut self) {
        self.journal.iter_mut().for_each(|journal| journal.close(&mut self.engine));
    }

    /// Takes in a request for a policy to decide. Call `hold` before the clock moves.
    pub(crate) fn receive(&mut self, request: Request) {
        self.engine.undecided.add(self.now(), request);
    }

    /// Whether a request is on the network and valid.
    pub(crate) fn is_well_formed(&self, request: &Request) -> bool {
        check(&self.engine, request, self.engine.now()).is_ok()
    }

    /// Fixes the limits of a request that is still undecided, or rejects it if no vehicle could ever serve it.
    pub(crate) fn hold(&mut self, request: &Request) {
        if self.engine.undecided.get(request).is_none_or(|asked| asked.terms.is_some()) {
            return;
        }
        let terms = admit(&mut self.engine, request).map(|admitted| Terms {
            promise: admitted.booking.promise,
            rejection: why_unplaced(&mut self.engine, &admitted.booking),
        });
        match terms {
            Ok(terms) if terms.rejection.reason == Reason::NoVehicle => {
                self.engine.undecided.set_terms(request.id, terms)
            }
            Ok(Terms { rejection, .. }) | Err(rejection) => {
                self.record_answer(self.now(), request, Decision::Rejected(rejection))
            }
        }
    }

    /// Holds every undecided request, as a clone that was made in a policy's turn must before its clock moves.
    pub(crate) fn hold_all(&mut self) {
        for asked in self.engine.undecided.list(|asked| asked.terms.is_none()) {
            self.hold(&asked.request);
        }
    }

    /// Rejects the undecided requests that cannot be picked up at `time` or later. `NEVER` rejects all.
    pub(crate) fn expire(&mut self, time: Time) {
        for asked in self.engine.undecided.list(|asked| asked.expiry() < time || time == Time::NEVER) {
            let Some(terms) = asked.terms else { continue };
            self.record_answer(asked.time, &asked.request, Decision::Rejected(terms.rejection));
        }
    }

    pub(crate) fn is_undecided(&self, id: RequestId) -> bool {
        self.engine.undecided.contains(id)
    }

    /// Whether a rider waits to be picked up, or waits for an answer and has a limit on the pickup.
    pub(crate) fn has_waiting_riders(&self) -> bool {
        self.engine.solution.schedules().iter().any(|schedule| schedule.waiting().next().is_some())
            || !self.engine.undecided.list(|asked| asked.expiry().is_finite()).is_empty()
    }

    /// Checks that a request may be booked or rejected now.
    #[doc(hidden)]
    pub fn check_decidable(&self, request: &Request) -> Result<()> {
        if self.engine.solution.assignment(request.id).is_some() {
            Err(Error::RepeatedRequest(request.id))
        } else if self.is_simulated && self.engine.undecided.get(request).is_none() {
            Err(Error::NotUndecided(request.id))
        } else {
            Ok(())
        }
    }

    /// Refuses a call that changes what a simulation is in charge of.
    #[doc(hidden)]
    pub fn check_not_simulated(&self, call: &'static str) -> Result<()> {
        if self.is_simulated { Err(Error::Simulated(call)) } else { Ok(()) }
    }
}
