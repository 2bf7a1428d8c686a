//! The calls that only a running service makes. They may change in any release.

use super::answers::Rejection;
use super::change::Change;
use super::dispatcher::Dispatcher;
use super::progress::Report;
use super::{breakdown, cancellation, change, incidents, overdue, progress, repair};
use crate::{Duration, Incident, RequestId, Result, VehicleId, VehicleState, Visit};

#[doc(hidden)]
impl Dispatcher {
    /// Lets only a report make a stop. The plan of a vehicle that is overdue then slips with the clock. Call it
    /// before any vehicle is added.
    pub fn confirm_stops(&mut self) {
        self.engine.fleet.awaits_reports = true;
    }

    /// Records every vehicle's track, for [`Self::take_track`]. Call it before any vehicle is added.
    pub fn keep_tracks(&mut self) {
        self.engine.fleet.records_tracks = true;
    }

    /// The nodes that a vehicle has left since the last call. If it has left the fleet, its last node is among them.
    pub fn take_track(&mut self, id: VehicleId) -> Vec<Visit> {
        let now = self.now();
        let fleet = &mut self.engine.fleet;
        let mut visits: Vec<Visit> =
            fleet.old_tracks.extract_if(.., |old| old.0 == id).flat_map(|old| old.1.to_vec()).collect();
        visits.last_mut().into_iter().for_each(|last| last.departure = last.arrival.max(now));
        if let Some(track) = fleet.numbers.get(&id).and_then(|&number| fleet.motions[number].track.as_mut()) {
            visits.extend(track.after(0));
            track.clear();
            track.push(visits.pop().expect("a track starts with a node"));
        }
        visits
    }

    /// The vehicles for which [`Self::take_track`] has something.
    pub fn vehicles_with_tracks(&self) -> impl Iterator<Item = VehicleId> {
        let fleet = &self.engine.fleet;
        let has_moved =
            |number: usize| fleet.motions[number].track.as_ref().is_some_and(|track| track.len() > 1);
        fleet.numbers.iter().filter(move |(_, number)| has_moved(**number)).map(|(&id, _)| id)
    }

    /// Adds vehicles as [`Self::restore`] does, once the clock and the incidents have been set.
    pub fn restore_vehicles(&mut self, vehicles: &[VehicleState]) -> Result<()> {
        let engine = &mut self.engine;
        for state in vehicles {
            state.restore(&mut engine.fleet, &mut engine.solution, &engine.rules, &mut engine.context)?;
        }
        for request in engine.solution.schedules().iter().flat_map(|schedule| schedule.waiting()) {
            engine.improver.add(engine.solution.booking(request), engine.solution.now());
        }
        overdue::slip(engine);
        Ok(())
    }

    /// Repairs every plan, for vehicles that were restored under other rules or on other roads. `told` is the
    /// lateness that a request's riders last heard of.
    pub fn review(&mut self, told: impl Fn(RequestId) -> Duration) {
        repair::review(&mut self.engine, told);
    }

    /// Replaces all incidents. Each counts from now on, however late it starts, and where they overlap the last
    /// in the list holds. It does not go together with [`Self::add_incidents`].
    pub fn set_incidents(&mut self, all: &[Incident]) -> Result<()> {
        incidents::replace(&mut self.engine, all)
    }

    /// As [`Self::report_progress`], with all that a driver can say. Returns whether the vehicle was at another node
    /// than its plan had it.
    pub fn report(&mut self, id: VehicleId, report: &Report) -> Result<bool> {
        progress::report(&mut self.engine, id, report)
    }

    /// Gives a booking whose riders are waiting, or one that was closed, a place on other terms. If there is none,
    /// nothing changes.
    pub fn change(&mut self, change: &Change) -> Result<(), Rejection> {
        change::apply(&mut self.engine, change)
    }

    /// Takes a vehicle out of the fleet where it is. Those on board become waiting riders there, and all go to
    /// other vehicles or are stranded.
    pub fn break_down(&mut self, id: VehicleId) -> Result<()> {
        breakdown::break_down(&mut self.engine, id)
    }

    /// Drops what is remembered of a finished request, so that no report can undo its stops. Returns the vehicles
    /// whose states that changes.
    pub fn forget(&mut self, id: RequestId) -> Vec<VehicleId> {
        cancellation::forget(&mut self.engine, id)
    }
}
