//! The calls that only a running service makes. They may change in any release.

use super::answers::Rejection;
use super::change::Change;
use super::dispatcher::Dispatcher;
use super::progress::Report;
use super::{breakdown, cancellation, change, incidents, overdue, progress, repair};
use crate::{Duration, Incident, RequestId, Result, VehicleId, VehicleState};

#[doc(hidden)]
impl Dispatcher {
    /// Lets only a report make a stop. The plan of a vehicle that is overdue then slips with the clock. Call it
    /// before any vehicle is added.
    pub fn confirm_stops(&mut self) {
        self.engine.fleet.awaits_reports = true;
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

    /// As [`Self::report_progress`], with all that a driver can say.
    pub fn report(&mut self, id: VehicleId, report: &Report) -> Result<()> {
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
