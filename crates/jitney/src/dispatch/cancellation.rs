//! Closes bookings whose riders do not come.

use super::engine::Engine;
use super::repair::repair;
use crate::{Error, EventKind, RequestId, Result, VehicleId};

/// Takes out a request's stops, unless the others lie behind a stop-only node that is its own.
pub(super) fn withdraw(engine: &mut Engine, id: RequestId, event: EventKind) -> Result<()> {
    let number = engine.schedule_of(id)?;
    if !engine.solution.attempt(|solution| solution.remove(number, &[id], &mut engine.context)) {
        return Err(Error::CutOff(engine.solution.schedule(number).vehicle));
    }
    engine.solution.close(id);
    engine.fleet.motions[number].unconfirmed.retain(|(stop, _)| stop.request != id);
    engine.tell(number, event);
    engine.publish(number);
    repair(engine, number);
    Ok(())
}

/// As `withdraw`, and also for a short ride that the clock has ended while the driver waited at the door.
pub(super) fn no_show(engine: &mut Engine, id: RequestId) -> Result<()> {
    if engine.solution.assignment(id).is_some() {
        return withdraw(engine, id, EventKind::NoShow(id));
    }
    let now = engine.now();
    let has_passed =
        |number: &usize| engine.fleet.motions[*number].recent(now).any(|(stop, _)| stop.request == id);
    let number = engine.fleet.numbers.values().copied().find(has_passed).ok_or(Error::UnknownRequest(id))?;
    forget(engine, id);
    engine.tell(number, EventKind::NoShow(id));
    Ok(())
}

/// Takes a request off the vehicles' lists of recent stops, and returns those that had it.
pub(super) fn forget(engine: &mut Engine, id: RequestId) -> Vec<VehicleId> {
    let mut changed = Vec::new();
    for (&vehicle, &number) in &engine.fleet.numbers {
        let recent = &mut engine.fleet.motions[number].unconfirmed;
        let before = recent.len();
        recent.retain(|(stop, _)| stop.request != id);
        changed.extend((recent.len() < before).then_some(vehicle));
    }
    changed
}
