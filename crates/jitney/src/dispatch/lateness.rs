//! Tells riders when their promise is missed, and when it holds again.

use super::engine::Engine;
use crate::schedule::Kind;
use crate::{Duration, EventKind, RequestId};

pub(super) fn report_lateness(engine: &mut Engine, number: usize) {
    let dropoffs = engine.solution.schedule(number).stops().filter(|stop| stop.task.kind == Kind::Dropoff);
    let requests: Vec<RequestId> = dropoffs.filter_map(|stop| stop.request()).collect();
    requests.into_iter().for_each(|id| report(engine, number, id));
}

/// Tells of a ride's lateness, if that has changed.
pub(super) fn report(engine: &mut Engine, number: usize, id: RequestId) {
    let Some((ride, open)) = engine.solution.ride(id).zip(engine.solution.assignment(id)) else { return };
    let has_changed = (open.reported - ride.lateness).0.abs() > Duration::ROUNDING.0;
    engine.solution.update(id, |open| open.reported = ride.lateness);
    if has_changed {
        engine.tell(number, EventKind::Late(id, ride.lateness));
    }
}
