//! An operator's say in which vehicle serves a booking.

use super::engine::Engine;
use super::lateness::report_lateness;
use crate::optimize::{Pending, Rework, RoadInserter};
use crate::{Error, EventKind, RequestId, Result, StopKind, VehicleId};

pub(super) fn pin(engine: &mut Engine, id: RequestId, pinned: bool) -> Result<()> {
    let number = engine.schedule_of(id)?;
    engine.solution.update(id, |open| open.booking.pinned = pinned);
    engine.tell(number, EventKind::Replanned);
    Ok(())
}

pub(super) fn reassign(engine: &mut Engine, id: RequestId, vehicle: VehicleId) -> Result<()> {
    let from = engine.schedule_of(id)?;
    let taker = engine.fleet.number(vehicle)?;
    let Engine { solution, improver, searcher, context, .. } = engine;
    if from == taker {
        return Ok(());
    } else if solution.schedule(from).find(id, StopKind::Pickup).is_none() {
        return Err(Error::NoPlace(id, vehicle));
    }
    let mut inserter = RoadInserter { rules: &improver.rules, searcher, context, searches: &mut 0 };
    let mut rework = Rework::begin(solution, &mut inserter);
    let pending = Pending { request: id, only: Some(taker), penalty: f64::INFINITY };
    if !rework.remove(&[(from, vec![id])])
        || rework.insert(&[pending], f64::INFINITY, &mut improver.rng).is_none()
    {
        return Err(Error::NoPlace(id, vehicle));
    }
    rework.keep();
    engine.tell(taker, EventKind::Reassigned(id));
    for number in [from, taker] {
        report_lateness(engine, number);
        engine.publish(number);
    }
    Ok(())
}
